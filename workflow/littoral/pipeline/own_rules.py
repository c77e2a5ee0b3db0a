"""Finds the files and programs that are used by the rules that a user adds to the Snakefile."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from littoral.pipeline.snakemake_adapter import Engine
from littoral.project import layout
from littoral.project.folder import Project
from littoral.provenance.programs import interpreters, named_files
from littoral.provenance.records import sound_records
from littoral.provenance.tracked import tracked_name


def rule_files(project: Project) -> list[str]:
    """Return the user's Snakefile, the files that it names, and those that they name in turn.

    The config, littoral's results and files outside the project are left out.
    """
    if not project.has_own_rules:
        return []
    records = sound_records(project.root / layout.RESULTS)
    ours = {project.config_file.name, *(path for record in records for path in record.outputs)}
    named = map(project.relative, named_files([str(project.snakefile)], project.root))
    return [path for path in named if path not in ours and not path.startswith("../")]


class RuleInputs(NamedTuple):
    """What the user's rules use to make a job's inputs. It goes into that job's record."""

    files: Sequence[str] = ()
    programs: Sequence[str] = ()


def rule_inputs(project: Project, engine: Engine, paths: Iterable[str]) -> RuleInputs:
    """Return what the rules that make these files use, following their inputs from rule to rule."""
    files: set[str] = set()
    programs: set[str] = set()
    pending = list(paths)
    while pending:
        for inputs, command in engine.recipes_for(pending.pop()):
            words = [*command.split(), *inputs]
            scripts = named_files(words, project.root)
            named = filter(None, (tracked_name(project.root, script) for script in scripts))
            # A script also names the files that it writes, and those are not its inputs.
            found = {*inputs, *(name for name in named if not engine.recipes_for(name))}
            pending += found - files
            files |= {project.relative(project.snakefile), *found}
            programs |= interpreters(words, scripts)
    return RuleInputs(sorted(files), sorted(programs))
