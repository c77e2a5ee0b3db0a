"""Recognises R's row names: a first cell in each row, for which the header has no cell."""

import logging
from collections.abc import Sequence
from pathlib import Path

from littoral.errors import InputError
from littoral.reading.delimited import QuotedLabel
from littoral.reading.header import Row, matches

log = logging.getLogger(__name__)

_OPTION = "--row-names yes or no (in config.yaml, row_names: true or false)"


def has_row_names(
    header: list[str],
    first_rows: list[Row],
    separator: str | None,
    expect: Sequence[str],
    path: Path,
) -> bool:
    """Return whether the rows start with a name.

    A row with one cell more than the header may instead end with a separator, or hold a decimal
    comma. Names are taken for certain only if they look as R writes them: quoted, or 1, 2, 3.
    """
    rows = [cells for _, cells in first_rows if not cells[0].startswith("#")]
    names = [cells[0] for cells in rows]
    longer = [cells for cells in rows if len(cells) == len(header) + 1]
    if separator is None or not longer or len(set(names)) < len(names):
        return False
    quoted = all(isinstance(name, QuotedLabel) for name in names)
    numbered = all(name.isdigit() and name[0] != "0" for name in names)
    counted = names == [str(number + 1) for number in range(len(names))]
    ends_empty = not any(cells[-1] for cells in longer)
    if ends_empty and matches(header[-1:], expect):
        return False  # If the rows had names, a column that was asked for would be empty.
    if not (quoted and numbered) and len(longer) < len(rows):
        return False
    # If commas separate the cells, the extra cell may come from a decimal comma.
    look_like_names = quoted or (counted and separator != ",")
    if (quoted and numbered) or (look_like_names and not ends_empty):
        log.info("%s: the first cell of each row is taken as its name, as R writes it", path)
        return True
    if ends_empty and (quoted or counted):
        raise InputError(
            "each row has one cell more than the header: a row name first, or an empty cell last",
            f"Say whether the rows have names with {_OPTION}",
            file=path,
            place=f"line {first_rows[0][0]}",
        )
    if ends_empty and numbered:
        log.warning(
            "%s: each row has one cell more than the header, and the last, which is empty, is left "
            "out. If the first is a row name, say so with %s",
            path,
            _OPTION,
        )
    return False
