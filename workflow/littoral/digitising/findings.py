"""What the search finds, in positions on the canvas."""

from dataclasses import dataclass, field

import numpy as np

from littoral.digitising.axes.calibration import CLICK_ERROR
from littoral.digitising.axes.canvas import Canvas
from littoral.digitising.imaging.arrays import Numbers
from littoral.errors import InputError

CLICKED_WIDTH = 6  # Pixels: the width assumed for a marker or bar that was not measured.


@dataclass(frozen=True)
class Symbol:
    """The marker or bar that shows a value. Its error bar is sought from here."""

    column: float
    row: float
    reach: float  # How far the marker, or the bar's outline, extends above and below `row`.
    width: float
    fill_side: int = 0  # Where a bar's fill lies: 1 below its end, -1 above. 0 for a marker.
    length: float = np.inf  # Of the bar.


@dataclass(frozen=True)
class Found:
    """The values of one series, as positions with their standard errors.

    `symbols` has one entry for each position, or none at all for a line or a series read by hand.
    """

    positions: Numbers = field(default_factory=lambda: np.empty((0, 2)))
    errors: Numbers = field(default_factory=lambda: np.empty((0, 2)))
    symbols: list[Symbol] = field(default_factory=list)

    @classmethod
    def clicked(cls, positions: Numbers, canvas: Canvas) -> "Found":
        """Return these positions with the error of a click."""
        return cls(positions, np.full(positions.shape, CLICK_ERROR / canvas.scale))

    def __add__(self, other: "Found") -> "Found":
        return Found(
            np.vstack([self.positions, other.positions]),
            np.vstack([self.errors, other.errors]),
            self.symbols + other.symbols,
        )

    def only(self, keep: Numbers) -> "Found":
        """Return the values that a mask or an array of indices selects."""
        indices = np.arange(len(self.positions))[keep]
        symbols = [self.symbols[index] for index in indices] if self.symbols else []
        return Found(self.positions[keep], self.errors[keep], symbols)


@dataclass
class Search:
    """What the search found, before the user's corrections. The page applies those again."""

    found: dict[str, Found] = field(default_factory=dict)  # By the name of the series.
    other_bars: Numbers = field(default_factory=lambda: np.empty(0))  # Of no series, as columns.
    # For each value after the corrections, the positions of its error bar's lower and upper end.
    ends: dict[str, Numbers] = field(default_factory=dict)
    refusal: InputError | None = None  # Set if nothing was found of some series.

    def same_place(self, canvas: Canvas) -> float:
        """Return the distance in columns within which two values count as having the same x."""
        widths = [symbol.width for own in self.found.values() for symbol in own.symbols]
        return min(widths, default=CLICKED_WIDTH / canvas.scale) / 2
