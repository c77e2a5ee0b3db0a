import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import binom, xlogy

from littoral.api import fit
from littoral.ecology.functional_response import RESPONSES, fit_response, holling1
from littoral.errors import EstimationError, InputError

OFFERED = np.repeat([4.0, 8, 16, 32, 64, 128], 4)


def log_likelihood(kind, offered, eaten, parameters):
    chance = RESPONSES[kind](offered, *parameters) / offered
    if chance.max() > 1 + 1e-7:
        return -1e9
    ways = np.log(binom(offered, eaten))
    return (ways + xlogy(eaten, chance) + xlogy(offered - eaten, (1 - chance).clip(0))).sum()


@pytest.mark.parametrize("kind", [1, 2, 3])
def test_a_response_is_half_saturated_where_it_says_and_is_recovered(kind):
    assert_allclose(RESPONSES[kind]([0, 20, 1e12], 6, 20), [0, 3, 6])
    density = np.append(0, OFFERED)
    found = fit_response(kind, density, RESPONSES[kind](density, 6, 20))
    assert found.estimates == pytest.approx({"max_rate": 6, "half_saturation": 20}, rel=1e-8)


@pytest.mark.parametrize("seed", range(12))
def test_type_1_is_as_good_as_a_search_over_every_corner(seed):
    random = np.random.default_rng(seed)
    density = np.sort(random.uniform(1, 100, 25))
    eaten = holling1(density, 10, 20) + random.normal(0, 1, 25)
    corners = np.append(density, np.linspace(1, 100, 4000))
    shapes = np.minimum(density / corners[:, None], 1)
    least = (eaten @ eaten - (shapes @ eaten) ** 2 / (shapes**2).sum(axis=1)).min()
    assert fit_response(1, density, eaten).rss <= least * (1 + 1e-9)


@pytest.mark.parametrize("kind", [1, 2, 3])
def test_counts_maximise_the_binomial_likelihood_and_aic_picks_their_type(kind):
    offered = np.tile(OFFERED, 5)
    chance = RESPONSES[kind](offered, 15, 20) / offered
    eaten = np.random.default_rng(kind).binomial(offered.astype(int), chance)
    fits = {each: fit_response(each, offered, eaten, counts=True) for each in RESPONSES}
    best = minimize(
        lambda parameters: -log_likelihood(kind, offered, eaten, parameters),
        [15, 20],
        method="Nelder-Mead",
        options={"xatol": 1e-8, "fatol": 1e-11},
    )
    assert_allclose(list(fits[kind].estimates.values()), best.x, rtol=1e-5)
    assert fits[kind].aic == pytest.approx(2 * best.fun + 4)
    assert min(fits, key=lambda each: fits[each].aic) == kind


def test_counts_in_which_every_prey_is_taken_at_the_lowest_density():
    offered = np.repeat([2, 5, 10, 20, 40], 2)
    eaten = np.array([2, 2, 5, 4, 7, 8, 9, 10, 11, 12])
    found = fit_response(2, offered, eaten, counts=True)
    halves = np.linspace(5, 25, 81)
    grid = [(share * (half + 2), half) for half in halves for share in (0.9, 0.97, 0.99, 1)]
    assert found.predict([2]) == pytest.approx([2])
    assert found.log_likelihood >= max(log_likelihood(2, offered, eaten, each) for each in grid)
    estimates = found.estimates.values()
    assert found.log_likelihood == pytest.approx(log_likelihood(2, offered, eaten, estimates))


def test_the_optimum_is_found_along_the_curves_that_take_every_prey():
    offered = np.array([5, 8, 16, 24])
    eaten = np.array([5, 8, 5, 2])
    halves = np.linspace(0.1, 4, 400)
    ceiling = [((half**2 + 25) / 5, half) for half in halves]
    best = max(log_likelihood(3, offered, eaten, each) for each in ceiling)
    assert fit_response(3, offered, eaten, counts=True).log_likelihood >= best - 1e-6


@pytest.mark.parametrize(
    ("number", "max_rate", "half_saturation"),
    [
        (763, 15359, 1828),
        (764, 41744, 6818),
        (765, 1962, 179.1),
        (766, 736.7, 44.07),
        (767, 390.5, 16.63),
    ],
)
def test_frosts_feeding_experiments(reference, number, max_rate, half_saturation):
    points = pd.read_csv(reference / "frost_1972/points.csv").set_index("Data set").loc[number]
    found = fit_response(2, points["3D Prey density"] / 1e6, points["Original y"])
    # Half a unit in the fourth digit, to which the answers are given.
    assert_allclose(list(found.estimates.values()), [max_rate, half_saturation], rtol=5e-4)
    if number == 764:
        assert_allclose(list(found.std_errors.values()), [6776, 2237], atol=0.5)


def test_reed_frogs(reference):
    trials = pd.read_csv(reference / "functional_response/ReedfrogFuncresp.csv")
    found = fit_response(2, trials.Initial, trials.Killed, counts=True)
    max_rate, half_saturation = found.estimates.values()
    assert found.log_likelihood == pytest.approx(-46.7214, abs=5e-5)
    # The published optimum is not fully converged, so ours must be near it and at least as likely.
    attack = 0.52586
    handling = 0.016601
    assert_allclose([max_rate / half_saturation, 1 / max_rate], [attack, handling], rtol=1e-3)
    published = 1 / handling, 1 / (attack * handling)
    assert found.log_likelihood >= log_likelihood(2, trials.Initial, trials.Killed, published)


@pytest.mark.parametrize("kind", [1, 2, 3])
@pytest.mark.parametrize("counts", [False, True])
def test_feeding_that_never_rises_or_never_levels_off_gives_no_result(kind, counts):
    rising = OFFERED**2 // 256 if kind == 3 else OFFERED / 4
    rising = np.where(OFFERED == 128, rising + 8, rising)
    for eaten in (rising, 0 * OFFERED + 2, 0 * OFFERED):
        with pytest.raises(EstimationError, match=r"unidentifiable|no convergence"):
            fit_response(kind, OFFERED, eaten, counts=counts)


@pytest.mark.parametrize("eaten", [[1, 2.5, 3], [1, 11, 3], [-1, 2, 3]])
def test_impossible_counts_are_refused(eaten):
    with pytest.raises(InputError, match=r"is not a count|is more than the number offered"):
        fit("holling2", [5, 10, 20], eaten, counts=True)
