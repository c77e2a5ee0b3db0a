"""Slot: reads a user's table or figure into slot_<name>.csv, with each point's line or pixel."""

from pathlib import Path
from typing import Any

import pandas as pd

from littoral.analysis import pooling
from littoral.analysis.gathering import gather
from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import is_figure
from littoral.project.declarations import Slot
from littoral.provenance.records import Trace
from littoral.reading.gaps import NO_CODES
from littoral.reading.table import read_table
from littoral.stages.products import Products
from littoral.writing.csv_text import to_csv

# The slot's keys that are passed on to `read_table`.
_READING = ("where", "missing", "below_limit", "decimal", "date_order", "row_names", "sheet")


def build(job: Job) -> Products:
    assert job.paper
    slot = job.project.setting(job.paper.id, f"slots.{job.part}")
    wanted = job.paper.slots[job.part]
    path = Path(slot["file"])
    place = f"key papers.{job.paper.id}.slots.{job.part}"
    unused = ["x", "y", "sum", *_READING] if is_figure(slot) else []
    if wanted.x.type == "date":
        unused.append("x_scale")
    if given := [key for key in unused if key in slot]:
        raise InputError(
            f"'{given[0]}' does not apply here",
            "Remove it",
            file=job.project.config_file,
            place=place,
        )
    files = {}
    if is_figure(slot):
        kind = "digitised"
        table, overlay = _from_figure(path, slot, wanted)
        if overlay:
            files = dict.fromkeys(job.makes["overlay"], overlay)
    else:
        kind = "observed"
        table = _from_table(path, slot, wanted)
    for axis in "xy":
        if f"{axis}_scale" in slot:
            for column in {axis, f"{axis}_error", f"{axis}_low", f"{axis}_high"} & set(table):
                table[column] *= slot[f"{axis}_scale"]
    table = table.sort_values(["x", "y"], kind="stable").assign(kind=kind)
    trace = Trace(
        f"{__name__}.build",
        wanted.description,
        reads=job.inputs,
        config={f"slots.{job.part}": slot},
        series={kind: [job.part]},
    )
    products = Products()
    products.add(job.short_name, trace, {job.outputs[0]: to_csv(table, 10).encode(), **files})
    return products


def _from_table(path: Path, slot: dict[str, Any], wanted: Slot) -> pd.DataFrame:
    x = slot.get("x", wanted.x.name)
    y = slot.get("y", wanted.y.name)
    options = {key: slot[key] for key in _READING if key in slot}
    table = read_table(path, {x: wanted.x.type, y: wanted.y.type}, labels=True, **options)
    seen = gather(x, y, table, missing=NO_CODES)
    if slot.get("sum"):
        seen = pooling.summed(seen.with_x(seen.rows.x.dt.floor("D"), x) if seen.dated else seen)
    else:
        pooling.note_replicates(seen, "give the slot `where`, or `sum: true`")
    return seen.rows[["x", "y"]].assign(line=seen.rows.index)


def _from_figure(
    path: Path, slot: dict[str, Any], wanted: Slot
) -> tuple[pd.DataFrame, bytes | None]:
    """Return the points of one series of a figure, and the overlay if it has an image."""
    from littoral.digitising.digitise import digitise
    from littoral.digitising.digitised import PIXEL_COLUMNS

    digitised = digitise(path)
    table = digitised.table
    names = list(digitised.table["series"].unique())
    # The default is the only series of points or lines, or else the only series of bars. Bars are
    # known by an x without error.
    plotted = list(table["series"][table["x_error"] != 0].unique()) or names
    chosen = slot.get("series", plotted[0] if len(plotted) == 1 else None)
    if chosen not in names:
        cause = f"it has no series '{chosen}'" if chosen else "it has several series"
        remedy = f"In config.yaml, give the slot `series:` one of {', '.join(names)}"
        raise InputError(cause, remedy, file=path)
    table = table.loc[table["series"] == chosen, digitised.value_columns[1:] + PIXEL_COLUMNS]
    for axis, declared in (("x", wanted.x), ("y", wanted.y)):
        dated = table[axis].dtype.kind == "M"
        place = f"{axis} axis"
        if dated != (declared.type == "date"):
            cause = f"the slot takes {'numbers' if dated else 'dates'}"
            raise InputError(cause, "Change the axis's scale and ticks", file=path, place=place)
        if declared.type == "density":
            # A point more than three reading errors below zero cannot be one on the axis.
            if (table[axis] < -3 * table[f"{axis}_error"].fillna(0)).any():
                raise InputError(
                    "a point lies below zero", "Check the ticks", file=path, place=place
                )
            # A point on the axis is as likely to be read just under it as just over.
            table[axis] = table[axis].clip(lower=0)
    return table, digitised.overlay()
