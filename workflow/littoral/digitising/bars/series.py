"""Reads the bars of a figure, and shares them among the series of its spec."""

import numpy as np

from littoral.digitising.axes.canvas import Canvas, around
from littoral.digitising.bars import fills
from littoral.digitising.bars.cutting import Bar, find_bars
from littoral.digitising.findings import Found, Symbol
from littoral.digitising.imaging.arrays import Numbers
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series
from littoral.errors import InputError

CLOSE_RIVAL = 1.2  # A series whose fill is at most this many times as unlike may own the bar too.
ODD_WIDTH = 0.2  # The bars of a figure are equally wide, to within this share and SAME_EDGE.
SAME_EDGE = 3  # Pixels by which two readings of one edge may differ.
ON_FLOOR = 6  # Pixels. A zero this close to the foot of the plot is the foot: axes are that thick.


def read_bars(wanted: list[Series], scan: Scan) -> tuple[dict[str, Found], Numbers]:
    """Return the bars of each series, and the columns of the bars that belong to none."""
    y = scan.calibrations[wanted[0].axis].y
    zero = scan.canvas.to_positions(y.pixel_at(0))[0, 1] if y.scale == "linear" else None
    bars, strays = _on_best_baseline(scan.canvas, zero)
    distances = _distances(wanted, bars, scan)
    owners = np.where(distances.min(axis=0) <= fills.SAME, distances.argmin(axis=0), -1)
    _warn_of_bars(bars, owners, distances, scan)
    scan.doubt(
        None,
        strays,
        "ink that stands on the baseline is left unexplained at {places}. If it is a bar, "
        "'add' its end; if not, 'exclude' it.",
    )
    found = {
        series.name: _found([bars[at] for at in np.flatnonzero(owners == index)], bars)
        for index, series in enumerate(wanted)
    }
    return found, np.array([bar.middle for bar in bars])[owners < 0]


def _warn_of_bars(bars: list[Bar], owners: Numbers, distances: Numbers, scan: Scan) -> None:
    """Warn of doubtful bars. `owners` has the index of each bar's series, or -1."""
    tips = np.array([bar.tip for bar in bars])
    scan.doubt(
        None,
        tips[owners < 0],
        "{count} bar(s) belong to no series, at {places}. If they are data, add a series "
        "with one of them as its 'marker'.",
    )
    close = (distances < CLOSE_RIVAL * distances.min(axis=0) + 0.5) & (distances < fills.SAME)
    scan.doubt(
        None,
        tips[close.sum(axis=0) > 1],
        "the fill of the bar at {places} is like that of two series. Check which it went to.",
    )
    taken = [bars[at] for at in np.flatnonzero(owners >= 0)]
    scan.doubt(
        None,
        [bar.tip for bar in taken if not bar.level or _is_cut_off(bar, scan.canvas)],
        "the end of the bar at {places} is ragged or cut off, so its value may be wrong. "
        "Check 'area' and 'exclude', or 'remove' it and 'add' its end.",
    )
    usual = np.median([bar.width for bar in bars] or [0])
    scan.doubt(
        None,
        [bar.tip for bar in taken if abs(bar.width - usual) > SAME_EDGE + ODD_WIDTH * usual],
        "the bar at {places} is not as wide as the others. It may be several bars, or none.",
    )
    scan.doubt(
        None,
        [bar.tip for bar in taken if fills.is_stacked(bar.inside(scan.canvas.picture))],
        "the bar at {places} seems to be stacked or broken. Only its whole length is read; "
        "'add' the ends of its parts.",
    )


def _is_cut_off(bar: Bar, canvas: Canvas) -> bool:
    """Tell whether an excluded box lies just past the end of a bar."""
    row = int(np.clip(bar.end + bar.way * (bar.outline + 2), 0, len(canvas.picture) - 1))
    return bool(canvas.excluded[row, round(bar.middle)])


def _on_best_baseline(canvas: Canvas, zero: float | None) -> tuple[list[Bar], Numbers]:
    """Return what `find_bars` finds from the row of zero, or else from the foot of the plot.

    Bars start at the foot if the axis is logarithmic or leaves zero out, and sometimes by choice.
    """
    rows, _ = canvas.inside
    foot = _foot_row(canvas)
    if zero is None or not rows.start - SAME_EDGE <= zero <= rows.stop - 1 + ON_FLOOR:
        return find_bars(canvas, foot)
    from_zero, strays = find_bars(canvas, round(zero))
    if foot > zero + ON_FLOOR:
        from_foot, strays_at_foot = find_bars(canvas, foot)
        # A bar that starts from the foot and passes zero is seen from zero as two, back to back.
        places = _count_places(from_zero)
        if not from_zero or (len(from_zero) > places and _count_places(from_foot) >= places):
            return from_foot, strays_at_foot
    return from_zero, strays


def _count_places(bars: list[Bar]) -> int:
    """Count the bars, taking two in one column as one."""
    return int((np.diff([bar.middle for bar in bars], prepend=-np.inf) > SAME_EDGE).sum())


def _foot_row(canvas: Canvas) -> int:
    """Return the row of the x axis or, where none is drawn, of the bars' own feet."""
    rows, columns = canvas.inside
    shares = (canvas.depth[rows, columns] > 20).mean(axis=1)
    if shares[-ON_FLOOR:].max(initial=0) > 0.1:
        return int(rows.stop - 1)
    # The lowest rows that are well inked, two or more together, are the feet of the bars.
    long = np.flatnonzero(np.convolve(shares > 0.3, np.ones(3), "same") >= 2)
    return int(rows.start + long.max() - 1 if len(long) else rows.stop - 1)


def _found(own: list[Bar], bars: list[Bar]) -> Found:
    """Return the values of one series' bars, given all the bars of the figure."""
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
        reach = (bar.outline or unseen) / 2 + 0.5
        symbols.append(Symbol(bar.middle, end, reach, bar.width, -bar.way, abs(end - bar.base)))
    return Found(np.reshape(positions, (-1, 2)), np.reshape(errors, (-1, 2)), symbols)


def _distances(wanted: list[Series], bars: list[Bar], scan: Scan) -> Numbers:
    """Return for each series and bar how unlike their fills are."""
    vague = [series for series in wanted if not (series.marker or series.colour)]
    if len(vague) > 1:
        raise InputError(
            " and ".join(f"'{series.name}'" for series in vague) + " would each take all bars",
            "Give each a 'colour', or a pixel in one of its bars as 'marker'",
            file=scan.spec.path,
        )
    distances = np.full((len(wanted), len(bars)), np.inf)
    if not bars:
        return distances
    looks = np.array(
        [fills.fill_of_bar(bar.inside(scan.canvas.picture), hangs=bar.way > 0) for bar in bars]
    )
    examples: dict[int, Series] = {}
    for index, series in enumerate(wanted):
        if series in vague:
            distances[index] = fills.SAME  # So it gets the bars that no other series is like.
            continue
        unlike = _unlikeness(series, bars, looks, scan)
        if unlike.min() > fills.LIKE:
            continue
        example = int(unlike.argmin())
        if example in examples:
            raise InputError(
                f"'{examples[example].name}' and '{series.name}' have the same fill",
                "Give each a pixel in one of its own bars as 'marker'",
                file=scan.spec.path,
            )
        examples[example] = series
        distances[index] = fills.distances(looks, looks[example, 0])
    return distances


def _unlikeness(series: Series, bars: list[Bar], looks: Numbers, scan: Scan) -> Numbers:
    """Return how unlike each bar is to the series' example, key or colour.

    `looks` has the fills of each bar, as `fill_of_bar` gives them.
    """
    if not series.marker:
        assert series.colour
        patches = [bar.inside(scan.canvas.picture) for bar in bars]
        return np.array([fills.distance_to_colour(patch, series.colour) for patch in patches])
    corners = scan.canvas.to_positions(series.marker)
    middle = corners.mean(axis=0)
    column, row = middle
    holds = [
        bar.left <= column <= bar.right
        and -2 <= (bar.end - row) * bar.way <= abs(bar.end - bar.base)
        for bar in bars
    ]
    if any(holds):
        return np.where(holds, 0, np.inf)
    key = fills.key_in(around(scan.image, scan.canvas, middle))
    if key is None and len(corners) == 2:
        key = fills.inner(
            around(scan.image, scan.canvas, middle, int(np.ptp(corners, axis=0).min() / 2) + 1)
        )
    if key is None:
        raise scan.error(
            series,
            f"there is no bar or key at [{', '.join(map(str, series.marker))}]",
            "Point into one of the series' bars, or into its key in the legend",
        )
    return fills.distances(looks, fills.fill_of(key))
