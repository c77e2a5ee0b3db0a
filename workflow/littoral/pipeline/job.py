"""A job is one stage of one paper. This module names its files and finds the code that it runs."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from littoral import HOME, PACKAGE
from littoral.errors import InputError
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.paper import Paper
from littoral.provenance import imports
from littoral.provenance.records import Record, file_hash, read_record

Files = dict[str, list[str]]
"""Paths from the project's folder, under the names that the job's rule gives them."""


@dataclass
class Job:
    """One stage of one paper, or the ledger or the report, which belong to no paper."""

    project: Project
    stage: str
    paper: Paper | None
    reads: Files
    makes: Files
    modules: list[str] = field(default_factory=list)
    """The modules that it runs besides that of its stage."""
    unused_packages: tuple[str, ...] = ()
    """Packages that its stage imports but this job never uses, as the digitiser for a CSV slot."""
    part: str = ""
    """The slot's name, or the shard's number."""
    shards: list["Job"] = field(default_factory=list)
    """The jobs whose work it merges. Its record omits them, so it is the same for any number."""
    own_shard: "Job | None" = None
    """A single shard without a rule of its own. The job runs it first, unless it is up to date."""
    excerpts: dict[str, str] = field(default_factory=dict)
    """The hash of each part of a file that it depends on, under the name `file#part`."""
    fault: InputError | None = None
    """Why it cannot run here. Its results can still be audited."""

    @property
    def inputs(self) -> list[str]:
        return [path for paths in self.reads.values() for path in paths]

    @property
    def outputs(self) -> list[str]:
        return [path for paths in self.makes.values() for path in paths]

    @property
    def shard_files(self) -> list[str]:
        """The outputs and records of the shards that it merges."""
        return [path for shard in self.shards for path in (*shard.outputs, shard.record)]

    @property
    def all_shards(self) -> list["Job"]:
        """The shards that it merges, whether they have rules or it runs its own."""
        return [self.own_shard] if self.own_shard else self.shards

    def shard_records(self) -> list[Record]:
        return [read_record(self.project.root / shard.record) for shard in self.all_shards]

    @property
    def declared_files(self) -> list[str]:
        """The files that paper.yaml names, which any of the paper's steps may open."""
        if not self.paper or self.stage in ("digitise", "slot"):
            return []
        paths = [self.paper.data / name for name in self.paper.files]
        if self.stage in ("power", "judge"):
            tables = self.paper.tables.values()
            paths += [self.project.root / table.output for table in tables if table.output]
        return [self.project.relative(path) for path in paths]

    @property
    def short_name(self) -> str:
        """The name without the paper's id, such as plot or slot_temperature."""
        return f"{self.stage}_{self.part}" if self.part else self.stage

    @property
    def name(self) -> str:
        """The name of the job and of its rule, such as plot_my_paper."""
        return f"{self.short_name}_{self.paper.id}" if self.paper else self.short_name

    @property
    def is_shard(self) -> bool:
        """Whether it does one share of another job's work, and leaves nothing in results/."""
        return not layout.is_result(self.outputs[0])

    @property
    def record(self) -> str:
        """The path of the record that tells how its files were made."""
        if self.is_shard:
            return f"{layout.SHARDS}/{self.name}.json"
        return layout.record(self.paper.id if self.paper else None, self.short_name)

    def last_record(self, folder: str = "") -> Record | None:
        """Return its record, or None if that is absent or damaged.

        `folder` names a copy of the results to look in instead, such as build/undo.
        """
        return self._read(Path(folder, self.record))

    def stamped_record(self, folder: str = "") -> Record | None:
        """Return the record in its stamp. After a `git pull`, `last_record` may be another."""
        return self._read(Path(folder, self.stamp))

    def _read(self, path: Path) -> Record | None:
        try:
            return read_record(self.project.root / path)
        except (OSError, InputError):
            return None

    @property
    def stamp(self) -> str:
        """The path of a copy of the record, which shows that the job has run in this folder.

        It is never committed, so a fresh clone really regenerates its results.
        """
        return f"{layout.STAMPS}/{self.name}"

    @property
    def log(self) -> str:
        return f"{layout.LOGS}/{self.name}.log"

    @property
    def overrides(self) -> dict[str, Any]:
        """The run's overrides that concern its paper. The ledger and the report have them all."""
        return self.project.overrides_of(self.paper.id) if self.paper else self.project.overrides

    @cached_property
    def _dependencies(self) -> imports.Dependencies:
        # The pipeline only decides which files a job has, and the record lists those itself.
        return imports.modules_of(self.project).reached(
            [f"littoral.stages.{self.stage}", *self.modules],
            skip=("littoral.pipeline", *self.unused_packages),
        )

    @cached_property
    def code_files(self) -> dict[str, Path]:
        """The files of the modules that it imports, its rule file, and the report's templates."""
        rule = f"workflow/rules/{self.stage}.smk"
        templates = sorted(PACKAGE.glob("report/templates/*")) if self.stage == "report" else []
        assets = {path.relative_to(PACKAGE.parent).as_posix(): path for path in templates}
        return {**self._dependencies.files, **assets, rule: HOME / rule}

    @property
    def own_code(self) -> list[str]:
        """The paths of the modules that it imports from the project rather than from littoral."""
        modules = self._dependencies.files.items()
        own = [path for name, path in modules if name.partition(".")[0] != "littoral"]
        return [self.project.relative(path) for path in own]

    @cached_property
    def code(self) -> dict[str, str | None]:
        """The hash of each of `code_files`."""
        return {name: file_hash(path) for name, path in self.code_files.items()}

    @cached_property
    def libraries(self) -> dict[str, str]:
        """The installed version of each library that it imports."""
        return imports.versions(self._dependencies.libraries)
