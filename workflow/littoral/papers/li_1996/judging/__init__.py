"""The judge steps, by what they rest on. judge.py lists them."""
