"""Measures how far each pixel of a picture is from its paper, whatever the ink."""

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Picture
from littoral.digitising.imaging.ink import DARK_PAPER

LEAST_INK = 13  # Levels of 255 by which the palest bar differs from the paper.
SAME_PAPER = 6  # Levels of 255 by which grain and JPEG vary blank paper.


def paper_of(picture: Picture, inside: tuple[slice, slice]) -> Picture:
    """Return the colour of the paper under each place, as seen `inside` the plot area.

    The light may be uneven, so the colour may change linearly along the rows and the columns.
    """
    rows, columns = np.mgrid[inside][:, ::5, ::5]
    colours = picture[rows, columns].astype(np.float32)
    # Bars may cover most of a plot, but not its top.
    upper = colours[: len(colours) * 2 // 5 + 1].reshape(-1, 3)
    shades = upper.mean(axis=1)
    # The paper's shade, tinted or not, is first sought just right of the y axis. If little of the
    # top has that shade, a bar stands there, and the top itself is used.
    usual = np.quantile(colours[:, : 4 + colours.shape[1] // 40][:, -3:].mean(axis=2), 0.6)
    if (np.abs(shades - usual) <= SAME_PAPER).mean() < 0.25:
        usual = np.quantile(shades, 0.8 if np.median(shades) > 60 else 0.5, method="nearest")
    plane = np.zeros((3, 3))
    plane[0] = np.median(upper[np.abs(shades - usual) <= SAME_PAPER], axis=0)
    terms = np.column_stack([np.ones(rows.size), rows.ravel(), columns.ravel()])
    colours = colours.reshape(-1, 3)
    for _ in range(3):  # Each round refits the plane to the places that lie near it.
        blank = np.abs(colours - terms @ plane).max(axis=1) < LEAST_INK - 3
        if blank.sum() > 10:
            plane = np.linalg.lstsq(terms[blank], colours[blank], rcond=None)[0]
    down, along = (np.arange(size, dtype=np.float32)[:, None] for size in picture.shape[:2])
    level, per_row, per_column = plane.astype(np.float32)
    return np.asarray((level + down * per_row)[:, None] + along * per_column)


def depth_of(picture: Picture, paper: Picture) -> Layer:
    """Return how far each place is from the paper, from 0 to 255.

    What is paler than the paper counts only where it is wide. So a white bar on a grey panel has
    depth, and a white grid has none.
    """
    taken = paper - picture if paper[0, 0].mean() > DARK_PAPER else picture - paper
    red, green, blue = cv2.split(taken.astype(np.float32))
    mean = (red + green + blue) / 3
    most = np.maximum(np.maximum(red, green), blue)
    # JPEG smears colour, so it counts in full only where it is wide.
    tinted = filters.opening(most, 7, 7)
    paler = filters.opening(-mean, 7, 7)
    return np.asarray(np.maximum(np.maximum(mean, tinted), paler).clip(min=0))
