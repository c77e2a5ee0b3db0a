"""Applies the user's corrections to what the search found. No later step overrules them.

page/table.js applies the same rules in the browser, so change both together.
"""

import logging
from dataclasses import replace

import numpy as np

from littoral.digitising.axes.canvas import Canvas
from littoral.digitising.findings import Found
from littoral.digitising.imaging.arrays import Numbers
from littoral.digitising.imaging.polylines import SAME_COLUMN, straight
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series

log = logging.getLogger(__name__)

REMOVE_REACH = 6  # Pixels between a `remove` pixel and the point that it means.
STUB = 4  # Up to this many points beyond a redrawn stretch are the pen's overhang, and are dropped.
SIDEWAYS = 10  # An error bar is upright, so a step aside counts this much more than one along it.


def corrected(series: Series, found: Found, scan: Scan) -> Found:
    """Return the series after `remove`, `redraw`, `start`, `end` and `add`, in that order."""
    canvas = scan.canvas
    added = Found.clicked(canvas.to_positions(series.add), canvas)
    if found.symbols:
        # An added point is taken to look like the first one found, so its error bar can be sought.
        like = found.symbols[0]
        added.symbols.extend(replace(like, column=c, row=r) for c, r in added.positions)
    for pixel in series.remove:
        distance = np.hypot(*(found.positions - canvas.to_positions(pixel)).T)
        if distance.min(initial=np.inf) <= REMOVE_REACH:
            found = found.only(np.arange(len(distance)) != distance.argmin())
        else:
            # Not an error: a later release may no longer find the false point that this was for.
            message = "%s, series '%s': there is no point to remove at [%g, %g]."
            log.warning(message, scan.spec.path, series.name, *pixel)
    for stretch in series.redraw:
        drawn = straight(canvas.to_positions(stretch))
        before = found.only(found.positions[:, 0] < drawn[0, 0] - SAME_COLUMN)
        after = found.only(found.positions[:, 0] > drawn[-1, 0] + SAME_COLUMN)
        found = Found.clicked(drawn, canvas)
        for rest in (before, after):
            if len(rest.positions) > STUB:
                found += rest
    for pixel, way in series.tips:
        found = _ending_at(canvas.to_positions(pixel), way, found, canvas)
    return found + added


def _ending_at(tip: Numbers, way: int, line: Found, canvas: Canvas) -> Found:
    """Return the line cut off at its start or end, or carried straight on to there if it is short.

    `way` is 1 if the line lies to the right of `tip`, and -1 if it lies to the left.
    """
    inwards = way * (line.positions[:, 0] - tip[0, 0])
    kept = line.only(inwards > SAME_COLUMN)
    if not len(kept.positions):
        return Found.clicked(tip, canvas)
    nearest = kept.positions[(way * kept.positions[:, 0]).argmin()]
    from_tip = straight(np.vstack([tip, nearest]))[::way]
    return kept + Found.clicked(from_tip[:-1], canvas)


def clicked_ends(series: Series, positions: Numbers, canvas: Canvas) -> Numbers:
    """Return the clicked ends of the error bars, by value, end (lower, upper) and [column, row].

    Each click belongs to the nearest value. An end that was not clicked is NaN.
    """
    ends = np.full((len(positions), 2, 2), np.nan)
    if not len(positions):
        return ends
    for end in canvas.to_positions(series.error_ends):
        aside, below = (end - positions).T
        owner = np.hypot(SIDEWAYS * aside, below).argmin()
        ends[owner, 0 if below[owner] > 0 else 1] = end
    return ends
