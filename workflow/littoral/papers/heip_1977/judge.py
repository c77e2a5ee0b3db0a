"""Lists the paper's judge steps, which are in the modules named for their claims."""

from littoral.papers.heip_1977.linearity_claims import linearity, robust_linearity
from littoral.papers.heip_1977.rate_claims import (
    copepods,
    exponents,
    predation,
    predator_and_prey,
    slowest,
)
from littoral.papers.heip_1977.table_claims import (
    across_papers,
    division,
    from_slots,
    protohydra_line,
    table_1,
    table_2,
    tachidius_line,
)

# A later step's value replaces an earlier one's, so the user's series come last.
__all__ = [  # noqa: RUF022
    "table_1",
    "division",
    "table_2",
    "protohydra_line",
    "across_papers",
    "tachidius_line",
    "exponents",
    "linearity",
    "robust_linearity",
    "copepods",
    "predator_and_prey",
    "predation",
    "slowest",
    "from_slots",
]
