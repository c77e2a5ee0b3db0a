"""The errors that users see as one message instead of a traceback."""

import difflib
from collections.abc import Iterable
from pathlib import Path


class InputError(Exception):
    """Bad input. Its message gives the file, place, cause and remedy, and the exit status is 2."""

    def __init__(
        self, cause: str, remedy: str, *, file: str | Path | None = None, place: str | None = None
    ) -> None:
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.place = place
        where = ", ".join(str(part) for part in (file, place) if part)
        super().__init__(f"{where}: {cause}. {remedy}." if where else f"{cause}. {remedy}.")


class EstimationError(InputError):
    """The data give no estimate: too few points, no convergence or an unidentifiable parameter."""


def nearest(word: str, known: Iterable[str]) -> str:
    """Return the remedy for a misspelt name, or "" if no known name is like it."""
    near = difflib.get_close_matches(word, list(known), n=1, cutoff=0.75)
    return f"Write '{near[0]}', if that is what you meant" if near else ""
