"""Draws the forcing, and the model with more or less macrobenthos."""

from collections.abc import Sequence

import numpy as np

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, Panel
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import cases, forcing, other_forcings
from littoral.papers.li_1996.figures.panels import (
    BIOMASS,
    bands_note,
    forcing_note,
    run_line,
    source_of_forcing,
)
from littoral.papers.li_1996.model import CORRECTED

_DAYS = np.arange(1.0, YEAR + 1, 7)


def forcing_used(step: Step) -> Chart:
    """The temperature, the predators and the food that drive the model, with any samples from the
    slots. Saturation is the share of its appetite that the worst-fed group satisfies.
    """
    chart = Chart(
        "The forcing", columns=3, height=2.5, note=source_of_forcing(step) + bands_note(step)
    )
    admitted = cases.admitted(step).model()
    drivers = admitted.forcing.drivers(_DAYS)
    grazing = step.values("table_2.gr_*.best")
    mortality = np.einsum("dp...,p->d...", drivers.predators, grazing)
    saturation = 100 * other_forcings.saturation(admitted, _DAYS)
    warmth = _curve(step, chart, "Temperature (°C)", drivers.temperature, ["temperature"])
    predators = _curve(step, chart, "Mortality per day at 20 °C", mortality, forcing.PREDATORS)
    food = _curve(step, chart, "Saturation (%)", saturation, ["detritus", "bacteria"])
    scales = {"temperature": 1.0, **dict(zip(forcing.PREDATORS, grazing, strict=True))}
    for colour, (name, scale) in enumerate(scales.items()):
        if samples := step.slot(name):
            panel = warmth if name == "temperature" else predators
            x = samples.day_of_year()
            label = f"{name} samples"
            panel.points(x, samples.y * scale, label, samples.kind, colour=colour, markersize=2)
    predators.axes.set_ylim(bottom=0)
    food.axes.set_ylim(0, 105)
    return chart


def _curve(step: Step, chart: Chart, label: str, values: Array, slots: Sequence[str]) -> Panel:
    """Add a panel with one driver, whose `values` are by day and forcing, and which `slots` set."""
    series = [found for name in slots if (found := step.slot(name))]
    kind = series[0].kind if len(series) == len(slots) else "reconstructed"
    by_forcing = values.reshape(len(_DAYS), -1)
    in_use = by_forcing[:, 0]
    panel = chart.panel(y=label)
    panel.months()
    if kind == "reconstructed":
        panel.line(_DAYS, in_use, "in use", kind, colour=BLACK)
        panel.band(_DAYS, by_forcing.min(axis=1), by_forcing.max(axis=1), "all forcings", kind)
    else:
        panel.line(_DAYS, in_use, "smoothed", kind, colour=BLACK)
    return panel


def predator_gradient(step: Step) -> Chart:
    """The stock and its variation in time against the macrobenthos, which declines towards the
    sea. Below the threshold, the predators no longer hold the omnivores, which then run away
    unless food is limiting.
    """
    table = cases.without_refuted(step, step.table("gradient_by_forcing"))
    ours = table[table["forcing"] == cases.IN_USE]
    threshold = ours["threshold"].iloc[0]
    note = (
        f"{forcing_note(step)}{bands_note(step)} The threshold is {threshold:.2f}; over the "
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
