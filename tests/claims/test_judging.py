import math

import pytest

from littoral.claims.ledger import counts
from littoral.claims.printed import Cell
from littoral.claims.rounding import propagate
from littoral.claims.verdict import verdict

TEN = Cell(*[""] * 7, "result", "10.0", 10, 9.95, 10.05)


def test_rounding_of_a_quotient_and_a_difference_is_interval_arithmetic():
    def compute(moved):
        a, b = moved.get("a", 6), moved.get("b", 3)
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


def test_calibrated_rows_are_never_counted_as_reproduced():
    rows = [
        {"paper": "a", "verdict": "reproduced", "evidence": e, "deciding": "yes"}
        for e in ("independent", "calibrated")
    ]
    assert counts(rows) == {"a": {"reproduced": 1, "calibrated": 1}}
