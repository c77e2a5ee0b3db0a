"""Finds the range of a calculation's results that the rounding of its inputs allows."""

import math
from collections.abc import Callable, Hashable, Mapping
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Interval = tuple[float, float]


def propagate(
    compute: Callable[[Mapping[str, float]], Mapping[Key, float]], inputs: Mapping[str, Interval]
) -> dict[Key, Interval]:
    """Return the least and the greatest value of each result, as the inputs vary.

    `compute` takes the inputs that are moved from their printed value. Each input is first moved
    alone to both ends of its interval, which shows which way it pushes each result. Then all are
    moved together to the ends that push a result furthest. So 6 / 3 ranges from 5.5 / 3.5 to
    6.5 / 2.5. That is exact for a result that is monotonic in each input, and never too wide.
    """
    unmoved = compute({})
    at_low = {name: compute({name: low}) for name, (low, _) in inputs.items()}
    at_high = {name: compute({name: high}) for name, (_, high) in inputs.items()}
    # Many results share their corners, and each corner is run once.
    corners = set()
    for key in unmoved:
        # For each input that matters, the end that lowers this result and the end that raises it.
        lowering = {}
        raising = {}
        for name, (low, high) in inputs.items():
            if at_high[name][key] > at_low[name][key]:
                lowering[name] = low
                raising[name] = high
            elif at_high[name][key] < at_low[name][key]:
                lowering[name] = high
                raising[name] = low
        if len(raising) > 1:
            corners |= {tuple(lowering.items()), tuple(raising.items())}
    runs = [unmoved, *at_low.values(), *at_high.values()]
    runs += [compute(dict(corner)) for corner in corners]
    ranges = {}
    for key in unmoved:
        values = [run[key] for run in runs if not math.isnan(run[key])] or [math.nan]
        ranges[key] = (min(values), max(values))
    return ranges
