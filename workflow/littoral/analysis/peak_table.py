"""`peaks`: Heip & Smol's Table I for a user's arrays or data frame, with the doubts about it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.analysis import absences, names, pooling
from littoral.analysis.absences import Absent, Survey
from littoral.analysis.columns import Columns
from littoral.analysis.doubts import Doubt, Note, Remark, flags, report
from littoral.analysis.gathering import gather
from littoral.analysis.observations import DAY, Observations, when
from littoral.ecology.arrays import Array
from littoral.ecology.peak_checks import cut_off_tops, p_against_white_noise
from littoral.ecology.peaks import DAY_COLUMNS, Smoothed, find_peaks, running_mean, smoothed
from littoral.errors import EstimationError
from littoral.reading import values
from littoral.reading.conditions import Where
from littoral.reading.gaps import Codes
from littoral.reading.header import listed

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
    absent: Absent | None = None,
    taxon: str | None = None,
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
    seen = gather(x, y, data, by, where, missing, survey=Survey(absent, taxon))
    densities = pd.concat([values.as_density(column) for column in seen.columns("y")])
    seen = replace(seen, rows=seen.rows.assign(y=densities.to_numpy()))
    # In a survey, samples of one day are replicates. A short experiment keeps its hours.
    daily = seen.dated and seen.rows.x.max() - seen.rows.x.min() >= 30 * DAY
    if daily:
        seen = seen.with_x(seen.rows.x.dt.floor("D"), seen.x_name)
    if sum_rows:
        seen = pooling.summed(seen)
    pooling.note_averaging(seen)
    if plot is not None:
        from littoral.analysis import plots

        plots.check(seen, Path(plot))
    search = _Search(seen, daily, sum_rows, window, min_fold, min_height, max_gap)
    found = seen.each_group(lambda _, rows: search.describe(rows))
    tables = {label: each.table for label, each in found.items()}
    if plot is not None:
        plots.save(plots.peaks(seen, tables), Path(plot), force=force)
    report({label: each.remarks for label, each in found.items()})
    return seen.stack(tables)


class _Found(NamedTuple):
    table: pd.DataFrame
    remarks: list[Remark]


@dataclass(frozen=True)
class _Search:
    """The search for peaks in each group. With `daily`, the times that it reports are dates."""

    seen: Observations
    daily: bool
    summed: bool
    window: int
    min_fold: float
    min_height: float
    max_gap: float | None

    def describe(self, rows: pd.DataFrame) -> _Found:
        seen = self.seen
        days = (rows.x - seen.rows.x.min()) / DAY if seen.dated else rows.x
        series = smoothed(days, rows.y, self.window, self.max_gap)
        day = series.day
        density = series.density
        cut_off = list(self._cut_off(series))
        shared = [*absences.doubts(rows), *names.logarithms([seen.y_names[rows.series.iloc[0]]])]
        try:
            table = find_peaks(
                day,
                density,
                window=self.window,
                min_fold=self.min_fold,
                min_height=self.min_height,
                max_gap=self.max_gap,
            )
        except EstimationError as error:
            causes = [error.cause, *(doubt.explanation for doubt in (*cut_off, *shared))]
            raise EstimationError("; ".join(causes), error.remedy) from None
        if not self.summed:
            shared += _pooled(seen, rows, days.to_numpy(float))
        white = p_against_white_noise(density) > _WHITE_NOISE_P
        own = [list(_doubts(peak, day, white=white)) for _, peak in table.iterrows()]
        table["flags"] = [flags([*doubts, *shared]) for doubts in own]
        remarks: list[Remark] = [
            *shared,
            *cut_off,
            *self._left_out(table),
            *self._by_flag(table, own),
        ]
        if zeros := int((density == 0).sum()):
            remarks.append(Note("sampling days at zero, which no regression uses:", str(zeros)))
        table = table.assign(**{name: self._as_time(table[name]) for name in DAY_COLUMNS})
        return _Found(table, remarks)

    def _cut_off(self, series: Smoothed) -> Iterator[Doubt]:
        for at_end, state in (
            (False, "was already under way at the first sample, or after a gap"),
            (True, "was not over at the last sample, or before a gap"),
        ):
            if tops := cut_off_tops(series, self.min_fold, self.min_height, at_end=at_end):
                told = f"a bloom {state} (top at {self._listed(tops)}), so it has no row"
                yield Doubt(None, told, cause=state)

    def _left_out(self, table: pd.DataFrame) -> Iterator[Doubt]:
        for key, reason in (
            ("too_short", "with too few samples above zero for two regressions"),
            ("too_low", f"below {self.min_height:g} of the highest (--min-height)"),
        ):
            if tops := table.attrs.pop(key):
                noun = "peak" if len(tops) == 1 else "peaks"
                told = f"left out {len(tops)} {noun} {reason}: {self._listed(tops)}"
                yield Doubt(None, told, cause=key)

    def _by_flag(self, table: pd.DataFrame, own: list[list[Doubt]]) -> Iterator[Doubt]:
        """One doubt for each flag, which explains its first peak and names the others."""
        flagged: dict[object, list[tuple[float, Doubt]]] = {}
        for top, doubts in zip(table.peak_day, own, strict=True):
            for doubt in doubts:
                flagged.setdefault(doubt.flag, []).append((top, doubt))
        for (top, doubt), *others in flagged.values():
            told = f"the peak at {self._listed([top])} {doubt.explanation}"
            if others:
                told += f"; likewise at {self._listed([each for each, _ in others])}"
            yield doubt._replace(explanation=told)

    def _as_time(self, numbers: Any) -> "pd.Series[Any]":
        days = pd.Series(numbers, dtype=float)
        if not self.seen.dated:
            return days
        seconds = (days.round() * 86_400 if self.daily else days * 86_400).round()
        origin = self.seen.rows.x.min()
        moments: pd.Series[Any] = origin + seconds.astype("int64").astype("timedelta64[s]")
        return moments

    def _listed(self, days: Any) -> str:
        return listed([when(time) for time in self._as_time(days)])


def _pooled(seen: Observations, rows: pd.DataFrame, days: Array) -> Iterator[Doubt]:
    positive = rows.y.to_numpy() > 0
    rows, days = rows[positive], days[positive]
    logs, at = np.log(rows.y.to_numpy()), np.unique(days, return_inverse=True)[1]
    smooth = running_mean(np.bincount(at, logs) / np.bincount(at))
    return pooling.unlike_rows(seen, rows, days, logs - smooth[at], _UNLIKE)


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
