"""How a run takes its lock, reads the user's arguments, and ends after a failure."""

import errno
import fcntl
import os
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from types import SimpleNamespace

import pytest

from littoral.errors import InputError
from littoral.pipeline import undo
from littoral.pipeline.launch import LAUNCHED, Launch, Plan
from littoral.pipeline.locking import lock
from littoral.pipeline.snakemake_adapter import Arguments

# A process remembers its own lock, so a second run is a call that skips the cache.
another_run_locks = lock.__wrapped__


def test_a_second_run_is_refused_and_scratch_folders_are_ignored_by_git(tmp_path):
    (tmp_path / "logs").mkdir()
    lock(tmp_path)
    lock(tmp_path)
    with pytest.raises(InputError, match=r"another run is working.*Wait for it to end\.?$"):
        another_run_locks(tmp_path)
    assert {path.parent.name for path in tmp_path.glob("*/.gitignore")} == {"build", ".snakemake"}


def test_without_flock_only_a_lock_of_an_ended_process_here_is_taken_over(tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOLCK, "no locks")

    monkeypatch.setattr(fcntl, "flock", unsupported)
    monkeypatch.setattr(socket, "gethostname", lambda: "node2")
    with subprocess.Popen(["true"]) as ended:
        pass
    owner = tmp_path / "build/run.owner"
    another_run_locks(tmp_path)
    for name in (owner.read_text(), f"node1 {ended.pid}", f"node3 {ended.pid}", "node2 "):
        owner.write_text(name)
        with pytest.raises(InputError, match="delete this file if it was killed"):
            another_run_locks(tmp_path)
    owner.write_text(f"node2 {ended.pid}")
    another_run_locks(tmp_path)
    assert owner.read_text() == f"node2 {os.getpid()}"


def planned(bench):
    return Plan(bench.project, ["mine"], bench.plan(), set())


def test_config_overrides_configfile_and_the_directory_may_be_the_projects(bench):
    bench.write("more.yaml", "shards: 3\npapers: {mine: {size: 2}}")
    words = ["ledger", "--directory", ".", "--configfile", "more.yaml", "--config", "shards=4"]
    launch = Launch(bench.project, words)
    assert launch.targets == ["ledger"]
    assert launch.config == {"shards": 4, "papers": {"mine": {"size": 2}}}


@pytest.mark.parametrize(
    ("words", "message"),
    [(["--directory", "data"], "names another folder"), (["--config", "a"], "takes KEY=VALUE")],
)
def test_arguments_that_cannot_work_are_refused(bench, words, message):
    with pytest.raises(InputError, match=message):
        _ = Launch(bench.project, words).config


@pytest.mark.parametrize(
    ("words", "printed", "status", "heard", "was_query"),
    [
        ([], "a print in the Snakefile", 0, "", False),
        ([], "", 1, "its log", False),
        (["--dag"], "a graph", 0, "its log", True),
        (["--keep-going"], "", 0, "its log", False),
    ],
)
def test_snakemake_is_heard_only_if_it_fails_or_the_user_gave_it_arguments(
    bench, monkeypatch, capsys, words, printed, status, heard, was_query
):
    def snakemake(arguments, targets, config):
        assert LAUNCHED.get() is plan
        print(printed, end="")
        print("its log", end="", file=sys.stderr)
        return status == 0

    monkeypatch.setattr(Arguments, "run", snakemake)
    plan = planned(bench)
    launch = Launch(bench.project, words)
    assert launch.run(plan, []) == status
    assert launch.was_query == was_query
    assert capsys.readouterr() == (printed, heard)
    assert LAUNCHED.get() is None


def run_two_jobs(bench, monkeypatch, second):
    """Rebuild the estimate, and call `second` in place of the next job."""

    def call(command, cwd):
        if "estimate_mine" not in command:
            return second()
        bench.build("estimate_mine")
        return 0

    bench.write("raw.txt", "other")
    monkeypatch.setattr(subprocess, "call", call)
    jobs = [bench.job("estimate_mine"), bench.job("plot_mine")]
    return Launch(bench.project, []).run_without_snakemake(planned(bench), jobs)


def test_a_run_that_succeeds_keeps_its_results(bench, monkeypatch):
    assert run_two_jobs(bench, monkeypatch, lambda: 0) == 0
    assert "estimate_mine" not in bench.reasons()
    assert not (bench / "build/undo").exists()


def test_a_failure_is_undone_and_told_once_with_the_worst_status(bench, monkeypatch, capsys):
    def fail():
        for name, message in {"a.1": "A bug.", "b.2": "Bad input.", "c.2": "Bad input."}.items():
            bench.write(f"build/failed/{name}", message)
        return 2

    before = bench.results()
    assert run_two_jobs(bench, monkeypatch, fail) == 2
    assert capsys.readouterr().err == "littoral: A bug.\nlittoral: Bad input.\n"
    assert bench.results() == before
    undo.begin(bench.root)
    assert undo.failures(bench.root) == []


def test_a_full_disk_is_named_as_the_cause(bench, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=4096))
    with pytest.raises(InputError, match="the disk is full"):
        run_two_jobs(bench, monkeypatch, lambda: 1)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP])
def test_ctrl_c_or_a_closed_terminal_undoes_the_run(bench, monkeypatch, request, number):
    def interrupted():
        # Like Snakemake, this reports the interruption as a failure.
        with suppress(KeyboardInterrupt):
            signal.getsignal(number)(number, None)
        return 1

    earlier = signal.signal(number, signal.SIG_DFL)
    request.addfinalizer(lambda: signal.signal(number, earlier))
    before = bench.results()
    with pytest.raises(KeyboardInterrupt):
        run_two_jobs(bench, monkeypatch, interrupted)
    assert bench.results() == before
    assert signal.getsignal(number) == signal.SIG_DFL
