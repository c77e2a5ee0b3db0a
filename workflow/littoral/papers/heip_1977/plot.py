"""The paper's figure, and ours."""

import numpy as np

from littoral.authoring import Step
from littoral.charts import BLACK, Chart
from littoral.papers.heip_1977 import model

_TEMPERATURE = "Temperature (°C)"


def figure_1(step: Step) -> Chart:
    """The intrinsic rate of increase against temperature, from the four printed regressions. The
    dashed curve is calculated from the division times of *Protohydra leuckarti*.
    """
    chart = Chart(
        "Stand-in for Heip's Fig. 1: intrinsic rate of increase against temperature",
        note="The straight lines are the paper's regressions. The dashed curve is ln 2 over the"
        " division time of eq. 3. None of them is a measurement.",
    )
    panel = chart.panel(x=_TEMPERATURE, y="Intrinsic rate (per day)")
    curves = step.table("rate_curves")
    for colour, (key, name) in enumerate(model.CULTURED.items()):
        curve = curves[curves["series"] == name]
        panel.line(curve["temperature"], curve["rate"], f"*{name}*", "reconstructed", colour=colour)
        if key == "protohydra":
            law, label = curves[curves["series"] == "division law"], f"*{name}*, eq. 3"
            style = {"colour": BLACK, "linestyle": "--", "linewidth": 0.9}
            panel.line(law["temperature"], law["rate"], label, "reconstructed", **style)  # type: ignore[arg-type]
        elif series := step.slot(f"{key}_rates"):
            panel.points(series.x, series.y, f"*{name}*", series.kind, colour=colour)
    return chart


def division_time(step: Step) -> Chart:
    """The division time of *Protohydra leuckarti* with the power law fitted in two ways. The fit
    on logarithms is the paper's. The coldest rows of its Table 2 are extrapolated.
    """
    note = "Beyond the observed temperatures the curves are extrapolated."
    chart = Chart("Division time of *Protohydra leuckarti*", height=2.8, note=note)
    panel = chart.panel(x=_TEMPERATURE, y="Division time (days)")
    printed, days = step.values("table_2.*.temperature"), step.values("table_2.*.observed")
    temperature = np.linspace(printed.min(), printed.max(), 81)
    for colour, scale in enumerate(("logarithms", "raw values")):
        fitted = model.division_law(step, on_logs=scale == "logarithms").predict(temperature)
        style = ("-", "--")[colour]
        panel.line(temperature, fitted, f"fit on {scale}", "fitted", colour=colour, linestyle=style)
    seen, spreads = ~np.isnan(days), step.ids("table_2.*.observed.spread")
    cells = [f"{cell}.spread" for cell in step.ids("table_2.*.observed")]
    spread = np.array([step.value(cell) if cell in spreads else 0 for cell in cells])[seen]
    low, high = days[seen] - spread, days[seen] + spread
    panel.points(
        printed[seen],
        days[seen],
        "observed in Table 2, with its ±",
        "printed",
        colour=BLACK,
        low=low,
        high=high,
    )
    if series := step.slot("division_times"):
        panel.points(series.x, series.y, "divisions", series.kind, colour=2, markersize=3)
    return chart
