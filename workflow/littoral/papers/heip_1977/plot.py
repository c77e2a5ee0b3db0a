"""Draws the paper's figure, and two of our own."""

import numpy as np

from littoral.authoring import Step
from littoral.charts import BLACK, Chart
from littoral.ecology.life_history import rate_from_division
from littoral.papers.heip_1977 import model

_TEMPERATURE = "Temperature (°C)"
_GROUPS = {
    "tachidius": "copepod",
    "paronychocamptus": "copepod",
    "protohydra": "polyp",
    "oncholaimus": "nematode",
}


def figure_1(step: Step) -> Chart:
    """Our best equivalent of the paper's Fig. 1: the intrinsic rate of increase against
    temperature, from the four printed regressions, with the only measurements that are printed.
    """
    chart = Chart(
        "Heip, Fig. 1: intrinsic rate of increase against temperature",
        note="The lines are the paper's regressions. The squares and their bars follow from the"
        " polyp's three observed division times. The other species' points are not printed.",
    )
    panel = chart.panel(x=_TEMPERATURE, y="Intrinsic rate (per day)")
    curves = step.table("rate_curves")
    for colour, (genus, name) in enumerate(model.CULTURED.items()):
        curve = curves[curves["series"] == name]
        label = f"*{name}* ({_GROUPS[genus]})"
        panel.line(curve["temperature"], curve["rate"], label, "reconstructed", colour=colour)
        if genus == "protohydra":
            temperature, days, spread = model.observed_divisions(step)
            panel.points(
                temperature,
                rate_from_division(days),
                f"*{name}*, from Table 2",
                "printed",
                colour=colour,
                marker="s",
                low=rate_from_division(days + spread),
                high=rate_from_division(days - spread),
            )
        elif series := step.slot(f"{genus}_rates"):
            panel.points(series.x, series.y, f"*{name}*", series.kind, colour=colour)
    panel.axes.set_ylim(bottom=0)
    return chart


def cold_spring(step: Step) -> Chart:
    """The intrinsic rate of *Tachidius discipes* at the pond's temperature through its mean spring
    rise, beside its realised rate. The dates and the life history are from Heip & Smol.
    """
    chart = Chart("What holds *Tachidius discipes* back in spring?", height=2.4)
    panel = chart.panel(x="Date", y="Rate of increase (per day)")
    panel.months()
    start, polyp_start, peak = model.spring_dates(step, "mean")
    days = np.linspace(start, peak, 51)
    rate = model.tachidius_rate_on(step, days)
    panel.line(days, rate, "intrinsic rate at the pond's temperature", "reconstructed")
    realised = step.value(f"{model.COMPANION}table_1_tachidius.mean.a1")
    panel.line([start, peak], [realised, realised], "realised rate", "printed", colour=BLACK)
    panel.guide("x", polyp_start, "the polyp starts to rise", "printed")
    panel.axes.set_ylim(bottom=0)
    return chart


def division_time(step: Step) -> Chart:
    """The division time of *Protohydra leuckarti* with the power law fitted in two ways. The fit
    on logarithms is the paper's. The coldest rows of its Table 2 are extrapolated.
    """
    note = "Beyond the observed temperatures the curves are extrapolated."
    chart = Chart("Division time of *Protohydra leuckarti*", height=2.8, note=note)
    panel = chart.panel(x=_TEMPERATURE, y="Division time (days)")
    printed = model.temperatures(step)
    temperature = np.linspace(printed.min(), printed.max(), 81)
    for colour, (scale, style) in enumerate(zip(model.SCALES, ("-", "--"), strict=True)):
        fitted = model.division_law(step, on_logs=scale == "logarithms").predict(temperature)
        panel.line(temperature, fitted, f"fit on {scale}", "fitted", colour=colour, linestyle=style)
    observed_at, days, spread = model.observed_divisions(step)
    label = "observed in Table 2, with its ±"
    panel.points(
        observed_at, days, label, "printed", colour=BLACK, low=days - spread, high=days + spread
    )
    if series := step.slot("division_times"):
        panel.points(series.x, series.y, "divisions", series.kind, colour=2, markersize=3)
    return chart
