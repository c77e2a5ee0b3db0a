"""Judges what moves the stock through the year."""

import numpy as np

from littoral.authoring import Alternative, Computed, Controls, Results, Step
from littoral.papers.li_1996 import cases, forcing, model
from littoral.papers.li_1996.cases import IN_USE
from littoral.papers.li_1996.judging.evidence import other_forcings
from littoral.papers.li_1996.model import CORRECTED


def variation(step: Step) -> Results:
    """Whether a cause alone swings the biomass through the year more than food alone does.

    Food and predators are constant in the forcing in use, so the median of the other forcings
    stands for it, unless their series are in the slots.
    """
    swings = step.table("seasonal_swings").set_index("forcing")
    refuted = cases.refutations(step)
    measured = forcing.has_food_and_predator_series(step)
    ours = swings.loc[[IN_USE]] if measured else swings.drop(index=[IN_USE, *refuted])
    if ours.empty:
        return {}
    doubt = "we fit the predators' cycle to the printed swing, and set the food's ourselves"
    results: Results = {}
    for claim, cause in (
        ("over_food.predators", "predators"),
        ("over_food.temperature", "temperature"),
        ("predation_drives_variation", "predators_and_temperature"),
    ):
        swing, by_food = ours[[cause, "food"]].median()
        name = cause.replace("_", " ")
        holds = dict(zip(swings.index, swings[cause] > swings["food"], strict=True))
        turn = f"With {name} alone, the swing is {swing / max(by_food, 1e-4):.2g} times food's."
        results[claim, CORRECTED] = Computed(
            swing > by_food,
            f"The total swings by {swing:.0%} of its mean with {name} alone, and by "
            f"{by_food:.0%} with food alone{'' if measured else ' (medians)'}.",
            choices=other_forcings(holds, refuted),
            no_pass=doubt if cause != "predators" and not measured else "",
            breaks_at=turn if measured else "",
        )
    return results


def food_alone(step: Step) -> Results:
    """Whether Table 4's swing in biomass is beyond any diet that its efficiencies allow."""
    diets = step.table("diet_swings")
    mean, least, most = model.printed_summary(step, "biomass", "total")
    diets["swing"] = (diets["most"] - diets["least"]) / mean
    widest = diets.groupby("widening")["swing"].max()
    allowed = diets[diets["widening"] == 1]
    printed = (most - least) / mean
    bound = allowed["swing"].max()
    if widest.max() < printed:
        turn = f"It stands if the assimilation efficiency ranges {widest.index.max():g} times"
    else:
        needed = np.interp(printed, widest, widest.index)
        turn = f"Food would do if the assimilation efficiency ranged {needed:.1f} times"
    # One printed extreme may be the start of the run, and no swing at all.
    extremes = [
        Alternative("the least alone", allowed["least"].min() > least),
        Alternative("the greatest alone", allowed["most"].max() < most),
    ]
    swings = cases.without_refuted(step, step.table("seasonal_swings"))
    result = Computed(
        printed > bound,
        f"The most extreme diet swings the total by {bound:.0%} of its mean, and Table 4 by "
        f"{printed:.0%}. No diet takes it below {allowed['least'].min():.0f} or above "
        f"{allowed['most'].max():.0f} mg C/m².",
        choices={"extreme": extremes},
        controls=Controls(
            present=swings["predators_and_temperature"] > bound,
            absent=swings["food"] > bound,
            how="Runs in which only predators and temperature have seasons, and only the food.",
        ),
        breaks_at=f"{turn} as widely as printed.",
    )
    return {("swing_exceeds_food", CORRECTED): result}
