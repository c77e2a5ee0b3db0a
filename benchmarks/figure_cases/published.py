"""Figures from ecology journals, scored against the clicks of a meta-analysis' authors.

A spec has the analysts' two y ticks and nothing else, but for an example of each kind of marker.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from scipy.optimize import linear_sum_assignment

TOLERANCE = 0.01  # Of the span between the two ticks.
SAME_PLACE = 50  # Pixels.

# The example of a marker is the analysts' first click on that shape. Where they clicked more than
# one shape, these are the first clicks on each, counted from 0; the shapes are model-read.
EXAMPLES = {
    "Ghannoum2007_asat.jpg": [0, 1, 2],
    "Singh2019_asat.jpg": [0, 1],
    "Borer_2013_agb.jpg": [0, 1],
    "Rao1995_leafpi.jpg": [0, 1],
}


@dataclass(frozen=True)
class Published:
    image: Path
    kind: str
    ticks: pd.DataFrame
    clicks: pd.DataFrame
    held_out: bool  # Every third figure of its kind, by name: set aside in development.

    def write(self, folder: Path) -> Path:
        series: list[dict[str, Any]] = [{"name": "all"}]
        if self.kind == "points":
            examples = self.clicks[["column", "row"]].iloc[EXAMPLES.get(self.image.name, [0])]
            series = [
                {"name": f"shape {index}", "marker": pixel}
                for index, pixel in enumerate(examples.to_numpy().tolist(), 1)
            ]
        ticks = self.ticks[["column", "row", "value"]].to_numpy().tolist()
        spec = {
            "image": str(self.image.resolve()),
            "y": {"ticks": [{"pixel": tick[:2], "value": tick[2]} for tick in ticks]},
            "series": [{**one, "kind": self.kind, "error_bars": True} for one in series],
        }
        (folder / "figure.yaml").write_text(yaml.safe_dump(spec))
        return folder / "figure.yaml"

    def score(self, table: pd.DataFrame | None) -> pd.DataFrame:
        """For each click, in shares of the span: the misses, and the stated error of the mean.

        A mean that was not found, or an error bar, misses by infinity.
        """
        score = pd.DataFrame(np.inf, range(len(self.clicks)), ["mean", "error_bar", "stated"])
        if table is None:
            return score
        span = np.ptp(self.ticks["value"])
        across, down = (
            np.abs(self.clicks[[key]].to_numpy() - table[key].to_numpy())
            for key in ("column", "row")
        )
        # A click counts for the nearest column of values, since not all of them are mid-bar.
        near = across < np.minimum(across.min(axis=1, keepdims=True) + 10, SAME_PLACE)
        theirs, ours = linear_sum_assignment(np.where(near, across + down, 1e6))
        paired = near[theirs, ours]
        theirs = theirs[paired]
        ours = ours[paired]
        clicks = self.clicks.iloc[theirs]
        rows = table.iloc[ours]
        # The analysts clicked one end. Ours is the upper, or the lower where only that is drawn.
        lengths = (rows["y_high"] - rows["y"]).fillna(rows["y"] - rows["y_low"]).fillna(np.inf)
        score.loc[theirs, "mean"] = np.abs(rows["y"].to_numpy() - clicks["mean"].to_numpy())
        score.loc[theirs, "error_bar"] = np.abs(lengths.to_numpy() - clicks["error"].to_numpy())
        score.loc[theirs, "stated"] = rows["y_error"].to_numpy()
        return score / float(span)


def figures(reference: Path) -> list[Published]:
    folder = reference / "published_figures"
    ticks, clicks = (pd.read_csv(folder / name) for name in ("ticks.csv", "means.csv"))
    return [
        Published(
            folder / name,
            str(kind),
            ticks[ticks["image"] == name],
            clicks[clicks["image"] == name],
            held_out=index % 3 == 2,
        )
        for kind, rows in ticks.groupby("kind")
        for index, name in enumerate(sorted(set(rows["image"])))
    ]
