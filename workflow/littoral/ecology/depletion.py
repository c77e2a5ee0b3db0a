"""Rogers' equation for feeding trials in which eaten prey are not replaced.

It comes with a test of the type of response, and a test of whether groups of trials differ.
"""

import math
from collections.abc import Sequence
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, expit, fdtrc, ndtr, wrightomega

from littoral.ecology.arrays import Array, floats
from littoral.ecology.least_squares import Fit, checked_points, fit_curve
from littoral.ecology.problem import Fixed, Parameter, Problem
from littoral.errors import EstimationError

ResponseType = Literal[2, 3]


def rogers(
    kind: ResponseType,
    offered: ArrayLike,
    attack_rate: ArrayLike,
    handling_time: ArrayLike,
    duration: Array | float = 1,
) -> Array:
    """Return the prey eaten while their number falls as dN/dt = −aN/(1 + ahN).

    That is type II, with the attack rate a and the handling time h. Type III has N² in place of
    each N on the right.
    """
    n = floats(offered)
    a = floats(attack_rate)
    h = floats(handling_time)
    if kind == 3:
        # The number eaten is the smaller root of a quadratic, which has these coefficients.
        square = a * h * n
        constant = a * duration * n**2
        linear = 1 + square * n + a * duration * n
        root = np.sqrt((linear**2 - 4 * square * constant).clip(0))
        return floats(2 * constant / (linear + root))
    # The solution needs Lambert's W(exp(z)). Wright's omega(z) equals it, and does not overflow.
    exponent = a * (h * n - duration)
    with np.errstate(divide="ignore"):
        omega = wrightomega(np.log(a * h * n) + exponent)
        log_survival = np.where(omega > 1, np.log(omega / (a * h * n + 1e-300)), exponent - omega)
    return floats(-n * np.expm1(log_survival))


def fit_rogers(
    kind: ResponseType,
    offered: ArrayLike,
    eaten: ArrayLike,
    duration: Array | float = 1,
    fixed: Fixed = None,
) -> Fit:
    """Fit `attack_rate` and `handling_time`, in the unit of `duration`, by binomial likelihood.

    Every trial must offer some prey. `duration` may have a value for each.
    """
    x, y = checked_points(offered, eaten)
    if not y.any() or (y == x).all():
        cause = f"unidentifiable: {'every prey' if y.any() else 'nothing'} was eaten"
        raise EstimationError(cause, "Check the column of y, or offer other numbers of prey")
    handling = 1 / (y / duration).max()
    attacks = np.geomspace(1e-3, 300, 15) / np.median(duration) / np.median(x) ** (kind - 2)
    parameters = [Parameter("attack_rate"), Parameter("handling_time", "from zero", handling)]
    starts = [(attack, share * handling) for attack in attacks for share in (0.1, 0.5, 1, 2)]
    curve = partial(rogers, kind, duration=duration)
    return fit_curve(curve, x, y, parameters, starts, counts=True, fixed=fixed)


class TypeTest(NamedTuple):
    """The type of response that a test found, or None if the data do not tell.

    `p_value` is that of the term of the polynomial which decided.
    """

    kind: ResponseType | None
    p_value: float


def juliano_test(offered: ArrayLike, eaten: ArrayLike) -> TypeTest:
    """Tell the type by a logistic regression of the share eaten on the prey offered.

    This is the test of Juliano (2001). It says type III if a cubic or a quadratic first rises and
    then bends down, both at p < 0.05. It says type II if neither starts by rising, and a straight
    line falls. Overdispersion widens the errors.
    """
    x = floats(offered)
    y = floats(eaten)
    rises = False
    for degree in (3, 2):
        if len(np.unique(x)) > degree + 1:
            _, rise, bend, *_ = _z_scores(x, y, degree)
            rises |= rise > 0
            if rise > 0 > bend and (p_value := 2 * ndtr(-min(rise, -bend))) < 0.05:
                return TypeTest(3, float(p_value))
    slope = _z_scores(x, y, 1)[1]
    p_value = 2 * ndtr(-abs(slope))
    if slope < 0 and p_value < 0.05 and not rises:
        return TypeTest(2, float(p_value))
    return TypeTest(None, math.nan)


class Difference(NamedTuple):
    """The result of a likelihood-ratio test, or of an F test if the counts are overdispersed."""

    statistic: float
    degrees_of_freedom: int
    p_value: float


def compare_groups(fits: Sequence[Fit]) -> dict[str, Difference]:
    """Test whether fits of counts differ in each free parameter, by its name.

    The test of all parameters at once has the key `either`.
    """
    freedom = sum(fit.problem.freedom for fit in fits)
    dispersion = max(sum(fit.dispersion * fit.problem.freedom for fit in fits) / freedom, 1)
    names = [each.name for each in fits[0].problem.free]
    tests = {}
    for name in [*names, "either"]:
        shared = names if name == "either" else [name]
        statistic = max(_deviance_sharing(fits, shared) - sum(fit.rss for fit in fits), 0)
        saved_parameters = len(shared) * (len(fits) - 1)
        if dispersion > 1:
            p_value = fdtrc(saved_parameters, freedom, statistic / saved_parameters / dispersion)
        else:
            p_value = chdtrc(saved_parameters, statistic)
        tests[name] = Difference(statistic, saved_parameters, float(p_value))
    return tests


def _deviance_sharing(fits: Sequence[Fit], shared: list[str]) -> float:
    """Return the deviance of a joint fit in which the groups share the `shared` parameters."""
    parameters: list[Parameter] = []
    start: list[float] = []
    # For each parameter, where each group finds its value among those of the joint problem. For
    # two groups that share only the first of two parameters, that is [0, 0] and [1, 2].
    places = []
    for parameter in fits[0].problem.parameters:
        own = floats([fit.estimates[parameter.name] for fit in fits])
        if parameter.domain == "positive":
            # An attack rate that ran off to infinity would be no place to start from.
            own = own.clip(max=100 * own.min())
        values = np.median(own, keepdims=True) if parameter.name in shared else own
        places.append(len(start) + np.arange(len(fits)) % len(values))
        parameters += [parameter for _ in values]
        start += list(values)

    def model(sets: Array) -> Array:
        groups = zip(fits, np.transpose(places), strict=True)
        return np.hstack([fit.problem.model(sets[:, own]) for fit, own in groups])

    eaten = np.concatenate([fit.problem.y for fit in fits])
    offered = np.concatenate([np.asarray(fit.problem.offered) for fit in fits])
    joint = Problem(model, eaten, parameters, offered)
    return joint.minimise(joint.working(start), tolerance=1e-9)[1]


def _z_scores(x: Array, y: Array, degree: int) -> Array:
    """Regress the logit of y/x on a polynomial in x, and return each coefficient over its error."""
    powers = (x / x.max()) ** np.arange(degree + 1)[:, None]
    terms = [Parameter(str(power), "any") for power in range(degree + 1)]
    problem = Problem(lambda sets: x * expit(sets @ powers), y, terms, offered=x)
    best, _ = problem.minimise(np.zeros(degree + 1))
    # Nothing is predicted from this fit, so any function will do.
    fit = Fit(problem, best, floats)
    return fit.best / fit.working_errors / math.sqrt(max(fit.dispersion, 1))
