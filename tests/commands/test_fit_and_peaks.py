import io
import logging
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from littoral import api
from littoral.cli import main
from littoral.errors import InputError

DAYS = np.arange(0, 364, 14)
DATES = pd.Timestamp("1997-01-01") + pd.to_timedelta(DAYS, "D")
PEAK = 1000 * np.exp(np.where(DAYS < 150, 0.04, -0.06) * (DAYS - 150))
X = np.array([1.0, 2, 4, 8, 16, 32])


@pytest.fixture
def littoral(tmp_path, monkeypatch, capsys):
    """Run a command on the given columns. Returns the table, if any, and the messages."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(logging.root, "handlers", [])

    def run(command, *options, status=0, **columns):
        pd.DataFrame(columns).to_csv("data.csv", index=False)
        assert main([*command.split(), "data.csv", "--x", "x", "--y", "y", *options]) == status
        out, err = capsys.readouterr()
        assert bool(out) == (status == 0)
        return pd.read_csv(io.StringIO(out)) if out else None, err

    return run


@pytest.mark.parametrize(
    ("command", "x", "y", "truth"),
    [
        ("power", X, np.pi * X**-np.e, {"a": np.pi, "b": -np.e}),
        ("power --on-logs", X, 3 * X**2, {"a": 3, "b": 2}),
        ("holling1", X, np.minimum(X, 10), {"max_rate": 10, "half_saturation": 5}),
        ("holling2", X, 9 * X / (5 + X), {"max_rate": 9, "half_saturation": 5}),
        ("holling3", X, 9 * X**2 / (25 + X**2), {"max_rate": 9, "half_saturation": 5}),
        ("logistic", X, 90 / (1 + 8 * np.exp(-X / 4)), {"r": 0.25, "K": 90, "N0": 10}),
        ("logistic", X + 1969, 90 / (1 + 8 * np.exp((1 - X) / 4)), {"r": 0.25, "K": 90, "N0": 10}),
        ("logistic", DATES, 90 / (1 + 8 * np.exp(-DAYS / 40)), {"r": 0.025, "K": 90, "N0": 10}),
        (
            "seasonal",
            DATES,
            11 + 8 * np.sin(2 * np.pi * (DAYS + 1 - 117) / 365),
            {"mean": 11, "amplitude": 8, "phase": 117},
        ),
        (
            "seasonal --period 12",
            X,
            1 + 2 * np.sin(2 * np.pi * (X - 9) / 12),
            {"mean": 1, "amplitude": 2, "phase": 9},
        ),
        (
            "size-preference",
            X,
            3 * np.exp(-(np.log(X / 5) ** 2) / 8),
            {"height": 3, "log_preferred_ratio": np.log(5), "spread": 2, "preferred_ratio": 5},
        ),
        (
            "size-preference --log-ratio",
            X - 9,
            3 * np.exp(-((X - 5) ** 2) / 32),
            {"height": 3, "log_preferred_ratio": -4, "spread": 4},
        ),
    ],
)
def test_each_model_gives_back_its_parameters_to_nine_digits(littoral, command, x, y, truth):
    table, _ = littoral(f"fit {command}", x=x, y=y)
    assert list(table) == ["parameter", "estimate", "std_error", "low", "high", "flags"]
    assert table.parameter.tolist() == list(truth)
    assert_allclose(table.estimate, list(truth.values()), rtol=1e-9)


def test_responses_are_ranked_and_overdispersed_counts_are_pointed_out(littoral):
    offered = np.repeat(X * 50, 2)
    eaten = np.round(200 * offered**2 / (250**2 + offered**2) * np.tile([0.8, 1.2], 6))
    table, messages = littoral("fit holling --counts", x=offered, y=eaten)
    assert table.model[0] == "holling3"
    assert set(table.model) == {"holling1", "holling2", "holling3"}
    assert_allclose(table.delta_aic, table.aic - table.aic[0], atol=1e-6)
    assert "vary more than binomial" in messages


def test_groups_are_fitted_apart_and_one_without_a_result_is_named(littoral):
    groups = ["site 10"] * 6 + ["site 9"] * 5 + ["Site 9", "lone"]
    x = [*X, *X, 1]
    y = [*(2 * X), *(3 * X), 1]
    table, messages = littoral("fit power --by g", x=x, y=y, g=groups)
    assert table.g.tolist() == ["site 9", "site 9", "site 10", "site 10"]
    assert_allclose(table.estimate, [3, 1, 2, 1])
    assert "group 'lone': no result: too few points" in messages
    assert "'site 9' and 'Site 9' are taken as one group" in messages


def test_peaks_of_a_dated_series_have_dates_and_daily_rates(littoral):
    # Two replicates, an hour apart.
    dates = [*DATES, *(DATES + pd.Timedelta(hours=1))]
    table, _ = littoral("peaks --plot peak.png", x=dates, y=[*(0.9 * PEAK), *(1.1 * PEAK)])
    assert table[["start_day", "peak_day", "end_day"]].to_numpy().tolist() == [
        ["1997-01-01", "1997-05-31", "1997-12-17"]
    ]
    assert_allclose(table[["rise_rate", "peak_density", "fall_rate"]], [[0.04, 1000, -0.06]])
    assert Path("peak.png").read_bytes().startswith(b"\x89PNG")


def test_names_stay_text_and_a_plot_is_replaced_only_by_force(littoral):
    columns = {"x": X, "y": X**2, "g": ["=$a_{$ *b*"] * 6}
    table, _ = littoral("fit power --by g --plot fit.svg", **columns)
    assert table.g[0] == "'=$a_{$ *b*"
    drawn = Path("fit.svg").read_text()
    assert "g: =" in drawn and "*b*" in drawn and "Oblique" not in drawn
    Path("fit.pdf").write_text("mine")
    _, message = littoral("fit power --plot fit.pdf", status=2, **columns)
    assert "--force" in message and Path("fit.pdf").read_text() == "mine"
    littoral("fit power --plot fit.pdf --force", **columns)
    assert Path("fit.pdf").read_bytes().startswith(b"%PDF")


def test_a_terminal_gets_an_aligned_table(tmp_path, monkeypatch, capsys):
    (tmp_path / "data.csv").write_text("x,y\n1,3\n2,12.5\n4,48\n")
    monkeypatch.setattr(logging.root, "handlers", [])
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "80")
    assert main(["fit", "power", str(tmp_path / "data.csv"), "--x", "x", "--y", "y"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].split() == ["parameter", "estimate", "std_error", "low", "high", "flags"]
    assert len(lines) == 3 and lines[0].index("high") + 4 == len(lines[1]) == len(lines[2])


@pytest.mark.parametrize(
    ("command", "x", "y", "message"),
    [
        ("fit holling2", X, X, "data.csv: unidentifiable"),
        ("fit logistic", X[:3], X[:3], "data.csv: too few points"),
        ("fit holling2 --counts", X, X + (X == 4), "data.csv, line 4, column 'y': 5 is more than"),
        ("fit holling2 --counts", X, X / 2, "line 2, column 'y': 0.5 is not a count"),
        ("fit size-preference", X - 1, X, "line 2, column 'x': 0 is no size ratio"),
        ("fit power --on-logs", X, X - 1, "line 2, column 'y': 0 has no logarithm"),
        ("fit power --counts", X, X, "--counts belongs to holling"),
        ("fit power --by site", X, X, "The columns are 'x', 'y'"),
        ("fit power --by x", X, X, "different columns"),
        ("fit power --plot fit.doc", X, X, "fit.doc: a plot is png, svg or pdf"),
        ("fit seasonal --period 0", X, X, "period cannot be 0"),
        ("fit seasonal --period nan", DATES, PEAK, "period cannot be nan"),
        ("peaks", X, -X, "line 2, column 'y': -1 is negative"),
        ("peaks", X, X, "data.csv: no peak"),
        ("peaks --window 4", DAYS, PEAK, "odd number"),
        ("peaks --min-fold 1", DAYS, PEAK, "above 1"),
    ],
)
def test_bad_input_gets_one_message(littoral, command, x, y, message):
    _, printed = littoral(command, status=2, x=x, y=y)
    assert message in printed and printed.count("\n") == 1


def test_the_api_takes_arrays_or_columns_and_leaves_the_frame_alone():
    frame = pd.DataFrame({"When": DATES.tz_localize("UTC"), "n": PEAK, "site": 7})
    frame.loc[3, "n"] = np.nan
    frame.index = [0] * len(frame)
    before = frame.copy()
    dated = api.peaks("when", "n", frame, by="site")
    assert (dated.site[0], dated.peak_day[0]) == (7, pd.Timestamp("1997-05-31"))
    assert api.peaks(list(DATES.date), PEAK).peak_day[0] == pd.Timestamp("1997-05-31")
    assert api.peaks(DAYS, list(PEAK)).peak_day[0] == pytest.approx(150)
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("cubic", X, X), "no model 'cubic'"),
        (("power", "x", "y"), "no table"),
        (("power", X, X[1:]), "differ in length"),
        (("power", X, ["a"] * 6), "not numbers"),
        (("logistic", DAYS, DATES), "not numbers"),
        (("power", X, [1, 2, np.inf, 4, 5, 6]), "row 2, column 'y': inf is infinite"),
        (("power", DATES, PEAK), "not dates"),
    ],
)
def test_the_api_refuses_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        api.fit(*arguments)
