"""Draws every run of a paper's slider as SVG. The page then only chooses which run to show.

A run is the model's output at one setting, and the track is the bar along which the handle moves.
"""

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
_MOST_DECADES = 8  # powers of ten on a logarithmic axis
# The number of steps on the track. A mouse or finger always moves the handle by many, so slider.js
# can take a move by one step for an arrow key.
TRACK = 1_000_000
_BETWEEN_LABELS = TRACK // 9


@dataclass
class Curve:
    """One series of one run. A missing x or y is NaN."""

    name: str
    kind: str
    colour: int = 0
    points: list[tuple[float, float]] = field(default_factory=list)

    @property
    def dots(self) -> bool:
        """Whether it is drawn as dots, and not as a line."""
        return self.kind in ("observed", "digitised") or len(self.points) == 1


@dataclass
class Run:
    """What the page shows at one position of the slider."""

    setting: float
    says: str = ""
    """The sentence that is shown with this run."""
    curves: dict[tuple[str, str], Curve] = field(default_factory=dict)
    """By name and kind."""
    place: int = 0
    """The position on the track, from 0 to TRACK."""

    @property
    def label(self) -> str:
        return f"{self.setting:,g}"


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
    """A slider's runs in the order of their settings, and the axes that they share."""

    about: declarations.Slider
    runs: list[Run]
    x: Axis
    y: Axis
    log_track: bool

    @property
    def start(self) -> Run:
        """The run that is shown first."""
        return min(self.runs, key=lambda run: abs(run.setting - self.about.start))

    @property
    def labelled_places(self) -> set[int]:
        """The places that get a label: both ends, and others if there is room, the start first."""
        chosen = {self.runs[0].place, self.runs[-1].place}
        for run in (self.start, *self.runs):
            if all(abs(run.place - other) >= _BETWEEN_LABELS for other in chosen):
                chosen.add(run.place)
        return chosen

    def path(self, curve: Curve) -> str:
        """Return the SVG path of a curve. A missing value breaks its line."""
        steps = []
        joined = False
        for x, y in curve.points:
            is_drawn = math.isfinite(x + y)
            if is_drawn:
                place = f"{_SIZE * self.x.share(x):.0f} {_SIZE * (1 - self.y.share(y)):.0f}"
                # `h0` is a stroke of no length, whose round ends make a dot.
                steps.append(f"L{place}" if joined else f"M{place}h0")
            joined = is_drawn and not curve.dots
        return "".join(steps)


def slider(results: PaperResults) -> Slider | None:
    """Prepare the slider that paper.yaml declares, if it declares one."""
    about = results.about.slider
    if not about:
        return None
    with results.errors_at_key("slider.table"):
        runs = _read_runs(results, about)
        x, y = _axes([curve for run in runs for curve in run.curves.values()], log=about.log)
    names = list(dict.fromkeys(key for run in runs for key in run.curves))
    for run in runs:
        for position, (key, curve) in enumerate(run.curves.items()):
            # A series keeps its colour from run to run, unless there are too many names for that.
            curve.colour = names.index(key) if len(names) <= _COLOURS else position % _COLOURS
    runs.sort(key=lambda run: run.setting)
    log_track = _place_on_track(runs)
    return Slider(about, runs, x, y, log_track)


def _read_runs(results: PaperResults, about: declarations.Slider) -> list[Run]:
    """Read the slider's table into a run for each setting."""
    rows = results.required_table(about.table)
    if missing := [column for column in _COLUMNS if column not in rows[0]]:
        remedy = f"Give it the columns {', '.join(_COLUMNS)}"
        raise InputError(f"the table '{about.table}' has no column '{missing[0]}'", remedy)
    runs: dict[float, Run] = {}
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
        run = runs.setdefault(setting, Run(setting))
        run.says = run.says or row["says"]
        key = (row["series"], row["kind"])
        point = (x, math.nan if about.log and y <= 0 else y)
        run.curves.setdefault(key, Curve(*key)).points.append(point)
    return list(runs.values())


def _place_on_track(runs: list[Run]) -> bool:
    """Give each of the sorted runs its place, and return whether the track is logarithmic.

    It is logarithmic if the settings span at least a factor of ten and lie more evenly that way,
    as 1, 10 and 100 do.
    """
    settings = [run.setting for run in runs]
    is_log = False
    logs = [math.log10(setting) for setting in settings if setting > 0]
    if settings[0] >= 0 and logs and logs[-1] - logs[0] >= 1:
        if settings[0] == 0:
            # Zero has no logarithm, so it stands half a power of ten before the least setting.
            logs.insert(0, logs[0] - 0.5)
        is_log = _unevenness(logs) < _unevenness(settings)
    room = TRACK - (len(runs) - 1)
    for index, share in enumerate(_shares(logs if is_log else settings)):
        # Adding the index keeps a run off its neighbour's place, however close they are.
        runs[index].place = round(share * room) + index
    return is_log


def _shares(values: list[float]) -> list[float]:
    """Scale sorted values so that they run from 0 to 1."""
    return [(value - values[0]) / (values[-1] - values[0] or 1) for value in values]


def _unevenness(values: list[float]) -> float:
    """Return the sum of the squared gaps between sorted values. It is least for equal gaps."""
    return sum((after - before) ** 2 for before, after in pairwise(_shares(values)))


def _axes(curves: list[Curve], *, log: bool) -> tuple[Axis, Axis]:
    """Return the x and y axes that hold all curves. A linear y axis includes zero."""
    drawn = [(x, y) for curve in curves for x, y in curve.points if math.isfinite(x + y)]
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
