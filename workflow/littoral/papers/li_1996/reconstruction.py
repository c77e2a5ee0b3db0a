"""Fits the forcing that the paper does not print. Only the totals of Table 4 are used, never a
group.
"""

import logging
from collections.abc import Callable

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.ecology.descent import descend
from littoral.papers.li_1996 import forcing, model

logger = logging.getLogger(__name__)

_TARGETS = {"bacteria": "assimilation_efficiency", "predators": "biomass"}
_TEMPERATURE = ("temperature_mean", "temperature_wave", "temperature_second_wave")
# Each is fitted through the parameters that multiply it, so that trials share one batch.
_LEVELS = {
    "bacteria": {"bacteria": "BACDTB"},
    "predators": dict(zip(forcing.PREDATORS, model.SYMBOLS["grazing"], strict=True)),
}


def temperature(step: Step) -> dict[str, float]:
    """From the mean, least and greatest consumption rate, which at saturating food are
    CIR·Q10^((T−20)/10).
    """
    if step.slot("temperature"):
        return {}
    printed = model.printed_summary(step, "consumption_rate", "total")
    appetite, q10 = 100 * step.value("table_2.cir.best"), step.value("table_2.q10_1.best")
    mean, coldest, warmest = 20 + 10 * np.log(printed / appetite) / np.log(q10)
    angle = np.linspace(0, 2 * np.pi, YEAR, endpoint=False)
    # A second harmonic moves the mean and leaves both extremes where they are.
    seconds = np.linspace(-1, 1, 401) * (warmest - coldest) / 8
    middle, wave = (warmest + coldest) / 2, (warmest - coldest) / 2
    year = middle + wave * np.cos(angle) + seconds[:, None] * (np.cos(2 * angle) - 1)
    rates = (q10 ** ((year - mean) / 10)).mean(axis=1)
    second = float(np.interp(1, rates[::-1], seconds[::-1]))
    return dict(zip(_TEMPERATURE, (middle - second, wave, second), strict=True))


def mixes(step: Step, known: dict[str, float]) -> pd.DataFrame:
    """For each share of the small predators, the means at the level that gives the
    total's biomass.
    """
    shares = np.linspace(0, 1, 11)
    bacteria, mortality = _first_guesses(step, forcing.assemble(step, known), list(_LEVELS))
    environment = forcing.assemble(
        step, {**known, "bacteria": bacteria[0], "predators": 2, "small_share": 0.5}
    )
    sets = model.best_sets(step, len(shares) * len(mortality))
    for symbols, part in (
        (model.SYMBOLS["grazing"][:2], shares),
        (model.SYMBOLS["grazing"][2:], 1 - shares),
    ):
        sets[model.rows_of(step, symbols)] *= np.outer(part, mortality).ravel()
    runs = model.long_run(step, sets, environment)
    table = model.quantities(step, sets, environment, runs, every=10)
    means = np.vstack([table["biomass"].mean(axis=0), table["consumption"][:, -1].mean(axis=0)])
    rows, printed = [], step.value("table_4.biomass.total")
    for trials in np.split(means, len(shares), axis=1):
        # Near the answer, the reciprocal of the biomass is linear in the number of predators.
        ordered = 1 / trials[:, np.argsort(-trials[-2], kind="stable")]
        rows.append([1 / np.interp(1 / printed, ordered[-2], column) for column in ordered])
    return pd.DataFrame(rows, columns=[*model.COLUMNS, "consumption"]).assign(small_share=shares)


def small_share(step: Step, tried: pd.DataFrame) -> dict[str, float]:
    """The mix nearest to the total's mean consumption, which tells in which season
    biomass is high.
    """
    if tried.empty:
        return {}
    nearest = (tried["consumption"] - step.value("table_4.consumption.total")).abs().argmin()
    return {"small_share": tried["small_share"].iloc[int(nearest)]}


def levels(step: Step, known: dict[str, float]) -> dict[str, float]:
    """Bacteria from the total's mean assimilation efficiency, and predators from its
    mean biomass.
    """
    absent = () if known.get("small_share") else forcing.PREDATORS[:2]
    free = {
        level: model.rows_of(step, symbols)
        for level, members in _LEVELS.items()
        if (
            symbols := tuple(
                s for slot, s in members.items() if not step.slot(slot) and slot not in absent
            )
        )
    }
    if not free:
        return {}
    environment = forcing.assemble(step, {**known, **dict.fromkeys(free, 1)})
    printed = np.array([[step.value(f"table_4.{_TARGETS[level]}.total")] for level in free])

    def misfit(logs: Array) -> Array:
        sets = model.best_sets(step, logs.shape[1])
        for rows, log in zip(free.values(), logs, strict=True):
            sets[rows] *= np.exp(log)
        table = model.quantities(step, sets, environment, model.long_run(step, sets, environment))
        return np.asarray(
            np.log([table[_TARGETS[level]][:, -1].mean(axis=0) for level in free] / printed)
        )

    starts = np.log(_first_guesses(step, environment, list(free)))
    found = descend(
        _differenced(misfit), starts[:, (misfit(starts) ** 2).sum(axis=0).argmin()], max_steps=12
    )
    if not found.loss < 1e-6:
        logger.warning(
            "with the series in the slots, no %s give the totals of Table 4", " and ".join(free)
        )
    return dict(zip(free, np.exp(found.parameters).tolist(), strict=True))


def _first_guesses(step: Step, environment: forcing.Forcing, free: list[str]) -> Array:
    """Bacteria to explain the efficiency, and predators that about cancel the growth."""
    detritus, bacteria = step.value("table_2.fae_2.best"), step.value("table_2.fae_3.best")
    efficiency = step.value("table_4.assimilation_efficiency.total") / 100
    edible = environment.cycles["detritus"].mean * np.median(step.values("table_2.path_*.best")[:4])
    cells = (
        edible
        * abs(efficiency - detritus)
        / abs(bacteria - efficiency)
        / step.value("table_2.bacdtb.best")
    )
    mortality = step.value("table_2.cir.best") * efficiency * np.geomspace(0.2, 2, 80)
    guesses = {"bacteria": np.full(len(mortality), cells), "predators": mortality}
    return np.array([guesses[level] for level in free])


def _differenced(misfit: Callable[[Array], Array]) -> Callable[[Array], tuple[float, Array, Array]]:
    def linearise(logs: Array) -> tuple[float, Array, Array]:
        nudges = 1e-5 * np.eye(len(logs))
        centre, up, down = np.split(
            misfit(logs[:, None] + np.hstack([np.zeros((len(logs), 1)), nudges, -nudges])),
            [1, 1 + len(logs)],
            axis=1,
        )
        return float((centre**2).sum()), -centre[:, 0], (up - down) / 2e-5

    return linearise
