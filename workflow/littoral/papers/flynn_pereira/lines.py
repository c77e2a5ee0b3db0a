"""Draws the three species in the same way in all of this paper's figures."""

import pandas as pd

from littoral.authoring import Step
from littoral.charts import Panel
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.model import CORRECTED, NAMES

DENSITY = "Individuals per 50 g algae"
STYLES = ("-", "--", "-.")


def rate_label(step: Step, reading: str) -> str:
    rate = model.community(step, reading).growth_rate[0]
    return f"r = {rate:g}, {'corrected' if reading == CORRECTED else 'as printed'}"


def species_lines(
    panel: Panel, table: pd.DataFrame, x: str, y: str, band: tuple[str, str] | None = None
) -> None:
    """Draw a line for each species, and a band between two more columns if they are named."""
    reading = table["reading"].iloc[0]
    for colour, name in enumerate(NAMES):
        rows = table[table["species"] == name]
        if band:
            low, high = band
            panel.band(
                rows[x],
                rows[low],
                rows[high],
                f"*{name}*",
                "simulated",
                colour=colour,
                reading=reading,
            )
        panel.line(
            rows[x],
            rows[y],
            f"*{name}*",
            "simulated",
            colour=colour,
            reading=reading,
            linestyle=STYLES[colour],
            linewidth=1.1,
        )
