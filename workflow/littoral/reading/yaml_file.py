"""Reads a YAML file and checks it against a JSON schema."""

import difflib
import math
import re
from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import Any

import jsonschema
import yaml
from jsonschema import ValidationError

from littoral.errors import InputError
from littoral.reading.encoding import read_text


class _Loader(yaml.CSafeLoader):
    """Refuses repeated keys, of which YAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key '{key.value}' is repeated"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


# YAML 1.1 takes 1e5 for text.
_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float",
    re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$"),
    list("-+0123456789."),
)


def read_yaml(path: Path, schema: dict[str, Any] | None = None) -> Any:
    try:
        content = yaml.load(read_text(path), _Loader)
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        raise InputError(
            f"not valid YAML ({getattr(error, 'problem', None) or error})",
            "Mend it; indent with spaces, and quote text that holds a colon",
            file=path,
            place=f"line {mark.line + 1}" if mark else None,
        ) from None
    if schema is not None:
        validate(content, schema, path)
    return content


def _is_finite_number(_: object, value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def _unique_names(_: object, __: object, items: object, ___: object) -> Iterator[ValidationError]:
    """Our own keyword, `uniqueNames`, for lists of mappings."""
    if isinstance(items, list):
        names = [item.get("name") for item in items if isinstance(item, dict)]
        yield from (
            ValidationError(f"the name '{n}' is repeated")
            for n in names
            if n and names.count(n) > 1
        )


_Validator = jsonschema.validators.extend(  # type: ignore[no-untyped-call]
    jsonschema.Draft202012Validator,
    validators={"uniqueNames": _unique_names},
    type_checker=jsonschema.Draft202012Validator.TYPE_CHECKER.redefine_many(
        {"number": _is_finite_number, "integer": lambda _, value: type(value) is int}
    ),
)


def validate(content: object, schema: dict[str, Any], path: Path) -> None:
    """Raise one error that names the key at fault. A misspelt key goes before a missing one."""
    errors = list(_Validator(schema).iter_errors(content))
    if not errors:
        return
    unknown = [error for error in errors if error.validator == "additionalProperties"]
    error = (unknown or [jsonschema.exceptions.best_match(errors)])[0]
    keys = [str(key) for key in error.absolute_path]
    cause, remedy = error.message, "Correct it"
    if error.validator == "additionalProperties":
        known = list(error.schema.get("properties", {}))
        key = next(str(key) for key in error.instance if key not in known)
        near = difflib.get_close_matches(key, known, n=1)
        keys.append(key)
        cause = "no such key"
        remedy = f"Write '{near[0]}'" if near else f"Use one of: {', '.join(known) or 'none'}"
    elif error.validator == "pattern" and "description" in error.schema:
        cause, remedy = f"'{error.instance}' is not known", error.schema["description"].rstrip(".")
    elif description := error.schema.get("description"):
        remedy = f"Correct it (it is: {description.rstrip('.')})"
    raise InputError(cause, remedy, file=path, place=f"key {'.'.join(keys)}" if keys else None)
