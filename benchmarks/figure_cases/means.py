"""Seeded figures of means with error bars, as bars or markers, in the styles that journals have."""

import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageFilter

from figure_cases.case import Array

KINDS = ("bars", "points")
FILLS = (
    [("white", ""), ("black", ""), ("0.7", ""), ("white", "///"), ("0.4", "")],
    [("white", "xx"), ("white", ".."), ("white", "--"), ("0.8", "\\\\"), ("white", "||")],
    [("#f8766d", ""), ("#00ba38", ""), ("#619cff", ""), ("#c77cff", ""), ("#ffd92f", "")],
)
MARKERS = [("o", "k"), ("o", "w"), ("s", "k"), ("s", "w"), ("^", "k"), ("^", "w"), ("D", "0.6")]


@dataclass
class Means:
    image: bytes
    spec: dict[str, Any]
    truth: pd.DataFrame  # series, x, y and error
    span: float

    def write(self, folder: Path) -> Path:
        (folder / self.spec["image"]).write_bytes(self.image)
        (folder / "figure.yaml").write_text(yaml.safe_dump(self.spec))
        return folder / "figure.yaml"

    def score(self, table: pd.DataFrame | None) -> pd.DataFrame:
        """As for a published figure, but a value must also have the right series and category."""
        score = pd.DataFrame(np.inf, self.truth.index, ["mean", "error_bar", "stated"])
        if table is None:
            return score
        single = table.drop_duplicates(["series", "x"], keep=False)
        ours = self.truth[["series", "x"]].merge(single, how="left")
        outer = np.where(self.truth["y"] > 0, ours["y_high"] - ours["y"], ours["y"] - ours["y_low"])
        score["mean"] = np.abs(ours["y"] - self.truth["y"])
        score["error_bar"] = np.abs(outer - self.truth["error"])
        score["stated"] = ours["y_error"]
        return score.fillna(np.inf) / self.span


def simulate(kind: str, seed: int) -> Means:
    random = np.random.default_rng([seed, KINDS.index(kind), 7])
    dpi, count, categories = (int(random.integers(*ends)) for ends in ((100, 220), (1, 4), (2, 7)))
    figure = Figure((6, 4.2), dpi=dpi)
    canvas = FigureCanvasAgg(figure)
    axes = figure.add_axes((0.1, 0.1, 0.7, 0.85))
    y, errors = random.uniform([[[10]], [[3]]], [[[85]], [[9]]], (2, count, categories))
    if kind == "bars" and random.random() < 0.15:
        y *= random.choice([-0.4, 1], y.shape)
    axes.set(xlim=(0.35, categories + 0.65), ylim=(-50 if y.min() < 0 else 0, 105))
    axes.set_xticks(range(1, categories + 1))
    _style(axes, random)
    with rc_context({"hatch.linewidth": 0.8}):
        draw = _draw_bars if kind == "bars" else _draw_markers
        x, keys = draw(axes, y, errors, random)
        names = [f"Site {letter}" for letter in "ABC"[:count]]
        legend = axes.legend(keys, names, loc="upper left", bbox_to_anchor=(1.02, 1))
        canvas.draw()  # type: ignore[no-untyped-call]
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())[..., :3])  # type: ignore[no-untyped-call]
    angle = random.uniform(-1, 1)
    if random.random() >= 0.3:  # Most figures are upright.
        angle = 0
    picture = picture.rotate(angle, Image.Resampling.BICUBIC, fillcolor="white")
    content = io.BytesIO()
    picture = picture.filter(ImageFilter.GaussianBlur(random.uniform(0, 0.7)))
    picture.save(content, "JPEG", quality=int(random.integers(65, 96)))

    def pixel(display: Any) -> list[int]:
        """Where someone would click: the nearest whole pixel."""
        middle = complex(*picture.size) / 2
        turned = (complex(*display) - middle) * np.exp(1j * np.radians(angle)) + middle
        return [round(turned.real - 0.5), round(picture.height - turned.imag - 0.5)]

    by_key = random.random() < 0.5
    series = []
    for index, handle in enumerate(legend.legend_handles):
        assert handle
        inside = x[index, 0], y[index, 0] / (2 if kind == "bars" else 1)
        example = handle.get_window_extent().get_points().mean(axis=0)
        marker = pixel(example if by_key else axes.transData.transform(inside))
        hint = {"marker": marker} if count > 1 or kind == "points" else {}
        series.append({"name": "abc"[index], "kind": kind, "error_bars": True, **hint})
    ticks = [{"pixel": pixel(axes.transData.transform((0.35, v))), "value": v} for v in (0, 100)]
    truth = pd.DataFrame(
        {
            "series": np.repeat(list("abc"[:count]), categories),
            "x": np.tile(np.arange(1, categories + 1), count),
            "y": y.ravel(),
            "error": errors.ravel(),
        }
    )
    spec = {"image": "figure.jpg", "y": {"ticks": ticks}, "series": series}
    return Means(content.getvalue(), spec, truth, 100)


def _style(axes: Axes, random: np.random.Generator) -> None:
    axes.tick_params(direction=random.choice(["in", "out"]))
    axes.spines[["top", "right"]].set_visible(bool(random.integers(2)))
    axes.set_axisbelow(True)
    style = random.choice(["plain", "plain", "grid", "dotted", "panel"])
    if style == "panel":
        axes.set_facecolor("0.92")
        axes.spines[:].set_visible(False)
        axes.grid(color="white")
    elif style != "plain":
        axis: Any = random.choice(["y", "both"])
        axes.grid(axis=axis, color="0.7", linestyle="-" if style == "grid" else ":")


def _dodged(y: Array, step: float) -> Array:
    count, categories = y.shape
    return np.arange(1, categories + 1) + step * (np.arange(count)[:, None] - (count - 1) / 2)


def _draw_bars(
    axes: Axes, y: Array, errors: Array, random: np.random.Generator
) -> tuple[Array, list[Any]]:
    palette = int(random.integers(3))
    step = random.uniform(0.55, 0.8) / len(y)
    x = _dodged(y, step)
    width = step * random.choice([1, 1, 0.85])
    outline = "k" if palette < 2 or random.integers(2) else "none"
    stroke = random.uniform(0.6, 1.3)
    cap = random.choice([0, 2, 3, 4])
    both, lettered = random.integers(2, size=2)
    keys = []
    for at, mean, error, fill in zip(x, y, errors, random.permutation(5), strict=False):
        face, hatch = FILLS[palette][fill]
        keys.append(axes.bar(at, mean, width, color=face, hatch=hatch, ec=outline, lw=stroke))
        lengths = error if both else [error * (mean < 0), error * (mean > 0)]
        axes.errorbar(at, mean, lengths, fmt="none", c="k", lw=stroke, capsize=cap, mew=stroke)
        for column, top in zip(at, np.maximum(mean + error, 0) + 1, strict=True):
            if lettered:
                axes.text(
                    column, top, random.choice(["a", "b", "ab", "*"]), ha="center", va="bottom"
                )
    if y.min() < 0:
        axes.axhline(0, color="k", lw=stroke)
    return x, keys


def _draw_markers(
    axes: Axes, y: Array, errors: Array, random: np.random.Generator
) -> tuple[Array, list[Any]]:
    size = random.uniform(5, 9)
    line = random.choice(["", "-", "--"])
    x = _dodged(y, 0.0045 * size * (y.shape[1] + 0.3))
    stroke = random.uniform(0.6, 1.2)
    cap = random.choice([0, 3, 5])
    keys = []
    for at, mean, error, style in zip(x, y, errors, random.permutation(7), strict=False):
        shape, face = MARKERS[style]
        axes.errorbar(at, mean, error, fmt="none", c="k", lw=stroke, capsize=cap, mew=stroke)
        keys += axes.plot(at, mean, f"k{shape}{line}", ms=size, mfc=face, lw=stroke, zorder=3)
    return x, keys
