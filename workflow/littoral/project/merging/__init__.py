"""Three-way merges, with which an upgrade brings a release's changes into a user's file.

Every merge takes three versions: `base` as it was first shipped, `edited` as the user has it now,
and `new` as this release ships it. Where the user and the release changed the same thing, which is
called a collision, the user's version stays.
"""

from typing import NamedTuple


class Merged(NamedTuple):
    """The merged text, or None if the user's file needs no change, and a line on each collision."""

    text: str | None
    collisions: list[str]
