"""The public names for writing a paper's estimate, simulate and judge steps."""

from littoral.claims.verdict import Computed, Results
from littoral.steps import Series, Step

__all__ = ["Computed", "Results", "Series", "Step"]
