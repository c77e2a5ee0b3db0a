"""Tells bars apart by their fill: its colour and its hatching."""

import cv2
import numpy as np
from scipy import ndimage

from littoral.digitising.imaging.arrays import Numbers, Picture
from littoral.digitising.imaging.regions import boxes_of, stretches_of
from littoral.digitising.spec import Colour

# Distances between fills, in levels of 255.
SAME = 22  # Two bars of one series differ by less.
LIKE = 70  # A bar may differ this much from a typed colour, or from a key with little pattern.


def fill_of(patch: Picture) -> Numbers:
    """Return the fill of a patch as seven numbers.

    Three are its mean colour. Four tell its hatching: how much its shade changes down the rows,
    along them, and along the two diagonals.
    """
    patch = patch.astype(np.float32)
    grey = cv2.GaussianBlur(patch.mean(axis=2), (0, 0), 0.8)
    pairs = [
        (grey[1:], grey[:-1]),
        (grey[:, 1:], grey[:, :-1]),
        (grey[1:, 1:], grey[:-1, :-1]),
        (grey[1:, :-1], grey[:-1, 1:]),
    ]
    changes = [np.abs(one - other).mean() if one.size else 0 for one, other in pairs]
    return np.concatenate([patch.mean(axis=(0, 1)) / 3**0.5, 1.5 * np.array(changes)])


def fill_of_bar(patch: Picture, hangs: bool) -> Numbers:
    """Return two fills of a bar: that of the half nearer its base, and that of its sides.

    An error bar seldom reaches into both, so one of them is clean.
    """
    quarter = max(patch.shape[1] // 4, 1)
    sides = np.mean([fill_of(patch[:, :quarter]), fill_of(patch[:, -quarter:])], axis=0)
    half = len(patch) // 2
    return np.array([fill_of(patch[: half + 1] if hangs else patch[half:]), sides])


def distances(bars: Numbers, fill: Numbers) -> Numbers:
    """Return how unlike each bar is to a fill. `bars` has the two fills of each.

    Two patches of one hatching differ more than two of one plain colour, so the distance is scaled
    down where both are hatched.
    """
    pattern = np.minimum(*(np.linalg.norm(one[..., 3:], axis=-1) for one in (bars, fill)))
    apart = np.linalg.norm(bars - fill, axis=-1) / (1 + pattern / 70)
    # The sides are narrow, and may miss a sparse pattern, so they only decide what is left.
    return np.asarray(np.minimum(apart[:, 0], 0.9 * SAME + apart[:, 1] / 6))


def distance_to_colour(patch: Picture, colour: Colour) -> float:
    """Return how unlike a bar is to a colour, which may be that of its hatching or its ground."""
    pixels = patch.reshape(-1, 3)[:: patch.size // 6000 + 1].astype(float)
    distances = np.sqrt(((pixels - colour) ** 2).mean(axis=1))
    return float(np.quantile(distances, 0.1) + 0.25 * distances.mean())


def key_in(window: Picture) -> Picture | None:
    """Return the inside of the legend's key in the middle of a window, or None if there is none."""
    middle = len(window) // 2
    paper = np.median(window, axis=(0, 1))
    labels = ndimage.label(np.abs(window - paper).max(axis=2) > 25, np.ones((3, 3)))[0]
    boxes = [
        box
        for box in boxes_of(labels)
        if all(0 < side.start <= middle < side.stop < len(window) for side in box)
        and min(window[box].shape[:2]) >= 5
    ]
    return inner(min((window[box] for box in boxes), key=np.size)) if boxes else None


def inner(key: Picture) -> Picture:
    """Return a key without its outline."""
    inset = round(0.22 * min(key.shape[:2]))
    return key[inset : len(key) - inset, inset : key.shape[1] - inset]


def is_stacked(patch: Picture) -> bool:
    """Tell whether a bar is in parts: its fill changes at some height, and stays changed."""
    reach = max(6, len(patch) // 25)
    if len(patch) < 3 * reach:
        return False
    third = patch.shape[1] // 3  # An error bar may run down the middle.
    middle = np.s_[third : patch.shape[1] - max(third, 1)]
    rows = np.delete(patch, middle, axis=1).mean(axis=1)
    rows = ndimage.median_filter(rows, (2 * reach + 1, 1), mode="reflect")
    jumps = np.abs(rows[4:] - rows[:-4]).max(axis=1) > 2 * SAME
    return bool(
        0 < len(stretches_of(jumps)) <= 5 and np.ptp(rows[[0, -1]], axis=0).max() > 2 * SAME
    )
