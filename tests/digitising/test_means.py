"""Markers with error bars, legends, and what is said of ink that is left over."""

import io
import re

import numpy as np
import pytest
from PIL import Image

from littoral.digitising.digitise import digitise
from littoral.digitising.digitised import RefusalError
from littoral.digitising.overlay import COLOURS

X = np.array([15.0, 38, 61, 84])
Y = np.array([34.0, 61, 52, 18])
ERRORS = np.array([5.0, 9, 6, 12])


def assert_close(values, truth):
    np.testing.assert_allclose(values, truth, atol=0.5)


def names_a_place_near(warning, pixel):
    places = np.array(re.findall(r"\[(\d+), (\d+)\]", warning), float).reshape(-1, 2)
    return (np.hypot(*(places - pixel).T) < 8).any()


@pytest.mark.parametrize(
    ("style", "face", "cap"),
    [("ko-", "k", 4), ("ko-", "none", 4), ("ks--", "w", 0), ("k^-", "k", 6), ("rD", "r", 3)],
)
def test_markers_with_their_error_bars(style, face, cap, plot, command):
    plot.axes.errorbar(X, Y, [ERRORS, 1.5 * ERRORS], fmt=style, mfc=face, ms=8, capsize=cap, lw=1)
    outcome = command(plot.spec({"marker": plot.pixel(X[1], Y[1]), "error_bars": True}, x=None))
    assert (list(outcome.table.x), outcome.err) == ([1, 2, 3, 4], "")
    assert_close(outcome.table[["y", "y_low", "y_high"]].T, [Y, Y - ERRORS, Y + 1.5 * ERRORS])


def test_markers_on_error_bars_need_no_example(plot, command):
    plot.axes.errorbar(X, Y, 4, fmt="ko", ms=7, capsize=6)
    assert_close(command(plot.spec({"error_bars": True})).table[["y", "y_high"]].T, [Y, Y + 4])


def test_series_side_by_side_share_categories(plot, command):
    plot.axes.errorbar(X - 2, Y, ERRORS, fmt="ko", capsize=3)
    plot.axes.errorbar(X[1:] + 2, Y[1:] + 20, ERRORS[1:], fmt="ko", mfc="w", capsize=3)
    first = {"marker": plot.pixel(X[0] - 2, Y[0]), "error_bars": True}
    second = {"name": "b", "marker": plot.pixel(X[1] + 2, Y[1] + 20)}
    table = command(plot.spec(first, second, x=None)).table
    assert list(table.x) == [1, 2, 3, 4, 2, 3, 4]
    assert_close(table.y_high, [*Y + ERRORS, np.nan, np.nan, np.nan])


def test_squares_on_error_bars_are_not_taken_for_discs(plot, command):
    plot.axes.errorbar(X, Y, ERRORS, fmt="ko-", ms=9, capsize=3, lw=1)
    plot.axes.errorbar(X + 6, Y + 20, ERRORS, fmt="ks-", ms=8, capsize=3, lw=1)
    outcome = command(plot.spec({"marker": plot.pixel(X[0], Y[0])}))
    assert_close(outcome.table[["x", "y"]].T, [X, Y])
    assert "4 mark(s)" in outcome.err
    assert names_a_place_near(outcome.err, plot.pixel(X[2] + 6, Y[2] + 20))


@pytest.mark.parametrize(("place", "zoom"), [("inside", 1), ("excluded", 1), ("above", 1.4)])
def test_a_key_is_an_example_and_no_point(place, zoom, plot, command):
    plot.axes.plot(X, Y, "ko-", mfc="w", ms=8, lw=1, label="Control")
    where = {"loc": "lower left", "bbox_to_anchor": (0.6, 1.01 if place == "above" else 0.85)}
    key = plot.key(plot.axes.legend(markerscale=zoom, **where))
    boxes = [[*plot.pixel(60, 99), *plot.pixel(99, 84)]] if place == "excluded" else None
    outcome = command(plot.spec({"marker": key}, exclude=boxes))
    assert_close(outcome.table[["x", "y"]].T, [X, Y])
    assert ("taken for the legend's key" in outcome.err) == (place == "inside")


def test_points_that_all_have_labels_are_kept(plot, command):
    plot.axes.plot(X, Y, "ko")
    for x, y in zip(X, Y, strict=True):
        plot.axes.text(x + 3, y, "Site", va="center")
    assert_close(command(plot.spec({"marker": plot.pixel(X[0], Y[0])})).table.y, Y)


@pytest.mark.parametrize("colour", ["black", "red"])
def test_ink_that_a_line_leaves_over_is_reported_with_its_place(colour, plot, command):
    plot.axes.plot([5, 95], [20, 40], color=colour)
    plot.axes.plot([50, 40], [30, 80], color=colour)  # A branch, which no function of x can have.
    line = {
        "kind": "line",
        "colour": colour,
        "through": [plot.pixel(x, y) for x, y in [(41, 28), (86, 38)]],
    }
    outcome = command(plot.spec(line))
    assert "ink that the line does not explain" in outcome.err
    assert names_a_place_near(outcome.err, plot.pixel(40, 80))


def test_a_refusal_carries_what_was_found(diagonal):
    with pytest.raises(RefusalError, match="series 'red': found no points") as refusal:
        digitise(diagonal.spec({}, {"name": "red", "colour": "red"}))
    assert_close(refusal.value.partial.table.y, [10, 30, 50, 70, 90])
    overlay = np.asarray(Image.open(io.BytesIO(refusal.value.partial.overlay())), float)
    column, row = np.round(diagonal.pixel(50, 50)).astype(int)
    assert (
        np.abs(overlay[row - 9 : row + 9, column - 9 : column + 9] - COLOURS[0]).sum(2).min() < 60
    )


def test_a_key_with_a_long_sample_of_its_line(plot, command):
    plot.axes.plot(X, Y, "ko-", ms=8, lw=1, label="Control")
    plot.axes.legend(handlelength=7, frameon=False)
    assert_close(command(plot.spec({"marker": plot.pixel(X[0], Y[0])})).table.y, Y)


def test_a_label_at_the_end_of_a_line_makes_no_key(plot, command):
    plot.axes.plot(X, Y, "ko-", ms=8, lw=1)
    plot.axes.text(X[-1] + 3, Y[-1], "Site", va="center")
    assert_close(command(plot.spec({"marker": plot.pixel(X[0], Y[0])})).table.y, Y)


def test_a_point_added_outside_the_area_has_no_error_bar(plot, command):
    plot.axes.errorbar(X, Y, ERRORS, fmt="ko", capsize=3)
    area = [*plot.pixel(0, 90), *plot.pixel(50, 25)]
    table = command(plot.spec({"error_bars": True, "add": [plot.pixel(45, 2)]}, area=area)).table
    assert_close(table.y_high, [*(Y + ERRORS)[:2], np.nan])
