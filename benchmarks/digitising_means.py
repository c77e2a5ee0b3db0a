"""Measures how well bars, markers and error bars are read, for the tables of the manual.

The published figures need LITTORAL_REFERENCE_DATA. Simulated seeds below 1000 are for development.
"""

import argparse
import logging
import os
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

import cv2
import pandas as pd
from figure_cases import means, published

from littoral.digitising.digitise import digitise
from littoral.digitising.digitised import RefusalError

HEADER = (
    "| Figures | Means within 1% | Error bars within 1% | Median miss | Within 1 and 2 errors "
    "| Figures with a miss | Of those, silent | Others with a warning | Longest |\n|" + "---|" * 9
)

Figure = means.Means | published.Published


def read(figure: Figure, overlay: Path | None) -> tuple[pd.DataFrame, bool, float]:
    """The score, whether the figure was refused or a place in it was doubted, and the CPU time."""
    with tempfile.TemporaryDirectory() as folder:
        spec = figure.write(Path(folder))
        start = time.process_time()
        try:
            result = digitise(spec)
            table = result.table
            spoke = len(result.doubts) > 0
        except RefusalError as refusal:
            result = refusal.partial
            table = None
            spoke = True
        seconds = time.process_time() - start
    if overlay:
        overlay.write_bytes(result.overlay() or b"")
    return figure.score(table), spoke, seconds


def measure(label: str, figures: Iterable[Figure], overlays: Path | None) -> None:
    scores, spoke, seconds = zip(
        *(
            read(figure, overlays and overlays / f"{label} {index}.png")
            for index, figure in enumerate(figures)
        ),
        strict=True,
    )
    score = pd.concat(scores)
    close = score[["mean", "error_bar"]] <= published.TOLERANCE
    found = score[score["mean"] < float("inf")]
    covered = [f"{(found['mean'] <= times * found['stated']).mean():.0%}" for times in (1, 2)]
    missed = pd.Series(
        [(one[close.columns] > published.TOLERANCE).any(axis=None) for one in scores]
    )
    said = pd.Series(spoke)
    cells = [
        f"{label} ({len(scores)})",
        *(f"{close[part].mean():.0%} ({close[part].sum()} of {len(close)})" for part in close),
        f"{found['mean'].median():.2%}",
        ", ".join(covered),
        *(str(which.sum()) for which in (missed, missed & ~said, ~missed & said)),
        f"{max(seconds):.1f} s",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--figures", type=int, default=40, help="simulated, of each kind")
    parser.add_argument("--overlays", type=Path, help="a folder to draw the overlays in")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    cv2.setNumThreads(1)
    if arguments.overlays:
        arguments.overlays.mkdir(parents=True, exist_ok=True)
    print(HEADER)
    if folder := os.environ.get("LITTORAL_REFERENCE_DATA"):
        for label, held_out in (("Set aside", True), ("Used in development", False)):
            figures = [one for one in published.figures(Path(folder)) if one.held_out == held_out]
            measure(label, figures, arguments.overlays)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.figures)
    for kind in means.KINDS if seeds else ():
        measure(f"Simulated {kind}", (means.simulate(kind, n) for n in seeds), arguments.overlays)


if __name__ == "__main__":
    main()
