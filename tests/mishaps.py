"""A state machine of what people do to a project. Two things must hold after each step:
no bytes of the user's are gone, and whatever the audit verifies equals a build from nothing.

It uses littoral from outside, so benchmarks/state_machine.py can put another release through it.
"""

import itertools
import json
import os
import shutil
import signal
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from projects import Folder

STEPS = """
import glob, os, time

def totals(step):
    while os.path.exists(".cache/hold"):
        open(".cache/waiting", "w").close()
        time.sleep(0.05)
    assert not os.path.exists(".cache/fail")
    counts = pd.concat(map(pd.read_csv, ["../raw/a.csv", "../raw/b.csv"]))
    return pd.DataFrame({"total": [counts["n"].sum()], "extra": [len(glob.glob("x.csv"))]})
"""
# Each edit swaps two texts of a file. None stands for no file.
EDITS = {
    "printed number": ("p/data/mine/table_1.csv", "80.0", "90.0"),
    "outside file": ("raw/b.csv", "2", "3"),
    "file looked for": ("p/x.csv", None, "x"),
    "step's name": ("p/papers/mine/estimate.py", "def totals", "def sums"),
}
RESULTS = ("mine/figure_1.svg", "mine/table_1.csv", "mine/printed.csv", "README.md", "notes.txt")
UPGRADE = (
    "import pathlib; from littoral.project import folder, upgrade; "
    "upgrade.upgrade(folder.Project(pathlib.Path.cwd()))"
)
GIT = ("git", "-c", "user.name=t", "-c", "user.email=t@example.org")


class Workshop:
    """What all examples share: the project that they start from, and builds from nothing."""

    def __init__(self, root, source=None):
        """`source` is the folder `workflow` of the littoral to try, if not the installed one."""
        self.root = root
        self.variables = {"PYTHONPATH": str(source)} if source else {}
        self._built = {}
        unbuilt = root / "unbuilt"
        (unbuilt / "raw").mkdir(parents=True)
        (unbuilt / "raw/a.csv").write_text("n\n1\n")
        (unbuilt / "raw/b.csv").write_text("n\n2\n")
        self.folder(unbuilt).littoral("init", "p", "--empty")
        project = self.folder(unbuilt / "p")
        project.littoral("new-paper", "mine")
        (project / "workflow/notebooks/mine.py").unlink()
        (project / ".cache").mkdir()
        with (project / "papers/mine/estimate.py").open("a") as file:
            file.write(STEPS)
        self.folder(root).littoral("init", "today")

    def folder(self, path):
        return Folder(path, variables=self.variables)

    def from_nothing(self, edits):
        """The folder around a project that was built once, after these edits."""
        if edits not in self._built:
            around = shutil.copytree(self.root / "unbuilt", self.root / f"built{len(self._built)}")
            for name in edits:
                swap(around, name)
            self.folder(around / "p").run()
            self._built[edits] = around
        return self._built[edits]


def swap(around, name):
    path, first, second = EDITS[name]
    file = around / path
    if first is None:
        file.unlink() if file.exists() else file.write_text(second)
    else:
        text = file.read_text()
        file.write_text(text.replace(*((first, second) if first in text else (second, first))))


class Mishaps(RuleBasedStateMachine):
    def __init__(self, workshop):
        super().__init__()
        self.workshop = workshop
        self.scratch = Path(tempfile.mkdtemp(dir=workshop.root))
        self.edits = frozenset()
        self.around = shutil.copytree(workshop.from_nothing(self.edits), self.scratch / "around")
        self.project = workshop.folder(self.around / "p")
        self.notes = itertools.count()
        self.users = {}
        """The bytes that the user has put at each path, in turn."""
        self.old = None

    def teardown(self):
        shutil.rmtree(self.scratch)

    @rule(name=st.sampled_from(sorted(EDITS)))
    def edit_input(self, name):
        swap(self.around, name)
        self.edits ^= {name}

    @rule(name=st.sampled_from(RESULTS), by_renaming=st.booleans())
    def edit_result(self, name, by_renaming):
        path = f"results/{name}"
        content = f"note {next(self.notes)} of the user".encode()
        self._forget(path)
        written = self.project / ("saving" if by_renaming else path)
        written.write_bytes(content)
        written.replace(self.project / path)
        self.users.setdefault(path, []).append(content)

    def _forget(self, path):
        """The user is about to overwrite this file, which is no loss by littoral."""
        if (self.project / path).is_file():
            there = (self.project / path).read_bytes()
            self.users[path] = [each for each in self.users.get(path, []) if each != there]

    @rule(source=st.sampled_from(["results/mine", "results/mine/provenance/estimate.json"]))
    def copy(self, source):
        source = self.project / source
        target = source.with_stem(f"{source.stem}_copy_{next(self.notes)}")
        (shutil.copytree if source.is_dir() else shutil.copy)(source, target)
        for file in filter(Path.is_file, [target, *target.rglob("*")]):
            self.users[file.relative_to(self.project.root).as_posix()] = [file.read_bytes()]

    @rule()
    def pull(self):
        """A colleague has changed the printed number and run. Git brings the committed files."""
        self.edit_input("printed number")
        theirs = self.workshop.folder(self.workshop.from_nothing(self.edits) / "p")
        for path, content in theirs.results().items():
            is_ignored = path.endswith((".svg", ".pdf")) or path.startswith("results/report/")
            if not is_ignored and not self.users.get(path):
                (self.project / path).write_bytes(content)

    @rule()
    def run(self):
        self.project.run()
        problems = self._problems()
        assert [problem for problem in problems if problem["job"]] == []

    @rule()
    def run_with_a_paper_misnamed(self):
        about = self.project / "data/mine/paper.yaml"
        before = self.project.results()
        about.rename(about.with_suffix(".yml"))
        self.project.littoral("run", status=None)
        about.with_suffix(".yml").rename(about)
        assert before.keys() - self.project.results().keys() == set(), "results were deleted"

    @rule(end=st.sampled_from(["fail", "SIGINT", "SIGKILL"]), saved=st.sampled_from(RESULTS))
    def run_that_ends_badly(self, end, saved):
        """The user saves a file while it works."""
        cache = self.project / ".cache"
        (cache / "hold").touch()
        run = self.project.start("run", "--", "--forcerun", "estimate_mine")
        while not (cache / "waiting").exists():
            assert run.poll() is None, run.communicate()[1]
            time.sleep(0.05)
        self.edit_result(saved, by_renaming=True)
        if end == "fail":
            (cache / "fail").touch()
            (cache / "hold").unlink()
        else:
            os.killpg(run.pid, getattr(signal, end))
        run.communicate()
        assert run.returncode
        for file in cache.iterdir():
            file.unlink()

    @rule(then=st.sampled_from(["nothing", "git checkout .", "rm -rf .littoral"]))
    def upgrade(self, then):
        """Of a second project, which the first release made and its user edited."""
        if not self.old:
            self.old = self.workshop.folder(self.scratch / "old")
            with zipfile.ZipFile(Path(__file__).parent / "releases/0.1.0/project.zip") as archive:
                archive.extractall(self.old.root)
            self.old.edit("data/heip_1977/table_2.csv", "8.4 ± 2.3", "8.6 ± 2.3")
            self.old.commit()
        self.old.command(sys.executable, "-c", UPGRADE)
        assert "8.6 ± 2.3" in (self.old / "data/heip_1977/table_2.csv").read_text()
        for today in self.workshop.root.glob("today/data/*/claims.csv"):
            theirs = self.old / "data" / today.parent.name / today.name
            assert theirs.read_bytes() == today.read_bytes(), "the project was not upgraded"
        if then != "nothing":
            self.old.command(*then.split())

    def _problems(self):
        return json.loads(self.project.littoral("audit", "--json", status=None).stdout)["problems"]

    @invariant()
    def no_bytes_of_the_users_are_gone(self):
        for path, contents in self.users.items():
            places = [self.project / path, *self.project.root.glob(f"build/replaced/*/{path}")]
            found = [place.read_bytes() for place in places if place.is_file()]
            assert all(content in found for content in contents), f"{path} is gone"

    @invariant()
    def what_the_audit_verifies_equals_a_build_from_nothing(self):
        doubted = {problem["path"] for problem in self._problems()}
        verified = {
            path: content
            for path, content in self.project.results().items()
            if path not in doubted and "/provenance/" not in path and "/report/" not in path
        }
        if verified:
            right = self.workshop.folder(self.workshop.from_nothing(self.edits) / "p").results()
            wrong = [path for path, content in verified.items() if right.get(path) != content]
            assert wrong == [], f"{wrong[:1]} is verified, but stale"


# Faults that release 0.2.0 had, as steps of the machine.
KNOWN = {
    "a file read through map": [("edit_input", "outside file"), ("run",)],
    "a file looked for with glob": [("edit_input", "file looked for")],
    "a misnamed paper.yaml": [("run_with_a_paper_misnamed",)],
    "an edit, then a pull": [("edit_result", "mine/figure_1.svg", False), ("pull",), ("run",)],
    "a save during a run that fails": [("run_that_ends_badly", "fail", "mine/table_1.csv")],
    "copies of records": [
        ("copy", "results/mine"),
        ("copy", "results/mine/provenance/estimate.json"),
        ("run",),
    ],
    "an upgrade undone by git": [("upgrade", "git checkout ."), ("upgrade", "nothing")],
}


def replay(workshop, steps):
    machine = Mishaps(workshop)
    try:
        for name, *arguments in steps:
            getattr(machine, name)(*arguments)
            machine.no_bytes_of_the_users_are_gone()
            machine.what_the_audit_verifies_equals_a_build_from_nothing()
    finally:
        machine.teardown()
