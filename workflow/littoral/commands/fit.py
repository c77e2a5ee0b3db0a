"""`littoral fit`: one of the papers' models on the user's table."""

import argparse
from functools import partial

from littoral.analysis.files import kinds_for
from littoral.analysis.fits import fit
from littoral.analysis.options import MODELS
from littoral.commands.table_io import add_table_options, analyse, show

_OPTIONS = (
    *("counts", "on_logs", "period", "log_ratio"),
    *("response_type", "duration", "species", "prey"),
)
_TYPES = {"2": 2, "II": 2, "3": 3, "III": 3}
_DIGITS = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model",
        choices=MODELS,
        type=lambda name: name.lower().replace("_", "-"),
        metavar="MODEL",
        help=f"{', '.join(MODELS)}; holling ranks the three responses by AIC",
    )
    add_table_options(
        parser,
        x="the predictor: time, prey density, or predator weight over prey weight",
        y="the response; repeat it for several series, or for each species (the prey first)",
    )
    add = parser.add_argument_group("for one model").add_argument
    add("--counts", action="store_true", help="holling: y prey of x offered were eaten (binomial)")
    add("--on-logs", action="store_true", help="power and the models of growth: fit ln y")
    add("--period", type=float, metavar="LENGTH", help="seasonal: in the unit of x (default 365)")
    add("--log-ratio", action="store_true", help="size-preference: x is ln(ratio) already")
    add(
        "--type",
        dest="response_type",
        type=lambda name: _TYPES.get(name.upper(), name),
        choices=(2, 3),
        help="rogers: the type of response (default 2)",
    )
    add("--duration", type=float, metavar="TIME", help="rogers: the length of a trial (default 1)")
    add("--species", metavar="COL", help="two species in one --y: the column that names them")
    add("--prey", metavar="NAME", help="predator-prey with --species: the one that is eaten")


def run(arguments: argparse.Namespace) -> int:
    model, given = arguments.model, {name: getattr(arguments, name) for name in _OPTIONS}
    show(analyse(arguments, partial(fit, model), kinds_for(model), **given), _DIGITS)
    return 0
