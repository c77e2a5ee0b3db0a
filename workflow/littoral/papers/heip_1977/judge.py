"""Our value for each claim of the paper."""

import itertools
import math

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import fit_line, line, power
from littoral.ecology.life_history import doubling_time, rate_from_division, rate_from_life_history
from littoral.papers.fitted import from_series
from littoral.papers.heip_1977 import model

_COMPANION = "heip_smol_1976:"


def table_1(step: Step) -> Results:
    """Doubling times from the rates."""
    days = doubling_time(step.values("table_1.*.r"))
    return dict(zip(step.ids("table_1.*.t2"), days, strict=True))


def division(step: Step) -> Results:
    """Eq. 3 from the observed division times."""
    fit = model.division_law(step)
    return {
        f"division.{name}": Computed(
            value, f"On logarithms; standard error {fit.std_errors[name]:.2g}."
        )
        for name, value in fit.estimates.items()
    }


def table_2(step: Step) -> Results:
    """Table 2 from eq. 3 as printed."""
    temperature, law = step.values("table_2.*.temperature"), step.values("division.*")
    days = power(temperature, *law)
    rates = rate_from_division(days)
    results: Results = {"ln_2": float(rate_from_division(1))}
    for column, values in (("calculated", days), ("rm", rates), ("t2", doubling_time(rates))):
        results |= zip(step.ids(f"table_2.*.{column}"), values, strict=True)
    results["table_2.1.t2", "rounded-rate"] = float(doubling_time(rates[0].round(3)))
    results["rate_at_mean"] = float(rate_from_division(power(step.value("mean_temperature"), *law)))
    return results


def protohydra_line(step: Step) -> Results:
    """The regression from Table 2 as printed."""
    temperature = step.values("table_2.*.temperature")
    rates = rate_from_division(power(temperature, *step.values("division.*")))
    unrounded = fit_line(temperature, rates).estimates
    results: Results = {}
    for name, value in fit_line(temperature, step.values("table_2.*.rm")).estimates.items():
        detail = f"From the printed rates; unrounded rates give {unrounded[name]:.4f}."
        results[f"protohydra.{name}"] = Computed(value, detail)
    return results


def across_papers(step: Step) -> Results:
    """What Heip & Smol print for the same two species."""
    results: Results = {"tachidius.exponent": step.value(f"{_COMPANION}generation_time.b")}
    for species, cells in (
        ("protohydra_leuckarti", "protohydra.19*.r1"),
        ("tachidius_discipes", "tachidius.19*.a1"),
    ):
        results[f"table_1.{species}.r"] = Computed(
            step.values(f"{_COMPANION}table_1_{cells}").mean(),
            "Ours is the mean of the rising rates in their Table I.",
            undecided="it covers all peaks of four years, and Heip & Smol three spring peaks",
        )
    return results


def exponents(step: Step) -> Results:
    """Whether the division times fix their exponent well enough to call it that of *Tachidius*."""
    fit, alike = model.division_law(step), step.setting("criteria.alike")
    ours, error = -fit.estimates["b"], fit.std_errors["b"]
    loose = _spread(ours, ours - 2 * error) > alike
    detail = f"The polyp's is {-ours:.2f}, with a standard error of {error:.2g}."
    no_pass = "the division times leave the exponent so open that the match may be chance" * loose
    agree = _spread(ours, -step.value("tachidius.exponent")) <= alike
    return {"exponents_alike": Computed(agree, detail, no_pass=no_pass)}


def tachidius_line(step: Step) -> Results:
    """The regression for *Tachidius* from Heip & Smol's life history. The paper does not say at
    which temperatures it was taken, so we try Table 2's, and those without either end.
    """
    printed = step.values("table_2.*.temperature")
    ours, *others = (
        fit_line(temperature, _tachidius_rates(step, temperature)).estimates
        for temperature in (printed, printed[1:], printed[:-1])
    )
    return {
        f"tachidius.{name}": Computed(value, choices={"temperatures": [o[name] for o in others]})
        for name, value in ours.items()
    }


def _tachidius_rates(
    step: Step, temperature: Array, egg_factor: float = 1, exponent_factor: float = 1
) -> Array:
    a, b = step.values(f"{_COMPANION}generation_time.*")
    generation = power(temperature, a, b * exponent_factor)
    females, eggs = step.value(f"{_COMPANION}females"), step.value(f"{_COMPANION}eggs")
    return rate_from_life_history(generation, females, eggs * egg_factor)


def linearity(step: Step) -> Results:
    """How nearly the rates lie on a line."""
    temperature, change = (
        step.values("table_2.*.temperature"),
        step.setting("criteria.large_change"),
    )
    varied = itertools.product((1 - change, 1 + change), repeat=2)
    results: Results = {}
    for claim, curves in {
        "linear.protohydra": [rate_from_division(model.division_law(step).predict(temperature))],
        "linear.tachidius": [_tachidius_rates(step, temperature)],
        "linear_robust": [_tachidius_rates(step, temperature, *factors) for factors in varied],
    }.items():
        results[claim] = _linear(step, temperature, curves)
    return results


def _linear(step: Step, temperature: Array, curves: list[Array]) -> Computed:
    worst = min(np.corrcoef(temperature, rates)[0, 1] ** 2 for rates in curves)
    detail = f"A line explains at least {worst:.1%} of the variance."
    return Computed(worst >= step.setting("criteria.linear"), detail)


def comparisons(step: Step) -> Results:
    """What the discussion says of the rates."""
    realised = {cell.split(".")[1]: step.value(cell) for cell in step.ids("table_1.*.r")}
    temperature, alike = step.value("mean_temperature"), step.setting("criteria.alike")
    intrinsic = {
        key: float(line(temperature, step.value(f"{key}.slope"), step.value(f"{key}.intercept")))
        for key in model.CULTURED
    }
    copepods = _spread(*(realised[name] for name in model.COPEPODS))
    pair = _spread(realised["protohydra_leuckarti"], realised["tachidius_discipes"])
    at_mean = rate_from_division(power(temperature, *step.values("division.*")))
    own = _spread(realised["protohydra_leuckarti"], float(at_mean))
    results: Results = {
        claim: Computed(ratio <= alike, f"They lie within a factor of {ratio:.2f}.")
        for claim, ratio in (
            ("copepods_alike", copepods),
            ("predator_like_prey", pair),
            ("predator_at_intrinsic", own),
        )
    }
    cultured = _spread(realised["tachidius_discipes"], realised["paronychocamptus_nanus"])
    # The paper says "more" of the copepods, and "much" more of predator and prey.
    for claim, other, in_field, margin in (
        ("intrinsic_vary_more", "paronychocamptus", cultured, 1),
        ("predator_unlike_prey", "protohydra", pair, alike),
    ):
        ratio = _spread(intrinsic["tachidius"], intrinsic[other])
        detail = f"A factor of {ratio:.2f} at the mean temperature, and {in_field:.2f} in the pond."
        results[claim] = Computed(ratio > in_field * margin, detail)
    results["cyprideis_slowest"] = realised["cyprideis_torosa"] == min(realised.values())
    results["oncholaimus_slowest"] = intrinsic["oncholaimus"] == min(intrinsic.values())
    return results


def _spread(*rates: float) -> float:
    return max(rates) / min(rates) if min(rates) > 0 else math.inf


def from_slots(step: Step) -> Results:
    """The regressions for which the user has the rates."""
    results: Results = {}
    for key in ("tachidius", "paronychocamptus", "oncholaimus"):
        if series := step.slot(f"{key}_rates"):
            fit = fit_line(series.x, series.y)
            if key != "tachidius":
                results[f"linear.{key}"] = _linear(step, series.x, [series.y])
            results |= {f"{key}.{name}": from_series(fit, name, series) for name in fit.estimates}
    return results
