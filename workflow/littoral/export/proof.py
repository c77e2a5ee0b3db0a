"""Tries an export with its own copy of littoral, to learn whether it can rebuild itself."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Collection
from pathlib import Path

from littoral.project import layout
from littoral.project.folder import Project
from littoral.provenance.needs import Needs

_SCRIPTS = (".py", ".r", ".rmd", ".qmd", ".jl", ".m", ".sh", ".smk")


def obstacles(
    project: Project, staged: Path, needed: Needs, left_out: Collection[str], *, rebuild: bool
) -> list[str]:
    """Return the reasons why the export in `staged` cannot rebuild itself.

    The export is always audited. With `rebuild` it is run first. Without, a project that has rules
    of its own gets a dry run. Inputs that were left out do not count as a reason.
    """
    found = [
        f"the library {name} was not installed from an index, so pip cannot find it; "
        "give its address in envs/runtime.lock"
        for name in needed.not_from_an_index()
    ]
    before = set(staged.iterdir())
    if rebuild:
        found += _run_problems(staged)
    elif project.has_own_rules and not left_out:
        found += _run_problems(staged, "--", "--dry-run", "--forceall")
    found += _audit_problems(staged, left_out)[:1]
    for name in (layout.BUILD, layout.LOGS, ".snakemake"):
        if staged / name not in before:
            shutil.rmtree(staged / name, ignore_errors=True)
    return found


def tied_to_this_machine(project: Project, inputs: list[str]) -> list[str]:
    """Name each script that holds the project's full path, and so would not read the export."""
    return [
        f"{path} holds the full path of this project; give paths from the project's folder"
        for path in inputs
        if (project.root / path).is_file()
        and (Path(path).suffix.lower() in _SCRIPTS or path == "Snakefile")
        and os.fsencode(project.root) in (project.root / path).read_bytes()
    ]


def _audit_problems(staged: Path, left_out: Collection[str]) -> list[str]:
    done = _call(staged, "audit", "--json")
    if not done.stdout:
        return [f"`littoral audit` fails in it ({_last_lines(done)})"]
    return [
        "in it, {path} is {state} ({reason})".format_map(problem)
        for problem in json.loads(done.stdout)["problems"]
        # Leaving an input out makes some results stale or unverifiable, as the user expects.
        if problem["job"] and not (left_out and problem["state"] in ("stale", "unverifiable"))
    ]


def _run_problems(staged: Path, *words: str) -> list[str]:
    done = _call(staged, "run", *words)
    return [f"`littoral run` fails in it ({_last_lines(done)})"] if done.returncode else []


def _last_lines(done: subprocess.CompletedProcess[str]) -> str:
    lines = [*done.stdout.splitlines(), *done.stderr.splitlines()]
    return " ".join(" ".join(lines[-4:]).split())


def _call(staged: Path, *words: str) -> subprocess.CompletedProcess[str]:
    """Run a command of the export's own copy of littoral, and leave no bytecode there."""
    variables = {"PYTHONPATH": str(staged / "workflow"), "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.run(
        [sys.executable, "-m", "littoral", *words],
        cwd=staged,
        env=os.environ | variables,
        capture_output=True,
        text=True,
    )
