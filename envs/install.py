"""Installs a lock, and the checkout itself, into .venv. `./run` calls it when needed.

pip works on one core, and spends most of its time compiling modules that are never imported. So a
first install shares the lock among several pips, and compiles only what littoral imports.
"""

import fcntl
import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
ENVIRONMENT = CHECKOUT / ".venv"
PYTHON = ENVIRONMENT / "bin" / "python"
PIP = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps"]
ITSELF = [*PIP, "--no-build-isolation", "--no-index", "--editable", CHECKOUT]

# What the libraries import only once they are at work.
IMPORTED_LATER = (
    "fontTools.subset",
    "fontTools.ttLib.tables._g_l_y_f",
    "ipykernel.debugger",
    "ipykernel.kernelapp",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "matplotlib.backends.backend_svg",
    "matplotlib.pyplot",
    "pandas.core.methods.to_dict",
    "pandas.core.reshape.reshape",
    "pandas.io.formats.csvs",
    "pandas.io.formats.html",
    "pandas.io.formats.string",
    "smart_open",
    "snakemake.executors.local",
    "snakemake.report",
    "snakemake.workflow",
)
NUMERICAL = ("cv2", "fontTools", "matplotlib", "numpy", "pandas", "PIL", "scipy")
IMPORT_ALL = """
import contextlib, os, sys
os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"
sys.dont_write_bytecode = False
for name in sys.argv[1:]:
    with contextlib.suppress(Exception):
        __import__(name)
"""


def install(lock_name: str) -> int:
    """Install envs/<lock_name>.lock and the checkout, and return the exit status."""
    ENVIRONMENT.mkdir(exist_ok=True)
    with (ENVIRONMENT / "install.lock").open("w") as guard:
        try:
            fcntl.flock(guard, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print("littoral: another run is installing .venv. Wait for it to end.", file=sys.stderr)
            return 2
        except OSError:
            print("littoral: this disk has no locks, so start no second install.", file=sys.stderr)
        hashed, plain = requirements(lock_name)
        if PYTHON.exists() and (ENVIRONMENT / "bin" / "pip").exists():
            done = pip([*PIP, "--require-hashes"], [hashed])
        else:
            venv.create(ENVIRONMENT, symlinks=True, with_pip=True)
            done = pip([*PIP, "--no-compile", "--require-hashes"], shares(hashed))
        if done and plain:
            done = pip([word for word in PIP if word != "--no-deps"], [plain])
        done = done and together(ITSELF, *compilers())
    if not done:
        print("littoral: the install failed; see pip's message above.", file=sys.stderr)
    return 0 if done else 2


def requirements(lock_name: str) -> tuple[list[str], list[str]]:
    """Return the entries with a hash and those without, of the lock and of envs/needs.txt."""
    text = (CHECKOUT / "envs" / f"{lock_name}.lock").read_text("utf-8-sig")
    needs = CHECKOUT / "envs" / "needs.txt"
    if lock_name == "runtime" and needs.is_file():
        text += "\n" + needs.read_text("utf-8-sig")
    lines = [line.strip() for line in text.replace("\\\n", "").splitlines()]
    entries = [line for line in lines if line and not line.startswith("#")]
    hashed = [entry for entry in entries if "--hash" in entry]
    return hashed, [entry for entry in entries if "--hash" not in entry]


def shares(entries: list[str]) -> list[list[str]]:
    """Share the entries among two to four pips. No package is in two shares, so none collide."""
    count = min(max(os.cpu_count() or 1, 2), 4)
    return [entries[number::count] for number in range(count)]


def pip(command: list[str | Path], groups: list[list[str]]) -> bool:
    """Install each group of requirements with a pip of its own, and say whether all succeeded."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{number}.txt") for number in range(len(groups))]
        for file, entries in zip(files, groups, strict=True):
            file.write_text("\n".join(entries), "utf-8")
        return together(*([*command, "--requirement", file] for file in files))


def compilers() -> list[list[str | Path]]:
    """Return commands that compile littoral, and the libraries' modules that it imports.

    Otherwise, where PYTHONDONTWRITEBYTECODE is set, every job would compile them again.
    """
    names = set(IMPORTED_LATER)
    for path in (CHECKOUT / "workflow").rglob("*.py"):
        imports = re.findall(r"^ *(?:from (\S+) )?import ([\w., ]*)", path.read_text("utf-8"), re.M)
        for package, listed in imports:
            parts = re.findall(r"[\w.]+", re.sub(r" as \w+", "", listed))
            names.update([package, *(f"{package}.{part}" if package else part for part in parts)])
    ours = ("", "littoral", *sys.stdlib_module_names)
    libraries = sorted(name for name in names if name.partition(".")[0] not in ours)
    numerical = [name for name in libraries if name.partition(".")[0] in NUMERICAL]
    others = [name for name in libraries if name not in numerical]
    itself: list[str | Path] = [PYTHON, "-m", "compileall", "-qq", CHECKOUT / "workflow/littoral"]
    return [itself, *([PYTHON, "-I", "-c", IMPORT_ALL, *group] for group in (numerical, others))]


def together(*commands: list[str | Path]) -> bool:
    """Run these commands at the same time, and say whether all succeeded."""
    running = [subprocess.Popen(command, stdout=sys.stderr) for command in commands]
    statuses = [process.wait() for process in running]
    return not any(statuses)


if __name__ == "__main__":
    raise SystemExit(install(sys.argv[1]))
