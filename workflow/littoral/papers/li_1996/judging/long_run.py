"""Judges Table 4, and what the text says of it, against our runs."""

from dataclasses import replace

import numpy as np

from littoral.authoring import Alternative, Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.papers.controls import spread
from littoral.papers.li_1996 import forcing
from littoral.papers.li_1996.judging.evidence import Rows, admitted, by_forcing, other_forcings
from littoral.papers.li_1996.judging.printed import in_order
from littoral.papers.li_1996.model import AMOUNTS, CORRECTED, GROUPS, STATISTICS, dominant_higher
from littoral.vocabulary import AS_PRINTED

# Eq. 5 has no part in these rows, so as printed they are judged without a run.
_WITHOUT_RUN = (
    "loss_order",
    "efficiency_order",
    *(
        f"table_4.{quantity}.{group}"
        for quantity in ("loss", "loss_rate", "assimilation_efficiency", "production_efficiency")
        for group in GROUPS
    ),
)
# These cells would be higher if the run began with 2A at its printed maximum.
_RAISED_BY_THE_START = {f"table_4.{name}.2A{end}" for name in AMOUNTS for end in ("", ".max")}
# A run whose mean stock is off by more than this factor is another run altogether.
_WRONG_AS_A_WHOLE = 2


def _ours(step: Step, reading: str) -> Rows:
    """Return our Table 4: the mean, minimum and maximum under each quantity and group."""
    table = step.table("table_4")
    return by_forcing(table, ["quantity", "group"], STATISTICS, under="reading")[reading]


def _others(step: Step) -> dict[str, Rows]:
    """Return the same under each of the other forcings that the paper does not contradict."""
    table = step.table("table_4_by_forcing")
    return admitted(step, by_forcing(table, ["quantity", "group"], STATISTICS))


def _cells(summary: Rows) -> dict[str, float]:
    """Return the numbers of a Table 4 under the ids of the printed ones."""
    return {
        f"table_4.{quantity}.{group}{end}": value
        for (quantity, group), values in summary.items()
        for end, value in zip(STATISTICS.values(), values.tolist(), strict=True)
    }


def as_printed(step: Step) -> Results:
    """With eq. 5 as printed, and the number of predators that suits it best."""
    summary = _ours(step, AS_PRINTED)
    cells = _cells(summary)
    ours = cells["table_4.biomass.total"]
    printed = step.value("table_4.biomass.total")
    reason = ""
    if spread([ours, printed]) > _WRONG_AS_A_WHOLE:
        reason = f"this run is wrong as a whole, with {ours:.3g} mg C/m² for {printed:g}"
    found = {cell: Computed(value) for cell, value in cells.items()} | _orders(step, summary)
    return {
        claim: replace(result, no_pass=reason)
        for claim, result in found.items()
        if not claim.startswith(_WITHOUT_RUN)
    }


def table_4(step: Step) -> Results:
    """Every number of Table 4, with eq. 5 corrected."""
    ours = _cells(_ours(step, CORRECTED))
    others = {name: _cells(summary) for name, summary in _others(step).items()}
    smooth = not all(step.slot(name) for name in forcing.SLOTS)
    printed = {cell: step.value(cell) for cell in ours}

    def result(cell: str, value: float, **choices: list[Alternative]) -> Computed:
        # `_excuse` reads the printed number. The explicit interval keeps its rounding out of ours.
        excuse = _excuse(cell, value, printed, smooth=smooth)
        return Computed(value, interval=(value, value), no_fail=excuse, choices=choices)

    results: Results = {}
    for cell, value in ours.items():
        answers = {name: result(cell, cells[cell]) for name, cells in others.items()}
        results[cell, CORRECTED] = result(cell, value, **other_forcings(answers, {}))
    return results


def _excuse(cell: str, ours: float, printed: dict[str, float], *, smooth: bool) -> str:
    """Return why a miss of this cell would be our doing and not the paper's, or "".

    Our smooth year can narrow a range, and our start can lower 2A. But neither explains every miss:
    our minimum or maximum must lie between the printed one and the printed mean, and our mean
    between the printed mean and the printed minimum.
    """
    mean = cell.removesuffix(".min").removesuffix(".max")
    limit = f"{mean}.min" if cell == mean else mean
    low, high = sorted((printed[cell], printed[limit]))
    if not low < ours < high:
        return ""
    if cell in _RAISED_BY_THE_START:
        return "2A's maximum is far above the rest of its range, and may be the unprinted start"
    if smooth and cell != mean:
        return "our range is the narrower, and a smooth year lacks the extremes of a measured one"
    return ""


def start(step: Step) -> Results:
    """2A's mean, if its maximum was the start."""
    means = step.table("start_at_maximum").set_index("group")["mean"]
    return {("table_4.biomass.2A", "start-at-maximum"): means["2A"]}


def orders(step: Step) -> Results:
    """What the text says of Table 4, with eq. 5 corrected."""
    others = {name: _orders(step, summary) for name, summary in _others(step).items()}
    results: Results = {}
    for claim, result in _orders(step, _ours(step, CORRECTED)).items():
        answers = {name: found[claim].value for name, found in others.items()}
        results[claim, CORRECTED] = replace(result, choices=other_forcings(answers, {}))
    return results


def _orders(step: Step, summary: Rows) -> dict[str, Computed]:
    """Return whether each of the text's statements about the groups is true of one Table 4."""

    def of(quantity: str, statistic: str = "mean") -> Array:
        """Return one statistic of the four groups."""
        place = list(STATISTICS).index(statistic)
        return np.array([summary[quantity, group][place] for group in GROUPS])

    alike = step.setting("criteria.alike")
    rates = ("consumption_rate", "assimilation_rate", "assimilation_efficiency")
    factor = max(float(spread(of(name))) for name in rates)
    flows = [of(name) for name in ("consumption", "assimilation", "defecation")]
    ranges = [of(name, "max") - of(name, "min") for name in ("biomass", "predation_mortality")]
    found = {
        "stock_order": in_order(of("biomass"), ("2B", "1B", "2A", "1A")),
        "loss_order": in_order(of("loss_rate"), ("1A", "2A", "1B", "2B")),
        "efficiency_order": in_order(of("production_efficiency"), ("2B", "1B", "2A", "1A")),
        "mortality_order": in_order(of("predation_mortality"), ("2B", "1B")),
        "dominant_fluxes": Computed(all(map(dominant_higher, flows))),
        "dominant_vary_more": Computed(all(map(dominant_higher, ranges))),
        "equal_rates": Computed(factor <= alike, f"They differ by a factor of {factor:.2f}."),
    }
    if step.slot("detritus") and step.slot("bacteria"):
        efficiencies = ("assimilation_efficiency", "production_efficiency")
        widest = max((of(name, "max") / of(name, "min")).max() for name in efficiencies)
        found["steady_efficiencies"] = Computed(widest <= alike)
    return found
