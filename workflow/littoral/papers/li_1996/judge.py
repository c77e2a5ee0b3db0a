"""Lists the judge steps, which give our value for each claim. Their code is in `judging/`."""

from littoral.papers.li_1996.judging.causes import responses, stocks
from littoral.papers.li_1996.judging.estuary import gradient
from littoral.papers.li_1996.judging.field_data import measured_forcing, search, table_2, validation
from littoral.papers.li_1996.judging.long_run import as_printed, orders, start, table_4
from littoral.papers.li_1996.judging.printed import (
    efficiencies,
    loose_wording,
    losses,
    printed_table,
    text_from_tables,
)
from littoral.papers.li_1996.judging.ranges import food_and_1a, sensitivity
from littoral.papers.li_1996.judging.seasons import food_alone, variation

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
    "responses",
    "sensitivity",
    "food_and_1a",
    "variation",
    "food_alone",
    "gradient",
    "table_2",
    "search",
    "validation",
    "measured_forcing",
]
