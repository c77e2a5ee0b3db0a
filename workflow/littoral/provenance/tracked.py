"""Decides which paths can be a job's inputs: all but those of libraries, the system and caches."""

import os
import sys
from functools import cache
from pathlib import Path

from littoral import HOME, PACKAGE
from littoral.project import layout

_SYSTEM = (
    "/dev", "/proc", "/sys", "/etc", "/bin", "/sbin", "/lib", "/lib64", "/nix", "/var/cache",
    "/usr/bin", "/usr/lib", "/usr/lib64", "/usr/libexec", "/usr/share", "/usr/X11", "/usr/X11R6",
    "/usr/local/bin", "/usr/local/etc", "/usr/local/lib", "/usr/local/share",
    "/System", "/Library", "/Network/Library", "/private/etc", "/opt/local", "/opt/homebrew",
    "~/.config", "~/.fonts", "~/.ipython", "~/.jupyter", "~/.local", "~/.matplotlib", "~/Library",
)  # fmt: skip
# Where these are set, they name a cache or a library's own settings.
_VARIABLES = ("XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "MPLCONFIGDIR", "IPYTHONDIR")
_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}
_CACHE_FOLDERS = {"__pycache__", ".cache", ".git", ".ipynb_checkpoints", ".snakemake"}
# macOS keeps these in ~/Library, but they hold the user's documents, which can be inputs.
_SYNCED_FOLDERS = {"CloudStorage", "Mobile Documents"}


def tracked_name(root: Path, path: str | os.PathLike[str]) -> str | None:
    """Return the path from the project's folder, or None for one that is never an input."""
    # Links are not followed: a link in the project to data elsewhere is the project's input.
    return _name(root, Path(os.path.abspath(path)))  # noqa: PTH100


@cache
def _name(root: Path, path: Path) -> str | None:
    if _is_installed_or_system(root, path):
        return None
    if not path.is_relative_to(root):
        # The project's folder may itself be reached through a link.
        real = Path(os.path.realpath(path))
        path = real if real.is_relative_to(root) else path
    name = Path(os.path.relpath(path, root))
    is_cache = any(part in _CACHE_FOLDERS or part.startswith("ipykernel_") for part in name.parts)
    if is_cache or _LIBRARY_FOLDERS.intersection(name.parts) or layout.is_scratch(name.as_posix()):
        return None
    return name.as_posix()


def _is_installed_or_system(root: Path, path: Path) -> bool:
    if _SYNCED_FOLDERS.intersection(path.parts) and not path.is_relative_to(root):
        return False
    if any(path.is_relative_to(folder) for folder in _passed_over(root)):
        return True
    # A program on the PATH is recorded by its version instead.
    is_tool = str(path.parent) in os.get_exec_path()
    return is_tool and not path.is_relative_to(root)


@cache
def _passed_over(root: Path) -> list[Path]:
    """Return the folders of libraries and the system, except any that holds the project."""
    folders = [PACKAGE, HOME / "workflow/rules", Path(sys.prefix), Path(sys.base_prefix)]
    folders += [Path(os.path.expanduser(name)) for name in _SYSTEM]  # noqa: PTH111
    folders += [Path(os.environ[name]) for name in _VARIABLES if os.environ.get(name)]
    # Libraries may be installed in any folder on the path, as with `pip install --target`.
    folders += [Path(name) for name in sys.path if name and any(Path(name).glob("*.dist-info"))]
    return [folder for folder in folders if not root.is_relative_to(folder)]
