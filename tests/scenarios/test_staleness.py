"""What reruns, and what does not. In the first four cases Snakemake alone has nothing to do."""

import os
import py_compile
import re
import shutil

from littoral.provenance.lineage import Archive
from projects import Folder, changed

COLLECTORS = {"ledger", "report"}


def test_an_imported_module_changed(project):
    project.become_checkout()
    project.edit("workflow/littoral/charts/style.py", '"#0072B2"', '"#112233"')
    before = project.results()
    assert (
        "stale: results/alpha/figure_1.png: littoral.charts.style changed"
        in project.littoral("audit", "--all", status=1).stdout
    )
    assert project.run() == {"plot_alpha", "report"}
    assert "results/alpha/figure_1.png" in changed(before, project.results())


def test_an_output_was_edited_by_hand(project):
    before = project.results()
    figure = project / "results/alpha/figure_1.png"
    figure.write_bytes(figure.read_bytes() + b"retouched")
    assert project.run() == {"plot_alpha"}
    assert project.results() == before
    assert project.run() == set()


def test_an_input_changed_but_kept_an_older_time_and_only_its_paper_reruns(project):
    project.edit("data/beta/table_1.csv", "80.0", "90.0")
    os.utime(project / "data/beta/table_1.csv", (1e9, 1e9))
    assert (
        project.run()
        == {"digitise_beta", "estimate_beta", "simulate_beta", "judge_beta"} | COLLECTORS
    )
    assert project.claims("beta")["rate", "as-printed"]["verdict"] == "differs"
    assert "is now differs; reproduced was expected" in (project / "results/README.md").read_text()


def test_code_changed_but_kept_its_size_and_time(project):
    module = project / "papers/beta/simulate.py"
    py_compile.compile(module, invalidation_mode=py_compile.PycInvalidationMode.TIMESTAMP)
    then = module.stat().st_mtime
    project.edit(module, ", 61)", ", 31)")
    os.utime(module, (then, then))
    project.jobs("simulate_beta")
    assert len(project.rows("results/beta/growth.csv")) == 31


def test_a_rule_changed_where_snakemake_has_no_memory(project):
    project.become_checkout()
    shutil.rmtree(project / ".snakemake")
    project.edit(
        "workflow/rules/ledger.smk", "resources.forced}", "resources.forced} && touch build/proof"
    )
    assert project.run() >= COLLECTORS
    assert (project / "build/proof").exists()


def test_a_job_whose_inputs_were_rebuilt_but_did_not_change_does_not_rerun(project):
    project.edit("data/alpha/table_1.csv", "80.0", " 80.0")
    assert project.run() == {"digitise_alpha", "report"}
    project.littoral("audit")


def test_code_that_cannot_affect_a_job_is_not_in_its_record(built):
    code = {name for record in Archive(built / "results").records.values() for name in record.code}
    assert "littoral.stages.judge" in code
    assert not [name for name in code if re.search(r"digitising|terminal|pipeline|commands", name)]


def test_a_newer_time_alone_changes_nothing(project):
    for path in (
        "data/alpha/prose.csv",
        "config.yaml",
        "papers/alpha/plot.py",
        "results/alpha/printed.csv",
    ):
        (project / path).touch()
    assert project.run() == set()


def test_a_clone_really_regenerates_and_gets_the_same_bytes_on_one_core(project, tmp_path):
    project.commit()
    project.command("git", "clone", ".", tmp_path / "a clone")
    clone = Folder(tmp_path / "a clone")
    assert not (clone / "results/alpha/figure_1.svg").exists()
    clone.littoral("audit")
    done = clone.command(clone.python, "-m", "snakemake", "-c1").stderr
    assert done.count(": done") == 11
    assert clone.results() == project.results()
    assert clone.command("git", "status", "--porcelain").stdout == ""
    clone.command(clone.python, "-m", "snakemake", "--report", "build/report.html")
    assert (
        "The printed densities and the fitted growth" in (clone / "build/report.html").read_text()
    )


def test_one_printed_number_changes_only_what_depends_on_it(project):
    before = project.results()
    project.edit("data/alpha/prose.csv", "0.069", "0.0693")
    project.run("alpha")
    artefacts = {
        p
        for p in changed(before, project.results())
        if "/provenance/" not in p and "/report/" not in p
    }
    assert artefacts == {
        "results/alpha/printed.csv",
        "results/alpha/claims.csv",
        "results/alpha/README.md",  # Its finding quotes the number.
        "results/alpha/article.md",
        "results/alpha/breaking_points.csv",
        "results/claims.csv",
        "results/README.md",
    }


def test_the_files_of_a_removed_step_go_and_a_users_file_stays(project):
    (project / "results/alpha/mine.csv").write_text("mine")
    project.edit("papers/alpha/plot.py", "def figure_1", "def figure_2")
    assert "no figure 'figure_1'" in project.littoral("run", status=2).stderr
    project.edit("data/alpha/paper.yaml", "figure_1", "figure_2")
    project.run()
    assert not [path for path in project.results() if "figure_1" in path]
    assert (
        project.littoral("audit", status=1).stdout
        == "unrecorded: results/alpha/mine.csv: no job makes it; move or delete it\n"
    )


def test_a_notebook_follows_its_papers_tables_and_may_read_no_others(project):
    notebook = project / "workflow/notebooks/beta.py"
    notebook.parent.mkdir()
    notebook.write_text(
        "# %%\nfrom littoral.api import result\nprint(len(result('beta', 'growth')), 'rows')\n"
    )
    project.run()
    project.edit("papers/beta/simulate.py", "61", "31")
    project.run()
    assert "31 rows" in (project / "results/beta/notebook.ipynb").read_text()
    project.edit("workflow/notebooks/beta.py", "'beta'", "'alpha'")
    assert "no input of this notebook" in project.littoral("run", status=2).stderr


def test_a_module_beside_the_papers_and_a_grouped_table(project):
    (project / "sites.py").write_text("NAMES = ['a', 'a', 'b']\n")
    with (project / "papers/beta/simulate.py").open("a") as file:
        file.write("def by_site(step):\n    import sites\n")
        file.write("    return pd.DataFrame({'site': sites.NAMES, 'n': 1}).groupby('site').sum()\n")
    project.run()
    assert (project / "results/beta/by_site.csv").read_text() == "site,n\na,2\nb,1\n"
    project.littoral("check", "beta")


def test_words_are_judged_again_with_no_model_and_a_slip_in_them_changes_nothing(project):
    project.edit("data/beta/paper.yaml", "at a steady rate", "steadily")
    evidence = project / "build/shards/beta/evidence.json"
    then = evidence.stat().st_mtime_ns
    assert project.run() == {"judge_beta"} | COLLECTORS
    assert evidence.stat().st_mtime_ns == then
    assert "steadily" in (project / "results/conclusions.csv").read_text()
    project.littoral("audit")
    before = project.results()
    project.edit("data/beta/paper.yaml", "steadily", "evenly")
    project.edit("data/beta/paper.yaml", "{computed:rate}", "{computed:speed}")
    assert "there is no claim 'speed'" in project.littoral("run", status=2).stderr
    assert project.results() == before
