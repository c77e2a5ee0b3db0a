"""Computes the claims that are numbers: the two tables, the division law and the regressions."""

from littoral.authoring import Alternative, Computed, Results, Step
from littoral.ecology.curves import fit_line
from littoral.ecology.life_history import doubling_time, rate_from_division
from littoral.papers.fitted import from_series
from littoral.papers.heip_1977 import model


def table_1(step: Step) -> Results:
    """Compute the doubling times of Table 1 from its rates."""
    days = doubling_time(step.values("table_1.*.r"))
    return dict(zip(step.ids("table_1.*.t2"), days, strict=True))


def division(step: Step) -> Results:
    """Fit the coefficients of eq. 3 to the observed division times."""
    fit = model.division_law(step)
    return {
        f"division.{name}": Computed(
            value, f"On logarithms; standard error {fit.std_errors[name]:.2g}."
        )
        for name, value in fit.estimates.items()
    }


def table_2(step: Step) -> Results:
    """Compute Table 2, and the rate at the mean temperature, from eq. 3 as printed."""
    days = model.printed_division_time(step, model.temperatures(step))
    rates = rate_from_division(days)
    coldest_rate = float(model.polyp_rate(step, step.value("table_2.1.temperature")))
    results: Results = {
        "ln_2": float(rate_from_division(1)),
        ("table_2.1.t2", "rounded-rate"): float(doubling_time(round(coldest_rate, 3))),
        "rate_at_mean": float(model.polyp_rate(step, step.value("mean_temperature"))),
    }
    for column, values in (("calculated", days), ("rm", rates), ("t2", doubling_time(rates))):
        results |= zip(step.ids(f"table_2.*.{column}"), values, strict=True)
    return results


def protohydra_line(step: Step) -> Results:
    """Fit the regression for *Protohydra* to the rates of Table 2 as printed."""
    temperature = model.temperatures(step)
    unrounded = fit_line(temperature, model.polyp_rate(step, temperature)).estimates
    results: Results = {}
    for name, value in fit_line(temperature, step.values("table_2.*.rm")).estimates.items():
        detail = f"From the printed rates; unrounded rates give {unrounded[name]:.4f}."
        results[f"protohydra.{name}"] = Computed(value, detail)
    return results


def across_papers(step: Step) -> Results:
    """Compare with what Heip & Smol print for the same two species."""
    results: Results = {"tachidius.exponent": step.value(f"{model.COMPANION}generation_time.b")}
    for species, cells in model.SPRING_RATES.items():
        results[f"table_1.{species}.r", "spring-peaks"] = Computed(
            step.values(cells).mean(),
            "This is the mean of the rising rates in their Table I.",
            undecided="it covers all peaks of four years, and Heip & Smol three spring peaks",
        )
    return results


def tachidius_line(step: Step) -> Results:
    """Fit the regression for *Tachidius* to rates from the life history in Heip & Smol.

    The paper does not say which temperatures its regression used. We take those of Table 2, and
    also try them without the coldest and without the warmest.
    """
    printed = model.temperatures(step)
    subsets = {
        "all": printed,
        "without the coldest": printed[printed > printed.min()],
        "without the warmest": printed[printed < printed.max()],
    }
    lines = {
        name: fit_line(temperature, model.tachidius_rate(step, temperature)).estimates
        for name, temperature in subsets.items()
    }
    results: Results = {}
    for parameter, value in lines.pop("all").items():
        others = [Alternative(name, found[parameter]) for name, found in lines.items()]
        results[f"tachidius.{parameter}"] = Computed(value, choices={"temperatures": others})
    return results


def from_slots(step: Step) -> Results:
    """Fit the regressions of the species whose rates the user has given."""
    results: Results = {}
    for genus in model.WITH_RATE_SLOT:
        if series := step.slot(f"{genus}_rates"):
            fit = fit_line(series.x, series.y)
            results |= {f"{genus}.{name}": from_series(fit, name, series) for name in fit.estimates}
    return results
