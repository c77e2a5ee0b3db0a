"""envs/install.py, with pip replaced. tests/export/test_release.py runs it for real."""

import errno
import importlib.util

import pytest

from projects import CHECKOUT


@pytest.fixture
def installer(tmp_path, monkeypatch):
    spec = importlib.util.spec_from_file_location("install", CHECKOUT / "envs/install.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.ENVIRONMENT = tmp_path / ".venv"
    module.PYTHON = tmp_path / ".venv/bin/python"
    monkeypatch.setattr(module.venv, "create", lambda *_, **__: None)
    return module


def test_the_shares_hold_the_whole_lock_even_on_a_disk_without_locks(installer, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    shares = []

    def pip(*commands):
        shares.extend(words[-1].read_text() for words in commands if "--require-hashes" in words)
        return True

    monkeypatch.setattr(installer.fcntl, "flock", unsupported)
    installer.together = pip
    assert installer.install("runtime") == 0
    lock = (CHECKOUT / "envs/runtime.lock").read_text().replace("\\\n", "")
    assert len(shares) > 1
    assert sorted("\n".join(shares).splitlines()) == sorted(map(str.strip, lock.splitlines()))


def test_a_projects_own_libraries_come_last_with_their_dependencies(installer, tmp_path):
    (tmp_path / "envs").mkdir()
    (tmp_path / "envs/runtime.lock").write_text("a==1 \\\n  --hash=sha256:00\nb==2\n")
    (tmp_path / "envs/needs.txt").write_text("# For my steps\nc>=3\n")
    installer.CHECKOUT = tmp_path
    calls = []

    def pip(*commands):
        lists = [words for words in commands if "--requirement" in words]
        calls.extend(("--no-deps" in words, words[-1].read_text().split()) for words in lists)
        return True

    installer.together = pip
    assert installer.install("runtime") == 0
    assert calls[0] == (True, ["a==1", "--hash=sha256:00"])
    assert calls[-1] == (False, ["b==2", "c>=3"])


def test_one_failed_share_fails_the_install(installer):
    assert installer.together(["true"], ["true"])
    assert not installer.together(["false"], ["true"])


def test_the_libraries_that_littoral_imports_are_compiled(installer):
    itself, *others = installer.compilers()
    assert "compileall" in itself
    names = {word for command in others for word in command[4:]}
    assert {"pandas", "scipy.optimize", "snakemake.cli", "papermill"} <= names
    assert not any(name.startswith("littoral") for name in names)
