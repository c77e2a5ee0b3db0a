"""Digitises the image that a figure spec describes."""

import logging

import cv2
import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from littoral.digitising import lines, markers, strokes
from littoral.digitising.arrays import Layer, Numbers, Picture
from littoral.digitising.calibration import CLICK_ERROR, calibrate
from littoral.digitising.canvas import Canvas, corners, straighten
from littoral.digitising.digitised import Digitised
from littoral.digitising.image import open_image
from littoral.digitising.ink import FAINT, Inks
from littoral.digitising.points import find_points
from littoral.digitising.spec import Series, Spec
from littoral.errors import InputError

log = logging.getLogger(__name__)

SMOOTHING = 0.7  # Pixels: enough to even out jagged edges and speckle.
REMOVE_REACH = 6  # Pixels between a `remove` pixel and the point that it means.

Found = tuple[Numbers, Numbers]  # Positions and their standard errors.
_NOTHING: Found = (np.empty((0, 2)), np.empty((0, 2)))


def digitise_scan(spec: Spec) -> Digitised:
    if spec.x is None or any(one.kind == "bars" or one.error_bars for one in spec.series):
        cause = "bars, error bars and categories cannot be read yet"
        raise InputError(cause, "Use points or lines, with an x axis", file=spec.path)
    calibration = calibrate(spec.x, spec.y, spec.path)
    image = open_image(spec.image.read_bytes(), spec.image, spec.page, spec.dpi)
    _check_pixels(spec, image)
    canvas = straighten(image, calibration, spec.area)
    excluded = canvas.mask(spec.exclude)
    inks = Inks(canvas.picture, excluded)
    colours = [series.colour or _colour_at_example(series, canvas, inks) for series in spec.series]
    found: dict[str, Found] = {}
    for colour in dict.fromkeys(colours):
        group = [one for one, own in zip(spec.series, colours, strict=True) if own == colour]
        cover, hidden = inks.separate(colour, colours)
        cover = cv2.GaussianBlur(cover, (0, 0), SMOOTHING)
        found |= _find(group, cover, hidden, inks.has_hue(colour), canvas, spec)
    tables = []
    for series in spec.series:
        positions, errors = found[series.name]
        columns, rows = positions.round().astype(int).T
        keep = canvas.holds(positions)
        keep[keep] = ~excluded[rows[keep], columns[keep]]
        if not keep.any():
            _report_nothing(series, inks, spec)
        pixels, errors = canvas.to_pixels(positions[keep]), errors[keep] * canvas.scale
        table = calibration.table(series.name, *_edit(series, pixels, errors, canvas, spec))
        tables.append(table.sort_values(["x", "y"]))
    return Digitised(
        table=pd.concat(tables, ignore_index=True),
        image=image,
        ticks=np.array(spec.x.pixels + spec.y.pixels),
        outlines=[canvas.to_pixels(corners(canvas.area)), *map(corners, spec.exclude)],
        lines=frozenset(series.name for series in spec.series if series.kind == "line"),
    )


def _check_pixels(spec: Spec, image: Picture) -> None:
    height, width = image.shape[:2]
    places = {"x axis": spec.x.pixels if spec.x else [], "y axis": spec.y.pixels}
    for one in spec.series:
        example = [(one.marker[0], one.marker[1])] if one.marker else []
        places[f"series '{one.name}'"] = example + one.through + one.add + one.remove
    for place, pixels in places.items():
        for column, row in pixels:
            if not (-1 <= column <= width and -1 <= row <= height):
                raise InputError(
                    f"[{column:g}, {row:g}] is outside the image ({width} × {height} pixels)",
                    "Give pixels as [column, row] from the top left",
                    file=spec.path,
                    place=place,
                )


def _colour_at_example(series: Series, canvas: Canvas, inks: Inks) -> tuple[int, int, int] | None:
    if series.marker:
        return inks.colour_near(canvas.to_positions(series.marker).mean(axis=0))
    return inks.colour_near(canvas.to_positions(series.through)[0]) if series.through else None


def _find(
    group: list[Series], cover: Layer, hidden: Layer, coloured: bool, canvas: Canvas, spec: Spec
) -> dict[str, Found]:
    """All the series that are printed in one ink."""
    dotted = [series for series in group if series.kind == "points"]
    drawn = [series for series in group if series.kind == "line"]
    _check_distinct(dotted, drawn, spec)
    # Axes and grids are black or grey: a level line in colour is data.
    ruled = np.zeros_like(cover) if coloured else strokes.rules(cover)
    data = cover if coloured else strokes.without_rules(cover, ruled)
    found = {one.name: _trace(one, data, hidden | (ruled > FAINT), canvas, spec) for one in drawn}
    shapes = {series.name: _marker(series, data, canvas, spec) for series in dotted}
    found |= {name: _NOTHING for name, marker in shapes.items() if marker is None}
    wanted = [(one, marker) for one in dotted if (marker := shapes[one.name])]
    if not wanted:
        return found
    known = [marker for _, marker in wanted]
    marks = markers.lone_marks(data, known)
    marks = marks[canvas.holds(marks[:, :2])]
    others = markers.other_markers(data, known, marks) if dotted[0].marker else []
    points = find_points(cover, hidden, np.minimum(cover, ruled), known + others)
    for (series, marker), (positions, errors) in zip(wanted, points, strict=False):
        offset, doubt = marker.anchor(series.anchor)
        found[series.name] = positions + offset, np.hypot(errors, doubt)
    taken = np.vstack([positions for positions, _ in points[: len(known)]])
    marks = marks[cdist(marks[:, :2], taken).min(axis=1, initial=np.inf) > 0.75 * marks[:, 2]]
    if coloured and len(group) == 1 and not group[0].marker:
        # The colour says whose these are, whatever their size and shape.
        positions, errors = found[dotted[0].name]
        rough = np.tile(marks[:, [2]] / 10, 2)
        found[dotted[0].name] = np.vstack([positions, marks[:, :2]]), np.vstack([errors, rough])
    elif len(marks):
        log.warning(
            "%s: %d mark(s) of about a marker's size belong to no series, such as %s. If they are "
            "data, give another example as 'marker', or 'add' them; if not, 'exclude' them.",
            spec.path,
            len(marks),
            ", ".join(f"[{c:.0f}, {r:.0f}]" for c, r in canvas.to_pixels(marks[:3, :2])),
        )
    return found


def _check_distinct(dotted: list[Series], drawn: list[Series], spec: Spec) -> None:
    for group, remedy in (
        (dotted, "Give each an example, as in 'marker: [120, 45]'"),
        (drawn, "Give each a pixel on it, as in 'through: [[120, 45]]'"),
    ):
        vague = [one for one in group if not (one.marker or one.through or one.dashed)]
        if len(vague) > 1 or (vague and group is dotted and len(group) > 1):
            names = " and ".join(f"'{one.name}'" for one in group)
            raise InputError(f"{names} have the same colour", remedy, file=spec.path)


def _marker(series: Series, cover: Layer, canvas: Canvas, spec: Spec) -> markers.Marker | None:
    if not series.marker:
        return markers.commonest_marker(cover)
    positions = canvas.to_positions(series.marker)
    if len(positions) == 1:
        marker = markers.marker_at(cover, positions[0])
    else:
        marker = markers.marker_in(cover, positions)
    if marker is None:
        raise InputError(
            f"no marker of this colour stands clear at [{', '.join(map(str, series.marker))}]",
            "Point at one in the plot area that touches nothing and is not excluded, "
            "or box one as [left, top, right, bottom]",
            file=spec.path,
            place=f"series '{series.name}'",
        )
    return marker


def _trace(series: Series, cover: Layer, hidden: Layer, canvas: Canvas, spec: Spec) -> Found:
    # Tick labels in the margin would lure the line out of the plot.
    left, top, right, bottom = np.round(np.add(canvas.area, [-2, -4, 3, 5])).astype(int).tolist()
    inside = np.zeros_like(cover)
    inside[top:bottom, left:right] = cover[top:bottom, left:right]
    try:
        pieces = lines.trace(inside, hidden, canvas.to_positions(series.through), series.dashed)
    except lines.NoInkError as error:
        column, row = series.through[error.args[0]]
        raise InputError(
            f"no line of this colour passes through [{column:g}, {row:g}]",
            "Give a pixel on the line, in the plot area and clear of the grid",
            file=spec.path,
            place=f"series '{series.name}'",
        ) from None
    positions, errors = zip(_NOTHING, *pieces, strict=True)
    return np.vstack(positions), np.vstack(errors)


def _report_nothing(series: Series, inks: Inks, spec: Spec) -> None:
    colours = ", ".join(f'"{colour}" ({count} pixels)' for colour, count in inks.commonest())
    error = InputError(
        f"found no {series.kind}; the plot area holds {colours or 'no ink at all'}",
        "Use one of these colours, or give an example as 'marker' or 'through'"
        if colours
        else "Check the ticks, 'area' and 'exclude'",
        file=spec.path,
        place=f"series '{series.name}'",
    )
    if not series.add:
        raise error
    log.warning("%s Only the added points are used.", error)


def _edit(series: Series, pixels: Numbers, errors: Numbers, canvas: Canvas, spec: Spec) -> Found:
    """The user's corrections: first `remove`, then `add`."""
    for pixel in series.remove:
        distance = np.hypot(*(pixels - pixel).T)
        if distance.min(initial=np.inf) <= REMOVE_REACH * canvas.scale:
            pixels, errors = (np.delete(part, distance.argmin(), 0) for part in (pixels, errors))
        else:
            # Not an error: a later release may no longer find the false point that this was for.
            message = "%s, series '%s': there is no point to remove at [%g, %g]."
            log.warning(message, spec.path, series.name, *pixel)
    added = np.reshape(series.add, (-1, 2))
    for pixel in series.add:
        if series.kind == "points" and (np.hypot(*(pixels - pixel).T) < 1.5).any():
            message = "%s, series '%s': the point added at [%g, %g] was also found; both count."
            log.warning(message, spec.path, series.name, *pixel)
    return np.vstack([pixels, added]), np.vstack([errors, np.full(added.shape, CLICK_ERROR)])
