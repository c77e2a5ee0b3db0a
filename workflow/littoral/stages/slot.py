"""Slot: a user's table or figure to slot_<name>.csv, with the line or pixel of each point."""

from pathlib import Path
from typing import Any

import pandas as pd

from littoral.errors import InputError
from littoral.pipeline.jobs import Job, is_figure
from littoral.provenance.records import Trace
from littoral.reading.table import read_table
from littoral.stages.products import Products
from littoral.writing.csv_text import to_csv


def build(job: Job) -> Products:
    assert job.paper
    slot = job.project.setting(job.paper.id, f"slots.{job.part}")
    wanted = job.paper.description["slots"][job.part]
    path, place = Path(slot["file"]), f"key papers.{job.paper.id}.slots.{job.part}"
    unused = ("x", "y", "where", "decimal", "date_order", "sheet") * is_figure(slot)
    unused += ("x_scale",) * (wanted["x"]["type"] == "date")
    if given := [key for key in unused if key in slot]:
        raise InputError(
            f"'{given[0]}' does not apply here", "Remove it", file="config.yaml", place=place
        )
    files = {}
    if is_figure(slot):
        kind, (table, overlay) = "digitised", _from_figure(path, slot, wanted)
        if len(job.outputs) > 1 and overlay:
            files[job.outputs[1]] = overlay
    else:
        kind, table = "observed", _from_table(path, slot, wanted)
    for axis in "xy":
        for column in {axis, f"{axis}_error"} & set(table) if f"{axis}_scale" in slot else ():
            table[column] *= slot[f"{axis}_scale"]
    table = table.sort_values(["x", "y"], kind="stable").assign(kind=kind)
    trace = Trace(f"{__name__}.build", wanted["description"], reads=job.inputs[:-1])
    trace.config, trace.series = {f"slots.{job.part}": slot}, {kind: [job.part]}
    products = Products()
    products.add(job.short_name, trace, {job.outputs[0]: to_csv(table, 10).encode(), **files})
    return products


def _from_table(path: Path, slot: dict[str, Any], wanted: dict[str, Any]) -> pd.DataFrame:
    names = {axis: slot.get(axis, wanted[axis]["name"]) for axis in "xy"}
    where = slot.get("where", {})
    columns: dict[str, Any] = dict.fromkeys(where, "text")
    columns |= {names[axis]: wanted[axis]["type"] for axis in "xy"}
    options = {key: slot[key] for key in ("decimal", "date_order", "sheet") if key in slot}
    table = read_table(path, columns, **options)
    for name, value in where.items():
        held = table[name].astype(str)
        if isinstance(value, str):
            table = table[held.str.casefold() == value.strip().casefold()]
        else:
            table = table[pd.to_numeric(held.str.replace(",", "."), errors="coerce") == value]
        if table.empty:
            raise InputError(
                f"no row has '{value}'",
                f"In config.yaml, give `where` one of: {', '.join(held.unique()[:12])}",
                file=path,
                place=f"column {name}",
            )
    return pd.DataFrame({axis: table[names[axis]] for axis in "xy"}).assign(line=table.index)


def _from_figure(
    path: Path, slot: dict[str, Any], wanted: dict[str, Any]
) -> tuple[pd.DataFrame, bytes | None]:
    from littoral.digitising.digitise import digitise

    digitised = digitise(path)
    table, names = digitised.table, list(digitised.table["series"].unique())
    chosen = slot.get("series", names[0] if len(names) == 1 else None)
    if chosen not in names:
        cause = f"it has no series '{chosen}'" if chosen else "it has several series"
        remedy = f"In config.yaml, give the slot `series:` one of {', '.join(names)}"
        raise InputError(cause, remedy, file=path)
    table = table[table["series"] == chosen].drop(columns="series")
    for axis in "xy":
        dated, place = table[axis].dtype.kind == "M", f"{axis} axis"
        if dated != (wanted[axis]["type"] == "date"):
            cause = f"the slot takes {'numbers' if dated else 'dates'}"
            raise InputError(cause, "Change the axis's scale and ticks", file=path, place=place)
        if wanted[axis]["type"] == "density":
            if (table[axis] < -3 * table[f"{axis}_error"].fillna(0)).any():
                raise InputError(
                    "a point lies below zero", "Check the ticks", file=path, place=place
                )
            # A point on the axis is as likely to be read just under it as just over.
            table[axis] = table[axis].clip(lower=0)
    return table, digitised.overlay()
