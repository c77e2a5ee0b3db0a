"""The parts of paper.yaml, claims.csv and config.yaml that can change what a job computes.

A job depends on such an excerpt instead of the whole file, so that rewording a title or a note runs
no model. Every key counts unless it is listed here: a new key can cause a needless rerun, but never
a stale result. Each function returns hashes by the name of the excerpt, which is `file#part`.
"""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

from littoral.claims.declared import read_as_written
from littoral.errors import InputError
from littoral.project import declarations, layout
from littoral.project.folder import Project
from littoral.project.paper import Paper
from littoral.provenance.records import content_hash

# The keys that no step can be affected by. The judge job and the report depend on the whole file.
_WORDS: dict[type, set[str]] = {
    Paper: {
        "root", "name", "title", "authors", "question", "source", "year", "doi", "summary", "study",
        "transcription", "limitations", "headline", "equations", "symbols", "files", "originals",
        "findings", "left_out", "quick", "slider", "may_drift",
    },
    declarations.DeclaredConclusion: {
        "text", "expected", "because", "figure", "about", "part_of", "obstacle", "needs", "slots",
    },
    declarations.Shape: {"description"},
    declarations.Table: {"transposed"},
    declarations.Tolerance: {"reason"},
    declarations.WrongModels: {"reason", "groups"},
}  # fmt: skip
# Each of these maps names to explanations, and only the names matter.
_EXPLAINED_NAMES = {"corrections", "skip"}
# These affect the judge steps, but not the reading of printed numbers and slots.
_ONLY_FOR_JUDGING = {
    "corrections", "tolerances", "conclusions", "breaking_points", "choices", "widest_pass",
    "wrong_models",
}  # fmt: skip


def for_reading(paper: Paper) -> dict[str, str]:
    """Return the excerpt on which the digitise job and the slots' jobs depend."""
    keys = _without_words(paper)
    for key in _ONLY_FOR_JUDGING:
        del keys[key]
    return {f"{layout.data(paper.id, 'paper.yaml')}#tables": _hash(keys)}


def for_judging(paper: Paper) -> dict[str, str]:
    """Return the excerpts on which the jobs that run the judge steps depend."""
    keys = _without_words(paper)
    # A slot's description only becomes the caption of its table.
    keys["slots"] = {name: replace(slot, description="") for name, slot in paper.slots.items()}
    return {
        f"{layout.data(paper.id, 'paper.yaml')}#method": _hash(keys),
        f"{layout.data(paper.id, 'claims.csv')}#method": _hash(_claims_without_words(paper)),
    }


def for_sharding(project: Project) -> dict[str, str]:
    """Return the excerpt on which a shard's share of the work depends."""
    return {f"{layout.CONFIG}#shards": str(project.config["shards"])}


def _without_words(declared: Any) -> Any:
    """Return a paper, or any part of it, as plain dictionaries without the keys in `_WORDS`."""
    if isinstance(declared, Mapping):
        return {key: _without_words(value) for key, value in declared.items()}
    if not is_dataclass(declared):
        return declared
    kept = {}
    for key in fields(declared):
        value = getattr(declared, key.name)
        if key.name in _EXPLAINED_NAMES and value:
            kept[key.name] = list(value)
        elif key.name not in _WORDS.get(type(declared), ()):
            kept[key.name] = _without_words(value)
    return kept


def _claims_without_words(paper: Paper) -> object:
    try:
        claims = read_as_written(paper)
    except InputError as error:
        # The job reports it. Planning must go on, for the other papers and for `audit`.
        return error.cause
    return [claim._replace(line=0, expected="", needs="", note="") for claim in claims]


def _hash(value: object) -> str:
    return content_hash(repr(value).encode())
