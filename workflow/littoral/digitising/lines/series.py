"""Reads one line series of a spec, and reports what is doubtful about it."""

import numpy as np

from littoral.digitising import vector
from littoral.digitising.findings import Found
from littoral.digitising.imaging.ink import Ink
from littoral.digitising.lines import tracing
from littoral.digitising.lines.through import obey
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series


def read_line(series: Series, ink: Ink, scan: Scan) -> Found:
    """`cover` is the series' ink, unsmoothed, grid and all."""
    canvas = scan.canvas
    through = canvas.to_positions(series.through)
    traced = tracing.trace(ink.cover, ink.hidden, canvas.area, through, series.dashed, ink.coloured)
    exact = vector.exact_line(traced.found.positions, through, ink.cover, scan)
    if exact is None:
        found = traced.found
        unseen = traced.unseen
        for message, places in traced.doubts.items():
            scan.doubt(series, places, message)
    else:
        found = exact
        unseen = np.empty(0)
    found, bridges = obey(found.only(canvas.searches(found.positions)), unseen, through, canvas)
    scan.doubt(
        series,
        bridges,
        "no ink was followed between the 'through' pixels around {places}, so the line goes "
        "straight there. If it should bend, give a pixel at each corner.",
    )
    if len(through) == len(found.positions) == 1:
        scan.doubt(series, through, "no line passes {places}, so that pixel is the only value.")
    return found
