"""Draws a figure once, and plays the strokes back in each format.

A stroke is one call to a renderer, which draws a path, a set of markers or a text.

Left to itself, matplotlib works out ticks, legends and text anew for every format, and parses each
italic name as a formula. The five papers' figures would then take half as long again.
"""

import copy
import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, IdentityTransform, TransformedPath

from littoral.charts.style import DPI, italic_runs

# Draws one thing with a renderer, a pen, and the scale from our pixels to that renderer's units.
_Stroke = Callable[[RendererBase, GraphicsContextBase, Affine2D], None]
# Where a text's anchor lies, as a share of its width.
_ANCHORS = {"left": 0.0, "center": 0.5, "right": 1.0}
# A renderer that only measures text.
_RULER = RendererAgg(1, 1, DPI)  # type: ignore[no-untyped-call]


class _Size(NamedTuple):
    width: float
    height: float
    descent: float


class _Run(NamedTuple):
    """A piece of a line of text that is all in one font."""

    start: float
    """Its distance from the start of the line, in pixels."""
    text: str
    font: FontProperties
    is_math: bool = False

    @property
    def size(self) -> _Size:
        return _measure(self.text, self.font, self.is_math)


@cache
def _measure(text: str, font: FontProperties, is_math: bool) -> _Size:
    return _Size(*_RULER.get_text_width_height_descent(text, font, is_math))  # type: ignore[no-untyped-call]


def _advance(text: str, font: FontProperties) -> float:
    """Return a text's width with its final spaces, which count only if something follows them."""
    return _measure(f"{text}|", font, False).width - _measure("|", font, False).width


def _runs(text: str, font: FontProperties, is_math: bool) -> list[_Run]:
    """Split a line into upright and italic pieces, which need no parser of formulas."""
    pieces = italic_runs(text) if is_math else None
    if pieces is None:
        return [_Run(0, text, font.copy(), is_math)]
    runs = []
    offset = 0.0
    for words, italic in pieces:
        own = font.copy()
        own.set_style("oblique" if italic else font.get_style())
        if words.strip():
            # SVG viewers drop leading spaces, so a run starts after them.
            spaces = words.removesuffix(words.lstrip())
            runs.append(_Run(offset + _advance(spaces, own), words.strip(), own))
        offset += _advance(words, own)
    return runs


class Recorder(RendererBase):
    """A renderer that measures text like the one for PNG, and keeps what it is told to draw."""

    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self._figure = figure
        self._strokes: list[tuple[GraphicsContextBase, _Stroke]] = []
        self._has_pixels = False
        self._anchor = Text(rotation_mode="anchor", transform=IdentityTransform())

    def record(self) -> Figure:
        """Return a figure that only plays this one's strokes back, and so draws faster.

        Images cannot be played back at another scale, so a figure with one is returned as it is.
        """
        self._strokes.clear()
        self._figure.draw(self)
        if self._has_pixels:
            return self._figure
        playback = Figure(self._figure.get_size_inches(), DPI, frameon=False)  # type: ignore[arg-type]
        playback.add_artist(_Playback(self._strokes))
        return playback

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._figure.bbox.width, self._figure.bbox.height

    def points_to_pixels(self, points: Any) -> Any:
        return points * DPI / 72

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        runs = _runs(s, prop, ismath)
        sizes = [run.size for run in runs]
        descent = max(size.descent for size in sizes)
        ascent = max(size.height - size.descent for size in sizes)
        return runs[-1].start + sizes[-1].width, ascent + descent, descent

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        place = transform.frozen()
        self._keep(gc, lambda to, pen, scale: to.draw_path(pen, path, place + scale, rgbFace))

    def draw_markers(
        self, gc: Any, marker: Any, size: Any, path: Any, transform: Any, face: Any = None
    ) -> None:
        size = size.frozen()
        place = transform.frozen()
        self._keep(
            gc,
            lambda to, pen, scale: to.draw_markers(
                pen, marker, size + scale, path, place + scale, face
            ),
        )

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Text | None = None,
    ) -> None:
        runs = _runs(s, prop, ismath)
        # A line in one piece keeps its alignment, so that it stays in place in an SVG viewer that
        # has another font. Several pieces are each placed by their left end.
        align: Any = mtext.get_horizontalalignment() if mtext and len(runs) == 1 else "left"
        cos = math.cos(math.radians(angle))
        sin = math.sin(math.radians(angle))

        def write(to: RendererBase, pen: GraphicsContextBase, scale: Affine2D) -> None:
            factor = scale.get_matrix()[0, 0]
            for run in runs:
                left = (x + run.start * cos) * factor
                base = (y + run.start * sin) * factor
                shift = _ANCHORS[align] * run.size.width * factor
                self._anchor.set_position((left + shift * cos, base + shift * sin))
                self._anchor.set_horizontalalignment(align)
                if to.flipy():
                    base = to.get_canvas_width_height()[1] - base
                to.draw_text(pen, left, base, run.text, run.font, angle, run.is_math, self._anchor)

        self._keep(gc, write)

    def _note_pixels(self, *_: Any, **__: Any) -> None:
        self._has_pixels = True

    # These four draw pixels, which cannot be played back.
    draw_image = draw_gouraud_triangles = draw_quad_mesh = start_rasterizing = _note_pixels

    def _keep(self, gc: GraphicsContextBase, stroke: _Stroke) -> None:
        self._strokes.append((copy.copy(gc), stroke))


class _Playback(Artist):
    """Draws recorded strokes, at the scale of the renderer that it is given."""

    def __init__(self, strokes: list[tuple[GraphicsContextBase, _Stroke]]) -> None:
        super().__init__()
        self._strokes = strokes

    def draw(self, renderer: RendererBase) -> None:
        scale = Affine2D().scale(float(renderer.points_to_pixels(72)) / DPI)  # type: ignore[arg-type]
        for recorded, stroke in self._strokes:
            pen = renderer.new_gc()
            pen.copy_properties(recorded)
            if (box := recorded.get_clip_rectangle()) is not None:
                pen.set_clip_rectangle(box.transformed(scale))
            outline, place = recorded.get_clip_path()
            if outline is not None:
                pen.set_clip_path(TransformedPath(outline, place + scale))  # type: ignore[operator, arg-type]
            stroke(renderer, pen, scale)
            pen.restore()
