"""Measures which way the level and upright strokes of a figure run."""

import cv2
import numpy as np
from scipy.ndimage import gaussian_filter1d

from littoral.digitising.imaging.arrays import Layer, Numbers, Picture

REACH = 3.0  # Degrees by which the true direction may differ from the guess.
MAX_PIXELS = 20_000  # A sample of this many edge pixels gives the same angle, sooner.
LEAST_EDGE = 8  # Levels of 255. Grain makes weaker steps.
FULL_EDGE = 25  # Stronger edges count only as this, so that black ones do not drown pale ones.
AS_SHARP = 0.97  # A figure that is nearly as sharp unturned is upright, and needs no resampling.


def true_directions(image: Picture, guesses: Numbers) -> Numbers:
    """Return for each row of `guesses` the nearby unit vector along which edges line up best.

    The ticks alone are not enough: if two are a pixel out of line, the far end of the plot is
    several pixels out.
    """
    grey = cv2.cvtColor(image, cv2.COLOR_RGB2GRAY)
    shrink = max(1.0, max(grey.shape) / 1200)
    grey = cv2.resize(grey, None, fx=1 / shrink, fy=1 / shrink, interpolation=cv2.INTER_AREA)
    rightward = cv2.Sobel(grey, cv2.CV_32F, 1, 0, scale=1 / 4)
    downward = cv2.Sobel(grey, cv2.CV_32F, 0, 1, scale=1 / 4)
    return np.array([_direction(rightward, downward, guess) for guess in guesses])


def _direction(rightward: Layer, downward: Layer, guess: Numbers) -> Numbers:
    """Return the best direction near one guess, given the slopes of the grey in both directions."""
    guessed = float(np.degrees(np.arctan2(guess[1], guess[0])))
    cosine, sine = _unit(guessed).tolist()
    across = downward * cosine - rightward * sine
    rows, columns = np.nonzero(np.abs(across) > LEAST_EDGE)
    if not len(rows):
        return _unit(guessed)
    some = np.random.default_rng(0).permutation(len(rows))[:MAX_PIXELS]
    quarter_pixels = 4.0 * np.column_stack([columns[some], rows[some]])
    weights = across[rows[some], columns[some]].clip(-FULL_EDGE, FULL_EDGE).astype(float)

    def sharpness(degrees: float) -> float:
        """Sum the edges along a direction. The true one gives the highest, narrowest peaks."""
        bins = quarter_pixels @ _unit(degrees + 90)
        # 16 empty bins leave room for the blur, and the half rounds to the nearest bin.
        profile = np.bincount((bins - bins.min() + 16.5).astype(int), weights)
        return float((gaussian_filter1d(profile, 3, mode="constant") ** 2).sum())

    angle = guessed
    for reach in (REACH, REACH / 10):
        angle = max(angle + np.linspace(-reach, reach, 21), key=sharpness)
    square = 90 * round(angle / 90)
    if abs(guessed - square) < REACH and sharpness(square) > AS_SHARP * sharpness(angle):
        return _unit(square).round()
    return _unit(angle)


def _unit(degrees: float) -> Numbers:
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
