"""The result of digitising: values, with the pixels that they came from."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from littoral.digitising.findings import Search
from littoral.digitising.imaging.arrays import Numbers, Picture
from littoral.digitising.overlay import Overlay
from littoral.digitising.scan import Scan
from littoral.errors import InputError
from littoral.writing.csv_text import to_csv

VALUE_COLUMNS = ["series", "x", "y", "x_error", "y_error"]
OPTIONAL_COLUMNS = ["y_low", "y_high", "label"]
PIXEL_COLUMNS = ["column", "row"]


@dataclass(frozen=True, eq=False)
class Digitised:
    """The values of a figure, and what is needed to show where they came from.

    `table` has the value and pixel columns. Errors are standard errors, in days for dates.
    Where error bars were read, it also has their ends as `y_low` and `y_high` (NaN where there is
    none), and the pixels of those ends as `low_column`, `low_row`, `high_column` and `high_row`.
    """

    table: pd.DataFrame
    image: Picture | None = None
    ticks: Numbers = field(default_factory=lambda: np.empty((0, 2)))
    outlines: list[Numbers] = field(default_factory=list)  # Of the plot area and excluded boxes.
    doubts: Numbers = field(default_factory=lambda: np.empty((0, 2)))  # Pixels warned about.
    # Only for a figure spec.
    scan: Scan | None = None
    search: Search = field(default_factory=Search)

    @property
    def value_columns(self) -> list[str]:
        """The columns to write, apart from the pixels."""
        return VALUE_COLUMNS + [name for name in OPTIONAL_COLUMNS if name in self.table]

    def csv(self, pixels: bool = False) -> str:
        """Return the values as `littoral digitise` prints them."""
        table = self.table.round(dict.fromkeys(PIXEL_COLUMNS, 2))
        for name in ("x_error", "y_error"):
            table[name] = [float(f"{error:.3g}") for error in table[name]]
        columns = self.value_columns + PIXEL_COLUMNS if pixels else self.value_columns
        # Six digits would round a decimal year to the nearest four days.
        return to_csv(table[columns], digits=10)

    def overlay(self) -> bytes | None:
        """Return a PNG of the image with the values drawn on it, or None if there is no image."""
        if self.image is None:
            return None
        all_series = self.scan.spec.series if self.scan else []
        traced = [one.name for one in all_series if one.kind == "line" and not one.by_hand]
        joined = [one.name for one in all_series if one.kind == "line" and one.by_hand]
        overlay = Overlay(self.image)
        for name, rows in self.table.groupby("series", sort=False):
            overlay.add_series(str(name), rows, name in traced, name in joined)
        overlay.add_guides(self.ticks, self.outlines)
        overlay.add_doubts(self.doubts)
        return overlay.png()


class RefusalError(InputError):
    """A figure could not be read. `partial` is what had been found by then, for the overlay."""

    def __init__(self, error: InputError, partial: Digitised) -> None:
        super().__init__(error.cause, error.remedy, file=error.file, place=error.place)
        self.partial = partial
