"""Each step returns a table, which is saved under its name."""

import numpy as np
import pandas as pd

from littoral.authoring import Step


def table_1(step: Step) -> pd.DataFrame:
    """The rate of increase (per day) and the starting density, by regression on logarithms."""
    days = step.values("table_1.*.day")
    density = step.values("table_1.*.density")
    rate, log_start = np.polyfit(days, np.log(density), 1)
    return pd.DataFrame({"rate": [rate], "start": [np.exp(log_start)]})
