"""Judges the claims that noise lowers the densities, and that only the worst kills species."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from littoral.authoring import Alternative, Computed, Results, Step
from littoral.papers.flynn_pereira.columns import Columns
from littoral.papers.flynn_pereira.controls import ALIKE, BUILT_IN, GRADED
from littoral.papers.flynn_pereira.model import EXTREME, NAMES, PRINTED_SCENARIOS, listed
from littoral.papers.flynn_pereira.outcomes import THRESHOLD
from littoral.papers.flynn_pereira.tallies import MOST, OTHER_SHARES, SHARE, Tallies, read_tallies


def losses(step: Step) -> Results:
    """Which scenarios lose species, and whether those come back."""
    results: Results = {}
    for tallies in read_tallies(step).by_reading():
        controls = tallies.controls(
            _all_survive,
            present=BUILT_IN,
            absent=[GRADED],
            how="No loss must be found without competition under the noise of scenario 3, and some "
            "with competition under that of scenario 4.",
        )
        for scenario in ("2", "3"):
            judged = _under_thresholds(tallies, scenario, _none_lost)
            results[f"no_extinction.{scenario}", tallies.reading] = replace(
                judged, controls=controls
            )
        worst = tallies.of(EXTREME)
        judged = _under_thresholds(tallies, EXTREME, _each_lost)
        shares = [Alternative(name, _each_lost(worst, s).value) for name, s in OTHER_SHARES.items()]
        results["extinction.4", tallies.reading] = replace(
            judged, choices={**judged.choices, SHARE: shares}
        )
        results["reappear", tallies.reading] = _under_thresholds(tallies, EXTREME, _all_return)
    return results


def falling_means(step: Step) -> Results:
    """Whether every species is scarcer in each scenario than in the one before."""
    results: Results = {}
    for tallies in read_tallies(step).by_reading():
        scenarios = [tallies.of(name) for name in PRINTED_SCENARIOS]
        by_species = {
            column: np.transpose([scenario[column] for scenario in scenarios])
            for column in ("mean", "mean_low", "mean_high")
        }
        means = zip(NAMES, by_species["mean"], strict=True)
        figures = "; ".join(f"{name}: {listed(row)}" for name, row in means)
        fall = (np.diff(by_species["mean"]) < 0).all()
        unsure = fall and not _surely_fall(by_species)
        results["means_fall", tallies.reading] = Computed(
            fall,
            f"By scenario, {figures}.",
            undecided="more runs are needed to tell a fall from chance" if unsure else "",
            no_pass=tallies.no_pass,
            controls=tallies.controls(
                _surely_fall,
                present=GRADED,
                absent=[ALIKE],
                how="A fall must be found along three species that each have half the capacity of "
                "the one before, and not along three that differ only in their random numbers.",
            ),
        )
    return results


def _surely_fall(means: Columns) -> bool:
    """Return whether each mean's interval lies wholly below the one before, on the last axis."""
    return bool((means["mean_high"][..., 1:] < means["mean_low"][..., :-1]).all())


def _under_thresholds(
    tallies: Tallies, scenario: str, judge: Callable[[Columns], Computed]
) -> Computed:
    """Judge one scenario, and again under each other extinction threshold as an alternative."""

    def judged(under: Tallies) -> Computed:
        return judge(under.of(scenario))

    choices = tallies.alternatives(judged, only=THRESHOLD)
    return replace(judged(tallies), choices=choices, no_pass=tallies.no_pass)


def _all_survive(tally: Columns) -> bool:
    return bool((tally["surviving"] == 1).all())


def _none_lost(tally: Columns) -> Computed:
    return Computed(_all_survive(tally), _extinctions(tally))


def _each_lost(tally: Columns, most: float = MOST) -> Computed:
    return Computed((1 - tally["surviving"] > most).all(), _extinctions(tally))


def _extinctions(tally: Columns) -> str:
    runs = tally["runs"]
    return f"Extinct in {listed((1 - tally['surviving']) * runs)} of {runs[0]:,.0f} runs."


def _all_return(tally: Columns) -> Computed:
    """Return whether all three species vanish and come back in most runs."""
    share = tally["all_returned"][0]
    detail = (
        f"All three vanish and return in {share:.0%} of runs, and each alone in "
        f"{listed(100 * tally['returned'])}%."
    )
    one_run = "the text describes one run, which is possible but not the rule"
    return Computed(share > MOST, detail, undecided=one_run if 0 < share <= MOST else "")
