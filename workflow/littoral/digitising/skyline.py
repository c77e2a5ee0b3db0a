"""The outline of whatever stands on a baseline, be it filled, open or hatched.

A *post* is ink that rises unbroken from the baseline, and a *lintel* is level ink between two
posts. A bar's top is one or the other, while the caps of error bars and letters are neither.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from littoral.digitising.arrays import Layer, Numbers, Picture

LEAST_INK = 13  # Levels of 255 by which the palest bar differs from the paper.


@dataclass(frozen=True)
class Skyline:
    """Row 0 of the layers is the baseline, and the rows count away from it."""

    heights: Numbers  # For each column, the number of rows that are built on.
    ink: Layer  # True where there is ink other than a grid's.
    foot: int  # The rows that the axis takes up.
    unit: int  # About the thickness of a heavy stroke.


def paper_of(picture: Picture, inside: tuple[slice, slice]) -> Picture:
    """The colour behind the data at each pixel. Bars may cover most of a plot, but not its top."""
    rows, columns = np.mgrid[inside][:, ::5, ::5]
    colours = picture[rows, columns].astype(np.float32)
    upper = colours[: len(colours) // 4 + 1].reshape(-1, 3)
    # Of a plot with bars up to the top, or hanging from it, the palest common colour is paper.
    shades = upper.mean(axis=1)
    usual = np.median(shades)
    usual = np.quantile(shades, 0.8, method="nearest") if usual > 60 else usual
    plane = np.vstack([np.median(upper[np.abs(shades - usual) <= 10], axis=0), np.zeros((2, 3))])
    terms = np.column_stack([np.ones(rows.size), rows.ravel(), columns.ravel()])
    colours = colours.reshape(-1, 3)
    for _ in range(3):  # Light may fall unevenly on a scan.
        blank = np.abs(colours - terms @ plane).max(axis=1) < LEAST_INK - 3
        if blank.sum() > 10:
            plane = np.linalg.lstsq(terms[blank], colours[blank], rcond=None)[0]
    down, along = (np.arange(size, dtype=np.float32)[:, None] for size in picture.shape[:2])
    level, per_row, per_column = plane.astype(np.float32)
    return np.asarray((level + down * per_row)[:, None] + along * per_column)


def depth_of(picture: Picture, paper: Picture) -> Layer:
    """How far each pixel is from the paper, in levels of 255. A white grid counts for nothing."""
    taken = paper - picture if paper[0, 0].mean() > 90 else picture - paper
    red, green, blue = cv2.split(taken.astype(np.float32))
    mean = (red + green + blue) / 3
    most = np.maximum(np.maximum(red, green), blue)
    # JPEG smears colour, so it counts in full only where it is wide.
    wide = np.ones((7, 7), np.uint8)
    tinted, paler = (cv2.morphologyEx(part, cv2.MORPH_OPEN, wide) for part in (most, -mean))
    return np.asarray(np.maximum(np.maximum(mean, tinted), paler).clip(min=0))


def skyline(depth: Layer) -> Skyline:
    depth = cv2.blur(depth, (1, 3))
    grain = float(np.quantile(np.abs(depth[:, 2:] - depth[:, :-2])[::4], 0.7))
    least = max(LEAST_INK, 4 * grain)
    unit = max(3, round(max(depth.shape) / 200)) | 1
    ink = depth > least
    rough = _heights(ink & ~_uprights(ink, unit), unit, unit)
    # Between the bars, the skyline is the top of the axis, which may waver.
    ground = rough[rough <= 3 * unit]
    foot = int(np.bincount(ground, minlength=unit + 1).argmax()) if len(ground) > 4 else unit
    grid = _grid(depth, rough, unit)
    ink = depth > least + np.where(grid > least / 2, 1.25 * grid, 0)[:, None]
    # Put back what was taken out of the posts where they cross a grid line.
    ink |= _close(ink, 3 * unit, 1) & (depth > least)
    return Skyline(_heights(ink, foot, unit), ink, foot + unit // 3, unit)


def _uprights(ink: Layer, unit: int) -> Layer:
    """The columns of frames and upright grid lines, between which all else would be a lintel."""
    tall = (ink[: int(0.97 * len(ink))].mean(axis=0) > 0.95).astype(np.uint8)[None]
    thin = cv2.morphologyEx(tall, cv2.MORPH_TOPHAT, np.ones((1, 3 * unit), np.uint8), borderValue=0)
    return np.asarray(cv2.dilate(thin, np.ones((1, 3), np.uint8)) > 0)


def _grid(depth: Layer, heights: Numbers, unit: int) -> Numbers:
    """For each row, the depth of the line that runs along it wherever no bar is in the way."""
    joined = cv2.morphologyEx(depth, cv2.MORPH_CLOSE, np.ones((1, 2 * unit + 1), np.uint8))
    built = cv2.dilate(heights.astype(np.float32)[None], np.ones((1, 5), np.uint8))
    free = np.arange(len(depth))[:, None] > built + unit
    ordered = np.sort(np.where(free, joined, np.inf), axis=1)
    counts = free.sum(axis=1)
    levels = ordered[np.arange(len(depth)), (0.3 * counts).astype(int)]
    levels = np.where(counts > 2 * unit, levels, 0).astype(np.float32)
    return np.asarray(cv2.dilate(levels[:, None], np.ones((3, 1), np.uint8))[:, 0])


def _heights(ink: Layer, foot: int, unit: int) -> Numbers:
    ink = ink.copy()
    ink[:foot] = True
    # Scanned outlines have small breaks, and they wander by a pixel.
    upright = _close(cv2.dilate(ink.astype(np.uint8), np.ones((1, 3), np.uint8)), 3, 1)
    posts = np.logical_and.accumulate(upright, axis=0) & ink
    level = _close(ink, 1, 3)
    columns = np.arange(ink.shape[1], dtype=np.int16)

    def follows_post(posts: Layer, level: Layer) -> Layer:
        last_post = np.maximum.accumulate(np.where(posts, columns, -1), axis=1)
        return np.asarray(last_post > np.maximum.accumulate(np.where(level, -1, columns), axis=1))

    built = follows_post(posts, level) & follows_post(posts[:, ::-1], level[:, ::-1])[:, ::-1]
    return np.asarray(len(ink) - built[::-1].argmax(axis=0))


def _close(mask: Layer, rows: int, columns: int) -> Layer:
    kernel = np.ones((rows, columns), np.uint8)
    return np.asarray(cv2.morphologyEx(mask.astype(np.uint8), cv2.MORPH_CLOSE, kernel) > 0)
