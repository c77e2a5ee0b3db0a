"""Builds the controls of our criteria: models in which we know the answer, since we put it there.

Each is drawn from Table 2's calibrated ranges. Its four groups are then made alike, and one cause
of a difference is put back. None reads the best fit, our forcing or a slot.
"""

import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import balance, forcing, model
from littoral.papers.li_1996.cases import Cases
from littoral.papers.li_1996.model import RARE, SYMBOLS

LOSSES_DIFFER = "the rare groups lose more"
DIETS_DIFFER = "the rare groups eat poorer food"
REFUGES_DIFFER = "the rare groups hide less"
FRESH_FOOD_LIMITS = "the rare groups live on scarce bacteria"
SEASONAL_MACROBENTHOS = "only the macrobenthos has seasons"
STEADY_MACROBENTHOS = "only the small predators have seasons"
NO_MACROBENTHOS = "there is no macrobenthos"

_DRAWS = 5
# The relative amplitude of all predators, and what the small ones add to it.
_WAVES = {SEASONAL_MACROBENTHOS: (0.5, -0.5), STEADY_MACROBENTHOS: (0, 0.5)}


def drawn(step: Step, *kinds: str) -> Cases:
    """Return five models of each kind. A model's name is its kind, a comma and a number."""
    tables = []
    for kind in kinds:
        table = _with_like_groups(step)
        _build_in(kind, table)
        tables.append(table.set_axis([f"{kind}, {number}" for number in range(1, _DRAWS + 1)]))
    table = pd.concat(tables)
    symbols = model.names(step)
    sets = table[symbols].to_numpy().T
    draft = Cases(step, sets, table.drop(columns=[*symbols, "margin"]), slots=())
    predators = table["margin"].to_numpy() / balance.of(draft.model()).margin
    return draft.with_fitted(predators=predators)


def kind_of(name: str) -> str:
    return name.rpartition(",")[0]


def _with_like_groups(step: Step) -> pd.DataFrame:
    """Draw models with four like groups, in a mild year with plentiful food and steady predators.

    A row has the parameters of Table 2, the quantities of a forcing, and the `margin` by which the
    predators are to outweigh the growth.
    """
    low, high = model.ranges(step, "calibrated")
    random = step.random("control models")
    draws = random.uniform(low, high, (_DRAWS, len(low)))
    # In the middle of their ranges, bacteria are better food than detritus.
    foods = model.rows_of(step, SYMBOLS["assimilation"])
    draws[:, foods] = (low + high)[foods] / 2
    table = pd.DataFrame(draws, columns=model.names(step))
    for trait in ("loss_rate", "detritus_path", "aggregation"):
        *others, of_omnivores = SYMBOLS[trait]
        table = table.assign(**dict.fromkeys(others, table[of_omnivores]))
    crest = random.uniform(0, YEAR, _DRAWS)
    return table.assign(
        temperature_mean=10,
        temperature_wave=8,
        bacteria=forcing.printed_detritus(step) * table["PATH(1)"] / table["BACDTB"],
        predators=1,
        small_share=0.2,
        predator_wave=0,
        small_wave=0,
        predator_crest=crest,
        small_crest=crest,
        margin=1.1,
    )


def _build_in(kind: str, table: pd.DataFrame) -> None:
    """Change a table of models with like groups, so that they are of this kind."""
    if kind == LOSSES_DIFFER:
        table[_of_rare("loss_rate")] += 0.06
    elif kind == DIETS_DIFFER:
        # More detritus dilutes the bacteria.
        table[_of_rare("detritus_path")] *= 20
    elif kind == REFUGES_DIFFER:
        table[_of_rare("aggregation")] /= 6
    elif kind == FRESH_FOOD_LIMITS:
        table[[*_of_rare("detritus_path"), "MPR"]] = 0
        # At half saturation, the better food does not quite make up for its scarcity.
        table["bacteria"] = table["HCIRF"] / table["BACDTB"]
    elif kind == NO_MACROBENTHOS:
        table["small_share"] = 1
    else:
        table["temperature_wave"] = 0
        table["predator_wave"], table["small_wave"] = _WAVES[kind]
        # The model is kept far from a runaway, with most deaths due to the small predators. More
        # macrobenthos then changes the seasons of the mortality more than how firmly it holds the
        # stock.
        table["small_share"] = 0.9
        table["margin"] = 2


def _of_rare(trait: str) -> list[str]:
    """Return the symbols of a trait of 1A and 2A."""
    return [SYMBOLS[trait][group] for group in RARE]
