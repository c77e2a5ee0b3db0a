"""A paper's tables under other parameters or settings, made again in memory when they are read."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import pandas as pd

from littoral.authoring.step import Sources, Step, parse_table
from littoral.errors import InputError
from littoral.provenance.records import Trace, read_record
from littoral.stages.paper_steps import as_saved, functions

# What a model with wild parameters may raise. Anything else is a fault in the code.
BREAKDOWNS = (InputError, ArithmeticError, ValueError)


class Recipes:
    """How each table of a paper was made, and what it depends on."""

    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.settings_read: set[str] = set()
        self._uses: dict[str, frozenset[str]] = {}

    @cached_property
    def _traces(self) -> dict[str, Trace]:
        paper = self.sources.paper
        records = [
            read_record(paper.root / paper.results / "provenance" / f"{stage}.json")
            for stage in ("estimate", "simulate")
            if paper.steps[stage]
        ]
        return {name: trace for record in records for name, trace in record.steps.items()}

    @cached_property
    def steps(self) -> dict[str, Callable[[Step], Any]]:
        stages = ("estimate", "ensembles", "simulate")
        return {n: step for stage in stages for n, step in functions(self.sources.paper, stage)}

    @cached_property
    def batches(self) -> dict[str, Callable[..., Any]]:
        return dict(functions(self.sources.paper, "wrong_models"))

    def touched(self, trace: Trace, changed: set[str]) -> bool:
        """Whether a step depends on one of these printed numbers or settings, through any table."""
        return not changed.isdisjoint(self._used_by(trace))

    def table_touched(self, name: str, changed: set[str]) -> bool:
        return not changed.isdisjoint(self._used_by_table(name))

    def _used_by(self, trace: Trace) -> frozenset[str]:
        # A data file may share its name with a table, and is not made again.
        paper = self.sources.paper
        tables = (
            self._used_by_table(table_name(path))
            for path in trace.reads
            if path.startswith(f"{paper.results}/") or path in paper.steps["ensembles"]
        )
        return frozenset([*trace.cells, *trace.config]).union(*tables)

    def _used_by_table(self, name: str) -> frozenset[str]:
        if name not in self._uses:
            self._uses[name] = self._used_by(self._traces.get(name, Trace()))
        return self._uses[name]


def table_name(path: str) -> str:
    return path.rpartition("/")[2].removesuffix(".csv")


def with_parents(keys: Mapping[str, Any]) -> set[str]:
    """A step that reads `criteria` depends on `criteria.alike`."""
    return {key.rsplit(".", cut)[0] for key in keys for cut in range(key.count(".") + 1)}


class Variant(Sources):
    """The sources with some printed numbers moved, or some settings changed.

    A table that depends on a name in `changed` is made again, with every fit that it involves.
    """

    def __init__(
        self,
        recipes: Recipes,
        moved: Mapping[str, float],
        settings: Mapping[str, Any],
        changed: set[str],
        batch: list["Variant"] | None = None,
    ) -> None:
        vars(self).update(vars(recipes.sources))
        self.changed, self._recipes, self._moved, self._batch = changed, recipes, moved, batch
        self._settings, self._remade = settings, dict[str, pd.DataFrame]()

    def call(self, function: Callable[[Step], Any]) -> Any:
        return function(Step(self, self._moved))

    def setting(self, key: str) -> Any:
        self._recipes.settings_read.add(key)
        if key in self._settings:
            return self._settings[key]
        value = super().setting(key)
        if isinstance(value, dict) and key in with_parents(self._settings):
            return {part: self.setting(f"{key}.{part}") for part in value}
        return value

    def table(self, path: str) -> pd.DataFrame | None:
        name, recipes = table_name(path), self._recipes
        if name not in self._remade:
            if self._batch and name in recipes.batches:
                steps = [Step(variant, variant._moved) for variant in self._batch]
                for variant, table in zip(self._batch, recipes.batches[name](steps), strict=True):
                    variant._remade[name] = table
            elif name in self.paper.steps["ensembles"]:
                self._remade[name] = self.call(recipes.steps[name]).reset_index(drop=True)
            elif recipes.table_touched(name, self.changed):
                self._remade[name] = parse_table(as_saved(self.call(recipes.steps[name])))
            else:
                return recipes.sources.table(path)
        return self._remade[name]
