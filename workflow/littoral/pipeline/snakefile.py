"""What the Snakefile and its rules need to know of the project."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from littoral import PACKAGE
from littoral.errors import InputError
from littoral.pipeline import safeguards
from littoral.pipeline.jobs import Job, caption_file, plan
from littoral.project.folder import Project


class Workflow:
    def __init__(self, workflow: Any, overrides: dict[str, Any]) -> None:
        try:
            if overrides:
                raise InputError(
                    "--config and --configfile would escape the provenance records",
                    "Edit config.yaml instead",
                )
            self._project = Project(Path.cwd())
            self._jobs = {job.name: job for job in plan(self._project)}
        except InputError as error:
            print(f"littoral: {error}", file=sys.stderr)
            raise SystemExit(2) from None
        self.paper_jobs = [job for job in self._jobs.values() if job.paper]
        self.targets = [job.stamp for job in self._jobs.values()]
        # Under one name, whichever link started it: a changed parameter would rerun every job.
        plain = Path(sys.executable).with_name("python")
        self.python = (
            str(plain) if plain.exists() and plain.samefile(sys.executable) else sys.executable
        )
        if "CONDA" in {method.name for method in workflow.deployment_settings.deployment_method}:
            # The conda environment holds the libraries, but not littoral.
            self.python = "python"
            os.environ["PYTHONPATH"] = str(PACKAGE.parent)

    def job(self, name: str) -> Job:
        return self._jobs[name]

    def priority(self, job: Job) -> int:
        """Long chains first; notebooks fill the gaps that they leave."""
        if job.paper is None or job.stage == "notebook":
            return 0
        return 2 if job.paper.steps["ensembles"] else 1

    def with_captions(self, job: Job, report: Callable[..., str]) -> list[str]:
        """The job's outputs, with its tables and figures marked for `snakemake --report`."""
        suffix = ".png" if job.stage == "plot" else ".csv"
        category = job.paper.description["name"] if job.paper else "All papers"
        return [
            report(path, caption=str(self._project.root / caption_file(path)), category=category)
            if path.startswith("results/") and path.endswith(suffix)
            else path
            for path in job.outputs
        ]

    def start(self) -> None:
        safeguards.lock(self._project.root)
        safeguards.keep_results(self._project.root)

    def fail(self) -> None:
        safeguards.restore_results(self._project.root)
        for _, message in safeguards.failures(self._project.root):
            print(f"littoral: {message}", file=sys.stderr)

    def succeed(self) -> None:
        safeguards.release_results(self._project.root)
