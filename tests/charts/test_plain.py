"""Plot steps that return a plain matplotlib figure."""

import io
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from littoral.charts.plain import PlainFigure
from littoral.cli import main
from littoral.errors import InputError
from littoral.pipeline.jobs import plan
from littoral.project.folder import Project
from littoral.stages import digitise, plot
from littoral.writing import atomic
from projects import project_with


def series(draw):
    figure = Figure()
    draw(figure.add_subplot())
    table = PlainFigure(figure).numbers()
    return table.drop(columns=["panel", "series"]).dropna(axis=1, how="all").to_dict("list")


DAYS = np.array(["2020-02-28", "2020-03-01"], dtype="datetime64[D]")
X = [1, 2]
Y = [5, 7]


@pytest.mark.parametrize(
    ("draw", "expected"),
    [
        (lambda a: a.plot(X, Y), {"x": X, "y": Y}),
        (lambda a: a.plot(DAYS, Y), {"x": ["2020-02-28", "2020-03-01"], "y": Y}),
        (
            lambda a: a.scatter(X, Y, label="n (observed)"),
            {"kind": ["observed"] * 2, "x": X, "y": Y},
        ),
        (
            lambda a: pd.Series(Y, pd.date_range("2020-01-01", periods=2, freq="MS")).plot(ax=a),
            {"x": ["2020-01-01", "2020-02-01"], "y": Y},
        ),
        (lambda a: a.bar(["b", "a"], Y), {"x": ["b", "a"], "y": Y}),
        (lambda a: a.barh(X, Y), {"x": Y, "y": X}),
        (lambda a: a.hist([0, 0, 2], bins=2), {"x": [0.5, 1.5], "y": [2, 1]}),
        (lambda a: a.fill_between(X, [0, 1], Y), {"x": X, "low": [0, 1], "high": Y}),
        (lambda a: a.fill_betweenx(Y, [0, 1], X), {"y": Y, "x_low": [0, 1], "x_high": X}),
        (lambda a: a.axhline(3), {"y": [3]}),
        (lambda a: a.axvline(3), {"x": [3]}),
        (
            lambda a: a.errorbar(X, Y, xerr=1, fmt="none"),
            {"y": Y, "x_low": [0, 1], "x_high": [2, 3]},
        ),
        (lambda a: a.errorbar(X, Y, yerr=1, errorevery=2), {"x": X, "y": Y}),
        (
            lambda a: a.errorbar(X, Y, yerr=1, capsize=2),
            {"x": X, "y": Y, "low": [4, 6], "high": [6, 8]},
        ),
    ],
)
def test_the_plotted_numbers_are_read_and_no_kind_is_made_up(draw, expected):
    assert series(draw) == expected


STEPS = """
import matplotlib.pyplot as plt

def figure_1(step):
    "With pyplot."
    plt.plot([1, 2], [3, 4], label="first")
    plt.show()
    return plt.gcf()

def second(step):
    "Axes, in a layout of matplotlib's."
    plt.gcf().set_layout_engine("constrained")
    plt.colorbar(plt.imshow([[1, 2]]))
    plt.plot([0], [0], label="second (fitted)")
    return plt.gca()
"""


@pytest.fixture
def plot_job(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def job(name, source):
        project = project_with(tmp_path)
        (project / "data").mkdir()
        assert main(["new-paper", name]) == 0
        for stage in ("estimate", "simulate"):
            (project / f"papers/{name}/{stage}.py").unlink(missing_ok=True)
        (project / f"papers/{name}/plot.py").write_text(source)
        jobs = {job.stage: job for job in plan(Project(tmp_path))}
        for path, content in digitise.build(jobs["digitise"]).files.items():
            atomic.write(project / path, content)
        return jobs["plot"]

    yield job
    for module in [name for name in sys.modules if name.split(".")[0] == "papers"]:
        del sys.modules[module]
    sys.path.remove(str(tmp_path))


def test_pyplot_figures_are_saved_apart_stable_and_with_their_id(plot_job, caplog):
    job = plot_job("drawn", STEPS)
    made = plot.build(job)
    assert made.files == plot.build(job).files
    for suffix in ("png", "svg", "pdf"):
        content = made.files[f"results/drawn/second.{suffix}"]
        assert made.steps["second"].provenance_id.encode() in content
    table = pd.read_csv(io.BytesIO(made.files["results/drawn/second.csv"]))
    assert table["series"].tolist() == ["second"]
    assert [step.series for step in made.steps.values()] == [{}, {"fitted": ["second"]}]
    assert "second.csv lacks the numbers of what is drawn as AxesImage" in caplog.text


def test_a_step_that_returns_no_figure_is_told_what_to_return(plot_job):
    with pytest.raises(InputError, match=r"returns NoneType.*plt\.gcf"):
        plot.build(plot_job("forgot", "def figure_1(step):\n    pass\n"))
