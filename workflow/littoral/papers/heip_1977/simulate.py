"""Computes rates across temperatures and through the spring, and competition coefficients."""

import itertools

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.competition import alpha_and_beta
from littoral.ecology.life_history import rate_from_division
from littoral.papers.heip_1977 import model


def rate_curves(step: Step) -> pd.DataFrame:
    """Intrinsic rates (per day) from the four printed regressions, and for *Protohydra* from our
    fit of eq. 3.
    """
    printed = model.temperatures(step)
    temperature = np.linspace(printed.min(), printed.max(), 41)
    rates = {name: model.intrinsic(step, key, temperature) for key, name in model.CULTURED.items()}
    rates["division law"] = rate_from_division(model.division_law(step).predict(temperature))
    return pd.concat(
        pd.DataFrame({"series": name, "temperature": temperature, "rate": rate})
        for name, rate in rates.items()
    ).assign(kind="reconstructed")


def prey_rise(step: Step) -> pd.DataFrame:
    """The spring rise of *Tachidius* in each row of Heip & Smol's Table I: the share of it that
    comes before the polyp's own rise, its realised rate, and its mean intrinsic rate at the pond's
    temperature before the polyp starts, after that, and over the whole rise (all per day).
    """
    rows = []
    for year in sorted(map(str.lower, step.labels(f"{model.COMPANION}table_1_tachidius.*.t0"))):
        start, polyp_start, peak = model.spring_dates(step, year)
        days = np.arange(start, peak) + 0.5
        rate = pd.Series(model.tachidius_rate_on(step, days))
        before = days < polyp_start
        rows.append(
            {
                "year": year,
                "share_before": before.mean(),
                "realised": step.value(f"{model.COMPANION}table_1_tachidius.{year}.a1"),
                "intrinsic_before": rate[before].mean(),
                "intrinsic_after": rate[~before].mean(),
                "intrinsic": rate.mean(),
            }
        )
    return pd.DataFrame(rows).assign(kind="reconstructed")


def competition(step: Step) -> pd.DataFrame:
    """α and β among the four copepods, supposing them ecologically equivalent: each animal takes
    the same share of one capacity, so α is 1, and β is the ratio of the realised rates.
    """
    cells = [f"table_1.{species}.r" for species in model.COPEPODS]
    rates = np.array([step.value(cell) for cell in cells])
    names = [step.labels(cell)[0] for cell in cells]
    # With a shared capacity, an animal of any species slows species i in proportion to i's rate.
    alpha, beta = alpha_and_beta(-np.outer(rates, np.ones_like(rates)))
    rows = [
        {"species": names[i], "competitor": names[j], "alpha": alpha[i, j], "beta": beta[i, j]}
        for i, j in itertools.permutations(range(len(names)), 2)
    ]
    return pd.DataFrame(rows).assign(kind="reconstructed")
