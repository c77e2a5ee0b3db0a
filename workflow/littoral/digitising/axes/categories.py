"""Stands in for an x axis of categories, and says which category each bar or marker is in."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from littoral.digitising.imaging.arrays import Numbers, Picture
from littoral.digitising.imaging.tilt import REACH, true_directions
from littoral.digitising.spec import Axis

EVEN = 1.12  # Distances that differ by less than this factor are meant to be the same.
MOST = 0.7  # If this share of the edges of groups are wide gaps, the narrow ones are no edges.
ROOM = 1.7  # A gap of this many usual ones has room for another category.
WHOLE = 0.15  # It must also be a whole number of usual gaps, to within this.


def axes_without_x(image: Picture, y: Axis, searched: bool) -> tuple[Axis, Axis]:
    """Return an x axis that counts pixels across the plot, and the y axis to go with it.

    The y ticks are moved sideways onto one line. `searched` says whether the image is searched.
    """
    ticks = np.array(y.pixels, float)
    up = ticks[np.argmax(y.values)] - ticks[np.argmin(y.values)]
    if not up.any():
        up = np.array([0.0, -1.0])  # Such ticks are refused when the axis is fitted.
    right = np.array([-up[1], up[0]])
    # Categories count from the left, or from the top where the bars lie on their sides.
    right = right if right[np.abs(right).argmax()] > 0 else -right
    if searched:
        right, up = true_directions(image, np.array([right, up]))
    else:
        # The page must reach the same values. It cannot measure directions, so it is given
        # those of the figure's level and upright strokes, and the same are used here.
        edges = true_directions(image, np.eye(2))
        right, up = (_along_edge(guess / np.hypot(*guess), edges) for guess in (right, up))
    middle = ticks.mean(axis=0)
    length = float(max(image.shape))
    heights = np.linalg.solve(np.column_stack([right, up]), (ticks - middle).T)[1]
    in_line = middle + np.outer(heights, up)
    foot = in_line[heights.argmin()]
    x = Axis("x", "linear", [tuple(foot), tuple(foot + length * right)], [0, length])
    return x, replace(y, pixels=[tuple(pixel) for pixel in in_line])


def _along_edge(guess: Numbers, edges: Numbers) -> Numbers:
    """Return the direction of the figure's own edges if it is near the guess, or else the guess."""
    for edge in (*edges, *-edges):
        if edge @ guess > np.cos(np.radians(REACH)):
            return np.asarray(edge)
    return guess


def number(series: list[Numbers], same: float) -> tuple[list[Numbers], float | None]:
    """Return the category of each column of each series, and a column where one seems empty.

    Columns that are nearer than `same` stand in one place. Where the series take turns in groups,
    a group is a category, and otherwise each place is. So two series at columns [10, 50] and
    [20, 60] both get [1, 2].
    """
    columns = np.sort(np.concatenate(series))
    if not len(columns):
        return series, None
    places = columns[np.diff(columns, prepend=-np.inf) > same]
    indices = [np.searchsorted(places, own, side="right") - 1 for own in series]
    gaps = np.diff(places)
    # Between two members of one series lies the edge of a group: the widest gap there.
    edges = [gaps[a:b].max() for own in indices for a, b in pairwise(np.unique(own))]
    wide = [edge for edge in edges if edge > EVEN * gaps.min()]
    take_turns = any((np.diff(np.unique(own)) > 1).any() for own in indices)
    # A few narrow edges come from bars that went to the wrong series, and must not undo the groups.
    if take_turns and len(wide) > MOST * len(edges):
        edges = wide
    between_groups = min(edges, default=0)
    starts = np.append(True, gaps >= between_groups / EVEN)
    categories = np.cumsum(starts)
    return [categories[own] for own in indices], _empty_category(places[starts])


def _empty_category(places: Numbers) -> float | None:
    """Return the middle of a gap in which a category seems to be missing, if there is one.

    Places at [10, 20, 40, 50, 60] give 30. Those at [10, 20, 40, 50] give None, because their wide
    gap parts two groups of equal size.
    """
    gaps = np.diff(places)
    if len(gaps) < 2:
        return None
    steps = gaps / np.quantile(gaps, 0.5, method="lower")
    wide = np.flatnonzero(steps > ROOM)
    sizes = np.diff([-1, *wide, len(gaps)])
    if (np.abs(steps[wide] - steps[wide].round()) > WHOLE).any() or not np.ptp(sizes):
        return None
    return float(places[wide[0]] + gaps[wide[0]] / 2)
