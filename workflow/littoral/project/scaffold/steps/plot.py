"""Each step returns a chart, which is saved as PNG, SVG, PDF and CSV."""

from littoral.authoring import Step
from littoral.charts import Chart


def figure_1(step: Step) -> Chart:
    """The printed densities and the fitted growth."""
    chart = Chart("Exponential growth")
    panel = chart.panel(x="Day", y="Individuals per m²")
    growth = step.table("growth")
    panel.line(growth["day"], growth["density"], "fit", "fitted")
    days = step.values("table_1.*.day")
    density = step.values("table_1.*.density")
    panel.points(days, density, "Table 1", "printed", colour=1)
    return chart
