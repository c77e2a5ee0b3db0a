"""Draws the legend below a chart, in which each kind of series is named once."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from littoral.charts.panel import Drawn
from littoral.charts.style import GREY, MARGIN, plain, typeset
from littoral.vocabulary import AS_PRINTED

_LINE_HEIGHT = 0.18  # inches
_CHARACTERS = 122  # how many fit across a chart
_HANDLE = 8  # characters that a key's symbol and spacing take


class _Block(NamedTuple):
    """Some lines of the legend: a heading such as "observed:", and the artists of each label."""

    heading: str
    keys: dict[str, tuple[Artist, ...]]


class _Key(NamedTuple):
    """The symbol of one series in the legend."""

    artists: tuple[Artist, ...]
    remark: str
    """Such as "corrected". It is empty for a series that is as printed."""


class Legend:
    """A legend with a block for each kind of series, such as "observed" or "simulated".

    If no two series are of one kind, there is a single block, and each label names its kind.
    """

    def __init__(self, drawn: Drawn, other_reading: str) -> None:
        self._blocks = _blocks(drawn, other_reading)
        headings = [block.heading for block in self._blocks if block.heading]
        self._indent = max((len(heading) + 2 for heading in headings), default=0)
        self.height = _LINE_HEIGHT * sum(rows for rows, _ in map(self._shape, self._blocks))

    def _shape(self, block: _Block) -> tuple[int, int]:
        """Return the fewest rows that hold a block's keys, and how many columns that takes."""
        widths = [len(plain(label)) + _HANDLE for label in block.keys]
        for rows in range(1, len(widths)):
            columns = math.ceil(len(widths) / rows)
            # matplotlib fills the first columns, and leaves the others one key short.
            # For 7 keys in 3 rows, the columns hold 3, 2 and 2, and `ends` is [0, 3, 5, 7].
            full_columns = len(widths) - columns * (rows - 1)
            ends = [rows * i - max(0, i - full_columns) for i in range(columns + 1)]
            needed = sum(max(widths[a:b], default=0) for a, b in pairwise(ends))
            if needed <= _CHARACTERS - self._indent:
                return rows, columns
        return max(1, len(widths)), 1

    def draw(self, figure: Figure, top: float) -> None:
        """Draw the legend, with its top that many inches above the figure's lower edge."""
        height = figure.get_figheight()
        for block in self._blocks:
            rows, columns = self._shape(block)
            if block.heading:
                figure.text(MARGIN, (top - 0.087) / height, block.heading, fontsize=8, color=GREY)
            if block.keys:
                handles: list[Any] = list(block.keys.values())
                indent = self._indent / _CHARACTERS if block.heading else 0
                figure.legend(
                    handles,
                    # The space keeps matplotlib from hiding labels that start with an underscore.
                    [f" {typeset(label)}" for label in block.keys],
                    loc="upper left" if block.heading else "upper center",
                    bbox_to_anchor=(MARGIN + indent if block.heading else 0.5, top / height),
                    ncols=columns,
                    labelspacing=0.45,
                    handletextpad=0.4,
                    columnspacing=1.6,
                    borderpad=0,
                    borderaxespad=0,
                )
            top -= rows * _LINE_HEIGHT


def _blocks(drawn: Drawn, other_reading: str) -> list[_Block]:
    """Sort the series into blocks. A line and its band share a key, as do a series' readings."""
    by_kind: dict[str, dict[str, _Key]] = {}
    # The kinds of the numbers that are written out, which have no symbol.
    written = []
    for (label, kind), uses in drawn.legend.items():
        as_printed = any(reading == AS_PRINTED for _, reading in uses)
        remark = "" if as_printed else other_reading
        # The symbol has one artist of each type, such as the first line and the first band.
        first_of_type = {type(artist): artist for artist, _ in reversed(uses) if artist}
        if first_of_type:
            by_kind.setdefault(kind, {})[label] = _Key(tuple(first_of_type.values()), remark)
        else:
            written.append(_with_remark(kind, remark))
    if any(len(keys) > 1 for keys in by_kind.values()):
        blocks = [_block_of_kind(kind, keys) for kind, keys in by_kind.items()]
    else:
        labelled = {
            f"{label} ({_with_remark(kind, key.remark)})": key.artists
            for kind, keys in by_kind.items()
            for label, key in keys.items()
        }
        blocks = [_Block("", labelled)] if labelled else []
    if written:
        blocks.append(_Block(f"Numbers: {'; '.join(dict.fromkeys(written))}", {}))
    return blocks


def _block_of_kind(kind: str, keys: dict[str, _Key]) -> _Block:
    """Make the block of one kind. A remark that all its keys share stands in the heading."""
    remarks = {key.remark for key in keys.values()}
    if len(remarks) == 1:
        heading = f"{_with_remark(kind, remarks.pop())}:"
        return _Block(heading, {label: key.artists for label, key in keys.items()})
    labelled = {
        f"{label} ({key.remark})" if key.remark else label: key.artists
        for label, key in keys.items()
    }
    return _Block(f"{kind}:", labelled)


def _with_remark(kind: str, remark: str) -> str:
    return f"{kind}, {remark}" if remark else kind
