"""Throwaway projects and checkouts, used as a user would use them."""

import atexit
import csv
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import yaml

CHECKOUT = Path(__file__).resolve().parents[1]
SMALL_PAPERS = ("heip_smol_1976", "heip_1977", "ursin_1974")
LARGE_PAPERS = ("li_1996", "flynn_pereira")
PAPERS = SMALL_PAPERS + LARGE_PAPERS
_QUICK = {
    "ursin_1974": {"wrong_models": 4},
    "li_1996": {
        "search": {"size": 0.1, "round_size": 200, "keep": 20},
        "twin": {"replicates": 1},
        "sensitivity": {"size": 0.1, "sobol_samples": 32, "seeds": 1},
        "ensemble": {"draws": 4},
        "wrong_models": 5,
        "steps_per_year": 73,
    },
    "flynn_pereira": {
        "runs": 50,
        "sweep": {"levels": 2, "runs": 10},
        "matching_starts": 1,
        "wrong_models": 2,
    },
}


@cache
def _fork_server():
    """Start the server. Returns the variables that lead commands to it."""
    if sys.platform != "linux":
        return {}
    folder = CHECKOUT / "tests/forking"
    server = subprocess.Popen(
        [sys.executable, folder / "fork_server.py"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )
    atexit.register(server.communicate)
    return {
        "LITTORAL_TEST_SERVER": server.stdout.readline().decode().strip(),
        "OMP_NUM_THREADS": "1",
        "PYTHONPATH": str(folder),
    }


@dataclass
class Folder:
    root: Path
    python: str = sys.executable
    variables: dict = field(default_factory=dict)
    forked: bool = True
    """Whether commands are forks of a server, which is faster, or processes of their own."""

    def __truediv__(self, path):
        return self.root / path

    @property
    def environment(self):
        path = f"{Path(self.python).parent}{os.pathsep}{os.environ['PATH']}"
        variables = os.environ | {"PATH": path}
        if (self / "workflow/littoral").exists():
            # A checkout runs its own copy of the package.
            variables["PYTHONPATH"] = str(self / "workflow")
        elif self.forked and not self.variables:
            # A fork would not see variables that are read when a process starts.
            variables |= _fork_server()
        return variables | self.variables

    def command(self, *words, status=0):
        done = subprocess.run(
            [str(word) for word in words],
            cwd=self.root,
            env=self.environment,
            capture_output=True,
            text=True,
        )
        assert status is None or done.returncode == status, done.stdout + done.stderr
        return done

    def littoral(self, *words, status=0):
        return self.command(self.python, "-m", "littoral", *words, status=status)

    def start(self, *words):
        """A real process in a group of its own, which a test can send signals to."""
        return subprocess.Popen(
            [self.python, "-m", "littoral", *words],
            cwd=self.root,
            env=replace(self, forked=False).environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )

    def run(self, *words):
        """The jobs that ran."""
        lines = self.littoral("run", *words).stderr.splitlines()
        return {line.removesuffix(": done") for line in lines if line.endswith(": done")}

    def jobs(self, *names):
        for name in names:
            self.command(self.python, "-m", "littoral.stages", name)

    def edit(self, path, old, new):
        text = (self / path).read_text()
        assert old in text
        (self / path).write_text(text.replace(old, new))

    def configure(self, paper, **settings):
        config = yaml.safe_load((self / "config.yaml").read_text())
        config["papers"].setdefault(paper, {}).update(settings)
        (self / "config.yaml").write_text(yaml.safe_dump(config))

    def rows(self, path):
        with (self / path).open(newline="") as file:
            return list(csv.DictReader(file))

    def claims(self, paper):
        return {
            (row["id"], row["reading"]): row for row in self.rows(f"results/{paper}/claims.csv")
        }

    def kinds(self, path):
        """The kinds of series in a figure's table of numbers."""
        return {row["kind"] for row in self.rows(path)}

    def results(self):
        files = (path for path in (self / "results").rglob("[!.]*") if path.is_file())
        return {path.relative_to(self.root).as_posix(): path.read_bytes() for path in files}

    def commit(self):
        self.command("git", "init")
        self.command("git", "add", ".")
        self.command(
            "git", "-c", "user.name=t", "-c", "user.email=t@example.org", "commit", "-m", "t"
        )

    def copy(self, target):
        """A copy, in which this checkout's littoral runs."""
        shutil.copytree(self.root, target)
        return Folder(target)

    def become_checkout(self):
        """Give this project its own copy of littoral's code and rules, for a test to edit."""
        for folder in ("workflow/littoral", "workflow/rules", "envs"):
            shutil.copytree(CHECKOUT / folder, self / folder, dirs_exist_ok=True)
        shutil.copy(CHECKOUT / "Snakefile", self.root)


def project_with(root, *papers):
    """A project with some of the five papers, small ensembles and no notebooks."""
    for paper in papers:
        shutil.copytree(CHECKOUT / "data" / paper, root / "data" / paper)
    sections = {paper: _QUICK.get(paper, {}) for paper in papers}
    (root / "config.yaml").write_text(
        yaml.safe_dump({"format": 1, "shards": 1, "papers": sections})
    )
    return Folder(root)


def small_project(root):
    """A project whose only papers are two scaffolds: alpha with all stages, and beta without a
    figure.
    """
    root.mkdir()
    project = Folder(root)
    project.littoral("init", ".", "--empty")
    (root / "config.yaml").write_text("format: 1\nshards: 1\npapers: {}\n")
    for paper in ("alpha", "beta"):
        project.littoral("new-paper", paper)
    shutil.rmtree(root / "workflow/notebooks")
    (root / "papers/beta/plot.py").unlink()
    project.edit("data/beta/paper.yaml", "    figure: figure_1\n", "")
    project.edit("data/beta/paper.yaml", ", figure_1]", "]")
    (root / "data/beta/article.md").write_text("The rate is {computed:rate}.\n")
    return project


def computed(claims, claim, reading="as-printed"):
    return float(claims[claim, reading]["computed"])


def changed(before, after):
    return {path for path in before | after if before.get(path) != after.get(path)}
