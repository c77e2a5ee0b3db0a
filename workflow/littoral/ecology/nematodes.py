"""Li, Vincx & Herman's carbon model of four nematode feeding groups (eqs 1-5), for many runs at
once.

The last axis of every array runs over parameter sets, and the one before it over the groups 1A, 1B,
2A and 2B, or over the four predators. Carbon is in mg/m², and time in days.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array

_EATS_DIATOMS = np.array([[0.0], [1.0], [1.0], [1.0]])
_ALL_GROUPS = np.ones(4)
# Large enough to hide numpy's overhead, and small enough to stay in the processor's cache.
_BATCH = 2000


@dataclass(frozen=True)
class Parameters:
    """Each has one row, or four."""

    carbon_per_cell: Array
    """BACDTB."""
    diatom_production: Array
    """MPR, carbon for each unit of chlorophyll and hour of daylight."""
    marsh_export: Array
    """PMAR, the share of the marsh's daily production that joins the detritus."""
    max_consumption: Array
    """CIR, per day at 20 °C."""
    half_saturation: Array
    """HCIRF."""
    q10: Array
    """Q10 of the nematodes."""
    loss_rate: Array
    """LR of each group, per day at 20 °C."""
    assimilation: Array
    """FAE for nematodes, detritus, bacteria and diatoms."""
    grazing: Array
    """GR of each predator."""
    predator_q10: Array
    """Q10 of each predator."""
    aggregation: Array
    """PEXP of each group: well below this biomass it escapes its predators."""
    detritus_path: Array
    """PATH(1-4), the share of the detritus that each group can eat."""
    prey_path: Array
    """PATH(5-8), the share of each group that 2B can eat."""

    def runs(self, chosen: slice) -> "Parameters":
        return Parameters(*(getattr(self, field.name)[:, chosen].copy() for field in fields(self)))


class Drivers(NamedTuple):
    """The environment, with time on the first axis. Where each run has an environment of its own,
    all have a last axis for the runs.
    """

    temperature: Array
    detritus: Array
    marsh_production: Array
    bacteria: Array
    """Cells per m²."""
    chlorophyll_hours: Array
    """Chlorophyll times the length of the day."""
    predators: Array
    """One column for each predator."""


def _by_run(drivers: Drivers) -> Drivers:
    """With a last axis for the runs, of length one if they share the environment."""
    shared = drivers.temperature.ndim == 1
    return Drivers(*(driver[..., None] for driver in drivers)) if shared else drivers


class Fluxes(NamedTuple):
    """The terms of eq. 1, by time, group and run."""

    consumption: Array
    assimilation: Array
    loss: Array
    predation: Array
    """By the predators and by 2B."""


class Runs(NamedTuple):
    days: Array
    biomass: Array
    """By time, group and run."""
    diverged: Array
    """For each run, whether a group reached the ceiling."""


def fluxes(p: Parameters, drivers: Drivers, biomass: Array, *, per_biomass: bool = True) -> Fluxes:
    """Eqs 2-5. With `per_biomass`, eq. 5 has the factor NEM that the printed one lacks."""
    drivers = _by_run(drivers)
    temperature, detritus, marsh, cells, light = (driver[:, None] for driver in drivers[:5])
    warmth = (temperature - 20) / 10
    edible = p.prey_path * biomass
    foods = (
        edible.sum(axis=1, keepdims=True) * np.array([[0], [0], [0], [1]]),
        p.detritus_path * (detritus + p.marsh_export * marsh),
        p.carbon_per_cell * cells,
        p.diatom_production * light * _EATS_DIATOMS,
    )
    # The foods saturate as one sum, as the equal consumption rates of the paper's Table 4 show.
    food = sum(foods)
    active = biomass * np.exp(np.log(p.q10) * warmth)
    cleared = active * p.max_consumption / (food + p.half_saturation)
    digestible = sum(share * each for share, each in zip(p.assimilation, foods, strict=True))
    pressure = mortalities(p, drivers).sum(axis=1, keepdims=True)
    taken = pressure * np.exp(-p.aggregation / biomass) * (biomass if per_biomass else 1)
    return Fluxes(
        consumption=cleared * food,
        assimilation=cleared * digestible,
        loss=active * p.loss_rate,
        predation=taken + cleared[:, 3:] * edible,
    )


def mortalities(p: Parameters, drivers: Drivers) -> Array:
    """The share of a large stock that each predator takes in a day, by time, predator and run."""
    drivers = _by_run(drivers)
    speeds = np.exp(np.log(p.predator_q10) * ((drivers.temperature[:, None] - 20) / 10))
    return np.asarray(drivers.predators * p.grazing * speeds)


def simulate(
    parameters: Parameters,
    forcing: Callable[[Array], Drivers],
    start: ArrayLike,
    days: Array,
    *,
    ceiling: float,
    per_biomass: bool = True,
    keep: slice = slice(None),
) -> Runs:
    """Classic Runge-Kutta from one of `days` to the next, returning the days in `keep`.

    It works on the logarithm of biomass, which therefore stays positive. A group that reaches
    `ceiling` is held there, and its run is marked as diverged.
    """
    drivers = forcing(np.interp(np.arange(2 * len(days) - 1) / 2, np.arange(len(days)), days))
    count, kept = parameters.q10.shape[1], range(len(days))[keep]
    biomass, diverged = np.empty((len(kept), 4, count)), np.empty(count, dtype=bool)
    for first in range(0, count, _BATCH):
        batch = slice(first, first + _BATCH)
        own = (
            Drivers(*(d[..., batch] for d in drivers)) if drivers.temperature.ndim > 1 else drivers
        )
        growth = _Growth(parameters.runs(batch), own, per_biomass)
        diverged[batch] = _integrate(
            growth, start, days, np.log(ceiling), kept, biomass[..., batch]
        )
    return Runs(days[keep], np.exp(biomass, out=biomass), diverged)


def _integrate(
    growth: "_Growth", start: ArrayLike, days: Array, ceiling: float, kept: range, out: Array
) -> Array:
    state = np.log(np.asarray(start, dtype=float)).reshape(4, 1) + np.zeros(out.shape[1:])
    highest = state.copy()
    growth.move_to(0)
    with np.errstate(over="ignore", under="ignore"):
        for index, step in enumerate([*np.diff(days).tolist(), 0]):
            if index in kept:
                out[kept.index(index)] = state
            if not step:
                break
            first = growth(state)
            growth.move_to(2 * index + 1)
            second = growth(state + step / 2 * first)
            third = growth(state + step / 2 * second)
            growth.move_to(2 * index + 2)
            state += step / 6 * (first + 2 * (second + third) + growth(state + step * third))
            # The floor is far below one animal, and keeps 1/biomass finite.
            np.minimum(np.maximum(state, -300, out=state), ceiling, out=state)
            np.maximum(highest, state, out=highest)
    return np.asarray(~(highest < ceiling).all(axis=0))


class _Growth:
    """Eq. 1 over biomass. It is `fluxes` rearranged so that little is left to do for each state."""

    def __init__(self, p: Parameters, drivers: Drivers, per_biomass: bool) -> None:
        self._p, self._drivers, self._per_biomass = p, drivers, per_biomass
        self._log_q10 = np.log(np.vstack([p.q10, p.predator_q10]))
        self._refuge = -p.aggregation
        path, by_food = p.detritus_path, p.assimilation
        sources = np.broadcast_arrays(
            path, path * p.marsh_export, p.carbon_per_cell, p.diatom_production * _EATS_DIATOMS
        )
        # One product with the four food drivers, and a 1, then gives both sums of eqs 2 and 3.
        saturating = np.stack([*sources, np.broadcast_to(p.half_saturation, path.shape)])
        digested = np.stack([*(sources * by_food[[1, 1, 2, 3], None]), np.zeros_like(path)])
        self._food_weights = np.hstack([saturating, digested])
        self._foods = np.stack([*drivers[1:5], np.ones_like(drivers.temperature)], axis=1)
        self._warmth = (drivers.temperature - 20) / 10

    def move_to(self, moment: int) -> None:
        p, drivers = self._p, self._drivers
        speeds = np.exp(self._log_q10 * self._warmth[moment])
        predators, foods = drivers.predators[moment], self._foods[moment]
        if foods.ndim == 1:
            self._pressure = predators @ (p.grazing * speeds[1:])
            sums = foods @ self._food_weights.reshape(5, -1)
        else:
            self._pressure = _ALL_GROUPS @ (predators * p.grazing * speeds[1:])
            sums = np.einsum("fr,fgr->gr", foods, self._food_weights)
        saturating, digestible = sums.reshape(2, 4, -1)
        self._appetite, loss = p.max_consumption[0] * speeds[0], p.loss_rate * speeds[0]
        self._net = digestible / saturating
        self._net *= self._appetite
        self._net -= loss
        self._omnivore = saturating[3], digestible[3], loss[3]

    def __call__(self, state: Array) -> Array:
        p, (saturating, digestible, loss) = self._p, self._omnivore
        biomass = np.exp(state)
        prey = _ALL_GROUPS @ (p.prey_path * biomass)
        cleared = self._appetite / (saturating + prey)
        self._net[3] = cleared * (digestible + p.assimilation[0] * prey) - loss
        deaths = np.exp(self._refuge / biomass)
        deaths *= self._pressure
        if not self._per_biomass:
            deaths /= biomass
        deaths += p.prey_path * (cleared * biomass[3])
        return np.asarray(np.subtract(self._net, deaths, out=deaths))
