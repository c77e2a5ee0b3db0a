"""Turns positions into the table of values, with their error bars and categories."""

import numpy as np
import pandas as pd

from littoral.digitising import vector
from littoral.digitising.axes import categories
from littoral.digitising.corrections import clicked_ends
from littoral.digitising.error_bars import find_ends
from littoral.digitising.findings import Found, Search
from littoral.digitising.imaging.arrays import Numbers
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series


def tabulate(values: dict[str, Found], search: Search, scan: Scan) -> pd.DataFrame:
    """Return the rows of every series, in the order of x. page/table.js computes the same."""
    has_ends = any(series.error_bars or series.error_ends for series in scan.spec.series)
    search.ends, unsure = _find_error_bars(values, scan)
    numbers = {} if scan.spec.x else _number_categories(values, search, scan)
    tables = []
    for series in scan.spec.series:
        own = values[series.name]
        calibration = scan.calibrations[series.axis]
        pixels = scan.canvas.to_pixels(own.positions)
        table = calibration.table(series.name, pixels, own.errors * scan.canvas.scale)
        if has_ends:
            ends = _ends(series, own.positions, search, unsure.get(series.name, False), scan)
            for side, name in enumerate(("low", "high")):
                pixels = scan.canvas.to_pixels(ends[:, side])
                y = calibration.table(series.name, np.nan_to_num(pixels), 0)["y"]
                table[f"y_{name}"] = y.where(np.isfinite(pixels[:, 0]))
                table[[f"{name}_column", f"{name}_row"]] = pixels
        if not scan.spec.x:
            table = table.assign(x=numbers[series.name], x_error=0.0)
        tables.append(table.sort_values(["x", "y"]))
    return pd.concat(tables, ignore_index=True)


def _find_error_bars(
    values: dict[str, Found], scan: Scan
) -> tuple[dict[str, Numbers], dict[str, Numbers]]:
    """Return, by series, the two ends of each value's error bar and whether they are in doubt."""
    wanted = [one.name for one in scan.spec.searched if one.error_bars and values[one.name].symbols]
    if not wanted:
        return {}, {}
    # The error bars of all series are followed together, because their caps are alike.
    symbols = [symbol for own in values.values() for symbol in own.symbols]
    owners = np.array([name for name, own in values.items() for _ in own.symbols])
    rows, unsure = find_ends(scan.canvas.depth, symbols)
    ends = {}
    for name in wanted:
        positions = values[name].positions
        exact_rows = vector.exact_ends(positions, rows[owners == name], scan)
        ends[name] = np.dstack([positions[:, [0, 0]], exact_rows])
    return ends, {name: unsure[owners == name] for name in wanted}


def _ends(
    series: Series, positions: Numbers, search: Search, unsure: Numbers | bool, scan: Scan
) -> Numbers:
    """Return the ends of a series' error bars, and warn of any that are missing or `unsure`.

    An end that the user clicked replaces the one that was found.
    """
    clicked = clicked_ends(series, positions, scan.canvas)
    ends = np.where(np.isnan(clicked), search.ends.get(series.name, np.nan), clicked)
    if not series.error_bars:
        return ends
    lost = unsure & np.isnan(clicked).all(axis=(1, 2))
    remedy = "Give its ends as 'error_ends'."
    scan.warn(
        series,
        positions[lost],
        "the error bar of the value at {places} runs into other ink, so an end may be "
        f"missing or wrong. {remedy}",
    )
    if series.by_hand:
        cause = "A series that is read by hand is not searched."
    elif series.kind == "bars":
        cause = "It may be too short to see, or its cap was taken for the bar's end."
    else:
        cause = "It may be too short, or stand apart from its marker."
    missing = np.isnan(ends[..., 1]).all(axis=1) & ~lost
    scan.warn(series, positions[missing], f"no error bar shows at {{places}}. {cause} {remedy}")
    return ends


def _number_categories(values: dict[str, Found], search: Search, scan: Scan) -> dict[str, Numbers]:
    """Return the category of each value, by series. A bar of no series fills a category too."""
    same_place = search.same_place(scan.canvas)
    columns = [own.positions[:, 0] for own in values.values()]
    numbers, empty = categories.number([*columns, *search.other_bars[:, None]], same_place)
    for series, own, counted in zip(scan.spec.series, columns, numbers, strict=False):
        apart = np.abs(own - own[:, None]) > same_place
        scan.warn(
            series,
            values[series.name].positions[(apart & (counted == counted[:, None])).any(axis=1)],
            "the values at {places} share a category. One may belong to another series.",
        )
    if empty is not None:
        scan.warn(
            None,
            (empty, scan.canvas.area.bottom),
            "there is room for another category at {places}, but nothing was found there, and "
            "it is not counted. If its value is zero, 'add' it.",
        )
    return dict(zip(values, numbers, strict=False))
