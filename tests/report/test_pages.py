"""What the report and the summaries say, without a browser."""

import re
import subprocess
import sys
from contextlib import chdir

import pytest

from littoral.cli import main
from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.provenance.identity import results_id, version
from littoral.provenance.lineage import Archive
from littoral.report.content import PaperContent
from littoral.report.slider import TRACK
from littoral.report.unused_keys import unused_keys

pytestmark = pytest.mark.xdist_group("report")
SLIDER = {"table": "by_rate", "title": "T", "label": "L", "x": "X", "y": "Y", "start": 8}


def test_conclusions_lead_and_the_results_are_named(mine):
    files = mine.report()
    for name in ("README.md", "report/index.html"):
        text = files[name]
        assert text.index("It grows steadily.") < text.index("Claims, by kind of test")
        assert version() in text and results_id(Archive(mine / "results")) in text
    # ln 2 / 10
    for name in ("README.md", "mine/README.md", "report/mine.html"):
        assert "We find 0.0693 (printed 0.069)." in files[name]
    assert "Source: A field book" in files["report/mine.figure_1.html"]
    assert "Licence: CC0-1.0" in files["report/mine.figure_1.html"]
    (power,) = (g for g in mine.rows("results/mine/power.csv") if g["group"] == "conclusion steady")
    assert f"Of 10 wrong models, {power['passed']} pass" in files["report/mine.html"]


def test_a_reason_falls_with_the_status_that_it_was_written_for(mine):
    mine.edit("results/mine/conclusions.csv", ",holds,", ",cannot-tell,")
    everything = "".join(mine.report().values())
    assert "We find" not in everything
    assert "The status is now “cannot tell”; “holds” was expected." in everything


def test_only_what_a_paper_declares_is_said_of_it(mine):
    pages = [text for name, text in mine.report().items() if not name.startswith("report/code-")]
    assert not re.search("(?i)transcri|raw series", "".join(pages))
    mine.describe(transcription="Typed in twice.", limitations="No winter samples.")
    files = mine.report()
    for name in ("README.md", "mine/README.md", "report/index.html", "report/mine.html"):
        assert "Typed in twice." in files[name] and "No winter samples." in files[name]


def test_papers_that_are_not_built_are_named_and_left_out(mine):
    with chdir(mine.root):
        assert main(["new-paper", "later"]) == 0
    files = mine.report(["mine"])
    assert "not built: later." in files["README.md"] and "report/later.html" not in files
    assert "not built: later." in files["report/index.html"] and "report/mine.html" in files
    files = mine.report([])
    assert "not built: later, mine." in files["report/index.html"]
    assert [name for name in files if "mine" in name] == []


def test_results_made_with_overrides_say_so_everywhere(mine):
    files = mine.report(overrides={"printed": {"mine": {"rate": "0.07"}}})
    pages = [text for name, text in files.items() if name.endswith((".html", ".md"))]
    assert all("printed.mine.rate = 0.07" in text for text in pages)


def test_no_two_files_share_a_name_whatever_their_case(mine):
    files = mine.report()
    assert len({name.casefold() for name in files}) == len(files)
    linked = re.findall(r'href="(mine\.growth[^"]*)"', files["report/mine.html"], re.IGNORECASE)
    titles = [re.search("<h1>Where <code>(.*?)<", files[f"report/{name}"])[1] for name in linked]
    assert titles == ["growth", "Growth"]


def test_no_robustness_is_given_for_what_we_cannot_tell(mine):
    with (mine / "results/mine/choices.csv").open("a") as file:
        file.write("conclusion,steady,seed,4,4\n")
    files = mine.report()
    assert "Robustness is 100%" in files["report/mine.html"] and "| 100% |" in files["README.md"]
    mine.edit("results/mine/conclusions.csv", ",holds,", ",cannot-tell,")
    files = mine.report()
    assert "Robustness" not in files["report/mine.html"] and "| 100% |" not in files["README.md"]
    assert "No other choice that we tried settles it." in files["report/mine.html"]


def test_a_declaration_that_names_nothing_is_not_dropped_silently(mine):
    mine.describe(
        headline=["figur_1"],
        symbols={"Eq 1": []},
        files={"tabel_1.csv": {"licence": "CC0-1.0"}},
        findings=[{"text": "{computd:rate}", "claim": "rate"}],
    )
    warnings = list(
        unused_keys(PaperContent(Project(mine.root).paper("mine"), Archive(mine / "results")))
    )
    meant = [re.search("Write '(.*)'", warning)[1] for warning in warnings]
    assert meant == ["figure_1", "Eq. 1", "table_1.csv", "computed"]


@pytest.mark.parametrize(
    ("last", "shares", "logarithmic"),
    [("100", [0, 0.5, 1], True), ("13", [0, 0.75, 1], False), ("0", [0, 1 / 3, 1], True)],
)
def test_a_run_stands_on_the_track_where_its_setting_lies(mine, last, shares, logarithmic):
    mine.edit("results/mine/by_rate.csv", "\n100,", f"\n{last},")
    page = mine.report()["report/mine.html"]
    places = [int(place) / TRACK for place in re.findall(r'data-place="(\d+)"', page)]
    assert places == pytest.approx(shares, abs=1e-5)
    assert ("that we ran, on a logarithmic scale" in page) == logarithmic


def test_the_slider_sorts_its_runs_and_draws_them_on_one_scale(mine):
    mine.describe(slider=SLIDER | {"log": True})
    page = mine.report()["report/mine.html"]
    assert re.findall(r'data-setting="(\d+)"', page) == ["1", "10", "100"]
    assert 'data-says="It grows 10-fold." class="shown"' in page
    # From 10 to 10⁶, a decade is 200 of 1,000.
    assert 'd="M0 1000h0L500 800L1000 600"' in page and 'd="M0 1000h0L500 600L1000 200"' in page


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"slider": SLIDER | {"table": "by_rates"}}, "slider.table.*Write 'by_rate'"),
        ({"slider": SLIDER | {"table": "growth"}}, "has no column 'setting'"),
        ({"symbols": {"Eq. 1": [{"symbol": "r", "meaning": "", "printed": "rat"}]}}, "'rate'"),
        ({"findings": [{"text": "{computed:rates}", "claim": "rate"}]}, "findings.*'rate'"),
    ],
)
def test_a_wrong_name_in_paper_yaml_is_one_clear_error(mine, keys, message):
    mine.describe(**keys)
    with pytest.raises(InputError, match=message):
        mine.report()


def test_a_users_text_stays_text(mine):
    tag = "<b>x</b>"
    mine.describe(
        study=tag,
        limitations=tag,
        slider=SLIDER | dict.fromkeys(("title", "label", "x", "y"), tag),
        symbols={"Eq. 1": [dict.fromkeys(("symbol", "meaning", "unit"), tag)]},
        files={"table_1.csv": {"source": tag}},
    )
    mine.edit("results/mine/by_rate.csv", "growth", tag)
    mine.edit("results/mine/by_rate.csv", "It grows", tag)
    mine.edit("results/mine/conclusions.csv", "It grows", tag)
    files = mine.report()
    assert [name for name, text in files.items() if tag in text and ".csv" not in name] == []
    assert r"\<b\>x" in files["mine/README.md"] and "&lt;b&gt;x" in files["report/mine.html"]


def test_a_transposed_table_has_its_rows_as_columns(mine):
    columns = {"day": {"role": "exact"}, "density": {"unit": "per m²"}}
    mine.describe(tables={"table_1": {"locator": "T", "columns": columns, "transposed": True}})
    files = mine.report()
    row = "| density (per m²) | printed | **10.0** | **20.0** | **40.0** | **80.0** |"
    assert row in files["mine/README.md"]
    row = r"density (per m$^{2}$) & printed & 10.0 & 20.0 & 40.0 & 80.0 \\"
    assert row in files["report/files/mine/table_1.tex"]


def test_the_report_imports_no_slow_library():
    code = "import sys, littoral.stages.report; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "numpy", "matplotlib"} & set(loaded)
