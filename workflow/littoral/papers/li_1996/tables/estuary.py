"""Tabulates the model with more or less macrobenthos, as along the estuary."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import balance, cases, experiments, model, sensitivity
from littoral.papers.li_1996.model import CORRECTED, GROUPS, MACROBENTHOS_GRAZING, Model

_LEVELS = 15
# The multiples of the macrobenthos that the report's slider offers.
_SLIDER = np.array([0.8, 0.85, 0.9, 0.92, 0.94, 0.96, 0.98, 1, 1.1, 1.25, 1.5])


def estuary_gradient(step: Step) -> pd.DataFrame:
    """The total's mean biomass (mg C/m²) and its coefficient of variation through the last year, as
    the macrobenthos grows from the mouth to upstream. With the macrobenthos as the main predator,
    its kind makes no difference, since polychaetes and epibenthos share one Q10.
    """
    mouth, upstream = step.setting("gradient")
    factors = np.geomspace(mouth, upstream, _LEVELS)
    alternatives = sensitivity.alternatives(step)
    tables = []
    for name in ("in use", "scarcer food", "warmer year"):
        runs = alternatives[name].scaled(MACROBENTHOS_GRAZING, factors).long_run()
        table = {"forcing": name, "macrobenthos": factors, **experiments.mean_and_variation(runs)}
        tables.append(pd.DataFrame(table).assign(diverged=runs.diverged, reading=CORRECTED))
    return pd.concat(tables)


def gradient_by_forcing(step: Step) -> pd.DataFrame:
    """The total's mean biomass (mg C/m²) and its coefficient of variation against the macrobenthos,
    under each forcing. Below `threshold`, the predators no longer hold every group, and unless
    food is limiting the stock runs away.
    """
    return experiments.gradient(cases.ensemble(step), _LEVELS).assign(reading=CORRECTED)


def stability_threshold(step: Step) -> pd.DataFrame:
    """For each forcing, the multiple of its macrobenthos below which the predators no longer hold
    the fastest group. Where food saturates, that group then runs away.
    """
    ensemble = cases.ensemble(step)
    year = balance.of(ensemble.model())
    return pd.DataFrame(
        {
            "forcing": ensemble.names,
            "food": np.where(ensemble.fitted["food"] < 1, "limiting", "saturating"),
            "threshold": year.threshold,
            "group": np.array(GROUPS)[year.growth.argmax(axis=0)],
            "growth": year.growth.max(axis=0),
            "mortality": year.mortality.sum(axis=0),
            "reading": CORRECTED,
        }
    )


def runaway(step: Step) -> pd.DataFrame:
    """Biomass (mg C/m²) after a lasting change in the macrobenthos, under the forcing in use."""
    best = model.best_fit(step)
    changed = best.scaled(MACROBENTHOS_GRAZING, _SLIDER)
    every = step.setting("steps_per_year") // 10
    runs = changed.run(step.value("years"), start=best.settled(), every=every)
    years = (runs.days - runs.days[0]) / YEAR
    year = balance.of(changed)
    # The last year, without its first day, whose season is that of its last.
    means = runs.biomass[years > years[-1] - 0.999].sum(axis=1).mean(axis=0)
    tables = []
    for index, setting in enumerate(_SLIDER):
        surplus = year.growth[:, index] - year.mortality[:, index].sum()
        table = {
            "setting": setting,
            "series": np.repeat(GROUPS, len(years)),
            "kind": "simulated",
            "x": np.tile(years, len(GROUPS)),
            "y": runs.biomass[..., index].T.ravel(),
        }
        says = _outlook(best, surplus, means[index], bool(runs.diverged[index]))
        # Only the first row of a setting has its sentence.
        tables.append(pd.DataFrame(table).assign(says=pd.Series([says])))
    return pd.concat(tables)


def _outlook(best: Model, surplus: Array, mean: float, diverged: bool) -> str:
    """Return the slider's sentence. `surplus` is each group's daily growth less the mortality."""
    stock = f"the last year's total averages {mean:,.0f} mg C/m²."
    if surplus.max() <= 0:
        return f"The predators hold all groups; {stock}"
    if not experiments.only_predators_hold_2b(best):
        return f"The predators alone no longer hold {GROUPS[surplus.argmax()]}; {stock}"
    doubling = np.log(2) / surplus.max()
    outlook = (
        f"{GROUPS[surplus.argmax()]} outgrows its predators and runs away: once large, it doubles "
        f"every {doubling:,.0f} days."
    )
    if diverged:
        outlook += f" We stop a group at {best.step.setting('ceiling'):,.0f} mg C/m²."
    return outlook
