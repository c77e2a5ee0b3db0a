"""Seeded plots of simulated numbers, degraded like old scans."""

import io
from typing import Any

import cv2
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image
from scipy.spatial import KDTree

from figure_cases.case import Array, Case

KINDS = ("coloured points", "black points", "joined points", "coloured lines", "black lines")
COLOURS = ("#d62728", "#1f77b4", "#2ca02c")
MARKERS = (("o", True), ("o", False), ("^", True), ("^", False), ("x", True), ("+", True))
DPI = 100


def simulate(kind: str, seed: int, degraded: bool = True) -> Case:
    random = np.random.default_rng([seed, KINDS.index(kind)])
    figure = Figure((9, 6.5), dpi=DPI)
    canvas = FigureCanvasAgg(figure)
    axes = figure.add_subplot()
    log = bool(random.integers(2))
    limits = np.array([[0, 0.1 if log else 0], [360, 1000 if log else 80]])
    axes.set(xlim=limits[:, 0], ylim=limits[:, 1], xlabel="Day", ylabel="Density")
    axes.set_yscale("log" if log else "linear")
    axes.tick_params(direction=random.choice(["in", "out"]))
    axes.spines[["top", "right"]].set_visible(bool(random.integers(2)))
    if grid := ["", "-", ":"][random.integers(3)]:
        axes.grid(linestyle=grid, color="0.45", linewidth=0.6)
    axes.set_axisbelow(True)
    width = random.uniform(9, 14)  # Of a marker, in pixels.
    draw = _draw_lines if kind.endswith("lines") else _draw_points
    series, places = draw(axes, kind, width, random)
    canvas.draw()  # type: ignore[no-untyped-call]
    picture = np.asarray(canvas.buffer_rgba())[..., :3]  # type: ignore[no-untyped-call]
    image, warp = _degrade(picture, random) if degraded else (_encode(picture), np.eye(2, 3))

    def pixel(place: Any) -> list[int]:
        """Where someone would click: the nearest whole pixel."""
        right, up = axes.transAxes.transform(place)
        return [round(v) for v in warp @ [right - 0.5, len(picture) - up - 0.5, 1]]

    def values(place: Any) -> Array:
        return np.asarray((axes.transAxes + axes.transData.inverted()).transform(place))

    for one in series:
        if "marker" in one:
            one["marker"] = pixel(one["marker"])
        if "through" in one:
            one["through"] = [pixel(place) for place in one["through"]]
    spec: dict[str, Any] = {"image": "figure.jpg" if degraded else "figure.png", "series": series}
    for index, axis in enumerate("xy"):
        ticks = np.outer([0, 0.5, 1], np.eye(2)[index])
        spec[axis] = {
            "scale": "log" if log and axis == "y" else "linear",
            "ticks": [{"pixel": pixel(t), "value": float(values(t)[index])} for t in ticks],
        }
    truth = {name: values(place) for name, place in places.items()}
    return Case(image, spec, truth, limits, (axes.bbox.width, axes.bbox.height), width / 2)


def _draw_points(
    axes: Axes, kind: str, width: float, random: np.random.Generator
) -> tuple[list[dict[str, Any]], dict[str, Array]]:
    """Three scattered series, or two that are joined by lines as time series are."""
    joined = kind == "joined points"
    places = {}
    for name in "ab" if joined else "abc":
        x = np.linspace(0.03, 0.97, 30) if joined else random.uniform(0.02, 0.98, 40)
        y = _curve(x, random) + random.normal(0, 0.04 if joined else 0.09, len(x))
        places[name] = np.column_stack([x, 1 - np.abs(1 - np.abs(y))])
    everything = KDTree(np.vstack(list(places.values())))
    open_face = "white" if joined else "none"
    series = []
    for index, (name, style) in enumerate(zip(places, random.permutation(6), strict=False)):
        shape, filled = MARKERS[style]
        colour = COLOURS[index] if kind == "coloured points" else "#000000"
        axes.plot(
            *places[name].T,
            marker=shape,
            color=colour,
            linestyle="-" if joined else "",
            linewidth=0.8,
            markersize=width * 72 / DPI,
            markerfacecolor=colour if filled else open_face,
            markeredgewidth=1.1,
            transform=axes.transAxes,
            clip_on=False,
        )
        # As the docs advise, the example is a marker that stands apart.
        example = places[name][np.asarray(everything.query(places[name], k=2)[0])[:, 1].argmax()]
        hint = {"colour": colour} if kind == "coloured points" else {"marker": example}
        series.append({"name": name, "kind": "points", **hint})
    return series, places


def _draw_lines(
    axes: Axes, kind: str, width: float, random: np.random.Generator
) -> tuple[list[dict[str, Any]], dict[str, Array]]:
    """Three curves that cross, of which one is dashed."""
    x = np.linspace(0.02, 0.98, 8000)
    places = {name: np.column_stack([x, _curve(x, random)]) for name in "abc"}
    series = []
    for colour, (name, place) in zip(COLOURS, places.items(), strict=True):
        black = kind == "black lines"
        axes.plot(
            *place.T,
            color="k" if black else colour,
            linestyle="--" if name == "c" else "-",
            linewidth=width / 9,
            transform=axes.transAxes,
        )
        # One pixel in each third of a black line, where it is furthest from the others.
        others = KDTree(np.vstack([other for other in places.values() if other is not place]))
        thirds = np.array_split(place[::20], 3)
        through = [third[np.argmax(others.query(third)[0])] for third in thirds]
        hint = {"through": through, "dashed": name == "c"} if black else {"colour": colour}
        series.append({"name": name, "kind": "line", **hint})
    return series, places


def _curve(x: Array, random: np.random.Generator) -> Array:
    cycles = random.uniform([0.5, 2], [1.5, 3.5])
    phase = random.uniform(0, 2 * np.pi, 2)
    waves = np.sin(2 * np.pi * np.outer(x, cycles) + phase) @ [0.25, 0.07]
    return np.asarray(random.uniform(0.38, 0.62) + waves)


def _degrade(picture: Array, random: np.random.Generator) -> tuple[bytes, Array]:
    """Rotation, skew, blur, tinted and unevenly lit paper, grain, speckle and JPEG."""
    height, width = picture.shape[:2]
    warp = cv2.getRotationMatrix2D((width / 2, height / 2), random.uniform(-6, 6), 1)
    warp[:, 1] += warp[:, 0] * np.tan(np.radians(random.uniform(-1.5, 1.5)))
    warp[:, 2] += 40
    size = (width + 80, height + 80)
    scan = cv2.warpAffine(picture, warp, size, flags=cv2.INTER_CUBIC, borderValue=(255,) * 3)
    for shade in (0, 255):
        for centre in random.integers(0, size, (400, 2)).tolist():
            cv2.circle(scan, centre, int(random.random() < 0.3), (shade,) * 3, -1)
    scan = cv2.GaussianBlur(scan.astype(np.float32), (0, 0), random.uniform(0.4, 1.1))
    light = np.linspace(1, random.uniform(0.88, 1), size[0])[:, None]
    paper = 1 - random.uniform(0, 1) * np.array([0.03, 0.06, 0.14])
    grain = random.normal(0, random.uniform(2, 7), (*scan.shape[:2], 1))
    scan = (scan * light * paper + grain).clip(0, 255).astype(np.uint8)
    return _encode(scan, "JPEG", quality=int(random.integers(45, 86))), warp


def _encode(picture: Array, kind: str = "PNG", **options: Any) -> bytes:
    content = io.BytesIO()
    Image.fromarray(picture).save(content, kind, **options)
    return content.getvalue()
