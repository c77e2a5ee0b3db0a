"""The nematode model, with the paper's parameters and with random ones from its initial ranges."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import simpson, solve_ivp

from littoral.ecology.nematodes import fluxes, simulate
from littoral.papers.li_1996 import cases, forcing, model, reconstruction

START = np.array([14.0, 90, 20, 125])


@pytest.fixture
def step(step_of):
    return step_of("li_1996")


@pytest.fixture(params=[1, 1e-6], ids=["saturating food", "scarce food"])
def drivers(step, request):
    """With scarce food every food matters, nematodes for 2B included."""
    scale = {
        "detritus": request.param * 10,
        "bacteria": request.param * 10,
        "chlorophyll": request.param**0.4,
    }
    return forcing.in_use(step).changed(scale).drivers


def random_sets(step, runs):
    low, high = (end[:, None] for end in model.ranges(step, "initial"))
    sets = low + (high - low) * np.random.default_rng(3).random((33, runs))
    return model.best_fit(step).with_sets(sets).parameters()


def net(parameters, drivers, days, biomass, **options):
    terms = fluxes(parameters, drivers(days), biomass, **options)
    return terms.assimilation - terms.loss - terms.predation


def tight_solution(parameters, drivers, days, **options):
    def change(day, state):
        return net(parameters, drivers, np.array([day]), state.reshape(1, 4, 1), **options).ravel()

    return solve_ivp(change, days[[0, -1]], START, "DOP853", days, rtol=1e-12, atol=1e-14).y.T


@pytest.mark.parametrize(("per_biomass", "predators"), [(True, 1), (False, 70)])
def test_it_agrees_with_a_tight_second_solver(step, drivers, per_biomass, predators):
    parameters = model.best_fit(step).scaled(model.GRAZING, predators).parameters()
    days = np.arange(0, 100, 0.125)
    ours = simulate(parameters, drivers, START, days, ceiling=1e30, per_biomass=per_biomass)
    exact = tight_solution(parameters, drivers, days, per_biomass=per_biomass)
    assert ours.biomass[..., 0] == pytest.approx(exact, rel=1e-4 if not per_biomass else 1e-7)


def test_the_error_falls_with_the_fourth_power_of_the_step(step):
    parameters = model.best_fit(step).parameters()
    drivers = forcing.in_use(step).drivers
    exact = tight_solution(parameters, drivers, np.array([0, 200.0]))[-1]
    runs = [
        simulate(parameters, drivers, START, np.linspace(0, 200, n + 1), ceiling=1e6)
        for n in (100, 200)
    ]
    coarse, fine = (np.abs(run.biomass[-1, :, 0] / exact - 1).max() for run in runs)
    assert np.log2(coarse / fine) == pytest.approx(4, abs=0.2)


def test_carbon_balances(step, drivers):
    parameters = random_sets(step, 20)
    days = np.arange(0, 20.01, 0.05)
    biomass = simulate(parameters, drivers, START, days, ceiling=1e30).biomass
    gained = simpson(net(parameters, drivers, days, biomass), x=days, axis=0)
    assert START[:, None] + gained == pytest.approx(biomass[-1], rel=1e-4, abs=1e-3)


def test_what_2b_eats_of_nematodes_is_what_they_lose(step):
    parameters = model.best_fit(step).parameters()
    nothing = dict.fromkeys((*forcing.SLOTS[1:], "marsh"), 0)
    terms = fluxes(
        parameters,
        forcing.in_use(step).changed(nothing).drivers(np.array([200.0])),
        START.reshape(1, 4, 1),
    )
    assert terms.consumption[0, :3] == pytest.approx(0)
    assert terms.predation.sum() == pytest.approx(terms.consumption[0, 3, 0])
    assert terms.assimilation[0, 3] / terms.consumption[0, 3] == pytest.approx(0.728046)


def test_1a_alone_eats_no_diatoms(step):
    parameters = replace(model.best_fit(step).parameters(), prey_path=np.zeros((4, 1)))
    only_diatoms = forcing.in_use(step).changed({"detritus": 0, "marsh": 0, "bacteria": 0})
    terms = fluxes(parameters, only_diatoms.drivers(np.array([200.0])), START.reshape(1, 4, 1))
    assert terms.consumption[0, 0] == 0
    assert terms.assimilation[0, 1:] / terms.consumption[0, 1:] == pytest.approx(0.716039)


def test_biomass_stays_positive_and_diverging_runs_are_marked_without_harming_the_rest(step):
    parameters = random_sets(step, 2100)
    days = np.arange(0, 730, 5.0)
    drivers = forcing.in_use(step).drivers
    runs = simulate(parameters, drivers, START, days, ceiling=1e6)
    assert runs.biomass.shape == (len(days), 4, 2100)
    assert (runs.biomass > 0).all() and np.isfinite(runs.biomass).all()
    assert (runs.diverged == (runs.biomass.max(axis=(0, 1)) > 0.999999e6)).all()
    assert 0 < runs.diverged.sum() < 2100
    alone = simulate(parameters.runs(slice(2050, 2051)), drivers, START, days, ceiling=1e6)
    assert alone.biomass[..., 0] == pytest.approx(runs.biomass[..., 2050])


def test_runs_with_a_forcing_each_equal_the_same_runs_alone(step):
    four = cases.ensemble(step)[[0, 1, 2, 3]]
    together = four.model().run(years=1).biomass
    for number in range(4):
        alone = four[[number]].model().run(years=1).biomass
        assert together[..., number] == pytest.approx(alone[..., 0], rel=1e-9)
    assert np.ptp(together[-1, 3]) > 10


def test_interleaved_variants_keep_the_forcing_of_their_case(step):
    three = cases.ensemble(step)[[0, 1, 2]]
    variants = [three.model().scaled(model.GRAZING, factor) for factor in (1, 1.2)]
    together = three.interleaved(variants).run(years=1).mean_stocks().reshape(3, 2, 4)
    for number, variant in enumerate(variants):
        assert together[:, number] == pytest.approx(variant.run(years=1).mean_stocks(), rel=1e-9)
    assert (together[:, 1] < together[:, 0]).all()


def test_the_forcing_is_fitted_without_any_groups_numbers(step_of):
    step = step_of("li_1996")
    doubled = {
        cell: 2 * step.value(cell) for p in ("table_4.*.*", "table_4.*.*.*") for cell in step.ids(p)
    }
    blind = step_of(
        "li_1996", **{cell: value for cell, value in doubled.items() if ".total" not in cell}
    )
    found = reconstruction.refit(blind, model.best_sets(blind), tolerance=1e-5).cases.fitted
    fitted = found.iloc[0].to_dict()
    committed = step.table("forcing_fit").set_index("quantity")["value"]
    assert len(fitted) <= 8
    assert fitted == pytest.approx(committed.to_dict(), rel=1e-5)


def test_each_groups_mean_is_within_15_percent_of_table_4(step):
    means = model.best_fit(step).long_run().biomass.mean(axis=0)
    assert means[:, 0] == pytest.approx([13.8, 90.9, 21.5, 125.9], rel=0.15)
