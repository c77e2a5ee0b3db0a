"""Measures the line tracer on other people's figures, for the manual.

Give it PDFs with vector plots. Every line of 20 or more vertices inside a drawn frame is a case:
the plot is saved as an image and traced, and the PDF's own path is the truth. The spec has the
frame's corners as ticks, the line's colour and, where others share that, three `through` pixels.
"""

import argparse
import io
import logging
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
import pandas as pd
import pypdfium2
from figure_cases.case import Array, Case, Score
from PIL import Image
from scipy.spatial import KDTree

from littoral.digitising.digitise import digitise
from littoral.digitising.imaging.image import open_image
from littoral.digitising.imaging.pdf_paths import Outline, read_outlines
from littoral.errors import InputError

DPI = 300
MARGIN = 30


def densely(points: Array) -> Array:
    arc = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
    along = np.arange(0, arc[-1], 0.2)
    return np.column_stack([np.interp(along, arc, axis) for axis in points.T])


def is_frame(one: Outline) -> bool:
    level_or_upright = (np.abs(np.diff(one.points, axis=0)).min(axis=1) < 0.01).all()
    large = np.ptp(one.points, axis=0).min() > 60
    return bool(len(one.points) in (4, 5) and level_or_upright and large)


def is_curve(one: Outline) -> bool:
    steps = np.diff(one.points[:, 0])
    return bool(one.stroke and len(steps) >= 19 and steps.min() >= 0 and steps.sum() > 150)


def is_other_piece(one: Outline, curve: Outline) -> bool:
    """A line with a break is two paths, and neither is the whole truth."""
    columns = one.points[:, 0]
    first, last = curve.points[[0, -1], 0]
    apart = columns.max() < first or columns.min() > last
    return bool(one.style == curve.style and apart and np.diff(columns).min() > 0)


def lies_in(one: Outline, low: Array, high: Array) -> bool:
    return bool(((one.points > low + 0.1) & (one.points < high - 0.1)).all())


def cases(pdf: Path, pages: slice) -> Iterator[tuple[str, str, Case]]:
    """Each case with its place and its kind."""
    content = pdf.read_bytes()
    for page in range(1, len(pypdfium2.PdfDocument(content)) + 1)[pages]:
        outlines = read_outlines(content, page, DPI)
        frames = {
            tuple(np.round([*o.points.min(0), *o.points.max(0)], 2))
            for o in outlines
            if is_frame(o)
        }
        drawings = Counter(one.drawing for one in outlines)
        curves = [one for one in outlines if is_curve(one) and drawings[one.drawing] == 1]
        # Pages of many panels repeat themselves, so three lines stand for a page.
        for index, curve in enumerate(curves[:: len(curves) // 3 + 1]):
            boxes = [np.reshape(frame, (2, 2)) for frame in frames]
            boxes = [box for box in boxes if lies_in(curve, *box)]
            if boxes:
                low, high = min(boxes, key=lambda box: np.ptp(box, axis=0).prod())
                others = [one for one in outlines if one is not curve and lies_in(one, low, high)]
                rivals = [one for one in others if curve.stroke in (one.stroke, one.fill)]
                if any(is_other_piece(one, curve) for one in rivals):
                    continue
                case = _case(open_image(content, pdf, page, DPI), low, high, curve, rivals)
                kind = "shares its colour" if rivals else "has its own colour"
                yield f"{pdf.stem} {page} {index}", kind, case


def _case(picture: Array, low: Array, high: Array, curve: Outline, rivals: list[Outline]) -> Case:
    corner = (low - MARGIN).astype(int).clip(min=0)
    image = io.BytesIO()
    Image.fromarray(picture).crop((*corner, *(high + MARGIN).astype(int))).save(image, "PNG")
    left, top = (low - corner).tolist()
    right, bottom = (high - corner).tolist()
    dense = densely(curve.points)
    series = {"name": "line", "kind": "line", "colour": f"#{bytes(curve.stroke or ()).hex()}"}
    spec = {"image": "figure.png", "series": [series], "area": [left, top, right, bottom]}
    if rivals:
        others = KDTree(np.vstack([o.points for o in rivals] + [densely(o.points) for o in rivals]))
        thirds = np.array_split(dense[::10], 3)
        through = [(third[np.argmax(others.query(third)[0])] - corner).tolist() for third in thirds]
        series |= {"through": through, "dashed": curve.dashed}
    for axis, end in (("x", [right, bottom]), ("y", [left, top])):
        ticks = [{"pixel": [left, bottom], "value": 0}, {"pixel": end, "value": 1}]
        spec[axis] = {"scale": "linear", "ticks": ticks}
    truth = (dense - [low[0], high[1]]) / (high - low) * [1, -1]
    size = (right - left, bottom - top)
    return Case(image.getvalue(), spec, {"line": truth}, np.array([[0, 0], [1, 1]]), size)


def measure(case: Case, overlay: Path | None) -> dict[str, float]:
    start = time.process_time()
    with tempfile.TemporaryDirectory() as folder:
        try:
            result = digitise(case.write(Path(folder)))
        except InputError:
            return {"found": 0, "failed": True, "silent": False}
    seconds = time.process_time() - start
    table = result.table
    truth = case.truth["line"]
    if overlay:
        overlay.write_bytes(result.overlay() or b"")
    # Rows are a pixel apart along x only, so the trace is what joins them.
    ours = densely(table[["x", "y"]].to_numpy() * case.size) / case.size
    found = float(np.mean(np.asarray(KDTree(ours).query(truth)[0]) < 0.01))
    errors = np.array(Score().add(case, table).errors)
    failed = found < 0.95 or np.mean(errors > 0.01) > 0.05
    return {
        "error": float(np.median(errors)),
        "found": found,
        "false": float(np.mean(errors > 0.01)),
        "covered": float(np.mean(abs(table.y - np.interp(table.x, *truth.T)) <= 2 * table.y_error)),
        "failed": bool(failed),
        "silent": bool(failed and not len(result.doubts)),
        "seconds": seconds,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdfs", type=Path, nargs="+")
    parser.add_argument("--pages", choices=["odd", "even"], default="even")
    parser.add_argument("--overlays", type=Path, help="a folder to draw the overlays in")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    pages = slice(1 if arguments.pages == "even" else 0, None, 2)
    rows = []
    cv2.setNumThreads(1)
    for pdf in arguments.pdfs:
        for place, kind, case in cases(pdf, pages):
            overlay = arguments.overlays and arguments.overlays / f"{place}.png"
            rows.append({"kind": kind, **measure(case, overlay)})
    print(
        "| The line | Lines | Median error | Found | False | Within 2 errors | Failed "
        "| Failed silently | Longest |\n|" + "---|" * 9
    )
    for name, group in pd.DataFrame(rows).groupby("kind"):
        print(
            f"| {name} | {len(group)} | {group['error'].median():.3%} "
            f"| {group['found'].mean():.1%} | {group['false'].mean():.1%} "
            f"| {group['covered'].mean():.0%} | {group['failed'].sum()} "
            f"| {group['silent'].sum()} | {group['seconds'].max():.2f} s |"
        )


if __name__ == "__main__":
    main()
