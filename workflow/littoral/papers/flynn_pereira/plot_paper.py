"""Draws the paper's figures, as far as its text allows."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, Panel
from littoral.ecology.curves import logistic
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.lines import DENSITY, STYLES, rate_label, species_lines
from littoral.papers.flynn_pereira.model import (
    CORRECTED,
    EXTREME,
    NAMES,
    PRINTED_SCENARIOS,
    SPECIES,
)
from littoral.papers.flynn_pereira.outcomes import VISIBLE
from littoral.papers.flynn_pereira.quiet import ATTRACTOR, BEST, WHOLE_RUN
from littoral.vocabulary import AS_PRINTED

_FIRST_SAMPLE = np.datetime64("1997-03-01")
_DENSITY_IN_TWO_LINES = "Individuals\nper 50 g algae"
_RUN = ["day", "scenario", "reading", "kind"]


def figure_1(step: Step) -> Chart:
    """The mean densities in the field, beside the last year of the corrected model. The monthly
    counts are not printed; they appear here if their slots are filled.
    """
    counts = [step.slot(f"{key}_counts") for key in SPECIES]
    note = "The model's days have no calendar dates."
    if not any(counts):
        note = f"The original shows the monthly counts, of which only the means are printed. {note}"
    title = "Stand-in for Flynn & Pereira's Fig. 1: the three amphipods through a year"
    chart = Chart(title, columns=2, height=2.6, note=note)
    length = int(step.value("year"))
    field = chart.panel("The field", y=DENSITY)
    simulated = chart.panel(f"The model's last year, {rate_label(step, CORRECTED)}", x="Day")
    run = model.quiet_run(step, model.community(step, CORRECTED))
    days = np.arange(len(run))[-length::3]
    first = min((series.x[0] for series in counts if series), default=_FIRST_SAMPLE)
    new_year = first.astype("datetime64[Y]")
    start = (first - new_year) / np.timedelta64(1, "D") + 1
    for colour, (name, series) in enumerate(zip(NAMES, counts, strict=True)):
        simulated.line(
            days + 1,
            run[days, colour],
            f"*{name}*",
            "simulated",
            colour=colour,
            reading=CORRECTED,
            linestyle=STYLES[colour],
        )
        if series:
            since = series.days_since(str(new_year)) + 1
            field.points(since, series.y, f"*{name}*", series.kind, colour=colour)
    _field_means(step, field, start, start + 364)
    field.months(first_year=int(str(new_year)))
    field.axes.set_ylim(bottom=0)
    chart.share_y()
    return chart


def _field_means(step: Step, panel: Panel, first: float, last: float) -> None:
    """Draw the printed mean of each species as a level line from `first` to `last`."""
    for colour, (key, name) in enumerate(SPECIES.items()):
        mean = step.value(f"field_mean.{key}")
        label = f"*{name}*, field mean"
        panel.line([first, last], [mean, mean], label, "printed", colour=colour, linestyle=":")


def figure_2(step: Step) -> Chart:
    """Logistic curves from the printed r and K. The starting densities are not printed, so time
    counts from half of K; the K of *Hyale nigra* is the empirical one that the discussion quotes.
    """
    note = "The original shows the counts to which these curves were fitted. They are not printed."
    title = "Stand-in for Flynn & Pereira's Fig. 2: logistic growth"
    chart = Chart(title, columns=3, height=2.4, note=note)
    fits = step.table("logistic_fits")
    days = np.arange(-120, 121, 4)
    for colour, (key, name) in enumerate(SPECIES.items()):
        rate = step.value(f"logistic.{key}.r")
        capacity = step.value(f"logistic.{key}.K")
        panel = chart.panel(f"*{name}*", x="Days from half of K", y=DENSITY if colour == 0 else "")
        panel.line(
            days,
            logistic(days, rate, capacity, capacity / 2),
            "from the printed r and K",
            "reconstructed",
        )
        if series := step.slot(f"{key}_growth"):
            fit = fits[fits["species"] == name].set_index("parameter")["estimate"]
            since = series.days_since(str(series.x[0]))
            half = np.log(abs(fit["K"] / fit["N0"] - 1)) / fit["r"]
            panel.points(since - half, series.y, "samples", series.kind, colour=BLACK, markersize=3)
            panel.line(
                since - half,
                logistic(since, fit["r"], fit["K"], fit["N0"]),
                "fit to the samples",
                "fitted",
                colour=1,
            )
    return chart


def figure_3(step: Step) -> Chart:
    """The corrected model without noise against the field's mean densities. Left: the paper's three
    years. Right: its means over several windows, up to the cycle on which it settles. The authors
    adjusted α and K to these means, so agreement is no test.
    """
    note = (
        "The original sets the model beside the field's values, of which only the means are "
        "printed. The best window is the one nearest those means; the attractor is the tenth year."
    )
    title = "Stand-in for Flynn & Pereira's Fig. 3: the model and the field's means"
    chart = Chart(title, columns=2, height=2.8, note=note)
    course = chart.panel(f"Without noise, {rate_label(step, CORRECTED)}", x="Day", y=DENSITY)
    runs = step.table("single_runs").query(f"scenario == '1' and reading == '{CORRECTED}'")
    species_lines(course, runs.melt(_RUN, var_name="species"), "day", "value")
    _field_means(step, course, 0, model.days(step))
    names = [BEST, WHOLE_RUN, "year 3", ATTRACTOR]
    table = step.table("windows").query(f"reading == '{CORRECTED}'").set_index("window").loc[names]
    means = chart.panel("Its mean depends on the window", y="Mean density")
    species_lines(means, table.assign(at=table.index.map(names.index)), "at", "mean")
    _field_means(step, means, 0, len(names) - 1)
    spans = table[table["species"] == NAMES[0]]
    days = zip(names, spans["first_day"], spans["last_day"], strict=True)
    means.categories([f"{name}\n{first:,}–{last:,}" for name, first, last in days], fontsize=7)
    means.axes.set(xlabel="Days averaged", xlim=(-0.3, len(names) - 0.7), ylim=(0, None))
    return chart


def figure_4(step: Step) -> Chart:
    """One run of each of the four scenarios with the text's r, and the distribution of the noise ε
    that it met. The table `shown_run` says how the last was chosen.
    """
    shown = step.table("shown_run").iloc[0]
    if shown["like_text"]:
        among = (
            f"the {shown['like_text']} in {shown['candidates']} in which every species falls below "
            f"{step.setting('extinction_threshold'):g} and returns to {VISIBLE}, as the text has "
            "them vanish and return"
        )
    else:
        among = f"{shown['candidates']}, in none of which all three vanish and return"
    chart = Chart(
        "Flynn & Pereira, Fig. 4: *Hyale nigra* and two *Caprella* under four levels of noise",
        rows=len(PRINTED_SCENARIOS),
        columns=2,
        height=5.4,
        widths=[5, 1],
        note=f"Our runs, with the text's growth rate ({rate_label(step, CORRECTED)}). B and C are "
        f"the first runs drawn. D is the most typical run of {among}.",
    )
    runs = step.table("single_runs").query(f"reading == '{CORRECTED}'")
    histograms = step.table("noise_histograms")
    for letter, scenario in zip("ABCD", PRINTED_SCENARIOS, strict=True):
        last = scenario == EXTREME
        title = f"{letter}. {_scenario_label(step, scenario)}"
        panel = chart.panel(title, x="Day" if last else "", y=_DENSITY_IN_TWO_LINES)
        _run(step, panel, runs, scenario)
        panel.axes.tick_params(labelbottom=last)
        draws = histograms[histograms["scenario"] == scenario]
        panel = chart.panel(x="ε" if last else "", y="Share of draws", xlim=(0, 1.02))
        panel.bars(draws["noise"], draws["share"], "noise", "simulated", width=0.045)
        panel.axes.tick_params(labelbottom=last)
    return chart


def printed_rate(step: Step) -> Chart:
    """The runs of Fig. 4 on the same noise, with the tenfold growth rate that Table 1 prints."""
    chart = Chart(
        f"The four scenarios with Table 1's growth rate ({rate_label(step, AS_PRINTED)})",
        rows=2,
        columns=2,
        height=3.4,
        note="Each run meets the same noise as in our Fig. 4, which has the text's rate.",
    )
    runs = step.table("single_runs").query(f"reading == '{AS_PRINTED}'")
    for index, scenario in enumerate(PRINTED_SCENARIOS):
        panel = chart.panel(
            _scenario_label(step, scenario),
            x="Day" if index >= 2 else "",
            y=_DENSITY_IN_TWO_LINES if index % 2 == 0 else "",
        )
        _run(step, panel, runs, scenario)
    return chart


def _scenario_label(step: Step, scenario: str) -> str:
    lowest = step.value(f"lowest_noise.{scenario}")
    noise = "no noise" if lowest == 1 else f"ε from {lowest:g} to 1"
    return f"Scenario {scenario}: {noise}"


def _run(step: Step, panel: Panel, runs: pd.DataFrame, scenario: str) -> None:
    """Draw one scenario's run, on axes that hold all `runs`."""
    shown = runs[runs["scenario"] == scenario].melt(_RUN, var_name="species")
    species_lines(panel, shown, "day", "value")
    highest = runs[NAMES].to_numpy().max()
    panel.axes.set(xlim=(0, model.days(step)), ylim=(-0.03 * highest, 1.03 * highest))
    panel.axes.set_xticks(np.linspace(0, model.days(step), 7))
