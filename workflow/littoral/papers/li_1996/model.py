"""Runs the nematode model with the paper's parameters, and works out the quantities of Table 4.

The equations are in `ecology.nematodes`. A parameter set is a column with Table 2's 33 values. Many
sets run at once, and the last axis of an array then goes over those runs. For example,
`best_fit(step).scaled(GRAZING, np.array([1, 2])).long_run()` makes two runs of four years: one of
Table 2's best fit, and one with twice its grazing rates.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from littoral.authoring import Step
from littoral.ecology import nematodes
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.papers.li_1996.forcing import Forcing, in_use
from littoral.vocabulary import AS_PRINTED

CORRECTED = "factor-NEM"
READINGS = (AS_PRINTED, CORRECTED)
GROUPS = ("1A", "1B", "2A", "2B")
COLUMNS = (*GROUPS, "total")
TOTAL = COLUMNS.index("total")
DOMINANT = [GROUPS.index("1B"), GROUPS.index("2B")]
RARE = [GROUPS.index("1A"), GROUPS.index("2A")]
QUANTITIES = (
    "biomass",
    "consumption",
    "consumption_rate",
    "assimilation",
    "defecation",
    "assimilation_rate",
    "assimilation_efficiency",
    "loss",
    "loss_rate",
    "production_efficiency",
    "predation_death",
    "predation_mortality",
)
# The stock and its flows, as against rates and efficiencies.
AMOUNTS = ("biomass", "consumption", "assimilation", "defecation", "loss", "predation_death")
# The quantities whose course in time the figures show.
PLOTTED = ("biomass", "consumption", "loss", "loss_rate", "production_efficiency")
# The statistics in a cell of Table 4, each with the ending of its printed number's id.
STATISTICS = {"mean": "", "min": ".min", "max": ".max"}


def _numbered(symbol: str, *numbers: int) -> tuple[str, ...]:
    """Return symbols as Table 2 writes them: ("GR", 3, 4) gives "GR(3)" and "GR(4)"."""
    return tuple(f"{symbol}({number})" for number in numbers)


# Table 2's symbols for each field of `nematodes.Parameters`.
SYMBOLS = {
    "carbon_per_cell": ("BACDTB",),
    "diatom_production": ("MPR",),
    "marsh_export": ("PMAR",),
    "max_consumption": ("CIR",),
    "half_saturation": ("HCIRF",),
    "q10": ("Q10(1)",),
    "loss_rate": _numbered("LR", 1, 2, 3, 4),
    "assimilation": _numbered("FAE", 1, 2, 3, 4),
    "grazing": _numbered("GR", 1, 2, 3, 4),
    # Table 2 names five animals for four values: polychaetes and epibenthos share the last.
    "predator_q10": _numbered("Q10", 2, 3, 4, 4),
    "aggregation": _numbered("PEXP", 1, 2, 3, 4),
    "detritus_path": _numbered("PATH", 1, 2, 3, 4),
    "prey_path": _numbered("PATH", 5, 6, 7, 8),
}
GRAZING = SYMBOLS["grazing"]
MACROBENTHOS_GRAZING = _numbered("GR", 3, 4)
# The parameters that stand for each environmental factor in Table 3.
FACTORS = {
    "food": SYMBOLS["detritus_path"],
    "predators": GRAZING,
    "temperature": _numbered("Q10", 1, 2, 3, 4),
}


@dataclass(frozen=True)
class Model:
    """Parameter sets, the forcing that drives them, and the reading of eq. 5.

    The runs may share one forcing, or each may have its own.
    """

    step: Step
    sets: Array
    forcing: Forcing
    reading: str = CORRECTED

    def values(self, symbols: Sequence[str]) -> Array:
        """Return these parameters, with a row for each symbol and a column for each run."""
        return self.sets[rows_of(self.step, symbols)]

    def parameters(self) -> nematodes.Parameters:
        """Return the parameters under the biological names that the equations use."""
        fields = {name: self.values(symbols) for name, symbols in SYMBOLS.items()}
        return nematodes.Parameters(**fields)

    def changed(self, symbols: Sequence[str], values: Array) -> "Model":
        """Return the model with other values of these parameters, by symbol and run.

        A model with a single set gets as many runs as `values` has.
        """
        sets = self.sets * np.ones(values.shape[-1])
        sets[rows_of(self.step, symbols)] = values
        return replace(self, sets=sets)

    def scaled(self, symbols: Sequence[str], factor: float | Array) -> "Model":
        """Return the model with these parameters multiplied by a factor, or by one for each run."""
        return self.changed(symbols, self.values(symbols) * factor)

    def with_sets(self, *sets: Array) -> "Model":
        """Return a model that runs all these parameter sets, in their order, under this forcing."""
        return replace(self, sets=np.hstack(sets))

    def run(
        self,
        years: float,
        *,
        spin_up: bool = False,
        start: ArrayLike | None = None,
        first_day: float | None = None,
        steps_per_year: int | None = None,
        every: int = 1,
    ) -> "Simulation":
        """Run for some years from the first sampling day, and keep every `every`th step.

        With `spin_up`, the run starts the setting `spin_up_years` earlier, and drops those years.
        """
        step = self.step
        first_day = step.value("sampling.first") if first_day is None else first_day
        steps = steps_per_year or step.setting("steps_per_year")
        skipped = round(step.setting("spin_up_years") * steps) if spin_up else 0
        days = first_day + np.arange(-skipped, round(years * steps) + 1) * YEAR / steps
        runs = nematodes.simulate(
            self.parameters(),
            self.forcing.drivers,
            even_start(step) if start is None else start,
            days,
            ceiling=step.setting("ceiling"),
            per_biomass=self.reading == CORRECTED,
            keep=slice(skipped, None, every),
        )
        return Simulation(self, runs.days, runs.biomass, runs.diverged)

    def long_run(self, steps_per_year: int | None = None) -> "Simulation":
        """Run for the four years of Fig. 5 and Table 4, after the spin-up."""
        return self.run(self.step.value("years"), spin_up=True, steps_per_year=steps_per_year)

    def settled(self) -> Array:
        """Return the biomass at the end of the spin-up, by group and run."""
        return np.asarray(self.run(0, spin_up=True).biomass[-1])


@dataclass(frozen=True)
class Simulation:
    """The runs of a model. Means leave out the last day, whose season repeats that of the first."""

    model: Model
    days: Array
    """The times, in days from the start of the year in which the first sample was taken."""
    biomass: Array
    """NEM in mg C/m², by time, group and run."""
    diverged: Array
    """For each run, whether a group reached the setting `ceiling`."""

    def mean_stocks(self) -> Array:
        """Return the mean biomass, by run and group."""
        return np.asarray(self.biomass[:-1].mean(axis=0).T)

    def total_in_last_year(self) -> Array:
        """Return the biomass of all groups together, by time and run."""
        steps = self.model.step.setting("steps_per_year")
        return np.asarray(self.biomass[-steps:].sum(axis=1))

    def quantities(self, every: int = 1) -> dict[str, Array]:
        """Return each row of Table 4 in its units, by time, entry of `COLUMNS` and run."""
        model = self.model
        biomass = self.biomass[:-1:every]
        drivers = model.forcing.drivers(self.days[:-1:every])
        per_biomass = model.reading == CORRECTED
        terms = nematodes.fluxes(model.parameters(), drivers, biomass, per_biomass=per_biomass)
        stock, eaten, gained, lost, killed = (
            np.concatenate([term, term.sum(axis=1, keepdims=True)], axis=1)
            for term in (biomass, *terms)
        )
        return {
            "biomass": stock,
            "consumption": eaten,
            "consumption_rate": 100 * eaten / stock,
            "assimilation": gained,
            "defecation": eaten - gained,
            "assimilation_rate": 100 * gained / stock,
            "assimilation_efficiency": 100 * gained / eaten,
            "loss": lost,
            "loss_rate": 100 * lost / stock,
            "production_efficiency": 100 * (gained - lost) / gained,
            "predation_death": killed,
            "predation_mortality": 100 * killed / stock,
        }

    def table_4(
        self, rows: Sequence[str] = QUANTITIES, columns: Sequence[str] = COLUMNS, every: int = 1
    ) -> Array:
        """Return our Table 4, or a part of it, by row, column, statistic and run."""
        quantities = self.quantities(every)
        table = np.stack([summarised(quantities[row]).swapaxes(0, 1) for row in rows])
        return table[:, [COLUMNS.index(column) for column in columns]]


def best_fit(step: Step, reading: str = CORRECTED) -> Model:
    """Return Table 2's best fit under the forcing in use."""
    return Model(step, best_sets(step), in_use(step), reading)


def names(step: Step) -> list[str]:
    """Return the symbols of Table 2, in the order of a parameter set."""
    return step.labels("table_2.*.best")


def rows_of(step: Step, symbols: Sequence[str]) -> list[int]:
    """Return the places of these symbols in a parameter set."""
    return list(map(names(step).index, symbols))


def best_sets(step: Step, runs: int = 1) -> Array:
    """Return Table 2's best fit as a column, once for each run."""
    return np.repeat(step.values("table_2.*.best")[:, None], runs, axis=1)


def ranges(step: Step, which: str) -> tuple[Array, Array]:
    """Return the low and the high ends of Table 2's `initial` or `calibrated` ranges."""
    return step.values(f"table_2.*.{which}.min"), step.values(f"table_2.*.{which}.max")


def even_start(step: Step) -> Array:
    """Return a quarter of the printed total for each group. The paper prints no start."""
    return np.full(len(GROUPS), step.value("table_4.biomass.total") / len(GROUPS))


def printed_summary(step: Step, row: str, column: str) -> Array:
    """Return the mean, minimum and maximum in one cell of the paper's Table 4."""
    return np.array([step.value(f"table_4.{row}.{column}{end}") for end in STATISTICS.values()])


def printed_table_4(step: Step, rows: Sequence[str], columns: Sequence[str]) -> Array:
    """Return a part of the paper's Table 4, shaped like a `Simulation.table_4` of one run."""
    cells = [printed_summary(step, row, column) for row in rows for column in columns]
    return np.reshape(cells, (len(rows), len(columns), len(STATISTICS), 1))


def summarised(series: Array) -> Array:
    """Return the mean, minimum and maximum over the first axis, stacked in its place."""
    return np.stack([series.mean(axis=0), series.min(axis=0), series.max(axis=0)])


def lead(stocks: Array) -> Array:
    """Return the stock of 1B and 2B over that of 1A and 2A. The groups are on the first axis."""
    return np.asarray(stocks[DOMINANT].sum(axis=0) / stocks[RARE].sum(axis=0))


def dominant_higher(by_group: Array) -> bool:
    """Return whether 1B and 2B both exceed 1A and 2A."""
    return bool(by_group[DOMINANT].min() > by_group[RARE].max())


def peaks(year: Array) -> NDArray[np.bool]:
    """Mark the peaks above the mean in a year that repeats. Time is on the first axis."""
    rises = year > np.roll(year, 1, axis=0)
    falls = year >= np.roll(year, -1, axis=0)
    return np.asarray(rises & falls & (year > year.mean(axis=0)))
