"""Makes a paper's tables again in memory, under other printed numbers or settings."""

from collections.abc import Callable, Mapping
from functools import cache, cached_property
from typing import Any

import pandas as pd

from littoral.authoring.step import Sources, Step, parse_table
from littoral.project import layout
from littoral.project.overrides import flattened
from littoral.provenance.records import Trace, read_record
from littoral.stages.paper_steps import as_saved, functions


class Recipes:
    """The step that makes each table of a paper, and what the table depends on."""

    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.settings_read: set[str] = set()
        """The settings that any variant has read. They belong in the job's record."""
        self.used_by_table = cache(self._used_by_table)

    @cached_property
    def _traces(self) -> dict[str, Trace]:
        """What each saved table was made from, by the name of its step."""
        paper = self.sources.paper
        records = [
            read_record(paper.root / layout.record(paper.id, stage))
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
        """The steps of wrong_models.py, each of which makes one table for many variants at once."""
        return dict(functions(self.sources.paper, "wrong_models"))

    def must_make(self, path: str, changed: set[str]) -> bool:
        """Return whether a step's table is not saved, or depends on anything in `changed`."""
        name = table_name(path)
        if path in self.sources.inputs:
            return not changed.isdisjoint(self.used_by_table(name))
        return name in self.steps

    def used_by(self, trace: Trace) -> frozenset[str]:
        """Return the printed numbers and settings on which a step depends, through any table."""
        # A data file may share its name with a table, and is not made again.
        paper = self.sources.paper
        tables = (
            self.used_by_table(table_name(path))
            for path in trace.reads
            if path.startswith(f"{paper.results}/") or path in paper.steps["ensembles"]
        )
        return frozenset([*trace.cells, *trace.config]).union(*tables)

    def _used_by_table(self, name: str) -> frozenset[str]:
        return self.used_by(self._traces.get(name, Trace()))


def table_name(path: str) -> str:
    return path.rpartition("/")[2].removesuffix(".csv")


def affected_keys(settings: Mapping[str, Any]) -> set[str]:
    """Return the dotted keys of these settings, with the keys above them and inside them.

    {"criteria.alike": 2} and {"criteria": {"alike": 2}} both give `criteria` and `criteria.alike`.
    """
    keys = [*settings, *dict(flattened(settings))]
    return {key.rsplit(".", cut)[0] for key in keys for cut in range(key.count(".") + 1)}


class Batch:
    """Variants whose tables are made together, where the paper's wrong_models.py can do so."""

    def __init__(self) -> None:
        self.variants: list[Variant] = []
        self._errors: dict[str, Exception] = {}

    def make(self, name: str, function: Callable[[list[Step]], list[pd.DataFrame]]) -> None:
        """Give each variant its table. If that has failed before, raise the same error again."""
        if name in self._errors:
            raise self._errors[name]
        try:
            tables = function([variant.step() for variant in self.variants])
            pairs = list(zip(self.variants, tables, strict=True))
        except Exception as error:
            self._errors[name] = error
            raise
        for variant, table in pairs:
            variant.remade[name] = table


class Variant(Sources):
    """The sources with some printed numbers moved, or some settings changed.

    `moved` holds the other numbers by id, and `settings` the other settings by dotted key. A saved
    table is made again, with every fit that it involves, only if it depends on an id or key in
    `changed`. So a setting that merely makes runs quicker is left out of `changed`.
    """

    def __init__(
        self,
        recipes: Recipes,
        moved: Mapping[str, float],
        settings: Mapping[str, Any],
        changed: set[str],
        batch: Batch | None = None,
    ) -> None:
        # In place of super().__init__, which would read the printed numbers and tables again.
        vars(self).update(vars(recipes.sources))
        self.changed = changed
        self.remade: dict[str, pd.DataFrame] = {}
        self._recipes = recipes
        self._moved = moved
        # A step may ask for one key of a setting that was changed as a whole.
        self._settings = {**dict(flattened(settings)), **settings}
        self._batch = batch
        if batch:
            batch.variants.append(self)

    def step(self) -> Step:
        return Step(self, self._moved)

    def setting(self, key: str) -> Any:
        self._recipes.settings_read.add(key)
        if key in self._settings:
            return self._settings[key]
        value = super().setting(key)
        if isinstance(value, dict) and key in affected_keys(self._settings):
            # The step asks for a whole mapping, in which some key has changed.
            return {part: self.setting(f"{key}.{part}") for part in value}
        return value

    def table(self, path: str) -> pd.DataFrame | None:
        name = table_name(path)
        recipes = self._recipes
        if name not in self.remade:
            if self._batch and name in recipes.batches:
                self._batch.make(name, recipes.batches[name])
            elif name in self.paper.steps["ensembles"]:
                self.remade[name] = recipes.steps[name](self.step()).reset_index(drop=True)
            elif recipes.must_make(path, self.changed):
                # Rounded as a saved table is, so that an unchanged model gives our own results.
                self.remade[name] = parse_table(as_saved(recipes.steps[name](self.step())))
            else:
                return recipes.sources.table(path)
        return self.remade[name]
