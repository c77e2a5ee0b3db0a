"""What sets the stocks and what moves them, under each forcing that fits Table 4."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import experiments, forcing
from littoral.papers.li_1996.judging.long_run import dominant_higher
from littoral.papers.li_1996.model import CORRECTED, DOMINANT, FACTORS, GROUPS, RARE
from littoral.papers.li_1996.sensitivity import MEASURES


def _first_of(holds: NDArray[np.bool], detail: str, **more: NDArray[np.bool]) -> Computed:
    """The first forcing is the one in use, and the rest are other choices."""
    choices = {kind: each for kind, each in {"forcing": holds[1:], **more}.items() if len(each)}
    detail += f" It holds under {holds[1:].sum()} of {len(holds) - 1} other forcings." * (
        len(holds) > 1
    )
    return Computed(holds[0], detail, choices=choices)


def _numbers(step: Step, name: str, columns: tuple[str, ...]) -> Array:
    table = step.table(name)
    return table.to_numpy()[:, list(map(list(table).index, columns))].astype(float)


def stocks(step: Step) -> Results:
    """Which trait, made equal in all groups, takes most from the differences among the four stocks
    (section 3.1), and from the lead of the dominant ones (the abstract).
    """
    means = _numbers(step, "stock_causes_by_forcing", GROUPS)
    means = means.reshape(-1, len(experiments.TREATMENTS), len(GROUPS))
    spread = means.max(axis=-1) / means.min(axis=-1)
    lead = means[..., DOMINANT].sum(axis=-1) / means[..., RARE].sum(axis=-1)
    dominate = np.array([dominant_higher(unchanged) for unchanged in means[:, 0]])
    results: Results = {}
    for claim, measure, ratios, premise in (
        ("loss_sets_stocks", "Largest over smallest stock", spread, True),
        ("loss_gives_dominance", "Stock of 1B and 2B over that of 1A and 2A", lead, dominate),
    ):
        pairs = zip(experiments.TREATMENTS, ratios[0], strict=True)
        listed = "; ".join(f"{name}: {ratio:.1f}" for name, ratio in pairs)
        holds = premise & (ratios.argmin(axis=1) == experiments.TREATMENTS.index("loss rate"))
        results[claim, CORRECTED] = _first_of(holds, f"{measure}, by what is made equal: {listed}.")
    return results


def sensitivity(step: Step) -> Results:
    """Section 3.2 by the paper's own measure, the greatest less the least biomass."""
    shape = (-1, len(MEASURES), len(GROUPS), len(FACTORS))
    by_forcing, by_seed = (
        _numbers(step, name, tuple(FACTORS)).reshape(shape)[:, :, DOMINANT]
        for name in ("output_ranges", "output_ranges_by_seed")
    )
    results: Results = {}
    for index, factor in list(enumerate(FACTORS))[1:]:
        holds, seeds = (
            np.asarray((r[..., index] > r[..., 0]).all(axis=-1)) for r in (by_forcing, by_seed)
        )
        pairs = (
            f"{GROUPS[group]}: {ranges[index]:,.0f} against {ranges[0]:,.0f}"
            for group, ranges in zip(DOMINANT, by_forcing[0, 0], strict=True)
        )
        detail = f"Output range in mg C/m², {'; '.join(pairs)}."
        result = _first_of(holds[:, 0], detail, seed=seeds[:, 0], measure=holds[0, 1:])
        if factor == "predators" and not all(step.slot(name) for name in forcing.PREDATORS):
            why = "the range turns on whether a few draws run away, and so on the mix of predators"
            result = replace(result, undecided=f"{why}, which is not printed")
        results[f"dominant_sensitivity.{factor}", CORRECTED] = result
    return results


def food_and_1a(step: Step) -> Results:
    """The sentence can compare the groups, by difference or by ratio, or the factors within 1A."""
    table = step.table("envelopes")
    spans, folds = (
        table.assign(width=width).pivot_table(index="group", columns="factor", values="width")
        for width in (table["high"] - table["low"], np.log(table["high"] / table["low"]))
    )
    widest, most, first = spans["food"].idxmax(), folds["food"].idxmax(), spans.T["1A"].idxmax()
    detail = f"Food's output range is widest in {widest!s} as a difference, and in {most!s} as a "
    detail += f"ratio. Within 1A, the widest range is that of {first!s}."
    others = {"measure": [most == "1A", first == "food"]}
    return {("food_moves_1A_most", CORRECTED): Computed(widest == "1A", detail, choices=others)}


def variation(step: Step) -> Results:
    """Whether a cause alone swings the biomass through the year more than food alone does.

    Food and predators are constant in the forcing in use, so the median of the other forcings
    stands for it, unless their series are in the slots.
    """
    swings = step.table("seasonal_swings")
    measured = all(step.slot(name) for name in ("detritus", "bacteria", *forcing.PREDATORS))
    others = swings.iloc[1:]
    if others.empty and not measured:
        return {}
    results: Results = {}
    for claim, cause in (
        ("over_food.predators", "predators"),
        ("over_food.temperature", "temperature"),
        ("predation_drives_variation", "predators_and_temperature"),
    ):
        ours, food = (swings if measured else others)[[cause, "food"]].median()
        detail = (
            f"Alone, {cause.replace('_', ' ')} swing{'s' * (cause == 'temperature')} the total "
        )
        detail += f"by {ours:.0%} of its mean, and food by {food:.0%}"
        holds = np.append(ours > food, others[cause] > others["food"])
        result = _first_of(holds, detail + " (medians)" * (not measured) + ".")
        if cause == "predators_and_temperature" and not measured:
            reason = (
                "we fit the predators' cycle to the printed swing, and set the food's ourselves"
            )
            result = replace(result, no_pass=reason)
        results[claim, CORRECTED] = result
    return results


def gradient(step: Step) -> Results:
    """Section 4.1, on those levels of the macrobenthos at which the stock does not run away.

    The paper speaks of the whole estuary, and also compares its brackish site with the marine zone.
    So the stretch seaward of the site is judged too, under each of the other forcings.
    """
    table = _numbers(step, "gradient_by_forcing", experiments.GRADIENT)
    levels = np.unique(table[:, 0])
    _, means, variations, thresholds, gone = table.T.reshape(table.shape[1], -1, len(levels))
    least, site, results = gone.argmin(axis=1), np.abs(levels - 1).argmin(), Results()
    for claim, values, sign in (
        ("gradient_stock", means, -1),
        ("gradient_stability", variations, 1),
    ):
        # Most steps from one level to the next must go the paper's way.
        ways = np.sign(sign * np.diff(np.log(values)).round(4))
        holds = (ways * (1 - gone[:, :-1])).sum(axis=1) > 0
        seaward = sign * (values[:, site] - values[np.arange(len(values)), least]) > 0
        detail = f"From {values[0, -1]:.3g} at {levels[-1]:.2f} times the macrobenthos to "
        detail += f"{values[0, least[0]]:.3g} at {levels[least[0]]:.2f} times. "
        detail += f"Below {thresholds[0, 0]:.2f} times, the predators cannot hold the stock."
        if site == 0:
            no_fail = "the setting `gradient` has no level seaward of the site"
            results[claim, CORRECTED] = replace(_first_of(holds, detail), no_fail=no_fail)
            continue
        result = _first_of(holds, detail, **{"forcing, seaward of the site": seaward[1:]})
        stretch = f" Seaward of the study site alone, it holds under {seaward[1:].sum()} of them."
        results[claim, CORRECTED] = replace(
            result, detail=result.detail + stretch * (len(holds) > 1)
        )
    return results
