"""Makes the tables of many wrong models at once, by the experiments that make the paper's own.

Each wrong model gets the refit of the forcing that Table 2 gets, and runs under that forcing alone.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import experiments, forcing, model, reconstruction
from littoral.papers.li_1996.cases import IN_USE, Cases
from littoral.papers.li_1996.model import CORRECTED, FACTORS, STATISTICS

# Small beside the 15% that the numbers of Table 4 are allowed.
_TOLERANCE = 5e-3


def _sets(steps: list[Step]) -> Array:
    return np.hstack([model.best_sets(step) for step in steps])


def _for_each(steps: list[Step], experiment: Callable[[Cases], pd.DataFrame]) -> list[pd.DataFrame]:
    """Run the experiment on all models together, and give each its own rows."""
    fitted = pd.DataFrame([forcing.fitted_in_use(step) for step in steps])
    table = experiment(Cases(steps[0], _sets(steps), fitted))
    as_in_use = table.assign(forcing=IN_USE, reading=CORRECTED)
    return [rows for _, rows in as_in_use.groupby(table["forcing"], sort=False)]


def forcing_fit(steps: list[Step]) -> list[pd.DataFrame]:
    fitted = reconstruction.refit(steps[0], _sets(steps), _TOLERANCE).cases.fitted
    return [pd.DataFrame({"quantity": fitted.columns, "value": row}) for row in fitted.to_numpy()]


def forcing_ensemble(steps: list[Step]) -> list[pd.DataFrame]:
    """A wrong model has no other forcings."""
    return [pd.DataFrame(columns=["forcing", "refuted_by"])] * len(steps)


def table_4_by_forcing(steps: list[Step]) -> list[pd.DataFrame]:
    return [pd.DataFrame(columns=["forcing", "quantity", "group", *STATISTICS])] * len(steps)


def output_ranges(steps: list[Step]) -> list[pd.DataFrame]:
    """The random draws decide nothing, so a wrong model makes none."""
    return [pd.DataFrame(columns=["forcing", "measure", "group", *FACTORS])] * len(steps)


def table_4(steps: list[Step]) -> list[pd.DataFrame]:
    return _for_each(steps, experiments.summaries)


def stock_causes_by_forcing(steps: list[Step]) -> list[pd.DataFrame]:
    return _for_each(steps, experiments.equalised_stocks)


def responses(steps: list[Step]) -> list[pd.DataFrame]:
    return _for_each(steps, experiments.responses)


def exact_ranges(steps: list[Step]) -> list[pd.DataFrame]:
    return _for_each(steps, experiments.exact_ranges)


def gradient_by_forcing(steps: list[Step]) -> list[pd.DataFrame]:
    return _for_each(steps, experiments.gradient)
