"""Figures of the model's runs with Table 2's best fit."""

import pandas as pd

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, literal
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import forcing, model
from littoral.papers.li_1996.figures import flow_diagram
from littoral.papers.li_1996.figures.panels import (
    BIOMASS,
    DAY,
    forcing_note,
    group_lines,
    run_line,
    source_of_forcing,
)
from littoral.papers.li_1996.model import CORRECTED, GROUPS, READINGS
from littoral.vocabulary import AS_PRINTED


def _last_year(step: Step) -> pd.DataFrame:
    run = step.table("long_run").query(f"reading == '{CORRECTED}'")
    skipped = (step.value("years") - 1) * YEAR
    return run.assign(day=run["day"] - skipped).query(f"day >= {step.value('sampling.first')}")


def figure_2(step: Step) -> Chart:
    """The flow of carbon through the nematodes, with the mean fluxes of the whole community."""
    chart = Chart(
        "Li et al., Fig. 2: the flow of carbon (mg C/m²/day)", height=2.9, note=forcing_note(step)
    )
    table = step.table("table_4").query(f"reading == '{CORRECTED}' and group == 'total'")
    flow_diagram.draw(chart.panel(), dict(zip(table["quantity"], table["mean"], strict=True)))
    return chart


def figure_5(step: Step) -> Chart:
    """Four years of the four groups, with Table 4's means and ranges at the right. With eq. 5 as
    printed, even the best number of predators leaves a small fraction of the printed biomass.
    """
    note = source_of_forcing(step)
    chart = Chart("Li et al., Fig. 5: biomass of the four feeding groups", columns=2, note=note)
    runs = step.table("long_run")
    runs["year"] = step.value("sampling.year") + runs["day"] / YEAR
    for reading, title in zip(READINGS, ("Eq. 5 as printed", "Eq. 5 corrected"), strict=True):
        panel = chart.panel(title, x="Year", y=BIOMASS * (reading == AS_PRINTED), log="y")
        group_lines(panel, runs[runs["reading"] == reading], "year", "biomass", reading)
        for colour, group in enumerate(GROUPS):
            mean, low, high = model.printed_summary(step, "biomass", group)[:, None]
            at = [runs["year"].max() + 0.15 * (colour + 1)]
            panel.points(
                at, mean, f"{group}, Table 4", "printed", colour=colour, low=low, high=high
            )
    chart.share_y()
    return chart


def figure_6(step: Step) -> Chart:
    """Loss by respiration, excretion and natural death, its rate, and the production efficiency."""
    chart = Chart(
        "Li et al., Fig. 6: loss and production efficiency",
        columns=3,
        height=2.5,
        note=forcing_note(step),
    )
    labels = {
        "loss": "Loss (mg C/m²/day)",
        "loss_rate": "Loss rate (% per day)",
        "production_efficiency": "Production efficiency (%)",
    }
    for column, label in labels.items():
        group_lines(chart.panel(x=DAY, y=label), _last_year(step), "day", column)
    return chart


def figure_7(step: Step) -> Chart:
    """The food and the nematodes' consumption. The paper's two peaks a year came from measured
    series that it does not print.
    """
    chart = Chart(
        "Li et al., Fig. 7: food and consumption", columns=2, height=2.6, note=forcing_note(step)
    )
    year = _last_year(step).groupby("day", as_index=False)["consumption"].sum()
    drivers = forcing.in_use(step).drivers(year["day"].to_numpy())
    foods = {
        "detritus": drivers.detritus + step.value("table_2.pmar.best") * drivers.marsh_production,
        "bacteria": drivers.bacteria * step.value("table_2.bacdtb.best"),
        "chlorophyll": drivers.chlorophyll_hours * step.value("table_2.mpr.best"),
    }
    panel = chart.panel(x=DAY, y="Food (mg C/m²)", log="y")
    for colour, (name, food) in enumerate(foods.items()):
        series, label = step.slot(name), name.replace("chlorophyll", "diatoms")
        panel.line(
            year["day"], food, label, series.kind if series else "reconstructed", colour=colour
        )
    panel = chart.panel(x=DAY, y="Consumption (mg C/m²/day)")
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
    panel.points(sweep["factor"], sweep["total"], "all nematodes, mean", "simulated", markersize=3)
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
