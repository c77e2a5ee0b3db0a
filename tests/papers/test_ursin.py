"""Ursin's verdicts against values worked out separately."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import curve_fit

from littoral.authoring import Series
from littoral.ecology.feeding import nearest_bell, profile_limits
from littoral.papers.ursin_1974 import estimate, judge, model
from made_up import made_up

RATIOS = np.array([13.49, 11.30, 10.63, 9.92, 15.96])
MEASURED = [7.4403e4, 1.3060e5, 1.6765e5, 1.781e5]


def ursin(numbers=None, settings=None):
    return made_up("ursin_1974", numbers, settings)


def bell(x, height, centre, spread):
    return height * np.exp(-((x - centre) ** 2) / (2 * spread**2))


def by_scipy(fifth):
    return curve_fit(bell, RATIOS, [*MEASURED, fifth], [2e5, 9, 3], xtol=1e-12, ftol=1e-12)


def test_the_curve_is_fitted_to_five_points_and_the_fifth_sets_its_interval():
    results = judge.preference(ursin())
    ends = zip(by_scipy(0)[0], by_scipy(0.1 * max(MEASURED))[0], strict=True)
    for symbol, (at_zero, at_bound) in zip(("q", "eta", "delta"), ends, strict=True):
        assert results[f"calanus.{symbol}"].value == pytest.approx(at_zero, rel=1e-4)
        assert results[f"calanus.{symbol}"].interval == pytest.approx(
            sorted([at_zero, at_bound]), rel=1e-4
        )


def test_the_fit_with_errors_agrees_with_scipy():
    fit = model.preference_fit(ursin())
    values, covariance = by_scipy(0)
    assert list(fit.estimates.values()) == pytest.approx(values, rel=1e-4)
    assert list(fit.std_errors.values()) == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-3)


def test_each_rival_shape_is_fitted_as_scipy_fits_it():
    fits = estimate.shape_fits(ursin()).set_index(["points", "shape"])
    cells = np.arange(2000, 10_001, 2000)
    eaten = [8000, 14500, 19000, 22700, 25300]
    for shape, curve in {
        "hyperbola": lambda x, a, b: a * x / (b + x),
        "ivlev": lambda x, a, b: a * (1 - np.exp(-x / b)),
    }.items():
        (ceiling, _), _ = curve_fit(curve, cells, eaten, [4e4, 8e3])
        assert fits["highest"]["Table 1", shape] == pytest.approx(ceiling, rel=1e-4)
    line = stats.linregress(RATIOS, [*MEASURED, 0])
    assert fits["explained"]["Fig. 3", "line"] == pytest.approx(line.rvalue**2)
    assert fits["highest"]["Fig. 3", "bell"] == pytest.approx(by_scipy(0)[0][0], rel=1e-4)


def test_a_rival_shape_takes_the_place_of_the_printed_points():
    ratios, products = model.measured_points(ursin(settings={"shapes.preference": "line"}))
    assert stats.linregress(ratios, products).rvalue == pytest.approx(-1)
    readings = model.readings(ursin(settings={"shapes.ingestion": "power"}))
    assert stats.linregress(np.log([1, 2, 3, 4, 5]), np.log(readings)).rvalue == pytest.approx(1)


def test_at_each_profile_limit_the_f_test_is_on_its_edge():
    points = np.array([*MEASURED, 0])
    limits = profile_limits(RATIOS, points)

    def squares(curve, start):
        values, _ = curve_fit(curve, RATIOS, points, start)
        return ((curve(RATIOS, *values) - points) ** 2).sum()

    edge = squares(bell, [2e5, 9, 3]) * (1 + stats.f.ppf(0.9, 1, 2) / 2)
    at_eta = squares(lambda x, q, delta: bell(x, q, limits.highest_log_ratio, delta), [2e5, 2])
    at_delta = squares(lambda x, q, eta: bell(x, q, eta, limits.lowest_spread), [2e5, 11])
    assert [at_eta, at_delta] == pytest.approx([edge, edge], rel=0.02)
    assert np.isnan(limits.lowest_log_ratio)


def test_points_on_a_narrow_bell_are_not_broader_than_cod():
    assert judge.breadth(ursin())["broader_than_cod"].value
    narrow = bell(RATIOS[:4], 2e5, 10.5, 0.8) * [1, 1.02, 0.97, 1.03]
    cells = [f"table_2.{diatom}.qG" for diatom in model.FED_SLOTS]
    assert not judge.breadth(ursin(dict(zip(cells, narrow, strict=True))))["broader_than_cod"].value


@pytest.mark.parametrize(("factor", "settles"), [(50, True), (1.5, False)])
def test_only_a_much_larger_prey_settles_the_curve(factor, settles):
    assert judge.larger_prey(ursin({"larger_prey": factor}))["larger_prey_settles"].value == settles


@pytest.mark.parametrize(
    ("ceiling", "less", "meet"), [(12_000, True, True), (25_000, False, False), (6000, True, False)]
)
def test_the_ceiling_against_the_hungry_curve(ceiling, less, meet):
    results = judge.ceiling(ursin({f"{model.FLUVIATILIS}.ingestion": ceiling}))
    assert (results["well_fed_eat_less"].value, results["curves_meet"].value) == (less, meet)
    assert "At 10,000 cells" in results["well_fed_eat_less"].detail


def test_one_reading_far_off_the_curve_rejects_it():
    assert judge.hungry_curve(ursin())["hungry_curve_fits"].value
    assert not judge.hungry_curve(ursin({"table_1.3.dN_dt": 15_000}))["hungry_curve_fits"].value


def test_the_range_of_the_underestimate_and_the_row_that_gives_h():
    step = ursin({"table_1.1.f_calc": 0.1455 * 0.99, "table_1.4.dN_dt_calc": 22_700 * 0.8})
    results = judge.underestimate(step)
    assert results["underestimate.min"] == pytest.approx(1)
    assert results["underestimate.max"].value == pytest.approx(20)
    assert "20.0" in results["underestimate.max"].detail
    assert judge.table_1(step)["calanus.fh"] == pytest.approx(25_300 * 1.18e-9 / 8.5e-4 ** (2 / 3))


def test_four_points_give_no_verdict():
    results = judge.four_points(ursin())
    assert [bool(result.undecided) for result in results.values()] == [True] * 3


def test_the_nearest_bell_recovers_an_exact_one_and_finds_none_in_a_trough():
    assert nearest_bell(RATIOS, bell(RATIOS, 7, 11, 2)) == pytest.approx((7, 11, 2, 0), abs=1e-7)
    assert math.isnan(nearest_bell(RATIOS, 1 + (RATIOS - 13) ** 2).spread)


def test_table_1_was_computed_with_an_unrounded_cell_weight():
    step = ursin()
    weights = step.values("table_1.*.concentration") / step.values("table_1.*.cells")
    assert weights * 1e9 == pytest.approx([1.175] * 5)


def test_a_ration_that_grows_with_cell_size_is_not_independent_of_it():
    assert judge.ration_by_size(ursin())["ingestion_by_weight"].value
    doubled = ursin({"table_2.centric_sp.ingestion": 686})
    assert not judge.ration_by_size(doubled)["ingestion_by_weight"].value


def test_readings_on_a_straight_line_do_not_single_out_the_printed_level():
    assert judge.other_levels(ursin())["other_levels_trend"].value
    straight = {f"table_1.{row}.dN_dt": 5000 * row for row in range(1, 6)}
    assert not judge.other_levels(ursin(straight))["other_levels_trend"].value


def test_other_levels_are_taken_from_the_highest_printed_one():
    cells = np.arange(1, 6)
    f = 0.23 * np.array([8000, 14500, 19000, 22700, 25300]) / 25300
    trend = math.exp(4 * np.polyfit(cells, np.log(f / (1 - f) / cells), 1)[0])
    result = judge.other_levels(ursin())["other_levels_trend"]
    assert f"changes {trend:.2f} and" in result.detail and not result.controls.fault


def test_an_estimate_is_sound_only_if_both_its_errors_are_small():
    without, added = model.errors_with_prey(ursin(), [50])
    for limit, sound in ((added.mean(), False), (without.mean(), True)):
        step = ursin(settings={"criteria.sound": limit / 3})
        assert judge.larger_prey(step)["larger_prey_settles"].value == sound
    result = judge.larger_prey(ursin())["larger_prey_settles"]
    assert f"{max(added):.2f}" in result.breaks_at and not result.controls.fault


def test_a_users_two_curves_coincide_only_if_they_do_at_both_concentrations():
    cells = np.arange(500.0, 10_001, 500)
    wobble = 1 + 0.001 * (-1) ** np.arange(len(cells))
    # The two curves cross at the corner, and are a third apart at half of it.
    series = {
        "fed_fluviatilis": Series(cells, wobble * np.minimum(3 * cells, 12_000), "observed"),
        "starved_fluviatilis": Series(cells, wobble * 24_000 * cells / (4000 + cells), "observed"),
    }
    step = ursin()
    step.slot = series.get
    results = judge.from_slots(step)
    assert results["well_fed_plateau"].value
    assert not results["curves_coincide"].value and "1.33" in results["curves_coincide"].detail
