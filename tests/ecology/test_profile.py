import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.optimize import curve_fit

from littoral.api import fit
from littoral.ecology import curves
from littoral.ecology.functional_response import RESPONSES


def test_a_linear_model_gets_students_interval():
    x = np.arange(1.0, 9)
    y = 3 * x**1.5 * np.random.default_rng(1).lognormal(0, 0.3, 8)
    line = stats.linregress(np.log(x), np.log(y))
    reach = stats.t.ppf(0.975, 6) * np.array([-1, 1])
    expected = (
        np.exp(line.intercept + reach * line.intercept_stderr),
        line.slope + reach * line.stderr,
    )
    assert_allclose(fit("power", x, y, on_logs=True)[["low", "high"]], expected, rtol=1e-3)


def test_at_each_end_the_best_other_parameters_just_fail_the_f_test():
    day = np.arange(0.0, 20, 2)
    cells = np.array([3, 4, 30, 52, 190, 270, 410, 372, 431, 395])
    table = fit("logistic", day, cells)
    least = ((cells - curves.logistic(day, *table.estimate)) ** 2).sum()
    for at, row in table.iterrows():
        for end in (row.low, row.high):

            def held(day, *others, at=at, end=end):
                return curves.logistic(day, *np.insert(others, at, end))

            others, _ = curve_fit(
                held, day, cells, np.delete(table.estimate, at), bounds=(0, np.inf)
            )
            rss = ((cells - held(day, *others)) ** 2).sum()
            assert (rss - least) / (least / 7) == pytest.approx(stats.f.ppf(0.95, 1, 7), rel=0.01)


@pytest.mark.parametrize("kind", [1, 2, 3])
def test_counts_match_a_grid_even_where_every_prey_is_taken(kind):
    offered = np.repeat([2, 5, 10, 20, 40], 2)
    eaten = np.array([2, 2, 5, 4, 7, 8, 9, 10, 11, 12])
    rates, halves = np.meshgrid(np.geomspace(5, 40, 400), np.geomspace(2, 50, 400))
    chances = RESPONSES[kind](offered, rates[..., None], halves[..., None]) / offered
    likelihood = np.nan_to_num(stats.binom.logpmf(eaten, offered, chances).sum(axis=-1), nan=-1e9)
    table = fit(f"holling{kind}", offered, eaten, counts=True)
    best = RESPONSES[kind](offered, *table.estimate) / offered
    inside = likelihood > stats.binom.logpmf(eaten, offered, best.clip(max=1)).sum() - 3.8415 / 2
    expected = [(grid[inside].min(), grid[inside].max()) for grid in (rates, halves)]
    assert_allclose(table[["low", "high"]], expected, rtol=0.02)
