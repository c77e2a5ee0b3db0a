"""What Li's conclusions rest on: the other forcings, the threshold and the wrong models' refit."""

import numpy as np
import pytest
from scipy.stats import sobol_indices

from littoral.ecology.nematodes import simulate
from littoral.papers.li_1996 import (
    balance,
    cases,
    experiments,
    forcing,
    model,
    reconstruction,
    sensitivity,
    wrong_models,
)
from littoral.papers.li_1996.judging import causes, long_run, printed
from projects import CHECKOUT

YEAR = np.arange(365.0)


@pytest.fixture
def step(step_of):
    return step_of("li_1996")


def test_the_threshold_is_2bs_growth_over_the_mortality_written_out(step):
    fit = forcing.fitted_in_use(step)
    warmth = (forcing.in_use(step).values(YEAR)["temperature"] - 20) / 10
    # 2B assimilates the printed 25.6% of what it eats.
    growth = (0.256 * 0.858037 - 0.011697) * (2.297279**warmth).mean()
    threshold = growth / (fit["predators"] * (2.643547**warmth).mean())
    assert step.table("stability_threshold")["threshold"][0] == pytest.approx(threshold, rel=1e-4)


def test_2b_runs_away_just_below_the_threshold_and_not_just_above(step):
    ours = cases.in_use(step)
    threshold = balance.of(step, ours.sets, ours.forcing(step)).threshold[0]
    sets = experiments.with_macrobenthos(step, ours, threshold * np.array([0.99, 1.01]))
    days, large = np.linspace(0, 365, 101), [14, 90, 20, 5e4]
    runs = simulate(
        model.parameters(step, sets), ours.forcing(step).drivers, large, days, ceiling=1e9
    )
    below, above = np.log(runs.biomass[-1, 3] / 5e4)
    assert below > 0 > above
    # Two hundredths of a mortality of 0.108 a day, for a year.
    assert below - above == pytest.approx(0.02 * 0.108 * 365, rel=0.05)


def test_every_other_forcing_fits_the_totals_in_a_daily_run(step):
    each = cases.ensemble(step)[1][1:]
    environment = each.forcing(step)
    runs = model.long_run(step, each.sets, environment, daily=True)
    totals = model.summary(model.quantities(step, each.sets, environment, runs, every=5))[:, -1]
    wanted = np.array([model.printed_summary(step, name, "total") for name in model.QUANTITIES])
    assert totals[0, 0] == pytest.approx(252.1, rel=0.01)
    assert np.abs(totals / wanted[..., None] - 1).max() < 0.25
    table = step.table("forcing_ensemble")
    assert (table["saturation"] < 0.9).sum() >= 3 and (table["saturation"] > 0.999).sum() >= 10
    assert table["predator_wave"].max() > 0.2


def test_limiting_food_would_show_in_the_groups_consumption_rates(step):
    """Why Table 4, whose rates agree to 0.1, is judged under saturating forcings alone."""
    rates = step.table("table_4_by_forcing").query("quantity == 'consumption_rate'")
    spread = rates.groupby("forcing", sort=False)["mean"].agg(np.ptp).to_numpy()
    assert ((spread > 0.2) == (step.table("forcing_ensemble")["food"] < 1)).all()


def test_wrong_models_are_refitted_to_the_totals(step):
    low, high = (end[:, None] for end in model.ranges(step, "initial"))
    sets = low + (high - low) * np.random.default_rng(7).random((33, 12))
    fit = reconstruction.refit(step, sets, tolerance=1e-3)
    environment = fit.cases.forcing(step)
    table = model.quantities(step, sets, environment, model.long_run(step, sets, environment))
    assert table["biomass"][:, -1].mean(axis=0) == pytest.approx(252.1, rel=0.01)
    assert table["consumption_rate"][:, -1].mean(axis=0) == pytest.approx(44.7, rel=0.01)


def test_the_batch_of_wrong_models_gives_the_right_model_its_own_table(step, monkeypatch):
    """Otherwise it would fail rows for its method, and every parameter would seem tested."""
    own, setting, table = step.table("table_4").tail(60), step.setting, step.table
    monkeypatch.setattr(step, "setting", lambda k: 75 if k == "steps_per_year" else setting(k))
    (fit,) = wrong_models.forcing_fit([step])
    monkeypatch.setattr(step, "table", lambda name: fit if name == "forcing_fit" else table(name))
    (batched,) = wrong_models.table_4([step])
    assert batched.to_numpy() == pytest.approx(own[["mean", "min", "max"]].to_numpy(), rel=3e-3)


def test_parameters_that_the_refit_absorbs_or_that_saturation_hides_are_untested():
    rows = (CHECKOUT / "results/li_1996/tested_parameters.csv").read_text().splitlines()
    untested = {row.split(".")[1] for row in rows if row.endswith(",no,0")}
    absorbed = {"bacdtb", "gr_1", "gr_2", "gr_3", "gr_4"}
    trifles = {"mpr", "pmar", "hcirf", "fae_1", "fae_4", "path_5", "path_6", "path_7", "path_8"}
    assert untested == absorbed | trifles | {"q10_2", "q10_3"}


def test_the_efficiencies_and_the_misprinted_loss_need_no_run(step):
    ratio = 0.46283 * (0.243 - 0.227021) / (0.547837 - 0.243)
    efficiency = (0.224228 * 0.227021 + ratio * 0.547837) / (0.224228 + ratio)
    found = printed.efficiencies(step) | printed.losses(step)
    assert found["table_4.assimilation_efficiency.1B"] == pytest.approx(100 * efficiency)
    assert found["table_4.production_efficiency.1B"] == pytest.approx(86.4, abs=0.1)
    assert found["table_4.loss.2A.max"] == pytest.approx(39.1 * 0.051105 / 0.858037)


@pytest.mark.parametrize(
    ("cell", "printed_instead", "excused"),
    [
        ("1B.max", {}, True),
        ("1B.max", {"1B.max": 100}, False),  # ours, 130, is too wide
        ("1B.max", {"1B": 150}, False),  # ours is below the mean
        ("2B.min", {}, True),
        ("2B.min", {"2B": 50}, False),  # ours, 61, is above the mean
        ("1B", {"1B": 150}, False),
        ("2A", {"2A": 30}, True),
        ("2A", {"2A": 30, "2A.min": 20}, False),  # ours, 18.6, is below the minimum
        ("2A", {"2A": 14}, False),
    ],
)
def test_only_a_miss_that_smoothing_or_the_start_can_explain_is_excused(
    step_of, cell, printed_instead, excused
):
    moved = {f"table_4.biomass.{name}": value for name, value in printed_instead.items()}
    result = long_run.table_4(step_of("li_1996", **moved))[f"table_4.biomass.{cell}", "factor-NEM"]
    assert bool(result.no_fail) == excused


def test_food_of_the_printed_range_of_quality_gives_a_third_to_a_half_of_the_swing(step):
    """Eqs 1 to 5 written out for saturating food, with all else steady at its annual mean."""
    warmth = (forcing.in_use(step).values(YEAR)["temperature"] - 20) / 10
    pace = (2.297279**warmth).mean()
    mortality = forcing.fitted_in_use(step)["predators"] * (2.643547**warmth).mean()
    loss, refuge = step.values("table_2.lr_*.best"), step.values("table_2.pexp_*.best")
    mean, low, high = np.transpose(
        [model.printed_summary(step, "assimilation_efficiency", g) / 100 for g in model.GROUPS]
    )
    sine, stock, totals = np.cos(2 * np.pi * YEAR / 365), np.full((2, 4), 60.0), []
    for wave in np.tile([sine, np.sign(sine)], 8).T:
        growth = pace * (0.858037 * (mean + wave[:, None] * (high - low) / 2) - loss)
        stock = stock * np.exp(growth - mortality * np.exp(-refuge / stock))
        totals.append(stock.sum(axis=1))
    last = np.array(totals[-365:])
    assert np.ptp(last, axis=0) / last.mean(axis=0) == pytest.approx([0.51, 0.74], abs=0.01)
    assert causes.variation(step)["predation_drives_variation", "factor-NEM"].no_pass


def test_the_stock_gets_steadier_seaward_of_the_site_only_with_limiting_food(step):
    result = causes.gradient(step)["gradient_stability", "factor-NEM"]
    steadier = np.array(result.choices["forcing, seaward of the site"])
    limiting = step.table("forcing_ensemble")["food"].to_numpy() < 1
    assert steadier[limiting].mean() > 0.5 and not steadier[~limiting].any()


def test_the_run_with_eq_5_as_printed_passes_nothing(step):
    assert all(result.no_pass for result in long_run.as_printed(step).values())


def test_temperature_leads_food_by_the_papers_measure_with_every_seed(step):
    result = causes.sensitivity(step)["dominant_sensitivity.temperature", "factor-NEM"]
    bands = step.table("envelopes").query("group == '2B' and factor == 'temperature'")
    assert f"2B: {bands['high'].max() - bands['low'].min():,.0f} against" in result.detail
    assert result.value and all(result.choices["seed"]) and not all(result.choices["forcing"])


def test_a_driver_that_is_constant_swings_nothing(step):
    swings = experiments.swings(step, cases.in_use(step))
    assert swings["predators"] < 1e-3
    assert swings["temperature"] == pytest.approx((398.9 - 131.8) / 252.1, abs=0.01)


def test_sobol_indices_equal_scipys():
    a, b, *mixed = np.random.default_rng(1).random((5, 4, 64))
    theirs = sobol_indices(func={"f_A": a, "f_B": b, "f_AB": np.array(mixed)}, n=64)
    first, total = sensitivity.sobol_indices(a, b, np.array(mixed))
    assert pytest.approx(theirs.first_order) == first.T
    assert pytest.approx(theirs.total_order) == total.T


def test_a_gradient_that_starts_at_the_site_cannot_refute_a_claim_about_the_sea(step, monkeypatch):
    table = step.table("gradient_by_forcing")
    levels = np.unique(table["macrobenthos"])
    upstream = table[table["macrobenthos"] >= levels[np.abs(levels - 1).argmin()]]
    monkeypatch.setattr(step, "table", lambda name: upstream)
    for result in causes.gradient(step).values():
        assert "no level seaward" in result.no_fail
        assert list(result.choices) == ["forcing"]
