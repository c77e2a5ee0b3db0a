"""Merges nested mappings key by key, and lists of named mappings item by item."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

ABSENT: Any = object()
"""Stands for the value of a key that one version lacks."""
Place = tuple[Hashable, ...]
"""The keys that lead to a value, such as ("papers", "mine", "seed")."""
Key = TypeVar("Key", bound=Hashable)


class Collision(NamedTuple):
    """A value that the user and the release have both changed, in different ways."""

    place: Place
    edited: Any
    new: Any

    @property
    def description(self) -> str:
        if self.edited is ABSENT:
            return "you removed it and we changed it; it stays removed"
        if self.new is ABSENT:
            return "you changed it and we removed it; yours stays"
        return f"your {_short(self.edited)} stays; ours is now {_short(self.new)}"


def _short(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:59]}…"


@dataclass
class Merger:
    """Merges three versions of a value, and collects the collisions that it meets."""

    may_change: Callable[[Place], bool] = lambda place: True
    """Where this is false, the user's value stays, and that counts as no collision."""
    collisions: list[Collision] = field(default_factory=list)

    def merge(self, base: Any, edited: Any, new: Any, place: Place = ()) -> Any:
        if new in (base, edited) or not self.may_change(place):
            return edited
        base_parts = keyed_parts(base) or {}
        edited_parts = keyed_parts(edited)
        new_parts = keyed_parts(new)
        if edited_parts is not None and new_parts is not None and type(edited) is type(new):
            merged = {}
            for key in _merged_order(base_parts, edited_parts, new_parts):
                value = self.merge(
                    base_parts.get(key, ABSENT),
                    edited_parts.get(key, ABSENT),
                    new_parts.get(key, ABSENT),
                    (*place, key),
                )
                if value is not ABSENT:
                    merged[key] = value
            return merged if isinstance(edited, dict) else list(merged.values())
        if edited == base:
            return new
        self.collisions.append(Collision(place, edited, new))
        return edited


def keyed_parts(value: Any) -> dict[Any, Any] | None:
    """Return a mapping as it is, and a list's items under their `name` or `claim`.

    Return None for any other value, and for a list whose items cannot be told apart in that way.
    """
    if isinstance(value, dict):
        return value
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        named = {str(item.get("name", item.get("claim"))): item for item in value}
        if len(named) == len(value) and "None" not in named:
            return named
    return None


def interleaved(first: Iterable[Key], second: Iterable[Key]) -> list[Key]:
    """Return `first`, with each key that only `second` has put after the one that it follows there.

    For example, [c, a] and [a, b, c] give [c, a, b].
    """
    groups: dict[Any, list[Key]] = {ABSENT: [], **{key: [key] for key in first}}
    last = groups[ABSENT]
    for key in second:
        if key in groups:
            last = groups[key]
        else:
            last.append(key)
    return [key for group in groups.values() for key in group]


def _merged_order(base: dict[Key, Any], edited: dict[Key, Any], new: dict[Key, Any]) -> list[Key]:
    """Return the keys in the release's order, unless the user has put them in another."""
    was_reordered = [key for key in edited if key in base] != [key for key in base if key in edited]
    return interleaved(edited, new) if was_reordered else interleaved(new, edited)
