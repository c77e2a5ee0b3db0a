"""What the report and the summaries say, without a browser."""

import json
import re
import subprocess
import sys
from contextlib import chdir

import pytest

from littoral.cli import main
from littoral.errors import InputError
from littoral.project.release import VERSION
from littoral.provenance.identity import results_id
from littoral.provenance.lineage import Archive
from littoral.report.markdown_tables import printed_grid
from littoral.report.slider import TRACK
from littoral.report.unused_keys import unused_keys

pytestmark = pytest.mark.xdist_group("report")
SLIDER = {"table": "by_rate", "title": "T", "label": "L", "x": "X", "y": "Y", "start": 8}


def test_the_figure_leads_the_conclusions_follow_and_the_results_are_named(mine):
    files = mine.report()
    for name in ("README.md", "report/index.html", "mine/README.md", "report/mine.html"):
        text = files[name]
        assert "The rate is reproduced." in text
        assert (
            text.index("figure_1.png") < text.index("It grows st") < text.index("each counts once")
        )
    for name in ("README.md", "report/index.html"):
        text = files[name]
        assert VERSION in text and results_id(Archive(mine / "results")) in text
    # ln 2 / 10
    for name in ("mine/README.md", "report/mine.html"):
        assert "We find 0.0693 (printed 0.069)." in files[name]
    assert "Source: A field book" in files["report/mine.figure_1.html"]
    assert "Licence: CC0-1.0" in files["report/mine.figure_1.html"]
    (power,) = (g for g in mine.rows("results/mine/power.csv") if g["group"] == "conclusion steady")
    assert f"Of 10 wrong models, {power['passed']} pass" in files["report/mine.html"]


def test_a_reason_falls_with_the_status_that_it_was_written_for(mine):
    mine.edit("results/mine/conclusions.csv", ",holds,", ",cannot-tell,")
    everything = "".join(mine.report().values())
    assert "(printed 0.069)" not in everything
    assert "The outcome of steady is not the expected one." in everything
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


def test_open_conclusions_come_last_grouped_by_what_would_settle_them(mine):
    (row,) = mine.rows("results/mine/conclusions.csv")
    unknown = row | {"status": "cannot-tell", "obstacle": "data", "breaks_at": ""}
    rows = [
        unknown | {"id": "vague", "obstacle": "choice", "breaks_at": "Alike within 1.41."},
        unknown | {"id": "first", "needs": "winter counts"},
        unknown | {"id": "other", "needs": "gut contents"},
        unknown | {"id": "second", "needs": "winter counts"},
        row | {"id": "answered", "breaks_at": "It turns at 12."},
    ]
    mine.set_rows("conclusions", [each | {"conclusion": f"The {each['id']}."} for each in rows])
    declared = {"text": "T", "rests_on": ["rate"]}
    mine.describe(conclusions={r["id"]: declared | {"expected": r["status"]} for r in rows})
    wanted = ["The answered.", "It turns at 12.", "Winter counts.", "The first.", "The second."]
    wanted += ["Gut contents.", "The other.", "The vague.", "Alike within 1.41."]
    files = mine.report()
    for name in ("README.md", "mine/README.md", "report/index.html", "report/mine.html"):
        places = [files[name].index(text) for text in wanted]
        assert places == sorted(places), name
        assert "Robustness" not in files[name]


def test_controls_and_refuted_alternatives_are_shown(mine):
    control = {"id": "rises", "reading": "as-printed", "alternative": "", "result": "sound"}
    shares = {"passes_present": 0.9, "runs_present": 200, "passes_absent": 0.02, "runs_absent": 50}
    mine.set_rows("criterion_controls", [control | shares | {"how": "With noise."}])
    tried = {"id": "rises", "choice": "forcing", "agrees": "no", "set_aside": ""}
    tried["verdict"] = "differs"
    refuted = tried | {"alternative": "cold", "set_aside": "it misses Table 4"}
    agreeing = tried | {"alternative": "dry", "agrees": "yes"}
    unsound = refuted | {"alternative": "lax", "verdict": "untestable"}
    mine.set_rows("choices_tried", [refuted, unsound, agreeing, tried | {"alternative": "warm"}])
    page = mine.report()["report/mine.html"]
    assert "90% of 200 runs with the effect built in, and passes in 2% of 50 runs without" in page
    assert "cold, which would change the answer. It misses Table 4." in page
    assert "lax. It misses" in page
    assert "the same answer in 1 of 2 cases, but not with warm." in page


def test_a_step_with_the_name_of_a_judges_table_is_not_read_as_that_table(mine):
    path = mine / "results/mine/provenance/judge.json"
    record = json.loads(path.read_text())
    del record["outputs"]["results/mine/left_out.csv"]
    path.write_text(json.dumps(record))
    mine.set_rows("left_out", [{"station": "north"}])
    assert "Statements that did not pass" not in mine.report()["report/mine.html"]


def test_the_ledger_shows_what_a_printed_number_was_rounded_from(mine):
    assert "(0.0685 to 0.0695) per day" in mine.report()["report/ledger.html"]


def test_a_printed_table_has_one_row_of_ours_under_the_deciding_reading(mine):
    row = mine.claims("mine")["rate", "as-printed"] | {"printed": "20.0"}
    second = row | {"id": "table_1.2.density"}
    rows = [
        second | {"computed": "99", "verdict": "differs", "deciding": "no"},
        second | {"computed": "20.04", "verdict": "corrected", "reading": "mended"},
        row | {"id": "table_1.3.density", "computed": "41", "verdict": "differs"},
    ]
    mine.set_rows("claims", [*mine.rows("results/mine/claims.csv"), *rows])
    # The report must not pair the file's rows with the results by their position.
    (mine / "data/mine/table_1.csv").write_text(
        "day,density\n30,80.0\n20,40.0**\n10,20.0\n0,10.0\n"
    )
    (table,) = mine.content().printed_tables
    assert printed_grid(table).replace("\xa0", " ").splitlines()[3:7] == [
        "| printed | 10 | 20.0 |",
        "| *ours* |  | *20.0 ✓* |",
        r"| printed | 20 | 40.0\*\* |",
        "| *ours* |  | *41.0 ✗ᵃ* |",
    ]
    assert "under the correction “mended”. ᵃComputed with no correction." in table.key


def test_a_scan_stands_beside_our_figure_with_its_credit(mine):
    mine.describe(originals={"figure_1": {"file": "scan.png", "credit": "A. Journal"}})
    with pytest.raises(InputError, match=r"originals.figure_1.file: there is no file 'scan.png'"):
        mine.report()
    (mine / "data/mine/scan.png").write_bytes((mine / "results/mine/figure_1.png").read_bytes())
    files = mine.report()
    assert "report/files/mine/originals/figure_1.png" in files
    for name in ("report/mine.html", "report/mine-article.html"):
        assert 'src="files/mine/originals/figure_1.png"' in files[name]
        assert "The original is from: A. Journal." in files[name]


def test_the_article_is_the_same_text_in_the_report_and_on_github(mine):
    mine.write("# Rate\n\nIt is {computed:rate}, or $a\\,b$.\n\n$$c_1$$")
    files = mine.report()
    assert "<h2>Rate</h2>\n<p>It is 0.0693, or <span" in files["report/mine-article.html"]
    assert "## Rate\n\nIt is 0.0693, or $`a\\,b`$.\n\n```math\nc_1\n```" in files["mine/article.md"]


def test_a_manuscript_that_does_not_fit_is_named_and_left_out(mine):
    mine.write("{computed:rates}")
    files = mine.report()
    assert "report/mine-article.html" not in files
    assert "The article is left out" in files["report/mine.html"]


def test_a_declaration_that_names_nothing_is_not_dropped_silently(mine):
    mine.describe(
        headline=["figur_1"],
        symbols={"Eq 1": []},
        files={"tabel_1.csv": {"licence": "CC0-1.0"}},
        findings=[{"text": "{computd:rate}", "claim": "rate"}],
    )
    warnings = list(unused_keys(mine.content()))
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
        **dict.fromkeys(("name", "title", "authors", "question", "summary"), tag),
        equations={"Eq. 1": rf"\text{{{tag}}}"},
        tables={"table_1": {"locator": tag, "columns": {"day": {}, "density": {"unit": tag}}}},
        study=tag,
        limitations=tag,
        slider=SLIDER | dict.fromkeys(("title", "label", "x", "y"), tag),
        symbols={"Eq. 1": [dict.fromkeys(("symbol", "meaning", "unit"), tag)]},
        files={"table_1.csv": {"source": tag}},
    )
    mine.edit("results/mine/by_rate.csv", "growth", tag)
    mine.edit("results/mine/by_rate.csv", "It grows", tag)
    mine.set_column("conclusions", conclusion=tag, breaks_at=tag, needs=tag)
    mine.set_column("claims", quantity=tag, note=tag, locator=tag)
    mine.write(f"---\ntitle: {tag}\n---\n{tag} {{about:study}}\n\n{{figure:figure_1}} {tag}")
    files = mine.report()
    assert [name for name, text in files.items() if tag in text and ".csv" not in name] in (
        [],
        # The author's own Markdown is passed on as it was written.
        ["mine/article.md"],
    )
    assert r"\<b\>x" in files["mine/README.md"] and "&lt;b&gt;x" in files["report/mine.html"]


def test_a_transposed_table_has_its_rows_as_columns(mine):
    columns = {"day": {"role": "exact"}, "density": {"unit": "per m²"}}
    mine.describe(tables={"table_1": {"locator": "T", "columns": columns, "transposed": True}})
    files = mine.report()
    row = "| density (per m²) | 10.0 | 20.0 | 40.0 | 80.0 |"
    assert row in files["mine/README.md"]
    row = r"density (per m\textsuperscript{2}) & 10.0 & 20.0 & 40.0 & 80.0 \\"
    assert row in files["report/files/mine/table_1.tex"]


def test_the_report_imports_no_slow_library_and_no_extra():
    code = "import sys, littoral.stages.report; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "numpy", "matplotlib", "pypandoc", "typst"} & set(loaded)
