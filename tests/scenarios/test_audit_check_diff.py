import csv
import hashlib
import json
import shutil
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageDraw


def test_audit_names_each_edited_missing_stale_and_unrecorded_artefact_and_writes_nothing(project):
    project.edit("results/alpha/growth.csv", "day,", "days,")
    (project / "results/alpha/figure_1.png").unlink()
    (project / "results/alpha/extra.png").touch()
    project.edit("papers/beta/simulate.py", "61", "31")
    before = project.results()
    problems = json.loads(project.littoral("audit", "--json", status=1).stdout)["problems"]
    assert {(problem["state"], problem["path"]) for problem in problems} == {
        ("edited", "results/alpha/growth.csv"),
        ("missing", "results/alpha/figure_1.png"),
        ("unrecorded", "results/alpha/extra.png"),
        ("stale", "results/beta/growth.csv"),
        ("stale", "results/beta/claims.csv"),
        ("stale", "results/beta/choices.csv"),
        ("stale", "results/beta/conclusions.csv"),
        ("stale", "results/beta/choices_tried.csv"),
        ("stale", "results/beta/criterion_controls.csv"),
        ("stale", "results/beta/breaking_points.csv"),
        ("stale", "results/beta/left_out.csv"),
        ("stale", "results/alpha/article.md"),
        ("stale", "results/beta/article.md"),
        ("stale", "results/claims.csv"),
        ("stale", "results/conclusions.csv"),
        ("stale", "results/README.md"),
        ("stale", "results/alpha/README.md"),
        ("stale", "results/beta/README.md"),
        ("stale", "results/report/index.html"),
    }
    assert project.results() == before


def test_lineage_holds_the_cells_and_code_that_were_used_and_no_others(built):
    lineage = json.loads(built.littoral("audit", "results/alpha/figure_1.png", "--json").stdout)
    assert [step["function"].rpartition(".")[2] for step in lineage["steps"]] == [
        "figure_1",
        "growth",
        "table_1",
        "digitise",
    ]
    assert {cell["locator"] for cell in lineage["printed"]} == {"Table 1"}
    assert len(lineage["printed"]) == 8
    assert {"littoral.charts", "papers.alpha.estimate"} <= lineage["code"].keys()
    assert (
        not {"papers.alpha.judge", "papers.beta.estimate", "littoral.ecology.ricker"}
        & lineage["code"].keys()
    )
    table = (built / "data/alpha/table_1.csv").read_bytes()
    assert lineage["sources"]["data/alpha/table_1.csv"] == hashlib.sha256(table).hexdigest()


def test_records_hold_no_absolute_path(built):
    assert not [
        path for path, content in built.results().items() if str(built.root).encode() in content
    ]


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_a_copy_is_traced_even_after_it_was_changed(built, tmp_path, suffix):
    copy = shutil.copy(built / f"results/alpha/figure_1.{suffix}", tmp_path / f"image7.{suffix}")
    assert built.littoral("audit", copy).stdout.startswith(
        f"results/alpha/figure_1.{suffix} (verified)"
    )
    copy.write_bytes(copy.read_bytes() + b"\n")
    traced = built.littoral("audit", copy, status=1).stdout
    assert traced.startswith("edited:")
    assert "papers.alpha.plot.figure_1" in traced


def test_check_passes_and_leaves_the_results_alone(project):
    before = project.results()
    assert (
        "Check passed: 0 of 4 verdicts and 0 of 2 conclusions" in project.littoral("check").stderr
    )
    assert project.results() == before


def test_check_is_not_fooled_by_edits_with_forged_records(project):
    figure = project / "results/alpha/figure_1.png"
    table = project / "results/alpha/table_1.csv"
    old_hashes = [hashlib.sha256(path.read_bytes()).hexdigest() for path in (figure, table)]
    image = Image.open(figure)
    ImageDraw.Draw(image).ellipse((600, 200, 606, 206), "black")
    image.save(figure)
    project.edit("results/alpha/table_1.csv", "0.0693147", "0.0693947")
    for record in (project / "results/alpha/provenance").iterdir():
        text = record.read_text()
        if record.name == "simulate.json":
            text = text.replace('"fitted": [', '"observed": [')
        for path, old in zip((figure, table), old_hashes, strict=True):
            text = text.replace(old, hashlib.sha256(path.read_bytes()).hexdigest())
        record.write_text(text)
    project.edit(
        "data/alpha/claims.csv",
        "rises,as-printed,independent,,reproduced",
        "rises,as-printed,independent,,differs",
    )
    done = project.littoral(
        "check", "alpha", "--junit", "junit.xml", "--markdown", "summary.md", status=1
    )
    rows = {row["file"]: row for row in csv.DictReader(done.stdout.splitlines())}
    assert list(rows["results/alpha/table_1.csv"].values())[1:] == [
        "row 2, rate",
        "0.0693947",
        "0.0693147",
        "6.9e-06",
    ]
    assert rows["results/alpha/figure_1.png"]["place"] == "pixels"
    assert rows["results/alpha/growth.csv"]["place"] == "series in its record"
    assert rows["data/alpha/claims.csv"]["new"].startswith("reproduced")
    assert len(ElementTree.parse(project / "junit.xml").findall(".//failure")) == len(rows)
    assert "| 0.0693947 | 0.0693147 |" in (project / "summary.md").read_text()
    assert "--force" in project.littoral("check", "--junit", "junit.xml", status=2).stderr


def test_diff_names_the_printed_number_behind_a_change_for_folders_and_revisions(project, built):
    project.commit()
    project.edit("data/beta/table_1.csv", "80.0", "90.0")
    project.run()
    by_revision = project.littoral("diff", "HEAD").stdout
    assert by_revision == project.littoral("diff", built.root, "results").stdout
    rows = list(csv.DictReader(by_revision.splitlines()))
    assert {
        row["cause"] for row in rows if "/beta/" in row["file"] and "printed" not in row["file"]
    } == {"data/beta/table_1.csv, table_1.4.density: 80.0 → 90.0"}
    assert ("beta rate as-printed, verdict", "reproduced", "differs") in {
        (r["place"], r["old"], r["new"]) for r in rows
    }
    assert not [row for row in rows if "alpha" in row["file"]]
    assert (
        "neither a folder nor a git revision"
        in project.littoral("diff", "nowhere", status=2).stderr
    )
