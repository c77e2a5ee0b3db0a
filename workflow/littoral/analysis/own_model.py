"""A model that the user writes as a formula of x and parameters."""

import re
from collections.abc import Callable

import numpy as np

from littoral.analysis.model import Model, Result, Sample
from littoral.analysis.options import SURVEY_OPTIONS, Options
from littoral.ecology.arrays import Array, floats
from littoral.ecology.least_squares import Fit, checked_points, fit_curve
from littoral.ecology.problem import Parameter
from littoral.errors import EstimationError, InputError
from littoral.reading.formula import Formula
from littoral.writing.messages import short_list

_MOST_PARAMETERS = 12
_OTHER_STARTS = 60  # How many random starts are drawn around the user's.
_REMEDY = "Try other values with --start, or hold a parameter with --fix"


class OwnModel(Model):
    takes = ("start", "on_logs", "counts", *SURVEY_OPTIONS)
    of_time = True
    of_amounts = False

    def __init__(self, name: str, options: Options) -> None:
        super().__init__(name, options)
        if re.search("[~=]", name):
            remedy = "Give only what follows the ~ or =, with x for the column of --x"
            raise InputError("the model's formula has a left side", remedy)
        self.formula = Formula(name)
        self.parameters = [each for each in self.formula.names if each != "x"]
        self.starts = {**options.start, **options.fix}
        if "x" not in self.formula.names:
            raise InputError("the model's formula has no x", "Write x for the column of --x")
        if not 0 < len(self.parameters) <= _MOST_PARAMETERS:
            cause = f"the model's formula has {len(self.parameters)} parameters"
            raise InputError(cause, f"Give it 1 to {_MOST_PARAMETERS}")
        if unknown := [each for each in self.starts if each not in self.parameters]:
            cause = f"there is no parameter {unknown[0]!r}"
            raise InputError(
                cause, f"The formula has {short_list(self.parameters, _MOST_PARAMETERS)}"
            )
        if lacking := [each for each in self.parameters if each not in self.starts]:
            starts = " ".join(f"--start {each}=VALUE" for each in lacking)
            raise InputError(
                f"no start is given for {', '.join(lacking)}",
                f"Add {starts}. Every name but x and pi is a parameter, so write x for the column "
                "of --x, and exp(…) for a power of e",
            )
        if options.counts and options.on_logs:
            raise InputError("--counts and --on-logs are two ways to fit", "Give one of them")

    def estimate(self, sample: Sample) -> Fit:
        """Fit from the user's start and from random ones near it, and then refine the best.

        The optimiser needs each parameter's usual size, which only a rough fit can show.
        """
        start = floats([self.starts[each] for each in self.parameters])
        self._check_start(sample, start)
        units = np.where(start == 0, 1, np.abs(start))
        factors = np.random.default_rng(0).lognormal(0, 0.7, (_OTHER_STARTS, len(start)))
        rough = self._fit(sample, start[None], units, None)
        other = self._fit(sample, np.vstack([start, start * factors]), units, None)
        # Of two optima that fit alike, such as those of a squared parameter, the user's is kept.
        if other.rss < rough.rss * (1 - 1e-6):
            rough = other
        found = floats(list(rough.estimates.values()))
        errors = floats(list(rough.std_errors.values()))
        # An estimate near 0 says nothing of the usual size, so its standard error stands in.
        sizes = np.maximum(np.abs(found), np.minimum(errors, units))
        return self._fit(sample, found[None], np.where(sizes > 1e-9 * units, sizes, units), _REMEDY)

    def _fit(self, sample: Sample, starts: Array, units: Array, remedy: str | None) -> Fit:
        parameters = [
            Parameter(name, "any", unit) for name, unit in zip(self.parameters, units, strict=True)
        ]
        options = self.options
        x, y = checked_points(sample.x, sample.y, on_logs=options.on_logs)
        return fit_curve(
            self._values,
            x,
            y,
            parameters,
            starts,
            on_logs=options.on_logs,
            counts=options.counts,
            fixed=options.fix,
            searches=2,
            remedy=remedy,
        )

    def _values(self, x: Array, *parameters: Array) -> Array:
        return self.formula({"x": x, **dict(zip(self.parameters, parameters, strict=True))})

    def _check_start(self, sample: Sample, start: Array) -> None:
        """Refuse a start at which the formula has no usable value."""
        values = self._values(sample.x, *start)
        wrong = ~np.isfinite(values)
        if self.options.on_logs:
            wrong |= values <= 0
        if wrong.any():
            at = wrong.argmax()
            raise EstimationError(
                f"at its start, the formula gives {values[at]:g} at x = {sample.x[at]:g}",
                "Give other values with --start, or leave out such rows with --where",
            )

    def curves(self, result: Result) -> dict[str, Callable[[Array], Array]]:
        return {"formula fit": result.fit.predict}
