import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binomtest

from littoral.ecology.matching import (
    capacities_for,
    match,
    means_and_peaks,
    quiet_densities,
    undetermined,
    with_unknowns,
)
from littoral.ecology.randomness import hurst_exponent, share_interval
from littoral.ecology.ricker import Community, ensemble, trajectory


def community(species, rate=0.1, amplitude=0.0):
    random = np.random.default_rng(species)
    same = np.ones(species)
    competition = np.where(np.eye(species), 1, random.uniform(0.05, 0.2, (species, species)))
    capacity = random.uniform(800, 1200, species)
    return Community(
        rate * same, capacity, competition, amplitude * same, 180 * same, random.random(species)
    )


@pytest.mark.parametrize("species", [1, 2, 5])
def test_any_number_of_species_settles_at_the_linear_equilibrium(species):
    group = community(species)
    final = np.exp(trajectory(group, 2, np.ones((2000, species)))[-1])
    assert final == pytest.approx(np.linalg.solve(group.competition, group.capacity))


def test_an_ensemble_follows_the_printed_map():
    group = community(3, amplitude=0.8)
    days = 300
    result = ensemble(
        group, 2, lowest_noise=0.2, days=days, runs=4, every=10, random=np.random.default_rng(5)
    )
    noise = 0.2 + 0.8 * np.random.default_rng(5).random((days, 3, 4))[..., 2]
    path = [[2.0] * 3]
    for day in range(days):
        cycle = [1 + 0.8 * math.cos(2 * math.pi * (day / 180 - phase)) for phase in group.phase]
        load = group.competition @ path[-1] / (group.capacity * cycle * noise[day])
        path.append([n * math.exp(0.1 * (1 - x)) for n, x in zip(path[-1], load, strict=True)])
    path = np.array(path)
    assert np.exp(trajectory(group, 2, noise)) == pytest.approx(path)
    assert result.sampled[..., 2] == pytest.approx(path[::10])
    assert result.mean[:, 2] == pytest.approx(path[1:].mean(axis=0))
    assert result.peak[:, 2] == pytest.approx(path.max(axis=0))
    assert result.lowest[..., 2] == pytest.approx(np.minimum.accumulate(path)[::10])


def test_a_species_returns_from_below_the_smallest_float():
    group = community(1, rate=1)
    crash = 1000 * group.capacity
    result = ensemble(
        group, crash, lowest_noise=1, days=1100, runs=1, every=10, random=np.random.default_rng(0)
    )
    assert result.lowest[-1] < 1e-250
    assert result.sampled[-1, 0] == pytest.approx(group.capacity)


def test_rotated_runs_pass_their_draws_round_the_species():
    group = community(3, amplitude=0.8)
    random = np.random.default_rng(5)
    result = ensemble(
        group, 2, lowest_noise=0.2, days=200, runs=6, every=10, random=random, rotated=True
    )
    noise = 0.2 + 0.8 * np.random.default_rng(5).random((200, 3, 2))[..., 1]
    for run, order in ((1, [0, 1, 2]), (3, [2, 0, 1]), (5, [1, 2, 0])):
        alone = np.exp(trajectory(group, 2, noise[:, order]))
        assert result.sampled[..., run] == pytest.approx(alone[::10])


def test_two_starts_meet_the_same_means_and_peaks_with_other_coefficients():
    group = community(3, amplitude=0.6)
    targets = means_and_peaks(quiet_densities(group, 2, 360))
    found = [
        match(group, 2, 360, targets, np.repeat([capacity, alpha], [3, 6]))
        for capacity, alpha in ((1000, 0.1), (1500, 0.3))
    ]
    for each in found:
        met = means_and_peaks(quiet_densities(with_unknowns(group, each.unknowns), 2, 360))
        assert met == pytest.approx(targets, rel=0.01)
        assert each.misfit == pytest.approx(np.sqrt(np.mean(np.log(met / targets) ** 2)), abs=1e-6)
    assert np.abs(np.log(found[0].unknowns / found[1].unknowns)).max() > 0.3


def test_without_seasons_a_peak_adds_nothing_to_the_settled_density():
    def settled(density):
        return means_and_peaks(density[-10:])

    assert undetermined(community(3), 2, 600, settled) == 9 - 3


def test_capacities_are_found_that_give_the_wanted_means():
    group = community(3, amplitude=0.6)
    means = np.array([300, 200, 100])
    found = replace(group, capacity=capacities_for(group, 2, 540, means))
    assert quiet_densities(found, 2, 540).mean(axis=0) == pytest.approx(means, rel=0.01)


def test_hurst_exponent_of_white_noise_and_of_its_sum():
    noise = np.random.default_rng(1).normal(size=(200, 2000))
    assert hurst_exponent(noise).mean() == pytest.approx(0.5, abs=0.02)
    assert hurst_exponent(noise.cumsum(axis=1)).mean() == pytest.approx(1.5, abs=0.03)


@pytest.mark.parametrize("successes", [0, 7, 50])
def test_the_interval_of_a_share_is_wilsons(successes):
    expected = binomtest(successes, 50).proportion_ci(method="wilson")
    assert share_interval(successes, 50) == pytest.approx(tuple(expected), abs=1e-9)
