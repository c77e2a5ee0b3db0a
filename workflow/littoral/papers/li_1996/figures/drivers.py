"""Figures of the forcing, and of how the model answers to food, predators and temperature."""

import numpy as np

from littoral.authoring import Step
from littoral.charts import Chart
from littoral.papers.li_1996 import forcing
from littoral.papers.li_1996.figures.panels import (
    BIOMASS,
    NAMES,
    STYLES,
    forcing_note,
    group_panels,
    run_line,
)
from littoral.papers.li_1996.model import CORRECTED, FACTORS, GROUPS


def figure_8(step: Step) -> Chart:
    """The least and greatest biomass while the parameters for food, predators or temperature move
    within their calibrated ranges. A run that diverges is held at the ceiling.
    """
    table = step.table("envelopes")
    counts = table.groupby("factor")[["diverged", "runs"]].first()
    diverged = ", ".join(f"{counts['diverged'][name]} for {name}" for name in FACTORS)
    note = f"{forcing_note(step)} Of {counts['runs'].max()} runs each, these diverged: {diverged}."
    chart = Chart(
        "Li et al., Fig. 8: sensitivity to food, predators and temperature",
        rows=2,
        columns=2,
        height=4.4,
        note=note,
    )
    for panel, rows, _ in group_panels(chart, table, log=True):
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
    return chart


def forcing_used(step: Step) -> Chart:
    """The temperature and the predators that drive the model, with any samples from the slots."""
    chart = Chart("The forcing", columns=2, height=2.5)
    year = step.table("forcing_year")
    panels = (
        chart.panel(x="Day of year", y="Temperature (°C)"),
        chart.panel(x="Day of year", y="Mortality per day at 20 °C"),
    )
    scales = {
        "temperature": 1.0,
        **dict(zip(forcing.PREDATORS, step.values("table_2.gr_*.best"), strict=True)),
    }
    for index, (name, scale) in enumerate(scales.items()):
        rows, panel = year[year["series"] == name], panels[index > 0]
        # Equal predators would hide each other.
        style = (2 * index, (2, 2)) if index else "-"
        kind = rows["kind"].iloc[0]
        panel.line(
            rows["day"],
            rows["value"] * scale,
            f"{name}, smoothed" if step.slot(name) else name,
            kind,
            colour=index,
            linestyle=style if index % 2 == 0 else "-",
        )
        if series := step.slot(name):
            panel.points(
                series.day_of_year(),
                series.y * scale,
                f"{name} samples",
                kind,
                colour=index,
                markersize=2,
            )
    return chart


def sensitivity_by_forcing(step: Step) -> Chart:
    """Total Sobol indices of food, predators and temperature, under the forcing in use and under
    alternatives: one kind of predator with the same mean mortality, less food, a warmer year.
    """
    chart = Chart(
        "What matters most, and whether our forcing decides it",
        rows=2,
        columns=2,
        height=4.2,
        note=forcing_note(step),
    )
    table = step.table("sobol_indices")
    names = [name.replace(" ", "\n") for name in table["forcing"].unique()]
    for index, (group, title) in enumerate(zip(GROUPS, NAMES, strict=True)):
        panel = chart.panel(title, y="Total Sobol index" * (index % 2 == 0))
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
                marker="os^"[colour],
            )
        panel.categories(names if index > 1 else [""] * len(names), rotation=90, fontsize=7)
    chart.share_y()
    return chart


def predator_gradient(step: Step) -> Chart:
    """The stock and its variation in time as the macrobenthos grows, from the mouth to upstream."""
    chart = Chart("Along the estuary", columns=2, height=2.5, note=forcing_note(step))
    table = step.table("estuary_gradient")
    for column, label in (("mean", BIOMASS), ("variation", "Coefficient of variation")):
        panel = chart.panel(x="Macrobenthos / that of the study site", y=label)
        for colour, (name, rows) in enumerate(table.groupby("forcing")):
            series = f"forcing: {name}"
            run_line(panel, rows["macrobenthos"], rows[column], series, colour)
        panel.axes.set_ylim(bottom=0)
    return chart
