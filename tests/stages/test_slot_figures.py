"""Figures in slots: error bars, scaling, and which of a file's series is taken."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml
from PIL import Image, ImageDraw

from littoral.pipeline.jobs import paper_jobs
from littoral.project.folder import Project
from littoral.stages.runner import run
from projects import project_with


@pytest.fixture
def slot(tmp_path, monkeypatch):
    """Runs the job of a slot with these settings, and gives its table."""
    folder = project_with(tmp_path, "ursin_1974")
    monkeypatch.chdir(tmp_path)

    def fill(**settings):
        folder.configure("ursin_1974", slots={"fed_angstii": settings})
        project = Project(tmp_path)
        jobs = paper_jobs(project, project.papers["ursin_1974"])
        job = next(job for job in jobs if job.part == "fed_angstii")
        run(job)
        return pd.read_csv(job.outputs[0])

    return fill


def test_y_scale_scales_the_error_bars_too(slot, tmp_path):
    image = Image.new("RGB", (500, 400), "white")
    pen = ImageDraw.Draw(image)
    pen.line([(50, 50), (50, 350), (450, 350)], "black")
    for column, row in ((130, 280), (250, 200), (370, 150)):
        pen.ellipse([column - 5, row - 5, column + 5, row + 5], "black")
        pen.line([(column, row - 30), (column, row + 20)], "black")
    image.save(tmp_path / "scan.png")
    origin = {"pixel": [50, 350], "value": 0}
    spec = {
        "image": "scan.png",
        "x": {"ticks": [origin, {"pixel": [450, 350], "value": 10}]},
        "y": {"ticks": [dict(origin, pixel=[50, 350]), {"pixel": [50, 50], "value": 30}]},
        "series": [{"name": "fed", "kind": "points", "error_bars": True}],
    }
    (tmp_path / "scan.yaml").write_text(yaml.safe_dump(spec))
    table = slot(file="scan.yaml", y_scale=100)
    expected = np.add.outer([700, 1500, 2000], [0, -200, 300])
    np.testing.assert_allclose(table[["y", "y_low", "y_high"]], expected, atol=10)
    assert table.y_error.between(2, 20).all()


def test_plotted_data_are_taken_before_the_bars_beside_them(slot, tmp_path):
    def axes(name, *points):
        points = [dict(zip(("px", "py", "dx", "dy"), one, strict=True)) for one in points]
        return {"name": name, "type": name, "calibrationPoints": points}

    corner = (50, 350, 0, 0)
    top = (50, 50, 10, 30)
    project = {
        "version": [4, 2],
        "axesColl": [
            axes("BarAxes", corner, top),
            axes("XYAxes", corner, (450, 350, 10, 0), corner, top),
        ],
        "datasetColl": [
            {"name": "means", "axesName": "BarAxes", "data": [{"x": 100, "y": 300}]},
            {"name": "trials", "axesName": "XYAxes", "data": [{"x": 250, "y": 200}]},
        ],
    }
    (tmp_path / "clicks.json").write_text(json.dumps(project))
    assert slot(file="clicks.json")[["x", "y"]].values.tolist() == [[5, 15]]
    assert slot(file="clicks.json", series="means")[["x", "y"]].values.tolist() == [[1, 5]]
