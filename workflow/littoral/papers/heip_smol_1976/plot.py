"""The paper's three figures, and ours."""

import numpy as np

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


def figure_1(step: Step) -> Chart:
    """The first peak of each year, drawn from Table I. The paper's Fig. 1 shows samples that are
    not printed; they appear here if the density slots are filled.
    """
    chart = Chart(
        "Heip & Smol, Fig. 1: prey and predator over three years",
        note="The lines are reconstructed from Table I's peaks and rates. They are not samples.",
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
    panel = chart.panel(x="Day of year", y=_DENSITY)
    for colour, (species, name) in enumerate(NAMES.items()):
        day, row = peaks.span(step, species, "mean"), peaks.printed_row(step, species, "mean")
        density = peaks.curve(step, species, "mean", day)
        panel.line(day, density, f"*{name}*", "reconstructed", colour=colour)
        ends = [
            [row[f"{at}_{axis}"] for at in ("start", "peak", "end")] for axis in ("day", "density")
        ]
        panel.points(ends[0], ends[1], f"*{name}*, Table I", "printed", colour=colour)
    return chart


def figure_3(step: Step) -> Chart:
    """The mean peak of *Tachidius discipes* beside eqs 4 and 11. With the printed H1, eq. 11 falls
    from the first day; with the paper's own threshold density as H1, it peaks.
    """
    chart = Chart("Heip & Smol, Fig. 3: the prey's mean peak and the two models")
    panel = _prey_panel(step, chart)
    curves = step.table("prey_curves").set_index(["series", "reading"]).sort_index()
    for colour, key in enumerate(
        [("eq. 4", AS_PRINTED), ("eq. 11", AS_PRINTED), ("eq. 11", THRESHOLD)]
    ):
        curve, (name, reading) = curves.loc[[key]], key
        label = f"{name}, H₁ = {model.half_saturation(step, reading):g}" if colour else name
        style = {"colour": (2, 1, 0)[colour], "linestyle": ("-.", "--", "-")[colour]}
        panel.line(curve["day"], curve["prey"], label, "simulated", reading=reading, **style)  # type: ignore[arg-type]
    return chart


def _prey_panel(step: Step, chart: Chart, title: str = "") -> Panel:
    days = model.days(step, 1)
    limits = {"xlim": (0, days[-1]), "ylim": (1, 1e5)}
    panel = chart.panel(title, x=_MODEL_DAYS, y=_PREY, log="y", **limits)
    mean = peaks.curve(step, PREY, "mean", days + step.value("model.start"))
    panel.line(days, mean, "mean peak of Table I", "reconstructed", colour=BLACK, linewidth=2)
    return panel


def closed_form_and_integration(step: Step) -> Chart:
    """The paper puts a(t) into solutions that hold for constant a. Integrating its differential
    equations with the same a(t) gives other curves.
    """
    chart = Chart("The closed forms beside their differential equations", columns=2, height=2.8)
    curves = step.table("prey_curves")
    for title, names in (
        ("Constant ration", ("eq. 4", "eq. 3")),
        ("Type I, H₁ corrected", ("eq. 11", "eq. 10")),
    ):
        panel = _prey_panel(step, chart, f"{title}: {names[0]} and {names[1]}")
        for colour, (name, label) in enumerate(
            zip(names, ("closed form", "integrated"), strict=True)
        ):
            rows = curves[curves["series"] == name]
            reading = rows["reading"].iloc[-1]
            curve = rows[rows["reading"] == reading]
            panel.line(
                curve["day"], curve["prey"], label, "simulated", colour=colour, reading=reading
            )
    return chart


def functional_responses(step: Step) -> Chart:
    """Holling's three responses, integrated with both kinds of growth. The paper prints no K."""
    half = model.half_saturation(step, THRESHOLD)
    note = f"H₁ = {half:g}; K = {step.setting('capacity'):,g} is our choice."
    chart = Chart("Prey under three functional responses", columns=2, height=2.8, note=note)
    for growth, rows in step.table("response_curves").groupby("growth"):
        panel = _prey_panel(step, chart, f"{str(growth).capitalize()} growth")
        for colour, (name, curve) in enumerate(rows.groupby("series")):
            style = {"colour": colour, "linestyle": ("-", "--", ":")[colour], "reading": THRESHOLD}
            panel.line(curve["day"], curve["prey"], str(name), "simulated", **style)  # type: ignore[arg-type]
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
    """The day and height of the peak of eq. 11 against H1 and m1. The paper calls neither value
    critical. A peak on day 0 is a fall from the start.
    """
    chart = Chart("How H₁ and m₁ move the peak of eq. 11", columns=2, height=2.8)
    table = step.table("peak_sensitivity")
    height = step.value(peaks.cell(PREY, "mean", "peak_density"))
    for column, label, observed in (
        ("peak_day", "Day of the peak", step.value("observed_peak")),
        ("peak_density", f"Peak, {_PREY}", height),
    ):
        panel = chart.panel(
            x="H₁ (per 100 cm²)", y=label, log="x" if column == "peak_day" else "xy"
        )
        panel.axes.set_xticks([25, 50, 100, 200, 400])
        for colour, (m1, rows) in enumerate(table.groupby("m1")):
            panel.line(rows["H1"], rows[column], f"m₁ = {m1:g} per day", "simulated", colour=colour)
        panel.guide("y", observed, "mean peak", "printed")
        panel.guide("x", step.value("model.H1"), "the paper's H₁", "printed")
    return chart


def seasonal_growth(step: Step) -> Chart:
    """The temperature of eq. 8, and the intrinsic rate of *Tachidius discipes* that follows."""
    chart = Chart("Temperature and the prey's intrinsic rate", columns=2, height=2.5)
    year = step.table("intrinsic_rate")
    panel = chart.panel(x="Day of year", y="Temperature (°C)")
    panel.line(year["day"], year["temperature"], "eq. 8", "reconstructed")
    if series := step.slot("temperature"):
        fitted = seasonal(year["day"], *step.table("temperature_fit")["estimate"])
        panel.points(series.day_of_year(), series.y, "samples", series.kind, colour=1, markersize=2)
        panel.line(year["day"], fitted, "fit to the samples", "simulated", colour=1, linestyle="--")
    panel = chart.panel(x="Day of year", y="Intrinsic rate (per day)")
    panel.line(year["day"], year["rate"], "eqs 5 and 6", "reconstructed", colour=2)
    return chart
