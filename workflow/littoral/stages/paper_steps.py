"""Calls a paper's steps. The estimate, ensembles, simulate, plot and judge stages share it."""

import importlib
import inspect
import sys
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import pandas as pd

from littoral.authoring.step import Sources, Step, parse_table, source_of, trace_of
from littoral.errors import EstimationError, InputError
from littoral.pipeline.job import Job
from littoral.project.paper import Paper
from littoral.provenance.records import Trace
from littoral.provenance.watching import watching
from littoral.stages.products import Products
from littoral.vocabulary import AS_PRINTED
from littoral.writing.csv_text import to_csv

Result = TypeVar("Result")
_HELPER = "start its name with an underscore, or move it to another module such as model.py"


def sources_of(job: Job) -> Sources:
    assert job.paper
    return Sources(job.project, job.paper, job.inputs)


def functions(paper: Paper, stage: str) -> Iterator[tuple[str, Callable[[Step], Any]]]:
    """Import a paper's module of one stage, and yield its steps with their names."""
    if str(paper.root) not in sys.path:
        sys.path.append(str(paper.root))
    for name in paper.steps[stage]:
        yield name, getattr(importlib.import_module(f"{paper.package}.{stage}"), name)


def call(
    paper: Paper, stage: str, function: Callable[[Step], Any], step: Step, expected: type[Result]
) -> tuple[Result, Trace]:
    """Run a step, and return its result, which must be of the `expected` type, and its trace."""
    # A decorator may have changed the function's own `__name__`.
    name = next(name for name, each in functions(paper, stage) if each is function)
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        cause = "every public function here is run as a step, and a step takes one argument"
        raise step_error(paper, stage, name, cause, f"If it is a helper, {_HELPER}") from None
    try:
        with watching(paper.root) as watch:
            result = function(step)
    except EstimationError as error:
        file, place = source_of(step)
        raise EstimationError(
            error.cause, error.remedy, file=file, place=place or f"step {name}"
        ) from error
    if not isinstance(result, expected):
        cause = f"the step returns {type(result).__name__}, not {expected.__name__}"
        raise step_error(paper, stage, name, cause, f"Return one; or, if it is a helper, {_HELPER}")
    trace = trace_of(step)
    trace.reads = sorted({*trace.reads, *watch.files})
    trace.programs = sorted(watch.programs)
    trace.function = f"{function.__module__}.{name}"
    trace.caption = paper.steps[stage][name]
    return result, trace


def step_error(paper: Paper, stage: str, name: str, cause: str, remedy: str) -> InputError:
    """Return the error for a fault in one of a paper's steps."""
    return InputError(cause, remedy, file=paper.code / f"{stage}.py", place=f"function {name}")


def note_series(trace: Trace, table: pd.DataFrame, name: str) -> None:
    """Copy the kinds and corrections in a table's columns to its trace."""
    if "kind" in table:
        for kind, rows in table.groupby("kind"):
            trace.series[str(kind)] = list(dict.fromkeys(rows.get("series", [name])))
    if "reading" in table:
        trace.corrections = sorted(set(table["reading"].dropna()) - {AS_PRINTED})


def _labelled(table: pd.DataFrame) -> pd.DataFrame:
    """Turn a named index, such as groupby leaves, into columns."""
    return table.reset_index() if set(table.index.names) - {None, *table.columns} else table


def as_saved(table: pd.DataFrame) -> bytes:
    """Return a step's table as the content of its file."""
    return to_csv(_labelled(table)).encode()


def build_tables(job: Job, sources: Sources, products: Products) -> Products:
    """Run the steps of the job's stage in order, and add their tables to the products."""
    paper = sources.paper
    for name, function in functions(paper, job.stage):
        table, trace = call(paper, job.stage, function, Step(sources), pd.DataFrame)
        table = _labelled(table)
        if table.columns.empty:
            remedy = "Name them even if there are no rows, as in pd.DataFrame(rows, columns=[...])"
            raise step_error(paper, job.stage, name, "its table has no columns", remedy)
        note_series(trace, table, name)
        path = f"{paper.results}/{name}.csv"
        content = as_saved(table)
        # Later steps see the table as it is on disk, whichever job they are in.
        sources.tables[path] = parse_table(content)
        products.add(name, trace, {path: content})
    return products
