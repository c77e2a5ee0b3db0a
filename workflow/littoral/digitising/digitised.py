"""The result of digitising: values, with the pixels that they came from."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from littoral.digitising.arrays import Numbers, Picture
from littoral.digitising.overlay import draw_overlay

VALUE_COLUMNS = ["series", "x", "y", "x_error", "y_error"]
PIXEL_COLUMNS = ["column", "row"]


@dataclass(frozen=True, eq=False)
class Digitised:
    """`table` has the value and pixel columns. Errors are standard errors, in days for dates."""

    table: pd.DataFrame
    image: Picture | None = None
    ticks: Numbers = field(default_factory=lambda: np.empty((0, 2)))
    outlines: list[Numbers] = field(default_factory=list)
    lines: frozenset[str] = frozenset()

    def overlay(self) -> bytes | None:
        """A PNG of the image with what was found on it; None if there is no image."""
        if self.image is None:
            return None
        return draw_overlay(self.image, self.table, self.ticks, self.outlines, self.lines)
