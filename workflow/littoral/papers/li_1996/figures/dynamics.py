"""Draws the model's runs with Table 2's best fit."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, literal
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import cases, forcing
from littoral.papers.li_1996.figures.panels import (
    BIOMASS,
    NAMES,
    bands_note,
    forcing_band,
    forcing_note,
    group_lines,
    in_first_year,
    run_line,
)
from littoral.papers.li_1996.model import CORRECTED, GROUPS
from littoral.vocabulary import AS_PRINTED


def _in_years(step: Step, table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(day=step.value("sampling.year") + table["day"] / YEAR)


def figure_5(step: Step) -> Chart:
    """Four years of the four feeding groups, and their means and ranges beside Table 4's. Eq. 5
    has its missing factor. The forcing is the one that comes closest to the paper, so the run is
    calibrated, and the dates of its peaks are not the paper's.
    """
    title = "Li et al., Fig. 5: biomass of the four feeding groups"
    note = forcing_note(step)
    if bands_note(step):
        note += " Of ours, it is the closest to the paper (calibrated)."
    chart = Chart(title, columns=2, widths=[3, 1], note=note)
    panel = chart.panel("Our run", x="Year", y=BIOMASS, log="y")
    group_lines(panel, _in_years(step, step.table("closest_run")), "biomass")
    panel = chart.panel("Mean and range", x="Group", log="y")
    table = step.table("closest_biomass").set_index("group").loc[list(GROUPS)]
    panel.points(
        np.arange(len(GROUPS)) - 0.15,
        table["printed_mean"],
        "Table 4",
        "printed",
        colour=BLACK,
        low=table["printed_min"],
        high=table["printed_max"],
    )
    for colour, (group, name) in enumerate(NAMES.items()):
        ours = table.loc[[group]]
        panel.points(
            [colour + 0.15],
            ours["mean"],
            name,
            "simulated",
            colour=colour,
            reading=CORRECTED,
            low=ours["min"],
            high=ours["max"],
            marker="_",
        )
    panel.categories(list(GROUPS))
    chart.share_y()
    return chart


def figure_6(step: Step) -> Chart:
    """Loss by respiration, excretion and natural death, its rate, and the production efficiency."""
    note = forcing_note(step) + bands_note(step)
    chart = Chart(
        "Li et al., Fig. 6: loss and production efficiency", columns=3, height=2.5, note=note
    )
    labels = {
        "loss": "Loss (mg C/m²/day)",
        "loss_rate": "Loss rate (% per day)",
        "production_efficiency": "Production efficiency (%)",
    }
    year = in_first_year(step, step.table("long_run").query(f"reading == '{CORRECTED}'"))
    for column, label in labels.items():
        panel = chart.panel(y=label)
        panel.months()
        group_lines(panel, year, column)
        for colour, (group, name) in enumerate(NAMES.items()):
            forcing_band(step, panel, column, group, name, colour)
    return chart


def figure_7(step: Step) -> Chart:
    """The food and the nematodes' consumption, in the run that comes closest to the paper.
    Seasonal predators can give the two peaks that its text describes, but we chose the run for
    having them.
    """
    measured = all(step.slot(name) for name in ("temperature", *forcing.FOODS))
    title = "Li et al., Fig. 7" if measured else "Stands in for Li et al., Fig. 7"
    note = forcing_note(step) + bands_note(step)
    if bands_note(step) and step.table("closest_run")["two_peaks"].all():
        note += " The lines are from one that we chose for its two peaks."
    if not step.slot("detritus"):
        note += " The detritus follows the paper's text, and is far more than is plausible."
    chart = Chart(f"{title}: food and consumption", columns=2, height=2.6, note=note)
    year = in_first_year(step, step.table("closest_run").query("group == 'total'"))
    ensemble = cases.ensemble(step)
    closest = ensemble[[ensemble.names.index(year["forcing"].iloc[0])]].model()
    drivers = closest.forcing.drivers(year["day"].to_numpy())
    foods = {
        "detritus": drivers.detritus + step.value("table_2.pmar.best") * drivers.marsh_production,
        "bacteria": drivers.bacteria * step.value("table_2.bacdtb.best"),
        "chlorophyll": drivers.chlorophyll_hours * step.value("table_2.mpr.best"),
    }
    panel = chart.panel(y="Food (mg C/m²)", log="y")
    panel.months()
    for colour, (name, food) in enumerate(foods.items()):
        series = step.slot(name)
        label = name.replace("chlorophyll", "diatoms")
        panel.line(
            year["day"], food, label, series.kind if series else "reconstructed", colour=colour
        )
    panel = chart.panel(y="Consumption (mg C/m²/day)")
    panel.months()
    forcing_band(step, panel, "consumption", "total", "all nematodes", BLACK)
    panel.line(
        year["day"],
        year["consumption"],
        "all nematodes",
        "simulated",
        colour=BLACK,
        reading=CORRECTED,
    )
    return chart


def eq_5_as_printed(step: Step) -> Chart:
    """Under eq. 5 as printed, no number of predators gives the printed biomass: it explodes to the
    ceiling with too few, and collapses with more. At the right is the run that comes nearest.
    """
    chart = Chart("Eq. 5 as printed: explosion or collapse", columns=2, height=2.6)
    panel = chart.panel(
        "Mean of all nematodes", x="Predators / those fitted with the factor", y=BIOMASS, log="xy"
    )
    sweep = step.table("eq_5_sweep")
    # Two lines, since no run lies between them.
    for diverged, rows in sweep.groupby("diverged"):
        label = "runs that explode" if diverged else "runs that collapse"
        dashes = ":" if diverged else "-"
        panel.line(
            rows["factor"], rows["total"], label, "simulated", colour=BLACK, linestyle=dashes
        )
    panel.guide("y", step.value("table_4.biomass.total"), "mean total of Table 4", "printed")
    panel = chart.panel("The nearest run", x="Year", y=BIOMASS, log="y")
    run = step.table("long_run").query(f"reading == '{AS_PRINTED}'")
    run = run[run.groupby("group").cumcount() % 2 == 0]
    group_lines(panel, _in_years(step, run), "biomass", AS_PRINTED)
    panel.guide("y", step.value("table_4.biomass.total"), "mean total of Table 4", "printed")
    return chart


def scenarios(step: Step) -> Chart:
    """The total biomass under the scenarios of config.yaml."""
    chart = Chart("Scenarios", height=2.5, note=forcing_note(step))
    panel = chart.panel(x="Years", y=BIOMASS)
    runs = step.table("scenario_runs").groupby("scenario", sort=False)
    for colour, (name, rows) in enumerate(runs):
        total = rows.groupby("day")["biomass"].sum()
        label = literal(name)
        if rows["diverged"].any():
            label += ", diverged"
        years = (total.index - total.index[0]) / YEAR
        run_line(panel, years, total, label, colour)
    panel.axes.set_ylim(bottom=0)
    return chart
