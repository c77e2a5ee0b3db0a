"""Lays out a lineage as a small graph, with the sources at the top and the artefact below."""

import textwrap
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from littoral.project import layout
from littoral.provenance.lineage import Lineage
from littoral.provenance.records import Record, Trace
from littoral.report.wording import counted

# Sizes are in pixels.
NODE_HEIGHT = 38
_ROW_HEIGHT = 64
_GAP = 12
_LETTER_WIDTH = 6.9
_PADDING = 16
# Beyond these counts, the steps of a job share one box, and so do the files of a folder.
_MOST_STEPS = 3
_MOST_FILES = 3


@dataclass(eq=False)
class Node:
    """A box of the graph. One without a label is a gap, through which an arrow crosses a row."""

    label: str = ""
    detail: str = ""
    target: str = ""
    """The id of the text on the page that the box links to."""
    role: str = "step"
    """Its class in style.css: "source", "step" or "artefact"."""
    parents: list["Node"] = field(default_factory=list)
    x: float = 0
    """The x of its middle."""
    y: float = 0
    """The y of its top."""

    @property
    def width(self) -> float:
        if not self.label:
            return 0
        return round(_LETTER_WIDTH * max(len(self.label), 0.85 * len(self.detail))) + _PADDING


class Graph(NamedTuple):
    nodes: list[Node]
    arrows: list[str]
    """SVG paths."""
    width: float
    height: float


def graph(lineage: Lineage) -> Graph:
    """Put each node in a row above all that read it, and join the nodes with arrows."""
    nodes = _nodes(lineage)
    _drop_implied_parents(nodes)

    @cache
    def level(node: Node) -> int:
        """Return the length of the longest way from a node down to the artefact."""
        return max((level(child) + 1 for child in nodes if node in child.parents), default=0)

    # Row 0 is the bottom one. A route is an arrow's first node, the gaps it passes and its last.
    rows: list[list[Node]] = [[] for _ in range(max(map(level, nodes)) + 1)]
    routes = []
    for node in nodes:
        rows[level(node)].append(node)
        for parent in node.parents:
            route = [parent]
            for crossed in range(level(parent) - 1, level(node), -1):
                gap = Node()
                rows[crossed].append(gap)
                route.append(gap)
            routes.append([*route, node])
    width = _place(rows, [link for route in routes for link in pairwise(route)])
    height = rows[0][0].y + NODE_HEIGHT + 2
    return Graph(nodes, [_arrow(route) for route in routes], width, height)


def _nodes(lineage: Lineage) -> list[Node]:
    """Make the nodes of a lineage's steps, files and settings, each with its parents."""
    steps_of_job = Counter(record.job for record, _ in lineage.steps[1:])
    nodes: dict[str, Node] = {}
    # The node that made each file, and each ensemble of a job.
    makers: dict[str, Node] = {}
    # Step 0 is the artefact's own. In reverse, each step comes after those that it reads from.
    for number, (record, trace) in reversed(list(enumerate(lineage.steps))):
        name = next(name for name, step in record.steps.items() if step is trace)
        stage = record.job.removesuffix(f"_{record.paper}").partition("_")[0]
        key = f"{record.job} {name}"
        node = Node(_shortened(name), stage, f"step-{number}")
        reads = _reads(record, trace)
        if number == 0:
            node.role = "artefact"
        elif steps_of_job[record.job] > _MOST_STEPS:
            key = record.job
            node.label = counted(steps_of_job[record.job], "step")
        elif stage == "digitise":
            # The printed numbers count as a source, which stands for the files that hold them.
            count = sum(paper == record.paper for paper, _ in lineage.cells)
            label = counted(count, "printed number") if count else "printed numbers"
            node = Node(label, f"{layout.DATA}/{record.paper}", node.target, "source")
            reads = []
        node = nodes.setdefault(key, node)
        by_folder = sum(path in lineage.sources for path in trace.reads) > _MOST_FILES
        parents = []
        for read in reads:
            maker = makers.get(read) or makers.get(f"{record.job} {read}")
            parents.append(maker or _file_node(nodes, read, by_folder=by_folder))
        if trace.config:
            detail = counted(len(lineage.config), "setting")
            settings = Node(layout.CONFIG, detail, "settings", "source")
            parents.append(nodes.setdefault("config", settings))
        for parent in parents:
            if parent is not node and parent not in node.parents:
                node.parents.append(parent)
        makers |= dict.fromkeys([*trace.files, f"{record.job} {name}"], node)
    return list(nodes.values())


def _reads(record: Record, trace: Trace) -> list[str]:
    """Return what a step reads, with the printed.csv of each paper whose numbers it uses."""
    papers = sorted({cell.rpartition(":")[0] or record.paper or "" for cell in trace.cells})
    return [*map(layout.printed, papers), *trace.reads]


def _file_node(nodes: dict[str, Node], path: str, *, by_folder: bool) -> Node:
    """Return the node of a source file or of its folder, and add it to `nodes` if it is new."""
    folder, _, name = path.rpartition("/")
    label = "files" if by_folder else _shortened(name)
    node = Node(label, _shortened(folder or "."), "files", "source")
    return nodes.setdefault(f"{folder}/" if by_folder else path, node)


def _shortened(name: str) -> str:
    return textwrap.wrap(name, 25)[0] + "…" if len(name) > 26 else name


def _drop_implied_parents(nodes: list[Node]) -> None:
    """Drop the arrow from a to c wherever there is a longer way, as from a through b to c."""

    @cache
    def ancestors(node: Node) -> set[Node]:
        return set(node.parents).union(*map(ancestors, node.parents))

    for node in nodes:
        implied = set[Node]().union(*map(ancestors, node.parents))
        node.parents = [parent for parent in node.parents if parent not in implied]


def _place(rows: list[list[Node]], links: list[tuple[Node, Node]]) -> float:
    """Set the x and y of each node, from the bottom row up, and return the graph's width."""

    def middle_of_children(node: Node) -> float:
        xs = [child.x for parent, child in links if parent is node]
        return sum(xs) / max(1, len(xs))

    widths = [sum(node.width + _GAP for node in row) for row in rows]
    for level, row in enumerate(rows):
        # With each node near the nodes that read it, few arrows cross.
        row.sort(key=middle_of_children)
        # A short row spreads out a little, and is centred.
        gap = _GAP + min(2 * _GAP, (max(widths) - widths[level]) / len(row))
        left = (max(widths) - sum(node.width + gap for node in row) + gap) / 2
        for node in row:
            node.x = round(left + node.width / 2)
            node.y = 2 + _ROW_HEIGHT * (len(rows) - 1 - level)
            left += node.width + gap
    return max(widths)


def _arrow(route: list[Node]) -> str:
    """Return the SVG path from the first node of a route, through its gaps, to the last."""
    first, *gaps, last = route
    x = first.x
    y = first.y + NODE_HEIGHT
    path = f"M{x} {y}"
    for gap in gaps:
        path += _curve(x, y, gap.x, gap.y)
        x = gap.x
        y = gap.y + NODE_HEIGHT
        path += f"V{y}"
    # The arrow meets the box a little to the side that it comes from, so that heads stay apart.
    reach = last.width / 2 - 10
    end = last.x + round(max(-reach, min(reach, (x - last.x) / 4)))
    head = last.y - 7
    return f"{path}{_curve(x, y, end, head)}V{head + 1}"


def _curve(x: float, y: float, to_x: float, to_y: float) -> str:
    """Return the part of an SVG path that leaves one point and reaches another, both downwards."""
    middle = (y + to_y) / 2
    return f"C{x} {middle:g} {to_x} {middle - 2:g} {to_x} {to_y}"
