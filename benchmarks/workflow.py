"""Time and memory of the whole workflow, and of the ensembles at ten times their runs.

Run it in the checkout: .venv/bin/python benchmarks/workflow.py
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

from littoral.pipeline.jobs import plan
from littoral.project.folder import Project

LARGER = {
    "li_1996": {"search": {"size": 10}, "sensitivity": {"size": 10, "sobol_samples": 4096}},
    "flynn_pereira": {"runs": 100_000, "sweep": {"runs": 20_000}},
}


def measure(root, *words):
    """Seconds, and the most megabytes of any one process."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, "-m", *words], cwd=root, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        raise SystemExit(f"{' '.join(words)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def ensemble_jobs(root, paper):
    names = [
        j.name
        for j in plan(Project(root))
        if j.paper and j.paper.id == paper and j.stage in ("ensembles", "simulate")
    ]
    seconds, megabytes = zip(
        *(measure(root, "littoral.stages", name) for name in names), strict=True
    )
    return sum(seconds), max(megabytes)


def main():
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder, "project")
        measure(folder, "littoral", "init", "project")
        for label, command in (
            ("whole workflow", "run"),
            ("nothing to do", "run"),
            ("audit", "audit"),
        ):
            print(
                "{:<16}{:6.1f} s, at most {:.0f} MB in one process".format(
                    label, *measure(root, "littoral", command)
                )
            )
        default = {paper: ensemble_jobs(root, paper) for paper in LARGER}
        (root / "config.yaml").write_text(yaml.safe_dump({"papers": LARGER}))
        for paper, (seconds, megabytes) in default.items():
            longer, more = ensemble_jobs(root, paper)
            print(
                f"{paper}: {seconds:.1f} s and {megabytes:.0f} MB; at ten times the runs, "
                f"{longer / seconds:.1f} times the time and {more / megabytes:.2f} times the memory"
            )


if __name__ == "__main__":
    main()
