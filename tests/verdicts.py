"""Judges a toy paper from results that a test writes out, with no step and no job."""

import math

from littoral.claims.computed import Computed
from littoral.claims.evidence import Attempt, Evidence, Other, Ours, Rival
from littoral.claims.printed import Cell
from littoral.claims.tables import LAYOUTS, Tables
from littoral.project.declarations import built
from littoral.project.paper import Paper
from littoral.vocabulary import AS_PRINTED

_COLUMNS = ("expected", "reading", "evidence", "tolerance", "needs", "note", "test", "deciding")
_DEFAULTS = {"expected": "reproduced", "reading": AS_PRINTED, "evidence": "independent"}


def cell(name, role="result", value=10.0, printed="10"):
    """Return a printed number that is rounded to a whole number, or a statement."""
    if role == "statement":
        value = math.nan
        printed = "is so"
    return Cell(
        id=name,
        file="",
        row="",
        column="",
        locator="Text",
        quantity=f"the {name}",
        unit="m",
        role=role,
        printed=printed,
        value=value,
        low=value - 0.5,
        high=value + 0.5,
    )


CELLS = {
    each.id: each
    for each in (
        cell("x"),
        cell("y"),
        cell("s", "statement"),
        cell("t", "statement"),
        cell("p", "input", 4.0, "4"),
        cell("q", "input", 2.0, "2"),
    )
}


def paper_in(root, **keys):
    words = dict.fromkeys(("name", "title", "authors", "question"), "toy")
    content = {"id": "toy", "root": root, "format": 1, "corrections": {"mended": "A slip."}}
    paper = built(Paper, words | content | keys)
    paper.data.mkdir(parents=True, exist_ok=True)
    return paper


def computed(value):
    return value if isinstance(value, Computed) else Computed(value)


def other(claim, value, choice="window", name="1", **more):
    return Other(claim, AS_PRINTED, choice, name, 1, computed(value), **more)


def rivals(*models):
    """Make wrong models from mappings of claims to results, which may set family, name and fair."""
    found = []
    for number, model in enumerate(models):
        attempts = [
            Attempt(claim, AS_PRINTED, result, f"cause {number}." if result == "broke down" else "")
            for claim, result in model.items()
            if claim in CELLS
        ]
        family = model.get("family", "parameters")
        name = model.get("name", "")
        found.append(Rival(number, family, name, model.get("fair", True), attempts))
    return found


class Verdicts:
    """A judged toy paper. By default x, y, s and t all pass, and the conclusion c rests on s.

    `results` replaces their values: None leaves one out, and `x@mended` is x under a correction. By
    claim, `rows` has cells of claims.csv, `rounding` our interval and `steps` the judge step, of
    which only "sums" reads no table. `c` has keys of the conclusion, and `keys` those of
    paper.yaml.
    """

    def __init__(
        self,
        root,
        results=(),
        *,
        rows=(),
        rests_on="s",
        c=(),
        evidence=(),
        rounding=(),
        steps=(),
        **keys,
    ):
        results = {"x": 10, "y": 10, "s": 1, "t": 1} | dict(results)
        conclusion = {"text": "So\n it is.", "rests_on": rests_on.split(), "expected": "holds"}
        paper = paper_in(root, conclusions={"c": conclusion | dict(c)}, **keys)
        lines = [",".join(("id", *_COLUMNS))]
        ours = []
        for key, result in results.items():
            name, _, reading = key.partition("@")
            row = _DEFAULTS | {"reading": reading or AS_PRINTED} | dict(rows).get(key, {})
            lines.append(",".join([name, *(row.get(column, "") for column in _COLUMNS)]))
            if result is not None:
                step = dict(steps).get(name, "step")
                ours.append(
                    Ours(
                        name,
                        row["reading"],
                        step,
                        computed(result),
                        reads_tables=step != "sums",
                        rounding=dict(rounding).get(name),
                    )
                )
        (paper.data / "claims.csv").write_text("\n".join(lines))
        self._tables = Tables(paper, CELLS, Evidence(ours, **dict(evidence)))

    def table(self, name):
        rows = self._tables.rows(name)
        return [dict(zip(LAYOUTS[name].columns, row, strict=True)) for row in rows]

    def claim(self, name):
        return next(r for r in self.table("claims") if r["id"] == name and r["deciding"] == "yes")

    @property
    def conclusion(self):
        return self.table("conclusions")[0]
