"""What users get wrong at first, and the remedy that each slip is given."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit

from littoral.analysis import names
from littoral.api import EstimationError, InputError, fit, peaks, read_table
from littoral.cli import main
from littoral.ecology.curves import logistic
from littoral.ecology.descent import linearised

HOURS = np.arange(0.0, 30, 1.5)
NOISE = np.random.default_rng(0).normal(0, 0.005, len(HOURS))


def cultures(tops, **labels):
    random = np.random.default_rng(0)
    rows = pd.DataFrame({"top": tops, **labels}).merge(pd.Series(HOURS, name="t"), how="cross")
    grown = rows.pop("top") * logistic(rows.t, 0.4, 1, 0.02)
    return rows.assign(n=grown + random.normal(0, 0.01, len(rows)))


def test_replicates_under_any_name_may_differ_somewhat(caplog):
    caplog.set_level("INFO")
    table = cultures([0.8, 0.9, 1, 1.1, 1.2], tree=list("abcde"))
    assert set(fit("logistic", "t", "n", table)["flags"]) == {""}
    assert "allow for differences by 'tree'" in caplog.text


@pytest.mark.parametrize("tops", [[0.9, 1, 1.1, 2.8, 3, 3.2], [0.8, 0.95, 1.1, 0.9, 1.05, 1.25]])
def test_a_treatment_is_blamed_before_its_replicates(tops, caplog):
    table = cultures(tops, plant=list("abcdef"), diet=list("xxxyyy"))
    assert set(fit("logistic", "t", "n", table)["flags"]) == {"pooled"}
    assert "the rows differ by 'diet'" in caplog.text


@pytest.mark.parametrize("name", ["eggs_end", "Nfinal", "prey after 24 h", "uneaten"])
def test_names_of_survivors(name):
    assert list(names.survivors([name]))


@pytest.mark.parametrize("name", ["eaten_after_24h", "final_kills", "start - end", "gender"])
def test_names_that_are_not_of_survivors(name):
    assert not list(names.survivors([name]))


def test_a_fixed_baseline_is_the_same_as_subtracting_it():
    y = logistic(HOURS, 0.4, 1, 0.02) + NOISE
    expected = curve_fit(logistic, HOURS, y, (0.4, 1, 0.02))[0]
    table = fit("logistic", HOURS, y - 0.3, fix={"baseline": -0.3})
    assert_allclose(table.estimate, [*expected, -0.3], rtol=1e-5)


def test_counts_that_only_fit_on_logarithms_are_told_so():
    cells = np.array([2, 30, 500, 4e3, 1e4, 5e8, 4e8, 4.5e8, 4.2e8, 4.4e8])
    with pytest.raises(EstimationError, match="Add --on-logs"):
        fit("logistic", HOURS[:10], cells)


def test_a_lag_is_offered_beside_a_baseline_that_fits_better(caplog):
    fit("logistic", HOURS, logistic(HOURS, 0.5, 1, 0.001) + 0.2 + NOISE)
    assert "add --baseline if y includes a blank" in caplog.text
    assert "or --lag if growth starts late" in caplog.text


def test_a_parameter_that_ran_off_still_has_a_slope():
    assert_allclose(linearised(lambda sets: 3 * sets, np.array([1e15]))[1], 3, rtol=1e-4)


@pytest.mark.parametrize(
    ("model", "options", "remedy"),
    [
        ("y ~ a * x", {"start": {"a": 1}}, "only what follows"),
        ("y = a * x", {"start": {"a": 1}}, "only what follows"),
        ("e^(a * x)", {"start": {"a": 1}}, "for a power of e"),
        ("a(x + 1)", {"start": {"a": 1}}, "in every product"),
        ("holling2", {"duration": 24}, "eaten / hours"),
    ],
)
def test_a_misstated_model_gets_its_remedy(model, options, remedy):
    with pytest.raises(InputError, match=remedy):
        fit(model, HOURS, HOURS, **options)


def test_starts_may_share_one_option(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("logging.root.handlers", [])
    path = tmp_path / "line.csv"
    pd.DataFrame({"t": HOURS, "n": 2 * HOURS + 1}).to_csv(path, index=False)
    assert main(["fit", "a * x + b", str(path), "--x=t", "--y=n", "--start=a=1, b=3"]) == 0
    assert "\na,2," in capsys.readouterr().out


def test_a_file_and_a_frame_are_checked_alike(tmp_path):
    frame = pd.DataFrame({"t": HOURS, "n": HOURS, "blank": 4})
    frame.to_csv(path := tmp_path / "survey.csv", index=False)
    told = "column 'n - blank': -4 is negative"
    with pytest.raises(InputError, match=f"line 2, {told}"):
        read_table(path, {"n - blank": "density"})
    with pytest.raises(InputError, match=f"row 0, {told}"):
        peaks("t", "n - blank", frame)


@pytest.mark.parametrize("levels", [["group"], ["x"], ["series", "row"]])
def test_the_index_of_a_frame_may_have_any_name(levels):
    table = cultures([1])
    indexed = table.assign(**dict.fromkeys(levels, table.index)).set_index(levels)
    assert fit("logistic", "t", "n", indexed).equals(fit("logistic", "t", "n", table))


def test_a_group_of_zeros_does_not_stop_the_fit_of_a_formula():
    table = pd.DataFrame({"t": HOURS, "fed": 2 * HOURS + 1 + NOISE, "control": 0.0})
    found = fit("a * x + b", "t", ["fed", "control"], table, start={"a": 1, "b": 0})
    assert_allclose(found.estimate, [2, 1, 0, 0], atol=0.01)
    assert "noise" in found["flags"].iloc[-1]
