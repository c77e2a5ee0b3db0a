"""Picks out the parts of paper.yaml and claims.csv that affect the running of judge steps.

The power jobs are stale when these change. Notes, reasons and expected verdicts are left out, so
editing those runs no model.
"""

from dataclasses import replace

from littoral.claims.declared import read_as_written
from littoral.errors import InputError
from littoral.project.paper import Paper


def of_paper(paper: Paper) -> str:
    """Return those parts of paper.yaml, as text to compare."""
    wrong = paper.wrong_models
    search = paper.breaking_points
    if wrong:
        shapes = {name: replace(shape, description="") for name, shape in wrong.shapes.items()}
        skip = dict.fromkeys(wrong.skip, "")
        wrong = replace(wrong, reason="", groups={}, shapes=shapes, skip=skip)
    if search and search.skip:
        search = replace(search, skip=dict.fromkeys(search.skip, ""))
    method = [
        {name: (table.output, table.pairs) for name, table in paper.tables.items()},
        {name: (slot.x, slot.y) for name, slot in paper.slots.items()},
        {name: replace(tolerance, reason="") for name, tolerance in paper.tolerances.items()},
        {name: conclusion.rests_on for name, conclusion in paper.conclusions.items()},
        list(paper.corrections),
        paper.limits,
        paper.widest_pass,
        paper.choices,
        wrong,
        search,
    ]
    return repr(method)


def of_claims(paper: Paper) -> str:
    """Return those parts of claims.csv, as text to compare."""
    try:
        claims = read_as_written(paper)
    except InputError as error:
        # The job reports it. Planning must go on, for the other papers and for `audit`.
        return error.cause
    return repr([claim._replace(line=0, expected="", needs="", note="") for claim in claims])
