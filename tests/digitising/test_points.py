from typing import Any

import numpy as np
import pytest

PIXEL = 100 / 308  # The plot's height in values, over its height in pixels.
X = np.arange(8.0, 100, 12)
Y = 50 + 30 * np.sin(X / 13)


def assert_found(table: Any, x: Any, y: Any) -> None:
    np.testing.assert_allclose(table[["x", "y"]], np.column_stack([x, y]), atol=PIXEL)


@pytest.mark.parametrize(
    ("marker", "face"),
    [("o", "k"), ("o", "none"), ("^", "k"), ("^", "none"), ("s", "k"), ("x", "k"), ("+", "k")],
)
def test_an_example_picks_out_its_shape(marker: str, face: str, plot: Any, command: Any) -> None:
    plot.axes.plot(X, Y, f"k{marker}", mfc=face, ms=8)
    plot.axes.plot(X + 3, Y + 12, "ks" if marker == "o" else "ko", ms=8)
    plot.axes.grid()
    outcome = command(plot.spec({"marker": plot.pixel(X[0], Y[0])}))
    assert_found(outcome.table, X, Y)
    assert "belong to no series" in outcome.err


@pytest.mark.parametrize(("wanted", "other"), [("o", "s"), ("^", "o")])
def test_a_small_marker_is_not_found_inside_another(
    wanted: str, other: str, plot: Any, command: Any
) -> None:
    """These are too small for their outlines to tell them apart."""
    plot.axes.plot(X, Y, f"k{wanted}", X + 3, Y + 12, f"k{other}", ms=5)
    assert_found(command(plot.spec({"marker": plot.pixel(X[0], Y[0])})).table, X, Y)


@pytest.mark.parametrize("face", ["k", "none"])
def test_touching_markers_are_separated(face: str, plot: Any, command: Any) -> None:
    x = [*X, 97, 98.5]
    y = [*Y, 10, 11]
    x[1] = X[0] + 1.5
    y[1] = Y[0]
    plot.axes.plot(x, y, "ko", mfc=face, ms=7)
    assert_found(command(plot.spec()).table, x, y)


def test_markers_on_the_axis_and_on_error_bars(plot: Any, command: Any) -> None:
    y = np.where(Y > 50, Y, 0)
    plot.axes.errorbar(X, y, y / 6, fmt="ko", capsize=3, clip_on=False)
    assert_found(command(plot.spec()).table, X, y)


def test_grey_is_not_black(plot: Any, command: Any) -> None:
    plot.axes.plot(X, Y, "ko", X, Y + 10, "o")[1].set_color("#999999")
    table = command(plot.spec({"colour": "black"}, {"name": "grey", "colour": "#999"})).table
    assert_found(table, [*X, *X], [*Y, *Y + 10])


def test_an_example_gives_its_colour_and_may_be_a_box(plot: Any, command: Any) -> None:
    plot.axes.plot(X, Y, "ro", X, Y + 10, "bo")
    column, row = plot.pixel(X[2], Y[2])
    box = [column - 5, row - 5, column + 5, row + 5]
    assert_found(command(plot.spec({"marker": box})).table, X, Y)


def test_a_triangle_may_mark_its_centroid(plot: Any, command: Any) -> None:
    corners = [(np.sin(angle), np.cos(angle)) for angle in np.radians([0, 120, 240, 0])]
    plot.axes.plot(X, Y, "k", linestyle="", marker=corners, ms=12)
    assert_found(command(plot.spec({"anchor": "centroid"})).table, X, Y)
    unsure = command(plot.spec()).table
    assert (np.abs(unsure.y - Y) < 2 * unsure.y_error).all()


def test_corrections_and_exclusions(diagonal: Any, command: Any) -> None:
    edits = {"add": [diagonal.pixel(60, 5)], "remove": [diagonal.pixel(30, 30), [5, 5]]}
    box = [*diagonal.pixel(85, 95), *diagonal.pixel(95, 85)]
    outcome = command(diagonal.spec(edits, exclude=[box]))
    assert_found(outcome.table, [10, 50, 60, 70], [10, 50, 5, 70])
    assert "no point to remove at [5, 5]" in outcome.err


def test_area_limits_the_search(diagonal: Any, command: Any) -> None:
    spec = diagonal.spec(area=[*diagonal.pixel(20, 60), *diagonal.pixel(60, 20)])
    assert_found(command(spec).table, [30, 50], [30, 50])


@pytest.mark.parametrize("kind", ["points", "line"])
def test_finding_nothing_suggests_the_colours_there(kind: str, plot: Any, command: Any) -> None:
    plot.axes.plot(X, Y, "o", color="#1f77b4")
    message = command(plot.spec({"kind": kind, "colour": "#ff0000"})).refusal
    assert f"series 'prey': found no {kind}" in message
    assert '"#1f77b4"' in message
