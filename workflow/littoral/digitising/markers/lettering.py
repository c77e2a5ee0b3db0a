"""Recognises words, so that their letters and a legend's keys are not taken for data."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.regions import Blobs

# In heights of a letter.
LETTER_GAP = 0.45  # Letters of a word are closer than this.
WORD_GAP = 0.8  # The words of a label are closer than this.
KEY_GAP = 3  # A legend's key and its label are closer than this.
ALIGNED = 0.12  # Letters share their top, middle or foot to within this.

SOLID = 0.72  # Of its box. A disc fills more than this, and no letter does.
PALEST_FRAME = 0.06  # In cover. Legends are often framed in a grey that is too pale for data.


def find_words(inked: Layer, markers: Numbers, size: float) -> Numbers:
    """Return a box, as [left, top, right, bottom], around each word or label.

    A word is a row of small blobs of ink, fewer than half of which lie at the positions `markers`.
    `size` is the size of a marker.
    """
    blobs = Blobs(inked)
    tallest = max(0.07 * max(inked.shape), 2.5 * size)
    # Dashes are too slight for letters, and error bars too tall.
    fits = (blobs.height >= 5) & (blobs.height <= tallest) & (blobs.width <= 5 * blobs.height)
    measures = np.column_stack([blobs.left, blobs.top, blobs.width, blobs.height, blobs.area])
    left, top, wide, high, area = measures[fits & (blobs.area >= 10)][:1500].T
    right = left + wide
    bottom = top + high
    # `smaller` to `beside` are matrices, which compare every blob with every other.
    smaller = np.minimum(high, high[:, None])
    taller = np.maximum(high, high[:, None])
    gap = np.maximum(left - right[:, None], left[:, None] - right)
    shared = np.minimum(bottom, bottom[:, None]) - np.maximum(top, top[:, None])
    lines = (top, bottom, (top + bottom) / 2)
    aligned = np.min([abs(line - line[:, None]) for line in lines], axis=0) <= 1 + ALIGNED * taller
    aligned &= (shared > 0.6 * smaller) & (taller < 2 * smaller)
    beside = aligned & (gap < LETTER_GAP * smaller + 1)
    # A single letter after a space belongs to the word before it.
    lettered = (beside.sum(axis=0) > 1) | (wide > 1.8 * high)
    beside |= aligned & (gap < WORD_GAP * taller) & lettered & (left < left[:, None])
    count, groups = connected_components(beside, directed=False)
    at_marker = (
        (markers[:, [0]] >= left)
        & (markers[:, [0]] < right)
        & (markers[:, [1]] >= top)
        & (markers[:, [1]] < bottom)
    ).any(axis=0)
    solid = at_marker & (area > SOLID * wide * high) & (np.minimum(wide, high) > 0.8 * size)
    words = []
    for own in (groups == group for group in range(count)):
        length = right[own].max() - left[own].min()
        # Letters of a small or blurred print run together.
        letters = max(own.sum(), length / high[own].max() if own.sum() > 1 else 0)
        if letters >= 2 and at_marker[own].mean() < 0.5:
            # No letter is as solid as a filled marker: this one has a label right beside it.
            own = own & ~(solid & (left == left[own].min()))
            words.append((left[own].min(), top[own].min(), right[own].max(), bottom[own].max()))
    return np.array(words, int).reshape(-1, 4)


def in_words(positions: Numbers, words: Numbers) -> Numbers:
    """Return whether each position lies in one of the words."""
    inside = (positions[:, None] >= words[:, :2]) & (positions[:, None] <= words[:, 2:])
    return np.asarray(np.any(inside.all(axis=2), axis=1))


def labels_of(inked: Layer, positions: Numbers, words: Numbers, size: int) -> Numbers:
    """Return the index of the word that follows each marker, or -1.

    A marker that a line joins to another is data, and gets -1 too.
    """
    left, top, _, bottom = words.T
    height = bottom - top
    found = []
    blobs = Blobs(inked)
    places = positions.round().astype(int)
    strokes = [
        blobs.commonest_in(slice(row, row + size // 2 * 2 + 1), slice(column, column + size + 1))
        for column, row in (places - size // 2).clip(min=0)
    ]
    for (column, row), stroke in zip(places, strokes, strict=True):
        level = np.abs(row - (top + bottom) / 2) < 0.35 * height
        start = left[level & (left > column + size / 2)].min(initial=inked.shape[1])
        # A key may have a sample of its line on both sides.
        sample = inked[max(row - 1, 0) : row + 2, column : min(start, column + 6 * size)]
        end = column + np.flatnonzero(sample.any(axis=0)).max(initial=size // 2)
        beside = level & (left == start) & (left < end + KEY_GAP * np.maximum(height, size))
        found.append(beside.argmax() if beside.any() and strokes.count(stroke) == 1 else -1)
    return np.array(found, int)


def are_keys(
    cover: Layer, inked: Layer, positions: Numbers, labels: Numbers, words: Numbers, size: int
) -> Numbers:
    """Return whether each marker is a legend's key. `labels` is what `labels_of` returned.

    A word beside it is not enough, because data have labels too. A legend also has a frame, or
    samples of lines, or entries one under another.
    """
    places = positions.round().astype(int)
    lined = np.array([_has_sample(inked, column, row, size) for column, row in places], bool)
    labelled = np.flatnonzero(labels >= 0)
    keys = np.zeros(len(positions), bool)
    # Error bars along x look like samples of a line. So a sample only marks a key if most of the
    # markers without a label have none.
    data_lack_samples = lined[labels < 0].mean() < 0.5 if (labels < 0).any() else False
    for at in labelled:
        word = words[labels[at]]
        listed = _is_listed(inked, places[at, 0], word, words)
        boxed = _is_boxed(cover, places[at, 0], word, size)
        if len(labelled) == 1:
            keys[at] = listed or boxed or (lined[at] and data_lack_samples)
        else:
            keys[at] = listed and (boxed or (lined[at] and data_lack_samples))
    return keys


def _has_sample(inked: Layer, column: int, row: int, size: int) -> bool:
    """Tell whether a level stroke, which may be dashed, sticks out on both sides of a marker."""
    line = inked[max(row - 1, 0) : row + 2].max(axis=0)
    near = size // 2 + 2
    far = size + 3
    sides = line[max(column - far, 0) : max(column - near, 0)], line[column + near : column + far]
    return all(side.sum() >= 0.4 * (far - near) for side in sides)


def _is_listed(inked: Layer, column: int, word: Numbers, words: Numbers) -> bool:
    """Tell whether another word starts just above or below this one, with a key before it too."""
    left, top, _, bottom = word
    height = bottom - top
    apart = np.abs(words[:, 1] - top)
    next_line = (apart > 0.7 * height) & (apart < 3.5 * height)
    others = words[next_line & (np.abs(words[:, 0] - left) < 2 + 0.2 * height)]
    return any(
        inked[first:last, max(column - height, 0) : column + height // 2].any()
        for _, first, _, last in others
    )


def _is_boxed(cover: Layer, column: int, word: Numbers, size: int) -> bool:
    """Tell whether a frame, however pale, runs close around a marker and its word."""
    left, top, right, bottom = word
    reach = 3 * max(bottom - top, size)
    paper = Blobs(cover < PALEST_FRAME, connectivity=4)
    patch = paper.commonest_in(slice(max(top - 4, 0), bottom + 4), slice(column, left))
    before = column - paper.left[patch]
    after = paper.left[patch] + paper.width[patch] - right
    return bool(
        0 < before < reach and 0 < after < 4 * reach and paper.height[patch] < 0.6 * len(cover)
    )
