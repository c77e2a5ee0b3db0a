"""Digitises the image that a figure spec describes."""

import logging

import cv2
import numpy as np
import pandas as pd

from littoral.errors import InputError
from littoral.reading.figures import lines, markers, strokes
from littoral.reading.figures.arrays import Layer, Numbers, Picture
from littoral.reading.figures.calibration import CLICK_ERROR, calibrate
from littoral.reading.figures.canvas import Canvas, corners, straighten
from littoral.reading.figures.digitised import Digitised
from littoral.reading.figures.image import open_image
from littoral.reading.figures.ink import Inks
from littoral.reading.figures.points import find_points
from littoral.reading.figures.spec import Series, Spec

log = logging.getLogger(__name__)

SMOOTHING = 0.7  # Pixels: enough to even out jagged edges and speckle.
REMOVE_REACH = 6  # Pixels between a `remove` pixel and the point that it means.

Found = tuple[Numbers, Numbers]  # Positions and their standard errors.
_NOTHING: Found = (np.empty((0, 2)), np.empty((0, 2)))


def digitise_scan(spec: Spec) -> Digitised:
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
        found |= _find(group, cv2.GaussianBlur(cover, (0, 0), SMOOTHING), hidden, canvas, spec)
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
    places = {"x axis": spec.x.pixels, "y axis": spec.y.pixels}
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
    group: list[Series], cover: Layer, hidden: Layer, canvas: Canvas, spec: Spec
) -> dict[str, Found]:
    """All the series that are printed in one ink."""
    dotted = [series for series in group if series.kind == "points"]
    drawn = [series for series in group if series.kind == "line"]
    _check_distinct(dotted, drawn, spec)
    ruled = strokes.rules(cover)
    data = strokes.without_rules(cover, ruled)
    found = {series.name: _trace(series, data, hidden | ruled, canvas, spec) for series in drawn}
    shapes = {series.name: _marker(series, data, canvas, spec) for series in dotted}
    found |= {name: _NOTHING for name, marker in shapes.items() if marker is None}
    known = [(one, marker) for one in dotted if (marker := shapes[one.name])]
    if known:
        points = find_points(cover, hidden, cover - data, [marker for _, marker in known])
        for (series, marker), (positions, errors) in zip(known, points, strict=True):
            offset, doubt = marker.anchor(series.anchor)
            found[series.name] = positions + offset, np.hypot(errors, doubt)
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
    try:
        found = lines.trace(cover, hidden, canvas.to_positions(series.through), series.dashed)
    except lines.NoInkError as error:
        column, row = series.through[error.args[0]]
        raise InputError(
            f"no line of this colour passes through [{column:g}, {row:g}]",
            "Give a pixel on the line, in the plot area and clear of the grid",
            file=spec.path,
            place=f"series '{series.name}'",
        ) from None
    return found or _NOTHING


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
