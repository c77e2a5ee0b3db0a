"""Feeding trials in which eaten prey are not replaced: Rogers' equation, and its two tests."""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, expit, fdtrc, ndtr, wrightomega

from littoral.ecology.arrays import Array, floats
from littoral.ecology.functional_response import check_counts
from littoral.ecology.least_squares import Fit, checked_points
from littoral.ecology.problem import Domain, Problem
from littoral.errors import EstimationError

Type = Literal[2, 3]
_DOMAINS: dict[str, Domain] = {"attack_rate": "positive", "handling_time": "from zero"}


def rogers(
    kind: Type,
    offered: ArrayLike,
    attack_rate: ArrayLike,
    handling_time: ArrayLike,
    duration: float = 1,
) -> Array:
    """Prey eaten while N falls as dN/dt = −aN/(1 + ahN), or for type III with N² in place of N."""
    n, a, h = floats(offered), floats(attack_rate), floats(handling_time)
    if kind == 3:
        square, constant = a * h * n, a * duration * n**2
        linear = 1 + square * n + a * duration * n
        root = np.sqrt((linear**2 - 4 * square * constant).clip(0))
        return floats(2 * constant / (linear + root))
    # Wright's omega is Lambert's W of an exponential, which would overflow.
    exponent = a * (h * n - duration)
    with np.errstate(divide="ignore"):
        omega = wrightomega(np.log(a * h * n) + exponent)
        log_survival = np.where(omega > 1, np.log(omega / (a * h * n + 1e-300)), exponent - omega)
    return floats(-n * np.expm1(log_survival))


def fit_rogers(
    kind: Type, offered: ArrayLike, eaten: ArrayLike, duration: float = 1
) -> tuple[Fit, Problem]:
    """`attack_rate` and `handling_time`, in the unit of `duration`, by binomial likelihood."""
    x, y = _trials(offered, eaten)
    if not y.any() or (y == x).all():
        cause = f"unidentifiable: {'every prey' if y.any() else 'nothing'} was eaten"
        raise EstimationError(cause, "Check the column of y, or offer other numbers of prey")
    handling = duration / y.max()
    problem = Problem(
        lambda sets: rogers(kind, x, sets[:, :1], sets[:, 1:], duration),
        y,
        _DOMAINS,
        units=handling,
        offered=x,
    )
    attacks = np.geomspace(1e-3, 300, 15) / duration / np.median(x) ** (kind - 2)
    grid = [problem.working([a, h * handling]) for a in attacks for h in (0.1, 0.5, 1, 2)]
    best, _ = problem.minimise(min(grid, key=problem.loss))
    attack_rate, handling_time = problem.natural(best)
    fit = problem.as_fit(best, lambda n: rogers(kind, n, attack_rate, handling_time, duration))
    return fit, problem


class TypeTest(NamedTuple):
    """`kind` is None if the data do not tell. `p_value` belongs to the term that decides."""

    kind: Type | None
    p_value: float


def juliano_test(offered: ArrayLike, eaten: ArrayLike) -> TypeTest:
    """Logistic regression of the share eaten on the number offered (Juliano 2001).

    Type III if a cubic or a quadratic first rises and then bends down, both at p < 0.05. Type II
    if neither starts by rising, and a straight line falls. Overdispersion widens the errors.
    """
    x, y = _trials(offered, eaten)
    rises = False
    for degree in (3, 2):
        if len(np.unique(x)) > degree + 1:
            _, rise, bend, *_ = _logistic_z(x, y, degree)
            rises |= rise > 0
            if rise > 0 > bend and (p_value := 2 * ndtr(-min(rise, -bend))) < 0.05:
                return TypeTest(3, float(p_value))
    slope = _logistic_z(x, y, 1)[1]
    p_value = 2 * ndtr(-abs(slope))
    if slope < 0 and p_value < 0.05 and not rises:
        return TypeTest(2, float(p_value))
    return TypeTest(None, math.nan)


class Difference(NamedTuple):
    """A likelihood-ratio test. With a `dispersion` above 1, the p-value is an F test's."""

    statistic: float
    degrees_of_freedom: int
    dispersion: float
    p_value: float


def compare_groups(
    kind: Type, groups: list[tuple[Fit, Problem]], duration: float = 1
) -> dict[str, Difference]:
    """Whether the groups differ in `attack_rate`, in `handling_time`, and in `either`."""
    own = np.array([list(fit.estimates.values()) for fit, _ in groups])
    optima = [(each, each.working(row)) for (_, each), row in zip(groups, own, strict=True)]
    apart = sum(each.loss(best) for each, best in optima)
    freedom = sum(each.freedom for each, _ in optima)
    pearson = sum(each.dispersion(best) * each.freedom for each, best in optima)
    dispersion = max(pearson / freedom, 1)
    x = np.concatenate([np.asarray(each.offered) for each, _ in optima])
    y = np.concatenate([each.y for each, _ in optima])
    group = np.repeat(np.arange(len(groups)), [len(each.y) for each, _ in optima])

    def test(same_attack: bool, same_handling: bool) -> Difference:
        attacks = np.median(own[:, :1], axis=0) if same_attack else own[:, 0]
        handlings = np.median(own[:, 1:], axis=0) if same_handling else own[:, 1]
        a, h = group * (not same_attack), len(attacks) + group * (not same_handling)
        domains = [_DOMAINS["attack_rate"]] * len(attacks) + [_DOMAINS["handling_time"]] * len(
            handlings
        )
        tied = Problem(
            lambda sets: rogers(kind, x, sets[:, a], sets[:, h], duration),
            y,
            {str(at): domain for at, domain in enumerate(domains)},
            units=duration / y.max(),
            offered=x,
        )
        # An attack rate that ran off to infinity would be no place to start from.
        start = tied.working([*attacks.clip(max=20 / duration), *handlings])
        statistic = max(tied.minimise(start)[1] - apart, 0)
        lost = own.size - len(domains)
        widened = fdtrc(lost, freedom, statistic / lost / dispersion)
        p_value = widened if dispersion > 1 else chdtrc(lost, statistic)
        return Difference(statistic, lost, dispersion, float(p_value))

    return {
        "attack_rate": test(True, False),
        "handling_time": test(False, True),
        "either": test(True, True),
    }


def _trials(offered: ArrayLike, eaten: ArrayLike) -> tuple[Array, Array]:
    x, y = checked_points(offered, eaten, 2)
    check_counts(x, y)
    return checked_points(x[x > 0], y[x > 0], 2)


def _logistic_z(x: Array, y: Array, degree: int) -> Array:
    """Each coefficient of a polynomial over its standard error."""
    powers = (x / x.max()) ** np.arange(degree + 1)[:, None]
    domains: dict[str, Domain] = {str(power): "any" for power in range(degree + 1)}
    problem = Problem(lambda sets: x * expit(sets @ powers), y, domains, offered=x)
    best, _ = problem.minimise(np.zeros(degree + 1))
    dispersion = max(problem.dispersion(best), 1)
    errors = floats(list(problem.as_fit(best, floats).std_errors.values()))
    return best / errors / math.sqrt(dispersion)
