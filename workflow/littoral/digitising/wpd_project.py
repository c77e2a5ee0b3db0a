"""Reads WebPlotDigitizer projects (JSON formats 3 and 4, and .tar), recomputing their values."""

import logging
import tarfile
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import pandas as pd

from littoral.digitising.calibration import CLICK_ERROR, calibrate
from littoral.digitising.digitised import Digitised
from littoral.digitising.image import open_image
from littoral.digitising.spec import Axis, Pixel, days_since_epoch
from littoral.errors import InputError
from littoral.reading import json_file
from littoral.reading.encoding import decode

log = logging.getLogger(__name__)

MAX_MEMBER_BYTES = 200_000_000
_IMAGES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp")
_SAVE_AGAIN = "Save it again in WebPlotDigitizer, with File > Save Project"

Entry = dict[str, Any]


def read_json(path: Path) -> Digitised:
    return _read(json_file.read_json(path, _SAVE_AGAIN), path)


def read_tar(path: Path) -> Digitised:
    """Members are read into memory, so their names never become paths."""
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
            images = [member for member in files if member.name.lower().endswith(_IMAGES)]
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
    try:
        return _digitise(*_axes_and_datasets(project, path), path)
    except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
        detail = f"it lacks {error}" if isinstance(error, KeyError) else error
        cause = f"is not a complete WebPlotDigitizer project ({detail})"
        raise InputError(cause, _SAVE_AGAIN, file=path) from None


def _axes_and_datasets(project: Entry, path: Path) -> tuple[dict[str, Entry], list[Entry]]:
    """In the terms of format 4. Format 3 has one set of axes, without a name."""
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


def _digitise(axes: dict[str, Entry], datasets: list[Entry], path: Path) -> Digitised:
    usable, unsupported = [], []
    for dataset in (dataset for dataset in datasets if dataset["data"]):
        kind = axes.get(dataset.get("axesName", ""), {}).get("type") or "no axes"
        if kind == "XYAxes":
            usable.append(dataset)
        else:
            unsupported.append(f"'{dataset['name']}' has {kind}")
    cause = f"only XYAxes are supported, and {', '.join(unsupported)}"
    if not usable:
        remedy = "Calibrate the figure as a 2D (X-Y) plot and mark its points"
        raise InputError(cause if unsupported else "holds no points", remedy, file=path)
    if unsupported:
        log.warning("%s: %s. These are left out.", path, cause)
    used = dict.fromkeys(dataset["axesName"] for dataset in usable)
    pairs = {name: _xy_axes(axes[name], path) for name in used}
    if len({(x.scale == "date", y.scale == "date") for x, y in pairs.values()}) > 1:
        cause = "has dates on some axes and numbers on others"
        raise InputError(cause, "Save them as separate projects", file=path)
    calibrations = {name: calibrate(x, y, path) for name, (x, y) in pairs.items()}
    tables = []
    for dataset in usable:
        pixels = np.array([_pixel(point["x"], point["y"]) for point in dataset["data"]])
        table = calibrations[dataset["axesName"]].table(str(dataset["name"]), pixels, CLICK_ERROR)
        _compare_with_stored(table, dataset, path)
        tables.append(table)
    ticks = [pixel for x, y in pairs.values() for pixel in x.pixels + y.pixels]
    return Digitised(pd.concat(tables, ignore_index=True), ticks=np.array(ticks))


def _pixel(column: Any, row: Any) -> Pixel:
    if not np.isfinite(np.array([column, row], float)).all():
        raise ValueError(f"[{column}, {row}] is not a pixel")
    return float(column), float(row)


def _xy_axes(axes: Entry, path: Path) -> tuple[Axis, Axis]:
    points = axes["calibrationPoints"]
    x = _axis("x", [points[0], points[1]], bool(axes.get("isLogX")), path)
    y = _axis("y", [points[2], points[3]], bool(axes.get("isLogY")), path)
    if not axes.get("noRotation"):
        return x, y
    # The user asked for the axes to be taken as exactly level and upright.
    across, down = np.abs(np.subtract(x.pixels[0], x.pixels[1]))
    level, upright = (x, y) if across > down else (y, x)
    level = replace(level, pixels=[(column, level.pixels[0][1]) for column, _ in level.pixels])
    upright = replace(upright, pixels=[(upright.pixels[0][0], row) for _, row in upright.pixels])
    return (level, upright) if across > down else (upright, level)


def _axis(name: str, points: list[Entry], is_log: bool, path: Path) -> Axis:
    pixels = [_pixel(point["px"], point["py"]) for point in points]
    typed = [str(point[f"d{name}"]).strip() for point in points]
    days = [day for text in typed if (day := days_since_epoch(text)) is not None]
    if len(days) == len(typed):
        return Axis(name, "date", pixels, days)
    try:
        values = np.asarray_chkfinite([float(text) for text in typed]).tolist()
    except ValueError:
        raise InputError(
            f"'{typed[0]}' and '{typed[1]}' are not two numbers or two dates",
            "Calibrate again with numbers as in 0.5 or 1e5, or dates as in 1975/03/01",
            file=path,
            place=f"{name} axis",
        ) from None
    low, high = sorted(values)
    if is_log and low.is_integer() and high.is_integer() and 0 < low < high < min(10 * low, 20):
        log.warning(
            "%s, %s axis: the log axis is calibrated from %g to %g, and is read so. "
            "If these are exponents, calibrate again with 1e%g and 1e%g.",
            *(path, name, low, high, low, high),
        )
    return Axis(name, "log" if is_log else "linear", pixels, values)


def _compare_with_stored(table: pd.DataFrame, dataset: Entry, path: Path) -> None:
    stored = np.array([(p.get("value") or [None] * 2)[:2] for p in dataset["data"]], float)
    differs = np.zeros(len(table), bool)
    for theirs, key in zip(stored.T, "xy", strict=True):
        ours, tolerance = table[key].to_numpy(), table[f"{key}_error"].to_numpy() / 100
        if ours.dtype.kind == "M":
            # Dates are stored in milliseconds, and ours are rounded to seconds.
            ours, theirs = ours.astype(np.int64) / 86400, theirs / 86400e3
            tolerance = tolerance + 1 / 86400
        differs |= np.abs(ours - theirs) > tolerance
    if differs.any():
        log.warning(
            "%s, dataset '%s': %d of %d stored values differ from what their pixels give, first "
            "at point %d. The pixels are used; check whether the file was edited.",
            *(path, dataset["name"], differs.sum(), len(table), differs.argmax() + 1),
        )
