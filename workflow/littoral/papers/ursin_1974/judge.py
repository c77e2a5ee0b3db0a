"""Our value for each claim of the paper."""

import math

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.curves import size_preference
from littoral.ecology.feeding import search_trend
from littoral.ecology.functional_response import fit_response
from littoral.papers.fitted import from_series
from littoral.papers.ursin_1974 import estimate, model

_DAYS_IN_YEAR = 365
_HOURS_IN_DAY = 24


def table_1(step: Step) -> Results:
    """Table 1, and the ingestion coefficient from its last row."""
    table, results = estimate.table_1(step), Results()
    for column in ("concentration", "dR_dt", "fh", "f", "qG", "f_calc", "dN_dt_calc"):
        results |= zip(step.ids(f"table_1.*.{column}"), table[column], strict=True)
    last = table.iloc[-1]
    results["table_1.5.dR_dt", "exponent-misprint"] = Computed(
        10 * last["dR_dt"], "Ten times our value."
    )
    results["calanus.fh"], results["calanus.h"] = last["fh"], last["fh"] / last["f"]
    return results


def table_2(step: Step) -> Results:
    """Table 2."""
    table, results = estimate.table_2(step), Results()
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
            "Its feeding level at the critical concentration of Calanus.",
        ),
    }


def underestimate(step: Step) -> Results:
    """By how much the last two printed columns of Table 1 fall short."""
    pairs = (("f_calc", "f"), ("dN_dt_calc", "dN_dt"))
    ratios = [
        step.values(f"table_1.*.{ours}") / step.values(f"table_1.*.{read}") for ours, read in pairs
    ]
    short = 100 * (1 - np.concatenate(ratios))
    return {"underestimate.min": short.min(), "underestimate.max": short.max()}


def preference(step: Step) -> Results:
    """The curve of Fig. 3 by least squares."""
    fit = model.preference_fit(step)
    return {
        (f"calanus.{symbol}", "least-squares"): Computed(
            fit.estimates[name], f"By least squares; standard error {fit.std_errors[name]:.2g}."
        )
        for symbol, name in (("q", "height"), ("eta", "log_preferred_ratio"), ("delta", "spread"))
    }


def statements(step: Step) -> Results:
    """What the text says without a number."""
    alike, calanus, table = (
        step.setting("criteria.alike"),
        model.calanus(step),
        step.table("table_1"),
    )
    preferred = calanus.weight / math.exp(calanus.log_preferred_ratio)
    twice, half = calanus.preference([2 * preferred, preferred / 2])
    spreads = [step.value(f"{name}.delta") for name in ("calanus", "dab", "cod")]
    dab, cod = (size_preference(np.linspace(-20, 20, 401), 1, 0, s).sum() for s in spreads[1:])
    rations = model.eaten_diatoms(step, "ingestion") * model.eaten_diatoms(step, "weight")
    food, eaten, level = (
        table["concentration"].to_numpy(),
        table["dR_dt"].to_numpy(),
        table["f"].max(),
    )
    trends = [math.exp(search_trend(f, food, eaten)) for f in (level / 2, (1 + level) / 2)]
    smallest = step.table("table_2")["G_calc"].iloc[0]
    share = step.value("pseudocalanus.critical_level") / step.value("calanus.critical_level")
    return {
        "symmetric_preference": math.isclose(twice, half),
        "dab_gets_more": Computed(
            dab > cod, f"{dab / cod:.2g} times as much, from evenly spread sizes."
        ),
        "calanus_broadest": spreads[0] > spreads[1] > spreads[2],
        "ingestion_by_weight": Computed(
            rations.max() / rations.min() <= alike,
            f"The four lie within a factor of {rations.max() / rations.min():.2f}.",
        ),
        "other_levels_trend": Computed(
            all(max(trend, 1 / trend) > alike for trend in trends),
            f"With f halfway to 0 and to 1, qG changes {trends[0]:.2f} and {trends[1]:.2f} times.",
        ),
        "smallest_negligible": Computed(
            smallest < step.setting("criteria.negligible"),
            f"The paper's curve gives {smallest:.2f}.",
        ),
        "half_level": Computed(1 / alike <= 2 * share <= alike, f"The ratio is {share:.2f}."),
    }


def larger_prey(step: Step) -> Results:
    """Whether one more prey would have made the estimate sound."""
    design = step.table("design_with_larger_prey")
    errors = design[["eta_error", "delta_error"]].to_numpy()
    without, (added,) = errors[0], errors[design["size_factor"] == step.value("larger_prey")]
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
