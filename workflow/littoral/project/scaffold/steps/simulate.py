"""Each step returns a table, and may read those of estimate.py."""

import numpy as np
import pandas as pd

from littoral.authoring import Step


def growth(step: Step) -> pd.DataFrame:
    """Density by day under exponential growth."""
    fitted = step.table("table_1").iloc[0]
    days = np.linspace(0, step.values("table_1.*.day").max(), 61)
    density = fitted["start"] * np.exp(fitted["rate"] * days)
    # Without a `kind`, a table of this module counts as simulated.
    return pd.DataFrame({"day": days, "density": density, "kind": "fitted"})
