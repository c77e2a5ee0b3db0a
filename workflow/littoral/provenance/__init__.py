"""The records of how each result was made, and what can be learnt from them."""
