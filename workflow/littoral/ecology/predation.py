"""Prey under an exponentially growing predator, and Lotka-Volterra cycles (Heip & Smol)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, Mask, floats

Response = Callable[[Any], Any]
"""A function from the density of prey to the number that one predator takes in a day."""

# The logarithms of the density below which the prey is gone, and above which exp would overflow.
_LOG_GONE = -20
_LOG_HIGHEST = 300


@dataclass(frozen=True)
class PreyAndPredator:
    """A prey population under a predator that grows exponentially.

    `prey` (H0) and `predators` (P0) are the densities on day 0, and `predator_rate` (r') is per
    day.
    """

    prey: float
    predators: float
    predator_rate: float

    def constant_ration(self, days: ArrayLike, prey_rate: ArrayLike, ration: float) -> Array:
        """Return the prey's density if each predator takes `ration` (m1) a day, by eq. 4.

        This is exact only if `prey_rate` (a) is constant.
        """
        days = floats(days)
        rate = floats(prey_rate)
        gap = rate - self.predator_rate
        # (1 - exp(-gap·t))/gap, which tends to t as the two rates meet.
        exposure = np.where(gap == 0, days, -np.expm1(-gap * days) / np.where(gap == 0, 1, gap))
        return np.asarray(np.exp(rate * days) * (self.prey - ration * self.predators * exposure))

    def constant_ration_exactly(self, days: Array, prey_rate: Any, ration: ArrayLike) -> Array:
        """Solve eq. 3 for a `prey_rate` that differs from day to day, which eq. 4 does not allow.

        The last axis runs over `days`, which start at 0. The density goes on below zero.
        """
        growth, pressure = self._growth_and_pressure(days, prey_rate)
        return np.asarray(growth * (self.prey - floats(ration) * _running_integral(pressure, days)))

    def linear_response(
        self, days: ArrayLike, prey_rate: ArrayLike, max_rate: float, half_saturation: ArrayLike
    ) -> Array:
        """Return the prey's density if each predator takes m1·H/(2·H1) a day, by eq. 11.

        This is exact only if `prey_rate` (a) is constant.
        """
        days = floats(days)
        rate = self.predator_rate
        exposure = self.predators * (np.expm1(rate * days) / rate if rate else days)
        return np.asarray(
            self.prey
            * np.exp(floats(prey_rate) * days - max_rate * exposure / (2 * floats(half_saturation)))
        )

    def integrate(
        self,
        days: ArrayLike,
        prey_rate: Callable[[float], Any],
        response: Response,
        capacity: float = math.inf,
    ) -> Array:
        """Solve eq. 1 numerically for the prey's density, which is 0 once the prey is gone."""
        days = floats(days)
        change = self._log_change(prey_rate, response, capacity)
        solved = self._solve(change, days[-1], lambda _, state: state[0] - _LOG_GONE, days=days)
        return np.pad(np.exp(np.ravel(solved.y)), (0, len(days) - len(solved.t)))

    def peak_day(
        self,
        horizon: float,
        prey_rate: Callable[[float], Any],
        response: Response,
        capacity: float = math.inf,
    ) -> float:
        """Return the day on which the prey first stops growing.

        It is 0 if the prey falls at once, and NaN if it still grows on day `horizon`.
        """
        change = self._log_change(prey_rate, response, capacity)
        if change(0, [math.log(self.prey)]) <= 0:
            return 0.0
        (found,) = self._solve(change, horizon, change, tolerance=1e-7).t_events
        return float(found[0]) if len(found) else math.nan

    def least_ration(self, days: Array, prey_rate: Callable[[Any], Any]) -> float:
        """Return the least constant ration that stops the prey's growth within `days` (eq. 3)."""
        rate = prey_rate(days)
        _, pressure = self._growth_and_pressure(days, rate)
        exposure = _running_integral(pressure, days)
        return float(np.min(rate * self.prey / (rate * exposure + pressure)))

    def _growth_and_pressure(self, days: Array, prey_rate: Any) -> tuple[Array, Array]:
        """Return the growth and the pressure on each day.

        The growth is the factor by which the prey would have grown without predators. The pressure
        is the density of predators divided by that factor. Eq. 3 then has the solution
        growth · (H0 − ration · the integral of the pressure).
        """
        growth = np.exp(_running_integral(prey_rate, days))
        return growth, self.predators * np.exp(self.predator_rate * days) / growth

    def _log_change(
        self, prey_rate: Callable[[float], Any], response: Response, capacity: float
    ) -> Callable[[float, Any], float]:
        """Return eq. 1 as the slope of the prey's logarithm, which keeps the density positive."""

        def change(day: float, state: Any) -> float:
            prey = math.exp(min(state[0], _LOG_HIGHEST))
            eaten = response(prey) * self.predators * math.exp(self.predator_rate * day)
            return float(prey_rate(day) * (1 - prey / capacity) - eaten / prey)

        return change

    def _solve(
        self,
        change: Callable[..., float],
        end: float,
        stop: Callable[..., float],
        tolerance: float = 1e-10,
        days: Array | None = None,
    ) -> Any:
        """Integrate until day `end`, or until `stop` changes its sign."""
        from scipy.integrate import solve_ivp

        stop.terminal = True  # type: ignore[attr-defined]
        start = [math.log(self.prey)]
        return solve_ivp(
            change,
            (0, end),
            start,
            "DOP853",
            events=stop,
            rtol=tolerance,
            atol=tolerance,
            t_eval=days,
        )


def _running_integral(values: Array, days: Array) -> Array:
    """Integrate from the first day to each day, by trapezoids along the last axis."""
    areas = (values[..., 1:] + values[..., :-1]) / 2 * np.diff(days)
    return np.insert(areas.cumsum(axis=-1), 0, 0, axis=-1)


def has_peak(density: Array) -> Mask:
    """Tell whether a curve rises at first and falls later. The last axis runs over time."""
    change = np.diff(density)
    return np.asarray((change[..., 0] > 0) & (change < 0).any(axis=-1))


def highest_point(days: Array, density: Array) -> tuple[float, float]:
    """Return the day and the height of a curve's first peak.

    That is its first point if it falls at once, and NaN if it only rises.
    """
    (falling,) = np.nonzero(np.diff(density) < 0)
    if not len(falling):
        return math.nan, math.nan
    top = falling[0]
    if top == 0:
        return float(days[0]), float(density[0])
    # The parabola through the top and its two neighbours is density[top] + slope·d + bend·d², at
    # d days after the top. Its vertex is the peak.
    steps = np.diff(days[top - 1 : top + 2])
    rise, fall = np.diff(density[top - 1 : top + 2]) / steps
    bend = (fall - rise) / steps.sum()
    slope = rise + bend * steps[0]
    return float(days[top] - slope / (2 * bend)), float(density[top] - slope**2 / (4 * bend))


def lotka_volterra(
    days: ArrayLike,
    start: tuple[float, float],
    *,
    prey_rate: float,
    attack_rate: float,
    death_rate: float,
    conversion: float,
    capacity: float = math.inf,
) -> Array:
    """Return a row of prey and a row of predators by day, in Lotka and Volterra's model.

    The parameters are a, p, r, q and K of the paper's introduction.
    """
    from scipy.integrate import solve_ivp

    def change(_: float, logs: Array) -> list[float]:
        prey, predators = np.exp(logs)
        growth = prey_rate * (1 - prey / capacity)
        return [growth - attack_rate * predators, conversion * prey - death_rate]

    days = floats(days)
    solved = solve_ivp(change, (0, days[-1]), np.log(start), "DOP853", days, rtol=1e-10, atol=1e-10)
    return np.asarray(np.exp(solved.y))
