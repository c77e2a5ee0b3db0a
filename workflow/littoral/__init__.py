"""Replicates papers on marine population dynamics. The public functions are in `littoral.api`."""
