import struct
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from PIL import Image, ImageOps

from littoral.digitising.imaging.image import open_image

DOTS = [[value, value] for value in range(10, 100, 20)]
PIXEL = 100 / 308


def ink_on_nothing(image: Image.Image) -> Image.Image:
    black = Image.new("RGBA", image.size, "black")
    black.putalpha(ImageOps.invert(image.convert("L")))
    return black


def lying_on_its_side(image: Image.Image) -> Image.Image:
    turned = image.transpose(Image.Transpose.ROTATE_90)
    turned.getexif()[0x0112] = 6
    return turned


SAVED: dict[str, Callable[[Image.Image], Image.Image]] = {
    "plain.bmp": lambda image: image,
    "plain.jpg": lambda image: image,
    "palette.png": lambda image: image.quantize(16),
    "alpha.png": ink_on_nothing,
    "deep.png": lambda image: Image.fromarray(np.asarray(image.convert("L"), np.uint16) * 257),
    "deep.tif": lambda image: Image.fromarray(np.asarray(image.convert("L"), np.uint16) * 257),
    "float.tif": lambda image: Image.fromarray(np.asarray(image.convert("L"), np.float32) / 255),
    "cmyk.jpg": lambda image: image.convert("CMYK"),
    "cmyk.tif": lambda image: image.convert("CMYK"),
    "bilevel.tif": lambda image: image.convert("1", dither=Image.Dither.NONE),
    "exif.jpg": lying_on_its_side,
    "negative.png": ImageOps.invert,
}


# These change the ink itself, so it is the values that must survive.
ALTERED = ("plain.jpg", "bilevel.tif", "negative.png")


@pytest.mark.parametrize("name", SAVED)
def test_images_as_people_save_them(name: str, diagonal: Any, command: Any) -> None:
    spec = diagonal.spec(image=name)
    clean = Image.open(diagonal.image).convert("RGB")
    image = SAVED[name](clean)
    image.save(file := diagonal.folder / name, exif=image.getexif())
    if name in ALTERED:
        np.testing.assert_allclose(command(spec).table[["x", "y"]], DOTS, atol=PIXEL)
    else:
        levels = {"palette.png": 32, "cmyk.jpg": 64, "exif.jpg": 64}.get(name, 1)  # Their loss.
        assert np.abs(open_image(file.read_bytes(), file) - np.asarray(clean, int)).max() <= levels


def test_a_page_of_a_pdf(diagonal: Any, command: Any) -> None:
    with PdfPages(diagonal.folder / "paper.pdf") as pages:
        pages.savefig(Figure())
        pages.savefig(diagonal.figure)
    table = command(diagonal.spec(image="paper.pdf", page=2, dpi=100)).table
    np.testing.assert_allclose(table[["x", "y"]], DOTS, atol=PIXEL)
    assert "has 2 pages" in command(diagonal.spec(image="paper.pdf")).refusal
    assert "has no page 3" in command(diagonal.spec(image="paper.pdf", page=3)).refusal
    assert "Lower 'dpi'" in command(diagonal.spec(image="paper.pdf", page=2, dpi=5000)).refusal


@pytest.mark.parametrize("side", [8000, 15000])  # Over our limit, and over Pillow's too.
def test_an_image_too_large_to_be_a_figure(side: int, plot: Any, command: Any) -> None:
    Image.new("1", (1, 1)).save(plot.image, "BMP")
    with plot.image.open("r+b") as file:
        file.seek(18)  # Where the header has the width and the height.
        file.write(struct.pack("<ii", side, side))
    assert "too large to be a figure" in command(plot.spec()).refusal


@pytest.mark.parametrize("length", [0, 20, 3000])
def test_a_damaged_image(length: int, diagonal: Any, command: Any) -> None:
    spec = diagonal.spec()
    diagonal.image.write_bytes(diagonal.image.read_bytes()[:length])
    assert "plot.png: is damaged" in command(spec).refusal


def test_a_blank_image(plot: Any, command: Any) -> None:
    Image.new("L", (500, 400), 255).save(plot.image)
    assert "no ink at all" in command(plot.spec()).refusal
