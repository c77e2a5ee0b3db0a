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
    module.ENVIRONMENT, module.PYTHON = tmp_path / ".venv", tmp_path / ".venv/bin/python"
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
    assert sorted("\n".join(shares).splitlines()) == sorted(lock.splitlines())


def test_one_failed_share_fails_the_install(installer):
    assert installer.together(["true"], ["true"])
    assert not installer.together(["false"], ["true"])


def test_the_libraries_that_littoral_imports_are_compiled(installer):
    itself, *others = installer.compilers()
    assert "compileall" in itself
    names = {word for command in others for word in command[4:]}
    assert {"pandas", "scipy.optimize", "snakemake.cli", "papermill"} <= names
    assert not any(name.startswith("littoral") for name in names)
