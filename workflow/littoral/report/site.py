"""The report's pages and files, by their path in results/report."""

import ast
import json
import struct
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from littoral import PACKAGE
from littoral.claims.ledger import TALLIES, Row, tally
from littoral.pipeline.jobs import LEDGER, Job
from littoral.project.source import parse
from littoral.provenance.lineage import Archive
from littoral.report import markup
from littoral.report.content import PaperContent, date, number

MEANINGS = {
    "reproduced": "as printed, within rounding",
    "corrected": "agrees under a named correction",
    "close": "as printed, within a stated wider tolerance",
    "differs": "does not agree",
    "untestable": "needs an input that the paper does not print",
    "calibrated": "helped to fit something, so never counted as replicated",
}
_MARKS = {
    "reproduced": "✓",
    "corrected": "✓",
    "close": "≈",
    "differs": "✗",
    "untestable": "?",
    "calibrated": "◦",
}


def anchor(row: Row) -> str:
    return f"{row['paper']}:{row['id']}:{row['reading']}"


def pages(job: Job, archive: Archive, papers: list[PaperContent]) -> dict[str, bytes]:
    root = job.project.root
    environment = Environment(
        loader=PackageLoader("littoral.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "italics": markup.italics,
        "markdown": markup.markdown,
        "mathml": markup.mathml,
        "number": number,
        "date": date,
        "anchor": anchor,
        "tally": tally,
        "image_size": lambda path: struct.unpack(">II", (root / path).read_bytes()[16:24]),
        "as_json": lambda value: json.dumps(value, ensure_ascii=False),
    }
    environment.globals |= {
        "papers": papers,
        "TALLIES": TALLIES,
        "MEANINGS": MEANINGS,
        "MARKS": _MARKS,
    }
    files = {".nojekyll": b"", "files/claims.csv": (root / LEDGER).read_bytes()}
    files |= {
        name: (PACKAGE / "report/templates" / name).read_bytes()
        for name in ("style.css", "ledger.js")
    }

    def render(path: str, template: str, **values: Any) -> None:
        files[path] = environment.get_template(template).render(values).encode()

    render("index.html", "index.html")
    render("ledger.html", "ledger.html")
    modules: set[str] = set()
    for paper in papers:
        render(f"{paper.id}.html", "paper.html", paper=paper)
        for name, trace in paper.artefacts.items():
            files |= {
                path.replace("results/", "files/", 1): (root / path).read_bytes()
                for path in trace.files
            }
            if name == "notebook":
                cells = json.loads((root / trace.files[0]).read_bytes())["cells"]
                render(f"{paper.id}.notebook.html", "notebook.html", paper=paper, cells=cells)
                continue
            lineage = archive.lineage(trace.files[0])
            shown = {
                module for module in lineage.code if module in job.code_files and "/" not in module
            }
            lines = {step.function: _first_line(job, step.function) for _, step in lineage.steps}
            values = {
                "paper": paper,
                "name": name,
                "lineage": lineage,
                "shown": shown,
                "lines": lines,
            }
            render(f"{paper.id}.{name}.html", "lineage.html", **values)
            modules |= shown
    for module in sorted(modules):
        source = job.code_files[module].read_text(encoding="utf-8", errors="replace")
        render(f"code-{module}.html", "code.html", module=module, source=source)
    return files


def _first_line(job: Job, function: str) -> int:
    module, _, name = function.rpartition(".")
    body = parse(job.code_files[module]).body
    return next(
        node.lineno for node in body if isinstance(node, ast.FunctionDef) and node.name == name
    )
