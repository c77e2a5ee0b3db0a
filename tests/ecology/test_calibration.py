import numpy as np
import pytest

from littoral.ecology.annual_cycle import AnnualCycle
from littoral.ecology.calibration import narrowing_search, remaining_uncertainty

LOW = np.zeros(4)
HIGH = np.array([1, 10, 100, 1.0])
BEST = np.array([0.3, 9, 20])


def search(disturbance=0.0):
    """The fourth parameter does nothing, and a tenth of the space diverges."""
    wobble = np.random.default_rng(9)

    def evaluate(sets):
        assert ((LOW[:, None] <= sets) & (sets <= HIGH[:, None])).all()
        cost = (((sets[:3] - BEST[:, None]) / HIGH[:3, None]) ** 2).sum(axis=0)
        failed = sets[0] > 0.9
        cost *= 1 + disturbance * wobble.normal(size=cost.shape)
        return np.where(failed, np.nan, cost), failed

    return list(
        narrowing_search(
            evaluate, LOW, HIGH, runs=2050, round_size=200, keep=50, random=np.random.default_rng(1)
        )
    )


def test_the_ranges_narrow_around_what_the_cost_can_see():
    rounds = search()
    widths = np.ptp(rounds[-1].kept, axis=1) / HIGH
    assert rounds[-1].runs == 2050
    assert rounds[-1].kept[:3, 0] == pytest.approx(BEST, rel=0.05)
    assert widths[:3].max() < 0.1 < 0.5 < widths[3]
    assert 10 <= rounds[0].diverged <= 30


def test_the_last_digits_of_the_costs_change_nothing():
    assert (search()[-1].kept == search(1e-13)[-1].kept).all()


def test_remaining_uncertainty_of_a_seen_a_confounded_and_an_unseen_parameter():
    jacobian = np.sqrt(12) * np.array([[3, 0, 0, 0], [0, 1e4, 1e4, 0]])
    assert remaining_uncertainty(jacobian, 1) == pytest.approx(np.sqrt([0.1, 0.5, 0.5, 1]))


def test_a_cycle_through_samples_of_several_years_is_the_cycle_that_made_them():
    cycle = AnnualCycle(10, (8, 2), (200, 40))
    days = np.arange(0, 1100, 7.0)
    year = np.arange(365)
    assert AnnualCycle.through(days, cycle(days), 12)(year) == pytest.approx(cycle(year), abs=0.02)
    assert cycle.adjusted(2, 1)(200) == pytest.approx(
        2 * (18 + 2 * np.cos(4 * np.pi * 160 / 365)) + 1
    )
