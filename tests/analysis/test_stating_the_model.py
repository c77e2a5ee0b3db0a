"""Formulas, fixed parameters, a lag, absent rows and replicates, through the API."""

import logging
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.optimize import curve_fit

from littoral.analysis import names
from littoral.api import InputError, fit, peaks
from littoral.ecology import curves, lotka_volterra
from littoral.ecology.depletion import rogers

HOURS = np.arange(0.0, 30, 1.5)
NOISE = np.random.default_rng(0).normal(0, 0.005, len(HOURS))


def gompertz(x, top, rate, lag):
    return top * np.exp(-np.exp(rate * np.e / top * (lag - x) + 1))


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_a_formula_agrees_with_minpack_in_any_unit(unit):
    y = gompertz(HOURS, 1.2, 0.15, 5) + NOISE
    expected, covariance = curve_fit(gompertz, HOURS, y, (1.2, 0.15, 5), ftol=1e-14)
    start = {"A": unit, "mu": 0.3 * unit, "lambda": 0}
    table = fit("A * exp(-exp(mu * exp(1) / A * (lambda - x) + 1))", HOURS, unit * y, start=start)
    units = [unit, unit, 1]
    assert table.parameter.tolist() == list(start)
    assert_allclose(table.estimate / units, expected, rtol=1e-6)
    assert_allclose(table.std_error / units, np.sqrt(np.diag(covariance)), rtol=1e-4)


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("DanWood", "b1 * x^b2"),
        ("Rat42", "b1 / (1 + exp(b2 - b3 * x))"),
        ("Misra1d", "b1 * b2 * x / (1 + b2 * x)"),
        ("Eckerle4", "b1 / b2 * exp(-0.5 * ((x - b3) / b2)^2)"),
    ],
)
def test_nists_formulas_from_their_far_starts(reference, name, formula):
    path = reference / "nist" / f"{name}.dat"
    rows = re.findall(r"(b\d) = +(\S+) +\S+ +(\S+) +(\S+)", path.read_text())
    y, x = np.loadtxt(path, skiprows=60).T
    table = fit(formula, x, y, start={row[0]: row[1] for row in rows})
    certified = np.array([row[2:] for row in rows], float)
    assert_allclose(table[["estimate", "std_error"]], certified, rtol=1e-6)


def test_a_fixed_exponent_leaves_a_regression_through_the_origin():
    x = HOURS[1:]
    y = 3 * x**2 + 100 * NOISE[1:]
    a = (y @ x**2) / (x**4).sum()
    error = np.sqrt(((y - a * x**2) ** 2).sum() / (len(x) - 1) / (x**4).sum())
    for model, options in (("power", {}), ("a * x^b", {"start": {"a": 1}})):
        table = fit(model, x, y, fix={"b": 2}, **options).iloc[:, 1:5]
        ends = stats.t.interval(0.95, len(x) - 1, a, error)
        assert_allclose(table, [[a, error, *ends], [2, 0, 2, 2]], rtol=1e-6)


def test_one_species_parameter_can_be_fixed():
    truth = [0.6, 0.03, 30, 0.4, 0.4, 8]
    hare, lynx = lotka_volterra.predator_prey(np.array([truth]), np.arange(12.0))[0].T
    table = fit("predator-prey", np.arange(12), {"hare": hare, "lynx": lynx}, fix={"lynx.N0": 8})
    assert_allclose(table.estimate, truth, rtol=1e-4)
    assert (table.std_error == 0).tolist() == [False, False, False, False, False, True]


def test_a_lag_is_noticed_and_fitted(caplog):
    def lagged(t, r, K, N0, lag):
        return curves.logistic(np.maximum(t - lag, 0), r, K, N0)

    y = lagged(HOURS, 0.5, 1, 0.15, 8) + NOISE
    assert "lack-of-fit" in fit("logistic", HOURS, y)["flags"][0] and "add --lag" in caplog.text
    table = fit("logistic", HOURS, y, lag=True)
    assert table.parameter[3] == "lag" and not any(table["flags"])
    assert_allclose(table.estimate, curve_fit(lagged, HOURS, y, (0.5, 1, 0.15, 8))[0], rtol=1e-5)


def test_a_cause_that_many_groups_share_gets_one_line(caplog):
    wells = {f"A{at}": curves.logistic(HOURS, 0.5, 1, 0.003) + 0.1 * at + NOISE for at in (1, 2, 3)}
    table = fit("logistic", HOURS, wells)
    (warning,) = [each.message for each in caplog.records if each.levelno == logging.WARNING]
    assert "starts late. Likewise for 'A2', 'A3'" in warning and all(table["flags"])


def test_formulas_of_a_frames_columns_skip_its_codes_and_unchosen_rows():
    frame = pd.DataFrame({"min": [60, 120, 240, 480, 0, 30], "cell count": [4, 16, 64, 256, 0, -9]})
    table = fit("power", "min / 60", "`cell count` / min * 60", frame, where="min>0", missing=-9)
    assert_allclose(table.estimate, [4, 1])


def test_trials_may_each_have_their_own_duration_and_predators():
    trials = pd.DataFrame({"n": [1000, 4000, 16_000] * 2, "h": [1, 2] * 3, "p": [1, 1, 1, 3, 3, 3]})
    trials["eaten"] = rogers(2, trials.n, 0.3, 0.001, trials.h * trials.p).round()
    table = fit("rogers", "n", "eaten", trials, duration="h", predators="p")
    assert_allclose(table.estimate, [0.3, 0.001], rtol=2e-3)
    with pytest.raises(InputError, match="row 0, column 'p - 1': 0 is not positive"):
        fit("rogers", "n", "eaten", trials, predators="p - 1")


def test_the_interval_of_subsampled_tanks_is_that_of_their_means():
    # Each tank has one x, so it cannot be fitted alone. The slope of the means is exact.
    random = np.random.default_rng(2)
    x = np.repeat([0.0, 1], 12)
    y = 5 + 3 * x + np.repeat(random.normal(0, 1, 8), 3) + random.normal(0, 0.1, 24)
    tanks = pd.DataFrame({"pen": np.repeat(np.arange(8), 3)})
    table = fit("a + b * x", x, y, tanks, start={"a": 1, "b": 1}, replicate="pen")
    means = y.reshape(8, 3).mean(axis=1)
    expected = stats.ttest_ind(means[4:], means[:4]).confidence_interval()
    assert_allclose([table.low[1], table.high[1]], expected, rtol=1e-5)


@pytest.fixture
def survey():
    days = np.arange(0, 140, 7)
    bloom = np.round(40 * np.exp(-0.07 * np.abs(days - 70)))
    rows = [
        (day, haul, name, count, 0.37 * count + day / 1000 + haul)
        for day, top in zip(days, bloom, strict=True)
        for haul in (1, 2)
        for name, count in (("common", 50), ("rare", top // haul**2))
    ]
    return pd.DataFrame(rows, columns=["day", "haul", "code", "n", "weight"])


def test_a_count_that_is_missing_is_not_absent(survey):
    survey.loc[(survey.day == 63) & (survey.haul == 1), "n"] = np.nan
    expected = peaks("day", "n", survey, where="code=rare")
    found = peaks("day", "n", survey[survey.n != 0], where="code=rare", absent="zero")
    pd.testing.assert_frame_equal(found.drop(columns="flags"), expected.drop(columns="flags"))


def test_an_unclear_column_of_taxa_is_asked_for(survey):
    options = {"where": ["code=rare", "haul=2"], "absent": "zero"}
    with pytest.raises(InputError, match="--taxon"):
        peaks("day", "n", survey, **options)
    assert peaks("day", "n", survey[survey.n > 0], taxon="code", **options).highest_day[0] == 70


@pytest.mark.parametrize(
    ("name", "undone"),
    [
        ("log10_cfu", "10**log10_cfu"),
        ("Log CFU/ml", "10**`Log CFU/ml`"),
        ("logN", "10**logN"),
        ("logOD", "10**logOD"),
        ("ln_cells", "exp(ln_cells)"),
        ("od_log2", "2**od_log2"),
    ],
)
def test_names_that_say_logarithm(name, undone):
    (doubt,) = names.logarithms([name])
    assert undone in doubt.explanation


@pytest.mark.parametrize("name", ["10^logN", "exp(lnN)", "logger", "biology", "logistic", "algae"])
def test_names_that_do_not_say_logarithm(name):
    assert not list(names.logarithms([name]))


@pytest.mark.parametrize("hours", [HOURS[:15], HOURS + 0.5])
def test_cultures_of_two_species_are_no_survey(hours):
    cultures = pd.concat(
        pd.DataFrame({"species": name, "t": t, "n": curves.logistic(t, 0.5, 100, 2)})
        for name, t in (("a", HOURS), ("b", hours))
    )
    assert not any(fit("logistic", "t", "n", cultures, by="species")["flags"])


def test_a_frame_with_absent_rows_is_flagged(survey):
    caught = survey[survey.n > 0].rename(columns={"code": "Species"})
    table = peaks("day", "n", caught, where="species=rare")
    assert "absent" in table["flags"][0]
