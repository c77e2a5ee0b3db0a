"""Writes an audit's report as text. Problems are grouped by cause, and long lists cut short."""

import json
import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from typing import Any

from littoral.review.audit import Report
from littoral.writing.messages import short_list

_MOST_FILES = 3
_MOST_CELLS = 12
_MORE = "`--all` lists them"
# The names of littoral's modules, apart from those of a paper.
_LITTORAL_ITSELF = re.compile(r"littoral\b(?!\.papers\.\w+\.)")


def lines(report: Report, *, every: bool = False) -> Iterator[str]:
    """Yield the lines of a report. With `every`, no list is cut short.

    A report on one file has the key "steps", and a report on all results has "jobs".
    """
    problems = report["problems"]
    programs = " or ".join(report.get("programs", ()))
    if problems and programs:
        yield f"The audit cannot see what {programs} read."
    yield from _problem_lines(problems, every)
    exception = f", but the audit cannot see what {programs} read" if programs else ""
    if "steps" in report:
        if problems:
            yield report["artefact"]
        elif programs:
            yield f"{report['artefact']} (matches its records{exception})"
        else:
            yield f"{report['artefact']} (verified)"
        yield from _lineage_lines(report, every)
    elif "jobs" in report:
        if not problems:
            yield (
                f"The artefacts of all {report['jobs']} jobs match their records, inputs, code and "
                f"config{exception}."
            )
        elif all(problem["state"] == "unverifiable" for problem in problems):
            yield "Everything else matches its records, inputs, code and config."
        yield from _caveats(report)


def _problem_lines(problems: list[dict[str, str]], every: bool) -> Iterator[str]:
    groups: dict[tuple[str, str], list[dict[str, str]]] = {}
    for problem in problems:
        groups.setdefault((problem["state"], _cause(problem["reason"])), []).append(problem)
    for (state, cause), members in groups.items():
        if every or len(members) <= _MOST_FILES:
            yield from ("{state}: {path}: {reason}".format_map(member) for member in members)
        else:
            paths = [member["path"] for member in members]
            yield f"{state}: {len(members)} files: {cause}"
            yield f"  {short_list(paths, most=_MOST_FILES)}; {_MORE}"


def _cause(reason: str) -> str:
    """Strip a reason of what belongs to one file, so that files with one cause form one group."""
    if re.match(r"results/\S+ (is stale|changed)", reason):
        return "what they were made from is stale or has changed"
    first = reason.partition("; ")[0] if " changed; " in reason else reason
    without_aside = re.sub(r" \(\S+\)$", "", first)
    return re.sub(r"results/\S*provenance/\w+\.json", "its record", without_aside)


def _caveats(report: Report) -> Iterator[str]:
    if overrides := report["overrides"]:
        yield "Made with these overrides, which the next plain `littoral run` drops:"
        yield from (f"  {line}" for line in _values(overrides))
    if programs := ", ".join(report["programs"]):
        yield f"Of what {programs} read, only files named in a command or script are checked."


def _values(values: dict[str, Any]) -> list[str]:
    return [f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in values.items()]


def _lineage_lines(report: Report, every: bool) -> Iterator[str]:
    if report["provenance_id"]:
        yield f"provenance id: {report['provenance_id']}"
    yield from _caveats(report)
    sections = {
        "Steps, last first": [line for step in report["steps"] for line in _step_lines(step)],
        "Corrections": [_wrapped(f"{name}: {why}") for name, why in report["corrections"].items()],
        "Config": _values(report["config"]),
        "Printed numbers": list(_cell_lines(report, every)),
        "Source files": [
            _source_line(path, digest, report["credits"].get(path, {}))
            for path, digest in report["sources"].items()
        ],
        "Code": list(_code_lines(report["code"], every)),
        "Libraries": [_wrapped(", ".join(map(" ".join, report["libraries"].items())))],
    }
    for title, section in sections.items():
        if section:
            yield f"\n{title}"
            yield textwrap.indent("\n".join(section), "  ")


def _source_line(path: str, digest: str | None, credit: dict[str, str]) -> str:
    credits = "".join(f"; {key}: {text}" for key, text in credit.items())
    return f"{(digest or '(absent)')[:12]:12}  {path}{credits}"


def _cell_lines(report: Report, every: bool) -> Iterator[str]:
    """Yield a line for each printed number, but only a count for a file that has many."""
    sizes = Counter(cell["file"] for cell in report["printed"])
    folded = Counter[str]()
    for cell in report["printed"]:
        overridden = f"printed.{cell['paper']}.{cell['id']}" in report["overrides"]
        if every or overridden or sizes[cell["file"]] <= _MOST_CELLS:
            value = "{locator}: {quantity} = {printed} {unit}".format_map(cell).rstrip()
            yield f"{value}  [{'overridden' if overridden else cell['file']}: {cell['id']}]"
        else:
            folded[cell["file"]] += 1
    yield from (f"{count} numbers of {file}; {_MORE}" for file, count in folded.items())


def _code_lines(code: dict[str, str], every: bool) -> Iterator[str]:
    """Yield a line for each module of a paper or of the user, but only a count of littoral's."""
    ours = [name for name in code if _LITTORAL_ITSELF.match(name) and not every]
    yield from (f"{str(digest)[:12]}  {name}" for name, digest in code.items() if name not in ours)
    if ours:
        yield f"and {len(ours)} modules of littoral itself; {_MORE}"


def _step_lines(step: dict[str, Any]) -> Iterator[str]:
    yield f"{step['function']}  (job {step['job']})"
    details = {
        "makes": step["files"],
        "reads": step["reads"],
        **step["series"],
        "starts": step["programs"],
        "corrections": step["corrections"],
        "seeds": [f"{stream} from {seed}" for stream, seed in step["seeds"].items()],
    }
    for name, items in details.items():
        if items:
            yield textwrap.indent(_wrapped(f"{name}: {'; '.join(items)}"), "  ")


def _wrapped(text: str) -> str:
    return textwrap.fill(
        text, 96, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
