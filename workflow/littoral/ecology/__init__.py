"""Models and estimators: arrays in, arrays out. No files, no plots, no paper's constants."""
