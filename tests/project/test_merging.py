import copy
import random
from contextlib import suppress
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from littoral.errors import InputError
from littoral.project.merging.lines import merge_lines, merge_notebook
from littoral.project.merging.tables import merge_table
from littoral.project.merging.values import Merger
from littoral.project.merging.yaml_text import yaml_text
from littoral.reading.cells import read_cells
from littoral.reading.yaml_file import parse_yaml
from projects import CHECKOUT

BASE = "id,reading,expected,note\na,as-printed,close,\na,mended,close,é\nb,as-printed,close,\n"
NEW = (
    "id,reading,expected,note,test\na,as-printed,differs,,model\nnew,as-printed,close,,model\n"
    "a,mended,close,é,model\nb,as-printed,differs,,arithmetic\n"
)
EDITED = BASE.replace("a,as-printed,close,", "a,as-printed,close,mine").replace(
    "b,as-printed,close", "b,as-printed,untestable"
)
SAVED = {
    "plain": lambda text: text.encode(),
    "Excel": lambda text: text.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
    "UTF-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "titled": lambda text: f"My claims,,,\n\n{text.replace('expected', ' Expected')},,,\n".encode(),
}


def merged_table(path, base, content, new):
    path.write_bytes(content)
    merged = merge_table(base, path, new)
    if merged.text:
        path.write_bytes(merged.text.encode())
    assert merge_table(base, path, new).text is None
    return read_cells(path, expect=base.split("\n")[0].split(",")).rows, merged.collisions


@pytest.mark.parametrize("saved", SAVED)
def test_a_table_merges_by_cell_however_it_was_saved(saved, tmp_path):
    path = tmp_path / "claims.csv"
    rows, collisions = merged_table(path, BASE, SAVED[saved](EDITED), NEW)
    assert rows == [
        ["a", "as-printed", "differs", "mine", "model"],
        ["new", "as-printed", "close", "", "model"],
        ["a", "mended", "close", "é", "model"],
        ["b", "as-printed", "untestable", "", "arithmetic"],
    ]
    assert collisions == [
        "row b as-printed, column expected: your 'untestable' stays; ours is now 'differs'"
    ]
    assert (b"My claims" in path.read_bytes()) == (saved == "titled")


@pytest.mark.parametrize(
    ("saved", "start", "end"),
    [("plain", "id,", "arithmetic\n"), ("Excel", "\ufeffid;", "arithmetic\r\n")],
)
def test_a_merged_table_keeps_its_separator_and_line_ends(tmp_path, saved, start, end):
    path = tmp_path / "claims.csv"
    path.write_bytes(SAVED[saved](EDITED))
    text = merge_table(BASE, path, NEW).text
    assert text.startswith(start)
    assert text.endswith(end)


def test_their_order_columns_and_removals_stay(tmp_path):
    edited = b"who,id,expected,reading,note\nme,b,close,as-printed,\n,a,close,as-printed,\n"
    rows, collisions = merged_table(tmp_path / "claims.csv", BASE, edited, NEW)
    assert [row[:3] for row in rows] == [
        ["me", "b", "differs"],
        ["", "a", "differs"],
        ["", "new", "close"],
    ]
    assert collisions == ["row a mended: you removed it and we changed it; it stays removed"]


def test_a_row_whose_first_cell_we_correct_is_not_doubled(tmp_path):
    base = "T,days\n5,40\n18,19\n"
    edited = b"T,days\n5,40\n18,20\n"
    new = "T,days\n5,40\n10,19\n"
    merged = merged_table(tmp_path / "table_2.csv", base, edited, new)
    assert merged == ([["5", "40"], ["10", "20"]], [])


def test_an_edited_claim_that_nothing_computes_any_more_is_removed_and_named(tmp_path):
    new = BASE.replace("b,as-printed,close,\n", "")
    rows, (collision,) = merged_table(tmp_path / "claims.csv", BASE, EDITED.encode(), new)
    assert [row[0] for row in rows] == ["a", "a"]
    assert collision.startswith("row b as-printed: you changed a claim that we no longer judge")


def test_in_another_table_a_row_that_the_user_edited_stays_where_we_remove_it(tmp_path):
    path = tmp_path / "table_2.csv"
    rows, collisions = merged_table(path, "T,d\n5,4\n8,1\n", b"T,d\n5,4\n8,2\n", "T,d\n5,3\n")
    assert rows == [["5", "3"], ["8", "2"]]
    assert collisions == ["row 8: you changed it and we removed it; yours stays"]


def test_keys_take_our_new_order_unless_the_user_has_one():
    base = {"a": 1, "b": 1, "c": 1}
    new = {"b": 2, "a": 1, "c": 1}
    assert list(Merger().merge(base, base | {"c": 2}, new)) == ["b", "a", "c"]
    assert list(Merger().merge(base, {"c": 2, "a": 1, "b": 1}, new)) == ["c", "a", "b"]


def test_a_list_with_two_items_of_one_name_loses_neither():
    edited = [{"name": "a", "n": 1}, {"name": "a", "n": 5}]
    assert Merger().merge(edited[:1], edited, [{"name": "a", "n": 2}]) == edited


def test_a_value_that_is_written_anew_keeps_its_letters():
    assert yaml_text({"site": "Baía"}, Path(), "site: x\n") == "site: Baía\n"


def merged_yaml(base, edited, new):
    merger = Merger()
    value = merger.merge(*(parse_yaml(text, Path()) for text in (base, edited, new)))
    return yaml_text(value, Path(), edited, base=base, new=new), merger.collisions


def test_yaml_keeps_their_comments_and_layout_and_gets_ours():
    base = "p:\n  a: 1 # old\n  b: 2\n  c: 3\n  runs:\n    - {name: x, n: 1}\n"
    new = (
        "p:\n  a: 5 # new\n  # why\n  d:\n    e: 1 # unit\n  b: 6\n  c: 7\n"
        "  runs:\n    - {name: x, n: 2}\n"
    )
    edited = (
        "# mine\np:\n    a: 1 # old\n    b: 2 # checked\n\n    # measured\n    c: 4\n"
        "    runs:\n    - {name: x, n: 1}\n    - {name: y} # ours alone\n"
    )
    text, (collision,) = merged_yaml(base, edited, new)
    assert text == (
        "# mine\np:\n    a: 5 # new\n    # why\n    d:\n      e: 1 # unit\n    b: 6 # checked\n\n"
        "    # measured\n    c: 4\n    runs:\n    - {name: x, n: 2}\n    - {name: y} # ours alone\n"
    )
    assert collision == (("p", "c"), 4, 7)


@pytest.mark.parametrize(
    "layout",
    [
        "# {}\na: 1\n",
        "a: 1 # {}\n",
        "a: 1\n# {}\n",
        "a: # {}\n  b: 1\n",
        "a:\n  b: 1 # {}\n",
    ],
)
@pytest.mark.parametrize(
    ("edited", "new", "merged"),
    [
        ("old", "ours", "ours"),
        ("mine", "old", "mine"),
        ("mine", "ours", "mine"),
        ("theirs", "new", "theirs"),
    ],
)
def test_a_comment_is_ours_unless_the_user_changed_it(layout, edited, new, merged):
    text, _ = merged_yaml(*map(layout.format, ("old", edited, new)))
    assert text == layout.format(merged)


@pytest.mark.parametrize("comment", ["new", "ours"])
def test_our_comment_arrives_inside_a_block_that_the_user_edited(comment):
    layout = "a: # {0}\n  b: 1 # {0}\n  c: {1}\n"
    versions = (layout.format("old", 1), layout.format("old", 2), layout.format(comment, 1))
    assert merged_yaml(*versions)[0] == layout.format(comment, 2)
    versions = (layout.format("old", 1), layout.format("old", 1) + "  d: 3\n", versions[2])
    assert merged_yaml(*versions)[0] == layout.format(comment, 1) + "  d: 3\n"


def test_their_comment_on_a_value_of_several_lines_outlives_our_change():
    text, _ = merged_yaml("a: [1,\n  2]\n", "a: [1, # mine\n  2]\n", "a: [1, 3]\n")
    assert text == "a: [1, 3] # mine\n"


def test_their_mapping_on_one_line_stays_so_until_we_change_a_value_in_it():
    base = "a:\n  b: 1\n  c: 1\n"
    edited = "a: {b: 2, c: 1}\n"
    assert merged_yaml(base, edited, "a:\n  b: 1\n  c: 1 # why\n")[0] == edited
    assert (
        merged_yaml(base, edited, "a:\n  b: 1\n  c: 3 # why\n")[0] == "a:\n  b: 2\n  c: 3 # why\n"
    )


def test_their_anchor_and_alias_stay_where_they_still_hold():
    edited = "a: &low {above: 0}\nb: 1\nc: *low\n"
    text, _ = merged_yaml("b: 1\n", edited, "b: 2\n")
    assert text == edited.replace("b: 1", "b: 2")


def test_an_alias_outlives_an_anchor_that_we_remove():
    base = "a: &low {above: 0}\nb: 1\n"
    text, _ = merged_yaml(base, f"{base}# mine\nc: *low\n", "b: 2\n")
    assert yaml.safe_load(text) == {"b": 2, "c": {"above": 0}}
    assert "# mine" in text


def leaves(value, place=()):
    if not (isinstance(value, dict) and value):
        return {place: value}
    return {k: v for key in value for k, v in leaves(value[key], (*place, key)).items()}


def with_values(value, values):
    value = copy.deepcopy(value)
    for (*above, key), new in values.items():
        inner = value
        for step in above:
            inner = inner[step]
        inner[key] = new
    return value


@pytest.mark.parametrize("seed", range(5))
def test_random_edits_to_the_real_config_all_arrive(seed):
    text = "# my own note\n" + (CHECKOUT / "config.yaml").read_text()
    base = parse_yaml(text, Path())
    pick = random.Random(seed).sample
    edits = [dict.fromkeys(pick(list(leaves(base)), 20), word) for word in ("1e5", "our: #1")]
    edited, new = (yaml_text(with_values(base, edit), Path(), text) for edit in edits)
    merged, collisions = merged_yaml(text, edited, new)
    assert leaves(parse_yaml(merged, Path())) == leaves(base) | edits[1] | edits[0]
    assert {collision.place for collision in collisions} == edits[0].keys() & edits[1].keys()
    assert merged.startswith("# my own note\n")
    assert merged_yaml(text, merged, new)[0] == merged


def test_lines_merge_unless_both_changed_the_same():
    base = "a\nb\nc\nd\n"
    assert merge_lines(base, "A\r\nb\r\nc\r\nd\r\nmine\r\n", "a\nb\nC\nd\nours\n").text == (
        "A\r\nb\r\nC\r\nd\r\nours\r\nmine\r\n"
    )
    assert merge_lines(base, f"{base}mine\n", "z\nb\nc\nd\n").text == "z\nb\nc\nd\nmine\n"
    collided = merge_lines(base, "A\nb\nc\nd\n", "Z\nb\nc\nD\n")
    assert collided.text is None
    assert collided.collisions


def test_merging_lines_again_changes_nothing():
    draw = random.Random(1)
    base = [f"{number}\n" for number in range(12)]

    def changed(mark):
        choices = ([line] * 12 + ["", f"{mark}{line}", f"{line}{mark}{line}"] for line in base)
        return "".join(map(draw.choice, choices))

    for _ in range(300):
        edited = changed("t")
        new = changed("o")
        merged = merge_lines("".join(base), edited, new).text or edited
        assert {line for line in edited.split() if "t" in line} <= set(merged.split())
        assert merge_lines("".join(base), merged, new).text is None


def test_a_notebook_stays_whole_if_their_cell_needs_a_name_that_we_drop():
    base = "law = 1\n# %%\n"
    new = "fitted = 1\n# %%\n"
    assert merge_notebook(base, f"{base}print(2)\n", new).text == f"{new}print(2)\n"
    assert merge_notebook(base, f"{base}print(law)\n", new).text is None


@pytest.mark.parametrize("dropped", ["import law.fit", "import fit as law", "def law(): ..."])
def test_an_import_or_a_function_is_such_a_name_too(dropped):
    base = f"{dropped}\n# %%\n"
    assert merge_notebook(base, f"{base}print(law)\n", "fitted = 1\n# %%\n").text is None


QUICK = settings(max_examples=150, derandomize=True, deadline=None)
PIECES = st.sampled_from([*"ab1,;\"'#:-[]{}&*|\t é", "\n", "\n  ", "\r\n", ": ", "id", "\0"])


@st.composite
def damaged(draw, text):
    """The text with a few stretches replaced by anything."""
    for _ in range(draw(st.integers(0, 3))):
        start = draw(st.integers(0, len(text)))
        end = start + draw(st.integers(0, 12))
        text = text[:start] + "".join(draw(st.lists(PIECES, max_size=4))) + text[end:]
    return text


@QUICK
@given(edited=damaged(BASE))
def test_any_table_merges_or_gets_our_error(tmp_path_factory, edited):
    path = tmp_path_factory.getbasetemp() / "claims.csv"
    path.write_text(edited)
    with suppress(InputError):
        merged = merge_table(BASE, path, NEW)
        assert "new" in (merged.text or edited) or merged.collisions


SETTINGS = "# about\nruns: 10  # few\nsites:\n  - {name: a, n: 1}\n  - name: b\n    n: 2\nseed: 1\n"


@QUICK
@given(edited=damaged(SETTINGS))
def test_any_yaml_merges_to_what_it_reads_back_as_or_gets_our_error(edited):
    path = Path("config.yaml")
    new = SETTINGS.replace("10", "20").replace("seed", "stream")
    with suppress(InputError):
        value = Merger().merge(*(parse_yaml(text, path) for text in (SETTINGS, edited, new)))
        if isinstance(value, dict):
            text = yaml_text(value, path, edited, base=SETTINGS, new=new)
            assert parse_yaml(text, path) == value


@QUICK
@given(edited=damaged(SETTINGS), new=damaged(SETTINGS))
def test_a_merge_by_lines_keeps_every_line_that_the_user_added(edited, new):
    for merge in (merge_lines, merge_notebook):
        merged = merge(SETTINGS, edited, new).text or edited
        assert set(edited.splitlines()) - set(SETTINGS.splitlines()) <= set(merged.splitlines())
