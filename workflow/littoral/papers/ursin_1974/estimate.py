"""Computes Tables 1 and 2, and the fits that the paper did not make."""

import pandas as pd

from littoral.authoring import Step
from littoral.ecology.curves import fit_size_preference
from littoral.ecology.feeding import profile_limits
from littoral.ecology.functional_response import fit_response
from littoral.papers.ursin_1974 import model, shapes


def table_1(step: Step) -> pd.DataFrame:
    """Table 1, from the printed cells per ml and cells per hour. The feeding level f is found by
    iteration, so that q·G (ml/g) has no trend. Concentration is in g/ml, dR/dt in g/hour and f·h
    in g^(1/3)/hour. The last two columns follow from the printed parameters.
    """
    return pd.DataFrame(model.iteration(step) | model.back_calculation(step))


def table_2(step: Step) -> pd.DataFrame:
    """Table 2, from the printed critical concentrations (cells/ml) and cell weights (g): q·G
    (ml/g), the preference G as observed and by eq. 1, and the critical effective food (g/m³).
    """
    return pd.DataFrame({"diatom": step.labels("table_2.*.weight"), **model.critical_values(step)})


def fits(step: Step) -> pd.DataFrame:
    """Least squares, with 95% intervals: eq. 4 on Table 1 (cells/hour, cells/ml), eq. 1 on the
    four measured points of Table 2 and on all five of Fig. 3 (its height is q, in ml/g), and the
    series of each filled slot.
    """
    response = fit_response(2, step.values("table_1.*.cells"), step.values("table_1.*.dN_dt"))
    measured = fit_size_preference(*model.measured_points(step))
    tables = [
        response.table().assign(series="Table 1", kind="printed"),
        measured.table().assign(series="Table 2", kind="printed"),
        model.preference_fit(step).table().assign(series="Fig. 3", kind="printed"),
    ]
    for slot, (fit, series) in model.slot_fits(step).items():
        tables.append(fit.table().assign(series=slot, kind=series.kind))
    return pd.concat(tables)


def shape_fits(step: Step) -> pd.DataFrame:
    """Curves of several shapes through the same points, by least squares. `highest` is the ceiling
    or top, in cells/hour for Table 1 and in ml/g for Fig. 3; a line and a power law have none.
    """
    readings = (step.values("table_1.*.cells"), model.readings(step))
    bound = step.setting("criteria.negligible")
    rows = []
    for points, rivals, (x, y) in (
        ("Table 1", shapes.INGESTION, readings),
        ("Fig. 3", shapes.PREFERENCE, model.five_points(step)),
        ("Fig. 3 with the fifth at our bound", shapes.PREFERENCE, model.five_points(step, bound)),
    ):
        for key, shape in rivals.items():
            fit = shapes.fit(shape, x, y)
            rows.append(
                {
                    "points": points,
                    "shape": key,
                    "name": shape.name,
                    "parameters": 1 + len(shape.start),
                    "explained": fit.explained,
                    "highest": fit.highest,
                }
            )
    return pd.DataFrame(rows).assign(kind="fitted")


def preference_limits(step: Step) -> pd.DataFrame:
    """What the five points of Fig. 3 allow of η and δ, with the fifth at 0 and at our bound: the
    ends of 90% profile intervals, so each has 95% confidence by itself. Empty means no limit.
    """
    rows = []
    for smallest in (0, step.setting("criteria.negligible")):
        limits = profile_limits(*model.five_points(step, smallest))
        rows.append(
            {
                "fifth_point": smallest,
                "lowest_eta": float(limits.lowest_log_ratio),
                "highest_eta": float(limits.highest_log_ratio),
                "lowest_delta": float(limits.lowest_spread),
            }
        )
    return pd.DataFrame(rows).assign(kind="fitted")
