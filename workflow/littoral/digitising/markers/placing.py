"""Finds markers by redrawing the figure: it places them until the drawing matches the ink.

Markers that touch need no cutting apart, since they overlap in the drawing too.

The *misfit* is the sum of the squared differences between the drawing and the ink. A *candidate* is
a marker of one kind at a whole position, and its *gain* is how much it would lower the misfit.
"""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.strokes import clutter, whiskers
from littoral.digitising.markers.learning import Marker

# Shares of a marker's energy, the sum of its squared cover.
MAX_MISSING = 0.12  # May be absent from the figure.
MIN_NEW = 0.2  # Must be ink that nothing else explains.
MAX_STRAY = 0.3  # May be left unexplained in and around it.
LEAST_NOTABLE = 0.002  # Smaller misfits come from resampling, even in a flawless figure.
WORTH_TRYING = 0.65  # Must be matched by a quick filter, before the exact misfit is computed.

AT_REST = 0.03  # Pixels. A marker that moves less in a step has settled.
SECOND_MARKER = 2.5  # Two markers replace one only if they cut the misfit by this factor.
CLOSE_RIVAL = 0.9  # A shape that explains this share of what another does may be the true one.

ROUNDING = 12**-0.5  # The standard error from rounding to a whole pixel, as many programs do.


class Matches(NamedTuple):
    """The places where one marker is printed."""

    middles: Numbers
    errors: Numbers  # Standard errors.
    unsure: Numbers  # Whether another marker fits there nearly as well.


@dataclass(eq=False)
class _Placed:
    """A marker in the drawing. Its `kind` is an index into the list of markers."""

    kind: int
    position: Numbers


def find_points(cover: Layer, hidden: Layer, ruled: Layer, markers: list[Marker]) -> list[Matches]:
    """Return the matches of each marker. `ruled` is the cover of the rules."""
    drawing = _Drawing(cover, hidden, ruled, markers)
    drawing.place_clear_markers()
    drawing.settle(drawing.placed, rounds=3)
    drawing.remove_needless_markers(MIN_NEW / 4)
    drawing.mend_poor_fits()
    drawing.remove_needless_markers(LEAST_NOTABLE)
    found = [one for one in drawing.placed if drawing.is_convincing(one)]
    by_kind = [[one for one in found if one.kind == kind] for kind in range(len(markers))]
    return [
        Matches(
            np.reshape([one.position - drawing.pad for one in own], (-1, 2)),
            np.reshape([drawing.error(one) for one in own], (-1, 2)),
            np.array([drawing.has_rival(one) for one in own], bool),
        )
        for own in by_kind
    ]


class _Drawing:
    """The markers that have been placed so far, and the ink that they should match."""

    def __init__(self, cover: Layer, hidden: Layer, ruled: Layer, markers: list[Marker]) -> None:
        self.markers = markers
        self.side = max(len(marker.cover) for marker in markers)
        self.pad = 2 * self.side
        self.shapes = [self._widen(marker.cover) for marker in markers]
        self.footprints = [self._widen(marker.footprint) for marker in markers]
        self.cover = np.pad(cover, self.pad)
        self.visible = np.pad(~hidden, self.pad).astype(np.float32)
        size = max(marker.size for marker in markers)
        strokes, trimmed = clutter(cover, size)
        # `background` is drawn before any marker. `lines` has the strokes with their ends too: it
        # is not drawn, but ink on it does not count against a marker.
        self.background = np.pad(np.maximum(trimmed, ruled), self.pad)
        self.lines = np.pad(np.max([strokes, ruled, whiskers(cover, size)], axis=0), self.pad)
        self.placed: list[_Placed] = []
        self.kinds, self.centres, self.missing = self._candidates()

    def place_clear_markers(self) -> None:
        """Place the best candidate first, so that a disc wins over the ring that fits inside it."""
        drawn = self.background.copy()
        needed = MIN_NEW * np.array([marker.energy for marker in self.markers])[self.kinds]
        gains = self._gains(np.arange(len(self.kinds)), self._windows(drawn, self.centres))
        while (gains > needed).any():
            best = int(np.where(gains > needed, gains, 0).argmax())
            kind = self.kinds[best]
            centre = self.centres[best]
            self.placed.append(_Placed(kind, centre.astype(float)))
            window = self._window(drawn, centre)
            np.maximum(window, self.shapes[kind], out=window)
            near = np.flatnonzero(self._within(self.side, centre) & (gains > needed))
            gains[near] = self._gains(near, self._windows(drawn, self.centres[near]))

    def settle(self, group: list[_Placed], rounds: int) -> None:
        """Move each marker by Gauss–Newton steps to where it fits best, between pixels."""
        for _ in range(rounds):
            group = [one for one in group if self._step(one) > AT_REST]

    def remove_needless_markers(self, least_gain: float) -> None:
        """Remove the markers that improve the drawing by less than this share of their energy."""
        for one in self.placed[::-1]:
            cover, visible, own, rest = self._view(one)
            gain = (visible * ((cover - rest) ** 2 - (cover - np.maximum(own, rest)) ** 2)).sum()
            if gain < least_gain * self.markers[one.kind].energy:
                self.placed.remove(one)

    def mend_poor_fits(self) -> None:
        """Try again wherever a marker fits much worse than is usual in this figure."""
        misfits = {one: self._misfit(one) for one in self.placed}
        usual = {
            kind: np.quantile([misfits[one] for one in misfits if one.kind == kind], 0.4)
            for kind in {one.kind for one in misfits}
        }
        for one in misfits:
            notable = 4 * usual[one.kind] + LEAST_NOTABLE * self.markers[one.kind].energy
            if misfits[one] > notable:
                self._mend(one, notable)

    def is_convincing(self, one: _Placed) -> bool:
        """Tell whether little ink in and around a marker is left unexplained."""
        cover, visible, own, rest = self._view(one)
        lines = self._window(self.lines, one.position.round().astype(int))
        stray = self.footprints[one.kind] * (cover - np.max([own, rest, lines], 0)).clip(min=0) ** 2
        return bool((visible * stray).sum() < MAX_STRAY * self.markers[one.kind].energy)

    def has_rival(self, one: _Placed) -> bool:
        """Tell whether a marker of another kind would explain the ink nearly as well."""
        near = np.flatnonzero(self._within(self.markers[one.kind].size / 2, one.position))
        gains = self._gains_around(near, one.position, without=one)
        own = self.kinds[near] == one.kind
        return bool(gains[~own].max(initial=0) > CLOSE_RIVAL * gains[own].max(initial=0))

    def error(self, one: _Placed) -> Numbers:
        """Return the standard errors of a marker's column and row.

        They come from the move that would change the drawing by as much as it now misses the ink.
        """
        slopes, residual = self._linearise(one)
        shift = (residual @ residual) / ((slopes**2).sum(axis=1) + 0.01)
        # Residuals run together along an edge, and count as about four independent ones.
        return np.asarray(np.sqrt(ROUNDING**2 + shift / 4).clip(max=self.side / 4))

    def _mend(self, one: _Placed, notable: float) -> None:
        """Replace a marker with one of another kind, or with two, if that fits much better.

        `notable` is the least misfit that counts as poor in this figure.
        """
        size = self.markers[one.kind].size
        others = [other for other in self.placed if other is not one]
        offsets = np.reshape([other.position for other in others], (-1, 2)) - one.position
        touching = (np.hypot(*offsets.T) < size).sum()
        # A second marker must gain at least `price`. That is higher among neighbours, because
        # their edges overlap and are printed darker than they are drawn here.
        price = notable * (1 + touching) ** 2
        near = self._within(0.75 * size, one.position)
        before = self._misfit(one)
        best = [one]
        lowest = before - notable / 4
        for kind in np.unique(self.kinds[near]):
            self.placed = list(others)
            if kind == one.kind:
                trial = [_Placed(kind, one.position)]
            else:
                trial = [self._best_of(near & (self.kinds == kind), one.position)]
                self.placed += trial
                self.settle(trial, rounds=3)
                if (misfit := self._misfit(one)) < lowest:
                    best = [_Placed(kind, trial[0].position)]
                    lowest = misfit
            self.placed = others + trial
            trial.append(self._best_of(near, one.position))
            self.placed = others + trial
            for _ in range(8):
                if max(self._step(trial[1]), self._step(trial[0])) < AT_REST:
                    break
            misfit = self._misfit(one)
            if misfit < before / SECOND_MARKER and misfit + price < lowest:
                best = trial
                lowest = misfit + price
        self.placed = others + best

    def _best_of(self, candidates: Numbers, around: Numbers) -> _Placed:
        """Return the one of these candidates that would improve the drawing most."""
        which = np.flatnonzero(candidates)
        best = which[self._gains_around(which, around).argmax()]
        return _Placed(self.kinds[best], self.centres[best].astype(float))

    def _gains_around(
        self, which: Numbers, position: Numbers, without: _Placed | None = None
    ) -> Numbers:
        """Return the gains of some candidates near a position, as if `without` were not drawn."""
        centre = position.round().astype(int)
        drawn = self._draw(centre, self.pad, without)
        return self._gains(which, self._windows(drawn, self.centres[which] - centre + self.pad))

    def _candidates(self) -> tuple[Numbers, Numbers, Numbers]:
        """Return the kind, centre and missing ink of each candidate whose ink is mostly there."""
        found = []
        fresh = (self.cover - self.background).clip(min=0) * self.visible
        for kind, (marker, shape) in enumerate(zip(self.markers, self.shapes, strict=True)):
            possible = np.maximum(self.cover, (1 - self.visible) * shape.max())
            likely = (cv2.filter2D(possible, -1, shape) > WORTH_TRYING * marker.energy) & (
                cv2.filter2D(fresh, -1, shape) > MIN_NEW / 2 * marker.energy
            )
            # A thin outline is lost by being a pixel out, where a solid shape is not.
            thin = (np.diff(shape) ** 2).sum() > 0.08 * marker.energy
            stride = 1 if thin else max(1, marker.size // 12)
            centres = np.argwhere(likely[::stride, ::stride])[:, ::-1] * stride
            for batch in np.array_split(centres, len(centres) // 2000 + 1):
                lacking = (shape - self._windows(possible, batch)).clip(min=0)
                missing = (lacking**2).sum(axis=(1, 2))
                keep = missing < MAX_MISSING * marker.energy
                found.append((np.full(keep.sum(), kind), batch[keep], missing[keep]))
        kinds, centres, missing = (np.concatenate(part) for part in zip(*found, strict=True))
        return kinds, centres, missing

    def _gains(self, which: Numbers, drawn: Numbers) -> Numbers:
        """Return how much each candidate would lower the misfit of the drawing around it."""
        cover = self._windows(self.cover, self.centres[which])
        redrawn = np.maximum(drawn, np.array(self.shapes)[self.kinds[which]])
        # Ink darker than the marker is no better evidence for it than ink that matches.
        cover = np.minimum(cover, redrawn)
        change = (cover - drawn) ** 2 - (cover - redrawn) ** 2
        gains = (change * self._windows(self.visible, self.centres[which])).sum(axis=(1, 2))
        # Missing ink is charged for a second time: it has few causes, while extra ink has many.
        return np.asarray(gains - self.missing[which])

    def _step(self, one: _Placed) -> float:
        """Move a marker by one Gauss–Newton step, and return how far it went."""
        slopes, residual = self._linearise(one)
        step = np.linalg.solve(slopes @ slopes.T + 0.05 * np.eye(2), -slopes @ residual).clip(-1, 1)
        inside = np.array(self.cover.shape[::-1]) - self.pad - 1
        one.position = (one.position + step).clip(self.pad, inside)
        return float(np.abs(step).max())

    def _linearise(self, one: _Placed) -> tuple[Numbers, Numbers]:
        """Return how a marker's drawing changes as it moves, and how it now misses the ink."""
        cover, visible, own, rest = self._view(one)
        showing = (own > rest) * (own > 0.01) * visible
        slopes = [cv2.Sobel(own, -1, *order, scale=1 / 8) * showing for order in ((1, 0), (0, 1))]
        return np.reshape(slopes, (2, -1)), ((cover - own) * showing).ravel()

    def _misfit(self, around: _Placed) -> float:
        """Return the squared misfit of the drawing in a square around a marker."""
        centre = around.position.round().astype(int)
        drawn = self._draw(centre, self.side // 2, None)
        cover = self._window(self.cover, centre)
        lines = self._window(self.lines, centre)
        residual = cover - np.maximum(drawn, lines)
        return float((self._window(self.visible, centre) * residual**2).sum())

    def _view(self, one: _Placed) -> tuple[Layer, Layer, Layer, Layer]:
        """Return the ink, what is visible, the marker and the rest of the drawing around it."""
        centre = one.position.round().astype(int)
        reach = self.side // 2
        return (
            self._window(self.cover, centre),
            self._window(self.visible, centre),
            self._shift(self.shapes[one.kind], one.position - centre, reach),
            self._draw(centre, reach, one),
        )

    def _draw(self, centre: Numbers, reach: int, without: _Placed | None) -> Layer:
        """Return the drawing in a square around a place, `without` one of its markers."""
        drawn = self._window(self.background, centre, reach)
        offsets = np.array([one.position for one in self.placed]) - centre
        for index in np.flatnonzero(np.abs(offsets).max(axis=1) < reach + self.side / 2):
            if (one := self.placed[index]) is not without:
                drawn = np.maximum(drawn, self._shift(self.shapes[one.kind], offsets[index], reach))
        return drawn

    def _shift(self, shape: Layer, offset: Numbers, reach: int) -> Layer:
        """Return a square with the shape drawn at an offset from its middle."""
        return filters.patch(shape, self.side // 2 - offset, reach)

    def _within(self, reach: float, position: Numbers) -> Numbers:
        """Return which candidates lie within reach of a position."""
        columns, rows = self.centres.T
        return np.asarray((abs(columns - position[0]) < reach) & (abs(rows - position[1]) < reach))

    def _widen(self, shape: Layer) -> Layer:
        return np.pad(shape, (self.side - len(shape)) // 2)

    def _window(self, layer: Layer, centre: Numbers, reach: int | None = None) -> Layer:
        column, row = centre
        reach = reach or self.side // 2
        return layer[row - reach : row + reach + 1, column - reach : column + reach + 1]

    def _windows(self, layer: Layer, centres: Numbers) -> Numbers:
        columns, rows = (centres - self.side // 2).T
        return np.asarray(sliding_window_view(layer, (self.side, self.side))[rows, columns])
