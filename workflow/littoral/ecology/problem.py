"""A model with its data, for SciPy's optimisers: what profiles and the newer fits work on."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares, minimize_scalar
from scipy.special import xlogy

from littoral.ecology.arrays import Array, floats
from littoral.ecology.functional_response import saturated_log_likelihood
from littoral.ecology.least_squares import Fit

Domain = Literal["positive", "from zero", "any"]

_NUDGE = 1e-7
_HOPELESS = 1e50
_LARGEST_LOG = 400


@dataclass(frozen=True)
class Problem:
    """The optimisers see working parameters: logarithms if positive, or else shares of `units`."""

    model: Callable[[Array], Array]
    """Rows of parameters to rows of expected values."""
    y: Array
    domains: dict[str, Domain]
    units: Array | float = 1.0
    """The usual size of each parameter that need not be positive."""
    offered: Array | None = None
    """If given, y is a binomial count out of these."""
    on_logs: bool = False
    scatter: Array | float = 1.0
    """How the points' standard deviations compare."""

    @cached_property
    def logged(self) -> NDArray[np.bool_]:
        return np.array([domain == "positive" for domain in self.domains.values()])

    @cached_property
    def floor(self) -> Array:
        return np.array([0 if each == "from zero" else -np.inf for each in self.domains.values()])

    @property
    def freedom(self) -> int:
        return len(self.y) - len(self.domains)

    def working(self, parameters: Iterable[float]) -> Array:
        values = floats(list(parameters))
        return np.where(self.logged, np.log(np.where(self.logged, values, 1)), values / self.units)

    def natural(self, working: Array) -> Array:
        powers = np.exp(working.clip(-_LARGEST_LOG, _LARGEST_LOG))
        return np.where(self.logged, powers, working * self.units)

    def expected(self, working: Array) -> Array:
        with np.errstate(all="ignore"):
            return self.model(self.natural(np.atleast_2d(working)))

    def residuals(self, working: Array) -> Array:
        """For each row of working parameters. Their squares add up to the RSS or the deviance."""
        expected = self.expected(working)
        with np.errstate(all="ignore"):
            if self.offered is not None:
                found = _deviance_residuals(self.offered, self.y, expected)
            else:
                found = np.log(self.y / expected) if self.on_logs else self.y - expected
        return np.where(np.abs(found) < _HOPELESS, found / self.scatter, _HOPELESS)

    def loss(self, working: Array) -> float:
        return float((self.residuals(working) ** 2).sum())

    def standardised(self, working: Array) -> tuple[Array, Array]:
        """Residuals that share one variance (Pearson's, for counts), and the curve's Jacobian."""
        expected = self.expected(_nudged(working, np.arange(len(working))))
        y, scatter = self.y, self.scatter
        if self.on_logs:
            y, expected = np.log(y), np.log(expected)
        elif self.offered is not None:
            scatter = np.sqrt((expected[0] * (1 - expected[0] / self.offered)).clip(1e-9))
        return (y - expected[0]) / scatter, ((expected[1:] - expected[0]) / scatter).T / _NUDGE

    def dispersion(self, working: Array) -> float:
        """How many times more the counts vary than binomial counts would."""
        return float((self.standardised(working)[0] ** 2).sum() / self.freedom)

    def minimise(
        self, start: Array, *, held: int | None = None, tolerance: float = 1e-12, steps: int = 200
    ) -> tuple[Array, float]:
        """The best working parameters near `start` and their loss. The one `held` stays put."""
        free = np.array([at for at in range(len(start)) if at != held])

        def filled(values: Array) -> Array:
            working = start.copy()
            working[free] = values
            return working

        @lru_cache(maxsize=1)
        def linearised(*values: float) -> tuple[Array, Array]:
            # In one batch, so that an integrator takes the same steps for all the differences.
            rows = self.residuals(_nudged(filled(floats(values)), free))
            return rows[0], (rows[1:] - rows[0]).T / _NUDGE

        def residuals(values: Array) -> Array:
            return linearised(*values)[0]

        def jacobian(values: Array) -> Array:
            return linearised(*values)[1]

        floor = self.floor[free]
        bounded = bool(np.isfinite(floor).any())
        with np.errstate(all="ignore"):
            if len(free) == 1:
                # Brent's search copes with the kinks of type I, and of a chance that reaches one.
                mirror = np.abs if bounded else np.asarray
                here = float(start[free[0]])
                line = minimize_scalar(
                    lambda value: self.loss(filled(mirror(value))), (here, here + 0.05), tol=1e-6
                )
                return filled(mirror(line.x)), float(line.fun)
            found = least_squares(
                residuals,
                np.maximum(start[free], floor + 1e-6),
                jacobian,
                bounds=(floor, np.inf),
                method="trf" if bounded else "lm",
                x_scale=1.0,
                ftol=tolerance,
                xtol=1e-12,
                gtol=None if bounded else 1e-15,
                max_nfev=steps,
            )
        return filled(found.x), 2 * float(found.cost)

    def as_fit(self, working: Array, curve: Callable[[Array], Array]) -> Fit:
        """The optimum with its errors. That of a parameter without effect is infinite."""
        working = np.where(working < self.floor + 1e-6, self.floor, working)
        estimates, loss = self.natural(working), self.loss(working)
        _, singular, right = np.linalg.svd(self.standardised(working)[1], full_matrices=False)
        spreads = np.hypot.reduce(right.T / singular.clip(1e-12 * singular[0] + 1e-100), axis=1)
        counted, points = self.offered is not None, len(self.y)
        spreads *= 1 if counted else math.sqrt(loss / self.freedom)
        errors = np.where(spreads < 1e6, spreads, np.inf) * np.where(
            self.logged, estimates, self.units
        )
        if self.offered is not None:
            likelihood = saturated_log_likelihood(self.offered, self.y) - loss / 2
        else:
            likelihood = -points / 2 * (math.log(2 * math.pi * max(loss, 1e-300) / points) + 1)
            likelihood -= float(np.log(np.broadcast_to(self.scatter, points)).sum())
        return Fit(
            estimates=dict(zip(self.domains, estimates.tolist(), strict=True)),
            std_errors=dict(zip(self.domains, errors.tolist(), strict=True)),
            rss=float(((self.y - self.expected(working)) ** 2).sum()) if counted else loss,
            aic=2 * (len(estimates) + (not counted)) - 2 * likelihood,
            log_likelihood=likelihood,
            degrees_of_freedom=math.inf if counted else self.freedom,
            curve=curve,
        )


def _nudged(working: Array, free: NDArray[np.int_]) -> Array:
    return np.vstack([working, working + _NUDGE * np.eye(len(working))[free]])


def _deviance_residuals(offered: Array, eaten: Array, expected: Array) -> Array:
    """A curve that takes more prey than were offered meets a steep wall."""
    chance, left = (expected / offered).clip(1e-300, 1 - 1e-15), offered - eaten
    halves = xlogy(eaten, eaten / (offered * chance)) + xlogy(left, left / offered / (1 - chance))
    wall = 1e4 * (expected / offered - 1).clip(0)
    return floats(
        np.sign(eaten - offered * chance) * np.sqrt(2 * halves.clip(0))
        + np.where(left > 0, -wall, wall)
    )
