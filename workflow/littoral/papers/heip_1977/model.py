"""The paper's species, and its division law."""

import numpy as np

from littoral.authoring import Step
from littoral.ecology.curves import fit_power
from littoral.ecology.least_squares import Fit

# The four species of Fig. 1.
CULTURED = {
    "tachidius": "Tachidius discipes",
    "paronychocamptus": "Paronychocamptus nanus",
    "protohydra": "Protohydra leuckarti",
    "oncholaimus": "Oncholaimus oxyuris",
}
COPEPODS = (
    "halicyclops_magniceps",
    "canuella_perplexa",
    "tachidius_discipes",
    "paronychocamptus_nanus",
)


def division_law(step: Step, *, on_logs: bool = True) -> Fit:
    """Eq. 3, fitted to the user's division times, or else to the observed means of Table 2."""
    if series := step.slot("division_times"):
        return fit_power(series.x, series.y, on_logs=on_logs)
    temperature, days = step.values("table_2.*.temperature"), step.values("table_2.*.observed")
    seen = ~np.isnan(days)
    return fit_power(temperature[seen], days[seen], on_logs=on_logs)
