"""Figures of the forcing, and of the model with more or less macrobenthos."""

import numpy as np

from littoral.authoring import Step
from littoral.charts import BLACK, Chart
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import cases, forcing, other_forcings
from littoral.papers.li_1996.figures.panels import (
    BIOMASS,
    bands_note,
    forcing_note,
    run_line,
    source_of_forcing,
)
from littoral.papers.li_1996.model import CORRECTED


def forcing_used(step: Step) -> Chart:
    """The temperature, the predators and the food that drive the model, with any samples from the
    slots. Saturation is the share of its appetite that the worst-fed group satisfies.
    """
    chart = Chart(
        "The forcing", columns=3, height=2.5, note=source_of_forcing(step) + bands_note(step)
    )
    each, days = cases.ensemble(step)[1], np.arange(1.0, YEAR + 1, 7)
    drivers, grazing = each.forcing(step).drivers(days), step.values("table_2.gr_*.best")
    curves = {
        "Temperature (°C)": (drivers.temperature, ["temperature"]),
        "Mortality per day at 20 °C": (
            np.einsum("dp...,p->d...", drivers.predators, grazing),
            forcing.PREDATORS,
        ),
        "Saturation (%)": (
            100 * other_forcings.saturation(step, each, days),
            ["detritus", "bacteria"],
        ),
    }
    panels = [chart.panel(y=label) for label in curves]
    for panel, (values, slots) in zip(panels, curves.values(), strict=True):
        series = [found for name in slots if (found := step.slot(name))]
        kind = series[0].kind if len(series) == len(slots) else "reconstructed"
        label, values = (
            "in use" if kind == "reconstructed" else "smoothed",
            values.reshape(len(days), -1),
        )
        panel.months()
        panel.line(days, values[:, 0], label, kind, colour=BLACK)
        if kind == "reconstructed":
            panel.band(days, values.min(axis=1), values.max(axis=1), "all forcings", kind)
    scales = {"temperature": 1.0, **dict(zip(forcing.PREDATORS, grazing, strict=True))}
    for index, (name, scale) in enumerate(scales.items()):
        if samples := step.slot(name):
            x, y = samples.day_of_year(), samples.y * scale
            panels[index > 0].points(
                x, y, f"{name} samples", samples.kind, colour=index, markersize=2
            )
    panels[1].axes.set_ylim(bottom=0)
    panels[2].axes.set_ylim(0, 105)
    return chart


def predator_gradient(step: Step) -> Chart:
    """The stock and its variation in time against the macrobenthos, which declines towards the
    sea. Below the threshold, the predators no longer hold the omnivores, which then run away
    unless food is limiting.
    """
    table, thresholds = step.table("gradient_by_forcing"), step.table("stability_threshold")
    threshold, saturating = (
        thresholds["threshold"].iloc[0],
        thresholds.query("food == 'saturating'"),
    )
    note = (
        f"{forcing_note(step)}{bands_note(step)} The threshold is {threshold:.2f}; with saturating "
    )
    note += "food it lies from {:.2f} to {:.2f}.".format(
        *saturating["threshold"].agg(["min", "max"])
    )
    note += " With limiting food, the stock stays bounded." * bool(
        len(thresholds) - len(saturating)
    )
    chart = Chart(
        "Along the estuary: less macrobenthos, and then a runaway", columns=2, height=2.6, note=note
    )
    ours = table[table["forcing"] == cases.IN_USE]
    limiting = table[~table["forcing"].isin(saturating["forcing"])]
    for column, label in (("mean", BIOMASS), ("variation", "Coefficient of variation")):
        # A run that is held at the ceiling hardly varies, which says nothing of the model.
        line, rows = (t if column == "mean" else t[~t["runs_away"]] for t in (ours, table))
        ends = rows.groupby("macrobenthos")[column].agg(["min", "max"])
        panel = chart.panel(
            x="Macrobenthos / that of the study site",
            y=label,
            log="y" if column == "mean" else "",
            xlim=tuple(step.setting("gradient")),
        )
        run_line(panel, line["macrobenthos"], line[column], "all nematodes", 0)
        panel.band(
            ends.index, ends["min"], ends["max"], "all nematodes", "simulated", reading=CORRECTED
        )
        if len(limiting):
            median = limiting.groupby("macrobenthos")[column].median()
            run_line(panel, median.index, median, "median with limiting food", 1)
        panel.guide("x", threshold, "threshold of the runaway", "simulated")
    panel.axes.set_ylim(bottom=0)
    return chart
