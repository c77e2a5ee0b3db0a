"""Verdicts on single values, and the intervals that rounding allows."""

import math

import pytest

from littoral.claims.ledger import counts
from littoral.claims.rounding import propagate
from littoral.claims.verdict import verdict
from verdicts import cell

TEN = cell("x", printed="10.0")._replace(low=9.95, high=10.05)


def test_rounding_of_a_quotient_and_a_difference_is_interval_arithmetic():
    def compute(moved):
        a = moved.get("a", 6)
        b = moved.get("b", 3)
        return {"quotient": a / b, "difference": b - a, "constant": 7}

    ranges = propagate(compute, {"a": (5.5, 6.5), "b": (2.5, 3.5)})
    assert ranges == {
        "quotient": (5.5 / 3.5, 6.5 / 2.5),
        "difference": (-4, -2),
        "constant": (7, 7),
    }


def test_rounding_keeps_an_extreme_in_the_middle_and_skips_undefined_ends():
    def compute(moved):
        x = moved.get("x", 0)
        return {"square": x * x, "root": math.sqrt(x) if x >= 0 else math.nan}

    assert propagate(compute, {"x": (-4, 4)}) == {"square": (0, 16), "root": (0, 2)}


@pytest.mark.parametrize(
    ("reading", "value", "low", "high", "tolerance", "expected"),
    [
        ("as-printed", 10.04, 10.04, 10.04, 0, "reproduced"),
        ("as-printed", 10.3, 10.05, 10.5, 0, "reproduced"),
        ("as-printed", 10.3, 10.06, 10.5, 0, "differs"),
        ("as-printed", 10.3, 10.3, 10.3, 0.5, "close"),
        ("as-printed", 10.5, 10.5, 10.5, 0.5, "close"),
        ("as-printed", 10.51, 10.51, 10.51, 0.5, "differs"),
        ("as-printed", 9.49, 9.49, 9.49, 0.5, "differs"),
        ("amended", 10.3, 10.3, 10.3, 0.5, "corrected"),
        ("as-printed", 10.6, 10.6, 10.6, 0.5, "differs"),
        ("mended", 10, 10, 10, 0, "corrected"),
        ("mended", 10.3, 10.3, 10.3, 0.5, "corrected"),
        ("mended", 10.6, 10.6, 10.6, 0.5, "differs"),
        ("as-printed", math.nan, 0, 20, 1, "differs"),
    ],
)
def test_verdict(reading, value, low, high, tolerance, expected):
    assert verdict(TEN, reading, value, low, high, tolerance) == expected


def test_a_statement_holds_or_differs():
    statement = TEN._replace(role="statement")
    assert [verdict(statement, "as-printed", v, v, v, 0) for v in (1, 0)] == [
        "reproduced",
        "differs",
    ]


@pytest.mark.parametrize(
    ("printed", "value", "expected"),
    [
        ("inf", "inf", "reproduced"),
        ("inf", "1e9", "differs"),
        ("10", "inf", "differs"),
        ("10", "-inf", "differs"),
    ],
)
def test_infinity_agrees_only_with_infinity(printed, value, expected):
    ours = float(value)
    assert verdict(cell("x", value=float(printed)), "as-printed", ours, ours, ours, 1) == expected


def test_only_deciding_rows_are_counted():
    row = {"paper": "a", "verdict": "differs", "evidence": "independent"}
    assert counts(row | {"deciding": word} for word in ("yes", "no")) == {"a": {"differs": 1}}


def test_calibrated_rows_are_never_counted_as_reproduced():
    rows = [
        {"paper": "a", "verdict": "reproduced", "evidence": e, "deciding": "yes"}
        for e in ("independent", "independent", "calibrated")
    ]
    assert counts(rows) == {"a": {"reproduced": 2, "calibrated": 1}}


def test_rounding_finds_both_corners_of_small_effects_and_skips_one_that_is_undefined():
    def compute(moved):
        a = moved.get("a", 0)
        b = moved.get("b", 0)
        return {"small": (a - b) / 8, "broken": math.nan if a + b == -2 else a + b}

    ranges = propagate(compute, {"a": (-1, 1), "b": (-1, 1)})
    assert ranges == {"small": (-0.25, 0.25), "broken": (-1, 2)}


def test_rounding_tries_no_corner_where_one_input_alone_matters():
    tried = []

    def compute(moved):
        tried.append(moved)
        return {"x": moved.get("a", 0)}

    propagate(compute, {"a": (-1, 1), "b": (-1, 1)})
    assert len(tried) == 5


BELOW = TEN._replace(printed="<10", low=-math.inf, high=10)
ABOVE = TEN._replace(printed=">10", low=10, high=math.inf)
# Its rounding is finer than the slack that is usually left for binary fractions.
FINE = TEN._replace(value=1e12, low=1e12 - 0.5, high=1e12 + 0.5)
EXACT = TEN._replace(low=10, high=10)


@pytest.mark.parametrize(
    ("printed", "agreeing", "differing"),
    [
        (BELOW, 9.99, 10),
        (ABOVE, 10.01, 10),
        (BELOW._replace(printed="≤10"), 10, 10.01),
        (TEN, 9.95 - 9e-9, 9.95 - 2e-8),
        (FINE, 1e12 + 0.5, 1e12 + 0.51),
        (FINE._replace(low=1e12 - 0.05, high=1e12 + 0.05), 1e12 + 0.05, 1e12 + 0.0505),
        (EXACT, 10 + 9e-9, 10 + 2e-8),
    ],
)
def test_the_edge_of_what_is_printed(printed, agreeing, differing):
    found = [verdict(printed, "as-printed", v, v, v, 0) for v in (agreeing, differing)]
    assert found == ["reproduced", "differs"]
