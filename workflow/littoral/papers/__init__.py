"""Holds one package for each paper, with its estimate, simulate, plot and judge steps."""
