"""A long table, with a row for each time and species, as the series of one model."""

from dataclasses import replace

import numpy as np

from littoral.analysis.observations import Observations
from littoral.errors import InputError
from littoral.reading.header import plain_name, quote

# Each further species adds parameters to every other, and a survey's hundred would never end.
_MOST_SPECIES = 6


def from_last_group(seen: Observations, *, predation: bool, prey: str | None) -> Observations:
    """Species are in the order of their first rows, except that the prey leads."""
    *by_names, column = seen.by_names
    if len(seen.y_names) > 1 or column in by_names:
        raise InputError(
            "--species takes one --y, and a column that is not also --by", "Leave the other out"
        )
    present = sorted(set(seen.rows.group))
    names = list(dict.fromkeys(str(seen.labels[at][-1]) for at in present))
    listed = ", ".join(map(quote, names[:12])) + ", ..." * (len(names) > 12)
    if not 2 <= len(names) <= (most := 2 if predation else _MOST_SPECIES):
        raise InputError(
            f"the model takes {'2' if predation else f'2 to {most}'} species, "
            f"and the rows hold {len(names)}: {listed}",
            f"Choose them with --where, as in --where {quote(f'{column}={names[0]}')}",
        )
    if predation:
        eaten = [name for name in names if prey and plain_name(name) == plain_name(prey)]
        if not eaten:
            cause = f"there is no species {quote(prey)}" if prey else "the prey is not named"
            raise InputError(cause, f"Give --prey one of {listed}")
        names.sort(key=lambda name: name != eaten[0])
    labels = list(dict.fromkeys(label[:-1] for label in seen.labels))
    moves = np.zeros((len(seen.labels), 2), int)
    for at in present:
        moves[at] = labels.index(seen.labels[at][:-1]), names.index(str(seen.labels[at][-1]))
    group, series = moves[seen.rows.group.to_numpy()].T
    return replace(
        seen,
        rows=seen.rows.assign(group=group, series=series),
        y_names=tuple(names),
        y_column=seen.y_names[0],
        by_names=tuple(by_names),
        labels=labels,
    )
