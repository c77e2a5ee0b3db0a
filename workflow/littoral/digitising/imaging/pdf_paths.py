"""Reads the exact paths that a page of a PDF draws, in the pixels of its image."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from math import ceil
from typing import Any

import numpy as np

from littoral.digitising.imaging.arrays import Numbers
from littoral.digitising.imaging.image import is_pdf, pdf_scale
from littoral.digitising.spec import Colour

CURVE_STEPS = 16  # Straight pieces to a curve: enough for a marker or a smoothed line.
_T = np.linspace(0, 1, CURVE_STEPS + 1)[1:, None]
# For each piece's end, the weights of a cubic curve's start, two control points and end.
_BEZIER = np.hstack([(1 - _T) ** 3, 3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T), _T**3])


@dataclass(frozen=True, eq=False)
class Outline:
    """What the pen draws without being lifted. Curves are cut into short straight pieces."""

    points: Numbers
    stroke: Colour | None
    fill: Colour | None
    width: float
    dashed: bool
    drawing: int  # Outlines that one instruction paints have the same number.

    @property
    def style(self) -> tuple[Colour | None, Colour | None, float, bool]:
        return self.stroke, self.fill, round(self.width, 2), self.dashed


@lru_cache(maxsize=1)
def read_outlines(content: bytes, page: int | None, dpi: float) -> list[Outline]:
    """Return the outlines of a page in the order of painting. An image has none.

    `open_image` must have checked the file and the page.
    """
    if not is_pdf(content):
        return []
    import pypdfium2  # type: ignore[import-untyped]

    with pypdfium2.PdfDocument(content) as document:
        sheet = document[(page or 1) - 1]
        raw = pypdfium2.raw
        count = raw.FPDFPage_CountObjects(sheet)
        items = (raw.FPDFPage_GetObject(sheet, at) for at in range(count))
        paths = _paths(raw, items, _to_pixels(raw, sheet, dpi))
        return [one for at, path in enumerate(paths) for one in _outlines(raw, *path, at)]


def _to_pixels(raw: Any, sheet: Any, dpi: float) -> Numbers:
    """Return the matrix from the page's points to pixels, allowing for its crop and rotation.

    It is solved from where PDFium puts three corners of the image.
    """
    width, height = (ceil(side * pdf_scale(dpi)) for side in sheet.get_size())
    corners = np.array([[0, 0, 1], [width, 0, 1], [0, height, 1]])
    places = []
    for column, row, _ in corners.tolist():
        x = ctypes.c_double()
        y = ctypes.c_double()
        raw.FPDF_DeviceToPage(sheet, 0, 0, width, height, 0, column, row, x, y)
        places.append([x.value, y.value, 1])
    # Our pixels count from the middle of the first one.
    return np.linalg.solve(places, corners - [0.5, 0.5, 0])


def _paths(raw: Any, items: Iterator[Any], outer: Numbers) -> Iterator[tuple[Any, Numbers]]:
    """Yield each path with its matrix to pixels, also from within forms.

    A form is a drawing within the drawing, such as a figure that was placed in a paper.
    """
    for item in items:
        kind = raw.FPDFPageObj_GetType(item)
        if kind in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_FORM):
            m = raw.FS_MATRIX()
            raw.FPDFPageObj_GetMatrix(item, m)
            matrix = np.array([[m.a, m.b, 0], [m.c, m.d, 0], [m.e, m.f, 1]]) @ outer
            if kind == raw.FPDF_PAGEOBJ_PATH:
                yield item, matrix
            else:
                count = raw.FPDFFormObj_CountObjects(item)
                inner = (raw.FPDFFormObj_GetObject(item, at) for at in range(count))
                yield from _paths(raw, inner, matrix)


def _outlines(raw: Any, path: Any, matrix: Numbers, drawing: int) -> Iterator[Outline]:
    """Yield the outlines of one path. A new one starts wherever the pen is lifted."""
    filled = ctypes.c_int()
    stroked = ctypes.c_int()
    width = ctypes.c_float()
    raw.FPDFPath_GetDrawMode(path, filled, stroked)
    raw.FPDFPageObj_GetStrokeWidth(path, width)
    stroke = _colour(raw.FPDFPageObj_GetStrokeColor, path) if stroked.value else None
    fill = _colour(raw.FPDFPageObj_GetFillColor, path) if filled.value else None
    pen = width.value * float(np.sqrt(abs(np.linalg.det(matrix))))
    dashed = raw.FPDFPageObj_GetDashCount(path) > 0
    parts: list[list[Any]] = []
    x = ctypes.c_float()
    y = ctypes.c_float()
    handles = []
    for at in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, at)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        kind = raw.FPDFPathSegment_GetType(segment)
        point = (x.value, y.value)
        if kind == raw.FPDF_SEGMENT_MOVETO or not parts:
            parts.append([point])
        elif kind == raw.FPDF_SEGMENT_LINETO:
            parts[-1].append(point)
        else:
            handles.append(point)  # A curve comes as two control points and its end.
            if len(handles) == 3:
                parts[-1] += list(_BEZIER @ [parts[-1][-1], *handles])
                handles = []
    for part in parts:
        if len(part) > 1 and (stroke or fill):
            points = np.array(part) @ matrix[:2, :2] + matrix[2, :2]
            yield Outline(points, stroke, fill, pen, dashed, drawing)


def _colour(getter: Any, path: Any) -> Colour | None:
    """Return the colour that a getter of PDFium gives for a path, or None if it is invisible."""
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    known = getter(path, red, green, blue, alpha)
    return (red.value, green.value, blue.value) if known and alpha.value else None
