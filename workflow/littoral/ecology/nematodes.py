"""Li, Vincx & Herman's carbon model of four nematode feeding groups (eqs 1-5).

Many runs are computed at once. The last axis of every array runs over parameter sets, and the one
before it over the groups 1A, 1B, 2A and 2B, or over the four predators. Carbon is in mg/m², and
time in days. `fluxes` states the equations as printed, and `simulate` integrates a faster form of
them.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array

_EATS_DIATOMS = np.array([[0.0], [1.0], [1.0], [1.0]])
_EATS_NEMATODES = np.array([[0.0], [0.0], [0.0], [1.0]])
_ALL_GROUPS = np.ones(4)
# A batch of this many runs hides numpy's overhead, and still fits in the processor's cache.
_BATCH = 2000
_BUFFER = 256  # The size of numpy's buffer during `simulate`.
# The least log biomass lies far below one animal, and keeps 1/biomass finite.
_LOG_FLOOR = -300.0


@dataclass(frozen=True)
class Parameters:
    """The model's parameters, whose docstrings give their names in the paper.

    Each has a column for each run, and one row, or four if it differs by group, food or predator.
    """

    carbon_per_cell: Array
    """BACDTB, the carbon in one bacterium."""
    diatom_production: Array
    """MPR, carbon for each unit of chlorophyll and hour of daylight."""
    marsh_export: Array
    """PMAR, the share of the marsh's daily production that joins the detritus."""
    max_consumption: Array
    """CIR, per day at 20 °C."""
    half_saturation: Array
    """HCIRF, the food at which consumption is half of its greatest rate."""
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
        """Return the parameters of some of the runs."""
        return Parameters(*(getattr(self, field.name)[:, chosen].copy() for field in fields(self)))


class Drivers(NamedTuple):
    """The environment, with time on the first axis.

    If each run has an environment of its own, every array has a last axis for the runs.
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
    """Give the drivers a last axis for the runs, of length one if they share the environment."""
    shared = drivers.temperature.ndim == 1
    return Drivers(*(driver[..., None] for driver in drivers)) if shared else drivers


class Fluxes(NamedTuple):
    """The terms of eq. 1, by time, group and run."""

    consumption: Array
    assimilation: Array
    loss: Array
    predation: Array
    """What the predators and the omnivores (2B) take together."""


class Runs(NamedTuple):
    """The result of `simulate`."""

    days: Array
    biomass: Array
    """The biomass by time, group and run."""
    diverged: Array
    """For each run, whether a group reached the ceiling."""


def fluxes(p: Parameters, drivers: Drivers, biomass: Array, *, per_biomass: bool = True) -> Fluxes:
    """Compute eqs 2-5. With `per_biomass`, eq. 5 has the factor NEM that the printed one lacks."""
    drivers = _by_run(drivers)
    warmth = (drivers.temperature[:, None] - 20) / 10
    edible = p.prey_path * biomass
    foods = (
        edible.sum(axis=1, keepdims=True) * _EATS_NEMATODES,
        p.detritus_path
        * (drivers.detritus[:, None] + p.marsh_export * drivers.marsh_production[:, None]),
        p.carbon_per_cell * drivers.bacteria[:, None],
        p.diatom_production * drivers.chlorophyll_hours[:, None] * _EATS_DIATOMS,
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
    """Return the share of a large stock taken in a day, by time, predator and run."""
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
    """Integrate by classic Runge-Kutta from one of `days` to the next, and return those in `keep`.

    `start` has the biomass of the four groups, or a column of them for each run. The logarithm of
    biomass is integrated, so biomass stays positive. A group that reaches `ceiling` is held there,
    and its run is marked as diverged. `per_biomass` is as for `fluxes`.
    """
    starts_and_middles = np.interp(np.arange(2 * len(days) - 1) / 2, np.arange(len(days)), days)
    drivers = forcing(starts_and_middles)
    count = parameters.q10.shape[1]
    starts = np.broadcast_to(np.asarray(start, dtype=float).reshape(4, -1), (4, count))
    kept = range(len(days))[keep]
    biomass = np.empty((len(kept), 4, count))
    diverged = np.empty(count, dtype=bool)
    with np.errstate(over="ignore", under="ignore"):
        # With its usual buffer, numpy copies a row before it multiplies the four groups by it. A
        # small buffer saves that time. Leaving `errstate` restores the usual size.
        np.setbufsize(_BUFFER)
        for first in range(0, count, _BATCH):
            batch = slice(first, first + _BATCH)
            growth = _Growth(parameters.runs(batch), _of_runs(drivers, batch), per_biomass)
            diverged[batch] = _integrate(
                growth, starts[:, batch], days, ceiling, kept, biomass[..., batch]
            )
    return Runs(days[keep], biomass, diverged)


def _of_runs(drivers: Drivers, batch: slice) -> Drivers:
    shared = drivers.temperature.ndim == 1
    return drivers if shared else Drivers(*(driver[..., batch] for driver in drivers))


def _integrate(
    growth: "_Growth", start: Array, days: Array, ceiling: float, kept: range, out: Array
) -> Array:
    """Write the biomass on the kept days to `out`, and return which runs reached the ceiling."""
    shape = out.shape[1:]
    # The state and its four slopes stand together, so that one product makes a step of them.
    stack = np.empty((5, *shape))
    state, first, second, third, fourth = stack
    state[:] = np.log(start)
    biomass = np.exp(state)
    highest = state.copy()
    trial = np.empty(shape)
    # Limits as whole arrays are faster than as numbers.
    floor = np.full(shape, _LOG_FLOOR)
    top = np.full(shape, np.log(ceiling))

    def ahead(slope: Array, time: float) -> Array:
        """Return the biomass after the state has followed `slope` for this time."""
        np.multiply(slope, time, out=trial)
        np.add(trial, state, out=trial)
        return np.exp(trial, out=trial)

    # The drivers have a value at each day and one midway to the next, so day i is at position 2i.
    growth.move_to(0)
    if 0 in kept:
        out[kept.index(0)] = biomass
    for index, step in enumerate(np.diff(days).tolist(), 1):
        growth.rate(biomass, out=first)
        growth.move_to(2 * index - 1)
        growth.rate(ahead(first, step / 2), out=second)
        growth.rate(ahead(second, step / 2), out=third)
        growth.move_to(2 * index)
        growth.rate(ahead(third, step), out=fourth)
        weights = np.array([1, step / 6, step / 3, step / 3, step / 6])
        np.dot(weights, stack.reshape(5, -1), out=trial.reshape(-1))
        np.maximum(trial, floor, out=trial)
        np.minimum(trial, top, out=state)
        np.maximum(highest, state, out=highest)
        np.exp(state, out=biomass)
        if index in kept:
            out[kept.index(index)] = biomass
    return np.asarray(~(highest < top).all(axis=0))


class _Growth:
    """The growth of each group per unit of biomass: `fluxes`, rearranged for speed.

    With F for a group's foods, assimilation less loss is speed · surplus / saturating, where

        speed      = Q10^((temperature − 20)/10)
        saturating = Σ F + HCIRF
        surplus    = CIR · Σ FAE · F − LR · saturating

    The last two are linear in the food drivers, so one matrix product gives both of these sums.
    """

    def __init__(self, p: Parameters, drivers: Drivers, per_biomass: bool) -> None:
        self._per_biomass = per_biomass
        self._warmth = (drivers.temperature - 20) / 10
        self._refuge = -p.aggregation
        self._prey_path = p.prey_path
        self._prey_eaten = p.max_consumption * p.prey_path
        self._prey_surplus = p.max_consumption[0] * p.assimilation[0] - p.loss_rate[3]
        self._foods, self._food_weights = _food_terms(p, drivers)
        # A predator that is absent all year is left out, to save time.
        present = [n for n in range(4) if drivers.predators[:, n].any()]
        self._predators = drivers.predators[:, present]
        self._grazing = p.grazing[present]
        self._log_q10 = np.log(np.vstack([p.q10, p.predator_q10[present]]))
        self._scratch = np.empty_like(p.loss_rate)

    def move_to(self, moment: int) -> None:
        """Work out all that depends on the drivers alone, at this position in their time axis."""
        speeds = self._log_q10 * self._warmth[moment]
        np.exp(speeds, out=speeds)
        self._speed = speeds[0]
        grazing = speeds[1:]
        grazing *= self._grazing
        foods = self._foods[moment]
        if foods.ndim == 1:
            self._pressure = np.dot(self._predators[moment], grazing)
            sums = np.dot(foods, self._food_weights.reshape(len(foods), -1))
        else:
            self._pressure = np.einsum("pr,pr->r", self._predators[moment], grazing)
            sums = np.einsum("fr,fgr->gr", foods, self._food_weights)
        sums = sums.reshape(2, 4, -1)
        # 2B also eats nematodes, so `rate` finishes its row.
        self._saturating_2b = sums[0, 3]
        self._surplus_2b = sums[1, 3].copy()
        self._net = sums[1]
        others = self._net[:3]
        others /= sums[0, :3]
        others *= self._speed

    def rate(self, biomass: Array, out: Array) -> None:
        """Write each group's change per day, as a share of its biomass, to `out`."""
        scratch = self._scratch
        prey = np.dot(_ALL_GROUPS, np.multiply(self._prey_path, biomass, out=scratch))
        cleared = self._speed / (self._saturating_2b + prey)
        prey *= self._prey_surplus
        prey += self._surplus_2b
        np.multiply(prey, cleared, out=self._net[3])
        deaths = np.divide(self._refuge, biomass, out=scratch)
        np.exp(deaths, out=deaths)
        deaths *= self._pressure
        if not self._per_biomass:
            deaths /= biomass
        np.subtract(self._net, deaths, out=out)
        cleared *= biomass[3]
        out -= np.multiply(self._prey_eaten, cleared, out=scratch)


def _food_terms(p: Parameters, drivers: Drivers) -> tuple[Array, Array]:
    """Return the food drivers by time, and the weights that turn them into the sums of `_Growth`.

    The first driver is a 1, which carries HCIRF and every food that is constant.
    """
    half_saturation = np.broadcast_to(p.half_saturation, p.loss_rate.shape)
    constant = np.vstack([half_saturation, -p.loss_rate * half_saturation])
    seasonal = []
    weights = []
    for driver, food, efficiency in (
        (drivers.detritus, p.detritus_path, p.assimilation[1]),
        (drivers.marsh_production, p.detritus_path * p.marsh_export, p.assimilation[1]),
        (drivers.bacteria, p.carbon_per_cell * _ALL_GROUPS[:, None], p.assimilation[2]),
        (drivers.chlorophyll_hours, p.diatom_production * _EATS_DIATOMS, p.assimilation[3]),
    ):
        weight = np.vstack([food, food * (p.max_consumption * efficiency - p.loss_rate)])
        if (driver == driver[0]).all():
            constant += driver[0] * weight
        else:
            seasonal.append(driver)
            weights.append(weight)
    foods = np.stack([np.ones_like(drivers.temperature), *seasonal], axis=1)
    return foods, np.stack([constant, *weights])
