"""Heip & Smol's verdicts, against the paper's formulas written out and solved in other ways."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from littoral.papers.heip_smol_1976 import estimate, judge, model, plot, simulate, timing

PAPER = "heip_smol_1976"


def temperature(day):
    return 11.2 + 8.3 * math.sin(math.radians(day + 104 - 117))


def rate(day):
    return 0.0063 * temperature(day) ** 1.13


def euler_peak(eaten, prey=485.0, predators=14.0, predator_rate=0.049, offset=0):
    """The first day on which the prey stops growing, or None."""
    for day in np.arange(0, 100, 0.005):
        change = rate(day + offset) * prey - eaten(prey) * predators * math.exp(predator_rate * day)
        if change <= 0:
            return day
        prey += 0.005 * change
    return None


@pytest.mark.parametrize(
    ("kind", "ration", "printed"),
    [
        ("type_i", 1, (27.9, 29.4)),
        ("type_ii", 485 / 570, (31, 32.9)),
        ("type_iii", 1, (27.9, 29.4)),
    ],
)
def test_a_logistic_predator_retraces_table_2(step_of, kind, ration, printed):
    growth = 0.0063 * np.mean([temperature(day) for day in range(52)]) ** 1.13 * 485
    expected = [
        brentq(lambda t: growth - ration * 14 * math.exp(0.049 * t), 0, 99),
        brentq(lambda t: growth - ration * 600 / (1 + 586 / 14 * math.exp(-0.049 * t)), 0, 99),
    ]
    step = step_of(PAPER)
    ours = timing.exponential_day(step, kind, "logistic-predator"), timing.logistic_day(step, kind)
    assert ours == pytest.approx(expected)
    assert ours == pytest.approx(printed, abs=0.3)


def test_the_implied_capacity_turns_the_first_printed_day_into_the_second(step_of):
    capacity = timing.predator_capacity(step_of(PAPER), "type_ii")
    logistic = capacity / (1 + (capacity / 14 - 1) * math.exp(-0.049 * 32.9))
    assert logistic == pytest.approx(14 * math.exp(0.049 * 31))


def test_a_predator_that_levels_off_too_low_gives_no_day(step_of):
    assert math.isnan(timing.logistic_day(step_of(PAPER, **{"usual_density.max": 5000}), "type_i"))


def test_for_type_1_the_root_of_the_derivative_is_the_integrated_peak(step_of):
    ours = timing.exponential_day(step_of(PAPER), "type_i", "integrated")
    assert ours == pytest.approx(euler_peak(lambda prey: prey / 340), abs=0.01)


def test_the_least_ration_parts_a_peak_from_none(step_of):
    step = step_of(PAPER)
    least = model.system(step).least_ration(model.days(step), model.prey_rate(step))
    assert euler_peak(lambda _: 0.99 * least) is None
    assert euler_peak(lambda _: 1.01 * least) > 30
    assert not judge.ceiling(step)["peak_exists"].value
    assert judge.ceiling(step_of(PAPER, **{"model.m1": 1.1 * least}))["peak_exists"].value


def test_the_ration_that_the_mean_peak_needs(step_of):
    needed = judge.ration(step_of(PAPER))["daily_ration"].value
    assert needed == pytest.approx(rate(30) * 1730 / (14 * math.exp(0.049 * 30)))


def test_1970_alone_has_a_peak_within_the_ceiling(step_of):
    table = simulate.yearly_peaks(step_of(PAPER)).set_index(["model", "year"]).sort_index()
    expected = euler_peak(lambda _: 1, 2780 * math.exp(-0.04 * 42), 21, 0.055, offset=98 - 104)
    assert table.loc["type I with ceiling"]["peak_day"]["1970"] == pytest.approx(expected, abs=0.2)


def test_m1_is_judged_on_eq_4_and_h1_on_eq_11(step_of):
    step = step_of(PAPER)
    assert judge.constant_ration(step)["m1_not_critical"].value
    assert not judge.linear_response(step)["H1_not_critical", "as-printed"].value


def test_a_low_tail_is_no_pass_without_a_peak(step_of):
    results = judge.linear_response(step_of(PAPER))
    assert results["eq_11_low_tail", "as-printed"].no_pass
    assert not results["eq_11_low_tail", "threshold-H1"].no_pass


def test_the_preys_falls_and_its_mean_row(step_of):
    falls, curve = judge.falls_to_zero(step_of(PAPER)), judge.one_curve(step_of(PAPER))
    first = falls["table_1_tachidius.1970.a2", "zero-as-one"]
    assert first.value == pytest.approx(math.log(1 / 2780) / 77)
    assert "leaves 140 " in falls["table_1_tachidius.1972.a2"].detail
    assert curve["table_1_tachidius.mean.a2", "one-curve"] == pytest.approx(
        math.log(18 / 1730) / 72
    )
    assert curve["table_1_tachidius.mean.t0", "one-curve"] == pytest.approx(
        134 - math.log(1730 / 18) / 0.043
    )


def test_the_eigenvalues_give_the_period_and_damping_of_the_simulated_cycles(step_of):
    step = step_of(PAPER)
    run = simulate.cycles(step).query("growth == 'logistic'")
    tops = run[(run["prey"] > run["prey"].shift(1)) & (run["prey"] >= run["prey"].shift(-1))]
    results = judge.cycles(step)
    period = float(results["predator_lags"].detail.split()[-1].rstrip("."))
    shrinking = float(results["damped_cycles"].detail.split()[2])
    assert period == pytest.approx(tops["day"].diff().iloc[-1], abs=3)
    heights = tops["prey"].to_numpy() - 250
    assert shrinking == pytest.approx(heights[-1] / heights[-2], abs=0.03)


def test_another_h1_changes_the_verdicts_and_the_words(step_of):
    step = step_of(PAPER, **{"model.H1": 200})
    results = judge.linear_response(step)
    assert results["eq_11_realistic", "as-printed"].value
    assert not results["eq_11_low_tail", "as-printed"].no_pass
    assert judge.table_2(step)["table_2.type_i.logistic", "as-printed"].undecided
    assert b"peaks on day 31.9 with H" in plot.figure_3(step).render("svg")


def test_the_slider_has_the_printed_h1_and_one_sentence_for_each_setting(step_of):
    table = simulate.half_saturation_slider(step_of(PAPER, **{"model.H1": 200}))
    says = table[table["says"] != ""].set_index("setting")["says"]
    assert list(says.index) == sorted(set(table["setting"]))
    assert "no peak" in says[85] and "on day 32" in says[200]
    day, prey = table.query("setting == 200 and series == 'eq. 11'")[["x", "y"]].to_numpy()[20]
    exposure = 14 / (2 * 0.049 * 200) * math.expm1(0.049 * day)
    assert prey == pytest.approx(485 * math.exp(rate(day) * day - exposure), abs=0.06)


def test_the_prey_does_not_grow_below_freezing(step_of):
    step = step_of(PAPER, **{"temperature.mean": 1})
    year = estimate.intrinsic_rate(step)
    assert ((year["rate"] == 0) == (year["temperature"] <= 0)).all()
    assert model.prey_rate(step)(0) == 0
    assert "falls from the start" in judge.ceiling(step)["peak_exists"].detail
