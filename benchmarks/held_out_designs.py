"""Designs that were written down before the intervals were built, and never used to tune them.

`python benchmarks/estimators.py held-out` prints their coverage. The true value of a parameter
that differs between flasks is its median. For trials it is that of the mean curve.
"""

import numpy as np
import pandas as pd
from numpy.random import Generator
from simulated_tables import Analysis, Sound

from littoral.api import fit
from littoral.ecology import curves
from littoral.ecology.arrays import Array, floats
from littoral.ecology.depletion import rogers
from littoral.ecology.functional_response import holling2


def unequal_predators(
    model: str, offered: Array, eaten: Array, correlation: float, **options: object
) -> Analysis:
    """Simulate beta-binomial trials, in which the fates of two prey have this correlation."""

    def analysis(random: Generator) -> pd.DataFrame:
        size = 1 / correlation - 1
        chance = random.beta(size * eaten / offered, size * (1 - eaten / offered))
        return fit(model, offered, random.binomial(offered.astype(int), chance), **options)

    return analysis


def clumped_prey(offered: Array, eaten: Array, clump: int) -> Analysis:
    """Simulate prey that are eaten in clumps, which multiplies the variance by `clump`."""

    def analysis(random: Generator) -> pd.DataFrame:
        clumps = random.binomial(offered.astype(int) // clump, eaten / offered)
        return fit("rogers", offered, clump * clumps)

    return analysis


def unequal_flasks(
    count: int, hours: Array, truth: Array, spreads: Array, noise: float, *, on_logs: bool = False
) -> Analysis:
    """Simulate flasks whose ln r, ln K and ln N0 differ with the standard deviations `spreads`.

    `noise` is the standard deviation of ln y with `on_logs`, and otherwise of y as a share of K.
    """

    def analysis(random: Generator) -> pd.DataFrame:
        own = truth * random.lognormal(0, spreads, (count, 3))
        exact = curves.logistic(hours, *own.T[..., None]).ravel()
        errors = random.normal(0, noise, len(exact))
        y = exact * np.exp(errors) if on_logs else (exact + truth[1] * errors).clip(0)
        labels = pd.DataFrame({"unit": np.repeat(np.arange(count), len(hours))})
        return fit("logistic", np.tile(hours, count), y, labels, on_logs=on_logs)

    return analysis


FEW = np.repeat([3.0, 6, 12, 24, 48], 3)
MANY = np.repeat([5.0, 10, 20, 40, 80, 120, 200], 6)
CLUMPED = np.repeat([8.0, 16, 32, 64, 96], 5)

HELD_OUT = [
    Sound(
        "`rogers`, 15 trials, ρ = 0.15",
        unequal_predators("rogers", FEW, rogers(2, FEW, 1.6, 0.07), 0.15),
        (1.6, 0.07),
    ),
    Sound(
        "`rogers`, 42 trials of up to 200 prey, ρ = 0.2",
        unequal_predators("rogers", MANY, rogers(2, MANY, 1.2, 0.015), 0.2),
        (1.2, 0.015),
    ),
    Sound(
        "`rogers --type 3`, 42 trials, ρ = 0.05",
        unequal_predators("rogers", MANY, rogers(3, MANY, 0.04, 0.02), 0.05, response_type=3),
        (0.04, 0.02),
    ),
    Sound(
        "`holling2 --counts`, 42 trials, ρ = 0.08",
        unequal_predators("holling2", MANY, holling2(MANY, 35, 60), 0.08, counts=True),
        (35, 60),
    ),
    Sound(
        "`rogers`, 25 trials, prey in clumps of 4",
        clumped_prey(CLUMPED, rogers(2, CLUMPED, 1.4, 0.025), 4),
        (1.4, 0.025),
    ),
    Sound(
        "3 flasks of 25 points; r differs by 20%",
        unequal_flasks(3, np.arange(25.0), floats([0.55, 1.2, 0.015]), floats([0.2, 0, 0]), 0.01),
        (0.55, 1.2, 0.015),
    ),
    Sound(
        "8 flasks of 13 points; r, K and N0 differ by 10%, 10% and 40%",
        unequal_flasks(
            8, np.arange(0.0, 39, 3), floats([0.3, 800, 10]), floats([0.1, 0.1, 0.4]), 0.02
        ),
        (0.3, 800, 10),
    ),
    Sound(
        "4 flasks of 10 points; r and K differ by 4%, with scatter of 4%",
        unequal_flasks(4, np.arange(10.0), floats([1.1, 50, 1]), floats([0.04, 0.04, 0]), 0.04),
        (1.1, 50, 1),
    ),
    Sound(
        "5 flasks, `--on-logs`; r, K and N0 differ by 8%, 30% and 50%",
        unequal_flasks(
            5,
            np.arange(0.0, 24, 2),
            floats([0.9, 1e8, 1e3]),
            floats([0.08, 0.3, 0.5]),
            0.2,
            on_logs=True,
        ),
        (0.9, 1e8, 1e3),
    ),
    Sound(
        "2 flasks of 20 points; r and K differ by 10%",
        unequal_flasks(2, np.arange(20.0), floats([0.6, 300, 4]), floats([0.1, 0.1, 0]), 0.02),
        (0.6, 300, 4),
    ),
]
