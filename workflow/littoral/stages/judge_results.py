"""Puts what judge steps return into one form, and checks it against what the paper declares."""

import logging
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import SupportsFloat

from littoral.claims.computed import Alternative, Computed, Results
from littoral.claims.evidence import Key, Other
from littoral.claims.printed import Cell
from littoral.errors import nearest
from littoral.project.paper import Paper
from littoral.stages.paper_steps import step_error
from littoral.vocabulary import AS_PRINTED

logger = logging.getLogger(__name__)


def tidy(results: Results) -> dict[Key, Computed]:
    """Return each result as a `Computed`, under its id and its reading."""
    tidied = {}
    for key, result in results.items():
        row = key if isinstance(key, tuple) and len(key) == 2 else (str(key), AS_PRINTED)
        tidied[row] = result if isinstance(result, Computed) else Computed(result)
    return tidied


def storable(result: Computed) -> Computed:
    """Return the result in Python's own numbers and without its choices, which are stored apart."""
    interval = result.interval
    error = result.standard_error
    return replace(
        result,
        value=float(result.value),
        interval=(float(interval[0]), float(interval[1])) if interval else None,
        standard_error=None if error is None else float(error),
        choices={},
    )


def alternatives(paper: Paper, step: str, key: Key, ours: Computed) -> Iterator[Other]:
    """Yield the `choices` of one result. A bare value is named by its position, from 1."""
    for choice, values in ours.choices.items():
        names = set()
        for position, value in enumerate(values, 1):
            other = value if isinstance(value, Alternative) else Alternative(str(position), value)
            name = str(other.name)
            if name in names:
                cause = f"two choices of {choice} are named '{name}'"
                raise step_error(paper, "judge", step, cause, "Give each its own name")
            names.add(name)
            result = storable(_completed(other.value, ours))
            yield Other(*key, choice, name, position, result, other.refuted_by)


def _completed(value: SupportsFloat | Computed, ours: Computed) -> Computed:
    """Turn a bare value into a result like our own, with that value in place of ours.

    The interval moves with it: if ours is 10 within (9, 12), then 20 gets (19, 22).
    """
    if isinstance(value, Computed):
        return value
    shift = float(value) - float(ours.value)
    interval = ours.interval and (ours.interval[0] + shift, ours.interval[1] + shift)
    return replace(ours, value=value, detail="", interval=interval, controls=None)


def check_results(
    paper: Paper, cells: Mapping[str, Cell], step: str, results: Mapping[Key, Computed]
) -> None:
    """Refuse a result of this judge step that names no claim, or is no number."""
    readings = [AS_PRINTED, *paper.corrections]
    for (claim, reading), result in results.items():
        if claim not in cells:
            cause = f"it returns '{claim}', which is no printed number or statement"
            remedy = nearest(str(claim), cells) or f"Add it to data/{paper.id}/prose.csv"
            raise step_error(paper, "judge", step, cause, remedy)
        if reading not in readings:
            cause = f"it returns '{claim}' under '{reading}', which is no correction"
            meant = nearest(str(reading), readings)
            remedy = meant or "Declare it under `corrections` in paper.yaml"
            raise step_error(paper, "judge", step, cause, remedy)
        try:
            value = float(result.value)
        except (TypeError, ValueError):
            cause = f"it returns {type(result.value).__name__} for '{claim}'"
            remedy = "Return one number or truth value, or leave the claim out"
            raise step_error(paper, "judge", step, cause, remedy) from None
        # Only a warning, since the first release accepted a number for a statement.
        if cells[claim].role == "statement" and value not in (0, 1) and not math.isnan(value):
            logger.warning(
                "judge.py returns %g for the statement '%s', which counts as false. Return whether "
                "it holds, as a comparison such as `a > b` does.",
                value,
                claim,
            )
