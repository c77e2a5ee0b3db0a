"""What people who know Snakemake will try."""

import json
import os
import shlex
import sys
import sysconfig

import pytest

from littoral.project.starting import new_project
from projects import Folder


def test_overrides_are_honoured_recorded_and_dropped_by_the_next_plain_run(project):
    project.configure("beta", points=61)
    project.edit("papers/beta/simulate.py", "61", 'step.setting("points")')
    (project / "more.yaml").write_text("shards: 3\n")
    overrides = ("--configfile", "more.yaml", "--config", "papers={beta: {points: 5}}")
    project.command(project.python, "-m", "snakemake", "-c2", *overrides)
    assert len(project.rows("results/beta/growth.csv")) == 5
    told = project.littoral("audit").stdout
    assert "papers.beta.points = 5" in told
    assert "shards = 3" in told
    lineage = json.loads(project.littoral("audit", "results/beta/growth.csv", "--json").stdout)
    assert lineage["overrides"] == {"papers.beta.points": 5}
    assert project.run("--", *overrides) == set()
    assert "simulate_beta" in project.run()
    assert len(project.rows("results/beta/growth.csv")) == 61
    assert "overrides" not in project.littoral("audit").stdout
    assert (
        "shard: no such key"
        in project.littoral("run", "--", "--config", "shard=2", status=2).stderr
    )


def test_a_file_is_a_target(project):
    for paper in ("alpha", "beta"):
        project.edit(f"data/{paper}/table_1.csv", "80.0", "90.0")
    assert project.run("--", "results/beta/table_1.csv") == {"digitise_beta", "estimate_beta"}


@pytest.mark.parametrize(
    ("flag", "start", "end"), [("--dag", "digraph", "}"), ("--summary", "output_file\t", "update")]
)
def test_graphs_and_lists_have_standard_output_to_themselves(project, flag, start, end):
    printed = project.littoral("run", "--", flag).stdout.strip()
    assert printed.startswith(start)
    assert printed.endswith(end)


def test_forcerun_adds_to_what_is_stale(project):
    before = project.results()
    project.edit("results/alpha/table_1.csv", "0.0693147", "0.5")
    assert project.run("--", "--forcerun", "plot_alpha") == {"estimate_alpha", "plot_alpha"}
    assert project.results() == before


def test_delete_all_output_leaves_nothing(project):
    project.littoral("run", "--", "--delete-all-output")
    assert project.results() == {}


def test_plain_snakemake_has_work_to_do_in_a_new_project_but_not_in_its_subfolder(tmp_path):
    new_project(tmp_path)
    dry_run = (sys.executable, "-m", "snakemake", "-n")
    assert "rule report:" in Folder(tmp_path).command(*dry_run).stdout
    refused = Folder(tmp_path / "data").command(*dry_run, "-s", "../Snakefile", status=2)
    assert "--directory" in refused.stderr


def test_as_a_module_a_failed_job_loses_no_result(project):
    (project / "outer.smk").write_text(
        'configfile: "outer.yaml"\n'
        'rule mine:\n    input: "results/report/index.html"\n'
        'module inner:\n    snakefile: "Snakefile"\n    config: config\n'
        "use rule * from inner as littoral_*\n"
    )
    (project / "outer.yaml").write_text("samples: [a]\n")
    before = project.results()
    project.edit("papers/alpha/plot.py", "    return chart", "    return chart / 0")
    snakemake = (project.python, "-m", "snakemake", "-c2", "-s", "outer.smk")
    assert "plot_alpha" in project.command(*snakemake, status=1).stderr
    assert project.results() == before
    project.edit("papers/alpha/plot.py", "chart / 0", "chart  # mended")
    project.command(*snakemake)
    project.littoral("audit")


# It makes a venv that borrows our libraries but not littoral, and a pip that installs nothing.
CONDA = """#!/bin/sh
here=$(dirname "$0")
case "$1" in
--version) echo conda 25.1.0 ;;
info) printf '{{"conda_prefix": "%s/..", "platform": "linux-64"}}' "$here" ;;
config) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
env)
    for prefix; do :; done
    {python} -m venv --without-pip "$prefix"
    packages=$(echo "$prefix"/lib/python*/site-packages)
    printf '%s\\n' {libraries} >"$packages/borrowed.pth"
    echo 'import os, sys; sys.exit(not os.path.isfile(sys.argv[-1]))' >"$packages/pip.py"
    ! env -u PYTHONPATH "$prefix/bin/python" -c 'import littoral.cli' 2>/dev/null ;;
esac
"""


def test_conda_gets_littoral_into_its_environment(project, tmp_path):
    tools = tmp_path / "conda" / "bin"
    tools.mkdir(parents=True)
    libraries = {sysconfig.get_path("purelib"), *(p for p in sys.path if p.endswith("-packages"))}
    (tools / "conda").write_text(
        CONDA.format(python=shlex.quote(sys.executable), libraries=shlex.join(libraries))
    )
    (tools / "conda").chmod(0o755)
    (tools / "activate").write_text('export PATH="$1/bin:$PATH"\n')
    (project / "envs/runtime.lock").touch()
    with (project / "papers/beta/simulate.py").open("a") as file:
        file.write('import sys\nprint(sys.prefix, file=open("build/ran-in", "w"), flush=True)\n')
    inside = Folder(project.root, variables={"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"})
    conda = ("--sdm", "conda", "--conda-prefix", tmp_path / "envs")
    assert "simulate_beta" in inside.run("--", *conda)
    assert (project / "build/ran-in").read_text().startswith(str(tmp_path / "envs"))
    project.littoral("audit")
