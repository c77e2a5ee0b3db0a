"""Warns of names in a paper.yaml that match nothing, which are most likely misspelt."""

import re
from collections.abc import Collection, Iterable, Iterator

from littoral.errors import nearest
from littoral.report.placeholders import KINDS
from littoral.report.results import PaperResults


def unused_keys(results: PaperResults) -> Iterator[str]:
    """Yield a warning for each such name. The report is right without them, so none stops it."""
    about = results.about

    def unknown(key: str, what: str, names: Iterable[str], known: Collection[str]) -> Iterator[str]:
        for name in names:
            if name not in known:
                place = f"data/{results.id}/paper.yaml, key {key}"
                remedy = nearest(name, known) or "Mend or remove it"
                yield f"{place}: there is no {what} '{name}'. {remedy}."

    shown = [*results.artefacts, *about.tables]
    yield from unknown("headline", "figure or table", about.headline, shown)
    yield from unknown("originals", "figure", about.originals, results.figures)
    yield from unknown("symbols", "equation", about.symbols, about.equations)
    if missing := [path for path in about.files if not (about.data / path).exists()]:
        present = [file.relative_to(about.data).as_posix() for file in about.data.rglob("*")]
        yield from unknown("files", "file", missing, present)
    texts = {
        "summary": about.summary,
        "findings": " ".join(finding.text for finding in about.findings),
        "conclusions": " ".join(each.because for each in about.conclusions.values()),
    }
    for key, text in texts.items():
        yield from unknown(key, "placeholder", re.findall(r"\{(\w+):[^{}]+\}", text), KINDS)
