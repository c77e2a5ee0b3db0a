import re
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit

from littoral.ecology import curves
from littoral.ecology.functional_response import fit_response
from littoral.errors import EstimationError
from littoral.reading.table import read_table

X = np.linspace(1, 10, 14)
CASES = [
    (curves.fit_line, curves.line, (-2, 30)),
    (curves.fit_power, curves.power, (527, -1.13)),
    (curves.fit_power, curves.power, (-3, 0.5)),
    (curves.fit_logistic, curves.logistic, (1.1, 800, 5)),
    (curves.fit_logistic, curves.logistic, (0.4, 100, 400)),
    (curves.fit_logistic, curves.logistic, (-0.9, 100, 99)),
    (curves.fit_size_preference, curves.size_preference, (2, 4, 1.5)),
    (partial(curves.fit_seasonal, period=9), lambda x, *p: curves.seasonal(x, *p, 9), (11, 8, 7)),
]


def values(mapping):
    return list(mapping.values())


@pytest.mark.parametrize(("fit", "model", "truth"), CASES)
@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_an_exact_curve_is_recovered_in_any_unit(fit, model, truth, unit):
    found = fit(X, unit * model(X, *truth))
    assert_allclose(found.predict([0.5, 12]), unit * model(np.array([0.5, 12]), *truth), rtol=1e-8)


@pytest.mark.parametrize(("fit", "model", "truth"), CASES)
def test_estimates_and_errors_agree_with_minpack_started_at_the_truth(fit, model, truth):
    exact = model(X, *truth)
    y = exact + np.random.default_rng(1).normal(0, 0.02 * np.ptp(exact), len(X))
    estimates, covariance = curve_fit(model, X, y, truth, xtol=1e-14, ftol=1e-14)
    found = fit(X[::-1], y[::-1])
    assert_allclose(values(found.estimates), estimates, rtol=1e-6)
    assert_allclose(values(found.std_errors), np.sqrt(np.diag(covariance)), rtol=1e-4)


@pytest.mark.parametrize(
    ("name", "fit", "ours", "shared"),
    [
        ("DanWood", curves.fit_power, lambda a, b: (a, b), {"a": 0, "b": 1}),
        (
            "Rat42",
            curves.fit_logistic,
            lambda k, c, r: (r, k, k / (1 + np.exp(c))),
            {"r": 2, "K": 0},
        ),
        ("Misra1d", lambda x, y: fit_response(2, x, y), lambda m, b: (m, 1 / b), {"max_rate": 0}),
        (
            "Eckerle4",
            curves.fit_size_preference,
            lambda area, spread, centre: (area / spread, centre, spread),
            {"log_preferred_ratio": 2, "spread": 1},
        ),
    ],
)
def test_nist_certified_values(reference, name, fit, ours, shared):
    path = reference / "nist" / f"{name}.dat"
    text = path.read_text()
    certified, errors = np.array(re.findall(r"b\d =.* (\S+) +(\S+)\s*\n", text), float).T
    y, x = np.loadtxt(path, skiprows=60).T
    found = fit(x, y)
    assert_allclose(values(found.estimates), ours(*certified), rtol=1e-6)
    assert_allclose([found.std_errors[p] for p in shared], errors[values(shared)], rtol=1e-4)
    assert found.rss == pytest.approx(float(re.search(r"Squares: +(\S+)", text)[1]), rel=1e-6)
    if name == "Misra1d":
        assert_allclose(found.std_errors["half_saturation"], errors[1] / certified[1] ** 2, 1e-4)


def test_westerschelde_temperature(reference):
    kinds = {"SamplingDateTimeREAL": "date", "Station": "number", "WCTEMP": "number"}
    table = read_table(reference / "westerschelde/WSnioz_table.csv", kinds).query("Station == 9")
    found = curves.fit_seasonal(table.SamplingDateTimeREAL.dt.day_of_year, table.WCTEMP)
    assert len(table) == 130
    assert [f"{v:.4g}" for v in values(found.estimates)] == ["12.77", "7.88", "122.2"]


def test_three_points_give_a_power_law_with_students_interval():
    # ln y = 0, 2, 1 on ln x = 0, 1, 2: slope 1/2, intercept 1/2, RSS 3/2, one degree of freedom.
    found = curves.fit_power(np.exp([0, 1, 2]), np.exp([0, 2, 1]), on_logs=True)
    reach = np.tan(np.pi * 0.475) * np.sqrt(0.75)
    a, b = found.table().to_numpy()[:, 1:].astype(float)
    assert_allclose(b, [0.5, np.sqrt(0.75), 0.5 - reach, 0.5 + reach])
    assert_allclose([a[0], a[2] * a[3]], [np.exp(0.5), np.e])
    assert found.aic == pytest.approx(3 * (np.log(np.pi) + 1) + 6)
    assert curves.fit_power([1, 2, 4], [3, 12, 48]).estimates == pytest.approx({"a": 3, "b": 2})


def test_a_wide_interval_is_a_result():
    """Ursin's four points lie on one flank of the curve."""
    x = [13.49, 11.30, 10.63, 9.92]
    y = [0.74403, 1.3060, 1.6765, 1.781]
    estimates, _ = curve_fit(curves.size_preference, x, y, (1.85, 9.2, 3), xtol=1e-14, ftol=1e-14)
    found = curves.fit_size_preference(x, y)
    assert_allclose(values(found.estimates), estimates, rtol=1e-5)
    assert found.std_errors["log_preferred_ratio"] > found.estimates["log_preferred_ratio"]


@pytest.mark.parametrize(
    ("fit", "x", "y", "message"),
    [
        (curves.fit_power, [1, 2], [1, 2], "too few points"),
        (curves.fit_line, [1, 1, 1], [1, 2, 3], "too few different"),
        (curves.fit_line, [1, 2, 3], [1, np.nan, 3], "missing"),
        (curves.fit_power, [-1, 2, 3], [1, 2, 3], "no value at x = -1"),
        (curves.fit_logistic, X, np.exp(X / 2), "do not determine K"),
        (curves.fit_logistic, X, 0 * X + 5, "unidentifiable"),
        (curves.fit_logistic, X + 1970, curves.logistic(X, 1, 9, 1), "from the first sample"),
        (curves.fit_size_preference, X, np.exp(X / 2), "do not determine"),
        (curves.fit_size_preference, X, 0 * X + 5, "unidentifiable"),
        (curves.fit_seasonal, X, 0 * X + 5, "phase is unidentifiable"),
        (curves.fit_seasonal, [10, 375, 740, 1105], [1, 2, 3, 4], "unidentifiable"),
    ],
)
def test_no_estimate_is_never_a_result(fit, x, y, message):
    with pytest.raises(EstimationError, match=message):
        fit(x, y)


def test_a_linear_fit_imports_no_slow_part_of_scipy():
    script = (
        "import sys, littoral.api, littoral.ecology.curves as c; x, y = [1, 2, 3, 5], [1, 4, 8, 9];"
        "c.fit_power(x, y, on_logs=True); c.fit_line(x, y); c.fit_seasonal(x, y, period=9);"
        "assert not {'scipy.stats', 'scipy.optimize', 'matplotlib'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
