"""Looks up the table `scenario_choices` for the judges of the noisy scenarios.

A tally is one scenario's rows of that table: the means and shares of its runs, for each species.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from littoral.authoring import Alternative, Computed, Controls, Step
from littoral.papers.flynn_pereira.columns import Columns, grouped
from littoral.papers.flynn_pereira.controls import CONTROL
from littoral.papers.flynn_pereira.model import CORRECTED, EXTREME
from littoral.papers.flynn_pereira.outcomes import OURS
from littoral.vocabulary import AS_PRINTED

MOST = 1 / 2
"""What the text says of a scenario holds if it is true in more than this share of the runs."""
OTHER_SHARES = {"a third": 1 / 3, "two thirds": 2 / 3}
SHARE = "share of runs"


@dataclass(frozen=True)
class Tallies:
    """The means and shares of the runs under one reading, and one choice of our criteria."""

    groups: Mapping[tuple[str, str, str, float], Columns]
    """The whole table, by reading, scenario, kind of choice and its value."""
    reading: str = CORRECTED
    choice: tuple[str, float] = (OURS, 0)

    def by_reading(self, scenario: str = EXTREME) -> list["Tallies"]:
        """Return the tallies of each reading under which this scenario was run."""
        readings = dict.fromkeys(reading for reading, name, *_ in self.groups if name == scenario)
        return [replace(self, reading=reading) for reading in readings]

    def of(self, scenario: str) -> Columns:
        """Return a scenario's columns, by species.

        What is true of a whole run, such as `alternating`, is repeated for each species.
        """
        return self.groups[self.reading, scenario, *self.choice]

    @property
    def without_noise(self) -> Columns:
        """Scenario 1, under our own criteria whatever the choice."""
        return self.groups[self.reading, "1", OURS, 0]

    @property
    def no_pass(self) -> str:
        """Why it would show nothing if a statement about noise were true under this reading."""
        if self.reading == AS_PRINTED and not self.without_noise["surviving"].all():
            return "with this r species die out even without noise, unlike the paper's run"
        return ""

    def alternatives(
        self, judge: Callable[["Tallies"], Computed], only: str = ""
    ) -> dict[str, list[Alternative]]:
        """Judge again under each other choice of criteria, or under those of one kind.

        The result is a claim's `choices`. It is empty for a wrong model, which has no others.
        """
        found: dict[str, list[Alternative]] = {}
        for kind, value in dict.fromkeys((kind, value) for _, _, kind, value in self.groups):
            if kind != OURS and only in ("", kind):
                result = judge(replace(self, choice=(kind, value)))
                found.setdefault(kind, []).append(Alternative(f"{value:g}", result))
        return found

    def controls(
        self,
        passes: Callable[[Columns], bool | NDArray[np.bool]],
        *,
        present: str,
        absent: Sequence[str],
        how: str,
    ) -> Controls | None:
        """Test a criterion on the control that has the effect, and on those that lack it.

        Of the latter, the one that passes most often counts. A wrong model has no controls.
        """
        if (CONTROL, present, *self.choice) not in self.groups:
            return None
        known = replace(self, reading=CONTROL)
        by_chance = [passes(known.of(name)) for name in absent]
        return Controls(passes(known.of(present)), max(by_chance, key=np.mean), how)


def read_tallies(step: Step) -> Tallies:
    table = step.table("scenario_choices")
    return Tallies(grouped(table, "reading", "scenario", "choice", "alternative"))
