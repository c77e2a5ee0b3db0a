"""Repeats the experiments on models whose answer is built in. `forcing` names the model."""

import pandas as pd

from littoral.authoring import Step
from littoral.papers.li_1996 import control_models, experiments
from littoral.papers.li_1996.control_models import (
    DIETS_DIFFER,
    FRESH_FOOD_LIMITS,
    LOSSES_DIFFER,
    NO_MACROBENTHOS,
    REFUGES_DIFFER,
    SEASONAL_MACROBENTHOS,
    STEADY_MACROBENTHOS,
)
from littoral.papers.li_1996.sensitivity import BAND

_NARROWINGS = {"calibrated": 1, "narrowed": 0.001}


def stock_causes_controls(step: Step) -> pd.DataFrame:
    """`stock_causes` for models in which one known trait makes 1A and 2A rare."""
    models = control_models.drawn(step, LOSSES_DIFFER, DIETS_DIFFER, REFUGES_DIFFER)
    return experiments.equalised_stocks(models)


def responses_controls(step: Step) -> pd.DataFrame:
    """`responses` for models in which we know which groups must respond most."""
    models = control_models.drawn(step, LOSSES_DIFFER, REFUGES_DIFFER, FRESH_FOOD_LIMITS)
    return experiments.responses(models)


def exact_ranges_controls(step: Step) -> pd.DataFrame:
    """`exact_ranges` for models whose parameters move over their calibrated ranges, and over
    ranges so narrow that the factor cannot matter.
    """
    models = control_models.drawn(step, LOSSES_DIFFER)
    table = pd.concat(
        experiments.exact_ranges(models, narrowing).assign(ranges=label)
        for label, narrowing in _NARROWINGS.items()
    )
    return table[table["measure"] == BAND]


def gradient_controls(step: Step) -> pd.DataFrame:
    """`gradient_by_forcing` for models in which the macrobenthos has a known part in the deaths
    and in their seasons.
    """
    models = control_models.drawn(step, SEASONAL_MACROBENTHOS, STEADY_MACROBENTHOS, NO_MACROBENTHOS)
    return experiments.gradient(models)
