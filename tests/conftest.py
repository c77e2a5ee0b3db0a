import gc
import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from littoral.authoring.step import Step
from littoral.pipeline.jobs import plan
from littoral.project.folder import Project
from littoral.stages.paper_steps import sources_of
from projects import CHECKOUT

# These start Snakemake, a browser, the image search or many fits.
SLOW = (
    "analysis",
    "digitising",
    "export",
    "pipeline/test_snakemake_adapter.py",
    "releases",
    "report",
    "scenarios",
)
# This folder builds the shipped papers, which takes minutes. It runs only if it is named.
collect_ignore = ["whole"]


def pytest_configure():
    # The workers that start after this fill all cores, so numpy's own threads would only spin.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # As in littoral's own commands, looking for garbage less often saves a tenth of the time.
    gc.set_threshold(200_000)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help=f"leave out {', '.join(SLOW)}")


def pytest_ignore_collect(collection_path, config):
    if config.getoption("quick") and collection_path in [CHECKOUT / "tests" / n for n in SLOW]:
        return True
    return None


@pytest.fixture(scope="session")
def reference():
    """The folder of other people's data, which is not part of the project."""
    folder = os.environ.get("LITTORAL_REFERENCE_DATA")
    if not folder:
        pytest.skip("LITTORAL_REFERENCE_DATA does not name a folder of reference data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def step_of():
    """A step of one of the five papers, on its printed numbers and the committed tables."""
    project = Project(CHECKOUT)
    judges = {job.paper.id: job for job in plan(project) if job.stage == "judge"}
    return lambda paper, **moved: Step(sources_of(judges[paper]), moved)


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "google-chrome", "chromium-browser")
    path = next(filter(None, map(shutil.which, names)), None)
    if not path and not os.environ.get("CI"):
        pytest.skip("no Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
