"""Judges which species lasts longest, and peaks highest, under extreme noise."""

import itertools
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from littoral.authoring import Alternative, Computed, Results, Step, exceeds
from littoral.ecology.arrays import Array
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.columns import Columns
from littoral.papers.flynn_pereira.controls import ALIKE, GRADED
from littoral.papers.flynn_pereira.model import CORRECTED, EVERY, EXTREME, NAMES, listed
from littoral.papers.flynn_pereira.outcomes import THRESHOLD, VISIBLE
from littoral.papers.flynn_pereira.tallies import MOST, Tallies, read_tallies
from littoral.papers.flynn_pereira.variations import ENDLESS, TABLE_1

# For each claim, how many species are said to outlast the rest, counted from the top of Table 1.
_LONGER_LIVED = {"penantis_first": 2, "hyale_longest": 1}
# A nudge lowers one printed parameter by 5%. These are the multiples of it, the smallest first,
# over which we take its effect to be a straight line.
_REACH = np.array(sorted(np.linspace(-6, 6, 601), key=abs))


class _Measure(NamedTuple):
    """A column of the tallies by which the species are put in order."""

    column: str
    unit: str
    tie: float
    """A lead smaller than this counts as a tie."""
    scale: float = 1
    """The factor that turns the column into the unit, such as 100 for a share in percent."""


# The day of a loss is known only to within the days between samples, so a smaller lead is a tie.
_LASTED = _Measure("lasted", "days", tie=EVERY)
_PEAK = _Measure("peak", "individuals", tie=VISIBLE)


def persistence_order(step: Step) -> Results:
    """Which species last longer, by the mean days until they are first lost."""
    variations = step.table("persistence_variations")
    results: Results = {}
    readings = read_tallies(step).by_reading()
    for tallies, (claim, first) in itertools.product(readings, _LONGER_LIVED.items()):
        tally = tallies.of(EXTREME)
        judge = partial(_judged, measure=_LASTED, first=first)
        judged = judge(tallies)
        detail = (
            f"{judged.detail} Times are capped at the run's {model.days(step):,} days. Never "
            f"extinct in {listed(100 * tally['surviving'])}% of runs, and the first to go in "
            f"{listed(100 * tally['lost_first'])}%."
        )
        judged = replace(judged, detail=detail)
        # A wrong model has no variations, and needs no alternatives.
        if tallies.reading == CORRECTED and not variations.empty:
            measures = _other_measures(tallies, variations, first, model.days(step))
            leads = f"The lead is {_lead(tally['lasted'], first):.0f} days within the run"
            if np.isfinite(endless := _lead(_row(variations, ENDLESS), first)):
                leads += f", and about {endless:.0f} if runs have no end"
            judged = replace(
                judged,
                choices={
                    **tallies.alternatives(judge, only=THRESHOLD),
                    "measure of persistence": measures,
                },
                breaks_at=f"{leads}. {_nearest_turn(variations, first)}",
            )
        results[claim, tallies.reading] = judged
    return results


def peak_order(step: Step) -> Results:
    """Whether Hyale peaks higher than both Caprella."""
    return {
        ("hyale_highest", tallies.reading): _judged(tallies, _PEAK, first=1)
        for tallies in read_tallies(step).by_reading()
    }


def _judged(tallies: Tallies, measure: _Measure, first: int) -> Computed:
    """Return whether the `first` species are ahead under extreme noise, with the controls."""

    def found(control: Columns) -> bool:
        result = _ahead(control, measure, first)
        return bool(result.value) and not result.undecided

    controls = tallies.controls(
        found,
        present=GRADED,
        absent=[ALIKE],
        how="The order must be found among competitors that each have half the capacity of the "
        "one before, and not among three species that are alike.",
    )
    ours = _ahead(tallies.of(EXTREME), measure, first)
    return replace(ours, controls=controls, no_pass=tallies.no_pass)


def _ahead(tally: Columns, measure: _Measure, first: int) -> Computed:
    """Return whether the first few species of Table 1 all exceed the others.

    `first` says how many: 1 is Hyale alone, and 2 adds C. danilevskii. The closest pair decides.
    """
    values = measure.scale * tally[measure.column]
    higher = int(values[:first].argmin())
    lower = first + int(values[first:].argmax())
    # The errors of the gaps between species 0 and 1, 1 and 2, and 2 and 0 are in rows 0, 1 and 2.
    listed_with = higher if lower == higher + 1 else lower
    error = measure.scale * tally[f"{measure.column}_gap_error"][listed_with]
    detail = (
        f"On average {listed(values)} {measure.unit}; the pair that decides is {NAMES[higher]} "
        f"and {NAMES[lower]}."
    )
    lead = values[higher] - values[lower]
    return exceeds(lead, error, tie_within=measure.tie, unit=measure.unit, detail=detail)


def _lead(values: Array, first: int) -> Array:
    """Return the lead of the `first` species over the others, on the last axis."""
    return np.asarray(values[..., :first].min(axis=-1) - values[..., first:].max(axis=-1))


def _other_measures(
    tallies: Tallies, variations: pd.DataFrame, first: int, days: int
) -> list[Alternative]:
    """Judge by other meanings of lasting longer. The paper does not say which it took."""
    present = _Measure("present", "days", tie=EVERY, scale=days)
    visible = _Measure("visible", "days", tie=EVERY, scale=days)
    intact = _Measure("surviving", "percent", tie=0, scale=100)
    dips = 1 - tallies.of("3")["always_visible"].min()
    too_high = (
        f"a species falls below {VISIBLE} in {dips:.0%} of the runs of scenario 3, where the paper "
        "has no extinction"
    )
    endless = _lead(_row(variations, ENDLESS), first)
    no_rate = "a species was never lost in the last year, so we cannot tell how long it would last"
    return [
        Alternative("days present", _judged(tallies, present, first)),
        Alternative(
            f"days above {VISIBLE}",
            _judged(tallies, visible, first),
            refuted_by=too_high if dips > MOST else "",
        ),
        Alternative("share never extinct", _judged(tallies, intact, first)),
        Alternative(
            "runs without end",
            Computed(endless > EVERY, undecided=no_rate if np.isnan(endless) else ""),
        ),
    ]


def _row(variations: pd.DataFrame, name: str) -> Array:
    """Return the days that each species lasts under one variation."""
    return np.asarray(variations.loc[variations["variation"] == name, NAMES].to_numpy()[0])


def _nearest_turn(variations: pd.DataFrame, first: int) -> str:
    """Describe the smallest change of one printed parameter that makes or unmakes the lead.

    The effect of each nudge, of 5%, is extended as a straight line to 30% either way.
    """
    ours = _row(variations, TABLE_1)
    nudges = variations.dropna(subset="printed")
    effects = nudges[NAMES].to_numpy() - ours
    leads = _lead(ours + _REACH[:, None, None] * effects, first)
    lead = _lead(ours, first)
    turned = np.argwhere((leads > EVERY) != (lead > EVERY))
    if len(turned) == 0:
        return "No change of one printed parameter by up to 30% is expected to change the order."
    reach, row = turned[0]
    nudge = nudges.iloc[row]
    change = _REACH[reach] * (nudge["value"] - nudge["printed"])
    error = nudge["standard_error"] * abs(change / (leads[reach, row] - lead))
    return (
        f"Within the run it {'falls below' if lead > EVERY else 'exceeds'} {EVERY} days if "
        f"{nudge['variation']} is about {_two_digits(nudge['printed'] + change)} (standard error "
        f"{_two_digits(error)}) instead of {nudge['printed']:,g}."
    )


def _two_digits(value: float) -> str:
    return f"{float(f'{value:.2g}'):,g}"
