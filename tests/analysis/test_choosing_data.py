import io
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from littoral.api import InputError, fit, peaks
from littoral.cli import main

X = np.array([1.0, 2, 4, 8, 16])
DAYS = np.arange(0, 154, 14)
PEAK = 800 * np.exp(np.where(DAYS < 70, 0.05, -0.04) * (DAYS - 70))
DATES = pd.Timestamp("2022-03-01") + pd.to_timedelta(DAYS, "D")
PARTS = {"year": DATES.year, "month": DATES.month, "day": DATES.day}
SITES = pd.DataFrame(
    [
        (site, depth, x, a * x, a * x**2)
        for site, depth, a in [("n", 1, 2), ("n", 5, 3), ("s", 1, 4)]
        for x in X
    ],
    columns=["site", "depth", "x", "line", "square"],
)


def test_several_groups_and_series():
    table = fit("power", "x", ["line", "square"], SITES, by=["site", "depth"])
    assert list(table)[:4] == ["site", "depth", "series", "parameter"]
    assert_allclose(table.estimate, [2, 1, 2, 2, 3, 1, 3, 2, 4, 1, 4, 2])
    assert fit("power", X, {"u": 2 * X, "v": 3 * X}).series.tolist() == ["u", "u", "v", "v"]
    labelled = fit("power", "x", "line", SITES[5:], by=list(SITES.site[5:]))
    assert labelled.group.tolist() == ["n", "n", "s", "s"]


@pytest.mark.parametrize("where", [{"site": "n", "depth": 5}, "depth>1", ["site!=s", "depth=5.0"]])
def test_where_chooses_the_rows_of_a_frame(where):
    assert_allclose(fit("power", "x", "line", SITES, where=where).estimate, [3, 1])


def test_a_gap_in_one_series_costs_the_others_nothing(tmp_path, capsys):
    wide = pd.DataFrame({"t": DAYS, "a": PEAK, "b": np.where(DAYS == 70, np.nan, PEAK)})
    wide.to_csv(tmp_path / "wide.csv", index=False)
    assert main(["peaks", str(tmp_path / "wide.csv"), "--x", "t", "--y", "a", "--y", "b"]) == 0
    assert pd.read_csv(io.StringIO(capsys.readouterr().out)).samples.tolist() == [11, 10]


def test_a_frame_is_joined_summed_and_checked_like_a_file(caplog):
    stages = pd.concat(pd.DataFrame({**PARTS, "stage": s, "n": PEAK / 2}) for s in ("egg", "adult"))
    table = peaks("year,month,day", "n", stages, sum_rows=True)
    assert (table.peak_day[0], table.peak_density[0]) == (DATES[5], pytest.approx(800))
    peaks(["year", "month", "day"], "n", stages[1:], sum_rows=True)
    assert "the sums are of 1 to 2 rows" in caplog.text
    coded = np.where(DAYS == 28, 99999, PEAK)
    with pytest.raises(InputError, match=r"row 2.*99999 looks like a code"):
        peaks(DAYS, coded)
    assert peaks(DAYS, coded, missing=99999).peak_density[0] == pytest.approx(800)
    assert peaks(DAYS, np.append(PEAK[:-1], -0.5)).end_day[0] == 126


@pytest.mark.parametrize(
    ("part", "told"), [(slice(5, None), "already under way"), (slice(6), "not over")]
)
def test_a_bloom_that_the_series_cuts_off_is_mentioned(caplog, part, told):
    pieces = [PEAK[part], PEAK] if part.start else [PEAK, PEAK[part]]
    series = np.concatenate(pieces)
    assert len(peaks(np.arange(len(series)), series)) == 1
    assert told in caplog.text
    with pytest.raises(InputError, match=f"no peak.*{told}"):
        peaks(DAYS[part], PEAK[part])


@pytest.mark.parametrize(
    "words",
    [
        "fit power t.csv --x a --x b --y c",
        "fit seasonal t.csv --x a --y c --period 12 --per 24",
        "peaks t.csv --x a --y c --window=3 --window=5",
        "digitise t.yaml --overlay a.png --overlay b.png",
    ],
)
def test_no_command_drops_a_repeated_option(capsys, words):
    with pytest.raises(SystemExit) as stop:
        main(words.split())
    assert stop.value.code == 2 and "given twice" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ("holling2", {"duration": 2}, "--duration belongs to rogers"),
        ("power", {"sum_rows": True}, "--sum belongs to"),
        ("rogers", {"duration": 0}, "duration cannot be 0"),
        ("rogers", {"response_type": 1}, "no type 1"),
        ("competition", {}, "two or more species"),
        ("predator-prey", {}, "two species"),
        ("power", {"where": "a=1"}, "no table"),
    ],
)
def test_options_that_cannot_apply_are_refused(model, options, message):
    with pytest.raises(InputError, match=message):
        fit(model, X, X, **options)


def test_a_slot_chooses_and_sums_rows_without_the_digitisers_libraries(tmp_path):
    rows = [
        pd.DataFrame({**PARTS, "stage": stage, "depth": depth, "n": np.where(DAYS, PEAK / 2, -999)})
        for stage in ("egg", "adult")
        for depth in (1, 20)
    ]
    pd.concat(rows).to_csv(tmp_path / "tows.csv.gz", sep=" ", index=False)
    assert main(["init", str(tmp_path / "project")]) == 0
    slot = {"file": "../tows.csv.gz", "x": "year,month,day", "y": "n"}
    slot |= {"where": ["depth<=10"], "missing": -999, "sum": True}
    config = {"format": 1, "papers": {"heip_smol_1976": {"slots": {"prey_density": slot}}}}
    (tmp_path / "project/config.yaml").write_text(json.dumps(config))
    script = (
        "import sys; from littoral.stages.main import main;"
        "assert main('slot_prey_density_heip_smol_1976') == 0;"
        "assert not {'cv2', 'PIL', 'scipy', 'matplotlib', 'pypdfium2'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path / "project", check=True)
    filled = pd.read_csv(tmp_path / "project/results/heip_smol_1976/slot_prey_density.csv")
    assert filled.x.tolist() == DATES[1:].astype(str).tolist()
    assert_allclose(filled.y, PEAK[1:])


def test_a_frame_may_hold_its_dates_as_text_or_periods():
    for x in (DATES.strftime("%d %b %Y"), DATES.to_period("D")):
        assert peaks(x, PEAK).peak_day.tolist() == [DATES[5]]


def test_numbers_that_spell_dates_are_questioned_in_a_frame_too(caplog):
    spelt = DATES.strftime("%y%m%d").astype(int)
    with pytest.raises(InputError, match="220301 may be 2022-03-01"):
        peaks(spelt, PEAK)
    peaks(spelt.astype(float), PEAK)
    assert "is taken as plain numbers" in caplog.text


def test_a_path_is_no_frame():
    with pytest.raises(InputError, match="read_table"):
        peaks("t", "n", "survey.csv")


def test_a_code_for_a_missing_value_meets_no_comparison_in_a_frame():
    frame = pd.DataFrame({"x": [1, 2, 3, 4, 5], "y": [2, 4, 6, 8, 50], "heat": [3, 3, 3, 3, -999]})
    line = fit("power", "x", "y", frame, where="heat<5", missing=-999)
    assert line.set_index("parameter").estimate["a"] == pytest.approx(2)
