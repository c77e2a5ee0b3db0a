import math

import numpy as np
import pytest

from littoral.reading.notation import parse_cell
from littoral.writing.csv_text import guard, unguard


@pytest.mark.parametrize(
    ("printed", "value", "half_width"),
    [
        ("1,594", 1594, 0.5),
        ("2,780", 2780, 5),
        ("17,000", 17000, 500),
        ("15 000", 15000, 500),
        ("8000", 8000, 50),
        ("30", 30, 0.5),
        (".1455", 0.1455, 0.00005),
        ("0.100", 0.1, 0.0005),
        ("−0.063", -0.063, 0.0005),
        ("+0.570", 0.57, 0.0005),
        ("2.35E-6", 2.35e-6, 5e-9),
        ("5.07·10^-11", 5.07e-11, 5e-14),
        ("78% in K_1", 78, 0.5),
        ("~ .1", 0.1, 0.05),
        ("360/2", 180, 0),
        ("Aug. 5", 217, 0.5),
        ("April 14", 104, 0.5),
        ("30/03/1998", 89, 0.5),
    ],
)
def test_one_number(printed, value, half_width):
    number = parse_cell(printed)[""]
    assert number[1:] == pytest.approx(
        (value, value - half_width, value + half_width), rel=1e-12, abs=0
    )


@pytest.mark.parametrize(
    ("printed", "values"),
    [
        ("12.5 ± 2.5", {"": 12.5, ".spread": 2.5}),
        ("13.8 (11.0–18.8)", {"": 13.8, ".min": 11, ".max": 18.8}),
        ("5-8", {".min": 5, ".max": 8}),
        ("1, 500", {".min": 1, ".max": 500}),
        ("0, 8·10^-6", {".min": 0, ".max": 8e-6}),
    ],
)
def test_several_numbers(printed, values):
    assert {part: number.value for part, number in parse_cell(printed).items()} == values


@pytest.mark.parametrize("printed", ["-", "–", "(small)"])
def test_no_value(printed):
    assert math.isnan(parse_cell(printed)[""].value)


@pytest.mark.parametrize(
    "printed", ["", "0,055", "1,73", "12..5", "Feb. 30", "Foo 3", "1e999", "nan", "1/0"]
)
def test_anything_else_is_refused(printed):
    with pytest.raises(ValueError):
        parse_cell(printed)


def test_whatever_rounds_to_a_printed_number_lies_in_its_interval():
    random = np.random.default_rng(1)
    for value in random.normal(size=500) * 10.0 ** random.integers(-4, 6, 500):
        for form in (",.0f", ".3f", ".2E"):
            number = parse_cell(format(value, form))[""]
            assert number.low <= value <= number.high


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "-cmd", "+x", " =A1", "'=A1"])
def test_formulas_stay_text_in_a_spreadsheet_and_read_back(text):
    assert guard(text).startswith("'")
    assert unguard(guard(text)) == text
