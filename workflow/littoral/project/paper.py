"""A paper as the workflow sees it: its description, its files and its steps."""

import ast
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from littoral import PACKAGE
from littoral.errors import InputError
from littoral.project.source import parse
from littoral.reading.yaml_file import read_yaml

_STAGES = ("estimate", "ensembles", "simulate", "plot", "judge", "wrong_models", "sbml")


@dataclass(frozen=True)
class Paper:
    id: str
    root: Path

    @property
    def data(self) -> Path:
        return self.root / "data" / self.id

    @property
    def results(self) -> str:
        return f"results/{self.id}"

    @cached_property
    def description(self) -> dict[str, Any]:
        """The content of paper.yaml, with an empty value for each optional key."""
        schema = read_yaml(PACKAGE / "project" / "schemas" / "paper.yaml")
        empty = {"array": [], "object": {}, "string": ""}
        defaults = {key: empty.get(rule.get("type")) for key, rule in schema["properties"].items()}
        return {**defaults, **read_yaml(self.data / "paper.yaml", schema)}

    @cached_property
    def package(self) -> str:
        """A project's own `papers/<id>` goes before the installed one."""
        own = (self.root / "papers" / self.id).is_dir()
        return f"papers.{self.id}" if own else f"littoral.papers.{self.id}"

    @property
    def code(self) -> Path:
        return (self.root if self.package.startswith("papers.") else PACKAGE) / "papers" / self.id

    @cached_property
    def steps(self) -> dict[str, dict[str, str]]:
        """For each stage, the public functions of its module with their captions.

        Read from the source, since importing it would cost every run a second.
        """
        return {stage: _steps(self.code / f"{stage}.py") for stage in _STAGES}


def _steps(path: Path) -> dict[str, str]:
    """A module's public functions; or those in its `__all__`, which it may import from others."""
    if not path.exists():
        return {}
    body = parse(path).body
    for node in body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            return {name: _caption(path, name) for name in ast.literal_eval(node.value)}
    names = [node.name for node in body if isinstance(node, ast.FunctionDef)]
    return {name: _caption(path, name) for name in names if not name.startswith("_")}


def _caption(path: Path, name: str) -> str:
    for node in parse(path).body:
        if isinstance(node, ast.FunctionDef) and node.name == name:
            return " ".join((ast.get_docstring(node) or "").split())
        if isinstance(node, ast.ImportFrom) and name in (alias.name for alias in node.names):
            inside = (node.module or "").rpartition(f"papers.{path.parent.name}.")[2]
            module = path.parent.joinpath(*inside.split(".")).with_suffix(".py")
            if module.is_file() and module != path:
                return _caption(module, name)
    raise InputError(
        f"`__all__` lists '{name}', which is no function of this paper",
        "Define it here, or import it from a module beside this one",
        file=path,
    )
