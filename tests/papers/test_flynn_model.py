"""Flynn & Pereira's model and its summaries against the map written out, and exact cases."""

import math
from functools import cache

import numpy as np
import pandas as pd
import pytest

from littoral.debugging import step_for
from littoral.ecology.coexistence import invasions
from littoral.ecology.ricker import (
    Community,
    Ensemble,
    rotated_draws,
    stacked,
    trajectory,
    under_shared_noise,
)
from littoral.papers.flynn_pereira import columns, estimate, model, outcomes, simulate, wrong_models
from projects import CHECKOUT

WAVE = np.cos(np.linspace(0, 8 * np.pi, 72))
ALPHA = [[1, 1.2, 1.2], [0.26, 1, 0.9], [0.21, 0.21, 1]]


@cache
def written_out(start):
    """Ten years of densities with r = 0.05, from day 0."""
    days = [start]
    for day in range(3600):
        angle = 2 * math.pi * day / 180
        capacities = (
            9000 * (1 + 0.78 * math.sin(angle)),
            5400 * (1 + 0.77 * math.cos(angle)),
            3600 * (1 + 0.83 * math.cos(angle)),
        )
        n = days[-1]
        loads = [a * n[0] + b * n[1] + c * n[2] for a, b, c in ALPHA]
        days.append([n[i] * math.exp(0.05 * (1 - loads[i] / capacities[i])) for i in range(3)])
    return np.array(days)


def alternates(density):
    return outcomes.turns(density, threshold=1, span=36) >= 0.1


def test_dominance_alternates_only_among_species_that_are_there():
    taking_turns = np.column_stack([100 + 90 * WAVE, 100 - 90 * WAVE, 50 - 40 * WAVE])
    assert alternates(taking_turns)
    assert not alternates(taking_turns * [1, 1, 1e-200])
    assert not alternates(taking_turns + np.array([1000, 0, 0]))
    assert not alternates(taking_turns[:, [1, 0, 2]])


def test_one_genus_replacing_the_other_is_no_alternation():
    rising = np.linspace(2, 100, 72)
    assert not alternates(np.column_stack([rising[::-1], rising, rising / 2]))


def test_a_turn_is_needed_in_every_span_but_the_spared():
    density = np.column_stack([100 + 90 * WAVE, 100 - 90 * WAVE, 50 - 40 * WAVE])
    density[18:36, 0] = 1
    assert outcomes.turns(density, threshold=1, span=18) == 0
    assert outcomes.turns(density, threshold=1, span=18, spared=1) > 0.4


def summed(density, criteria, **options):
    """Of runs given by sample, species and run."""
    lowest = np.minimum.accumulate(density)
    result = Ensemble(sampled=density, lowest=lowest, mean=density.mean(0), peak=density.max(0))
    return outcomes.sums(result, criteria, **options)


def test_with_the_years_pooled_one_replacement_counts_as_alternation():
    rising = np.linspace(2, 100, 109)
    ours = outcomes.Criteria(threshold=1, lead=0.1, first_day=360, span=180)
    density = np.column_stack([rising[::-1], rising, rising / 2])[..., None]
    others = outcomes.other_criteria(ours, 1080).items()
    passing = {kind for (kind, _), other in others if summed(density, other)["alternating"][0]}
    assert passing == {outcomes.POOLED}


def test_a_run_counts_once_for_the_species_that_go_first():
    density = np.full((9, 3, 3), 5.0)
    density[2, 0, 0] = density[5, 1, 0] = density[4, 1:, 1] = 0
    assert list(summed(density, outcomes.Criteria(1, 0.1, 0, 40))["lost_first"]) == [1, 0.5, 0.5]


def test_a_loss_is_dated_to_the_middle_of_its_interval_and_a_return_is_counted():
    density = np.full((9, 3, 1), 5.0)
    density[3, 0] = 0
    density[6:, 1] = 0
    found = outcomes.averages(summed(density, outcomes.Criteria(1, 0.1, 0, 40)))
    assert list(found["lasted"]) == [25, 55, 80]
    assert list(found["returned"]) == [1, 0, 0]
    assert list(found["surviving"]) == [0, 0, 1]
    assert found["present"] == pytest.approx([8 / 9, 6 / 9, 1])


@pytest.mark.parametrize("rotated", [False, True])
def test_the_error_of_a_gap_is_that_of_the_paired_differences(rotated):
    density = np.random.default_rng(3).lognormal(size=(9, 3, 60))
    sums = summed(density, outcomes.Criteria(1, 0.1, 0, 40), rotated=rotated)
    gap = density[:, 2].max(axis=0) - density[:, 0].max(axis=0)
    if rotated:
        gap = (gap[:20] + gap[20:40] + gap[40:]) / 3
    error = outcomes.averages(sums)["peak_gap_error"][2]
    assert error == pytest.approx(gap.std() / math.sqrt(len(gap)))


def test_rows_are_grouped_by_their_labels_wherever_they_stand():
    table = pd.DataFrame({"reading": list("abab"), "window": list("xxxy"), "mean": [1, 2, 3, 4]})
    groups = columns.grouped(table, "reading", "window")
    means = {labels: list(group["mean"]) for labels, group in groups.items()}
    assert means == {("a", "x"): [1, 3], ("b", "x"): [2], ("b", "y"): [4]}


def test_the_windows_against_the_map_written_out(step_of):
    table = estimate.windows(step_of("flynn_pereira")).query("reading == 'r-of-text'")
    run = written_out((2, 2, 2))
    windows = table.groupby("window")
    for _, rows in windows:
        days = run[rows["first_day"].iloc[0] : rows["last_day"].iloc[0] + 1]
        assert rows["mean"].to_numpy() == pytest.approx(days.mean(axis=0), abs=0.01)
    assert run[-360:].mean(axis=0) == pytest.approx(run[-720:-360].mean(axis=0), rel=5e-4)
    field = np.array([2238, 2136, 1493])
    least = min(
        np.abs(run[first : first + length].mean(axis=0) / field - 1).max()
        for length in (360, 720)
        for first in range(1, 1082 - length)
    )
    best = windows.get_group("best window")["mean"]
    assert np.abs(best / field - 1).max() == pytest.approx(least, abs=1e-5)


@pytest.mark.parametrize("invader", range(3))
def test_an_invasion_rate_is_the_growth_of_a_trace_of_that_species(step_of, invader):
    trace = written_out(tuple(1e-100 if i == invader else 2 for i in range(3)))[:, invader]
    rates = estimate.invasion(step_of("flynn_pereira")).query("reading == 'r-of-text'")["rate"]
    assert rates.iloc[invader] == pytest.approx(math.log(trace[-1] / trace[-361]), rel=1e-8)


def test_invasion_without_seasons_against_the_equilibrium():
    rate = np.array([0.2, 0.3])
    capacity = np.array([100, 50])
    alpha = np.array([[1, 3], [0.2, 1]])
    community = Community(rate, capacity, alpha, np.zeros(2), np.ones(2), np.zeros(2))
    found = invasions(community, 2, 400, 10)
    assert found.rate == pytest.approx([0.2 * (1 - 3 * 50 / 100), 0.3 * (1 - 0.2 * 100 / 50)])
    assert found.residents == pytest.approx(np.array([[0, 50], [100, 0]]))


def test_runs_under_shared_noise_are_those_of_each_community_alone(step_of):
    steps = step_of("flynn_pereira"), step_of("flynn_pereira", **{"table_1.hyale_nigra.k": 10})
    communities = [model.community(step, "r-of-text") for step in steps]
    noise = 1 - rotated_draws(np.random.default_rng(1), 200, 3, 2)
    assert (noise[:, 0, :2] == noise[:, 1, 2:4]).all()
    runs = under_shared_noise(stacked(communities), 2, noise, every=10)
    for index, community in enumerate(communities):
        alone = np.exp(trajectory(community, 2, noise[..., 4]))
        assert runs.sampled[:, index, :, 4] == pytest.approx(alone[::10])
        assert runs.mean[index, :, 4] == pytest.approx(alone[1:].mean(axis=0))
        assert runs.lowest[-1, index, :, 4] == pytest.approx(alone.min(axis=0))


def test_wrong_models_are_fitted_to_the_field_before_they_are_judged(step_of):
    wrong = step_of("flynn_pereira", **{"table_1.hyale_nigra.alpha_first": 2.0})
    unfitted = model.quiet_run(wrong, model.community(wrong, "r-of-text")).mean(axis=0)
    (table,) = wrong_models.windows([wrong])
    assert unfitted[0] < 2238 / 2
    assert list(table.query("window == 'whole run'")["mean"]) == pytest.approx(
        [2238, 2136, 1493], rel=0.2
    )


def test_the_run_shown_for_scenario_4_has_each_species_vanish_and_return():
    step = step_for("flynn_pereira", CHECKOUT)
    run = simulate.single_runs(step).query("scenario == '4' and reading == 'r-of-text'")
    for name in model.NAMES:
        gone = (run[name] < 1).cummax()
        assert run[name][gone].max() > 90
