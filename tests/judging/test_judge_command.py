import csv
import io
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import pytest

from littoral.cli import main
from littoral.reading import limits


class Result(NamedTuple):
    status: int
    rows: dict
    out: str
    err: str

    @property
    def verdicts(self):
        return {name: row["verdict"] for name, row in self.rows.items()}

    def all_reproduced(self, *ids):
        return self.verdicts == dict.fromkeys(ids, "reproduced")


@pytest.fixture
def judge(tmp_path, monkeypatch, capsys):
    """Judges two texts. None leaves a file as the test wrote it."""
    monkeypatch.chdir(tmp_path)

    def run(printed, ours, *flags):
        for name, text in (("printed", printed), ("ours", ours)):
            if text is not None:
                Path(name).write_text(text, encoding="utf-8")
        status = main(["judge", "printed", "ours", *flags])
        out, err = capsys.readouterr()
        rows = {row.get("id"): row for row in csv.DictReader(io.StringIO(out))}
        return Result(status, rows, out, err)

    return run


@pytest.mark.parametrize(
    ("printed", "ours", "verdict", "note"),
    [
        ("0.50", "0.5049", "reproduced", ""),
        ("0.50", "0.505", "reproduced", ""),
        ("0.50", "0.5051", "differs", "Ours is 0.0051 higher (1%)."),
        ("0.00", "-0.03", "differs", "Ours is 0.03 lower."),
        ("1200", "1201", "differs", "Ours is 1 higher (0.083%)."),
        ("123456789012", "123456789013", "differs", "Ours is 1 higher (8.1e-10%)."),
        ("1997-04-23", "23/4/1997", "reproduced", ""),
        ("Apr 23", "1998-04-23", "reproduced", ""),
        ("1997-04-23", "1998-04-23", "differs", "Ours is 360 higher (320%)."),
        ("1997-12-31", "1998-01-01", "differs", "Ours is 1 higher (0.27%)."),
        ("<0.001", "3e-12", "reproduced", ""),
        ("<0.001", "0.0012", "differs", "Ours is 0.0002 higher than the limit."),
        ("<0.05", "0.05", "differs", "Ours is the limit itself."),
        ("≤0.05", "0.05", "reproduced", ""),
        ("≥ 5", "4.9", "differs", "Ours is 0.1 lower than the limit."),
        ("<0.001", "<2e-16", "reproduced", "Ours is only a bound, <2e-16."),
        ("<0.001", "<0.05", "untestable", "Ours is only a bound, <0.05."),
        ("0.3", "<0.05", "differs", "Ours is only a bound, <0.05."),
        ("0.3", "-0.31", "differs", "Ours is 0.61 lower (200%). Only the sign differs."),
        ("34%", "0.341", "differs", "It agrees as a fraction; write ours in percent."),
        ("0.496", "0.5", "differs", "Ours has fewer digits; write it unrounded."),
        ("0.3", "NA", "untestable", "ours has no value there."),
        ("0.3", "Inf", "differs", "Only one of the two is finite."),
        ("∞", "inf", "reproduced", ""),
        ("n.s.", "0.3", "untestable", "No number is printed."),
        ("Aug. 5", "1970-08-05", "reproduced", ""),
    ],
)
def test_one_cell(judge, printed, ours, verdict, note):
    result = judge(f"name,x\na,{printed}\n", f"name,x\na,{ours}\n")
    assert result.out.startswith("id,printed,computed,low,high,verdict,note\n")
    assert result.verdicts == {"a.x": verdict}
    assert result.rows["a.x"]["note"].endswith(note)
    assert result.status == (verdict == "differs")


def test_zeros_are_rounded_only_if_the_user_says_so(judge):
    assert judge("name,x\na,17000\n", "name,x\na,17400\n", "--rounded-zeros").status == 0
    assert judge("name,x\na,17000\n", "name,x\na,17600\n", "--rounded-zeros").status == 1


def test_labels_match_whatever_their_order_case_or_spacing(judge):
    printed = "Species,Body mass (g),Std. Errorᵃ\nP. major*,18.2,1\nS. europaea,22.0,2\nLost,1,3\n"
    ours = "sp,Std..Error,body_mass,more\ns.  EUROPAEA,2,22.04,0\nnew,0,0,0\np_major,1,18.16,0\n"
    result = judge(printed, ours)
    assert list(result.verdicts.values()) == ["reproduced"] * 4 + ["untestable"] * 2
    assert result.rows["lost.Body_mass_g"]["note"] == "ours has no row 'Lost'."
    assert "partner: 'new'" in result.err and "partner: 'more'" in result.err


@pytest.mark.parametrize(
    ("one", "other"),
    [("n", "N"), ("<5", ">5"), ("-1", "1"), ("1.5", "15"), ("α", "β"), ("1-20", "12-0")],
)
def test_labels_that_are_nearly_alike_stay_apart(judge, one, other):
    result = judge(f"k,x\n{one},1\n{other},2\n", f"k,x\n{other},2\n{one},1\n")
    assert list(result.verdicts.values()) == ["reproduced", "reproduced"]


@pytest.mark.parametrize(("printed", "ours"), [("Mass (g)", "Mass (kg)"), ("<5", ">5")])
def test_a_check_that_compares_nothing_is_an_error(judge, printed, ours):
    result = judge(f"k,x\n{printed},1\n", f"k,x\n{ours},1\n")
    assert result.status == 2 and "no row has a printed partner" in result.err


@pytest.mark.parametrize(
    "ours",
    ["x,Taxon\n１．５,e\u0301\n", ",Values,\ntaxon,y,x\né,0,1.5\n", "Run 3\n\ntaxon\tx\né\t1,5\n"],
)
def test_ours_may_be_laid_out_otherwise(judge, ours):
    assert judge("taxon,x\ne\u0301,1.5\n", ours).all_reproduced("é.x")


def test_the_user_pairs_other_names(judge):
    tables = "k,b\nConstant,1.0 (0.2)\n", "k,b,noise\n(Intercept),1,0.2\n"
    result = judge(*tables, "--pair", "Constant=(Intercept)", "b.spread=noise")
    assert result.all_reproduced("constant.b", "constant.b.spread")
    assert "Write 'Constant'" in judge(*tables, "--pair", "Constnat=(Intercept)").err


@pytest.mark.parametrize(
    "ours",
    [
        "k,x\na,0.751 (0.0498)\n",
        "k,x\na,0.751\n,(0.0498)\n",
        "k,x_se,x\na,0.0498,0.751\n",
        "k,x.spread,x\na,0.0498,0.751\n",
        "k,x,std.error\na,0.751,0.0498\n",
        ",x,x\n,mean,std\nk,,\na,0.751,0.0498\n",
    ],
)
@pytest.mark.parametrize("printed", ["k,x\na,0.75 ± 0.05\n", "k,x\na,0.75**\n,(0.05)\n"])
def test_the_parts_of_a_cell_are_found(judge, printed, ours):
    assert judge(printed, ours).all_reproduced("a.x", "a.x.spread")


def test_a_part_that_ours_lacks_is_untestable(judge):
    result = judge("k,x,y\na,1.2 (0.1),3 (2)\n", "k,x,y,se\na,1.2,3,0.1\n")
    assert result.status == 0
    assert result.verdicts["a.x.spread"] == result.verdicts["a.y.spread"] == "untestable"


def test_all_bad_cells_are_named_at_once(judge):
    result = judge("k,x,y\na,Decrease 3,1\nb,0e9999999,oops\n", "k,x,y\na,337,one\nb,0,1\n")
    assert result.status == 2 and not result.out
    for named in ("printed, line 2, column x: 'Decrease 3'", "'0e9999999'", "'oops'", "'one'"):
        assert named in result.err


def test_a_bad_cell_with_nothing_to_compare_is_only_untestable(judge):
    result = judge("k,x\nsexes,2 : 1\nage,3\n", "k,x\nage,3\n")
    assert result.status == 0 and result.rows["sexes.x"]["note"] == "It is no printed number."


def test_rows_of_whole_numbers_are_not_taken_for_a_header(judge):
    table = ",,A,B\nSex,Female,5,4\n,Male,17,16\n"
    assert len(judge(table, table, "--labels", "2").rows) == 4


def test_words_and_dashes_are_left_out(judge):
    result = judge("k,unit,x,y\na,m2,1,-\nb,g,ref,2\n", "k,x,y\na,1,NA\nb,NA,2\n")
    assert result.all_reproduced("a.x", "b.y") and "'m2', 'g', 'ref'" in result.err


def test_repeated_labels_are_told_apart_by_headings_or_more_columns(judge):
    ours = "sex,age,x\nM,old,1\nM,young,2\nF,old,3\n"
    printed = "sex,age,x\nM,old,1\n,young,2\nF,old,3\n"
    assert judge(printed, ours, "--labels", "2").all_reproduced("m_old.x", "m_young.x", "f_old.x")
    assert "2 rows are each called 'M'" in judge(ours, ours).err
    sections = "k,x\nM,\nold,1\nF,\nold,3\n"
    assert judge(sections, "k,x\nf_old,3\nm_old,1\n").all_reproduced("m_old.x", "f_old.x")


def test_a_column_without_a_heading_takes_none_from_its_neighbour(judge):
    result = judge(",,,Males,\nk,n,age,mean,sd\na,1,2,3,4\n", "k,n,age,males_mean,sd\na,1,2,3,4\n")
    assert result.all_reproduced("a.n", "a.age", "a.Males_mean", "a.Males_sd")


def test_the_empty_cells_of_short_rows_count_towards_the_limit(judge, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 8)
    result = judge("k,x,y\na,1\nb,2\nc,3\n", "k,x\na,1\n")
    assert result.status == 2 and "too large" in result.err


def test_decimal_commas(judge):
    assert judge("k;x\na;1,250\nb;0,5\n", "k,x\na,1.25\nb,0.5\n").all_reproduced("a.x", "b.x")
    assert "ambiguous" in judge("k;x\na;1,250\n", "k,x\na,1250\n").err
    assert judge(None, "k,x\na,1.25\n", "--decimal", "comma").all_reproduced("a.x")


LATEX = r"""
\begin{table}\caption{Growth}
\begin{tabular}{@{\extracolsep{5pt}}lp{2cm}c} \toprule % a & comment
 & \multicolumn{2}{c}{\textit{Model}} \\ \cmidrule(lr){2-3}
 & A & B \\[-1.8ex] \midrule
$\beta_1$ & $-$0.32$^{***}$ & $2.1 \times 10^{-3}$ \\
 & (0.05) & \\
R\&D & \textbf{12\%}\textsuperscript{a,b} & $<$\,0.001 \\ \bottomrule
\multicolumn{3}{l}{$^{*}$p$<$0.1} \\
\end{tabular}\end{table}
"""
MARKDOWN = r"""Table 1, with a | in its title

Term | A | B
:--|--:|---
β<sub>1</sub> | −0.32\*\*\*<br>(0.05) | 2.1 × 10<sup>−3</sup>
*R&amp;D* | **12%**^a^ | $< 0.001$

Notes follow.
"""


@pytest.mark.parametrize("printed", [LATEX, MARKDOWN])
def test_pasted_source(judge, printed):
    result = judge(printed, "k,A,A_se,B\nβ1,-0.318,0.052,0.00213\nR&D,12.3,NA,1e-5\n")
    assert list(result.verdicts.values()) == ["reproduced"] * 5
    assert "2 tables" in judge(printed + printed, None).err


def tabular(body):
    return rf"\begin{{tabular}}{{lll}} {body} \end{{tabular}}"


@pytest.mark.parametrize(
    "body",
    [
        r"k & j & x \\ & a & 1 \\ \multirow{-2}{6em}{P} & b & 2 \\"
        r" & a & 3 \\ \multirow{-2}{6em}{Q} & b & 4",
        r"k & j & x \\ \multirow{2}{*}{P} & a & 1 \\ & b & 2 \\"
        "\n[1em]\n"
        r"Q & a & 3 \\ \cmidrule(l{3pt}r{3pt}){2-3} & b & \makecell[c]{\bfseries 4} \\"
        r"Notes: & & * 10 percent level \\ & & ** 5 percent level",
    ],
)
def test_a_group_keeps_its_rows_wherever_latex_puts_its_label(judge, body):
    result = judge(tabular(body), "k,j,x\nQ,b,4\nP,a,1\nQ,a,3\nP,b,2\n", "--labels", "2")
    assert result.all_reproduced("p_a.x", "p_b.x", "q_a.x", "q_b.x")


@pytest.mark.parametrize("cell", [r"\frac{1}{2}", r"\sqrt{12}", r"\minus 12", r"\lesssim 12"])
def test_a_number_is_not_read_through_an_unknown_command(judge, cell):
    result = judge(tabular(rf"k & x \\ \species{{a}} & ${cell}$"), "k,x\na,12\n")
    assert result.status == 2 and "is no printed number" in result.err


@pytest.mark.parametrize(
    ("printed", "ours", "flags", "cause"),
    [
        ("k,j,x\n,a,1\nP,b,2\n,a,3\nQ,b,4\n", "k,j,x\nP,a,1\n", ["--labels", "2"], "first row"),
        ("k,x,y\na,1,2\n", "\tx\ty\na\t1\n", [], "unequal length"),
        ("k,x,y\na,1,2\n", "k\t\tx\ty\na\t9\t1\n", [], "unequal length"),
        ("k,x\n1,1\n2,2\n", ",x\n0,1\n1,2\n", [], "only numbered"),
        ("k,x\nCD4+,1\n", "k,x\nCD4-,2\n", [], "no row has"),
        ("k,x\nCD4+,1\n", "k,x\nCD4,2\n", [], "no row has"),
        ("k,Mass (g),Mass (%)\na,1,5\n", "k,mass\na,1\n", [], "no column has"),
    ],
)
def test_what_could_be_paired_wrongly_is_refused(judge, printed, ours, flags, cause):
    result = judge(printed, ours, *flags)
    assert result.status == 2 and cause in result.err


@pytest.mark.parametrize(
    ("header", "cell", "ours"),
    [
        ("Mass (SD)", "3.5 (1.0)", "mass_sd,mass_se,mass\n1,0.1,3.5"),
        ("Mean ± s.e.", "3.5 ± 0.1", "sd,se,mean\n1,0.1,3.5"),
        ("n (%)", "35 (10.0)", "n_percent,n\n10,35"),
        ("OR (95% CI)", "3 (1 to 5)", "or,min,max,conf.low,conf.high\n3,0,9,1,5"),
        ("Mass (SD)", "3.5 (1.0)", "Mass (SD)\n3.51 (1.02)"),
    ],
)
def test_a_header_says_what_its_brackets_hold(judge, header, cell, ours):
    names, values = ours.split("\n")
    result = judge(f"k,{header}\nMártir,{cell}\n", f"k,{names}\nmartir,{values}\n")
    assert set(result.verdicts.values()) == {"reproduced"}


@pytest.mark.parametrize("ours", ["k,x,min,max\na,6,5,8\n", "k,x\na,6 (8-5)\n"])
def test_a_range_may_be_printed_from_its_top(judge, ours):
    assert judge("k,x\na,6 (8-5)\n", ours).all_reproduced("a.x", "a.x.min", "a.x.max")


def test_a_part_is_not_guessed(judge):
    tables = "k,x\na,3.5 ± 1.0\n", "k,x,se,sd\na,3.5,0.1,1\n"
    assert "has 'se', 'sd'. Pair 'x.spread'" in judge(*tables).rows["a.x.spread"]["note"]
    assert judge(*tables, "--pair", "x.spread=sd").all_reproduced("a.x", "a.x.spread")
    result = judge("k,x\na,3.5 (n = 12)\n", "k,x,sd\na,3.5,1\n")
    assert result.verdicts == {"a.x": "reproduced", "a.x.extra": "untestable"}


def test_a_miss_names_a_partner_that_is_called_otherwise(judge):
    note = judge("k,R2 (adj)\na,0.5\n", "k,R2\na,0.6\n").rows["a.R2_adj"]["note"]
    assert note.endswith("Ours is from the column 'R2'.")


def test_a_workbook_has_the_digits_that_it_shows(judge):
    book = openpyxl.Workbook()
    book.active.append(["k", "x"])
    for label, value, form in [("a", 0.5, "0.00"), ("b", 0.3449, "0.0%"), ("c", 1.25, "General")]:
        book.active.append([label, value])
        book.active.cell(book.active.max_row, 2).number_format = form
    book.save("printed")
    result = judge(None, "k,x\na,0.52\nb,34.53\nc,1.254\n")
    assert [row["printed"] for row in result.rows.values()] == ["0.50", "34.5%", "1.25"]
    assert list(result.verdicts.values()) == ["differs", "reproduced", "reproduced"]


def test_a_value_that_a_merged_cell_hides_is_not_judged(judge):
    book = openpyxl.Workbook()
    for row in (["k", "x", "y"], ["a", 1, 9], ["b", 2, 3]):
        book.active.append(row)
    book.active.merged_cells.add("B2:C2")  # Unlike merge_cells, this keeps the hidden value.
    book.save("printed")
    assert judge(None, "k,x,y\na,1,1\nb,2,3\n").all_reproduced("a.x", "b.x", "b.y")


@pytest.mark.parametrize("doses", [(2, 1), (0, 1), (0.5, 10)])
def test_what_pandas_writes(judge, doses):
    frame = pd.DataFrame({"dose": doses, "x": [1e-7, 2.0]})
    printed = f"Dose,x\n{doses[1]},2.0\n{doses[0]},1e-7\n"
    by_dose = frame.set_index("dose")
    for ours in (frame, by_dose, by_dose.rename_axis(None)):
        assert list(judge(printed, ours.to_csv()).verdicts.values()) == ["reproduced"] * 2


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_what_r_writes(judge):
    """The printed numbers are those that R's own summary of this model shows."""
    script = """x <- coef(summary(lm(dist ~ speed, cars)))
        write.csv(x, "1"); write.csv2(x, "2"); write.table(x, "3")
        write.csv(data.frame(term = rownames(x), x, row.names = NULL), "4")"""
    subprocess.run(["Rscript", "-e", script], check=True)
    printed = ",Estimate,Pr(>|t|)\nIntercept,-17.58 (6.76),0.012*\nSpeed,3.93 (0.42),<.001\n"
    for name in "1234":
        result = judge(printed, Path(name).read_text())
        assert list(result.verdicts.values()) == ["reproduced"] * 6


@pytest.mark.parametrize(
    ("ours", "status", "note"),
    [
        ("a,1.51\nb,2", 0, "Known."),
        ("a,1.5\nb,3", 1, "New: the known verdict is reproduced."),
        ("a,1\nb,2", 1, "New: the known verdict is differs."),
        ("a,1.7\nb,2", 1, "New: ours was 1.5."),
        ("a,1.5", 1, "New: the known verdict is reproduced."),
    ],
)
def test_only_news_fails_against_an_earlier_output(judge, ours, status, note):
    Path("known").write_text(judge("k,x\na,1.0\nb,2.0\n", "k,x\na,1.5\nb,2\n").out)
    result = judge(None, f"k,x\n{ours}\n", "--known", "known")
    assert result.status == status
    assert any(row["note"].startswith(note) for row in result.rows.values())


def test_a_known_value_may_have_a_decimal_comma(judge):
    Path("known").write_text("id;computed\na.x;1,5\n")
    assert judge("k,x\na,1.0\n", "k,x\na,1.51\n", "--known", "known").status == 0
    result = judge(None, "k,x\na,1.7\n", "--known", "known")
    assert result.rows["a.x"]["note"].startswith("New: ours was 1.5.")


def test_a_list_of_ids_is_enough_and_a_stale_one_is_named(judge):
    Path("known").write_text("id\na.x\n")
    assert judge("k,x\na,1\n", "k,x\na,2\n", "--known", "known").status == 0
    assert judge("k,x\na,1\nb,1\n", "k,x\na,2\nb,2\n", "--known", "known").status == 1
    result = judge("k,y\na,1\n", "k,y\na,2\n", "--known", "known")
    assert result.status == 2 and "known, line 2" in result.err


def test_reports_for_ci(judge):
    tables = "k,x\na,1\n<b>|,2\nc,3\n", "k,x\na,1\nc,4\n"
    flags = "--junit", "out.xml", "--markdown", "out.md"
    assert judge(*tables, *flags).status == 1
    cases = ElementTree.parse("out.xml").iter("testcase")
    assert [[child.tag for child in case] for case in cases] == [[], ["skipped"], ["failure"]]
    assert "| c.x | 3 | 4 | differs |" in Path("out.md").read_text()
    assert r"\<b\>\|" in Path("out.md").read_text()
    assert "--force" in judge(*tables, *flags).err
    assert "replace an input" in judge(*tables, "--junit", "ours", "--force").err
    assert "the other report" in judge(*tables, "--junit", "both", "--markdown", "./both").err


@pytest.mark.parametrize("width", [40, 60, 80])
def test_a_terminal_shows_the_misses_within_its_width(judge, monkeypatch, width):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", str(width))
    shown = judge(
        "k,x\nfine,1\na rather long label,0.30\n", "k,x\nfine,1\na rather long label,-0.3\n"
    ).out
    assert max(map(len, shown.splitlines())) <= width
    assert "-0.3" in shown and "fine" not in shown


def test_it_imports_no_heavy_library(judge):
    judge("k,x\na,1\n", "k,x\na,1\n")
    code = (
        "import sys; from littoral.cli import main; main(['judge', 'printed', 'ours']);"
        "assert not {'numpy', 'pandas', 'openpyxl', 'snakemake'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)


def test_it_agrees_with_the_checkers_of_three_papers(judge, reference):
    """Hardwicke et al. compared 81 numbers. Their files drop the zeros of .00 and .70."""
    files = sorted((reference / "printed_and_obtained").glob("*.csv"))
    rows = [row for file in files for row in csv.DictReader(file.read_text().splitlines())]
    printed = "number,value\n"
    ours = "number,value\n"
    for at, row in enumerate(rows):
        text = row["reportedValue"]
        if row["eyeballCheck"] != "NA":
            text = f"<{text}"
        elif row["articleID"].startswith("16-2"):
            text = f"{float(text):.2f}"
        printed += f"n{at},{text}\n"
        ours += f"n{at},{row['obtainedValue']}\n"
    expected = ["reproduced" if row["comparisonOutcome"] == "MATCH" else "differs" for row in rows]
    assert len(rows) == 81 and list(judge(printed, ours).verdicts.values()) == expected
