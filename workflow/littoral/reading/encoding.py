"""Turns the bytes of a text file into text, however it was saved."""

import codecs
from pathlib import Path

from littoral.errors import InputError


def decode(content: bytes) -> str:
    """UTF-8 with or without a byte-order mark, UTF-16, UTF-32, or else Windows-1252."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32", errors="replace")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def read_text(path: Path, most_bytes: int | None = None) -> str:
    try:
        if most_bytes and path.stat().st_size > most_bytes:
            cause = f"it exceeds the limit of {most_bytes / 1e6:g} MB"
            raise InputError(cause, "Check that it is the right file", file=path)
        return decode(path.read_bytes())
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror})", "Check the path", file=path
        ) from None
