"""Which edits of paper.yaml run which jobs again."""

from dataclasses import dataclass, replace

import pytest

from littoral.pipeline.excerpts import for_judging, for_reading
from littoral.project.declarations import BreakingPoints, Tolerance, WrongModels
from littoral.project.paper import Paper


@pytest.fixture
def paper(echoed):
    return replace(
        echoed.project.paper("mine"),
        corrections={"mended": "A misprint."},
        tolerances={"half": Tolerance("A toy.", 0.5)},
        wrong_models=WrongModels("A toy.", skip={"size": "Slow."}),
    )


def affected(before, after):
    return [excerpt for excerpt in (for_reading, for_judging) if excerpt(before) != excerpt(after)]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({"title": "Another"}, []),
        ({"corrections": {"mended": "Other words."}}, []),
        ({"tolerances": {"half": Tolerance("Other words.", 0.5)}}, []),
        ({"wrong_models": WrongModels("Other words.", skip={"size": "Very slow."})}, []),
        ({"corrections": {"other": "A misprint."}}, [for_judging]),
        ({"tolerances": {"half": Tolerance("A toy.", 0.4)}}, [for_judging]),
        ({"wrong_models": WrongModels("A toy.")}, [for_judging]),
        ({"breaking_points": BreakingPoints()}, [for_judging]),
        ({"limits": {"a": {"above": 0}}}, [for_reading, for_judging]),
    ],
)
def test_words_run_nothing_again(paper, edit, expected):
    assert affected(paper, replace(paper, **edit)) == expected


def test_a_key_that_nobody_listed_runs_everything_again(paper):
    @dataclass(frozen=True)
    class LaterTolerance(Tolerance):
        new_key: int = 0

    @dataclass(frozen=True)
    class LaterPaper(Paper):
        new_key: int = 0

    later = LaterPaper(paper.id, paper.root, 1, "n", "t", "a", "q")
    assert affected(later, replace(later, new_key=1)) == [for_reading, for_judging]
    before = replace(paper, tolerances={"half": LaterTolerance("")})
    after = replace(paper, tolerances={"half": LaterTolerance("", new_key=1)})
    assert affected(before, after) == [for_judging]
