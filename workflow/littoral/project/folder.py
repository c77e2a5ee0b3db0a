"""A project folder: its papers and its checked config.yaml."""

import copy
import os
import re
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import Any

from littoral import HOME, PACKAGE, SNAKEFILE
from littoral.errors import InputError
from littoral.project import layout
from littoral.project.origin import config_as_shipped
from littoral.project.overrides import differing, merged, typed
from littoral.project.paper import Paper, read_paper
from littoral.project.shipped import config_name
from littoral.reading.yaml_file import read_yaml

_HAS_PAPERS = {
    "type": "object",
    "required": ["papers"],
    "properties": {"papers": {"type": "object"}},
}


class Project:
    """The folder in which littoral works, with the overrides of one run if there are any."""

    def __init__(
        self, root: Path, overrides: dict[str, Any] | None = None, *, check: bool = True
    ) -> None:
        """Open a project. With `check`, its files are checked against their schemas when read.

        A job leaves that out, since the run that started it has checked them.
        """
        self.root = root.resolve()
        self.overrides = overrides or {}
        self._check = check

    def overridden(self, given: dict[str, Any]) -> "Project":
        """Return the project with the values of --config, --configfile or `littoral try`."""
        settings = differing(
            typed({k: v for k, v in given.items() if k != "printed"}), self._saved_config
        )
        printed = {"printed": given["printed"]} if "printed" in given else {}
        return Project(self.root, merged(self.overrides, settings | printed))

    def overrides_of(self, paper: str) -> dict[str, Any]:
        """Return the overrides that concern one paper, nested like all overrides."""
        own = {part: self.overrides.get(part, {}).get(paper) for part in ("papers", "printed")}
        return {part: {paper: values} for part, values in own.items() if values}

    @classmethod
    def here(cls, file: Path | None = None) -> "Project":
        """Find the project that holds a result `file`, or else the working directory.

        Failing both, it is the checkout whose `./run` started littoral.
        """
        folders = [Path.cwd(), *Path.cwd().parents]
        full = Path(os.path.abspath(file or "."))  # noqa: PTH100
        if file and layout.RESULTS in full.parts:
            folders = [*full.parents, *folders]
        if checkout := os.environ.get("LITTORAL_CHECKOUT"):
            folders.append(Path(checkout))
        for folder in folders:
            project = cls(folder)
            if project.config_file.is_file() and (folder / layout.DATA).is_dir():
                return project
        raise InputError(
            "no project here (no config.yaml beside a data folder)",
            "Go to one, or make one with `littoral init DIR`",
            file=Path.cwd(),
        )

    @cached_property
    def papers(self) -> dict[str, Paper]:
        """The papers by id, the shipped ones first. Each is a folder of data/ with a paper.yaml."""
        shipped = list(self._defaults["papers"])
        found = sorted(path.parent.name for path in self.root.glob("data/*/paper.yaml"))
        for name in found:
            if not re.fullmatch(r"[\w-]+", name):
                raise InputError(
                    "the folder holds a paper.yaml, but its name cannot be a paper's id",
                    "Name it with letters, digits and underscores, or move it out of that folder",
                    file=f"{layout.DATA}/{name}",
                )
        ordered = [name for name in dict.fromkeys(shipped + found) if name in found]
        return {name: read_paper(self.root, name, check=self._check) for name in ordered}

    def paper(self, name: str) -> Paper:
        if name not in self.papers:
            raise InputError(f"no paper '{name}'", f"Choose from: {', '.join(self.papers)}")
        return self.papers[name]

    @cached_property
    def _saved_config(self) -> dict[str, Any]:
        """The project's config.yaml. Keys that it lacks have the installed defaults."""
        path = self.config_file
        # Slots and notebooks get no defaults. Those may come from a checkout's config.yaml, whose
        # slots name that checkout's files.
        sections = {
            name: {**self._default_section(name), "slots": {}, "notebook": {}}
            for name in self.papers
        }
        config: dict[str, Any] = merged(
            {**self._defaults, "papers": sections}, read_yaml(path) or {}
        )
        if isinstance(config, dict) and isinstance(config["papers"], dict):
            # A shipped paper is dropped by removing its data; its settings may stay.
            for name in self._defaults["papers"].keys() - self.papers.keys():
                # In a checkout, a section that no shipped code knows stays, and is refused below.
                if self.root != HOME or (PACKAGE / "papers" / name).is_dir():
                    config["papers"].pop(name, None)
        self._validate(config, path)
        return config

    @cached_property
    def config(self) -> dict[str, Any]:
        """The settings in force. Each slot is there, as None or as a mapping with a `file`."""
        config = copy.deepcopy(self._saved_config)
        if settings := {key: value for key, value in self.overrides.items() if key != "printed"}:
            config = merged(config, copy.deepcopy(settings))
            self._validate(config, Path("the overrides"))
        for name, paper in self.papers.items():
            slots = config["papers"][name]["slots"]
            config["papers"][name]["slots"] = {
                slot: self._slot(slots.get(slot)) for slot in paper.slots
            }
        return config

    def _validate(self, content: Any, path: Path) -> None:
        if self._check:
            # jsonschema is slow to import, and jobs do not need it.
            from littoral.reading.schema import validate

            validate(content, self.schema(), path)

    def schema(self) -> dict[str, Any]:
        """Return the schema of config.yaml, with a section for each of the project's papers."""
        schema: dict[str, Any] = read_yaml(PACKAGE / "project" / "schemas" / "config.yaml")
        shared = schema.pop("$defs")
        sections = {name: _section_schema(paper, shared) for name, paper in self.papers.items()}
        schema["properties"]["papers"]["properties"] = sections
        return schema

    def setting(self, paper: str, key: str) -> Any:
        """Return the value under a dotted key of a paper's section, or raise KeyError."""
        value = self.config["papers"][paper]
        for part in key.split("."):
            value = value[part]
        return value

    def setting_or_none(self, paper: str, key: str) -> Any:
        try:
            return self.setting(paper, key)
        except (KeyError, TypeError):
            return None

    def filled_slots(self, paper: str) -> dict[str, dict[str, Any]]:
        return {name: slot for name, slot in self.setting(paper, "slots").items() if slot}

    def relative(self, path: Path) -> str:
        """Return a path relative to the project, given in full or from the project's folder."""
        return Path(os.path.relpath(self.root / path, self.root)).as_posix()

    def located(self, path: Path) -> str:
        """Like `relative`, for a path from the working directory that may lead through links."""
        real = Path(os.path.realpath(path.parent), path.name)
        results = (self.root / layout.RESULTS).resolve()
        if real.is_relative_to(results):
            return layout.result(None, real.relative_to(results).as_posix())
        return self.relative(real)

    @property
    def config_file(self) -> Path:
        return self.root / config_name(self.root)

    def is_own_result(self, path: str) -> bool:
        """Whether the config says that this file in results/ is the user's."""
        return any(fnmatchcase(path, pattern) for pattern in self.config.get("own_results") or ())

    def own_or_shipped(self, path: str) -> Path:
        """Return the project's file of this name if it has one, and else littoral's."""
        return self.root / path if (self.root / path).is_file() else HOME / path

    @cached_property
    def snakefile(self) -> Path:
        """The Snakefile to run: the project's if that includes littoral's, and else littoral's."""
        own = self.root / "Snakefile"
        includes_ours = own.is_file() and b"from littoral import SNAKEFILE" in own.read_bytes()
        return own if includes_ours else Path(SNAKEFILE)

    @cached_property
    def has_own_rules(self) -> bool:
        """Whether the user has changed the Snakefile that `init` wrote."""
        given = (Path(SNAKEFILE), PACKAGE / "project/scaffold/project/Snakefile")
        return self.snakefile.read_bytes() not in (path.read_bytes() for path in given)

    @cached_property
    def _defaults(self) -> dict[str, Any]:
        """The config that comes with littoral. In a checkout or an export it is the project's."""
        path = HOME / config_name(HOME)
        return dict(read_yaml(path, _HAS_PAPERS if self._check else None))

    def _default_section(self, name: str) -> dict[str, Any]:
        """Return a paper's default settings."""
        sections = self._defaults["papers"]
        # A user's own code for a shipped paper is never upgraded, so it keeps its old defaults.
        if name in sections and self.root != HOME and self.papers[name].has_own_code:
            sections = config_as_shipped(self.root, name).get("papers", sections)
        return sections.get(name) or {}

    def _slot(self, slot: str | dict[str, Any] | None) -> dict[str, Any] | None:
        """Return a filled slot as a mapping, whose `file` is a path from the project's folder."""
        if slot is None:
            return None
        options = {"file": slot} if isinstance(slot, str) else slot
        return {**options, "file": self.relative(Path(options["file"]).expanduser())}


def _section_schema(paper: Paper, shared: dict[str, Any]) -> dict[str, Any]:
    """Return the schema of a paper's section: its settings.yaml, its slots and the shared keys."""
    slots = {
        name: {**shared["slot"], "description": slot.description}
        for name, slot in paper.slots.items()
    }
    path = paper.code / "settings.yaml"
    own = read_yaml(path) if path.exists() else {}
    return {
        "type": "object",
        # A paper without a settings.yaml takes any key.
        "additionalProperties": not path.exists(),
        "required": list(own),
        "properties": {
            "wrong_models": shared["wrong_models"],
            **own,
            "slots": {"type": "object", "additionalProperties": False, "properties": slots},
            "notebook": shared["notebook"],
        },
    }
