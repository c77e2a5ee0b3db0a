"""Runs a paper's judge steps: as they are, within rounding, and on variants of their inputs."""

import logging
import math
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from littoral.authoring.step import Sources, Step
from littoral.claims.assembling import assemble
from littoral.claims.computed import Computed
from littoral.claims.conclusions import unknown
from littoral.claims.declared import is_claim, read_as_written
from littoral.claims.evidence import Evidence, Key, Other, Ours
from littoral.claims.judged import Judged
from littoral.claims.rounding import Interval, propagate
from littoral.errors import InputError
from littoral.judging.paper_table import our_values
from littoral.project.overrides import flattened
from littoral.provenance.records import Trace
from littoral.stages.judge_results import alternatives, check_results, storable, tidy
from littoral.stages.paper_steps import call, functions
from littoral.stages.recomputing import Recipes, Variant, affected_keys
from littoral.vocabulary import AS_PRINTED

_NOT_RETURNED = Computed(math.nan, undecided="the step does not compute it under this choice")


class JudgeSteps:
    """A paper's judge steps. Making this runs each of them once, on the paper's own inputs."""

    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.paper = sources.paper
        self.recipes = Recipes(sources)
        # Read only to report a mistake in claims.csv now, rather than after the slow steps.
        read_as_written(self.paper)
        self.traces: dict[str, Trace] = {}
        self.functions = dict(functions(self.paper, "judge"))
        self._results: dict[str, dict[Key, Computed]] = {}
        for name, table in self.paper.output_steps.items():
            self._add(name, *self._from_output(table))
        for name, function in self.functions.items():
            returned, trace = call(self.paper, "judge", function, Step(sources), dict)
            results = tidy(returned)
            check_results(self.paper, sources.cells, name, results)
            trace.corrections = sorted({reading for _, reading in results} - {AS_PRINTED})
            self._add(name, results, trace)
        self.evidence = Evidence(list(self._ours()), list(self._own_alternatives()))
        self.ledger = assemble(self.paper, sources.cells, self.evidence)

    def _add(self, name: str, results: dict[Key, Computed], trace: Trace) -> None:
        """Keep a step's results. Where two steps return the same row, the later one counts."""
        for earlier in self._results.values():
            for key in earlier.keys() & results.keys():
                del earlier[key]
        self._results[name] = results
        self.traces[name] = trace

    def _from_output(self, name: str) -> tuple[dict[Key, Computed], Trace]:
        """Read our values for a printed table from the output file that paper.yaml names."""
        table = self.paper.tables[name]
        project = self.sources.project
        path = project.root / table.output
        if not path.is_file():
            raise InputError(
                f"there is no file {table.output}",
                "Run your analysis first, or give the file's path from the project's folder",
                file=self.paper.data / "paper.yaml",
                place=f"key tables.{name}.output",
            )
        own = {key: cell for key, cell in self.sources.cells.items() if key.startswith(f"{name}.")}
        found = our_values(own.values(), path, pairs=table.pairs)
        results = {(key, AS_PRINTED): found[key] for key in found if is_claim(key, own[key])}
        caption = f"The numbers of {table.locator} in {table.output}."
        function = f"{our_values.__module__}.{our_values.__name__}"
        return results, Trace(function, caption, reads=[project.relative(path)])

    def _ours(self) -> Iterator[Ours]:
        """Yield each result of our own model, with the interval that rounding allows for it."""
        for name, results in self._results.items():
            rounding = self._rounding(name)
            reads_tables = bool(self.traces[name].reads)
            for key, result in results.items():
                yield Ours(*key, name, storable(result), reads_tables, rounding.get(key))

    def _rounding(self, name: str) -> dict[Key, Interval]:
        """Return the interval of each of a step's numbers, as its inputs move within rounding.

        A number that comes with an interval or a standard error of its own is left out.
        """
        cells = self.sources.cells
        keys = [
            (claim, reading)
            for (claim, reading), result in self._results[name].items()
            if cells[claim].role != "statement"
            and not result.interval
            and result.standard_error is None
        ]

        def compute(moved: Mapping[str, float]) -> dict[Key, float]:
            results = self._results[name]
            if moved:
                results = tidy(self.functions[name](Step(self.sources, moved)))
            return {key: float(results.get(key, _NOT_RETURNED).value) for key in keys}

        read = self.traces[name].cells
        rounded = {c: (cells[c].low, cells[c].high) for c in read if cells[c].low < cells[c].high}
        return propagate(compute, rounded) if keys else {}

    def _own_alternatives(self) -> Iterator[Other]:
        """Yield the results under other choices that the steps have computed themselves."""
        for name, results in self._results.items():
            for key, ours in results.items():
                yield from alternatives(self.paper, name, key, ours)

    def under_choice(self, setting: str, position: int, value: Any) -> Evidence:
        """Return the results under another value of a setting. An error there stops the job."""
        variant = Variant(self.recipes, {}, {setting: value}, affected_keys({setting: value}))
        others = []
        for name, function in self.functions.items():
            if variant.changed.isdisjoint(self.used_by(name)):
                continue
            try:
                results = tidy(function(variant.step()))
            except Exception as error:
                error.add_note(f"It failed under {setting} = {value}, of `choices` in paper.yaml.")
                raise
            check_results(self.paper, self.sources.cells, name, results)
            for key in self._results[name]:
                result = storable(results.get(key, _NOT_RETURNED))
                others.append(Other(*key, setting, str(value), position, result, from_setting=True))
        return Evidence(others=others)

    def used_by(self, name: str) -> frozenset[str]:
        """Return the printed numbers and settings on which a judge step depends.

        A user's output file has none, since we cannot make it again.
        """
        return self.recipes.used_by(self.traces[name]) if name in self.functions else frozenset()

    def check_settings(self, settings: Mapping[str, Any], key: str) -> None:
        """Refuse a setting under `key` in paper.yaml that config.yaml lacks."""
        project = self.sources.project
        for setting in settings:
            if project.setting_or_none(self.paper.id, setting) is None:
                known = dict(flattened(project.config["papers"][self.paper.id]))
                raise unknown(self.paper, "setting", setting, known, key)

    def check_steps(self, names: Mapping[str, str], key: str) -> None:
        """Refuse a name under `key` in paper.yaml that is no judge step."""
        for name in names:
            if name not in self.functions:
                raise unknown(self.paper, "judge step", name, self.functions, key)


class Rerun:
    """The judge steps on one variant of the model. Each step runs once, when it is needed."""

    def __init__(self, steps: JudgeSteps, variant: Variant) -> None:
        self.variant = variant
        self.breakdowns: dict[str, str] = {}
        """The error of each step that has broken down."""
        self._steps = steps
        self._results: dict[str, dict[Key, Computed]] = {}

    def affects(self, step: str) -> bool:
        """Return whether a judge step depends on anything that the variant changes."""
        return not self.variant.changed.isdisjoint(self._steps.used_by(step))

    def result(self, row: Judged, tolerated: tuple[type[Exception], ...]) -> Computed | None:
        """Return the variant's result for a row of the ledger, or None if it has none.

        A `tolerated` error counts as a breakdown of the row's step. Any other is raised.
        """
        if not self.affects(row.step):
            return row.result
        if row.step not in self._results:
            self._results[row.step] = self._run(row.step, tolerated)
        return self._results[row.step].get(row.key)

    def _run(self, step: str, tolerated: tuple[type[Exception], ...]) -> dict[Key, Computed]:
        # Overflows and failed fits are to be expected of wrong models.
        logging.disable(logging.WARNING)
        try:
            with warnings.catch_warnings(action="ignore"):
                return tidy(self._steps.functions[step](self.variant.step()))
        except tolerated as error:
            # Only the cause: the whole message has absolute paths, and this goes into a result.
            said = error.cause if isinstance(error, InputError) else str(error).partition("\n")[0]
            self.breakdowns[step] = f"{type(error).__name__} in step {step}: {said}"
            return {}
        finally:
            logging.disable(logging.NOTSET)
