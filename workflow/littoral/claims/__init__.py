"""Compares what the papers claim with what we compute, and gives the verdicts."""
