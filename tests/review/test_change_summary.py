import pytest

from littoral.provenance.differences import Difference
from littoral.review.change_summary import screen_summary
from littoral.writing.terminal import aligned

WORDS = "The polyp increases at nearly its prey's rate, and at the rate that its division gives."
CAUSE = "data/p/table_1.csv, table_1.a.r: 0.048 → 0.09"
ROWS = [
    Difference("results/p/conclusions.csv", "p rate, status", "holds", "does-not-hold", CAUSE),
    Difference("results/p/claims.csv", "p t.a.b as-printed, verdict", "close", "differs", CAUSE),
    Difference("results/claims.csv", "p t.a.b as-printed, verdict", "close", "differs", CAUSE),
    Difference("results/p/run.csv", "row 2, y", "1", "2", CAUSE),
    Difference("results/p/run.csv", "and 40 more", "", "", CAUSE),
]


@pytest.mark.parametrize("width", [50, 80, 120])
def test_a_screen_has_conclusions_then_verdicts_then_a_line_for_each_file(tmp_path, width):
    (tmp_path / "p").mkdir()
    (tmp_path / "p/conclusions.csv").write_text(f'paper,id,conclusion\np,rate,"{WORDS}"\n')
    text = screen_summary(tmp_path, tmp_path, ROWS, width)
    assert max(map(len, text.splitlines())) <= width
    conclusions, verdicts, files, causes = (block.splitlines() for block in text.split("\n\n"))
    assert conclusions[1].startswith("The polyp")
    assert conclusions[1].split()[-2:] == ["holds", "does-not-hold"]
    assert [line.split() for line in verdicts[1:]] == [["t.a.b", "close", "differs"]]
    assert [line.split()[:2] for line in files[1:]] == [
        ["claims.csv", "1"],
        ["conclusions.csv", "1"],
        ["run.csv", "41"],
    ]
    assert " ".join(causes) == f"Cause: {CAUSE}"


@pytest.mark.parametrize("width", [20, 45, 200])
def test_a_table_fits_any_screen_and_loses_nothing(width):
    text = aligned(["name", "value", "words", "id"], [["a\x1b", 1.5, WORDS, 70 * "§"]], width)
    assert max(map(len, text.splitlines())) <= width
    assert text.count("§") == 70 and "1.5" in text and "\x1b" not in text
    assert "division" in text and "gives." in text
