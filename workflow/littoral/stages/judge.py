"""Judge: a paper's rows of the ledger, from the steps of its judge.py."""

import logging
import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from littoral.authoring.step import Sources, Step
from littoral.claims.declared import Claim, claim_error, read_claims
from littoral.claims.ledger import COLUMNS
from littoral.claims.printed import Cell
from littoral.claims.rounding import propagate
from littoral.claims.verdict import Computed, Results, allowance, verdict
from littoral.errors import InputError
from littoral.pipeline.jobs import Job
from littoral.project.paper import Paper
from littoral.provenance.records import Trace
from littoral.stages.paper_steps import call, functions, sources_of
from littoral.stages.products import Products
from littoral.vocabulary import AS_PRINTED
from littoral.writing.csv_text import rows_to_csv

logger = logging.getLogger(__name__)

Key = tuple[str, str]


def build(job: Job) -> Products:
    sources, products = sources_of(job), Products()
    paper, computed = sources.paper, dict[Key, Computed]()
    claims = read_claims(paper)
    for name, function in functions(paper, "judge"):
        results, trace = call(paper, "judge", function, Step(sources), dict)
        own = _with_intervals(_tidy(results), function, sources, trace.cells)
        trace.corrections = sorted({reading for _, reading in own} - {AS_PRINTED})
        products.steps[f"judge.{name}"] = trace
        computed |= own
    _check_coverage(paper, claims, sources.cells, computed)
    rows = [_row(paper, c, sources.cells[c.id], computed.get((c.id, c.reading))) for c in claims]
    verdicts = (row[COLUMNS.index("verdict")] for row in rows)
    if flipped := [c.id for c, found in zip(claims, verdicts, strict=True) if found != c.expected]:
        logger.warning(
            "verdicts that are not the expected ones: %d, first %s", len(flipped), flipped[0]
        )
    caption = "This paper's rows of the ledger."
    trace = Trace(f"{__name__}.build", caption, reads=[*products.steps, *job.inputs[-2:]])
    trace.cells = sorted({claim.id for claim in claims})
    products.add("claims", trace, {job.outputs[0]: rows_to_csv(COLUMNS, rows).encode()})
    return products


def _tidy(results: Results) -> dict[Key, Computed]:
    return {
        (key, AS_PRINTED) if isinstance(key, str) else key: (
            result if isinstance(result, Computed) else Computed(result)
        )
        for key, result in results.items()
    }


def _with_intervals(
    results: dict[Key, Computed],
    function: Callable[[Step], Results],
    sources: Sources,
    used: list[str],
) -> dict[Key, Computed]:
    cells = sources.cells
    numbers = [key for key in results if key[0] in cells and cells[key[0]].role != "statement"]
    if all(results[key].interval for key in numbers):
        return results

    def compute(moved: Mapping[str, float]) -> dict[Key, float]:
        again = _tidy(function(Step(sources, moved))) if moved else results
        return {key: float(again[key].value) if key in again else math.nan for key in numbers}

    rounded = {name: (cells[name].low, cells[name].high) for name in used}
    ranges = propagate(compute, {name: ends for name, ends in rounded.items() if ends[0] < ends[1]})
    return {
        key: replace(result, interval=result.interval or ranges.get(key))
        for key, result in results.items()
    }


def _check_coverage(
    paper: Paper, claims: list[Claim], cells: dict[str, Cell], computed: dict[Key, Computed]
) -> None:
    for claim in claims:
        if claim.id not in cells or cells[claim.id].role == "blank":
            remedy = f"Take an id from {paper.results}/printed.csv"
            raise claim_error(paper, claim, "id", f"no value is printed as '{claim.id}'", remedy)
        if (claim.id, claim.reading) not in computed and not claim.needs:
            remedy = "Return it from a step in judge.py, or name the input that is missing"
            raise claim_error(paper, claim, "needs", f"nothing computes '{claim.id}'", remedy)
    testable = [k for k, c in cells.items() if c.role in ("result", "statement") and ":" not in k]
    wanted = [*((name, AS_PRINTED) for name in testable), *computed]
    declared = {(claim.id, claim.reading) for claim in claims}
    if missing := [key for key in wanted if key not in declared]:
        raise InputError(
            f"no row for '{missing[0][0]}' ({missing[0][1]})",
            "Add it: every printed result and everything computed is judged",
            file=paper.data / "claims.csv",
        )


def _row(paper: Paper, claim: Claim, cell: Cell, result: Computed | None) -> list[object]:
    value = low = high = math.nan
    if result is None:
        outcome, notes = "untestable", [f"Needs {claim.needs}.", claim.note]
    else:
        value = float(result.value)
        low, high = map(float, result.interval or (value, value))
        tolerance = paper.description["tolerances"].get(claim.tolerance)
        wider = allowance(tolerance, cell)
        outcome = verdict(cell, claim.reading, value, low, high, wider)
        notes = [result.detail, claim.note]
        if not math.isfinite(value):
            low = high = math.nan
            notes[0] = result.detail or "The calculation gives no finite value; check its inputs."
        if tolerance:
            relative = tolerance.get("relative")
            size = f"{100 * relative:g}%" if relative else f"±{wider:g}"
            notes.append(f"Tolerance {size}: {tolerance['reason']}")
            if low == high:
                low, high = value - wider, value + wider
                low = max(low, 0) if relative and value >= 0 else low
    unit = "1 if it holds" if cell.role == "statement" else cell.unit
    return [
        *(claim.id, paper.id, cell.locator, cell.quantity, unit, cell.printed, claim.reading),
        *(value, low, high, claim.evidence, outcome, " ".join(filter(None, notes))),
    ]
