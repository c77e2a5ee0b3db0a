"""Measures the tick finder against the analysts' clicks, for the manual.

Every third figure by sorted name was set aside during development, and is reported apart.
"""

import os
import time
from pathlib import Path

import cv2
import numpy as np
import pandas as pd

from littoral.digitising.axes.frame import find_ticks
from littoral.digitising.imaging.image import open_image

NEAR = 0.01  # Of the distance between the two clicks.


def measure(image: Path, clicks: pd.DataFrame) -> dict[str, float]:
    start = time.process_time()
    ticks = find_ticks(open_image(image.read_bytes(), image))["y"]
    seconds = time.process_time() - start
    pixels = clicks[["column", "row"]].to_numpy()
    span = np.ptp(pixels[:, 1])
    along = np.abs(pixels[:, 1, None] - ticks.labelled[:, 1]).min(axis=1, initial=np.inf) / span
    aside = np.abs(pixels[:, 0, None] - ticks.labelled[:, 0]).min(axis=1, initial=np.inf) / span
    # The analysts often clicked the tip of a tick, so sideways they are only on the same axis.
    found = bool(along.max() < NEAR and aside.max() < 0.1)
    unsure = bool(ticks.doubts) or not len(ticks.labelled)
    return {"found": found, "unsure": unsure, "miss": along.max(), "seconds": seconds}


def main() -> None:
    cv2.setNumThreads(1)
    folder = Path(os.environ["LITTORAL_REFERENCE_DATA"]) / "published_figures"
    figures = pd.read_csv(folder / "ticks.csv").groupby("image", sort=True)
    table = pd.DataFrame({name: measure(folder / str(name), rows) for name, rows in figures}).T
    table = table.astype({"found": bool, "unsure": bool})
    aside = np.arange(len(table)) % 3 == 2
    print(
        "| Figures | Both ticks found | Of those, said to be unsure | Missed, and said so "
        "| Missed silently | Median distance | Longest |\n|" + "---|" * 7
    )
    for label, part in (("Set aside", table[aside]), ("Used in development", table[~aside])):
        found = part["found"]
        unsure = part["unsure"]
        print(
            f"| {label} | {found.sum()} of {len(part)} | {(found & unsure).sum()} "
            f"| {(~found & unsure).sum()} | {(~found & ~unsure).sum()} "
            f"| {part['miss'][found].median():.2%} | {part['seconds'].max():.1f} s |"
        )
    print("\nMissed:", ", ".join(table.index[~table["found"]]))


if __name__ == "__main__":
    main()
