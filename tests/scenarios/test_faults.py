"""Runs that fail, are killed, or find no room."""

import os
import re
import shutil
import signal
import subprocess
import time

import pytest

from projects import Folder, changed

WAIT = """
    import pathlib, time
    pathlib.Path(".cache/waiting").touch()
    while pathlib.Path(".cache/hold").exists():
        time.sleep(0.05)
    days ="""


def started_and_held(project, *words):
    (project / ".cache").mkdir(exist_ok=True)
    (project / ".cache/waiting").unlink(missing_ok=True)
    (project / ".cache/hold").touch()
    run = project.start(*words)
    while not (project / ".cache/waiting").exists():
        assert run.poll() is None
        time.sleep(0.05)
    return run


def test_a_second_run_is_refused_and_after_kill_9_the_next_gives_the_same_bytes(project):
    project.edit("papers/beta/estimate.py", "\n    days =", WAIT)
    (project / ".cache").mkdir()
    project.run()
    before = project.results()
    first = started_and_held(project, "run", "--", "--forceall")
    second = project.littoral("run", status=2)
    os.killpg(first.pid, signal.SIGKILL)
    first.communicate()
    assert "another run is working" in second.stderr
    assert project.results() == before
    (project / ".cache/hold").unlink()
    project.run()
    assert project.results() == before


def test_a_failed_job_leaves_its_traceback_in_its_log_and_the_earlier_results(project):
    before = project.results()
    project.edit("papers/alpha/plot.py", "    return chart", "    return chart / 0")
    done = project.littoral("run", status=1)
    assert "Traceback" not in done.stderr
    assert "logs/plot_alpha.log" in done.stderr
    assert re.search(r"papers/alpha/plot.py, line \d+, in figure_1: TypeError", done.stderr)
    assert "    return chart / 0\n" in done.stderr
    assert "TypeError" in (project / "logs/plot_alpha.log").read_text()
    assert project.results() == before


@pytest.mark.parametrize("command", [("littoral", "run"), ("snakemake", "-c2")])
def test_a_failed_run_puts_back_what_finished_too_and_the_next_run_uses_it(project, command):
    before = project.results()
    project.edit("data/alpha/table_1.csv", "80.0", "90.0")
    project.edit("papers/alpha/plot.py", "    return chart", "    return chart / 0")
    project.command(project.python, "-m", *command, status=1)
    assert project.results() == before
    project.edit("papers/alpha/plot.py", "chart / 0", "chart")
    assert "estimate_alpha: kept" in project.command(project.python, "-m", *command).stderr
    project.littoral("audit")
    assert not (project / "build/set-aside").exists()


def test_a_failed_run_removes_no_file_of_a_step_that_is_gone(project):
    before = project.results()
    (project / "papers/beta/simulate.py").unlink()
    project.littoral("run", "beta", status=2)
    assert project.results() == before


def test_a_bad_cell_gets_one_message_with_file_row_and_column(project):
    before = project.results()
    project.edit("data/alpha/table_1.csv", "40.0", "4O.0")
    (message,) = project.littoral("run", status=2).stderr.splitlines()
    assert "data/alpha/table_1.csv, row 4, column density: '4O.0' is no printed number" in message
    assert project.results() == before


def in_own_mounts(project, script):
    """A private mount namespace, so that only this command sees what it mounts."""
    prefix = ["unshare", "--mount", *(["--map-root-user"] if os.geteuid() else [])]
    probe = [*prefix, "mount", "-t", "tmpfs", "tmpfs", project.root]
    if not shutil.which("unshare") or subprocess.run(probe, capture_output=True).returncode:
        pytest.skip("this system gives no private mounts")
    inside = Folder(project.root, forked=False)
    return inside.command(*prefix, "sh", "-euc", script, project.python, status=None)


def test_a_read_only_folder_loses_nothing(project):
    before = project.results()
    project.edit("data/alpha/table_1.csv", "80.0", "90.0")
    done = in_own_mounts(
        project, 'mount --bind -o ro results/alpha results/alpha; "$0" -m littoral run'
    )
    assert done.returncode == 2
    assert "results/alpha: the folder is read-only" in done.stderr
    assert project.results() == before


@pytest.mark.parametrize("kilobytes_free", [0, 150])
def test_a_full_disk_loses_nothing(project, tmp_path, kilobytes_free):
    before = project.results()
    project.edit("papers/alpha/plot.py", '"Exponential growth"', '"Growth", height=30')
    (tmp_path / "disk").mkdir()
    done = in_own_mounts(
        project,
        f"""mount -t tmpfs -o size=30m tmpfs ../disk; cp -a . ../disk/project; cd ../disk/project
        cat /dev/zero >../filler 2>/dev/null || truncate -s -{kilobytes_free}K ../filler
        "$0" -m littoral run || status=$?
        cp -a . ../../after; exit $status""",
    )
    assert done.returncode == 2, done.stderr
    assert "Free some space" in done.stderr
    assert "Traceback" not in done.stderr
    after = Folder(tmp_path / "after").results()
    assert after.keys() == before.keys()
    assert all(after[path] for path in changed(before, after))
    assert after["results/alpha/figure_1.png"].endswith(b"IEND\xaeB`\x82")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP])
def test_ctrl_c_or_a_closed_terminal_ends_quietly_and_loses_nothing(project, number):
    before = project.results()
    project.edit("papers/beta/estimate.py", "\n    days =", WAIT)
    run = started_and_held(project, "run")
    os.killpg(run.pid, number)
    assert run.communicate()[1] == "littoral: interrupted.\n"
    assert run.returncode == 130
    assert project.results() == before


def test_a_result_that_is_saved_during_a_run_that_fails_stays(project):
    project.edit("data/beta/table_1.csv", "80.0", "90.0")
    project.edit("papers/beta/estimate.py", "\n    days =", WAIT)
    project.edit("papers/beta/estimate.py", "    days =", "    1 / 0\n    days =")
    run = started_and_held(project, "run")
    # One is the failing job's own, and the other would be put back.
    for name in ("table_1.csv", "printed.csv"):
        (project / "saving").write_text("mine")
        (project / "saving").replace(project / "results/beta" / name)
    (project / ".cache/hold").unlink()
    assert "ZeroDivisionError" in run.communicate()[1]
    for name in ("table_1.csv", "printed.csv"):
        assert (project / "results/beta" / name).read_text() == "mine"
