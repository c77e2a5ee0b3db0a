"""Describes many cases at once. A case is a parameter set with a forcing of its own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import forcing
from littoral.papers.li_1996.model import GRAZING, Model, best_sets, rows_of

# The name of the forcing behind our Table 4, beside the others of forcing_ensemble.csv.
IN_USE = "in use"
# These columns of forcing_ensemble.csv describe a forcing, and do not set it.
_DESCRIPTIVE = ["saturation", "misfit", "kind", "refuted_by"]


@dataclass(frozen=True)
class Cases:
    """Parameter sets, each with the quantities from which its forcing is assembled."""

    step: Step
    sets: Array
    """Table 2's parameters, with a column for each case."""
    fitted: pd.DataFrame
    """The quantities that `forcing.assemble` takes, with a row under the name of each case."""
    slots: tuple[str, ...] = forcing.SLOTS
    """The slots whose series replace the assembled ones."""

    @property
    def names(self) -> list[str]:
        return list(self.fitted.index)

    def __len__(self) -> int:
        return len(self.fitted)

    def __getitem__(self, chosen: list[int] | NDArray[np.intp]) -> "Cases":
        return replace(self, sets=self.sets[:, chosen], fitted=self.fitted.iloc[chosen])

    def with_fitted(self, **changes: float | Array) -> "Cases":
        return replace(self, fitted=self.fitted.assign(**changes))

    def repeated(self, times: int) -> "Cases":
        """Return each case `times` times in a row."""
        return self[np.repeat(np.arange(len(self)), times)]

    def model(self) -> Model:
        """Return the model with one run for each case."""
        return Model(self.step, self.sets, self._forcing(1))

    def interleaved(self, variants: Sequence[Model]) -> Model:
        """Join variants of `self.model()` into one model, which runs faster than each in turn.

        Its runs are all variants of the first case, then all of the second, and so on.
        """
        sets = np.stack([variant.sets for variant in variants], axis=-1)
        return Model(self.step, sets.reshape(len(sets), -1), self._forcing(len(variants)))

    def _forcing(self, runs_each: int) -> forcing.Forcing:
        # A single case gives plain numbers, so its runs share one forcing, which is faster.
        case_of_run = 0 if len(self) == 1 else np.repeat(np.arange(len(self)), runs_each)
        values = self.fitted.to_numpy(float)[case_of_run].T
        fitted = dict(zip(self.fitted.columns, values, strict=True))
        grazing = self.sets[rows_of(self.step, GRAZING)][:, case_of_run]
        return forcing.assemble(self.step, fitted, grazing, self.slots)


def ensemble(step: Step) -> Cases:
    """Return Table 2's best fit under the forcing in use and those of forcing_ensemble.csv."""
    table = step.table("forcing_ensemble").set_index("forcing")
    others = table.drop(columns=_DESCRIPTIVE, errors="ignore").astype(float)
    ours = pd.DataFrame(forcing.UNSTATED | forcing.fitted_in_use(step), index=[IN_USE])
    fitted = pd.concat([ours.reindex(columns=others.columns, fill_value=0), others])
    return Cases(step, best_sets(step, len(fitted)), fitted)


def refutations(step: Step) -> dict[str, str]:
    """Return the names of the other forcings that the paper contradicts, each with the reason."""
    table = step.table("forcing_ensemble")
    reasons = zip(table["forcing"].tolist(), table["refuted_by"].tolist(), strict=True)
    return {name: reason for name, reason in reasons if isinstance(reason, str)}


def without_refuted(step: Step, table: pd.DataFrame) -> pd.DataFrame:
    """Return a table without the rows of the forcings that the paper contradicts."""
    return table[~table["forcing"].isin(refutations(step))]


def admitted(step: Step) -> Cases:
    """Return the `ensemble` without the forcings that the paper contradicts."""
    every = ensemble(step)
    return every[np.flatnonzero(~every.fitted.index.isin(refutations(step)))]
