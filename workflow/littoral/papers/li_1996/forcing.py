"""Assembles the forcing: the year of temperature, food and predators that drives the model.

The paper prints none of these series. Each comes from the user's slot, or else from a few
quantities that `reconstruction` fits, such as `temperature_mean`. A quantity `x_wave` is the
amplitude of a cycle, relative to its mean except for the temperature, and `x_crest` is the day of
the year on which that cycle is highest. The "small" predators are *Protohydra* and the
turbellarians, and the other two are the macrobenthos.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR, AnnualCycle
from littoral.ecology.arrays import Array
from littoral.ecology.nematodes import Drivers
from littoral.errors import EstimationError

MACROBENTHOS = ("polychaetes", "epibenthos")
PREDATORS = ("protohydra", "turbellaria", *MACROBENTHOS)
IS_MACROBENTHOS = np.isin(PREDATORS, MACROBENTHOS)
FOODS = ("detritus", "bacteria", "chlorophyll")
SLOTS = ("temperature", *FOODS, *PREDATORS)
# The predators' cycle has waves of a year, half a year and a third of a year.
PREDATOR_WAVES = ("predator", "predator_second", "predator_third")
# Unless a forcing says otherwise, it has the printed detritus. The two small predators then cause
# equal shares of the mortality, and so do the two kinds of macrobenthos.
UNSTATED = {"food": 1.0, "protohydra_share": 0.5, "polychaete_share": 0.5}

Fitted = Mapping[str, float | Array]
Wave = NDArray[np.complex128]
"""A cosine as a complex number, so that waves add up: length for amplitude, angle for crest."""


@dataclass(frozen=True)
class Forcing:
    """The annual cycle of each driver of the model."""

    cycles: Mapping[str, AnnualCycle]

    def values(self, days: Array) -> dict[str, Array]:
        """Return each driver on these days. An amount that smoothing took below zero is zero."""
        at = {name: np.maximum(cycle(days), 0) for name, cycle in self.cycles.items()}
        return at | {"temperature": self.cycles["temperature"](days)}

    def drivers(self, days: Array) -> Drivers:
        """Return the drivers in the form that the equations take."""
        at = self.values(days)
        if any(values.ndim > 1 for values in at.values()):
            columns = (values.reshape(len(days), -1) for values in at.values())
            at = dict(zip(at, np.broadcast_arrays(*columns), strict=True))
        return Drivers(
            temperature=at["temperature"],
            detritus=at["detritus"],
            marsh_production=at["marsh"],
            bacteria=at["bacteria"],
            chlorophyll_hours=at["chlorophyll"] * at["day_length"],
            predators=np.stack([at[name] for name in PREDATORS], axis=1),
        )

    def changed(self, scale: Mapping[str, float], warming: float = 0) -> "Forcing":
        """Return the forcing with some drivers multiplied by a factor, and some degrees warmer."""
        cycles = {name: cycle.adjusted(scale.get(name, 1)) for name, cycle in self.cycles.items()}
        return Forcing({**cycles, "temperature": cycles["temperature"].adjusted(shift=warming)})

    def steady(self, names: Iterable[str]) -> "Forcing":
        """Return the forcing with these drivers held at their annual means."""
        means = {name: AnnualCycle(self.cycles[name].mean) for name in names}
        return Forcing({**self.cycles, **means})


def assemble(
    step: Step, fitted: Fitted, grazing: Array | None = None, slots: tuple[str, ...] = SLOTS
) -> Forcing:
    """Return the forcing that the quantities of forcing_fit.csv or forcing_ensemble.csv describe.

    Each is a number, or has one value for each run. One that is absent has its value in
    `UNSTATED`, or else is zero. `grazing` is the GR that turns the fitted mortality into
    predators, if not that of Table 2. A series in one of `slots` replaces its counterpart.
    """
    fitted = {**UNSTATED, **fitted}
    warmest = step.setting("forcing.warmest_day")
    waves = (fitted.get("temperature_wave", 0), fitted.get("temperature_second_wave", 0))
    food_wave = _wave(fitted, "food")
    cycles = {
        "temperature": AnnualCycle(fitted.get("temperature_mean", 0), waves, (warmest, warmest)),
        "detritus": _seasonal(fitted["food"] * printed_detritus(step), [food_wave]),
        "bacteria": _seasonal(fitted.get("bacteria", 0), [food_wave + _wave(fitted, "bacteria")]),
        "chlorophyll": AnnualCycle(fitted["food"] * step.setting("forcing.chlorophyll")),
        **_predators(fitted, step.values("table_2.gr_*.best") if grazing is None else grazing),
    }
    for name in ("marsh", "day_length"):
        mean, amplitude, phase = step.values(f"{name}.*")
        # Eqs 6 and 7 are sines, which crest a quarter of a year after they rise through the mean.
        cycles[name] = AnnualCycle(mean, (amplitude,), ((phase + 0.25) * YEAR,))
    for name in slots:
        if series := step.slot(name):
            _check_coverage(series.day_of_year())
            cycles[name] = AnnualCycle.through(
                series.day_of_year(), series.y, step.setting("forcing.harmonics")
            )
    return Forcing(cycles)


def _predators(fitted: Fitted, grazing: Array) -> dict[str, AnnualCycle]:
    """Return the cycle of each predator, PRED in eq. 5.

    The quantity `predators` is the daily mortality at 20 °C that they cause together. All share one
    cycle, and the small predators may have a further wave of their own.
    """
    small = fitted.get("small_share", 0)
    shares = (
        small * fitted["protohydra_share"],
        small * (1 - fitted["protohydra_share"]),
        (1 - small) * fitted["polychaete_share"],
        (1 - small) * (1 - fitted["polychaete_share"]),
    )
    cycles = {}
    for name, share, rate in zip(PREDATORS, shares, grazing, strict=True):
        waves = [_wave(fitted, wave, harmonic) for harmonic, wave in enumerate(PREDATOR_WAVES, 1)]
        if name not in MACROBENTHOS:
            waves[0] = waves[0] + _wave(fitted, "small")
        cycles[name] = _seasonal(fitted.get("predators", 0) * share / rate, waves)
    return cycles


def _wave(fitted: Fitted, name: str, harmonic: int = 1) -> Wave:
    angle = 2 * np.pi * harmonic / YEAR * fitted.get(f"{name}_crest", 0)
    return np.asarray(fitted.get(f"{name}_wave", 0) * np.exp(1j * angle))


def crest(wave: Wave, harmonic: int) -> Array:
    """Return the first day of the year on which a wave is highest."""
    return np.asarray(np.angle(wave) % (2 * np.pi) * YEAR / (2 * np.pi * harmonic))


def _seasonal(mean: float | Array, waves: list[Wave]) -> AnnualCycle:
    """Return the cycle with this mean, and these relative waves as its first harmonics."""
    if not any(wave.any() for wave in waves):
        return AnnualCycle(mean)
    amplitudes = tuple(mean * np.abs(wave) for wave in waves)
    return AnnualCycle(mean, amplitudes, tuple(crest(wave, k) for k, wave in enumerate(waves, 1)))


def _check_coverage(days: Array) -> None:
    """Refuse a series that leaves more than three months of the year without a sample."""
    folded = np.sort(days % YEAR)
    if (gap := np.diff(folded, append=folded[0] + YEAR).max()) > YEAR / 4 + 1:
        raise EstimationError(
            f"{gap:.0f} days of the year in a row have no sample",
            "Give at least one in every three months",
        )


def printed_detritus(step: Step) -> float:
    """Return the detritus in mg C/m², which the text gives as a multiple of the nematodes."""
    return step.value("detritus_ratio") * step.value("table_4.biomass.total")


def has_predator_series(step: Step) -> bool:
    """Return whether any predator's slot is filled. The mix of predators is then not fitted."""
    return any(step.slot(name) for name in PREDATORS)


def has_food_and_predator_series(step: Step) -> bool:
    """Return whether the slots hold all the series in which the other forcings would differ."""
    return all(step.slot(name) for name in ("detritus", "bacteria", *PREDATORS))


def fitted_in_use(step: Step) -> dict[str, float]:
    """Return the quantities of forcing_fit.csv."""
    fitted = step.table("forcing_fit")
    return dict(zip(fitted["quantity"].tolist(), fitted["value"].tolist(), strict=True))


def in_use(step: Step) -> Forcing:
    """Return the forcing behind our Table 4: that of forcing_fit.csv and the filled slots."""
    return assemble(step, fitted_in_use(step))
