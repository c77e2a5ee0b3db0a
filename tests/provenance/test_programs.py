import os
import sys

import pytest

from littoral.provenance import programs
from littoral.provenance.tracked import tracked_name


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("Rscript 'a b.R'", ["Rscript", "a b.R"]),
        (["/bin/sh", "-c", "Rscript a.R"], ["Rscript", "a.R"]),
        (["python", "-c", "print(1)"], ["python", "-c", "print(1)"]),
        (["bash", "run.sh", "a b"], ["bash", "run.sh", "a b"]),
    ],
)
def test_a_shells_command_is_split(command, words):
    assert programs.words_of(command) == words


def test_scripts_are_followed_but_tables_are_not(tmp_path):
    files = {
        "a.R": 'source("b.R") # not "d.txt"',
        "b.R": "read.csv('c.csv'); 'a.R'",
        "c.csv": "d.txt",
        "d.txt": "",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    found = programs.named_files(["R", "--file=a.R"], tmp_path)
    assert [path.name for path in found] == ["a.R", "b.R", "c.csv"]


@pytest.mark.parametrize("line", ['system("Rscript b.R")', "system('b.R --quick')"])
def test_a_script_is_followed_into_a_quoted_command(tmp_path, line):
    (tmp_path / "a.R").write_text(line)
    (tmp_path / "b.R").touch()
    assert programs.named_files(["a.R"], tmp_path) == [tmp_path / "a.R", tmp_path / "b.R"]


def test_installed_programs_are_asked_their_version_but_the_projects_are_not(tmp_path, monkeypatch):
    scripts = {
        "tools/told": "echo v 4.2.1",
        "tools/refused": "echo 1.0; false",
        "project/own": "echo 2.0",
    }
    for name, text in (scripts | {"tools/Rscript": ""}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f"#!/bin/sh\n{text}")
        (tmp_path / name).chmod(0o755)
    monkeypatch.chdir(tmp_path / "project")
    monkeypatch.setenv("PATH", f"{tmp_path}/tools{os.pathsep}{tmp_path}/project")
    assert programs.versions(["told", "refused", "own", "absent"]) == {
        "told": "4.2.1",
        "refused": "",
        "own": "",
        "absent": "",
    }
    for name, text, found in (
        ("run.sh", "Rscript a.R; julia b", {"Rscript"}),
        ("notes.txt", "Rscript", set()),
    ):
        (tmp_path / name).write_text(text)
        assert programs.interpreters([], [tmp_path / name]) == found


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("/usr/share/study/data/a.csv", "data/a.csv"),
        ("/usr/share/study/.venv/lib/site-packages/a.csv", None),
        ("/usr/share/study/build/shards/a.csv", None),
        ("/usr/share/study/build/mine.csv", "build/mine.csv"),
        ("/srv/lab/a.csv", "../../../srv/lab/a.csv"),
        ("/etc/localtime", None),
        (f"{sys.prefix}/share/a", None),
    ],
)
def test_a_project_may_lie_anywhere(tmp_path, path, name):
    assert tracked_name(type(tmp_path)("/usr/share/study"), path) == name
