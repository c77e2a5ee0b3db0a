"""Draws the paper's five figures, and two of our own."""

from dataclasses import replace

import numpy as np

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, Panel
from littoral.ecology.arrays import Array
from littoral.ecology.curves import size_preference
from littoral.papers.ursin_1974 import model, shapes

_RATIO = "Predator weight / prey weight"
_PREFERENCE = "Size preference G"
_PRODUCT = "Search × preference, q·G (m³/g)"
_STYLES = ("-", "--", ":", "-.")
_UNPLACED = (
    "The preferred ratios of cod and dab are not printed, so only the curves' widths are shown."
)
_PREDATORS = {
    "calanus": "*Calanus pacificus*",
    "pseudocalanus": "*Pseudocalanus minutus*",
    "cod": "cod",
    "dab": "dab",
}


def figure_1(step: Step) -> Chart:
    """The prey size preference of cod and dab, from their printed spreads."""
    title = "Stand-in for Ursin's Fig. 1: prey size preference of cod and dab"
    chart = Chart(title, height=2.6, note=_UNPLACED)
    _centred_panel(step, chart, "", ("cod", "dab"), reach=6)
    return chart


def _centred_panel(
    step: Step, chart: Chart, title: str, predators: tuple[str, ...], reach: float
) -> None:
    """Add a panel in which each predator's preference peaks at a ratio of 1.

    It runs from exp(-reach) to exp(reach).
    """
    panel = chart.panel(title, x="Size ratio / preferred ratio", y=_PREFERENCE, log="x")
    for predator in predators:
        _draw_preference(step, panel, predator, 0, -reach, reach)


def _draw_preference(
    step: Step, panel: Panel, predator: str, centre: float, low: float, high: float
) -> None:
    """Draw a predator's curve. `centre`, `low` and `high` are logarithms of the size ratio."""
    logs = np.linspace(low, high, 161)
    spread = step.value(f"{predator}.delta")
    number = list(_PREDATORS).index(predator)
    panel.line(
        np.exp(logs),
        size_preference(logs, 1, centre, spread),
        f"{_PREDATORS[predator]}, δ = {spread:g}",
        "reconstructed",
        colour=number,
        linestyle=_STYLES[number],
    )


def figure_2(step: Step) -> Chart:
    """*Calanus pacificus* eating *Thalassiosira fluviatilis*: the model with the printed
    parameters, and the values that the paper read off Frost's curves.
    """
    note = (
        "The original shows Frost's observations, which are not printed; they appear here if their "
        "slots are filled. The lines are the model, and the squares are Ursin's readings of "
        "Frost's curves."
    )
    title = "Stand-in for Ursin's Fig. 2: ingestion against food concentration"
    chart = Chart(title, columns=2, height=2.8, note=note)
    curves = step.table("ingestion_curves")
    readings = {
        "fed": [
            step.values(f"{model.FLUVIATILIS}.{name}") for name in ("critical_cells", "ingestion")
        ],
        "starved": [step.values(f"table_1.*.{name}") for name in ("cells", "dN_dt")],
    }
    for state, heading, shown in (
        ("fed", "A. Well fed", ["well-fed"]),
        ("starved", "B. Hungry", ["well-fed", "hungry"]),
    ):
        panel = chart.panel(heading, x="Cells per ml", y="Cells eaten per hour")
        for colour, name in enumerate(shown):
            curve = curves[curves["series"] == name]
            panel.line(curve["cells"], curve["eaten"], name, "reconstructed", colour=colour)
        cells, eaten = readings[state]
        panel.points(cells, eaten, "Tables 1 and 2", "printed", colour=BLACK, marker="s")
        if series := step.slot(f"{state}_fluviatilis"):
            panel.points(series.x, series.y, "experiments", series.kind, colour=2, markersize=2.5)
    panel.axes.set_ylim(bottom=0)
    chart.share_y()
    return chart


def figure_3(step: Step) -> Chart:
    """Our equivalent of the paper's Fig. 3, the size preference of *Calanus pacificus*: the five
    diatoms of Table 2, the curve that the author drew by eye, and least squares through them.
    """
    note = (
        "The smallest diatom was eaten too little to measure, and the fit takes it as 0. No prey "
        "was offered on the left of the peak, so that half of each curve is a guess."
    )
    chart = Chart("Ursin, Fig. 3: prey size selection by *Calanus pacificus*", note=note)
    panel = chart.panel(x=_RATIO, y=_PRODUCT, log="x")
    logs = np.linspace(2, 20, 101)
    ratios = np.exp(logs)
    calanus = model.calanus(step)
    fitted = model.preference_fit(step).predict(logs) / model.ML_IN_CUBIC_METRE
    panel.line(ratios, fitted, "least squares", "fitted", colour=1)
    guess = step.value("calanus.q_m3") * calanus.preference(calanus.weight / ratios)
    panel.line(ratios, guess, "the paper's curve", "reconstructed", linestyle="--")
    x, y = _draw_diatoms(step, panel)
    rows = [*(f"table_2.{diatom}" for diatom in model.FED_SLOTS), model.SMALLEST]
    for row, ratio, product in zip(rows, x, y, strict=True):
        (name,) = step.labels(f"{row}.weight")
        panel.text(1.8 * ratio, product + 0.003, name if name.endswith("sp.") else f"*{name}*")
    panel.axes.set_ylim(bottom=0)
    return chart


def _draw_diatoms(step: Step, panel: Panel) -> tuple[Array, Array]:
    """Draw the five points and return their x and y.

    The last is printed only as "small", so it is a bar from 0 to the setting `criteria.negligible`.
    """
    logs, products = model.five_points(step, step.setting("criteria.negligible"))
    x = np.exp(logs)
    y = products / model.ML_IN_CUBIC_METRE
    panel.points(x[:-1], y[:-1], "the paper's tables", "printed", colour=BLACK)
    panel.points(
        x[-1:],
        y[-1:],
        "the smallest diatom, up to our bound",
        "reconstructed",
        colour=BLACK,
        low=[0],
        high=y[-1:],
        marker="v",
        markerfacecolor="white",
    )
    return x, y


def other_shapes(step: Step) -> Chart:
    """Curves of other shapes through the same points. They agree where there are points, and part
    where there are none.
    """
    chart = Chart("The points do not fix the shape of either curve", columns=2, height=2.7)
    cells = step.values("table_1.*.cells")
    eaten = model.readings(step)
    panel = chart.panel("Ingestion (Table 1)", x="Cells per ml", y="Cells eaten per hour")
    panel.points(cells, eaten, "the paper's tables", "printed", colour=BLACK)
    at = np.linspace(0, 4 * cells.max(), 61)
    for number, shape in enumerate(shapes.INGESTION.values()):
        curve = shapes.fit(shape, cells, eaten).predict(at)
        panel.line(at, curve, shape.name, "fitted", colour=number, linestyle=_STYLES[number])
    panel.axes.set_ylim(bottom=0)
    panel = chart.panel("Size preference (Fig. 3)", x=_RATIO, y=_PRODUCT, log="x")
    _draw_diatoms(step, panel)
    at = np.linspace(4, 17, 61)
    for shape, colour, style in zip(shapes.PREFERENCE.values(), (0, 4, 5), _STYLES, strict=False):
        curve = shapes.fit(shape, *model.five_points(step)).predict(at) / model.ML_IN_CUBIC_METRE
        panel.line(np.exp(at), curve, shape.name, "fitted", colour=colour, linestyle=style)
    panel.axes.set_ylim(bottom=0)
    return chart


def figure_4(step: Step) -> Chart:
    """The size preference of both copepods, and its width beside that of cod and dab. Poulet's
    observations are not printed; they appear here if their slot is filled.
    """
    title = "Stand-in for Ursin's Fig. 4: prey size selection compared"
    note = f"The original has Poulet's observations, which are not printed. {_UNPLACED}"
    chart = Chart(title, columns=2, height=2.7, note=note)
    panel = chart.panel("The copepods", x=_RATIO, y=_PREFERENCE, log="x")
    for copepod in ("calanus", "pseudocalanus"):
        _draw_preference(step, panel, copepod, step.value(f"{copepod}.eta"), 0, 20)
    if series := step.slot("pseudocalanus_preference"):
        preference = series.y / step.value("pseudocalanus.q")
        panel.points(series.x, preference, "experiments", series.kind, colour=1, markersize=3)
    _centred_panel(step, chart, "All four, centred", tuple(_PREDATORS), reach=10)
    return chart


def figure_5(step: Step) -> Chart:
    """Consumption by *Pseudocalanus minutus* against effective food, from the printed parameters,
    and its ceiling if well-fed animals level off where *Calanus* does.
    """
    note = (
        "The original has Poulet's observations, which are not printed. Nor is the animal's "
        "weight, so the ration is shown for one of unit weight."
    )
    title = "Stand-in for Ursin's Fig. 5: consumption by *Pseudocalanus minutus*"
    chart = Chart(title, height=2.8, note=note)
    panel = chart.panel(x="Effective food (g/m³)", y="f·h (∛g per day)")
    hungry = model.pseudocalanus(step)
    critical = model.critical_food(step)
    series = step.slot("pseudocalanus_ingestion")
    food = np.linspace(0, max(5 * critical, series.x.max() if series else 0), 101)
    fed = replace(hungry, highest_level=float(hungry.feeding_level(critical)))
    for colour, (name, feeder) in enumerate((("well-fed", fed), ("hungry", hungry))):
        ration = feeder.max_ration * feeder.feeding_level(food)
        panel.line(food, ration, name, "reconstructed", colour=colour)
    panel.guide("x", critical, "critical for *Calanus*", "reconstructed")
    if series:
        panel.points(series.x, series.y, "experiments", series.kind, colour=BLACK, markersize=3)
    return chart


def preference_uncertainty(step: Step) -> Chart:
    """Left: confidence regions for η and δ from the five points of Fig. 3, with the fifth at 0.
    Right: the standard errors to expect had one larger prey been offered.
    """
    chart = Chart("How loosely five points fix the preference curve", columns=2, height=3)
    grid = step.table("profile_grid").pivot(index="delta", columns="eta", values="level")
    panel = chart.panel("Profile of the fit", x="η (log of the preferred ratio)", y="δ (spread)")
    panel.contours(grid.columns, grid.index, grid, [50, 80, 90], "confidence level, %", "fitted")
    best = model.preference_fit(step).estimates
    panel.points(
        [best["log_preferred_ratio"]],
        [best["spread"]],
        "least squares",
        "fitted",
        colour=1,
        marker="+",
        markersize=13,
    )
    panel.points(
        step.values("calanus.eta"),
        step.values("calanus.delta"),
        "the paper's guess",
        "printed",
        colour=BLACK,
        marker="s",
        markersize=3,
    )
    design = step.table("design_with_larger_prey").dropna()
    x = "Its weight / that of the largest diatom"
    panel = chart.panel("With one more prey", x=x, y="Expected standard error", log="x")
    for colour, name, symbol in ((2, "eta", "η"), (3, "delta", "δ")):
        panel.line(
            design["size_factor"],
            design[f"{name}_error"],
            f"error of {symbol}",
            "simulated",
            colour=colour,
        )
    panel.guide("x", step.value("larger_prey"), "the paper's remark", "printed")
    panel.axes.set_ylim(bottom=0)
    return chart
