"""An audit neither says "verified" falsely nor cries wolf."""

import errno
import fcntl
import json
import os
import shutil
from pathlib import Path

import pytest

from littoral.errors import InputError
from littoral.pipeline import locking
from littoral.pipeline.jobs import plan
from littoral.pipeline.staleness import staleness
from littoral.project.folder import Project
from littoral.provenance import imports
from littoral.provenance.records import read_record

READING = """
import subprocess

def raw(step):
    return pd.read_csv("data/beta/raw.csv") + pd.read_csv("../shared.csv")

def scripted(step):
    done = subprocess.run(["sh", "scripts/count.sh"], capture_output=True, text=True)
    return pd.DataFrame({"lines": [int(done.stdout)]})

def credited(step):
    return pd.DataFrame({"bytes": [step.file("survey.txt").stat().st_size]})
"""
SLOT = """slots:
  mine: {description: Mine., x: {name: t, type: number}, y: {name: n, type: number}}
"""


def test_files_that_a_step_or_notebook_opens_or_starts_are_inputs(project):
    files = {
        "data/beta/raw.csv": "n\n1\n",
        "data/beta/survey.txt": "abc",
        "scripts/count.sh": "wc -l < 'field/notes.txt'\n",
        "field/notes.txt": "one\n",
        "../shared.csv": "n\n2\n",
        "field/diary.txt": "calm",
        "workflow/notebooks/beta.py": "# %%\nfrom littoral.api import printed\n"
        "print(open('field/diary.txt').read(), len(printed('beta')))\n"
        "import warnings\nwarnings.warn('mind the tide')\n",
    }
    for path, text in files.items():
        (project / path).parent.mkdir(exist_ok=True)
        (project / path).write_text(text)
    with (project / "papers/beta/estimate.py").open("a") as file:
        file.write(READING)
    with (project / "data/beta/paper.yaml").open("a") as file:
        file.write("files:\n  survey.txt: {source: A survey, licence: CC0-1.0}\n")
    assert "mind the tide" in project.littoral("run").stderr
    opened = {
        job: json.loads((project / f"results/beta/provenance/{job}.json").read_text())["opened"]
        for job in ("estimate", "notebook")
    }
    assert opened == {"estimate": sorted(list(files)[:5]), "notebook": ["field/diary.txt"]}
    assert "licence: CC0-1.0" in project.littoral("audit", "results/beta/credited.csv").stdout
    for words in (["results/beta/scripted.csv"], []):
        first_line = project.littoral("audit", *words).stdout.splitlines()[0]
        assert "but the audit cannot see what sh read" in first_line
    (project / "field/notes.txt").write_text("one\ntwo\n")
    assert "field/notes.txt changed" in project.littoral("audit", status=1).stdout
    project.command(project.python, "-m", "snakemake", "-c2")
    assert project.rows("results/beta/scripted.csv") == [{"lines": "2"}]
    project.littoral("check", "beta")
    assert "../shared.csv: a step reads" in project.littoral("export", "../out", status=2).stderr


def test_a_file_that_was_never_built_or_was_deleted_is_not_verified(project):
    (project / "results/report/alpha.html").unlink()
    assert "missing: results/report/alpha.html" in project.littoral("audit", status=1).stdout
    shutil.rmtree(project / "results/report")
    assert "results/report/" in project.littoral("audit", status=1).stdout
    shutil.rmtree(project / "build")
    for suffix in ("svg", "pdf"):
        (project / f"results/alpha/figure_1.{suffix}").unlink()
    project.littoral("audit")
    told = project.littoral("audit", "results/alpha/figure_1.pdf", status=1).stdout
    assert "was not built here" in told
    assert "verified" not in told


def test_the_order_of_a_mapping_is_part_of_a_setting(project):
    config = "format: 1\nshards: 1\npapers: {{beta: {{sites: {{{}}}}}}}\n"
    record = read_record(project / "results/beta/provenance/estimate.json")
    record.steps["table_1"].config = {"sites": {"a": 1, "b": 2}}
    (project / record.path).write_text(record.to_json())
    for sites, changed in (("a: 1, b: 2", []), ("b: 2, a: 1", ["papers.beta.sites"])):
        (project / "config.yaml").write_text(config.format(sites))
        job = next(job for job in plan(Project(project.root)) if job.name == record.job)
        assert [reason.subject for reason in staleness([job])[job.name]] == changed


def test_jupyters_checkpoints_are_no_problem(project):
    (project / "results/alpha/.ipynb_checkpoints").mkdir()
    (project / "results/alpha/.ipynb_checkpoints/growth-checkpoint.csv").write_text("a\n")
    project.littoral("audit")


def test_problems_are_grouped_by_cause(project):
    project.become_checkout()
    with (project / "workflow/littoral/writing/csv_text.py").open("a") as file:
        file.write("# edited\n")
    first, second = project.littoral("audit", status=1).stdout.splitlines()
    assert first.endswith(" files: littoral.writing.csv_text changed")
    listed = project.littoral("audit", "--all", status=1).stdout.splitlines()
    assert first.startswith(f"stale: {len(listed)} files")
    assert second.endswith("`--all` lists them")


def test_an_absent_private_file_is_all_that_cannot_be_verified(project):
    with (project / "data/beta/paper.yaml").open("a") as file:
        file.write(SLOT)
    (project / "private.csv").write_text("t,n\n1,2\n2,3\n")
    project.configure("beta", slots={"mine": "private.csv"})
    project.run()
    (project / "private.csv").unlink()
    problems = json.loads(project.littoral("audit", "--json", status=1).stdout)["problems"]
    assert [(each["state"], each["path"]) for each in problems] == [("unverifiable", "private.csv")]
    project.littoral("audit", "results/alpha/figure_1.png")
    project.littoral("audit", "results/beta/slot_mine.csv", status=1)
    assert "there is no file private.csv" in project.littoral("run", status=2).stderr


def test_branches_that_touch_different_papers_are_mended_by_a_run(project):
    def git(*words, status=0):
        project.command(
            "git", "-c", "user.name=t", "-c", "user.email=t@example.org", *words, status=status
        )

    project.commit()
    git("branch", "start")
    for paper in ("alpha", "beta"):
        git("switch", "-c", paper, "start")
        project.edit(f"data/{paper}/table_1.csv", "80.0", "90.0")
        project.run()
        git("commit", "-am", paper)
    git("merge", "alpha", status=1)
    project.run()
    project.littoral("audit")
    assert {r["verdict"] for r in project.rows("results/claims.csv") if r["id"] == "rate"} == {
        "differs"
    }


def test_a_class_is_not_taken_for_a_module_on_a_disk_that_ignores_case(monkeypatch, tmp_path):
    exact = Path.is_file
    monkeypatch.setattr(Path, "is_file", lambda path: exact(path.with_name(path.name.lower())))
    ours, _ = imports.Modules(tmp_path).reached(["littoral.charts.Chart"])
    assert "littoral.charts.chart" in ours
    assert "littoral.charts.Chart" not in ours


def test_without_flock_a_file_names_the_run(monkeypatch, tmp_path):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, os.strerror(errno.ENOSYS))

    monkeypatch.setattr(fcntl, "flock", unsupported)
    lock = locking.lock.__wrapped__
    owner = tmp_path / "build/run.owner"
    lock(tmp_path)
    with pytest.raises(InputError, match="another run is working"):
        lock(tmp_path)
    # No process has so high a number, so this run is over.
    owner.write_text(owner.read_text().replace(str(os.getpid()), "99999999"))
    lock(tmp_path)
    assert owner.read_text().endswith(f" {os.getpid()}")


def test_a_slots_file_outside_the_project_is_checked_and_moves_into_the_export(project, tmp_path):
    shutil.rmtree(project / "data/alpha")
    with (project / "data/beta/paper.yaml").open("a") as file:
        file.write(SLOT)
    (tmp_path / "counts.csv").write_text("t,n\n1,2\n2,3\n")
    project.configure("beta", slots={"mine": "../counts.csv"})
    project.run()
    project.littoral("check")
    project.littoral("export", tmp_path / "crate", "--with", tmp_path / "counts.csv")
    assert list((tmp_path / "crate/inputs").glob("*/counts.csv"))
