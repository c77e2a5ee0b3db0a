"""Judges what sets the stocks, and which groups respond to their predators and to their food."""

from collections.abc import Callable

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.papers.controls import spread
from littoral.papers.li_1996 import model
from littoral.papers.li_1996.cases import IN_USE
from littoral.papers.li_1996.control_models import (
    DIETS_DIFFER,
    FRESH_FOOD_LIMITS,
    LOSSES_DIFFER,
    REFUGES_DIFFER,
)
from littoral.papers.li_1996.experiments import LESS_FRESH_FOOD, MORE_MACROBENTHOS, NOTHING
from littoral.papers.li_1996.judging.evidence import Rows, by_forcing, controls_of, judged
from littoral.papers.li_1996.model import CORRECTED, DOMINANT, GROUPS, RARE


def stocks(step: Step) -> Results:
    """Which trait, made equal in all groups, takes most from the differences among the four stocks
    (section 3.1), and from the lead of the dominant ones (the abstract).
    """
    runs = by_forcing(step.table("stock_causes_by_forcing"), ["equalised"], GROUPS)
    known = by_forcing(step.table("stock_causes_controls"), ["equalised"], GROUPS)

    def loss_matters_most(measure: Callable[[Array], Array], what: str) -> Computed:
        """Return whether one loss rate for all lowers this measure more than any other trait."""

        def holds(treated: Rows) -> bool:
            left = {trait: float(measure(means)) for trait, means in treated.items()}
            return bool(min(left, key=left.__getitem__) == "loss rate")

        ours = "; ".join(f"{trait}: {measure(means):.1f}" for trait, means in runs[IN_USE].items())
        return judged(
            step,
            runs,
            holds,
            detail=f"{what}, by what is made equal: {ours}.",
            controls=controls_of(holds, known, [LOSSES_DIFFER], [DIETS_DIFFER, REFUGES_DIFFER]),
        )

    dominance = loss_matters_most(model.lead, "Stock of 1B and 2B over that of 1A and 2A")
    if not model.dominant_higher(runs[IN_USE][NOTHING]):
        dominance = Computed(False, "1B and 2B do not dominate.")
    return {
        ("loss_sets_stocks", CORRECTED): loss_matters_most(spread, "Largest over smallest stock"),
        ("loss_gives_dominance", CORRECTED): dominance,
    }


def responses(step: Step) -> Results:
    """Whether the macrobenthos moves the dominant groups more than the rare ones (section 4.1),
    and whether bacteria and diatoms move the rare ones more (section 3.2).
    """
    runs = by_forcing(step.table("responses"), ["change"], GROUPS)
    known = by_forcing(step.table("responses_controls"), ["change"], GROUPS)
    alike = step.setting("criteria.alike")

    def responds_more(change: str, more: list[int], less: list[int], built_in: str) -> Computed:
        """Return whether both groups in `more` respond clearly more than both in `less`."""

        def ratio(rows: Rows) -> float:
            """Return the least change in log biomass among `more` over the greatest in `less`."""
            moved = np.abs(np.log(rows[change] / rows[NOTHING]))
            return float(moved[more].min() / max(moved[less].max(), 1e-6))

        def holds(rows: Rows) -> bool:
            return bool(ratio(rows) > alike)

        ours = runs[IN_USE]
        changes = zip(GROUPS, ours[change] / ours[NOTHING] - 1, strict=True)
        pair = " and ".join(GROUPS[group] for group in more)
        return judged(
            step,
            runs,
            holds,
            detail=f"With {change}: {', '.join(f'{name} {size:+.0%}' for name, size in changes)}.",
            controls=controls_of(holds, known, present=[built_in], absent=[REFUGES_DIFFER]),
            breaks_at=f"With {change}, {pair} each respond at least {ratio(ours):.2f} times as "
            f"much as the other two groups; we ask for {alike:g}.",
        )

    return {
        ("predators_move_dominant", CORRECTED): responds_more(
            MORE_MACROBENTHOS, more=DOMINANT, less=RARE, built_in=LOSSES_DIFFER
        ),
        ("rare_need_fresh_food", CORRECTED): responds_more(
            LESS_FRESH_FOOD, more=RARE, less=DOMINANT, built_in=FRESH_FOOD_LIMITS
        ),
    }
