"""Time and memory of the workflow: beside the last release, and at ten times the runs.

Run it in a checkout with its git history: .venv/bin/python benchmarks/workflow.py
"""

import compileall
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

from littoral.pipeline.jobs import plan
from littoral.project.folder import Project

CHECKOUT = Path(__file__).resolve().parents[1]
LAST_RELEASE = "3bb0782"
ROUNDS = 3
TRIED = {
    "heip_smol_1976": "model.H1=200",
    "heip_1977": "criteria.alike=1.3",
    "ursin_1974": "criteria.alike=1.3",
}
LARGER = {
    "li_1996": {"search": {"size": 10}, "sensitivity": {"size": 10, "sobol_samples": 4096}},
    "flynn_pereira": {"runs": 100_000, "sweep": {"runs": 20_000}},
}


def measure(root, *words, code=CHECKOUT):
    """Seconds, and the most megabytes of any one process."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    environment = os.environ | {"PYTHONPATH": str(code / "workflow")}
    process = subprocess.Popen([sys.executable, "-m", *words], cwd=root, env=environment, **quiet)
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
        *(measure(root, "littoral.stages", name, "{}", "1") for name in names), strict=True
    )
    return sum(seconds), max(megabytes)


def beside_the_last_release(folder):
    """Whole rebuilds in turn, with the same libraries. Leaves today's project in `folder`."""
    release = folder / "release"
    root = folder / "project"
    release.mkdir()
    archive = subprocess.check_output(["git", "archive", LAST_RELEASE], cwd=CHECKOUT)
    subprocess.run(["tar", "-x"], input=archive, cwd=release, check=True)
    runs = {release: [], CHECKOUT: []}
    for code in runs:
        compileall.compile_dir(code / "workflow/littoral", quiet=1)
    for code in [*runs] * ROUNDS:
        shutil.rmtree(root, ignore_errors=True)
        measure(folder, "littoral", "init", "project", code=code)
        runs[code].append(measure(root, "littoral", "run", code=code))
    for label, results in zip((LAST_RELEASE, "today"), runs.values(), strict=True):
        times = ", ".join(f"{seconds:.1f}" for seconds, _ in results)
        print(f"whole rebuild, {label}: {times} s")
    ratios = [now[0] / then[0] for then, now in zip(*runs.values(), strict=True)]
    print(f"today takes {statistics.median(ratios):.2f} of the time of {LAST_RELEASE}")


def everyday_commands(root):
    def show(label, *words):
        print(f"{label}: {measure(root, 'littoral', *words)[0]:.1f} s")

    show("nothing to do", "run")
    show("audit", "audit")
    for paper, change in TRIED.items():
        show(f"try {paper}", "try", paper, "--set", change)
    for paper in LARGER:
        about = root / "data" / paper / "paper.yaml"
        content = yaml.safe_load(about.read_text())
        next(iter(content["conclusions"].values()))["text"] += " Edited."
        about.write_text(yaml.safe_dump(content, sort_keys=False))
        time_to_verdicts(root, paper, "a conclusion's words")
    # The package's own judge.py must not be edited, so a copy of the package is.
    code = root.parent / "copy"
    ignored = shutil.ignore_patterns(".*v", ".git", "results", "build")
    shutil.copytree(CHECKOUT, code, ignore=ignored)
    # Snakemake has to learn the copy's paths first, or it would start every job.
    measure(root, "littoral", "run", "--", "--keep-going", code=code)
    for paper in TRIED:
        with (code / "workflow/littoral/papers" / paper / "judge.py").open("a") as file:
            file.write("# edited\n")
        time_to_verdicts(root, paper, "judge.py", code)


def time_to_verdicts(root, paper, edited, code=CHECKOUT):
    start = time.time()
    seconds, _ = measure(root, "littoral", "run", code=code)
    judged = (root / "logs" / f"judge_{paper}.log").stat().st_mtime - start
    print(f"{paper}, {edited} edited: verdicts in {judged:.1f} s, report in {seconds:.1f} s")


def main():
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder, "project")
        beside_the_last_release(Path(folder))
        everyday_commands(root)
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
