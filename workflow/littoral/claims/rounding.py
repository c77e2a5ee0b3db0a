"""What the printed inputs of a calculation allow, given that each was rounded."""

import math
from collections.abc import Callable, Hashable, Mapping
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Interval = tuple[float, float]


def propagate(
    compute: Callable[[Mapping[str, float]], Mapping[Key, float]], inputs: Mapping[str, Interval]
) -> dict[Key, Interval]:
    """The range of each result. `compute` takes the inputs that are moved from their value.

    Each input is moved to both ends of its interval, which shows which way it pushes each result;
    then all are moved together to that result's two extreme corners. That is exact for results
    that are monotonic in each input, and never too wide for others.
    """
    runs = [compute({})]
    ends = {name: [compute({name: end}) for end in interval] for name, interval in inputs.items()}
    runs += [run for pair in ends.values() for run in pair]
    corners = set()
    for key in runs[0]:
        change = {name: high[key] - low[key] for name, (low, high) in ends.items()}
        pushing = [name for name in inputs if abs(change[name]) > 0]
        if len(pushing) > 1:
            for upward in (True, False):
                corners.add(tuple((n, inputs[n][(change[n] > 0) == upward]) for n in pushing))
    runs += [compute(dict(corner)) for corner in corners]
    ranges = {}
    for key in runs[0]:
        values = [run[key] for run in runs if not math.isnan(run[key])] or [math.nan]
        ranges[key] = (min(values), max(values))
    return ranges
