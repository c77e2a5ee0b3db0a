"""The targets of accuracy. benchmarks/digitising_targets.py holds every simulated kind to them."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from digitising_targets import assert_means_on_target, assert_on_target
from figure_cases import example, published, simulated
from figure_cases import reference as figures
from figure_cases.case import Score


def test_a_degraded_scan(command: Any, tmp_path: Path) -> None:
    case = simulated.simulate("black lines", 0)
    assert_on_target(Score().add(case, command(case.write(tmp_path)).table))


@pytest.mark.parametrize("name", figures.GNUPLOT)
def test_gnuplot_gives_its_functions(
    name: str, command: Any, reference: Path, tmp_path: Path
) -> None:
    case = figures.gnuplot(reference, name)
    assert_on_target(Score().add(case, command(case.write(tmp_path)).table))


def test_iris_is_as_good_as_the_clicks(command: Any, reference: Path, tmp_path: Path) -> None:
    case = figures.iris(reference)
    values = command(case.write(tmp_path)).table[["x", "y"]].to_numpy()
    ours = figures.iris_y_errors(values, case.truth["setosa"])
    clicks = figures.iris_y_errors(figures.iris_clicks(reference), case.truth["setosa"])
    assert len(values) == len(ours) >= len(clicks)
    assert ours.max() <= clicks.max()


def test_kams_points_give_kams_regression(command: Any, reference: Path, tmp_path: Path) -> None:
    """The dashed line is the regression of the points, so each is a check on the other."""
    series = dict(list(command(figures.kam(reference).write(tmp_path)).table.groupby("series")))
    points = series["animals"]
    line = series["regression"]
    fitted = np.polyval(np.polyfit(points.x, points.y, 1), line.x)
    lower, upper = (np.interp(line.x, series[n].x, series[n].y) for n in ("lower", "upper"))
    assert ((lower < fitted) & (fitted < upper)).all()
    straight = np.polyval(np.polyfit(line.x, line.y, 1), line.x)
    assert (np.abs(straight - line.y) < 3 * line.y_error).all()


def test_the_example_gives_the_numbers_that_drew_it(command: Any) -> None:
    outcome = command(Path(__file__).parents[2] / "docs/examples/scan.yaml")
    assert outcome.err == ""
    for name, rows in outcome.table.groupby("series"):
        days = ((pd.to_datetime(rows.x) - example.NEW_YEAR) / pd.Timedelta(days=1)).to_numpy()
        if name != "threshold":
            assert (np.abs(days - example.DAYS) < 3 * rows.x_error).all()
            days = example.DAYS
        assert (np.abs(rows.y - getattr(example, name)(days)) < 3 * rows.y_error).all()


def test_published_figures_agree_with_the_analysts(reference: Path, tmp_path: Path) -> None:
    assert_means_on_target(
        [one for one in published.figures(reference) if not one.held_out], tmp_path
    )
