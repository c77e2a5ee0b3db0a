"""From `init --empty` to a release that verifies and rebuilds itself, and its comparison."""

import json
import shutil
import sys
from urllib.parse import unquote

import pytest
import yaml

from littoral.cli import main
from littoral.export.citation import cite, zenodo_file
from littoral.export.crate import Crate
from littoral.pipeline.jobs import plan
from littoral.project.folder import Project
from littoral.project.release import VERSION
from littoral.project.starting import new_paper, new_project
from littoral.provenance.identity import results_id
from littoral.provenance.lineage import Archive
from littoral.provenance.records import file_hash
from projects import Folder

pytestmark = pytest.mark.xdist_group("release")

ABOUT = """
slots:
  counts: {description: Counts., x: {name: day, type: number}, y: {name: n, type: density}}
files:
  raw.csv: {source: A made-up notebook, licence: CC0-1.0}
"""
STEP = '''
import os

def raw(step: Step) -> pd.DataFrame:
    """Read behind the step's back."""
    listed = sorted(os.listdir("data/mine/years"))
    return pd.read_csv(f"data/mine/years/{listed[0]}")
'''


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    project = Folder(tmp_path_factory.mktemp("release") / "a project")
    new_project(project.root, empty=True)
    new_paper(Project(project.root), "mine")
    for path in ("workflow/notebooks/mine.py", "papers/mine/plot.py"):
        (project / path).unlink()
    project.edit("data/mine/paper.yaml", "    figure: figure_1\n", "")
    (project / "data/mine/article.md").write_text("The rate is {computed:rate}.\n")
    project.edit("data/mine/paper.yaml", "\nequations:", f"{ABOUT}\nequations:")
    with (project / "papers/mine/estimate.py").open("a") as module:
        module.write(STEP)
    (project / "data/mine/years").mkdir()
    data = ("raw.csv", "unread.csv", "years/1970.csv", "years/1971.csv")
    for name in ("private.csv", *(f"data/mine/{name}" for name in data)):
        (project / name).write_text("day,n\n1,2\n2,4\n3,8\n")
    with (project / ".gitignore").open("a") as ignored:
        ignored.write("private.csv\n")
    project.configure("mine", slots={"counts": "private.csv"})
    project.run()
    project.commit()
    return project


@pytest.fixture
def project(made, tmp_path, monkeypatch):
    copy = made.copy(tmp_path / "my project")
    monkeypatch.chdir(copy.root)
    return copy


def entries(folder):
    graph = json.loads((folder / "ro-crate-metadata.json").read_text())["@graph"]
    return {entry["@id"]: entry for entry in graph}


def test_the_export_passes_its_audit_and_rebuilds_with_one_command(project, tmp_path, capsys):
    project.command("git", "tag", "v1")
    assert main(["export", str(tmp_path / "crate"), "--author", "Example, An"]) == 0
    said = capsys.readouterr().err
    assert "SBML" not in said
    assert "private.csv is in the export" in said
    Folder(tmp_path / "crate").commit()
    Folder(tmp_path / "crate").command("git", "archive", "-o", tmp_path / "upload.zip", "HEAD")
    shutil.unpack_archive(tmp_path / "upload.zip", tmp_path / "fresh folder")
    fresh = Folder(tmp_path / "fresh folder")
    assert not (fresh / "data/mine/unread.csv").exists()

    commit = project.command("git", "rev-parse", "HEAD").stdout.strip()
    identity = results_id(Archive(project / "results"))
    zenodo = json.loads((fresh / ".zenodo.json").read_text())
    assert (zenodo["creators"], zenodo["version"]) == ([{"name": "Example, An"}], "v1")
    assert (
        zenodo["notes"] == f"Results {identity}, made by littoral {VERSION} from commit {commit}."
    )
    assert yaml.safe_load((fresh / "CITATION.cff").read_text())["commit"] == commit
    graph = entries(fresh)
    assert graph["#id/results"]["value"] == identity
    listed = [unquote(name) for name, entity in graph.items() if "sha256" in entity]
    assert [name for name in listed if not (fresh / name).is_file()] == []
    assert "articles/mine/article.pdf" in listed
    code = {each["@id"] for each in graph["#tool/estimate_mine"]["isBasedOn"]}
    assert {"papers/mine/estimate.py", "workflow/littoral/__init__.py"} <= code
    assert "workflow/rules/estimate.smk" in code
    raw = graph["data/mine/raw.csv"]
    assert (raw["license"], raw["sha256"]) == ("CC0-1.0", file_hash(project / "data/mine/raw.csv"))

    shutil.rmtree(project.root)
    borrow_libraries(fresh)
    fresh.variables = {"PYTHONPATH": "", "PIP_NO_INDEX": "1"}
    fresh.command("sh", "run", "audit")
    where = fresh.command(fresh / ".venv/bin/python", "-c", "import littoral; print(littoral.HOME)")
    assert where.stdout.strip() == str(fresh.root)
    exported = fresh.results()
    shutil.rmtree(fresh / "results")
    fresh.command("sh", "run")
    assert fresh.results() == exported


def borrow_libraries(folder):
    """With them in .venv, `run` installs the lock and the export without a network."""
    folder.command(sys.executable, "-m", "venv", "--without-pip", ".venv")
    (packages,) = folder.root.glob(".venv/lib/*/site-packages")
    libraries = [path for path in sys.path if path.endswith("site-packages")]
    (packages / "zz_borrowed.pth").write_text("\n".join(libraries))
    (folder / ".venv/bin/pip").touch()


def test_a_private_file_can_be_left_out(project, tmp_path, capsys):
    assert main(["export", str(tmp_path / "crate"), "--without", "private.csv"]) == 0
    assert "private.csv is left out" in capsys.readouterr().err
    assert not list((tmp_path / "crate").rglob("private.csv"))
    assert "- private.csv" in (tmp_path / "crate/README.md").read_text()
    assert json.loads((tmp_path / "crate/.zenodo.json").read_text())["creators"] == [{"name": "t"}]
    assert main(["export", str(tmp_path / "other"), "--without", "typo.csv"]) == 2
    assert not (tmp_path / "other").exists()


def test_what_lies_behind_a_link_is_published_only_on_request(project, tmp_path, capsys):
    (project / "data/mine/years").rename(tmp_path / "elsewhere")
    (project / "data/mine/years").symlink_to(tmp_path / "elsewhere")
    assert main(["export", str(tmp_path / "crate")]) == 2
    assert "years/1970.csv" in capsys.readouterr().err
    assert not (tmp_path / "crate").exists()
    for flag, count in (("--without", 0), ("--with", 1)):
        assert main(["export", str(tmp_path / flag), flag, "data/mine/years"]) == 0
        assert len(list((tmp_path / flag).rglob("1970.csv"))) == count


def test_an_ignored_file_that_was_only_listed_is_not_published_unasked(project, tmp_path, capsys):
    project.command("git", "rm", "--cached", "data/mine/years/1971.csv")
    project.edit(".gitignore", "private.csv", "private.csv\n1971.csv")
    assert main(["export", str(tmp_path / "crate")]) == 2
    assert capsys.readouterr().err.startswith("littoral: data/mine/years/1971.csv: a step")
    (project / "papers/mine/helper.py").write_text(f"RAW = '{project.root}/raw.csv'")
    assert main(["export", str(tmp_path / "crate"), "--without", "data/mine/years/1971.csv"]) == 1
    told = capsys.readouterr().err
    assert told.count("cannot rebuild itself") == told.count("helper.py holds the full path") == 1


def crate_of(project, archive):
    """The entries, by id, of a crate that describes the project's own folder."""
    opened = Project(project.root)
    jobs = [job for job in plan(opened) if not job.is_shard]
    Crate(project.root, opened, archive).write(jobs, cite(opened, [], []))
    return entries(project)


def test_a_citation_keeps_its_version_and_all_its_licences(project):
    (project / "CITATION.cff").write_text("license: [MIT, CC-BY-4.0]\nversion: 1.10\n")
    zenodo = json.loads(zenodo_file(cite(Project(project.root), [], [])))
    assert (zenodo["license"], zenodo["version"]) == ("MIT", "1.10")
    assert "CC-BY-4.0" in zenodo["notes"]
    licences = crate_of(project, Archive(project / "results"))["./"]["license"]
    assert [each["@id"].rpartition("/")[2] for each in licences] == ["MIT", "CC-BY-4.0"]


def test_the_snakefile_stays_the_crates_workflow_when_it_is_a_jobs_input_too(project):
    archive = Archive(project / "results")
    # A job has this input if it reads what a rule of the user's makes.
    archive.records["estimate_mine"].inputs["Snakefile"] = file_hash(project / "Snakefile")
    graph = crate_of(project, archive)
    assert "ComputationalWorkflow" in graph["Snakefile"]["@type"]
    assert {"@id": "Snakefile"} in graph["#job/estimate_mine"]["object"]


def test_results_of_overrides_are_refused(project, tmp_path, capsys):
    record = project / "results/mine/provenance/judge.json"
    overrides = {"papers": {"mine": {"seed": 2}}}
    record.write_text(json.dumps(json.loads(record.read_text()) | {"overrides": overrides}))
    assert main(["export", str(tmp_path / "crate")]) == 2
    assert "Write those values into config.yaml" in capsys.readouterr().err


def test_the_summary_warns_until_a_run_and_then_leads_with_conclusions(project, capsys):
    project.edit("data/mine/table_1.csv", "80.0", "30.0")
    assert main(["export", "crate"]) == 1
    assert main(["diff", "HEAD"]) == 0
    assert "stale (data/mine/table_1.csv changed)" in capsys.readouterr().err
    project.jobs(*(f"{stage}_mine" for stage in ("digitise", "estimate", "simulate", "judge")))
    assert main(["diff", "HEAD", "--markdown"]) == 0
    _, conclusions, verdicts, numbers, *_ = capsys.readouterr().out.split("### ")
    cause = "data/mine/table_1.csv, table_1.4.density: 80.0 → 30.0 |"
    assert (
        f"| mine | The population grows at a steady rate. | holds | does-not-hold | {cause}"
        in conclusions
    )
    assert f"| mine | rate as-printed | reproduced | differs | {cause}" in verdicts
    assert "| mine/table_1.csv | row 2, rate | 0.0693147 |" in numbers


def test_the_id_follows_the_content_and_is_the_same_in_a_clone(project, tmp_path):
    identity = results_id(Archive(project / "results"))
    project.command("git", "clone", "--depth=1", project.root.as_uri(), tmp_path / "clone")
    assert not (tmp_path / "clone/results/report").exists()
    assert results_id(Archive(tmp_path / "clone/results")) == identity
    project.edit("data/mine/table_1.csv", "80.0", "80.1")
    project.jobs("digitise_mine")
    assert results_id(Archive(project / "results")) != identity


def test_the_projects_workflow_stops_until_it_is_told_where_littoral_is(project):
    steps = yaml.safe_load((project / ".github/workflows/littoral.yml").read_text())["jobs"]
    install = next(step for step in steps["check"]["steps"] if step.get("id") == "install")
    script = ["sh", "-ec", 'pip() { echo "pip $*"; }\n' + install["run"]]
    assert "::error file=envs/littoral.txt" in project.command(*script, status=1).stdout
    with (project / "envs/littoral.txt").open("a") as source:
        source.write("./envs/littoral.whl\n")
    assert "--requirement envs/littoral.txt" in project.command(*script).stdout
