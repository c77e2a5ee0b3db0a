"""Lineage and differences, on made-up results of two papers."""

import hashlib
import shutil

import pytest
from PIL import Image

from littoral.claims.printed import Cell
from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.provenance.compare import Change, compare, shortened
from littoral.provenance.differences import Difference, differences
from littoral.provenance.identity import results_id
from littoral.provenance.lineage import Archive
from littoral.provenance.needs import needs
from littoral.provenance.records import Record, Trace, file_hash, sound_records
from littoral.provenance.revisions import open_version
from littoral.writing import atomic
from projects import Folder


def add_result(root, job, name, text, trace, *, raw, code=None, libraries=None, overrides=None):
    """Write a file, and the record of a job that made it."""
    paper = job.rpartition("_")[2]
    path = f"results/{paper}/{name}"
    atomic.write(root / path, text)
    trace.files = [path]
    record = Record(
        job,
        paper,
        inputs=dict.fromkeys(trace.reads, raw),
        code=code or {},
        libraries=libraries or {},
        outputs={path: file_hash(root / path)},
        steps={name: trace},
        overrides=overrides or {},
    )
    atomic.write(root / record.path, record.to_json())


def archive(root, *, k="5", table="n\n1\n", seed=1, code="a", numpy="2.0", raw="r", overrides=None):
    """The table of paper b reads a raw file, and one of two numbers that paper a prints."""
    printed = ",".join(Cell._fields) + "\n"
    for name, value in (("k", k), ("j", "1")):
        printed += f"{name},prose.csv,,,p. 1,,,input,{value},{value},{value},{value}\n"
    digitise = Trace("digitise", reads=["data/a/prose.csv"])
    add_result(root, "digitise_a", "printed.csv", printed, digitise, raw=raw, overrides=overrides)
    fit = Trace("fit", reads=["raw.csv"], cells=["a:k"], config={"seed": seed})
    versions = {"code": {"papers.b": code}, "libraries": {"numpy": numpy}}
    add_result(root, "estimate_b", "fit.csv", table, fit, raw=raw, **versions)
    return Archive(root / "results")


def test_lineage_follows_a_printed_number_into_another_paper(tmp_path):
    lineage = archive(tmp_path).lineage("results/b/fit.csv")
    assert [trace.function for _, trace in lineage.steps] == ["fit", "digitise"]
    assert list(lineage.cells) == [("a", "k")]
    assert lineage.sources == {"data/a/prose.csv": "r", "raw.csv": "r"}
    assert (lineage.config, lineage.libraries) == ({"papers.b.seed": 1}, {"numpy": "2.0"})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"k": "6"}, "data/a/prose.csv, k: 5 → 6"),
        ({"k": "6", "raw": "s"}, "data/a/prose.csv, k: 5 → 6; file raw.csv"),
        ({"raw": "s"}, "file data/a/prose.csv; file raw.csv"),
        ({"seed": 2}, "config papers.b.seed: 1 → 2"),
        ({"seed": "é"}, 'config papers.b.seed: 1 → "é"'),
        ({"code": "b"}, "code papers.b"),
        ({"numpy": "2.1"}, "library numpy: 2.0 → 2.1"),
        ({}, "unknown: no recorded input changed"),
    ],
)
def test_a_difference_names_its_cause(tmp_path, change, cause):
    old = archive(tmp_path / "old")
    new = archive(tmp_path / "new", table="n\n2\n", **change)
    assert differences(old, new, paper="b") == [("results/b/fit.csv", "row 2, n", "1", "2", cause)]
    assert results_id(old) != results_id(new)


def test_an_override_is_no_cause_of_a_table_that_does_not_use_it(tmp_path):
    for side, overrides in (("1", None), ("2", {"printed": {"b": {"k": "6"}}})):
        root = tmp_path / side
        add_result(
            root, "estimate_b", "fit.csv", f"n\n{side}\n", Trace(), raw="r", overrides=overrides
        )
    (row,) = differences(Archive(tmp_path / "1/results"), Archive(tmp_path / "2/results"))
    assert row.cause.startswith("unknown")


def test_an_override_is_the_cause_of_its_printed_number(tmp_path):
    plain = archive(tmp_path / "plain")
    tried = archive(tmp_path / "tried", k="6", overrides={"printed": {"a": {"k": "6"}}})
    assert {row.cause for row in differences(plain, tried)} == {"override k=6"}
    assert {row.cause for row in differences(tried, plain)} == {"no override of k"}


@pytest.mark.parametrize("edited", ["3", "4", "5", "6"])
def test_an_edited_file_is_no_ones_result(tmp_path, edited):
    old = archive(tmp_path / "old")
    new = archive(tmp_path / "new")
    assert results_id(old) == results_id(new)
    (tmp_path / "new/results/b/fit.csv").write_text(f"n\n{edited}\n")
    assert [row.cause[:23] for row in differences(old, new)] == ["the new file was edited"]


def test_a_new_steps_file_is_a_difference_but_a_hidden_file_is_not(tmp_path):
    old = archive(tmp_path / "old")
    archive(tmp_path / "new")
    add_result(tmp_path / "new", "simulate_b", "run.csv", "n\n", Trace(), raw="r")
    for name in (".fit.csv", "~$fit.csv"):
        (tmp_path / "new/results/b" / name).touch()
    assert differences(old, Archive(tmp_path / "new/results")) == [
        (
            "results/b/run.csv",
            "the file",
            "absent",
            "present",
            "a step or slot was added or removed",
        )
    ]


@pytest.mark.parametrize(
    ("modules", "every", "rows", "ending"),
    [
        ("abcd", False, 6, "code d"),
        ("abcde", False, 6, "2 more modules"),
        ("abcde", True, 8, "code d; code e"),
    ],
)
def test_many_changes_and_causes_are_cut_short_unless_every_one_is_wanted(
    tmp_path, modules, every, rows, ending
):
    for side in "12":
        table = "n\n" + f"{side}\n" * 8
        code = dict.fromkeys(modules, side)
        add_result(tmp_path / side, "estimate_b", "fit.csv", table, Trace(), raw="r", code=code)
    old, new = (Archive(tmp_path / side / "results") for side in "12")
    found = differences(old, new, every=every)
    assert len(found) == rows
    assert found[0].cause.endswith(f"code c; {ending}")


def test_the_results_id_hashes_the_list_of_files_without_the_reports_own(tmp_path):
    add_result(tmp_path, "estimate_b", "fit.csv", "n\n", Trace(), raw="r")
    report = Record("report", None, {}, {}, {}, {"results/README.md": "any"}, {})
    atomic.write(tmp_path / report.path, report.to_json())
    digest = hashlib.sha256(b"n\n").hexdigest()
    listing = f"{digest}  results/b/fit.csv\n".encode()
    assert results_id(Archive(tmp_path / "results")) == hashlib.sha256(listing).hexdigest()[:12]


def test_the_records_in_a_users_copy_of_a_papers_folder_do_not_count(tmp_path):
    results = archive(tmp_path).results
    for name in ("another", "submitted"):
        shutil.copytree(results / "b", results / name)
    assert [record.job for record in sound_records(results)] == ["digitise_a", "estimate_b"]


def test_a_rebuild_needs_the_libraries_that_the_lock_lacks(tmp_path):
    atomic.write(tmp_path / "envs/runtime.lock", "# Locked.\nScikit_Learn==1.5\n")
    libraries = {"python": "3.11", "scikit-learn": "1.5", "xarray": "2024.1"}
    add_result(tmp_path, "estimate_b", "fit.csv", "", Trace(), raw="r", libraries=libraries)
    found = needs(Project(tmp_path, check=False), Archive(tmp_path / "results"))
    assert found.as_requirements() == "xarray==2024.1\n"


def test_a_version_is_a_project_its_results_or_a_git_revision(tmp_path, monkeypatch):
    project = Folder(tmp_path / "project", forked=False)
    committed = results_id(archive(project.root))
    (project / "config.yaml").write_text("format: 1\npapers: {}\n")
    (project / "data").mkdir()
    project.commit()
    today = results_id(archive(project.root, table="n\n2\n"))
    monkeypatch.chdir(project.root)
    scratch = tmp_path / "scratch"
    found = [results_id(open_version(name, scratch)) for name in (".", "results", "HEAD")]
    assert found == [today, today, committed]
    with pytest.raises(InputError, match="neither a folder nor a git revision"):
        open_version("HEAD~1", scratch)
    with pytest.raises(InputError, match="it holds no results"):
        open_version("results/b/provenance", scratch)


def compared(tmp_path, name, old, new):
    for side, content in (("old", old), ("new", new)):
        (tmp_path / side).mkdir()
        if isinstance(content, str):
            (tmp_path / side / name).write_text(content)
        elif content:
            content.save(tmp_path / side / name)
    changes = compare(tmp_path / "old", tmp_path / "new", f"results/{name}")
    return [(change.place, change.old, change.new) for change in changes]


CLAIMS = "paper,id,reading,verdict\np,a,r,close\np,b,r,differs\n"


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("t.csv", "n\n1\n", "n\n1.00009\n", []),
        ("t.csv", "n\n1\n", "n\n1.00011\n", [("row 2, n", "1", "1.00011")]),
        ("t.csv", "n\n0\n", "n\n9e-15\n", []),
        ("t.csv", "printed\n1.0\n", "printed\n1\n", [("row 2, printed", "1.0", "1")]),
        ("t.csv", "note\nis 1.2\n", "note\nis 1.3\n", []),
        ("t.csv", "note\nis 1\n", "note\nwas 1\n", [("row 2, note", "is 1", "was 1")]),
        ("t.csv", "n\n1\n", "n,m\n1,2\n", [("column m", "absent", "present")]),
        ("t.csv", "n\n1\n", "n\n1\n2\n", [("row 3", "absent", "present")]),
        ("t.csv", "n\n1\n", None, [("the file", "present", "absent")]),
        (
            "claims.csv",
            CLAIMS,
            CLAIMS.replace("p,a,r,close\n", ""),
            [("p a r, verdict", "close", "absent")],
        ),
        ("t.csv", "n\n", "n\n1\n", [("row 2", "absent", "present")]),
        ("t.png", Image.new("L", (2, 3), 200), Image.new("L", (2, 3), 190), []),
        ("t.md", "Results id: `a`\nx", "Results id: `b`\ny", [("line 2", "x", "y")]),
        ("t.png", Image.new("L", (2, 3), 0), Image.new("L", (2, 3), 64), []),
        (
            "t.png",
            Image.new("L", (2, 3), 0),
            Image.new("L", (2, 3), 65),
            [("pixels", "", "6 differ")],
        ),
        (
            "t.png",
            Image.new("RGB", (2, 3), "white"),
            Image.new("RGB", (2, 3), "yellow"),
            [("pixels", "", "6 differ")],
        ),
        ("t.png", Image.new("L", (2, 3)), Image.new("L", (3, 2)), [("size", "2×3", "3×2")]),
        ("t.png", Image.new("L", (3, 2)), Image.new("L", (2, 2)), [("size", "3×2", "2×2")]),
        ("t.csv", "n\nlow\n", "n\nhigh\n", [("row 2, n", "low", "high")]),
    ],
)
def test_files_are_compared_within_their_tolerance(tmp_path, name, old, new, expected):
    assert compared(tmp_path, name, old, new) == expected


def test_a_change_names_the_tolerance_that_it_exceeds(tmp_path):
    compared(tmp_path, "t.csv", "n\n-300\n0\n", "n\n-301\n1\n")
    changes = compare(tmp_path / "old", tmp_path / "new", "results/t.csv")
    assert [change.tolerance for change in changes] == ["0.03", "1e-14"]


def test_a_long_list_of_changes_keeps_every_verdict():
    changes = [Change("f", place, "", "") for place in ("a, n", "b, n", "c, verdict", "d, n")]
    assert [each.place for each in shortened(changes, 1)] == ["c, verdict", "a, n", "and 2 more"]
    assert len(shortened(changes, 3)) == 4


def test_a_difference_knows_its_kind():
    places = {
        ("conclusions.csv", "a, status"): "conclusion",
        ("claims.csv", "a, verdict"): "verdict",
        ("fit.csv", "a, status"): "number",
        ("fit.csv", "a, verdict"): "number",
        ("cases.csv", "a, status"): "number",
        ("cases.csv", "a, verdict"): "number",
        ("fit.png", "pixels"): "other",
    }
    for (name, place), kind in places.items():
        assert Difference(f"results/{name}", place, "", "", "").kind == kind
