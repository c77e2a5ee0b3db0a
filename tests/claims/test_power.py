"""What counts as a false pass."""

import math

import pytest

from littoral.authoring import Computed
from littoral.claims.declared import Claim
from littoral.claims.judged import Judged
from littoral.claims.power import fitted_rows, missed_rows
from littoral.claims.wrong_models import ranges
from littoral.errors import InputError
from verdicts import CELLS, Verdicts, cell, other, paper_in, rivals

PASSES = {"x": "passes"}
FAILS = {"x": "failed"}
BREAKS = {"x": "broke down"}
SHAPES = {name: {"description": f"A {name}.", "settings": {}} for name in ("line", "step")}


def against(root, *models, keys=(), others=(), **declared):
    declared = {"reason": "", "parameters": {"p": {"factor": 2}}, "shapes": SHAPES} | declared
    evidence = {"rivals": rivals(*models), "others": others}
    return Verdicts(root, evidence=evidence, wrong_models=declared, **dict(keys))


def group(found, name):
    return list(next(row for row in found.table("power") if row["group"] == name).values())[1:]


def test_only_fair_models_with_a_verdict_count(tmp_path, caplog):
    models = [PASSES, FAILS, FAILS, BREAKS, BREAKS, {"x": "undecided"}, FAILS | {"fair": False}]
    found = against(tmp_path, *models, FAILS | {"family": "alone"}, groups={"g": ["x"]})
    assert found.claim("x")["false_pass"] == 0.3333
    assert group(found, "g") == ["x", 3, 1, 0.3333, "parameters", 1, 2, "cause 3."]
    assert "2 of 8 wrong models broke down, the first with cause 3" in caplog.text


def test_a_row_that_no_wrong_model_can_affect_is_passed_by_all(tmp_path):
    assert against(tmp_path, FAILS).claim("y")["false_pass"] == 1


def test_a_share_of_no_models_is_empty(tmp_path):
    assert math.isnan(against(tmp_path, {"x": "undecided"}).claim("x")["false_pass"])


def test_what_was_fitted_is_measured_against_all_models(tmp_path):
    unfair = {"x": "failed", "fair": False}
    models = [PASSES | {"s": "passes"}, unfair, unfair, unfair]
    found = against(tmp_path, *models, must_match={"x": "pass"}, groups={"g": ["x", "s"]})
    assert (found.claim("x")["false_pass"], found.claim("s")["false_pass"]) == (0.25, 1)
    assert group(found, "g")[:3] == ["x s", 1, 1]


def test_a_group_is_passed_only_as_a_whole(tmp_path):
    models = [PASSES | {"s": result} for result in ("passes", "failed", "undecided")]
    rows = {"t": {"evidence": "calibrated"}, "y": {"test": "arithmetic"}}
    found = against(tmp_path, *models, FAILS | {"s": "undecided"}, keys={"rows": rows})
    assert group(found, "all independent passes of a model")[:3] == ["x s", 3, 1]
    assert group(found, "conclusion c")[:3] == ["s", 2, 1]


def test_only_passes_of_steps_that_are_not_skipped_are_measured(tmp_path):
    keys = {"steps": {"y": "slow"}, "results": {"t": 0}}
    found = against(tmp_path, PASSES, keys=keys, others=[other("s", 0)], skip={"slow": "Slow."})
    assert [row["claims"] for row in found.table("power")] == ["x"]
    assert all(math.isnan(found.claim(name)["false_pass"]) for name in "yst")


def test_the_less_flattering_family_is_reported(tmp_path):
    line = {"family": "shapes", "name": "line", "x": "passes", "y": "failed"}
    step = {"family": "shapes", "name": "step", "fair": False}
    drawn = [{"x": "failed", "y": "passes", "s": "failed"}, {"x": "passes", "y": "failed"}]
    found = against(tmp_path, *drawn, line, step, groups={"g": ["x"]})
    assert [found.claim(name)["false_pass"] for name in "xys"] == [1, 0.5, 0.5]
    assert group(found, "g")[4] == "shapes"
    assert [list(row.values()) for row in found.table("rival_shapes")] == [
        ["line", "A line.", "yes", "x", "as-printed", "passes"],
        ["line", "A line.", "yes", "y", "as-printed", "failed"],
        ["step", "A step.", "no", "", "", ""],
    ]


def test_it_is_an_error_if_most_models_break_down(tmp_path):
    assert against(tmp_path, PASSES, BREAKS).claim("x")["false_pass"] == 1
    with pytest.raises(InputError, match=r"2 of 3 .* on 'x', the first with cause 1\. Mend"):
        against(tmp_path, PASSES, BREAKS, BREAKS, {}, {})


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (FAILS, FAILS | {"y": "failed"}, ["yes", 2]),
        (PASSES, PASSES, ["no", 0]),
        (PASSES, BREAKS, ["unknown", 0]),
    ],
)
def test_whether_a_parameter_is_tested(tmp_path, low, high, expected):
    models = [end | {"family": "alone", "name": "p"} for end in (low, high)]
    others = [FAILS, FAILS | {"family": "alone", "name": "q"}]
    (row,) = against(tmp_path, *models, *others).table("tested_parameters")
    assert list(row.values()) == ["p", "the p", "4", 2, 8, *expected]


@pytest.mark.parametrize(("evidence", "tested"), [("independent", "yes"), ("calibrated", "no")])
def test_a_miss_that_turns_tests_a_parameter_unless_it_was_fitted(tmp_path, evidence, tested):
    keys = {"results": {"x": 20}, "rows": {"x": {"evidence": evidence}}}
    found = against(tmp_path, {"family": "alone", "name": "p", "x": "turns"}, keys=keys)
    assert found.table("tested_parameters")[0]["tested"] == tested


def test_wrong_models_are_tried_on_the_deciding_misses_of_steps_that_run_anyway(tmp_path):
    paper = paper_in(tmp_path, wrong_models={"reason": ""})

    def row(name, value, deciding="yes", step="run", test="model"):
        claim = Claim(1, name, "differs", deciding=deciding)
        return Judged(claim, cell(name), paper, Computed(value), step, test=test)

    ledger = [
        row("passes", 10),
        row("missed", 20),
        row("not deciding", 20, deciding="no"),
        row("of another step", 20, step="other"),
        row("no model", 20, test="arithmetic"),
    ]
    assert [judged.claim.id for judged in missed_rows(paper, ledger)] == ["missed"]


@pytest.mark.parametrize(
    ("must_match", "message"), [({"s": 0.3}, "has no printed value"), ({"y": 1}, "nothing comp")]
)
def test_what_cannot_be_matched_is_refused(tmp_path, must_match, message):
    keys = {"results": {"y": None}, "rows": {"y": {"needs": "counts"}}}
    with pytest.raises(InputError, match=message):
        against(tmp_path, keys=keys, must_match=must_match)


def test_ranges(tmp_path):
    values = {"a.r": 2, "b.r": 5, "c.r": math.nan, "a.k": 1, "a.k.max": 7, "b.k": 2, "b.k.max": 9}
    cells = {name: cell(name, "input", value) for name, value in (values | {"n": -6}).items()}
    declared = {"*.r": {"shuffle": True}, "*.k": {"between": [0, "*.k.max"]}, "n": {"factor": 3}}
    paper = paper_in(tmp_path, wrong_models={"reason": "", "parameters": declared})
    assert {name: own[:2] for name, own in ranges(paper, cells).items()} == {
        "a.r": (2, 5),
        "b.r": (2, 5),
        "a.k": (0, 7),
        "b.k": (0, 9),
        "n": (-18, -2),
    }
    with pytest.raises(InputError, match=r"nothing is printed as '\*\.r'. Take the id"):
        ranges(paper, CELLS)


def test_each_star_in_an_end_stands_for_its_own_part_of_the_id(tmp_path):
    cells = {name: cell(name, "input", value) for name, value in {"a.k": 1, "max.a.k": 7}.items()}
    declared = {"*.*": {"between": [0, "max.*.*"]}}
    paper = paper_in(tmp_path, wrong_models={"reason": "", "parameters": declared})
    assert ranges(paper, cells)["a.k"][:2] == (0, 7)


def test_what_a_fair_rival_must_match(tmp_path):
    paper = paper_in(tmp_path, wrong_models={"reason": "", "must_match": {"x": 0.3, "s": "pass"}})
    rows = [
        Judged(Claim(1, n, "close", deciding="yes"), CELLS[n], paper, Computed(1)) for n in "xs"
    ]
    assert [within for _, within in fitted_rows(paper, rows)] == [0.3, None]
