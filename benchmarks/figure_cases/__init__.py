"""Figures whose true values are known, for the digitiser's benchmark and tests."""
