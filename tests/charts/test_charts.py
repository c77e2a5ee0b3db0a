"""The text, legend, months and numbers of a chart."""

import re
from datetime import date, timedelta

import pytest

from littoral.charts import Chart, literal


def grid():
    chart = Chart("A grid", rows=3, columns=3, height=5, widths=[3, 3, 1.1])
    for index in range(9):
        chart.panel(y="y" * (index % 2)).line([0, 1], [0, 7**index], "line", "simulated")
    return chart


def test_the_layout_solvers_last_digits_do_not_reach_the_file():
    charts = [grid() for _ in range(4)]
    assert len({chart.render("svg") for chart in charts}) == 1


def test_a_users_text_is_no_formula_and_species_are_italic():
    chart = Chart("*Hyale nigra*")
    name = r"_cost in $ and $\nonsense *a*"
    chart.panel().points([1], [2], literal(name), "observed")
    svg = chart.render("svg").decode()
    assert f"{name} (observed)" in svg
    assert "font-style: oblique" in svg
    assert chart.numbers()[["series", "x", "y"]].to_numpy().tolist() == [[name, 1, 2]]


def test_a_series_must_say_its_kind():
    with pytest.raises(ValueError, match="must be one of"):
        Chart("").panel().line([0], [0], "guess", "invented")


def texts(chart):
    return re.findall(r">\s*([^<>]+)</text>", chart.render("svg").decode())


def test_a_shared_kind_is_said_once_and_every_kind_is_said():
    chart = Chart("")
    panel = chart.panel()
    for name in "abc":
        panel.line([0, 1], [0, 1], name, "fitted", reading="mended")
    panel.points([0], [1], "d", "observed")
    panel.number(0.5, 0.5, "", 3, "flux", "simulated")
    shown = " | ".join(texts(chart)).lower()
    assert [shown.count(w) for w in ("fitted", "corrected", "observed", "simulated")] == [1] * 4


def month_ticks(days, columns=1, **options):
    chart = Chart("", columns=columns)
    panel = chart.panel(xlim=days)
    panel.months(**options)
    chart.render("svg")
    return {label.get_position()[0]: label.get_text() for label in panel.axes.get_xticklabels()}


@pytest.mark.parametrize("first_day", [1, 74, 300])
def test_months_start_where_the_calendar_says(first_day):
    ticks = month_ticks((1, 365), first_day=first_day)
    assert len(ticks) == 12
    for x, name in ticks.items():
        day = date(2001, 1, 1) + timedelta(first_day - 1 + int(x) - 1)
        assert f"{day:%d %b}" == f"01 {name}"


def test_months_are_thinned_in_narrow_panels_and_over_years():
    assert list(month_ticks((1, 365), columns=3).values()) == ["Jan", "Apr", "Jul", "Oct"]
    years = month_ticks((1, 4 * 365), columns=2, first_year=1991)
    assert years[366] == "Jan\n1992"
    assert len(years) <= 8


@pytest.mark.parametrize(
    ("log", "limits", "expected"),
    [
        ("", (0, 4000), "2,000"),
        ("x", (1, 1e4), "1,000"),
        ("x", (1, 1e7), "10²"),
        ("", (0, 4e7), "2×10⁷"),
        ("", (-1, 1), "−0.5"),
        ("", (1991, 1995), "1992"),
    ],
)
def test_numbers_have_one_format_and_years_no_comma(log, limits, expected):
    chart = Chart("")
    chart.panel(log=log, xlim=limits)
    assert expected in texts(chart)


def test_a_long_title_keeps_a_species_name_italic():
    chart = Chart(f"{'Counts ' * 11}*Protohydra leuckarti*")
    chart.panel().line([0, 1], [0, 1], "a", "observed")
    assert b"*" not in chart.render("svg").partition(b"</style>")[2]


def test_a_chart_may_name_its_other_reading():
    chart = Chart("Title", other_reading="our choice")
    chart.panel().line([0, 1], [0, 1], "a", "simulated", reading="threshold")
    drawn = chart.render("svg")
    assert b"simulated, our choice" in drawn and b"corrected" not in drawn


@pytest.mark.parametrize(
    ("ranges", "shared"), [([(50, 0), (200, 10)], (200, 0)), ([(0, 50), (10, 200)], (0, 200))]
)
def test_a_shared_range_holds_every_panels_range_in_either_direction(ranges, shared):
    chart = Chart("Profiles", columns=2)
    panels = [chart.panel(y="Depth", ylim=ends) for ends in ranges]
    chart.share_y()
    assert [panel.axes.get_ylim() for panel in panels] == [shared, shared]
