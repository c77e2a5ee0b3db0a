"""A line, a power law, logistic growth, a seasonal wave and a size preference, each with its fit.

The fits find their own starting values: a linear model starts at its exact solution, and any other
at the best point of a grid.
"""

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, Indices, floats
from littoral.ecology.least_squares import Fit, check_has_logarithm, checked_points, fit_curve
from littoral.ecology.problem import Fixed, Parameter
from littoral.errors import EstimationError

# A longer series is averaged down to this many points before a grid is searched.
_POINTS_FOR_GRID = 400


def line(x: ArrayLike, slope: float, intercept: float) -> Array:
    return slope * floats(x) + intercept


def power(x: ArrayLike, a: float, b: float) -> Array:
    """Return a·x^b, such as generation time from temperature (Heip & Smol, eq. 6)."""
    return a * floats(x) ** b


def logistic(t: ArrayLike, r: float, K: float, N0: float) -> Array:
    """Return a population that grows at the rate r from N0, at t = 0, to the capacity K."""
    with np.errstate(over="ignore"):
        return K / (1 + (K / N0 - 1) * np.exp(-r * floats(t)))


def seasonal(
    day: ArrayLike, mean: float, amplitude: float, phase: float, period: float = 365
) -> Array:
    """Return a sine wave that rises through its mean on day `phase` (Heip & Smol, eq. 8)."""
    return mean + amplitude * np.sin(2 * np.pi * (floats(day) - phase) / period)


def size_preference(
    log_ratio: ArrayLike, height: float, log_preferred_ratio: float, spread: float
) -> Array:
    """Return Ursin's bell of preference (eq. 1), whose q, η and δ are the three parameters.

    `log_ratio` is the natural logarithm of predator weight over prey weight.
    """
    distance = (floats(log_ratio) - log_preferred_ratio) / spread
    return height * np.exp(-(distance**2) / 2)


def fit_line(x: ArrayLike, y: ArrayLike) -> Fit:
    """Fit `slope` and `intercept` by ordinary least squares."""
    x, y = checked_points(x, y)
    size = np.abs(y).max() or 1
    parameters = [Parameter("slope", "any", size / np.ptp(x)), Parameter("intercept", "any", size)]
    return fit_curve(line, x, y, parameters, [_regression(x, y)])


def fit_power(x: ArrayLike, y: ArrayLike, *, on_logs: bool = False, fixed: Fixed = None) -> Fit:
    """Fit `a` and `b` of a·x^b, by least squares on y or, with `on_logs`, of ln y on ln x."""
    x, y = checked_points(x, y, on_logs=on_logs)
    a, b = _power_on_logs(x, y) if on_logs else _power_on_grid(x, y)
    parameters = [Parameter("a", "positive" if a > 0 else "any", abs(a)), Parameter("b", "any")]
    remedy = "Measure over a wider range of x, or fit another model"
    return fit_curve(power, x, y, parameters, [[a, b]], on_logs=on_logs, fixed=fixed, remedy=remedy)


def fit_logistic(
    t: ArrayLike,
    n: ArrayLike,
    *,
    on_logs: bool = False,
    baseline: bool = False,
    lag: bool = False,
    fixed: Fixed = None,
) -> Fit:
    """Fit `r`, `K` and `N0`, by least squares on n or, with `on_logs`, on ln n.

    With `baseline`, a constant is added to the curve. With `lag`, it stays at N0 until that time.
    Each adds the parameter of its name.
    """
    t, n = checked_points(t, n, on_logs=on_logs)

    def function(t: Array, r: float, K: float, N0: float, *added: float) -> Array:
        if lag:
            t = np.maximum(t - added[-1], 0)
        return logistic(t, r, K, N0) + (added[0] if baseline else 0)

    span = np.ptp(t)
    blanks = n.min() - np.ptp(n) * np.array([0.001, 0.03, 0.3]) if baseline else [0]
    waits = max(t.min(), 0) + span * np.array([0.02, 0.1, 0.2, 0.35, 0.5]) if lag else [0]
    starts = []
    for blank, wait in product(blanks, waits):
        growing = np.maximum(t - wait, 0) if lag else t
        for r, K, N0 in _logistic_starts(growing, n - blank):
            starts.append({"r": r, "K": K, "N0": N0, "baseline": blank, "lag": wait})
    parameters = [
        Parameter("r", "positive" if starts[0]["r"] > 0 else "any", 1 / span),
        Parameter("K"),
        Parameter("N0"),
    ]
    if baseline:
        parameters.append(
            Parameter("baseline", "from zero" if n.min() > 0 else "any", np.abs(n).max())
        )
    if lag:
        parameters.append(Parameter("lag", "from zero", span))
    return fit_curve(
        function,
        t,
        n,
        parameters,
        [[start[each.name] for each in parameters] for start in starts],
        on_logs=on_logs,
        fixed=fixed,
        searches=3 if lag else 1,
        remedy="The series must show both the growth and its levelling off",
    )


def fit_seasonal(day: ArrayLike, y: ArrayLike, *, period: float = 365, fixed: Fixed = None) -> Fit:
    """Fit `mean`, `amplitude` (positive) and `phase` (0 to `period`) by harmonic regression."""
    day, y = checked_points(day, y)
    per_radian = period / (2 * np.pi)
    angle = (day % period) / per_radian
    design = np.column_stack([np.ones_like(y), np.sin(angle), np.cos(angle)])
    mean, sine, cosine = np.linalg.lstsq(design, y)[0]
    amplitude = np.hypot(sine, cosine)
    size = np.abs(y).max()
    if amplitude <= 1e-12 * size:
        raise EstimationError(
            "the phase is unidentifiable: y has no wave of this period", "Check y and the period"
        )
    parameters = [
        Parameter("mean", "any", size),
        Parameter("amplitude", "from zero", np.ptp(y) or size),
        Parameter("phase", "any", per_radian),
    ]
    starts = [[mean, amplitude, np.arctan2(-cosine, sine) * per_radian % period]]
    remedy = "Sample at three or more times of the cycle, and give the period in the unit of x"
    wave = partial(seasonal, period=period)
    return fit_curve(wave, day, y, parameters, starts, fixed=fixed, remedy=remedy)


def fit_size_preference(log_ratio: ArrayLike, y: ArrayLike, *, fixed: Fixed = None) -> Fit:
    """Fit `height` (q), `log_preferred_ratio` (η) and `spread` (δ) by least squares on y."""
    x, y = checked_points(log_ratio, y)
    span = np.ptp(x)
    # The grid of bells has centres up to half a span beyond the points, and at the highest point.
    places = np.append(x.min() + span * np.linspace(-0.5, 1.5, 33), x[y.argmax()])
    centres, widths = np.meshgrid(places, span * np.geomspace(0.01, 3, 16))
    # Distant bells are left out, since the tail of one could be scaled up to meet a stray point.
    near = np.abs(centres - centres.clip(x.min(), x.max())) < 3 * widths
    centres = centres[near]
    widths = widths[near]
    heights, best = best_shapes(
        lambda x: size_preference(x, 1, centres[:, None], widths[:, None]), x, y, 4
    )
    parameters = [
        Parameter("height"),
        Parameter("log_preferred_ratio", "any", widths[best[0]]),
        Parameter("spread"),
    ]
    starts = np.column_stack([heights, centres[best], widths[best]])
    remedy = "Offer prey sizes on both sides of the preferred one"
    return fit_curve(size_preference, x, y, parameters, starts, fixed=fixed, remedy=remedy)


def best_shapes(
    shapes: Callable[[Array], Array], x: Array, y: Array, count: int
) -> tuple[Array, Indices]:
    """Search a grid of curves for the `count` that fit best once each is scaled to y.

    `shapes(x)` has a row for each curve. Returns the positive factors by which the best rows are
    scaled, and their positions.
    """
    if len(x) > _POINTS_FOR_GRID:
        order = np.argsort(x, kind="stable")
        edges = np.linspace(0, len(x), _POINTS_FOR_GRID + 1).astype(int)
        x = np.add.reduceat(x[order], edges[:-1]) / np.diff(edges)
        y = np.add.reduceat(y[order], edges[:-1]) / np.diff(edges)
    with np.errstate(all="ignore"):
        rows = shapes(x)
        factors = rows @ y / (rows**2).sum(axis=1)
        rss = ((y - factors[:, None] * rows) ** 2).sum(axis=1)
    usable = np.flatnonzero(np.isfinite(rss) & (factors > 0))
    if not len(usable):
        raise EstimationError("no curve of this kind lies near the points", "Check the column of y")
    best = usable[np.argsort(rss[usable], kind="stable")[:count]]
    return factors[best], best


def _regression(x: Array, y: Array) -> tuple[float, float]:
    """Return the slope and the intercept of y on x."""
    offsets = x - x.mean()
    slope = offsets @ y / (offsets @ offsets)
    return slope, y.mean() - slope * x.mean()


def _power_on_logs(x: Array, y: Array) -> tuple[float, float]:
    """Return a and b from the regression of ln y on ln x."""
    check_has_logarithm(x)
    b, log_a = _regression(np.log(x), np.log(y))
    if abs(log_a) > 500:
        raise EstimationError("the estimates are too large to compute", "Use other units")
    return np.exp(log_a), b


def _power_on_grid(x: Array, y: Array) -> tuple[float, float]:
    """Return rough values of a and b, from a grid of exponents."""
    if x.min() < 0:
        raise EstimationError(f"a power law has no value at x = {x.min():g}", "Give x of 0 or more")
    logs = np.log(x[x > 0])
    centre = np.exp(logs.mean())
    sign = -1 if y.sum() < 0 else 1
    exponents = np.linspace(-20, 20, 160) / (np.ptp(logs) or 1)
    heights, best = best_shapes(lambda x: (x / centre) ** exponents[:, None], x, sign * y, 1)
    b = exponents[best[0]]
    if abs(b * logs.mean()) > 500:
        raise EstimationError("the estimates are too large to compute", "Use other units")
    return sign * heights[0] / centre**b, b


def _logistic_starts(t: Array, n: Array) -> Array:
    """Return rows of r, K and N0 to start from, the best first.

    The grid has S-curves that turn anywhere in the series, and curves that fall to K from above.
    Each is set by two numbers. Its rate is r times the length of the series. Its room to grow is
    K/N − 1 at the first sample: 9 if it starts at a tenth of K, and −0.5 if at twice K.
    """
    first = t.min()
    speeds = np.geomspace(0.5, 100, 14)
    turns = np.linspace(-0.3, 1.3, 17)
    grid = [(rate, np.exp(rate * turn)) for rate, turn in product([*speeds, *-speeds], turns)]
    grid = [(rate, room) for rate, room in grid if room > 1e-9]
    grid += product(speeds, (-0.2, -0.5, -0.8, -0.95))
    rates, rooms = floats(grid).T[..., None]
    rates = rates / (np.ptp(t) or 1)
    K, best = best_shapes(lambda t: 1 / (1 + rooms * np.exp(-rates * (t - first))), t, n, 8)
    r = rates[best, 0]
    with np.errstate(all="ignore"):
        N0 = K / (1 + rooms[best, 0] * np.exp(r * first))
    usable = (N0 > 1e-150) & (N0 != K) & (np.sign(r) == np.sign(r[0]))
    if not usable.any():
        raise EstimationError(
            "N0 is unidentifiable: the curve cannot be followed back to time 0",
            "Count time from the first sample",
        )
    return floats(np.column_stack([r, K, N0])[usable])
