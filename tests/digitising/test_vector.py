"""From a vector PDF, values are as exact as the ticks: far finer than the pixels."""

from pathlib import Path

import numpy as np
import pandas as pd
import pypdfium2
import pytest

X = np.linspace(2, 98, 25)


def from_pdf(plot, command, *series):
    plot.figure.savefig(plot.folder / "plot.pdf")
    plot.image.touch()
    return command(plot.spec(*series, image="plot.pdf", dpi=100)).table


def test_a_spike_thinner_than_a_pixel(command):
    case = Path(__file__).with_name("cases") / "pdf_spike"
    outcome = command(case / "spec.yaml")
    truth = pd.read_csv(case / "truth.csv")
    top = outcome.table.loc[outcome.table.y.idxmax()]
    assert [top.x, top.y] == pytest.approx([75, 5], abs=1e-3)
    # matplotlib left out the vertices that matter by less than a ninth of a pixel.
    ours = np.interp(truth.x, outcome.table.x, outcome.table.y)
    assert np.quantile(np.abs(ours - truth.y), 0.95) < 0.005
    assert outcome.err == ""


def test_tangled_black_lines_keep_their_own_vertices(plot, command):
    one, other = np.random.default_rng(0).uniform(30, 70, (2, len(X)))
    one[5] = 90
    other[18] = 10
    plot.axes.plot(X, one, "k", X, other, "k")
    plot.axes.grid(color="k")
    table = from_pdf(
        plot,
        command,
        {"kind": "line", "through": [plot.pixel(X[5], 90)]},
        {"name": "other", "kind": "line", "through": [plot.pixel(X[18], 10)]},
    )
    for name, y in (("prey", one), ("other", other)):
        own = table[table.series == name]
        np.testing.assert_allclose(np.interp(X, own.x, own.y), y, atol=1e-3)


def test_a_line_drawn_as_segments_with_a_break(plot, command):
    y = 50 + 30 * np.sin(X)
    for at in (*range(9), *range(15, 24)):
        plot.axes.plot(X[at : at + 2], y[at : at + 2], "r")
    table = from_pdf(plot, command, {"kind": "line", "colour": "red"})
    np.testing.assert_allclose(table.y, np.interp(table.x, X, y), atol=1e-3)
    assert np.ptp(table.x) == pytest.approx(96, abs=1e-3)
    assert not table.x.between(X[9] + 0.1, X[15] - 0.1).any()


def test_markers_in_a_pile(plot, command):
    x = [10.3, 30.7, 50, 50.1, 70.2, 90.9]
    y = [12.34, 56.78, 40, 40.2, 81.05, 23.45]
    plot.axes.plot(x, y, "ko")
    np.testing.assert_allclose(from_pdf(plot, command)[["x", "y"]].T, [x, y], atol=1e-3)


def test_bars_and_their_error_bars(plot, command):
    y = np.array([31.37, 62.81, 47.05])
    spread = np.array([5.55, 9.12, 7.77])
    plot.axes.bar([20, 50, 80], y, 12, yerr=spread, capsize=5, color="0.7", edgecolor="k")
    table = from_pdf(plot, command, {"kind": "bars", "error_bars": True})
    np.testing.assert_allclose(table[["y", "y_high"]].T, [y, y + spread], atol=1e-3)


def test_a_figure_placed_on_a_turned_page(plot, command):
    """As in a paper: scaled, inside a form, and here on a page that is stored on its side."""
    y = 50 + 30 * np.sin(X)
    plot.axes.plot(X, y, "k")
    plot.figure.savefig(plot.folder / "plot.pdf")
    paper = pypdfium2.PdfDocument.new()
    source = pypdfium2.PdfDocument(plot.folder / "plot.pdf")
    page = paper.new_page(600, 500)
    form = source.page_as_xobject(0, paper).as_pageobject()
    form.transform(pypdfium2.PdfMatrix().scale(1.2, 1.2).rotate(90, ccw=True).translate(450, 20))
    page.insert_obj(form)
    page.gen_content()
    page.set_rotation(90)
    paper.save(plot.folder / "paper.pdf")
    table = command(plot.folder / "paper.pdf", "--x", 0, 100, "--y", 0, 100, "--kind", "line").table
    np.testing.assert_allclose(np.interp(X, table.x, table.y), y, atol=0.03)
