"""A figure with its right answers, and how a digitised table is scored against them.

Distances are in fractions of the axis spans. A point is *separable* if no other marker, of any
series, has its centre within one marker radius; so markers that touch or overlap by up to half
their width count. It is *found* if a reported point of its series lies within that radius, each
report serving once. A report that serves no true point is *false*.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

Array = NDArray[Any]
ON_LINE = 0.005  # A stretch of line is found, and a report is true, within this distance.


@dataclass
class Case:
    image: bytes
    spec: dict[str, Any]
    truth: dict[str, Array]  # Values; a line is sampled densely.
    limits: Array  # [[x low, y low], [x high, y high]]
    size: tuple[float, float]  # Of the plot area, in pixels.
    radius: float = 0  # Of the markers, in pixels.

    def write(self, folder: Path) -> Path:
        (folder / self.spec["image"]).write_bytes(self.image)
        (folder / "figure.yaml").write_text(yaml.safe_dump(self.spec))
        return folder / "figure.yaml"

    def fractions(self, values: Array) -> Array:
        both = np.vstack([self.limits, values]).astype(float)
        for index, axis in enumerate("xy"):
            if self.spec[axis]["scale"] == "log":
                both[:, index] = np.log10(both[:, index])
        return np.asarray((both[2:] - both[0]) / (both[1] - both[0]))


@dataclass
class Score:
    errors: list[float] = field(default_factory=list)
    covered: list[bool] = field(default_factory=list)  # Is the miss within two stated errors?
    found: list[bool] = field(default_factory=list)
    false: list[bool] = field(default_factory=list)
    inseparable: int = 0

    def add(self, case: Case, table: pd.DataFrame) -> "Score":
        for series in case.spec["series"]:
            rows = table[table["series"] == series["name"]]
            values = rows[["x", "y"]].to_numpy(float)
            ours = case.fractions(values)
            truth = case.fractions(case.truth[series["name"]])
            stated = case.fractions(values + rows[["x_error", "y_error"]].to_numpy(float)) - ours
            match = self._match_points if series["kind"] == "points" else self._match_line
            reports, true = match(case, ours, truth)
            misses = ours[reports] - truth[true]
            self.errors += np.hypot(*misses.T).tolist()
            self.covered += (np.abs(misses) <= 2 * stated[reports]).ravel().tolist()
        return self

    def _match_points(self, case: Case, ours: Array, truth: Array) -> tuple[Array, Array]:
        points = [case.truth[s["name"]] for s in case.spec["series"] if s["kind"] == "points"]
        everything = KDTree(case.fractions(np.vstack(points)) * case.size)
        separable = np.asarray(everything.query(truth * case.size, k=2)[0])[:, 1] >= case.radius
        distance = cdist(ours * case.size, truth * case.size)
        reports, true = linear_sum_assignment(np.where(distance <= case.radius, distance, 1e6))
        near = distance[reports, true] <= case.radius
        self.found += np.isin(np.flatnonzero(separable), true[near]).tolist()
        self.false += (~np.isin(np.arange(len(ours)), reports[near])).tolist()
        self.inseparable += int((~separable).sum())
        return reports[near], true[near]

    def _match_line(self, case: Case, ours: Array, truth: Array) -> tuple[Array, Array]:
        distance, nearest = KDTree(truth).query(ours)
        self.false += (np.asarray(distance) > ON_LINE).tolist()
        self.found += (np.asarray(KDTree(ours).query(truth[::20])[0]) <= ON_LINE).tolist()
        return np.arange(len(ours)), np.asarray(nearest)
