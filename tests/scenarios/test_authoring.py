"""Trying a change, and the mistakes that every author makes."""

import csv
import shutil

import pytest

from littoral.project.folder import Project
from projects import project_with


def test_try_shows_what_changes_and_leaves_the_results_alone(project):
    before = project.results()
    done = project.littoral("try", "alpha", "--set", "table_1.4.density=90.0")
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert ("alpha rate as-printed, verdict", "reproduced", "differs") in {
        (row["place"], row["old"], row["new"]) for row in rows
    }
    assert "table_1.4.density: 80.0 → 90.0" in rows[0]["cause"]
    assert not [row for row in rows if "unknown" in row["cause"] or "README" in row["file"]]
    assert project.results() == before
    lineage = project.littoral("audit", "build/try/alpha/results/alpha/figure_1.png").stdout
    assert "(verified)" in lineage
    assert 'printed.alpha.table_1.4.density = "90.0"' in lineage


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--set", "table_1.4.densty=9"], "Write 'table_1.4.density'"),
        (["--set", "4.density=9"], "Write 'table_1.4.density'"),
        (["--set", "rate=fast"], "'fast' is no printed number"),
        (["--set", "rises=1"], "a statement has no value"),
        (["--set", "rate=1", "rate=2"], "set twice"),
        (["--set", "rate=1", "--into", "envs"], "no empty folder"),
        (["--set", "rate=1", "--into", "results/mine"], "belongs to the project"),
    ],
)
def test_try_refuses(built, words, message):
    assert message in built.littoral("try", "alpha", *words, status=2).stderr


def test_a_paper_that_was_never_built_holds_back_no_report(project):
    project.littoral("new-paper", "gamma")
    project.edit("data/beta/table_1.csv", "80.0", "90.0")
    assert "report" in project.run("beta")
    assert {row["paper"] for row in project.rows("results/claims.csv")} == {"alpha", "beta"}
    project.edit("data/beta/table_1.csv", "90.0", "80.0")
    before = project.results()
    assert "build/report/index.html" in project.littoral("run", "alpha").stderr
    assert (project / "build/report/alpha.html").exists()
    assert not (project / "build/report/beta.html").exists()
    assert project.results() == before


def test_a_step_can_be_called_without_a_run(project):
    shutil.rmtree(project / "results")
    script = (
        "from littoral.debugging import step_for\n"
        "step = step_for('alpha')\n"
        "from papers.alpha import simulate\n"
        "print(simulate.growth(step)['density'].iloc[-1].round())\n"
    )
    assert project.command(project.python, "-c", script).stdout == "80.0\n"
    assert not (project / "results").exists()


@pytest.mark.parametrize(
    ("added", "message"),
    [
        ("def logistic(t, r):\n    return t\n", "If it is a helper, start its name with an under"),
        ("def double(t):\n    return 2 * t\n", "If double is a helper"),
        ("import model\n", "Write `from . import model`"),
        ("def more(step):\n    step.value('table_1.1.densty')\n", "Write 'table_1.1.density'"),
        (
            "def more(step):\n    step.slot('count')\n",
            "Write 'counts', if that is what you meant. It is asked for in papers/beta/estimate.py",
        ),
        ("def more(step):\n    raise SystemExit(0)\n", "in more: SystemExit"),
        (
            "from subprocess import run\ndef more(step):\n"
            "    run('echo $((6 * 7)) >&2; false', shell=True, capture_output=True, check=True)\n",
            "The program said:\n    42",
        ),
        ("def more(step):\n    step.file('prose.cvs')\n", "Write 'prose.csv'"),
    ],
)
def test_a_mistake_in_a_step_says_what_to_do(project, added, message):
    (project / "papers/beta/model.py").touch()
    with (project / "data/beta/paper.yaml").open("a") as file:
        file.write("slots:\n  counts: {description: x, x: &a {name: t, type: number}, y: *a}\n")
    with (project / "papers/beta/estimate.py").open("a") as file:
        file.write(added)
    project.command(project.python, "-m", "littoral.stages", "estimate_beta", status=None)
    (failure,) = (project / "build/failed").iterdir()
    assert message in failure.read_text()


def test_a_script_in_another_language_is_not_ignored_silently(project):
    (project / "papers/beta/estimate.R").write_text("1 + 1\n")
    assert "papers/beta/estimate.R is not run" in project.littoral("run").stderr


def test_a_folder_without_steps_does_not_replace_a_shipped_paper(tmp_path):
    project_with(tmp_path, "ursin_1974")
    (tmp_path / "papers/ursin_1974").mkdir(parents=True)
    (tmp_path / "papers/ursin_1974/paper.pdf").write_text("x")
    assert Project(tmp_path).paper("ursin_1974").package == "littoral.papers.ursin_1974"
