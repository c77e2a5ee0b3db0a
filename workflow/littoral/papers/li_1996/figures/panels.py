"""Provides the labels, notes and panels that the figures share."""

from collections.abc import Iterator

import pandas as pd
from numpy.typing import ArrayLike

from littoral.authoring import Step
from littoral.charts import Chart, Panel
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import cases, forcing
from littoral.papers.li_1996.model import CORRECTED

BIOMASS = "Biomass (mg C/m²)"
NAMES = {
    "1A": "1A, selective deposit feeders",
    "1B": "1B, non-selective deposit feeders",
    "2A": "2A, epigrowth feeders",
    "2B": "2B, omnivores",
}
STYLES = ("-", "--", "-.", ":")


def source_of_forcing(step: Step) -> str:
    own = [name for name in forcing.SLOTS if step.slot(name)]
    if len(own) == len(forcing.SLOTS):
        return "The forcing comes from the slots."
    exceptions = f", except for: {', '.join(own)}" if own else ""
    return f"The forcing is reconstructed{exceptions}."


def forcing_note(step: Step) -> str:
    return f"Eq. 5 is corrected. {source_of_forcing(step)}"


def bands_note(step: Step) -> str:
    """Return a sentence to append to a note, or "" if the forcing in use is the only one."""
    count = len(cases.admitted(step))
    return f" Bands span {count} forcings that fit Table 4." if count > 1 else ""


def in_first_year(step: Step, table: pd.DataFrame) -> pd.DataFrame:
    """Return the last year of a long run, with its days moved back to the year of sampling."""
    moved = table.assign(day=table["day"] - (step.value("years") - 1) * YEAR)
    return moved[moved["day"] >= step.value("sampling.first")]


def forcing_band(
    step: Step, panel: Panel, quantity: str, group: str, label: str, colour: int
) -> None:
    """Draw one year of one band of forcing_bands.csv."""
    bands = step.table("forcing_bands")
    rows = in_first_year(step, bands[(bands["quantity"] == quantity) & (bands["group"] == group)])
    panel.band(
        rows["day"], rows["low"], rows["high"], label, "simulated", colour=colour, reading=CORRECTED
    )


def group_panels(
    chart: Chart, table: pd.DataFrame, *, log: bool
) -> Iterator[tuple[Panel, pd.DataFrame, str]]:
    """Yield a panel of biomass by month for each group, with that group's rows and its name."""
    for index, (group, name) in enumerate(NAMES.items()):
        panel = chart.panel(name, y=BIOMASS if index % 2 == 0 else "", log="y" if log else "")
        panel.months()
        yield panel, table[table["group"] == group], group


def run_line(
    panel: Panel, x: ArrayLike, y: ArrayLike, label: str, index: int, reading: str = CORRECTED
) -> None:
    """Draw one of several runs, told apart by colour and by dashes."""
    dashes = STYLES[index % len(STYLES)]
    panel.line(x, y, label, "simulated", colour=index, reading=reading, linestyle=dashes)


def group_lines(panel: Panel, table: pd.DataFrame, column: str, reading: str = CORRECTED) -> None:
    """Draw a column against `day` for each group, under its full name."""
    for colour, (group, name) in enumerate(NAMES.items()):
        rows = table[table["group"] == group]
        run_line(panel, rows["day"], rows[column], name, colour, reading)
