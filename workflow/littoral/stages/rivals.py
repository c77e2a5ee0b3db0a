"""Makes a paper's deliberately wrong models, and puts them to the same judge as its own model.

A wrong model is also called a rival. It is fair if it matches all that the paper itself fitted,
which is listed under `must_match` in paper.yaml.
"""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from littoral.claims.computed import Computed
from littoral.claims.evidence import Attempt, Evidence, Rival
from littoral.claims.judged import Judged
from littoral.claims.power import fitted_rows, measured_rows, missed_rows
from littoral.claims.printed import Cell
from littoral.claims.wrong_models import Range, ranges
from littoral.errors import InputError
from littoral.stages.judge_steps import JudgeSteps, Rerun
from littoral.stages.recomputing import Batch, Variant, affected_keys
from littoral.vocabulary import PASSES

_DEFAULT_COUNT = 100
# A paper's wrong_models.py gets this many models at once.
_BATCH = 150
# What a model with wild parameters may raise. Anything else is a fault in the code.
_BREAKDOWNS = (InputError, ArithmeticError, ValueError)
# What a wrong model's verdict means on a row that our model passes, and on one that it misses. Any
# other verdict is a pass, which is called "passes" in the first case and "turns" in the second.
_AT_A_PASS = {"differs": "failed", "untestable": "undecided"}
_AT_A_MISS = {"differs": "stays", "untestable": "undecided"}


@dataclass
class WrongModel:
    """How a wrong model differs from the paper's. `Rival` describes the first three fields."""

    number: int
    family: str
    name: str = ""
    moved: Mapping[str, float] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)


def draw(
    allowed: Mapping[str, Range], cells: Mapping[str, Cell], seed: int, number: int
) -> dict[str, float]:
    """Draw wrong values for all parameters. They depend on the seed and `number` alone."""
    random = np.random.default_rng([seed, zlib.crc32(b"wrong_models"), number])
    moved = {}
    shuffled: dict[str, list[str]] = {}
    for name, own in allowed.items():
        if own.rule == "shuffle":
            shuffled.setdefault(own.pattern, []).append(name)
        elif own.rule == "factor" and own.low != own.high:
            # Uniform on a log scale, so that half and double are equally likely.
            moved[name] = own.low * (own.high / own.low) ** random.random()
        else:
            moved[name] = random.uniform(own.low, own.high)
    for names in shuffled.values():
        right = [cells[name].value for name in names]
        values = right
        # Shuffle until the order is wrong, unless all values are equal.
        while values == right and len(set(right)) > 1:
            values = random.permutation(right).tolist()
        moved |= zip(names, values, strict=True)
    return moved


class Rivals:
    """The wrong models of one paper, as `wrong_models` in its paper.yaml describes them."""

    def __init__(self, steps: JudgeSteps) -> None:
        assert steps.paper.wrong_models
        self._steps = steps
        self._declared = steps.paper.wrong_models
        steps.check_steps(self._declared.skip, "wrong_models.skip")
        steps.check_settings(self._declared.settings, "wrong_models.settings")
        for name, shape in self._declared.shapes.items():
            steps.check_settings(shape.settings, f"wrong_models.shapes.{name}.settings")
        self._passed = _by_step(measured_rows(steps.paper, steps.ledger))
        self._missed = missed_rows(steps.paper, steps.ledger)
        self._must_match = fitted_rows(steps.paper, steps.ledger)
        self._fitted = _by_step([row for row, _ in self._must_match])

    def blocks(self) -> list[list[WrongModel]]:
        """Return all wrong models, in the groups that run together. Shards do not affect these."""
        models = self._with_wrong_parameters()
        size = _BATCH if self._steps.recipes.batches else 1
        blocks = [models[first : first + size] for first in range(0, len(models), size)]
        for number, (name, shape) in enumerate(self._declared.shapes.items(), len(models)):
            blocks.append([WrongModel(number, "shapes", name, settings=shape.settings)])
        return blocks

    def _with_wrong_parameters(self) -> list[WrongModel]:
        """Return the models with every parameter wrong, and then those with only one wrong.

        Of the latter there are two for each parameter: one at each end of its range.
        """
        sources = self._steps.sources
        allowed = ranges(sources.paper, sources.cells)
        if not allowed:
            return []
        settings = sources.project.config["papers"][sources.paper.id]
        self._steps.recipes.settings_read |= {"wrong_models", "seed"}
        seed = int(settings.get("seed", 0))
        models = [
            WrongModel(number, "parameters", moved=draw(allowed, sources.cells, seed, number))
            for number in range(settings.get("wrong_models", _DEFAULT_COUNT))
        ]
        for name, own in allowed.items():
            for end in (own.low, own.high):
                models.append(WrongModel(len(models), "alone", name, {name: end}))
        return models

    def run(self, block: Sequence[WrongModel]) -> Evidence:
        """Judge a block: first on what the paper fitted, then the fair models on the rest."""
        batch = Batch()
        reruns = [Rerun(self._steps, self._variant(model, batch)) for model in block]
        fair = [self._is_fair(rerun) for rerun in reruns]
        # A model with one wrong parameter goes on even if it is unfair, since it is there to show
        # whether any claim tests that parameter.
        batch.variants = [
            rerun.variant
            for model, rerun, is_fair in zip(block, reruns, fair, strict=True)
            if is_fair or model.family == "alone"
        ]
        rivals = []
        for model, rerun, is_fair in zip(block, reruns, fair, strict=True):
            steps = self._fitted | self._passed if rerun.variant in batch.variants else self._fitted
            attempts = [attempt for step in steps for attempt in self._at_passes(rerun, step)]
            if model.family == "alone":
                attempts += self._at_misses(rerun)
            rivals.append(Rival(model.number, model.family, model.name, is_fair, attempts))
        return Evidence(rivals=rivals)

    def _variant(self, model: WrongModel, batch: Batch) -> Variant:
        recipes = self._steps.recipes
        if model.family == "shapes":
            return Variant(recipes, {}, model.settings, affected_keys(model.settings))
        return Variant(recipes, model.moved, self._declared.settings, set(model.moved), batch)

    def _is_fair(self, rerun: Rerun) -> bool:
        """Return whether a model matches all that the paper itself fitted."""
        # A list, so that all these steps run now, even after a miss. An unfair model then leaves
        # the batch, and could no longer get its tables from it.
        matches = [
            _matches(row, rerun.result(row, _BREAKDOWNS), within)
            for row, within in self._must_match
        ]
        return all(matches)

    def _at_passes(self, rerun: Rerun, step: str) -> list[Attempt]:
        """Return how a model does on the rows of one step that our own model passes."""
        if not rerun.affects(step):
            return []
        rows = self._passed.get(step, [])
        attempts = []
        for row in rows:
            verdict = row.outcome_of(rerun.result(row, _BREAKDOWNS))
            attempts.append(Attempt(*row.key, _AT_A_PASS.get(verdict, "passes")))
        if cause := rerun.breakdowns.get(step):
            # A breakdown is reported even if the step is run only for `must_match`.
            return [Attempt(*row.key, "broke down", cause) for row in rows or self._fitted[step]]
        return attempts

    def _at_misses(self, rerun: Rerun) -> Iterator[Attempt]:
        """Yield how a model does on the rows that ours misses.

        If it passes one, that row depends on the moved parameter, and so tests it.
        """
        for row in self._missed:
            if rerun.affects(row.step):
                # Any error is tolerated: this step may not have been written for wrong models.
                verdict = row.outcome_of(rerun.result(row, (Exception,)))
                yield Attempt(*row.key, _AT_A_MISS.get(verdict, "turns"))


def _by_step(rows: Sequence[Judged]) -> dict[str, list[Judged]]:
    grouped: dict[str, list[Judged]] = {}
    for row in rows:
        grouped.setdefault(row.step, []).append(row)
    return grouped


def _matches(row: Judged, result: Computed | None, within: float | None) -> bool:
    """Return whether a result passes or, with `within`, is within that share of what is printed."""
    if result is None or within is None:
        return row.outcome_of(result) in PASSES
    printed = row.cell.value
    return abs(float(result.value) - printed) <= within * abs(printed)
