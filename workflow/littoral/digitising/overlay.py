"""Draws the values over a faded copy of the image, pixel for pixel, with a key below it."""

import io
from importlib.util import find_spec
from pathlib import Path

import cv2
import numpy as np
import pandas as pd
from PIL import Image, ImageDraw, ImageFont

from littoral.digitising.imaging.arrays import Numbers, Picture
from littoral.digitising.spec import Colour

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = [(213, 94, 0), (0, 114, 178), (0, 158, 115), (204, 121, 167), (230, 159, 0), (0, 0, 0)]
GUIDE = (130, 60, 200)
DOUBT = (230, 0, 40)
_BITS = 4  # OpenCV takes whole numbers only. With 4 bits of fraction, they count 1/16 of a pixel.


class Overlay:
    """A drawing in progress, and the lines of its key."""

    def __init__(self, image: Picture) -> None:
        self.picture = np.ascontiguousarray(255 - (255 - image) // 5 * 2)  # Faded to 40%.
        self.unit = max(1, round(max(image.shape) / 1100))  # Large images get a thicker pen.
        self.key: list[tuple[str, Colour]] = []

    def add_series(self, name: str, rows: pd.DataFrame, traced: bool, joined: bool) -> None:
        """Draw the rows of a series, with their error bars.

        A `traced` line gets a dot for each row. Other rows get rings, which may be `joined`.
        """
        colour = COLOURS[len(self.key) % len(COLOURS)]
        pixels = rows[["column", "row"]].to_numpy(float)
        if joined:
            self._stroke([pixels], colour)
        for radius in [0.5] if traced else [1, 8]:
            size = int(radius * self.unit * 2**_BITS)
            for centre in _fixed_point(pixels).tolist():
                cv2.circle(self.picture, centre, size, colour, self.unit, cv2.LINE_AA, _BITS)
        for end in ("low", "high"):
            stems = rows.reindex(columns=["column", "row", f"{end}_column", f"{end}_row"])
            for symbol, tip in stems.dropna().to_numpy(float).reshape(-1, 2, 2):
                along = (tip - symbol) / max(np.hypot(*(tip - symbol)), 1e-9)
                cap = tip + np.outer([-6, 6], [-along[1], along[0]]) * self.unit
                self._stroke([np.array([symbol, tip]), cap], colour)
        self.key.append((f"{' '.join(name.split())}: {len(rows)} points", colour))

    def add_guides(self, ticks: Numbers, outlines: list[Numbers]) -> None:
        self._stroke(outlines, GUIDE, closed=True)
        self._mark(ticks, GUIDE, cv2.MARKER_DIAMOND, 12)
        self.key.append(("ticks, plot area and boxes excluded" if outlines else "ticks", GUIDE))

    def add_doubts(self, pixels: Numbers) -> None:
        if len(pixels):
            self._mark(pixels, DOUBT, cv2.MARKER_SQUARE, 26)
            self.key.append(("squares: the places that the warnings name", DOUBT))

    def png(self) -> bytes:
        height, width = self.picture.shape[:2]
        step = 18 * self.unit
        page = Image.new("RGB", (width, height + step * len(self.key) + step // 2), "white")
        page.paste(Image.fromarray(self.picture))
        font = _font(13 * self.unit)
        for index, (text, colour) in enumerate(self.key):
            place = (step // 2, height + step // 4 + index * step)
            ImageDraw.Draw(page).text(place, text, colour, font)
        content = io.BytesIO()
        page.save(content, "PNG")
        return content.getvalue()

    def _stroke(self, lines: list[Numbers], colour: Colour, closed: bool = False) -> None:
        points = [_fixed_point(line) for line in lines]
        cv2.polylines(self.picture, points, closed, colour, self.unit, cv2.LINE_AA, _BITS)

    def _mark(self, pixels: Numbers, colour: Colour, shape: int, size: int) -> None:
        for pixel in pixels.round().astype(int).tolist():
            cv2.drawMarker(self.picture, pixel, colour, shape, size * self.unit, self.unit)


def _fixed_point(pixels: Numbers) -> Numbers:
    """Return pixels in OpenCV's fixed point."""
    return np.asarray((pixels.clip(-1e5, 1e5) * 2**_BITS).round(), np.int32)


def _font(size: int) -> ImageFont.FreeTypeFont:
    """Return matplotlib's font, which has Greek and accents and is the same on every machine."""
    package = find_spec("matplotlib")
    assert package and package.origin
    file = Path(package.origin).parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"
    return ImageFont.truetype(file, size, layout_engine=ImageFont.Layout.BASIC)
