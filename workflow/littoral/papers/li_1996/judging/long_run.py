"""Table 4 and what the text says of it, against our runs."""

from dataclasses import replace

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import forcing
from littoral.papers.li_1996.judging.printed import in_order
from littoral.papers.li_1996.model import (
    AMOUNTS,
    COLUMNS,
    CORRECTED,
    DOMINANT,
    GROUPS,
    QUANTITIES,
    RARE,
    READINGS,
    STATISTICS,
)
from littoral.vocabulary import AS_PRINTED

_CELLS = [
    f"table_4.{quantity}.{column}{end}"
    for quantity in QUANTITIES
    for column in COLUMNS
    for end in STATISTICS.values()
]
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
_RAISED_BY_THE_START = {f"table_4.{name}.2A{end}" for name in AMOUNTS for end in ("", ".max")}
_KIND = "saturating forcing"


def _summaries(step: Step, name: str) -> Array:
    """By reading or forcing, quantity, column and statistic. The statistics stand last."""
    values = step.table(name).iloc[:, -len(STATISTICS) :].to_numpy(float)
    return np.asarray(values.reshape(-1, len(QUANTITIES), len(COLUMNS), len(STATISTICS)))


def as_printed(step: Step) -> Results:
    """With eq. 5 as printed, and the number of predators that suits it best."""
    summary = _summaries(step, "table_4")[READINGS.index(AS_PRINTED)]
    ours, printed = summary[0, -1, 0], step.value("table_4.biomass.total")
    wrong = max(ours / printed, printed / ours) > 2
    reason = f"this run is wrong as a whole, with {ours:.3g} mg C/m² for {printed:g}" * bool(wrong)
    found = dict(zip(_CELLS, map(Computed, summary.ravel()), strict=True)) | _orders(step, summary)
    return {
        claim: replace(result, no_pass=reason)
        for claim, result in found.items()
        if not claim.startswith(_WITHOUT_RUN)
    }


def _under_other_forcings(step: Step) -> Array:
    """The groups' equal consumption rates show that the food saturated in the run of Table 4, so
    that table is not held against forcings with limiting food.
    """
    others = _summaries(step, "table_4_by_forcing")
    return others[step.table("forcing_ensemble")["food"] == 1] if len(others) else others


def table_4(step: Step) -> Results:
    """Every number of Table 4, with eq. 5 corrected."""
    ours = _summaries(step, "table_4")[-1].ravel().tolist()
    others = _under_other_forcings(step).reshape(-1, len(_CELLS)).T.tolist()
    smooth = not all(step.slot(name) for name in forcing.SLOTS)
    printed = {cell: step.value(cell) for cell in _CELLS}
    return {
        (cell, CORRECTED): Computed(
            value,
            interval=(value, value),  # the printed number is read, but its rounding has no part
            choices={_KIND: values} if values else {},
            no_fail=_excuse(cell, value, printed, smooth=smooth),
        )
        for cell, value, values in zip(_CELLS, ours, others, strict=True)
    }


def _excuse(cell: str, ours: float, printed: dict[str, float], *, smooth: bool) -> str:
    """Why this miss would be ours, and not the paper's. Smoothing cannot take an extreme past the
    mean, and a start cannot make up for a mean below the minimum, so such misses have no excuse.
    """
    mean = cell.removesuffix(".min").removesuffix(".max")
    low, high = sorted((printed[cell], printed[f"{mean}.min" if cell == mean else mean]))
    if not low < ours < high:
        return ""
    if cell in _RAISED_BY_THE_START:
        return "2A's maximum is far above the rest of its range, and may be the unprinted start"
    if smooth and cell != mean:
        return "our range is the narrower, and a smooth year lacks the extremes of a measured one"
    return ""


def start(step: Step) -> Results:
    """2A's mean, if its maximum was the start."""
    means = step.table("start_at_maximum")["mean"]
    return {("table_4.biomass.2A", "start-at-maximum"): means.iloc[GROUPS.index("2A")]}


def orders(step: Step) -> Results:
    """What the text says of Table 4, with eq. 5 corrected."""
    others = [_orders(step, summary) for summary in _under_other_forcings(step)]
    return {
        (claim, CORRECTED): replace(
            result, choices={_KIND: [each[claim].value for each in others]} if others else {}
        )
        for claim, result in _orders(step, _summaries(step, "table_4")[-1]).items()
    }


def _orders(step: Step, summary: Array) -> dict[str, Computed]:
    mean, low, high = (
        dict(zip(QUANTITIES, summary[:, :-1, index], strict=True)) for index in range(3)
    )
    alike = step.setting("criteria.alike")
    rates = ("consumption_rate", "assimilation_rate", "assimilation_efficiency")
    spread = max(mean[name].max() / mean[name].min() for name in rates)
    flows = (mean[name] for name in ("consumption", "assimilation", "defecation"))
    ranges = (high[name] - low[name] for name in ("biomass", "predation_mortality"))
    found = {
        "stock_order": in_order(mean["biomass"], ("2B", "1B", "2A", "1A")),
        "loss_order": in_order(mean["loss_rate"], ("1A", "2A", "1B", "2B")),
        "efficiency_order": in_order(mean["production_efficiency"], ("2B", "1B", "2A", "1A")),
        "mortality_order": in_order(mean["predation_mortality"], ("2B", "1B")),
        "dominant_fluxes": Computed(all(map(dominant_higher, flows))),
        "dominant_vary_more": Computed(all(map(dominant_higher, ranges))),
        "equal_rates": Computed(spread <= alike, f"They differ by a factor of {spread:.2f}."),
    }
    if step.slot("detritus") and step.slot("bacteria"):
        names = ("assimilation_efficiency", "production_efficiency")
        found["steady_efficiencies"] = Computed(max(max(high[n] / low[n]) for n in names) <= alike)
    return found


def dominant_higher(by_group: Array) -> bool:
    return bool(by_group[DOMINANT].min() > by_group[RARE].max())
