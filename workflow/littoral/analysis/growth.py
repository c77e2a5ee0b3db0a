"""Logistic growth, with checks of whether a series grows, and whether it has a baseline or lag."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from littoral.analysis import fit_checks, names
from littoral.analysis.doubts import Doubt, Note, Remark, flags
from littoral.analysis.model import Model, Result, Sample
from littoral.analysis.observations import Observations, when
from littoral.analysis.options import SURVEY_OPTIONS
from littoral.ecology.adequacy import p_of_added_parameter
from littoral.ecology.curves import fit_logistic
from littoral.ecology.least_squares import Fit
from littoral.ecology.peaks import running_mean
from littoral.errors import EstimationError
from littoral.reading import values

_LEAST_GROWTH = 1.3  # A series grows if it rises by more than this factor.
_CRASH = 0.5  # It crashes if it then ends below this share of its top.
_ADDITION_P = 0.05  # A baseline or a lag fits better if its F test has a p-value below this.
# The parameters that can be added to the logistic, each with the advice that offers it.
_ADDITIONS = {
    "baseline": "--baseline if y includes a blank, such as the medium's own reading",
    "lag": "--lag if growth starts late",
}
_MANY_POWERS = "y spans many powers of ten, so only its largest values count"


class Growth(Model):
    """The base of the models whose y is a density in time."""

    takes: ClassVar[tuple[str, ...]] = ("on_logs", *SURVEY_OPTIONS)
    of_time = True
    of_surveys = True
    origin_note = "N0 is the number at the first sample,"

    def prepare(self, observed: Observations) -> Observations:
        if not self.has("baseline"):
            for column in observed.columns("y"):
                values.check_density(column)
        return super().prepare(observed)

    def has(self, addition: str) -> bool:
        """Tell whether the user asked for a `baseline` or a `lag`, or fixed its value."""
        return getattr(self.options, addition) or addition in self.options.fix


class Logistic(Growth):
    takes = ("baseline", "lag", *Growth.takes)
    misfit_hint = (
        "If growth has a second phase, keep the first with --where 'COL<=VALUE'. "
        "Another curve, such as Gompertz's, can be given as a formula"
    )

    def origin(self, sampled: "pd.Series[Any]") -> Any:
        """Count from the first sample if x holds dates, or times far from 0 such as 1970-1990."""
        first = sampled.min()
        is_far = sampled.dtype.kind == "M" or abs(first) > 5 * (sampled.max() - first)
        return first if is_far else None

    def estimate(self, sample: Sample) -> Fit:
        """Fit the curve. If that fails, look for the likely cause and add it to the error."""
        try:
            return self._fit(sample)
        except EstimationError as error:
            smooth = running_mean(_mean_by_time(sample))
            doubt = _crash(sample) or _too_little_growth(smooth[0], smooth[-1])
            if doubt and len(smooth) > 3:
                raise EstimationError(f"{error.cause}: {doubt.explanation}", error.remedy) from None
            if added := self._fits_with_additions(sample):
                cause = f"{error.cause}, unless the curve has a {' or a '.join(added)}"
                raise EstimationError(cause, f"Add {_advice(added)}. {error.remedy}") from None
            if not self.options.on_logs and 0 < sample.y.min() < sample.y.max() / 1000:
                raise EstimationError(f"{error.cause}: {_MANY_POWERS}", "Add --on-logs") from None
            raise

    def _fit(self, sample: Sample, addition: str | None = None) -> Fit:
        return fit_logistic(
            sample.x,
            sample.y,
            on_logs=self.options.on_logs,
            baseline=self.has("baseline") or addition == "baseline",
            lag=self.has("lag") or addition == "lag",
            fixed=self.options.fix,
        )

    def _fits_with_additions(self, sample: Sample) -> dict[str, Fit]:
        """Fit again with a baseline, and again with a lag, and return these fits, the best first.

        A fit is left out unless it grows and the added parameter exceeds its standard error.
        """
        fits = {}
        for name in _ADDITIONS:
            if self.has(name):
                continue
            try:
                fit = self._fit(sample, name)
            except EstimationError:
                continue
            if fit.estimates[name] > fit.std_errors[name] and fit.estimates["r"] > 0:
                fits[name] = fit
        return dict(sorted(fits.items(), key=lambda item: item[1].rss))

    def remarks(self, result: Result) -> Iterator[Remark]:
        sample = result.sample
        # Logarithms or a crash would explain any other doubt, so they are reported alone.
        if fault := next(names.logarithms(sample.y_names), None) or _crash(sample):
            yield fault
            return
        if no_growth := _no_growth(result):
            yield no_growth
        else:
            yield from _meaning_of_rate(result)
            if not self.options.on_logs and 0 < np.quantile(sample.y, 0.25) < sample.y.max() / 1000:
                yield Doubt("unequal-scales", f"{_MANY_POWERS}; add --on-logs")
        misfits = list(self.misfits(result))
        # A missing baseline or lag says more than a plain lack of fit, and takes its place.
        if flags(misfits) in ("", "lack-of-fit") and (missing := self._missing_addition(result)):
            yield from (each for each in misfits if isinstance(each, Note))
            yield missing
        else:
            yield from misfits

    def _missing_addition(self, result: Result) -> Doubt | None:
        """Return a doubt if a baseline or a lag fits better, and moves r beyond its interval."""
        low, high = result.interval("r")
        # If the points lie exactly on the curve, an addition would only fit rounding errors.
        if high - low < 1e-6 * abs(high):
            return None
        better = {
            name: fit.estimates
            for name, fit in self._fits_with_additions(result.sample).items()
            if p_of_added_parameter(result.fit, fit) < _ADDITION_P
        }
        if all(low <= found["r"] <= high for found in better.values()):
            return None
        ways = " or ".join(
            f"with a {name} of {found[name]:.3g} (r {found['r']:.3g})"
            for name, found in better.items()
        )
        return Doubt(
            "lack-of-fit",
            f"the curve fits better {ways}, which moves r beyond its interval; "
            f"add {_advice(better)}",
            cause=next(iter(better)),
        )


def _advice(additions: Iterable[str]) -> str:
    """Offer each addition. A baseline and a lag often fit alike, and only the user knows which."""
    return ", or ".join(_ADDITIONS[name] for name in additions)


def _meaning_of_rate(result: Result) -> Iterator[Note]:
    rate = result.fit.estimates["r"]
    low, high = result.interval("r")
    if _falls_to_capacity(result.fit):
        yield Note("r is the rate at which the series falls", "to K")
    elif rate > 0:
        slowest = math.log(2) / low if low > 0 else math.inf
        times = f"{math.log(2) / rate:.4g} ({math.log(2) / high:.4g} to {slowest:.4g})"
        yield Note("the doubling time, ln 2 / r, is", times)


def _falls_to_capacity(fit: Fit) -> bool:
    found = fit.estimates
    return found["r"] > 0 and found["N0"] > _LEAST_GROWTH * found["K"]


def _mean_by_time(sample: Sample) -> "pd.Series[float]":
    return sample.rows.groupby("x").y.mean()


def _crash(sample: Sample) -> Doubt | None:
    """Return a doubt if the series grows, and then ends below half of its top."""
    means = _mean_by_time(sample)
    if len(means) < 4:
        return None
    y = means.to_numpy()
    top = running_mean(y)[1:-1].max()
    # Either the mean of the last two values is below half of the top, or the last value alone is
    # below a third. That limit is lower because one low count may be chance.
    has_fallen = min(y[-2:].mean(), 1.5 * y[-1]) < _CRASH * top
    if not (has_fallen and top > _LEAST_GROWTH * y[0] and y.argmax() < len(y) - 1):
        return None
    return Doubt(
        "crash",
        f"the series falls to {max(y[-1], 0) / y.max():.0%} of its top at "
        f"{when(means.idxmax())}, which a logistic cannot describe; "
        "keep the rows up to the top with --where 'COL<=VALUE', or use `peaks`",
    )


def _no_growth(result: Result) -> Doubt | None:
    """Return a doubt if the fitted curve neither clearly rises nor clearly falls to K."""
    fit = result.fit
    x = result.sample.x
    first, last = fit.predict([x.min(), x.max()]) - fit.estimates.get("baseline", 0)
    if any(fit_checks.noise(fit)):
        return _too_little_growth(first, last) or _does_not_grow("its rise is within the scatter")
    return None if _falls_to_capacity(fit) else _too_little_growth(first, last)


def _too_little_growth(first: float, last: float) -> Doubt | None:
    if last > _LEAST_GROWTH * first:
        return None
    return _does_not_grow(
        f"it ends at {last / first:.3g} times its start" if first > 0 else "it is 0"
    )


def _does_not_grow(why: str) -> Doubt:
    return Doubt("no-growth", f"the series does not grow ({why}), so it has no growth rate")
