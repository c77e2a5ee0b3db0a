"""The paper's three figures, and ours."""

from typing import Any

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, Panel
from littoral.ecology.curves import seasonal
from littoral.papers.heip_smol_1976 import model, peaks
from littoral.papers.heip_smol_1976.model import THRESHOLD
from littoral.papers.heip_smol_1976.peaks import NAMES, PREY
from littoral.vocabulary import AS_PRINTED

_DENSITY = "Individuals per 100 cm²"
_PREY = "*T. discipes* per 100 cm²"
_MODEL_DAYS = "Days since the predator's start"
_END = "The models are drawn until the predator's peak, when its exponential growth ends."


def figure_1(step: Step) -> Chart:
    """The first peak of each year, drawn from Table I. The paper's Fig. 1 shows samples that are
    not printed; they appear here if the density slots are filled.
    """
    chart = Chart(
        "Stand-in for Heip & Smol's Fig. 1: prey and predator over three years",
        note="The paper's figure shows samples, which are not printed. These lines are drawn from"
        " Table I's peaks and rates, and lack the predator's second peaks.",
    )
    panel = chart.panel(x="Date", y=_DENSITY, log="y")
    for colour, (species, name) in enumerate(NAMES.items()):
        for year in peaks.years(step):
            day = peaks.span(step, species, year)
            dates = np.datetime64(f"{year}-01-01") + (day.astype(int) - 1)
            density = peaks.curve(step, species, year, day)
            panel.line(dates, density, f"*{name}*", "reconstructed", colour=colour)
        if series := step.slot(peaks.SLOTS[species]):
            panel.points(
                series.x, series.y, f"*{name}*", series.kind, colour=colour, markersize=2.5
            )
    return chart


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
    """The mean peak of *Tachidius discipes* beside eqs 4 and 11. Eq. 11 is drawn with the printed
    H1, and with the paper's threshold density in its place, which we chose for its outcome.
    """
    printed, threshold = (model.half_saturation(step, r) for r in (AS_PRINTED, THRESHOLD))
    tops = np.array([model.eq_11_peak(step, half) for half in (printed, threshold)])
    first, second = map(model.shape, tops[:, 0])
    highest = np.nan_to_num(tops[:, 1]).max() / step.value(peaks.cell(PREY, "mean", "peak_density"))
    chart = Chart(
        "Heip & Smol, Fig. 3: the prey's mean peak and the two models",
        note=f"Eq. 11 {first} with H₁ = {printed:g}, and {second} with H₁ = {threshold:g}, a value"
        f" that we chose for its outcome. {_END}",
    )
    panel = _prey_panel(step, chart, headroom=np.clip(1.1 * highest, 1.5, 6))
    curves = step.table("prey_curves")
    for name, reading, label, colour, style in (
        ("eq. 4", AS_PRINTED, "eq. 4", 2, "-."),
        ("eq. 11", AS_PRINTED, f"eq. 11, H₁ = {printed:g}", 1, "--"),
        ("eq. 11", THRESHOLD, f"eq. 11, H₁ = {threshold:g}", 0, "-"),
    ):
        curve = curves[(curves["series"] == name) & (curves["reading"] == reading)]
        _prey_line(step, panel, curve, label, colour=colour, linestyle=style, reading=reading)
    return chart


def _prey_panel(step: Step, chart: Chart, title: str = "", headroom: float = 1.5) -> Panel:
    days = model.days(step, 1)
    mean = model.mean_peak(step, days)
    limits = {"xlim": (0, days[-1]), "ylim": (0, headroom * mean.max())}
    panel = chart.panel(title, x=_MODEL_DAYS, y=_PREY, **limits)  # type: ignore[arg-type]
    panel.line(days, mean, "mean peak of Table I", "reconstructed", colour=BLACK, linewidth=2)
    panel.guide("x", model.predator_rise(step), "the predator's peak", "printed")
    return panel


def _prey_line(step: Step, panel: Panel, curve: pd.DataFrame, label: str, **style: Any) -> None:
    curve = curve[curve["day"] <= model.predator_rise(step)]
    panel.line(curve["day"], curve["prey"], label, "simulated", **style)


def rations(step: Step) -> Chart:
    """What the polyps would have to eat. Left: the prey that each takes under eq. 11, beside the
    paper's ceiling m1. Right: the prey born each day of the mean rise, beside the most that all
    polyps can take. For predation to end the rise, the two must meet by the day of the peak.
    """
    title = "Can the polyps eat enough to end the prey's mean rise?"
    chart = Chart(title, columns=2, height=2.8)
    days, m1 = np.arange(0, model.predator_rise(step) + 0.5), step.value("model.m1")
    start, rate = model.system(step), model.prey_rate(step)(days)
    each = chart.panel("Each polyp, in eq. 11", x=_MODEL_DAYS, y="Prey eaten per day")
    for reading, colour, style in ((AS_PRINTED, 1, "--"), (THRESHOLD, 0, "-")):
        half = model.half_saturation(step, reading)
        eaten = model.response(step, "type_i", half)(start.linear_response(days, rate, m1, half))  # type: ignore[arg-type]
        label = f"H₁ = {half:g}"
        each.line(days, eaten, label, "simulated", colour=colour, linestyle=style, reading=reading)
    each.guide("y", m1, "ceiling m₁", "printed")
    total = chart.panel(
        "All polyps, during the prey's mean rise", x=_MODEL_DAYS, y="Prey per 100 cm² per day"
    )
    rise = np.linspace(0, step.value("observed_peak"), 31)
    born = model.prey_rate(step)(rise) * model.mean_peak(step, rise)
    total.line(rise, born, "born, a·H", "reconstructed", colour=BLACK)
    most = m1 * model.predators(step, rise)
    total.line(rise, most, "eaten at most, m₁·P", "reconstructed", colour=3, linestyle="-.")
    for panel in (each, total):
        panel.guide("x", step.value("observed_peak"), "the prey's peak", "printed")
        panel.axes.set_ylim(bottom=0)
    return chart


def closed_form_and_integration(step: Step) -> Chart:
    """The paper puts a(t) into solutions that hold for constant a. Integrating its differential
    equations with the same a(t) gives other curves.
    """
    chart = Chart(
        "The closed forms beside their differential equations", columns=2, height=2.8, note=_END
    )
    curves = step.table("prey_curves")
    for title, names in (
        ("Constant ration", ("eq. 4", "eq. 3")),
        (f"Type I, H₁ = {model.half_saturation(step, THRESHOLD):g}", ("eq. 11", "eq. 10")),
    ):
        panel = _prey_panel(step, chart, f"{title}: {names[0]} and {names[1]}")
        for colour, (name, label) in enumerate(
            zip(names, ("closed form", "integrated"), strict=True)
        ):
            rows = curves[curves["series"] == name]
            reading = rows["reading"].iloc[-1]
            curve = rows[rows["reading"] == reading]
            _prey_line(step, panel, curve, label, colour=colour, reading=reading)
    return chart


def functional_responses(step: Step) -> Chart:
    """Holling's three responses with their ceiling m1, integrated with exponential and with
    logistic prey. The paper prints no K.
    """
    half = model.half_saturation(step, THRESHOLD)
    note = f"H₁ = {half:g}; K = {step.setting('capacity'):,g} is our choice. {_END}"
    chart = Chart("Prey under three functional responses", columns=2, height=2.8, note=note)
    for growth, rows in step.table("response_curves").groupby("growth"):
        panel = _prey_panel(step, chart, f"{str(growth).capitalize()} prey", headroom=3)
        for colour, (name, curve) in enumerate(rows.groupby("series")):
            style = {"colour": colour, "linestyle": ("-", "--", ":")[colour], "reading": THRESHOLD}
            _prey_line(step, panel, curve, str(name), **style)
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
    height = step.value(peaks.cell(PREY, "mean", "peak_density"))
    for column, label, observed in (
        ("peak_day", "Day of the peak", step.value("observed_peak")),
        ("peak_density", f"Peak, {_PREY}", height),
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
