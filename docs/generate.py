"""Writes what the manual takes from the schemas and the results.

That is config.md and paper.md in docs/reference, the README's gallery, and codecheck.yml.
"""

import json
from collections import Counter
from pathlib import Path

import yaml

from littoral import PACKAGE
from littoral.project import layout
from littoral.project.folder import Project
from littoral.provenance.lineage import Archive
from littoral.reading.yaml_file import read_yaml
from littoral.report.content import PaperContent
from littoral.report.summary import gallery
from littoral.writing.markdown_text import Markdown, paragraphs, prose, table

CHECKOUT = Path(__file__).resolve().parents[1]
SCHEMAS = PACKAGE / "project" / "schemas"
BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
TYPES = {"array": "list", "object": "mapping", "string": "text"}
START = "<!-- docs/generate.py writes from here -->"
END = "<!-- to here -->"
HEADER = ("Key", "Meaning", "Allowed", "Default")
GENERATED = "`docs/generate.py` writes this page from the schemas."
CONFIG = """\
`config.yaml` holds our choices; printed numbers are in `data/`. It is checked before any job runs.
In a project made by `littoral init`, a key that is left out takes the default below. Each paper's
section also takes `notebook`, a mapping of values for the parameters cell of its notebook."""
PAPER = """\
`data/<paper>/paper.yaml` describes a paper: what it prints, what it concludes, and how to test it.
[Adding a paper](../tutorials/adding-a-paper.md) builds one up. Below, `NAME` is a name of your
choice, and `[]` is an item of a list. A required key is needed only where its parent is given."""


def allowed(rule):
    """Say in words what a schema's rule accepts, such as "integer, ≥ 1"."""
    if "anyOf" in rule and "type" not in rule:
        return " or ".join(map(allowed, rule["anyOf"]))
    if "const" in rule:
        return str(rule["const"]).lower()
    if "enum" in rule:
        return ", ".join(map(str, rule["enum"]))
    types = [rule["type"]] if isinstance(rule["type"], str) else rule["type"]
    kind = " or ".join(TYPES.get(name, name) for name in types)
    bounds = [f"{sign} {rule[key]:g}" for key, sign in BOUNDS.items() if key in rule]
    return ", ".join([kind, *bounds])


def setting_rows(properties, defaults, prefix=""):
    """Yield a row under HEADER for each setting, at any depth."""
    for name, rule in properties.items():
        default = defaults.get(name)
        if "properties" in rule:
            yield from setting_rows(rule["properties"], default or {}, f"{prefix}{name}.")
            continue
        inner = rule.get("items", {}).get("properties")
        shown = "" if default is None or inner else json.dumps(default)
        yield code(prefix + name), prose(rule["description"]), allowed(rule), shown
        yield from setting_rows(inner or {}, {}, f"{prefix}{name}[].")


def config_page(project):
    top = project.schema()["properties"]
    sections = top.pop("papers")["properties"]
    slot = read_yaml(SCHEMAS / "config.yaml")["$defs"]["slot"]
    parts = [
        "# config.yaml",
        CONFIG,
        table(HEADER, setting_rows(top, project.config)),
        "## A slot",
        "A [slot](../guides/slots.md) is empty, or a path, or a mapping with these keys.",
        table(HEADER[:3], (row[:3] for row in setting_rows(slot["properties"], {}))),
    ]
    for name, section in sections.items():
        own = {
            key: rule
            for key, rule in section["properties"].items()
            if key not in ("slots", "notebook")
        }
        slots = [
            (code(key), prose(slot.description), slot.x.name, slot.y.name)
            for key, slot in project.papers[name].slots.items()
        ]
        parts.append(f"## papers.{name}")
        parts.append(table(HEADER, setting_rows(own, project.config["papers"][name])))
        parts.append(table(("Slot", "Takes", "Default x", "Default y"), slots))
    return paragraphs([*parts, GENERATED]) + "\n"


def key_rows(rule, definitions, path=""):
    """Yield a row for each key below a rule of paper.yaml's schema."""
    for name, inner in rule.get("properties", {}).items():
        key = f"{path}.{name}" if path else name
        whole = definitions.get(inner.get("$ref", "").rpartition("/")[2], {}) | inner
        needed = "yes" if name in rule.get("required", ()) else ""
        yield code(key), prose(whole["description"]), allowed(whole), needed
        yield from key_rows(whole, definitions, key)
    if isinstance(named := rule.get("additionalProperties"), dict):
        yield from key_rows(named, definitions, f"{path}.NAME")
    if "items" in rule:
        yield from key_rows(rule["items"], definitions, f"{path}[]")


def paper_page():
    schema = read_yaml(SCHEMAS / "paper.yaml")
    keys = table(("Key", "Meaning", "Allowed", "Required"), key_rows(schema, schema["$defs"]))
    return paragraphs(["# paper.yaml", PAPER, keys, GENERATED]) + "\n"


def readme(papers):
    """Return README.md with a fresh gallery and fresh counts between its two marks."""
    found = Counter(each.status for paper in papers for each in paper.conclusions)
    counts = (
        f"Of their {found.total()} conclusions, {found['holds']} hold as printed, "
        f"{found['holds-corrected']} hold if corrected and {found['does-not-hold']} do not hold. "
        "[See where each answer turns](results/README.md#the-conclusions-that-we-can-answer). "
        f"The other {found['cannot-tell']} are open, and [we say what would settle them]"
        "(results/README.md#the-open-conclusions-by-what-would-settle-them)."
    )
    before, rest = (CHECKOUT / "README.md").read_text().split(START)
    block = paragraphs([START, gallery(papers, "results/", width=230), counts, END])
    return before + block + rest.split(END)[1]


def codecheck(papers):
    """Return the author's part of a CODECHECK configuration, with each paper's headline files."""
    cited = read_yaml(CHECKOUT / "CITATION.cff")
    comments = {
        layout.CONCLUSIONS: "What each paper concludes, and whether it holds",
        layout.LEDGER: "Every printed result, our value and the verdict",
    }
    for paper in papers:
        for each in paper.headlines:
            if each.file:
                comments[layout.result(paper.id, each.file)] = f"{paper.about.name}, {each.title}"
    content = {
        "version": "https://codecheck.org.uk/spec/config/1.0/",
        "manifest": [{"file": file, "comment": text} for file, text in comments.items()],
        "paper": {"title": cited["abstract"].rstrip("."), "authors": cited["authors"]},
    }
    return (
        "%YAML 1.1\n---\n"
        "# What a codechecker should get from `./run`. docs/generate.py writes this file.\n"
        "# No check has been made, and there is no certificate.\n"
    ) + yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=100)


def code(text):
    return Markdown(f"`{text}`")


def pages():
    """Return the text of each generated file, under its path."""
    project = Project(CHECKOUT)
    archive = Archive(CHECKOUT / layout.RESULTS)
    papers = [PaperContent(project, paper, archive) for paper in project.papers.values()]
    return {
        CHECKOUT / "docs/reference/config.md": config_page(project),
        CHECKOUT / "docs/reference/paper.md": paper_page(),
        CHECKOUT / "README.md": readme(papers),
        CHECKOUT / "codecheck.yml": codecheck(papers),
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text)
