"""The paper's figures, as far as its text allows, and ours."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.charts import BLACK, Chart, Panel, literal
from littoral.ecology.curves import logistic
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.model import (
    CORRECTED,
    NAMES,
    PAIRS,
    PRINTED_SCENARIOS,
    READINGS,
    SPECIES,
)

_DENSITY = "Individuals per 50 g algae"
_STYLES = ("-", "--", "-.")


def _rate(step: Step, reading: str) -> str:
    rate = model.community(step, reading).growth_rate[0]
    return f"r = {rate:g}, {'corrected' if reading == CORRECTED else 'as printed'}"


def _species_lines(
    panel: Panel, table: pd.DataFrame, x: str, y: str, band: tuple[str, str] | None = None
) -> None:
    reading = table["reading"].iloc[0]
    for colour, name in enumerate(NAMES):
        rows = table[table["species"] == name]
        if band:
            panel.band(
                rows[x],
                rows[band[0]],
                rows[band[1]],
                f"*{name}*",
                "simulated",
                colour=colour,
                reading=reading,
            )
        panel.line(
            rows[x],
            rows[y],
            f"*{name}*",
            "simulated",
            colour=colour,
            reading=reading,
            linestyle=_STYLES[colour],
            linewidth=1.1,
        )


def figure_1(step: Step) -> Chart:
    """The mean densities in the field, beside the last year of the corrected model. The monthly
    counts are not printed; they appear here if their slots are filled.
    """
    chart = Chart("Flynn & Pereira, Fig. 1: the three amphipods through a year", height=2.8)
    panel = chart.panel(x="Day of the year of sampling, or of the model's last year", y=_DENSITY)
    year = model.quiet_run(step, model.community(step, CORRECTED))[-int(step.value("year")) :]
    for colour, (key, name) in enumerate(SPECIES.items()):
        days = np.arange(len(year))[::3]
        panel.line(
            days, year[days, colour], f"*{name}*", "simulated", colour=colour, reading=CORRECTED
        )
        mean = [step.value(f"field_mean.{key}")] * 2
        panel.line(
            [0, len(year)], mean, f"*{name}*, field mean", "printed", colour=colour, linestyle=":"
        )
        if series := step.slot(f"{key}_counts"):
            panel.points(
                series.days_since(str(series.x[0])),
                series.y,
                f"*{name}*",
                series.kind,
                colour=colour,
            )
    return chart


def figure_2(step: Step) -> Chart:
    """Logistic curves from the printed r and K. The starting densities are not printed, so time
    counts from half of K; the K of *Hyale nigra* is the empirical one that the discussion quotes.
    """
    chart = Chart("Flynn & Pereira, Fig. 2: logistic growth", columns=3, height=2.4)
    fits, days = step.table("logistic_fits"), np.arange(-120, 121, 4)
    for colour, (key, name) in enumerate(SPECIES.items()):
        rate, capacity = step.value(f"logistic.{key}.r"), step.value(f"logistic.{key}.K")
        panel = chart.panel(f"*{name}*", x="Days from half of K", y=_DENSITY * (colour == 0))
        panel.line(
            days,
            logistic(days, rate, capacity, capacity / 2),
            "from the printed r and K",
            "reconstructed",
        )
        if series := step.slot(f"{key}_growth"):
            rate, capacity, first = fits[fits["species"] == name]["estimate"]
            since = series.days_since(str(series.x[0]))
            half = np.log(abs(capacity / first - 1)) / rate
            panel.points(since - half, series.y, "samples", series.kind, colour=BLACK, markersize=3)
            panel.line(
                since - half,
                logistic(since, rate, capacity, first),
                "fit to the samples",
                "simulated",
                colour=1,
            )
    return chart


def figure_3(step: Step) -> Chart:
    """The model without noise against the field: mean densities, and correlations between species.
    The authors adjusted α and K to these means, so only the correlations are a test. They cover
    the whole run and do not favour the correction, but with the printed r *Hyale nigra* hardly
    appears after the first year.
    """
    chart = Chart("Flynn & Pereira, Fig. 3: model and field", columns=2, height=2.8)
    means, pairs, at = (
        chart.panel(y=f"Mean, {_DENSITY.lower()}"),
        chart.panel(y="Correlation", ylim=(-1, 1)),
        np.arange(3),
    )
    means.points(at - 0.2, step.values("field_mean.*"), "field", "printed", colour=BLACK)
    pairs.points(
        at - 0.2,
        [step.value(f"correlation.{pair}") for pair in PAIRS],
        "field",
        "printed",
        colour=BLACK,
    )
    for index, reading in enumerate(READINGS):
        table, label = (
            step.table("table_1").query(f"reading == '{reading}'"),
            _rate(step, reading).split(",")[0],
        )
        correlations = [table[f"correlation_{j + 1}"].iloc[i] for i, j in PAIRS.values()]
        for panel, values in ((means, table["mean"].tolist()), (pairs, correlations)):
            panel.points(
                at + 0.2 * index,
                values,
                label,
                "simulated",
                colour=1 - index,
                reading=reading,
                marker="^s"[index],
            )
    means.axes.set_ylim(bottom=0)
    pairs.axes.axhline(0, color="#bbbbbb", linewidth=0.7)
    means.categories([f"*{name}*" for name in NAMES])
    pairs.categories([f"*{NAMES[i]}*\n*{NAMES[j]}*" for i, j in PAIRS.values()])
    return chart


def figure_4(step: Step) -> Chart:
    """One seeded run of each of the four scenarios, with Table 1's r and with the text's, and the
    distribution of the noise ε that both met.
    """
    chart = Chart(
        "Flynn & Pereira, Fig. 4: four levels of environmental noise",
        rows=4,
        columns=3,
        height=6,
        widths=[3, 3, 1.1],
    )
    runs = step.table("single_runs").melt(
        ["day", "scenario", "reading", "kind"], var_name="species"
    )
    histograms = step.table("noise_histograms")
    for letter, scenario in zip("ABCD", PRINTED_SCENARIOS, strict=True):
        last = scenario == PRINTED_SCENARIOS[-1]
        for reading in READINGS:
            title, first = f"{letter}. {_rate(step, reading)}", reading == READINGS[0]
            panel = chart.panel(
                title,
                x="Day" * last,
                y="Individuals\nper 50 g algae" * first,
                ylim=(0, runs["value"][runs["reading"] == reading].max() * 1.03),
            )
            _species_lines(
                panel,
                runs.query(f"scenario == '{scenario}' and reading == '{reading}'"),
                "day",
                "value",
            )
            panel.axes.tick_params(labelbottom=last)
        lowest, rows = (
            step.value(f"lowest_noise.{scenario}"),
            histograms[histograms["scenario"] == scenario],
        )
        panel = chart.panel(
            "ε = 1" if lowest == 1 else f"{lowest:g} < ε ≤ 1",
            x="ε" * last,
            y="Share of draws",
            xlim=(0, 1.02),
        )
        panel.bars(rows["noise"], rows["share"], "noise", "simulated", width=0.045)
    return chart


def ensemble_bands(step: Step) -> Chart:
    """The median and the central 90% of all runs of the corrected model, for the noisy scenarios
    and those of config.yaml.
    """
    table = step.table("bands").query(f"reading == '{CORRECTED}' and scenario != '1'")
    count = table["scenario"].nunique()
    note = f"{step.setting('runs'):,} runs of each, with {_rate(step, CORRECTED)}."
    chart = Chart(
        "The spread of the runs",
        rows=-(-count // 2),
        columns=2,
        height=2 * -(-count // 2),
        note=note,
    )
    for index, (name, rows) in enumerate(table.groupby("scenario", sort=False)):
        title = f"Scenario {name!s}" if name in PRINTED_SCENARIOS else literal(name)
        panel = chart.panel(title, x="Day" * (index >= count - 2), y=_DENSITY * (index % 2 == 0))
        _species_lines(panel, rows, "day", "median", ("low", "high"))
    chart.share_y()
    return chart


def survival(step: Step) -> Chart:
    """The share of runs in which a species has never been below the extinction threshold, in the
    noisiest scenario.
    """
    runs, threshold = step.setting("runs"), step.setting("extinction_threshold")
    note = f"{runs:,} runs; extinct means below {threshold:g} per 50 g of algae."
    chart = Chart("Survival under extreme noise", columns=2, height=2.5, note=note)
    for reading in READINGS:
        panel = chart.panel(
            _rate(step, reading), x="Day", y="Share never extinct", ylim=(-0.02, 1.02)
        )
        _species_lines(
            panel,
            step.table("bands").query(f"scenario == '4' and reading == '{reading}'"),
            "day",
            "surviving",
        )
    return chart


def stress_response(step: Step) -> Chart:
    """Mean density and survival from no noise to the most, with 95% intervals."""
    chart = Chart("From no noise to extreme noise", rows=2, columns=2, height=4)
    table = step.table("noise_sweep")
    table["range"] = 1 - table["lowest_noise"]
    for column, label in (("mean", _DENSITY), ("surviving", "Share never extinct")):
        for reading in READINGS:
            top = column == "mean"
            limits = (0, table["mean_high"].max() * 1.05) if top else (-0.02, 1.02)
            panel = chart.panel(
                _rate(step, reading) * top,
                x="Width of the range of ε" * (not top),
                y=label,
                ylim=limits,
            )
            _species_lines(
                panel,
                table[table["reading"] == reading],
                "range",
                column,
                (f"{column}_low", f"{column}_high"),
            )
    return chart


def matching_ambiguity(step: Step) -> Chart:
    """K and α matched to the means and peaks of Table 1's own model, from different starting
    points. Six targets cannot fix nine parameters, so good matches end far apart.
    """
    chart = Chart("What matching means and peaks cannot identify", height=2.7)
    panel = chart.panel(y="Matched value / Table 1", log="y")
    community, table = (
        model.community(step, CORRECTED),
        step.table("matching").query("target == 'twin'"),
    )
    truth = np.append(community.capacity, community.competition[~np.eye(len(NAMES), dtype=bool)])
    values, limit = table.filter(regex="^(K|alpha)_"), step.setting("criteria.matched")
    for misfit, row in zip(table["misfit"], values.to_numpy(), strict=True):
        good = misfit <= limit
        label = f"a match {'within' if good else 'worse than'} {limit:.0%}"
        panel.line(
            range(len(row)),
            row / truth,
            label,
            "simulated",
            colour=int(not good),
            reading=CORRECTED,
            marker="o",
            linewidth=0.5,
            markersize=3,
        )
    panel.guide("y", 1, "Table 1", "printed")
    subscripts = str.maketrans("123", "₁₂₃", "_")
    panel.categories([name.replace("alpha", "α").translate(subscripts) for name in values.columns])
    return chart
