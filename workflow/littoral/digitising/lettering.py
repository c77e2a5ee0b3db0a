"""Recognises words, so that their letters and a legend's keys are not taken for data."""

import cv2
import numpy as np
from scipy.sparse.csgraph import connected_components

from littoral.digitising.arrays import Layer, Numbers


def find_words(inked: Layer, markers: Numbers, size: float) -> Numbers:
    """Boxes around rows of three or more small blobs that mostly are no markers."""
    stats = cv2.connectedComponentsWithStats(inked.astype(np.uint8))[2][1:]
    left, top, wide, high, area = stats.T
    tallest = max(0.07 * max(inked.shape), 2.5 * size)
    # Dashes are too slight for letters, and error bars too tall.
    stats = stats[(high >= 5) & (high <= tallest) & (wide <= 5 * high) & (area >= 10)][:1500]
    left, top, wide, high, area = stats.T
    right, bottom = left + wide, top + high
    smaller, taller = np.minimum(high, high[:, None]), np.maximum(high, high[:, None])
    gap = np.maximum(left - right[:, None], left[:, None] - right)
    shared = np.minimum(bottom, bottom[:, None]) - np.maximum(top, top[:, None])
    lines = (top, bottom, (top + bottom) / 2)
    aligned = np.min([abs(line - line[:, None]) for line in lines], axis=0) <= 1 + 0.12 * taller
    aligned &= (shared > 0.6 * smaller) & (taller < 2 * smaller)
    beside = aligned & (gap < 0.45 * smaller + 1)
    # A single letter after a space belongs to the word before it.
    lettered = (beside.sum(axis=0) > 1) | (wide > 1.8 * high)
    beside |= aligned & (gap < 0.8 * taller) & lettered & (left < left[:, None])
    count, groups = connected_components(beside, directed=False)
    holds = (
        (markers[:, [0]] >= left)
        & (markers[:, [0]] < right)
        & (markers[:, [1]] >= top)
        & (markers[:, [1]] < bottom)
    ).any(axis=0)
    words = []
    for own in (groups == group for group in range(count)):
        length = right[own].max() - left[own].min()
        # Letters of a small or blurred print run together.
        letters = max(own.sum(), length / high[own].max() if own.sum() > 1 else 0)
        if letters >= 2 and holds[own].mean() < 0.5:
            words.append((left[own].min(), top[own].min(), right[own].max(), bottom[own].max()))
    return np.array(words, int).reshape(-1, 4)


def in_words(positions: Numbers, words: Numbers) -> Numbers:
    inside = (positions[:, None] >= words[:, :2]) & (positions[:, None] <= words[:, 2:])
    return np.asarray(np.any(inside.all(axis=2), axis=1))


def are_keys(inked: Layer, positions: Numbers, words: Numbers, size: int) -> Numbers:
    """Whether each marker is followed by a word, and is not joined to others as data are."""
    left, top, _, bottom = words.T
    height, keys = bottom - top, []
    labels = cv2.connectedComponents(inked.astype(np.uint8))[1]
    places = positions.round().astype(int).clip(0, np.array(inked.shape[::-1]) - 1)
    strokes = []
    for column, row in places:
        near = labels[max(row - size // 2, 0) : row + size // 2 + 1, max(column - size // 2, 0) :]
        strokes.append(np.bincount(near[:, : size + 1].ravel(), minlength=2)[1:].argmax())
    for (column, row), stroke in zip(places, strokes, strict=True):
        level = np.abs(row - (top + bottom) / 2) < 0.35 * height
        start = left[level & (left > column + size / 2)].min(initial=inked.shape[1])
        # A key may have a sample of its line on both sides.
        sample = inked[max(row - 1, 0) : row + 2, column : min(start, column + 6 * size)]
        end = column + np.flatnonzero(sample.any(axis=0)).max(initial=size // 2)
        beside = level & (left == start) & (left < end + 3 * np.maximum(height, size))
        keys.append(beside.any() and strokes.count(stroke) == 1)
    return np.array(keys, bool)
