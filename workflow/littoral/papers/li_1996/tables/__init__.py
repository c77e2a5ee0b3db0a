"""The simulate steps, by subject. simulate.py lists them."""
