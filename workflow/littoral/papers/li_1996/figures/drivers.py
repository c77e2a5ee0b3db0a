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
    without_refuted,
)
from littoral.papers.li_1996.model import CORRECTED


def forcing_used(step: Step) -> Chart:
    """The temperature, the predators and the food that drive the model, with any samples from the
    slots. Saturation is the share of its appetite that the worst-fed group satisfies.
    """
    chart = Chart(
        "The forcing", columns=3, height=2.5, note=source_of_forcing(step) + bands_note(step)
    )
    admitted = cases.admitted(step).model()
    days = np.arange(1.0, YEAR + 1, 7)
    drivers = admitted.forcing.drivers(days)
    grazing = step.values("table_2.gr_*.best")
    curves = {
        "Temperature (°C)": (drivers.temperature, ["temperature"]),
        "Mortality per day at 20 °C": (
            np.einsum("dp...,p->d...", drivers.predators, grazing),
            forcing.PREDATORS,
        ),
        "Saturation (%)": (
            100 * other_forcings.saturation(admitted, days),
            ["detritus", "bacteria"],
        ),
    }
    panels = [chart.panel(y=label) for label in curves]
    for panel, (values, slots) in zip(panels, curves.values(), strict=True):
        series = [found for name in slots if (found := step.slot(name))]
        kind = series[0].kind if len(series) == len(slots) else "reconstructed"
        label = "in use" if kind == "reconstructed" else "smoothed"
        values = values.reshape(len(days), -1)
        panel.months()
        panel.line(days, values[:, 0], label, kind, colour=BLACK)
        if kind == "reconstructed":
            panel.band(days, values.min(axis=1), values.max(axis=1), "all forcings", kind)
    scales = {"temperature": 1.0, **dict(zip(forcing.PREDATORS, grazing, strict=True))}
    for index, (name, scale) in enumerate(scales.items()):
        if samples := step.slot(name):
            panel = panels[0] if name == "temperature" else panels[1]
            x = samples.day_of_year()
            label = f"{name} samples"
            panel.points(x, samples.y * scale, label, samples.kind, colour=index, markersize=2)
    panels[1].axes.set_ylim(bottom=0)
    panels[2].axes.set_ylim(0, 105)
    return chart


def predator_gradient(step: Step) -> Chart:
    """The stock and its variation in time against the macrobenthos, which declines towards the
    sea. Below the threshold, the predators no longer hold the omnivores, which then run away
    unless food is limiting.
    """
    table = without_refuted(step, step.table("gradient_by_forcing"))
    ours = table[table["forcing"] == cases.IN_USE]
    threshold = ours["threshold"].iloc[0]
    note = f"{forcing_note(step)}{bands_note(step)} The threshold is {threshold:.2f}; over the "
    note += (
        f"forcings it lies from {table['threshold'].min():.2f} to {table['threshold'].max():.2f}."
    )
    title = "Along the estuary: less macrobenthos, and then a runaway"
    chart = Chart(title, columns=2, height=2.6, note=note)
    for column, label in (("mean", BIOMASS), ("variation", "Coefficient of variation")):
        if column == "variation":
            # A run that is held at the ceiling hardly varies, which says nothing of the model.
            table = table[~table["runs_away"]]
            ours = ours[~ours["runs_away"]]
        ends = table.groupby("macrobenthos")[column].agg(["min", "max"])
        panel = chart.panel(
            x="Macrobenthos / that of the study site",
            y=label,
            log="y" if column == "mean" else "",
            xlim=tuple(step.setting("gradient")),
        )
        run_line(panel, ours["macrobenthos"], ours[column], "all nematodes", 0)
        panel.band(
            ends.index, ends["min"], ends["max"], "all nematodes", "simulated", reading=CORRECTED
        )
        panel.guide("x", threshold, "threshold of the runaway", "simulated")
    panel.axes.set_ylim(bottom=0)
    return chart
