"""When a fit is doubtful. benchmarks/estimators.py measures how often these checks are right."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import chdtrc

from littoral.analysis.doubts import Doubt
from littoral.analysis.observations import row_word, when
from littoral.ecology import adequacy
from littoral.ecology.arrays import Array
from littoral.ecology.least_squares import Fit
from littoral.ecology.peaks import running_mean
from littoral.ecology.problem import Problem

_MISFIT_P = 0.01
# Precise data reject any model. A pattern below this share of their range changes little.
_MISFIT_SIZE = 0.015
_LEAST_GROWTH = 1.3
_CRASH = 0.5
_WIDEST_RATIO = 10
# The curve's value at an x that need not have been sampled is often vague, and no harm.
_EXTRAPOLATED = ("N0", "a")
_DEPLETED = 0.2
_UNEQUAL_SPREADS = 5
_OUTLIER_P = 0.001
_OUTLIER_SIZE = 0.2


def lack_of_fit(
    problem: Problem, best: Array, x: Array, series: NDArray[np.intp], hint: str
) -> Iterator[Doubt]:
    found = adequacy.misfit(problem, best, x, series)
    if found.p_value < _MISFIT_P and found.size > _MISFIT_SIZE:
        yield Doubt(
            "lack-of-fit",
            f"lack of fit: the points depart from the curve in a pattern (p = {found.p_value:.1g}; "
            f"by {found.size:.0%} of their range), so the estimates may be biased{hint}",
        )


def noise(problem: Problem, best: Array) -> Iterator[Doubt]:
    if (p_value := adequacy.p_against_constant(problem, best)) > 0.05:
        yield Doubt("noise", f"the curve cannot be told from a constant (p = {p_value:.2g})")


def outlier(problem: Problem, best: Array, lines: "pd.Index[Any]") -> Iterator[Doubt]:
    """`lines` says where each of the problem's points stands in the user's table."""
    at, found = adequacy.worst_point(problem, best)
    if found.p_value < _OUTLIER_P and found.size > _OUTLIER_SIZE:
        yield Doubt(
            "outlier",
            f"{problem.y[at]:g} in {row_word(lines)} {lines[at]} lies far from the curve that the "
            "other points follow, and pulls the fit. Correct it if it is a slip, or declare it "
            "with --missing if it is a code",
        )


def part_of_cycle(x: Array, period: float, *, dated: bool) -> Iterator[Doubt]:
    phases = np.unique(x % period)
    covered = period - np.diff(phases, append=phases[0] + period).max()
    if covered < period / 2:
        unit = "; if x is not in days, give --period (12 for months, 1 for years)"
        yield Doubt(
            "extrapolated",
            f"the samples cover {covered:.4g}, under half the period of {period:g}, so the mean "
            f"and the amplitude rest on a part of the wave that was not seen{unit * (not dated)}",
        )


def growth(rows: pd.DataFrame, fit: Fit | None, at: Array, *, noisy: bool) -> Iterator[Doubt]:
    """Without a fit, the series is judged by its running mean."""
    means = rows.groupby("x").y.mean()
    if len(means) < 4:
        return
    y = means.to_numpy()
    smooth = running_mean(y)
    top = smooth[1:-1].max()
    # One low count may be chance, so the last alone must be lower still.
    fallen = min(y[-2:].mean(), 1.5 * y[-1]) < _CRASH * top
    if fallen and top > _LEAST_GROWTH * y[0] and y.argmax() < len(y) - 1:
        yield Doubt(
            "crash",
            f"the series falls to {max(y[-1], 0) / y.max():.0%} of its top at "
            f"{when(means.idxmax())}, which a logistic cannot describe; "
            "keep the rows up to the top with --where 'COL<=VALUE', or use `peaks`",
        )
        return
    first, last = smooth[[0, -1]] if fit is None else fit.predict([at.min(), at.max()])
    if noisy or last <= _LEAST_GROWTH * first:
        change = f"it ends at {last / first:.3g} times its start" if first > 0 else "it is zero"
        why = "its rise is within the scatter" if last > _LEAST_GROWTH * first else change
        yield Doubt("no-growth", f"the series does not grow ({why}), so it has no growth rate")


def loose_parameters(
    problem: Problem, fit: Fit, intervals: dict[str, tuple[float, float]]
) -> Iterator[Doubt]:
    at_bound, loose = [], {}
    for (name, estimate), domain in zip(
        fit.estimates.items(), problem.domains.values(), strict=True
    ):
        low, high = intervals[name]
        vague = domain != "any" and high > _WIDEST_RATIO * low
        if domain == "from zero" and estimate == 0:
            at_bound.append(name)
        elif (
            np.isinf([low, high]).any()
            or low == 0
            or (vague and name.split()[0] not in _EXTRAPOLATED)
        ):
            loose[name] = f"{name} (anything from {low:.3g} to {high:.3g} fits)"
    if at_bound:
        told = f"{' and '.join(at_bound)}: the estimate is at its bound of 0"
        yield Doubt("at-bound", told, tuple(at_bound))
    if loose:
        yield Doubt(
            "undetermined", f"the data cannot fix {', '.join(loose.values())}", tuple(loose)
        )


def unequal_species(densities: Array) -> Iterator[Doubt]:
    """Least squares on the densities takes the same scatter for every species."""
    spreads = np.nanstd(densities, axis=0)
    if (ratio := spreads.max() / spreads.min()) > _UNEQUAL_SPREADS:
        yield Doubt(
            "unequal-scales",
            f"one species varies {ratio:.0f} times as much as another, so it rules the fit and "
            "the intervals; add --on-logs",
        )


def overdispersion(problem: Problem, best: Array) -> Iterator[Doubt]:
    ratio = problem.dispersion(best)
    if chdtrc(problem.freedom, ratio * problem.freedom) < 0.05:
        yield Doubt(
            "overdispersed",
            f"the counts vary {ratio:.1f} times as much as binomial counts, "
            f"so the standard errors and intervals may be {np.sqrt(ratio):.1f} times too small",
        )


def ceiling(fit: Fit, offered: Array) -> Iterator[Doubt]:
    chances = fit.predict(offered) / offered
    if chances.max() > 1 - 1e-6:
        full = offered[chances.argmax()]
        yield Doubt("at-bound", f"the curve is at its bound: it takes all of {full:g} prey offered")


def depletion(offered: Array, eaten: Array) -> Iterator[Doubt]:
    """Holling's responses assume that the density stays as it was offered."""
    if ((offered % 1 != 0) | (eaten % 1 != 0) | (eaten > offered) | (eaten < 0)).any():
        return
    offered, eaten = offered[offered > 0], eaten[offered > 0]
    if pd.Series(eaten / offered).groupby(offered).mean().max() > _DEPLETED:
        yield Doubt(
            "depletion",
            f"the prey were depleted, unless they were replaced as they were eaten: "
            f"{(eaten == offered).mean():.0%} of trials ate all, and "
            f"{eaten.sum() / offered.sum():.0%} of all prey were eaten. Holling's curves then "
            "understate the attack rate; use `fit rogers`",
        )
