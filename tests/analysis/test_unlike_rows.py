"""Tables that hold more than one series, or a point or a season too few."""

import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from littoral.api import InputError, fit, peaks
from littoral.cli import main
from littoral.ecology import adequacy, lotka_volterra
from littoral.ecology.curves import fit_line
from littoral.ecology.problem import Problem
from littoral.ecology.profile import profile_intervals

DAYS = np.arange(0, 22, 1.5)
GROWN = 650 / (1 + 49 * np.exp(-0.43 * DAYS))
CYCLE = [0.6, 0.6, 30, 0.02, 0.4, 0.4]
MONTHS = pd.date_range("2019-01-01", periods=36, freq="MS")
WAVE = 12 + 6 * np.sin(2 * np.pi * (MONTHS.day_of_year.to_numpy() - 110) / 365)


def scattered(y, seed=0):
    return y * np.random.default_rng(seed).lognormal(0, 0.03, len(y))


def flasks(sizes, shift=0.0):
    return pd.concat(
        pd.DataFrame({"t": DAYS + shift * at, "flask": at, "n": scattered(GROWN * size, at)})
        for at, size in enumerate(sizes)
    )


@pytest.mark.parametrize("table", [flasks(range(1, 15)), flasks([1, 2], shift=0.1)])
def test_unlike_series_in_one_fit_are_flagged(table, caplog):
    assert fit("logistic", "t", "n", table)["flags"].str.contains("pooled").all()
    assert "differ by 'flask'" in caplog.text


def test_true_replicates_and_a_second_measurement_are_not_pooled():
    table = flasks([1, 1, 1]).assign(rounded=lambda rows: rows.n.round(-2))
    assert set(fit("logistic", "t", "n", table)["flags"]) == {""}


@pytest.mark.parametrize(("ratio", "expected"), [(1, ""), (5, "pooled")])
def test_two_stations_sampled_on_different_days(ratio, expected):
    day = np.arange(0, 168, 7)
    top = 800 * np.exp(np.where(day < 70, 0.08, -0.04) * (day - 70))
    survey = pd.DataFrame({"t": day, "site": ["a", "b"] * 12, "n": top * ([1, ratio] * 12)})
    assert peaks("t", "n", survey)["flags"].tolist() == [expected]


@pytest.mark.parametrize("slip", [-9, 178.2, 1.78])
def test_one_wrong_value_is_named(slip, caplog):
    y = np.where(np.arange(36) == 5, slip, scattered(WAVE))
    assert fit("seasonal", MONTHS, y)["flags"].str.contains("outlier").all()
    assert f"{slip:g} in row 5" in caplog.text


def test_the_worst_point_is_judged_by_a_line_through_the_others():
    x = np.arange(10.0)
    y = x - 5 + np.random.default_rng(0).normal(0, 0.3, 10) + 3 * (x == 7)
    found = adequacy.worst_point(fit_line(x, y))
    others = x != 7
    terms, covariance = np.polyfit(x[others], y[others], 1, cov=True)
    variance = np.sum((y - np.polyval(terms, x))[others] ** 2) / 7
    t = (y[7] - np.polyval(terms, 7)) / np.sqrt(variance + [7, 1] @ covariance @ [7, 1])
    assert (found.at, found.p_value) == (7, pytest.approx(20 * stats.t.sf(t, 7), rel=1e-4))


@pytest.mark.parametrize("months", [(5, 6, 7, 8, 9), (11, 12, 1, 2)])
def test_a_wave_that_was_seen_in_one_season_only(months, caplog):
    site = np.where(MONTHS.month.isin(months), "one season", "the rest")
    table = fit("seasonal", MONTHS, scattered(WAVE), by=site).groupby("group")["flags"].first()
    assert table.to_dict() == {"one season": "extrapolated", "the rest": ""}
    assert "--period" not in caplog.text


def test_a_profile_is_taken_up_where_the_optimiser_lost_it(monkeypatch):
    x = np.arange(10.0)
    y = x + np.random.default_rng(0).normal(0, 1, 10)
    line = fit_line(x, y)
    minimise = Problem.minimise_others
    calls = itertools.count()

    def failing_at_first(self, start, held, **options):
        found, loss = minimise(self, start, held, **options)
        return found, 1e6 * loss if next(calls) == 0 else loss

    # With too small an error, the first step falls well inside the interval, and there it fails.
    monkeypatch.setattr(Problem, "minimise_others", failing_at_first)
    exact = stats.linregress(x, y)
    line.working_errors[0] /= 2
    ends = profile_intervals(line, stats.t.ppf(0.975, 8) ** 2 * line.dispersion)
    low = line.problem.natural(ends)[0, 0]
    assert low == pytest.approx(exact.slope - stats.t.ppf(0.975, 8) * exact.stderr, rel=1e-3)


def test_groups_are_in_the_order_of_their_numbers():
    names = ["-2", "-1", "0", "0.002", "0.01", "0.1", "9", "10", "A-2", "A-10", "b"]
    table = fit("power", [1, 2, 3] * 11, [2, 4, 6] * 11, by=np.repeat(names[::-1], 3))
    assert table.group.unique().tolist() == names


@pytest.fixture
def long():
    """A predator and its prey, with a row for each time and species."""
    days = np.arange(12.0)
    hare, lynx = lotka_volterra.predator_prey(np.array([CYCLE]), days)[0].T
    wide = pd.DataFrame({"t": days, "lynx": lynx, "hare": hare})
    return wide.melt("t", var_name="animal", value_name="n").assign(site="north")


def test_species_below_each_other(long, tmp_path, capsys):
    long.to_csv(tmp_path / "long.csv", index=False)
    command = f"--x t --y n --by site --species animal --prey Hare --plot {tmp_path / 'a.svg'}"
    assert main(["fit", "predator-prey", str(tmp_path / "long.csv"), *command.split()]) == 0
    rows = [line.split(",") for line in capsys.readouterr().out.splitlines()[1:]]
    assert [row[:2] for row in rows] == [["north", "hare"]] * 3 + [["north", "lynx"]] * 3
    assert_allclose([float(row[3]) for row in rows], CYCLE, rtol=1e-4)
    assert (tmp_path / "a.svg").read_text().count("<clipPath") == 2, "a panel for each species"


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({}, "add --species COL"),
        ({"species": "animal"}, "Give --prey one of 'lynx', 'hare'"),
        ({"species": "site", "prey": "north"}, "the rows hold 1: 'north'"),
        ({"prey": "hare"}, "--prey goes with --species"),
        ({"by": "site,animal"}, "Repeat --y or --by"),
    ],
)
def test_a_long_table_is_told_what_it_needs(long, options, told):
    with pytest.raises(InputError, match=told):
        fit("predator-prey", "t", "n", long, **options)


def test_replaced_prey_are_sent_to_holling():
    with pytest.raises(InputError, match="were replaced, use `fit holling`"):
        fit("rogers", [4, 8, 16, 32], [5, 7, 9, 10])
