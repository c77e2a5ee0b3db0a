"""95% profile intervals: the values of a parameter at which the others can still fit the data.

Unlike the estimate ± two standard errors, they follow a lopsided likelihood, never leave the
parameter's domain, and stay open where the data set no limit (Bates & Watts 1988, chapter 6).
"""

import math

import numpy as np
from scipy.optimize import brentq

from littoral.ecology.arrays import Array
from littoral.ecology.least_squares import Fit

# An end is open if the data still fit this far from the estimate. For a positive parameter that is
# a factor of a million, or up to 1e18 if its standard error reaches further.
_FARTHEST_LOGS = (math.log(1e6), math.log(1e18))
_FARTHEST_UNITS = 1000  # For any other parameter, in multiples of its `unit`.
# Within this distance the curve is linear in its parameters, and a profile would trace rounding.
_LINEAR_REACH = 1e-4
# `_Profile.excess` should pass smoothly through 0 at an end. If it jumps there by this much, the
# optimiser has failed, and the search is tried again.
_JUMP = 0.1
_ATTEMPTS = 3
# If it fails beyond this factor from the estimate, the end counts as open, since retries are slow.
_LOST_LOG = math.log(10)


def profile_intervals(fit: Fit, allowed: float) -> Array:
    """Return a row of low ends and a row of high ends, in working parameters.

    At each end, the least loss with that parameter held has risen by `allowed`. An end that the
    data leave open is that of the parameter's domain: zero or an infinity.
    """
    variance = 1 if fit.of_counts else fit.dispersion
    # How far each end would lie from the estimate if the curve were linear in its parameters.
    reaches = fit.working_errors * math.sqrt(allowed / variance) if variance else 0 * fit.best
    ends = np.empty((2, len(fit.best)))
    for at, reach in enumerate(reaches):
        for row, side in enumerate((-1, 1)):
            distance = reach
            if reach >= _LINEAR_REACH or fit.of_counts:
                distance = _Profile(fit, at, side, allowed).distance(float(reach))
            ends[row, at] = fit.best[at] + side * distance
    return np.maximum(ends, fit.problem.floor)


class _Profile:
    """The search for one end of the interval of the working parameter at position `at`.

    `side` is −1 for the low end and 1 for the high end.
    """

    def __init__(self, fit: Fit, at: int, side: int, allowed: float) -> None:
        self.problem = fit.problem
        self.least = fit.rss
        self.at = at
        self.side = side
        self.allowed = allowed
        # The best working parameters and the `excess` at each distance that was tried.
        self.path = {0.0: fit.best}
        self.excesses = {0.0: -1.0}

    def distance(self, guess: float) -> float:
        """Return how far the end lies from the optimum. Step outwards, and then close in on it."""
        # The distance to the end of the parameter's domain, which is the answer for an open end.
        room = self.path[0][self.at] - self.problem.floor[self.at] if self.side < 0 else math.inf
        logged = self.problem.is_logged[self.at]
        farthest = min(room, float(np.clip(guess, *_FARTHEST_LOGS)) if logged else _FARTHEST_UNITS)
        inner = 0.0
        outer = min(max(guess, _LINEAR_REACH), 1, farthest)
        for _ in range(_ATTEMPTS):
            while (excess := self.excess(outer)) < 0:
                if outer >= farthest:
                    return float(room)
                inner = outer
                # Aim a tenth beyond where a straight profile would end, but not too far at once.
                outer = min(outer * min(1.1 / max(excess + 1, 1e-9), 2.5), farthest)
            end = float(brentq(self.excess, inner, outer, xtol=1e-3 * outer))
            inner = max(each for each, excess in self.excesses.items() if excess <= 0)
            if self.excesses[inner] > -_JUMP:
                break
            if logged and inner > _LOST_LOG:
                return float(room)
            # Forget what lies beyond the last good point, and go on from there in a small step.
            self.path = {each: best for each, best in self.path.items() if each <= inner}
            self.excesses = {each: self.excesses[each] for each in self.path}
            outer = min(1.1 * max(inner, _LINEAR_REACH), farthest)
        return end

    def excess(self, distance: float) -> float:
        """Fit the other parameters with this one held at `distance`, and say how well they fit.

        The result is −1 at the optimum and 0 at the interval's end, and nearly linear between.
        """
        if distance not in self.excesses:
            tolerance = 1e-4 / len(self.problem.y)
            self.path[distance], loss = self.problem.minimise_others(
                self._start(distance), self.at, tolerance=tolerance, steps=60
            )
            self.excesses[distance] = math.sqrt(max(loss - self.least, 0) / self.allowed) - 1
        return self.excesses[distance]

    def _start(self, distance: float) -> Array:
        """Choose where that fit starts: at the nearest earlier fit, or on a line through two."""
        known = sorted(each for each in self.path if each < distance)
        starts = [self.path[known[-1]].copy()]
        beyond = sorted(each for each in self.path if each > distance)
        for other in known[-2:-1] + beyond[:1]:
            slope = (self.path[other] - starts[0]) / (other - known[-1])
            starts.append(
                np.maximum(starts[0] + slope * (distance - known[-1]), self.problem.floor)
            )
        for start in starts:
            start[self.at] = self.path[0][self.at] + self.side * distance
        return min(starts, key=self.problem.loss)
