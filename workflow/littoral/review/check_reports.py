"""The outcome of `littoral check`, for people and for CI."""

from typing import NamedTuple
from xml.etree import ElementTree

from littoral.provenance.compare import Change
from littoral.writing.markdown_text import table

_MOST_ROWS = 100


class Outcome(NamedTuple):
    suite: str
    name: str
    changes: list[Change]


def summary(outcomes: list[Outcome]) -> str:
    if any(outcome.suite == "build" for outcome in outcomes):
        return "Check failed: the workflow did not finish."

    def share(suite: str) -> str:
        own = [outcome for outcome in outcomes if outcome.suite.startswith(suite)]
        return f"{sum(bool(outcome.changes) for outcome in own)} of {len(own)}"

    return (
        f"Check {'failed' if any(outcome.changes for outcome in outcomes) else 'passed'}: "
        f"{share('verdicts')} verdicts and {share('conclusions')} conclusions are not the "
        f"expected ones, and {share('results')} files drifted."
    )


def markdown(outcomes: list[Outcome]) -> str:
    changes = [change for outcome in outcomes for change in outcome.changes]
    parts = ["## Replication check", summary(outcomes)]
    if changes:
        parts.append(table(Change._fields, changes[:_MOST_ROWS]))
    if len(changes) > _MOST_ROWS:
        parts.append(f"And {len(changes) - _MOST_ROWS} more.")
    return "\n\n".join(parts) + "\n"


def junit(outcomes: list[Outcome]) -> str:
    root = ElementTree.Element("testsuites", name="littoral check")
    for name in dict.fromkeys(outcome.suite for outcome in outcomes):
        cases = [outcome for outcome in outcomes if outcome.suite == name]
        failures = sum(bool(case.changes) for case in cases)
        suite = ElementTree.SubElement(
            root, "testsuite", name=name, tests=str(len(cases)), failures=str(failures)
        )
        for case in cases:
            element = ElementTree.SubElement(suite, "testcase", classname=name, name=case.name)
            if lines := [
                f"{c.place}: old {c.old!r}, new {c.new!r}, tolerance {c.tolerance or 'none'}"
                for c in case.changes
            ]:
                ElementTree.SubElement(element, "failure", message=lines[0]).text = "\n".join(lines)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, "unicode")
