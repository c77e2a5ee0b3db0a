"""The plot steps, by subject. plot.py lists them."""
