"""The models that `fit` knows, and which options and values each takes."""

import logging
import math
from dataclasses import dataclass
from typing import Any, Literal

from littoral.analysis.gathering import check_densities
from littoral.analysis.observations import Observations
from littoral.errors import InputError

log = logging.getLogger(__name__)

RESPONSES = ("holling1", "holling2", "holling3")
OF_SPECIES = ("competition", "predator-prey")
OF_GROWTH = ("logistic", *OF_SPECIES)
OF_TIME = (*OF_GROWTH, "seasonal")
MODELS = (
    *("power", "logistic", *RESPONSES, "holling", "rogers"),
    *("seasonal", "size-preference", *OF_SPECIES),
)
YEAR = 365

# Each option's flag, and how the names of its models start.
_OWNERS = {
    "counts": ("--counts", ("holling", "rogers")),
    "on_logs": ("--on-logs", ("power", *OF_GROWTH)),
    "period": ("--period", ("seasonal",)),
    "log_ratio": ("--log-ratio", ("size-preference",)),
    "response_type": ("--type", ("rogers",)),
    "duration": ("--duration", ("rogers",)),
    "sum_rows": ("--sum", OF_TIME),
    "species": ("--species", OF_SPECIES),
    "prey": ("--prey", ("predator-prey",)),
}


@dataclass(frozen=True)
class Options:
    counts: bool = False
    on_logs: bool = False
    period: float = YEAR
    log_ratio: bool = False
    response_type: Literal[2, 3] = 2
    duration: float = 1
    sum_rows: bool = False
    species: str | None = None
    prey: str | None = None


def options_of(model: str, **values: Any) -> Options:
    """An option that the model would ignore is an error."""
    if model not in MODELS:
        raise InputError(f"there is no model {model!r}", f"Use one of {', '.join(MODELS)}")
    given = {
        name: v for name, v in values.items() if v is not None and (v or getattr(Options, name))
    }
    for name in given:
        flag, owners = _OWNERS[name]
        if not model.startswith(owners):
            raise InputError(
                f"{flag} belongs to {', '.join(owners)}, not to {model}", "Leave it out"
            )
    options = Options(**given)
    for name, value in (("period", options.period), ("duration", options.duration)):
        if not 0 < value < math.inf:
            raise InputError(f"the {name} cannot be {value:g}", "Give a positive number")
    if options.prey and not options.species:
        raise InputError("--prey goes with --species", "With two --y, give the prey first")
    if options.response_type not in (2, 3):
        raise InputError(f"there is no type {options.response_type!r}", "Give 2 or 3")
    return options


def check_values(model: str, seen: Observations, options: Options) -> None:
    """What the estimators would refuse too, but here the row can be named."""
    x, y = seen.rows.x, seen.rows.y
    if seen.dated and model not in OF_TIME:
        raise InputError(f"{model} takes numbers as x, not dates", "Choose another column")
    long = "If one column names the species of each row, add --species COL"
    if model == "predator-prey" and len(seen.y_names) != 2:
        raise InputError("predator-prey takes two species", f"Give --y PREY --y PREDATOR. {long}")
    if model == "competition" and len(seen.y_names) < 2:
        raise InputError("competition takes two or more species", f"Give a --y for each. {long}")
    if options.on_logs:
        for axis in "xy" if model == "power" else "y":
            remedy = "Leave out such rows with --where 'COL>0', or leave out --on-logs"
            seen.refuse(seen.rows[axis] <= 0, axis, "has no logarithm", remedy)
    if model == "size-preference" and not options.log_ratio:
        seen.refuse(x <= 0, "x", "is no size ratio", "If x holds logarithms, add --log-ratio")
    elif model.startswith(("power", "holling")):
        seen.refuse(x < 0, "x", f"is negative, where {model} has no value", "Correct it")
    if options.counts or model == "rogers":
        instead = "use `fit holling`" if model == "rogers" else "leave out --counts"
        remedy = f"Give the numbers of prey in each trial. For means, rates or densities, {instead}"
        for axis, values in (("x", x), ("y", y)):
            whole = (values % 1 == 0) & (values >= 0)
            seen.refuse(~whole, axis, "is not a count", remedy)
        remedy = f"Give the prey offered as x. If eaten prey were replaced, {instead}"
        seen.refuse(y > x, "y", "is more than the number offered", remedy)
    elif model in OF_GROWTH:
        check_densities(seen, "are fitted as they stand")
    elif model != "seasonal" and (y < 0).any() and (y > 0).any():
        # A rate that is measured as a difference can truly fall below zero.
        log.warning("%s: a negative value is fitted as it stands", seen.place(y < 0, "y"))
