"""WebPlotDigitizer's point groups, bar axes, negative log axes and exports without a header."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

CASES = Path(__file__).with_name("cases")
NAN = np.nan


def edited(folder, points, axes=None, **dataset):
    """The project with point groups. Its y falls from 30 at row 50 to 0 at row 350."""
    project = json.loads((CASES / "wpd_point_groups/wpd_project.json").read_text())
    project["axesColl"][0] |= axes or {}
    data = [
        dict(zip(("x", "y", "tuple", "group", "metadata"), one, strict=False)) for one in points
    ]
    project["datasetColl"][0] |= {"data": data, **dataset}
    (folder / "project.json").write_text(json.dumps(project))
    return folder / "project.json"


def bar_axes(first, second, values=("0", "30"), **more):
    pairs = zip((first, second), values, strict=True)
    points = [{"px": x, "py": y, "dx": 0, "dy": value} for (x, y), value in pairs]
    return {"type": "BarAxes", "calibrationPoints": points, **more}


@pytest.mark.parametrize(
    "file", ["wpd_csv_headerless/wpd_datasets.csv", "wpd_negative_log/wpd_project.json"]
)
def test_cases(file, command):
    table = command(CASES / file).table
    truth = pd.read_csv((CASES / file).with_name("truth.csv"))
    np.testing.assert_allclose(table[["x", "y"]], truth[["x", "y"]], rtol=1e-9)
    assert (table.series.factorize()[0] == truth.series.factorize()[0]).all()
    assert not (table.y_error < 0).any()


def test_point_groups_are_error_bars(command):
    outcome = command(CASES / "wpd_point_groups/wpd_project.json")
    assert outcome.table[["x", "y", "y_low", "y_high"]].values.tolist() == [[5, 15, 12, 18]]
    assert outcome.err == ""


def test_groups_in_any_order_with_parts_missing(command, tmp_path):
    points = [
        (90, 170, 0, 0),  # Column, row, tuple and group.
        (90, 200, 0, 1),
        (91, 240, 0, 2),
        (130, 100, 1, 1),
        (130, 80, 1, 0),  # The only end of its bar.
        (170, 100, 2, 1),
        (200, 101, 2, 0),  # The end of an error bar in x.
        (210, 100, 3, 2),  # An end without its mean.
        (250, 300),  # In no group.
    ]
    outcome = command(edited(tmp_path, points, groupNames=["top", "Mean", ""]))
    expected = [[1, 15, 11, 18], [2, 25, NAN, 27], [3, 25, NAN, NAN], [5, 5, NAN, NAN]]
    np.testing.assert_allclose(outcome.table[["x", "y", "y_low", "y_high"]], expected)
    assert "2 point(s) are left out" in outcome.err


def test_bars_with_labels_and_error_bars(command, tmp_path):
    points = [(300, 100, 0, 0, {"label": "N"}), (301, 80, 0, 1), (100, 250, 1, 0, ["control"])]
    table = command(edited(tmp_path, points, bar_axes((50, 350), (53, 50)))).table
    np.testing.assert_allclose(table[["x", "y", "y_high"]], [[2, 25, 27], [1, 10, NAN]])
    assert table.label.tolist() == ["N", "control"]


def test_bars_on_their_sides_on_a_log_axis(command, tmp_path):
    axes = bar_axes((100, 400), (400, 400), ("1", "1000"), isLog=True)
    table = command(edited(tmp_path, [(200, 50), (300, 150)], axes, groupNames=[])).table
    np.testing.assert_allclose(table[["x", "y"]], [[1, 10], [2, 100]])


@pytest.mark.parametrize("name", ["wpd3_bar.json", "wpd4.json"])
def test_bars_match_the_stored_values(name, reference, command):
    content = json.loads((path := reference / "webplotdigitizer" / name).read_text())
    dataset = content["wpd"]["dataSeries"][0] if "wpd" in content else content["datasetColl"][1]
    outcome = command(path)
    bars = outcome.table[outcome.table.series == dataset["name"]]
    np.testing.assert_allclose(bars.y, [point["value"][0] for point in dataset["data"]], rtol=1e-9)
    assert "stored values differ" not in outcome.err


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("Bar0, 2.5\nBar1, 4\n", ["a,1,2.5,,", "a,2,4,,"]),
        ("N;2,5\nN + P;4\n", ["a,1,2.5,,,N", "a,2,4,,,N + P"]),
        ("b,,c,\nLabel,Value,X,Y\nBar0,2,7,8\n,,9,1\n", ["b,1,2,,", "c,7,8,,", "c,9,1,,"]),
        ("5, 15, 0, mean\n5, 18, 0, +SD\n5, 12, 0, -SD\n", ["a,5,15,,,12,18"]),
        ("X,Y,Tuple,Group\n5,15,0,mean\n5,18,0,+SD\n", ["a,5,15,,,,18"]),
        ("Bar0, 15, 0, mean\nBar0, 18, 0, SE\nBar1, 9, 1, mean\n", ["a,1,15,,,,18", "a,2,9,,,,"]),
        (
            "X,Y,Tuple,Group\n5,15,0.0,Mean\n5,18,0.0,SD\n6,2,1.0,mean\n",
            ["a,5,15,,,,18", "a,6,2,,,,"],
        ),
        ("1.5,2,3,4\n,,5,6\n", ["a 1,1.5,2,,", "a 2,3,4,,", "a 2,5,6,,"]),
        ("1.5\t2\t3\t4\n\t\t5\t6\n", ["a 1,1.5,2,,", "a 2,3,4,,", "a 2,5,6,,"]),
        ("1,5;2;3;4\n5;6;;\n", ["a 1,1.5,2,,", "a 1,5,6,,", "a 2,3,4,,"]),
    ],
)
def test_csv(text, rows, command, tmp_path):
    (tmp_path / "a.csv").write_text(text)
    assert command(tmp_path / "a.csv").out.splitlines()[1:] == rows


def test_an_export_that_lost_its_groups_is_doubted(command, tmp_path):
    (tmp_path / "a.csv").write_text("a,\nX,Y\n1,15\n1.01,18\n1,12\n5,9\n5,11\n5,7\n")
    assert "come in threes" in command(tmp_path / "a.csv").err


def test_unevenly_clicked_bars_of_one_series_are_a_category_each(command, tmp_path):
    points = [(column, 100) for column in (100, 200, 287, 390, 490, 590)]
    project = edited(tmp_path, points, bar_axes((50, 350), (50, 50)), groupNames=[])
    assert command(project).table.x.tolist() == [1, 2, 3, 4, 5, 6]


def test_error_bars_on_an_axis_of_dates_end_at_dates(command, tmp_path):
    (export := tmp_path / "bloom.csv").write_text(
        "X,Y,Tuple,Group\n"
        "1,1975/03/10,0,mean\n1,1975/03/20,0,+sd\n1,1975/03/01,0,-sd\n"
        "2,1975/04/10,1,mean\n"
    )
    assert command(export).out.splitlines()[1:] == [
        "bloom,1,1975-03-10,,,1975-03-01,1975-03-20",
        "bloom,2,1975-04-10,,,,",
    ]
