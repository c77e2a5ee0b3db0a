"""Lineage and differences, on made-up results of two papers."""

import pytest
from PIL import Image

from littoral.claims.printed import Cell
from littoral.provenance.compare import Change, compare, shortened
from littoral.provenance.differences import Difference, differences
from littoral.provenance.identity import results_id
from littoral.provenance.lineage import Archive
from littoral.provenance.records import Record, Trace, file_hash
from littoral.writing import atomic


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


def test_an_override_is_the_cause_of_its_printed_number(tmp_path):
    plain = archive(tmp_path / "plain")
    tried = archive(tmp_path / "tried", k="6", overrides={"printed": {"a": {"k": "6"}}})
    assert {row.cause for row in differences(plain, tried)} == {"override k=6"}
    assert {row.cause for row in differences(tried, plain)} == {"no override of k"}


def test_an_edited_file_is_no_ones_result(tmp_path):
    old = archive(tmp_path / "old")
    new = archive(tmp_path / "new")
    assert results_id(old) == results_id(new)
    (tmp_path / "new/results/b/fit.csv").write_text("n\n3\n")
    assert [row.cause[:23] for row in differences(old, new)] == ["the new file was edited"]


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
        ("t.png", Image.new("L", (2, 3)), Image.new("L", (3, 2)), [("size", "2×3", "3×2")]),
    ],
)
def test_files_are_compared_within_their_tolerance(tmp_path, name, old, new, expected):
    assert compared(tmp_path, name, old, new) == expected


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
        ("fit.png", "pixels"): "other",
    }
    for (name, place), kind in places.items():
        assert Difference(f"results/{name}", place, "", "", "").kind == kind
