"""All that littoral uses of Snakemake beyond the language of a Snakefile.

None of it is Snakemake's public interface. tests/pipeline/test_snakemake_adapter.py names each
piece, and fails when one changes.
"""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any


class Arguments:
    """A command line, as Snakemake reads it."""

    def __init__(self, words: Sequence[str]) -> None:
        from snakemake.cli import parse_args  # type: ignore[import-untyped]

        self._parser, self._parsed = parse_args(list(words))
        self.directory: Path | None = self._parsed.directory
        self.targets = [str(target) for target in self._parsed.targets]
        self.config_files: list[Path] = list(self._parsed.configfile or ())
        self.is_dry_run = bool(self._parsed.dryrun)

    def config(self) -> dict[str, Any]:
        """Return what --config gives. Raises ValueError if that is malformed."""
        from snakemake.cli import parse_config

        return dict(parse_config(self._parsed.config))

    def run(self, targets: list[str], more_config: str) -> bool:
        """Run Snakemake in this process, and tell whether it succeeded."""
        from snakemake.cli import args_to_api

        self._parsed.targets = targets
        self._parsed.config = [*(self._parsed.config or ()), more_config]
        if self._parsed.forcerun == []:
            # A bare --forcerun is about the targets.
            self._parsed.forcerun = targets
        try:
            return bool(args_to_api(self._parsed, self._parser))
        except SystemExit as stop:
            return not stop.code


class Engine:
    """A Snakefile's `workflow` object.

    Snakemake has no graph of jobs until it calls the rules' input functions, so call the methods
    only from those.
    """

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._left_alone: Collection[str] = ()
        self.is_module = not workflow.modifier.is_main_snakefile()
        methods = workflow.deployment_settings.deployment_method
        self.uses_conda = any(method.name == "CONDA" for method in methods)

    def is_forced(self, outputs: Collection[str]) -> bool:
        """Return whether the user forced the job that has these outputs."""
        dag = self._workflow.dag
        forced = {*dag.forcefiles, *(path for rule in dag.forcerules for path in rule.output)}
        return not forced.isdisjoint(outputs)

    def force(self, output: str) -> None:
        """Run this file's job if the targets need it. Unlike --forcerun, this adds no target."""
        self._workflow.dag.forcefiles.add(output)

    def recipes_for(self, path: str) -> list[tuple[list[str], str]]:
        """Return the inputs and the command of each rule of the user's that makes this file."""
        recipes = []
        for rule in self._workflow.rules:
            if path not in self._left_alone and rule.is_producer(path):
                # Input functions and patterns name no file by themselves.
                inputs = [str(each) for each in rule.input if not (callable(each) or "{" in each)]
                script = str(rule.script or "")
                command = f"Rscript {script}" if script.endswith(".R") else script
                recipes.append((inputs, rule.shellcmd or command))
        return recipes

    def leave_alone(self, outputs: Collection[str]) -> None:
        """Keep Snakemake from judging or changing these files, which are marked `update`.

        It would copy each before its job, and after a failure copy it back over whatever the user
        has saved there meanwhile. It would also fail a job whose input is dated in the future.
        """
        self._left_alone = outputs
        persistence = self._workflow.persistence
        dag = self._workflow.dag
        back_up = persistence.backup_output
        restore = persistence.restore_output
        check_times = dag.check_output_mtime

        def back_up_others(path: Path) -> None:
            if path.as_posix() not in outputs:
                back_up(path)

        def restore_others(path: Path) -> bool:
            return path.as_posix() in outputs or bool(restore(path))

        async def check_times_of_others(job: Any, files: list[str]) -> None:
            await check_times(job, [file for file in files if file not in outputs])

        persistence.backup_output = back_up_others
        persistence.restore_output = restore_others
        dag.check_output_mtime = check_times_of_others
