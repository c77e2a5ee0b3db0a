"""Draws the searches of the calibration, and what they can tell about the parameters."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, Panel
from littoral.papers.li_1996 import model
from littoral.papers.li_1996.figures.panels import (
    bands_note,
    forcing_band,
    forcing_note,
    group_panels,
    run_line,
)
from littoral.papers.li_1996.model import CORRECTED


def figure_3(step: Step) -> Chart:
    """The runs within the ranges calibrated on spring alone, beside the later samples. The paper's
    samples are not printed: unless the biomass slots are filled, a known model with noise stands in
    for them, which tests the method and not the paper.
    """
    envelope = step.table("spring_envelope")
    samples = step.table("samples")
    made_up = samples["kind"].iloc[0] == "simulated"
    title = (
        "Stands in for Li et al., Fig. 3: calibrating on spring alone, tried on a known model"
        if made_up
        else "Li et al., Fig. 3: calibration on spring, validation on the rest"
    )
    note = (
        f"{forcing_note(step)} Of {envelope['runs'].iloc[0]} runs within the calibrated ranges, "
        f"{envelope['diverged'].iloc[0]} run away. The axes are cut, so runs leave them."
    )
    chart = Chart(title, rows=2, columns=2, height=4.2, note=note)
    for panel, whole, group in group_panels(chart, envelope, log=True):
        own = samples[samples["group"] == group]
        rows = whole[::2]
        panel.band(
            rows["day"],
            rows["lower_quartile"],
            rows["upper_quartile"],
            "middle half of the runs",
            "simulated",
            reading=CORRECTED,
        )
        run_line(panel, rows["day"], rows["best"], "best fit to spring", 0)
        for end in ("low", "high"):
            run_line(panel, rows["day"], rows[end], "least and greatest run", 1)
        if made_up:
            panel.line(
                own["day"],
                own["biomass"],
                "the known model, with noise",
                "simulated",
                colour=BLACK,
                reading=CORRECTED,
                linewidth=0.8,
            )
        else:
            _samples(panel, own)
        spring_ends = samples.query("period == 'calibration'")["day"].max()
        panel.guide("x", spring_ends, "end of the calibration period", "printed")
        panel.axes.set_ylim(own["biomass"].min() / 20, own["biomass"].max() * 20)
    return chart


def _samples(panel: Panel, rows: pd.DataFrame) -> None:
    panel.points(
        rows["day"], rows["biomass"], "samples", rows["kind"].iloc[0], colour=BLACK, markersize=3
    )


def figure_4(step: Step) -> Chart:
    """A year of the model with Table 2's best fit. If the biomass slots are filled, their samples
    and our own calibration are shown too.
    """
    samples = step.table("samples").query("kind != 'simulated'")
    year = step.table("calibrated_year")
    note = forcing_note(step)
    if samples.empty:
        note += f"{bands_note(step)} The samples are not printed."
    chart = Chart("Li et al., Fig. 4: the best fit", rows=2, columns=2, height=4.2, note=note)
    best = "Table 2's best fit"
    for panel, rows, group in group_panels(chart, year, log=False):
        printed, ours = (rows[rows["fit"] == name] for name in ("Table 2", "ours"))
        run_line(panel, printed["day"], printed["biomass"], best, 0)
        panel.guide("y", step.value(f"table_4.biomass.{group}"), "mean of Table 4", "printed")
        # A calibration on Table 4 has no dates to go by, so its seasons mean nothing.
        if samples.empty:
            forcing_band(step, panel, "biomass", group, best, 0)
        else:
            run_line(panel, ours["day"], ours["biomass"], "our calibration", 1)
            _samples(panel, samples[samples["group"] == group])
        panel.axes.set_ylim(bottom=0)
    return chart


def convergence(step: Step) -> Chart:
    """The calibration's best cost, and how its ranges narrow."""
    progress = step.table("calibration_progress")
    last = progress.iloc[-1]
    note = (
        f"{forcing_note(step)} Calibrated on {last['fitted_to']}. "
        f"{last['diverged']:,.0f} of {last['runs']:,} runs diverged."
    )
    chart = Chart("The course of the calibration", columns=2, height=2.4, note=note)
    for column, label in (
        ("cost", "Cost (RMS of log ratios)"),
        ("width", "Median range / initial range"),
    ):
        panel = chart.panel(x="Runs", y=label)
        panel.line(progress["runs"], progress[column], "our search", "simulated", reading=CORRECTED)
        if column == "cost":
            panel.guide("y", last["cost_of_table_2"], "Table 2's best fit", "simulated")
        panel.guide("x", step.value("runs.stable"), "where the paper's was stable", "printed")
        panel.axes.set_ylim(bottom=0)
    return chart


def parameter_ranges(step: Step) -> Chart:
    """Above: our calibrated ranges beside Table 2's. Below: the uncertainty left in a twin
    experiment, where the truth is known; a narrow range is not always a right one.
    """
    chart = Chart("What the calibration can fix", rows=2, height=4.6, note=forcing_note(step))
    table = step.table("table_2")
    twin = step.table("twin_experiment")
    low, high = model.ranges(step, "initial")
    at = np.arange(len(table))
    panel = chart.panel("Best values and ranges", y="Place in the initial range")
    ends = ["printed_best", "printed_low", "printed_high", "best", "low", "high"]
    place = table[ends].sub(low, axis=0).div(high - low, axis=0)
    panel.points(
        at - 0.16,
        place["printed_best"],
        "Table 2",
        "printed",
        colour=BLACK,
        low=place["printed_low"],
        high=place["printed_high"],
        markersize=3,
    )
    panel.points(
        at + 0.16,
        place["best"],
        "our calibration",
        "simulated",
        low=place["low"],
        high=place["high"],
        reading=CORRECTED,
        marker="_",
    )
    panel.categories(list(table["parameter"]), rotation=90, fontsize=7)
    panel = chart.panel("Twin experiment", y="Uncertainty after / before")
    for column, label, colour, marker in (
        ("linear", "linear analysis", 1, "_"),
        ("searched", "error of the searches", 2, "x"),
    ):
        panel.points(
            at,
            twin[column],
            label,
            "simulated",
            colour=colour,
            reading=CORRECTED,
            marker=marker,
            markersize=5,
        )
    panel.guide("y", step.setting("criteria.recovered"), "recovered below this", "simulated")
    panel.categories(list(twin["parameter"]), rotation=90, fontsize=7)
    return chart
