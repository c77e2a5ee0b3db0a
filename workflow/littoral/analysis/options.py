"""The options of `fit` that a model reads."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal

from littoral.errors import InputError

SURVEY_OPTIONS = ("sum_rows", "absent", "taxon")


@dataclass(frozen=True, kw_only=True)
class Options:
    """Arguments of `fit`, under the same names. One that was not given is None, False or empty."""

    fix: Mapping[str, float]
    start: Mapping[str, float]
    counts: bool
    on_logs: bool
    baseline: bool
    lag: bool
    period: float | None
    log_ratio: bool
    response_type: Literal[2, 3] | None
    duration: float | str | None
    predators: float | str | None
    sum_rows: bool
    absent: str | None
    taxon: str | None
    species: str | None
    prey: str | None

    def __post_init__(self) -> None:
        for name in ("period", "duration", "predators"):
            value = getattr(self, name)
            if not isinstance(value, str | None) and not 0 < value < math.inf:
                raise InputError(f"the {name} cannot be {value:g}", "Give a positive number")
        if self.response_type not in (None, 2, 3):
            raise InputError(f"there is no type {self.response_type!r}", "Give 2 or 3")

    def given(self) -> list[str]:
        """Return the names of the options that the user gave."""
        return [field.name for field in fields(self) if getattr(self, field.name)]


def parameter_values(option: str, values: Mapping[str, Any] | None) -> dict[str, float]:
    """Return the values of --start or --fix as finite numbers. They may be given as text."""
    try:
        numbers = {
            name: float(value) for name, value in dict({} if values is None else values).items()
        }
        if all(map(math.isfinite, numbers.values())):
            return numbers
    except (TypeError, ValueError):
        pass
    raise InputError(
        f"--{option} takes a finite number for each name", f"Write it as --{option} K=2.5"
    )
