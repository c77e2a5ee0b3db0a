"""The paper's community under each reading, and its scenarios."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.ricker import Community, trajectory
from littoral.errors import InputError
from littoral.vocabulary import AS_PRINTED

CORRECTED = "r-of-text"
OPPOSITE = "opposite-phase"
READINGS = (AS_PRINTED, CORRECTED)
SPECIES = {
    "hyale_nigra": "H. nigra",
    "caprella_danilevskii": "C. danilevskii",
    "caprella_penantis": "C. penantis",
}
NAMES = list(SPECIES.values())
# The ids of the printed correlations, and the species in each.
PAIRS = {"hyale_danilevskii": (0, 1), "hyale_penantis": (0, 2), "danilevskii_penantis": (1, 2)}
PRINTED_SCENARIOS = ("1", "2", "3", "4")


class Scenario(NamedTuple):
    name: str
    reading: str
    lowest_noise: float
    community: Community


def community(step: Step, reading: str) -> Community:
    competition = np.ones((len(SPECIES), len(SPECIES)))
    competition[~np.eye(len(SPECIES), dtype=bool)] = step.values("table_1.*.alpha_*")
    rates = step.values("table_1.*.r")
    return Community(
        growth_rate=rates
        if reading == AS_PRINTED
        else np.full_like(rates, step.value("rate.model")),
        capacity=step.values("table_1.*.K"),
        competition=competition,
        amplitude=step.values("table_1.*.k") / 100,
        period=step.values("table_1.*.c"),
        phase=np.array([0.5 if reading == OPPOSITE else 0.25, 0, 0]),
    )


def days(step: Step) -> int:
    return int(step.value("days"))


def quiet_run(step: Step, of: Community) -> Array:
    """Densities by day and species, without noise, from day 1."""
    return np.exp(trajectory(of, step.value("start"), np.ones((days(step), len(SPECIES))))[1:])


def correlations(series: Array) -> Array:
    """Between the columns."""
    return np.atleast_2d(np.corrcoef(series.T))


def turns(density: Array, threshold: float, year: int) -> Array:
    """The least share of a year for which either genus leads, or NaN unless Hyale goes against both
    Caprella. Dominance alternates if it reaches `criteria.lead`. Each `year` of samples is looked
    at alone, since one genus replacing the other for good is no alternation.

    `density` is by day and species, and may have a last axis of runs.
    """
    # Below the threshold a species neither leads nor correlates; its digits there are rounding.
    present = density * (density >= threshold)
    ahead = present[:, 0] - np.maximum(present[:, 1], present[:, 2])
    year = min(year, len(ahead))
    years = ahead[: len(ahead) // year * year].reshape(-1, year, *ahead.shape[1:])
    lead = np.minimum((years > 0).sum(axis=1), (years < 0).sum(axis=1)).min(axis=0) / year
    present -= present.mean(axis=0)
    against = (np.einsum("d...,ds...->s...", present[:, 0], present[:, 1:]) < 0).all(axis=0)
    return np.where(against, lead, np.nan)


def by_species(table: pd.DataFrame) -> list[dict[str, Any]]:
    """A table that lists the three species again and again, as one set of columns for each time."""
    columns = {str(name): column.to_numpy() for name, column in table.items()}
    return [
        {name: column[first : first + len(NAMES)] for name, column in columns.items()}
        for first in range(0, len(table), len(NAMES))
    ]


def listed(values: Array) -> str:
    return ", ".join(f"{value:,.0f}" for value in values)


def printed_scenarios(step: Step) -> list[Scenario]:
    return [
        Scenario(name, reading, step.value(f"lowest_noise.{name}"), community(step, reading))
        for reading in READINGS
        for name in PRINTED_SCENARIOS
    ]


def own_scenarios(step: Step) -> list[Scenario]:
    """Those of config.yaml, as changes to the corrected model."""
    scenarios = []
    for own in step.setting("scenarios"):
        changes = {
            key: np.array(own[key], dtype=float) for key in own.keys() - {"name", "lowest_noise"}
        }
        changed = replace(community(step, CORRECTED), **changes)
        scenarios.append(Scenario(own["name"], CORRECTED, own.get("lowest_noise", 1), changed))
    return scenarios


def field_densities(step: Step) -> Array | None:
    """The counts in the slots, by date and species, on the dates of the first that all span."""
    counts = [series for key in SPECIES if (series := step.slot(f"{key}_counts"))]
    if not counts:
        return None
    if len(counts) < len(SPECIES):
        raise InputError(
            "the counts of all three species are needed",
            "Fill the three count slots together",
            file="config.yaml",
            place="key papers.flynn_pereira.slots",
        )
    columns = []
    for series in counts:
        dates, positions = np.unique(series.days_since("1970-01-01"), return_inverse=True)
        columns.append((dates, np.bincount(positions, series.y) / np.bincount(positions)))
    shared = columns[0][0]
    # Dates read off a figure differ a little between species, so each series reaches a bit further.
    slack = np.ptp(shared) / len(shared) / 2
    for dates, _ in columns:
        shared = shared[(shared >= dates[0] - slack) & (shared <= dates[-1] + slack)]
    if len(shared) < 3:
        raise InputError(
            f"the counts of the three species share only {len(shared)} dates",
            "Give at least three, from one period",
            file="config.yaml",
            place="key papers.flynn_pereira.slots",
        )
    return np.column_stack([np.interp(shared, *column) for column in columns])
