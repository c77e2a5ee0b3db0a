"""Makes an article of a replication, as PDF, Word and LaTeX, from one manuscript."""
