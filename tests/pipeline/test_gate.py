"""No run, failure or removal of a stage destroys bytes that littoral did not write."""

import errno
import os
import shutil

import pytest

from littoral.errors import InputError
from littoral.pipeline import gate, undo
from littoral.pipeline.retiring import require_readable_papers, retire
from littoral.provenance.records import file_hash, read_record

RATE = "results/mine/rate.csv"


@pytest.fixture(params=["with hard links", "without"])
def disk(request, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EXDEV, "another disk")

    if request.param == "without":
        monkeypatch.setattr(os, "link", refuse)


def test_our_own_bytes_are_replaced_and_the_users_are_saved_and_named(bench, caplog, disk):
    bench.write("raw.txt", "other")
    bench.build()
    assert (bench.saved(), caplog.text) == ({}, "")
    for suffix in ("png", "svg", "pdf", "csv"):
        bench.write(f"results/mine/figure.{suffix}", suffix)
    bench.build()
    assert bench.saved() == {f"figure.{end}": end for end in ("png", "svg", "pdf", "csv")}
    assert "results/mine/figure.pdf and 1 more" in caplog.text
    assert bench.reasons() == {}


def test_a_dropped_steps_file_goes_unless_it_was_edited_or_another_stage_makes_it(bench):
    bench.write("results/mine/figure.svg", "mine")
    bench.write("papers/mine/plot.py", "def other(step): ...")
    bench.write("papers/mine/simulate.py", "def figure(step): ...")
    bench.build()
    assert {path.name for path in bench.root.glob("results/mine/figure.*")} == {
        "figure.svg",
        "figure.csv",
    }
    assert bench.saved() == {}


def test_a_record_cannot_have_a_file_outside_results_removed(bench):
    record = read_record(bench / "results/mine/provenance/plot.json")
    for path in ("raw.txt", "results/../raw.txt"):
        record.outputs[path] = file_hash(bench / "raw.txt")
    bench.write(record.path, record.to_json())
    bench.build()
    assert (bench / "raw.txt").read_text() == "raw"


def test_a_failed_run_is_taken_back_and_its_work_is_used_by_the_next(bench, disk):
    before = bench.results()
    bench.write("raw.txt", "other")
    bench.write("papers/mine/plot.py", "def renamed(step): ...")
    undo.begin(bench.root)
    bench.build("estimate_mine", "plot_mine")
    undo.roll_back(bench.root, bench.plan())
    assert bench.results() == before
    assert bench.job("estimate_mine").stamped_record() == bench.job("estimate_mine").last_record()
    assert bench.build("estimate_mine", "plot_mine") == []
    assert (bench / "results/mine/renamed.png").exists()
    undo.end(bench.root)
    assert not (bench / "build/set-aside").exists()


def test_what_the_user_saved_meanwhile_is_not_taken_back(bench):
    bench.write("raw.txt", "other")
    undo.begin(bench.root)
    bench.build("estimate_mine")
    bench.write("saving", "mine")
    (bench / "saving").replace(bench / RATE)
    undo.roll_back(bench.root, bench.plan())
    assert (bench / RATE).read_text() == "mine"
    assert bench.build("estimate_mine") == ["estimate_mine"]


def test_a_job_that_had_no_results_keeps_those_that_it_got(bench):
    bench.write("papers/mine/simulate.py", "def curve(step): ...")
    undo.begin(bench.root)
    bench.build("simulate_mine")
    undo.roll_back(bench.root, bench.plan())
    assert (bench / "results/mine/curve.csv").exists()


def test_only_our_own_partial_files_are_cleared(bench):
    for name in (".rate.csv.123.partial", ".notes.partial"):
        bench.write(f"results/mine/{name}", "")
    undo.end(bench.root)
    assert [path.name for path in bench.root.glob("results/mine/.*")] == [".notes.partial"]


def test_a_file_that_cannot_be_saved_is_not_replaced(bench):
    bench.write(RATE, "mine")
    bench.write("build/replaced", "a file in the way")
    with pytest.raises(InputError, match="cannot be"), gate.opened(bench.root) as results:
        results.write(RATE, b"ours")
    assert (bench / RATE).read_text() == "mine"


def test_a_stage_that_is_gone_is_saved_but_copies_and_other_papers_stay(bench):
    shutil.copytree(bench / "results/mine", bench / "results/mine_submitted")
    (bench / "papers/mine/plot.py").unlink()
    before = bench.results()
    retire(bench.project, bench.plan(), left_alone=["mine"])
    assert bench.results() == before
    retire(bench.project, bench.plan(), left_alone=[])
    gone = {path.removeprefix("results/mine/") for path in before.keys() - bench.results().keys()}
    assert gone == {"provenance/plot.json", *(f"figure.{e}" for e in ("png", "svg", "pdf", "csv"))}
    assert len(bench.saved()) == len(gone)


def test_a_paper_is_dropped_only_when_all_its_data_is_gone(bench):
    (bench / "data/mine/paper.yaml").unlink()
    bench.write("data/mine/.DS_Store", "")
    with pytest.raises(InputError, match="the file is missing"):
        require_readable_papers(bench.project)
    shutil.rmtree(bench / "data/mine")
    require_readable_papers(bench.project)
    bench.write("data/mine/.DS_Store", "")
    require_readable_papers(bench.project)


def test_a_dropped_paper_leaves_no_empty_folder_and_the_report_drops_its_page(bench):
    shutil.rmtree(bench / "data/mine")
    bench.write("config.yaml", "format: 1\nshards: 2\npapers: {}")
    bench.build()
    retire(bench.project, bench.plan(), left_alone=[])
    assert not (bench / "results/mine").exists()
