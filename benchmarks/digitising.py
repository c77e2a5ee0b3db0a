"""Measures the accuracy and the speed of the digitiser, and prints the tables of the manual.

figure_cases/case.py defines separable, found and false. Seeds below 1000 are for development;
the published figures use seeds from 1000, on which nothing is tuned.
"""

import argparse
import io
import logging
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

import cv2
import numpy as np
import pandas as pd
from figure_cases import reference, simulated
from figure_cases.case import Case, Score
from PIL import Image

from littoral.digitising.digitise import digitise
from littoral.errors import InputError

HEADER = (
    "| Figures | Median error | 95th percentile | Found | False | Within 2 errors "
    "| Refused | Median time | Longest | × baseline |\n|" + "---|" * 10
)


def run(case: Case, overlay: Path | None) -> tuple[pd.DataFrame, float]:
    with tempfile.TemporaryDirectory() as folder:
        spec = case.write(Path(folder))
        start = time.process_time()
        result = digitise(spec)
        seconds = time.process_time() - start
    if overlay:
        overlay.write_bytes(result.overlay() or b"")
    return result.table, seconds


def baseline(case: Case) -> float:
    """Seconds for the least that any digitiser does: decode, match one template, label blobs."""
    start = time.process_time()
    grey = np.asarray(Image.open(io.BytesIO(case.image)).convert("L"))
    cv2.matchTemplate(grey, grey[:15, :15], cv2.TM_SQDIFF)
    cv2.connectedComponentsWithStats((grey < 128).astype(np.uint8))
    return time.process_time() - start


def measure(label: str, cases: Iterable[Case], overlays: Path | None) -> None:
    score = Score()
    seconds = []
    ratios = []
    refused = 0
    for index, case in enumerate(cases):
        try:
            table, taken = run(case, overlays and overlays / f"{label} {index}.png")
        except InputError:
            # A refused figure counts as one in which nothing was found.
            table = pd.DataFrame(columns=["series", "x", "y", "x_error", "y_error"])
            refused += 1
        else:
            seconds.append(taken)
            ratios.append(taken / baseline(case))
        score.add(case, table)
    dotted = case.spec["series"][0]["kind"] == "points"
    found = f" ({sum(score.found)} of {len(score.found)})" if dotted else ""
    false = f" ({sum(score.false)})" if dotted else ""
    print(
        f"| {label} | {np.median(score.errors):.3%} | {np.quantile(score.errors, 0.95):.3%} "
        f"| {np.mean(score.found):.1%}{found} | {np.mean(score.false):.1%}{false} "
        f"| {np.mean(score.covered):.0%} | {refused} "
        f"| {np.median(seconds):.2f} s | {max(seconds):.2f} s | {np.median(ratios):.0f} |",
        flush=True,
    )


def measure_reference(folder: Path, overlays: Path | None) -> None:
    print(HEADER)
    for name in reference.GNUPLOT:
        measure(name, [reference.gnuplot(folder, name)], overlays)
    case = reference.iris(folder)
    ours = run(case, overlays and overlays / "iris.png")[0][["x", "y"]].to_numpy()
    print("\n| Iris | Found of 50 | False | Median y error | Largest y error |\n|" + "---|" * 5)
    for label, values in (("littoral", ours), ("clicks", reference.iris_clicks(folder))):
        errors = reference.iris_y_errors(values, case.truth["setosa"])
        print(
            f"| {label} | {len(errors)} | {len(values) - len(errors)} "
            f"| {np.median(errors):.4f} | {errors.max():.4f} |"
        )
    table, seconds = run(reference.kam(folder), overlays and overlays / "kam.png")
    print(f"\nKam et al.: {(table['series'] == 'animals').sum()} points in {seconds:.2f} s\n")


def measure_command() -> None:
    """What a user waits for includes starting Python and importing the libraries."""
    example = Path(__file__).parents[1] / "docs/examples/scan.yaml"
    start = time.perf_counter()
    command = [sys.executable, "-m", "littoral", "digitise", str(example)]
    subprocess.run(command, check=True, capture_output=True)
    print(f"\nThe whole command on the example: {time.perf_counter() - start:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--figures", type=int, default=30, help="of each kind")
    parser.add_argument("--kinds", nargs="*", choices=simulated.KINDS, default=simulated.KINDS)
    parser.add_argument("--overlays", type=Path, help="a folder to draw the overlays in")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    cv2.setNumThreads(1)
    if arguments.overlays:
        arguments.overlays.mkdir(parents=True, exist_ok=True)
    if folder := os.environ.get("LITTORAL_REFERENCE_DATA"):
        measure_reference(Path(folder), arguments.overlays)
    else:
        print("LITTORAL_REFERENCE_DATA is not set, so the reference figures are skipped.\n")
    print(HEADER)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.figures)
    for kind in arguments.kinds:
        measure(kind, (simulated.simulate(kind, seed) for seed in seeds), arguments.overlays)
    measure_command()


if __name__ == "__main__":
    main()
