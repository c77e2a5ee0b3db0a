"""Reads WebPlotDigitizer projects (JSON formats 3 and 4, and .tar), recomputing their values."""

import logging
import tarfile
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import pandas as pd

from littoral.digitising.axes import categories
from littoral.digitising.digitised import Digitised
from littoral.digitising.imaging.image import SUFFIXES, open_image
from littoral.digitising.webplotdigitizer.axes import Axes, Entry, as_pixel, read_axes
from littoral.digitising.webplotdigitizer.groups import as_error_bars, with_labels
from littoral.errors import InputError
from littoral.reading import json_file
from littoral.reading.encoding import decode

log = logging.getLogger(__name__)

MAX_MEMBER_BYTES = 200_000_000
SAME_BAR = 3  # Pixels between clicks that are on one bar.
_SAVE_AGAIN = "Save it again in WebPlotDigitizer, with File > Save Project"


def read_json(path: Path) -> Digitised:
    """Return the values of a project that was saved without its image."""
    return _read(json_file.read_json(path, _SAVE_AGAIN), path)


def read_tar(path: Path) -> Digitised:
    """Read a project and its image from a tar file, in memory, so that no name becomes a path."""
    try:
        with tarfile.open(path) as archive:
            files = [
                member
                for member in archive
                # macOS adds a hidden twin of each file when it packs a folder.
                if member.isfile() and not PurePosixPath(member.name).name.startswith("._")
            ]
            projects = [m for m in files if m.name.lower().endswith(".json")]
            projects = [m for m in projects if PurePosixPath(m.name).name != "info.json"]
            if len(projects) != 1:
                cause = f"holds {len(projects)} WebPlotDigitizer projects instead of one"
                raise InputError(cause, _SAVE_AGAIN, file=path)
            text = decode(_content(archive, projects[0], path))
            result = _read(json_file.parse_json(text, path, _SAVE_AGAIN), path)
            images = [member for member in files if member.name.lower().endswith(SUFFIXES)]
            if len(images) != 1:
                return result
            image = _content(archive, images[0], path)
    except (tarfile.TarError, EOFError):
        raise InputError("is damaged, or is not a tar file", _SAVE_AGAIN, file=path) from None
    except OSError as error:
        cause = f"cannot be read ({error.strerror or error})"
        raise InputError(cause, "Check the path", file=path) from None
    try:
        return replace(result, image=open_image(image, path))
    except InputError as error:
        log.warning("%s: its image %s, so there is no overlay.", path, error.cause)
        return result


def _content(archive: tarfile.TarFile, member: tarfile.TarInfo, path: Path) -> bytes:
    stream = archive.extractfile(member)
    if member.size > MAX_MEMBER_BYTES or stream is None:
        cause = f"{member.name} is too large to be part of a figure"
        raise InputError(cause, "Crop the image and save the project again", file=path)
    return stream.read()


def _read(project: Any, path: Path) -> Digitised:
    """Return a project's values, or refuse it if any part is missing or of the wrong type."""
    try:
        return _digitise(*_axes_and_datasets(project, path), path)
    except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
        detail = f"it lacks {error}" if isinstance(error, KeyError) else error
        cause = f"is not a complete WebPlotDigitizer project ({detail})"
        raise InputError(cause, _SAVE_AGAIN, file=path) from None


def _axes_and_datasets(project: Entry, path: Path) -> tuple[dict[str, Entry], list[Entry]]:
    """Return the axes by name, and the datasets, as format 4 has them.

    Format 3 has one set of axes, which gets an empty name.
    """
    project = project.get("wpd", project)
    version = int(project["version"][0])
    if version == 3:
        axes = {
            **(project.get("axesParameters") or {}),
            "type": project.get("axesType"),
            "calibrationPoints": project.get("calibration"),
        }
        return {"": axes}, [{**dataset, "axesName": ""} for dataset in project["dataSeries"]]
    if version == 4:
        return {axes["name"]: axes for axes in project["axesColl"]}, project["datasetColl"]
    cause = f"is in WebPlotDigitizer's format {version}, and only 3 and 4 are supported"
    raise InputError(cause, "Export the data as CSV", file=path)


def _digitise(entries: dict[str, Entry], datasets: list[Entry], path: Path) -> Digitised:
    """Return the values of all datasets that can share one table, and warn of the others."""
    usable = []
    unsupported = []
    for dataset in datasets:
        if not dataset["data"]:
            continue
        kind = entries.get(dataset.get("axesName", ""), {}).get("type") or "no axes"
        if kind in ("XYAxes", "BarAxes"):
            usable.append(dataset)
        else:
            unsupported.append(f"'{dataset['name']}' has {kind}")
    cause = f"only XYAxes and BarAxes are supported, and {', '.join(unsupported)}"
    if not usable:
        remedy = "Calibrate the figure as a 2D (X-Y) plot or a bar plot, and mark its points"
        raise InputError(cause if unsupported else "holds no points", remedy, file=path)
    if unsupported:
        log.warning("%s: %s. These are left out.", path, cause)
    used = dict.fromkeys(dataset["axesName"] for dataset in usable)
    axes = {name: read_axes(entries[name], path) for name in used}
    dated = {one.dated for one in axes.values() if not one.bars}
    if len(dated) > 1:
        cause = "has dates on some axes and numbers on others"
        raise InputError(cause, "Save them as separate projects", file=path)
    if any(map(any, dated)) and any(one.bars for one in axes.values()):
        log.warning("%s: bars cannot share a table with dates, and are left out.", path)
        usable = [dataset for dataset in usable if not axes[dataset["axesName"]].bars]
    tables = [(one["axesName"], _table(one, axes[one["axesName"]], path)) for one in usable]
    for name in {name for name, _ in tables if axes[name].bars}:
        _count_categories([table for own, table in tables if own == name])
    ticks = [pixel for one in axes.values() for pixel in one.ticks]
    whole = pd.concat([table for _, table in tables], ignore_index=True)
    return Digitised(whole, ticks=np.array(ticks))


def _table(dataset: Entry, axes: Axes, path: Path) -> pd.DataFrame:
    points = dataset["data"]
    pixels = np.array([as_pixel(point["x"], point["y"]) for point in points])
    table = axes.table(str(dataset["name"]), pixels)
    _compare_with_stored(table, dataset, "y" if axes.bars else "xy", path)
    if axes.bars:
        table = with_labels(table.assign(x_error=0.0), [_label(point) for point in points])
    if names := [name or f"group {at}" for at, name in enumerate(dataset.get("groupNames") or [])]:
        # A point that is in no tuple or group has -1 for it, or nothing.
        places = [
            [int(float(point.get(key, -1))) for key in ("tuple", "group")] for point in points
        ]
        tuples = [at if min(at, group) >= 0 else None for at, group in places]
        groups = [names[group] for _, group in places]
        table = as_error_bars(table, tuples, groups, names, path)
    return table


def _label(point: Entry) -> str:
    """Return a bar's label. Older versions keep it first in a list, and newer ones by name."""
    about = point.get("metadata") or [""]
    return str((about.get("label") if isinstance(about, dict) else about[0]) or "")


def _count_categories(tables: list[pd.DataFrame]) -> None:
    """Replace x, which counts pixels across the bars, with the number of the category."""
    counted, _ = categories.number([table["x"].to_numpy() for table in tables], SAME_BAR)
    for table, numbers in zip(tables, counted, strict=True):
        table["x"] = numbers


def _compare_with_stored(table: pd.DataFrame, dataset: Entry, keys: str, path: Path) -> None:
    """Warn if the values that the file stores differ from those that its pixels give.

    `keys` names the stored values: "xy", or "y" for bars.
    """
    values = [(point.get("value") or [None] * 2)[: len(keys)] for point in dataset["data"]]
    differs = np.zeros(len(table), bool)
    for theirs, key in zip(np.array(values, float).T, keys, strict=True):
        ours = table[key].to_numpy()
        tolerance = table[f"{key}_error"].to_numpy() / 100
        if ours.dtype.kind == "M":
            # Dates are stored in milliseconds, and ours are rounded to seconds.
            ours = ours.astype(np.int64) / 86400
            theirs = theirs / 86400e3
            tolerance = tolerance + 1 / 86400
        differs |= np.abs(ours - theirs) > tolerance
    if differs.any():
        log.warning(
            "%s, dataset '%s': %d of %d stored values differ from what their pixels give, first "
            "at point %d. The pixels are used; check whether the file was edited.",
            path,
            dataset["name"],
            differs.sum(),
            len(table),
            differs.argmax() + 1,
        )
