"""Specs and right answers for other people's figures. The pixels in the specs are model-read."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from figure_cases.case import Array, Case

GNUPLOT = ("gnuplot_x_y_points_grid", "gnuplot_x_y_lines_nogrid", "gnuplot_x_log_y_lines_grid")


def _axis(scale: str, *ticks: tuple[float, float, float]) -> dict[str, Any]:
    return {"scale": scale, "ticks": [{"pixel": [c, r], "value": value} for c, r, value in ticks]}


def gnuplot(folder: Path, name: str) -> Case:
    """Engauge Digitizer's samples: three functions, at gnuplot's 100 samples if drawn as points."""
    log = "log" in name
    kind = "points" if "points" in name else "line"
    left, low, high = (75, 0.1, 1000) if log else (55, -2, 10)
    x = np.linspace(-10, 10, 100 if kind == "points" else 20000)
    truth = {}
    series = []
    for divisor, colour in ((3, "#ff0000"), (4, "#00c000"), (5, "#0080ff")):
        y = x * (np.exp if log else np.sin)(x / divisor)
        truth[f"x/{divisor}"] = np.column_stack([x, y])[y >= low]
        series.append({"name": f"x/{divisor}", "kind": kind, "colour": colour})
    spec = {
        "image": f"{name}.png",
        "x": _axis("linear", (left, 761, -10), (969, 761, 10)),
        "y": _axis("log" if log else "linear", (left, 761, low), (left, 20, high)),
        "series": series,
        "exclude": [[810, 25, 955, 79], [810, 79, 935, 85]],
    }
    image = (folder / "figures" / f"{name}.png").read_bytes()
    return Case(image, spec, truth, np.array([[-10, low], [10, high]]), (969 - left, 741), 3.5)


def iris(folder: Path) -> Case:
    """metaDigitise's scatter plot, calibrated with its authors' own four clicks."""
    clicks = _iris_file(folder)
    ticks = [
        (*_iris_pixel(point), value)
        for point, value in zip(clicks["calpoints"], clicks["point_vals"], strict=True)
    ]
    spec = {
        "image": "iris.png",
        "x": _axis("linear", *ticks[2:]),
        "y": _axis("linear", *ticks[:2]),
        "series": [{"name": "setosa", "kind": "points", "colour": "#000000"}],
    }
    truth = np.loadtxt(folder / "figures/iris_setosa_truth.csv", delimiter=",", skiprows=1)
    image = (folder / "figures/iris_scatter.png").read_bytes()
    return Case(image, spec, {"setosa": truth}, np.array([[1, 4.3], [1.9, 5.8]]), (376, 351), 3)


def iris_clicks(folder: Path) -> Array:
    """The values that metaDigitise's authors got by clicking."""
    return np.array([[point["x"], point["y"]] for point in _iris_file(folder)["processed_data"]])


def iris_y_errors(values: Array, truth: Array) -> Array:
    """Of the values that match a flower. The plot jitters x, so only y can be scored."""
    distance = cdist(values, truth, "chebyshev")
    ours, true = linear_sum_assignment(np.where(distance < 0.05, distance, 1e6))
    return np.asarray(np.abs(values[ours, 1] - truth[true, 1])[distance[ours, true] < 0.05])


def kam(folder: Path) -> Case:
    """Kam et al. (2003), Fig. 2, as a JPEG. Its values are not known: judge the overlay."""
    spec = {
        "image": "kam.jpg",
        "x": _axis("linear", (120, 474.5, 40), (378, 474.5, 80), (765, 474.5, 140)),
        "y": _axis("linear", (120, 474.5, 40), (120, 218, 100), (120, 46.5, 140)),
        "series": [
            {"name": "animals", "kind": "points", "marker": [291, 260]},
            {"name": "regression", "kind": "line", "dashed": True, "through": [[650, 115]]},
            {"name": "upper", "kind": "line", "through": [[180, 361], [680, 53]]},
            {"name": "lower", "kind": "line", "through": [[180, 442], [680, 141]]},
        ],
    }
    image = (folder / "figures/Kam_et_al_2003_Fig2.jpg").read_bytes()
    return Case(image, spec, {}, np.array([[40, 40], [140, 140]]), (645, 428), 6)


def _iris_file(folder: Path) -> Any:
    return json.loads((folder / "figures/iris_scatter.caldat.json").read_text())


def _iris_pixel(point: dict[str, float]) -> tuple[float, float]:
    """metaDigitise counts from the bottom left corner of the 480-pixel image."""
    return point["x"] - 0.5, 480 - point["y"] - 0.5
