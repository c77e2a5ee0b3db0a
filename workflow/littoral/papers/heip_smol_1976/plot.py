"""Draws the paper's three figures, and our own."""

from typing import Any

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, Panel
from littoral.ecology.arrays import Array
from littoral.ecology.curves import seasonal
from littoral.papers.heip_smol_1976 import model, peaks
from littoral.papers.heip_smol_1976.model import FITTED, INTEGRATED, THRESHOLD
from littoral.papers.heip_smol_1976.peaks import NAMES
from littoral.vocabulary import AS_PRINTED, Kind

_DENSITY = "Individuals per 100 cm²"
_PREY = "*T. discipes* per 100 cm²"
_MODEL_DAYS = "Days since the predator's start"
_END = "The models are drawn until the predator's peak, when its exponential growth ends."
# How a legend marks curves with another H1. The printed H1 is no misprint, so not as "corrected".
_CHOSEN = "our H₁"
_RESPONSE_STYLES = {"type I": "-", "type II": "--", "type III": ":"}


def figure_1(step: Step) -> Chart:
    """The first peak of each year, drawn from Table I. The paper's Fig. 1 shows samples that are
    not printed; they appear here if the density slots are filled.
    """
    chart = Chart(
        "Stand-in for Heip & Smol's Fig. 1: prey and predator over three years",
        note="The paper's figure shows samples, which are not printed. The squares are Table I's"
        " starts, peaks and ends, without the prey's ends at 0. The lines are its rates, drawn from"
        " each peak. The predator's second peaks are not in the table.",
    )
    panel = chart.panel(x="Date", y=_DENSITY, log="y")
    for colour, (species, name) in enumerate(NAMES.items()):
        for year in peaks.years(step):
            day = peaks.span(step, species, year)
            density = peaks.curve(step, species, year, day)
            panel.line(_dates(year, day), density, f"*{name}*", "reconstructed", colour=colour)
            _printed_points(step, panel, species, year, colour)
        if series := step.slot(peaks.SLOTS[species]):
            panel.points(
                series.x, series.y, f"*{name}*", series.kind, colour=colour, markersize=2.5
            )
    return chart


def _dates(year: str, day: Array) -> Any:
    return np.datetime64(f"{year}-01-01") + (day.astype(int) - 1)


def _printed_points(step: Step, panel: Panel, species: str, year: str, colour: int) -> None:
    """Draw a peak's printed start, top and end, except an end at 0, which a log axis lacks."""
    points = ("start", "peak", "end")
    day = np.array([peaks.day_in(step, species, year, f"{point}_day") for point in points])
    row = peaks.printed_row(step, species, year)
    density = np.array([row[f"{point}_density"] for point in points])
    shown = density > 0
    panel.points(
        _dates(year, day[shown]),
        density[shown],
        f"*{NAMES[species]}*",
        "printed",
        colour=colour,
        marker="s",
        markersize=3.5,
    )


def figure_2(step: Step) -> Chart:
    """The mean peaks of prey and predator, drawn from the printed mean rows of Table I."""
    chart = Chart("Heip & Smol, Fig. 2: the mean peaks")
    panel = chart.panel(x="Month", y=_DENSITY)
    panel.months()
    for colour, (species, name) in enumerate(NAMES.items()):
        day = peaks.span(step, species, "mean")
        density = peaks.curve(step, species, "mean", day)
        panel.line(day, density, f"*{name}*", "reconstructed", colour=colour)
    panel.axes.set_ylim(bottom=0)
    return chart


def figure_3(step: Step) -> Chart:
    """Our best equivalent of the paper's Fig. 3: the mean peak of *Tachidius discipes* beside eqs 4
    and 11. Eq. 11 has the paper's threshold density as H1, and the H1 that fits best. Both were
    chosen for their outcome; the printed H1 is in the figure `printed_half_saturation`.
    """
    printed = step.value("model.H1")
    day, _ = model.eq_11_peak(step, printed)
    chart = Chart(
        "Heip & Smol, Fig. 3: *Tachidius discipes* as the prey of *Protohydra leuckarti*",
        note=f"We chose both values of H₁ for their outcome. With the printed H₁ = {printed:g},"
        f" eq. 11 {model.shape(day)}. {_END}",
        other_reading=_CHOSEN,
    )
    panel = _prey_panel(step, chart)
    label = "eq. 4, fixed ration"
    _prey_line(step, panel, _curve(step, "eq. 4", AS_PRINTED), label, colour=2, linestyle="-.")
    for reading, colour, style in ((THRESHOLD, 0, "--"), (FITTED, 1, "-")):
        kind: Kind = "fitted" if reading == FITTED else "simulated"
        label = f"eq. 11, H₁ = {model.half_saturation(step, reading):.0f}"
        curve = _curve(step, "eq. 11", reading)
        _prey_line(step, panel, curve, label, kind, colour=colour, linestyle=style, reading=reading)
    return chart


def printed_half_saturation(step: Step) -> Chart:
    """Eq. 11 with every value as printed, beside the mean peak of *Tachidius discipes*."""
    half = step.value("model.H1")
    day, height = model.eq_11_peak(step, half)
    note = f"With H₁ = {half:g} it {model.shape(day)}. {_END}"
    chart = Chart("Eq. 11 with the printed half-saturation density", height=2.4, note=note)
    top = np.nan_to_num(height) / model.peak_height(step)
    panel = _prey_panel(step, chart, headroom=1.1 * np.clip(top, 1, 6))
    _prey_line(step, panel, _curve(step, "eq. 11", AS_PRINTED), f"eq. 11, H₁ = {half:g}", colour=1)
    return chart


def _curve(step: Step, equation: str, reading: str) -> pd.DataFrame:
    curves = step.table("prey_curves")
    return curves[(curves["series"] == equation) & (curves["reading"] == reading)]


def _prey_panel(step: Step, chart: Chart, title: str = "", headroom: float = 1.5) -> Panel:
    """Add a panel that shows the mean peak, with a y axis up to `headroom` times its height."""
    days = model.days(step, 1)
    mean = model.mean_peak(step, days)
    panel = chart.panel(
        title, x=_MODEL_DAYS, y=_PREY, xlim=(0, days[-1]), ylim=(0, headroom * mean.max())
    )
    panel.line(days, mean, "mean peak of Table I", "reconstructed", colour=BLACK, linewidth=2)
    panel.guide("x", model.predator_rise(step), "the predator's peak", "printed")
    return panel


def _prey_line(
    step: Step,
    panel: Panel,
    curve: pd.DataFrame,
    label: str,
    kind: Kind = "simulated",
    **style: Any,
) -> None:
    """Draw a model's prey until the predator's own peak."""
    curve = curve[curve["day"] <= model.predator_rise(step)]
    panel.line(curve["day"], curve["prey"], label, kind, **style)


def rations(step: Step) -> Chart:
    """What the polyps would have to eat. Left: the prey that each takes under eq. 11, beside the
    paper's ration m1. Right: the prey born each day of the mean rise, beside what all polyps take
    with that ration. For predation to end the rise, the two must meet by the day of the peak.
    """
    title = "Can the polyps eat enough to end the prey's mean rise?"
    chart = Chart(title, columns=2, height=2.8, other_reading=_CHOSEN)
    days = np.arange(0, model.predator_rise(step) + 0.5)
    m1 = step.value("model.m1")
    each = chart.panel("Each polyp, in eq. 11", x=_MODEL_DAYS, y="Prey eaten per day")
    for reading, colour, style in ((AS_PRINTED, 1, "--"), (THRESHOLD, 0, "-")):
        half = model.half_saturation(step, reading)
        eaten = model.type_i(step, half, model.eq_11(step, days, half))
        label = f"H₁ = {half:g}"
        each.line(days, eaten, label, "simulated", colour=colour, linestyle=style, reading=reading)
    each.guide("y", m1, "the paper's ration m₁", "printed")
    total = chart.panel(
        "All polyps, during the prey's mean rise", x=_MODEL_DAYS, y="Prey per 100 cm² per day"
    )
    rise = np.linspace(0, step.value("observed_peak"), 31)
    born = model.prey_rate(step)(rise) * model.mean_peak(step, rise)
    total.line(rise, born, "born, a·H", "reconstructed", colour=BLACK)
    most = m1 * model.predators(step, rise)
    total.line(rise, most, "eaten by sated polyps, m₁·P", "reconstructed", colour=3, linestyle="-.")
    for panel in (each, total):
        panel.guide("x", step.value("observed_peak"), "the prey's peak", "printed")
        panel.axes.set_ylim(bottom=0)
    return chart


def closed_form_and_integration(step: Step) -> Chart:
    """The paper puts a(t) into solutions that hold for constant a. Integrating its differential
    equations with the same a(t) gives other curves.
    """
    title = "The closed forms beside their differential equations"
    chart = Chart(title, columns=2, height=2.8, note=_END, other_reading="our reading")
    half = model.half_saturation(step, THRESHOLD)
    for name, closed, reading, differential in (
        ("Constant ration", "eq. 4", AS_PRINTED, "eq. 3"),
        (f"Type I, H₁ = {half:g}", "eq. 11", THRESHOLD, "eq. 10"),
    ):
        panel = _prey_panel(step, chart, f"{name}: {closed} and {differential}")
        _prey_line(step, panel, _curve(step, closed, reading), "closed form", reading=reading)
        integrated = _curve(step, differential, INTEGRATED)
        _prey_line(step, panel, integrated, "integrated", colour=1, reading=INTEGRATED)
    return chart


def functional_responses(step: Step) -> Chart:
    """Holling's three responses with their ceiling m1, integrated with exponential and with
    logistic prey. The paper prints no K.
    """
    half = model.half_saturation(step, THRESHOLD)
    note = f"H₁ = {half:g}; K = {step.setting('capacity'):,g} is our choice. {_END}"
    title = "Prey under three functional responses"
    chart = Chart(title, columns=2, height=2.8, note=note, other_reading=_CHOSEN)
    for growth, rows in step.table("response_curves").groupby("growth"):
        panel = _prey_panel(step, chart, f"{str(growth).capitalize()} prey", headroom=3)
        for colour, (name, style) in enumerate(_RESPONSE_STYLES.items()):
            curve = rows[rows["series"] == name]
            _prey_line(step, panel, curve, name, colour=colour, linestyle=style, reading=THRESHOLD)
    return chart


def lotka_volterra(step: Step) -> Chart:
    """Closed cycles with exponential prey, and damped cycles with logistic prey."""
    note = "An illustration: the paper gives these equations no values."
    chart = Chart("Lotka-Volterra cycles", columns=2, height=2.7, note=note)
    in_time = chart.panel("In time", x="Day", y=_PREY)
    in_phase = chart.panel("In the phase plane", x=_PREY, y="*P. leuckarti* per 100 cm²")
    for colour, (growth, run) in enumerate(step.table("cycles").groupby("growth")):
        in_time.line(run["day"], run["prey"], f"{growth} prey", "simulated", colour=colour)
        in_phase.line(run["prey"], run["predators"], f"{growth} prey", "simulated", colour=colour)
    return chart


def critical_parameters(step: Step) -> Chart:
    """The day and height of the peak of eq. 11 against H1 and m1. Only their ratio
    matters. A peak on day 0 is a fall from the start.
    """
    note = (
        f"Day 0 is a fall from the start. A peak after day {model.predator_rise(step):.0f} needs"
        " the predator to grow beyond its own observed peak."
    )
    chart = Chart("How H₁ and m₁ move the peak of eq. 11", columns=2, height=2.8, note=note)
    table = step.table("peak_sensitivity")
    for column, label, observed in (
        ("peak_day", "Day of the peak", step.value("observed_peak")),
        ("peak_density", f"Peak, {_PREY}", model.peak_height(step)),
    ):
        panel = chart.panel(
            x="H₁ (per 100 cm²)", y=label, log="x" if column == "peak_day" else "xy"
        )
        ticks = 100 * 2.0 ** np.arange(-10, 11)
        panel.axes.set_xticks(ticks[(ticks >= table["H1"].min()) & (ticks <= table["H1"].max())])
        for colour, (m1, rows) in enumerate(table.groupby("m1")):
            panel.line(rows["H1"], rows[column], f"m₁ = {m1:g} per day", "simulated", colour=colour)
        panel.guide("y", observed, "mean peak", "printed")
        panel.guide("x", step.value("model.H1"), "the paper's H₁", "printed")
    return chart


def seasonal_growth(step: Step) -> Chart:
    """The temperature of eq. 8, and the intrinsic rate of *Tachidius discipes* that follows."""
    chart = Chart("Temperature and the prey's intrinsic rate", columns=2, height=2.5)
    year = step.table("intrinsic_rate")
    panel = chart.panel(x="Month", y="Temperature (°C)")
    panel.months()
    panel.line(year["day"], year["temperature"], "eq. 8", "reconstructed")
    if series := step.slot("temperature"):
        fitted = seasonal(year["day"], *step.table("temperature_fit")["estimate"])
        panel.points(series.day_of_year(), series.y, "samples", series.kind, colour=1, markersize=2)
        panel.line(year["day"], fitted, "fit to the samples", "fitted", colour=1, linestyle="--")
    panel = chart.panel(x="Month", y="Intrinsic rate (per day)")
    panel.months()
    panel.line(year["day"], year["rate"], "eqs 5 and 6", "reconstructed", colour=2)
    return chart
