"""Reads the series of markers that are printed in one ink, and reports what they leave over."""

import cv2
import numpy as np
from scipy.spatial.distance import cdist

from littoral.digitising.axes.canvas import Canvas, around
from littoral.digitising.findings import Found, Symbol
from littoral.digitising.imaging import filters, strokes
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import Ink, Inks
from littoral.digitising.markers import learning, left_over, lettering, shapes
from littoral.digitising.markers.learning import Marker
from littoral.digitising.markers.legend_keys import like_key
from littoral.digitising.markers.placing import find_points
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series, Spec
from littoral.errors import InputError

SMOOTHING = 0.7  # Pixels: enough to even out jagged edges and speckle.
TOUCHING = 1.2  # In markers' sizes. A closer neighbour spoils the outline that tells the shape.
STOUTER = 1.2  # Ink that is this much stouter than a marker is not a fat print of it.


def read_points(
    group: list[Series],
    ink: Ink,
    keys: dict[str, Layer],
    scan: Scan,
) -> dict[str, Found]:
    """What each series of one ink gets.

    `keys` has the cover around each example that lies off the plot or is excluded.
    """
    canvas = scan.canvas
    cover = cv2.GaussianBlur(ink.cover, (0, 0), SMOOTHING)
    # Axes and grids are black or grey: a level line in colour is data.
    ruled = np.zeros_like(cover) if ink.coloured else strokes.rules(cover)
    data = cover if ink.coloured else strokes.without_rules(cover, ruled)
    found = {series.name: Found() for series in group}
    learnt = [(one, _marker(one, data, keys.get(one.name), canvas, scan.spec)) for one in group]
    wanted = [(series, marker) for series, marker in learnt if marker]
    if not wanted:
        return found
    known = [marker for _, marker in wanted]
    marks = learning.lone_marks(data, known)
    marks = marks[canvas.holds(marks[:, :2])]
    others = learning.other_markers(data, known, marks) if group[0].marker else []
    points = find_points(cover, ink.hidden, np.minimum(cover, ruled), known + others)[: len(known)]
    taken = np.vstack([positions for positions, *_ in points])
    size = max(one.size for one in known)
    level = min(one.cover.max() for one in known)
    inked = data > 0.45 * level
    words = lettering.find_words(inked, taken, size)
    # The colour says whose a mark is, whatever its size and shape.
    by_colour = ink.coloured and len(group) == 1 and not group[0].marker
    kept = []
    for (series, marker), (positions, errors, unsure) in zip(wanted, points, strict=True):
        inside = canvas.holds(positions + marker.anchor(series.anchor)[0])
        positions = positions[inside]
        errors = errors[inside]
        unsure = unsure[inside]
        keep = ~lettering.in_words(positions, words)
        scan.doubt(
            series,
            positions[~keep],
            "what looks like a marker at {places} is taken for a letter of a word, and left out. "
            "If it is data, 'add' it; if not, 'exclude' the word.",
        )
        if series.marker:
            keep &= ~_of_other_shape(data, marker, positions, taken)
            keep &= ~_in_stouter_marker(data, marker, positions, taken)
        scan.doubt(
            series,
            positions[keep & unsure],
            "the marker at {places} fits another shape nearly as well. If it is another series', "
            "'remove' it here and 'add' it there.",
        )
        offset, doubt = marker.anchor(series.anchor)
        kept.append(positions[keep])
        found[series.name] = _found(kept[-1], offset, np.hypot(errors[keep], doubt), marker)
    taken = np.vstack(kept)
    marks = marks[cdist(marks[:, :2], taken).min(axis=1, initial=np.inf) > 0.75 * marks[:, 2]]
    marks = marks[~lettering.in_words(marks[:, :2], words)]
    if by_colour:
        own = found[group[0].name]
        marker = known[0]
        rough = _found(marks[:, :2], np.zeros(2), np.tile(marks[:, [2]] / 10, 2), marker)
        found[group[0].name] = own + rough
        taken = np.vstack([taken, marks[:, :2]])
        marks = marks[:0]
    left = left_over.bodies(inked, np.vstack([taken, marks[:, :2]]), known)
    left = np.vstack([marks[:, :2], left[canvas.holds(left) & ~lettering.in_words(left, words)]])
    scan.doubt(
        None,
        left,
        "{count} mark(s) of about a marker's size belong to no series, at {places}. If they are "
        "data, give another example as 'marker', or 'add' them; if not, 'exclude' them.",
    )
    for series in group:
        own = found[series.name]
        labels = lettering.labels_of(inked, own.positions, words, size)
        labels[~canvas.holds(own.positions)] = -1
        legend = lettering.are_keys(cover, inked, own.positions, labels, words, size)
        found[series.name] = _without_keys(series, own, labels >= 0, legend, scan)
    return found


def inks_around_key(series: Series, scan: Scan) -> Inks | None:
    """The inks around an example that is no data, because it is excluded or off the plot."""
    if series.kind != "points" or not series.marker:
        return None
    middle = scan.canvas.to_positions(series.marker).mean(axis=0)
    if scan.canvas.searches(middle[None])[0]:
        return None
    picture = around(scan.image, scan.canvas, middle)
    return Inks(picture, np.zeros(picture.shape[:2], bool))


def _found(middles: Numbers, offset: Numbers, errors: Numbers, marker: Marker) -> Found:
    clear = marker.size / 2 + abs(offset[1])
    positions = middles + offset
    return Found(
        positions, errors, [Symbol(at[0], at[1], clear, marker.size) for at in positions.tolist()]
    )


def _marker(
    series: Series, cover: Layer, key: Layer | None, canvas: Canvas, spec: Spec
) -> Marker | None:
    """The series' marker, from its example, or else the commonest one."""
    if not series.marker:
        return learning.commonest_marker(cover)
    positions = canvas.to_positions(series.marker)
    source = cover
    if key is not None:
        source = cv2.GaussianBlur(key, (0, 0), SMOOTHING)
        positions += len(key) // 2 - positions.mean(axis=0)
    if len(positions) == 1:
        marker = learning.marker_at(source, positions[0], max(cover.shape))
    else:
        marker = learning.marker_in(source, positions)
    if marker is None:
        raise InputError(
            f"no marker of this colour stands clear at [{', '.join(map(str, series.marker))}]",
            "Point at one that touches no other marker, or at its key in the legend, "
            "or box one as [left, top, right, bottom]",
            file=spec.path,
            place=f"series '{series.name}'",
        )
    return marker if key is None else like_key(cover, marker)


def _of_other_shape(cover: Layer, marker: Marker, positions: Numbers, taken: Numbers) -> Numbers:
    """Whether each match stands alone, and is better fitted by another plain shape."""
    alone = (cdist(positions, taken) < TOUCHING * marker.size).sum(axis=1) == 1
    shape = marker.shape
    return np.array(
        [
            bool(clear and shape and shapes.is_other(cover, shape, position))
            for position, clear in zip(positions, alone, strict=True)
        ],
        bool,
    )


def _in_stouter_marker(cover: Layer, marker: Marker, positions: Numbers, taken: Numbers) -> Numbers:
    """Whether each match lies in a stouter marker, as a triangle fits into a disc, even twice."""
    inside = np.zeros(len(positions), bool)
    shape = marker.shape
    level = marker.cover.max() / 2
    if shape is None or shape.name in ("circle", "square"):
        return inside
    own, found = (filters.distance_inside(layer > level, 5) for layer in (marker.cover, cover))
    reach = TOUCHING * marker.size
    unshared = (cdist(positions, taken) < reach).sum(axis=1) == (
        cdist(positions, positions) < reach
    ).sum(axis=1)
    for at in np.flatnonzero(unshared):
        corner = (positions[at] - marker.size // 2).round().astype(int).clip(min=0)
        near = found[corner[1] :, corner[0] :][: marker.size, : marker.size]
        if near.max(initial=0) > STOUTER * own.max() + 0.5:
            middle = corner + np.unravel_index(near.argmax(), near.shape)[::-1]
            other = shapes.fit(cover, middle, 0.7 * marker.size, 1.6 * marker.size)
            if other and other.name != shape.name:
                inside[at] = other.contrast > 0.9 * shape.contrast
    return inside


def _without_keys(
    series: Series, own: Found, labelled: Numbers, keys: Numbers, scan: Scan
) -> Found:
    """The series without its legend's keys, with a warning for each choice that was made."""
    if len(labelled) == 1:
        return own
    scan.doubt(
        series,
        own.positions[keys],
        "the marker at {places} has a word beside it, so it is taken for the legend's key and "
        "left out. If it is data, 'add' it; if not, 'exclude' the legend.",
    )
    lone = labelled & ~keys & (labelled.sum() == 1)
    scan.doubt(
        series,
        own.positions[lone],
        "the marker at {places} has a word beside it, and is kept as a labelled point. If it is "
        "the legend's key, 'exclude' the legend.",
    )
    return own.only(~keys)
