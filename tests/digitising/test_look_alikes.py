"""What passes for something else: labels for legends, hatching for borders, panels for one plot."""

import numpy as np
import pytest
from PIL import Image, ImageFilter

from littoral.digitising.axes.frame import find_ticks

X = np.array([15.0, 38, 61, 84])
Y = np.array([34.0, 71, 52, 18])
BARS = {"kind": "bars", "error_bars": True}


def assert_close(values, truth):
    np.testing.assert_allclose(values, truth, atol=0.5)


@pytest.mark.parametrize("gap", [1.6, 3])
def test_the_only_point_with_a_label_is_kept(gap, plot, command):
    plot.axes.plot(X, Y, "ko")
    plot.axes.text(X[1] + gap, Y[1], "Lake Erie", va="center")
    outcome = command(plot.spec())
    assert_close(outcome.table.y, Y)
    assert "kept as a labelled point" in outcome.err


def test_a_key_in_a_pale_frame_is_no_point(plot, command):
    plot.axes.plot(X, Y, "ko", label="Control")
    plot.axes.legend()
    assert_close(command(plot.spec()).table.y, Y)


def test_two_keys_in_one_series_are_no_points(plot, command):
    for name, values in (("Control", Y), ("Warmed", Y - 12)):
        plot.axes.plot(X, values, "ko-", lw=1, label=name)
    plot.axes.legend(frameon=False)
    assert_close(np.sort(command(plot.spec()).table.y), np.sort([*Y, *Y - 12]))


def test_triangles_among_discs(plot, command):
    plot.axes.plot(X, Y + 20, "k^-", ms=11, lw=1, mew=0)
    plot.axes.plot(X, Y, "ko-", ms=12, lw=1, mew=0)
    triangles = command(plot.spec({"marker": plot.pixel(X[0], Y[0] + 20)}))
    assert_close(triangles.table.y, Y + 20)
    discs = command(plot.spec({"marker": plot.pixel(X[0], Y[0])}))
    assert_close(discs.table.y, Y)
    assert "4 mark(s) of about a marker's size belong to no series" in discs.err


def test_a_marker_that_lacks_one_end_of_its_error_bar_is_reported(plot, command):
    plot.axes.errorbar(X, Y, [[6, 6, 6, 6], [6, 6, 0, 6]], fmt="ko", ms=8, lw=1)
    outcome = command(plot.spec({"error_bars": True}))
    assert_close(outcome.table.y_high, Y + np.array([6, 6, np.nan, 6]))
    assert "an end may be missing" in outcome.err


def test_upright_hatching_does_not_cut_a_bar_up(plot, command):
    plot.axes.bar(X, Y, 16, fc="w", ec="k", hatch="||", yerr=[6, 9, 1, 5], capsize=5)
    assert_close(command(plot.spec(BARS, x=None)).table.y, Y)


def test_a_cross_hatched_bar_between_taller_ones(plot, command):
    for shift, heights, fill in ((-6, Y + 20, ""), (0, Y, "xxx"), (6, Y + 10, "")):
        plot.axes.bar(X + shift, heights, 6, fc="w", ec="k", hatch=fill, yerr=4, capsize=2)
    assert_close(command(plot.spec(BARS, x=None)).table.y, (Y[:, None] + [20, 0, 10]).ravel())


def test_two_bars_that_are_taken_for_one_are_reported(plot, command):
    plot.axes.bar([15, 38, 84], [34, 71, 18], 14, fc="k")
    plot.axes.bar([56.5, 63.5], [30, 60], [5, 9], fc="k")
    assert "ragged" in command(plot.spec({"kind": "bars"}, x=None)).err


def test_bars_of_the_next_panel(plot, command):
    plot.figure.subplots_adjust(right=0.53)
    other = plot.figure.add_axes((0.555, 0.11, 0.4, 0.77), xlim=(0, 100), ylim=(0, 100), yticks=[])
    for axes in (plot.axes, other):
        axes.bar(X, Y, 14, fc="0.6", ec="k")
    assert "another panel seems to start" in command(plot.spec({"kind": "bars"}, x=None)).err
    outcome = command(plot.image, "--y", 0, 100, "--within", 0, 0, 272, 400, "--force")
    assert_close(outcome.table.y, Y)
    assert "another panel" not in outcome.err


def test_the_ticks_of_a_thick_and_blurred_axis(plot):
    plot.axes.spines[:].set_linewidth(2)
    plot.axes.tick_params(width=2, length=5)
    plot.axes.bar(X, Y, 14, fc="k")
    enlarged = Image.open(plot.draw()).resize((1500, 1200), Image.BICUBIC)
    blurs = [enlarged.filter(ImageFilter.GaussianBlur(radius)) for radius in (2, 5)]
    ticks = find_ticks(np.asarray(Image.blend(*blurs, 0.5)))["y"].labelled[[0, -1]]
    truth = 3 * np.array([plot.pixel(0, 0), plot.pixel(0, 100)]) + 1
    np.testing.assert_allclose(ticks, truth, rtol=0, atol=2)
