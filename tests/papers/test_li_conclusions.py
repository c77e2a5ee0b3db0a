"""What Li's conclusions rest on: the other forcings, the threshold and the wrong models' refit."""

import numpy as np
import pytest
from scipy.stats import sobol_indices

from littoral.authoring import Series
from littoral.ecology.nematodes import simulate
from littoral.papers.li_1996 import (
    balance,
    cases,
    control_models,
    experiments,
    forcing,
    model,
    reconstruction,
    sensitivity,
    wrong_models,
)
from littoral.papers.li_1996.judging import printed
from littoral.papers.li_1996.tables import diets

YEAR = np.arange(365.0)


@pytest.fixture
def step(step_of):
    return step_of("li_1996")


@pytest.fixture
def in_use(step):
    return cases.ensemble(step)[[0]]


def test_the_threshold_is_2bs_growth_over_the_mortality_written_out(step):
    fit = forcing.fitted_in_use(step)
    warmth = (forcing.in_use(step).values(YEAR)["temperature"] - 20) / 10
    # 2B assimilates the printed 25.6% of what it eats.
    growth = (0.256 * 0.858037 - 0.011697) * (2.297279**warmth).mean()
    threshold = growth / (fit["predators"] * (2.643547**warmth).mean())
    assert step.table("stability_threshold")["threshold"][0] == pytest.approx(threshold, rel=1e-4)


def test_2b_runs_away_just_below_the_threshold_and_not_just_above(step):
    best = model.best_fit(step)
    factors = balance.of(best).threshold * np.array([0.99, 1.01])
    parameters = best.scaled(model.MACROBENTHOS_GRAZING, factors).parameters()
    large = [14, 90, 20, 5e4]
    runs = simulate(parameters, best.forcing.drivers, large, np.linspace(0, 365, 101), ceiling=1e9)
    below, above = np.log(runs.biomass[-1, 3] / 5e4)
    assert below > 0 > above
    # Two hundredths of a mortality of 0.108 a day, for a year.
    assert below - above == pytest.approx(0.02 * 0.108 * 365, rel=0.05)


def test_every_other_forcing_fits_the_totals_in_a_finer_run(step):
    ensemble = cases.ensemble(step)
    runs = ensemble[np.arange(1, len(ensemble))].model().long_run(steps_per_year=200)
    totals = runs.table_4(every=3)[:, model.TOTAL]
    wanted = np.array([model.printed_summary(step, name, "total") for name in model.QUANTITIES])
    assert totals[0, 0] == pytest.approx(252.1, rel=0.01)
    assert np.abs(totals / wanted[..., None] - 1).max() < 0.255


def test_table_4_refutes_every_forcing_with_limiting_food(step):
    """By eqs 2 and 4, the printed rates need a saturation of 0.09717/0.858037 × 87.35/9.95."""
    table = step.table("forcing_ensemble")
    limiting = table["saturation"] < 0.98
    assert limiting.any()
    assert (table["refuted_by"].str.startswith("1A loses", na=False) == limiting).all()


def test_wrong_models_are_refitted_to_the_totals(step):
    low, high = (end[:, None] for end in model.ranges(step, "initial"))
    sets = low + (high - low) * np.random.default_rng(7).random((33, 12))
    fit = reconstruction.refit(step, sets, tolerance=1e-3)
    table = fit.cases.model().long_run().quantities()
    assert table["biomass"][:, -1].mean(axis=0) == pytest.approx(252.1, rel=0.01)
    assert table["consumption_rate"][:, -1].mean(axis=0) == pytest.approx(44.7, rel=0.01)


def test_the_batch_of_wrong_models_gives_each_its_own_table(step_of, monkeypatch):
    """The right model must get the paper's table, or every parameter would seem tested."""
    steps = [step_of("li_1996", **{"table_2.lr_1.best": 0.05}), step_of("li_1996")]
    own = steps[1].table("table_4").query("reading == 'factor-NEM'")
    for step, fit in zip(steps, wrong_models.forcing_fit(steps), strict=True):
        monkeypatch.setattr(step, "table", {"forcing_fit": fit}.get)
    wrong, right = (t.set_index(["quantity", "group"]) for t in wrong_models.table_4(steps))
    own = own.set_index(["quantity", "group"])[list(model.STATISTICS)]
    assert right.loc[own.index, own.columns].to_numpy() == pytest.approx(own.to_numpy(), rel=0.01)
    assert wrong.loc[("loss_rate", "1A"), "mean"] == pytest.approx(44.7 * 0.05 / 0.858, rel=0.01)


def test_wrong_models_run_when_the_slots_leave_nothing_to_fit(step, monkeypatch):
    dates = np.arange("1991-01", "1992-01", dtype="datetime64[M]").astype("datetime64[D]")
    levels = dict.fromkeys(forcing.SLOTS, 1e4) | {
        "temperature": 20,
        "detritus": 1e8,
        "epibenthos": 3,
    }
    monkeypatch.setattr(step, "slot", lambda n: Series(dates, np.full(12, levels[n]), "observed"))
    (fit,) = wrong_models.forcing_fit([step])
    assert fit.empty
    monkeypatch.setattr(step, "table", {"forcing_fit": fit}.get)
    (table,) = wrong_models.table_4([step])
    assert set(table.query("quantity == 'consumption_rate'")["mean"].round(1)) == {85.8}


def test_the_efficiencies_and_the_misprinted_loss_need_no_run(step):
    ratio = 0.46283 * (0.243 - 0.227021) / (0.547837 - 0.243)
    efficiency = (0.224228 * 0.227021 + ratio * 0.547837) / (0.224228 + ratio)
    found = printed.efficiencies(step) | printed.losses(step)
    assert found["table_4.assimilation_efficiency.1B"] == pytest.approx(100 * efficiency)
    assert found["table_4.production_efficiency.1B"] == pytest.approx(86.4, abs=0.1)
    assert found["table_4.loss.2A.max"] == pytest.approx(39.1 * 0.051105 / 0.858037)


def test_the_swing_of_a_diet_equals_that_of_the_equations_written_out(step):
    """Eqs 1 to 5 for saturating food that is at its best from day 120 to day 255."""
    pace = 2.297279 ** ((forcing.in_use(step).values(YEAR)["temperature"] - 20) / 10)
    loss = step.values("table_2.lr_*.best")
    refuge = step.values("table_2.pexp_*.best")
    _, worst, best = np.transpose(
        [model.printed_summary(step, "assimilation_efficiency", g) / 100 for g in model.GROUPS]
    )
    mortality = np.linspace(0.24, 0.21, 31)[:, None]
    stock = np.full((31, 4), 60.0)
    totals = []
    for day in np.tile(np.arange(365), 6):
        growth = 0.858037 * (best if 120 <= day < 255 else worst) - loss
        stock = stock * np.exp(pace[day] * (growth - mortality * np.exp(-refuge / stock)))
        totals.append(stock.sum(axis=1))
    means, *ends = model.summarised(np.array(totals[-365:]))
    found = diets.diet_swings(step).query("widening == 1 and first_good_day == 120")
    found = found.set_index("good_days").loc[135, ["least", "most"]]
    assert list(found) == pytest.approx([np.interp(252.1, means, end) for end in ends], rel=0.03)


def test_random_draws_stay_within_the_ranges_of_the_corners(in_use):
    exact = experiments.exact_ranges(in_use).query(f"measure == '{sensitivity.BAND}'")
    best = in_use.model()
    runs = sensitivity.runs_by_factor(best, best.settled(), np.random.default_rng(2), 200)
    drawn = sensitivity.output_ranges(runs, 1, [sensitivity.BAND]).squeeze()
    shares = drawn / exact[list(model.FACTORS)]
    assert (shares <= 1).all(axis=None)
    assert (shares[["food", "temperature"]] > 0.6).all(axis=None)


def test_groups_that_differ_only_in_their_refuge_have_stocks_in_that_ratio(step):
    """With equal growth, eq. 5 depends on NEM/PEXP alone."""
    stocks = experiments.responses(control_models.drawn(step, control_models.REFUGES_DIFFER))
    assert list(stocks["2B"] / stocks["2A"]) == pytest.approx([6] * len(stocks), rel=0.02)


def test_a_driver_that_is_constant_swings_nothing(in_use):
    swings = experiments.swings(in_use).iloc[0]
    assert swings["predators"] < 1e-3
    assert swings["temperature"] == pytest.approx((398.9 - 131.8) / 252.1, abs=0.01)


def test_sobol_indices_equal_scipys():
    a, b, *mixed = np.random.default_rng(1).random((5, 4, 64))
    theirs = sobol_indices(func={"f_A": a, "f_B": b, "f_AB": np.array(mixed)}, n=64)
    first, total = sensitivity.sobol_indices(a, b, np.array(mixed))
    assert pytest.approx(theirs.first_order) == first.T
    assert pytest.approx(theirs.total_order) == total.T
