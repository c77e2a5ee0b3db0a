"""Lines that are hard to follow. Each folder in cases/ holds a figure, its truth and its point."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.spatial import KDTree

from littoral.digitising.imaging.polylines import densely

CASES = Path(__file__).with_name("cases")
X = np.linspace(0, 100, 2001)
PIXELS = np.array([3.875, 3.08])  # To a unit of the `plot` fixture's axes.


def assert_follows(table, x, y, pixels=PIXELS, within=3, covered=0.9):
    """Neither the trace nor the truth goes anywhere that the other does not."""
    ours, truth = (densely(np.column_stack(one) * pixels) for one in ((table.x, table.y), (x, y)))
    assert KDTree(truth).query(ours)[0].max() < within
    assert KDTree(ours).query(truth)[0].max() < 2 * within
    assert (np.abs(table.y - np.interp(table.x, x, y)) < 2 * table.y_error).mean() > covered


@pytest.mark.parametrize(
    "name",
    [
        "grid_shortcut",
        "jagged_line",
        "line_end_lost",
        "narrow_peaks",
        "through_refused",
        "zero_line",
    ],
)
def test_cases(name, command):
    table = command(CASES / name / "spec.yaml").table
    truth = pd.read_csv(CASES / name / "truth.csv")
    spec = yaml.safe_load((CASES / name / "spec.yaml").read_text())
    ticks = (spec[axis]["ticks"] for axis in "xy")
    pixels = [
        abs(np.subtract(a["pixel"], b["pixel"]).sum() / (a["value"] - b["value"])) for a, b in ticks
    ]
    assert_follows(table, truth.x, truth.y, pixels)
    assert table.y.max() == pytest.approx(truth.y.max(), abs=1 / pixels[1])


def test_a_gif(command):
    table = command(CASES / "gif_refused/spec.yaml").table
    truth = pd.read_csv(CASES / "gif_refused/truth.csv")
    np.testing.assert_allclose(table[["x", "y"]], truth[["x", "y"]], atol=0.125)  # 0.5% of y.


def needles(*days, width=0.3):
    return sum(60 * np.exp(-(((X - day) / width) ** 2)) for day in days)


@pytest.mark.parametrize(("width", "grid"), [(0.1, False), (0.1, True), (0.3, False), (2, True)])
def test_a_flat_line_with_peaks_is_not_a_grid_line(width, grid, plot, command):
    y = 13 + needles(31, 75, width=width)
    plot.axes.plot(X, y, "k")
    plot.axes.grid(grid)
    assert_follows(command(plot.spec({"kind": "line"})).table, X, y)


def test_outbreaks_that_rise_from_the_axis(plot, command):
    y = needles(15, 50, 85, width=2)
    plot.axes.plot(X, y, "k", linewidth=0.8)
    outcome = command(plot.spec({"kind": "line"}))
    inner = (X > 12) & (X < 88)
    assert_follows(outcome.table[outcome.table.x.between(12, 88)], X[inner], y[inner])
    assert "cannot be seen" in outcome.err


@pytest.mark.parametrize("style", ["-", "--", ":"])
def test_a_jagged_line_across_a_zero_line(style, plot, command):
    x = np.arange(5, 81)
    y = 50 + np.random.default_rng(1).normal(0, 12, 76)
    plot.axes.plot(x, y, "k", linewidth=1)
    plot.axes.axhline(50, color="k", linestyle=style, linewidth=0.8)
    assert_follows(command(plot.spec({"kind": "line"})).table, x, y, within=3.5)


@pytest.mark.parametrize("fill", ["black", "white"])
def test_fortnightly_samples_joined_by_a_line(fill, plot, command):
    x = np.arange(4, 100, 4)
    y = 8 + 80 * np.random.default_rng(2).random(len(x)) ** 4
    plot.axes.plot(x, y, "k-o", markersize=5, markerfacecolor=fill, linewidth=1)
    table = command(plot.spec({"kind": "line"})).table
    assert_follows(table, x, y, within=5)
    assert table.y.max() == pytest.approx(y.max(), abs=1)


def test_a_solid_and_a_dashed_series_of_peaks(plot, command):
    prey = 8 + needles(20, 55, width=2)
    predator = 20 + 0.8 * needles(27, 80, width=3)
    plot.axes.plot(X, prey, "k-", X, predator, "k--", linewidth=1)
    solid = {"kind": "line", "through": [plot.pixel(5, 8)]}
    dashed = {"name": "predator", "kind": "line", "dashed": True, "through": [plot.pixel(5, 20)]}
    table = command(plot.spec(solid, dashed)).table
    assert_follows(table[table.series == "prey"], X, prey)
    assert_follows(table[table.series == "predator"], X, predator)


def test_shading_and_a_label_are_not_the_line(plot, command):
    x = X[X < 70]
    y = 50 + 20 * np.sin(x / 6)
    plot.axes.fill_between(X, 35, 60, color="0.8", linewidth=0)
    plot.axes.plot(x, y, "k")
    plot.axes.text(76, 34, "prey")
    assert_follows(command(plot.spec({"kind": "line"})).table, x, y)


def test_a_level_line_is_data_if_a_pixel_says_so(plot, command):
    plot.axes.axhline(37, color="k", linewidth=0.8)
    plot.axes.plot(X, 60 + X / 4, "k")
    table = command(plot.spec({"kind": "line", "through": [plot.pixel(50, 37)]})).table
    assert_follows(table, X, 0 * X + 37)


def test_an_end_under_another_line_is_reported(plot, command):
    plot.axes.plot(X, np.maximum(20 + X / 2, 80 - X / 2), "r", X, 20 + X / 2, "b")
    outcome = command(plot.spec({"kind": "line", "colour": "red"}))
    assert outcome.table.x.max() < 62
    assert "may go on under it" in outcome.err


def test_a_line_does_not_leap_to_another_unsaid(plot, command):
    plot.axes.plot([0, 50], [20, 40], "k", [52, 100], [52, 70], "k")
    table = command(plot.spec({"kind": "line", "through": [plot.pixel(25, 30)]})).table
    assert table.x.max() < 51
    outcome = command(plot.spec({"kind": "line"}))
    assert "breaks off" in outcome.err or not outcome.table.x.between(50.7, 51.3).any()
