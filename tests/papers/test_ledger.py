"""The committed ledger against the printed data, and against values worked out separately."""

import math
import re
from functools import cache

import numpy as np
import pytest
import yaml

from littoral.debugging import step_for
from littoral.project.folder import Project
from littoral.stages.digitise import digitise
from littoral.stages.judge_results import tidy
from littoral.stages.paper_steps import functions
from projects import CHECKOUT, PAPERS, Folder

LEDGER = Folder(CHECKOUT).rows("results/claims.csv")
ROWS = {(row["paper"], row["id"], row["reading"]): row for row in LEDGER}


def test_its_columns():
    columns = (
        "id paper locator quantity unit printed reading computed low high evidence verdict note"
        " test deciding false_pass"
    )
    assert list(LEDGER[0]) == columns.split()
    assert len(ROWS) == len(LEDGER)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_transcribed_result_has_an_as_printed_row(paper):
    cells = [
        cell
        for cell in digitise(Project(CHECKOUT).paper(paper))
        if cell.role in ("result", "statement")
    ]
    assert cells
    for cell in cells:
        assert ROWS[paper, cell.id, "as-printed"]["printed"] == cell.printed


def test_all_180_numbers_of_lis_table_4_are_judged_under_both_readings():
    rows = [row for row in LEDGER if row["paper"] == "li_1996" and row["locator"] == "Table 4"]
    rows = [row for row in rows if row["reading"] in ("as-printed", "factor-NEM")]
    assert sum(row["id"].startswith("table_4") and row["computed"] != "" for row in rows) == 2 * 180


def test_untestable_rows_name_what_they_need_and_close_rows_their_tolerance():
    for row in LEDGER:
        says_why = row["note"].startswith(("Needs ", "Needs: ", "Cannot tell: "))
        assert says_why == (row["verdict"] == "untestable")
        assert row["verdict"] != "close" or re.search(r"Tolerance .+: \w", row["note"])


def test_whatever_lis_forcing_was_fitted_to_is_marked_calibrated():
    record = yaml.safe_load((CHECKOUT / "results/li_1996/provenance/estimate.json").read_text())
    targets = [
        cell for cell in record["steps"]["forcing_fit"]["cells"] if cell.startswith("table_4")
    ]
    assert targets
    for cell in targets:
        assert {
            ROWS["li_1996", cell, reading]["evidence"] for reading in ("as-printed", "factor-NEM")
        } == {"calibrated"}


def _eq_11(day, half_saturation):
    rate = 0.0063 * (11.2 + 8.3 * math.sin(math.radians(day + 104 - 117))) ** 1.13
    return 485 * math.exp(
        rate * day - 14 / (2 * 0.049 * half_saturation) * (math.exp(0.049 * day) - 1)
    )


def _hyale_mean(rate):
    """Return Hyale's mean density in Flynn & Pereira's model without noise."""
    competition = np.array([[1, 1.2, 1.2], [0.26, 1, 0.9], [0.21, 0.21, 1]])
    densities = np.array([2.0, 2.0, 2.0])
    hyale = []
    for day in range(1080):
        angle = 2 * math.pi * day / 180
        capacities = [
            9000 * (1 + 0.78 * math.sin(angle)),
            5400 * (1 + 0.77 * math.cos(angle)),
            3600 * (1 + 0.83 * math.cos(angle)),
        ]
        densities = densities * np.exp(rate * (1 - competition @ densities / capacities))
        hyale.append(densities[0])
    return np.mean(hyale)


@cache
def _step(paper):
    return step_for(paper, CHECKOUT)


def _judged_by(paper, name):
    """Return what one judge step computes now, from data/ alone."""
    steps = dict(functions(Project(CHECKOUT).paper(paper), "judge"))
    return tidy(steps[name](_step(paper)))


_PEAK_DAY = max(range(6000), key=lambda hundredths: _eq_11(hundredths / 100, 170)) / 100
_G_CALC = math.exp(-((math.log(8.5e-4 / 4.17e-8) - 9.2) ** 2) / 18)
# Under each paper and judge step: a claim, with @ and its correction, and its value.
FORMULAS = {
    ("heip_smol_1976", "table_1"): {
        "table_1_protohydra.1971.r1": math.log(88 / 14) / 68,
        "table_1_tachidius.1972.a1": math.log(1594 / 5) / 143,
        "table_1_tachidius.mean.H1": (2780 + 758 + 1594) / 3,
    },
    ("heip_smol_1976", "coefficients"): {"rate_coefficient": math.log(0.67 * 41) / 527},
    ("heip_smol_1976", "table_2"): {"table_2.type_i.exponential@threshold-H1": _PEAK_DAY},
    ("heip_1977", "table_2"): {
        "table_2.1.t2": 254 * 5**-1.12,
        "rate_at_mean": math.log(2) / (254 * 13.2**-1.12),
    },
    ("ursin_1974", "table_1"): {"table_1.5.dR_dt": 25300 * 1.18e-9},
    ("ursin_1974", "table_2"): {
        "table_2.centric_sp.qG": 0.219 / 0.781 / (37.6 * 4.17e-8),
        "table_2.centric_sp.G_calc": _G_CALC,
    },
    ("li_1996", "losses"): {"table_4.loss_rate.1A": 44.8 * 0.09717 / 0.858037},
    ("li_1996", "text_from_tables"): {"text.share.2B": 100 * 125.9 / 252.1},
    ("flynn_pereira", "means"): {
        "field_mean.hyale_nigra": _hyale_mean(0.5),
        "field_mean.hyale_nigra@r-of-text": _hyale_mean(0.05),
    },
}


@pytest.mark.parametrize(("paper", "step"), FORMULAS)
def test_judge_steps_and_the_ledger_against_the_papers_formulas_written_out(paper, step):
    results = _judged_by(paper, step)
    for name, expected in FORMULAS[paper, step].items():
        claim, _, correction = name.partition("@")
        key = (claim, correction or "as-printed")
        assert float(results[key].value) == pytest.approx(expected, rel=3e-4)
        assert float(ROWS[paper, *key]["computed"]) == pytest.approx(expected, rel=3e-4)


def test_lis_modelled_loss_rate_is_that_of_saturated_feeding():
    row = ROWS["li_1996", "table_4.loss_rate.1A", "factor-NEM"]
    assert float(row["computed"]) == pytest.approx(44.7 * 0.09717 / 0.858037, rel=3e-4)


def test_an_interval_against_interval_arithmetic():
    row = ROWS["heip_smol_1976", "model.H0", "as-printed"]
    expected = (17.5 * math.exp(0.0425 * 76), 18.5 * math.exp(0.0435 * 78))
    assert (float(row["low"]), float(row["high"])) == pytest.approx(expected, rel=1e-5)
