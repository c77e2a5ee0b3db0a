"""What a paper's step receives: printed numbers, settings, slots and earlier tables.

Everything read through it is noted, which gives each artefact its lineage and lets the judge
move the printed inputs within their rounding.
"""

import copy
import io
import os
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.authoring.progress import with_progress
from littoral.claims.cells import printed_cells
from littoral.claims.printed import Cell, matching
from littoral.errors import InputError, nearest
from littoral.project.folder import Project
from littoral.project.overrides import flattened
from littoral.project.paper import Paper
from littoral.provenance.records import Trace, is_hidden
from littoral.vocabulary import Kind
from littoral.writing.csv_text import unguard


@dataclass(frozen=True)
class Series:
    """The content of a filled slot, sorted by x. Dates are datetime64."""

    x: NDArray[Any]
    y: NDArray[np.float64]
    kind: Kind

    def days_since(self, origin: str) -> NDArray[np.float64]:
        """Return each date as days since `origin`, such as 1974-01-01."""
        return np.asarray((self.x - np.datetime64(origin)) / np.timedelta64(1, "D"))

    def day_of_year(self) -> NDArray[np.float64]:
        """Return each date as its day of the year, which is 1 at the start of 1 January."""
        return np.asarray((self.x - self.x.astype("datetime64[Y]")) / np.timedelta64(1, "D") + 1)


class Sources:
    """The printed numbers, settings and tables that one job's steps share. Each is read once."""

    def __init__(self, project: Project, paper: Paper, inputs: list[str]) -> None:
        self.project = project
        self.paper = paper
        self.inputs = inputs
        self.cells = printed_cells(paper, inputs)
        self.tables: dict[str, pd.DataFrame] = {}
        self.matches: dict[str, list[str]] = {}
        """The ids that match each pattern that a step has asked for."""

    def setting(self, key: str) -> Any:
        return self.project.setting(self.paper.id, key)

    def table(self, path: str) -> pd.DataFrame | None:
        """Return a table by its path, or an ensemble by its name. None if the job has neither."""
        if path not in self.tables and path in self.inputs:
            self.tables[path] = parse_table((self.project.root / path).read_bytes())
        return self.tables.get(path)


def parse_table(content: bytes) -> pd.DataFrame:
    """Read a table that littoral wrote."""
    # Names stay text, even when a user calls a scenario "NA" or "5".
    names = dict.fromkeys(("scenario", "year", "row"), str)
    table = pd.read_csv(
        io.BytesIO(content),
        keep_default_na=False,
        na_values=[""],
        dtype=names,
    )
    # `guard` puts a ' before any text that a spreadsheet would take for a formula.
    if b"'" in content:
        for name in table.select_dtypes(include=["object", "string"]):
            table[name] = table[name].map(lambda v: unguard(v) if isinstance(v, str) else v)
    return table


class Step:
    """The argument of every step.

    `moved` replaces some printed numbers, by id. `shard` tells `blocks` which share to run: (0, 2)
    is the first of two shards, and runs the blocks 0, 2, 4 and so on.
    """

    def __init__(
        self,
        sources: Sources,
        moved: Mapping[str, float] | None = None,
        shard: tuple[int, int] = (0, 1),
    ) -> None:
        self._sources = sources
        self._moved = moved or {}
        self._shard = shard
        self._paper = sources.paper
        self._cells: set[str] = set()
        self._reads: set[str] = set()
        self._config: dict[str, Any] = {}
        self._seeds: dict[str, int] = {}
        self._last_slot: str | None = None

    def value(self, cell: str) -> float:
        """Return a printed number by its id. It is NaN for `-` and `(small)`."""
        value = self._cell(cell).value
        self._cells.add(cell)
        return self._moved.get(cell, value)

    def values(self, pattern: str) -> NDArray[np.float64]:
        """Return the numbers whose ids match a pattern such as `table_1.*.rate`, in order."""
        return np.array([self.value(cell) for cell in self.ids(pattern)])

    def ids(self, pattern: str) -> list[str]:
        """Return the ids that match a pattern, in which `*` stands for any text without a dot."""
        matches = self._sources.matches
        if pattern not in matches:
            matches[pattern] = matching(pattern, self._sources.cells)
        if not matches[pattern]:
            raise self._missing(pattern)
        return list(matches[pattern])

    def labels(self, pattern: str) -> list[str]:
        """Return the printed row labels of the cells that match a pattern."""
        return [self._cell(cell).row for cell in self.ids(pattern)]

    def setting(self, key: str) -> Any:
        """Return a value from the paper's section of config.yaml, by its dotted key."""
        try:
            self._config[key] = self._sources.setting(key)
        except (KeyError, TypeError):
            place = f"key papers.{self._paper.id}.{key}"
            remedy = (
                f"Add it, in a section `{self._paper.id}:` under `papers:` (drop any `{{}}` there)"
            )
            section = self._sources.project.config["papers"][self._paper.id]
            remedy = nearest(key, dict(flattened(section))) or remedy
            raise InputError("it is missing", remedy, file="config.yaml", place=place) from None
        # A step that sorts or pops it must not change what other steps and the record see.
        return copy.deepcopy(self._config[key])

    def random(self, stream: str, *numbers: int) -> np.random.Generator:
        """Return a generator that depends only on the paper's `seed`, `stream` and `numbers`."""
        self._seeds[stream] = int(self.setting("seed"))
        return np.random.default_rng([self._seeds[stream], zlib.crc32(stream.encode()), *numbers])

    def table(self, name: str) -> pd.DataFrame:
        """Return the table that an earlier step of this paper returned."""
        ensemble = name in self._paper.steps["ensembles"]
        path = name if ensemble else f"{self._paper.results}/{name}.csv"
        table = self._sources.table(path)
        if table is None:
            made = [*self._paper.steps["estimate"], *self._paper.steps["simulate"]]
            raise InputError(
                f"no table '{name}' is made before this step",
                nearest(name, set(made) - {name})
                or "Name a step of an earlier stage, or one higher in the same module",
                file=self._paper.code,
            )
        self._reads.add(path)
        return table.copy()

    def file(self, name: str) -> Path:
        """Return the path of a file in data/<paper>/, such as raw data or a script.

        It becomes an input of the job, whichever program opens it.
        """
        folder = self._paper.data
        root = self._paper.root
        path = Path(os.path.normpath(folder / name))
        if not path.is_relative_to(root) or is_hidden(path.relative_to(root).as_posix()):
            remedy = f"Keep it in data/{self._paper.id}, under a name that starts with no dot"
            raise InputError(
                "a file that is hidden or outside the project cannot be tracked", remedy, file=name
            )
        if not path.is_file():
            beside = [file.relative_to(folder).as_posix() for file in folder.rglob("*")]
            remedy = nearest(name, beside) or f"Give its path from data/{self._paper.id}"
            raise InputError("a step needs this file, which is not there", remedy, file=path)
        # The job notices that it is opened, and so records it.
        path.open("rb").close()
        return path

    def slot(self, name: str) -> Series | None:
        """Return the user's series, or None while the slot is empty."""
        if name not in (declared := self._paper.slots):
            raise InputError(
                f"a step asks for the slot '{name}', which is not declared",
                nearest(name, declared) or "Declare it under `slots`",
                file=f"data/{self._paper.id}/paper.yaml",
            )
        if not self.setting(f"slots.{name}"):
            return None
        table = self.table(f"slot_{name}")
        self._last_slot = name
        dated = self._paper.slots[name].x.type == "date"
        x = pd.to_datetime(table["x"], format="ISO8601") if dated else table["x"].astype(float)
        return Series(x.to_numpy(), table["y"].to_numpy(float), table["kind"].iloc[0])

    def blocks(self, count: int, run: Callable[[int], pd.DataFrame]) -> pd.DataFrame:
        """In an ensemble, call `run(block)` for this shard's share of `count` blocks."""
        shard, shards = self._shard
        mine = range(shard, count, shards)
        tables = [run(block).assign(block=block) for block in with_progress(mine, "blocks")]
        return pd.concat(tables) if tables else pd.DataFrame(columns=["block"])

    def _cell(self, cell: str) -> Cell:
        if cell not in self._sources.cells:
            raise self._missing(cell)
        return self._sources.cells[cell]

    def _missing(self, cell: str) -> InputError:
        return InputError(
            f"a step needs the printed number '{cell}', which is not there",
            nearest(cell, self._sources.cells)
            or f"Add it, or take an id from {self._paper.results}/printed.csv",
            file=f"data/{self._paper.id}",
        )


def trace_of(step: Step) -> Trace:
    """Return what a step has read."""
    return Trace(
        reads=sorted(step._reads),
        cells=sorted(step._cells),
        config=dict(sorted(step._config.items())),
        seeds=dict(sorted(step._seeds.items())),
    )


def source_of(step: Step) -> tuple[str, str | None]:
    """Return the file and the place to blame when a step's estimate fails.

    That is the last slot that the step read, or else the paper's folder of data.
    """
    if slot := step._last_slot:
        return step._config[f"slots.{slot}"]["file"], f"slot {slot}"
    return f"data/{step._paper.id}", None
