"""Draws every run of a paper's slider as SVG. The page then only chooses which run to show."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from littoral.errors import InputError
from littoral.project import declarations
from littoral.report.results import PaperResults
from littoral.writing.number_labels import number_labels

_COLUMNS = ("setting", "series", "kind", "x", "y", "says")
_SIZE = 1000  # of the square in which the curves are drawn
_COLOURS = 7  # in style.css
_MOST_DECADES = 8
# The steps of the slider's track. There are so many that only a key, and no pointer, moves the
# handle by one. slider.js relies on that.
TRACK = 1_000_000
_BETWEEN_LABELS = TRACK // 9

_Points = list[tuple[float, float]]


@dataclass
class _Run:
    """The rows of the slider's table that have one setting."""

    says: str = ""
    series: dict[tuple[str, str], _Points] = field(default_factory=dict)
    """The points of each series, by its name and kind."""


class Curve(NamedTuple):
    name: str
    kind: str
    colour: int
    path: str
    """An SVG path."""
    dots: bool


class Frame(NamedTuple):
    """What the page shows at one position of the slider."""

    setting: str
    says: str
    curves: list[Curve]
    place: int
    """The position on the track, from 0 to TRACK."""
    labelled: bool


class Axis(NamedTuple):
    """An axis of the plot. On a logarithmic one, `low` and `high` are exponents of ten."""

    low: float
    high: float
    tick_values: list[float]
    log: bool

    def share(self, value: float) -> float:
        """Return how far along the axis a value lies, from 0 to 1."""
        position = math.log10(value) if self.log else value
        return (position - self.low) / (self.high - self.low)

    @property
    def ticks(self) -> dict[str, float]:
        """Each tick's label, with its share of the axis."""
        labels = number_labels(self.tick_values, log=self.log)
        return dict(zip(labels, map(self.share, self.tick_values), strict=True))


class Slider(NamedTuple):
    about: declarations.Slider
    frames: list[Frame]
    start: int
    """The index of the frame that is shown first."""
    x: Axis
    y: Axis
    log_track: bool


def slider(results: PaperResults) -> Slider | None:
    """Draw the slider that paper.yaml declares, if it declares one."""
    about = results.about.slider
    if not about:
        return None
    with results.errors_at_key("slider.table"):
        runs = _read_runs(results, about)
        x, y = _axes(list(runs.values()), log=about.log)
    settings = sorted(runs)
    places, log_track = _places_on_track(settings)
    start = settings.index(min(settings, key=lambda setting: abs(setting - about.start)))
    labelled = _labelled_places(places, start)
    names = list(dict.fromkeys(key for run in runs.values() for key in run.series))
    frames = []
    for setting, place in zip(settings, places, strict=True):
        run = runs[setting]
        curves = []
        for position, ((name, kind), points) in enumerate(run.series.items()):
            # A series keeps its colour from run to run, unless there are too many names for that.
            colour = names.index((name, kind)) if len(names) <= _COLOURS else position % _COLOURS
            dots = kind in ("observed", "digitised") or len(points) == 1
            curves.append(Curve(name, kind, colour, _path(points, x, y, dots=dots), dots))
        frames.append(Frame(f"{setting:,g}", run.says, curves, place, place in labelled))
    return Slider(about, frames, start, x, y, log_track)


def _read_runs(results: PaperResults, about: declarations.Slider) -> dict[float, _Run]:
    """Read the slider's table into a run for each setting. A missing x or y becomes NaN."""
    rows = results.required_table(about.table)
    if missing := [column for column in _COLUMNS if column not in rows[0]]:
        remedy = f"Give it the columns {', '.join(_COLUMNS)}"
        raise InputError(f"the table '{about.table}' has no column '{missing[0]}'", remedy)
    runs: dict[float, _Run] = {}
    for line, row in enumerate(rows, 2):
        try:
            setting = float(row["setting"])
            x = float(row["x"] or "nan")
            y = float(row["y"] or "nan")
        except ValueError:
            setting = math.nan
        if not math.isfinite(setting):
            raise InputError(
                "a slider's setting, x and y must be numbers",
                f"Mend the step {about.table}",
                file=results.file(f"{about.table}.csv"),
                place=f"row {line}",
            )
        if about.log and y <= 0:
            y = math.nan
        run = runs.setdefault(setting, _Run())
        run.series.setdefault((row["series"], row["kind"]), []).append((x, y))
        run.says = run.says or row["says"]
    return runs


def _places_on_track(settings: list[float]) -> tuple[list[int], bool]:
    """Return the place of each sorted setting on the track, and whether that is logarithmic.

    It is if the settings span a factor of ten and lie more evenly that way, as 1, 10 and 100 do.
    """
    shares = _shares(settings)
    is_log = False
    logs = [math.log10(setting) for setting in settings if setting > 0]
    if settings[0] >= 0 and logs and logs[-1] - logs[0] >= 1:
        if settings[0] == 0:
            # Zero has no logarithm, so it stands half a power of ten before the least setting.
            logs.insert(0, logs[0] - 0.5)
        is_log = _unevenness(_shares(logs)) < _unevenness(shares)
    if is_log:
        shares = _shares(logs)
    # Adding its index keeps each setting off its neighbour's place, however close they are.
    room = TRACK - (len(settings) - 1)
    return [round(share * room) + index for index, share in enumerate(shares)], is_log


def _shares(values: list[float]) -> list[float]:
    """Scale sorted values so that they run from 0 to 1."""
    return [(value - values[0]) / (values[-1] - values[0] or 1) for value in values]


def _unevenness(shares: list[float]) -> float:
    return sum((after - before) ** 2 for before, after in pairwise(shares))


def _labelled_places(places: list[int], start: int) -> set[int]:
    """Choose the places that get a label: both ends, then the start and any others with room."""
    chosen = {places[0], places[-1]}
    for place in (places[start], *places):
        if all(abs(place - other) >= _BETWEEN_LABELS for other in chosen):
            chosen.add(place)
    return chosen


def _axes(runs: list[_Run], *, log: bool) -> tuple[Axis, Axis]:
    """Return the x and y axes that hold all runs. A linear y axis includes zero."""
    drawn: _Points = []
    for run in runs:
        for points in run.series.values():
            drawn += filter(_is_finite, points)
    if not drawn:
        raise InputError("the table has nothing to draw", "Give it rows with x and y")
    xs, ys = zip(*drawn, strict=True)
    y = _log_axis(min(ys), max(ys)) if log else _linear_axis(min(0, *ys), 1.03 * max(0, *ys))
    return _linear_axis(min(xs), max(xs)), y


def _linear_axis(low: float, high: float) -> Axis:
    """Make an axis with at most six ticks, which are 1, 2 or 5 times a power of ten apart."""
    if high <= low:
        high = low + 1
    power = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(power * n for n in (1, 2, 5, 10) if (high - low) / (power * n) < 6)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return Axis(low, high, [step * count for count in counts], log=False)


def _log_axis(low: float, high: float) -> Axis:
    last = math.floor(math.log10(high)) + 1
    first = max(math.floor(math.log10(low)), last - _MOST_DECADES)
    return Axis(first, last, [10.0**power for power in range(first, last + 1)], log=True)


def _is_finite(point: tuple[float, float]) -> bool:
    return math.isfinite(sum(point))


def _path(points: _Points, x_axis: Axis, y_axis: Axis, *, dots: bool) -> str:
    """Return the SVG path of a series. A missing value breaks its line."""
    steps = []
    joined = False
    for x, y in points:
        is_drawn = _is_finite((x, y))
        if is_drawn:
            place = f"{_SIZE * x_axis.share(x):.0f} {_SIZE * (1 - y_axis.share(y)):.0f}"
            # `h0` is a stroke of no length, whose round ends make a dot.
            steps.append(f"L{place}" if joined else f"M{place}h0")
        joined = is_drawn and not dots
    return "".join(steps)
