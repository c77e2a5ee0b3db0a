"""Prints the measured figures of docs/reference/estimators.md, as Markdown tables.

Usage: LITTORAL_REFERENCE_DATA=FOLDER python benchmarks/estimators.py [SECTION...]
The sections are reference, cost, sound, held-out, juliano, faulty, peaks and reading.
By default all are run.
"""

import logging
import os
import re
import subprocess
import sys
import tempfile
import time
import timeit
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from held_out_designs import HELD_OUT
from numpy.typing import ArrayLike
from simulated_tables import DAYS, FAULTY, GROWN, SOUND, Analysis, Faulty, Sound

from littoral import api
from littoral.ecology import curves
from littoral.ecology.arrays import Array
from littoral.ecology.depletion import fit_rogers
from littoral.ecology.functional_response import fit_response
from littoral.ecology.interactions import Counts, fit_competition
from littoral.ecology.least_squares import Fit
from littoral.ecology.peaks import find_peaks
from littoral.errors import EstimationError
from littoral.reading.table import Kind, read_table

RUNS = 1000
TABLES = 50
SLOW_TABLES = 10
HELD_OUT_TABLES = 100
# Heip & Smol's mean peaks: rising and falling rate, and the days that each lasts.
PEAKS = {"*Tachidius*": (0.043, -0.064, 107, 72), "*Protohydra*": (0.049, -0.033, 51, 47)}


def show(title: str, header: str, rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |")


def digits(found: ArrayLike, certified: ArrayLike) -> str:
    """Return the number of correct digits in the worst value. The certified values have 11."""
    return f"{-np.log10(max(np.abs(np.divide(found, certified) - 1).max(), 1e-11)):.1f}"


def in_our_terms(name: str, b: Array, s: Array) -> tuple[list[float], dict[str, float]]:
    """Convert NIST's certified estimates `b` and errors `s` to those of our parameters.

    Errors are given only for the parameters that are NIST's own, or their reciprocals.
    """
    if name == "DanWood":
        return [b[0], b[1]], {"a": s[0], "b": s[1]}
    if name == "Rat42":
        return [b[2], b[0], b[0] / (1 + np.exp(b[1]))], {"r": s[2], "K": s[0]}
    if name == "Misra1d":
        return [b[0], 1 / b[1]], {"max_rate": s[0], "half_saturation": s[1] / b[1] ** 2}
    return [b[0] / b[1], b[2], b[1]], {"log_preferred_ratio": s[2], "spread": s[1]}


def nist(folder: Path) -> Iterable[Sequence[object]]:
    """Yield a row for each of NIST's sets, with our correct digits and the time of a fit."""
    estimators: dict[str, Callable[[Array, Array], Fit]] = {
        "DanWood": curves.fit_power,
        "Rat42": curves.fit_logistic,
        "Misra1d": partial(fit_response, 2),
        "Eckerle4": curves.fit_size_preference,
    }
    for name, estimator in estimators.items():
        path = folder / "nist" / f"{name}.dat"
        b, s = np.array(re.findall(r"b\d =.* (\S+) +(\S+)\s*\n", path.read_text()), float).T
        estimates, errors = in_our_terms(name, b, s)
        y, x = np.loadtxt(path, skiprows=60).T
        fit = estimator(x, y)
        seconds = min(timeit.repeat(partial(estimator, x, y), number=1, repeat=20))
        yield (
            name,
            ", ".join(fit.estimates),
            digits(list(fit.estimates.values()), estimates),
            digits([fit.std_errors[key] for key in errors], list(errors.values())),
            f"{1000 * seconds:.1f}",
        )


def costs() -> Iterable[Sequence[object]]:
    y = GROWN * np.random.default_rng(1).lognormal(0, 0.05, len(DAYS))
    for name, call in (
        ("`fit_logistic`, as the papers' steps call it", partial(curves.fit_logistic, DAYS, y)),
        ("`fit logistic`, with intervals and flags", partial(api.fit, "logistic", DAYS, y)),
    ):
        yield name, f"{1000 * min(timeit.repeat(call, timer=time.process_time, number=1)):.1f}"
    script = (
        "import time, scipy.special; start = time.process_time(); import scipy.optimize;"
        "print(round(1000 * (time.process_time() - start)))"
    )
    yield "Importing `scipy.optimize`", int(subprocess.check_output([sys.executable, "-c", script]))


def results(analysis: Analysis, runs: int) -> list[pd.DataFrame]:
    """Run an analysis on seeded tables, and return the results of those that give one."""
    random = np.random.default_rng(1934)
    found = []
    for _ in range(runs):
        with suppress(EstimationError):
            found.append(analysis(random))
    return found


def sound(case: Sound, runs: int = TABLES) -> Sequence[object]:
    """Return the coverage and the false alarms of a design without a fault."""
    runs = SLOW_TABLES if case.slow else runs
    found = results(case.analysis, runs)
    if not case.truth:
        found = [table.iloc[[table.peak_day.abs().argmin()]] for table in found]
    raised = Counter(flag for table in found for flag in set(" ".join(table["flags"]).split()))
    alarms = ", ".join(f"`{flag}` {count / len(found):.0%}" for flag, count in raised.most_common())
    coverage = ""
    if case.truth:
        truth = np.array(case.truth)
        covered = np.mean([(t.low <= truth) & (truth <= t.high) for t in found], axis=0)
        coverage = f"{covered.mean():.0%} ({covered.min():.0%})"
    return case.name, f"{len(found)} of {runs}", coverage, alarms or "none"


def juliano(case: Sound) -> Sequence[object]:
    said = Counter(table.juliano_type[0] for table in results(case.analysis, 100))
    return case.name, *(f"{said[kind] / 100:.0%}" for kind in ("II", "III", "unclear"))


def faulty(case: Faulty) -> Sequence[object]:
    """Return how often a design's fault is flagged. A fit counts once, and so does each peak."""
    found = results(case.analysis, TABLES)
    cells = []
    for table in found:
        if "peak_day" in table:
            cells += list(table["flags"])
        else:
            cells.append(" ".join(table["flags"]))
    flags = pd.Series(cells)
    raised = flags.str.contains(case.flag).mean()
    any_flag = (flags.str.strip() != "").mean()
    named = case.flag.replace("|", " or ")
    return case.name, f"{len(found)} of {TABLES}", named, f"{raised:.0%}", f"{any_flag:.0%}"


def described(fit: Fit) -> str:
    return ", ".join(f"{v:.5g} ± {fit.std_errors[name]:.4g}" for name, v in fit.estimates.items())


def field_data(folder: Path) -> Iterable[Sequence[object]]:
    for number, points in pd.read_csv(folder / "frost_1972/points.csv").groupby("Data set"):
        fit = fit_response(2, points["3D Prey density"] / 1e6, points["Original y"])
        yield f"Frost, set {number}", len(points), described(fit)
    frogs = pd.read_csv(folder / "functional_response/ReedfrogFuncresp.csv")
    fit = fit_response(2, frogs.Initial, frogs.Killed, counts=True)
    rate, half = fit.estimates.values()
    found = f"a = {rate / half:.5f}, h = {1 / rate:.6f}, −ln L = {-fit.log_likelihood:.4f}"
    yield "Reed frogs", len(frogs), found
    amphipods = pd.read_csv(folder / "functional_response/gammarus.csv")
    for name, rows in amphipods.groupby("spp"):
        yield name, len(rows), described(fit_rogers(2, rows.density, rows.eaten))
    mixture = pd.read_csv(folder / "gause/paramecium_competition.csv").query(
        "Treatment == 'Mixture'"
    )
    volumes = mixture[["Volume_Species1", "Volume_Species2"]].to_numpy()
    rows, species = np.nonzero(~np.isnan(volumes))
    days = mixture.Day.to_numpy(float)[rows]
    counts = Counts(days, volumes[rows, species], species, ["caudatum", "aurelia"])
    yield "*Paramecium*", len(days), described(fit_competition(counts))
    kinds: dict[str, Kind] = {
        "SamplingDateTimeREAL": "date",
        "Station": "number",
        "WCTEMP": "number",
    }
    water = read_table(folder / "westerschelde/WSnioz_table.csv", kinds).query("Station == 9")
    fit = curves.fit_seasonal(water.SamplingDateTimeREAL.dt.day_of_year, water.WCTEMP)
    yield "Westerschelde, station 9", len(water), described(fit)


def daphnia(folder: Path) -> Iterable[Sequence[object]]:
    lake = pd.read_csv(folder / "plankton/lakeWAplanktonRaw.csv")
    peaks = find_peaks(lake.Year + (lake.Month - 0.5) / 12, lake.Daphnia)
    found = peaks.table()
    ratio = found.peak_density / found.highest_density
    yield (
        "Months, empty, zero",
        f"{len(lake)}, {lake.Daphnia.isna().sum()}, {(lake.Daphnia == 0).sum()}",
    )
    yield "Peaks, and tops too low for a row", f"{len(found)}, {len(peaks.too_low)}"
    yield "Years of 1976-1994 with a peak", (found.peak_day[found.peak_day >= 1976] // 1).nunique()
    yield "Peaks in April to November", (found.peak_day % 1).between(3 / 12, 11 / 12).sum()
    near = (found.peak_day - found.highest_day).abs() <= 1.5 / 12
    yield "Peaks within 1.5 months of their highest sample", near.sum()
    yield (
        "Fitted top over highest sample: least, median, most",
        ", ".join(f"{value:.1f}" for value in ratio.quantile([0, 0.5, 1])),
    )


def recovery(species: str, baseline: str, noise: float) -> Sequence[object]:
    """Return the bias and the coverage of `find_peaks` on simulated years with one peak."""
    rise, fall, up, down = PEAKS[species]
    random = np.random.default_rng(1976)
    rows = []
    extra = 0
    for _ in range(RUNS):
        day = np.arange(-182.0, 182, 14) + random.uniform(0, 14)
        mean = np.exp(np.where(day < 0, rise, fall) * day.clip(-up, down))
        if baseline == "zero":
            mean[(day < -up) | (day > down)] = 0
        try:
            found = find_peaks(day, mean * random.lognormal(0, noise, len(day))).table()
        except EstimationError:
            continue
        extra += len(found) > 1
        rows.append(found.iloc[int(found.peak_day.abs().argmin())])
    peaks = pd.DataFrame(rows)
    cells = [species, baseline, noise, f"{len(peaks) / RUNS:.1%}", f"{extra / RUNS:.1%}"]
    for limb, rate in (("rise", rise), ("fall", fall)):
        covered = (peaks[f"{limb}_low"] < rate) & (rate < peaks[f"{limb}_high"])
        cells += [f"{peaks[f'{limb}_rate'].mean() / rate - 1:+.1%}", f"{covered.mean():.1%}"]
    return [*cells, f"{peaks.peak_day.mean():+.1f} ± {peaks.peak_day.std():.1f}"]


def reading(rows: int) -> Sequence[object]:
    lines = (
        f"{1900 + at % 100}-04-{1 + at % 28:02},s{at % 7},{at / 7:.2f}\n" for at in range(rows)
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        path.write_text("date,site,density\n" + "".join(lines))
        start = time.process_time()
        read_table(path, {"date": "time", "site": "text", "density": "density"})
        return f"{rows:,}", f"{path.stat().st_size / 1e6:.1f}", f"{time.process_time() - start:.1f}"


def main(sections: list[str]) -> None:
    logging.disable()
    if "reference" in sections and (name := os.environ.get("LITTORAL_REFERENCE_DATA")):
        header = "Set | Parameters | Digits in estimates | Digits in errors | ms a fit"
        show("NIST", header, nist(Path(name)))
        show("Field data", "Data | Points | littoral", field_data(Path(name)))
        show("Lake Washington", "*Daphnia* | Count", daphnia(Path(name)))
    elif "reference" in sections:
        print("LITTORAL_REFERENCE_DATA is not set, so only simulated data are used.")
    if "cost" in sections:
        show("Cost", "What | ms", costs())
    if "sound" in sections:
        show("Sound data", "Data | Results | Coverage | Flags", map(sound, SOUND))
    if "held-out" in sections:
        rows = (sound(case, HELD_OUT_TABLES) for case in HELD_OUT)
        show("Held-out designs", "Data | Results | Coverage | Flags", rows)
    if "juliano" in sections:
        trials = [case for case in SOUND if "rogers" in case.name][:2]
        show("Juliano's test", "Data | Type II | Type III | Unclear", map(juliano, trials))
    if "faulty" in sections:
        show("Faulty data", "Data | Results | Flag | Raised | Any flag", map(faulty, FAULTY))
    if "peaks" in sections:
        show(
            f"Peaks of {RUNS} simulated fortnightly series",
            "Peak | Baseline | Noise | Found | Extra peaks | Rise: bias | Rise: coverage "
            "| Fall: bias | Fall: coverage | Error of day",
            (recovery(s, b, n) for s in PEAKS for b in ("zero", "level") for n in (0.2, 0.4)),
        )
    if "reading" in sections:
        show("Reading", "Rows | MB | Seconds", map(reading, (100_000, 1_000_000)))


if __name__ == "__main__":
    everything = ["reference", "cost", "sound", "held-out", "juliano", "faulty", "peaks", "reading"]
    main(sys.argv[1:] or everything)
