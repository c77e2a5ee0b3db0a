"""Finds a plot's axes, and the ticks on them that have a label. It does not read the labels."""

from dataclasses import dataclass, field
from itertools import combinations

import cv2
import numpy as np

from littoral.digitising.axes.tick_marks import Ruler, rulers
from littoral.digitising.imaging.arrays import Layer, Numbers, Picture
from littoral.digitising.imaging.ink import DARK_PAPER
from littoral.digitising.imaging.tilt import true_directions
from littoral.digitising.spec import Box

MAX_SIDE = 2400  # Larger images are scaled down, and still show their ticks.
UNTICKED = 0.4  # The weight of a label without a tick. It is low, as any text looks like that.
ENOUGH_LABELS = 4  # More make an axis no more certain, and would favour a column of text.
UNEVEN = 0.04  # Of the step between labels. Months differ in length, and draughtsmen are not exact.
RIVAL = 0.5  # An axis with this share of the best one's merit belongs to another plot.
SAME_AXIS = 30  # Pixels. A closer upright edge is the same plot's: its frame, or its first bar.
TICK_SLACK = 1.5  # Pixels by which rounding moves a tick out of step, besides UNEVEN.


@dataclass(frozen=True)
class Ticks:
    """The ticks of one axis as pixels, from the left or from the bottom."""

    labelled: Numbers = field(default_factory=lambda: np.empty((0, 2)))
    marks: Numbers = field(default_factory=lambda: np.empty((0, 2)))  # With or without a label.
    even: bool = False  # Whether the labelled ticks are evenly spaced.
    doubts: list[str] = field(default_factory=list)


def find_ticks(image: Picture, within: Box | None = None) -> dict[str, Ticks]:
    """Return the ticks of 'x' and of 'y'. An axis that is not found has none."""
    box = within or Box(0, 0, image.shape[1], image.shape[0])
    left, top, right, bottom = (max(round(edge), 0) for edge in box)
    part = np.ascontiguousarray(image[top : bottom + 1, left : right + 1])
    found = {"x": Ticks(), "y": Ticks()}
    if min(part.shape[:2]) < 20:
        return found
    best = 0.0
    for directions in _directions(part):
        dark, to_pixels = _upright(part, directions)
        uprights = sorted(rulers(dark), key=_merit, reverse=True)
        if uprights and _merit(uprights[0]) > best:
            best = _merit(uprights[0])
            to_pixels[:, 2] += left, top
            found = _both_axes(uprights, dark, to_pixels)
    return found


def _both_axes(uprights: list[Ruler], dark: Layer, to_pixels: Numbers) -> dict[str, Ticks]:
    """Take the first of the upright rulers as the y axis, and find the x axis that meets it."""
    y = uprights[0]
    # Turned so that the x axis is upright too, with its labels on the left.
    height = len(dark)
    slack = 0.15 * (y.bottom - y.top)
    # The x axis must lie low on the y axis or just below it, and start near it.
    levels = [
        one
        for one in rulers(np.ascontiguousarray(dark[::-1].T))
        if y.top + 2 * slack < height - 1 - one.column < y.bottom + slack
        and one.top - slack - 0.1 * (one.bottom - one.top) < y.column < one.bottom
    ]
    x = max(levels, key=_merit, default=None)
    turn = np.array([[0, 1, 0], [-1, 0, height - 1], [0, 0, 1]])
    found = {
        "x": _ticks(x, to_pixels @ turn, 1) if x and _merit(x) else Ticks(),
        "y": _ticks(y, to_pixels, -1),
    }
    if any(_merit(other) > RIVAL * _merit(y) and _apart(other, y) for other in uprights[1:]):
        found["y"].doubts.append("the image seems to hold several plots")
    return found


def _directions(image: Picture) -> list[Numbers]:
    """Return one or two guesses at the directions in which the two axes run."""
    directions = np.eye(2)
    for _ in range(3):  # Each round can turn by three degrees.
        before = directions
        directions = true_directions(image, before)
        if np.abs(directions - before).max() < 0.02:
            break
    # A scan may be skewed, but the steep sides of many peaks can pass for the upright too.
    square = np.array([directions[0], [-directions[0, 1], directions[0, 0]]])
    return [directions, square] if np.abs(directions - square).max() > 0.005 else [directions]


def _upright(image: Picture, directions: Numbers) -> tuple[Layer, Numbers]:
    """Return how dark each place is, with the axes level and upright, and the map to pixels."""
    scale = max(1.0, max(image.shape) / MAX_SIDE)
    grey: Layer = cv2.cvtColor(image, cv2.COLOR_RGB2GRAY).astype(np.float32)
    if scale > 1:
        grey = cv2.GaussianBlur(grey, (0, 0), 0.4 * scale)
    if np.median(grey[::4, ::4]) < DARK_PAPER:
        grey = 255 - grey
    size = np.array(grey.shape[::-1])
    basis = directions.T * scale
    turned = (size / scale).astype(int) + 16
    to_pixels = np.column_stack([basis, size // 2 - basis @ (turned // 2)])
    paper = float(np.quantile(grey[::4, ::4], 0.9))
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    grey = cv2.warpAffine(grey, to_pixels, turned.tolist(), flags=flags, borderValue=paper)
    return (1 - grey / max(paper, 1)).clip(min=0), to_pixels


def _merit(ruler: Ruler) -> float:
    """Score a ruler. A long line, with even labels that have ticks, is most like an axis."""
    even = _evenly_spaced(ruler.labels)
    if even.sum() < 2:
        return 0
    count = min(ruler.ticked[even].sum() + UNTICKED * (~ruler.ticked[even]).sum(), ENOUGH_LABELS)
    return float(count**2 * np.ptp(ruler.labels[even]) * even.mean())


def _apart(one: Ruler, other: Ruler) -> bool:
    return (
        abs(one.column - other.column) > SAME_AXIS
        or one.top > other.bottom
        or other.top > one.bottom
    )


def _evenly_spaced(rows: Numbers) -> Numbers:
    """Return a mask of the largest set of rows that follow one another at one distance."""
    best = np.zeros(len(rows), bool)
    # Each pair of rows is tried as the first and last, with up to three strays between them.
    pairs = combinations(range(len(rows)) if len(rows) < 60 else [], 2)
    for first, last in sorted(pairs, key=lambda pair: pair[0] - pair[1]):
        for steps in range(max(last - first - 3, 1, best.sum()), last - first + 1):
            places = np.linspace(rows[first], rows[last], steps + 1)
            distance = np.abs(rows[:, None] - places)
            if distance.min(axis=0).max() < TICK_SLACK + UNEVEN * (places[1] - places[0]):
                best = np.isin(np.arange(len(rows)), distance.argmin(axis=0))
    return best


def _has_next_tick(ruler: Ruler, rows: Numbers) -> bool:
    """Tell whether a tick lies one step beyond either end of these evenly spaced rows."""
    one_step_on = 2 * rows[[0, -1]] - rows[[1, -2]]
    return bool((np.abs(ruler.marks[:, None] - one_step_on) <= 2).any())


def _ticks(ruler: Ruler, to_pixels: Numbers, order: int) -> Ticks:
    """Return a ruler's ticks as pixels, with what is doubtful about them.

    They run down the ruler if `order` is 1, and up it if that is -1.
    """
    even = _evenly_spaced(ruler.labels)
    doubts = []
    # Stray letters lie off the ticks, or are few among many labels.
    regular = even.sum() > max(2, 0.7 * ruler.ticked.sum()) or even[ruler.ticked].all()
    keep = even if regular else ruler.ticked
    rows = ruler.labels[keep]
    if not regular:
        doubts.append("the labels are not evenly spaced")
    elif len(rows) < 3:
        doubts.append("only two labels were found")
    if not ruler.ticked[keep][[0, -1]].all():
        doubts.append("the first or last label has no tick, so its own middle is taken")
    beyond = np.maximum(rows[0] - ruler.labels, ruler.labels - rows[-1])
    # The other axis' first label stands close to the corner.
    if (ruler.ticked & (beyond > 1.5 * ruler.letter)).any():
        doubts.append("a label beyond these is out of step, and was passed over")
    elif regular and _has_next_tick(ruler, rows):
        doubts.append("the next tick beyond these seems to have no label")

    def pixels(places: Numbers) -> Numbers:
        points = np.column_stack([np.full(len(places), ruler.column), places, np.ones(len(places))])
        return np.asarray(points[::order] @ to_pixels.T)

    return Ticks(pixels(rows), pixels(ruler.marks), bool(regular), doubts)
