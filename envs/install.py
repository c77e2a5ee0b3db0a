"""Installs a lock, and the checkout itself, into .venv. `./run` calls it when needed."""

import fcntl
import subprocess
import sys
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
ENVIRONMENT = CHECKOUT / ".venv"


def install(lock_name: str) -> int:
    ENVIRONMENT.mkdir(exist_ok=True)
    with (ENVIRONMENT / "install.lock").open("w") as guard:
        try:
            fcntl.flock(guard, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print("littoral: another run is installing .venv. Wait for it to end.", file=sys.stderr)
            return 2
        python = ENVIRONMENT / "bin" / "python"
        if not (python.exists() and (ENVIRONMENT / "bin" / "pip").exists()):
            venv.create(ENVIRONMENT, symlinks=True, with_pip=True)
        pip = [
            python,
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "--no-deps",
        ]
        for arguments in (
            ["--require-hashes", "--requirement", CHECKOUT / "envs" / f"{lock_name}.lock"],
            ["--no-build-isolation", "--no-index", "--editable", CHECKOUT],
        ):
            if subprocess.run([*pip, *arguments], stdout=sys.stderr).returncode:
                print("littoral: the install failed; see pip's message above.", file=sys.stderr)
                return 2
    return 0


if __name__ == "__main__":
    raise SystemExit(install(sys.argv[1]))
