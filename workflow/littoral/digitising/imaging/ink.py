"""Separates a picture into its inks."""

from dataclasses import dataclass

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers, Picture
from littoral.digitising.spec import Colour

GREY = 0.15  # Below this ratio of chroma to darkness, an ink has no hue to go by.
HUE_TOLERANCE = np.cos(np.radians(28))  # Scanning shifts a hue, and a typed colour is a guess.
SAME_HUE = np.cos(np.radians(8))  # Inks this alike can only be told apart by their darkness.
OTHER_SHADE = 0.2  # The least difference in darkness that survives blur.
FAINT = 0.12  # Paper grain and JPEG ripples stay below this darkness.
INKED = 0.4  # Of a stroke's cover: a little under half, so that blur breaks no thin stroke.
DARK_PAPER = 90  # Levels of 255. A figure that is mostly darker has light ink on dark paper.

# Two directions of RGB space at right angles to grey.
_CHROMA = (np.array([[2, -1, -1], [0, 3**0.5, -(3**0.5)]]) / 18**0.5).astype(np.float32)
_MEAN = np.full((1, 3), 1 / 3, np.float32)


@dataclass(frozen=True)
class Ink:
    """Where one ink of a picture lies."""

    cover: Layer
    hidden: Layer  # True where another ink or an excluded box may be hiding it.
    coloured: bool  # Axes and grids are black or grey, so all of a coloured ink is data.


class Inks:
    """Splits what each place takes away from the paper's colour into darkness and chroma.

    Chroma is a vector: its direction is the hue, and its length the strength of the colour.
    """

    def __init__(self, picture: Picture, ignored: Layer) -> None:
        self.picture = picture
        self.ignored = ignored
        self.negative = bool(np.median(picture[::8, ::8]) < DARK_PAPER)
        positive = 255 - picture if self.negative else picture
        # A wide median follows yellowed paper and uneven light, but not the print.
        small = cv2.medianBlur(cv2.resize(positive, (64, 64), interpolation=cv2.INTER_NEAREST), 21)
        paper = cv2.resize(np.maximum(small, 1).astype(np.float32), picture.shape[1::-1])
        self.paper = np.median(small, axis=(0, 1)).clip(min=1)
        taken = 1 - positive / paper
        taken[ignored] = 0
        self.darkness = cv2.transform(taken, _MEAN).clip(0, 1)
        self.chroma = cv2.transform(taken, _CHROMA)
        # JPEG smears colour more than brightness. Smearing both alike restores their ratio.
        self.soft_chroma = cv2.GaussianBlur(self.chroma, (0, 0), 1)
        self.soft_darkness = cv2.GaussianBlur(self.darkness, (0, 0), 1).clip(min=0.02)

    def separate(self, colour: Colour | None, others: list[Colour | None]) -> Ink:
        """Return the ink of one colour, given the colours of all series. None stands for black."""
        darkness, chroma = self._ink(colour)
        rivals = [self._ink(other) for other in {None, *others} - {colour}]
        grey = _is_grey(darkness, chroma)
        if grey:
            saturation = _length(self.soft_chroma) / self.soft_darkness
            # All of a place is grey ink up to a saturation of GREY, and none of it from twice that.
            share = (2 - saturation / GREY).clip(0, 1)
        else:
            hues = [c for d, c in rivals if not _is_grey(d, c) and not _same_hue(c, chroma)]
            share = self._share(darkness, chroma, hues)
        # Inks of one hue differ only in darkness, which shows in the middle of a stroke.
        core = filters.dilation(self.darkness, 5, 5)
        for rival_darkness, rival_chroma in rivals:
            alike = grey == _is_grey(rival_darkness, rival_chroma) and (
                grey or _same_hue(chroma, rival_chroma)
            )
            if alike and abs(rival_darkness - darkness) > OTHER_SHADE:
                share = share * (np.abs(core - darkness) < np.abs(core - rival_darkness))
        cover = (self.darkness * share / max(darkness, FAINT)).clip(0, 1).astype(np.float32)
        hidden = (self.darkness * (1 - share) > FAINT) | self.ignored
        return Ink(cover, hidden, coloured=not grey)

    def colour_near(self, position: Numbers) -> Colour | None:
        """Return the colour of the ink around a position, or None if it is black or grey."""
        for reach in (6, 12, 24, 48):  # The middle of a large open marker is blank.
            column, row = (position.round().astype(int) - reach).clip(min=0)
            window = np.s_[row : row + 2 * reach + 1, column : column + 2 * reach + 1]
            darkness = self.darkness[window]
            if darkness.max(initial=0) > FAINT:
                break
        if _is_grey(float(darkness.sum()), self.chroma[window].sum(axis=(0, 1))):
            return None
        red, green, blue = np.median(self.picture[window][darkness >= 0.8 * darkness.max()], axis=0)
        return int(red), int(green), int(blue)

    def commonest(self) -> list[tuple[str, int]]:
        """Return the six commonest inks, each as a hex colour with its number of pixels."""
        inked = self.darkness > 1.5 * FAINT
        chroma = self.soft_chroma[inked]
        darkness = self.darkness[inked]
        # Hues fall into 12 groups of 30°, and the greys into the group -1.
        hue = np.round(np.arctan2(chroma[:, 1], chroma[:, 0]) / np.radians(30)) % 12
        hue[np.hypot(*chroma.T) < GREY * self.soft_darkness[inked]] = -1
        found = []
        for group in np.unique(hue):
            members = hue == group
            # The edges of strokes are mixed with paper, so show the cores.
            cores = members & (darkness >= np.quantile(darkness[members], 0.7))
            colour = np.median(self.picture[inked][cores], axis=0).astype(np.uint8)
            found.append((f"#{colour.tobytes().hex()}", int(members.sum())))
        return sorted((ink for ink in found if ink[1] >= 20), key=lambda ink: -ink[1])[:6]

    def _ink(self, colour: Colour | None) -> tuple[float, Numbers]:
        """Return the darkness and chroma of a colour on this paper."""
        if colour is None:
            return 1.0, np.zeros(2, np.float32)
        rgb = 255 - np.array(colour) if self.negative else np.array(colour)
        taken = (1 - rgb / self.paper).clip(0, 1).astype(np.float32)
        return float(taken.mean()), _CHROMA @ taken

    def _share(self, darkness: float, chroma: Numbers, rival_hues: list[Numbers]) -> Layer:
        """Return the part of each place's darkness that is owed to one coloured ink."""
        strength = float(np.hypot(*chroma))
        # Where the colour is weak, the smoothed chroma of the surroundings is more reliable.
        clear = _length(self.chroma) > 0.6 * strength
        seen = np.where(clear[..., None], self.chroma, self.soft_chroma)
        along = _along(seen, chroma)
        matches = along > HUE_TOLERANCE * _length(seen)
        for rival in rival_hues:
            matches &= along >= _along(seen, rival)
        saturation = along / np.where(clear, self.darkness.clip(min=0.02), self.soft_darkness)
        # The share grows from 0 at 1/7 of the ink's own saturation to 1 at 3/7 of it.
        return np.asarray(matches * (3.5 * saturation * darkness / strength - 0.5).clip(0, 1))


def stroke_level(cover: Layer) -> float:
    """Return the cover in the middle of a typical stroke. Blur keeps a thin one well below 1."""
    crests = cover[(cover > FAINT) & (cover >= 0.9 * filters.dilation(cover, 3, 3))]
    return float(np.quantile(crests, 0.7)) if crests.size else 1.0


def _length(chroma: Layer) -> Layer:
    return np.asarray(np.sqrt(chroma[..., 0] ** 2 + chroma[..., 1] ** 2))


def _along(chroma: Layer, hue: Numbers) -> Layer:
    """Return how much of each chroma points in the direction of a hue."""
    return cv2.transform(chroma, (hue / np.hypot(*hue))[None])


def _is_grey(darkness: float, chroma: Numbers) -> bool:
    return bool(np.hypot(*chroma) <= GREY * darkness)


def _same_hue(one: Numbers, other: Numbers) -> bool:
    return bool(one @ other > SAME_HUE * np.hypot(*one) * np.hypot(*other))
