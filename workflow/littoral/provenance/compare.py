"""Compares the files of two results folders, allowing for differences in last digits."""

import math
import re
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from textwrap import shorten
from typing import NamedTuple

from littoral.project import layout
from littoral.provenance.records import is_hidden
from littoral.reading.encoding import read_text
from littoral.reading.results import read_rows

# Results have six significant digits. Another processor or library version changes the last one or
# two, and a fault changes more.
RELATIVE_TOLERANCE = 1e-4
_NEGLIGIBLE = 1e-14
# A line drawn a hair to one side shifts its edge pixels by a few grey levels; a new mark by many.
_GREY_LEVELS = 64
# The columns that identify a row. Rows of other tables are matched by their position.
_KEYS = {
    "claims.csv": ("paper", "id", "reading"),
    "conclusions.csv": ("paper", "id"),
    "printed.csv": ("id",),
}
# The column that holds the answer, in the two tables that have one.
_JUDGED = {"claims.csv": "verdict", "conclusions.csv": "status"}
_NUMBER = re.compile(r"\d[\d,.]*(?:e[-+]?\d+)?")
# The results' id is ignored: it changes with any last digit, though those may differ.
_RESULTS_ID = re.compile(r"(?<=Results id: )`\w+`")


class Change(NamedTuple):
    """One place in which two versions of a file differ."""

    file: str
    place: str
    old: str
    new: str
    tolerance: str = ""


def artefacts(results: Path) -> set[str]:
    """Return the committed tables, figures and summaries, as paths that start with results/."""
    found = (layout.result(None, p.relative_to(results).as_posix()) for p in results.rglob("*"))
    return {
        path
        for path in found
        if layout.is_committed(path)
        and not is_hidden(path)
        and path.endswith((".csv", ".png", ".md"))
    }


def compare(old: Path, new: Path, path: str) -> list[Change]:
    """Return the changes of one artefact between two results folders."""
    before = old / layout.within_results(path)
    after = new / layout.within_results(path)
    if not (before.is_file() and after.is_file()):
        change = Change(path, "the file", _presence(before.is_file()), _presence(after.is_file()))
        # Verdicts that come or go with their file are listed too.
        return [change, *_tables(before, after, path)] if before.name in _JUDGED else [change]
    if before.read_bytes() == after.read_bytes():
        return []
    changes_in = {".png": _images, ".csv": _tables, ".md": _texts}[before.suffix]
    return list(changes_in(before, after, path))


def _presence(is_there: bool) -> str:
    return "present" if is_there else "absent"


def _texts(before: Path, after: Path, path: str) -> Iterator[Change]:
    old = _RESULTS_ID.sub("", read_text(before)).splitlines()
    new = _RESULTS_ID.sub("", read_text(after)).splitlines()
    for number, (then, now) in enumerate(zip_longest(old, new, fillvalue=""), 1):
        if then != now:
            yield Change(path, f"line {number}", shorten(then, 80), shorten(now, 80), "exact")


def _tables(before: Path, after: Path, path: str) -> Iterator[Change]:
    old = _rows_by_key(before)
    new = _rows_by_key(after)
    if old and new:
        old_row = next(iter(old.values()))
        new_row = next(iter(new.values()))
        for column in old_row | new_row:
            then = _presence(column in old_row)
            now = _presence(column in new_row)
            if then != now:
                yield Change(path, f"column {column}", then, now)
    judged = _JUDGED.get(before.name, "")
    for key, row in (old | new).items():
        if key in old and key in new:
            for column, then in old[key].items():
                now = new[key].get(column, then)
                if then != now and (tolerance := _exceeded(then, now, column)):
                    yield Change(path, f"{key}, {column}", then, now, tolerance)
        else:
            # A row that came or went is shown by its verdict, if it has one.
            place = f"{key}, {judged}" if judged in row else key
            shown = row.get(judged, "present")
            then = shown if key in old else "absent"
            yield Change(path, place, then, shown if key in new else "absent")


def _rows_by_key(file: Path) -> dict[str, dict[str, str]]:
    """Return each row under its values in the columns of `_KEYS`, or else as "row 2", "row 3"."""
    keyed: dict[str, dict[str, str]] = {}
    for number, row in enumerate(read_rows(file) if file.is_file() else (), 2):
        key = " ".join(row.get(name, "") for name in _KEYS.get(file.name, ()))
        keyed[key if key and key not in keyed else f"row {number}"] = row
    return keyed


def _exceeded(then: str, now: str, column: str) -> str:
    """Return the tolerance that two different cells exceed, or "" if they agree within it."""
    if column == "printed":
        return "exact"
    if column == "note":
        # Only a note's words are compared. Its numbers are rounded for reading, so a tiny change
        # may flip a digit, and other columns hold them in full.
        return "" if _NUMBER.sub("", then) == _NUMBER.sub("", now) else "exact"
    try:
        if math.isclose(float(then), float(now), rel_tol=RELATIVE_TOLERANCE, abs_tol=_NEGLIGIBLE):
            return ""
    except ValueError:
        return "exact"
    return f"{max(RELATIVE_TOLERANCE * abs(float(then)), _NEGLIGIBLE):.2g}"


def _images(before: Path, after: Path, path: str) -> Iterator[Change]:
    import numpy as np
    from PIL import Image, ImageChops

    try:
        old = Image.open(before).convert("RGB")
        new = Image.open(after).convert("RGB")
    except OSError:
        yield Change(path, "the image", "unreadable", "unreadable")
        return
    if old.size != new.size:
        yield Change(path, "size", f"{old.width}×{old.height}", f"{new.width}×{new.height}")
    elif count := int((np.asarray(ImageChops.difference(old, new)).max(-1) > _GREY_LEVELS).sum()):
        yield Change(path, "pixels", "", f"{count} differ", f"{_GREY_LEVELS} of 255 levels")


def shortened(changes: list[Change], most: int) -> list[Change]:
    """Return every changed verdict and status of one file, and the first `most` other changes."""
    judged = tuple(f", {column}" for column in _JUDGED.values())
    verdicts = [change for change in changes if change.place.endswith(judged)]
    others = [change for change in changes if not change.place.endswith(judged)]
    shown = verdicts + others[:most]
    if len(others) > most:
        shown.append(Change(changes[0].file, f"and {len(others) - most} more", "", ""))
    return shown
