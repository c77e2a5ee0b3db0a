"""The labels, notes and panels that the figures share."""

from collections.abc import Iterator

import pandas as pd
from numpy.typing import ArrayLike

from littoral.authoring import Step
from littoral.charts import Chart, Panel
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import cases, forcing
from littoral.papers.li_1996.model import CORRECTED, GROUPS

BIOMASS = "Biomass (mg C/m²)"
NAMES = (
    "1A, selective deposit feeders",
    "1B, non-selective deposit feeders",
    "2A, epigrowth feeders",
    "2B, omnivores",
)
STYLES = ("-", "--", "-.", ":")


def forcing_note(step: Step) -> str:
    return f"Eq. 5 is corrected. {source_of_forcing(step)}"


def bands_note(step: Step) -> str:
    others = len(cases.admitted(step)) - 1
    if not others:
        return ""
    return f" Bands span {others + 1} forcings that fit Table 4."


def without_refuted(step: Step, table: pd.DataFrame) -> pd.DataFrame:
    return table[~table["forcing"].isin(cases.refutations(step))]


def in_first_year(step: Step, table: pd.DataFrame) -> pd.DataFrame:
    """The last year of a long run, with its days moved back to the year of sampling."""
    moved = table.assign(day=table["day"] - (step.value("years") - 1) * YEAR)
    return moved[moved["day"] >= step.value("sampling.first")]


def forcing_band(
    panel: Panel, bands: pd.DataFrame, quantity: str, group: str, label: str, colour: int
) -> None:
    """Draws one band from the rows of forcing_bands.csv."""
    rows = bands[(bands["quantity"] == quantity) & (bands["group"] == group)]
    panel.band(
        rows["day"], rows["low"], rows["high"], label, "simulated", colour=colour, reading=CORRECTED
    )


def source_of_forcing(step: Step) -> str:
    own = [name for name in forcing.SLOTS if step.slot(name)]
    if len(own) == len(forcing.SLOTS):
        return "The forcing comes from the slots."
    exceptions = f", except for: {', '.join(own)}" if own else ""
    return f"The forcing is reconstructed{exceptions}."


def group_panels(
    chart: Chart, table: pd.DataFrame, *, log: bool
) -> Iterator[tuple[Panel, pd.DataFrame, str]]:
    for index, (group, name) in enumerate(zip(GROUPS, NAMES, strict=True)):
        panel = chart.panel(name, y=BIOMASS if index % 2 == 0 else "", log="y" if log else "")
        panel.months()
        yield panel, table[table["group"] == group], group


def run_line(
    panel: Panel, x: ArrayLike, y: ArrayLike, label: str, index: int, reading: str = CORRECTED
) -> None:
    """Draws one of several runs, told apart by colour and by dashes."""
    dashes = STYLES[index % len(STYLES)]
    panel.line(x, y, label, "simulated", colour=index, reading=reading, linestyle=dashes)


def group_lines(
    panel: Panel, table: pd.DataFrame, x: str, y: str, reading: str = CORRECTED
) -> None:
    """Draws a line for each group, under its full name."""
    for colour, (group, name) in enumerate(zip(GROUPS, NAMES, strict=True)):
        rows = table[table["group"] == group]
        run_line(panel, rows[x], rows[y], name, colour, reading)
