"""Judges the claims that the genera take turns at being the most abundant, or no longer do."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.authoring import Alternative, Computed, Results, Step
from littoral.papers.flynn_pereira.columns import Columns
from littoral.papers.flynn_pereira.controls import BUILT_IN, NO_SEASONS
from littoral.papers.flynn_pereira.model import CORRECTED, EXTREME
from littoral.papers.flynn_pereira.tallies import MOST, OTHER_SHARES, SHARE, Tallies, read_tallies

_SCENARIOS = {
    "alternating_dominance": "1",
    "cycle_kept.2": "2",
    "cycle_kept.3": "3",
    "cycle_lost": EXTREME,
}


def dominance(step: Step) -> Results:
    """Whether each genus has its turn in every cycle, in each of the four scenarios."""
    results: Results = {}
    table = read_tallies(step)
    for claim, scenario in _SCENARIOS.items():
        for tallies in table.by_reading(scenario):
            judge = partial(_judged, scenario=scenario)
            choices = tallies.alternatives(judge)
            if choices and scenario != "1":
                choices[SHARE] = [
                    Alternative(name, judge(tallies, most=share))
                    for name, share in OTHER_SHARES.items()
                ]
            turn = ""
            if scenario == EXTREME and tallies.reading == CORRECTED:
                turn = _where_turns_return(step.table("noise_sweep"))
            results[claim, tallies.reading] = replace(
                judge(tallies), choices=choices, breaks_at=turn
            )
    return results


def _where_turns_return(sweep: pd.DataFrame) -> str:
    """Describe the harshest level of noise tried at which most runs keep their turns."""
    kept = sweep[(sweep["reading"] == CORRECTED) & (sweep["alternating"] > MOST)]
    if kept.empty:
        return ""
    return f"Most runs keep their turns if ε never falls below {kept['lowest_noise'].min():g}."


def _judged(tallies: Tallies, scenario: str, most: float = MOST) -> Computed:
    """Return whether the turns go on in most runs, or in the last scenario whether they end."""
    tally = tallies.of(scenario)
    share = tally["alternating"][0]
    controls = tallies.controls(
        _passes,
        present=BUILT_IN,
        absent=NO_SEASONS,
        how="Turns must be found among species with opposite seasons and no competition, under "
        "the noise of scenario 3. They must not be found in the model without seasons, under the "
        "noise of scenario 3 or 4, whichever gives more.",
    )
    if scenario == "1":
        detail = f"The genera {'take' if share else 'do not take'} turns in every cycle."
        return Computed(share > most, detail, controls=controls)
    error = np.sqrt(share * (1 - share) / tally["runs"][0])
    detail = (
        f"The genera take turns in every cycle in {share:.1%} of {tally['runs'][0]:,.0f} runs "
        f"(standard error {error:.2%})."
    )
    no_pass = tallies.no_pass
    if scenario != EXTREME:
        return Computed(share > most, detail, controls=controls, no_pass=no_pass)
    if not tallies.without_noise["alternating"][0]:
        no_pass = "with this r dominance does not alternate even without noise"
    return Computed(1 - share > most, detail, controls=controls, no_pass=no_pass)


def _passes(tally: Columns) -> NDArray[np.bool]:
    """Return a truth value for each run, so that the controls can report how many there were.

    Only their share is known, so 60% of 500 runs becomes 300 true values and then 200 false ones.
    """
    runs = int(tally["runs"][0])
    return np.asarray(np.arange(runs) < round(tally["alternating"][0] * runs))
