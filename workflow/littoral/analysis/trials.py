"""The models of feeding trials: Holling's three responses, their ranking, and Rogers' equation."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from littoral.analysis import names
from littoral.analysis.doubts import Doubt, Label, Note, Remark
from littoral.analysis.model import (
    Model,
    Result,
    Results,
    Sample,
    checked_counts,
    refuse_negative_x,
)
from littoral.analysis.observations import Observations
from littoral.ecology.arrays import Array
from littoral.ecology.depletion import (
    ResponseType,
    TypeTest,
    compare_groups,
    fit_rogers,
    juliano_test,
    rogers,
)
from littoral.ecology.functional_response import fit_response
from littoral.ecology.least_squares import Fit

log = logging.getLogger(__name__)

# Type II comes first, because the first error is the one shown if none fits.
HOLLING_TYPES: dict[str, Literal[1, 2, 3]] = {"holling2": 2, "holling1": 1, "holling3": 3}
_NUMERALS = {2: "II", 3: "III", None: "unclear"}
# Prey count as depleted if more than this share was eaten at some density.
_DEPLETED = 0.2
# One model is clearly better than another if its AIC is lower by this much.
_CLEAR_AIC = 4
_MOST_CURVES = 4  # In one panel of a plot of Rogers' equation.


class Holling(Model):
    """One of Holling's responses, chosen by its name: `holling1`, `holling2` or `holling3`."""

    takes = ("counts",)

    def prepare(self, observed: Observations) -> Observations:
        refuse_negative_x(observed, self.name)
        return super().prepare(observed)

    def estimate(self, sample: Sample) -> Fit:
        kind = HOLLING_TYPES[self.name]
        options = self.options
        return fit_response(kind, sample.x, sample.y, counts=options.counts, fixed=options.fix)

    def remarks(self, result: Result) -> Iterator[Remark]:
        offered = result.sample.x
        yield from names.survivors(result.sample.y_names)
        yield from super().remarks(result)
        yield from _depletion(offered, result.sample.y)
        if self.options.counts:
            chances = result.fit.predict(offered) / offered
            if chances.max() > 0.999999:
                text = f"it takes all {offered[chances.argmax()]:g} prey offered"
                yield Doubt("at-bound", f"the curve is at its bound: {text}")


class AnyHolling(Holling):
    """All three of Holling's responses, ranked by AIC."""

    def candidates(self) -> list[Model]:
        return [Holling(name, self.options) for name in HOLLING_TYPES]

    def table(self, results: list[Result]) -> pd.DataFrame:
        parts = {each.model_name: each.table().assign(aic=each.fit.aic) for each in results}
        table = pd.concat(parts, names=["model"]).reset_index("model")
        # An exact fit has an AIC of minus infinity.
        return table.assign(delta_aic=(table.aic - table.aic.min()).fillna(0))


class Rogers(Model):
    """Rogers' equation, for trials whose prey are not replaced. The rates are per predator."""

    takes = ("counts", "response_type", "duration", "predators")

    @property
    def kind(self) -> ResponseType:
        return self.options.response_type or 2

    def prepare(self, observed: Observations) -> Observations:
        """Add the column `exposure`: the duration of each trial times its number of predators."""
        exposure = np.ones(len(observed.rows))
        for name in ("duration", "predators"):
            if name in observed.rows:
                remedy = "Correct it. Leave out controls with --where 'COL>0'"
                observed.refuse(observed.rows[name] <= 0, name, "is not positive", remedy)
                exposure *= observed.rows[name].to_numpy()
            else:
                exposure *= getattr(self.options, name) or 1
        observed = replace(observed, rows=observed.rows.assign(exposure=exposure))
        return checked_counts(observed, "use `fit holling`")

    def estimate(self, sample: Sample) -> Fit:
        exposure = sample.rows.exposure.to_numpy()
        return fit_rogers(self.kind, sample.x, sample.y, exposure, self.options.fix)

    def remarks(self, result: Result) -> Iterator[Remark]:
        fit = result.fit
        sample = result.sample
        attack, handling = fit.estimates.values()
        if handling:
            half = (attack * handling) ** (-1 / (self.kind - 1))
            text = f"max_rate {1 / handling:.4g} and half_saturation {half:.4g}"
            yield Note("in Holling's terms, that is", text)
        doubts = list(names.survivors(sample.y_names))
        if not self.options.fix:
            other: ResponseType = 3 if self.kind == 2 else 2
            aic = fit_rogers(other, sample.x, sample.y, sample.rows.exposure.to_numpy()).aic
            topic = f"the AIC against that of type {_NUMERALS[other]} is"
            yield Note(topic, f"{fit.aic:.2f} against {aic:.2f}")
            # This goes by AIC, because Juliano's polynomial often misses a rise at low densities.
            if not doubts and aic < fit.aic - _CLEAR_AIC * max(fit.dispersion, 1):
                text = f"type {_NUMERALS[other]} fits better; try --type {other}"
                doubts.append(Doubt("other-type", text))
        yield from doubts or self.misfits(result)

    def table(self, results: list[Result]) -> pd.DataFrame:
        (result,) = results
        test = TypeTest(None, np.nan)
        # The share eaten says nothing of the type if the trials differ in length or predators.
        if result.sample.rows.exposure.nunique() == 1:
            test = juliano_test(result.sample.x, result.sample.y)
        return result.table().assign(
            aic=result.fit.aic, juliano_type=_NUMERALS[test.kind], juliano_p=test.p_value
        )

    def tables(self, results: Results) -> dict[Label, pd.DataFrame]:
        tables = super().tables(results)
        if len(results) > 1:
            p_values = _test_groups([result.fit for (result,) in results.values()])
            for table in tables.values():
                table["groups_differ_p"] = table.parameter.map(p_values)
        return tables

    def curves(self, result: Result) -> dict[str, Callable[[Array], Array]]:
        """Return a curve for each exposure, or for a few that span them."""
        levels = np.unique(result.sample.rows.exposure)
        shown = levels[np.linspace(0, len(levels) - 1, _MOST_CURVES).round().astype(int)]
        curve = partial(rogers, self.kind, **result.fit.estimates)
        if len(levels) == 1:
            return {f"{self.name} fit": partial(curve, duration=levels[0])}
        return {f"fit, predators × duration = {at:g}": partial(curve, duration=at) for at in shown}


def _test_groups(fits: list[Fit]) -> dict[str, float]:
    """Return for each parameter the p-value that the groups share it, and log the test of all."""
    tests = compare_groups(fits)
    either = tests.pop("either")
    log.info(
        "the %d groups %s (likelihood ratio %.1f on %d degrees of freedom, p = %.2g)",
        len(fits),
        "differ" if either.p_value < 0.05 else "cannot be told apart",
        either.statistic,
        either.degrees_of_freedom,
        either.p_value,
    )
    return {name: test.p_value for name, test in tests.items()}


def _depletion(offered: Array, eaten: Array) -> Iterator[Doubt]:
    """Yield a doubt if so many prey were eaten that their density fell during the trials."""
    if ((offered % 1 != 0) | (eaten % 1 != 0) | (eaten > offered) | (eaten < 0)).any():
        return
    eaten = eaten[offered > 0]
    offered = offered[offered > 0]
    if pd.Series(eaten / offered).groupby(offered).mean().max() > _DEPLETED:
        yield Doubt(
            "depletion",
            f"the prey were depleted, unless they were replaced as they were eaten: "
            f"{(eaten == offered).mean():.0%} of trials ate all, and "
            f"{eaten.sum() / offered.sum():.0%} of all prey were eaten. Holling's curves then "
            "understate the attack rate; use `fit rogers`",
        )
