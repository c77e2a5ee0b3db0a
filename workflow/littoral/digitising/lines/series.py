"""Reads one line series of a spec, and reports what is doubtful about it."""

from littoral.digitising import vector
from littoral.digitising.findings import Found
from littoral.digitising.imaging.ink import Ink
from littoral.digitising.lines.through import pass_through
from littoral.digitising.lines.tracing import Trace, trace
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series


def read_line(series: Series, ink: Ink, scan: Scan) -> Found:
    """Return the points of a line, which passes through the series' `through` pixels.

    The line is traced in the image. In a vector PDF, the path that drew it then replaces the trace.
    """
    canvas = scan.canvas
    through = canvas.to_positions(series.through)
    traced = trace(ink, canvas.area, through, series.dashed)
    if exact := vector.exact_line(traced.found.positions, through, ink.cover, scan):
        traced = Trace(exact)
    for message, places in traced.doubts.items():
        scan.doubt(series, places, message)
    found = traced.found.only(canvas.searches(traced.found.positions))
    found, straight = pass_through(found, traced.unseen, through, canvas)
    scan.doubt(
        series,
        straight,
        "no ink was followed between the 'through' pixels around {places}, so the line goes "
        "straight there. If it should bend, give a pixel at each corner.",
    )
    if len(through) == len(found.positions) == 1:
        scan.doubt(series, through, "no line passes {places}, so that pixel is the only value.")
    return found
