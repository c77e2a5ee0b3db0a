"""Simulated experiments and surveys: sound ones with their true parameters, and faulty ones."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator

from littoral.api import fit, peaks
from littoral.ecology import curves, lotka_volterra
from littoral.ecology.arrays import Array, floats
from littoral.ecology.depletion import rogers
from littoral.ecology.functional_response import holling2, holling3

Noise = Callable[[Generator, Array], Array]
Analysis = Callable[[Generator], pd.DataFrame]

DAYS = np.arange(0.0, 30, 2)
GROWTH = (0.45, 600, 5)
GROWN = curves.logistic(DAYS, *GROWTH)
OFFERED = np.repeat([2.0, 4, 8, 16, 32, 64], 4)
FORTNIGHTS = np.arange(0.0, 364, 14)
RIVALS = (0.7, 400, 0.8, 5, 0.9, 200, 0.3, 5)
CYCLE = (0.6, 0.03, 30, 0.4, 0.4, 8)


class Sound(NamedTuple):
    """A design without a fault, and the true values of its parameters."""

    name: str
    analysis: Analysis
    truth: tuple[float, ...] = ()
    slow: bool = False


class Faulty(NamedTuple):
    """A design with a known fault, and the flag that should be raised, as a regular expression."""

    name: str
    analysis: Analysis
    flag: str


def even(share: float) -> Noise:
    """Add normal scatter, as a share of the highest value. Counts below zero read as zero."""
    return lambda random, y: (y + random.normal(0, share * y.max(axis=0), y.shape)).clip(0)


def proportional(share: float) -> Noise:
    return lambda random, y: y * random.lognormal(0, share, y.shape)


def curve(model: str, x: Array, y: Array, noise: Noise, **options: Any) -> Analysis:
    return lambda random: fit(model, x, noise(random, y), **options)


def trials(model: str, eaten: Array, spread: float = 0, **options: Any) -> Analysis:
    """Simulate feeding trials. With `spread`, each trial's chance is drawn from a beta."""

    def analysis(random: Generator) -> pd.DataFrame:
        chance = eaten / OFFERED
        if spread:
            chance = random.beta(chance / spread, (1 - chance) / spread)
        return fit(model, OFFERED, random.binomial(OFFERED.astype(int), chance), **options)

    return analysis


def species(model: str, truth: tuple[float, ...], noise: Noise, **options: Any) -> Analysis:
    days = np.arange(25.0)
    run = getattr(lotka_volterra, model.replace("-", "_"))
    exact = run(floats([truth]), days)[0]
    return lambda random: fit(model, days, pd.DataFrame(noise(random, exact)), **options)


def survey(rise: float, fall: float, up: float, down: float, noise: float) -> Analysis:
    """Simulate a year of fortnightly samples, with one peak on a level baseline."""

    def analysis(random: Generator) -> pd.DataFrame:
        day = FORTNIGHTS - 182 + random.uniform(0, 14)
        mean = np.exp(np.where(day < 0, rise, fall) * day.clip(-up, down))
        return peaks(day, proportional(noise)(random, mean))

    return analysis


def flasks(*sizes: float, column: str = "flask") -> Analysis:
    """Simulate cultures of these sizes in one table, with a column that names them."""

    def analysis(random: Generator) -> pd.DataFrame:
        cells = proportional(0.15)(random, np.outer(sizes, GROWN).ravel())
        labels = pd.DataFrame({column: np.repeat(np.arange(len(sizes)), len(DAYS))})
        return fit("logistic", np.tile(DAYS, len(sizes)), cells, labels)

    return analysis


def unequal_rates(count: int, spread: float) -> Analysis:
    """Simulate replicate flasks in one table, each with a rate of its own."""

    def analysis(random: Generator) -> pd.DataFrame:
        rates = GROWTH[0] * random.lognormal(0, spread, count)
        cells = np.concatenate([curves.logistic(DAYS, rate, *GROWTH[1:]) for rate in rates])
        labels = pd.DataFrame({"flask": np.repeat(np.arange(count), len(DAYS))})
        return fit("logistic", np.tile(DAYS, count), even(0.03)(random, cells), labels)

    return analysis


def slipped(random: Generator, y: Array) -> Array:
    """Add even scatter, and let one value of the second half lose a digit."""
    y = even(0.03)(random, y)
    y[random.integers(len(y) // 2, len(y))] /= 10
    return y


SOUND = [
    Sound(
        "`logistic`, 15 points, even scatter of 3%",
        curve("logistic", DAYS, GROWN, even(0.03)),
        GROWTH,
    ),
    Sound(
        "`logistic`, 8 points, even scatter of 5%",
        curve("logistic", DAYS[::2], GROWN[::2], even(0.05)),
        GROWTH,
    ),
    Sound(
        "`logistic`, proportional scatter of 15%",
        curve("logistic", DAYS, GROWN, proportional(0.15)),
        GROWTH,
    ),
    Sound(
        "The same, `--on-logs`",
        curve("logistic", DAYS, GROWN, proportional(0.15), on_logs=True),
        GROWTH,
    ),
    Sound("Three like flasks in one `logistic`, the same scatter", flasks(1, 1, 1), GROWTH),
    Sound(
        "`holling2`, 24 points, even scatter of 10%",
        curve("holling2", OFFERED, holling2(OFFERED, 9.5, 12), even(0.1)),
        (9.5, 12),
    ),
    Sound(
        "`seasonal`, 26 points, even scatter of 5%",
        curve("seasonal", FORTNIGHTS, curves.seasonal(FORTNIGHTS, 12, 7, 120), even(0.05)),
        (12, 7, 120),
    ),
    Sound("`rogers`, 24 trials", trials("rogers", rogers(2, OFFERED, 2.5, 0.05)), (2.5, 0.05)),
    Sound(
        "`rogers --type 3`, 24 trials",
        trials("rogers", rogers(3, OFFERED, 0.15, 0.05), response_type=3),
        (0.15, 0.05),
    ),
    Sound(
        "`rogers`, 24 trials of unequal predators (ρ = 0.09)",
        trials("rogers", rogers(2, OFFERED, 2.5, 0.05), 0.1),
        (2.5, 0.05),
    ),
    Sound("Four flasks whose r differs by 12%, even scatter of 3%", unequal_rates(4, 0.12), GROWTH),
    Sound(
        "`competition`, 25 days, proportional scatter of 10%, `--on-logs`",
        species("competition", RIVALS, proportional(0.1), on_logs=True),
        RIVALS,
        slow=True,
    ),
    Sound(
        "The same, without `--on-logs`",
        species("competition", RIVALS, proportional(0.1)),
        RIVALS,
        slow=True,
    ),
    Sound(
        "`predator-prey`, 25 days, even scatter of 5%",
        species("predator-prey", CYCLE, even(0.05)),
        CYCLE,
        slow=True,
    ),
    Sound("`peaks`, *Tachidius*, noise 0.4", survey(0.043, -0.064, 107, 72, 0.4)),
    Sound("`peaks`, *Protohydra*, noise 0.2", survey(0.049, -0.033, 51, 47, 0.2)),
    Sound("`peaks`, *Protohydra*, noise 0.4", survey(0.049, -0.033, 51, 47, 0.4)),
]


def flat_topped(random: Generator) -> pd.DataFrame:
    """Simulate a bloom whose top falls in a pause of three weeks in the sampling."""
    day = np.array([0.0, 7, 14, 21, 42, 49, 56, 63])
    mean = np.exp(0.2 * np.minimum(day, 63 - day))
    return peaks(day, proportional(0.3)(random, mean))


FAULTY = [
    Faulty(
        "Growth on a baseline of 20% of K, even scatter of 1%",
        curve("logistic", DAYS, curves.logistic(DAYS, 0.6, 600, 2) + 120, even(0.01)),
        "lack-of-fit",
    ),
    Faulty(
        "The same, scatter of 3%",
        curve("logistic", DAYS, curves.logistic(DAYS, 0.6, 600, 2) + 120, even(0.03)),
        "lack-of-fit",
    ),
    Faulty(
        "Growth in two steps, even scatter of 2%",
        curve(
            "logistic",
            DAYS,
            curves.logistic(DAYS, 1, 300, 3) + curves.logistic(DAYS - 14, 1, 300, 3),
            even(0.02),
        ),
        "lack-of-fit",
    ),
    Faulty(
        "A type III response as `holling2`, even scatter of 5%",
        curve("holling2", OFFERED, holling3(OFFERED, 9.5, 12), even(0.05)),
        "lack-of-fit",
    ),
    Faulty(
        "No growth, proportional scatter of 10%",
        curve("logistic", DAYS, 0 * DAYS + 50, proportional(0.1)),
        "no-growth",
    ),
    Faulty(
        "Growth, then a fall to 30%, proportional scatter of 15%",
        curve("logistic", DAYS, GROWN * np.exp(-0.12 * (DAYS - 18).clip(0)), proportional(0.15)),
        "crash",
    ),
    Faulty(
        "Two media in one fit, one 1.5 times as dense", flasks(1, 1.5, column="medium"), "pooled"
    ),
    Faulty(
        "Growth with one value a tenth of the truth, even scatter of 3%",
        curve("logistic", DAYS, GROWN, slipped),
        "outlier",
    ),
    Faulty(
        "Depleted prey as `holling2 --counts`",
        trials("holling2", rogers(2, OFFERED, 2.5, 0.05), counts=True),
        "depletion",
    ),
    Faulty(
        "Type III trials as `rogers`",
        trials("rogers", rogers(3, OFFERED, 0.15, 0.05)),
        "other-type",
    ),
    Faulty(
        "No saturation, as `rogers`",
        trials("rogers", rogers(2, OFFERED, 0.7, 0)),
        "at-bound|undetermined",
    ),
    Faulty(
        "`peaks` of 40 samples of noise 0.7",
        lambda random: peaks(np.arange(40), random.lognormal(0, 0.7, 40)),
        "noise",
    ),
    Faulty("`peaks` of a plateau that was not sampled", flat_topped, "overshoot"),
]
