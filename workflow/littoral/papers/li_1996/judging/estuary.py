"""Judges how the stock and its variation change as the macrobenthos declines (section 4.1)."""

import itertools
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.papers.li_1996.cases import IN_USE
from littoral.papers.li_1996.control_models import (
    NO_MACROBENTHOS,
    SEASONAL_MACROBENTHOS,
    STEADY_MACROBENTHOS,
)
from littoral.papers.li_1996.judging.evidence import Rows, admitted, by_forcing, controls_of, judged
from littoral.papers.li_1996.model import CORRECTED

# A smaller relative change from one level to the next is the solver's error.
_NO_CHANGE = 1e-4


class _Level(NamedTuple):
    """One row of gradient_by_forcing.csv."""

    macrobenthos: float
    mean: float
    variation: float
    threshold: float
    runs_away: float


def gradient(step: Step) -> Results:
    """Whether most steps down the estuary make the stock larger, and steadier."""
    runs = by_forcing(step.table("gradient_by_forcing"), ["macrobenthos"], _Level._fields)
    known = by_forcing(step.table("gradient_controls"), ["macrobenthos"], _Level._fields)
    ours = _seaward(runs[IN_USE])
    keys = [("gradient_stock", CORRECTED), ("gradient_stability", CORRECTED)]
    if len(ours) < 2 or np.isclose(ours[0].mean, ours[-1].mean, rtol=_NO_CHANGE):
        doubt = "the model has no macrobenthos, or runs away over the whole gradient"
        return dict.fromkeys(keys, Computed(False, undecided=doubt))
    first, *_, last = ours
    ends = f"from {first.macrobenthos:.2f} to {last.macrobenthos:.2f} times the macrobenthos"
    larger = judged(
        step,
        runs,
        _grows,
        detail=f"The mean goes from {first.mean:.3g} to {last.mean:,.0f} mg C/m², {ends}.",
        controls=controls_of(
            _grows, known, [SEASONAL_MACROBENTHOS, STEADY_MACROBENTHOS], [NO_MACROBENTHOS]
        ),
        breaks_at=f"Below {first.threshold:.2f} times the site's macrobenthos, the stock runs "
        "away.",
    )
    mouth, upstream = step.setting("gradient")
    gradients = [_seaward(rows) for rows in admitted(step, runs).values()]
    steadier = judged(
        step,
        runs,
        _steadies,
        detail=f"The coefficient of variation goes from {first.variation:.2f} to "
        f"{last.variation:.2f}, {ends}.",
        controls=controls_of(
            _steadies, known, [SEASONAL_MACROBENTHOS], [STEADY_MACROBENTHOS, NO_MACROBENTHOS]
        ),
        breaks_at="Over the forcings, the variation changes by "
        f"{_changes(gradients, upstream)} from upstream to the runaway, and by "
        f"{_changes(gradients, 1)} on the short stretch seaward of the study site.",
    )
    if mouth >= 1:
        steadier = replace(steadier, no_fail="the setting `gradient` does not go seaward")
    return dict(zip(keys, (larger, steadier), strict=True))


def _seaward(rows: Rows) -> list[_Level]:
    """Return the levels at which the stock does not run away, from upstream down."""
    levels = [_Level(*rows[key].tolist()) for key in sorted(rows, reverse=True)]
    return [level for level in levels if not level.runs_away]


def _grows(rows: Rows) -> bool:
    """Return whether the stock grows with most steps towards the sea."""
    return _mostly_rises([level.mean for level in _seaward(rows)])


def _steadies(rows: Rows) -> bool:
    """Return whether the variation falls with most steps towards the sea."""
    return _mostly_rises([level.variation for level in reversed(_seaward(rows))])


def _mostly_rises(values: list[float]) -> bool:
    """Return whether more than half of the steps go up."""
    rises = [after > before * (1 + _NO_CHANGE) for before, after in itertools.pairwise(values)]
    return sum(rises) > len(rises) / 2


def _changes(gradients: list[list[_Level]], macrobenthos: float) -> str:
    """Describe how the variation changes from the level nearest to `macrobenthos` to the last."""
    changes = []
    for levels in filter(None, gradients):
        start = min(levels, key=lambda level: abs(level.macrobenthos - macrobenthos))
        changes.append(levels[-1].variation / max(start.variation, 1e-9) - 1)
    return f"{min(changes):+.0%} to {max(changes):+.0%}"
