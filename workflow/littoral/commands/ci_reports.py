"""The reports that `littoral check` and `littoral judge` write for CI: JUnit XML and Markdown."""

import argparse
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from littoral.errors import InputError
from littoral.writing import atomic
from littoral.writing.markdown_text import escape, table

_MOST_ROWS = 100
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Case(NamedTuple):
    """One test of a JUnit report. `skipped` says why it neither passed nor failed."""

    suite: str
    name: str
    failures: Sequence[str] = ()
    skipped: str = ""


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--junit", type=Path, metavar="FILE", help="write JUnit XML")
    parser.add_argument(
        "--markdown", type=Path, metavar="FILE", help="write a summary for a pull request"
    )
    parser.add_argument("--force", action="store_true", help="overwrite those files if they exist")


def check_paths(arguments: argparse.Namespace, inputs: Iterable[Path | None] = ()) -> None:
    """Refuse a report that would replace one of `inputs`, or any other file without --force."""
    protected = [path.resolve() for path in inputs if path]
    for path in filter(None, (arguments.junit, arguments.markdown)):
        if path.resolve() in protected:
            cause = "the report would replace an input or the other report"
            raise InputError(cause, "Choose another name", file=path)
        if not arguments.force:
            atomic.refuse_existing(path)
        protected.append(path.resolve())


def write_markdown(
    path: Path, title: str, lead: str, header: Sequence[str], rows: Sequence[Sequence[object]]
) -> None:
    """Write a summary for a pull request: a title, the sentence `lead` and a table's first rows."""
    parts = [f"## {escape(title)}", escape(lead)]
    if rows:
        parts.append(table(header, rows[:_MOST_ROWS]))
    if len(rows) > _MOST_ROWS:
        parts.append(f"And {len(rows) - _MOST_ROWS} more.")
    atomic.write(path, "\n\n".join(parts) + "\n")


def write_junit(path: Path, title: str, cases: Sequence[Case]) -> None:
    """Write a JUnit report, with a test suite for each suite that the cases name."""
    root = ElementTree.Element("testsuites", name=title)
    for name in dict.fromkeys(case.suite for case in cases):
        own = [case for case in cases if case.suite == name]
        failures = sum(bool(case.failures) for case in own)
        suite = ElementTree.SubElement(
            root, "testsuite", name=name, tests=str(len(own)), failures=str(failures)
        )
        if skipped := sum(bool(case.skipped) for case in own):
            suite.set("skipped", str(skipped))
        for case in own:
            element = ElementTree.SubElement(suite, "testcase", classname=name, name=case.name)
            if case.failures:
                failure = ElementTree.SubElement(element, "failure", message=case.failures[0])
                failure.text = "\n".join(case.failures)
            elif case.skipped:
                ElementTree.SubElement(element, "skipped", message=case.skipped)
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub("\ufffd", ElementTree.tostring(root, "unicode"))
    atomic.write(path, f'<?xml version="1.0" encoding="utf-8"?>\n{text}')
