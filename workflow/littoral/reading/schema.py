"""Checks what was read from a file against a JSON schema."""

import difflib
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema
from jsonschema import ValidationError

from littoral.errors import InputError


def _is_finite_number(_: object, value: object) -> bool:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return False
    return abs(value) <= sys.float_info.max


def _unique_names(_: object, __: object, items: object, ___: object) -> Iterator[ValidationError]:
    """Check our own keyword `uniqueNames`: no two mappings in a list have the same name."""
    if isinstance(items, list):
        names = Counter(str(i["name"]) for i in items if isinstance(i, dict) and i.get("name"))
        yield from (ValidationError(f"the name '{n}' is repeated") for n in names if names[n] > 1)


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
    error = unknown[0] if unknown else jsonschema.exceptions.best_match(errors)
    keys = [str(key) for key in error.absolute_path]
    cause = error.message
    remedy = "Correct it"
    if error.validator == "additionalProperties":
        known = list(error.schema.get("properties", {}))
        key = next(str(key) for key in error.instance if key not in known)
        near = difflib.get_close_matches(key, known, n=1)
        keys.append(key)
        cause = "no such key"
        remedy = f"Write '{near[0]}'" if near else f"Use one of: {', '.join(known) or 'none'}"
    elif error.validator == "pattern" and "description" in error.schema:
        cause = f"'{error.instance}' is not known"
        remedy = error.schema["description"].rstrip(".")
    elif description := error.schema.get("description"):
        remedy = f"Correct it (it is: {description.rstrip('.')})"
    raise InputError(cause, remedy, file=path, place=f"key {'.'.join(keys)}" if keys else None)
