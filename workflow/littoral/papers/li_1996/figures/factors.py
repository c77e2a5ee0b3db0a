"""Draws how much food, predators and temperature matter."""

import numpy as np

from littoral.authoring import Step
from littoral.charts import Chart
from littoral.papers.li_1996.cases import IN_USE, without_refuted
from littoral.papers.li_1996.figures.panels import (
    NAMES,
    STYLES,
    forcing_note,
    group_panels,
    run_line,
)
from littoral.papers.li_1996.model import CORRECTED, FACTORS
from littoral.papers.li_1996.sensitivity import BAND

_MARKERS = {"food": "_", "predators": "+", "temperature": "x"}


def figure_8(step: Step) -> Chart:
    """The least and greatest biomass while the parameters for food, predators or temperature move
    within their calibrated ranges. Some runs of the predators run away, and leave the axes.
    """
    table = step.table("envelopes")
    counts = table.groupby("factor")[["diverged", "runs"]].first()
    diverged = ", ".join(f"{counts['diverged'][name]} for {name}" for name in FACTORS)
    chart = Chart(
        "Li et al., Fig. 8: sensitivity to food, predators and temperature",
        rows=2,
        columns=2,
        height=4.4,
        note=f"{forcing_note(step)} Of {counts['runs'].max()} runs each, these ran away: "
        f"{diverged}. The axes are cut above the bands of food and temperature.",
    )
    for panel, rows, _ in group_panels(chart, table, log=False):
        for colour, factor in enumerate(FACTORS):
            band = rows[rows["factor"] == factor]
            panel.band(
                band["day"],
                band["low"],
                band["high"],
                factor,
                "simulated",
                colour=colour,
                reading=CORRECTED,
                edge=STYLES[colour],
            )
        panel.axes.set_ylim(0, 1.25 * rows.query("factor != 'predators'")["high"].max())
    return chart


def what_moves_the_stock(step: Step) -> Chart:
    """Food, predators and temperature under each forcing that fits Table 4. At the left, the mean
    width of the dominant groups' bands in Fig. 8; at the right, the total's swing through the year
    when only one of the three has a seasonal cycle.
    """
    note = (
        "Eq. 5 is corrected. Each line has the results of all forcings, in rising order. A line "
        "above 1 means that the factor matters more than food."
    )
    chart = Chart("What moves the stock, under all the forcings", columns=3, height=2.6, note=note)
    ranges = without_refuted(step, step.table("exact_ranges")).query(f"measure == '{BAND}'")
    tables = {
        f"Output range of {group}": ranges[ranges["group"] == group] for group in ("1B", "2B")
    }
    swings = without_refuted(step, step.table("seasonal_swings"))
    # The forcing in use has no seasons in its food, so it is shown only if there is no other.
    others = swings[swings["forcing"] != IN_USE]
    tables["Seasonal swing of the total"] = swings if others.empty else others
    causes = ("predators", "temperature", "predators_and_temperature")
    for index, (title, table) in enumerate(tables.items()):
        label = "Effect / that of food" if index == 0 else ""
        panel = chart.panel(title, x="Forcings (%)", y=label, log="y", xlim=(0, 100))
        # Each forcing is one level stair, so every x and every ratio is given twice.
        steps = np.linspace(0, 100, len(table) + 1).repeat(2)[1:-1]
        for colour, cause in enumerate(causes, 1):
            if cause in table:
                ratios = np.sort(table[cause] / table["food"].clip(lower=1e-4)).repeat(2)
                run_line(panel, steps, ratios, cause.replace("_", " "), colour)
        panel.guide("y", 1, "as much as food", "simulated")
    chart.share_y()
    return chart


def sensitivity_by_forcing(step: Step) -> Chart:
    """Total Sobol indices of food, predators and temperature, under the forcing in use and under
    alternatives: one kind of predator with the same mean mortality, less food, a warmer year.
    """
    chart = Chart(
        "Sobol indices of the annual mean, which is our measure and not the paper's",
        rows=2,
        columns=2,
        height=4.2,
        note=forcing_note(step),
    )
    table = step.table("sobol_indices")
    names = [name.replace(" ", "\n") for name in table["forcing"].unique()]
    for index, (group, title) in enumerate(NAMES.items()):
        panel = chart.panel(title, y="Total Sobol index" if index % 2 == 0 else "")
        for colour, factor in enumerate(FACTORS):
            values = table.query(f"group == '{group}' and factor == '{factor}'")["total_order"]
            at = np.arange(len(values)) + 0.18 * (colour - 1)
            panel.points(
                at,
                values,
                factor,
                "simulated",
                colour=colour,
                reading=CORRECTED,
                marker=_MARKERS[factor],
                markersize=6,
            )
        panel.categories(names if index > 1 else [""] * len(names), rotation=90, fontsize=7)
    chart.share_y()
    return chart
