"""The labels, notes and panels that the figures share."""

from collections.abc import Iterator

import pandas as pd
from numpy.typing import ArrayLike

from littoral.authoring import Step
from littoral.charts import Chart, Panel
from littoral.papers.li_1996 import forcing
from littoral.papers.li_1996.model import CORRECTED, GROUPS

BIOMASS = "Biomass (mg C/m²)"
DAY = "Day from 1 January"
NAMES = (
    "1A, selective deposit feeders",
    "1B, non-selective deposit feeders",
    "2A, epigrowth feeders",
    "2B, omnivores",
)
STYLES = ("-", "--", "-.", ":")


def forcing_note(step: Step) -> str:
    return f"Eq. 5 is corrected. {source_of_forcing(step)}"


def source_of_forcing(step: Step) -> str:
    own = [name for name in forcing.SLOTS if step.slot(name)]
    if len(own) == len(forcing.SLOTS):
        return "The forcing comes from the slots."
    exceptions = f", except for: {', '.join(own)}" if own else ""
    return f"The forcing is reconstructed{exceptions}."


def group_panels(
    chart: Chart, table: pd.DataFrame, x: str = DAY, *, log: bool
) -> Iterator[tuple[Panel, pd.DataFrame, str]]:
    for index, (group, name) in enumerate(zip(GROUPS, NAMES, strict=True)):
        panel = chart.panel(
            name, x=x * (index > 1), y=BIOMASS * (index % 2 == 0), log="y" if log else ""
        )
        yield panel, table[table["group"] == group], group


def run_line(
    panel: Panel, x: ArrayLike, y: ArrayLike, label: str, index: int, reading: str = CORRECTED
) -> None:
    """One of several runs, told apart by colour and by dashes."""
    dashes = STYLES[index % len(STYLES)]
    panel.line(x, y, label, "simulated", colour=index, reading=reading, linestyle=dashes)


def group_lines(
    panel: Panel, table: pd.DataFrame, x: str, y: str, reading: str = CORRECTED
) -> None:
    for colour, group in enumerate(GROUPS):
        rows = table[table["group"] == group]
        run_line(panel, rows[x], rows[y], group, colour, reading)
