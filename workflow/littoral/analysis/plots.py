"""Charts of a user's observations with the fitted curves or peaks, a panel for each group."""

import logging
import math
import warnings
from collections.abc import Container
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from littoral.analysis.doubts import Label
from littoral.analysis.observations import Observations
from littoral.charts import BLACK, Chart, Panel, literal
from littoral.ecology.arrays import Array
from littoral.errors import InputError
from littoral.writing import atomic

if TYPE_CHECKING:
    from littoral.analysis.model import Model, Result, Results

log = logging.getLogger(__name__)

_MAX_PANELS = 30
_SUFFIXES = (".png", ".svg", ".pdf")
_MANY_POINTS = 5000
# A species dwarfs another if its highest density is this many times greater.
_DWARFED = 8
_DASHES = ("-", "--", "-.", ":")


def fits(observed: Observations, found: "Results", model: "Model") -> Chart:
    """Draw the samples of each group, with the curve of each model that was fitted to them."""
    y_name = observed.y_column or ", ".join(observed.y_names)
    title = f"{_label(y_name)} against {_label(observed.x_name)}"
    of_species = observed.together
    # Three panels side by side have no room for dates or long numbers along x.
    columns = 3 if not observed.dated and 0.1 < observed.rows.x.abs().max() < 1000 else 2
    tops = observed.rows.groupby("series").y.max()
    has_room = len(observed.groups) <= _MAX_PANELS / len(tops)
    if of_species and has_room and tops.max() > _DWARFED * tops.min():
        # On one axis the scarcer species would lie flat, so each gets a panel.
        observed = replace(observed, together=False)
        found = {
            each: found[Label(each.group)] for each in observed.groups if Label(each.group) in found
        }
        columns = 1
    chart, panels = _chart(title, observed, found, model.log_axes(), columns)
    for label, rows in observed.groups.items():
        results = found.get(label, [])
        if of_species:
            _draw_species(panels[label], rows, results, model, observed.y_names)
        else:
            _draw_fits(panels[label], rows, results, model)
    return chart


def _draw_fits(panel: Panel, rows: pd.DataFrame, results: list["Result"], model: "Model") -> None:
    _draw_points(panel, rows)
    candidates = [each.name for each in model.candidates()]
    for result in results:
        shown, x = _grid(result, model)
        # A model keeps its style in every panel, whatever its rank there.
        first_style = candidates.index(result.model_name)
        for style, (name, curve) in enumerate(model.curves(result).items(), first_style):
            dashes = _DASHES[style]
            panel.line(shown, curve(x), name, "simulated", colour=style + 1, linestyle=dashes)


def _draw_species(
    panel: Panel,
    rows: pd.DataFrame,
    results: list["Result"],
    model: "Model",
    names: tuple[str, ...],
) -> None:
    species = {at: _label(names[at]) for at in np.unique(rows.series).tolist()}
    for at, name in species.items():
        _draw_points(panel, rows[rows.series == at], name, colour=at, marker="os^Dv"[at % 5])
    for result in results:
        shown, x = _grid(result, model)
        densities = result.fit.predict(x)
        for at, name in species.items():
            panel.line(shown, densities[:, at], f"{name}, {model.name} fit", "simulated", colour=at)


def _grid(result: "Result", model: "Model") -> tuple["pd.Series[Any]", Array]:
    """Return 300 values of x across the samples: as the user gave x, and as the curve takes it."""
    sampled = result.sample.rows.x
    shown: pd.Series[Any]
    if sampled.dtype.kind == "M":
        shown = pd.Series(pd.date_range(sampled.min(), sampled.max(), 300))
    else:
        spaced = np.geomspace if "x" in model.log_axes() else np.linspace
        shown = pd.Series(spaced(sampled.min(), sampled.max(), 300))
    return shown, model.curve_x(shown, sampled)


def peaks(observed: Observations, found: dict[Label, pd.DataFrame]) -> Chart:
    """Draw the peaks on a logarithmic axis, where their two exponentials are straight lines."""
    title = f"Peaks of {_label(', '.join(observed.y_names))}"
    chart, panels = _chart(title, observed, found, "y", columns=1)
    for label, rows in observed.groups.items():
        panel = panels[label]
        positive = rows[rows.y > 0]
        _draw_points(panel, positive)
        if len(positive) < len(rows):
            zeros = rows.x[rows.y == 0]
            foot = np.full(len(zeros), (positive.y.min() if len(positive) else 1) / 2)
            style: dict[str, Any] = {"marker": "v", "markerfacecolor": "none", "markersize": 3.5}
            panel.points(zeros, foot, "zero, drawn at the foot", "observed", colour=BLACK, **style)
        if (table := found.get(label)) is None:
            continue
        for limb, foot_name, colour in (("rise", "start", 0), ("fall", "end", 1)):
            # One line draws this limb of every peak. Each adds its foot, its top, and a NaN that
            # breaks the line.
            days = table[[f"{foot_name}_day", "peak_day", "peak_day"]].to_numpy()
            heights = table[[f"{foot_name}_density", "peak_density"]].assign(gap=np.nan).to_numpy()
            name = f"fitted {limb}"
            panel.line(days.ravel(), heights.ravel(), name, "simulated", colour=colour)
    return chart


def check(observed: Observations, path: Path) -> None:
    """Refuse a plot that cannot be drawn. Call this before the fits, since they may take long."""
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError("a plot is png, svg or pdf", "End its name in one of these", file=path)
    if (count := len(observed.groups)) > _MAX_PANELS:
        raise InputError(
            f"{count} groups are too many for one plot",
            f"Choose at most {_MAX_PANELS} with --where, or leave out --plot",
        )


def save(chart: Chart, path: Path, *, force: bool) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        content = chart.render(path.suffix.lower()[1:])
    if any("Glyph" in str(warning.message) for warning in caught):
        log.warning("%s: the font lacks some letters of your names, and draws boxes", path)
    atomic.write(path, content, overwrite=force)


def _chart(
    title: str, observed: Observations, found: Container[Label], log_axes: Any, columns: int
) -> tuple[Chart, dict[Label, Panel]]:
    """Make a chart with a titled panel for each group, in at most this many columns."""
    count = len(observed.groups)
    title_width = 90 // min(columns, count)
    y_width = 32 if count == 1 else 22
    columns = min(columns, 2 if count == 4 else count)
    rows = math.ceil(count / columns)
    chart = Chart(title, rows=rows, columns=columns, height=max(3.2, 2.1 * rows))
    panels = {}
    for label in observed.groups:
        values = ", ".join(map(str, label.group))
        named = f"{observed.by_names[0]}: {values}" if len(label.group) == 1 else values
        end = "" if label in found else " (no result)"
        room = title_width - len(end)
        y_name = "density" if observed.together else label.series or observed.y_names[0]
        panels[label] = chart.panel(
            _label(named if len(named) <= room else values, room) + end,
            x=_label(observed.x_name, 32),
            y=_label(observed.y_column or y_name, y_width),
            log=log_axes,
        )
    return chart, panels


def _draw_points(
    panel: Panel, rows: pd.DataFrame, name: str = "samples", colour: int = BLACK, marker: str = "o"
) -> None:
    many = len(rows) > _MANY_POINTS
    style: dict[str, Any] = {"alpha": 0.55, "markeredgewidth": 0, "zorder": 1, "rasterized": many}
    size = 1.5 if many else 4
    panel.points(
        rows.x, rows.y, name, "observed", colour=colour, marker=marker, markersize=size, **style
    )


def _label(name: str, width: int = 40) -> str:
    """Make a user's name safe to draw: one line, at most `width` long, and not markup."""
    text = " ".join("".join(c if c.isprintable() else " " for c in name).split())
    # Names that begin alike mostly differ at their ends, so a long name is cut in the middle.
    tail = width // 3
    return literal(text if len(text) <= width else f"{text[: width - tail - 1]}…{text[-tail:]}")
