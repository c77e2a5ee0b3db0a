"""Our value for each claim of the paper."""

import math

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.curves import size_preference
from littoral.ecology.feeding import nearest_bell, search_trend
from littoral.ecology.functional_response import fit_response
from littoral.papers.fitted import from_series
from littoral.papers.ursin_1974 import model

_DAYS_IN_YEAR = 365
_HOURS_IN_DAY = 24
_CURVE = {"q": "height", "eta": "log_preferred_ratio", "delta": "spread"}


def table_1(step: Step) -> Results:
    """Table 1 up to the iteration, and the ingestion coefficient from its last row."""
    table, results = model.iteration(step), Results()
    for column in ("concentration", "dR_dt", "fh", "f", "qG"):
        results |= zip(step.ids(f"table_1.*.{column}"), table[column], strict=True)
    results["table_1.5.dR_dt", "exponent-misprint"] = Computed(
        10 * table["dR_dt"][-1], "Ten times our value."
    )
    results["calanus.fh"], results["calanus.h"] = table["fh"][-1], table["fh"][-1] / table["f"][-1]
    return results


def back_calculation(step: Step) -> Results:
    """The last two columns of Table 1."""
    results = Results()
    for column, values in model.back_calculation(step).items():
        results |= zip(step.ids(f"table_1.*.{column}"), values, strict=True)
    return results


def table_2(step: Step) -> Results:
    """Table 2."""
    table, results = model.critical_values(step), Results()
    for column in ("qG", "log_ratio", "G_obs", "G_calc", "critical_food"):
        values = zip(step.ids(f"table_2.*.{column}"), table[column], strict=True)
        results |= {cell: value for cell, value in values if not math.isnan(value)}
    results |= zip(step.ids("size_ratio.*"), np.exp(table["log_ratio"]), strict=True)
    return results


def parameters(step: Step) -> Results:
    """The numbers in the text that follow from other printed numbers."""
    calanus, pseudocalanus = model.calanus(step), model.pseudocalanus(step)
    ration = step.value(f"{model.FLUVIATILIS}.ingestion") * step.value(
        f"{model.FLUVIATILIS}.weight"
    )
    return {
        "calanus.h_yearly": calanus.ingestion_coefficient * _HOURS_IN_DAY * _DAYS_IN_YEAR,
        "calanus.critical_level": ration / calanus.max_ration,
        "calanus.q_m3": calanus.search_coefficient / model.ML_IN_CUBIC_METRE,
        "calanus.ratio": math.exp(calanus.log_preferred_ratio),
        "pseudocalanus.ratio": math.exp(pseudocalanus.log_preferred_ratio),
        "pseudocalanus.h_yearly": pseudocalanus.ingestion_coefficient * _DAYS_IN_YEAR,
        "pseudocalanus.critical_level": Computed(
            float(pseudocalanus.feeding_level(model.critical_food(step))),
            "Ours is its feeding level at the critical concentration of Calanus.",
            undecided="the paper takes it from one observation of Poulet's, which is not printed",
        ),
    }


def underestimate(step: Step) -> Results:
    """By how much the last two printed columns of Table 1 fall short."""
    pairs = (("f_calc", "f"), ("dN_dt_calc", "dN_dt"))
    ratios = [
        step.values(f"table_1.*.{ours}") / step.values(f"table_1.*.{read}") for ours, read in pairs
    ]
    short = 100 * (1 - np.concatenate(ratios))
    by_row = ", ".join(f"{value:.1f}" for value in short.reshape(len(pairs), -1).max(axis=0))
    return {
        "underestimate.min": short.min(),
        "underestimate.max": Computed(short.max(), f"By row of Table 1 it is up to {by_row}%."),
    }


def preference(step: Step) -> Results:
    """The curve of Fig. 3, by least squares on its five points."""
    bound, results = step.setting("criteria.negligible"), Results()
    fits = [nearest_bell(*model.five_points(step, share)) for share in (0, bound)]
    detail = (
        "By least squares on the five points of Fig. 3, with the unmeasurably small one at 0. The "
        f"interval is what that point allows, up to {bound:.0%} of the largest. The standard "
        "error, in fits.csv, is larger."
    )
    for symbol, name in _CURVE.items():
        value, at_bound = (getattr(fit, name) for fit in fits)
        interval = np.fmin(value, at_bound), np.fmax(value, at_bound)
        results[f"calanus.{symbol}"] = Computed(value, detail, interval)
    return results


def four_points(step: Step) -> Results:
    """The same curve without the fifth point."""
    fit = nearest_bell(*model.measured_points(step))
    return {
        (f"calanus.{symbol}", "least-squares"): Computed(
            getattr(fit, name),
            undecided="this fit leaves out the fifth point, which the author used",
        )
        for symbol, name in _CURVE.items()
    }


def statements(step: Step) -> Results:
    """What the text says without a number."""
    alike, calanus = step.setting("criteria.alike"), model.calanus(step)
    preferred = calanus.weight / math.exp(calanus.log_preferred_ratio)
    twice, half = calanus.preference([2 * preferred, preferred / 2])
    spreads = [step.value(f"{name}.delta") for name in ("calanus", "dab", "cod")]
    dab, cod = (size_preference(np.linspace(-20, 20, 401), 1, 0, s).sum() for s in spreads[1:])
    weights = model.eaten_diatoms(step, "weight")
    rations, sizes = model.eaten_diatoms(step, "ingestion") * weights, np.log(weights)
    trend = math.exp(abs(np.polyfit(sizes, np.log(rations), 1)[0]) * np.ptp(sizes))
    smallest = float(calanus.preference(step.value(f"{model.SMALLEST}.weight")))
    share = step.value("pseudocalanus.critical_level") / step.value("calanus.critical_level")
    return {
        "symmetric_preference": math.isclose(twice, half),
        "dab_gets_more": Computed(
            dab > cod, f"{dab / cod:.2g} times as much, from evenly spread sizes."
        ),
        "calanus_broadest": spreads[0] > spreads[1] > spreads[2],
        "ingestion_by_weight": Computed(
            trend <= alike,
            f"Over cells {weights.max() / weights.min():.0f} times apart in weight, the trend is a "
            f"factor of {trend:.2f}. The four lie within {rations.max() / rations.min():.2f}.",
        ),
        "smallest_negligible": Computed(
            smallest < step.setting("criteria.negligible"),
            f"The paper's curve gives {smallest:.2f}.",
        ),
        "half_level": Computed(1 / alike <= 2 * share <= alike, f"The ratio is {share:.2f}."),
    }


def other_levels(step: Step) -> Results:
    """Whether other feeding levels give q·G a trend beyond the scatter that the paper accepts."""
    food, eaten = step.values("table_1.*.concentration"), step.values("table_1.*.dN_dt")
    level, accepted = step.values("table_1.*.f").max(), step.values("table_1.*.qG")
    scatter = accepted.max() / accepted.min()
    # Halfway to 0 and to 1, then a third and two thirds of the way.
    ways = np.array([[1 / 2], [1 / 3], [2 / 3]])
    trends = search_trend(level + ways * [-level, 1 - level], food, eaten)
    # Downwards on one side and upwards on the other, or the printed level is not singled out.
    ours, *others = (trends[:, 0] < -math.log(scatter)) & (trends[:, 1] > math.log(scatter))
    detail = (
        "With f halfway to 0 and to 1, q·G changes {:.2f} and {:.2f} times; the column that the "
        "paper calls constant spans {:.2f}."
    ).format(*np.exp(trends[0]), scatter)
    return {"other_levels_trend": Computed(ours, detail, choices={"feeding levels": others})}


def larger_prey(step: Step) -> Results:
    """Whether one more prey would have made the estimate sound."""
    without, added = model.errors_with_prey(step, [step.value("larger_prey")])
    limit = step.setting("criteria.sound") * step.value("calanus.delta")
    detail = "The errors of η and δ would go from {:.2f} and {:.2f} to {:.2f} and {:.2f}."
    return {
        "larger_prey_settles": Computed(
            added.max() <= limit < without.max(), detail.format(*without, *added)
        )
    }


def from_slots(step: Step) -> Results:
    """What the paper read off Frost's and Poulet's data, where the user has them."""
    fits, results = model.slot_fits(step), Results()
    for diatom, slot in model.FED_SLOTS.items():
        if slot in fits:
            fit, series = fits[slot]
            results[f"table_2.{diatom}.critical_cells"] = from_series(
                fit, "half_saturation", series, 2
            )
            results[f"table_2.{diatom}.ingestion"] = from_series(fit, "max_rate", series)
    if starved := fits.get("starved_fluviatilis"):
        cells = step.values("table_1.*.cells")
        detail = f"A type II fit to {len(starved[1].y)} {starved[1].kind} points."
        for cell, eaten in zip(step.ids("table_1.*.dN_dt"), starved[0].predict(cells), strict=True):
            results[cell] = Computed(eaten, detail)
    if fed := fits.get("fed_fluviatilis"):
        gain = fit_response(2, fed[1].x, fed[1].y).aic - fed[0].aic
        results["well_fed_plateau"] = Computed(
            gain > 0, f"AIC of type II less that of type I: {gain:.1f}."
        )
    if starved and fed:
        below = fed[0].estimates["half_saturation"] * np.array([1, 2])
        ratio = math.exp(np.abs(np.log(starved[0].predict(below) / fed[0].predict(below))).max())
        detail = f"A factor of {ratio:.2f} apart, at half and at all of the critical concentration."
        results["curves_coincide"] = Computed(ratio <= step.setting("criteria.alike"), detail)
    for symbol, slot, name in (
        ("q", "preference", "height"),
        ("eta", "preference", "log_preferred_ratio"),
        ("delta", "preference", "spread"),
        ("h", "ingestion", "max_rate"),
    ):
        if found := fits.get(f"pseudocalanus_{slot}"):
            results[f"pseudocalanus.{symbol}"] = from_series(found[0], name, found[1])
    return results
