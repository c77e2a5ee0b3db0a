"""`peaks`: Heip & Smol's Table I for a user's arrays or data frame, with the doubts about it."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.analysis import pooling
from littoral.analysis.doubts import Doubt, flags, warn
from littoral.analysis.gathering import Columns, check_densities, gather
from littoral.analysis.observations import DAY, Label, Observations, when
from littoral.ecology.arrays import Array
from littoral.ecology.peak_checks import cut_off_tops, p_against_white_noise
from littoral.ecology.peaks import DAY_COLUMNS, find_peaks, running_mean, smoothed
from littoral.errors import EstimationError
from littoral.reading.conditions import Where
from littoral.reading.gaps import Codes

log = logging.getLogger(__name__)

_OVERSHOOT = 2
_WHITE_NOISE_P = 0.01
_CLEAR_RATE = 4
# Sets of rows are unlike if their logarithms lie this far from the running mean.
_UNLIKE = 0.5


def peaks(
    x: str | ArrayLike,
    y: Columns,
    data: pd.DataFrame | None = None,
    *,
    by: Columns | None = None,
    where: Where | None = None,
    missing: Codes = (),
    sum_rows: bool = False,
    window: int = 3,
    min_fold: float = 2,
    min_height: float = 0.01,
    max_gap: float | None = None,
    plot: str | Path | None = None,
    force: bool = False,
) -> pd.DataFrame:
    """Heip & Smol's Table I for densities `y` at times `x`: a row for each peak, with any flags.

    With dates, the days in the table are dates and the rates are per day. A peak of the running
    mean of `window` samples stands `min_fold` times above its troughs, reaches the share
    `min_height` of the highest, and spans no more than `max_gap` without a sample. The other
    arguments are as for `fit`.
    """
    seen = gather(x, y, data, by, where, missing)
    check_densities(seen, "are taken as zero")
    seen = replace(seen, rows=seen.rows.assign(y=seen.rows.y.clip(lower=0).to_numpy()))
    # In a survey, samples of one day are replicates. A short experiment keeps its hours.
    daily = seen.dated and seen.rows.x.max() - seen.rows.x.min() >= 30 * DAY
    if daily:
        seen = seen.with_x(seen.rows.x.dt.floor("D"), seen.x_name)
    if sum_rows:
        seen = pooling.summed(seen)
    pooling.note_averaging(seen)
    origin = seen.rows.x.min()
    if plot is not None:
        from littoral.analysis import plots

        plots.check(seen, Path(plot))

    def as_time(values: Any) -> "pd.Series[Any]":
        days = pd.Series(values, dtype=float)
        if not seen.dated:
            return days
        seconds = (days.round() * 86_400 if daily else days * 86_400).round()
        moments: pd.Series[Any] = origin + seconds.astype("int64").astype("timedelta64[s]")
        return moments

    def listed(days: list[float]) -> str:
        return ", ".join(map(when, as_time(days[:5]))) + ", ..." * (len(days) > 5)

    def describe(label: Label, rows: pd.DataFrame) -> pd.DataFrame:
        days = (rows.x - origin) / DAY if seen.dated else rows.x
        day, density, smooth, pieces = smoothed(days, rows.y, window, max_gap)
        early, late = (
            day[at].tolist() for at in cut_off_tops(smooth, pieces, min_fold, min_height)
        )
        cut_off = [
            f"a bloom {state} (top at {listed(tops)})"
            for tops, state in (
                (early, "was already under way at the first sample, or after a gap"),
                (late, "was not over at the last sample, or before a gap"),
            )
            if tops
        ]
        try:
            table = find_peaks(
                day,
                density,
                window=window,
                min_fold=min_fold,
                min_height=min_height,
                max_gap=max_gap,
            )
        except EstimationError as error:
            raise EstimationError("; ".join([error.cause, *cut_off]), error.remedy) from None
        for told in cut_off:
            log.warning("%s%s, so it has no row", label.prefix, told)
        for key, reason in (
            ("too_short", "with too few samples above zero for two regressions"),
            ("too_low", f"below {min_height:g} of the highest (--min-height)"),
        ):
            if tops := table.attrs.pop(key):
                noun = "peak" if len(tops) == 1 else "peaks"
                told = f"{len(tops)} {noun} {reason}: {listed(tops)}"
                log.warning("%sleft out %s", label.prefix, told)
        if zeros := int((density == 0).sum()):
            log.info("%ssampling days at zero, which no regression uses: %d", label.prefix, zeros)
        pooled = [] if sum_rows else list(_pooled(seen, rows, days.to_numpy(float)))
        warn(pooled, label.prefix)
        table["flags"] = _flag(table, day, density, label, listed, pooled)
        return table.assign(**{name: as_time(table[name]) for name in DAY_COLUMNS})

    found = seen.each_group(describe)
    if plot is not None:
        plots.save(plots.peaks(seen, found), Path(plot), force=force)
    return seen.stack(found)


def _pooled(seen: Observations, rows: pd.DataFrame, days: Array) -> Iterator[Doubt]:
    positive = rows.y.to_numpy() > 0
    rows, days = rows[positive], days[positive]
    logs, at = np.log(rows.y.to_numpy()), np.unique(days, return_inverse=True)[1]
    smooth = running_mean(np.bincount(at, logs) / np.bincount(at))
    return pooling.unlike_rows(seen, rows, days, logs - smooth[at], _UNLIKE)


def _flag(
    table: pd.DataFrame,
    day: Array,
    density: Array,
    label: Label,
    listed: Callable[[list[float]], str],
    shared: list[Doubt],
) -> list[str]:
    white = p_against_white_noise(density) > _WHITE_NOISE_P
    found = [list(_doubts(peak, day, white=white)) for _, peak in table.iterrows()]
    flagged: dict[str, list[tuple[float, Doubt]]] = {}
    for top, doubts in zip(table.peak_day, found, strict=True):
        for doubt in doubts:
            flagged.setdefault(doubt.flag, []).append((top, doubt))
    for (top, doubt), *others in flagged.values():
        alike = f"; likewise at {listed([each for each, _ in others])}" if others else ""
        told = doubt._replace(explanation=doubt.explanation + alike)
        warn([told], f"{label.prefix}the peak at {listed([top])} ")
    return [flags([*doubts, *shared]) for doubts in found]


def _doubts(peak: "pd.Series[float]", day: Array, *, white: bool) -> Iterator[Doubt]:
    rises, falls = peak.rise_low > 0, peak.fall_high < 0
    clear = (
        peak.rise_rate > _CLEAR_RATE * peak.rise_std_error
        and -peak.fall_rate > _CLEAR_RATE * peak.fall_std_error
    )
    weak = "the intervals of both rates include zero" if not (rises or falls) else ""
    if white and not (rises and falls and clear):
        told = f"{weak or 'its rates are weak'}, and the series cannot be told from random scatter"
        yield Doubt("noise", f"may be noise: {told}")
    elif weak:
        yield Doubt("undetermined", f"has too few samples to tell it from noise: {weak}")
    if (ratio := peak.peak_density / peak.highest_density) > _OVERSHOOT:
        gap = np.diff(day)[max(int(np.searchsorted(day, peak.peak_day)) - 1, 0)]
        yield Doubt(
            "overshoot",
            f"has a peak_density of {peak.peak_density:.3g}, {ratio:.1f} times the highest "
            f"sample ({peak.highest_density:.3g}), where nothing was sampled (the samples around "
            f"it are {gap:.3g} apart); trust highest_density instead",
        )
