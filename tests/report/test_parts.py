"""Wording, LaTeX and the lineage graph."""

from itertools import combinations

import pytest

from littoral.provenance.lineage import Lineage
from littoral.provenance.records import Record, Trace
from littoral.report import latex, wording
from littoral.report.lineage_graph import graph


@pytest.mark.parametrize(
    ("printed", "unit", "computed", "shown"),
    [
        ("Jan. 27", "day of year", "18.3", "Jan 18"),
        ("30/03/1998", "day of year", "89", "Mar 30"),
        ("89", "day of year", "89.2", "89.2"),
        ("27.9", "days", "27.98", "28.0"),
        ("1,730", "", "1710.67", "1,711"),
        ("rises", "1 if it holds", "0", "does not hold"),
    ],
)
def test_our_value_takes_the_form_of_the_printed_one(printed, unit, computed, shown):
    assert wording.value({"printed": printed, "unit": unit, "computed": computed}) == shown


def test_a_share_is_not_rounded_to_none_or_all():
    shares = ("0", "0.002", "0.998", "1")
    assert list(map(wording.percent, shares)) == ["0%", "1%", "99%", "100%"]


def test_text_in_latex_is_no_command():
    assert latex.escape("78% in K_1 & α₂") == r"78\% in K\_1 \& $\alpha${}$_2$"
    assert latex.escape(r"\input{x}") == r"\textbackslash{}input\{x\}"


def lineage(**reads):
    """Each step is `stage_name`, and reads the named steps or files. The artefact comes last."""
    records, steps = {}, []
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
