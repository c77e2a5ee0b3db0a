"""Computes the claims that are numbers of the two tables, or that follow from them."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.papers.ursin_1974 import model

_DAYS_IN_YEAR = 365
_HOURS_IN_DAY = 24


def _by_id(
    step: Step, table: str, ours: dict[str, Array], columns: Iterable[str]
) -> Iterator[tuple[str, float]]:
    """Yield the id and our value for each cell in some columns of a printed table."""
    for column in columns:
        yield from zip(step.ids(f"{table}.*.{column}"), ours[column], strict=True)


def table_1(step: Step) -> Results:
    """Compute Table 1 up to the iteration, and the ingestion coefficient from its highest row."""
    table = model.iteration(step)
    highest = table["cells"].argmax()
    # Table 1 prints this cell as 2.97E-4, where its other numbers give 2.97E-5.
    tenfold = 10 * table["dR_dt"][highest]
    return {
        **Results(_by_id(step, "table_1", table, ("concentration", "dR_dt", "fh", "f", "qG"))),
        ("table_1.5.dR_dt", "exponent-misprint"): Computed(tenfold, "Ten times our value."),
        "calanus.fh": table["fh"][highest],
        "calanus.h": table["fh"][highest] / table["f"][highest],
    }


def back_calculation(step: Step) -> Results:
    """Compute the last two columns of Table 1."""
    return Results(_by_id(step, "table_1", model.back_calculation(step), ("f_calc", "dN_dt_calc")))


def table_2(step: Step) -> Results:
    """Compute Table 2, and the size ratios of the text."""
    table = model.critical_values(step)
    cells = _by_id(step, "table_2", table, ("qG", "log_ratio", "G_obs", "G_calc", "critical_food"))
    # The smallest diatom has no critical concentration, so some of its cells have no value.
    results: Results = {cell: value for cell, value in cells if not math.isnan(value)}
    # The text lists the ratios from the smallest diatom to the largest.
    for number, ratio in enumerate(sorted(np.exp(table["log_ratio"]), reverse=True), 1):
        results[f"size_ratio.{number}"] = ratio
    return results


def parameters(step: Step) -> Results:
    """Compute the numbers in the text that follow from other printed numbers."""
    calanus = model.calanus(step)
    pseudocalanus = model.pseudocalanus(step)
    cells = step.value(f"{model.FLUVIATILIS}.ingestion")
    ration = cells * step.value(f"{model.FLUVIATILIS}.weight")
    return {
        "calanus.h_yearly": calanus.ingestion_coefficient * _HOURS_IN_DAY * _DAYS_IN_YEAR,
        "calanus.critical_level": ration / calanus.max_ration,
        "calanus.q_m3": calanus.search_coefficient / model.ML_IN_CUBIC_METRE,
        "calanus.ratio": math.exp(calanus.log_preferred_ratio),
        "pseudocalanus.ratio": math.exp(pseudocalanus.log_preferred_ratio),
        "pseudocalanus.h_yearly": pseudocalanus.ingestion_coefficient * _DAYS_IN_YEAR,
        "pseudocalanus.critical_level": Computed(
            float(pseudocalanus.feeding_level(model.critical_food(step))),
            "Ours is its feeding level at the critical concentration of Calanus.",
            undecided="the paper takes it from one observation of Poulet's, which is not printed",
        ),
    }


def half_level(step: Step) -> Results:
    """Test whether well-fed *Pseudocalanus* reaches half the feeding level of *Calanus*."""
    share = step.value("pseudocalanus.critical_level") / step.value("calanus.critical_level")
    alike = step.setting("criteria.alike")
    return {"half_level": Computed(1 / alike <= 2 * share <= alike, f"The ratio is {share:.2f}.")}


def underestimate(step: Step) -> Results:
    """Compute by how many per cent the last two printed columns of Table 1 fall short."""
    levels = step.values("table_1.*.f_calc") / step.values("table_1.*.f")
    cells = step.values("table_1.*.dN_dt_calc") / step.values("table_1.*.dN_dt")
    short = 100 * (1 - np.array([levels, cells]))
    by_row = ", ".join(f"{value:.1f}" for value in short.max(axis=0))
    return {
        "underestimate.min": short.min(),
        "underestimate.max": Computed(short.max(), f"By row of Table 1 it is up to {by_row}%."),
    }
