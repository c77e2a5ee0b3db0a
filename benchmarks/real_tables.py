"""Counts how often `fit` warns of a good fit to other people's data.

Usage: python benchmarks/real_tables.py REFERENCE PUBLIC [tuning|held-out]

REFERENCE is the folder of LITTORAL_REFERENCE_DATA. PUBLIC holds the `data` folders of the GitHub
repositories stoufferlab/general-functional-responses, cran/growthrates, cran/frair and cran/gauseR,
each under OWNER+NAME, with R's data files also saved as CSV.

Each series is fitted by the model that suits its design. A fit is good if its curve explains 90%
of the variance of the mean y at each x. That is decided without looking at the warnings.
A good fit may still have an open interval, so those without one are counted too.
"""

import logging
import sys
from collections import Counter
from collections.abc import Iterator
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from littoral.api import EstimationError, fit
from littoral.ecology import curves
from littoral.ecology.depletion import rogers
from littoral.ecology.functional_response import holling2

CURVES: dict[str, Any] = {
    "rogers": lambda x, *values: rogers(2, x, *values),
    "holling2": holling2,
    "seasonal": curves.seasonal,
    "logistic": lambda x, r, K, N0, baseline=0: curves.logistic(x, r, K, N0) + baseline,
}


class Case(NamedTuple):
    source: str
    model: str
    x: str
    y: str
    rows: pd.DataFrame
    options: dict[str, Any]


def cases(
    source: str, model: str, x: str, y: str, table: pd.DataFrame, by: list[str], **options: Any
) -> Iterator[Case]:
    """Yield a case for each group of a table that has at least five values of x."""
    table = table.dropna(subset=[x, y])
    for _, rows in table.groupby(by) if by else [(None, table)]:
        if rows[x].nunique() >= 5:
            yield Case(source, model, x, y, rows, options)


def trials(public: Path, first: str, last: str) -> Iterator[Case]:
    """Yield the feeding trials of the studies whose names start with `first` to `last`.

    Each number of predators is a case of its own.
    """
    folder = public / "stoufferlab+general-functional-responses/data"
    details = pd.read_csv(folder / "dataset_details.csv", index_col=0, encoding="latin-1")
    for path in sorted(folder.glob("One_Predator_One_Prey/*/*_*.csv")):
        study = path.parent.name
        if not (first <= study[0].upper() <= last and study in details.index):
            continue
        if details.loc[[study], "Predator.Parasitoid"].iloc[0] != "Predator":
            continue
        table = pd.read_csv(path, index_col=0)
        y = "Nconsumed" if "Nconsumed" in table else "Nconsumed.mean"
        is_whole = (table[["Nprey", y]] % 1 == 0).all(axis=None)
        counted = is_whole and (table[y] <= table.Nprey).all()
        replaced = details.loc[[study], "With_Prey_Replacement"].iloc[0]
        model = "rogers" if counted and not replaced else "holling2"
        yield from cases(f"Feeding trials, {model}", model, "Nprey", y, table, ["Npredator"])


def tuning(reference: Path, public: Path) -> Iterator[Case]:
    frost = pd.read_csv(reference / "frost_1972/points.csv")
    yield from cases("Reference", "holling2", "3D Prey density", "Original y", frost, ["Data set"])
    frogs = pd.read_csv(reference / "functional_response/ReedfrogFuncresp.csv")
    yield from cases("Reference", "rogers", "Initial", "Killed", frogs, [])
    amphipods = pd.read_csv(reference / "functional_response/gammarus.csv")
    yield from cases("Reference", "rogers", "density", "eaten", amphipods, ["spp"])
    water = pd.read_csv(reference / "westerschelde/WSnioz_table.csv")
    dates = pd.to_datetime(water.SamplingDateTimeREAL, unit="D", origin="1899-12-30")
    water["day"] = dates.dt.day_of_year
    yield from cases("Reference", "seasonal", "day", "WCTEMP", water, ["Station"])
    cultures = pd.read_csv(reference / "gause/paramecium_competition.csv")
    for treatment, y in (("Pc", "Volume_Species1"), ("Pa", "Volume_Species2")):
        rows = cultures[cultures.Treatment == treatment]
        yield from cases("Reference", "logistic", "Day", y, rows, [])
    yield from trials(public, "A", "K")
    wells = pd.read_csv(public / "cran+growthrates/data/bactgrowth.txt", sep="\t")
    by = ["strain", "conc"]
    yield from cases("Bacteria in wells", "logistic", "time", "value", wells, by, baseline=True)


def held_out(_: Path, public: Path) -> Iterator[Case]:
    yield from trials(public, "L", "Z")
    fleas = pd.read_csv(public / "cran+frair/data/bythotrephes.csv")
    yield from cases("Feeding trials, rogers", "rogers", "density", "eaten", fleas, ["size"])
    wells = pd.read_csv(public / "cran+growthrates/data/antibiotic.txt", sep="\t")
    yield from cases(
        "Bacteria in wells", "logistic", "time", "value", wells, ["conc"], baseline=True
    )
    figures = [f"1934_book_f{n:02}" for n in (4, 9, 13, 14, 15, 16, 21, 23, 24)]
    for name in (*figures, "1934_book_app_t03", "1931_AmN_f01"):
        table = pd.read_csv(public / f"cran+gauseR/data/gause_{name}.csv")
        by = [column for column in ("Species", "Treatment") if column in table]
        if "Treatment" in table:
            table = table[~table.Treatment.astype(str).str.contains("Mix")]
        for y in sorted({"Volume", "Individuals"} & set(table)):
            yield from cases("Gause's cultures", "logistic", "Time", y, table, by)


def is_good(case: Case, table: pd.DataFrame) -> bool:
    """Tell whether the fitted curve explains 90% of the variance of the mean y at each x."""
    means = case.rows.groupby(case.x)[case.y].mean()
    expected = CURVES[case.model](means.index.to_numpy(float), *table.estimate)
    return bool(np.mean((means - expected) ** 2) < 0.1 * means.var(ddof=0))


def main(reference: Path, public: Path, part: str) -> None:
    warnings = BufferingHandler(1000)
    warnings.setLevel(logging.WARNING)
    logging.getLogger("littoral").addHandler(warnings)
    counts: dict[str, Counter[str]] = {}
    for case in {"tuning": tuning, "held-out": held_out}[part](reference, public):
        count = counts.setdefault(case.source, Counter())
        count["series"] += 1
        warnings.flush()
        try:
            table = fit(case.model, case.x, case.y, case.rows, **case.options)
        except EstimationError:
            count["refused"] += 1
            continue
        if is_good(case, table):
            count["good"] += 1
            count["warned"] += bool(warnings.buffer)
            if np.isfinite(table[["low", "high"]]).all(axis=None):
                count["good and bounded"] += 1
                count["bounded and warned"] += bool(warnings.buffer)
            count.update(set(" ".join(table["flags"]).split()))
    for source, count in counts.items():
        print(f"{source}: {', '.join(f'{name} {number}' for name, number in count.items())}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3] if sys.argv[3:] else "held-out")
