"""Table 1 without noise, the logistic fits, and two ways to the coefficients of competition."""

import itertools

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.competition import niche_overlap
from littoral.ecology.curves import fit_logistic
from littoral.ecology.matching import match, means_and_peaks
from littoral.papers.flynn_pereira import model, quiet
from littoral.papers.flynn_pereira.model import CORRECTED, NAMES, OPPOSITE, READINGS, SPECIES


def table_1(step: Step) -> pd.DataFrame:
    """Table 1 under each reading, with what its parameters give without noise: mean and peak
    density (per 50 g of algae), the correlation with each species, and the share of days below the
    extinction threshold.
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
    return pd.concat(tables)


def windows(step: Step) -> pd.DataFrame:
    """The model without noise over several windows of days: mean and peak density (per 50 g of
    algae), and the share of days below the extinction threshold. The attractor is the tenth year,
    and the best window is the one nearest the field's means. `turns` is the least share of a year
    for which either genus leads; it is empty unless *Hyale* goes against both *Caprella*.
    """
    return quiet.window_tables([step], (*READINGS, OPPOSITE))[0]


def invasion(step: Step) -> pd.DataFrame:
    """How much the logarithm of each species grows in a year while it is rare, once the other two
    have settled without it and without noise. The last columns are their mean densities then.
    """
    return quiet.invasion_table(step, READINGS)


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
    community, field = model.community(step, CORRECTED), model.field_densities(step)
    found = niche_overlap((model.quiet_run(step, community) if field is None else field).T)
    series = step.slot("hyale_nigra_counts")
    kind = series.kind if series and field is not None else "simulated"
    pairs = itertools.permutations(range(len(NAMES)), 2)
    rows = [(NAMES[i], NAMES[j], found[i, j], community.competition[i, j], kind) for i, j in pairs]
    return pd.DataFrame(rows, columns=["species", "competitor", "overlap", "printed_alpha", "kind"])


def matching(step: Step) -> pd.DataFrame:
    """K and α matched to means and peaks, from several starting points. `field` takes the counts in
    the slots, or else the printed means and the peaks that k = mean/peak implies. `twin` takes the
    means and peaks of Table 1's own model, so that Table 1 is the known answer.
    """
    community, field = model.community(step, CORRECTED), model.field_densities(step)
    start, days, means = step.value("start"), model.days(step), step.values("field_mean.*")
    in_field = (
        (means, means / community.amplitude)
        if field is None
        else (field.mean(axis=0), field.max(axis=0))
    )
    targets = {"field": np.concatenate(in_field), "twin": means_and_peaks(community, start, days)}
    pairs = list(itertools.permutations(range(len(NAMES)), 2))
    draws = step.random("matching").random((step.setting("matching_starts"), len(NAMES) ** 2))
    wanted = np.repeat(list(targets.values()), len(draws), axis=0)
    of_capacity, of_alpha = np.split(np.tile(draws, (len(targets), 1)), [len(NAMES)], axis=1)
    # K from one to three times the peak, and α from 0.1 to 1.
    guesses = np.hstack([wanted[:, len(NAMES) :] * 3**of_capacity, 0.1**of_alpha])
    found = match(community, start, days, wanted, guesses)
    return pd.DataFrame(
        {
            "target": np.repeat(list(targets), len(draws)),
            "start": np.tile(np.arange(1, len(draws) + 1), len(targets)),
            **{f"K_{i + 1}": column for i, column in enumerate(found.capacity.T)},
            **{f"alpha_{i + 1}{j + 1}": found.competition[:, i, j] for i, j in pairs},
            "misfit": found.misfit.round(4),
            "undetermined": found.undetermined,
            "reading": CORRECTED,
        }
    )
