"""Which alternatives count, and what a conclusion's row says."""

import pytest

from littoral.authoring import Computed, Controls
from littoral.errors import InputError
from verdicts import Verdicts, other

CALIBRATED = {"evidence": "calibrated"}
AXIS = {"name": "day", "type": "number"}
SLOTS = {name: {"description": "", "x": AXIS, "y": AXIS} for name in ("prey", "polyps")}


def under(root, *others, results=(), **keys):
    return Verdicts(root, results, evidence={"others": others}, **keys)


@pytest.mark.parametrize(
    ("results", "rows", "status", "obstacle"),
    [
        ({}, {}, "holds", ""),
        ({"s": 0, "s@mended": 1}, {"s@mended": {"deciding": "yes"}}, "holds-corrected", ""),
        ({"s": 0, "s@mended": 1}, {}, "does-not-hold", ""),
        ({"s": 0, "x": None}, {"x": {"needs": "counts"}}, "does-not-hold", ""),
        ({"x": None}, {"x": {"needs": "counts"}, "s": CALIBRATED}, "cannot-tell", "data"),
        ({"s": 0}, {"s": CALIBRATED}, "cannot-tell", "calibration"),
    ],
)
def test_status_and_obstacle(tmp_path, results, rows, status, obstacle):
    row = Verdicts(tmp_path, results, rows=rows, rests_on="s x").conclusion
    assert (row["status"], row["obstacle"]) == (status, obstacle)
    assert bool(row["needs"]) == bool(obstacle)
    assert (row["conclusion"], row["rests_on"], row["robustness"]) == ("So it is.", "s x", 1)


def test_one_flip_among_a_hundred_is_not_outvoted(tmp_path):
    found = under(tmp_path, *(other("s", n > 0, name=str(n)) for n in range(100)))
    assert found.claim("s")["verdict"] == "untestable"
    assert found.claim("s")["note"] == (
        "Cannot tell: it passes with our choices, but not under 1 of 100 other choices of window."
    )
    row = found.conclusion
    assert (row["status"], row["obstacle"], row["needs"]) == ("cannot-tell", "choice", "")
    assert row["robustness"] == round(100 / 101, 3)
    assert row["breaks_at"] == "The answer changes with window = 0."


def test_many_flips_are_counted_and_robustness_is_of_the_commonest_answer(tmp_path):
    found = under(tmp_path, *(other("s", 1, name=name) for name in "abcde"), results={"s": 0})
    assert "it differs with our choices" in found.claim("s")["note"]
    assert found.conclusion["breaks_at"].endswith("window = c or 2 other choices.")
    assert found.conclusion["robustness"] == round(5 / 6, 3)
    found = under(tmp_path, *(other("s", 0, name=name) for name in "abc"))
    assert found.conclusion["breaks_at"].endswith("window = b or window = c.")


def test_a_flip_does_not_matter_where_another_claim_decides(tmp_path):
    found = under(tmp_path, other("s", 0), results={"t": 0}, rests_on="s t")
    assert found.conclusion["status"] == "does-not-hold"


def test_an_alternative_keeps_the_width_of_our_rounding_and_any_pass_agrees(tmp_path):
    others = [other("x", value, name=str(value)) for value in (7, 8.6, 12.4, 13)]
    found = under(
        tmp_path,
        *others,
        rounding={"x": (8, 11)},
        rows={"x": {"tolerance": "wide"}},
        tolerances={"wide": {"absolute": 3, "reason": ""}},
    )
    verdicts = [row["verdict"] for row in found.table("choices_tried")]
    assert verdicts == ["close", "reproduced", "reproduced", "close"]
    assert found.claim("x")["verdict"] == "reproduced"


def test_a_refuted_alternative_is_shown_and_counts_for_no_claim(tmp_path):
    others = [other("t", 1, refuted_by="Table 4"), other("s", 0), other("s", 1, name="2")]
    found = under(tmp_path, *others)
    assert (found.conclusion["status"], found.conclusion["robustness"]) == ("holds", 1)
    assert [list(row.values()) for row in found.table("choices_tried")][:2] == [
        ["s", "window", "1", 0, "differs", "no", "Table 4"],
        ["s", "window", "2", 1, "reproduced", "yes", ""],
    ]
    assert [list(row.values()) for row in found.table("choices")] == [
        ["conclusion", "c", "window", 1, 1, 1],
        ["claim", "s", "window", 1, 1, 1],
        ["claim", "t", "window", 0, 0, 1],
    ]


def test_each_kind_of_choice_is_counted_apart(tmp_path):
    others = [other("s", 1), other("s", 0, name="2"), other("s", 1, "seed")]
    rows = under(tmp_path, *others).table("choices")
    counted = [(row["choice"], row["tried"], row["agree"]) for row in rows]
    assert counted == [("window", 2, 1), ("seed", 1, 1)] * 2


def test_a_printed_number_refutes_an_alternative_for_other_claims_only(tmp_path):
    found = under(tmp_path, other("s", 0), other("x", 20), other("y", 10))
    assert found.conclusion["status"] == "holds"
    assert found.claim("x")["verdict"] == "untestable"
    reasons = {row["id"]: row["set_aside"] for row in found.table("choices_tried")}
    assert (reasons["s"], reasons["x"]) == ("it gives 20 for x, printed 10", "")


@pytest.mark.parametrize(
    ("choice", "witnesses", "keys"),
    [
        pytest.param("window", {"t": 0}, {}, id="a statement"),
        pytest.param("seed", {"x": 20}, {}, id="an unlucky seed"),
        pytest.param("window", {"x": 20}, {"results": {"x": 30}}, id="ours misses too"),
        pytest.param("window", {"x": 20, "y": 10}, {"results": {"y": 20}}, id="it meets another"),
        pytest.param("window", {"x": 20}, {"rows": {"x": {"test": "extension"}}}, id="not printed"),
        pytest.param("window", {"x": Computed(20, no_fail="smooth")}, {}, id="an excused miss"),
        pytest.param(
            "window",
            {"x": 20},
            {"results": {"x@mended": 10}, "rows": {"x@mended": {"deciding": "yes"}}},
            id="a reading that does not decide",
        ),
    ],
)
def test_what_refutes_nothing(tmp_path, choice, witnesses, keys):
    others = [other(claim, value, choice) for claim, value in {"s": 0, **witnesses}.items()]
    assert under(tmp_path, *others, **keys).conclusion["status"] == "cannot-tell"


def test_a_number_that_both_miss_does_not_save_an_alternative(tmp_path):
    found = under(tmp_path, other("s", 0), other("x", 20), other("y", 30), results={"y": 20})
    assert found.conclusion["status"] == "holds"


def test_a_setting_counts_only_for_the_claims_that_read_it(tmp_path):
    values = {"s": (1, 1), "t": (1, Computed(1, "Closer.")), "x": (10, 10)}
    others = [
        other(claim, value, "alike", str(number), from_setting=True)
        for claim, own in values.items()
        for number, value in enumerate(own)
    ]
    found = under(tmp_path, *others, steps={"x": "its own"})
    assert {row["id"]: row["tried"] for row in found.table("choices")} == {"t": 2, "x": 2}


def test_a_criterion_that_passes_on_noise_has_no_veto_and_controls_are_shown(tmp_path):
    ours = Computed(1, controls=Controls([1, 1], [0, 0, 0], "Runs."))
    noisy = other("s", Computed(0, controls=Controls(1, 0.45)))
    found = under(tmp_path, noisy, results={"s": ours}, rests_on="s t x")
    assert found.conclusion["status"] == "holds"
    assert [list(row.values()) for row in found.table("criterion_controls")] == [
        ["s", "as-printed", "", 1, 2, 0, 3, "sound", "Runs."],
        ["s", "as-printed", "window = 1", 1, 1, 0.45, 1, "fails", ""],
        ["t", "as-printed", "", "", "", "", "", "not run", ""],
    ]


def test_an_open_word_says_where_it_turns(tmp_path):
    results = {"s": Computed(1, breaks_at="Alike within 1.41.")}
    found = under(tmp_path, other("s", 0), results=results, rests_on="s t")
    assert found.conclusion["breaks_at"] == "Alike within 1.41."


def test_a_need_goes_before_the_reason_for_a_doubt(tmp_path):
    results = {"s": Computed(1, undecided="blurred")}
    found = Verdicts(tmp_path, results, rows={"s": {"needs": "a scan"}})
    assert found.conclusion["needs"] == "a scan"


def test_needs_come_from_the_open_claims(tmp_path):
    results = {"x": None, "t": Computed(1, undecided="the scan is blurred")}
    rows = {"x": {"needs": "counts"}, "y": CALIBRATED, "s": {"needs": "nothing more"}}
    assert Verdicts(tmp_path, results, rows=rows, rests_on="*").conclusion["needs"] == (
        "counts; observations that did not help to fit the model; "
        "a fair test of t, since the scan is blurred"
    )


@pytest.mark.parametrize(
    ("slots", "named"), [(["prey"], "slot prey"), (["prey", "polyps"], "slots prey, polyps")]
)
def test_a_declared_need_names_its_slots_only_while_it_is_open(tmp_path, slots, named):
    declared = {"obstacle": "data", "needs": "Counts.", "slots": slots, "about": "field"}
    row = under(tmp_path, other("s", 0), c=declared, slots=SLOTS).conclusion
    assert (row["obstacle"], row["needs"]) == ("data", f"Counts ({named})")
    assert (row["slots"], row["about"], row["breaks_at"]) == (" ".join(slots), "field", "")
    row = under(tmp_path, c=declared, slots=SLOTS).conclusion
    assert row["obstacle"] == row["needs"] == row["slots"] == ""


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ({"slots": ["pray"]}, "c.slots: there is no slot 'pray'. Write 'prey'"),
        ({"part_of": "c"}, "there is no other conclusion 'c'"),
        ({"rests_on": ["z"]}, "there is no claim 'z'"),
    ],
)
def test_a_name_that_stands_for_nothing_is_refused(tmp_path, declared, message):
    with pytest.raises(InputError, match=message):
        Verdicts(tmp_path, c=declared, slots=SLOTS)


def test_a_statement_that_fails_is_never_left_out_in_silence(tmp_path, caplog):
    results = {"s": 0, "t": 0, "x": 20}
    assert Verdicts(tmp_path).table("left_out") == []
    (row,) = Verdicts(tmp_path, results, left_out={"t*": "An aside."}).table("left_out")
    assert list(row.values()) == ["t", "the t", "differs", "An aside."]
    assert not caplog.text
    assert Verdicts(tmp_path, results).table("left_out")[0]["reason"] == ""
    assert "are in no conclusion: t." in caplog.text
