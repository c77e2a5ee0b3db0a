"""A lineage as a small graph: sources at the top, and the artefact at the bottom."""

import textwrap
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from littoral.provenance.lineage import Lineage
from littoral.provenance.records import Record, Trace
from littoral.report.wording import counted

HEIGHT = 38
_ROW, _GAP, _LETTER = 64, 12, 6.9
_MOST_OF_A_JOB, _MOST_FILES = 3, 3


@dataclass(eq=False)
class Node:
    """One with no label is a place for an arrow to pass between the others."""

    label: str = ""
    detail: str = ""
    target: str = ""
    """The id of its text on the page."""
    role: str = "step"
    parents: list["Node"] = field(default_factory=list)
    x: float = 0
    y: float = 0

    @property
    def width(self) -> float:
        return round(_LETTER * max(len(self.label), 0.85 * len(self.detail))) + 16 * bool(
            self.label
        )


class Graph(NamedTuple):
    nodes: list[Node]
    arrows: list[str]
    """SVG paths."""
    width: float
    height: float


def graph(lineage: Lineage) -> Graph:
    nodes = _nodes(lineage)
    ancestors = cache(
        lambda node: {*node.parents, *(a for p in node.parents for a in ancestors(p))}
    )
    # An arrow that a longer way implies is left out.
    direct = {
        node: [p for p in node.parents if not any(p in ancestors(other) for other in node.parents)]
        for node in nodes
    }
    height = cache(lambda node: max((height(n) + 1 for n in nodes if node in direct[n]), default=0))
    rows: list[list[Node]] = [[] for _ in range(max(map(height, nodes)) + 1)]
    routes = []
    for node in nodes:
        rows[height(node)].append(node)
        for parent in direct[node]:
            routes.append(
                [node, *(Node() for _ in range(height(node) + 1, height(parent))), parent]
            )
            for level, passage in enumerate(routes[-1][1:-1], height(node) + 1):
                rows[level].append(passage)
    width = _place(rows, [pair for route in routes for pair in pairwise(route)])
    return Graph(nodes, [_arrow(route[::-1]) for route in routes], width, rows[0][0].y + HEIGHT + 2)


def _nodes(lineage: Lineage) -> list[Node]:
    """A job with many steps is one node, and so are the files of the printed numbers."""
    sizes = Counter(record.job for record, _ in lineage.steps[1:])
    nodes: dict[str, Node] = {}
    makers: dict[str, Node] = {}
    for number, (record, trace) in reversed(list(enumerate(lineage.steps))):
        name = next(name for name, step in record.steps.items() if step is trace)
        stage = record.job.removesuffix(f"_{record.paper}").partition("_")[0]
        key, node = f"{record.job} {name}", Node(_short(name), stage, f"step-{number}")
        if number == 0:
            node.role = "artefact"
        elif sizes[record.job] > _MOST_OF_A_JOB:
            key, node.label = record.job, counted(sizes[record.job], "step")
        elif stage == "digitise":
            count = sum(paper == record.paper for paper, _ in lineage.cells)
            node.label = counted(count, "printed number") if count else "printed numbers"
            node.detail, node.role = f"data/{record.paper}", "source"
        node = nodes.setdefault(key, node)
        for read in [] if stage == "digitise" and number else _reads(record, trace):
            parent = makers.get(read) or makers.get(f"{record.job} {read}")
            parent = parent or _file_node(
                nodes, read, many=len(_files(lineage, trace)) > _MOST_FILES
            )
            if parent is not node and parent not in node.parents:
                node.parents.append(parent)
        if trace.config:
            detail = counted(len(lineage.config), "setting")
            ours = nodes.setdefault("config", Node("config.yaml", detail, "settings", "source"))
            node.parents += [ours] * (ours not in node.parents)
        makers |= dict.fromkeys([*trace.files, f"{record.job} {name}"], node)
    return list(nodes.values())


def _reads(record: Record, trace: Trace) -> list[str]:
    papers = sorted({cell.rpartition(":")[0] or record.paper or "" for cell in trace.cells})
    return [*(f"results/{paper}/printed.csv" for paper in papers), *trace.reads]


def _files(lineage: Lineage, trace: Trace) -> list[str]:
    return [path for path in trace.reads if path in lineage.sources]


def _file_node(nodes: dict[str, Node], path: str, *, many: bool) -> Node:
    folder, _, name = path.rpartition("/")
    node = Node("files" if many else _short(name), _short(folder or "."), "files", "source")
    return nodes.setdefault(f"{folder}/" if many else path, node)


def _short(name: str) -> str:
    return textwrap.wrap(name, 25)[0] + "…" if len(name) > 26 else name


def _place(rows: list[list[Node]], links: list[tuple[Node, Node]]) -> float:
    """Each row is ordered by where its arrows lead in the row below."""
    widths = [sum(node.width + _GAP for node in row) for row in rows]
    for level, row in enumerate(rows):
        below = {node: [child.x for child, parent in links if parent is node] for node in row}
        row.sort(key=lambda node: sum(below[node]) / max(1, len(below[node])))
        gap = _GAP + min(24, (max(widths) - widths[level]) / len(row))
        left = (max(widths) - sum(node.width + gap for node in row) + gap) / 2
        for node in row:
            node.x, node.y = round(left + node.width / 2), 2 + _ROW * (len(rows) - 1 - level)
            left += node.width + gap
    return max(widths)


def _arrow(route: list[Node]) -> str:
    """It meets its node on the side that it comes from, so that arrowheads stay apart."""
    last, reach = route[-1], route[-1].width / 2 - 10
    end = last.x + round(max(-reach, min(reach, (route[-2].x - last.x) / 4)))
    x, y = route[0].x, route[0].y + HEIGHT
    path = f"M{x} {y}"
    for node in route[1:]:
        to, top = (end, node.y - 7) if node is last else (node.x, node.y)
        path += f"C{x} {(y + top) / 2:g} {to} {(y + top) / 2 - 2:g} {to} {top}"
        x, y = to, top + (1 if node is last else HEIGHT)
        path += f"V{y}"
    return path
