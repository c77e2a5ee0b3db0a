"""Each model on the rows of one group: its estimates, their intervals and the doubts about them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from littoral.analysis import fit_checks
from littoral.analysis.doubts import Doubt, flags
from littoral.analysis.options import Options
from littoral.ecology import curves, depletion, interactions
from littoral.ecology.arrays import Array
from littoral.ecology.functional_response import RESPONSES, fit_response
from littoral.ecology.least_squares import Fit
from littoral.ecology.problem import Domain, Problem
from littoral.ecology.profile import profile_intervals
from littoral.errors import EstimationError

_HINTS = {
    "logistic": ". Look for a lag, or a baseline such as the medium's own reading",
    "predator-prey": ". The model has no crowding, satiation or immigration",
}


@dataclass
class Result:
    fit: Fit
    problem: Problem
    intervals: dict[str, tuple[float, float]]
    doubts: list[Doubt]
    parameters: list[tuple[str, str]] = field(default_factory=list)
    """For several species, the species and the name of each estimate."""

    def table(self) -> pd.DataFrame:
        rows = [
            (
                name,
                value,
                self.fit.std_errors[name],
                *self.intervals[name],
                flags(self.doubts, name),
            )
            for name, value in self.fit.estimates.items()
        ]
        table = pd.DataFrame(
            rows, columns=["parameter", "estimate", "std_error", "low", "high", "flags"]
        )
        if self.parameters:
            species, table["parameter"] = zip(*self.parameters, strict=True)
            table.insert(0, "series", species)
        return table


def fit_curve(model: str, x: Array, rows: pd.DataFrame, options: Options) -> Result:
    """`x` is that of the rows, as the curve takes it."""
    order = np.lexsort((rows.y, x))
    if options.counts or model == "rogers":
        order = order[x[order] > 0]
    x, y = x[order], rows.y.to_numpy()[order]
    try:
        fit, problem = _estimate(model, x, y, options)
    except EstimationError as error:
        if model == "logistic":
            for doubt in fit_checks.growth(rows, None, x, noisy=False):
                raise EstimationError(f"{error.cause}: {doubt.explanation}", error.remedy) from None
        raise
    best = problem.working(fit.estimates.values())
    doubts = [] if problem.offered is not None else list(fit_checks.noise(problem, best))
    if model == "logistic":
        doubts = list(fit_checks.growth(rows, fit, x, noisy=bool(doubts)))
    along = x % options.period if model == "seasonal" else x
    hint = "" if doubts else _HINTS.get(model, "")
    doubts += fit_checks.lack_of_fit(problem, best, along, np.zeros(len(x), np.intp), hint)
    if problem.offered is not None:
        doubts += fit_checks.overdispersion(problem, best)
    elif "crash" not in flags(doubts):
        doubts += fit_checks.outlier(problem, best, rows.index[order])
    if model.startswith("holling"):
        doubts += fit_checks.depletion(x, y)
        doubts += fit_checks.ceiling(fit, x) if options.counts else ()
    return _with_intervals(fit, problem, doubts)


def fit_species(
    model: str, x: Array, rows: pd.DataFrame, names: Sequence[str], options: Options
) -> Result:
    densities = np.full((len(rows), len(names)), np.nan)
    densities[np.arange(len(rows)), rows.series] = rows.y
    predation = model == "predator-prey"
    estimator = interactions.fit_predator_prey if predation else interactions.fit_competition
    found = estimator(x, densities, names, on_logs=options.on_logs)
    best = found.problem.working(found.fit.estimates.values())
    hint = _HINTS.get(model, "")
    doubts = list(fit_checks.lack_of_fit(found.problem, best, found.times, found.species, hint))
    if not (predation or options.on_logs):
        doubts += fit_checks.unequal_species(densities)
    if predation and interactions.looks_swapped(x, densities, names):
        told = f"{names[0]!r} behaves like the predator, and {names[1]!r} like its prey"
        doubts.append(Doubt("lack-of-fit", f"{told}; give the prey as the first --y, or as --prey"))
    result = _with_intervals(found.fit, found.problem, doubts)
    result.parameters = found.parameters
    return result


def _with_intervals(fit: Fit, problem: Problem, doubts: list[Doubt]) -> Result:
    intervals = profile_intervals(problem, fit)
    doubts += fit_checks.loose_parameters(problem, fit, intervals)
    return Result(fit, problem, intervals, doubts)


def _estimate(model: str, x: Array, y: Array, options: Options) -> tuple[Fit, Problem]:
    curve: Callable[..., Array]
    domains: dict[str, Domain] = {}
    units: Any = 1.0
    match model:
        case "rogers":
            return depletion.fit_rogers(options.response_type, x, y, options.duration)
        case "power":
            fit, curve = curves.fit_power(x, y, on_logs=options.on_logs), curves.power
            domains, units = {"b": "any"}, np.array([abs(fit.estimates["a"]), 1])
        case "logistic":
            fit, curve = curves.fit_logistic(x, y, on_logs=options.on_logs), curves.logistic
            units = np.array([1 / np.ptp(x), 1, abs(fit.estimates["N0"])])
        case "seasonal":
            fit = curves.fit_seasonal(x, y, period=options.period)
            curve = partial(curves.seasonal, period=options.period)
            domains = {"mean": "any", "amplitude": "from zero", "phase": "any"}
            units = np.array([np.ptp(y), np.ptp(y), options.period / (2 * np.pi)])
        case "size-preference":
            fit, curve = curves.fit_size_preference(x, y), curves.size_preference
            domains, units = {"log_preferred_ratio": "any"}, np.ptp(x)
        case _:
            kind: Any = int(model.removeprefix("holling"))
            fit, curve = fit_response(kind, x, y, counts=options.counts), RESPONSES[kind]
    return fit, Problem(
        lambda sets: curve(x, *sets.T[..., None]),
        y,
        {
            name: domains.get(name, "positive" if v > 0 else "any")
            for name, v in fit.estimates.items()
        },
        units=units,
        offered=x if options.counts else None,
        on_logs=options.on_logs,
    )
