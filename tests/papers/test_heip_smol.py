"""Heip & Smol's verdicts, against the paper's formulas written out and solved in other ways."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq, curve_fit

from littoral.authoring import Series
from littoral.papers.heip_smol_1976 import (
    estimate,
    fixed_ration,
    judge,
    model,
    peaks,
    plot,
    simulate,
    timing,
)
from made_up import made_up


def heip_smol(numbers=None, settings=None):
    return made_up("heip_smol_1976", numbers, settings)


def temperature(day):
    return 11.2 + 8.3 * math.sin(math.radians(day + 104 - 117))


def rate(day):
    return 0.0063 * temperature(day) ** 1.13


def euler_peak(eaten, prey=485.0, predators=14.0, predator_rate=0.049, offset=0, deaths=0):
    """The first day on which the prey stops growing, or None."""
    for day in np.arange(0, 100, 0.005):
        taken = eaten(prey) * predators * math.exp(predator_rate * day)
        change = (rate(day + offset) - deaths) * prey - taken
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
def test_a_logistic_predator_retraces_table_2(kind, ration, printed):
    growth = 0.0063 * np.mean([temperature(day) for day in range(52)]) ** 1.13 * 485
    expected = [
        brentq(lambda t: growth - ration * 14 * math.exp(0.049 * t), 0, 99),
        brentq(lambda t: growth - ration * 600 / (1 + 586 / 14 * math.exp(-0.049 * t)), 0, 99),
    ]
    step = heip_smol()
    ours = timing.exponential_day(step, kind, "logistic-predator"), timing.logistic_day(step, kind)
    assert ours == pytest.approx(expected)
    assert ours == pytest.approx(printed, abs=0.3)


def test_the_implied_capacity_turns_the_first_printed_day_into_the_second():
    capacity = timing.predator_capacity(heip_smol(), "type_ii")
    logistic = capacity / (1 + (capacity / 14 - 1) * math.exp(-0.049 * 32.9))
    assert logistic == pytest.approx(14 * math.exp(0.049 * 31))


def test_a_predator_that_levels_off_too_low_gives_no_day():
    assert math.isnan(timing.logistic_day(heip_smol({"usual_density.max": 5000}), "type_i"))


def test_for_type_1_the_root_of_the_derivative_is_the_integrated_peak():
    ours = timing.exponential_day(heip_smol(), "type_i", "integrated")
    assert ours == pytest.approx(euler_peak(lambda prey: prey / 340), abs=0.01)


def test_the_least_ration_parts_a_peak_from_none():
    step = heip_smol()
    least = model.system(step).least_ration(model.days(step), model.prey_rate(step))
    assert euler_peak(lambda _: 0.99 * least) is None
    assert euler_peak(lambda _: 1.01 * least) > 30
    assert not judge.ceiling(step)["peak_exists"].value
    assert judge.ceiling(heip_smol({"model.m1": 1.1 * least}))["peak_exists"].value


def test_the_ration_that_the_mean_peak_needs():
    needed = judge.ration(heip_smol())["daily_ration"].value
    assert needed == pytest.approx(rate(30) * 1730 / (14 * math.exp(0.049 * 30)))


def test_1970_alone_has_a_peak_within_the_ceiling():
    table = simulate.yearly_peaks(heip_smol()).set_index(["model", "year"]).sort_index()
    expected = euler_peak(lambda _: 1, 2780 * math.exp(-0.04 * 42), 21, 0.055, offset=98 - 104)
    assert table.loc["type I with ceiling"]["peak_day"]["1970"] == pytest.approx(expected, abs=0.2)


def test_the_rations_that_give_a_peak():
    found = simulate.fixed_ration_peaks(heip_smol()).set_index("solution")
    a = 0.0063 * np.mean([temperature(day) for day in range(52)]) ** 1.13
    # The prey rises at first if m·P0 < a·H0, and is overtaken if m·P0 > (a - r)·H0.
    window = found.loc[fixed_ration.STEADY, ["lowest_ration", "highest_ration"]]
    assert list(window) == pytest.approx([(a - 0.049) * 485 / 14, a * 485 / 14], rel=0.025)
    lowest = found["lowest_ration"][fixed_ration.EXACT]
    assert euler_peak(lambda _: lowest) and euler_peak(lambda _: 0.98 * lowest) is None
    f = found["least_factor"][fixed_ration.STEADY]
    assert (a / f - 0.049 * f) * 485 / f < 14 * f**2
    f -= 0.02
    assert (a / f - 0.049 * f) * 485 / f > 14 * f**2


@pytest.mark.parametrize(("factor", "never"), [(1.05, True), (2, False)])
def test_a_fixed_ration_has_no_peak_only_within_narrow_limits(factor, never):
    results = judge.broad_limits(heip_smol(settings={"criteria.parameter_factor": factor}))
    assert [result.value for result in results.values()] == [never, never]


def test_the_fixed_ration_is_judged_on_the_exact_solution():
    assert judge.constant_ration(heip_smol())["eq_4_no_peak"].value
    doubled = judge.constant_ration(heip_smol({"model.m1": 2}))["eq_4_no_peak"]
    assert not doubled.value and "rises throughout" in doubled.detail


def test_the_best_case_is_the_least_squares_h1_and_the_least_death_rate():
    found = estimate.rescues(heip_smol()).set_index("change")["value"]
    day = np.arange(52)
    observed = 1730 * np.exp(np.where(day < 30, 0.043, -0.064) * (day - 30))
    growth = np.array([rate(t) * t for t in day])
    (half,), _ = curve_fit(
        lambda t, half: 485 * np.exp(growth - 7 / (0.049 * half) * np.expm1(0.049 * t)),
        day,
        observed,
        [150],
    )
    assert found["H1"] == pytest.approx(half, rel=2e-3)
    deaths = found["other deaths"]
    assert euler_peak(lambda _: 1, deaths=1.01 * deaths) < 51
    assert euler_peak(lambda _: 1, deaths=0.98 * deaths) > 51


@pytest.mark.parametrize(
    ("half", "realistic"), [(85, False), (130, False), (190, True), (300, False)]
)
def test_eq_11_is_realistic_only_with_a_peak_neither_too_low_nor_too_high(half, realistic):
    results = judge.linear_response(heip_smol({"model.H1": half}))
    assert results["eq_11_realistic", "as-printed"].value == realistic


def test_a_low_tail_is_no_pass_without_a_peak():
    assert judge.linear_response(heip_smol())["eq_11_low_tail", "as-printed"].no_pass
    assert not judge.other_half_saturations(heip_smol())["eq_11_low_tail", "threshold-H1"].no_pass


def test_table_2s_method_on_a_single_year():
    dates = simulate.yearly_dates(heip_smol()).set_index("year")
    prey = 2780 * math.exp(-0.04 * 42)
    a = 0.0063 * np.mean([temperature(day) for day in np.linspace(-6, 49, 999)]) ** 1.13
    assert list(dates["observed"]) == [42, 23, 20]
    assert dates["type_i"]["1970"] == pytest.approx(math.log(a * prey / 21) / 0.055, abs=0.05)


@pytest.mark.parametrize(
    ("misses", "predicted"),
    [([3, -5, 6], True), ([0, 0, 16], False), ([-16, 0, 0], False), ([9, -9, 9], False)],
)
def test_dates_are_predicted_if_no_year_is_far_off_and_the_mean_miss_is_small(misses, predicted):
    step = heip_smol()
    observed = np.array([42, 23, 20])
    dates = pd.DataFrame({"observed": observed, "type_i": observed, "type_ii": observed + misses})
    step.table = lambda _: dates
    result = judge.dates_in_years(step)["dates_each_year"]
    assert result.value == predicted and not result.controls.fault


def polyp_column(symbol, values):
    years = (1970, 1971, 1972)
    return {f"table_1_protohydra.{y}.{symbol}": v for y, v in zip(years, values, strict=True)}


@pytest.mark.parametrize(
    ("dates", "later", "linked"),
    [([153, 155, 156], True, False), ([160, 130, 167], True, True), ([190, 105, 197], False, True)],
)
def test_a_later_peak_and_a_linked_one_are_two_claims(dates, later, linked):
    results = judge.peak_dates(heip_smol(polyp_column("t1", dates)))
    assert (results["peak_follows"].value, results["peak_dates_linked"].value) == (later, linked)


@pytest.mark.parametrize(
    ("heights", "proportional"),
    [([440, 88, 36], False), ([440, 88, 200], True), ([440, 88, 900], False)],
)
def test_proportional_peaks(heights, proportional):
    results = judge.peak_heights(heip_smol(polyp_column("P1", heights)))
    assert results["peaks_proportional"].value == proportional


def test_the_mean_rows_of_table_1_agree_with_the_ledger_and_quote_the_paper():
    step = heip_smol()
    polyp, prey = estimate.table_1(step).query("year == 'mean'").to_dict("records")
    assert prey["printed_fall_rate"] == -0.064
    assert prey["fall_rate"] == pytest.approx(-(0.103 + 0.081 + 0.030) / 3)
    assert polyp["rise_rate"] == judge.table_1(step)["table_1_protohydra.mean.r1"]
    assert polyp["rise_rate"] == pytest.approx((0.055 + 0.041 + 0.052) / 3)


def test_the_polyps_share_of_the_losses_grows_with_their_ration_up_to_all():
    shares = [
        simulate.yearly_rations(heip_smol({"model.m1": m1}))["most_of_losses"].iloc[-1]
        for m1 in (0.01, 0.02, 1000)
    ]
    assert shares[1] == pytest.approx(2 * shares[0])
    assert shares[2] == pytest.approx(1)


def test_the_preys_falls_and_its_mean_row():
    falls = judge.falls_to_zero(heip_smol())
    curve = judge.one_curve(heip_smol())
    first = falls["table_1_tachidius.1970.a2", "zero-as-one"]
    assert first.value == pytest.approx(math.log(1 / 2780) / 77)
    assert "leaves 140 " in falls["table_1_tachidius.1972.a2"].detail
    assert curve["table_1_tachidius.mean.a2", "one-curve"] == pytest.approx(
        math.log(18 / 1730) / 72
    )
    assert curve["table_1_tachidius.mean.t0", "one-curve"] == pytest.approx(
        134 - math.log(1730 / 18) / 0.043
    )


def test_the_eigenvalues_give_the_period_and_damping_of_the_simulated_cycles():
    step = heip_smol()
    run = simulate.cycles(step).query("growth == 'logistic'")
    tops = run[(run["prey"] > run["prey"].shift(1)) & (run["prey"] >= run["prey"].shift(-1))]
    results = judge.cycles(step)
    period = float(results["predator_lags"].detail.split()[-1].rstrip("."))
    shrinking = float(results["damped_cycles"].detail.split()[2])
    assert period == pytest.approx(tops["day"].diff().iloc[-1], abs=3)
    heights = tops["prey"].to_numpy() - 250
    assert shrinking == pytest.approx(heights[-1] / heights[-2], abs=0.03)


def test_another_h1_changes_the_verdicts_and_the_words():
    step = heip_smol({"model.H1": 200})
    results = judge.linear_response(step)
    assert results["eq_11_realistic", "as-printed"].value
    assert not results["eq_11_low_tail", "as-printed"].no_pass
    assert judge.table_2(step)["table_2.type_i.logistic", "as-printed"].undecided
    assert b"peaks on day 31.9" in plot.printed_half_saturation(step).render("svg")


def test_the_slider_has_the_printed_h1_and_one_sentence_for_each_setting():
    table = simulate.half_saturation_slider(heip_smol({"model.H1": 200}))
    says = table[table["says"] != ""].set_index("setting")["says"]
    assert list(says.index) == sorted(set(table["setting"]))
    assert "no peak" in says[85] and "on day 32" in says[200]
    day, prey = table.query("setting == 200 and series == 'eq. 11'")[["x", "y"]].to_numpy()[20]
    exposure = 14 / (2 * 0.049 * 200) * math.expm1(0.049 * day)
    assert prey == pytest.approx(485 * math.exp(rate(day) * day - exposure), abs=0.06)


def test_the_prey_does_not_grow_below_freezing():
    step = heip_smol({"temperature.mean": 1})
    year = estimate.intrinsic_rate(step)
    assert ((year["rate"] == 0) == (year["temperature"] <= 0)).all()
    assert model.prey_rate(step)(0) == 0
    assert "falls from the start" in judge.ceiling(step)["peak_exists"].detail


def test_the_fitted_curve_explains_what_its_residuals_leave():
    step = heip_smol()
    fitted = estimate.rescues(step).set_index("change").loc["H1"]
    observed = model.mean_peak(step, np.arange(52))
    residuals = model.eq_11(step, np.arange(52), fitted["value"]) - observed
    assert fitted["explained"] == pytest.approx(1 - (residuals**2).mean() / observed.var())


def test_each_breaking_point_names_the_case_that_decides():
    step = heip_smol()
    factor = max(simulate.fixed_ration_peaks(step)["least_factor"])
    assert f"{factor:.2f}" in judge.broad_limits(step)["eq_4_never_peaks"].breaks_at
    assert "and 9 in the closest" in judge.peak_dates(step)["peak_follows"].breaks_at
    worst = timing.day_in_year(step, "type_ii", "1972") - 20
    assert f"miss of {worst:.0f} days" in judge.dates_in_years(step)["dates_each_year"].breaks_at
    retraced = judge.table_2_retraced(step)["all_peak_on_time", "logistic-predator"]
    first = timing.exponential_day(step, "type_i", "logistic-predator")
    assert f"from {first:.1f} to {timing.logistic_day(step, 'type_ii'):.1f}" in retraced.detail


def test_the_closed_forms_are_exact_only_for_a_constant_rate():
    results = judge.algebra(heip_smol())
    assert results["eq_4_solves"].value and results["eq_11_solves"].value
    assert not results["eq_4_seasonal"].value and not results["eq_11_seasonal"].value


def test_the_tail_is_that_of_the_predators_peak_however_short_the_run():
    step = heip_smol(settings={"days": 40})
    tail = judge.other_half_saturations(step)["eq_11_low_tail", "threshold-H1"]
    expected = 485 * math.exp(rate(51) * 51 - 14 / (2 * 0.049 * 170) * math.expm1(0.049 * 51))
    assert tail.value
    assert f"on day 51, it is {expected:.3g} against" in tail.detail


def two_peaks_a_year(first, end, second_height=300):
    dates = np.arange(first, end, 14, dtype="datetime64[D]")
    day = (dates - dates.astype("datetime64[Y]")).astype(int)
    spring = 400 * np.exp(-0.05 * abs(day - 150))
    autumn = second_height * np.exp(-0.05 * abs(day - 270))
    return Series(dates, 5 + spring + autumn, "observed")


@pytest.mark.parametrize(
    ("end", "second_height", "holds", "refuted"),
    [
        ("1973-01-01", 300, True, False),
        ("1971-01-01", 300, False, False),
        ("1972-08-01", 300, False, False),
        ("1973-01-01", 0, False, True),
        ("1971-01-01", 0, False, True),
    ],
)
def test_only_a_year_that_was_sampled_throughout_can_lack_a_second_peak(
    end, second_height, holds, refuted
):
    step = heip_smol()
    step.slot = {"predator_density": two_peaks_a_year("1970-01-01", end, second_height)}.get
    step.table = {"observed_peaks": estimate.observed_peaks(step)}.get
    found = judge.from_slots(step)["second_peaks"]
    assert found.value == holds
    assert (not found.value and not found.no_fail) == refuted


@pytest.mark.parametrize(("years", "second"), [(["1970", "1972"], True), (["1970", "1971"], False)])
def test_a_users_series_is_judged_by_its_highest_spring_peak(years, second):
    step = heip_smol()
    tops = [(year, 150, 400) for year in ("1970", "1971", "1972")]
    tops += [(years[0], 100, 50), (years[1], 250, 900)]
    found = pd.DataFrame(tops, columns=["year", "peak_day", "peak_density"])
    found = found.reindex(columns=["year", *peaks.QUANTITIES], fill_value=1)
    step.table = lambda _: found.assign(species="Protohydra leuckarti", kind="observed")
    step.slot = {"predator_density": two_peaks_a_year("1970-01-01", "1973-01-01")}.get
    results = judge.from_slots(step)
    assert [results[cell].value for cell in polyp_column("P1", [0, 0, 0])] == [400] * 3
    assert results["second_peaks"].value == second
