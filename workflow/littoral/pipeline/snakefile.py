"""Gives the Snakefile and its rules what they need to know of the project."""

import logging
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from snakemake.io import report  # type: ignore[import-untyped]
from snakemake.ioflags import update  # type: ignore[import-untyped]

from littoral import PACKAGE
from littoral.errors import InputError
from littoral.pipeline import undo
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import plan
from littoral.pipeline.launch import LAUNCHED, Plan, plan_from_config
from littoral.pipeline.locking import lock
from littoral.pipeline.own_rules import RuleInputs, rule_inputs
from littoral.pipeline.retiring import require_readable_papers
from littoral.pipeline.snakemake_adapter import Engine
from littoral.pipeline.staleness import due
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.upgrade import needs_upgrade, upgrade
from littoral.provenance.records import file_hash
from littoral.writing.messages import log_to


class Workflow:
    """The object that the Snakefile and the files in workflow/rules/ call `project`."""

    def __init__(self, workflow: Any, config: dict[str, Any]) -> None:
        self._engine = Engine(workflow)
        self._forced: dict[str, bool] = {}
        """Whether the user forced each job. It is noted before we force any job ourselves."""
        self._rule_inputs: dict[str, RuleInputs] = {}
        try:
            self._plan = LAUNCHED.get() or self._planned(config)
        except InputError as error:
            print(f"littoral: {error}", file=sys.stderr)
            raise SystemExit(2) from None
        self._project = self._plan.project
        self.targets = [job.stamp for job in self._plan.jobs if not job.is_shard]
        environment = str(self._project.own_or_shipped("envs/environment.yaml"))
        # Snakemake fills in what stands in single braces.
        self.environment = environment.replace("{", "{{").replace("}", "}}")
        if self._engine.uses_conda:
            # For envs/environment.post-deploy.sh.
            home = self._project.own_or_shipped("envs/runtime.lock").parents[1]
            os.environ |= {"LITTORAL_HOME": str(home), "LITTORAL_PACKAGE": str(PACKAGE)}

    def _planned(self, config: dict[str, Any]) -> Plan:
        """Make the plan. This is needed under plain Snakemake, and on a cluster's node."""
        project = Project(Path.cwd())
        if not project.config_file.is_file():
            remedy = "Start Snakemake in the project's folder, or name that with --directory"
            raise InputError("no project here (no config.yaml)", remedy, file=project.root)
        if planned := plan_from_config(project.root, config):
            return planned
        if needs_upgrade(project):
            log_to("littoral", logging.StreamHandler())
            lock(project.root)
            project = upgrade(project)
        require_readable_papers(project)
        # The config of a workflow that uses this one has keys of its own.
        if self._engine.is_module or project.has_own_rules:
            config = {key: value for key, value in config.items() if key in project.config}
        if config:
            project = project.overridden(config)
        jobs = plan(project)
        for job in jobs:
            if job.fault:
                raise job.fault
        return Plan(project, list(project.papers), jobs, due(jobs))

    def jobs(self, stage: str) -> list[Job]:
        return [job for job in self._plan.jobs if job.stage == stage]

    def python(self, wildcards: object) -> str:
        """Return the interpreter's path, which is the same whichever link to it was started."""
        if self._engine.uses_conda:
            return "python"
        plain = Path(sys.executable).with_name("python")
        return str(plain) if plain.exists() and plain.samefile(sys.executable) else sys.executable

    def code(self, job: Job, module: str) -> list[str]:
        """Return the paper's file of steps, if it has one, as an input of the job's rule."""
        assert job.paper
        path = job.paper.code / f"{module}.py"
        if not path.exists():
            return []
        if path.is_relative_to(self._project.root):
            path = path.relative_to(self._project.root)
        return self.files([str(path)])

    def files(self, paths: list[str]) -> list[str]:
        """Leave out any path that holds a brace, which Snakemake would read as a wildcard.

        `staleness` still notices a change in such a file.
        """
        return [path for path in paths if "{" not in path]

    def when_stale(self, job: Job) -> Callable[[object], list[str]]:
        """Return an input function that makes Snakemake run the job if it is due.

        The function gives the files that the job opens and the user's own rules make, so that those
        rules run first.
        """

        def inputs(wildcards: object) -> list[str]:
            if not self._forced:
                # This is the first call. From here on, only the gate changes our files.
                outputs = (path for each in self._plan.jobs for path in _all_outputs(each))
                self._engine.leave_alone({layout.REPORT, *outputs})
            if job.name not in self._forced:
                self._forced[job.name] = self._engine.is_forced(_all_outputs(job))
            if job.name in self._plan.due:
                self._engine.force(job.stamp)
            if self._forced[job.name]:
                for shard in job.shards:
                    self._engine.force(shard.stamp)
            return self._made_by_own_rules(job) if self._project.has_own_rules else []

        return inputs

    def _made_by_own_rules(self, job: Job) -> list[str]:
        """Return the files that the job opens and the user's own rules make.

        Those rules are forced if a file that they use has changed, whether they list it or not.
        """
        record = job.last_record()
        opened = {*job.declared_files, *(record.opened if record else ())}
        made = sorted(filter(self._engine.recipes_for, {*opened, *job.inputs}))
        used = rule_inputs(self._project, self._engine, made)
        self._rule_inputs[job.name] = used
        hashes = {path: file_hash(self._project.root / path) for path in used.files}
        if record and any(record.inputs.get(path, now) != now for path, now in hashes.items()):
            for path in made:
                self._engine.force(path)
        return [path for path in made if path not in job.inputs]

    def forced(self, job: Job) -> Callable[[object], int]:
        """Return a function that gives 1 if the user forced the job, and else 0.

        A rule passes this on as a resource. If it were a parameter, Snakemake would run the job
        again when it went back to 0.
        """
        return lambda wildcards: int(self._forced.get(job.name, False))

    def options(self, job: Job) -> Callable[[object], str]:
        """Return a function that gives the job's options, once `when_stale` has been called."""
        return lambda wildcards: self._plan.options(job, self._rule_inputs.get(job.name))

    def priority(self, job: Job) -> int:
        """Return 2 for the jobs of a paper with ensembles, which takes longest, and else 1.

        Notebooks keep Snakemake's default of 0, so they run when a core would be idle.
        """
        return 2 if job.paper and job.paper.steps["ensembles"] else 1

    def outputs(self, job: Job, name: str) -> list[str]:
        """Return the job's outputs of this name. Tables and figures are marked for --report."""
        suffix = ".png" if job.stage == "plot" else ".csv"
        category = job.paper.name if job.paper else "All papers"
        marked = []
        for path in job.makes[name]:
            if layout.is_result(path) and path.endswith(suffix):
                caption = str(self._project.root / layout.caption(path))
                path = report(path, caption=caption, category=category)
            marked.append(self.guarded(path))
        return marked

    def guarded(self, path: str) -> Any:
        """Mark an output so that Snakemake does not delete it before its job."""
        return update(path)

    # The Snakefile calls the next three from `onstart`, `onerror` and `onsuccess`.

    def start(self) -> None:
        lock(self._project.root)
        undo.begin(self._project.root)

    def fail(self) -> None:
        undo.roll_back(self._project.root, self._plan.jobs)
        for _, message in undo.failures(self._project.root):
            print(f"littoral: {message}", file=sys.stderr)

    def succeed(self) -> None:
        undo.end(self._project.root)


def _all_outputs(job: Job) -> list[str]:
    return [*job.outputs, job.record, job.stamp]
