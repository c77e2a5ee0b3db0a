"""The layout's rules, and files that must not drift from their sources."""

import re
import runpy
import subprocess

import pytest
import yaml

from littoral import PACKAGE
from littoral.provenance.imports import imported
from littoral.provenance.records import is_committed
from projects import CHECKOUT, PAPERS


def own_imports(path):
    return {name for name in imported(path) if name.startswith("littoral.")}


def test_imports_point_down():
    for path in PACKAGE.glob("ecology/*.py"):
        assert all(
            name.startswith(("littoral.ecology.", "littoral.errors.")) for name in own_imports(path)
        ), path
    for path in PACKAGE.rglob("*.py"):
        papers = {
            name.split(".")[2] for name in own_imports(path) if name.startswith("littoral.papers.")
        }
        assert papers & set(PAPERS) <= {path.parent.name}, path


def test_no_code_outside_the_papers_knows_one_by_name():
    for path in (
        *PACKAGE.rglob("*.py"),
        *CHECKOUT.glob("workflow/rules/*"),
        CHECKOUT / "Snakefile",
    ):
        assert "papers" in path.parts[-3:-1] or not re.search("|".join(PAPERS), path.read_text()), (
            path
        )


def test_the_generated_parts_of_the_manual_are_current():
    for path, text in runpy.run_path(str(CHECKOUT / "docs/generate.py"))["pages"]().items():
        assert path.read_text() == text, "run docs/generate.py"


def test_links_in_the_manual_lead_to_files():
    for page in (
        *CHECKOUT.glob("docs/*.md"),
        CHECKOUT / "README.md",
        CHECKOUT / "results/README.md",
    ):
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)


def test_the_codecheck_manifest_lists_every_headline_artefact():
    manifest = {
        entry["file"]
        for entry in yaml.safe_load((CHECKOUT / "codecheck.yml").read_text())["manifest"]
    }
    assert all((CHECKOUT / file).is_file() for file in manifest)
    for paper in PAPERS:
        for name in yaml.safe_load((CHECKOUT / "data" / paper / "paper.yaml").read_text())[
            "headline"
        ]:
            assert (
                f"results/{paper}/{name}.{'png' if name.startswith('figure') else 'csv'}"
                in manifest
            )


def test_committed_results_stay_under_10_mb():
    files = [path for path in (CHECKOUT / "results").rglob("*") if path.is_file()]
    assert (
        sum(
            path.stat().st_size
            for path in files
            if is_committed(path.relative_to(CHECKOUT).as_posix())
        )
        < 10e6
    )


@pytest.mark.parametrize("lock", ["runtime", "development"])
def test_locks_pin_every_package_by_hash_and_name_no_host(lock):
    text = (CHECKOUT / "envs" / f"{lock}.lock").read_text()
    assert "://" not in text
    assert all(
        "==" in entry and "--hash=sha256:" in entry
        for entry in text.replace("\\\n", "").splitlines()
    )


def test_run_says_so_when_there_is_no_python(tmp_path):
    for path in ("run", "pyproject.toml", "envs/runtime.lock"):
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_bytes((CHECKOUT / path).read_bytes())
    for name in ("python3", "python3.11", "python3.12", "python3.13"):
        (tmp_path / name).symlink_to("/usr/bin/false")
    done = subprocess.run(
        ["sh", tmp_path / "run"],
        env={"PATH": f"{tmp_path}:/usr/bin:/bin"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert "no Python 3.11" in done.stderr
