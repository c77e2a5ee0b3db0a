"""Readers of printed notation, users' tables, figure images and WebPlotDigitizer files."""
