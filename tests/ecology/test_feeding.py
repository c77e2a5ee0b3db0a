from dataclasses import replace

import numpy as np
import pytest

from littoral.ecology.competition import alpha_and_beta, niche_overlap
from littoral.ecology.curves import fit_size_preference, size_preference
from littoral.ecology.feeding import (
    Feeder,
    design_errors,
    level_without_trend,
    preference_profile,
    search_product,
)
from littoral.errors import EstimationError

FEEDER = Feeder(8, np.log(100), 2, search_coefficient=0.5, ingestion_coefficient=3)
WEIGHTS = np.array([0.08, 0.08 * np.e**2, 0.001])


def test_preference_is_one_at_the_preferred_size_and_falls_as_a_normal_curve():
    assert FEEDER.preference(WEIGHTS)[:2] == pytest.approx([1, np.exp(-0.5)])


def test_half_the_greatest_ration_is_eaten_at_one_over_q():
    assert FEEDER.prey_eaten([0.08], [2 / 0.08]) * 0.08 == pytest.approx(3 * 4 / 2)


def test_a_mix_is_eaten_to_the_ration_of_its_effective_food():
    densities = np.random.default_rng(1).uniform(0, 50, (20, 3))
    food = (densities * WEIGHTS * FEEDER.preference(WEIGHTS)).sum(axis=1)
    assert FEEDER.prey_eaten(WEIGHTS, densities) @ WEIGHTS == pytest.approx(12 * food / (food + 2))


def test_scarce_prey_is_cleared_from_the_searched_volume():
    assert FEEDER.prey_eaten([0.08], [1e-6]) == pytest.approx(FEEDER.search_rate * 1e-6, rel=1e-6)
    assert FEEDER.prey_eaten([0.08], [0]) == 0


def test_well_fed_animals_stop_at_their_ceiling():
    well_fed = replace(FEEDER, highest_level=0.2)
    assert well_fed.prey_eaten(WEIGHTS, [1e5] * 3) @ WEIGHTS == pytest.approx(2.4)


def test_the_iteration_finds_the_level_of_an_exact_hyperbola():
    food = np.arange(1.0, 6)
    level = level_without_trend(food, 7 * food / (food + 4))
    assert level == pytest.approx(5 / 9)
    assert search_product(level, 5) == pytest.approx(1 / 4)
    with pytest.raises(EstimationError, match="no feeding level"):
        level_without_trend(food, food**2)


def test_the_profile_and_the_design_errors_agree_with_a_fit():
    ratios = np.linspace(4, 14, 8)
    y = size_preference(ratios, 1, 9, 3) + np.random.default_rng(2).normal(0, 0.01, 8)
    fit = fit_size_preference(ratios, y)
    height, eta, delta = fit.estimates.values()
    profile = preference_profile(ratios, y, eta + np.array([0, 0.1]), np.array([delta]))
    assert profile[0, 0] == pytest.approx(fit.rss)
    assert profile[0, 1] > fit.rss
    errors = design_errors(ratios, eta, delta, np.sqrt(fit.rss / 5) / height)
    assert errors == pytest.approx(list(fit.std_errors.values())[1:])


def test_alpha_scales_by_the_sufferer_and_beta_by_the_competitor():
    alpha, beta = alpha_and_beta([[-2, -1], [-3, -4]])
    assert alpha.tolist() == [[1, 0.5], [0.75, 1]]
    assert beta.tolist() == [[1, 0.25], [1.5, 1]]


def test_overlap_of_a_specialist_and_a_generalist():
    assert niche_overlap([[8, 0], [3, 3]]).tolist() == [[1, 0.5], [1, 1]]
