import io
import json
import sys
from pathlib import Path

import pytest
import requests
from requests_cache import CachedSession
from urllib3 import HTTPResponse

from littoral.provenance.compare import artefacts, compare
from projects import CHECKOUT, PAPERS, SMALL_PAPERS, Folder

pytestmark = pytest.mark.xdist_group("whole")

CONTEXTS = {
    "https://w3id.org/ro/crate/1.1/context": "ro-crate-1.1.jsonld",
    "https://w3id.org/ro/terms/workflow-run/context": "workflow-run.jsonld",
}


def test_it_regenerates_the_committed_results(whole):
    ours = whole / "results"
    theirs = CHECKOUT / "results"
    folders = tuple(f"results/{paper}/" for paper in SMALL_PAPERS)
    paths = {path for path in artefacts(ours) | artefacts(theirs) if path.startswith(folders)}
    assert "results/heip_1977/claims.csv" in paths
    assert [change for path in paths for change in compare(theirs, ours, path)] == []
    whole.littoral("audit")


def test_notebooks_have_stable_bytes_and_take_parameters(whole, tmp_path):
    project = whole.copy(tmp_path / "copy")
    project.run("--", "--forcerun", "notebook_heip_1977")
    assert project.results() == whole.results()
    project.configure("heip_smol_1976", notebook={"H1": 123})
    project.jobs("notebook_heip_smol_1976")
    assert "H1 = 123: highest" in (project / "results/heip_smol_1976/notebook.ipynb").read_text()


def test_every_figure_has_its_numbers_with_their_kinds():
    for paper in PAPERS:
        for figure in (CHECKOUT / "results" / paper).glob("*.png"):
            kinds = Folder(CHECKOUT).kinds(figure.with_suffix(".csv"))
            # No series of any paper is at hand, so none may claim to be observed.
            assert kinds and kinds <= {"printed", "fitted", "reconstructed", "simulated"}


def seed_cache(path, reference):
    """Put the two contexts where the validator looks for them, without any request."""
    cache = CachedSession(str(path), backend="sqlite").cache
    for url, name in CONTEXTS.items():
        raw = HTTPResponse(
            io.BytesIO((reference / "jsonld" / name).read_bytes()),
            {"Content-Type": "application/ld+json"},
            200,
            preload_content=False,
            request_url=url,
        )
        request = requests.Request("GET", url).prepare()
        cache.save_response(requests.adapters.HTTPAdapter().build_response(request, raw))


def test_the_export_is_a_valid_provenance_run_crate(whole, reference, tmp_path):
    whole.littoral("export", tmp_path / "crate")
    assert len(list((tmp_path / "crate/sbml").iterdir())) == 4
    assert "no empty folder" in whole.littoral("export", tmp_path / "crate", status=2).stderr
    seed_cache(tmp_path / "cache", reference)
    whole.command(
        Path(sys.executable).with_name("rocrate-validator"),
        "-y",
        "validate",
        "--offline",
        f"--cache-path={tmp_path / 'cache'}",
        "--profile-identifier=provenance-run-crate-0.5",
        "--output-format=json",
        f"--output-file={tmp_path / 'report.json'}",
        tmp_path / "crate",
    )
    report = json.loads((tmp_path / "report.json").read_text())
    assert report["passed"]
    assert report["issues"] == []
