"""`littoral fit`: one of the papers' models on the user's table."""

import argparse
from functools import partial

from littoral.analysis import methods
from littoral.commands.table_io import add_table_options, analyse, show
from littoral.reading.table import Kind

_KINDS: dict[str, tuple[Kind, Kind]] = {
    "logistic": ("time", "density"),
    "seasonal": ("time", "number"),
    "size-preference": ("number", "number"),
}
_DIGITS = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model",
        choices=methods.MODELS,
        type=lambda name: name.lower().replace("_", "-"),
        metavar="MODEL",
        help=f"{', '.join(methods.MODELS)}; holling ranks the three responses by AIC",
    )
    add_table_options(
        parser,
        x="the predictor: time, prey density, or predator weight over prey weight",
        y="the response",
    )
    add = parser.add_argument_group("for one model").add_argument
    add("--counts", action="store_true", help="holling: y prey of x offered were eaten (binomial)")
    add("--on-logs", action="store_true", help="power: regress ln y on ln x")
    add("--period", type=float, metavar="LENGTH", help="seasonal: in the unit of x (default 365)")
    add("--log-ratio", action="store_true", help="size-preference: x is ln(ratio) already")


def run(arguments: argparse.Namespace) -> int:
    table = analyse(
        arguments,
        partial(methods.fit, arguments.model),
        _KINDS.get(arguments.model, ("density", "number")),
        counts=arguments.counts,
        on_logs=arguments.on_logs,
        period=arguments.period,
        log_ratio=arguments.log_ratio,
    )
    show(table, _DIGITS)
    return 0
