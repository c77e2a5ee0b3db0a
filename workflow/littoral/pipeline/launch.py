"""Starts Snakemake on a project, with the user's arguments added to ours."""

import contextlib
import io
import json
import shutil
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, TextIO

from littoral import SNAKEFILE
from littoral.errors import InputError
from littoral.pipeline import safeguards
from littoral.pipeline.job import Job
from littoral.project.folder import Project
from littoral.project.overrides import merged

# Under this key of Snakemake's config, which reaches a cluster's nodes too, the Snakefile learns
# of the papers to collect, of the jobs that we force because they are stale, and of overrides.
LAUNCH_KEY = "littoral_run"


class Finished(NamedTuple):
    status: int
    only_told: bool
    """Snakemake was asked for a dry run, a graph or a list, and standard output is its own."""


class _Noticing(io.TextIOBase):
    def __init__(self, stream: TextIO) -> None:
        self._stream, self.used = stream, False

    def write(self, text: str) -> int:
        self.used |= bool(text)
        return self._stream.write(text)

    def flush(self) -> None:
        self._stream.flush()

    def isatty(self) -> bool:
        return self._stream.isatty()


class Launch:
    def __init__(self, project: Project, extra: Sequence[str]) -> None:
        self._project, self._extra = project, list(extra)

    @cached_property
    def _parsed(self) -> tuple[ArgumentParser, Namespace]:
        from snakemake.cli import parse_args  # type: ignore[import-untyped]

        ours = ["--snakefile", SNAKEFILE, "--cores", "all", "--scheduler", "greedy"]
        with contextlib.chdir(self._project.root):
            parser, arguments = parse_args([*ours, "--rerun-incomplete", *self._extra])
        root = self._project.root
        if arguments.directory and (root / arguments.directory).resolve() != root:
            remedy = "Go to that project, and run `littoral run` there"
            raise InputError("--directory names another folder than this project's", remedy)
        return parser, arguments

    @property
    def targets(self) -> list[str]:
        """The files and rules that the user asked for."""
        return list(map(str, self._parsed[1].targets)) if self._extra else []

    @property
    def config(self) -> dict[str, Any]:
        """What --configfile and --config give."""
        if not self._extra:
            return {}
        from snakemake.cli import parse_config

        from littoral.reading.yaml_file import read_yaml

        arguments, config = self._parsed[1], dict[str, Any]()
        for path in arguments.configfile or ():
            config = merged(config, read_yaml(self._project.root / path) or {})
        try:
            return dict(merged(config, parse_config(arguments.config)))
        except ValueError:
            remedy = "Write it like --config 'papers={my_paper: {seed: 2}}'"
            raise InputError("--config takes KEY=VALUE, with no dot in KEY", remedy) from None

    def run(
        self, jobs: list[Job], targets: list[str], stale: list[str], collected: list[str]
    ) -> Finished:
        from snakemake.cli import args_to_api

        (parser, arguments), root = self._parsed, self._project.root
        ours = {"collected": collected, "stale": stale, "overrides": jobs[-1].project.overrides}
        # In hex, or Snakemake would read it as YAML and turn its numbers into text.
        encoded = f"x{json.dumps(ours).encode().hex()}"
        arguments.config = [*(arguments.config or ()), f"{LAUNCH_KEY}={encoded}"]
        # A bare --forcerun or --force is about the user's targets.
        forced = arguments.forcerun or (targets if arguments.forcerun == [] else ())
        arguments.targets, arguments.forcerun = targets, [*forced, *stale]
        # The jobs report their own progress and faults. Snakemake is heard on request, or if it
        # fails by itself.
        held_back, output = io.StringIO(), _Noticing(sys.stdout)
        succeeded, interrupted = False, []

        def note_interrupt(*_: object) -> None:
            """Snakemake stops its jobs, but then reports Ctrl-C as their failure."""
            interrupted.append(True)
            raise KeyboardInterrupt

        handlers = {signal.SIGINT: signal.signal(signal.SIGINT, note_interrupt)}
        # A terminal that closes is like Ctrl-C, except under nohup.
        if signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
            handlers[signal.SIGHUP] = signal.signal(signal.SIGHUP, note_interrupt)
        try:
            with (
                contextlib.chdir(root),
                contextlib.redirect_stderr(sys.stderr if self._extra else held_back),
                contextlib.redirect_stdout(output),
            ):
                succeeded = args_to_api(arguments, parser)
        except SystemExit as stop:
            succeeded = not stop.code
        finally:
            if succeeded:
                safeguards.accept_results(root)
            else:
                safeguards.roll_back(root, jobs)
            for number, handler in handlers.items():
                signal.signal(number, handler)
        if interrupted:
            raise KeyboardInterrupt
        status = 0 if succeeded else self._report_failure(held_back.getvalue())
        return Finished(status, output.used or arguments.dryrun)

    def _report_failure(self, held_back: str) -> int:
        root = self._project.root
        if shutil.disk_usage(root).free < 1_000_000:
            raise InputError("the disk is full", "Free some space; no result is lost", file=root)
        failures = safeguards.failures(root)
        if not self._extra:
            messages = "".join(f"littoral: {message}\n" for _, message in failures)
            print(messages or held_back, end="", file=sys.stderr)
        return max([1, *(status for status, _ in failures)])


def launched_with(config: dict[str, Any]) -> dict[str, Any]:
    """What `littoral run` told the Snakefile; nothing under plain Snakemake."""
    return dict(json.loads(bytes.fromhex(config[LAUNCH_KEY][1:]))) if LAUNCH_KEY in config else {}
