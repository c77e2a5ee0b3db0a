"""One job: its files, and the code that can affect them."""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from littoral import HOME, PACKAGE
from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.project.paper import Paper
from littoral.provenance import imports
from littoral.provenance.records import Record, file_hash, read_record

KEPT = "build/kept"
"""The results as they were before this run."""
SET_ASIDE = "build/set-aside"
"""What the jobs of a failed run did finish, for the next run to use."""

Files = dict[str, list[str]]
"""Paths from the project's folder, under the names that the job's rule gives them."""


@dataclass
class Job:
    project: Project
    stage: str
    paper: Paper | None
    reads: Files
    makes: Files
    modules: list[str] = field(default_factory=list)
    unreached: tuple[str, ...] = ()
    """Packages that its stage imports only for jobs of another kind."""
    part: str = ""
    """The slot's name, or the shard's number."""
    shards: list[str] = field(default_factory=list)
    """Inputs that stay out of the record, so that it does not depend on their number."""
    fault: InputError | None = None
    """Why it cannot run here. Its results can still be audited."""

    @property
    def inputs(self) -> list[str]:
        return [path for paths in self.reads.values() for path in paths]

    @property
    def outputs(self) -> list[str]:
        return [path for paths in self.makes.values() for path in paths]

    @property
    def short_name(self) -> str:
        return f"{self.stage}_{self.part}" if self.part else self.stage

    @property
    def name(self) -> str:
        """Also the name of its rule."""
        return f"{self.short_name}_{self.paper.id}" if self.paper else self.short_name

    @property
    def is_shard(self) -> bool:
        """A shard leaves nothing in results/: the job that merges it records it."""
        return self.stage in ("ensembles", "power")

    @property
    def record(self) -> str:
        if self.is_shard:
            return f"build/shards/{self.name}.json"
        folder = self.paper.results if self.paper else "results"
        return f"{folder}/provenance/{self.short_name}.json"

    def last_record(self, folder: str = "") -> Record | None:
        """None if there is no sound one."""
        try:
            return read_record(self.project.root / folder / self.record)
        except (OSError, InputError):
            return None

    @property
    def stamp(self) -> str:
        """Holds the hash of the record that was last made here. It is never committed, so a fresh
        clone really regenerates its results.
        """
        return f"build/done/{self.name}"

    @property
    def log(self) -> str:
        return f"logs/{self.name}.log"

    @property
    def overrides(self) -> dict[str, Any]:
        """Those of its paper; the ledger and the report record all."""
        return self.project.overrides_of(self.paper.id) if self.paper else self.project.overrides

    @cached_property
    def _dependencies(self) -> tuple[dict[str, Path], set[str]]:
        # The pipeline only decides which files a job has, and the record lists those itself.
        return imports.modules_of(self.project).reached(
            [f"littoral.stages.{self.stage}", *self.modules],
            skip=("littoral.pipeline", *self.unreached),
        )

    @cached_property
    def code_files(self) -> dict[str, Path]:
        """The modules that it imports, its rule file, and for the report its templates."""
        rule = f"workflow/rules/{self.stage}.smk"
        templates = sorted(PACKAGE.glob("report/templates/*")) * (self.stage == "report")
        assets = {path.relative_to(PACKAGE.parent).as_posix(): path for path in templates}
        return {**self._dependencies[0], **assets, rule: HOME / rule}

    @cached_property
    def code(self) -> dict[str, str | None]:
        return {name: file_hash(path) for name, path in self.code_files.items()}

    @cached_property
    def libraries(self) -> dict[str, str]:
        return imports.versions(self._dependencies[1])

    def digest(self, wildcards: object = None) -> str:
        """Changes with what Snakemake cannot see: code, libraries, settings, old-dated edits,
        files that the job opened by itself, and results that a failed run put back.

        Snakemake passes `wildcards`; it notices a changed parameter only if that is the sole
        argument.
        """
        root, record = self.project.root, self.last_record()
        opened = {path: record.inputs.get(path) for path in record.opened} if record else {}
        state = [
            self.code,
            self.libraries,
            [file_hash(root / path) for path in self.inputs if not path.startswith("results/")],
            [now for path, then in opened.items() if (now := [file_hash(root / path)]) != [then]],
            self.project.config["papers"][self.paper.id] if self.paper else None,
            self.project.config["shards"] if self.is_shard else None,
            self.overrides,
            (root / SET_ASIDE / self.stamp).exists(),
        ]
        return hashlib.sha256(json.dumps(state, default=str).encode()).hexdigest()
