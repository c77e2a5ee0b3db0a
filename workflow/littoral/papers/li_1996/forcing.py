"""The environment that drives the model: the user's series, or else our reconstruction."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR, AnnualCycle
from littoral.ecology.arrays import Array
from littoral.ecology.nematodes import Drivers
from littoral.errors import EstimationError

MACROBENTHOS = ("polychaetes", "epibenthos")
PREDATORS = ("protohydra", "turbellaria", *MACROBENTHOS)
FOODS = ("detritus", "bacteria", "chlorophyll")
SLOTS = ("temperature", *FOODS, *PREDATORS)


@dataclass(frozen=True)
class Forcing:
    cycles: Mapping[str, AnnualCycle]

    def values(self, days: Array) -> dict[str, Array]:
        """Smoothing can take a series of zeros and blooms below zero, where it is cut off."""
        at = {name: np.maximum(cycle(days), 0) for name, cycle in self.cycles.items()}
        return at | {"temperature": self.cycles["temperature"](days)}

    def drivers(self, days: Array) -> Drivers:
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
        cycles = {name: cycle.adjusted(scale.get(name, 1)) for name, cycle in self.cycles.items()}
        return Forcing({**cycles, "temperature": cycles["temperature"].adjusted(shift=warming)})

    def steady(self, names: Iterable[str]) -> "Forcing":
        """These drivers stay at their annual means."""
        return Forcing({**self.cycles, **{n: AnnualCycle(self.cycles[n].mean) for n in names}})


def assemble(
    step: Step, fitted: Mapping[str, float | Array], grazing: Array | None = None
) -> Forcing:
    """`fitted` holds the quantities of forcing_fit.csv or forcing_ensemble.csv, as numbers or with
    one value for each run. One that is absent counts as zero, except `food`, which is a factor.
    `grazing` is the GR that turns the fitted mortality into predators, if not that of Table 2.
    """
    warmest, food = step.setting("forcing.warmest_day"), fitted.get("food", 1)
    waves = (fitted.get("temperature_wave", 0), fitted.get("temperature_second_wave", 0))
    detritus = step.value("detritus_ratio") * step.value("table_4.biomass.total")

    def seasonal(mean: float | Array, *names: str) -> AnnualCycle:
        """Annual waves add up like arrows."""
        arrows = [
            fitted[f"{name}_wave"] * np.exp(2j * np.pi / YEAR * fitted[f"{name}_crest"])
            for name in names
            if f"{name}_wave" in fitted
        ]
        if not arrows:
            return AnnualCycle(mean)
        wave = np.sum(arrows, axis=0)
        return AnnualCycle(mean, (mean * np.abs(wave),), (np.angle(wave) * YEAR / (2 * np.pi),))

    cycles = {
        "temperature": AnnualCycle(fitted.get("temperature_mean", 0), waves, (warmest, warmest)),
        "detritus": seasonal(food * detritus, "food"),
        "bacteria": seasonal(fitted.get("bacteria", 0), "food", "bacteria"),
        "chlorophyll": AnnualCycle(food * step.setting("forcing.chlorophyll")),
    }
    small = fitted.get("small_share", 0)
    grazing = step.values("table_2.gr_*.best") if grazing is None else grazing
    for name, rate in zip(PREDATORS, grazing, strict=True):
        share = (1 - small if name in MACROBENTHOS else small) / 2
        cycles[name] = seasonal(fitted.get("predators", 0) * share / rate, "predator")
    for name in ("marsh", "day_length"):
        mean, amplitude, phase = step.values(f"{name}.*")
        # Eqs 6 and 7 are sines, which crest a quarter of a year after they rise through the mean.
        cycles[name] = AnnualCycle(mean, (amplitude,), ((phase + 0.25) * YEAR,))
    for name in SLOTS:
        if series := step.slot(name):
            _check_coverage(series.day_of_year())
            cycles[name] = AnnualCycle.through(
                series.day_of_year(), series.y, step.setting("forcing.harmonics")
            )
    return Forcing(cycles)


def _check_coverage(days: Array) -> None:
    folded = np.sort(days % YEAR)
    if (gap := np.diff(folded, append=folded[0] + YEAR).max()) > YEAR / 4 + 1:
        raise EstimationError(
            f"{gap:.0f} days of the year in a row have no sample",
            "Give at least one in every three months",
        )


def fitted_in_use(step: Step) -> dict[str, float]:
    fitted = step.table("forcing_fit")
    return dict(zip(fitted["quantity"].tolist(), fitted["value"].tolist(), strict=True))


def in_use(step: Step) -> Forcing:
    return assemble(step, fitted_in_use(step))
