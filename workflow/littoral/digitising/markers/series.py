"""Reads the series of markers that are printed in one ink, and reports what they leave over."""

import cv2
import numpy as np
from scipy.spatial.distance import cdist

from littoral.digitising.axes.canvas import around
from littoral.digitising.findings import Found, Symbol
from littoral.digitising.imaging import filters, strokes
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import Ink, Inks
from littoral.digitising.markers import learning, lettering, shapes
from littoral.digitising.markers.learning import Mark, Marker
from littoral.digitising.markers.left_over import left_over_marks
from littoral.digitising.markers.legend_keys import like_key
from littoral.digitising.markers.placing import Matches, find_points
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series

SMOOTHING = 0.7  # Pixels: enough to even out jagged edges and speckle.
TOUCHING = 1.2  # In marker sizes. A closer neighbour spoils the outline that tells the shape.
STOUTER = 1.2  # Ink that is this many times as thick as a marker is another marker.


def read_points(
    group: list[Series], ink: Ink, keys: dict[str, Layer], scan: Scan
) -> dict[str, Found]:
    """Return the markers of each series that is printed in one ink.

    `keys` has the cover around each example that lies off the plot or is excluded.
    """
    cover = cv2.GaussianBlur(ink.cover, (0, 0), SMOOTHING)
    ruled = np.zeros_like(cover) if ink.coloured else strokes.rules(cover)
    data = cover if ink.coloured else strokes.without_rules(cover, ruled)
    markers = [_marker(series, data, keys.get(series.name), scan) for series in group]
    known = [marker for marker in markers if marker]
    if not known:  # Only a series without an example can have none, and it is alone in its ink.
        return {group[0].name: Found()}
    marks = [one for one in learning.lone_marks(data, known) if scan.canvas.holds(one.position)]
    others = learning.other_markers(data, known, marks) if group[0].marker else []
    matches = find_points(cover, ink.hidden, np.minimum(cover, ruled), known + others)[: len(known)]
    matched = np.vstack([own.middles for own in matches])
    size = max(marker.size for marker in known)
    inked = data > 0.45 * min(marker.cover.max() for marker in known)
    words = lettering.find_words(inked, matched, size)
    found = {}
    taken = np.empty((0, 2))
    for series, marker, own in zip(group, known, matches, strict=True):
        offset, offset_error = marker.anchor(series.anchor)
        keep = _credible(series, marker, own, offset, data, matched, words, scan)
        errors = np.hypot(own.errors[keep], offset_error)
        found[series.name] = _found(own.middles[keep], offset, errors, marker)
        taken = np.vstack([taken, own.middles[keep]])
    lone, sizes = _untaken(marks, taken, words)
    left = left_over_marks(inked, np.vstack([taken, lone]), known)
    left = left[scan.canvas.holds(left) & ~lettering.in_words(left, words)]
    if ink.coloured and not group[0].marker:
        # The colour alone says whose a mark is, whatever its size and shape.
        errors = np.column_stack([sizes, sizes]) / 10
        found[group[0].name] += _found(lone, np.zeros(2), errors, known[0])
    else:
        left = np.vstack([lone, left])
    scan.doubt(
        None,
        left,
        "{count} mark(s) of about a marker's size belong to no series, at {places}. If they are "
        "data, give another example as 'marker', or 'add' them; if not, 'exclude' them.",
    )
    return {
        series.name: _without_keys(series, found[series.name], cover, inked, words, size, scan)
        for series in group
    }


def _credible(
    series: Series,
    marker: Marker,
    own: Matches,
    offset: Numbers,
    cover: Layer,
    matched: Numbers,
    words: Numbers,
    scan: Scan,
) -> Numbers:
    """Return which matches lie in the plot, and are neither letters nor markers of another shape.

    `own` are the series' matches, and `matched` has the middles of those of all series. `offset`
    leads from the middle of a marker to its value.
    """
    keep = scan.canvas.holds(own.middles + offset)
    letters = keep & lettering.in_words(own.middles, words)
    scan.doubt(
        series,
        own.middles[letters],
        "what looks like a marker at {places} is taken for a letter of a word, and left out. "
        "If it is data, 'add' it; if not, 'exclude' the word.",
    )
    if series.marker:
        inside = own.middles[keep]
        other = _of_other_shape(cover, marker, inside, matched)
        keep[keep] = ~(other | _in_stouter_marker(cover, marker, inside, matched))
    keep &= ~letters
    scan.doubt(
        series,
        own.middles[keep & own.unsure],
        "the marker at {places} fits another shape nearly as well. If it is another series', "
        "'remove' it here and 'add' it there.",
    )
    return keep


def _untaken(marks: list[Mark], taken: Numbers, words: Numbers) -> tuple[Numbers, Numbers]:
    """Return the positions and sizes of the marks that are neither taken nor in a word."""
    positions = np.reshape([mark.position for mark in marks], (-1, 2))
    sizes = np.array([mark.size for mark in marks])
    free = cdist(positions, taken).min(axis=1, initial=np.inf) > 0.75 * sizes
    free &= ~lettering.in_words(positions, words)
    return positions[free], sizes[free]


def inks_around_key(series: Series, scan: Scan) -> Inks | None:
    """Return the inks around a series' example, if it is excluded or off the plot, or else None.

    Such an example is usually the legend's key.
    """
    if series.kind != "points" or not series.marker:
        return None
    middle = scan.canvas.to_positions(series.marker).mean(axis=0)
    if scan.canvas.searches(middle[None]).all():
        return None
    picture = around(scan.image, scan.canvas, middle)
    return Inks(picture, np.zeros(picture.shape[:2], bool))


def _found(middles: Numbers, offset: Numbers, errors: Numbers, marker: Marker) -> Found:
    reach = marker.size / 2 + abs(offset[1])
    positions = middles + offset
    symbols = [Symbol(column, row, reach, marker.size) for column, row in positions.tolist()]
    return Found(positions, errors, symbols)


def _marker(series: Series, cover: Layer, key: Layer | None, scan: Scan) -> Marker | None:
    """Return the series' marker: that at its example, or else the commonest one."""
    if not series.marker:
        return learning.commonest_marker(cover)
    positions = scan.canvas.to_positions(series.marker)
    source = cover
    if key is not None:
        source = cv2.GaussianBlur(key, (0, 0), SMOOTHING)
        positions += len(key) // 2 - positions.mean(axis=0)
    if len(positions) == 1:
        marker = learning.marker_at(source, positions[0], max(cover.shape))
    else:
        marker = learning.marker_in(source, positions)
    if marker is None:
        raise scan.error(
            series,
            f"no marker of this colour stands clear at [{', '.join(map(str, series.marker))}]",
            "Point at one that touches no other marker, or at its key in the legend, "
            "or box one as [left, top, right, bottom]",
        )
    return marker if key is None else like_key(cover, marker)


def _of_other_shape(cover: Layer, marker: Marker, positions: Numbers, taken: Numbers) -> Numbers:
    """Return whether each match stands alone, and is better fitted by another plain shape."""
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
    """Return whether each match lies in a thicker marker, as a triangle fits into a disc."""
    inside = np.zeros(len(positions), bool)
    shape = marker.shape
    level = marker.cover.max() / 2
    if shape is None or shape.name in ("circle", "square"):
        return inside
    own, found = (filters.distance_inside(layer > level, 5) for layer in (marker.cover, cover))
    reach = TOUCHING * marker.size
    # A match that touches another series' marker is thick for that reason, and is not tested.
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
    series: Series, own: Found, cover: Layer, inked: Layer, words: Numbers, size: int, scan: Scan
) -> Found:
    """Return the series without its legend's keys, and warn of each choice that was made."""
    if len(own.positions) == 1:
        return own
    labels = lettering.labels_of(inked, own.positions, words, size)
    labels[~scan.canvas.holds(own.positions)] = -1
    keys = lettering.are_keys(cover, inked, own.positions, labels, words, size)
    scan.doubt(
        series,
        own.positions[keys],
        "the marker at {places} has a word beside it, so it is taken for the legend's key and "
        "left out. If it is data, 'add' it; if not, 'exclude' the legend.",
    )
    if (labels >= 0).sum() == 1:
        scan.doubt(
            series,
            own.positions[(labels >= 0) & ~keys],
            "the marker at {places} has a word beside it, and is kept as a labelled point. If it "
            "is the legend's key, 'exclude' the legend.",
        )
    return own.only(~keys)
