"""Builds the paper's community under each reading, and its scenarios of noise.

The equation is in `ecology.ricker`. Densities are individuals per 50 g of algae, and arrays list
the species as Table 1 does. A "quiet" run is one without noise, and the genera "take turns" if
dominance alternates between *Hyale* and *Caprella*.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.matching import quiet_densities
from littoral.ecology.ricker import Community, Ensemble, rotated_draws, stacked, under_shared_noise
from littoral.errors import InputError
from littoral.vocabulary import AS_PRINTED

# Our readings of the paper. Their reasons are under `corrections` in its paper.yaml.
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
EXTREME = "4"
EVERY = 10
"""Days between the samples that are kept of a noisy run."""
# The kinds of target to which K and α may be matched.
MEANS = "means"
MEANS_AND_PEAKS = "means and peaks"
MONTHLY = "monthly counts"


class Scenario(NamedTuple):
    """A community and the noise that it meets."""

    name: str
    reading: str
    lowest_noise: float
    community: Community


def community(step: Step, reading: str) -> Community:
    """Return Table 1's parameters. Every reading but the printed one takes the text's r."""
    competition = np.ones((len(SPECIES), len(SPECIES)))
    competition[~np.eye(len(SPECIES), dtype=bool)] = step.values("table_1.*.alpha_*")
    if reading == AS_PRINTED:
        rates = step.values("table_1.*.r")
    else:
        rates = np.full(len(SPECIES), step.value("rate.model"))
    return Community(
        growth_rate=rates,
        capacity=step.values("table_1.*.K"),
        competition=competition,
        amplitude=step.values("table_1.*.k") / 100,
        period=step.values("table_1.*.c"),
        # The capacity of Hyale follows a sine, and that of both Caprella a cosine.
        phase=np.array([0.5 if reading == OPPOSITE else 0.25, 0, 0]),
    )


def days(step: Step) -> int:
    return int(step.value("days"))


def quiet_run(step: Step, of: Community) -> Array:
    """Return the densities by day and species, without noise, from day 1."""
    return quiet_densities(of, step.value("start"), days(step))


def correlations(series: Array) -> Array:
    """Return the matrix of correlations between the columns."""
    return np.atleast_2d(np.corrcoef(series.T))


def noise(lowest: float, draws: Array) -> Array:
    """Turn uniform draws from 0 to 1 into the factor ε on the capacities, from `lowest` to 1."""
    return 1 - (1 - lowest) * draws


def shared_draws(step: Step, random: np.random.Generator, runs: int) -> Array:
    """Return random draws by day, species and run, in sets of three runs.

    If the species get the draws (a, b, c) in one run of a set, they get (c, a, b) and (b, c, a) in
    the others. Each then meets the same luck, which cancels when species are compared.
    """
    return rotated_draws(random, days(step), len(NAMES), math.ceil(runs / len(NAMES)))


def noisy_runs(
    step: Step, communities: Sequence[Community], factors: Array, together: int
) -> Iterator[Ensemble]:
    """Yield the runs of each community under the same noise, by day, species and run.

    They are computed `together` at a time, which should be as many as fit the processor's cache.
    """
    for first in range(0, len(communities), together):
        batch = communities[first : first + together]
        runs = under_shared_noise(stacked(batch), step.value("start"), factors, every=EVERY)
        for index in range(len(batch)):
            yield Ensemble(*(array[..., index, :, :] for array in runs))


def listed(values: Array) -> str:
    return ", ".join(f"{value:,.0f}" for value in values)


def printed_scenarios(step: Step) -> list[Scenario]:
    """Return the paper's four scenarios, with Table 1's r and with the text's."""
    return [
        Scenario(name, reading, step.value(f"lowest_noise.{name}"), community(step, reading))
        for reading in READINGS
        for name in PRINTED_SCENARIOS
    ]


def own_scenarios(step: Step) -> list[Scenario]:
    """Return the scenarios of config.yaml, as changes to the corrected model."""
    scenarios = []
    for own in step.setting("scenarios"):
        changes = {
            key: np.array(own[key], dtype=float) for key in own.keys() - {"name", "lowest_noise"}
        }
        changed = replace(community(step, CORRECTED), **changes)
        scenarios.append(Scenario(own["name"], CORRECTED, own.get("lowest_noise", 1), changed))
    return scenarios


def field_densities(step: Step) -> Array | None:
    """Return the counts in the slots by date and species, or None while those are empty.

    The dates are those of Hyale within the period that all three cover. Caprella is interpolated.
    """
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
        # Counts on the same date are averaged.
        dates, positions = np.unique(series.days_since("1970-01-01"), return_inverse=True)
        columns.append((dates, np.bincount(positions, series.y) / np.bincount(positions)))
    shared, _ = columns[0]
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
