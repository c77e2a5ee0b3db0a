"""Tables 1 and 2, and the fits that the paper did not make."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.feeding import level_without_trend, search_product
from littoral.ecology.functional_response import fit_response
from littoral.papers.ursin_1974 import model


def table_1(step: Step) -> pd.DataFrame:
    """Table 1, from the printed cells per ml and cells per hour. The feeding level f is found by
    iteration, so that q·G (ml/g) has no trend. Concentration is in g/ml, dR/dt in g/hour and f·h
    in g^(1/3)/hour. The last two columns follow from the printed parameters.
    """
    cells, eaten = step.values("table_1.*.cells"), step.values("table_1.*.dN_dt")
    weight, calanus = step.value(f"{model.FLUVIATILIS}.weight"), model.calanus(step)
    food, ration = cells * weight, eaten * weight
    level = level_without_trend(food, ration) * ration / ration.max()
    return pd.DataFrame(
        {
            "cells": cells,
            "concentration": food,
            "dN_dt": eaten,
            "dR_dt": ration,
            "fh": ration / calanus.weight ** (2 / 3),
            "f": level,
            "qG": search_product(level, food),
            "f_calc": calanus.feeding_level(calanus.effective_food([weight], cells[:, None])),
            "dN_dt_calc": calanus.prey_eaten([weight], cells[:, None])[:, 0],
        }
    )


def table_2(step: Step) -> pd.DataFrame:
    """Table 2, from the printed critical concentrations (cells/ml) and cell weights (g): q·G
    (ml/g), the preference G as observed and by eq. 1, and the critical effective food (g/m³).
    """
    cells, weight = step.values("table_2.*.critical_cells"), step.values("table_2.*.weight")
    calanus = model.calanus(step, well_fed=True)
    product = search_product(calanus.highest_level, cells * weight)
    preference = calanus.preference(weight)
    return pd.DataFrame(
        {
            "diatom": step.labels("table_2.*.weight"),
            "critical_cells": cells,
            "weight": weight,
            "qG": product,
            "log_ratio": np.log(calanus.weight / weight),
            "G_obs": product / calanus.search_coefficient,
            "G_calc": preference,
            "critical_food": preference * weight * cells * model.ML_IN_CUBIC_METRE,
        }
    )


def fits(step: Step) -> pd.DataFrame:
    """Least squares, with 95% intervals: eq. 4 on Table 1 (cells/hour, cells/ml), eq. 1 on Table 2
    (its height is q, in ml/g), and the series of each filled slot.
    """
    response = fit_response(2, step.values("table_1.*.cells"), step.values("table_1.*.dN_dt"))
    tables = [
        response.table().assign(series="Table 1", kind="printed"),
        model.preference_fit(step).table().assign(series="Table 2", kind="printed"),
    ]
    for slot, (fit, series) in model.slot_fits(step).items():
        tables.append(fit.table().assign(series=slot, kind=series.kind))
    return pd.concat(tables)
