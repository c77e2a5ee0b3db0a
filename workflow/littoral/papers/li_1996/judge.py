"""Our value for each claim of the paper."""

import numpy as np
import pandas as pd

from littoral.authoring import Computed, Results, Step
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import forcing
from littoral.papers.li_1996.model import COLUMNS, CORRECTED, GROUPS, READINGS, STATISTICS

_SETS = {"dominant": ("1B", "2B"), "rare": ("1A", "2A"), "all": GROUPS}
_DOMINANT, _RARE = list(_SETS["dominant"]), list(_SETS["rare"])


def table_4(step: Step) -> Results:
    """Every number of Table 4, under both readings of eq. 5."""
    return {
        (f"table_4.{row['quantity']}.{row['group']}{ending}", row["reading"]): row[statistic]
        for row in step.table("table_4").to_dict("records")
        for statistic, ending in STATISTICS.items()
    }


def table_2(step: Step) -> Results:
    """Our calibration."""
    detail = "The interval is our calibrated range."
    results: Results = {}
    for best, row in zip(
        step.ids("table_2.*.best"), step.table("table_2").to_dict("records"), strict=True
    ):
        calibrated = best.replace(".best", ".calibrated")
        results[best, CORRECTED] = Computed(row["best"], detail, (row["low"], row["high"]))
        for end, name in (("min", "low"), ("max", "high")):
            results[f"{calibrated}.{end}", CORRECTED] = Computed(
                row[name], detail, (row["low"], row["high"])
            )
    return results


def text_from_tables(step: Step) -> Results:
    """The numbers in the text, from the printed tables that they restate."""
    results: Results = {}
    for pattern in ("text.*.*", "text.*.*.*", "text.*.*.*.*"):
        results |= {claim: _restated(step, *claim.split(".")[1:]) for claim in step.ids(pattern)}
    return results


def _restated(step: Step, form: str, name: str, group: str = "", end: str = "") -> float:
    if form == "lr":
        return step.value(f"table_2.lr_{GROUPS.index(name) + 1}.best")
    if form == "share":
        return 100 * step.value(f"table_4.biomass.{name}") / step.value("table_4.biomass.total")
    if form == "mean":
        return step.value(f"table_4.{name}.{group}")
    if form in _SETS:
        means = [step.value(f"table_4.{name}.{member}") for member in _SETS[form]]
        return min(means) if group == "min" else max(means)
    members = _SETS.get(group, (group,))
    low = min(step.value(f"table_4.{name}.{member}.min") for member in members)
    high = max(step.value(f"table_4.{name}.{member}.max") for member in members)
    return {"min": low, "max": high, "": (high - low) / 2}[end]


def printed_table(step: Step) -> Results:
    """Table 4 against itself."""
    outside = [
        cell.removeprefix("table_4.")
        for cell in step.ids("table_4.*.*")
        if not step.value(f"{cell}.min") <= step.value(cell) <= step.value(f"{cell}.max")
    ]
    return {"means_in_range": Computed(not outside, f"Outside: {', '.join(outside) or 'none'}.")}


def orders(step: Step) -> Results:
    """What the text says of Table 4, tried on our runs."""
    results: Results = {}
    alike = step.setting("criteria.alike")
    for reading in READINGS:
        table = step.table("table_4").query(f"reading == '{reading}' and group != '{COLUMNS[-1]}'")
        mean, low, high = (
            table.pivot(index="quantity", columns="group", values=name) for name in STATISTICS
        )
        for claim, quantity, order in (
            ("stock_order", "biomass", ("2B", "1B", "2A", "1A")),
            ("loss_order", "loss_rate", ("1A", "2A", "1B", "2B")),
            ("efficiency_order", "production_efficiency", ("2B", "1B", "2A", "1A")),
            ("mortality_order", "predation_mortality", ("2B", "1B")),
        ):
            ours = tuple(mean.T[quantity].sort_values(ascending=False).index)
            results[claim, reading] = Computed(
                ours[: len(order)] == order, f"Ours: {' > '.join(ours)}."
            )
        rates = mean.loc[["consumption_rate", "assimilation_rate", "assimilation_efficiency"]]
        swings = (high / low).loc[["assimilation_efficiency", "production_efficiency"]]
        results["dominant_fluxes", reading] = _dominant_higher(
            mean.loc[["consumption", "assimilation", "defecation"]]
        )
        results["dominant_vary_more", reading] = _dominant_higher(
            (high - low).loc[["biomass", "predation_mortality"]]
        )
        results["equal_rates", reading] = bool(
            (rates.max(axis=1) / rates.min(axis=1)).max() <= alike
        )
        if step.slot("detritus") and step.slot("bacteria"):
            results["steady_efficiencies", reading] = bool(swings.to_numpy().max() <= alike)
    return results


def _dominant_higher(table: pd.DataFrame) -> bool:
    return bool((table[_DOMINANT].min(axis=1) > table[_RARE].max(axis=1)).all())


def causes(step: Step) -> Results:
    """What sets the stocks, and what the measured forcing would show."""
    stocks = step.table("stock_causes").set_index("equalised")[list(GROUPS)]
    spread = stocks.max(axis=1) / stocks.min(axis=1)
    detail = "; ".join(f"{name}: {ratio:.1f}" for name, ratio in spread.items())
    results: Results = {
        ("loss_sets_stocks", CORRECTED): Computed(
            spread.idxmin() == "loss rate",
            f"Largest over smallest stock, by what is made equal: {detail}.",
        )
    }
    if all(step.slot(name) for name in forcing.PREDATORS):
        killed = forcing.mean_mortalities(step, forcing.in_use(step))
        share = killed[2:].sum() / killed.sum()
        results["macrobenthos_main"] = Computed(share > 0.5, f"Its share is {share:.0%}.")
    if step.slot("temperature"):
        run = step.table("long_run").query(f"reading == '{CORRECTED}'")
        eaten = (
            run[run["day"] > run["day"].max() - YEAR].groupby("day")["consumption"].sum().to_numpy()
        )
        tops = (eaten > np.roll(eaten, 1)) & (eaten >= np.roll(eaten, -1)) & (eaten > eaten.mean())
        results["two_consumption_peaks", CORRECTED] = Computed(
            tops.sum() == 2, f"Peaks above the mean: {tops.sum()}."
        )
    return results


def sensitivity(step: Step) -> Results:
    """Section 3.2, by the paper's envelopes and by Sobol indices."""
    table = step.table("envelopes")
    table["fold"], table["span"] = (
        np.log(table["high"] / table["low"]),
        table["high"] - table["low"],
    )
    folds = table.pivot_table(index="group", columns="factor", values="fold").map(np.exp)
    spans = table.pivot_table(index="group", columns="factor", values="span")
    sobol = step.table("sobol_indices").pivot_table(
        index="forcing", columns="factor", values="total_order"
    )
    food, results = folds["food"], Results()
    for factor in ("predators", "temperature"):
        pairs = (f"{g}: {folds[factor][g]:,.1f} against {food[g]:.1f}" for g in _DOMINANT)
        results[f"dominant_sensitivity.{factor}", CORRECTED] = Computed(
            (folds[factor] > food)[_DOMINANT].all(),
            f"Mean greatest over least biomass, {'; '.join(pairs)}.",
        )
        over = sobol[factor] > sobol["food"]
        detail = "Mean total Sobol index {:.2f}; food has {:.2f}. True under {} of {} forcings."
        figures = sobol[factor]["in use"], sobol["food"]["in use"], over.sum(), len(over)
        results[f"over_food.{factor}", CORRECTED] = Computed(
            over["in use"], detail.format(*figures)
        )
    detail = f"Judged as a ratio, which is widest in {food.idxmax()!s}. "
    detail += f"The difference is widest in {spans['food'].idxmax()!s}."
    results["food_moves_1A_most", CORRECTED] = Computed(food.idxmax() == "1A", detail)
    return results


def gradient(step: Step) -> Results:
    """Section 4.1."""
    table, results = step.table("estuary_gradient"), Results()
    for claim, column, sign in (
        ("gradient_stock", "mean", -1),
        ("gradient_stability", "variation", 1),
    ):
        holds = {
            name: (sign * np.diff(rows[column]) > 0).all()
            for name, rows in table.groupby("forcing")
        }
        upstream, mouth = table.query("forcing == 'in use'")[column].iloc[[-1, 0]]
        detail = f"From {upstream:.3g} upstream to {mouth:.3g} at the mouth. "
        detail += f"It holds under {sum(holds.values())} of {len(holds)} forcings."
        results[claim, CORRECTED] = Computed(holds["in use"], detail)
    return results


def calibration(step: Step) -> Results:
    """The course of the search, and the validation where the user has samples."""
    cost = step.table("calibration_progress")["cost"]
    gain = cost.iloc[len(cost) * 2 // 3] / cost.iloc[-1]
    detail = f"The last third of our search lowers the cost by a factor of {gain:.2f}."
    results: Results = {
        ("search_settles", CORRECTED): Computed(gain <= step.setting("criteria.alike"), detail)
    }
    progress = step.table("calibration_progress")
    gain = np.interp(step.value("runs.stable"), progress["runs"], cost) / cost.iloc[-1]
    detail = f"After as many runs, our search still lowers the cost by a factor of {gain:.2f}."
    results["search_stable", CORRECTED] = Computed(gain <= step.setting("criteria.alike"), detail)
    later = step.table("samples").query("period == 'validation' and kind != 'simulated'")
    if len(later):
        envelope, inside = step.table("spring_envelope"), []
        for group, points in later.groupby("group"):
            band = envelope[envelope["group"] == group]
            low, high = (
                np.interp(points["day"], band["day"], band[end]) for end in ("low", "high")
            )
            inside.append(points["biomass"].between(low, high))
        share, diverged = pd.concat(inside).mean(), envelope["diverged"].iloc[0]
        # Ranges that reach the ceiling would hold any sample.
        holds = share >= step.setting("criteria.validated") and not diverged
        detail = f"{share:.0%} do, and {diverged} of the runs that span the ranges diverged."
        results["validation", CORRECTED] = Computed(holds, detail)
        stocks = envelope.pivot_table(columns="group", values="best")
        results["spring_calibration", CORRECTED] = _dominant_higher(stocks)
        pair = stocks[_DOMINANT].to_numpy()
        results["spring_stocks_alike", CORRECTED] = pair.max() / pair.min() <= step.setting(
            "criteria.alike"
        )
    return results
