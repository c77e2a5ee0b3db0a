"""Runs Table 1 without noise, fits the logistic curves, and estimates the competition."""

import itertools

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.coexistence import invasions
from littoral.ecology.competition import niche_overlap
from littoral.ecology.curves import fit_logistic
from littoral.ecology.matching import (
    Summary,
    match,
    means_and_peaks,
    quiet_densities,
    undetermined,
    with_unknowns,
)
from littoral.ecology.ricker import stacked
from littoral.papers.flynn_pereira import model, quiet
from littoral.papers.flynn_pereira.model import CORRECTED, NAMES, OPPOSITE, READINGS, SPECIES

# Without the field's counts, a few starting points are enough. No K and α meet the peaks that the
# text implies, and every start ends at the same misfit.
_STARTS_WITHOUT_COUNTS = 2
# By then the printed model's yearly means have settled to four digits.
_SETTLING_YEARS = 10


def table_1(step: Step) -> pd.DataFrame:
    """Each species as Table 1 prints it, and under it ours, with the text's r. K, α, k and c are
    the paper's in both. Then follows what they give without noise: mean and peak density (per 50 g
    of algae), the correlation with each species, and the share of days below the extinction
    threshold. The last three rows try an opposite capacity for *Hyale*.
    """
    tables = []
    for reading in (*READINGS, OPPOSITE):
        community = model.community(step, reading)
        density = model.quiet_run(step, community)
        table = {
            "reading": reading,
            "species": NAMES,
            "r": community.growth_rate,
            "K": community.capacity,
            **{f"alpha_{j + 1}": column for j, column in enumerate(community.competition.T)},
            "k": community.amplitude * community.capacity,
            "c": community.period,
            "field_mean": step.values("field_mean.*"),
            "mean": density.mean(axis=0),
            "peak": density.max(axis=0),
            **{
                f"correlation_{j + 1}": column
                for j, column in enumerate(model.correlations(density))
            },
            "days_extinct": (density < step.setting("extinction_threshold")).mean(axis=0),
        }
        tables.append(pd.DataFrame(table))
    printed, ours, opposite = tables
    return pd.concat([pd.concat([printed, ours]).sort_index(kind="stable"), opposite])


def windows(step: Step) -> pd.DataFrame:
    """The model without noise over several windows of days: mean and peak density (per 50 g of
    algae), and the share of days below the extinction threshold. The attractor is the tenth year,
    and the best window is the one nearest the field's means. `turns` is the least share of a year
    for which either genus leads; it is empty unless *Hyale* goes against both *Caprella*.
    """
    year = int(step.value("year"))
    days = model.days(step)
    spans = {
        quiet.WHOLE_RUN: (0, days),
        "after year 1": (year, days),
        "year 2": (year, 2 * year),
        "year 3": (2 * year, 3 * year),
        quiet.ATTRACTOR: ((_SETTLING_YEARS - 1) * year, _SETTLING_YEARS * year),
    }
    readings = (*READINGS, OPPOSITE)
    communities = stacked([model.community(step, reading) for reading in readings])
    runs = quiet_densities(communities, step.value("start"), max(days, _SETTLING_YEARS * year))
    return pd.concat(
        quiet.window_table(step, reading, density, spans)
        for reading, density in zip(readings, runs.swapaxes(0, 1), strict=True)
    )


def invasion(step: Step) -> pd.DataFrame:
    """How much the logarithm of each species grows in a year while it is rare, once the other two
    have settled without it and without noise. The last columns are their mean densities then.
    """
    year = int(step.value("year"))
    communities = stacked([model.community(step, reading) for reading in READINGS])
    found = invasions(communities, step.value("start"), _SETTLING_YEARS * year, year)
    residents = found.residents.swapaxes(0, 1).reshape(-1, len(NAMES)).round(1)
    return pd.DataFrame(
        {
            "reading": np.repeat(READINGS, len(NAMES)),
            "invader": NAMES * len(READINGS),
            "rate": year * found.rate.T.ravel(),
            **dict(zip(NAMES, residents.T, strict=True)),
        }
    )


def logistic_fits(step: Step) -> pd.DataFrame:
    """The logistic curve through each series in the growth slots, with 95% intervals. Days count
    from its first sample.
    """
    tables = [
        fit_logistic(series.days_since(str(series.x[0])), series.y)
        .table()
        .assign(species=name, kind=series.kind)
        for key, name in SPECIES.items()
        if (series := step.slot(f"{key}_growth"))
    ]
    columns = ["species", "parameter", "estimate", "std_error", "low", "high", "kind"]
    return pd.concat(tables)[columns] if tables else pd.DataFrame(columns=columns)


def overlap(step: Step) -> pd.DataFrame:
    """MacArthur and Levins's coefficient beside the printed α, with times of year as the resource:
    from the count slots, or else from the corrected model.
    """
    community = model.community(step, CORRECTED)
    densities = model.field_densities(step)
    series = step.slot("hyale_nigra_counts")
    kind = series.kind if series else "simulated"
    found = niche_overlap((model.quiet_run(step, community) if densities is None else densities).T)
    pairs = itertools.permutations(range(len(NAMES)), 2)
    rows = [(NAMES[i], NAMES[j], found[i, j], community.competition[i, j], kind) for i, j in pairs]
    return pd.DataFrame(rows, columns=["species", "competitor", "overlap", "printed_alpha", "kind"])


def matching(step: Step) -> pd.DataFrame:
    """K and α matched to means and peaks, from several starting points. `field` takes the counts in
    the slots, or else the printed means and the peaks that k = mean/peak implies. `twin` takes the
    means and peaks of Table 1's own model, so that Table 1 is the known answer.
    """
    community = model.community(step, CORRECTED)
    field = model.field_densities(step)
    starts = step.setting("matching_starts")
    if field is None:
        means = step.values("field_mean.*")
        implied = np.append(means, means / community.amplitude)
        rows = _matches(step, "field", implied, min(starts, _STARTS_WITHOUT_COUNTS))
    else:
        rows = _matches(step, "field", means_and_peaks(field), starts)
    rows += _matches(step, "twin", means_and_peaks(model.quiet_run(step, community)), starts)
    return pd.DataFrame(rows)


def _matches(step: Step, name: str, targets: Array, starts: int) -> list[dict[str, object]]:
    """Return a row for the match from each random start. `targets` has means, and then peaks."""
    community = model.community(step, CORRECTED)
    start = step.value("start")
    days = model.days(step)
    species = len(NAMES)
    numbers = range(1, species + 1)
    columns = [f"K_{i}" for i in numbers]
    columns += [f"alpha_{i}{j}" for i, j in itertools.permutations(numbers, 2)]
    rows = []
    for number, draws in enumerate(step.random("matching").random((starts, species**2)), 1):
        # K from one to three times the peak, and α from 0.1 to 1.
        guess = np.append(targets[species:] * 3 ** draws[:species], 0.1 ** draws[species:])
        found = match(community, start, days, targets, guess)
        matched = with_unknowns(community, found.unknowns)
        row = {
            "target": name,
            "start": number,
            **dict(zip(columns, found.unknowns, strict=True)),
            "misfit": round(found.misfit, 4),
            "undetermined": undetermined(matched, start, days, means_and_peaks),
            "reading": CORRECTED,
        }
        rows.append(row)
    return rows


def identifiability(step: Step) -> pd.DataFrame:
    """How many combinations of the nine K and α are left open, near Table 1's values, by each set
    of targets: the means alone, the authors' means and peaks, and monthly counts of year 2.
    """
    year = int(step.value("year"))
    last = min(2 * year, model.days(step))
    months = np.linspace(last - year, last, 12, endpoint=False).clip(0).astype(int)
    summaries: dict[str, Summary] = {
        model.MEANS: lambda density: density.mean(axis=0),
        model.MEANS_AND_PEAKS: means_and_peaks,
        model.MONTHLY: lambda density: np.hstack(list(density[months])),
    }
    rows = []
    for reading in READINGS:
        community = model.community(step, reading)
        for name, summary in summaries.items():
            left = undetermined(community, step.value("start"), model.days(step), summary)
            rows.append({"reading": reading, "targets": name, "undetermined": left})
    return pd.DataFrame(rows)
