"""Lists the paper's judge steps, which are in the modules named for their claims."""

from littoral.papers.heip_smol_1976.curve_claims import (
    broad_limits,
    ceiling,
    constant_ration,
    linear_response,
    other_half_saturations,
    ration,
)
from littoral.papers.heip_smol_1976.date_claims import (
    dates_in_years,
    each_year,
    table_2,
    table_2_retraced,
)
from littoral.papers.heip_smol_1976.field_claims import (
    falls_to_zero,
    from_slots,
    mean_peak,
    one_curve,
    peak_dates,
    peak_heights,
    table_1,
)
from littoral.papers.heip_smol_1976.formula_claims import algebra, coefficients, cycles

# A later step's value replaces an earlier one's, so the user's series come last.
__all__ = [  # noqa: RUF022
    "table_1",
    "falls_to_zero",
    "one_curve",
    "mean_peak",
    "peak_dates",
    "peak_heights",
    "coefficients",
    "algebra",
    "cycles",
    "table_2",
    "table_2_retraced",
    "dates_in_years",
    "each_year",
    "constant_ration",
    "broad_limits",
    "linear_response",
    "other_half_saturations",
    "ceiling",
    "ration",
    "from_slots",
]
