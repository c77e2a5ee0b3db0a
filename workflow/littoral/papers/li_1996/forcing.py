"""The environment that drives the model: the user's series, or else our reconstruction."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR, AnnualCycle
from littoral.ecology.arrays import Array
from littoral.ecology.nematodes import Drivers
from littoral.errors import EstimationError

MACROBENTHOS = ("polychaetes", "epibenthos")
PREDATORS = ("protohydra", "turbellaria", *MACROBENTHOS)
SLOTS = ("temperature", "detritus", "bacteria", "chlorophyll", *PREDATORS)


@dataclass(frozen=True)
class Forcing:
    cycles: Mapping[str, AnnualCycle]

    def values(self, days: Array) -> dict[str, Array]:
        """Smoothing can take a series of zeros and blooms below zero, where it is cut off."""
        at = {name: np.maximum(cycle(days), 0) for name, cycle in self.cycles.items()}
        return at | {"temperature": self.cycles["temperature"](days)}

    def drivers(self, days: Array) -> Drivers:
        at = self.values(days)
        return Drivers(
            temperature=at["temperature"],
            detritus=at["detritus"],
            marsh_production=at["marsh"],
            bacteria=at["bacteria"],
            chlorophyll_hours=at["chlorophyll"] * at["day_length"],
            predators=np.column_stack([at[name] for name in PREDATORS]),
        )

    def changed(self, scale: Mapping[str, float], warming: float = 0) -> "Forcing":
        cycles = {name: cycle.adjusted(scale.get(name, 1)) for name, cycle in self.cycles.items()}
        return Forcing({**cycles, "temperature": cycles["temperature"].adjusted(shift=warming)})


def assemble(step: Step, fitted: Mapping[str, float]) -> Forcing:
    """`fitted` holds the quantities of forcing_fit.csv; one that is absent counts as zero."""
    warmest = step.setting("forcing.warmest_day")
    waves = (fitted.get("temperature_wave", 0), fitted.get("temperature_second_wave", 0))
    cycles = {
        "temperature": AnnualCycle(fitted.get("temperature_mean", 0), waves, (warmest, warmest)),
        "detritus": AnnualCycle(step.value("detritus_ratio") * step.value("table_4.biomass.total")),
        "bacteria": AnnualCycle(fitted.get("bacteria", 0)),
        "chlorophyll": AnnualCycle(step.setting("forcing.chlorophyll")),
    }
    small = fitted.get("small_share", 0)
    for name, grazing in zip(PREDATORS, step.values("table_2.gr_*.best"), strict=True):
        share = (1 - small if name in MACROBENTHOS else small) / 2
        cycles[name] = AnnualCycle(fitted.get("predators", 0) * share / grazing)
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


def in_use(step: Step) -> Forcing:
    fitted = step.table("forcing_fit")
    return assemble(step, dict(zip(fitted["quantity"], fitted["value"], strict=True)))


def mean_mortalities(step: Step, forcing: Forcing) -> Array:
    """What each predator takes of a large stock in a day, over the year, with Table 2's
    best fit.
    """
    drivers = forcing.drivers(np.arange(YEAR, dtype=float))
    q10 = step.values("table_2.q10_*.best")[[1, 2, 3, 3]]
    speeds = q10 ** ((drivers.temperature[:, None] - 20) / 10)
    return np.asarray((drivers.predators * step.values("table_2.gr_*.best") * speeds).mean(axis=0))


def alternatives(step: Step) -> dict[str, Forcing]:
    """The forcing in use; each predator alone and constant, with the same mean mortality; less
    food; warmth.
    """
    forcing = in_use(step)
    found, killed = {"in use": forcing}, mean_mortalities(step, forcing).sum()
    for name in PREDATORS:
        alone = Forcing({**forcing.cycles, **{n: AnnualCycle(float(n == name)) for n in PREDATORS}})
        found[f"only {name}"] = alone.changed({name: killed / mean_mortalities(step, alone).sum()})
    scarcer = dict.fromkeys(
        ("detritus", "bacteria", "chlorophyll"), step.setting("forcing.scarcer_food")
    )
    warmer = forcing.changed({}, step.setting("forcing.warmer_year"))
    return {**found, "scarcer food": forcing.changed(scarcer), "warmer year": warmer}
