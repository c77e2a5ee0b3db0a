"""The ledger: what the papers claim, what we compute, and the verdict."""
