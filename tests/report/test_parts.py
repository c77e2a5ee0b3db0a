"""Wording, LaTeX and the lineage graph."""

import html
from itertools import combinations

import pytest

from littoral.provenance.lineage import Lineage
from littoral.provenance.records import Record, Trace
from littoral.report import latex, markup, wording
from littoral.report.lineage_graph import graph
from littoral.report.printed_tables import PrintedTable
from littoral.writing.markdown_text import prose


@pytest.mark.parametrize(
    ("printed", "unit", "computed", "shown"),
    [
        ("Jan. 27", "day of year", "18.3", "Jan 18"),
        ("30/03/1998", "day of year", "89", "Mar 30"),
        ("89", "day of year", "89.2", "89.2"),
        ("27.9", "days", "27.98", "28.0"),
        ("1,730", "", "1710.67", "1,711"),
        ("-2.97E-4", "", "-2.99e-05", "−2.99×10⁻⁵"),
        ("rises", "1 if it holds", "0", "does not hold"),
    ],
)
def test_our_value_takes_the_form_of_the_printed_one(printed, unit, computed, shown):
    assert wording.value({"printed": printed, "unit": unit, "computed": computed}) == shown


@pytest.mark.parametrize(
    ("printed", "computed", "shown"),
    [
        ("0.2", "0.152", "0.2"),
        ("7.25E4", "72954", "7.30E4"),
        ("5.07·10^-11", "4.4e-11", "4.40·10⁻¹¹"),
        ("1,730", "1710.67", "1,711"),
        ("-.5", "-0.04", "−0.04"),
    ],
)
def test_in_a_printed_table_ours_has_the_printed_precision(printed, computed, shown):
    row = {"printed": printed, "computed": computed, "unit": "", "reading": "as-printed"}
    row |= {"verdict": "differs", "evidence": "independent"}
    table = PrintedTable(name="", locator="", corner="", columns=[], lines=[])
    assert table.our_number(row) == f"{shown}\xa0✗"


def test_a_capital_changes_no_unit_or_symbol():
    texts = ("counts by day", "état", "pH by day", "mRNA", "µg of carbon", "δ by day")
    expected = ["Counts by day.", "État.", "pH by day.", "mRNA.", "µg of carbon.", "δ by day."]
    assert [wording.sentence(text) for text in texts] == expected


def test_a_share_is_not_rounded_to_none_or_all():
    shares = ("0", "0.002", "0.998", "1")
    assert list(map(wording.percent, shares)) == ["0%", "1%", "99%", "100%"]


def test_text_in_latex_is_no_command():
    assert latex.escape("78% in K_1 & α₂") == (
        r"78\% in K\_1 \& \ensuremath{\alpha}\textsubscript{2}"
    )
    assert latex.escape(r"\input{x} *Hyale*") == r"\textbackslash{}input\{x\} \textit{Hyale}"


@pytest.mark.parametrize(
    "text",
    [
        "r*K*N",
        "(1-x)*K*(y) or 2 * 3 * 4",
        "1986. A dry year",
        "3) Third",
        "# of eggs",
        "- 4 degrees",
        "$5 or $x$, [a](b) <i> &amp; a_b _c_ \\n @me 1--2",
        "0.52** and 0.4**",
    ],
)
def test_a_users_text_reads_the_same_in_markdown_and_html(text):
    assert html.unescape(markup.markdown(prose(text))) == f"<p>{text}</p>\n"
    assert html.unescape(markup.italics(text)) == text


def test_a_notebooks_markdown_has_no_raw_html_or_image():
    assert "<img" not in markup.markdown("<img src=x> ![a](b.png)")


def test_species_names_are_in_italics():
    text = "*T. discipes* (*Hyale nigra*'s prey)"
    assert markup.italics(text).count("<i>") == markup.markdown(prose(text)).count("<em>") == 2


@pytest.mark.parametrize("name", ["aligned", "split", "align*", "eqnarray"])
def test_an_equation_of_two_lines_has_two_rows_that_line_up(name):
    math = markup.mathml(rf"\begin{{{name}}} a &= b \\ c &= d \end{{{name}}}")
    assert (math.count("<mtr"), math.count("<mtd")) == (2, 4)


def test_an_equation_that_is_not_understood_is_shown_as_written():
    assert markup.mathml(r"\nosuch{x}") == r"<code>\nosuch{x}</code>"


def lineage(**reads):
    """Each step is `stage_name`, and reads the named steps or files. The artefact comes last."""
    records = {}
    steps = []
    for step, names in reads.items():
        stage, name = step.split("_")
        record = records.setdefault(stage, Record(f"{stage}_p", "p", {}, {}, {}, {}, {}))
        record.steps[name] = Trace(files=[name], reads=names)
        steps.append((record, record.steps[name]))
    files = {name: "" for names in reads.values() for name in names if "/" in name}
    return Lineage(steps[::-1], sources=files)


def test_the_graph_leads_downwards_without_overlaps_or_implied_arrows():
    drawn = graph(
        lineage(
            estimate_a=["data/raw.csv"],
            simulate_b=["a", "data/raw.csv"],
            simulate_c=["data/other.csv"],
            plot_f=["a", "b", "c"],
        )
    )
    y = {node.label: node.y for node in drawn.nodes}
    assert y["raw.csv"] < y["a"] < y["b"] < y["f"] > y["c"] > y["other.csv"]
    assert len(drawn.arrows) == 5
    for one, other in combinations(drawn.nodes, 2):
        assert one.y != other.y or abs(one.x - other.x) > (one.width + other.width) / 2


def test_a_job_of_many_steps_is_one_node():
    drawn = graph(lineage(**{f"simulate_{n}": [] for n in "abcde"}, plot_f=list("abcde")))
    assert [node.label for node in drawn.nodes] == ["5 steps", "f"]
