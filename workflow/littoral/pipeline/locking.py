"""Allows only one run at a time in a project."""

import atexit
import fcntl
import os
import socket
from functools import cache
from pathlib import Path

from littoral.errors import InputError
from littoral.project import layout
from littoral.writing import atomic

_BUSY = "another run is working in this project"


@cache
def lock(root: Path) -> None:
    """Lock the project until this process ends, however it ends. Refuse if it is locked."""
    for name in (layout.BUILD, layout.LOGS, ".snakemake"):
        # The project's .gitignore may be the user's own, which does not know these folders.
        if not (root / name).exists():
            atomic.write(root / name / ".gitignore", "*\n")
    descriptor = os.open(root / layout.BUILD / "run.lock", os.O_CREAT | os.O_RDWR, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        os.close(descriptor)
        if isinstance(error, BlockingIOError):
            raise InputError(_BUSY, "Wait for it to end", file=root) from None
        # Any other error means that this disk has no flock.
        _lock_by_name(root / layout.BUILD / "run.owner")


def _lock_by_name(path: Path) -> None:
    """Lock by a file that names its owner. This is for disks without flock, as on some clusters."""
    host = socket.gethostname()
    if path.exists() and _has_ended(path.read_text(), host):
        path.unlink(missing_ok=True)
    try:
        with path.open("x") as file:
            file.write(f"{host} {os.getpid()}")
    except FileExistsError:
        remedy = "Wait for it to end, or delete this file if it was killed"
        raise InputError(_BUSY, remedy, file=path) from None
    atexit.register(path.unlink, missing_ok=True)


def _has_ended(owner: str, host: str) -> bool:
    """Return whether the owner of a lock, written `host pid`, is known to have ended."""
    its_host, _, process = owner.rpartition(" ")
    if its_host != host or not process.isdigit():
        return False
    try:
        # Signal 0 does nothing, but fails if there is no such process.
        os.kill(int(process), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False
