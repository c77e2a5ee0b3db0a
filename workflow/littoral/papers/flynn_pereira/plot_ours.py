"""Draws our own figures, of the ensembles and the matching."""

import math

from littoral.authoring import Step
from littoral.charts import Chart, literal
from littoral.ecology.matching import unknowns_of
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.lines import DENSITY, rate_label, species_lines
from littoral.papers.flynn_pereira.model import (
    CORRECTED,
    EXTREME,
    PRINTED_SCENARIOS,
    READINGS,
)


def ensemble_bands(step: Step) -> Chart:
    """The median and the central 90% of all runs of the corrected model, for the noisy scenarios
    and those of config.yaml.
    """
    table = step.table("bands").query(f"reading == '{CORRECTED}' and scenario != '1'")
    count = table["scenario"].nunique()
    note = (
        f"Lines are the medians of at least {step.setting('runs'):,} runs, and each band holds the "
        f"central 90% of them on that day ({rate_label(step, CORRECTED)})."
    )
    down = math.ceil(count / 2)
    chart = Chart("The spread of the runs", rows=down, columns=2, height=2 * down, note=note)
    for index, (name, rows) in enumerate(table.groupby("scenario", sort=False)):
        panel = chart.panel(
            f"Scenario {name!s}" if name in PRINTED_SCENARIOS else literal(name),
            x="Day" if index >= count - 2 else "",
            y=DENSITY if index % 2 == 0 else "",
        )
        species_lines(panel, rows, "day", "median", ("low", "high"))
    chart.share_y()
    return chart


def survival(step: Step) -> Chart:
    """The share of runs in which a species has never been below the extinction threshold, in the
    noisiest scenario.
    """
    note = f"Extinct means below {step.setting('extinction_threshold'):g} per 50 g of algae."
    chart = Chart("Survival under extreme noise", columns=2, height=2.5, note=note)
    table = step.table("bands").query(f"scenario == '{EXTREME}'")
    runs = step.table("persistence").query(f"scenario == '{EXTREME}'").groupby("reading")["runs"]
    for reading in reversed(READINGS):
        title = f"{rate_label(step, reading)}: {runs.max()[reading]:,.0f} runs"
        panel = chart.panel(title, x="Day", y="Share never extinct", ylim=(-0.02, 1.02))
        species_lines(panel, table[table["reading"] == reading], "day", "surviving")
    return chart


def stress_response(step: Step) -> Chart:
    """Mean density and survival from no noise to the most, with 95% intervals."""
    note = (
        f"{step.setting('sweep.runs'):,} runs at each level. The bands are 95% intervals of the "
        "mean or share, and are mostly thinner than the lines."
    )
    chart = Chart("From no noise to extreme noise", rows=2, columns=2, height=4, note=note)
    table = step.table("noise_sweep")
    table["range"] = 1 - table["lowest_noise"]
    highest = table["mean_high"].max() * 1.05
    for column, label, limits in (
        ("mean", DENSITY, (0, highest)),
        ("surviving", "Share never extinct", (-0.02, 1.02)),
    ):
        top = column == "mean"
        for reading in READINGS:
            panel = chart.panel(
                rate_label(step, reading) if top else "",
                x="" if top else "Width of the range of ε",
                y=label,
                ylim=limits,
            )
            species_lines(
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
    note = "Each line is one set of parameters, matched to the means and peaks of Table 1's model."
    chart = Chart("What matching means and peaks cannot identify", height=2.7, note=note)
    panel = chart.panel(y="Matched value / Table 1", log="y")
    truth = unknowns_of(model.community(step, CORRECTED))
    table = step.table("matching").query("target == 'twin'")
    values = table.filter(regex="^(K|alpha)_")
    limit = step.setting("criteria.matched")
    for misfit, row in zip(table["misfit"], values.to_numpy(), strict=True):
        good = misfit <= limit
        label = f"a match {'within' if good else 'worse than'} {limit:.0%}"
        panel.line(
            range(len(row)),
            row / truth,
            label,
            "simulated",
            colour=0 if good else 1,
            reading=CORRECTED,
            linewidth=0.8,
        )
    panel.guide("y", 1, "Table 1", "printed")
    subscripts = str.maketrans("123", "₁₂₃", "_")
    panel.categories([name.replace("alpha", "α").translate(subscripts) for name in values.columns])
    return chart
