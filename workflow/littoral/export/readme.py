"""Writes the README of an export."""

from typing import NamedTuple

from littoral.export.citation import Citation, name_of
from littoral.project import layout
from littoral.writing.markdown_text import escape

_COMMANDS = """```console
sh run audit    # verify the results against their records
sh run check    # rebuild in a scratch folder, and compare with the results
sh run          # rebuild everything here
```"""


class Lacking(NamedTuple):
    """What a reader needs beyond the export and Python."""

    inputs: list[str]
    """The inputs that were left out."""
    obstacles: list[str]
    """The other reasons why it cannot rebuild itself."""
    programs: dict[str, str]
    """The version of each program that a step starts, such as R."""


def readme(citation: Citation, lacking: Lacking, *, has_models: bool) -> str:
    fields = citation.fields
    authors = "; ".join(map(name_of, fields["authors"])) or "No author is stated"
    blocks = [
        f"# {escape(fields['title'])}",
        escape(fields["abstract"]),
        f"{escape(authors)}. Version {escape(citation.version)}. {citation.origin}",
        f"[{layout.SUMMARY}]({layout.SUMMARY}) says what was found.",
        "## Verify and rebuild",
        "You need Python 3.11 or newer. The first command that you give installs the pinned "
        "libraries into `.venv`, which needs a network. littoral itself is in `workflow/`.",
    ]
    if lacking.programs:
        blocks += [
            "You also need these programs, and any packages that their scripts load. The results "
            "were made with these versions:",
            _listed([f"{name} {version}".strip() for name, version in lacking.programs.items()]),
        ]
    blocks.append(_COMMANDS)
    if lacking.inputs:
        blocks += [
            "These inputs are not included. The audit cannot verify them, and the papers that "
            "read them cannot be rebuilt until you put them in place:",
            _listed(lacking.inputs),
        ]
    if lacking.obstacles:
        blocks += ["**This folder cannot rebuild itself as it is:**", _listed(lacking.obstacles)]
    contents = ["`ro-crate-metadata.json` describes every file and job."]
    if has_models:
        contents.append("`sbml/` holds the differential equations as SBML.")
    contents.append("`workflow/littoral/LICENSE` is the licence of littoral's own code.")
    return "\n\n".join([*blocks, "## Contents", " ".join(contents)]) + "\n"


def _listed(items: list[str]) -> str:
    return "\n".join(f"- {escape(item)}" for item in items)
