"""The table of `fit rogers`, with the tests of the type and of whether groups differ."""

import logging

import numpy as np
import pandas as pd

from littoral.analysis.doubts import Doubt, warn
from littoral.analysis.models import Result
from littoral.analysis.observations import Label
from littoral.analysis.options import Options
from littoral.ecology.depletion import Difference, Type, compare_groups, fit_rogers, juliano_test

log = logging.getLogger(__name__)

_NUMERALS = {2: "II", 3: "III", None: "unclear"}
_CLEAR_AIC = 2


def tables(results: dict[Label, Result], options: Options) -> dict[Label, pd.DataFrame]:
    found = {label: _table(label, result, options) for label, result in results.items()}
    if len(results) < 2:
        return found
    pairs = [(result.fit, result.problem) for result in results.values()]
    tests = compare_groups(options.response_type, pairs, options.duration)
    either = tests["either"]
    log.info(
        "the %d groups %s (likelihood ratio %.1f on %d degrees of freedom, %s); "
        "in attack_rate %s, in handling_time %s%s",
        len(results),
        "differ" if either.p_value < 0.05 else "cannot be told apart",
        *(either.statistic, either.degrees_of_freedom, _p(either)),
        *(_p(tests["attack_rate"]), _p(tests["handling_time"])),
        f". These allow for {either.dispersion:.2g} times the binomial variance"
        * (either.dispersion > 1.05),
    )
    p_values = {name: test.p_value for name, test in tests.items()}
    return {
        label: t.assign(groups_differ_p=t.parameter.map(p_values)) for label, t in found.items()
    }


def _p(test: Difference) -> str:
    return f"p = {test.p_value:.2g}"


def _table(label: Label, result: Result, options: Options) -> pd.DataFrame:
    attack, handling = result.fit.estimates.values()
    if handling:
        half = (attack * handling) ** (-1 / (options.response_type - 1))
        told = f"max_rate {1 / handling:.4g} and half_saturation {half:.4g}"
        log.info("%sin Holling's terms, that is %s", label.prefix, told)
    offered, eaten = np.asarray(result.problem.offered), result.problem.y
    test = juliano_test(offered, eaten)
    if test.kind:
        told = f"points to type {_NUMERALS[test.kind]} (p = {test.p_value:.2g})"
    else:
        told = "cannot tell type II from type III"
    other: Type = 3 if options.response_type == 2 else 2
    aic = fit_rogers(other, offered, eaten, options.duration)[0].aic
    both = f"the AIC is {result.fit.aic:.2f}, against {aic:.2f} for type {_NUMERALS[other]}"
    log.info("%sJuliano's test %s; %s", label.prefix, told, both)
    dispersion = result.problem.dispersion(result.problem.working((attack, handling)))
    # The flag goes by AIC, because Juliano's polynomial often misses a rise at low densities.
    if aic < result.fit.aic - _CLEAR_AIC * max(dispersion, 1):
        doubt = Doubt("other-type", f"type {_NUMERALS[other]} fits better; try --type {other}")
        warn([doubt], label.prefix)
        result.doubts.append(doubt)
    return result.table().assign(
        aic=result.fit.aic, juliano_type=_NUMERALS[test.kind], juliano_p=test.p_value
    )
