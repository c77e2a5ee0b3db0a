"""`littoral digitise`: a figure spec or a WebPlotDigitizer file to CSV."""

import argparse
from pathlib import Path

from littoral.digitising.digitise import digitise
from littoral.digitising.digitised import PIXEL_COLUMNS, VALUE_COLUMNS
from littoral.digitising.spec import source_files
from littoral.errors import InputError
from littoral.writing import atomic
from littoral.writing.csv_text import to_csv
from littoral.writing.terminal import print_text


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="a figure spec (.yaml), or a WebPlotDigitizer project (.json, .tar) or export (.csv)",
    )
    parser.add_argument(
        "--overlay", type=Path, metavar="FILE", help="write a PNG that shows what was found"
    )
    parser.add_argument("--force", action="store_true", help="overwrite the overlay if it exists")
    parser.add_argument("--pixels", action="store_true", help="add each point's column and row")


def run(arguments: argparse.Namespace) -> int:
    if arguments.overlay:
        _check_overlay_path(arguments.overlay, arguments.file)
    result = digitise(arguments.file)
    if arguments.overlay:
        overlay = result.overlay()
        if overlay is None:
            remedy = "Leave out --overlay, or save a .tar project with a single image"
            raise InputError("has no image to draw an overlay on", remedy, file=arguments.file)
        atomic.write(arguments.overlay, overlay, overwrite=arguments.force)
    table = result.table.round(dict.fromkeys(PIXEL_COLUMNS, 2))
    for name in ("x_error", "y_error"):
        table[name] = [float(f"{error:.3g}") for error in table[name]]
    columns = VALUE_COLUMNS + PIXEL_COLUMNS if arguments.pixels else VALUE_COLUMNS
    # Six digits would round a decimal year to the nearest four days.
    print_text(to_csv(table[columns], digits=10))
    return 0


def _check_overlay_path(overlay: Path, file: Path) -> None:
    if overlay.suffix.lower() != ".png":
        raise InputError("an overlay is a PNG image", "End its name in .png", file=overlay)
    if overlay.exists() and any(overlay.samefile(source) for source in source_files(file)):
        raise InputError("is the image being digitised", "Choose another name", file=overlay)
