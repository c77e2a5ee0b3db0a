"""A user's checked x, y and groups, in the one form that `fit`, `peaks` and the slots use."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import pandas as pd

from littoral.analysis.doubts import Doubt, Label, report
from littoral.errors import EstimationError
from littoral.reading import values

DAY = pd.Timedelta(days=1)
Result = TypeVar("Result")
# Splits "site 10b" into ("site ", "10") and ("b", ""). A minus sign counts only at the very start.
_TEXT_AND_NUMBER = re.compile(r"(\D*?)((?:^-)?\d+(?:\.\d+)?|$)")


@dataclass(frozen=True)
class Observations:
    """A user's complete rows, with the names that messages and plots need.

    `rows` is a long table in which one series (one y of the user's) follows another. Its index is
    the line in the file. Its columns are:

    - `x`, `y`, and any further numbers that the model takes, such as `duration`;
    - `series`, a position in `y_names`;
    - `group`, a position in `labels`;
    - `row`, a position in `others`;
    - `absent`, the number of samples of a survey in which this row's taxon has no row.
    """

    rows: pd.DataFrame
    x_name: str
    y_names: tuple[str, ...]
    by_names: tuple[str, ...]
    labels: list[tuple[object, ...]]
    """For each group, its values in the grouping columns."""
    others: pd.DataFrame
    """The columns of the user's table that have no role."""
    together: bool = False
    """Whether the series of a group are analysed as one."""
    number_names: Mapping[str, str] = field(default_factory=dict)
    """For each further number, such as `duration`, the user's column that it came from."""
    y_column: str | None = None
    """The name of the one column that held all series, if --species split it into them."""

    @property
    def dated(self) -> bool:
        return self.rows.x.dtype.kind == "M"

    def with_x(self, x: "pd.Series[Any]", name: str) -> "Observations":
        return replace(self, rows=self.rows.assign(x=x.to_numpy()), x_name=name)

    def columns(self, role: str) -> list["pd.Series[float]"]:
        """Return the values of x, of a further number or of each y, under the user's names."""
        if role != "y":
            return [self.rows[role].rename(self.number_names.get(role, self.x_name))]
        return [
            self.rows.y[self.rows.series.to_numpy() == series].rename(self.y_column or name)
            for series, name in enumerate(self.y_names)
        ]

    def names_of(self, rows: pd.DataFrame) -> tuple[str, ...]:
        """Return the names of the series in `rows`, which is one of the values of `groups`."""
        return self.y_names if self.together else (self.y_names[rows.series.iloc[0]],)

    def others_of(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Return the table's other columns for some of the rows."""
        return self.others.iloc[rows.row.to_numpy()]

    def refuse(self, wrong: "pd.Series[bool]", role: str, problem: str, remedy: str) -> None:
        """Raise an error that names the first row where `wrong` holds, if there is one."""
        series = self.rows.series.iloc[wrong.argmax()] if role == "y" else 0
        column = self.rows[role].rename(str(self.columns(role)[series].name))
        values.refuse(column, wrong, problem, remedy)

    @cached_property
    def groups(self) -> dict[Label, pd.DataFrame]:
        """The sets of rows that are analysed apart, in natural order (9 before 10)."""
        apart = len(self.y_names) > 1 and not self.together
        found: dict[Label, pd.DataFrame] = {}
        for _, rows in self.rows.groupby(["group", "series"] if apart else ["group"]):
            series = self.y_names[rows.series.iloc[0]] if apart else None
            found[Label(self.labels[rows.group.iloc[0]], series)] = rows
        return dict(sorted(found.items(), key=lambda item: list(map(_natural_key, item[0].group))))

    def each_group(self, estimate: Callable[[pd.DataFrame], Result]) -> dict[Label, Result]:
        """Call `estimate` on each group. Warn of the groups that fail, or raise if all do."""
        results = {}
        failures = {}
        for label, rows in self.groups.items():
            try:
                results[label] = estimate(rows)
            except EstimationError as error:
                failures[label] = error
        if not results:
            label, first = next(iter(failures.items()))
            place = f"{label} (nor does any other fit)" if len(failures) > 1 else str(label)
            raise EstimationError(first.cause, first.remedy, place=place or None)
        report({label: [_no_result(error)] for label, error in failures.items()})
        return results

    def stack(self, tables: dict[Label, pd.DataFrame]) -> pd.DataFrame:
        """Join the groups' tables into one, whose first columns name the group and the series."""
        table = pd.concat(tables.values(), ignore_index=True)
        labels = [label for label, part in tables.items() for _ in range(len(part))]
        if labels[0].series is not None:
            table.insert(0, "series", [label.series for label in labels])
        for at, name in enumerate(self.by_names):
            column = pd.Series([label.group[at] for label in labels])
            table.insert(at, f"by_{name}" if name in table else name, column)
        return table


def _no_result(error: EstimationError) -> Doubt:
    """Turn a group's error into a warning.

    Its cause is the remedy without numbers, so "Give at least 4" and "Give at least 5" are reported
    in one line.
    """
    cause = _TEXT_AND_NUMBER.sub(r"\1", error.remedy)
    return Doubt(None, f"no result: {error}".removesuffix("."), cause=cause)


def when(time: object) -> str:
    """Format a date or a number for a message."""
    return f"{time:.8g}" if isinstance(time, float) else str(time).removesuffix(" 00:00:00")


def _natural_key(label: object) -> list[tuple[str, float]]:
    """Return a key that sorts the numbers within a label by their value."""
    text = str(label).replace(",", ".")
    pieces = _TEXT_AND_NUMBER.findall(text)
    return [(words.casefold(), float(number or "-inf")) for words, number in pieces] + [(text, 0)]
