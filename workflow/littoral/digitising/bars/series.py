"""Reads the bars of a figure, and shares them among the series of its spec."""

import numpy as np

from littoral.digitising.axes.canvas import Canvas, around
from littoral.digitising.bars import fills
from littoral.digitising.bars.cutting import Bar, find_bars
from littoral.digitising.findings import Found, Symbol
from littoral.digitising.imaging.arrays import Numbers, Picture
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series, Spec
from littoral.errors import InputError

CLOSE_RIVAL = 1.2  # A fill that is no more than this much further off could be the bar's too.
ODD_WIDTH = 0.2  # The bars of a figure are equally wide, to within this share and SAME_EDGE.
SAME_EDGE = 3  # Pixels by which two readings of one edge may differ.
ON_FLOOR = 6  # Pixels. A zero this close to the foot of the plot is the foot: axes are that thick.


def read_bars(wanted: list[Series], scan: Scan) -> tuple[dict[str, Found], Numbers]:
    """What each series of bars gets, and the columns of the other bars. `zero` is a row."""
    spec, canvas = scan.spec, scan.canvas
    y = scan.calibrations[wanted[0].axis].y
    zero = canvas.to_positions(y.pixel_at(0))[0, 1] if y.scale == "linear" else None
    bars, strays = _on_best_baseline(canvas, zero)
    cut = [bar for bar in bars if canvas.excluded[_beyond(bar, canvas), round(bar.middle)]]
    distances = _distances(wanted, bars, scan.image, canvas, spec)
    owners = np.where(distances.min(axis=0) <= fills.SAME, distances.argmin(axis=0), -1)
    close = distances < CLOSE_RIVAL * distances.min(axis=0) + 0.5
    rivals = (close & (distances < fills.SAME)).sum(axis=0)
    taken = [bar for bar, owner in zip(bars, owners, strict=True) if owner >= 0]
    usual = np.median([bar.width for bar in bars] or [0])
    for doubted, message in (
        (
            [bar for bar in bars if bar not in taken],
            "{count} bar(s) belong to no series, at {places}. If they are data, add a series "
            "with one of them as its 'marker'.",
        ),
        (
            [bar for bar, count in zip(bars, rivals, strict=True) if count > 1],
            "the fill of the bar at {places} is like that of two series. Check which it went to.",
        ),
        (
            [bar for bar in taken if not bar.level or bar in cut],
            "the end of the bar at {places} is ragged or cut off, so its value may be wrong. "
            "Check 'area' and 'exclude', or 'remove' it and 'add' its end.",
        ),
        (
            [bar for bar in taken if abs(bar.width - usual) > SAME_EDGE + ODD_WIDTH * usual],
            "the bar at {places} is not as wide as the others. It may be several bars, or none.",
        ),
        (
            [bar for bar in taken if fills.is_stacked(bar.inside(canvas.picture))],
            "the bar at {places} seems to be stacked or broken. Only its whole length is read; "
            "'add' the ends of its parts.",
        ),
    ):
        scan.doubt(None, [(bar.middle, bar.end) for bar in doubted], message)
    message = "ink that stands on the baseline is left unexplained at {places}. If it is a bar, "
    scan.doubt(None, strays, message + "'add' its end; if not, 'exclude' it.")
    found = {
        series.name: _found([bars[at] for at in np.flatnonzero(owners == index)], bars)
        for index, series in enumerate(wanted)
    }
    return found, np.array([bar.middle for bar in bars if bar not in taken])


def _beyond(bar: Bar, canvas: Canvas) -> int:
    """The row just past a bar's end."""
    return int(np.clip(bar.end + bar.way * (bar.outline + 2), 0, len(canvas.picture) - 1))


def _on_best_baseline(canvas: Canvas, zero: float | None) -> tuple[list[Bar], Numbers]:
    """The bars from zero, or from the foot of an axis that leaves zero out or is logarithmic."""
    rows, _ = canvas.inside
    floor = rows.stop - 1
    bases = [min(floor, _last_ink(canvas))]
    if zero is not None and rows.start - SAME_EDGE <= zero <= floor + ON_FLOOR:
        bases = [round(zero), *(base for base in bases if base > zero + ON_FLOOR)]
    trials = [find_bars(canvas.picture, canvas.depth, canvas.inside, base) for base in bases]
    if len(trials) == 1:
        return trials[0]
    from_zero, from_foot = (
        (np.diff([bar.middle for bar in bars], prepend=-np.inf) > SAME_EDGE).sum()
        for bars, _ in trials
    )
    # A bar that starts from the foot and passes zero is seen from there as two.
    passing = from_foot >= from_zero and len(trials[0][0]) > from_zero
    return trials[1] if passing or not from_zero else trials[0]


def _last_ink(canvas: Canvas) -> int:
    """The row of the x axis or, where none is drawn, of the bars' own feet."""
    rows, columns = canvas.inside
    shares = (canvas.depth[rows, columns] > 20).mean(axis=1)
    if shares[-ON_FLOOR:].max(initial=0) > 0.1:
        return int(rows.stop - 1)
    long = np.flatnonzero(np.convolve(shares > 0.3, np.ones(3), "same") >= 2)
    return int(rows.start + long.max() - 1 if len(long) else rows.stop - 1)


def _found(own: list[Bar], bars: list[Bar]) -> Found:
    # An outline does not show on a black bar, but it is there if the other bars have one.
    outline = float(np.median([bar.outline for bar in bars if bar.outline] or [0]))
    positions = []
    errors = []
    symbols = []
    for bar in own:
        unseen = 0 if bar.outline else outline
        end = bar.end - bar.way * unseen / 2
        positions.append((bar.middle, end))
        errors.append((0.5, np.hypot(bar.error, unseen / 3)))
        clear = (bar.outline or unseen) / 2 + 0.5
        symbols.append(Symbol(bar.middle, end, clear, bar.width, -bar.way, abs(end - bar.base)))
    return Found(np.reshape(positions, (-1, 2)), np.reshape(errors, (-1, 2)), symbols)


def _distances(
    wanted: list[Series], bars: list[Bar], image: Picture, canvas: Canvas, spec: Spec
) -> Numbers:
    """For each series and bar, how unlike their fills are."""
    vague = [series for series in wanted if not (series.marker or series.colour)]
    if len(vague) > 1:
        raise InputError(
            " and ".join(f"'{series.name}'" for series in vague) + " would each take all bars",
            "Give each a 'colour', or a pixel in one of its bars as 'marker'",
            file=spec.path,
        )
    looks = np.array(
        [fills.fill_of_bar(bar.inside(canvas.picture), hangs=bar.way > 0) for bar in bars]
    )
    distances = np.full((len(wanted), len(bars)), np.inf)
    examples: dict[int, Series] = {}
    for index, series in enumerate(wanted if bars else []):
        if series in vague:
            distances[index] = fills.SAME
            continue
        unlike = _unlikeness(series, bars, looks, image, canvas, spec)
        if unlike.min() > fills.LIKE:
            continue
        example = int(unlike.argmin())
        if example in examples:
            raise InputError(
                f"'{examples[example].name}' and '{series.name}' have the same fill",
                "Give each a pixel in one of its own bars as 'marker'",
                file=spec.path,
            )
        examples[example] = series
        distances[index] = fills.distances(looks, looks[example, 0])
    return distances


def _unlikeness(
    series: Series,
    bars: list[Bar],
    looks: Numbers,
    image: Picture,
    canvas: Canvas,
    spec: Spec,
) -> Numbers:
    """How unlike each bar is to the series' example, key or colour."""
    if not series.marker:
        assert series.colour
        patches = [bar.inside(canvas.picture) for bar in bars]
        return np.array([fills.distance_to_colour(patch, series.colour) for patch in patches])
    corners = canvas.to_positions(series.marker)
    column, row = middle = corners.mean(axis=0)
    holds = [
        bar.left <= column <= bar.right
        and -2 <= (bar.end - row) * bar.way <= abs(bar.end - bar.base)
        for bar in bars
    ]
    if any(holds):
        return np.where(holds, 0, np.inf)
    key = fills.key_in(around(image, canvas, middle))
    if key is None and len(corners) == 2:
        key = fills.inner(around(image, canvas, middle, int(np.ptp(corners, axis=0).min() / 2) + 1))
    if key is None:
        raise InputError(
            f"there is no bar or key at [{', '.join(map(str, series.marker))}]",
            "Point into one of the series' bars, or into its key in the legend",
            file=spec.path,
            place=f"series '{series.name}'",
        )
    return fills.distances(looks, fills.fill_of(key))
