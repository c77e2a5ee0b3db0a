"""Writes a first spec for an image, given the values at its first and last labelled ticks."""

import logging
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from littoral.digitising.axes.frame import Ticks, find_ticks
from littoral.digitising.imaging.arrays import Numbers, Picture
from littoral.digitising.imaging.image import SUFFIXES, open_image
from littoral.digitising.imaging.pdf_paths import Outline, read_outlines
from littoral.digitising.spec import DPI, Box, days_since_epoch, read_colour, read_number
from littoral.errors import InputError
from littoral.reading.encoding import read_bytes

log = logging.getLogger(__name__)

# The leading digits that the step between two ticks usually has: 2.5 stands for 0.25, 25 and so on.
ROUND_STEPS = (1, 1.2, 1.25, 1.5, 2, 2.4, 2.5, 3, 4, 5, 6, 7, 7.5, 8, 9, 10)
NO_AXIS_REMEDY = (
    "Click its ticks on the page that --edit writes, or give the plot's box as --within"
)


@dataclass(frozen=True)
class Request:
    """What the user says about an image on the command line."""

    image: Path
    values: dict[str, list[str]] = field(default_factory=dict)  # The first and last, by axis.
    log: list[str] = field(default_factory=list)  # The names of the logarithmic axes.
    kind: str | None = None
    colours: list[str] = field(default_factory=list)
    error_bars: bool = False
    page: int | None = None
    dpi: float | None = None
    within: Box | None = None


@dataclass(frozen=True)
class Draft:
    """A first spec, with what the page needs to show it."""

    content: dict[str, Any]  # A spec. An axis whose values were not given is left out.
    picture: Picture
    ticks: dict[str, Ticks]
    notes: list[str]  # What was found, and what is doubtful about it.

    def as_yaml(self) -> str:
        comments = "".join(f"# {note}\n" for note in self.notes)
        return comments + yaml.safe_dump(
            self.content, default_flow_style=None, sort_keys=False, allow_unicode=True, width=100
        )


def is_figure(path: Path) -> bool:
    return path.suffix.lower() in (*SUFFIXES, ".pdf")


def draft_spec(request: Request, spec: Path) -> Draft:
    """Return a first spec. It will be saved as `spec`, so it names the image relative to that."""
    series = _series(request)
    content = read_bytes(request.image, None)
    picture = open_image(content, request.image, request.page, request.dpi or DPI)
    outlines = read_outlines(content, request.page, request.dpi or DPI)
    ticks = find_ticks(picture, request.within)
    notes = []
    relative = os.path.relpath(
        request.image.parent.resolve() / request.image.name, spec.parent.resolve()
    )
    entries: dict[str, Any] = {"image": Path(relative).as_posix()}
    entries |= {key: value for key in ("page", "dpi") if (value := getattr(request, key))}
    for name, typed in sorted(request.values.items()):
        scale, values = _values(name, typed, name in request.log, request.image)
        if not len(found := ticks[name].labelled):
            raise InputError(
                f"found no {name} axis with labels", NO_AXIS_REMEDY, file=request.image
            )
        ends = _on_paths(found[[0, -1]], outlines, name).round(2).tolist()
        pairs = [{"pixel": end, "value": value} for end, value in zip(ends, values, strict=True)]
        entries[name] = {"scale": scale, "ticks": pairs}
        notes += _report(name, ticks[name], scale, values, request.image)
    entries["series"] = series
    if request.within and (outside := _outside(request.within, picture)):
        entries["exclude"] = outside
    return Draft(entries, picture, ticks, notes)


def _outside(within: Box, picture: Picture) -> list[list[float]]:
    """Return boxes that cover the rest of the image, so that no other plot is read."""
    left, top, right, bottom = (round(edge) for edge in within)
    last_row, last_column = (size - 1 for size in picture.shape[:2])
    boxes = [
        Box(0, 0, left - 1, last_row),
        Box(right + 1, 0, last_column, last_row),
        Box(0, 0, last_column, top - 1),
        Box(0, bottom + 1, last_column, last_row),
    ]
    return [list(box) for box in boxes if box.left < box.right and box.top < box.bottom]


def _series(request: Request) -> list[dict[str, Any]]:
    """Return the spec's series: one for each colour, or else one named after the image."""
    categories = request.values and "x" not in request.values
    kind = request.kind or ("bars" if categories else "points")
    if kind == "line" and (categories or request.error_bars):
        remedy = "Give --x FIRST LAST, and leave out --error-bars"
        raise InputError(
            "a line needs an x axis, and has no error bars", remedy, file=request.image
        )
    for colour in request.colours:
        read_colour(colour, request.image, "--colour")
    series = [{"name": one, "kind": kind, "colour": one} for one in dict.fromkeys(request.colours)]
    extra = {"error_bars": True} if request.error_bars else {}
    return [one | extra for one in series or [{"name": request.image.stem, "kind": kind}]]


def _values(name: str, typed: list[str], is_log: bool, image: Path) -> tuple[str, list[Any]]:
    """Return an axis' scale and the values of its two ticks, from what was typed for them."""
    if not is_log and all(days_since_epoch(text) is not None for text in typed):
        return "date", typed
    values = [value for text in typed if (value := read_number(text)) is not None]
    if len(values) < len(typed):
        cause = f"--{name} {' '.join(typed)} is not two numbers or two dates"
        raise InputError(cause, "Write them as in 0.5, 1e5 or 1975-03-01", file=image)
    if values[0] == values[1] or (is_log and min(values) <= 0):
        cause = f"--{name} needs two different values" + (" above zero" if is_log else "")
        raise InputError(cause, "Give those of the first and last labelled tick", file=image)
    return "log" if is_log else "linear", values


def _on_paths(pixels: Numbers, outlines: list[Outline], name: str) -> Numbers:
    """Return the ticks, moved to where a vector PDF's own tick marks meet the axis."""
    along = "xy".index(name)
    strokes = [one.points for one in outlines if one.stroke and len(one.points) == 2]
    ends = np.reshape([one for one in strokes if np.ptp(one[:, along]) < 0.01], (-1, 2))
    if not len(ends):
        return pixels
    distance = np.linalg.norm(pixels[:, None] - ends, axis=2)
    return ends[distance.argmin(axis=1)] if distance.min(axis=1).max() < 1.5 else pixels


def _report(name: str, ticks: Ticks, scale: str, values: list[Any], image: Path) -> list[str]:
    """Log what was found of an axis, and return it as comments for the spec."""
    count = len(ticks.labelled)
    doubts = list(ticks.doubts)
    first, last = (f"[{column:.0f}, {row:.0f}]" for column, row in ticks.labelled[[0, -1]])
    found = f"{count} labelled ticks, from {first} to {last}"
    if ticks.even and scale != "date":
        if scale == "log":
            step = max(values[1] / values[0], values[0] / values[1]) ** (1 / (count - 1))
            found += f", in steps of × {step:.4g}"
        else:
            step = abs(values[1] - values[0]) / (count - 1)
            found += f", in steps of {step:.4g}"
        digits = step / 10 ** np.floor(np.log10(step))
        if not np.isclose(digits, ROUND_STEPS, rtol=1e-3).any():
            doubts.append(
                "that step is not a round number, so a tick, a value or the scale is wrong"
            )
    if not doubts:
        log.info("%s, %s axis: %s.", image, name, found)
        return [f"The {name} axis has {found}."]
    unsure = f"Unsure of these ticks: {'; '.join(doubts)}."
    log.warning("%s, %s axis: %s. %s Check them on the overlay.", image, name, found, unsure)
    return [f"The {name} axis has {found}.", unsure]
