"""Saves a figure as PNG, SVG or PDF, with the same bytes every time and an id in the metadata."""

import io
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, PngImagePlugin

_PALETTE_SIZE = 256
_MOST_COLOURS = 30_000
# How far a palette may shift a colour, in levels from 0 to 255. It is under half of the shift
# that `littoral diff` takes for a changed pixel.
_LARGEST_ERROR = 30


def save_chart(figure: Figure, suffix: str, identifier: str) -> bytes:
    """Return the bytes of a chart's file. A PNG gets a palette, which halves its size."""
    if suffix != "png":
        return save_figure(figure, suffix, identifier)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    text = PngImagePlugin.PngInfo()
    text.add_text("Description", identifier)
    image = _with_palette(np.asarray(canvas.buffer_rgba()))  # type: ignore[no-untyped-call]
    content = io.BytesIO()
    image.save(content, "png", pnginfo=text, dpi=(figure.dpi, figure.dpi))
    return content.getvalue()


def save_figure(figure: Figure, suffix: str, identifier: str, **options: Any) -> bytes:
    """Return the bytes of the file that matplotlib writes, but without a date or a version."""
    metadata: dict[str, Any] = {
        "png": {"Software": None, "Description": identifier},
        "svg": {"Creator": None, "Date": None, "Description": identifier},
        "pdf": {"Creator": None, "Producer": None, "CreationDate": None, "Subject": identifier},
    }[suffix]
    content = io.BytesIO()
    with mpl.rc_context({"svg.hashsalt": "littoral"}):
        figure.savefig(content, format=suffix, metadata=metadata, **options)
    return content.getvalue()


def _with_palette(rgba: np.ndarray) -> Image.Image:
    """Reduce an image to at most 256 colours, unless the change would be visible.

    Each new entry of the palette is the colour that is farthest from all entries so far, weighted
    by how common it is. Rare colours, at the edges of lines, shift a little.
    """
    # Each pixel's four bytes become one number, in which 0xFFFFFFFF is opaque white.
    pixels = np.ascontiguousarray(rgba).view(np.uint32)[..., 0]
    # Most pixels are white, and leaving them out makes the search for colours fast.
    inked = pixels != 0xFFFFFFFF
    found, where, counts = np.unique(pixels[inked], return_inverse=True, return_counts=True)
    colours = found.view(np.uint8).reshape(-1, 4)
    is_transparent = (colours[:, 3] < 255).any()
    if is_transparent or not 0 < len(found) <= _MOST_COLOURS:
        return Image.fromarray(rgba)
    channels = colours[:, :3].T.astype(np.int32, order="C")
    palette = [(255, 255, 255)]
    nearest = np.zeros(len(found), np.uint8)
    errors = ((255 - channels) ** 2).sum(0)
    weights = np.sqrt(counts)
    while len(palette) < _PALETTE_SIZE and errors.any():
        worst = channels[:, np.argmax(errors * weights)]
        distances = ((channels - worst[:, None]) ** 2).sum(0)
        nearest[distances < errors] = len(palette)
        errors = np.minimum(errors, distances)
        palette.append(tuple(worst))
    if errors.max() > _LARGEST_ERROR**2:
        return Image.fromarray(rgba)
    indices = np.zeros(pixels.shape, np.uint8)
    indices[inked] = nearest[where]
    image = Image.fromarray(indices)
    image.putpalette(np.array(palette, np.uint8).tobytes())
    return image
