"""Lists the paper's judge steps, which are in the modules named for their claims."""

from littoral.papers.ursin_1974.feeding_claims import (
    ceiling,
    hungry_curve,
    other_levels,
    ration_by_size,
)
from littoral.papers.ursin_1974.preference_claims import (
    breadth,
    four_points,
    larger_prey,
    preference,
    statements,
)
from littoral.papers.ursin_1974.slot_claims import from_slots
from littoral.papers.ursin_1974.table_claims import (
    back_calculation,
    half_level,
    parameters,
    table_1,
    table_2,
    underestimate,
)

# A later step's value replaces an earlier one's, so the user's series come last.
__all__ = [  # noqa: RUF022
    "table_1",
    "back_calculation",
    "table_2",
    "parameters",
    "half_level",
    "underestimate",
    "other_levels",
    "hungry_curve",
    "ceiling",
    "ration_by_size",
    "preference",
    "four_points",
    "breadth",
    "larger_prey",
    "statements",
    "from_slots",
]
