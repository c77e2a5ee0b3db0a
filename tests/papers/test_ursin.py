"""Ursin's verdicts against values worked out separately."""

import math

import numpy as np
import pytest
from scipy.optimize import curve_fit

from littoral.ecology.feeding import nearest_bell
from littoral.papers.ursin_1974 import judge, model

RATIOS = np.array([13.49, 11.30, 10.63, 9.92, 15.96])
MEASURED = [7.4403e4, 1.3060e5, 1.6765e5, 1.781e5]


def bell(x, height, centre, spread):
    return height * np.exp(-((x - centre) ** 2) / (2 * spread**2))


def by_scipy(fifth):
    return curve_fit(bell, RATIOS, [*MEASURED, fifth], [2e5, 9, 3], xtol=1e-12, ftol=1e-12)


def test_the_curve_is_fitted_to_five_points_and_the_fifth_sets_its_interval(step_of):
    results = judge.preference(step_of("ursin_1974"))
    ends = zip(by_scipy(0)[0], by_scipy(0.1 * max(MEASURED))[0], strict=True)
    for symbol, (at_zero, at_bound) in zip(("q", "eta", "delta"), ends, strict=True):
        assert results[f"calanus.{symbol}"].value == pytest.approx(at_zero, rel=1e-4)
        assert results[f"calanus.{symbol}"].interval == pytest.approx(
            sorted([at_zero, at_bound]), rel=1e-4
        )


def test_the_fit_with_errors_agrees_with_scipy(step_of):
    fit, (values, covariance) = model.preference_fit(step_of("ursin_1974")), by_scipy(0)
    assert list(fit.estimates.values()) == pytest.approx(values, rel=1e-4)
    assert list(fit.std_errors.values()) == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-3)


def test_the_greatest_ration_depends_on_the_shape_of_the_curve(step_of):
    step = step_of("ursin_1974")
    cells, eaten = step.values("table_1.*.cells"), step.values("table_1.*.dN_dt")
    shapes = (lambda x, a, b: a * x / (b + x), lambda x, a, b: a * (1 - np.exp(-x / b)))
    fits = [curve_fit(shape, cells, eaten, [4e4, 8e3], full_output=True) for shape in shapes]
    assert [fit[0][0] for fit in fits] == pytest.approx([53_000, 34_000], abs=500)
    his, ivlev = (np.linalg.norm(fit[2]["fvec"]) for fit in fits)
    assert ivlev < his


def test_four_points_give_no_verdict(step_of):
    results = judge.four_points(step_of("ursin_1974"))
    assert [bool(result.undecided) for result in results.values()] == [True] * 3


def test_the_nearest_bell_recovers_an_exact_one_and_finds_none_in_a_trough():
    assert nearest_bell(RATIOS, bell(RATIOS, 7, 11, 2)) == pytest.approx((7, 11, 2, 0), abs=1e-7)
    assert math.isnan(nearest_bell(RATIOS, 1 + (RATIOS - 13) ** 2).spread)


def test_table_1_was_computed_with_an_unrounded_cell_weight(step_of):
    step = step_of("ursin_1974")
    weights = step.values("table_1.*.concentration") / step.values("table_1.*.cells")
    assert weights * 1e9 == pytest.approx([1.175] * 5)


def test_a_ration_that_grows_with_cell_size_is_not_independent_of_it(step_of):
    assert judge.statements(step_of("ursin_1974"))["ingestion_by_weight"].value
    doubled = step_of("ursin_1974", **{"table_2.centric_sp.ingestion": 686})
    assert not judge.statements(doubled)["ingestion_by_weight"].value


def test_readings_on_a_straight_line_do_not_single_out_the_printed_level(step_of):
    assert judge.other_levels(step_of("ursin_1974"))["other_levels_trend"].value
    straight = {f"table_1.{row}.dN_dt": 5000 * row for row in range(1, 6)}
    assert not judge.other_levels(step_of("ursin_1974", **straight))["other_levels_trend"].value
