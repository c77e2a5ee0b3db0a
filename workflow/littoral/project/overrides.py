"""Values that replace those of config.yaml, or printed numbers, for one run.

They are nested like config.yaml. Printed numbers stand under `printed`, by paper and id.
"""

from collections.abc import Iterator, Mapping
from typing import Any

_KEYS_OF_TEXT = ("name", "file", "x", "y", "series", "sheet")


def merged(default: Any, given: Any) -> Any:
    """Lay `given` over `default`, key by key at every depth. An empty section changes nothing."""
    if isinstance(default, dict) and given is None:
        return default
    if not (isinstance(default, dict) and isinstance(given, dict)):
        return given
    return {**default, **{key: merged(default.get(key), value) for key, value in given.items()}}


def typed(value: Any, key: str = "") -> Any:
    """Turn text such as "2" or "true" into its value, except under keys that always hold text.

    Snakemake hands over everything inside `--config papers={...}` as text.
    """
    if isinstance(value, dict):
        return {name: typed(part, name) for name, part in value.items()}
    if isinstance(value, list):
        return [typed(part) for part in value]
    if isinstance(value, str) and key not in _KEYS_OF_TEXT:
        for number in (int, float):
            try:
                return number(value)
            except ValueError:
                continue
        return {"true": True, "false": False, "null": None}.get(value.lower(), value)
    return value


def differing(given: dict[str, Any], current: dict[str, Any]) -> dict[str, Any]:
    """Return the parts of `given` that would change `current`."""
    found = {}
    for key, value in given.items():
        if isinstance(value, dict) and isinstance(current.get(key), dict):
            if inner := differing(value, current[key]):
                found[key] = inner
        elif key not in current or merged(current[key], value) != current[key]:
            found[key] = value
    return found


def flattened(overrides: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each value with its dotted key, so {"a": {"b": 1}} gives ("a.b", 1)."""
    for key, value in overrides.items():
        if isinstance(value, dict):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
