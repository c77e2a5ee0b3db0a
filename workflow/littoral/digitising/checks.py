"""Checks the finished values, whether they were found or clicked, and warns of likely mistakes."""

from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from littoral.digitising.corrections import clicked_ends
from littoral.digitising.findings import CLICKED_WIDTH, Found
from littoral.digitising.imaging.arrays import Numbers
from littoral.digitising.imaging.polylines import BREAK, STEP, densely, left_to_right
from littoral.digitising.imaging.regions import stretches_of
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series

# All in pixels of the canvas.
SAME_INK = 2  # Two readings of one stroke or marker lie closer than this.
LONGEST_CROSSING = 20  # Lines that cross at 12° or more stay that close for no longer.
MARK_EVERY = 150  # A stretch that two lines share is marked this often, to show its length.
ON_AXIS = 4  # A marker on an axis, or a click on it, may be read this far outside.
UPRIGHT = 1  # Clicks cannot tell which of two corners comes first if their columns are this close.
OUT_OF_LINE = 15  # A click at the tip of a wide cap is no further to the side of its value.


def check(values: dict[str, Found], scan: Scan) -> None:
    """Check each series, and then each pair of series."""
    for series in scan.spec.series:
        own = values[series.name]
        if series.kind != "line":
            _check_coinciding(series, own, scan)
            _check_clicked_ends(series, own, scan)
        elif series.by_hand:
            _check_corners(series, own, scan)
        elif series.tips and len(own.positions) == 1:
            scan.warn(
                series,
                own.positions,
                "nothing is left of the line but its 'start' or 'end' at {places}. The 'start' "
                "must have the lower x.",
            )
        _check_within_axes(series, own, scan)
    for one, other in combinations(scan.spec.series, 2):
        # A line may join markers, and two series that were both clicked are as the user wants.
        if one.kind == other.kind and not (one.by_hand and other.by_hand):
            _check_shared_ink(one, other, values, scan)


def _check_coinciding(series: Series, own: Found, scan: Scan) -> None:
    """Warn of points that overlap another of their series by more than half a marker."""
    widths = [symbol.width for symbol in own.symbols if not symbol.fill_side]
    reach = max(SAME_INK, max(widths, default=CLICKED_WIDTH) / 2)
    pairs = KDTree(own.positions).query_pairs(reach, output_type="ndarray")
    scan.warn(
        series,
        own.positions[np.unique(pairs[:, 0])],
        "two points nearly coincide at {places}. If there is only one, 'remove' the other.",
    )


def _check_clicked_ends(series: Series, own: Found, scan: Scan) -> None:
    """Warn of clicked ends of error bars that are unused, or far to the side of their value."""
    ends = clicked_ends(series, own.positions, scan.canvas)
    in_line = ends[np.abs(ends[..., 0] - own.positions[:, [0]]) <= OUT_OF_LINE].tolist()
    clicks = scan.canvas.to_positions(series.error_ends).tolist()
    scan.warn(
        series,
        [click for click in clicks if click not in in_line],
        "the error bar's end at {places} is in line with no value, or a later click "
        "replaces it. Check that it is in the right series.",
    )


def _check_corners(series: Series, own: Found, scan: Scan) -> None:
    corners = left_to_right(own.positions)
    scan.warn(
        series,
        corners[1:][np.diff(corners[:, 0]) < UPRIGHT],
        "two corners have the same x at {places}, so they may be joined in the wrong "
        "order. Move the later one a pixel to the right.",
    )


def _check_within_axes(series: Series, own: Found, scan: Scan) -> None:
    """Warn of values beyond the axes. Of a line, name only the furthest in each stretch."""
    left, top, right, bottom = scan.canvas.axes
    positions = left_to_right(own.positions)
    excess = np.maximum([left, top] - positions, positions - [right, bottom]).max(axis=1)
    if series.kind == "line":
        furthest = [run.start + int(excess[run].argmax()) for run in stretches_of(excess > ON_AXIS)]
        beyond = positions[furthest]
        remedy = "give the line's 'start' or 'end'"
    else:
        beyond = positions[excess > ON_AXIS]
        remedy = "'exclude' them"
    if series.by_hand:
        remedy = "take them out of 'add'"
    message = f"values lie beyond the axes at {{places}}. If they are not data, {remedy}."
    scan.warn(series, beyond, message)


def _check_shared_ink(one: Series, other: Series, values: dict[str, Found], scan: Scan) -> None:
    """Warn of points that both series have, or of stretches that both lines follow."""
    ink = _ink(one, values[one.name])
    near = np.asarray(KDTree(_ink(other, values[other.name])).query(ink)[0]) < SAME_INK
    if one.kind == "line":
        places = _along_long_stretches(ink, near)
        remedy = "'redraw' that stretch"
    else:
        places = ink[near]
        remedy = "'remove' its point"
    scan.warn(
        one,
        places,
        f"it shares ink with series '{other.name}' at {{places}}. If one of them is not "
        f"there, {remedy}, or read it 'by_hand'.",
    )


def _ink(series: Series, own: Found) -> Numbers:
    """Return the points of a series, or positions all along a line."""
    if series.kind != "line":
        return own.positions
    return densely(left_to_right(own.positions), np.inf if series.by_hand else BREAK)


def _along_long_stretches(line: Numbers, shared: Numbers) -> Numbers:
    """Return a few positions along each shared stretch that is too long to be a mere crossing."""
    places = []
    for run in stretches_of(shared):
        length = (run.stop - run.start) * STEP
        if length > LONGEST_CROSSING:
            parts = np.array_split(line[run], int(length // MARK_EVERY) + 1)
            places += [part[len(part) // 2] for part in parts]
    return np.array(places)
