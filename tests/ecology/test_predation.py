import math

import numpy as np
import pytest
from scipy.integrate import quad

from littoral.ecology.curves import logistic
from littoral.ecology.life_history import (
    doubling_time,
    numbers_eliminated,
    rate_from_life_history,
    realised_rate,
)
from littoral.ecology.predation import PreyAndPredator, has_peak, highest_point, lotka_volterra

START = PreyAndPredator(prey=500, predators=10, predator_rate=0.05)
DAYS = np.linspace(0, 60, 241)
CYCLE = {"prey_rate": 0.1, "attack_rate": 0.01, "death_rate": 0.05, "conversion": 0.0002}


@pytest.mark.parametrize("rate", [0.03, 0.05, 0.1])
def test_closed_forms_solve_their_equations_even_where_the_rates_meet(rate):
    fed = START.integrate(DAYS, lambda _: rate, lambda _: 0.3)
    assert START.constant_ration(DAYS, rate, 0.3) == pytest.approx(fed, rel=1e-7)
    linear = START.integrate(DAYS, lambda _: rate, lambda prey: prey / 400)
    assert START.linear_response(DAYS, rate, 1, 200) == pytest.approx(linear, rel=1e-7)


def test_the_peak_is_where_predation_catches_up_with_growth():
    exact = math.log(0.1 * 400 / 10) / 0.05
    assert START.peak_day(60, lambda _: 0.1, lambda prey: prey / 400) == pytest.approx(exact)
    assert highest_point(DAYS, START.linear_response(DAYS, 0.1, 1, 200))[0] == pytest.approx(
        exact, abs=1e-3
    )


def test_no_peak_is_said_plainly():
    assert START.peak_day(60, lambda _: 0.01, lambda prey: prey / 400) == 0
    assert math.isnan(START.peak_day(60, lambda _: 0.1, lambda _: 0))
    assert np.isnan(highest_point(DAYS, DAYS)).all()


def test_without_predation_a_capacity_gives_the_logistic_curve():
    prey = START.integrate(DAYS, lambda _: 0.1, lambda _: 0, capacity=3000)
    assert prey == pytest.approx(logistic(DAYS, 0.1, 3000, 500), rel=1e-7)


def test_prey_that_is_eaten_up_stays_at_zero():
    prey = START.integrate(DAYS, lambda _: 0.01, lambda _: 1)
    exact = np.maximum(START.constant_ration(DAYS, 0.01, 1), 0)
    assert exact[-1] == 0
    assert prey == pytest.approx(exact, abs=1e-4)


def test_lotka_volterra_keeps_its_invariant():
    prey, predators = lotka_volterra(np.arange(500), (500, 14), **CYCLE)
    invariant = 0.0002 * prey - 0.05 * np.log(prey) + 0.01 * predators - 0.1 * np.log(predators)
    assert np.ptp(prey) > 100
    assert np.ptp(invariant) < 1e-8


def test_a_capacity_damps_it_to_the_equilibrium():
    run = lotka_volterra([0, 5000], (500, 14), **CYCLE, capacity=1000)
    assert run[:, -1] == pytest.approx([250, 10 * (1 - 250 / 1000)])


@pytest.mark.parametrize("rate", [-0.06, 0, 0.04])
def test_numbers_eliminated_are_the_integral_of_deaths(rate):
    deaths = quad(lambda day: 0.02 * 300 * math.exp(rate * day), 0, 50)[0]
    assert numbers_eliminated(300, 0.02, rate, 50) == pytest.approx(deaths)


def test_rates_multiply_the_population_as_they_say():
    assert math.exp(rate_from_life_history(20, 0.5, 40) * 20) == pytest.approx(20)
    assert doubling_time(realised_rate(5, 40, 30)) == pytest.approx(10)
    assert np.isnan(realised_rate(5, 0, 30))


def test_the_exact_solution_follows_a_rate_that_varies():
    def rate(day):
        return 0.05 + 0.001 * day

    integrated = START.integrate(DAYS, rate, lambda _: 0.5)
    assert START.constant_ration_exactly(DAYS, rate(DAYS), 0.5) == pytest.approx(
        integrated, rel=1e-4
    )


def test_a_peak_is_a_rise_and_then_a_fall():
    curves = np.array([[1, 2, 1], [1, 2, 3], [3, 2, 1], [2, 1, 2]])
    assert list(has_peak(curves)) == [True, False, False, False]


def test_the_highest_point_is_found_between_unevenly_spaced_days():
    days = np.array([0, 10, 20, 21, 24, 30.0])
    assert highest_point(days, 500 - (days - 21.3) ** 2) == pytest.approx((21.3, 500))
