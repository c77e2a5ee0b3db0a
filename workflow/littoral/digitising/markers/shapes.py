"""Fits a circle, square, diamond or triangle to a marker, whatever strokes touch it."""

from dataclasses import dataclass
from itertools import product

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import FAINT

MIN_SIZE = 7  # Pixels. Anything smaller looks round.
SAMPLES = 48  # Points along an outline: a number that three sides or four can share equally.
INSIDE = 1.0  # Pixels inside the outline at which ink is expected.
OUTSIDE = 1.7  # Pixels outside it at which paper is expected.
WHOLE = 0.55  # The palest part of an outline has this share of its usual ink, or it is broken.
CLEAR = 0.6  # The share of an outline with paper beside it. Lines and error bars take the rest.
COMPACT = 0.55  # A shape that is narrower for its length is a piece of line.
# Factors of contrast. A mark that fits about as well as the example needs no second look. Another
# shape must fit it better by more than grain can explain, and nearly as well as the example does.
AS_GOOD = 0.97
BETTER = 1.06
CREDIBLE = 0.85

_AS_COMPLEX = np.array([1, 1j])
_NEARBY = np.array(list(product((-0.7, 0, 0.7), repeat=2)))
_ZOOMS = 1.07 ** np.arange(-3, 6)
_TURN = np.linspace(0, 2 * np.pi, SAMPLES, endpoint=False)
CORNERS = {
    "circle": np.column_stack([np.cos(_TURN), np.sin(_TURN)]),
    "square": np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]),
    "diamond": np.array([[0, -1], [1, 0], [0, 1], [-1, 0]]),
    "up": np.array([[0, -1], [1, 1], [-1, 1]]),
    "down": np.array([[-1, -1], [1, -1], [0, 1]]),
    "left": np.array([[-1, 0], [1, -1], [1, 1]]),
    "right": np.array([[-1, -1], [1, 0], [-1, 1]]),
}


@dataclass(frozen=True)
class Shape:
    """A plain shape, as fitted to the outline of a marker."""

    name: str
    centre: Numbers  # Of its box.
    sides: Numbers  # Width and height.
    contrast: float  # How well it fits: mainly the cover inside its outline less that outside.

    @property
    def size(self) -> float:
        return float(self.sides.max())

    def distances(self, reach: int) -> Layer:
        """Return each place's distance from the outline, which is negative inside.

        The places are a square of side 2 × `reach` + 1, with the shape in its middle.
        """
        points, normals = _outline(self.name, self.sides[None])
        grid = np.stack(np.meshgrid(*[np.arange(2 * reach + 1)] * 2), axis=-1) - reach
        return np.asarray((grid @ normals[0].T - (points[0] * normals[0]).sum(axis=1)).max(axis=2))


def fit(cover: Layer, position: Numbers, smallest: float, largest: float) -> Shape | None:
    """Return the shape around a position, if one is inked all round and mostly stands clear."""
    smallest = max(smallest, MIN_SIZE)
    if largest < smallest:
        return None
    sizes = np.geomspace(smallest, largest, int(np.log(largest / smallest) / 0.07) + 2)
    offsets = np.array(list(product(np.linspace(-0.3, 0.3, 9), repeat=2)))
    centres = position + (sizes[:, None, None] * offsets).reshape(-1, 2)
    sides = np.repeat(np.column_stack([sizes, sizes]), len(offsets), axis=0)
    trials = sorted(
        (_best(cover, name, centres, sides) for name in CORNERS), key=lambda one: -one.contrast
    )
    shape = max((_refine(cover, one) for one in trials[:3]), key=lambda one: one.contrast)
    inside, outside = _sample(cover, shape.name, shape.centre[None], shape.sides[None])
    level = np.median(inside)
    whole = level > FAINT and np.quantile(inside, 0.04) > WHOLE * level
    clear = (outside < 0.5 * level).mean() > CLEAR
    compact = shape.size >= MIN_SIZE and shape.sides.min() > COMPACT * shape.size
    return shape if whole and clear and compact else None


def _refine(cover: Layer, shape: Shape) -> Shape:
    """Return the shape, moved and resized in ever smaller steps to where it fits best."""
    # Every way of changing column, row, width and height by one step or none.
    moves = np.array(list(product((0, -1, 1), repeat=4)))
    for step in (max(0.04 * shape.size, 0.6), 0.5, 0.25, 0.12):
        sides = (shape.sides + 2 * step * moves[:, 2:]).clip(min=MIN_SIZE - 2)
        shape = _best(cover, shape.name, shape.centre + step * moves[:, :2], sides)
    return shape


def is_other(cover: Layer, shape: Shape, position: Numbers) -> bool:
    """Tell whether the marker at a position has another shape, such as a square around a disc."""
    if shape.size < 1.5 * MIN_SIZE:
        return False
    centres = np.tile(position + _NEARBY, (len(_ZOOMS), 1))
    sides = np.repeat(np.outer(_ZOOMS, shape.sides), len(_NEARBY), axis=0)
    own = _best(cover, shape.name, centres, sides)
    if own.contrast > AS_GOOD * shape.contrast:
        return False
    rivals = [_best(cover, name, centres, sides) for name in CORNERS if name != shape.name]
    rival = max(rivals, key=lambda one: one.contrast)
    if rival.contrast < own.contrast:
        return False
    rival = _refine(cover, rival)
    return rival.contrast > max(BETTER * _refine(cover, own).contrast, CREDIBLE * shape.contrast)


def portrait(cover: Layer, shape: Shape, margin: int) -> Layer | None:
    """Return the marker without what touches it: the usual cover at each distance from its edge.

    None for a marker that does not look the same all round, such as a half-filled one.
    """
    reach = int(shape.size) // 2 + margin
    patch = filters.patch(cover, shape.centre, reach).clip(0, 1)
    distances = shape.distances(reach)
    steps = np.arange(max(distances.min(), -0.5 * shape.size), margin + 0.5, 0.5)
    # Lines meet in the middle, so all of the inside counts as one.
    core = -max(3.5, 0.22 * shape.size)
    usual = []
    for step in steps:
        near = distances < core + 0.5 if step < core else np.abs(distances - step) < 0.4
        usual.append(np.quantile(patch[near], 0.3 if step < core else 0.4) if near.any() else 0)
    clean = np.interp(distances, steps, usual, right=0).astype(np.float32)
    extra = cv2.erode((patch - clean > 0.5 * patch.max()).astype(np.uint8), np.ones((3, 3)))
    return None if extra[distances < 0].mean() > 0.2 or clean.max() < FAINT else clean


def _best(cover: Layer, name: str, centres: Numbers, sides: Numbers) -> Shape:
    """Return the shape, of these centres and sides, that has the highest contrast.

    That is the cover just inside its outline less that just outside. It is lowered if the ink is
    uneven along the outline, or if the shape is stretched.
    """
    inside, outside = _sample(cover, name, centres, sides)
    contrasts = (inside - outside).mean(axis=1) - 0.3 * inside.std(axis=1)
    # Stretching has a cost, or a small circle on an upright stem would pass for a tall diamond.
    allowed = 0.15 if len(CORNERS[name]) == 3 else 0.03
    stretch = np.abs(np.log(sides[:, 0] / sides[:, 1])) - allowed
    contrasts *= 1 - 0.6 * stretch.clip(0, 1)
    best = contrasts.argmax()
    return Shape(name, centres[best], sides[best], float(contrasts[best]))


def _sample(cover: Layer, name: str, centres: Numbers, sides: Numbers) -> list[Numbers]:
    """Return the cover just inside each outline, and the cover just outside it."""
    # NumPy sorts and adds pairs several times faster as complex numbers.
    _, first, which = np.unique(sides @ _AS_COMPLEX, return_index=True, return_inverse=True)
    points, normals = _outline(name, sides[first])
    samples = []
    for ring in (points - INSIDE * normals, points + OUTSIDE * normals):
        places = (ring @ _AS_COMPLEX)[which] + (centres @ _AS_COMPLEX)[:, None]
        pairs = places.astype(np.complex64)[..., None].view(np.float32)
        samples.append(cv2.remap(cover, pairs, None, cv2.INTER_LINEAR))
    return samples


def _outline(name: str, sides: Numbers) -> tuple[Numbers, Numbers]:
    """Return for each width and height points along the outline, and the outward normals there."""
    corners = CORNERS[name] / 2
    each = SAMPLES // len(corners)
    edges = np.roll(corners, -1, axis=0) - corners
    shares = np.linspace(0.08, 0.92, each) if each > 1 else np.array([0.5])
    points = (corners[:, None] + shares[:, None] * edges[:, None]).reshape(-1, 2) * sides[:, None]
    along = np.repeat(edges, each, axis=0) * sides[:, None]
    normals = along[..., ::-1] * [1, -1]
    return points, normals / np.linalg.norm(normals, axis=2, keepdims=True)
