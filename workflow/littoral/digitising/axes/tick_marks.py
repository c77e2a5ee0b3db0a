"""Finds the ticks and labels along an upright axis, which has its labels on the left."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.regions import Blobs, stretches_of

MIN_AXIS = 60  # Pixels. Shorter edges are letters and legends.
MIN_PIECE = 11  # Pixels. Shorter edges go first, or a column of digits would join into an axis.
MAX_BREAK = 7  # Pixels. A tick or a poor scan breaks an axis' edge for no longer.
SAME_TICK = 3  # Pixels between the two halves of a tick that crosses the axis.
MIN_LETTER = 5  # Pixels. Smaller blobs are decimal points and specks.
MAX_TICK = 0.035  # Of the axis' length. What sticks out further is a grid line or data.
FAINTEST_EDGE = 0.035  # In darkness from 0 to 1: that of a pale panel on white.
FAINTEST_TICK = 0.07  # Twice that, since a tick is too short to average its grain away.
WORD_GAPS = (0.45, 0.9)  # In letter sizes: the widest gap within '100', and within '1 Jan'.


@dataclass(frozen=True)
class Ruler:
    """An upright line that may be an axis, with its ticks and labels."""

    column: float  # The middle of the axis line.
    top: int
    bottom: int
    marks: Numbers  # The rows of all ticks.
    labels: Numbers  # The rows of the labels, moved onto their ticks where they have one.
    ticked: Numbers  # Whether each label has a tick.
    letter: float  # The size of the labels' digits.


def rulers(dark: Layer) -> list[Ruler]:
    """Return a ruler for each long upright edge with paper on its left: an axis or a panel."""
    # How much darker it gets from left to right, averaged over nine rows.
    rise = cv2.blur((np.roll(dark, -1, axis=1) - np.roll(dark, 1, axis=1)).clip(min=0), (1, 9))
    edges = filters.dilation((rise > FAINTEST_EDGE).astype(np.uint8), 1, 3)
    edges = filters.on_paper(edges, cv2.MORPH_OPEN, MIN_PIECE, 1)
    edges = filters.on_paper(edges, cv2.MORPH_CLOSE, MAX_BREAK, 1)
    edges = filters.on_paper(edges, cv2.MORPH_OPEN, MIN_AXIS, 1)
    blobs = Blobs(edges)
    boxes = np.column_stack([blobs.left, blobs.top, blobs.width, blobs.height])
    found: list[Ruler] = []
    for left, top, wide, high in boxes[np.argsort(-blobs.height, kind="stable")[:60]].tolist():
        if left > 3:
            found += _readings(dark, left, top, wide, high)
    return found


def _readings(dark: Layer, left: int, top: int, wide: int, high: int) -> Iterator[Ruler]:
    """Yield the edge in a box as a ruler, once for labels like '100' and once for '1 Jan'."""
    # The usual darkness of each column from `left` - 1 on, less that of the paper.
    across = np.median(dark[top : top + high, left - 3 : left + wide + 60], axis=0)
    across = np.pad(across - across[:3].min(), (0, 60))[2:]
    # The first crest is the axis. A bar may stand right beside it.
    start = 1 + int(np.argmax(across[1:] >= 0.5 * across[1 : min(wide, 8) + 2].max()))
    depth = across[start : start + 4].max()
    thickest = 14 + high // 200
    # The edge of a blurred axis darkens over several columns.
    start += int(np.argmax(across[start : start + 4] >= 0.45 * depth))
    thickness = int(np.argmax(np.append(across[start : start + thickest], 0) < 0.45 * depth))
    if depth < 0.03 or not thickness:
        return
    edge = left - 1 + start
    line = across[start - 1 : start + thickness + 1].clip(min=0)
    column = edge - 1 + float(np.average(np.arange(len(line)), weights=line))
    if thickness == thickest:  # A shaded panel, without a line.
        column = edge - 0.5
        thickness = 0
    # A label in line with the axis may have passed for its end.
    drawn = dark[top : top + high, edge : edge + max(thickness, 2)].max(axis=1) > 0.3 * depth
    pieces = [one for one in stretches_of(drawn) if one.stop - one.start > 20]
    if pieces:
        top = max(top + pieces[0].start - 4, 0)
        high = pieces[-1].stop - pieces[0].start + 8
    reach = max(8, round(MAX_TICK * high))
    rows = slice(top, top + high)
    outside = dark[:, : edge - 1][:, ::-1]
    outer = _marks(outside[rows, :reach], thickness)
    inner = _marks(dark[rows, edge + thickness + 1 :][:, :reach], thickness)
    tick = int(np.median(outer[:, 1])) + 1 if len(outer) > 1 else 0
    # Inner marks count where there is no outer one. The other axis is such a mark, and may stand
    # in for the first tick.
    further = inner[np.abs(inner[:, :1] - outer[:, 0]).min(axis=1, initial=np.inf) > SAME_TICK]
    # The outer ticks count as longer, so that a label prefers them.
    marks = np.vstack([outer + np.array([0, reach]), further]) + np.array([top, 0])
    lettered, letter = _lettering(outside, tick, top, top + high)
    if tick and not letter:  # Labels that touch the axis pass for ticks.
        lettered, letter = _lettering(outside, 0, top, top + high)
        marks = inner + np.array([top, 0])
    if not letter:
        return
    for space in WORD_GAPS:
        spans = _words(lettered, space * letter)
        spans = spans[np.abs(spans.mean(axis=1) - top - high / 2) < (high + letter) / 2]
        reaches = np.maximum(0.6 * letter + 1, 0.4 * np.ptp(spans, axis=1))
        middles = zip(spans.mean(axis=1), reaches, strict=True)
        labels = np.unique([_on_tick(row, marks, near) for row, near in middles])
        ticked = np.isin(labels, marks[:, 0])
        yield Ruler(column, top, top + high, np.sort(marks[:, 0]), labels, ticked, letter)


def _words(lettered: Layer, space: float) -> Numbers:
    """Return the first and last row of each label, given the rows that `_lettering` marked."""
    joined = filters.closing(lettered > 0, int(space) | 1, 1)
    words = [word for word in stretches_of(joined[:, 0]) if lettered[word].max() > 1]
    return np.array([(word.start, word.stop - 1) for word in words]).reshape(-1, 2)


def _on_tick(row: float, marks: Numbers, reach: float) -> float:
    """Return the row of the tick that is nearest to a label, or the label's own if none is near."""
    near = marks[np.abs(marks[:, 0] - row) < reach]
    # Minor ticks are shorter.
    near = near[near[:, 1] >= near[:, 1].max(initial=0) - 1, 0]
    return float(near[np.abs(near - row).argmin()]) if len(near) else row


def _marks(strip: Layer, thickness: int) -> Numbers:
    """Return [row, length] of each thin stroke that starts at a strip's first column."""
    # Slow to import, and not needed for a spec that has its ticks.
    from scipy.signal import find_peaks

    if strip.shape[1] < 2:
        return np.empty((0, 2))
    strip = filters.top_hat(np.ascontiguousarray(strip), 4 * max(thickness, 3) + 1, 1)
    profile = strip[:, :2].mean(axis=1)
    peaks, about = find_peaks(profile, prominence=FAINTEST_TICK, width=(0, 2.5 * thickness + 5))
    least = max(FAINTEST_TICK, 0.25 * np.quantile(profile[peaks], 0.9)) if len(peaks) else 0
    marks = []
    for row, first, last in zip(peaks, about["left_ips"], about["right_ips"], strict=True):
        length = np.argmax(np.append(strip[row], 0) < 0.4 * profile[row])
        if profile[row] > least and length > 0:
            marks.append(((first + last) / 2, length))
    return np.array(marks).reshape(-1, 2)


def _lettering(strip: Layer, tick: int, top: int, bottom: int) -> tuple[Layer, float]:
    """Return which rows hold the labels next to the axis, and the size of their letters.

    A row gets 2 or more for a letter, 1 for a dot, and 0 for nothing. `strip` runs outwards from
    the axis, and `tick` is the length of the ticks in it.
    """
    lettered = np.zeros((len(strip), 1), np.uint8)
    if strip.shape[1] < tick + 4:
        return lettered, 0
    strip = strip[:, : tick + max(60, (bottom - top) // 4)]
    inked = (strip > max(0.15, 0.35 * strip[top:bottom].max())).astype(np.uint8)
    lines = np.flatnonzero(inked[top:bottom, 1:].mean(axis=0) > 0.8)
    inked[:, :tick] = 0
    blobs = Blobs(inked)
    middle = blobs.middles[:, 1]
    # What is left of a tick is thin, and starts where the ticks were cut off. So does what shows
    # of the other axis' first label, beyond the corner.
    thin = blobs.height < blobs.width.clip(min=5)
    past_corner = (blobs.top + blobs.height <= top + 4) | (blobs.top >= bottom - 4)
    stub = (blobs.left <= tick) & (thin | past_corner)
    along = (middle > top - blobs.size) & (middle < bottom + blobs.size)
    letters = ~stub & along & (blobs.size >= MIN_LETTER) & (blobs.size < (bottom - top) / 2)
    if letters.sum() < 2:
        return lettered, 0
    front = np.sort(blobs.left[letters])[1]  # Where the labels start, but for one stray blob.
    letter = float(np.median(blobs.size[letters & (blobs.left <= front + 3)]))
    # If another line comes before the labels, that is the axis and this is only a grid line.
    if front > tick + 3 * letter or (lines < front).any():
        return lettered, 0
    at_front = (blobs.left < front + 0.9 * letter) & (blobs.left + blobs.width > front)
    for blob in np.flatnonzero(~stub & at_front & (blobs.size < 4 * letter)):
        rows = slice(blobs.top[blob], blobs.top[blob] + blobs.height[blob])
        lettered[rows] |= 2 if blobs.size[blob] > letter / 2 else 1
    return lettered, letter
