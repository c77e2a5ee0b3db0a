"""Turns figure images and WebPlotDigitizer files into data. Start at `digitise.digitise`."""
