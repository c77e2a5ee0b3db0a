"""Our value for each claim of the paper."""

from littoral.papers.li_1996.judging.causes import (
    food_and_1a,
    gradient,
    sensitivity,
    stocks,
    variation,
)
from littoral.papers.li_1996.judging.field_data import measured_forcing, search, table_2, validation
from littoral.papers.li_1996.judging.long_run import as_printed, orders, start, table_4
from littoral.papers.li_1996.judging.printed import (
    efficiencies,
    loose_wording,
    losses,
    printed_table,
    text_from_tables,
)

__all__ = [  # noqa: RUF022
    "text_from_tables",
    "loose_wording",
    "printed_table",
    "losses",
    "efficiencies",
    "as_printed",
    "table_4",
    "start",
    "orders",
    "stocks",
    "sensitivity",
    "food_and_1a",
    "variation",
    "gradient",
    "table_2",
    "search",
    "validation",
    "measured_forcing",
]
