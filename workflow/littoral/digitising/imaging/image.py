"""Opens an image, or a page of a PDF, as 8-bit RGB the way a viewer shows it."""

import io
import warnings
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from littoral.digitising.imaging.arrays import Picture
from littoral.digitising.spec import DPI
from littoral.errors import InputError

# An A4 page at 600 dpi has 35 million.
MAX_PIXELS = 50_000_000
FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP")
SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".gif", ".webp")


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024]


def pdf_scale(dpi: float) -> float:
    """Return the pixels per point at which a PDF is drawn.

    It is a hair less than exact, or a page of 360.00001 pixels would be stretched to 361.
    """
    return dpi / 72 * (1 - 1e-6)


def open_image(content: bytes, file: Path, page: int | None = None, dpi: float = DPI) -> Picture:
    """Return the picture in a file, given its content. `file` is only named in errors."""
    if is_pdf(content):
        return _draw_pdf(content, file, page, dpi)
    try:
        with warnings.catch_warnings():
            # Our own limit is lower than the one that Pillow warns of.
            warnings.simplefilter("ignore")
            image = Image.open(io.BytesIO(content), formats=FORMATS)
            pages = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
            # Scanners often store a thumbnail as a second page, so the first is the default.
            image.seek(_page_index(page or 1, pages, file))
            if image.width * image.height > MAX_PIXELS:
                raise _too_large(file)
            return _as_rgb(ImageOps.exif_transpose(image))
    except Image.DecompressionBombError:
        raise _too_large(file) from None
    except (OSError, ValueError, SyntaxError, EOFError):
        cause = "is damaged, or is not a PNG, JPEG, TIFF, BMP, GIF, WebP or PDF file"
        raise InputError(cause, "Save the figure again as PNG", file=file) from None


def _as_rgb(image: Image.Image) -> Picture:
    if image.mode.startswith(("I", "F")):
        # Pillow would clip deep greys at 255 instead of scaling them.
        grey = np.nan_to_num(np.asarray(image, np.float32)).clip(min=0)
        image = Image.fromarray((grey * (255 / (grey.max() or 1))).round().astype(np.uint8))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return np.asarray(image.convert("RGB"))


def _draw_pdf(content: bytes, file: Path, page: int | None, dpi: float) -> Picture:
    import pypdfium2  # type: ignore[import-untyped]

    try:
        with pypdfium2.PdfDocument(content) as document:
            sheet = document[_page_index(page, len(document), file)]
            width, height = sheet.get_size()
            if width * height * (dpi / 72) ** 2 > MAX_PIXELS:
                raise _too_large(file, "Lower 'dpi' in the spec")
            return np.array(sheet.render(scale=pdf_scale(dpi)).to_pil().convert("RGB"))
    except pypdfium2.PdfiumError:
        cause = "the PDF is damaged or needs a password"
        raise InputError(cause, "Save the page as PNG", file=file) from None


def _page_index(page: int | None, pages: int, file: Path) -> int:
    if page is None and pages > 1:
        raise InputError(f"has {pages} pages", "Name one with 'page' in the spec", file=file)
    if (page or 1) > pages:
        raise InputError(f"has no page {page}", f"Set 'page' to {pages} or less", file=file)
    return (page or 1) - 1


def _too_large(file: Path, remedy: str = "Crop it to the figure, or scale it down") -> InputError:
    cause = f"is too large to be a figure (over {MAX_PIXELS // 10**6} million pixels)"
    return InputError(cause, remedy, file=file)
