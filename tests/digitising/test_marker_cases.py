"""Simulated stand-ins for real figures of markers and bars, each with the numbers that drew it."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.spatial.distance import cdist

CASES = Path(__file__).with_name("cases")
# The span of the y axis, and whether the error bars have an upper half.
ERROR_BARS = {
    "bars_unread": (600, True),
    "errorbar_missed": (70, False),
    "errorbar_refused": (300, True),
}


@pytest.mark.parametrize(
    "name",
    [
        "area_axis_label",  # The lowest y label is level with the x axis.
        "area_grey_panel",  # A tinted panel, with the legend beside it.
        "bars_unread",
        "errorbar_missed",  # Open circles on a line, with one-sided error bars.
        "errorbar_refused",  # Discs on capped error bars, in a large image.
        "errorbar_wrong_series",  # Filled and open circles, on lines and error bars.
        "marker_off_centre",  # Black discs on a greyish purple line.
        "open_circle_refused",  # Circles of 25 pixels.
    ],
)
def test_every_value_is_found_within_its_error(name, command, tmp_path):
    spec = yaml.safe_load((CASES / name / "spec.yaml").read_text())
    spec["image"] = str(CASES / name / spec["image"])
    spec["series"][0]["error_bars"] = name in ERROR_BARS
    (tmp_path / "spec.yaml").write_text(yaml.safe_dump(spec))
    outcome = command(tmp_path / "spec.yaml")
    truth = pd.read_csv(CASES / name / "truth.csv")
    assert len(outcome.table) == len(truth)
    assert all("no error bar shows" in line for line in outcome.err.splitlines())
    if name in ERROR_BARS:
        assert_error_bars(outcome.table, truth, *ERROR_BARS[name])
    for series, rows in outcome.table.groupby("series"):
        true = truth[truth.series == series][["x", "y"]].to_numpy()
        values = rows[["x", "y"]].to_numpy()
        errors = rows[["x_error", "y_error"]].to_numpy()
        misses = np.array(
            [cdist([v / e], true / e, "chebyshev")[0] for v, e in zip(values, errors, strict=True)]
        )
        assert sorted(misses.argmin(axis=1)) == list(range(len(true)))
        assert misses.min(axis=1).max() < 2.5


def assert_error_bars(table, truth, span, has_upper):
    lengths = truth.error_bar.replace(0, np.nan)
    np.testing.assert_allclose(table.y - table.y_low, lengths, atol=0.005 * span)
    upper = lengths if has_upper else np.nan
    np.testing.assert_allclose(table.y_high - table.y, upper, atol=0.005 * span)
