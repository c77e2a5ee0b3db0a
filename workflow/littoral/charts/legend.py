"""The legend below a chart. It says each kind of series once."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from littoral.charts.panel import Drawn
from littoral.charts.style import plain, typeset
from littoral.vocabulary import AS_PRINTED

_LINE_HEIGHT = 0.18
_CHARACTERS = 122  # that fit across a chart
_HANDLE = 8  # characters that a key's symbol and spacing take


@dataclass
class _Block:
    heading: str
    keys: dict[str, tuple[Artist, ...]]


class Legend:
    """One block of keys for each kind, or one for all if no two series share a kind."""

    def __init__(self, drawn: Drawn) -> None:
        self._blocks = _blocks(drawn)
        self._indent = max((len(b.heading) + 2 for b in self._blocks if b.heading), default=0)
        self.height = _LINE_HEIGHT * sum(self._shape(block)[0] for block in self._blocks)

    def _shape(self, block: _Block) -> tuple[int, int]:
        """The fewest rows that hold the keys, and their columns."""
        widths = [len(plain(label)) + _HANDLE for label in block.keys]
        for rows in range(1, len(widths)):
            columns = -(-len(widths) // rows)
            full = len(widths) - columns * (rows - 1)
            ends = [rows * i - max(0, i - full) for i in range(columns + 1)]
            needed = sum(max(widths[a:b], default=0) for a, b in pairwise(ends))
            if needed <= _CHARACTERS - self._indent:
                return rows, columns
        return max(1, len(widths)), 1

    def draw(self, figure: Figure, top: float) -> None:
        """`top` is in inches from the figure's lower edge."""
        height = figure.get_figheight()
        for block in self._blocks:
            rows, columns = self._shape(block)
            if block.heading:
                figure.text(
                    0.012, (top - 0.087) / height, block.heading, fontsize=8, color="#444444"
                )
            if block.keys:
                handles: list[Any] = list(block.keys.values())
                indent = self._indent / _CHARACTERS if block.heading else 0
                figure.legend(
                    handles,
                    # The space keeps matplotlib from hiding labels that start with an underscore.
                    [f" {typeset(label)}" for label in block.keys],
                    loc="upper left" if block.heading else "upper center",
                    bbox_to_anchor=(0.012 + indent if block.heading else 0.5, top / height),
                    ncols=columns,
                    labelspacing=0.45,
                    handletextpad=0.4,
                    columnspacing=1.6,
                    borderpad=0,
                    borderaxespad=0,
                )
            top -= rows * _LINE_HEIGHT


def _blocks(drawn: Drawn) -> list[_Block]:
    """A line and its band share a key. So do readings of one series: their panels name them."""
    kinds: dict[str, dict[str, tuple[bool, tuple[Artist, ...]]]] = {}
    written: dict[str, None] = {}
    for (label, kind), uses in drawn.legend.items():
        corrected = all(reading != AS_PRINTED for _, reading in uses)
        artists = tuple({type(a): a for a, _ in reversed(uses) if a}.values())
        if artists:
            kinds.setdefault(kind, {})[label] = corrected, artists
        else:
            written[f"{kind}{', corrected' * corrected}"] = None
    if all(len(series) == 1 for series in kinds.values()):
        keys = {
            f"{label} ({kind}{', corrected' * corrected})": artists
            for kind, series in kinds.items()
            for label, (corrected, artists) in series.items()
        }
        blocks = [_Block("", keys)] if keys else []
    else:
        blocks = []
        for name, series in kinds.items():
            shared = all(corrected for corrected, _ in series.values())
            keys = {
                label + " (corrected)" * (corrected and not shared): artists
                for label, (corrected, artists) in series.items()
            }
            blocks.append(_Block(f"{name}{', corrected' * shared}:", keys))
    return blocks + [_Block(f"Numbers: {'; '.join(written)}", {})] * bool(written)
