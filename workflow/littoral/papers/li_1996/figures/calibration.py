"""Figures of the searches, and of what they can fix."""

import numpy as np

from littoral.authoring import Step
from littoral.charts import BLACK, Chart
from littoral.papers.li_1996 import model
from littoral.papers.li_1996.figures.panels import (
    forcing_note,
    group_panels,
    run_line,
)
from littoral.papers.li_1996.model import CORRECTED


def figure_3(step: Step) -> Chart:
    """The output ranges after calibrating on spring alone, beside the later samples. The paper's
    samples are not printed: unless the biomass slots are filled, these come from a known model.
    """
    envelope, samples = step.table("spring_envelope"), step.table("samples")
    note = f"{forcing_note(step)} {envelope['diverged'].iloc[0]} of "
    note += f"{envelope['runs'].iloc[0]} runs diverged."
    chart = Chart(
        "Li et al., Fig. 3: calibration on spring, validation on the rest",
        rows=2,
        columns=2,
        height=4.2,
        note=note,
    )
    for panel, rows, group in group_panels(chart, envelope, log=True):
        panel.band(
            rows["day"], rows["low"], rows["high"], "output range", "simulated", reading=CORRECTED
        )
        panel.line(rows["day"], rows["best"], "best fit", "simulated", reading=CORRECTED)
        for period, points in samples[samples["group"] == group].groupby("period"):
            face = "black" if period == "calibration" else "white"
            kind, label = points["kind"].iloc[0], f"{period} samples"
            panel.points(
                points["day"],
                points["biomass"],
                label,
                kind,
                colour=BLACK,
                markersize=3,
                markerfacecolor=face,
            )
    return chart


def figure_4(step: Step) -> Chart:
    """A year of the model with Table 2's best fit and with our own calibration, which is fitted to
    Table 4 unless the biomass slots are filled. Table 4 has no dates, so a fit to it can put the
    peak in another season.
    """
    chart = Chart(
        "Li et al., Fig. 4: the best fit", rows=2, columns=2, height=4.2, note=forcing_note(step)
    )
    samples = step.table("samples").query("kind != 'simulated'")
    for panel, rows, group in group_panels(chart, step.table("calibrated_year"), log=False):
        for colour, (fit, run) in enumerate(rows.groupby("fit", sort=False)):
            label = "our calibration" if fit == "ours" else "Table 2's best fit"
            run_line(panel, run["day"], run["biomass"], label, colour)
        panel.guide("y", step.value(f"table_4.biomass.{group}"), "mean of Table 4", "printed")
        if len(points := samples[samples["group"] == group]):
            panel.points(
                points["day"],
                points["biomass"],
                "samples",
                points["kind"].iloc[0],
                colour=BLACK,
                markersize=3,
            )
        panel.axes.set_ylim(bottom=0)
    return chart


def convergence(step: Step) -> Chart:
    """The calibration's best cost, and how its ranges narrow."""
    progress = step.table("calibration_progress")
    last = progress.iloc[-1]
    note = f"{forcing_note(step)} Calibrated on {last['fitted_to']}. "
    note += f"{last['diverged']:,.0f} of {last['runs']:,} runs diverged."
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
    table, twin = step.table("table_2"), step.table("twin_experiment")
    (low, high), at = model.ranges(step, "initial"), np.arange(len(table))
    panel = chart.panel("Best values and ranges", y="Place in the initial range")
    for prefix, label, shift in (("printed_", "Table 2", -0.16), ("", "our calibration", 0.16)):
        best, least, most = (
            (table[prefix + name] - low) / (high - low) for name in ("best", "low", "high")
        )
        if prefix:
            panel.points(
                at + shift, best, label, "printed", colour=BLACK, low=least, high=most, markersize=3
            )
        else:
            panel.points(
                at + shift,
                best,
                label,
                "simulated",
                low=least,
                high=most,
                reading=CORRECTED,
                markersize=3,
            )
    panel.categories(list(table["parameter"]), rotation=90, fontsize=7)
    panel = chart.panel("Twin experiment", y="Uncertainty after / before")
    for colour, (column, label) in enumerate(
        (("linear", "linear analysis"), ("searched", "error of the searches")), 1
    ):
        panel.points(
            at,
            twin[column],
            label,
            "simulated",
            colour=colour,
            reading=CORRECTED,
            marker="os"[colour - 1],
            markersize=3.5,
        )
    panel.guide("y", step.setting("criteria.recovered"), "recovered below this", "simulated")
    panel.categories(list(twin["parameter"]), rotation=90, fontsize=7)
    return chart
