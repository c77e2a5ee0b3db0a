"""From an image and the values of its first and last ticks to a spec and its values."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from PIL import Image

from littoral.digitising.axes.frame import find_ticks
from littoral.digitising.imaging.image import open_image

DOTS = [[value, value] for value in range(10, 100, 20)]
ENDS = ("--x", 0, 100, "--y", 0, 100)


def rotate_labels(axes):
    axes.tick_params("y", labelrotation=90)


def shade_panel(axes):
    axes.set_facecolor("0.92")
    axes.spines[:].set_visible(False)
    axes.grid(color="white")
    axes.set_axisbelow(True)


def detach_axes(axes):
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_position(("outward", 8))


STYLES = {
    "plain": lambda axes: None,
    "inward": lambda axes: axes.tick_params(direction="in", top=True, right=True),
    "minor": lambda axes: axes.minorticks_on(),
    "grid": lambda axes: axes.grid(color="k"),
    "past the last tick": lambda axes: axes.set(xlim=(-7, 113), ylim=(-13, 107)),
    "rotated": rotate_labels,
    "shaded": shade_panel,
    "detached": detach_axes,
}


@pytest.mark.parametrize("style", STYLES)
def test_the_labelled_ticks_are_found(style, plot):
    plot.add_diagonal()
    plot.axes.set(xlabel="Day", ylabel="Density", title="(a)")
    STYLES[style](plot.axes)
    ticks = find_ticks(open_image(plot.draw().read_bytes(), plot.image))
    truth = np.array([plot.pixel(value, value) for value in range(0, 101, 20)])
    for along, axis in enumerate("xy"):
        np.testing.assert_allclose(ticks[axis].labelled[:, along], truth[:, along], atol=0.5)
        assert ticks[axis].doubts == []


def test_the_spec_is_the_record(diagonal, command):
    image = diagonal.image
    spec = diagonal.folder / "plot.yaml"
    outcome = command(image, *ENDS)
    np.testing.assert_allclose(outcome.table[["x", "y"]], DOTS, atol=0.2)
    assert "Unsure" not in outcome.err
    assert command(spec).out == outcome.out
    spec.write_text(corrected := spec.read_text() + "exclude: [[1, 1, 2, 2]]\n")
    assert "--force" in command(image, *ENDS).refusal
    assert spec.read_text() == corrected
    assert command(image, *ENDS, "--spec", diagonal.folder / "specs/a.yaml").out == outcome.out


def test_a_tilted_scan_with_dates_and_a_log_axis(command, tmp_path):
    image = shutil.copy(Path(__file__).parents[2] / "docs/examples/scan.png", tmp_path)
    command(image, "--x", "1975-01-01", "1976-01-01", "--y", 1, 1000, "--log", "y")
    spec = yaml.safe_load((tmp_path / "scan.yaml").read_text())
    assert (spec["x"]["scale"], spec["y"]["scale"]) == ("date", "log")
    pixels = [tick["pixel"] for tick in spec["y"]["ticks"]]
    np.testing.assert_allclose(pixels, [[79, 382.4], [70, 33.4]], atol=0.5)


def test_bars_need_only_the_y_axis(plot, command):
    plot.axes.bar([20, 50, 80], [30, 60, 45], 12, yerr=8, capsize=5, color="0.7", edgecolor="k")
    table = command(plot.draw(), "--y", 0, 100, "--error-bars").table
    assert list(table) == ["series", "x", "y", "x_error", "y_error", "y_low", "y_high"]
    np.testing.assert_allclose(table[["x", "y_high"]], [[1, 38], [2, 68], [3, 53]], atol=0.5)


def test_a_value_that_does_not_suit_the_ticks_is_doubted(diagonal, command):
    assert "not a round number" in command(diagonal.image, *ENDS[:5], 80).err
    assert "Unsure" in (diagonal.folder / "plot.yaml").read_text()


def test_one_of_two_plots(diagonal, command):
    both = Image.new("RGB", (1000, 400))
    for left in (0, 500):
        both.paste(Image.open(diagonal.image), (left, 0))
    both.save(image := diagonal.folder / "both.webp", lossless=True)
    assert "several plots" in command(image, *ENDS).err
    outcome = command(image, *ENDS, "--within", 500, 0, 1000, 400, "--force", "--pixels")
    np.testing.assert_allclose(outcome.table[["x", "y"]], DOTS, atol=0.2)
    assert outcome.table.column.min() > 500 and "Unsure" not in outcome.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--x", 0, 1), "--y FIRST LAST"),
        (("--y", 0, "many"), "not two numbers"),
        (("--y", 0, 10, "--log", "y"), "above zero"),
        (("--y", 0, 10, "--within", 200, 100, 300, 200), "found no y axis"),
        (("--y", 0, 10, "--kind", "line"), "needs an x axis"),
        (("--y", 0, 10, "--colour", "reddish"), "not a colour"),
        (("--y", 0, 10, "--edit", "page.txt"), ".html"),
    ],
)
def test_bad_requests_write_nothing(words, cause, diagonal, command):
    assert cause in command(diagonal.image, *words).refusal
    assert list(diagonal.folder.iterdir()) == [diagonal.image]


def test_a_refusal_leaves_the_overlay_and_the_page(diagonal, command):
    overlay = diagonal.folder / "overlay.png"
    page = diagonal.folder / "page.html"
    outcome = command(diagonal.spec({"colour": "red"}), "--overlay", overlay, "--edit", page)
    assert outcome.code == 2 and "found no points" in outcome.err
    assert Image.open(overlay).width == 500
    assert "found no points" in page.read_text() and str(diagonal.folder) not in page.read_text()


def test_published_figures_give_the_analysts_ticks(reference):
    folder = reference / "published_figures"
    clicks = pd.read_csv(folder / "ticks.csv").groupby("image")["row"]
    for name in ("004_Black2000_asat.png", "Ghannoum2007_asat.jpg", "Thuynsma2016_biomass.jpg"):
        rows = clicks.get_group(name).to_numpy()
        found = find_ticks(open_image((folder / name).read_bytes(), folder))["y"].labelled[:, 1]
        assert np.abs(found - rows[:, None]).min(axis=1).max() < 0.01 * np.ptp(rows)
