"""Finds the versions of other programs that a job starts, and the files that they may read."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

# A record lists these two among its programs, since we cannot see what they read either.
WORKERS = "worker processes"
SQLITE = "SQLite"
# Libraries start these to learn about the machine. They read nothing of a project.
SYSTEM_QUERIES = {"fc-list", "ldconfig", "lscpu", "sysctl", "system_profiler", "uname"}
_INTERPRETERS = {"R", "Rscript", "julia", "octave", "perl", "quarto"}
_QUOTED = re.compile(r"""["']([^"'\n]{1,240})["']""")
_COMMENT = re.compile(r"(^|\s)#.*")
_LONGEST_SCRIPT = 200_000  # bytes


def words_of(command: Any) -> list[str]:
    """Return the words of a command. A line for a shell is split as the shell would."""
    given = [command] if isinstance(command, str | bytes | os.PathLike) else command
    words = [os.fsdecode(word) for word in given]
    is_for_shell = len(words) == 1 or (words[1] == "-c" and words[0].endswith("sh"))
    if is_for_shell:
        with suppress(ValueError):
            return shlex.split(words[-1]) or words
    return words


def named_files(words: list[str], folder: Path) -> list[Path]:
    """Return the files that these words name from `folder`, and those named in such files."""
    found: list[Path] = []
    pending = list(words)
    while pending:
        for path in _files_in(pending.pop(), folder):
            if path not in found:
                found.append(path)
                pending += _words_in(path)
    return found


def interpreters(words: list[str], scripts: list[Path]) -> set[str]:
    """Return the installed interpreters that a command names, or a shell script that it runs."""
    texts = set(words)
    for path in scripts:
        if path.suffix == ".sh":
            texts.update(_words_in(path))
    return {name for name in _INTERPRETERS.intersection(texts) if shutil.which(name)}


def _files_in(word: str, folder: Path) -> Iterator[Path]:
    """Yield the files that a word names: as a whole, after `=`, or in quotes."""
    for text in {word, word.partition("=")[2], *_QUOTED.findall(word)}:
        # Unlike Path.is_file, this raises no error for a word that is too long for a file name.
        if text and os.path.isfile(path := os.path.normpath(folder / text)):  # noqa: PTH113
            yield Path(path)


def _words_in(path: Path) -> list[str]:
    """Return the words and quoted texts of a script. A table or a binary file has none."""
    with suppress(OSError, UnicodeError):
        if path.suffix not in (".csv", ".tsv") and path.stat().st_size < _LONGEST_SCRIPT:
            text = _COMMENT.sub("", os.fsdecode(path.read_bytes()))
            if "\0" not in text:
                # A quoted text may be one name with spaces, or a command such as "Rscript fit.R".
                quoted = _QUOTED.findall(text)
                return [*quoted, *" ".join(quoted).split(), *text.split()]
    return []


def versions(names: Iterable[str]) -> dict[str, str]:
    """Return the version that each program tells, or an empty one if it does not or is absent."""
    return {name: _version(name) for name in sorted(names)}


@cache
def _version(name: str) -> str:
    program = shutil.which(name)
    # A script of the project might ignore --version, and do its work.
    if not program or Path(program).resolve().is_relative_to(Path.cwd()):
        return ""
    with suppress(OSError, subprocess.TimeoutExpired), tempfile.TemporaryDirectory() as folder:
        said = subprocess.run(
            [program, "--version"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=60,
        )
        number = re.search(rb"\d+(\.\d+)+", said.stdout)
        return number[0].decode() if number and not said.returncode else ""
    return ""
