"""Finds markers by redrawing the figure: it places them until the drawing matches the ink.

Markers that touch need no cutting apart, since overlapping is part of the drawing.
"""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from littoral.reading.figures.arrays import Layer, Numbers
from littoral.reading.figures.markers import Marker
from littoral.reading.figures.strokes import clutter

# Shares of a marker's energy, the sum of its squared cover.
MAX_MISSING = 0.12  # May be absent from the figure.
MIN_NEW = 0.2  # Must be ink that nothing else explains.
MAX_STRAY = 0.3  # May be left unexplained in and around it.

ROUNDING = 12**-0.5  # Many programs round a marker's position to a whole pixel.


@dataclass(eq=False)
class _Placed:
    kind: int
    position: Numbers


def find_points(
    cover: Layer, hidden: Layer, rules: Layer, markers: list[Marker]
) -> list[tuple[Numbers, Numbers]]:
    """For each marker, the positions of its middle and their standard errors."""
    drawing = _Drawing(cover, hidden, rules, markers)
    drawing.place_clear_markers()
    drawing.settle(drawing.placed, rounds=3)
    drawing.remove_needless_markers()
    drawing.split_merged_markers()
    found = [one for one in drawing.placed if drawing.is_convincing(one)]
    return [
        (
            np.reshape([one.position - drawing.pad for one in found if one.kind == kind], (-1, 2)),
            np.reshape([drawing.error(one) for one in found if one.kind == kind], (-1, 2)),
        )
        for kind in range(len(markers))
    ]


class _Drawing:
    def __init__(self, cover: Layer, hidden: Layer, rules: Layer, markers: list[Marker]) -> None:
        self.markers = markers
        self.side = max(len(marker.cover) for marker in markers)
        self.pad = 2 * self.side
        self.shapes = [self._widen(marker.cover) for marker in markers]
        self.footprints = [self._widen(marker.footprint) for marker in markers]
        self.cover = np.pad(cover, self.pad)
        self.visible = np.pad(~hidden, self.pad).astype(np.float32)
        size = max(marker.size for marker in markers)
        self.background = np.pad(np.maximum(clutter(cover, size), rules), self.pad)
        self.placed: list[_Placed] = []
        self.kinds, self.centres, self.missing = self._candidates()

    def place_clear_markers(self) -> None:
        """Greedily, so that a disc wins over the ring or the triangle that fits inside it."""
        drawn = self.background.copy()
        needed = MIN_NEW * np.array([marker.energy for marker in self.markers])[self.kinds]
        gains = self._gains(np.arange(len(self.kinds)), self._windows(drawn, self.centres))
        while (gains > needed).any():
            best = int(np.where(gains > needed, gains, 0).argmax())
            kind, centre = self.kinds[best], self.centres[best]
            self.placed.append(_Placed(kind, centre.astype(float)))
            window = self._window(drawn, centre)
            np.maximum(window, self.shapes[kind], out=window)
            near = np.flatnonzero(self._within(self.side, centre) & (gains > needed))
            gains[near] = self._gains(near, self._windows(drawn, self.centres[near]))

    def settle(self, group: list[_Placed], rounds: int) -> None:
        """Gauss–Newton steps to a fraction of a pixel, a marker at a time."""
        for _ in range(rounds):
            group = [one for one in group if self._step(one) > 0.03]

    def remove_needless_markers(self) -> None:
        for one in self.placed[::-1]:
            cover, visible, own, rest = self._view(one)
            gain = (visible * ((cover - rest) ** 2 - (cover - np.maximum(own, rest)) ** 2)).sum()
            if gain < MIN_NEW / 4 * self.markers[one.kind].energy:
                self.placed.remove(one)

    def split_merged_markers(self) -> None:
        """Try two markers where one fits much worse than is usual in this figure."""
        misfits = {one: self._misfit([one]) for one in self.placed}
        usual = {
            kind: np.quantile([misfits[one] for one in misfits if one.kind == kind], 0.4)
            for kind in {one.kind for one in misfits}
        }
        for one in misfits:
            notable = 4 * usual[one.kind] + 0.002 * self.markers[one.kind].energy
            if misfits[one] > notable:
                self._try_twin(one, notable)

    def is_convincing(self, one: _Placed) -> bool:
        cover, visible, own, rest = self._view(one)
        stray = self.footprints[one.kind] * (cover - np.maximum(own, rest)).clip(min=0) ** 2
        return bool((visible * stray).sum() < MAX_STRAY * self.markers[one.kind].energy)

    def error(self, one: _Placed) -> Numbers:
        """The shift that would change the drawing by as much as it now misses the ink."""
        slopes, residual = self._linearise(one)
        shift = (residual @ residual) / ((slopes**2).sum(axis=1) + 0.01)
        # Residuals run together along an edge, and count as about four independent ones.
        return np.asarray(np.sqrt(ROUNDING**2 + shift / 4).clip(max=self.side / 4))

    def _try_twin(self, one: _Placed, notable: float) -> None:
        near = np.flatnonzero(self._within(self.markers[one.kind].size, one.position))
        if not len(near):
            return
        origin = one.position.round().astype(int) - self.pad
        drawn = self._draw(origin + self.pad, self.pad, None)
        gains = self._gains(near, self._windows(drawn, self.centres[near] - origin))
        best = near[gains.argmax()]
        twin = _Placed(self.kinds[best], self.centres[best].astype(float))
        start = [_Placed(marker.kind, marker.position.copy()) for marker in (one, twin)]
        before = self._misfit(start)
        self.placed.append(twin)
        for _ in range(8):
            if max(self._step(twin), self._step(one)) < 0.03:
                break
        after = self._misfit(start)
        # A speck or a line beside a marker is not mended nearly so well by a second marker.
        if after > before / 3 or before - after < notable:
            self.placed.remove(twin)
            one.position = start[0].position

    def _candidates(self) -> tuple[Numbers, Numbers, Numbers]:
        """Kinds, centres and missing ink of all the placings that the figure has the ink for."""
        found = []
        fresh = (self.cover - self.background).clip(min=0) * self.visible
        for kind, (marker, shape) in enumerate(zip(self.markers, self.shapes, strict=True)):
            possible = np.maximum(self.cover, (1 - self.visible) * shape.max())
            likely = (cv2.filter2D(possible, -1, shape) > 0.65 * marker.energy) & (
                cv2.filter2D(fresh, -1, shape) > MIN_NEW / 2 * marker.energy
            )
            stride = max(1, marker.size // 12)
            centres = np.argwhere(likely[::stride, ::stride])[:, ::-1] * stride
            for batch in np.array_split(centres, len(centres) // 2000 + 1):
                lacking = (shape - self._windows(possible, batch)).clip(min=0)
                missing = (lacking**2).sum(axis=(1, 2))
                keep = missing < MAX_MISSING * marker.energy
                found.append((np.full(keep.sum(), kind), batch[keep], missing[keep]))
        kinds, centres, missing = (np.concatenate(part) for part in zip(*found, strict=True))
        return kinds, centres, missing

    def _gains(self, which: Numbers, drawn: Numbers) -> Numbers:
        """How much each candidate would lower the squared misfit of the drawing around it."""
        cover = self._windows(self.cover, self.centres[which])
        redrawn = np.maximum(drawn, np.array(self.shapes)[self.kinds[which]])
        # Ink darker than the marker is no better evidence for it than ink that matches.
        cover = np.minimum(cover, redrawn)
        change = (cover - drawn) ** 2 - (cover - redrawn) ** 2
        gains = (change * self._windows(self.visible, self.centres[which])).sum(axis=(1, 2))
        # Extra ink has many causes, and missing ink few.
        return np.asarray(gains - self.missing[which])

    def _step(self, one: _Placed) -> float:
        slopes, residual = self._linearise(one)
        step = np.linalg.solve(slopes @ slopes.T + 0.05 * np.eye(2), -slopes @ residual).clip(-1, 1)
        inside = np.array(self.cover.shape[::-1]) - self.pad - 1
        one.position = (one.position + step).clip(self.pad, inside)
        return float(np.abs(step).max())

    def _linearise(self, one: _Placed) -> tuple[Numbers, Numbers]:
        cover, visible, own, rest = self._view(one)
        showing = (own > rest) * (own > 0.01) * visible
        slopes = [cv2.Sobel(own, -1, *order, scale=1 / 8) * showing for order in ((1, 0), (0, 1))]
        return np.reshape(slopes, (2, -1)), ((cover - own) * showing).ravel()

    def _misfit(self, around: list[_Placed]) -> float:
        centre, reach = around[0].position.round().astype(int), self.pad
        region = np.max(
            [
                self._shift(self.footprints[one.kind], one.position - centre, reach)
                for one in around
            ],
            axis=0,
        )
        residual = self._window(self.cover, centre, reach) - self._draw(centre, reach, None)
        return float((region * self._window(self.visible, centre, reach) * residual**2).sum())

    def _view(self, one: _Placed) -> tuple[Layer, Layer, Layer, Layer]:
        """Around a marker: the ink, what is visible, the marker, and the rest of the drawing."""
        centre, reach = one.position.round().astype(int), self.side // 2
        return (
            self._window(self.cover, centre),
            self._window(self.visible, centre),
            self._shift(self.shapes[one.kind], one.position - centre, reach),
            self._draw(centre, reach, one),
        )

    def _draw(self, centre: Numbers, reach: int, without: _Placed | None) -> Layer:
        drawn = self._window(self.background, centre, reach)
        offsets = np.array([one.position for one in self.placed]) - centre
        for index in np.flatnonzero(np.abs(offsets).max(axis=1) < reach + self.side / 2):
            if (one := self.placed[index]) is not without:
                drawn = np.maximum(drawn, self._shift(self.shapes[one.kind], offsets[index], reach))
        return drawn

    def _shift(self, shape: Layer, offset: Numbers, reach: int) -> Layer:
        column, row = offset + reach - self.side // 2
        move = np.array([[1, 0, column], [0, 1, row]], float)
        return cv2.warpAffine(shape, move, (2 * reach + 1,) * 2, flags=cv2.INTER_CUBIC)

    def _within(self, reach: float, position: Numbers) -> Numbers:
        columns, rows = self.centres.T
        return np.asarray((abs(columns - position[0]) < reach) & (abs(rows - position[1]) < reach))

    def _widen(self, shape: Layer) -> Layer:
        return np.pad(shape, (self.side - len(shape)) // 2)

    def _window(self, layer: Layer, centre: Numbers, reach: int | None = None) -> Layer:
        (column, row), reach = centre, reach or self.side // 2
        return layer[row - reach : row + reach + 1, column - reach : column + reach + 1]

    def _windows(self, layer: Layer, centres: Numbers) -> Numbers:
        columns, rows = (centres - self.side // 2).T
        return np.asarray(sliding_window_view(layer, (self.side, self.side))[rows, columns])
