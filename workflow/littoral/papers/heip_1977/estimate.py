"""Computes Tables 1 and 2, and the regressions."""

import pandas as pd

from littoral.authoring import Step
from littoral.ecology.curves import fit_line
from littoral.ecology.life_history import doubling_time, rate_from_division
from littoral.papers.heip_1977 import model


def table_1(step: Step) -> pd.DataFrame:
    """Table 1: doubling times (days), computed from the printed realised rates (per day)."""
    rates = step.values("table_1.*.r")
    species = step.labels("table_1.*.r")
    return pd.DataFrame({"species": species, "rate": rates, "doubling_time": doubling_time(rates)})


def division_fit(step: Step) -> pd.DataFrame:
    """Eq. 3, D = a·T^b, by least squares on logarithms and on the raw division times, with 95%
    intervals. Three points leave one degree of freedom.
    """
    series = step.slot("division_times")
    return pd.concat(
        model.division_law(step, on_logs=scale == "logarithms").table().assign(fitted_on=scale)
        for scale in model.SCALES
    ).assign(kind=series.kind if series else "printed")


def table_2(step: Step) -> pd.DataFrame:
    """Table 2: division time (days) from our fit of eq. 3, and the intrinsic rate (per day) and
    doubling time (days) that follow. The last column has eq. 3 with its printed coefficients.
    """
    temperature = model.temperatures(step)
    division = model.division_law(step).predict(temperature)
    return pd.DataFrame(
        {
            "temperature": temperature,
            "observed": step.values("table_2.*.observed"),
            "division_time": division,
            "rate": rate_from_division(division),
            "doubling_time": doubling_time(rate_from_division(division)),
            "printed_law": model.printed_division_time(step, temperature),
        }
    )


def regressions(step: Step) -> pd.DataFrame:
    """The intrinsic rate (per day) against temperature (°C), with 95% intervals: for *Protohydra*
    from Table 2, and for each species whose slot is filled.
    """
    table = step.table("table_2")
    fit = fit_line(table["temperature"], table["rate"])
    tables = [fit.table().assign(species=model.CULTURED["protohydra"], kind="reconstructed")]
    for genus in model.WITH_RATE_SLOT:
        if series := step.slot(f"{genus}_rates"):
            fit = fit_line(series.x, series.y)
            tables.append(fit.table().assign(species=model.CULTURED[genus], kind=series.kind))
    return pd.concat(tables)
