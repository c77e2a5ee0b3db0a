import re
import shutil
import subprocess
import sys
import venv

import numpy as np
import pandas as pd
import pytest

from littoral.ecology.curves import logistic
from littoral.papers.li_1996 import searches
from projects import CHECKOUT, LARGE_PAPERS, Folder, project_with


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.route(re.compile("^(?!file:|data:)"), lambda route: route.abort())
    yield page
    page.close()
    assert faults == []


@pytest.fixture(scope="session")
def whole(tmp_path_factory):
    """The three small papers, regenerated outside the checkout by littoral from its wheel.

    `littoral check` does that for all five, and CI runs it beside the tests.
    """
    folder = tmp_path_factory.mktemp("installed")
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run(
        [*pip, "wheel", "--no-deps", "--no-build-isolation", "--no-index", "-w", folder, CHECKOUT],
        check=True,
    )
    environment = folder / "an environment"
    venv.create(environment, symlinks=True)
    python = str(environment / "bin" / "python")
    subprocess.run(
        [*pip, "--python", python, "install", "--no-deps", "--no-index", *folder.glob("*.whl")],
        check=True,
    )
    # The libraries are borrowed. Their .pth files, which lead to the checkout, are not read this
    # way.
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(
        "\n".join(p for p in sys.path if p.endswith("-packages"))
    )
    outside = Folder(folder, python, forked=False)
    assert (
        str(packages)
        in outside.command(python, "-c", "import littoral; print(littoral.__file__)").stdout
    )
    outside.command(environment / "bin" / "littoral", "init", "my project")
    for paper in LARGE_PAPERS:
        shutil.rmtree(folder / "my project/data" / paper)
    project = Folder(folder / "my project", python, forked=False)
    project.run()
    return project


@pytest.fixture(scope="session")
def slotted(tmp_path_factory, step_of):
    """The two large papers, built with few runs, made-up series in their slots, and a scenario."""
    project = project_with(tmp_path_factory.mktemp("slotted"), *LARGE_PAPERS)
    shutil.copytree(CHECKOUT / "workflow/notebooks", project / "workflow/notebooks")
    _give_nematodes(project, searches.twin_samples(step_of("li_1996"), 7))
    _give_amphipods(project)
    project.run()
    return project


def _give_nematodes(project, samples):
    dates = np.datetime64("1990-12-31") + samples.day.astype(int)
    long = pd.DataFrame({"date": dates, "group": samples.group, "biomass": samples.biomass})
    table = long.pivot(index="date", columns="group", values="biomass")
    table.columns = ["1A", "1B", "2A", "2B"]
    drivers = {
        "temperature": 12 - 8 * np.cos(2 * np.pi * (table.index.day_of_year - 30) / 365),
        "detritus": 2e8,
        "protohydra": 9e3,
        "turbellaria": 1e3,
        "polychaetes": 3e5,
        "epibenthos": 1.7,
    }
    slots = [*drivers, *(f"biomass_{group.lower()}" for group in table)]
    table.assign(**drivers).to_csv(project / "samples.csv")
    scenario = {"name": "=$\\frac$ *a* <b>", "parameters": {"CIR": 0.8}}
    project.configure("li_1996", slots=dict.fromkeys(slots, "samples.csv"), scenarios=[scenario])


def _give_amphipods(project):
    days = np.arange(0, 360, 30)
    wave = np.cos(2 * np.pi * days / 180)
    counts = {
        "hyale_nigra": 2000 - 1000 * wave,
        "caprella_danilevskii": 1500 + 500 * wave,
        "caprella_penantis": 900 + 600 * wave,
    }
    growth = logistic(days, 0.03, 4000, 50) * (1 + 1e-4 * wave)
    table = pd.DataFrame({"date": np.datetime64("1997-03-13") + days, **counts, "density": growth})
    table.to_csv(project / "counts.csv")
    slots = {f"{name}_counts": {"file": "counts.csv", "y": name} for name in counts}
    project.configure(
        "flynn_pereira",
        slots=slots | {"hyale_nigra_growth": "counts.csv"},
        scenarios=[{"name": "NA", "growth_rate": [0.1] * 3, "lowest_noise": 0.5}],
        # More than one batch of runs.
        runs=2100,
    )
