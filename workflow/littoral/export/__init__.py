"""Standard formats for the results and the models."""
