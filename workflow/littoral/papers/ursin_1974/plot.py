"""The paper's five figures, and ours."""

from dataclasses import replace

import numpy as np

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, Panel
from littoral.ecology.curves import size_preference
from littoral.papers.ursin_1974 import model

_RATIO = "Predator weight / prey weight"
_PREFERENCE = "Size preference G"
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
    _centred(step, chart, "", ("cod", "dab"), reach=6)
    return chart


def _centred(
    step: Step, chart: Chart, title: str, predators: tuple[str, ...], reach: float
) -> None:
    panel = chart.panel(title, x="Size ratio / preferred ratio", y=_PREFERENCE, log="x")
    for predator in predators:
        _curve(step, panel, predator, 0, -reach, reach)


def _curve(step: Step, panel: Panel, predator: str, centre: float, low: float, high: float) -> None:
    logs, spread = np.linspace(low, high, 161), step.value(f"{predator}.delta")
    colour, label = list(_PREDATORS).index(predator), f"{_PREDATORS[predator]}, δ = {spread:g}"
    preference, style = size_preference(logs, 1, centre, spread), ("-", "--", ":", "-.")[colour]
    panel.line(np.exp(logs), preference, label, "reconstructed", colour=colour, linestyle=style)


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
    for state, title, shown in (("fed", "A. Well fed", 1), ("starved", "B. Hungry", 2)):
        panel = chart.panel(title, x="Cells per ml", y="Cells eaten per hour")
        for colour, name in enumerate(("well-fed", "hungry")[:shown]):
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
    """The size preference of *Calanus pacificus*: the five points of Table 2, the curve that the
    author drew by eye, and least squares through the same points.
    """
    bound = step.setting("criteria.negligible")
    note = (
        "The fifth point is known only to be small, and the solid fit takes it as 0. The band "
        f"holds the fits with that point at up to {bound:.0%} of the largest; it is no confidence "
        "band. No prey was offered on the left of the peak."
    )
    chart = Chart("Ursin, Fig. 3: prey size selection by *Calanus pacificus*", note=note)
    panel = chart.panel(x=_RATIO, y="q·G (m³/g)", log="x")
    logs, calanus, scale = np.linspace(2, 17, 101), model.calanus(step), model.ML_IN_CUBIC_METRE
    fits = [model.preference_fit(step, share).predict(logs) for share in np.linspace(0, bound, 5)]
    fitted, ratios = np.array(fits) / scale, np.exp(logs)
    panel.line(ratios, fitted[0], "least squares", "fitted", colour=1)
    panel.band(ratios, fitted.min(axis=0), fitted.max(axis=0), "least squares", "fitted", colour=1)
    guess = calanus.search_coefficient * calanus.preference(calanus.weight / ratios)
    panel.line(ratios, guess / scale, "the paper's curve", "reconstructed", linestyle="--")
    x, y = model.five_points(step, bound)
    panel.points(np.exp(x[:-1]), y[:-1] / scale, "Table 2", "printed", colour=BLACK)
    panel.line(
        np.exp([x[-1]] * 2),
        [0, y[-1] / scale],
        "the fifth point, up to our bound",
        "reconstructed",
        colour=BLACK,
        linewidth=2.5,
        solid_capstyle="butt",
    )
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
        _curve(step, panel, copepod, step.value(f"{copepod}.eta"), 0, 20)
    if series := step.slot("pseudocalanus_preference"):
        preference = series.y / step.value("pseudocalanus.q")
        panel.points(series.x, preference, "experiments", series.kind, colour=1, markersize=3)
    _centred(step, chart, "All four, centred", tuple(_PREDATORS), reach=10)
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
    hungry, critical = model.pseudocalanus(step), model.critical_food(step)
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
    at = [best["log_preferred_ratio"]], [best["spread"]]
    panel.points(*at, "least squares", "fitted", colour=1, marker="+", markersize=13)
    guess = step.values("calanus.eta"), step.values("calanus.delta")
    panel.points(*guess, "the paper's guess", "printed", colour=BLACK, marker="s", markersize=3)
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
