"""A job that is handed over to the server behaves as if it ran by itself."""

import os
import sys

import pytest

from littoral.pipeline import warm_start

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the server")

JOB = """
import os, sys

def main(status):
    if status == "dies":
        os._exit(0)
    print(os.environ["SITE"], os.path.basename(os.getcwd()), "colorsys" in sys.modules)
    print("a warning", file=sys.stderr)
    return int(status)
"""


@pytest.fixture
def server(tmp_path, monkeypatch):
    (tmp_path / "job.py").write_text(JOB)
    (tmp_path / "folder").mkdir()
    monkeypatch.setitem(warm_start._MODULES, "colours", ["colorsys"])
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    with warm_start.offered(tmp_path, ["colours"]), monkeypatch.context() as patch:
        # A job has its own copy of the variables.
        patch.setattr(os, "environ", {**os.environ, "SITE": "pond"})
        patch.chdir(tmp_path / "folder")
        yield patch


def handed_over(patch, argument):
    patch.setattr(sys, "argv", ["job", argument])
    return warm_start.handed_over("job")


def test_the_fork_has_the_jobs_arguments_variables_folder_streams_and_status(server, capfd):
    assert handed_over(server, "3") == 3
    assert capfd.readouterr() == ("pond folder True\n", "a warning\n")
    assert handed_over(server, "3") is None, "a program that the job starts must find no server"


@pytest.mark.parametrize(("argument", "said"), [("dies", "was killed"), ("x", "ValueError")])
def test_a_fork_that_dies_or_raises_is_a_failure(server, capfd, argument, said):
    assert handed_over(server, argument) == 1
    assert said in capfd.readouterr().err


@pytest.mark.parametrize("variable", ["OMP_NUM_THREADS", "SLURM_JOB_ID"])
def test_a_job_with_other_threads_or_in_another_slurm_job_runs_by_itself(server, variable):
    server.setenv(variable, "2")
    assert handed_over(server, "0") is None
