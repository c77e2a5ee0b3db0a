"""Digitises a figure spec or a WebPlotDigitizer file."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from littoral.digitising.axes.canvas import corners
from littoral.digitising.checks import check
from littoral.digitising.corrections import corrected
from littoral.digitising.digitised import PIXEL_COLUMNS, VALUE_COLUMNS, Digitised, RefusalError
from littoral.digitising.findings import Found, Search
from littoral.digitising.imaging.image import open_image
from littoral.digitising.scan import calibrate_scan
from littoral.digitising.search import find_series
from littoral.digitising.spec import SPEC_SUFFIXES, Spec, read_spec
from littoral.digitising.tabulate import tabulate
from littoral.digitising.webplotdigitizer import export, project
from littoral.errors import InputError


def digitise(path: Path) -> Digitised:
    """Return the values in a file, which is read according to its suffix."""
    suffix = path.suffix.lower()
    if suffix in SPEC_SUFFIXES:
        return _digitise_spec(read_spec(path))
    if suffix == ".json":
        return project.read_json(path)
    if suffix == ".tar":
        return project.read_tar(path)
    if suffix in (".csv", ".tsv", ".txt"):
        return export.read_csv(path)
    raise InputError(
        "is neither a figure spec (.yaml) nor a WebPlotDigitizer file (.json, .tar, .csv)",
        "For an image, write a spec with `littoral digitise IMAGE --y FIRST LAST`, or with --edit",
        file=path,
    )


def _digitise_spec(spec: Spec) -> Digitised:
    """Calibrate the axes, search the image, apply the user's clicks, tabulate and check."""
    image = open_image(spec.image.read_bytes(), spec.image, spec.page, spec.dpi)
    # The result is built up step by step, so that a refusal can show how far it got.
    result = Digitised(
        table=pd.DataFrame(columns=VALUE_COLUMNS + PIXEL_COLUMNS),
        image=image,
        ticks=np.array([pixel for axis in spec.axes for pixel in axis.pixels]),
        outlines=[corners(box) for box in spec.exclude],
    )
    try:
        scan = calibrate_scan(spec, image)
        result.outlines.insert(0, scan.canvas.to_pixels(corners(scan.canvas.area)))
        search = find_series(scan) if spec.searched else Search()
    except InputError as error:
        raise RefusalError(error, result) from None
    values = {
        series.name: corrected(series, search.found.get(series.name, Found()), scan)
        for series in spec.series
    }
    table = tabulate(values, search, scan)
    check(values, scan)
    result = replace(result, table=table, doubts=scan.warned_pixels, scan=scan, search=search)
    if search.refusal:
        raise RefusalError(search.refusal, result)
    return result
