from typing import Any

import numpy as np
import pytest

PIXEL = 100 / 308  # The plot's height in values, over its height in pixels.
X = np.linspace(0, 100, 2001)


def wave(x: Any) -> Any:
    return 50 + 30 * np.sin(x / 12)


@pytest.mark.parametrize("style", ["-", "--", ":"])
def test_black_lines_are_followed_through_crossings(style: str, plot: Any, command: Any) -> None:
    plot.axes.plot(X, wave(X), f"k{style}", X, 30 + 0.4 * X, "k-")
    plot.axes.grid()
    curved = {"kind": "line", "dashed": style != "-", "through": [plot.pixel(10, wave(10))]}
    straight = {"name": "straight", "kind": "line", "through": [plot.pixel(10, 34)]}
    table = command(plot.spec(curved, straight)).table
    for name, truth in (("prey", wave(table.x)), ("straight", 30 + 0.4 * table.x)):
        own = table.series == name
        assert np.ptp(table.x[own]) > 95
        assert (np.abs(table.y - truth) < 3 * table.y_error)[own].all()
        assert np.abs(table.y - truth)[own].median() < PIXEL


def test_sharp_peaks_keep_their_height(plot: Any, command: Any) -> None:
    peaks = {20: 85, 50: 40, 75: 70}
    y = 5 + sum(height * np.exp(-np.abs(X - day) / 2) for day, height in peaks.items())
    plot.axes.plot(X, y, "k", linewidth=1)
    table = command(plot.spec({"kind": "line"})).table
    for day, height in peaks.items():
        assert table.y[np.abs(table.x - day) < 1].max() == pytest.approx(5 + height, abs=3 * PIXEL)


def test_a_pixel_on_a_dashed_needle_keeps_both_sides(plot: Any, command: Any) -> None:
    plot.axes.plot(X, wave(X) / 4 + 50 * np.exp(-np.abs(X - 60) / 0.4), "k--", linewidth=1)
    tip = wave(60) / 4 + 50
    table = command(plot.spec({"kind": "line", "through": [plot.pixel(60, tip)]})).table
    assert np.ptp(table.x) > 95
    assert table.y.max() > 0.9 * tip  # The tip itself may fall between two dashes.


def test_a_long_break_is_not_filled_in(plot: Any, command: Any) -> None:
    plot.axes.plot(X, np.where(np.abs(X - 50) < 15, np.nan, wave(X)), "r")
    x = command(plot.spec({"kind": "line", "colour": "red"})).table.x
    assert x.min() < 1 and x.max() > 99
    assert not x.between(36, 64).any()


def test_a_level_line_in_colour_is_not_a_grid(plot: Any, command: Any) -> None:
    plot.axes.plot(X, 0 * X + 40, "g")
    plot.axes.grid()
    table = command(plot.spec({"kind": "line", "colour": "green"})).table
    np.testing.assert_allclose(table.y, 40, atol=PIXEL)


def test_a_start_beyond_the_end_is_warned_of(plot, command):
    plot.axes.plot([10, 90], [20, 80], "k")
    tips = {"start": plot.pixel(70, 65), "end": plot.pixel(30, 35)}
    assert "nothing is left of the line" in command(plot.spec({"kind": "line", **tips})).err
