"""Shards have no committed record, so the job that merges them must not vouch for wrong ones."""

ENSEMBLE = """import pandas as pd

def runs(step):
    return step.blocks(4, lambda block: pd.DataFrame({"value": [100]}))
"""


def test_all_shards_are_merged_and_none_that_is_older_than_an_edit(project):
    (project / "papers/beta/ensembles.py").write_text(ENSEMBLE)
    with (project / "papers/beta/simulate.py").open("a") as module:
        module.write("\ndef merged(step):\n    return step.table('runs')\n")
    project.run("--", "results/beta/merged.csv", "--config", "shards=2")
    assert [row["block"] for row in project.rows("results/beta/merged.csv")] == list("0123")

    project.edit("papers/beta/ensembles.py", "100", "7")
    merge = ("littoral.stages", "simulate_beta", '{"overrides": {"shards": 2}}')
    project.command(project.python, "-m", *merge, status=2)
    told = (project / "build/failed/simulate_beta.2").read_text()
    assert "papers.beta.ensembles changed since ensembles_0_beta ran" in told
