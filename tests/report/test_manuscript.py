"""Placeholders, citations and errors of a manuscript. The paper doubles every ten days."""

import pytest

from littoral.errors import InputError
from littoral.report.bibliography import parse_bibtex
from littoral.report.manuscript import read_manuscript
from littoral.report.markdown_tables import symbols_table

pytestmark = pytest.mark.xdist_group("report")

BIBLIOGRAPHY = r"""
@comment{none, author={No One}}
@article{one, author = {M{\"u}ller, A.}, year = 1990, title = {On \emph{Hyale {n}igra}, again},
  journal = "Sea, {"}and{"} Shore", pages = {1--9}}
@book{two, author = {A. Smith and B. Jones and C. Brown}, title = {Ponds}}
@misc{three, author = {{Food and Fish Board}}, date = {2001-05}}
"""


def filled(mine, text):
    mine.write(text, BIBLIOGRAPHY)
    manuscript = read_manuscript(mine.content())
    body = manuscript.body(lambda exhibit: f"{exhibit.caption}\n{exhibit.table}")
    return manuscript.write_citations(body).replace("\xa0", " ").strip()


def test_each_placeholder_gives_its_value(mine):
    expected = {
        "{printed:rate} {printed:table_1.4.density|.0f}": "0.069 80",
        # ln 2 / 10 = 0.0693147
        "{computed:rate} {computed:rate@deciding|.5f}": "0.0693 0.06931",
        "{verdict:rate} {computed:rises} {status:steady}": "reproduced holds holds",
        "{because:steady}": "We find 0.0693 (printed 0.069).",
        "{cell:by_rate; y; setting=100.0;\nx=2} {cell:growth; density; day=30}": "100,000 80",
        "{count:conclusions} {count:reproduced}": "1 2",
        "{setting:wrong_models} {count:claims} {count:differs; model} {count:holds}": "10 2 0 1",
        "$y = {cell:by_rate; y; setting=10; x=2}_{a:b}$": "$y = {1{,}000}_{a:b}$",
        r"`{computed:x}` \{computed:x} me@example.org<!-- {computed:x} -->": (
            r"`{computed:x}` \{computed:x} me@example.org"
        ),
        "#\xa0A heading\0": "# A heading",
        "There are\n{count:claims}. So": "There are\n2\\. So",
        "1986. Is r*K*(1-N)*N *Hyale*'s `a*b`?": r"1986\. Is r\*K\*(1-N)\*N *Hyale*'s `a*b`?",
        "\\begin{equation}\nr = {printed:rate}\\label{a}\n\\end{equation}": (
            r"$$\begin{aligned}r = {0.069}\end{aligned}$$"
        ),
        "Müller [-@one, p. 3]": "Müller (1990, p. 3)",
        "$5 is {printed:rate} of $6": "$5 is 0.069 of $6",
        "@one [see @two, p. 3; @three]": (
            "Müller (1990) (see Smith et al. n.d., p. 3; Food and Fish Board 2001)"
        ),
    }
    assert filled(mine, "\n\n".join(expected)).split("\n\n") == list(expected.values())


def test_a_printed_bound_keeps_its_sign_in_another_format(mine):
    mine.set_column("printed", printed="P < 0.05", value="0.05")
    assert filled(mine, "{printed:rate|.0%}") == r"\<5%"


def test_a_quoted_setting_is_noted_so_that_a_change_makes_the_report_stale(mine):
    mine.write("{setting:wrong_models}")
    content = mine.content()
    assert content.manuscript and content.settings == {"mine.wrong_models": 10}


def test_blocks_are_numbered_and_may_be_referred_to_before_they_stand(mine):
    text = filled(
        mine,
        "{ref:by_rate}, {ref:figure_1}\n\n{claims:rate}\n\n{figure:figure_1} At\n{printed:rate}."
        "\n\n{table:by_rate; x as Day; y|.1f; setting=10} Tenfold.\n\nThe end.",
    )
    assert text.startswith("Table 2, Figure 1\n") and text.endswith("\n\nThe end.")
    assert "**Figure 1.** At 0.069." in text
    assert "| 0.069 (0.0685 to 0.0695) | 0.0693 (" in text
    assert (
        "Tenfold.\n| Day | y |\n| --- | --: |\n| 0 | 10.0 |\n| 1 | 100.0 |\n| 2 | 1000.0 |" in text
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_manuscript_reads_alike_however_it_was_saved(mine, encoding):
    text = "---\r\ntitle: Étang\r\n---\r\n{figure:figure_1} One.\r\n\r\nTwo."
    (mine / "data/mine/article.md").write_bytes(text.encode(encoding))
    manuscript = read_manuscript(mine.content())
    assert manuscript.title == "Étang" and manuscript.figures[0].caption.endswith("** One.")


def test_each_mistake_is_one_error_with_its_line(mine):
    mistakes = {
        "{computed:rates}": "no claim 'rates'. Write 'rate'",
        "{computed:rate@mended}": "no reading of rate called 'mended'",
        "{computd:rate}": "Write 'computed'",
        "{computed:rate|q}": "'q' is no format",
        "{printed:rises|.1f}": "'rises throughout' is no number",
        "{count:holds; extension}": "only claims have a kind of test",
        "{needs:steady}": "is empty in the results",
        "{cell:by_rate; y; setting=10}": "3 rows match",
        "{cell:by_rate; y; setting=7}": "no row with setting '7'",
        "{figure:figure_2}": "no figure 'figure_2'",
        "{table:growth}": "has 61 rows",
        "See {figure:figure_1}": "cannot stand inside a sentence",
        "{ref:figure_1}": "no figure or table here",
        "[@none]": "no entry in references.bib",
        "![a](b.png)": "must come from the results",
    }
    for text, message in mistakes.items():
        with pytest.raises(InputError, match=f"article.md, line 6: .*{message}"):
            filled(mine, f"---\ntitle: T\n---\nFirst.\n\n{text}")
    with pytest.raises(InputError, match=r"key titel: no such key. Write 'title'"):
        filled(mine, "---\ntitel: T\n---\n")


def test_a_reference_is_listed_without_its_latex():
    references = parse_bibtex(BIBLIOGRAPHY)
    assert list(references) == ["one", "two", "three"]
    assert references["one"].text == (
        'Müller, A. (1990). On *Hyale nigra*, again. Sea, "and" Shore, 1–9.'
    )


def test_names_abbreviations_and_commands_of_a_real_bibliography():
    references = parse_bibtex(r"""
        @String{ME = "Mar. Ecol."}
        @article{a, author = {Martin M\" achler and Anna Ber\k esewicz}, crossref = {b},
          title = {Using \pkg{deSolve} in \v{C}esko}}
        @article{b, author = {H. van Dijk and others}, year = 2001, journal = me}
        @book{c, author = {S{\o}ren Ki{\o}rboe and Fran\c{c}ois Mart\'{\i}n}}""")
    first, second, third = references.values()
    assert (
        first.text
        == "Martin Mächler and Anna Beręsewicz (2001). Using deSolve in Česko. Mar. Ecol."
    )
    assert first.authors == "Mächler and Beręsewicz"
    assert (second.authors, third.authors) == ("van Dijk et al.", "Kiørboe and Martín")


def test_a_species_beside_a_symbols_value_is_in_italics(mine):
    symbol = {"symbol": "N", "meaning": "density", "printed": "table_1.*.density"}
    mine.describe(symbols={"Eq. 1": [symbol]})
    results = mine.content()
    name = "table_1.1.density"
    results.cells[name] = results.cells[name]._replace(row="*Hyale*")
    assert "(*Hyale*)" in symbols_table(results, ["Eq. 1"])
