"""A run loses nothing that a user wrote in results/."""

import os
import shutil
import time

import pytest


def test_edited_results_are_saved_and_other_files_in_the_report_stay(project):
    (project / "results/report/CNAME").write_text("example.org")
    for path in ("results/alpha/README.md", "results/report/alpha.html"):
        (project / path).write_text("my notes")
    told = project.littoral("run").stderr
    (folder,) = (project / "build/replaced").iterdir()
    assert f"build/replaced/{folder.name}" in told
    saved = {path.name: path.read_text() for path in folder.rglob("*") if path.is_file()}
    assert saved == {"README.md": "my notes", "alpha.html": "my notes"}
    assert (project / "results/report/CNAME").read_text() == "example.org"


def test_a_paper_that_cannot_be_read_keeps_its_results_and_a_dropped_ones_are_saved(project):
    before = project.results()
    (project / "data/beta/paper.yaml").rename(project / "data/beta/paper.yml")
    for command in ("run", "check"):
        told = project.littoral(command, status=2).stderr
        assert "data/beta/paper.yaml: the file is missing" in told
    assert project.results() == before
    shutil.rmtree(project / "data/beta")
    assert "no job makes any more are saved in build/replaced" in project.littoral("run").stderr
    assert not (project / "results/beta").exists()
    (saved,) = project.root.glob("build/replaced/*/results/beta/growth.csv")
    assert saved.read_bytes() == before["results/beta/growth.csv"]


def test_results_in_scratch_space_lose_the_files_of_a_renamed_step(project, tmp_path):
    (project / "results").rename(tmp_path / "scratch")
    (project / "results").symlink_to(tmp_path / "scratch")
    for path in ("papers/alpha/plot.py", "data/alpha/paper.yaml"):
        project.edit(path, "figure_1", "figure_2")
    for path in project.root.glob("data/alpha/*.md"):
        path.write_text(path.read_text().replace("figure_1", "figure_2"))
    project.run()
    assert not list(tmp_path.glob("scratch/alpha/figure_1*"))
    project.littoral("audit")
    assert "(verified)" in project.littoral("audit", "results/alpha/figure_2.png").stdout


def test_odd_names_and_times(built, tmp_path):
    project = built.copy(tmp_path / "study {2026}")
    project.edit("data/beta/table_1.csv", "80.0", "90.0")
    ahead = time.time() + 7200
    os.utime(project / "data/beta/table_1.csv", (ahead, ahead))
    assert "judge_beta" in project.run()
    shutil.copytree(project / "data/beta", project / "data/beta copy")
    (message,) = project.littoral("run", status=2).stderr.splitlines()
    assert "data/beta copy: the folder holds a paper.yaml" in message


@pytest.mark.parametrize(
    ("path", "words", "status", "told"),
    [
        ("results/beta/provenance/estimate.json", [], 1, "the record is damaged"),
        ("papers/beta/estimate.py", [], 2, "cannot be Python source"),
        ("video.bin", ["video.bin"], 1, "too large to be a figure"),
    ],
)
def test_a_huge_file_gets_a_message(project, path, words, status, told):
    with (project / path).open("ab") as sparse:
        sparse.truncate(300_000_000)
    done = project.littoral("audit", *words, status=status)
    (project / path).unlink()
    assert told in done.stdout + done.stderr


def test_a_step_cannot_read_what_an_earlier_run_left_of_a_later_one(project):
    with (project / "papers/beta/estimate.py").open("a") as file:
        file.write("\ndef early(step):\n    return pd.read_csv('results/beta/growth.csv')\n")
    assert "not made until that job ends" in project.littoral("run", status=2).stderr
