"""Starts the jobs of a run, usually through Snakemake, with the user's arguments after ours."""

import contextlib
import io
import json
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TextIO

from littoral.errors import InputError
from littoral.pipeline import undo
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import plan
from littoral.pipeline.own_rules import RuleInputs
from littoral.pipeline.snakemake_adapter import Arguments
from littoral.project.folder import Project
from littoral.project.overrides import merged
from littoral.reading.yaml_file import read_yaml

# Under this key of Snakemake's config, a cluster's nodes learn how to make the same plan.
_LAUNCH_KEY = "littoral_run"


@dataclass(frozen=True)
class Plan:
    """The jobs of one run."""

    project: Project
    collected: list[str]
    """The papers that the ledger and the report cover."""
    jobs: list[Job]
    due: set[str]
    """The names of the jobs that must be started."""

    def options(self, job: Job, used: RuleInputs | None = None) -> str:
        """Return what a job must know beyond the project's files, as JSON for its command line.

        Snakemake runs a job again when this changes, so it holds only what concerns the job.
        """
        # Shards, and the jobs that merge them, must agree on their number.
        overrides = self.project.overrides if job.is_shard or job.shards else job.overrides
        collected = None if job.paper else self.collected
        return json.dumps({"overrides": overrides, "collected": collected, "rule_inputs": used})

    def as_config(self) -> str:
        """Return the argument of --config from which `plan_from_config` makes this plan again."""
        told = {"collected": self.collected, "overrides": self.project.overrides}
        # In hex, or Snakemake would read it as YAML and turn its numbers into text. The x keeps the
        # hex itself from being read as a number.
        return f"{_LAUNCH_KEY}=x{json.dumps(told).encode().hex()}"


def plan_from_config(root: Path, config: dict[str, Any]) -> Plan | None:
    """On a cluster's node, return the plan of the `littoral run` that sent the job there."""
    if _LAUNCH_KEY not in config:
        return None
    told = json.loads(bytes.fromhex(config[_LAUNCH_KEY].removeprefix("x")))
    project = Project(root, told["overrides"])
    # The node is told which job to run, so none needs to be due.
    return Plan(project, told["collected"], plan(project, told["collected"]), due=set())


# Hands the plan to the Snakefile, which Snakemake reads in this process, so that it is made once.
LAUNCHED: ContextVar[Plan | None] = ContextVar("launched", default=None)


class _WatchedStream(io.TextIOBase):
    """A stream that notes whether anything was written to it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.used = False

    def write(self, text: str) -> int:
        self.used |= bool(text)
        return self._stream.write(text)

    def flush(self) -> None:
        self._stream.flush()

    def isatty(self) -> bool:
        return self._stream.isatty()


class Launch:
    """One start of the workflow. `extra` holds the user's arguments for Snakemake."""

    def __init__(self, project: Project, extra: Sequence[str]) -> None:
        self._project = project
        self._extra = list(extra)
        self.was_query = False
        """Whether Snakemake was only asked for a dry run, a graph or a list, and printed it."""

    @cached_property
    def _arguments(self) -> Arguments:
        # Not read sooner, since importing Snakemake takes most of the time of a short run.
        root = self._project.root
        ours = ["--snakefile", str(self._project.snakefile), "--cores", "all"]
        # We hold a lock of our own. Snakemake's outlives a kill, and fails in a path with braces.
        ours += ["--scheduler", "greedy", "--rerun-incomplete", "--nolock"]
        with contextlib.chdir(root):
            arguments = Arguments([*ours, *self._extra])
        if arguments.directory and (root / arguments.directory).resolve() != root:
            remedy = "Go to that project, and run `littoral run` there"
            raise InputError("--directory names another folder than this project's", remedy)
        return arguments

    @property
    def targets(self) -> list[str]:
        """The files and rules that the user asked for."""
        return self._arguments.targets if self._extra else []

    @property
    def config(self) -> dict[str, Any]:
        """The overrides that --configfile and --config give."""
        if not self._extra:
            return {}
        config: dict[str, Any] = {}
        for path in self._arguments.config_files:
            config = merged(config, read_yaml(self._project.root / path) or {})
        try:
            return dict(merged(config, self._arguments.config()))
        except ValueError:
            remedy = "Write it like --config 'papers={my_paper: {seed: 2}}'"
            raise InputError("--config takes KEY=VALUE, with no dot in KEY", remedy) from None

    def run(self, planned: Plan, targets: list[str]) -> int:
        """Have Snakemake build the targets, and return the exit status."""
        # The jobs report their own progress and faults. Snakemake's messages are shown only if the
        # user gave it arguments, or if it fails though no job has.
        held_back = io.StringIO()
        output = _WatchedStream(sys.stdout)

        def start_snakemake() -> bool:
            LAUNCHED.set(planned)
            with (
                contextlib.chdir(self._project.root),
                contextlib.redirect_stderr(sys.stderr if self._extra else held_back),
                contextlib.redirect_stdout(output),
            ):
                return self._arguments.run(targets, planned.as_config())

        # LAUNCHED is set only in this copy of the context.
        succeeded = copy_context().run(_undone_on_failure, start_snakemake, planned)
        # Without arguments of the user's, any output is a `print` in their own Snakefile.
        self.was_query = bool(self._extra) and (output.used or self._arguments.is_dry_run)
        return 0 if succeeded else self._report_failure(held_back.getvalue())

    def run_without_snakemake(self, planned: Plan, jobs: list[Job]) -> int:
        """Run jobs one by one as their rules would. That saves a second or two."""
        root = self._project.root

        def start_jobs() -> bool:
            undo.begin(root)
            for job in jobs:
                command = [sys.executable, "-m", "littoral.stages", job.name, planned.options(job)]
                if subprocess.call(command, cwd=root) != 0:
                    return False
            undo.end(root)
            return True

        return 0 if _undone_on_failure(start_jobs, planned) else self._report_failure("")

    def _report_failure(self, held_back: str) -> int:
        """Print why the run failed, and return the exit status.

        If the user gave arguments for Snakemake, its output was not held back and has said why.
        """
        root = self._project.root
        if shutil.disk_usage(root).free < 1_000_000:
            raise InputError("the disk is full", "Free some space; no result is lost", file=root)
        failures = undo.failures(root)
        if not self._extra:
            messages = "".join(f"littoral: {message}\n" for _, message in failures)
            print(messages or held_back, end="", file=sys.stderr)
        return max([1, *(status for status, _ in failures)])


def _undone_on_failure(work: Callable[[], bool], planned: Plan) -> bool:
    """Call `work`, which returns whether it succeeded. If not, put the earlier results back."""
    interrupts = []

    def interrupt(number: int, _: object) -> None:
        interrupts.append(number)
        raise KeyboardInterrupt

    handlers = {signal.SIGINT: signal.signal(signal.SIGINT, interrupt)}
    # A terminal that closes is like Ctrl-C, except under nohup.
    if signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        handlers[signal.SIGHUP] = signal.signal(signal.SIGHUP, interrupt)
    succeeded = False
    try:
        succeeded = work()
    finally:
        if not succeeded:
            undo.roll_back(planned.project.root, planned.jobs)
        for number, handler in handlers.items():
            signal.signal(number, handler)
    # Snakemake stops its jobs at Ctrl-C, but then reports it as their failure.
    if interrupts:
        raise KeyboardInterrupt
    return succeeded
