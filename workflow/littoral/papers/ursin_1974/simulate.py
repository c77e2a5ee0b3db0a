"""Runs the feeding model, and shows how well five points can fix the preference curve."""

import math

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.feeding import preference_profile
from littoral.papers.ursin_1974 import model


def ingestion_curves(step: Step) -> pd.DataFrame:
    """Cells of *Thalassiosira fluviatilis* eaten in an hour by hungry and by well-fed *Calanus*,
    from the printed parameters.
    """
    cells = np.linspace(0, 1.2 * step.values("table_1.*.cells").max(), 121)
    weight = step.value(f"{model.FLUVIATILIS}.weight")
    tables = []
    for name in ("well-fed", "hungry"):
        feeder = model.calanus(step, well_fed=name == "well-fed")
        eaten = feeder.prey_eaten([weight], cells[:, None])
        tables.append(pd.DataFrame({"series": name, "cells": cells, "eaten": eaten[:, 0]}))
    return pd.concat(tables).assign(kind="reconstructed")


def mixed_diet(step: Step) -> pd.DataFrame:
    """What *Calanus* takes from equal weights of the five diatoms, which together make its
    critical concentration (cells/ml; cells/hour; share of the ration by weight).
    """
    weights = step.values("table_2.*.weight")
    cells = model.critical_food(step) / model.ML_IN_CUBIC_METRE / len(weights) / weights
    eaten = model.calanus(step, well_fed=True).prey_eaten(weights, cells)
    return pd.DataFrame(
        {
            "diatom": step.labels("table_2.*.weight"),
            "cells": cells,
            "eaten": eaten,
            "share": eaten * weights / (eaten @ weights),
            "kind": "simulated",
        }
    )


def profile_grid(step: Step) -> pd.DataFrame:
    """The confidence level (%) at which the five points of Fig. 3 reject each pair of η and δ, by
    an F test with the height left free.
    """
    etas = np.linspace(-4, 12, 65)
    deltas = np.linspace(0.5, 10, 58)
    fit = model.preference_fit(step)
    rss = preference_profile(*model.five_points(step), etas, deltas)
    # The F distribution with two degrees of freedom in its numerator has this closed form.
    level = 100 * (1 - (fit.rss / rss) ** (fit.degrees_of_freedom / 2))
    eta, delta = np.meshgrid(etas, deltas)
    return pd.DataFrame(
        {"eta": eta.ravel(), "delta": delta.ravel(), "level": level.ravel().round(3)}
    )


def design_with_larger_prey(step: Step) -> pd.DataFrame:
    """The standard errors of η and δ to expect had one larger prey been offered, if the printed
    curve is true and the scatter is that of the five points. No observation is made up.
    """
    factors = np.unique([*np.geomspace(1, 1000, 31), step.value("larger_prey")]).tolist()
    eta, delta = model.errors_with_prey(step, factors).T
    return pd.DataFrame(
        {"size_factor": [math.nan, *factors], "eta_error": eta, "delta_error": delta}
    )
