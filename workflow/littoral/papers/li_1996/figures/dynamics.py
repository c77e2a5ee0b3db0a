"""Figures of the model's runs with Table 2's best fit."""

import pandas as pd

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, literal
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import forcing, model
from littoral.papers.li_1996.figures import flow_diagram
from littoral.papers.li_1996.figures.panels import (
    BIOMASS,
    bands_note,
    forcing_band,
    forcing_note,
    group_lines,
    in_first_year,
    run_line,
    source_of_forcing,
)
from littoral.papers.li_1996.model import CORRECTED, GROUPS, READINGS
from littoral.vocabulary import AS_PRINTED


def _last_year(step: Step) -> pd.DataFrame:
    return in_first_year(step, step.table("long_run").query(f"reading == '{CORRECTED}'"))


def figure_2(step: Step) -> Chart:
    """The flow of carbon through the nematodes, with the mean fluxes of the whole community."""
    chart = Chart(
        "Li et al., Fig. 2: the flow of carbon (mg C/m²/day)", height=2.9, note=forcing_note(step)
    )
    table = step.table("table_4").query(f"reading == '{CORRECTED}' and group == 'total'")
    flow_diagram.draw(chart.panel(), dict(zip(table["quantity"], table["mean"], strict=True)))
    return chart


def figure_5(step: Step) -> Chart:
    """Four years of the four groups, beside Table 4's means and ranges. With eq. 5 as printed, even
    the best number of predators leaves a small fraction of the printed biomass.
    """
    title = "Li et al., Fig. 5: biomass of the four feeding groups"
    chart = Chart(
        title, columns=3, widths=[4, 5, 2], note=source_of_forcing(step) + bands_note(step)
    )
    runs, bands = step.table("long_run"), step.table("forcing_bands")
    runs = runs[runs.groupby(["reading", "group"]).cumcount() % 2 == 0]
    for table in (runs, bands):
        table["day"] = step.value("sampling.year") + table["day"] / YEAR
    for reading, title in zip(READINGS, ("Eq. 5 as printed", "Eq. 5 corrected"), strict=True):
        panel = chart.panel(title, x="Year", y=BIOMASS * (reading == AS_PRINTED), log="y")
        group_lines(panel, runs[runs["reading"] == reading], "day", "biomass", reading)
    for colour, group in enumerate(GROUPS):
        forcing_band(panel, bands, "biomass", group, group, colour)
    panel = chart.panel("Table 4", x="Group", log="y")
    for colour, group in enumerate(GROUPS):
        mean, low, high = model.printed_summary(step, "biomass", group)[:, None]
        label = f"{group}, mean and range"
        panel.points([colour], mean, label, "printed", colour=colour, low=low, high=high)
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
    year, bands = _last_year(step), in_first_year(step, step.table("forcing_bands"))
    for column, label in labels.items():
        panel = chart.panel(y=label)
        panel.months()
        group_lines(panel, year, "day", column)
        for colour, group in enumerate(GROUPS):
            forcing_band(panel, bands, column, group, group, colour)
    return chart


def figure_7(step: Step) -> Chart:
    """The food and the nematodes' consumption. The paper's two peaks a year came from measured
    series that it does not print.
    """
    measured = all(step.slot(name) for name in ("temperature", *forcing.FOODS))
    title = "Li et al., Fig. 7" if measured else "Stands in for Li et al., Fig. 7"
    note = forcing_note(step) + bands_note(step)
    if not step.slot("detritus"):
        note += " The detritus follows the paper's text, and is far more than is plausible."
    chart = Chart(f"{title}: food and consumption", columns=2, height=2.6, note=note)
    year = _last_year(step).groupby("day", as_index=False)["consumption"].sum()
    drivers = forcing.in_use(step).drivers(year["day"].to_numpy())
    foods = {
        "detritus": drivers.detritus + step.value("table_2.pmar.best") * drivers.marsh_production,
        "bacteria": drivers.bacteria * step.value("table_2.bacdtb.best"),
        "chlorophyll": drivers.chlorophyll_hours * step.value("table_2.mpr.best"),
    }
    panel = chart.panel(y="Food (mg C/m²)", log="y")
    panel.months()
    for colour, (name, food) in enumerate(foods.items()):
        series, label = step.slot(name), name.replace("chlorophyll", "diatoms")
        panel.line(
            year["day"], food, label, series.kind if series else "reconstructed", colour=colour
        )
    panel = chart.panel(y="Consumption (mg C/m²/day)")
    panel.months()
    bands = in_first_year(step, step.table("forcing_bands"))
    forcing_band(panel, bands, "consumption", "total", "all nematodes", BLACK)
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
    ceiling with too few, and collapses with more.
    """
    chart = Chart("Eq. 5 as printed: explosion or collapse", height=2.5)
    panel = chart.panel(
        x="Predators, as a multiple of those fitted under the correction", y=BIOMASS, log="xy"
    )
    sweep = step.table("eq_5_sweep")
    # Two lines, since no run lies between them.
    for diverged, rows in sweep.groupby("diverged"):
        label = "mean of a run that explodes" if diverged else "mean of a run that collapses"
        run_line(panel, rows["factor"], rows["total"], label, int(bool(diverged)), AS_PRINTED)
    panel.guide("y", step.value("table_4.biomass.total"), "Table 4", "printed")
    return chart


def scenarios(step: Step) -> Chart:
    """The total biomass under the scenarios of config.yaml."""
    chart = Chart("Scenarios", height=2.5, note=forcing_note(step))
    panel = chart.panel(x="Years", y=BIOMASS)
    for colour, (name, rows) in enumerate(
        step.table("scenario_runs").groupby("scenario", sort=False)
    ):
        total, label = (
            rows.groupby("day")["biomass"].sum(),
            literal(name) + ", diverged" * bool(rows["diverged"].any()),
        )
        years = (total.index - total.index[0]) / YEAR
        run_line(panel, years, total, label, colour)
    panel.axes.set_ylim(bottom=0)
    return chart
