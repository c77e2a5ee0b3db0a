"""Many versions of the model at once, each a parameter set with a forcing of its own."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import forcing, model

IN_USE = "in use"


@dataclass(frozen=True)
class Cases:
    sets: Array
    """Table 2's parameters, with a column for each case."""
    fitted: dict[str, Array]
    """What `forcing.assemble` takes, with a value for each case."""

    def __len__(self) -> int:
        return int(self.sets.shape[1])

    def __getitem__(self, chosen: Any) -> "Cases":
        return Cases(self.sets[:, chosen], {name: v[chosen] for name, v in self.fitted.items()})

    def repeated(self, times: int) -> "Cases":
        return self[np.repeat(np.arange(len(self)), times)]

    def forcing(self, step: Step, times: int = 1) -> forcing.Forcing:
        """For `times` runs of each case in turn."""
        # Runs that share one forcing are faster.
        cases = self[0] if len(self) == 1 else self.repeated(times)
        grazing = cases.sets[model.rows_of(step, model.SYMBOLS["grazing"])]
        return forcing.assemble(step, cases.fitted, grazing)


def in_use(step: Step) -> Cases:
    fitted = forcing.fitted_in_use(step)
    return Cases(model.best_sets(step), {name: np.array([v]) for name, v in fitted.items()})


def ensemble(step: Step) -> tuple[list[str], Cases]:
    """The names and the cases of Table 2's best fit under the forcing in use, and then under each
    of forcing_ensemble.csv.
    """
    table, first = step.table("forcing_ensemble"), {"food": 1, **forcing.fitted_in_use(step)}
    # The columns from `saturation` on describe a forcing, and do not set it.
    quantities = table.loc[:, :"saturation"].columns[1:-1]
    fitted = {q: np.append(first.get(q, 0), table[q].to_numpy(float)) for q in quantities}
    return [IN_USE, *table["forcing"]], Cases(model.best_sets(step, 1 + len(table)), fitted)
