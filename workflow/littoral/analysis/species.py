"""Fits the models of interacting species, in which all species of a group share one fit."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from littoral.analysis import names
from littoral.analysis.doubts import Doubt, Remark
from littoral.analysis.growth import Growth
from littoral.analysis.model import Result, Sample
from littoral.analysis.observations import Observations
from littoral.ecology.interactions import Counts, fit_competition, fit_predator_prey, looks_swapped
from littoral.ecology.least_squares import Fit
from littoral.errors import InputError
from littoral.reading.header import plain_name, quote
from littoral.writing.messages import short_list

_UNEQUAL_SPREADS = 5  # Warn if one species varies this many times as much as another.
_LONG_TABLE = "If one column names the species of each row, add --species COL"


class Interaction(Growth):
    """The base class of the models of several species.

    The table has either a column for each species, each given as a --y, or one column of values and
    a column of the species' names, given as --species.
    """

    takes: ClassVar[tuple[str, ...]] = ("species", *Growth.takes)
    most_species: ClassVar[int]
    """The most species that a column given with --species may name."""

    def prepare(self, observed: Observations) -> Observations:
        if self.options.species:
            observed = _species_as_series(observed, self.in_order(self._species_of(observed)))
        if len(observed.y_names) < 2:
            raise InputError(
                f"{self.name} takes two or more species",
                f"Give a --y for each. {_LONG_TABLE}",
            )
        return super().prepare(replace(observed, together=True))

    def _species_of(self, observed: Observations) -> list[str]:
        """Return the species in the column of --species, in the order of their first rows."""
        *by_names, column = observed.by_names
        if len(observed.y_names) > 1 or column in by_names:
            cause = "--species takes one --y, and a column that is not also --by"
            raise InputError(cause, "Leave the other out")
        species = list(
            dict.fromkeys(str(observed.labels[at][-1]) for at in np.unique(observed.rows.group))
        )
        if not 2 <= len(species) <= self.most_species:
            raise InputError(
                f"--species takes at least 2 and at most {self.most_species} species, "
                f"and the rows hold {len(species)}: {_quoted(species)}",
                f"Choose them with --where, as in --where {quote(f'{column}={species[0]}')}",
            )
        return species

    def in_order(self, species: list[str]) -> list[str]:
        """Return the species in the order in which the model takes them."""
        return species

    def origin(self, sampled: "pd.Series[Any]") -> Any:
        return sampled.min()

    def remarks(self, result: Result) -> Iterator[Remark]:
        yield from names.logarithms(result.sample.y_names)
        yield from self.lack_of_fit(result)


class Competition(Interaction):
    # n species have n × (n + 2) parameters, so a fit to a survey of 100 species would never end.
    most_species = 6

    def estimate(self, sample: Sample) -> Fit:
        return fit_competition(
            _counts(sample), on_logs=self.options.on_logs, fixed=self.options.fix
        )

    def remarks(self, result: Result) -> Iterator[Remark]:
        yield from super().remarks(result)
        spreads = _counts(result.sample).spreads
        ratio = spreads.max() / spreads.min()
        if ratio > _UNEQUAL_SPREADS and not self.options.on_logs:
            yield Doubt(
                "unequal-scales",
                f"one species varies {ratio:.0f} times as much as another, so it rules the fit and "
                "the intervals; add --on-logs",
            )


class PredatorPrey(Interaction):
    takes = ("prey", *Interaction.takes)
    most_species = 2
    misfit_hint = "The model has no crowding, satiation or immigration"

    def prepare(self, observed: Observations) -> Observations:
        if self.options.prey and not self.options.species:
            raise InputError("--prey goes with --species", "With two --y, give the prey first")
        if len(observed.y_names) != 2 and not self.options.species:
            remedy = f"Give --y PREY --y PREDATOR. {_LONG_TABLE}"
            raise InputError("predator-prey takes two species", remedy)
        return super().prepare(observed)

    def in_order(self, species: list[str]) -> list[str]:
        prey = self.options.prey
        eaten = [name for name in species if prey and plain_name(name) == plain_name(prey)]
        if not eaten:
            cause = f"there is no species {quote(prey)}" if prey else "the prey is not named"
            raise InputError(cause, f"Give --prey one of {_quoted(species)}")
        return sorted(species, key=lambda name: name != eaten[0])

    def estimate(self, sample: Sample) -> Fit:
        options = self.options
        return fit_predator_prey(_counts(sample), on_logs=options.on_logs, fixed=options.fix)

    def remarks(self, result: Result) -> Iterator[Remark]:
        if looks_swapped(_counts(result.sample)):
            first, second = result.sample.y_names
            yield Doubt(
                "lack-of-fit",
                f"{first!r} behaves like the predator, and {second!r} like its prey; "
                "give the prey as the first --y, or as --prey",
                cause="swapped",
            )
        yield from super().remarks(result)


def _counts(sample: Sample) -> Counts:
    return Counts(sample.x, sample.y, sample.rows.series.to_numpy(), sample.y_names)


def _quoted(species: list[str]) -> str:
    return short_list([quote(name) for name in species], 12)


def _species_as_series(observed: Observations, species: list[str]) -> Observations:
    """Turn the last grouping column, which names the species, into the series of each group."""
    labels = list(dict.fromkeys(label[:-1] for label in observed.labels))
    old_labels = [observed.labels[at] for at in observed.rows.group]
    positions = {label: at for at, label in enumerate(labels)}
    group = [positions[label[:-1]] for label in old_labels]
    series = [species.index(str(label[-1])) for label in old_labels]
    return replace(
        observed,
        rows=observed.rows.assign(group=group, series=series),
        y_names=tuple(species),
        y_column=observed.y_names[0],
        by_names=observed.by_names[:-1],
        labels=labels,
    )
