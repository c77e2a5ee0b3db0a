"""Renders the report's pages from the templates, and gathers the files that they link to."""

import ast
import json
import posixpath
import re
import struct
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from littoral import PACKAGE
from littoral.claims.ledger import TALLIES, tally
from littoral.pipeline.job import Job
from littoral.project import layout
from littoral.project.declarations import Credit
from littoral.project.source import parse
from littoral.provenance.imports import modules_of
from littoral.provenance.lineage import Archive, Lineage
from littoral.report import latex, lineage_graph, markup, wording
from littoral.report.addresses import Addresses, anchor
from littoral.report.blocks import Exhibit
from littoral.report.content import PaperContent
from littoral.report.manuscript import Manuscript
from littoral.report.markdown_syntax import lower_headings
from littoral.report.markdown_tables import by_test
from littoral.report.overview import Overview
from littoral.report.slider import TRACK, slider
from littoral.vocabulary import TESTS
from littoral.writing.markdown_text import unstyled

_ASSETS = ("style.css", "ledger.js", "slider.js")
# A character that no text holds, which stands in for a figure or table while Markdown is read.
_EXHIBIT = "\U000f0000"
# The rules and modules of littoral itself, as against those of a paper.
_LITTORALS_OWN = re.compile(r"workflow/rules/|littoral(?!\.papers\.\w+\.)\b")


class Site:
    """Builds the folder results/report."""

    def __init__(self, job: Job, archive: Archive, overview: Overview) -> None:
        self._job = job
        self._archive = archive
        self._overview = overview
        self._root = job.project.root
        # The templates know it as `to`, as in href="{{ to.page(paper.id) }}".
        self._to = Addresses()
        self._files = {".nojekyll": b""}
        # The modules that some page links to, each of which then gets a page.
        self._modules: dict[str, Path] = {}
        # The files of results/ of which the report gets a copy.
        self._copied = {layout.LEDGER, layout.CONCLUSIONS} & archive.makers.keys()
        for paper in overview.papers:
            self._copied.update(path for trace in paper.artefacts.values() for path in trace.files)
        self._environment = self._new_environment()
        macros: Any = self._environment.get_template("parts.html").module
        self._exhibit = macros.exhibit
        # Most lineages repeat the same cells and modules, so each is rendered once.
        self._cell_row = cache(macros.cell_row)
        self._code_item = cache(macros.code_item)

    def files(self) -> dict[str, bytes]:
        """Return the content of each page and file, by its path in the folder."""
        for name in _ASSETS:
            self._files[name] = (PACKAGE / "report/templates" / name).read_bytes()
        for path in sorted(self._copied):
            self._files[self._to.file(path)] = (self._root / path).read_bytes()
        self._render("index.html", "index.html")
        self._render("ledger.html", "ledger.html")
        for paper in self._overview.papers:
            self._add_paper(paper)
        for module, file in self._modules.items():
            source = file.read_text(encoding="utf-8", errors="replace")
            self._render(self._to.code(module), "code.html", module=module, source=source)
        return self._files

    def _add_paper(self, paper: PaperContent) -> None:
        for table in paper.printed_tables:
            path = self._to.result(paper.id, f"{table.name}.tex")
            self._files[path] = latex.table_file(table, paper.about.name).encode()
        for name in paper.figures:
            if scan := paper.original(name):
                self._files[self._to.original(paper.id, scan.name)] = scan.content
        self._render(self._to.page(paper.id), "paper.html", paper=paper, slider=slider(paper))
        if paper.manuscript:
            body = self._article_body(paper, paper.manuscript)
            self._render(self._to.article(paper.id), "article.html", paper=paper, body=body)
        for name, trace in paper.artefacts.items():
            page = self._to.page(paper.id, name)
            if name == "notebook":
                cells = json.loads((self._root / trace.files[0]).read_bytes())["cells"]
                self._render(page, "notebook.html", paper=paper, cells=cells)
            else:
                lineage = self._archive.lineage(trace.files[0])
                self._render(page, "lineage.html", paper=paper, name=name, lineage=lineage)

    def _article_body(self, paper: PaperContent, manuscript: Manuscript) -> Markup:
        """Render the text in one piece, so that footnotes work, and then put the exhibits in."""
        exhibits = []

        def set_aside(exhibit: Exhibit) -> str:
            caption = manuscript.write_citations(exhibit.caption)
            exhibits.append(self._exhibit(paper, exhibit, caption))
            return _EXHIBIT

        text = lower_headings(manuscript.write_citations(manuscript.body(set_aside)))
        html = markup.markdown(text)
        for exhibit in exhibits:
            html = html.replace(f"<p>{_EXHIBIT}</p>", exhibit, 1)
        return html

    def _credits(self, lineage: Lineage) -> dict[str, Credit]:
        """Return the source and licence that the papers of a lineage declare, by file."""
        used = {record.paper for record, _ in lineage.steps}
        return {
            posixpath.normpath(layout.data(paper.id, path)): credit
            for paper in self._overview.papers
            if paper.id in used
            for path, credit in paper.about.files.items()
        }

    def _cell_rows(self, lineage: Lineage) -> Markup:
        """Render a row for each printed number. A loop in the template would be slower."""
        rows = [self._cell_row(paper, cell) for (paper, _), cell in lineage.cells.items()]
        return Markup("".join(rows))

    def _code_items(self, lineage: Lineage) -> tuple[list[Markup], list[Markup]]:
        """Render a list item for each module. Return those of the papers, and those of littoral."""
        own: list[Markup] = []
        shared: list[Markup] = []
        for module, digest in lineage.code.items():
            items = shared if _LITTORALS_OWN.match(module) else own
            items.append(self._code_item(module, digest))
        return own, shared

    def _code_link(self, module: str, function: str = "") -> str:
        """Return the address of a module's page, or "" for code that no record lists."""
        records = self._archive.records.values()
        if "/" in module or not any(module in record.code for record in records):
            return ""
        file = modules_of(self._job.project).file(module)
        if not file:
            return ""
        self._modules[module] = file
        body = parse(file).body if function else []
        lines = [n.lineno for n in body if isinstance(n, ast.FunctionDef) and n.name == function]
        return self._to.code(module) + (f"#L{lines[-1]}" if lines else "")

    def _image_size(self, address: str) -> tuple[int, ...]:
        """Read the width and height in a PNG file's header."""
        return struct.unpack(">II", self._files[address][16:24])

    def _render(self, path: str, template: str, **values: Any) -> None:
        self._files[path] = self._environment.get_template(template).render(values).encode()

    def _new_environment(self) -> Environment:
        environment = Environment(
            loader=PackageLoader("littoral.report"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
        )
        environment.filters |= {
            "italics": cache(markup.italics),
            "markdown": markup.markdown,
            "inline_markdown": markup.inline_markdown,
            "plain_text": markup.plain_text,
            "unstyled": unstyled,
            "mathml": cache(markup.mathml),
            "numbered": markup.numbered,
            "value": wording.value,
            "interval": wording.interval,
            "rounding": wording.rounding,
            "number": wording.number,
            "percent": wording.percent,
            "counted": wording.counted,
            "anchor": anchor,
            "tally": tally,
            "by_test": by_test,
            "graph": lineage_graph.graph,
            "image_size": self._image_size,
            "as_json": lambda value: json.dumps(value, ensure_ascii=False),
        }
        environment.globals |= {
            "overview": self._overview,
            "papers": self._overview.papers,
            "to": self._to,
            "printed_cells": self._archive.printed,
            "copied": self._copied,
            "code_link": cache(self._code_link),
            "cell_rows": self._cell_rows,
            "code_items": self._code_items,
            "credits_of": self._credits,
            "words": wording,
            "TALLIES": TALLIES,
            "TESTS": TESTS,
            "TRACK": TRACK,
            "LEDGER": layout.LEDGER,
            "NODE_HEIGHT": lineage_graph.NODE_HEIGHT,
        }
        return environment
