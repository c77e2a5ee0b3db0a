"""`littoral article`, through pandoc and Typst, and through TeX where that is installed."""

import re
import shutil
import subprocess
import zipfile
from contextlib import chdir

import pypdfium2
import pytest
import yaml

from littoral import PACKAGE
from littoral.article import build
from littoral.article.document import document
from littoral.cli import main
from littoral.report import latex

pytestmark = pytest.mark.xdist_group("report")
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex on the PATH")

USERS_TEXT = r"1986. Is r*K*N 5% of #a_b <b>x</b> @me $1 $2 ∞ ′ √ ∆ ϕ?"
CROWDED_CELL = "34.1 (17.7–62.7) ✓ ✓ ?"
MANUSCRIPT = r"""---
title: Growth of *Hyale* as r*K*N
author: [{name: A. Tester, affiliation: A lab, orcid: 0000-0002-1825-0097}, B. Tester]
abstract: We find {computed:rate}.
---
{about:question}

# Results

@one prints $r = {printed:rate}$ ({ref:figure_1}).

$$\begin{aligned} a &= b \\ c &= d \end{aligned}$$

We take $N_{\rm max}$^[A note.] and:
- one
- two

{figure:figure_1}

{printed_table:table_1}

{symbols:Eq. 1}

| Quantity | A | B | C | D | E |
|---|---|---|---|---|---|
| Consumption (mg C/m²/day) | 1 | 2 | 3 | 4 | 5 |
| ours | CELL | CELL | CELL | CELL | CELL |

{conclusions:answered}

# Literature cited
""".replace("CELL", CROWDED_CELL)
BIBLIOGRAPHY = r"@book{one, author={Smith, A.}, year=1990, title={The \place{Westerschelde}}}"


def article(folder, *flags):
    with chdir(folder.root):
        return main(["article", "mine", "--into", "out", *flags])


def pdf_text(path):
    pages = pypdfium2.PdfDocument(path)
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def pdflatex(folder, name):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-jobname=tex", name]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")


@pytest.fixture(scope="module")
def built(judged, tmp_path_factory):
    """The folder of an article whose paper has awkward text, and a scan."""
    folder = judged.copy(tmp_path_factory.mktemp("article") / "project")
    about = yaml.safe_load((folder / "data/mine/paper.yaml").read_text())
    about["question"] = USERS_TEXT
    about["originals"] = {"figure_1": {"file": "scan.png", "credit": "An old journal"}}
    (folder / "data/mine/paper.yaml").write_text(yaml.safe_dump(about))
    shutil.copy(folder / "results/mine/figure_1.png", folder / "data/mine/scan.png")
    (folder / "data/mine/article.md").write_text(MANUSCRIPT)
    (folder / "data/mine/references.bib").write_text(BIBLIOGRAPHY)
    assert article(folder, "--draft") == 0
    return folder / "out"


def test_the_pdf_has_the_numbers_the_users_text_and_the_provenance(built, judged):
    text = pdf_text(built / "article.pdf")
    assert "We find 0.0693." in text and "Smith (1990) prints" in text
    assert USERS_TEXT in text and "The Westerschelde" in text
    assert "This is a draft." in text and "The original is from: An old journal." in text
    assert "as r*K*N" in text and "• one • two" in text and "^[" not in text
    assert "Literature cited Smith" in text and "References" not in text
    identifier = text.partition("littoral:mine/figure_1:")[2].split()[0]
    assert identifier.encode() in (judged / "results/mine/figure_1.png").read_bytes()


def test_a_crowded_printed_table_keeps_each_number_on_one_line_with_its_marks(built):
    pages = pypdfium2.PdfDocument(built / "article.pdf")
    lines = [line for page in pages for line in page.get_textpage().get_text_range().splitlines()]
    cells = 5 * CROWDED_CELL.replace(" ", "")
    assert any(cells in line.replace(" ", "") for line in lines)


def test_the_word_file_has_real_equations_tables_and_pictures(built):
    with zipfile.ZipFile(built / "article.docx") as word:
        xml = word.read("word/document.xml").decode()
        everything = b"".join(map(word.read, word.namelist()))
        pictures = [name for name in word.namelist() if name.startswith("word/media/")]
    assert "r*K*N 5% of #a_b &lt;b&gt;x&lt;/b&gt; @me $1 $2 ∞ ′ √ ∆ ϕ?" in xml
    assert str(PACKAGE).encode() not in everything and b'<w:sz w:val="16"/>' in everything
    assert "<m:oMathPara>" in xml and xml.count("<w:tbl>") == 8 and len(pictures) == 2


@needs_tex
def test_the_latex_compiles(built):
    done = pdflatex(built, "article.tex")
    assert done.returncode == 0, done.stdout[-2000:]
    assert "We find 0.0693." in pdf_text(built / "tex.pdf").replace("ﬁ", "fi")


@needs_tex
def test_an_own_manuscript_gets_the_numbers_and_no_character_stops_it(built):
    every = latex.escape("".join(map(chr, [*range(32, 0x500), *range(0x2000, 0x2300)])) + "字")
    page = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern}\input{numbers}"
    page += r"\begin{document}%s\end{document}"
    numbers = r"\littoral{computed:rate} \littoral{printed:table_1.4.density} "
    numbers += r"\littoral{status:steady}\par "
    (built / "own.tex").write_text(page % (numbers + every.replace("}\\", "}\n\\")))
    done = pdflatex(built, "own.tex")
    assert done.returncode == 0, done.stdout[-2000:]
    assert pdf_text(built / "tex.pdf").startswith("0.0693 80.0 holds")
    (built / "own.tex").write_text(page % r"\littoral{computed:rat_e}")
    assert "There is no computed:rat_e" in pdflatex(built, "own.tex").stdout


def test_the_forms_have_what_their_specifications_require(built):
    form = yaml.safe_load((built / "metadata.yaml").read_text())
    assert form["title"] == "[Re] Growth of Hyale as r*K*N" and form["type"] == "Replication"
    assert [author["affiliations"] for author in form["authors"]] == ["1,*", "2"]
    assert [key for item in form["replication"] for key in item] == ["cite", "bib", "url", "doi"]
    assert not any(person["name"] for person in form["contributors"])
    assert (built / form["bibliography"]).is_file()
    text = (built / "codecheck.yml").read_text()
    form = yaml.safe_load(text)
    assert text.startswith("%YAML 1.1\n---\n") and not {"codechecker", "report"} & set(form)
    assert form["paper"]["authors"][0] == {"name": "A. Tester", "ORCID": "0000-0002-1825-0097"}
    assert all((built / entry["file"]).is_file() for entry in form["manifest"])


def test_the_starting_manuscript_builds_alike_twice_and_replaces_nothing_unasked(mine, capsys):
    assert article(mine) == 0
    first = {path: path.read_bytes() for path in (mine / "out").rglob("*.*")}
    (mine / "out/article.tex").write_text("edited")
    assert article(mine) == 2 and "--force" in capsys.readouterr().err
    assert (mine / "out/article.tex").read_text() == "edited"
    assert article(mine, "--force") == 0
    assert {path: path.read_bytes() for path in first} == first


def test_the_appendix_has_every_claim_and_starts_with_those_that_matter(mine):
    results = mine.content()
    manuscript = results.manuscript
    for number in range(100):
        name = f"extra_{number}"
        verdict = "differs" if number == 99 else "reproduced"
        results.cells[name] = results.cells["rate"]
        changed = {"id": name, "quantity": f"Q{number}", "verdict": verdict}
        results.deciding[name] = results.deciding["rate"] | changed
    text = document(results, manuscript, "").markdown
    assert re.findall(r"\| Q(\d+) ", text) == [str(number) for number in (99, *range(99))]


def test_stale_results_are_refused(mine, capsys):
    mine.edit("data/mine/table_1.csv", "80.0", "90.0")
    assert article(mine) == 2 and not (mine / "out").exists()
    assert "stale" in capsys.readouterr().err


def test_a_formula_that_cannot_be_typeset_is_an_error(mine, capsys):
    mine.write(r"$\nosuch{x}$")
    assert article(mine) == 2
    assert "nosuch" in capsys.readouterr().err


def test_the_missing_extra_is_named(mine, capsys, monkeypatch):
    monkeypatch.setattr(build, "find_spec", lambda _: None)
    assert article(mine) == 2
    assert "littoral[article]" in capsys.readouterr().err
