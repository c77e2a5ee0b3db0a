"""A fitting problem: a model, its parameters and its data, from which the residuals follow."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, Mask, floats
from littoral.ecology.descent import Batch, along_line, descend
from littoral.errors import InputError

Fixed = Mapping[str, float] | None
"""The values at which some parameters are held, by name."""

HUGE_RESIDUAL = 1e50
"""The residual of a point at which the model has no value."""

_LARGEST_LOG = 600  # exp overflows a little above 709.


class Parameter(NamedTuple):
    """A parameter of a model. It is estimated, unless it has a `fixed` value."""

    name: str
    domain: Literal["positive", "from zero", "any"] = "positive"
    unit: float = 1.0
    """Its usual size. A positive parameter needs none, since its logarithm is fitted."""
    species: str | None = None
    fixed: float | None = None

    @property
    def label(self) -> str:
        """Its name, with its species if it has one: `K of 'hare'`."""
        return self.name if self.species is None else f"{self.name} of {self.species!r}"


def with_fixed(parameters: list[Parameter], fixed: Fixed) -> list[Parameter]:
    """Return the parameters with some held fixed. `K` holds every K, and `hare.K` only one."""
    parameters = list(parameters)
    for name, value in (fixed or {}).items():
        places = [
            at
            for at, each in enumerate(parameters)
            if name in (each.name, f"{each.species}.{each.name}")
        ]
        if not places:
            known = ", ".join(dict.fromkeys(each.name for each in parameters))
            raise InputError(f"there is no parameter {name!r} to fix", f"The model has {known}")
        for at in places:
            domain = parameters[at].domain
            if (value < 0 and domain != "any") or (value == 0 and domain == "positive"):
                raise InputError(f"{name} cannot be fixed at {value:g}", "Give a positive number")
            parameters[at] = parameters[at]._replace(fixed=value)
    if all(each.fixed is not None for each in parameters):
        raise InputError("every parameter is fixed", "Leave at least one to be fitted")
    return parameters


@dataclass(frozen=True)
class Problem:
    """A model, its parameters and the values `y` that it should meet.

    The optimiser sees only working parameters, which have no unit. There is one for each parameter
    that is not fixed: its logarithm if it is positive, and otherwise its value over its `unit`. So
    K = 1000 is seen as 6.9, and a lag of 3 with a unit of 30 as 0.1.
    """

    model: Batch
    """Takes rows of all parameters in their own units, and returns rows of expected y."""
    y: Array
    parameters: list[Parameter]
    offered: Array | None = None
    """If given, each y is a binomial count out of this many."""
    on_logs: bool = False

    @cached_property
    def free(self) -> list[Parameter]:
        return [each for each in self.parameters if each.fixed is None]

    @cached_property
    def is_free(self) -> Mask:
        return np.array([each.fixed is None for each in self.parameters])

    @cached_property
    def is_logged(self) -> Mask:
        return np.array([each.domain == "positive" for each in self.free])

    @cached_property
    def units(self) -> Array:
        return floats([each.unit for each in self.free])

    @cached_property
    def floor(self) -> Array:
        """The lower bound of each working parameter."""
        return floats([0 if each.domain == "from zero" else -np.inf for each in self.free])

    @property
    def freedom(self) -> int:
        """The residual degrees of freedom."""
        return len(self.y) - len(self.free)

    @property
    def observed(self) -> Array:
        """y on the scale that is fitted."""
        return np.log(self.y) if self.on_logs else self.y

    def only(self, points: Mask) -> "Problem":
        """Return the same problem for some of its points."""
        return replace(
            self,
            model=lambda sets: self.model(sets)[:, points],
            y=self.y[points],
            offered=None if self.offered is None else self.offered[points],
        )

    def working(self, values: ArrayLike) -> Array:
        """Convert the values of all parameters to working parameters."""
        free = floats(values)[..., self.is_free]
        logs = np.log(np.maximum(free, 1e-300))
        return np.where(self.is_logged, logs, np.maximum(free / self.units, self.floor))

    def natural(self, working: Array) -> Array:
        """Convert working parameters to the values of all parameters, the fixed ones included."""
        values = np.empty((*working.shape[:-1], len(self.parameters)))
        values[...] = [each.fixed or 0 for each in self.parameters]
        powers = np.exp(np.minimum(working, _LARGEST_LOG))
        values[..., self.is_free] = np.where(self.is_logged, powers, working * self.units)
        return values

    def at_bounds(self, working: Array) -> Array:
        """Put the parameters that lie next to their bound on it. SciPy stops just short of it."""
        return np.where(working < self.floor + 1e-6, self.floor, working)

    def expected(self, working: Array) -> Array:
        """Return a row of expected y for each row of working parameters."""
        with np.errstate(all="ignore"):
            return self.model(self.natural(np.atleast_2d(working)))

    def residuals(self, working: Array) -> Array:
        """Return a row of residuals for each row of working parameters."""
        expected = self.expected(working)
        with np.errstate(all="ignore"):
            if self.offered is not None:
                found = _deviance_residuals(self.offered, self.y, expected)
            elif self.on_logs:
                found = np.log(self.y / expected)
            else:
                found = self.y - expected
            return np.where(np.abs(found) < HUGE_RESIDUAL, found, HUGE_RESIDUAL)

    def loss(self, working: Array) -> float:
        """Return the residual sum of squares, which for counts is the deviance."""
        return float((self.residuals(working) ** 2).sum())

    def minimise(
        self, start: Array, *, tolerance: float = 1e-14, steps: int = 200
    ) -> tuple[Array, float]:
        """Return the best working parameters near `start`, and their loss."""
        return descend(self.residuals, start, floor=self.floor, tolerance=tolerance, steps=steps)

    def minimise_others(
        self, start: Array, held: int, *, tolerance: float, steps: int = 200
    ) -> tuple[Array, float]:
        """Return the best working parameters and their loss, with the one at `held` unchanged."""
        moving = np.arange(len(start)) != held
        floor = self.floor[moving]

        def completed(rows: Array) -> Array:
            working = np.tile(start, (len(rows), 1))
            working[:, moving] = rows
            return working

        best = start.copy()
        # The loss has a kink at the corner of Holling's type I, and where every prey is taken. A
        # search along a line copes with that, and a descent may not.
        if len(floor) == 1:
            best[moving] = along_line(
                lambda at: self.loss(completed(at)),
                start[moving][0],
                floor[0],
                min(tolerance, 1e-6),
            )
        elif len(floor) > 1:
            best[moving], _ = descend(
                lambda rows: self.residuals(completed(rows)),
                start[moving],
                floor=floor,
                tolerance=tolerance,
                steps=steps,
            )
        return best, self.loss(best)


def _deviance_residuals(offered: Array, eaten: Array, expected: Array) -> Array:
    """Return the signed square root of each trial's binomial deviance.

    Least squares on these maximises the likelihood. A curve that takes more prey than were offered
    has no likelihood, so it gets a steep penalty that leads the optimiser back.
    """
    from scipy.special import xlogy

    chance = (expected / offered).clip(1e-300, 1 - 1e-15)
    left = offered - eaten
    halves = xlogy(eaten, eaten / (offered * chance)) + xlogy(left, left / offered / (1 - chance))
    penalty = 1e4 * (expected / offered - 1).clip(0)
    return floats(
        np.sign(eaten - offered * chance) * np.sqrt(2 * halves.clip(0))
        + np.where(left > 0, -penalty, penalty)
    )
