"""The paper's figures, as far as its text allows, and ours."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, Panel, literal
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import flow_diagram, forcing, model
from littoral.papers.li_1996.model import CORRECTED, FACTORS, GROUPS, READINGS
from littoral.vocabulary import AS_PRINTED

_BIOMASS = "Biomass (mg C/m²)"
_DAY = "Day from 1 January"
_NAMES = (
    "1A, selective deposit feeders",
    "1B, non-selective deposit feeders",
    "2A, epigrowth feeders",
    "2B, omnivores",
)
_STYLES = ("-", "--", "-.", ":")


def _note(step: Step) -> str:
    return f"Eq. 5 is corrected. {_source_of_forcing(step)}"


def _source_of_forcing(step: Step) -> str:
    own = [name for name in forcing.SLOTS if step.slot(name)]
    if len(own) == len(forcing.SLOTS):
        return "The forcing comes from the slots."
    exceptions = f", except for: {', '.join(own)}" if own else ""
    return f"The forcing is reconstructed{exceptions}."


def _group_panels(
    chart: Chart, table: pd.DataFrame, x: str = _DAY, *, log: bool
) -> Iterator[tuple[Panel, pd.DataFrame, str]]:
    for index, (group, name) in enumerate(zip(GROUPS, _NAMES, strict=True)):
        panel = chart.panel(
            name, x=x * (index > 1), y=_BIOMASS * (index % 2 == 0), log="y" if log else ""
        )
        yield panel, table[table["group"] == group], group


def _run_line(
    panel: Panel, x: ArrayLike, y: ArrayLike, label: str, index: int, reading: str = CORRECTED
) -> None:
    """One of several runs, told apart by colour and by dashes."""
    dashes = _STYLES[index % len(_STYLES)]
    panel.line(x, y, label, "simulated", colour=index, reading=reading, linestyle=dashes)


def _group_lines(
    panel: Panel, table: pd.DataFrame, x: str, y: str, reading: str = CORRECTED
) -> None:
    for colour, group in enumerate(GROUPS):
        rows = table[table["group"] == group]
        _run_line(panel, rows[x], rows[y], group, colour, reading)


def _last_year(step: Step) -> pd.DataFrame:
    run = step.table("long_run").query(f"reading == '{CORRECTED}'")
    skipped = (step.value("years") - 1) * YEAR
    return run.assign(day=run["day"] - skipped).query(f"day >= {step.value('sampling.first')}")


def figure_2(step: Step) -> Chart:
    """The flow of carbon through the nematodes, with the mean fluxes of the whole community."""
    chart = Chart(
        "Li et al., Fig. 2: the flow of carbon (mg C/m²/day)", height=2.9, note=_note(step)
    )
    table = step.table("table_4").query(f"reading == '{CORRECTED}' and group == 'total'")
    flow_diagram.draw(chart.panel(), dict(zip(table["quantity"], table["mean"], strict=True)))
    return chart


def figure_3(step: Step) -> Chart:
    """The output ranges after calibrating on spring alone, beside the later samples. The paper's
    samples are not printed: unless the biomass slots are filled, these come from a known model.
    """
    envelope, samples = step.table("spring_envelope"), step.table("samples")
    note = (
        f"{_note(step)} {envelope['diverged'].iloc[0]} of {envelope['runs'].iloc[0]} runs diverged."
    )
    chart = Chart(
        "Li et al., Fig. 3: calibration on spring, validation on the rest",
        rows=2,
        columns=2,
        height=4.2,
        note=note,
    )
    for panel, rows, group in _group_panels(chart, envelope, log=True):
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
        "Li et al., Fig. 4: the best fit", rows=2, columns=2, height=4.2, note=_note(step)
    )
    samples = step.table("samples").query("kind != 'simulated'")
    for panel, rows, group in _group_panels(chart, step.table("calibrated_year"), log=False):
        for colour, (fit, run) in enumerate(rows.groupby("fit", sort=False)):
            label = "our calibration" if fit == "ours" else "Table 2's best fit"
            _run_line(panel, run["day"], run["biomass"], label, colour)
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


def figure_5(step: Step) -> Chart:
    """Four years of the four groups, with Table 4's means and ranges at the right. With eq. 5 as
    printed, even the best number of predators leaves a small fraction of the printed biomass.
    """
    note = _source_of_forcing(step)
    chart = Chart("Li et al., Fig. 5: biomass of the four feeding groups", columns=2, note=note)
    runs = step.table("long_run")
    runs["year"] = step.value("sampling.year") + runs["day"] / YEAR
    for reading, title in zip(READINGS, ("Eq. 5 as printed", "Eq. 5 corrected"), strict=True):
        panel = chart.panel(title, x="Year", y=_BIOMASS * (reading == AS_PRINTED), log="y")
        _group_lines(panel, runs[runs["reading"] == reading], "year", "biomass", reading)
        for colour, group in enumerate(GROUPS):
            mean, low, high = model.printed_summary(step, "biomass", group)[:, None]
            at = [runs["year"].max() + 0.15 * (colour + 1)]
            panel.points(
                at, mean, f"{group}, Table 4", "printed", colour=colour, low=low, high=high
            )
    chart.share_y()
    return chart


def figure_6(step: Step) -> Chart:
    """Loss by respiration, excretion and natural death, its rate, and the production efficiency."""
    chart = Chart(
        "Li et al., Fig. 6: loss and production efficiency", columns=3, height=2.5, note=_note(step)
    )
    labels = {
        "loss": "Loss (mg C/m²/day)",
        "loss_rate": "Loss rate (% per day)",
        "production_efficiency": "Production efficiency (%)",
    }
    for column, label in labels.items():
        _group_lines(chart.panel(x=_DAY, y=label), _last_year(step), "day", column)
    return chart


def figure_7(step: Step) -> Chart:
    """The food and the nematodes' consumption. The paper's two peaks a year came from measured
    series that it does not print.
    """
    chart = Chart(
        "Li et al., Fig. 7: food and consumption", columns=2, height=2.6, note=_note(step)
    )
    year = _last_year(step).groupby("day", as_index=False)["consumption"].sum()
    drivers = forcing.in_use(step).drivers(year["day"].to_numpy())
    foods = {
        "detritus": drivers.detritus + step.value("table_2.pmar.best") * drivers.marsh_production,
        "bacteria": drivers.bacteria * step.value("table_2.bacdtb.best"),
        "chlorophyll": drivers.chlorophyll_hours * step.value("table_2.mpr.best"),
    }
    panel = chart.panel(x=_DAY, y="Food (mg C/m²)", log="y")
    for colour, (name, food) in enumerate(foods.items()):
        series, label = step.slot(name), name.replace("chlorophyll", "diatoms")
        panel.line(
            year["day"], food, label, series.kind if series else "reconstructed", colour=colour
        )
    panel = chart.panel(x=_DAY, y="Consumption (mg C/m²/day)")
    panel.line(
        year["day"],
        year["consumption"],
        "all nematodes",
        "simulated",
        colour=BLACK,
        reading=CORRECTED,
    )
    return chart


def figure_8(step: Step) -> Chart:
    """The least and greatest biomass while the parameters for food, predators or temperature move
    within their calibrated ranges. A run that diverges is held at the ceiling.
    """
    table = step.table("envelopes")
    counts = table.groupby("factor")[["diverged", "runs"]].first()
    diverged = ", ".join(f"{counts['diverged'][name]} for {name}" for name in FACTORS)
    note = f"{_note(step)} Of {counts['runs'].max()} runs each, these diverged: {diverged}."
    chart = Chart(
        "Li et al., Fig. 8: sensitivity to food, predators and temperature",
        rows=2,
        columns=2,
        height=4.4,
        note=note,
    )
    for panel, rows, _ in _group_panels(chart, table, log=True):
        for colour, factor in enumerate(FACTORS):
            band = rows[rows["factor"] == factor]
            panel.band(
                band["day"],
                band["low"],
                band["high"],
                factor,
                "simulated",
                colour=colour,
                reading=CORRECTED,
                edge=_STYLES[colour],
            )
    return chart


def eq_5_as_printed(step: Step) -> Chart:
    """Under eq. 5 as printed, no number of predators gives the printed biomass: it explodes to the
    ceiling with too few, and collapses with more.
    """
    chart = Chart("Eq. 5 as printed: explosion or collapse", height=2.5)
    panel = chart.panel(
        x="Predators, as a multiple of those fitted under the correction", y=_BIOMASS, log="xy"
    )
    sweep = step.table("eq_5_sweep")
    panel.points(sweep["factor"], sweep["total"], "all nematodes, mean", "simulated", markersize=3)
    panel.guide("y", step.value("table_4.biomass.total"), "Table 4", "printed")
    return chart


def forcing_used(step: Step) -> Chart:
    """The temperature and the predators that drive the model, with any samples from the slots."""
    chart = Chart("The forcing", columns=2, height=2.5)
    year = step.table("forcing_year")
    panels = (
        chart.panel(x="Day of year", y="Temperature (°C)"),
        chart.panel(x="Day of year", y="Mortality per day at 20 °C"),
    )
    scales = {
        "temperature": 1.0,
        **dict(zip(forcing.PREDATORS, step.values("table_2.gr_*.best"), strict=True)),
    }
    for index, (name, scale) in enumerate(scales.items()):
        rows, panel = year[year["series"] == name], panels[index > 0]
        # Equal predators would hide each other.
        style = (2 * index, (2, 2)) if index else "-"
        kind = rows["kind"].iloc[0]
        panel.line(
            rows["day"],
            rows["value"] * scale,
            f"{name}, smoothed" if step.slot(name) else name,
            kind,
            colour=index,
            linestyle=style if index % 2 == 0 else "-",
        )
        if series := step.slot(name):
            panel.points(
                series.day_of_year(),
                series.y * scale,
                f"{name} samples",
                kind,
                colour=index,
                markersize=2,
            )
    return chart


def convergence(step: Step) -> Chart:
    """The calibration's best cost, and how its ranges narrow."""
    progress = step.table("calibration_progress")
    last = progress.iloc[-1]
    note = f"{_note(step)} Calibrated on {last['fitted_to']}. "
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
    chart = Chart("What the calibration can fix", rows=2, height=4.6, note=_note(step))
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


def sensitivity_by_forcing(step: Step) -> Chart:
    """Total Sobol indices of food, predators and temperature, under the forcing in use and under
    alternatives: one kind of predator with the same mean mortality, less food, a warmer year.
    """
    chart = Chart(
        "What matters most, and whether our forcing decides it",
        rows=2,
        columns=2,
        height=4.2,
        note=_note(step),
    )
    table = step.table("sobol_indices")
    names = [name.replace(" ", "\n") for name in table["forcing"].unique()]
    for index, (group, title) in enumerate(zip(GROUPS, _NAMES, strict=True)):
        panel = chart.panel(title, y="Total Sobol index" * (index % 2 == 0))
        for colour, factor in enumerate(FACTORS):
            values = table.query(f"group == '{group}' and factor == '{factor}'")["total_order"]
            at = np.arange(len(values)) + 0.18 * (colour - 1)
            panel.points(
                at,
                values,
                factor,
                "simulated",
                colour=colour,
                reading=CORRECTED,
                marker="os^"[colour],
            )
        panel.categories(names if index > 1 else [""] * len(names), rotation=90, fontsize=7)
    chart.share_y()
    return chart


def predator_gradient(step: Step) -> Chart:
    """The stock and its variation in time as the macrobenthos grows, from the mouth to upstream."""
    chart = Chart("Along the estuary", columns=2, height=2.5, note=_note(step))
    table = step.table("estuary_gradient")
    for column, label in (("mean", _BIOMASS), ("variation", "Coefficient of variation")):
        panel = chart.panel(x="Macrobenthos / that of the study site", y=label)
        for colour, (name, rows) in enumerate(table.groupby("forcing")):
            series = f"forcing: {name}"
            _run_line(panel, rows["macrobenthos"], rows[column], series, colour)
        panel.axes.set_ylim(bottom=0)
    return chart


def scenarios(step: Step) -> Chart:
    """The total biomass under the scenarios of config.yaml."""
    chart = Chart("Scenarios", height=2.5, note=_note(step))
    panel = chart.panel(x="Years", y=_BIOMASS)
    for colour, (name, rows) in enumerate(
        step.table("scenario_runs").groupby("scenario", sort=False)
    ):
        total, label = (
            rows.groupby("day")["biomass"].sum(),
            literal(name) + ", diverged" * bool(rows["diverged"].any()),
        )
        years = (total.index - total.index[0]) / YEAR
        _run_line(panel, years, total, label, colour)
    panel.axes.set_ylim(bottom=0)
    return chart
