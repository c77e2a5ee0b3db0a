"""Reads YAML, within limits that keep a small file from taking minutes or gigabytes."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from littoral.errors import InputError
from littoral.reading.encoding import read_text

MAX_DEPTH = 50
MAX_VALUES = 100_000
MAX_CHARACTERS = 2_000_000
_TOO_DEEP = f"it is nested deeper than the limit of {MAX_DEPTH} levels"
_SIMPLIFY = "Simplify it, and keep long series in a table"
# YAML 1.1 reads 1:30 as 90, in base 60. The time that takes grows with the square of the length.
_ENDLESS_NUMBER = re.compile(r"[-+]?[\d_:.]{1000}")


class _Loader(yaml.CSafeLoader):
    """A safe loader that refuses repeated keys, of which YAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            # A merge with `<<` may have added keys from elsewhere, which the mapping may override.
            is_own = key.start_mark.index >= node.start_mark.index
            if is_own and isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key '{key.value}' is repeated"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


# YAML 1.1 takes 1e5 for text, so this makes it a number.
_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float",
    re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$"),
    list("-+0123456789."),
)


def read_yaml(path: Path, schema: dict[str, Any] | None = None) -> Any:
    """Read a YAML file, and check it against a JSON schema if one is given."""
    content = parse_yaml(read_text(path, most_bytes=4 * MAX_CHARACTERS), path)
    if schema is not None:
        # jsonschema is slow to import, and not every reader needs it.
        from littoral.reading.schema import validate

        validate(content, schema, path)
    return content


def parse_yaml(text: str, path: Path) -> Any:
    try:
        _check_limits(text, path)
        return yaml.load(text, _Loader)
    # The last three errors come from tags that do not fit their values, such as `!!bool maybe`.
    except (yaml.YAMLError, ValueError, LookupError, AttributeError, TypeError) as error:
        mark = getattr(error, "problem_mark", None)
        # Some builds of libyaml look ahead, and meet a limit of their own first.
        if "nesting depth" in str(error):
            raise InputError(_TOO_DEEP, _SIMPLIFY, file=path) from None
        raise InputError(
            f"not valid YAML ({getattr(error, 'problem', None) or error})",
            "Mend it; indent with spaces, and quote text that holds a colon",
            file=path,
            place=f"line {mark.line + 1}" if mark else None,
        ) from None


@dataclass
class _Size:
    """The size that a value has once its aliases are written out."""

    values: int = 1
    characters: int = 0
    depth: int = 0

    def add(self, part: "_Size") -> None:
        self.values += part.values
        self.characters += part.characters
        self.depth = max(self.depth, part.depth + 1)


def _check_limits(text: str, path: Path) -> None:
    """Refuse YAML that is too deep or too large, before anything is built or any alias followed."""
    total = _Size(0)
    anchored: dict[str | None, _Size] = {}
    unclosed: list[tuple[str | None, _Size]] = []
    for event in yaml.parse(text, _Loader):
        size = None
        fault = None
        if isinstance(event, yaml.CollectionStartEvent):
            unclosed.append((event.anchor, _Size()))
            total.values += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, size = unclosed.pop()
            anchored[anchor] = size
        elif isinstance(event, yaml.ScalarEvent):
            size = anchored[event.anchor] = _Size(characters=len(event.value))
            total.add(size)
            if not event.style and _ENDLESS_NUMBER.match(event.value):
                fault = "a number has 1,000 digits or more"
        elif isinstance(event, yaml.AliasEvent):
            size = anchored.get(event.anchor, _Size())
            total.add(size)
            if any(event.anchor == anchor for anchor, _ in unclosed):
                fault = f"the alias *{event.anchor} stands inside its own anchor"
        if size and unclosed:
            unclosed[-1][1].add(size)
        if len(unclosed) + (size.depth if size else 0) > MAX_DEPTH:
            fault = _TOO_DEEP
        if total.values > MAX_VALUES or total.characters > MAX_CHARACTERS:
            fault = (
                f"with its aliases written out, it exceeds the limit of {MAX_VALUES:,} values "
                f"and {MAX_CHARACTERS:,} characters"
            )
        if fault:
            place = f"line {event.start_mark.line + 1}" if event.start_mark else None
            raise InputError(fault, _SIMPLIFY, file=path, place=place)
