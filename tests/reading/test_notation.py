import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from littoral.reading.notation import PARTS, parse_cell
from littoral.reading.printed_cells import Notation, decimal_mark
from littoral.writing.csv_text import guard, unguard

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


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
        ("Sept 3", 246, 0.5),
        ("3 Dec", 337, 0.5),
        ("3 Okt", 276, 0.5),
        ("1998-03-30", 89, 0.5),
        ("0.496***", 0.496, 0.0005),
        ("−0.32†", -0.32, 0.005),
        ("4.1 ab", 4.1, 0.05),
        ("0.12+", 0.12, 0.005),
        ("2.1 × 10⁻³", 2.1e-3, 5e-5),
        ("2.1 × 10−3", 2.1e-3, 5e-5),
        ("3x10^{10}", 3e10, 5e9),
        ("1·25", 1.25, 0.005),
        ("1·10", 1.1, 0.005),
        ("1·10^2", 100, 50),
        ("1·25 × 10²", 125, 0.5),
        ("p = .03", 0.03, 0.005),
        ("(0.05)", 0.05, 0.005),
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
        ("3.4 ± 0.2ᵃ", {"": 3.4, ".spread": 0.2}),
        ("0.75** (0.05)", {"": 0.75, ".spread": 0.05}),
        ("12 (34.5%)", {"": 12, ".percent": 34.5}),
        ("12% (3%)", {"": 12, ".spread": 3}),
        ("1.2 [0.8, 1.9]", {"": 1.2, ".min": 0.8, ".max": 1.9}),
        ("1.2 (95% CI 0.8 to 1.9)", {"": 1.2, ".min": 0.8, ".max": 1.9}),
        ("-1.2 (-1.9--0.8)", {"": -1.2, ".min": -1.9, ".max": -0.8}),
        ("[0.8,1.9]", {".min": 0.8, ".max": 1.9}),
        ("2 (1; ∞)", {"": 2, ".min": 1, ".max": math.inf}),
        ("3.4 ± 0.2 (n = 12)", {"": 3.4, ".spread": 0.2, ".extra": 12}),
        ("(2.1 ± 0.3) × 10⁻³", {"": 2.1e-3, ".spread": 3e-4}),
    ],
)
def test_several_numbers(printed, values):
    assert {part: number.value for part, number in parse_cell(printed).items()} == values


@pytest.mark.parametrize("printed", ["-", "–", "(small)", "n.s.", "NS", "NA"])
def test_no_value(printed):
    assert math.isnan(parse_cell(printed)[""].value)


@pytest.mark.parametrize(
    ("printed", "low", "high"),
    [
        ("<0.001", -math.inf, 0.001),
        ("P < .05*", -math.inf, 0.05),
        ("≥ 5", 5, math.inf),
        ("<10⁻⁴", -math.inf, 1e-4),
        ("> −2", -2, math.inf),
    ],
)
def test_an_inequality_has_one_end_and_is_not_rounded(printed, low, high):
    assert parse_cell(printed)[""][2:] == (low, high)


@pytest.mark.parametrize(
    "printed",
    [
        "",
        "0,055",
        "1,73",
        "12..5",
        "1e999",
        "0e9999999",
        "nan",
        "1/0",
        "1e",
        "4O.0",
        "Feb. 30",
        "Foo 3",
        "Decrease 3",
        "marginal 5",
        "Junk 4",
        "2.1²",
        "2.1 × 103",
        "5k",
        "65+",
        "1 (2",
        "1 2",
        "1 (2) (3) (4)",
    ],
)
def test_anything_else_is_refused(printed):
    with pytest.raises(ValueError):
        parse_cell(printed)


@pytest.mark.parametrize(
    ("cells", "separator", "value"),
    [
        (["1,250", "0,5"], ";", 1.25),
        (["1,250", "0.5"], ";", 1250),
        (["1,250", "7"], ",", 1250),
        (["1,250", "1,73"], ",", 1250),
        (["1.250", "0,5"], "\t", 1250),
        (["1.250", "7"], ";", 1.25),
    ],
)
def test_the_other_cells_show_what_a_comma_means(cells, separator, value):
    assert Notation(decimal_mark(cells, separator)).parse(cells[0])[""].value == value


def test_a_comma_that_nothing_explains_is_refused_between_semicolons():
    with pytest.raises(ValueError, match="ambiguous"):
        Notation(decimal_mark(["1,250", "7"], ";")).parse("1,250")


@seeded
@given(
    st.floats(-1e12, 1e12),
    st.sampled_from([",.0f", ".3f", ",.1f", ".2E"]),
    st.sampled_from(["{}", "{}***", "{}%", "{} (0.1)", "{}ᵃ ± 2", "{} [1, 2]"]),
    st.booleans(),
)
def test_whatever_rounds_to_a_printed_number_lies_in_its_interval(value, form, cell, comma):
    text = cell.format(format(value, form))
    if comma:
        text = text.replace(", ", "; ").translate(str.maketrans(",.", ".,"))
    number = parse_cell(text, "comma" if comma else "point")[""]
    assert number.low <= value <= number.high


PIECES = [*"0123456789.,·-−–+±()[]<≥%*^eEa/ ×⁻³∞;{}", "10", "999", " to ", "Dec", "p"]


@seeded
@given(
    st.text() | st.lists(st.sampled_from(PIECES), max_size=9).map("".join),
    st.sampled_from(["point", "comma", None]),
)
def test_any_text_gives_numbers_or_says_what_is_wrong(text, decimal):
    try:
        numbers = Notation(decimal).parse(text)
    except ValueError as fault:
        assert str(fault).startswith(("is no printed", "is ambiguous", "has another decimal"))
    else:
        assert numbers and set(numbers) <= set(PARTS)
        assert all(math.isnan(n.value) or n.low <= n.value <= n.high for n in numbers.values())


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "-cmd", "+x", " =A1", "'=A1"])
def test_formulas_stay_text_in_a_spreadsheet_and_read_back(text):
    assert guard(text).startswith("'")
    assert unguard(guard(text)) == text
