"""Writes the page on which a figure spec is made and corrected by clicking. It works offline."""

import base64
import io
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from littoral.digitising import checks, corrections, findings
from littoral.digitising.axes import calibration, categories
from littoral.digitising.axes.frame import Ticks
from littoral.digitising.digitised import Digitised
from littoral.digitising.imaging import polylines, tilt
from littoral.digitising.imaging.arrays import Picture
from littoral.digitising.scan import Scan

SCRIPTS = ("spec.js", "calibration.js", "table.js", "view.js", "tools.js", "panel.js")
# The scripts compute the table as the command does, so they get the same thresholds.
THRESHOLDS = {
    "CLICK_ERROR": calibration.CLICK_ERROR,
    "MIN_ANGLE": calibration.MIN_ANGLE,
    "TICK_SLACK": calibration.TICK_SLACK,
    "PAPER_WARP": calibration.PAPER_WARP,
    "TILT_REACH": tilt.REACH,
    "EVEN": categories.EVEN,
    "MOST": categories.MOST,
    "REMOVE_REACH": corrections.REMOVE_REACH,
    "STUB": corrections.STUB,
    "SIDEWAYS": corrections.SIDEWAYS,
    "OUT_OF_LINE": checks.OUT_OF_LINE,
    "UPRIGHT": checks.UPRIGHT,
    "SAME_COLUMN": polylines.SAME_COLUMN,
    "CLICKED_WIDTH": findings.CLICKED_WIDTH,
}


def editor_page(
    spec: dict[str, Any],
    path: Path,
    picture: Picture,
    ticks: dict[str, Ticks],
    result: Digitised | None,
    messages: list[str],
    refused: bool = False,
) -> str:
    """Return the HTML of the page.

    `path` is where the spec belongs. `result` and `messages` are what digitising it gave and said.
    """
    image = io.BytesIO()
    Image.fromarray(picture).save(image, "PNG")
    data = {
        "spec": spec,
        "file": path.name,
        "image": f"data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}",
        "size": picture.shape[1::-1],
        "labelled": {name: one.labelled.round(2) for name, one in ticks.items()},
        "marks": {name: one.marks.round(2) for name, one in ticks.items()},
        "edges": tilt.true_directions(picture, np.eye(2)),
        "thresholds": THRESHOLDS,
        "search": _as_data(result.search, result.scan) if result and result.scan else None,
        "refused": refused,
        "doubts": result.doubts.round(1) if result else [],
        "messages": messages,
    }
    # No name in the spec may close the script element that holds it.
    text = json.dumps(data, default=lambda array: array.tolist()).replace("<", "\\u003c")
    scripts = "\n".join(_read(name) for name in SCRIPTS)
    page = _read("page.html").replace("/* style */", _read("style.css"))
    return page.replace("/* scripts */", scripts).replace("/* data */", text)


def _read(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _as_data(search: findings.Search, scan: Scan) -> dict[str, Any]:
    """Return what the search found, in the form that table.js reads."""
    return {
        "basis": scan.canvas.basis.T,
        "origin": scan.canvas.origin,
        "calibrations": {name: asdict(one) for name, one in scan.calibrations.items()},
        "found": {
            name: {"positions": own.positions, "errors": own.errors}
            for name, own in search.found.items()
        },
        "ends": {
            name: [[end if np.isfinite(end).all() else None for end in pair] for pair in pairs]
            for name, pairs in search.ends.items()
        },
        "otherBars": search.other_bars,
        "samePlace": search.same_place(scan.canvas),
    }
