"""`littoral digitise` turns an image, a figure spec or a WebPlotDigitizer file into CSV."""

import argparse
from pathlib import Path

from littoral.digitising.draft import Request, is_figure
from littoral.digitising.outputs import Outputs, from_file, from_image
from littoral.digitising.spec import Box
from littoral.errors import InputError
from littoral.writing.terminal import print_text

IMAGE_OPTIONS = ("x", "y", "log", "kind", "colour", "error_bars", "page", "dpi", "within", "spec")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        type=Path,
        metavar="FILE",
        help="an image or PDF, a figure spec (.yaml), "
        "or a WebPlotDigitizer project (.json, .tar) or export (.csv)",
    )
    add("--overlay", type=Path, metavar="FILE", help="write a PNG that shows what was found")
    add("--edit", type=Path, metavar="FILE", help="write an HTML page for clicking the spec")
    add("--force", action="store_true", help="overwrite the overlay, page or spec if it exists")
    add("--pixels", action="store_true", help="add each point's column and row")
    add = parser.add_argument_group("to write a spec for an image").add_argument
    ends = ("FIRST", "LAST")
    add("--y", nargs=2, metavar=ends, help="the values of the lowest and highest labelled tick")
    add("--x", nargs=2, metavar=ends, help="the same from the left; leave out for categories")
    add("--log", action="append", choices=["x", "y"], help="an axis that is logarithmic")
    add("--kind", choices=["points", "line", "bars"], help="default: points, or bars without --x")
    add("--colour", action="append", help="the colour of a series; repeat it for several")
    add("--error-bars", action="store_true", help="read the error bars too")
    add("--page", type=_above_zero, metavar="N", help="the page of a PDF or TIFF, from 1")
    add("--dpi", type=_above_zero, metavar="N", help="the resolution for a PDF (default: 150)")
    box = ("LEFT", "TOP", "RIGHT", "BOTTOM")
    add("--within", type=int, nargs=4, metavar=box, help="the pixels of one plot with its labels")
    add("--spec", type=Path, metavar="FILE", help="default: the image's name, ending in .yaml")


def _above_zero(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above zero")
    return int(text)


def run(arguments: argparse.Namespace) -> int:
    outputs = Outputs(arguments.overlay, arguments.edit, arguments.force)
    if is_figure(arguments.file):
        result = from_image(_request(arguments), arguments.spec, outputs)
    elif given := [name for name in IMAGE_OPTIONS if getattr(arguments, name)]:
        cause = f"is not an image, and --{given[0].replace('_', '-')} is for one"
        raise InputError(cause, "Leave it out, or give the image", file=arguments.file)
    else:
        result = from_file(arguments.file, outputs)
    if result:
        print_text(result.csv(arguments.pixels))
    return 0


def _request(arguments: argparse.Namespace) -> Request:
    return Request(
        image=arguments.file,
        values={axis: ends for axis in "xy" if (ends := getattr(arguments, axis))},
        log=arguments.log or [],
        kind=arguments.kind,
        colours=arguments.colour or [],
        error_bars=arguments.error_bars,
        page=arguments.page,
        dpi=arguments.dpi,
        within=Box(*arguments.within) if arguments.within else None,
    )
