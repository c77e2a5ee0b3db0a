"""The search for a breaking point, against answers that turn at a known place."""

import pytest

from littoral.authoring import Computed
from littoral.claims.breaking import Bracket, Parameter, in_words, parameter
from littoral.claims.evidence import Search
from littoral.project.declarations import BreakingPoints
from verdicts import Verdicts, cell, other

A = Parameter("a", 10)
B = Parameter("b", -10)


def search(turns, parameters=(A, B), **plan):
    bracket = Bracket(parameters, BreakingPoints(**plan))
    tried = []
    while not bracket.is_done:
        moves = bracket.moves()
        tried += moves
        bracket.learn([turns(*move) for move in moves])
    return bracket.nearest, tried


@pytest.mark.parametrize("factor", [1.01, 1.2, 1.5, 1.99])
def test_the_nearer_turn_is_found_to_the_promised_precision(factor):
    def turns(name, value):
        return value > 10.4 * factor if name == "a" else value > -10 / factor

    nearest, _ = search(turns)
    assert nearest.parameter == "b"
    assert factor <= -10 / nearest.value <= factor * 2 ** (1 / 3 / 16)


def test_only_the_moves_that_turned_are_followed():
    _, tried = search(lambda name, value: value > 11, rungs=1, refinements=2)
    assert [move.value for move in tried] == pytest.approx(
        [5, 20, -5, -20, 10 * 2**0.5, 10 * 2**0.25]
    )


def test_a_search_in_vain_tries_each_rung_once():
    nearest, tried = search(lambda *_: False, [A], factor=4, rungs=2)
    assert (nearest, [move.value for move in tried]) == (None, [5, 20, 2.5, 40])
    assert search(lambda *_: True, []) == (None, [])


def test_a_parameter_stays_within_its_limits():
    limits = {"*.k": {"from": 60, "to": 100}, "b.*": {"above": 70, "below": 90}}
    assert [parameter("a.k", 83, limits).times(f).value for f in (0.5, 2)] == [60, 100]
    low, high = (parameter("b.k", 83, limits).times(f).value for f in (0.5, 2))
    assert 70 < low < 70.001
    assert 89.999 < high < 90
    assert -1.001 < parameter("n", -1.5, {"n": {"below": -1}}).times(0.5).value < -1


@pytest.mark.parametrize(
    ("found", "words"),
    [
        (
            Search("c", ["k"], parameter="k", value=77.04),
            "turns if “the k” (Text) is about 77% instead of 83%.",
        ),
        (Search("c", ["n"], parameter="n", value=-8116.2), "is about -8,120 instead of -8000."),
        (
            Search("c", ["k"]),
            "We tried changing “the k” (Text) by up to a factor of 2, and the answer stayed.",
        ),
        (Search("c", ["k", "n"], 9, 2), "2 printed parameters by up to a factor of 2, and"),
        (Search("c", ["k"], 9, 2), "Of 9 runs, 2 gave no answer."),
        (Search("c", ["k"], held=["x"]), "did not compute x again"),
        (Search("c", ["k"], possible=False), "No change was searched for"),
    ],
)
def test_a_search_in_words(found, words):
    cells = {"k": cell("k", "input", 83, "83%"), "n": cell("n", "input", -8000, "-8000")}
    assert words in in_words(found, cells, BreakingPoints())


def test_a_breaking_point_is_shown_only_for_an_answer(tmp_path, caplog):
    searches = [Search("c", ["p", "q"], 9, 1, 1, "a fault", parameter="p", value=5)]
    found = Verdicts(tmp_path, evidence={"searches": searches})
    assert "is about 5 instead of 4" in found.conclusion["breaks_at"]
    (row,) = found.table("breaking_points")
    assert list(row.values()) == ["c", "p", "the p", "4", 5, 1.25, "p q", 9, 1]
    assert "1 runs of the search for c broke down, the first with a fault" in caplog.text
    found = Verdicts(tmp_path, evidence={"searches": searches, "others": [other("s", 0)]})
    assert "instead" not in found.conclusion["breaks_at"]
    assert found.table("breaking_points") == []


def test_an_answer_with_nothing_to_move_says_so_unless_its_step_gives_the_turn(tmp_path):
    evidence = {"searches": [Search("c", [])]}
    assert "have not searched" in Verdicts(tmp_path, evidence=evidence).conclusion["breaks_at"]
    found = Verdicts(tmp_path, {"s": Computed(1, breaks_at="At 80.")}, evidence=evidence)
    assert found.conclusion["breaks_at"] == "At 80."


def test_a_search_in_vain_names_the_declared_range(tmp_path):
    evidence = {"searches": [Search("c", ["p"])]}
    found = Verdicts(tmp_path, evidence=evidence, breaking_points={"factor": 5})
    assert (
        found.conclusion["breaks_at"]
        == "We tried changing “the p” (Text) by up to a factor of 5, and the answer stayed."
    )
    assert list(found.table("breaking_points")[0].values())[-3:] == ["p", 0, 0]
