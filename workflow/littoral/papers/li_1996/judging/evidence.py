"""Looks up a table's numbers by their labels, and tests a criterion on each set of runs.

A criterion is a function that says whether one of the paper's statements holds. It is tested under
each forcing, and on control models, for which the right answer is known.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, SupportsFloat

import numpy as np
import pandas as pd

from littoral.authoring import Alternative, Computed, Controls, Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import cases
from littoral.papers.li_1996.control_models import kind_of

Rows = dict[Any, Array]
"""The rows of one forcing or control model, each under its label or tuple of labels."""
Criterion = Callable[[Rows], bool]


def by_forcing(
    table: pd.DataFrame, labels: Sequence[str], columns: Iterable[str], under: str = "forcing"
) -> dict[str, Rows]:
    """Return the numbers in `columns`, by forcing and then by the row's `labels`.

    For example, `by_forcing(table, ["change"], GROUPS)["in use"]["nothing"]` has four stocks. Every
    wrong model is judged too, and these look-ups are many times quicker than those of pandas.
    """
    numbers = np.column_stack([table[column].to_numpy(float) for column in columns])
    keys = zip(*(table[label].tolist() for label in labels), strict=True)
    found: dict[str, Rows] = {}
    for name, key, row in zip(table[under].tolist(), keys, numbers, strict=True):
        found.setdefault(name, {})[key if len(key) > 1 else key[0]] = row
    return found


def admitted(step: Step, runs: Mapping[str, Rows]) -> dict[str, Rows]:
    """Return the runs under the forcings that the paper does not contradict."""
    refuted = cases.refutations(step)
    return {name: rows for name, rows in runs.items() if name not in refuted}


def other_forcings(
    answers: Mapping[str, SupportsFloat | Computed], refuted: Mapping[str, str]
) -> dict[str, list[Alternative]]:
    """Return a claim's `choices`, from its answer under each forcing and `cases.refutations`."""
    others = [
        Alternative(name, answer, refuted.get(name, ""))
        for name, answer in answers.items()
        if name != cases.IN_USE
    ]
    return {"forcing": others} if others else {}


def judged(
    step: Step,
    runs: Mapping[str, Rows],
    holds: Criterion,
    *,
    detail: str,
    controls: Controls,
    breaks_at: str = "",
) -> Computed:
    """Return whether a criterion holds under the forcing in use, with the others as choices."""
    answers = {name: holds(rows) for name, rows in runs.items()}
    return Computed(
        answers[cases.IN_USE],
        detail,
        choices=other_forcings(answers, cases.refutations(step)),
        controls=controls,
        breaks_at=breaks_at,
    )


def controls_of(
    holds: Criterion, known: Mapping[str, Rows], present: Collection[str], absent: Collection[str]
) -> Controls:
    """Test a criterion on the control models in `known`.

    `present` names the kinds of model that have the effect, so the criterion should hold for them.
    `absent` names those that lack it, for which it should fail.
    """
    return Controls(
        present=[holds(rows) for name, rows in known.items() if kind_of(name) in present],
        absent=[holds(rows) for name, rows in known.items() if kind_of(name) in absent],
        how=f"Models in which {' or '.join(present)}, and those in which {' or '.join(absent)}.",
    )
