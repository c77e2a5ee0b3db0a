"""Heip's verdicts, against values worked out separately."""

import math

import numpy as np
import pytest
from scipy.stats import linregress

from littoral.papers.heip_1977 import judge, plot

PAPER = "heip_1977"


def test_three_spring_peaks_decide_neither_realised_rate(step_of):
    results = judge.across_papers(step_of(PAPER))
    prey, predator = (
        results[f"table_1.{name}.r"] for name in ("tachidius_discipes", "protohydra_leuckarti")
    )
    assert prey.value == pytest.approx((0.040 + 0.049 + 0.040) / 3)
    assert prey.undecided and predator.undecided


def test_the_line_for_tachidius_over_each_range_of_temperatures(step_of):
    intercept = judge.tachidius_line(step_of(PAPER))["tachidius.intercept"]
    expected = [
        np.polyfit(t, math.log(0.67 * 41) / 527 * t**1.13, 1)[1]
        for t in (np.arange(5, 26, 5), np.arange(10, 26, 5), np.arange(5, 21, 5))
    ]
    assert [intercept.value, *intercept.choices["temperatures"]] == pytest.approx(expected)


def test_the_exponents_match_counts_only_if_the_times_fix_it(step_of):
    fit = linregress(np.log([15, 20, 25]), np.log([12.5, 8.4, 7.1]))
    loose = judge.exponents(step_of(PAPER))["exponents_alike"]
    assert loose.no_pass and f"error of {fit.stderr:.2g}" in loose.detail
    exact = {f"table_2.{row}.observed": 254 * (5 * row) ** -1.12 + 1e-3 for row in (3, 4, 5)}
    tight = judge.exponents(step_of(PAPER, **exact))["exponents_alike"]
    assert tight.value and not tight.no_pass


def test_the_same_two_copepods_are_compared_in_culture_and_in_the_pond(step_of):
    detail = judge.comparisons(step_of(PAPER))["intrinsic_vary_more"].detail
    in_culture = (0.01 * 13.2 - 0.0137) / (0.0057 * 13.2 - 0.0006)
    assert f"{in_culture:.2f}" in detail and f"{0.048 / 0.044:.2f}" in detail


def test_figure_1_draws_no_calculated_value_as_a_point(step_of):
    lines = plot.figure_1(step_of(PAPER)).figure.axes[0].lines
    assert {line.get_marker() for line in lines} == {"None"}
