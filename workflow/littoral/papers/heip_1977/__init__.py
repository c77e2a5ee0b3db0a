"""Heip 1977: reproductive potentials in a brackish water meiobenthic community."""
