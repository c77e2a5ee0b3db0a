import io
import json
import tarfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest


def project(path: Path, x: tuple[str, str] = ("0", "10"), value: Any = None, **axes: Any) -> Path:
    """One point, halfway along x and a quarter up y. The x axis slopes."""
    ticks = [(100, 500, x[0], 0), (300, 520, x[1], 0), (100, 500, 0, "0"), (100, 100, 0, "8")]
    points = [dict(zip(("px", "py", "dx", "dy"), tick, strict=True)) for tick in ticks]
    data = [{"x": 200, "y": 410, "value": value}]
    content = {
        "version": [4, 2],
        "axesColl": [{"name": "XY", "type": "XYAxes", "calibrationPoints": points, **axes}],
        "datasetColl": [{"name": "prey", "axesName": "XY", "data": data}],
    }
    path.write_text(json.dumps(content))
    return path


@pytest.mark.parametrize("name", ["wpd3_xy.json", "wpd4.json", "loglog_project.tar"])
def test_recomputed_values_match_the_stored_ones(name: str, reference: Path, command: Any) -> None:
    path = reference / "webplotdigitizer" / name
    if path.suffix == ".tar":
        with tarfile.open(path) as archive:
            content = json.load(archive.extractfile("wpd_project/wpd.json") or io.BytesIO())
    else:
        content = json.loads(path.read_text())
    datasets = content["wpd"]["dataSeries"] if "wpd" in content else content["datasetColl"][:1]
    stored = [point["value"] for dataset in datasets for point in dataset["data"]]
    outcome = command(path)
    plotted = outcome.table[outcome.table.series != "bar data"]
    np.testing.assert_allclose(plotted[["x", "y"]], stored, rtol=1e-9, atol=1e-12)
    assert "stored values differ" not in outcome.err


def test_other_axes_are_named(reference: Path, command: Any) -> None:
    assert "'polar data' has PolarAxes" in command(reference / "webplotdigitizer/wpd4.json").err


def test_a_tar_project_has_an_overlay(reference: Path, command: Any, tmp_path: Path) -> None:
    path = reference / "webplotdigitizer/loglog_project.tar"
    assert "1e5 and 1e9" in command(path, "--overlay", tmp_path / "overlay.png").err
    assert (tmp_path / "overlay.png").read_bytes().startswith(b"\x89PNG")


def test_a_users_ragged_csv(reference: Path, command: Any) -> None:
    path = reference / "webplotdigitizer/pysr_wpd_datasets.csv"
    table = command(path).table
    wide = pd.read_csv(path, skiprows=2, header=None)
    for index, name in enumerate(["7B", "70B", "13B", "34B v2"]):
        expected = wide[[2 * index, 2 * index + 1]].dropna()
        np.testing.assert_allclose(table[table.series == name][["x", "y"]], expected, rtol=1e-9)


def test_pixels_win_over_stored_values(command: Any, tmp_path: Path) -> None:
    outcome = command(project(tmp_path / "p.json", value=[5, 7]))
    assert outcome.table[["x", "y"]].values.tolist() == [[5, 2]]
    assert "1 of 1 stored values differ" in outcome.err


def test_rotation_can_be_switched_off(command: Any, tmp_path: Path) -> None:
    assert command(project(tmp_path / "p.json", noRotation=True)).table.y[0] == 8 * 90 / 400


def test_dates(command: Any, tmp_path: Path) -> None:
    outcome = command(project(tmp_path / "p.json", ("1970/1/1", "1970/01/21"), [10 * 86400e3, 2]))
    assert (outcome.table.x[0], outcome.err) == ("1970-01-11", "")


def test_a_tar_is_not_unpacked(command: Any, tmp_path: Path, monkeypatch: Any) -> None:
    monkeypatch.chdir(tmp_path)
    with tarfile.open("p.tar", "w") as archive:
        archive.add(project(tmp_path / "p.json"), "project/wpd.json")
    assert command("p.tar").table.x[0] == 5
    assert sorted(path.name for path in tmp_path.iterdir()) == ["p.json", "p.tar"]
    assert "no image" in command("p.tar", "--overlay", "overlay.png").refusal


@pytest.mark.parametrize(
    "text",
    [
        "1.5, 2\n3, -4.125\n",
        "1.5,2\r\n3,-4.125",
        "1,5; 2\n3; -4,125\n",
        "1,5, 2\n3, -4,125\n",
        "1,5\t2\n3\t-4,125\n",
        '"1.5"," 2",\n"3"," -4.125",\n',
        "1.5 2\n3 -4.125\n",
        '"1,5",2\n3,"-4,125"\n',
        "\ufeffday,count\n1.5,2\n\n3,-4.125\n,\n",
        "prey;\nX;Y\n1,5;2\n3;-4,125\n",
        'prey,,none,\nX,Y,X,Y\n"1,5",2,,\n3,"-4,125",,\n',
    ],
)
def test_csv_spellings(text: str, command: Any, tmp_path: Path) -> None:
    (tmp_path / "prey.csv").write_text(text, encoding="utf-8")
    assert command(tmp_path / "prey.csv").out.splitlines()[1:] == [
        "prey,1.5,2,,",
        "prey,3,-4.125,,",
    ]


def test_csv_dates(command: Any, tmp_path: Path) -> None:
    (tmp_path / "prey.csv").write_text("1975/03/01, 2.5\n1975/04/02, 3\n")
    assert command(tmp_path / "prey.csv").table.x.tolist() == ["1975-03-01", "1975-04-02"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.csv", "", "holds no points"),
        ("a.csv", "1,5,2,5\n", "line 1: the row has 4 cells"),
        ("a.csv", "a,\nX,Y\n1,5,2,5\n", "line 3: the row has more cells"),
        ("a.csv", "1975/03/01, none\n1975/04/02, 3\n", "line 1"),
        ("a.csv", "1, 2\n3, many\n", "line 2"),
        ("a.csv", "a,,b,\nX,Y,X,Y\n1,2,3,\n", "line 3"),
        ("a.csv", "1.5,2,3\n", "line 1: the row has 3 cells"),
        ("a.csv", "Group,Tuple,Y,X\nmean,0,1,2\n", "not in the order"),
        ("a.csv", "wind,\nr,θ\n1,2\n", "PolarAxes"),
        ("a.json", '{"version": [4', "not valid JSON"),
        ("a.json", "[]", "not a complete WebPlotDigitizer project"),
        ("a.json", '{"version": [9, 0]}', "format 9"),
        ("a.tar", "text", "not a tar file"),
    ],
)
def test_bad_files(name: str, text: str, cause: str, command: Any, tmp_path: Path) -> None:
    (tmp_path / name).write_text(text)
    assert cause in command(tmp_path / name).refusal
