"""Which jobs a run starts, and what it clears away and warns of. Snakemake is not started."""

import os
import shutil
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from littoral.errors import InputError
from littoral.pipeline import running, warm_start
from littoral.pipeline.launch import Launch

COLLECTORS = ["ledger", "report"]


@pytest.fixture
def started(bench, monkeypatch):
    """What each run asked for. The due jobs are built in this process, unless `status` is set."""
    seen = SimpleNamespace(targets=None, directly=None, libraries=None, status=0)

    def with_snakemake(launch, planned, targets):
        seen.targets = targets
        if seen.status == 0:
            bench.build(*(job.name for job in running._jobs_for(targets or ["all"], planned.jobs)))
        return seen.status

    def directly(launch, planned, jobs):
        seen.directly = bench.build(*(job.name for job in jobs))
        return 0

    def offered(root, libraries):
        seen.libraries = libraries
        return nullcontext()

    monkeypatch.setattr(running, "upgrade", lambda project: project)
    monkeypatch.setattr(Launch, "run", with_snakemake)
    monkeypatch.setattr(Launch, "run_without_snakemake", directly)
    monkeypatch.setattr(warm_start, "offered", offered)
    return seen


def test_nothing_starts_where_nothing_is_due_and_old_failures_are_forgotten(bench, started):
    bench.write("build/failed/plot_mine.1", "It failed.")
    outcome = running.update(bench.project)
    assert (outcome.status, outcome.outdated, outcome.built_papers) == (0, set(), ["mine"])
    assert (started.targets, started.directly) == (None, None)
    assert not (bench / "build/failed").exists()


def test_only_snakemake_knows_whether_the_users_own_rules_are_due(bench, started):
    bench.write("Snakefile", "from littoral import SNAKEFILE\nrule mine: ...\n")
    running.update(bench.project)
    assert started.targets == []


def test_a_change_of_words_needs_no_snakemake(bench, started):
    bench.edit("data/mine/paper.yaml", "question: q", "question: another")
    assert running.update(bench.project).outdated == set()
    assert (started.targets, started.directly) == (None, ["judge_mine", *COLLECTORS])


@pytest.mark.parametrize(
    ("path", "old", "new"),
    [
        ("data/mine/paper.yaml", "question: q", "question: q\nwidest_pass: 2"),
        ("papers/mine/plot.py", "...", "pass"),
    ],
)
def test_a_change_of_method_needs_snakemake(bench, started, caplog, path, old, new):
    bench.edit(path, old, new)
    assert running.update(bench.project).outdated == set()
    assert (started.targets, started.directly, caplog.text) == ([], None, "")


def test_a_library_is_imported_ahead_only_for_several_jobs(bench, started):
    bench.write("papers/mine/estimate.py", "import pytest, hypothesis\ndef rate(step): ...\n")
    bench.write("papers/mine/plot.py", "import pytest\ndef figure(step): ...\n")
    started.status = 1
    running.update(bench.project)
    assert started.libraries & {"pytest", "hypothesis"} == {"pytest"}


def test_the_files_of_a_stage_that_is_gone_stay_until_a_run_succeeds(bench, started):
    (bench / "papers/mine/plot.py").unlink()
    bench.write("raw.txt", "other")
    started.status = 2
    outcome = running.update(bench.project)
    assert (outcome.status, outcome.built_papers) == (2, [])
    assert (bench / "results/mine/figure.png").exists()
    started.status = 0
    running.update(bench.project)
    assert not (bench / "results/mine/figure.png").exists()


def test_a_named_paper_is_collected_unless_another_is_outdated(bench, started):
    def targets(**options):
        running.update(bench.project, ["second"], **options)
        return [target.removeprefix("build/done/") for target in started.targets]

    shutil.copytree(bench / "data/mine", bench / "data/second")
    own = ["digitise_second", "judge_second"]
    assert targets(collect=False) == own
    bench.write("data/second/prose.csv", "edited")
    assert targets() == [*own, *COLLECTORS]
    bench.write("raw.txt", "other")
    (bench / "papers/mine/plot.py").unlink()
    bench.write("data/second/prose.csv", "second")
    assert targets() == own
    assert (bench / "results/mine/figure.png").exists()


def test_a_file_that_changes_during_the_run_is_named(bench, started, monkeypatch, caplog):
    bench.write("raw.txt", "other")
    monkeypatch.setattr(Launch, "run", lambda *_: 0)
    running.update(bench.project)
    assert "estimate_mine is already out of date: raw.txt changed." in caplog.text


def test_a_script_that_looks_like_a_stage_gets_a_warning(bench, started, caplog):
    for name in ("simulate.R", "helpers.R", "plot.txt"):
        bench.write(f"papers/mine/{name}", "")
    running.update(bench.project)
    (warning,) = caplog.messages
    assert warning.startswith("papers/mine/simulate.R is not run")


def test_a_read_only_folder_stops_the_run_before_any_job(bench, started, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: path != bench / "results/mine")
    with pytest.raises(InputError, match="results/mine: the folder is read-only"):
        running.update(bench.project)


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("rate.csv", "results/mine/rate.csv"),
        ("../report/mine.html", "results/report/index.html"),
        ("../../raw.txt", "../../raw.txt"),
    ],
)
def test_a_result_may_be_named_from_the_working_directory(bench, monkeypatch, target, expected):
    monkeypatch.chdir(bench / "results/mine")
    assert running._from_root(bench.project, target) == expected
