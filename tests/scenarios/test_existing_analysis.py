"""littoral in a repository that was there first, with R, rules and libraries of its own."""

import json
import os
import shutil
import sys

import pytest
import yaml

from littoral.project.starting import new_project
from projects import Folder

THEIRS = {
    ".gitignore": "*.Rhistory\n",
    "config.yaml": "alpha: 0.05\n",
    "data/raw.csv": "x,y\n1,2\n2,4.1\n3,5.9\n",
    "fit.R": 'd <- read.csv("data/raw.csv")\ncat(coef(lm(y ~ x, d))[[2]])\n',
    "results/old fit.csv": "slope\n2\n",
}
ABOUT = "format: 1\nname: Mine\ntitle: Mine\nauthors: none\nquestion: Why?\ndoi: 10.1000/182\n"
JUDGE = """import subprocess
import shapely_thing

def slope(step):
    said = subprocess.run(["Rscript", "fit.R"], capture_output=True, check=True).stdout
    return {"slope": float(said)}
"""
RULE = """
rule copy:
    input: "notes/source.txt"
    output: "notes/copy.txt"
    shell: "cp {input} {output}"
"""


def write(folder, files):
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text)


def paper(printed, judge):
    return {
        "data/mine/paper.yaml": ABOUT,
        "data/mine/prose.csv": f"id,locator,quantity,printed,unit,role\n{printed}\n",
        "data/mine/claims.csv": "id,expected\n*,reproduced\n",
        "papers/mine/judge.py": judge,
    }


def test_r_a_library_and_a_rule_reach_the_record_the_ci_and_the_export(tmp_path):
    if not shutil.which("Rscript") and not os.environ.get("CI"):
        pytest.skip("no Rscript on the PATH")
    library = {
        "shapely_thing.py": "",
        "some_shapes-1.2.dist-info/METADATA": "Name: some-shapes\nVersion: 1.2\n",
        "some_shapes-1.2.dist-info/top_level.txt": "shapely_thing\n",
    }
    write(tmp_path / "site-packages", library)
    repository = Folder(
        tmp_path / "study", variables={"PYTHONPATH": str(tmp_path / "site-packages")}
    )
    write(repository.root, THEIRS)
    repository.commit()
    assert "settings are in littoral.yaml" in repository.littoral("init", ".", "--empty").stderr
    write(
        repository.root, paper("slope,p. 1,slope,1.95,,result", JUDGE) | {"notes/source.txt": "a"}
    )
    repository.edit(
        "Snakefile", "rules.all.input,\n", f'rules.all.input,\n        "notes/copy.txt",\n{RULE}'
    )
    repository.edit("envs/environment.yaml", "  - pip", "  - pip\n  - r-base")

    repository.run()
    assert repository.claims("mine")["slope", "as-printed"]["verdict"] == "reproduced"
    assert (repository / "notes/copy.txt").read_text() == "a"
    status = repository.command("git", "status", "--porcelain", "-uall").stdout
    assert all(line.startswith("??") for line in status.splitlines())
    assert not any(name in status for name in ("build/", "logs/", ".snakemake/", "report/"))
    assert "cannot see what Rscript read" in repository.littoral("audit").stdout.splitlines()[0]
    repository.littoral("check")

    version = repository.command("Rscript", "-e", "cat(format(getRversion()))").stdout
    needs = f"some-shapes==1.2\n# program Rscript {version}\n"
    assert repository.littoral("needs").stdout == needs
    workflow = yaml.safe_load((repository / ".github/workflows/littoral.yml").read_text())
    step = next(step for step in workflow["jobs"]["check"]["steps"] if step.get("id") == "needs")
    repository.variables |= {"RUNNER_TEMP": str(tmp_path), "GITHUB_OUTPUT": str(tmp_path / "out")}
    stand_ins = f'pip() {{ cat "$3"; }}; littoral() {{ "{sys.executable}" -m littoral "$@"; }}\n'
    assert repository.command("sh", "-ec", stand_ins + step["run"]).stdout == needs * 2
    assert (tmp_path / "out").read_text() == f"r={version}\n"

    repository.littoral("export", tmp_path / "crate")
    crate = Folder(tmp_path / "crate")
    assert (crate / "envs/needs.txt").read_text() == needs
    assert f"Rscript {version}" in (crate / "README.md").read_text()
    for path in ("Snakefile", "envs/environment.yaml", "notes/source.txt", "fit.R", "data/raw.csv"):
        assert (crate / path).read_bytes() == (repository / path).read_bytes()

    origin = json.dumps({"url": "file:///somewhere", "dir_info": {}})
    write(tmp_path / "site-packages", {"some_shapes-1.2.dist-info/direct_url.json": origin})
    told = repository.littoral("export", tmp_path / "other", status=1).stderr
    assert "cannot rebuild itself: the library some-shapes" in told


FIT = """
print("My own rules are read.")

rule fit:
    output: "fitted.csv"
    shell: "sh fit.sh"
"""


def test_a_table_from_a_rule_follows_what_its_script_reads(tmp_path):
    new_project(tmp_path, empty=True)
    files = {
        "data/mine/paper.yaml": ABOUT + "tables: {table_1: {locator: T, output: fitted.csv}}\n",
        "data/mine/table_1.csv": "term,value\nslope,2.0\n",
        "data/mine/claims.csv": "id,expected\n*,reproduced\n",
        "fit.sh": "cp raw.csv fitted.csv\n",
        "raw.csv": "term,value\nslope,2.01\n",
        "Snakefile": (tmp_path / "Snakefile").read_text() + FIT,
    }
    write(tmp_path, files)
    project = Folder(tmp_path)
    assert "mine,1,0,0,0,0,0" in project.littoral("run").stdout
    project.littoral("audit")
    project.edit("raw.csv", "2.01", "3")
    assert "raw.csv changed" in project.littoral("audit", status=1).stdout
    project.run()
    assert [row["verdict"] for row in project.claims("mine").values()] == ["differs"]
    project.littoral("audit")


CHAOS = """import numpy as np
import pandas as pd

def chain(step):
    x, values = 0.3, []
    for _ in range(4000):
        # The Ricker map, which doubles a last digit's error every other step.
        x = x * float(np.exp(3.0 * (1 - x))) * (1 + 1e-3 * float(np.sin(x)))
        values.append(x)
    return pd.DataFrame({"x": values})
"""
MEAN = 'def mean(step):\n    return {"mean": step.table("chain")["x"].mean()}\n'
OTHER_PROCESSOR = {
    "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4",
    "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR",
    "OPENBLAS_CORETYPE": "Nehalem",
}


def test_a_chaotic_model_is_checked_on_another_processor(tmp_path):
    new_project(tmp_path, empty=True)
    write(tmp_path, paper("mean,p. 1,mean,1.0,,result", MEAN) | {"papers/mine/simulate.py": CHAOS})
    here = Folder(tmp_path)
    elsewhere = Folder(tmp_path, variables=OTHER_PROCESSOR)
    elsewhere.run()
    drifted = here.littoral("check", status=None)
    if drifted.returncode == 0:
        pytest.skip("this processor cannot imitate another")
    assert "results/mine/chain.csv" in drifted.stdout
    assert "0 of 0 files" in here.littoral("check", "--verdicts-only").stderr

    write(tmp_path, {"data/mine/paper.yaml": ABOUT + "may_drift: {chain.csv: It is chaotic.}\n"})
    here.edit("data/mine/claims.csv", "reproduced", "differs")
    done = here.littoral("check", status=1)
    assert "Not compared (It is chaotic): results/mine/chain.csv" in done.stderr
    assert [line.split(",")[0] for line in done.stdout.splitlines()[1:]] == ["data/mine/claims.csv"]
