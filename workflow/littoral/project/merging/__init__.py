"""Three-way merges of a file: `base` as it was shipped, `theirs` as the user has it, and `ours` as
it is shipped now. Where both changed the same thing, theirs stays.
"""

from typing import NamedTuple


class Merged(NamedTuple):
    text: str | None
    """None if their file needs no change."""
    collisions: list[str]
