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
    chart, name = Chart("*Hyale nigra*"), r"_cost in $ and $\nonsense *a*"
    chart.panel().points([1], [2], literal(name), "observed")
    svg = chart.render("svg").decode()
    assert f"{name} (observed)" in svg
    assert "font-style: oblique" in svg
    assert chart.numbers()[["series", "x", "y"]].to_numpy().tolist() == [[name, 1, 2]]


def test_a_series_must_say_its_kind():
    with pytest.raises(ValueError, match="must be one of"):
        Chart("").panel().line([0], [0], "guess", "invented")
