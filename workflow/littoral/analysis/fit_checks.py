"""The checks that any fit is put through. Each yields a doubt, or nothing if the fit passes.

benchmarks/estimators.py measures how often they are right.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from littoral.analysis.doubts import Doubt, Note, Remark
from littoral.ecology import adequacy
from littoral.ecology.arrays import Array, Indices
from littoral.ecology.least_squares import Fit
from littoral.reading.header import row_word

_MISFIT_P = 0.01
# The limits for the `p_value`, `size` and `pull` of an `adequacy.Outlier`.
_OUTLIER_P = 0.001
_OUTLIER_SIZE = 0.2
_OUTLIER_PULL = 2
_SHORTEST_RUN = 5  # Fewer equal values in a row raise no doubt.
_WIDEST_RATIO = 100  # An interval is vague if its high end is over this many times its low end.
# N0 is the curve's value at x = 0, and the power law's a at x = 1. That may be far from the
# samples, so a vague interval raises no doubt.
_EXTRAPOLATED = ("N0", "a")
# An estimate of 0 is a proper answer for these.
_MAY_BE_ZERO = ("baseline", "lag")


def lack_of_fit(fit: Fit, x: Array, series: Indices, harmless: float, hint: str) -> Iterator[Doubt]:
    """Check for a pattern in the residuals that exceeds the share `harmless` of the range of y."""
    found = adequacy.misfit(fit, x, series)
    if found.p_value < _MISFIT_P and found.size > harmless:
        text = (
            f"lack of fit: the points depart from the curve in a pattern (p = {found.p_value:.1g}; "
            f"by {found.size:.0%} of their range), so the estimates may be biased"
        )
        yield Doubt("lack-of-fit", f"{text}. {hint}" if hint else text)


def noise(fit: Fit) -> Iterator[Doubt]:
    """Check that a least-squares curve fits better than a constant."""
    if not fit.of_counts and (p_value := adequacy.p_against_constant(fit)) > 0.05:
        yield Doubt("noise", f"the curve cannot be told from a constant (p = {p_value:.2g})")


def outlier(fit: Fit, lines: "pd.Index[Any]") -> Iterator[Remark]:
    """Check for one point far from the curve. It gets only a note if it moves no estimate much.

    `lines` says where each of the fit's points stands in the user's table.
    """
    worst = adequacy.worst_point(fit)
    if fit.of_counts or worst.p_value > _OUTLIER_P or worst.size < _OUTLIER_SIZE:
        return
    point = f"{fit.problem.y[worst.at]:g} in {row_word(lines.name)} {lines[worst.at]}"
    if worst.pull < _OUTLIER_PULL:
        yield Note("one value lies far from the curve, but changes little:", point)
    else:
        yield Doubt(
            "outlier",
            f"{point} lies far from the curve that the other points follow, and pulls the fit. "
            "Correct it if it is a slip, or declare it with --missing if it is a code",
        )


def repeated(fit: Fit, rows: pd.DataFrame) -> Iterator[Remark]:
    """Check for a run of one value while the curve moves on, as a stuck sensor would give."""
    table = rows.assign(expected=fit.expected).sort_values("row")
    runs = (table.y != table.y.shift()).cumsum().to_numpy()
    inside = runs == np.bincount(runs).argmax()
    run = table[inside]
    rest = table[~inside]
    # Zeros are often true, and so are runs in a column that has few different values anyway.
    if len(run) < _SHORTEST_RUN or run.y.iloc[0] == 0 or rest.y.nunique() < 0.7 * len(rest):
        return
    if np.ptp(run.expected) > 0.25 * np.ptp(table.expected):
        yield Doubt(
            "repeated",
            f"{len(run)} values in a row are {run.y.iloc[0]:g}, from {row_word(run.index.name)} "
            f"{run.index[0]} to {run.index[-1]}, while the curve moves on. If they were filled in "
            "or a sensor stuck, leave them out with --where or --missing",
        )


def loose_parameters(fit: Fit, ends: Array) -> Iterator[Doubt]:
    """Check for estimates at their bound, and for intervals that are open or very wide."""
    at_bound = []
    loose = {}
    for parameter, low, high in zip(fit.problem.parameters, *ends, strict=True):
        if parameter.fixed is not None or (parameter.name in _MAY_BE_ZERO and high - low < np.inf):
            continue
        is_open = np.isinf([low, high]).any() or (low == 0 and parameter.domain != "any")
        is_vague = parameter.domain != "any" and high > _WIDEST_RATIO * low
        if parameter.domain == "from zero" and fit.estimates[parameter.label] == 0:
            at_bound.append(parameter.label)
        elif is_open or (is_vague and parameter.name not in _EXTRAPOLATED):
            loose[parameter.label] = (
                f"{parameter.label} (anything from {low:.3g} to {high:.3g} fits)"
            )
    if at_bound:
        text = f"{' and '.join(at_bound)}: the estimate is at its bound of 0"
        yield Doubt("at-bound", text, tuple(at_bound))
    if loose:
        text = f"the data cannot fix {', '.join(loose.values())}"
        yield Doubt("undetermined", text, tuple(loose))
