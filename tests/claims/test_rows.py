"""One claim's row of the ledger, and claims.csv."""

import math

import pytest

from littoral.authoring import Computed, Controls, exceeds
from littoral.claims.assembling import assemble
from littoral.claims.cells import printed_cells
from littoral.claims.declared import Claim, read_claims
from littoral.claims.evidence import Evidence, Ours, Search, from_json, joined
from littoral.claims.judged import Judged
from littoral.claims.printed import Cell, read_printed
from littoral.errors import InputError
from littoral.writing import atomic
from littoral.writing.csv_text import rows_to_csv
from verdicts import CELLS, Verdicts, cell, other, paper_in, rivals

TOLERANCES = {
    "fifth": {"relative": 0.2, "reason": "Read off."},
    "three": {"absolute": 3, "reason": "Dates."},
}


def test_a_row_has_the_printed_number_and_ours(tmp_path):
    found = Verdicts(tmp_path, {"x": Computed(11, "Fitted.")}, rounding={"x": (10.4, 12)})
    row = found.claim("x")
    assert math.isnan(row.pop("false_pass"))
    assert row == {
        "id": "x",
        "paper": "toy",
        "locator": "Text",
        "quantity": "the x",
        "unit": "m",
        "printed": "10",
        "reading": "as-printed",
        "computed": 11,
        "low": 10.4,
        "high": 12,
        "evidence": "independent",
        "verdict": "reproduced",
        "note": "Fitted.",
        "test": "model",
        "deciding": "yes",
    }
    assert found.claim("s")["unit"] == "1 if it holds"


def test_a_step_that_reads_no_table_is_arithmetic_unless_declared(tmp_path):
    steps = {"x": "sums", "y": "sums"}
    found = Verdicts(tmp_path, steps=steps, rows={"y": {"test": "model"}})
    assert [found.claim(name)["test"] for name in "xys"] == ["arithmetic", "model", "model"]


@pytest.mark.parametrize(
    ("result", "verdict", "note"),
    [
        (Computed(10, undecided="blurred."), "untestable", "Cannot tell: blurred."),
        (Computed(10, no_pass="luck"), "untestable", "Cannot tell: luck."),
        (Computed(12, no_pass="luck"), "differs", ""),
        (Computed(12, no_fail="smooth"), "untestable", "Cannot tell: smooth."),
        (Computed(10, no_fail="smooth"), "reproduced", ""),
        (Computed(12, standard_error=0.8), "reproduced", "The standard error is 0.8."),
        (Computed(12, standard_error=0.7), "differs", "The standard error is 0.7."),
        (Computed(8, standard_error=0.8), "reproduced", "The standard error is 0.8."),
        (Computed(math.inf), "differs", "The calculation gives no finite value; check its inputs."),
        (Computed(math.nan, "It dies out."), "differs", "It dies out."),
    ],
)
def test_doubts_and_sampling_error(tmp_path, result, verdict, note):
    row = Verdicts(tmp_path, {"x": result}).claim("x")
    assert (row["verdict"], row["note"]) == (verdict, note)
    assert math.isnan(row["low"]) != math.isfinite(result.value)


@pytest.mark.parametrize(
    ("value", "interval", "verdict"),
    [
        (15, (10, 20), "reproduced"),
        (15, (10, 20.1), "untestable"),
        (10, (1, 100), "reproduced"),
        (5, (-9.9, 9.9), "untestable"),
        (5, (-0.5, 0.5), "differs"),
        (30, (20, 90), "differs"),
    ],
)
def test_an_interval_that_is_too_wide_passes_nothing(tmp_path, value, interval, verdict):
    found = Verdicts(tmp_path, {"x": Computed(value, interval=interval)}, widest_pass=2)
    assert found.claim("x")["verdict"] == verdict


@pytest.mark.parametrize(
    ("tolerance", "value", "expected"),
    [
        ("fifth", 12, ("close", 10, 14, "Tolerance 20%: Read off.")),
        ("fifth", 1, ("differs", 0, 3, "Tolerance 20%: Read off.")),
        ("fifth", 0, ("differs", 0, 2, "Tolerance 20%: Read off.")),
        ("fifth", -1, ("differs", -3, 1, "Tolerance 20%: Read off.")),
        ("three", 1, ("differs", -2, 4, "Tolerance ±3: Dates.")),
    ],
)
def test_a_tolerance_is_shown(tmp_path, tolerance, value, expected):
    rows = {"x": {"tolerance": tolerance}}
    row = Verdicts(tmp_path, {"x": value}, rows=rows, tolerances=TOLERANCES).claim("x")
    assert (row["verdict"], row["low"], row["high"], row["note"]) == expected


def test_a_tolerance_surrounds_an_interval_of_no_width_and_a_close_value_needs_no_excuse(tmp_path):
    result = Computed(12, standard_error=0, no_fail="smooth")
    rows = {"x": {"tolerance": "three"}}
    row = Verdicts(tmp_path, {"x": result}, rows=rows, tolerances=TOLERANCES).claim("x")
    assert (row["verdict"], row["low"], row["high"]) == ("close", 9, 15)


def test_a_claim_that_nothing_computes_must_name_its_need(tmp_path):
    rows = {"x": {"needs": "counts", "note": "Lost."}, "y": {"needs": "counts"}}
    found = Verdicts(tmp_path, {"x": None}, rows=rows)
    assert [found.claim(name)["note"] for name in "xy"] == ["Needs counts. Lost.", ""]
    with pytest.raises(InputError, match="row 2, column needs: nothing computes 'x'"):
        Verdicts(tmp_path, {"x": None})


def test_a_need_that_is_written_as_a_sentence_reads_as_one(tmp_path):
    found = Verdicts(tmp_path, {"x": None}, rows={"x": {"needs": "Counts from the pond."}})
    assert found.claim("x")["note"] == "Needs: Counts from the pond."


def test_a_small_interval_that_spans_zero_is_too_wide(tmp_path):
    paper = paper_in(tmp_path, widest_pass=2)
    judged = Judged(Claim(1, "x", "close"), cell("x", value=1), paper)
    assert judged.outcome_of(Computed(0, interval=(-0.6, 0.6))) == "untestable"


def test_another_papers_numbers_come_under_its_name_if_the_job_reads_them(tmp_path):
    paths = [f"results/{name}/printed.csv" for name in ("toy", "earlier", "unread")]
    for value, path in enumerate(paths):
        atomic.write(tmp_path / path, rows_to_csv(Cell._fields, [cell("x", value=value)]))
    cells = printed_cells(paper_in(tmp_path, uses=["earlier", "unread"]), paths[:2])
    assert {name: each.value for name, each in cells.items()} == {"x": 0, "earlier:x": 1}


def test_a_row_for_nothing_printed_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"no value is printed as 'z'. Take an id"):
        Verdicts(tmp_path, {"z": None})
    paper = paper_in(tmp_path)
    (paper.data / "claims.csv").write_text("id,expected\npeak_dey,close")
    with pytest.raises(InputError, match="Write 'peak_day'"):
        assemble(paper, {"peak_day": cell("peak_day")}, Evidence())


@pytest.mark.parametrize(
    ("present", "absent", "fault"),
    [
        (0.8, 0.1, ""),
        (True, False, ""),
        (iter([1, 1, 1, 0]), 0, "passes only 75% of runs with the effect"),
        (0.79, 0, "passes only 79%"),
        (1, 0.11, "passes 11% of runs without the effect"),
    ],
)
def test_a_criterion_that_fails_a_control_decides_nothing(tmp_path, present, absent, fault):
    controls = Controls(present, absent)
    for value, verdict in ((1, "reproduced"), (0, "differs")):
        row = Verdicts(tmp_path, {"s": Computed(value, controls=controls)}).claim("s")
        assert row["verdict"] == ("untestable" if fault else verdict)
        assert fault in row["note"]


@pytest.mark.parametrize("passes", [[], [1, 1.5], -0.1, math.nan])
def test_a_control_is_a_share(passes):
    with pytest.raises(ValueError, match="a control is"):
        Controls(passes, 0)


@pytest.mark.parametrize(
    ("difference", "error", "holds", "turn"),
    [
        (10, 2, True, "at least 6 days"),
        (-10, 2, False, "at least 6 days"),
        (3, 1, False, "at most 5 days"),
        (3.1, 1, None, ""),
        (7, 1, None, ""),
        (7.1, 1, True, "at least 5.1 days"),
        (-4, 1, False, "at least 2 days"),
        (-4, 2, None, ""),
        (2.5, 1.2, False, "at most 4.9 days"),
        (3, 1.4, None, ""),
        (4, 2, None, ""),
    ],
)
def test_a_lead_a_tie_and_too_few_runs(difference, error, holds, turn):
    found = exceeds(difference, error, tie_within=5, unit="days", detail="Means.")
    assert (None if found.undecided else found.value) == holds
    assert turn in found.breaks_at
    assert found.detail.startswith(f"Means. The difference is {difference} days (standard error")
    assert ("tie" in found.detail) == ("at most" in turn)


@pytest.mark.parametrize("difference", [-8, -3, 0, 3, 4.9, 5.1, 8])
def test_fewer_runs_may_leave_a_lead_open_but_never_reverse_the_answer(difference):
    results = [exceeds(difference, error / 10, tie_within=5) for error in range(50)]
    assert {result.value for result in results if not result.undecided} == {difference > 5}


def test_a_small_sure_lead_holds():
    assert exceeds(0.5, 0.1, tie_within=0.1).value


def declared(root, text, cells=CELLS):
    paper = paper_in(root)
    (paper.data / "claims.csv").write_text(text)
    return read_claims(paper, cells)


def test_a_claims_own_row_goes_before_patterns_and_a_later_pattern_first(tmp_path):
    names = ("t.a.r", "t.a.r.spread", "t.b.r", "t.b.K", "other:t.c.r")
    cells = {name: cell(name) for name in names} | {"t.a.n": cell("t.a.n", "input")}
    text = "id,expected\nt.b.K,close\n*,reproduced\nt.b.*,differs\n"
    assert [(c.id, c.expected, c.line, c.deciding) for c in declared(tmp_path, text, cells)] == [
        ("t.b.K", "close", 2, "yes"),
        ("t.a.r", "reproduced", 3, "yes"),
        ("t.a.r.spread", "reproduced", 3, "yes"),
        ("t.b.r", "differs", 4, "yes"),
    ]


def test_a_pattern_may_name_a_deciding_correction(tmp_path):
    text = "id,reading,expected,deciding\n*,as-printed,differs,\nx*,mended,corrected,yes\n"
    deciding = {c.id: c.reading for c in declared(tmp_path, text) if c.deciding == "yes"}
    assert deciding == dict.fromkeys("yst", "as-printed") | {"x": "mended"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,expected\nz*,differs", "row 2, column id: no printed result or statement matches"),
        ("id,expected\nx,differs\nx,close", "row 3, column id: the claim is listed twice"),
        ("id,expected\nx,fine", "column expected: 'fine' is not known. Write one of: reproduced"),
        ("id,expected,test\nx,close,sum", r"Write one of: \(nothing\), model"),
        ("id,expected,evidense\nx,close,calibrated", "Write 'evidence'"),
        ("id,expected,reading\nx,close,mended", "no as-printed row"),
        (
            "id,expected,reading,deciding\nx,close,mended,yes\nx,close,as-printed,yes",
            "two rows of 'x' are deciding",
        ),
    ],
)
def test_faults_in_claims_csv(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        declared(tmp_path, text)


def test_evidence_survives_saving_and_sharing_out():
    result = Computed(1.0, interval=(0.5, math.inf), controls=Controls([1, 0], 0.25, "Runs."))
    first, second = rivals({"x": "failed"}, {"x": "broke down"})
    ours = Ours("x", "as-printed", "step", result, True, (1.0, 2.0))
    others = [other("x", 2.0, "a"), other("x", 3.0, "b")]
    search = Search("c", ("p",), value=2.5)
    parts = [Evidence([ours], others[1:], [second]), Evidence([], others[:1], [first], [search])]
    whole = joined(from_json(part.to_json()) for part in parts)
    assert whole.ours == [ours]
    assert whole.to_json() == Evidence([ours], others, [first, second], [search]).to_json()


def test_patterns_are_matched_against_the_saved_printed_numbers_by_default(tmp_path):
    path = tmp_path / "results/toy/printed.csv"
    path.parent.mkdir(parents=True)
    path.write_text(rows_to_csv(Cell._fields, CELLS.values()))
    assert [claim.id for claim in declared(tmp_path, "id,expected\n*,close", None)] == list("xyst")
    assert read_printed(path)["x"] == CELLS["x"]


def test_a_printed_result_without_a_row_is_refused(tmp_path):
    paper = paper_in(tmp_path)
    (paper.data / "claims.csv").write_text("id,expected\nx,close")
    with pytest.raises(InputError, match=r"claims.csv: no row for 'y'"):
        assemble(paper, CELLS, Evidence())
