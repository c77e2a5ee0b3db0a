"""Reads and checks a figure spec. The workflow imports this at start-up, so it avoids numpy."""

import math
import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from littoral.errors import InputError
from littoral.reading.schema import validate
from littoral.reading.yaml_file import read_yaml

SPEC_SUFFIXES = (".yaml", ".yml")
EPOCH = datetime(1970, 1, 1)
DPI = 150  # At which a PDF is drawn, unless the spec says otherwise.
# The keys that do not apply to each kind of series.
INAPPLICABLE_KEYS = {
    "points": ("through", "dashed", "redraw", "start", "end"),
    "line": ("marker", "anchor", "error_bars", "error_ends"),
    "bars": ("through", "dashed", "redraw", "start", "end", "anchor"),
}
# The keys that steer or correct a search, and so have no effect on a series that is read by hand.
SEARCH_KEYS = ("colour", "marker", "through", "remove", "redraw", "start", "end")

Pixel = tuple[float, float]
Colour = tuple[int, int, int]


class Box(NamedTuple):
    """An upright rectangle. Rows count downwards, so `top` is less than `bottom`."""

    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Axis:
    """The ticks of one axis."""

    name: str
    scale: str
    pixels: list[Pixel]
    values: list[float]  # On a date axis, days since EPOCH.


@dataclass(frozen=True)
class Series:
    """One series of a spec. spec.schema.yaml describes the keys."""

    name: str
    kind: str
    colour: Colour | None
    marker: tuple[float, ...] | None  # A pixel or a box.
    anchor: str | None
    through: list[Pixel]
    dashed: bool
    add: list[Pixel]
    remove: list[Pixel]
    error_bars: bool
    error_ends: list[Pixel]
    redraw: list[list[Pixel]]
    by_hand: bool
    axis: str
    start: Pixel | None
    end: Pixel | None

    @property
    def tips(self) -> list[tuple[Pixel, int]]:
        """A line's `start` and `end`, if given, each with the side on which the line lies.

        That is 1, to the right, for the start, and -1 for the end.
        """
        return [(pixel, way) for pixel, way in ((self.start, 1), (self.end, -1)) if pixel]

    @property
    def pixels(self) -> list[Pixel]:
        """Every pixel that the user gave. Of a box around an example, only its first corner."""
        example = [(self.marker[0], self.marker[1])] if self.marker else []
        tips = [pixel for pixel, _ in self.tips]
        redrawn = [pixel for stretch in self.redraw for pixel in stretch]
        return example + tips + self.through + self.add + self.remove + self.error_ends + redrawn


@dataclass(frozen=True)
class Spec:
    """A figure spec that has been checked."""

    path: Path
    image: Path
    page: int | None
    dpi: float
    x: Axis | None  # None for categories, which are counted from 1 at the left.
    y_axes: dict[str, Axis]  # By name: y, and y2 if there is a second.
    series: list[Series]
    area: Box | None
    exclude: list[Box]

    @property
    def axes(self) -> list[Axis]:
        return [axis for axis in (self.x, *self.y_axes.values()) if axis]

    @property
    def searched(self) -> list[Series]:
        return [series for series in self.series if not series.by_hand]


def source_files(path: Path) -> list[Path]:
    """Return the files that the digitised values depend on."""
    return [path, read_spec(path).image] if path.suffix.lower() in SPEC_SUFFIXES else [path]


def read_content(path: Path) -> dict[str, Any]:
    """Return the keys of a spec that meets the schema, in a form that JSON keeps unchanged."""
    content: dict[str, Any] = _dates_as_text(read_yaml(path))
    validate(content, read_yaml(Path(__file__).with_name("spec.schema.yaml")), path)
    for series in content["series"]:
        if isinstance(series["name"], float):  # JavaScript would turn the name 1.0 into 1.
            series["name"] = str(series["name"])
    return content


def read_spec(path: Path) -> Spec:
    """Read a spec, and refuse it if its keys are wrong or contradict each other."""
    content = read_content(path)
    # A spec written on Windows must open elsewhere.
    image = path.parent / content["image"].strip().replace("\\", "/")
    if not image.is_file():
        remedy = "Give its path relative to the spec"
        raise InputError(f"there is no file {image}", remedy, file=path, place="key image")
    spec = Spec(
        path=path,
        image=image,
        page=int(content["page"]) if "page" in content else None,
        dpi=content.get("dpi", DPI),
        x=_axis("x", content["x"], path) if "x" in content else None,
        y_axes={name: _axis(name, content[name], path) for name in ("y", "y2") if name in content},
        series=[_series(entry, path) for entry in content["series"]],
        area=_box(content["area"]) if "area" in content else None,
        exclude=[_box(box) for box in content.get("exclude") or []],
    )
    _check_series(spec)
    return spec


def _check_series(spec: Spec) -> None:
    names = [series.name for series in spec.series]
    for series in spec.series:
        if names.count(series.name) > 1:
            cause = f"two series are named '{series.name}'"
            raise InputError(cause, "Rename one", file=spec.path, place="key series")
        refusal = partial(InputError, file=spec.path, place=f"series '{series.name}'")
        if series.kind == "line" and not spec.x:
            cause = "a line has no categories to count, and there is no x axis"
            raise refusal(cause, "Add 'x' with two ticks")
        if series.axis not in spec.y_axes:
            raise refusal("there is no second y axis", "Add 'y2' with two ticks, or remove 'axis'")
        if series.by_hand and not series.add:
            raise refusal("it is read by hand, but has no pixels", "List them under 'add'")
    if len({axis.scale == "date" for axis in spec.y_axes.values()}) > 1:
        cause = "one y axis has dates and the other has numbers"
        raise InputError(cause, "Write a spec for each", file=spec.path, place="key y2")


def days_since_epoch(text: str) -> float | None:
    """Return the days from 1970 to a date, or None if the text is not one.

    The year must come first, as in 1975-03-01, which is the only order that cannot be misread.
    """
    match = re.fullmatch(
        r"(\d{4})[-/](\d\d?)(?:[-/](\d\d?)(?:[ T](\d\d?)(?::(\d\d?))?(?::(\d\d?))?Z?)?)?",
        text.strip(),
    )
    if not match:
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
    try:
        moment = datetime(year, month, day if match[3] else 1, hour, minute, second)
    except ValueError:
        return None
    return (moment - EPOCH) / timedelta(days=1)


def _dates_as_text(node: Any) -> Any:
    """Return YAML's content with its dates as text, because a JSON schema knows no dates."""
    if isinstance(node, dict):
        return {key: _dates_as_text(value) for key, value in node.items()}
    if isinstance(node, list):
        return [_dates_as_text(value) for value in node]
    # The first 19 characters, as in 1975-03-01T12:00:00, leave out any fraction and time zone.
    return node.isoformat()[:19] if isinstance(node, date) else node


def _box(corners: list[float]) -> Box:
    """Return the box between two opposite corners, given in any order."""
    columns = corners[0::2]
    rows = corners[1::2]
    return Box(min(columns), min(rows), max(columns), max(rows))


def _pixels(pairs: list[list[float]] | None) -> list[Pixel]:
    return [(column, row) for column, row in pairs or []]


def _axis(name: str, entry: dict[str, Any], path: Path) -> Axis:
    scale = entry.get("scale", "linear")
    values = []
    for index, tick in enumerate(entry["ticks"]):
        text = str(tick["value"])
        if scale == "date":
            value = days_since_epoch(text)
            cause = f"'{text}' is not a date"
            remedy = "Write the year first, as in 1975-03-01"
        else:
            value = read_number(text)
            cause = f"'{text}' is not a number"
            remedy = "Write it as in 0.5 or 1e5, or give the axis 'scale: date'"
        if value is None:
            raise InputError(cause, remedy, file=path, place=f"key {name}.ticks.{index}.value")
        values.append(value)
    return Axis(name, scale, _pixels([tick["pixel"] for tick in entry["ticks"]]), values)


def read_number(text: str) -> float | None:
    """Return the finite number that a text spells, or None."""
    try:
        value = float(text.replace("−", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _series(entry: dict[str, Any], path: Path) -> Series:
    name = str(entry["name"])
    kind = entry["kind"]
    place = f"series '{name}'"
    for key in INAPPLICABLE_KEYS[kind]:
        if key in entry:
            cause = f"'{key}' does not apply to 'kind: {kind}'"
            raise InputError(cause, "Remove it, or change the kind", file=path, place=place)
    if entry.get("by_hand"):
        entry = {key: value for key, value in entry.items() if key not in SEARCH_KEYS}
    marker = entry.get("marker")
    if marker and len(marker) == 3:
        remedy = "Write [column, row] or [left, top, right, bottom]"
        raise InputError("the marker has three numbers", remedy, file=path, place=place)
    return Series(
        name=name,
        kind=kind,
        colour=read_colour(entry["colour"], path, place) if "colour" in entry else None,
        marker=marker and (_box(marker) if len(marker) == 4 else tuple(marker)),
        anchor=entry.get("anchor"),
        through=_pixels(entry.get("through")),
        dashed=entry.get("dashed", False),
        add=_pixels(entry.get("add")),
        remove=_pixels(entry.get("remove")),
        error_bars=entry.get("error_bars", False),
        error_ends=_pixels(entry.get("error_ends")),
        redraw=[_pixels(stretch) for stretch in entry.get("redraw") or [] if stretch],
        by_hand=entry.get("by_hand", False),
        axis=entry.get("axis", "y"),
        start=tuple(entry["start"]) if "start" in entry else None,
        end=tuple(entry["end"]) if "end" in entry else None,
    )


def read_colour(text: str, path: Path, place: str) -> Colour:
    """Return the red, green and blue of a colour such as "#ff0000" or "red"."""
    from PIL import ImageColor

    try:
        red, green, blue, *_ = ImageColor.getrgb(text.strip())
    except ValueError:
        remedy = 'Write it as in "#ff0000", or use a CSS name such as red'
        raise InputError(f"'{text}' is not a colour", remedy, file=path, place=place) from None
    return red, green, blue
