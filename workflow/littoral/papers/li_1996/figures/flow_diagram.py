"""Draws the boxes and arrows of Fig. 2."""

from littoral.authoring import Step
from littoral.charts import Chart
from littoral.charts.style import COLOURS
from littoral.papers.li_1996.figures.panels import forcing_note
from littoral.papers.li_1996.model import CORRECTED

# Each box's x, y and text.
_BOXES = {
    "food": (0.9, 2, "Detritus\nBacteria\nDiatoms\nNematodes (for 2B)"),
    "gut": (4.1, 2, "Gut"),
    "stock": (6.7, 2, "NEM\n1A, 1B, 2A, 2B"),
    "faeces": (4.1, 0.35, "Faeces"),
    "lost": (6.7, 0.35, "Respiration, excretion,\nnatural death"),
    "predators": (10, 2, "*Protohydra*\nTurbellarians\nPolychaetes\nEpibenthos\n2B"),
}
# Each flux's symbol, where its arrow starts and ends, and where its label stands.
_ARROWS = {
    "consumption": ("C", (1.95, 2), (3.7, 2), (2.8, 2.2)),
    "assimilation": ("A", (4.5, 2), (5.8, 2), (5.15, 2.2)),
    "defecation": ("C − A", (4.1, 1.8), (4.1, 0.55), (3.4, 1.15)),
    "loss": ("LOSS", (6.7, 1.7), (6.7, 0.65), (7.4, 1.15)),
    "predation_death": ("PD", (7.6, 2), (9.2, 2), (8.4, 2.2)),
}


def figure_2(step: Step) -> Chart:
    """The flow of carbon through the nematodes, with the mean fluxes of the whole community."""
    chart = Chart(
        "Li et al., Fig. 2: the flow of carbon (mg C/m²/day)", height=2.9, note=forcing_note(step)
    )
    table = step.table("table_4").query(f"reading == '{CORRECTED}' and group == 'total'")
    means = table.set_index("quantity")["mean"]
    panel = chart.panel()
    panel.axes.set(xlim=(-0.3, 11), ylim=(-0.1, 3.4))
    panel.axes.set_axis_off()
    for name, (x, y, text) in _BOXES.items():
        box = {
            "boxstyle": "round,pad=0.5",
            "facecolor": "#dceaf4" if name == "stock" else "#f2f2f2",
        }
        panel.text(x, y, text, ha="center", va="center", bbox=box)
    panel.text(5.4, 3.1, "Temperature scales every flow by Q10", ha="center", color="#444444")
    for name, (symbol, start, end, place) in _ARROWS.items():
        width = 0.8 + 3 * means[name] / means["consumption"]
        arrow = {"arrowstyle": "-|>", "color": COLOURS[0], "linewidth": width}
        panel.axes.annotate("", end, start, arrowprops=arrow)
        panel.number(*place, f"{symbol} = ", means[name], name, "simulated", reading=CORRECTED)
    return chart
