"""What the Snakefile's `project` tells Snakemake, for which a simple engine stands in."""

import json
import os

import pytest

from littoral import HOME
from littoral.pipeline import snakefile
from littoral.pipeline.own_rules import rule_files, rule_inputs
from littoral.stages import runner

OWN_RULE = (
    'from littoral import SNAKEFILE\nrule raw:\n    output: "raw.txt"\n    shell: "sh clean.sh"\n'
)


class Engine:
    """Has the interface of `snakemake_adapter.Engine`, and notes what it is told."""

    is_module = False
    uses_conda = False

    def __init__(self):
        self.recipes = {}
        self.forced_by_user = set()
        self.forced = set()
        self.left_alone = set()

    def is_forced(self, outputs):
        return not self.forced_by_user.isdisjoint(outputs)

    def force(self, output):
        self.forced.add(output)

    def recipes_for(self, path):
        return self.recipes.get(path, [])

    def leave_alone(self, outputs):
        self.left_alone = outputs


@pytest.fixture
def engine(bench, monkeypatch):
    monkeypatch.chdir(bench.root)
    monkeypatch.setattr(snakefile, "Engine", lambda workflow: workflow)
    monkeypatch.setattr(snakefile, "needs_upgrade", lambda project: False)
    return Engine()


def test_each_rule_gets_its_jobs_their_code_and_marked_outputs(bench, engine):
    workflow = snakefile.Workflow(engine, {})
    names = ["digitise_mine", "estimate_mine", "plot_mine", "judge_mine", "ledger", "report"]
    assert workflow.targets == [f"build/done/{name}" for name in names]
    (plot,) = workflow.jobs("plot")
    assert workflow.code(plot, "plot") == ["papers/mine/plot.py"]
    assert workflow.code(plot, "simulate") == []
    assert workflow.files(["a{b}.csv", "c.csv"]) == ["c.csv"]
    outputs = workflow.outputs(plot, "figures") + workflow.outputs(plot, "numbers")
    outputs += workflow.outputs(bench.job("ledger"), "claims")
    assert all(path.flags["update"] for path in outputs)
    shown = {path: path.flags["report"] for path in outputs if "report" in path.flags}
    assert {path: flag.category for path, flag in shown.items()} == {
        "results/mine/figure.png": "n",
        "results/claims.csv": "All papers",
    }
    assert shown["results/claims.csv"].caption == str(bench / "build/captions/results/claims.rst")


def test_a_due_job_is_forced_and_a_job_that_the_user_forces_takes_its_shards(bench, engine):
    bench.write("papers/mine/ensembles.py", "def runs(step): ...")
    bench.write("papers/mine/simulate.py", "def merged(step): ...")
    bench.build()
    (bench / "results/mine/figure.png").unlink()
    engine.forced_by_user = {"results/mine/merged.csv"}
    workflow = snakefile.Workflow(engine, {})
    jobs = [bench.job(f"{stage}_mine") for stage in ("estimate", "simulate", "plot")]
    assert [workflow.when_stale(job)(None) for job in jobs] == [[], [], []]
    forced = ("plot_mine", "ensembles_0_mine", "ensembles_1_mine")
    assert engine.forced == {f"build/done/{name}" for name in forced}
    assert [workflow.forced(job)(None) for job in (*jobs, bench.job("ledger"))] == [0, 1, 0, 0]
    assert [workflow.priority(job) for job in (jobs[0], bench.job("ledger"))] == [2, 1]
    assert {"results/report", "results/mine/rate.csv"} <= engine.left_alone


def test_a_users_rule_runs_first_and_again_if_its_script_has_changed(bench, engine):
    script = "cat field.txt > raw.txt\n"
    files = {"Snakefile": OWN_RULE, "clean.sh": script, "field.txt": "", "notes.txt": ""}
    for path, text in files.items():
        bench.write(path, text)
    engine.recipes = {
        "raw.txt": [(["field.txt"], "sh clean.sh")],
        "field.txt": [(["notes.txt"], "")],
    }
    job = bench.job("estimate_mine")
    used = rule_inputs(bench.project, engine, ["raw.txt"])
    assert used.files == sorted(files)
    runner.run(job, rule_inputs=used)
    workflow = snakefile.Workflow(engine, {"the users": "own key"})
    for edit in ("", "# 1", "# 2", "# 3"):
        bench.write("clean.sh", script + edit)
        engine.forced.clear()
        assert workflow.when_stale(job)(None) == ["field.txt", "raw.txt"]
        assert ("raw.txt" in engine.forced) == bool(edit)
    assert json.loads(workflow.options(job)(None))["rule_inputs"] == [sorted(files), []]


def test_the_files_of_a_users_rules_leave_out_our_results_and_config(bench):
    assert rule_files(bench.project) == []
    bench.write("Snakefile", OWN_RULE)
    bench.write("clean.sh", "cat config.yaml results/mine/rate.csv")
    assert sorted(rule_files(bench.project)) == ["Snakefile", "clean.sh", "raw.txt"]


def test_conda_is_told_where_the_lock_is(engine, monkeypatch):
    monkeypatch.setattr(os, "environ", dict(os.environ))
    engine.uses_conda = True
    assert snakefile.Workflow(engine, {}).python(None) == "python"
    assert os.environ["LITTORAL_HOME"] == str(HOME)


def test_snakemake_in_another_folder_gets_our_error(bench, engine, monkeypatch, capsys):
    monkeypatch.chdir(bench / "data")
    with pytest.raises(SystemExit, match="2"):
        snakefile.Workflow(engine, {})
    assert "no project here" in capsys.readouterr().err
