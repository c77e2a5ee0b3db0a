"""Cuts ink into upright runs, and strings the runs into strands: strokes without a junction.

A line with one y for each x has one run in each column, however jagged it is. So it is a single
strand until it breaks off, or other ink touches it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from littoral.digitising.imaging.arrays import Layer, Numbers

INSET = 4  # Pixels from a strand's end to where links attach, clear of the junction.
HEADING = 14  # Pixels over which the direction of an end is taken.


@dataclass(frozen=True)
class Runs:
    """Upright runs of ink, from left to right. Each field has an entry for each run."""

    column: Numbers
    top: Numbers
    bottom: Numbers
    centre: Numbers
    mass: Numbers  # The total cover.
    peak: Numbers  # The deepest cover.
    at: Layer  # The run that each pixel belongs to, or -1.


@dataclass(frozen=True)
class Strands:
    """Strokes without a junction, from left to right.

    Each field but `of_run` and `joints` has an entry for each strand.
    """

    of_run: Numbers  # For each run, the index of its strand.
    first: Numbers  # Its first and last column.
    last: Numbers
    head: Numbers  # The positions at which links arrive and leave.
    tail: Numbers
    entry: Numbers  # The directions there, in radians.
    exit: Numbers
    length: Numbers
    before: Numbers  # How many strands touch its left end, and its right end.
    after: Numbers
    joints: Numbers  # The pairs of strands that touch, as [left, right].


def find_runs(cover: Layer, inked: Layer) -> Runs:
    """Return the upright runs of the inked places, measured in the cover."""
    edges = np.diff(np.pad(inked.T, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    columns, tops = np.nonzero(edges == 1)
    ends = np.nonzero(edges == -1)[1]
    run, rows = _expand(tops, ends)
    at = np.full(inked.shape, -1, np.int32)
    at[rows, columns[run]] = run
    # The faint pixel at either end belongs to the stroke too.
    run, rows = _expand((tops - 1).clip(min=0), (ends + 1).clip(max=len(cover)))
    ink = cover[rows, columns[run]] + 1e-6
    mass = np.bincount(run, ink)
    peak = np.zeros(len(tops), ink.dtype)
    np.maximum.at(peak, run, ink)
    return Runs(columns, tops, ends - 1, np.bincount(run, ink * rows) / mass, mass, peak, at)


def _expand(starts: Numbers, stops: Numbers) -> tuple[Numbers, Numbers]:
    """Return for every number in some ranges the index of its range, and the number.

    Starts [2, 7] and stops [4, 8] give [0, 0, 1] and [2, 3, 7].
    """
    heights = stops - starts
    run = np.repeat(np.arange(len(starts)), heights)
    return run, np.arange(len(run)) - (np.cumsum(heights) - heights - starts)[run]


def find_strands(runs: Runs) -> Strands:
    """Return the strands: chains of runs in which each touches only the next."""
    count = len(runs.column)
    left, right = _touching(runs)
    onward = np.bincount(left, minlength=count)
    backward = np.bincount(right, minlength=count)
    # Two runs that touch are in one strand if the stroke neither forks nor merges between them.
    plain = (onward[left] == 1) & (backward[right] == 1)
    graph = coo_array((np.ones(plain.sum()), (left[plain], right[plain])), (count, count))
    label: Numbers = connected_components(graph, directed=False)[1]
    middle = np.bincount(label, runs.mass * runs.column) / np.bincount(label, runs.mass)
    label = np.argsort(np.argsort(middle, kind="stable"))[label]  # Numbered from left to right.
    order = np.argsort(label, kind="stable")
    sizes = np.bincount(label)
    stop = np.cumsum(sizes) - 1
    start = stop - sizes + 1
    points = np.column_stack([runs.column, runs.centre])[order]
    # The strands are laid end to end, and `arc` is the distance along them to each run.
    arc = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T) + 1e-6)])
    length = arc[stop] - arc[start]

    def point(distance: Numbers) -> Numbers:
        return np.column_stack([np.interp(distance, arc, axis) for axis in points.T])

    inset = np.minimum(INSET, length / 2)
    heading = np.minimum(HEADING, length)
    return Strands(
        of_run=label,
        first=runs.column[order[start]],
        last=runs.column[order[stop]],
        head=point(arc[start] + inset),
        tail=point(arc[stop] - inset),
        entry=direction(points[start], point(arc[start] + heading)),
        exit=direction(point(arc[stop] - heading), points[stop]),
        length=length,
        before=backward[order[start]],
        after=onward[order[stop]],
        joints=np.column_stack([label[left[~plain]], label[right[~plain]]]),
    )


def direction(start: Numbers, end: Numbers) -> Numbers:
    """Return the angle, in radians, of the way from each start to its end."""
    return np.asarray(np.arctan2(*(end - start).T[::-1]))


def _touching(runs: Runs) -> tuple[Numbers, Numbers]:
    """Return the pairs of runs in neighbouring columns that touch, if only at a corner."""
    stride = len(runs.at) + 2
    # With the columns laid end to end, the runs are sorted, and the next column is a stride away.
    tops = runs.column * stride + runs.top
    bottoms = runs.column * stride + runs.bottom
    first = np.searchsorted(bottoms, tops + stride - 1)
    return _expand(first, np.searchsorted(tops, bottoms + stride + 1, side="right"))
