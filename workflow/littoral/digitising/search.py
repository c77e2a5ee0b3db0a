"""Searches the image for the series that are not read by hand."""

import logging

import numpy as np

from littoral.digitising import vector
from littoral.digitising.axes.canvas import Canvas
from littoral.digitising.axes.panels import warn_of_next_panel
from littoral.digitising.bars.series import read_bars
from littoral.digitising.findings import Found, Search
from littoral.digitising.imaging.ink import Inks
from littoral.digitising.lines.left_over import warn_of_left_over_ink
from littoral.digitising.lines.series import read_line
from littoral.digitising.markers.series import inks_around_key, read_points
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Colour, Series, Spec
from littoral.errors import InputError

log = logging.getLogger(__name__)


def find_series(scan: Scan) -> Search:
    """Search for every series. One that is not found does not stop the search for the others."""
    search = Search()
    inks = Inks(scan.canvas.picture, scan.canvas.excluded)
    found = _read_markers_and_lines(inks, scan)
    if bar_series := [series for series in scan.spec.searched if series.kind == "bars"]:
        bars, search.other_bars = read_bars(bar_series, scan)
        found |= bars
    for series in scan.spec.searched:
        own = found[series.name]
        if series.kind != "line":
            own = own.only(scan.canvas.searches(own.positions))
            own = vector.exact_values(series, own, scan)
        search.found[series.name] = own
        if len(own.positions):
            continue
        error = _nothing_found(series, inks, scan)
        if series.add or series.redraw or series.tips:
            log.warning("%s Only the added points are used.", error)
        elif search.refusal is None:
            search.refusal = error
    if not (scan.spec.x or scan.spec.area):
        warn_of_next_panel(np.vstack([own.positions for own in search.found.values()]), scan)
    return search


def _read_markers_and_lines(inks: Inks, scan: Scan) -> dict[str, Found]:
    """Read the series of markers and the lines, taking those of one colour together."""
    wanted = [series for series in scan.spec.searched if series.kind != "bars"]
    # An example outside the searched area has inks of its own. Other series get None.
    keys = {series.name: inks_around_key(series, scan) for series in wanted}
    colours = [_colour_of(series, inks, keys[series.name], scan.canvas) for series in wanted]
    found: dict[str, Found] = {}
    for colour in dict.fromkeys(colours):
        group = [series for series, own in zip(wanted, colours, strict=True) if own == colour]
        points = [series for series in group if series.kind == "points"]
        lines = [series for series in group if series.kind == "line"]
        _check_distinct(points, lines, scan.spec)
        ink = inks.separate(colour, colours)
        for series in lines:
            found[series.name] = read_line(series, ink, scan)
        if points:
            key_covers = {
                series.name: key.separate(colour, colours).cover
                for series in points
                if (key := keys[series.name])
            }
            found |= read_points(points, ink, key_covers, scan)
        if lines:
            warn_of_left_over_ink(lines, points, found, ink, scan)
    return found


def _colour_of(series: Series, inks: Inks, key: Inks | None, canvas: Canvas) -> Colour | None:
    """Return the colour that the spec gives, or else that of the example. None means black."""
    if series.colour:
        return series.colour
    if key:
        return key.colour_near(np.full(2, len(key.picture) // 2))
    if series.marker:
        return inks.colour_near(canvas.to_positions(series.marker).mean(axis=0))
    if series.through:
        return inks.colour_near(canvas.to_positions(series.through)[0])
    return None


def _check_distinct(points: list[Series], lines: list[Series], spec: Spec) -> None:
    """Refuse series of one colour if the spec gives nothing else to tell them apart."""
    if len(points) > 1 and not all(series.marker for series in points):
        alike = points
        remedy = "Give each an example, as in 'marker: [120, 45]'"
    elif sum(not (series.through or series.dashed) for series in lines) > 1:
        alike = lines
        remedy = "Give each a pixel on it, as in 'through: [[120, 45]]'"
    else:
        return
    names = " and ".join(f"'{series.name}'" for series in alike)
    raise InputError(f"{names} have the same colour", remedy, file=spec.path)


def _nothing_found(series: Series, inks: Inks, scan: Scan) -> InputError:
    colours = ", ".join(f'"{colour}" ({count} pixels)' for colour, count in inks.commonest())
    example = "through" if series.kind == "line" else "marker"
    if series.marker or series.through:
        remedy = f"Give another pixel as '{example}', where it stands clear of other ink"
    elif not colours or (series.kind == "bars" and not series.colour):
        remedy = "Check the ticks, 'area' and 'exclude'"
    else:
        remedy = f"Use one of these colours, or give an example as '{example}'"
    cause = f"found no {series.kind}; the plot area holds {colours or 'no ink at all'}"
    return scan.error(series, cause, remedy)
