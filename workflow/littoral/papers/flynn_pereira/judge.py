"""Lists the judge steps, which give our value for each claim of the paper."""

from littoral.papers.flynn_pereira.judge_field import (
    correlations,
    field_counts,
    growth_curves,
    matched,
    peaks,
)
from littoral.papers.flynn_pereira.judge_noise import falling_means, losses
from littoral.papers.flynn_pereira.judge_order import peak_order, persistence_order
from littoral.papers.flynn_pereira.judge_quiet import (
    coexistence,
    matching_method,
    means,
    similar_rates,
    table_1,
)
from littoral.papers.flynn_pereira.judge_turns import dominance

__all__ = [
    "coexistence",
    "correlations",
    "dominance",
    "falling_means",
    "field_counts",
    "growth_curves",
    "losses",
    "matched",
    "matching_method",
    "means",
    "peak_order",
    "peaks",
    "persistence_order",
    "similar_rates",
    "table_1",
]
