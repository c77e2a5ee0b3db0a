"""Judges the claims that follow from other printed numbers, with no run and no forcing."""

import math

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import model
from littoral.papers.li_1996.model import GROUPS, STATISTICS

_SETS = {"dominant": ("1B", "2B"), "rare": ("1A", "2A"), "all": GROUPS}


def text_from_tables(step: Step) -> Results:
    """The numbers in the text, from the printed tables that they restate."""
    results: Results = {}
    for pattern in ("text.*.*", "text.*.*.*", "text.*.*.*.*"):
        results |= {claim: _restated(step, *claim.split(".")[1:]) for claim in step.ids(pattern)}
    return results


def _restated(step: Step, form: str, name: str, group: str = "", end: str = "") -> float:
    """Return the table's value for a number of the text, whose id has these parts.

    So `text.rare.loss.min` is the lesser mean loss of the two rare groups, `text.range.loss.1A.max`
    is 1A's greatest loss, and `text.swing.loss.1A` is half of its range.
    """
    if form == "lr":
        return step.value(f"table_2.lr_{GROUPS.index(name) + 1}.best")
    if form == "share":
        return 100 * step.value(f"table_4.biomass.{name}") / step.value("table_4.biomass.total")
    if form == "mean":
        return step.value(f"table_4.{name}.{group}")
    if form in _SETS:
        # Such an id names no group, so its third part is "min" or "max".
        means = [step.value(f"table_4.{name}.{member}") for member in _SETS[form]]
        return min(means) if group == "min" else max(means)
    members = _SETS.get(group, (group,))
    low = min(step.value(f"table_4.{name}.{member}.min") for member in members)
    high = max(step.value(f"table_4.{name}.{member}.max") for member in members)
    return {"min": low, "max": high, "": (high - low) / 2}[end]


def loose_wording(step: Step) -> Results:
    """Three numbers of the text that match Table 4 if they are read more loosely."""
    efficiency = np.array(
        [model.printed_summary(step, "assimilation_efficiency", g) for g in GROUPS]
    )
    # The text's 23.5 and 50 are Table 4's 23.7 and 53.4, rounded down to multiples of 0.5 and of 5.
    lower_half = math.floor(2 * efficiency.min()) / 2
    least = _restated(step, "all", "production_efficiency", "min")
    return {
        ("text.range.assimilation_efficiency.all.min", "rounded-outward"): lower_half,
        ("text.all.production_efficiency.min", "rounded-outward"): 5 * math.floor(least / 5),
        ("text.swing.assimilation_efficiency.all", "whole-range"): np.ptp(efficiency, axis=1).max(),
    }


def printed_table(step: Step) -> Results:
    """Table 4 against itself."""
    outside = [
        cell.removeprefix("table_4.")
        for cell in step.ids("table_4.*.*")
        if not step.value(f"{cell}.min") <= step.value(cell) <= step.value(f"{cell}.max")
    ]
    return {"means_in_range": Computed(not outside, f"Outside: {', '.join(outside) or 'none'}.")}


def losses(step: Step) -> Results:
    """While food saturates, eqs 2 and 4 make the loss LR/CIR times the consumption."""
    ratios = step.values("table_2.lr_*.best") / step.value("table_2.cir.best")
    results: Results = {
        f"table_4.loss{row}.{group}{end}": ratio
        * step.value(f"table_4.consumption{row}.{group}{end}")
        for group, ratio in zip(GROUPS, ratios, strict=True)
        for row in ("", "_rate")
        for end in STATISTICS.values()
    }
    return results | {"loss_order": in_order(ratios, ("1A", "2A", "1B", "2B"))}


def efficiencies(step: Step) -> Results:
    """By eq. 3, 1A's assimilation efficiency gives the ratio of bacteria to detritus. That ratio
    gives the efficiencies of all groups, since diatoms and nematodes are a trifle beside the two.
    """
    detritus = step.value("table_2.fae_2.best")
    bacteria = step.value("table_2.fae_3.best")
    paths = np.array([[step.value(f"table_2.path_{n}.best")] for n in (1, 2, 3, 4)])
    of_1a = model.printed_summary(step, "assimilation_efficiency", "1A") / 100
    ratio = paths[0] * (of_1a - detritus) / (bacteria - of_1a)
    assimilation = (paths * detritus + ratio * bacteria) / (paths + ratio)
    lost = step.values("table_2.lr_*.best")[:, None] / step.value("table_2.cir.best")
    production = 1 - lost / assimilation
    results: Results = {
        f"table_4.{name}_efficiency.{group}{end}": 100 * values[g, s]
        for name, values in (("assimilation", assimilation), ("production", production))
        for g, group in enumerate(GROUPS)
        for s, end in enumerate(STATISTICS.values())
    }
    mean_production, _, _ = production.T
    return results | {"efficiency_order": in_order(mean_production, ("2B", "1B", "2A", "1A"))}


def in_order(values: Array, order: tuple[str, ...]) -> Computed:
    """Return whether the groups, from the greatest value down, begin with these."""
    ours = tuple(GROUPS[index] for index in np.argsort(-values, kind="stable"))
    return Computed(ours[: len(order)] == order, f"Ours: {' > '.join(ours)}.")
