"""Reads the bytes of a user's file, and turns them into text however it was saved."""

import codecs
import re
from pathlib import Path

from littoral.errors import InputError

# What the error handler "surrogateescape" puts in place of a byte that is not UTF-8.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decode(content: bytes) -> str:
    """Decode UTF-8 with or without a byte-order mark, UTF-16, UTF-32, or else Windows-1252."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32", errors="replace")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return _mostly_utf8(content) or content.decode("cp1252", errors="replace")


def _mostly_utf8(content: bytes) -> str | None:
    """Decode UTF-8 into which a few bytes of Windows-1252 were pasted, or else return None."""
    text = content.decode("utf-8-sig", errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    valid_non_ascii = len(text) - len(text.encode("ascii", errors="ignore")) - strays
    if valid_non_ascii <= 2 * strays:
        return None
    return _STRAY_BYTE.sub(
        lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )


def read_text(path: Path, most_bytes: int | None = None) -> str:
    """Return the text of a user's file. Refuse one that is larger than `most_bytes`."""
    return decode(read_bytes(path, most_bytes))


def read_bytes(
    path: Path, most_bytes: int | None, remedy: str = "Check that it is the right file"
) -> bytes:
    """Return a file's bytes. `remedy` tells the user what to do if there are too many."""
    try:
        if most_bytes is None:
            return path.read_bytes()
        size = path.stat().st_size
        if size <= most_bytes:
            with path.open("rb") as file:
                # A pipe has the size 0, and may never end.
                content = file.read() if size else file.read(most_bytes + 1)
            if len(content) <= most_bytes:
                return content
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror})", "Check the path", file=path
        ) from None
    raise InputError(f"it is too large: the limit is {most_bytes / 1e6:g} MB", remedy, file=path)
