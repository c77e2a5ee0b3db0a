"""Our value for each claim of the paper."""

from littoral.papers.flynn_pereira.judge_field import (
    correlations,
    field_counts,
    growth_curves,
    matched,
    peaks,
)
from littoral.papers.flynn_pereira.judge_noise import scenarios
from littoral.papers.flynn_pereira.judge_quiet import coexistence, dominance, means, table_1

__all__ = [
    "coexistence",
    "correlations",
    "dominance",
    "field_counts",
    "growth_curves",
    "matched",
    "means",
    "peaks",
    "scenarios",
    "table_1",
]
