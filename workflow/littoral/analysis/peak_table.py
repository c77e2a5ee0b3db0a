"""The function `peaks`: Heip & Smol's Table I for a user's data, with the doubts about it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.analysis import absences, names, pooling, replicates
from littoral.analysis.absences import Absent, Survey
from littoral.analysis.columns import Columns
from littoral.analysis.doubts import Doubt, Note, Remark, flags, report
from littoral.analysis.gathering import gather
from littoral.analysis.observations import DAY, Observations, when
from littoral.ecology.arrays import Array
from littoral.ecology.peaks import DAY_COLUMNS, Peaks, find_peaks, running_mean
from littoral.errors import EstimationError
from littoral.reading import values
from littoral.reading.conditions import Where
from littoral.reading.gaps import Codes
from littoral.writing.messages import short_list

_OVERSHOOT = 2  # Warn if a fitted peak is over this many times as high as its highest sample.
_WHITE_NOISE_P = 0.01  # Above this p-value, a series may be mere scatter.
# A rate is clear if it lies this many standard errors from zero.
_CLEAR_RATE = 4
# Warn if a column splits the rows into sets whose ln y lies this far from the running mean.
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
    """Describe the peaks of densities `y` at times `x`, with a row for each as in Table I.

    With dates, the days in the table are dates and the rates are per day. A peak of the running
    mean of `window` samples stands `min_fold` times above its troughs, reaches the share
    `min_height` of the highest, and spans no more than `max_gap` without a sample. The other
    arguments are as for `fit`.
    """
    observed = gather(x, y, data, by, where, missing, survey=Survey(absent, taxon))
    densities = pd.concat([values.as_density(column) for column in observed.columns("y")])
    observed = replace(observed, rows=observed.rows.assign(y=densities.to_numpy()))
    # In a survey, samples of one day are replicates. A short experiment keeps its hours.
    daily = observed.dated and observed.rows.x.max() - observed.rows.x.min() >= 30 * DAY
    if daily:
        observed = observed.with_x(observed.rows.x.dt.floor("D"), observed.x_name)
    if sum_rows:
        observed = pooling.summed(observed)
    pooling.note_averaging(observed)
    if plot is not None:
        from littoral.analysis import plots

        plots.check(observed, Path(plot))
    search = _Search(observed, daily, sum_rows, window, min_fold, min_height, max_gap)
    found = observed.each_group(search.describe)
    tables = {label: table for label, (table, _) in found.items()}
    if plot is not None:
        plots.save(plots.peaks(observed, tables), Path(plot), force=force)
    report({label: remarks for label, (_, remarks) in found.items()})
    return observed.stack(tables)


@dataclass(frozen=True)
class _Search:
    """The settings of the search for peaks, which is made in each group."""

    observed: Observations
    daily: bool
    """Whether the times that it reports are rounded to dates."""
    summed: bool
    window: int
    min_fold: float
    min_height: float
    max_gap: float | None

    def describe(self, rows: pd.DataFrame) -> tuple[pd.DataFrame, list[Remark]]:
        """Return the table of one group's peaks, and the remarks about it."""
        observed = self.observed
        days = (rows.x - observed.rows.x.min()) / DAY if observed.dated else rows.x
        found = find_peaks(
            days,
            rows.y,
            window=self.window,
            min_fold=self.min_fold,
            min_height=self.min_height,
            max_gap=self.max_gap,
        )
        cut_off = list(self._cut_off(found))
        about_all = [*absences.doubts(rows), *names.logarithms(observed.names_of(rows))]
        try:
            table = found.table()
        except EstimationError as error:
            causes = [error.cause, *(doubt.explanation for doubt in cut_off + about_all)]
            raise EstimationError("; ".join(causes), error.remedy) from None
        if not self.summed:
            about_all += _unlike_rows(observed, rows, days.to_numpy(float))
        is_random = found.p_against_white_noise() > _WHITE_NOISE_P
        about_each = [list(_doubts(peak, found.day, is_random)) for _, peak in table.iterrows()]
        table["flags"] = [flags(doubts + about_all) for doubts in about_each]
        remarks: list[Remark] = [
            *about_all,
            *cut_off,
            *self._left_out(found),
            *self._one_for_each_flag(table, about_each),
        ]
        if zeros := int((found.density == 0).sum()):
            remarks.append(Note("sampling days at zero, which no regression uses:", str(zeros)))
        return table.assign(**{name: self._as_time(table[name]) for name in DAY_COLUMNS}), remarks

    def _cut_off(self, found: Peaks) -> Iterator[Doubt]:
        """Yield doubts about the blooms whose rise or fall was not sampled."""
        for tops, state in (
            (found.rise_not_sampled, "was already under way at the first sample, or after a gap"),
            (found.fall_not_sampled, "was not over at the last sample, or before a gap"),
        ):
            if tops:
                text = f"a bloom {state} (top at {self._listed(tops)}), so it has no row"
                yield Doubt(None, text, cause=state)

    def _left_out(self, found: Peaks) -> Iterator[Doubt]:
        """Yield doubts about the peaks that were too short or too low to get a row."""
        for tops, reason in (
            (found.too_short, "with too few samples above zero for two regressions"),
            (found.too_low, f"below {self.min_height:g} of the highest (--min-height)"),
        ):
            if tops:
                noun = "peak" if len(tops) == 1 else "peaks"
                text = f"left out {len(tops)} {noun} {reason}: {self._listed(tops)}"
                yield Doubt(None, text, cause=reason)

    def _one_for_each_flag(
        self, table: pd.DataFrame, about_each: list[list[Doubt]]
    ) -> Iterator[Doubt]:
        """Yield a doubt for each flag, which explains its first peak and names the others."""
        flagged: dict[object, dict[float, Doubt]] = {}
        for day, doubts in zip(table.peak_day, about_each, strict=True):
            for doubt in doubts:
                flagged.setdefault(doubt.flag, {})[day] = doubt
        for by_day in flagged.values():
            first, *others = by_day
            text = f"the peak at {self._listed([first])} {by_day[first].explanation}"
            if others:
                text += f"; likewise at {self._listed(others)}"
            yield by_day[first]._replace(explanation=text)

    def _as_time(self, numbers: Any) -> "pd.Series[Any]":
        """Convert days since the first sample back to dates, if the user gave dates."""
        days = pd.Series(numbers, dtype=float)
        if not self.observed.dated:
            return days
        seconds = ((days.round() if self.daily else days) * DAY.total_seconds()).round()
        origin = self.observed.rows.x.min()
        moments: pd.Series[Any] = origin + seconds.astype("int64").astype("timedelta64[s]")
        return moments

    def _listed(self, days: list[float]) -> str:
        return short_list([when(time) for time in self._as_time(days)], 5)


def _unlike_rows(observed: Observations, rows: pd.DataFrame, days: Array) -> Iterator[Doubt]:
    """Look for a column that explains the residuals about the running mean of ln y."""
    positive = rows.y.to_numpy() > 0
    logs = np.log(rows.y.to_numpy()[positive])
    _, at = np.unique(days[positive], return_inverse=True)
    smooth = running_mean(np.bincount(at, logs) / np.bincount(at))
    others = observed.others_of(rows[positive])
    return replicates.unlike_rows(others, days[positive], logs - smooth[at], _UNLIKE)


def _doubts(peak: "pd.Series[float]", day: Array, is_random: bool) -> Iterator[Doubt]:
    """Yield the doubts about one peak. `is_random` says that the series may be mere scatter."""
    rises = peak.rise_low > 0
    falls = peak.fall_high < 0
    is_clear = (
        peak.rise_rate > _CLEAR_RATE * peak.rise_std_error
        and -peak.fall_rate > _CLEAR_RATE * peak.fall_std_error
    )
    fault = "its rates are weak" if rises or falls else "the intervals of both rates include zero"
    if is_random and not (rises and falls and is_clear):
        text = f"may be noise: {fault}, and the series cannot be told from random scatter"
        yield Doubt("noise", text)
    elif not (rises or falls):
        yield Doubt("undetermined", f"has too few samples to tell it from noise: {fault}")
    if (ratio := peak.peak_density / peak.highest_density) > _OVERSHOOT:
        gap = np.diff(day)[max(int(np.searchsorted(day, peak.peak_day)) - 1, 0)]
        yield Doubt(
            "overshoot",
            f"has a peak_density of {peak.peak_density:.3g}, {ratio:.1f} times the highest "
            f"sample ({peak.highest_density:.3g}), where nothing was sampled (the samples around "
            f"it are {gap:.3g} apart); trust highest_density instead",
        )
