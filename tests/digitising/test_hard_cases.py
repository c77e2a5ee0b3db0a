"""Figures that the search gets wrong: a warning names the place, and a few clicks put it right."""

from pathlib import Path

import cv2
import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.spatial import KDTree

from littoral.digitising.digitise import digitise
from littoral.digitising.imaging.polylines import densely

CASES = Path(__file__).with_name("cases")
RIGHT = 4  # Pixels from the truth: two widths of the pen.
NAMED = 25  # Pixels between a warning's place and a wrong or missing value: its overlay square.


class Case:
    """A spec, with clicks that are taken from the numbers that drew its figure."""

    def __init__(self, name):
        self.spec = yaml.safe_load((CASES / name / "spec.yaml").read_text())
        self.spec["image"] = str(CASES / name / self.spec["image"])
        self.series = {one["name"]: one for one in self.spec["series"]}
        self.truth = pd.read_csv(CASES / name / "truth.csv")
        self.clicks = 0

    def pixels(self, name, y="y"):
        rows = self.truth[self.truth.series == name]
        # The one figure of categories has them 85.6 pixels apart.
        categories = {"ticks": [{"pixel": [46.2], "value": 1}, {"pixel": [388.5], "value": 5}]}
        places = []
        for at, (axis, values) in enumerate([("x", rows.x), ("y", rows[y])]):
            ticks = self.spec.get(axis, categories)["ticks"]
            line = np.polyfit([t["value"] for t in ticks], [t["pixel"][at] for t in ticks], 1)
            places.append(np.polyval(line, values))
        return np.column_stack(places)

    def at(self, name, *xs):
        own = self.truth.x[self.truth.series == name]
        return np.column_stack([np.interp(xs, own, part) for part in self.pixels(name).T])

    def corners(self, name):
        return cv2.approxPolyDP(self.pixels(name).astype(np.float32), 2, False)[:, 0]

    def click(self, name, key, pixels):
        self.clicks += len(pixels)
        self.series[name].setdefault(key, []).extend(np.round(pixels).tolist())

    def set(self, owner, **keys):
        self.clicks += 1
        owner |= keys

    def read(self, folder):
        """The result, and the pixels at which it has a false value or lacks a true one."""
        (folder / "spec.yaml").write_text(yaml.safe_dump(self.spec))
        result = digitise(folder / "spec.yaml")
        wrong = []
        for name, series in self.series.items():
            rows = result.table[result.table.series == name]
            ours = rows[["column", "row"]].to_numpy()
            truth = self.pixels(name)
            if series["kind"] == "line":
                ours = densely(ours)
                truth = densely(truth)
            else:
                wrong += list(ours[KDTree(ours).query(ours, 2)[0][:, 1] < RIGHT])
            wrong += list(ours[KDTree(truth).query(ours)[0] > RIGHT])
            wrong += list(truth[KDTree(ours).query(truth)[0] > RIGHT])
            for end in ("low", "high") if series.get("error_bars") else ():
                true_ends = self.pixels(name, f"y_{end}")
                wrong += list(truth[~(np.abs(rows[f"{end}_row"] - true_ends[:, 1]) < RIGHT)])
        return result, np.reshape(wrong, (-1, 2))


def black_takes_dark_red(case):
    case.click("prey", "through", case.at("prey", 0, 4.5, 8, 13, 14.5, 18, 23, 24.5, 28))


def clicks_only(case):
    case.set(case.series["predator"], by_hand=True)


def dashed_corners(case):
    case.click("dashed", "through", case.at("dashed", 0, 1, 2, 3, 4, 5, 8, 9, 10))


def dashed_neighbours(case):
    case.click("long", "through", case.at("long", 0, 40, 70))


def dashes_as_markers(case):
    case.set(case.series["obs"], marker=case.pixels("obs")[0].round().tolist())


def errorbar_gap(case):
    for end in ("y_low", "y_high"):
        case.click("obs", "error_ends", case.pixels("obs", end))


def line_runs_into_label(case):
    case.set(case.spec, exclude=[[411, 160, 460, 190]])


def marker_doubled(case):
    case.click("obs", "remove", case.at("obs", 7, 8, 9, 10, 11))


def small_triangles(case):
    case.click("G", "remove", case.at("F", 1))
    case.click("F", "add", case.at("F", 1))
    case.click("G", "add", case.at("G", 1, 5))


def through_ignored(case):
    case.click("predator", "through", case.corners("predator"))
    case.click("prey", "through", case.at("prey", 5, 15, 25, 35, 36))


def through_refused_on_ink(case):
    case.click("predator", "through", case.corners("predator"))
    case.click("prey", "through", case.corners("prey"))


# The manual sums up these counts. Those above twelve are a click at each corner or end.
CLICKS = {
    black_takes_dark_red: 9,
    clicks_only: 1,
    dashed_corners: 9,
    dashed_neighbours: 3,
    dashes_as_markers: 1,
    errorbar_gap: 14,
    line_runs_into_label: 1,
    marker_doubled: 5,
    small_triangles: 4,
    through_ignored: 36,
    through_refused_on_ink: 53,
}


@pytest.mark.parametrize("mend", CLICKS)
def test_a_warning_names_the_place_and_clicks_put_it_right(mend, tmp_path):
    case = Case(mend.__name__)
    result, wrong = case.read(tmp_path)
    assert KDTree(wrong).query(result.doubts)[0].min() < NAMED
    mend(case)
    result, wrong = case.read(tmp_path)
    assert wrong.round().tolist() == []
    for name, series in case.series.items():
        trace = result.table[result.table.series == name][["column", "row"]].to_numpy()
        for pixel in series.get("through", []):
            assert KDTree(densely(trace)).query(pixel)[0] < 1.1
    assert case.clicks == CLICKS[mend]


def test_crowded_labels_are_doubted_and_clicked_ticks_put_them_right(command, tmp_path):
    case = Case("ticks_crowded_labels")
    ends = ("--x", 0, 200, "--y", 0, 100, "--kind", "line")
    draft = command(case.spec["image"], *ends, "--spec", tmp_path / "draft.yaml")
    assert "to [452, 402], in steps of 22.22. Unsure" in draft.err
    assert len(case.read(tmp_path)[1]) == 0
