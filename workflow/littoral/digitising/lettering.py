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
        if letters >= 2 and holds[own].mean() < 0.5 + 0.01 * (own.sum() > 3):
            words.append((left[own].min(), top[own].min(), right[own].max(), bottom[own].max()))
    return np.reshape(words, (-1, 4))


def in_words(positions: Numbers, words: Numbers) -> Numbers:
    inside = (positions[:, None] >= words[:, :2]) & (positions[:, None] <= words[:, 2:])
    return np.asarray(np.any(inside.all(axis=2), axis=1))


def label_starts(positions: Numbers, words: Numbers, size: float) -> Numbers:
    """For each position, the column at which a word starts level with it, just to its right."""
    left, top, _, bottom = words.T
    columns, rows = positions[:, [0]], positions[:, [1]]
    height = bottom - top
    level = np.abs(rows - (top + bottom) / 2) < 0.35 * height
    near = (left > columns + size / 2) & (left < columns + size / 2 + 3 * np.maximum(height, size))
    return np.asarray(np.where(level & near, left, np.inf).min(axis=1, initial=np.inf))
