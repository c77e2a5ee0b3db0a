"""Flynn & Pereira's judges on made-up tables, whose right answers can be seen at a glance."""

from copy import copy
from functools import cache

import numpy as np
import pandas as pd
import pytest

from littoral.debugging import step_for
from littoral.papers.flynn_pereira import controls, judge, quiet, variations
from littoral.papers.flynn_pereira.model import NAMES
from projects import CHECKOUT

TEXT = "r-of-text"
COMPARED = ("lasted", "peak", "present", "visible", "surviving")
NOT_RUN = pd.DataFrame(columns=["reading", "alternating"])


@cache
def papers_step():
    return step_for("flynn_pereira", CHECKOUT)


def given(printed=None, **tables):
    """A step that has only these tables, and these printed numbers in place of the paper's."""
    step = copy(papers_step())
    step.table = tables.__getitem__
    own = step.value
    step.value = lambda cell: (printed or {}).get(cell, own(cell))
    return step


def tally(scenario, reading=TEXT, choice="ours", alternative=0, **columns):
    """One scenario's rows. Unless told otherwise all species last, and take turns."""
    usual = {
        "runs": 100,
        "mean": 1000,
        "mean_low": columns.get("mean", 1000),
        "mean_high": columns.get("mean", 1000),
        "peak": 2000,
        "lasted": 1080,
        "alternating": 1,
        "surviving": 1,
        "present": 1,
        "visible": 1,
        "always_visible": 0,
        "returned": 0,
        "all_returned": 0,
        "lost_first": 0,
        **{f"{name}_gap_error": 0 for name in COMPARED},
    }
    labels = {"choice": choice, "alternative": alternative, "scenario": scenario}
    return pd.DataFrame({**labels, "reading": reading, "species": NAMES, **usual, **columns})


def scenarios(changes, *more, reading=TEXT):
    return pd.concat([*(tally(name, reading, **changes.get(name, {})) for name in "1234"), *more])


def order(**extreme):
    step = given(scenario_choices=scenarios({"4": extreme}), persistence_variations=NOT_RUN)
    results = judge.persistence_order(step) | judge.peak_order(step)
    return {claim: result for (claim, _), result in results.items()}


@pytest.mark.parametrize(
    ("lasted", "hyale_longest", "penantis_first"),
    [
        ([700, 600, 500], True, True),
        ([600, 700, 500], False, True),
        ([700, 500, 600], True, False),
        ([600, 500, 700], False, False),
        ([500, 700, 600], False, False),
        ([605, 600, 595], False, False),
    ],
)
def test_an_order_must_hold_against_both_other_species(lasted, hyale_longest, penantis_first):
    found = order(lasted=lasted, peak=np.multiply(lasted, 10))
    assert found["hyale_longest"].value == hyale_longest
    assert found["hyale_highest"].value == hyale_longest
    assert found["penantis_first"].value == penantis_first


@pytest.mark.parametrize(
    ("lasted", "claim", "pair"),
    [
        ([700, 600, 500], "hyale_longest", 0),
        ([700, 500, 600], "hyale_longest", 2),
        ([700, 600, 500], "penantis_first", 1),
        ([600, 700, 500], "penantis_first", 2),
    ],
)
def test_a_lead_is_weighed_against_the_error_of_its_own_pair(lasted, claim, pair):
    uncertain = 100 * np.eye(3)[pair]
    assert order(lasted=lasted, lasted_gap_error=uncertain)[claim].undecided
    assert not order(lasted=lasted, lasted_gap_error=100 - uncertain)[claim].undecided


def varied(changes, *rows, endless=(800, 700, 600)):
    """The order's results, with these variations beside a model that lasts 640, 600 and 550."""
    rows = [
        (variations.TABLE_1, 640, 600, 550, np.nan, np.nan),
        (variations.ENDLESS, *endless, np.nan, np.nan),
        *rows,
    ]
    table = pd.DataFrame(rows, columns=["variation", *NAMES, "printed", "value"])
    step = given(
        scenario_choices=scenarios({"4": {"lasted": [640, 600, 550]}, **changes}),
        persistence_variations=table.assign(standard_error=2),
    )
    return judge.persistence_order(step)


def test_survivors_add_days_only_where_there_are_some_and_a_rate_of_loss():
    # The first species halves in the last year, the second is gone, and the third loses none.
    shares = {"day": np.repeat([720, 1080], 3), "surviving": [0.8, 0, 0.5, 0.4, 0, 0.5]}
    bands = pd.DataFrame(shares).assign(species=NAMES * 2, scenario="4", reading=TEXT)
    added = variations._days_beyond_the_run(given(bands=bands))
    assert added == pytest.approx([0.4 * 360 / np.log(2), 0, np.nan], nan_ok=True)


@pytest.mark.parametrize(("days", "known"), [(800, True), (np.nan, False)])
def test_runs_without_end_decide_nothing_if_they_cannot_be_extrapolated(days, known):
    found = varied({}, endless=(days, 700, 600))["hyale_longest", TEXT]
    measures = {each.name: each.value for each in found.choices["measure of persistence"]}
    assert bool(measures["runs without end"].undecided) != known
    assert ("if runs have no end" in found.breaks_at) == known


def test_the_parameter_that_turns_an_order_soonest_is_named():
    found = varied({}, ("a", 640, 600, 560, 100, 95), ("b", 640, 600, 530, 200, 190))
    turn = found["penantis_first", TEXT].breaks_at
    assert "b is about 220 (standard error 1) instead of 200" in turn
    found = varied({}, ("a", 620, 600, 550, 100, 80))
    assert "a is about 70 " in found["hyale_longest", TEXT].breaks_at


@pytest.mark.parametrize(("shares", "refuted"), [([1, 0.2, 1], True), ([1, 0.8, 1], False)])
def test_a_threshold_is_refuted_if_any_species_falls_below_it_in_scenario_3(shares, refuted):
    found = varied({"3": {"always_visible": shares}})["hyale_longest", TEXT]
    measures = {each.name: each for each in found.choices["measure of persistence"]}
    assert bool(measures.pop("days above 100").refuted_by) == refuted
    assert not any(each.refuted_by for each in measures.values())


@pytest.mark.parametrize(("share", "kept"), [(0.6, True), (0.4, False)])
def test_turns_go_on_if_they_do_in_most_runs(share, kept):
    table = scenarios({name: {"alternating": share} for name in "34"})
    sweep = pd.DataFrame(
        {"reading": TEXT, "lowest_noise": [1, 0.3, 0.1], "alternating": [1, 0.7, 0.2]}
    )
    found = judge.dominance(given(scenario_choices=table, noise_sweep=sweep))
    assert "below 0.3." in found["cycle_lost", TEXT].breaks_at
    assert found["cycle_kept.2", TEXT].value
    assert found["cycle_kept.3", TEXT].value == kept
    assert found["cycle_lost", TEXT].value != kept


@pytest.mark.parametrize("by_chance", [(0.02, 0.4), (0.4, 0.02)])
def test_a_criterion_that_finds_turns_without_seasons_fails_its_control(by_chance):
    without = [
        tally(name, controls.CONTROL, alternating=share)
        for name, share in zip(controls.NO_SEASONS, by_chance, strict=True)
    ]
    table = scenarios({}, tally(controls.BUILT_IN, controls.CONTROL, alternating=0.9), *without)
    found = judge.dominance(given(scenario_choices=table, noise_sweep=NOT_RUN))["cycle_lost", TEXT]
    assert found.controls.shares == pytest.approx((0.9, 0.4))
    assert found.controls.fault


def test_one_species_decides_the_claims_about_each():
    changes = {"3": {"surviving": [1, 0.99, 1]}, "4": {"surviving": [0.1, 0.6, 0.1]}}
    found = judge.losses(given(scenario_choices=scenarios(changes)))
    assert found["no_extinction.2", TEXT].value
    assert not found["no_extinction.3", TEXT].value
    assert not found["extinction.4", TEXT].value
    assert not found["reappear", TEXT].value
    changes = {"4": {"surviving": [0.1, 0.4, 0.1], "all_returned": 0.6}}
    found = judge.losses(given(scenario_choices=scenarios(changes)))
    assert found["extinction.4", TEXT].value
    assert found["reappear", TEXT].value


@pytest.mark.parametrize(("share", "undecided"), [(0, False), (0.06, True), (0.6, False)])
def test_what_happens_in_some_runs_neither_proves_nor_refutes_the_one_described(share, undecided):
    found = judge.losses(given(scenario_choices=scenarios({"4": {"all_returned": share}})))
    assert bool(found["reappear", TEXT].undecided) == undecided


@pytest.mark.parametrize(("high", "undecided"), [(1.5, False), ([1.5, 2.5, 1.5], True)])
def test_a_fall_within_the_sampling_error_decides_nothing(high, undecided):
    changes = {name: {"mean": 5 - int(name)} for name in "1234"}
    changes["4"]["mean_high"] = high
    graded = tally(controls.GRADED, controls.CONTROL, mean=[4, 2, 1])
    alike = tally(controls.ALIKE, controls.CONTROL, mean=[4, 3, 2], mean_low=1, mean_high=5)
    table = scenarios(changes, graded, alike)
    found = judge.falling_means(given(scenario_choices=table))["means_fall", TEXT]
    assert bool(found.undecided) == undecided
    assert found.controls.shares == (1, 0)


@pytest.mark.parametrize(("last", "falls"), [([1, 1, 1], True), ([1, 3, 1], False)])
def test_every_mean_must_fall_with_every_step_of_noise(last, falls):
    changes = {"1": {"mean": 4}, "2": {"mean": 3}, "3": {"mean": 2}, "4": {"mean": last}}
    found = judge.falling_means(given(scenario_choices=scenarios(changes)))
    assert found["means_fall", TEXT].value == falls


def test_nothing_about_noise_passes_if_the_printed_rate_loses_a_species_without_it():
    table = scenarios({"1": {"surviving": [0, 1, 1]}}, reading="as-printed")
    step = given(scenario_choices=table, persistence_variations=NOT_RUN)
    for judged in (judge.losses, judge.falling_means, judge.persistence_order, judge.peak_order):
        assert all(result.no_pass for result in judged(step).values())


@pytest.mark.parametrize(("left", "enough"), [(0, True), (3, False)])
def test_matching_fixes_the_coefficients_only_if_nothing_is_left_open(left, enough):
    targets = {"means": 6, "means and peaks": left, "monthly counts": 0}
    step = given(
        identifiability=pd.DataFrame(
            {"reading": TEXT, "targets": list(targets), "undetermined": list(targets.values())}
        ),
        matching=pd.DataFrame({"target": "twin", "misfit": [0, 0, 1], "alpha_12": [1.5, 0.5, 9]}),
    )
    found = judge.matching_method(step)["matching_gives_alpha", TEXT]
    assert found.value == enough
    assert "from 0.50 to 1.50" in found.detail
    assert not found.controls.fault


def test_rates_are_compared_by_the_largest_over_the_smallest():
    found = judge.similar_rates(given({"logistic.caprella_danilevskii.r": 0.12}))["similar_rates"]
    assert not found.value
    assert "factor of 3.00" in found.breaks_at


@pytest.mark.parametrize(
    ("printed", "holds"),
    [
        ({}, True),
        ({"table_1.hyale_nigra.alpha_second": 0.24}, False),
        ({"table_1.caprella_penantis.alpha_first": 1.3}, False),
        ({"table_1.caprella_penantis.alpha_second": 1}, False),
    ],
)
def test_the_weakest_effect_of_caprella_must_exceed_the_strongest_of_hyale(printed, holds):
    assert judge.table_1(given(printed))["caprella_interfere_more"] == holds


def test_coexistence_needs_every_species_to_invade():
    table = pd.DataFrame({"reading": np.repeat(["a", "b"], 3), "rate": [1, 2, 3, 1, -2, 3]})
    found = judge.coexistence(given(invasion=table))
    assert found["coexistence", "a"].value
    assert not found["coexistence", "b"].value


def test_the_best_window_is_the_one_whose_worst_miss_is_least():
    density = np.array([[10, 10, 16], [90, 90, 90], [12, 12, 12], [90, 90, 90]])
    assert quiet.best_span(density, np.array([10, 10, 10]), year=1) == (2, 3)


def test_the_best_match_to_the_counts_is_reported_with_the_span_of_all(monkeypatch):
    monkeypatch.setattr("littoral.papers.flynn_pereira.model.field_densities", lambda step: [])
    names = ["K_1", "K_2", "K_3", *(f"alpha_{pair}" for pair in (12, 13, 21, 23, 31, 32))]
    table = pd.DataFrame({name: [5, 7, 9] for name in names})
    step = given(matching=table.assign(misfit=[0.3, 0.1, 0.2], target="field"))
    found = judge.matched(step)["table_1.hyale_nigra.K", TEXT]
    assert (found.value, found.interval) == (7, (5, 9))


def test_amplitudes_and_peaks_come_from_the_highest_count(monkeypatch):
    counts = np.array([[1000, 1000, 1000], [3000, 3000, 7000]])
    monkeypatch.setattr("littoral.papers.flynn_pereira.model.field_densities", lambda step: counts)
    run = {"reading": TEXT, "window": quiet.WHOLE_RUN, "peak": [3100, 2900, 7000]}
    step = given(windows=pd.DataFrame(run))
    assert judge.field_counts(step)["table_1.hyale_nigra.k"] == pytest.approx(100 * 2 / 3)
    found = judge.peaks(step)
    assert found["peaks_close", TEXT].value
    assert not found["capacities_above_peaks"].value


def test_the_best_window_is_reported_with_its_worst_miss():
    windows = pd.DataFrame(
        {
            "reading": TEXT,
            "window": np.repeat([quiet.WHOLE_RUN, quiet.BEST], 3),
            "first_day": 1,
            "last_day": 360,
            "mean": [3, 1, 2, 2238, 2136 * 0.8, 1493 * 1.1],
        }
    )
    found = judge.means(given(windows=windows))
    assert "by up to 20.0%" in found["field_mean.hyale_nigra", TEXT].detail
    assert found["field_mean.hyale_nigra", TEXT].value == 3
    assert not found["mean_order", TEXT].value
