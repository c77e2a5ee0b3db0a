import numpy as np
import pytest

X = np.array([15.0, 38, 61, 84])
Y = np.array([34.0, 71, 52, 18])
ERRORS = np.array([5.0, 9, 3, 7])
CLOSE = 0.5  # A pixel and a half.
BARS = {"kind": "bars", "error_bars": True}


def assert_close(values, truth):
    np.testing.assert_allclose(values, truth, atol=CLOSE)


def grouped(plot, fills, heights=(Y, Y[::-1], Y / 2 + 20)):
    for offset, height, fill in zip((-6, 0, 6), heights, fills, strict=True):
        plot.axes.bar(X + offset, height, 6, ec="k", yerr=ERRORS, capsize=3, **fill)
    return np.concatenate(heights)


@pytest.mark.parametrize(
    ("style", "cap"),
    [
        ({"fc": "0.7", "ec": "k"}, 0),
        ({"fc": "w", "ec": "k"}, 5),
        ({"fc": "#9ecae1", "ec": "none"}, 5),
        ({"fc": "w", "ec": "k", "hatch": "//"}, 0),
        ({"fc": "w", "ec": "k", "hatch": "//"}, 5),
    ],
)
def test_bars_and_both_ends_of_their_error_bars(style, cap, plot, command):
    plot.axes.bar(X, Y, 14, yerr=ERRORS, capsize=cap, **style)
    for x, top in zip(X, Y + ERRORS, strict=True):
        plot.axes.text(x, top + 1.5, "ab", ha="center", va="bottom")
    outcome = command(plot.spec(BARS, x=None))
    assert list(outcome.table) == ["series", "x", "y", "x_error", "y_error", "y_low", "y_high"]
    assert (list(outcome.table.x), outcome.err) == ([1, 2, 3, 4], "")
    assert_close(outcome.table[["y", "y_low", "y_high"]].T, [Y, Y - ERRORS, Y + ERRORS])


@pytest.mark.parametrize("style", [{"fc": "k"}, {"fc": "w", "ec": "k", "hatch": "--"}])
def test_an_end_that_does_not_show_is_empty(style, plot, command):
    plot.axes.bar(X, Y, 14, yerr=[np.zeros(4), ERRORS], capsize=4, **style)
    table = command(plot.spec(BARS)).table
    assert table.y_low.isna().all()
    assert_close(table[["x", "y", "y_high"]].T, [X, Y, Y + ERRORS])


def test_error_bars_that_barely_clear_the_bar(plot, command):
    plot.axes.bar(X, Y, 14, fc="k", yerr=1, capsize=5, error_kw={"lw": 1, "capthick": 1})
    assert_close(command(plot.spec(BARS)).table[["y", "y_high"]].T, [Y, Y + 1])


def test_caps_as_wide_as_bars_that_touch(plot, command):
    heights = np.array([70, 30, 60, 20, 25, 80])
    fills = ["w", "0.6", "k"] * 2
    plot.axes.bar(np.arange(20, 80, 10), heights, 10, color=fills, ec="k", yerr=6, capsize=13.5)
    assert_close(command(plot.spec(BARS)).table[["y", "y_high"]].T, [heights, heights + 6])


def test_a_series_with_no_example_takes_every_bar(plot, command):
    heights = grouped(plot, [{"fc": "w"}, {"fc": "k"}, {"fc": "w", "hatch": "///"}])
    table = command(plot.spec({"kind": "bars"}, x=None)).table
    assert (list(table.x), "y_low" in table) == (list(range(1, 13)), False)
    assert_close(table.y, heights.reshape(3, 4).T.ravel())


def test_groups_are_categories_and_fills_are_series(plot, command):
    heights = grouped(
        plot, [{"fc": "w", "hatch": "\\\\\\"}, {"fc": "r"}, {"fc": "w", "hatch": "///"}]
    )
    hints = [{"marker": plot.pixel(9, 10)}, {"colour": "red"}, {"marker": plot.pixel(21, 10)}]
    series = [{**BARS, "name": name, **hint} for name, hint in zip("abc", hints, strict=True)]
    table = command(plot.spec(*series, x=None)).table
    assert list(table.series + table.x.astype(str)) == [s + x for s in "abc" for x in "1234"]
    assert_close(table.y, heights)


def test_a_key_picks_its_bars_and_the_rest_are_reported(plot, command):
    grouped(plot, [{"fc": "w", "label": "a"}, {"fc": "0.6", "label": "b"}, {"fc": "k"}])
    key = plot.key(plot.axes.legend(loc="upper right"), 1)
    outcome = command(plot.spec({**BARS, "marker": key}, x=None))
    assert_close(outcome.table[["x", "y"]].T, [[1, 2, 3, 4], Y[::-1]])
    assert "8 bar(s) belong to no series" in outcome.err


def test_a_histogram_of_one_colour(plot, command):
    counts = [10, 30, 30, 65, 80, 42, 12, 5]
    plot.axes.bar(np.arange(15, 90, 10), counts, 10)
    table = command(plot.spec({"kind": "bars"})).table
    assert_close(table[["x", "y"]].T, [np.arange(15, 90, 10), counts])


@pytest.mark.parametrize("on_top", [False, True])
def test_a_grid_is_no_bar(on_top, plot, command):
    heights = [40, 71, 60, 18]  # Two end on a grid line.
    plot.axes.bar(X, heights, 14, fc="0.85", ec="k", yerr=ERRORS, capsize=4)
    plot.axes.set(xticks=X, axisbelow=not on_top)
    plot.axes.grid()
    outcome = command(plot.spec(BARS, x=None))
    assert outcome.err == ""
    assert_close(outcome.table[["y", "y_high"]].T, [heights, heights + ERRORS])


def test_bars_below_zero(plot, command):
    plot.axes.bar(X, Y - 45, 14, 45, fc="0.7", ec="k", yerr=ERRORS, capsize=4)
    plot.axes.axhline(45, c="k", lw=0.8)
    table = command(plot.spec(BARS, x=None, y={"ticks": plot.ticks("y", {20: -25, 80: 35})})).table
    assert_close(table[["y", "y_low", "y_high"]].T + 45, [Y, Y - ERRORS, Y + ERRORS])


def test_bars_that_start_from_the_foot_of_the_axis(plot, command):
    plot.axes.bar(X, Y, 14, fc="0.7", ec="k")
    for scale, values, truth in [
        ("log", {20: 10, 80: 1e4}, 10 ** (Y / 20)),
        ("linear", {20: 120, 80: 180}, Y + 100),
        ("linear", {20: -5, 80: 55}, Y - 25),
    ]:
        y = {"scale": scale, "ticks": plot.ticks("y", values)}
        table = command(plot.spec({"kind": "bars"}, x=None, y=y)).table
        assert (np.abs(table.y - truth) < 2 * table.y_error).all(), values


def test_bars_from_the_foot_of_a_plot_that_has_no_x_axis(plot, command):
    plot.axes.bar(X, Y, 14, fc="0.6", ec="k")
    plot.axes.spines[["top", "right", "bottom"]].set_visible(False)
    plot.axes.set_xticks([])
    y = {"ticks": plot.ticks("y", {20: 120, 80: 180})}
    assert_close(command(plot.spec({"kind": "bars"}, x=None, y=y)).table.y, Y + 100)


def test_bars_on_their_sides_count_from_the_top(plot, command):
    plot.axes.barh(X, Y, 14, fc="0.7", ec="k", xerr=ERRORS, capsize=4)
    table = command(plot.spec(BARS, x=None, y={"ticks": plot.ticks("x", {20: 20, 80: 80})})).table
    assert_close(table[["y", "y_high"]].T, [Y[::-1], (Y + ERRORS)[::-1]])


def test_no_x_axis_and_a_y_axis_that_ends_below_the_bars(plot, command):
    plot.axes.bar(X, Y, 14, fc="w", ec="k", yerr=ERRORS, capsize=4, clip_on=False)
    plot.axes.spines[["top", "right", "bottom"]].set_visible(False)
    plot.axes.spines["left"].set_bounds(0, 65)
    plot.axes.set(xticks=[], yticks=[0, 20, 40, 60])
    table = command(plot.spec(BARS, x=None, y={"ticks": plot.ticks("y", {0: 0, 60: 60})})).table
    assert_close(table[["y", "y_high"]].T, [Y, Y + ERRORS])


def test_ticks_picked_out_of_line_do_not_tilt_the_categories(plot, command):
    plot.axes.bar(X, Y, 14, fc="k")
    ticks = plot.ticks("y", {20: 20, 80: 80})
    ticks[1]["pixel"][0] += 3
    assert_close(command(plot.spec({"kind": "bars"}, x=None, y={"ticks": ticks})).table.y, Y)


def test_an_empty_category_is_reported_and_can_be_added(plot, command):
    plot.axes.bar([10, 30, 50, 90], Y, 14, fc="k")
    assert "room for another category" in command(plot.spec({"kind": "bars"}, x=None)).err
    outcome = command(plot.spec({"kind": "bars", "add": [plot.pixel(70, 0)]}, x=None))
    assert outcome.err == ""
    assert_close(outcome.table[["x", "y"]].T, [[1, 2, 3, 4, 5], [*Y[:3], 0, Y[3]]])


def test_stacked_bars_are_reported(plot, command):
    plot.axes.bar(X, Y / 2, 14, fc="k")
    plot.axes.bar(X, Y / 2, 14, Y / 2, fc="0.8", ec="k")
    outcome = command(plot.spec({"kind": "bars"}))
    assert "seems to be stacked" in outcome.err
    assert_close(outcome.table.y, Y)


@pytest.mark.parametrize(
    ("odd", "warning"),
    [
        ({"height": 120, "fc": "0.7", "ec": "k"}, "ragged or cut off"),
        ({"height": 50, "fc": "w", "ec": "k", "lw": 0, "hatch": "//"}, "left unexplained"),
    ],
)
def test_a_bar_that_cannot_be_read_is_reported(odd, warning, plot, command):
    plot.axes.bar(X[:3], Y[:3], 14, fc="k")
    plot.axes.bar(X[3], width=14, **odd)
    assert warning in command(plot.spec({"kind": "bars"})).err


def test_refusals(plot, command):
    refusals = [
        ([{"kind": "bars", "colour": "red"}], "found no bars"),
        ([{"kind": "bars", "marker": [420, 70]}], "there is no bar or key at [420, 70]"),
        ([{"kind": "bars"}, {"kind": "bars", "name": "b"}], "would each take all bars"),
        ([{"kind": "bars", "dashed": True}], "'dashed' does not apply to 'kind: bars'"),
        ([{"kind": "line", "error_bars": True}], "'error_bars' does not apply to 'kind: line'"),
        ([{"kind": "line"}], "there is no x axis"),
    ]
    plot.axes.bar(X, Y, 14, fc="k")
    for series, cause in refusals:
        assert cause in command(plot.spec(*series, x=None)).err


def test_a_blank_plot_has_no_bars(plot, command):
    assert "found no bars" in command(plot.spec(BARS, x=None)).refusal
