"""`littoral fit`: one of the papers' models, or a formula, on the user's table."""

import argparse
import re
from functools import partial
from typing import Any

from littoral.analysis.fits import fit
from littoral.analysis.models import MODELS, model_type
from littoral.commands.table_file import analyse
from littoral.commands.table_io import add_table_options, show
from littoral.errors import InputError
from littoral.reading.table import Kind

_OPTIONS = (
    "replicate",
    "counts",
    "on_logs",
    "baseline",
    "lag",
    "period",
    "log_ratio",
    "response_type",
    "duration",
    "predators",
    "species",
    "prey",
)
_RESPONSE_TYPES = {"2": 2, "II": 2, "3": 3, "III": 3}
_DIGITS = 10
# Matches the comma between two assignments, as in K=2.5,r=0.3. That comma follows a digit, and one
# within a name, as in "Daphnia, large.K=2", does not.
_NEXT_NAME = re.compile(r"(?<=\d),(?=[^,=]+=)")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model",
        metavar="MODEL",
        help=f"{', '.join(MODELS)}, or a formula such as 'a * exp(b * x)'",
    )
    add_table_options(
        parser,
        x="time, prey density, or predator weight over prey weight",
        y="the response, as a column or a formula; repeat it for each series or species",
    )
    add = parser.add_argument
    add("--fix", metavar="NAME=VALUE", action="append", help="hold a parameter; may be repeated")
    add("--replicate", metavar="COL", help="the column of flasks, or none; by default it is sought")
    add = parser.add_argument_group("for one model").add_argument
    add("--start", metavar="NAME=VALUE", action="append", help="a formula: for each parameter")
    add("--baseline", action="store_true", help="logistic: add a blank, such as the medium's")
    add("--lag", action="store_true", help="logistic: add a time before growth starts")
    add("--counts", action="store_true", help="holling or a formula: y of x prey were eaten")
    add("--on-logs", action="store_true", help="power, growth or a formula: fit ln y")
    add("--period", type=float, metavar="LENGTH", help="seasonal: in the unit of x (default 365)")
    add("--log-ratio", action="store_true", help="size-preference: x is ln(ratio) already")
    add(
        "--type",
        dest="response_type",
        type=lambda name: _RESPONSE_TYPES.get(name.upper(), name),
        choices=(2, 3),
        help="rogers: the type of response (default 2)",
    )
    number_or_column: dict[str, Any] = {"type": _number_or_column, "metavar": "N|COL"}
    add("--duration", help="rogers: the length of a trial (default 1)", **number_or_column)
    add("--predators", help="rogers: their number in a trial (default 1)", **number_or_column)
    add("--species", metavar="COL", help="two species in one --y: the column that names them")
    add("--prey", metavar="NAME", help="predator-prey with --species: the one that is eaten")


def run(arguments: argparse.Namespace) -> int:
    model = model_type(arguments.model)
    options = {name: getattr(arguments, name) for name in _OPTIONS}
    options["start"] = _assignments("--start", arguments.start or [])
    options["fix"] = _assignments("--fix", arguments.fix or [])
    # The columns to read besides x and y, each with the kind of its values.
    other_columns: dict[str, Kind] = {}
    for column in (arguments.duration, arguments.predators):
        if isinstance(column, str):
            other_columns[column] = "number"
    for column in (arguments.species, arguments.replicate):
        if column not in (None, "none"):
            other_columns[column] = "text"
    # y is read as any number, since each model judges a negative one itself.
    kinds: tuple[Kind, Kind] = ("time" if model.of_time else "number", "number")
    of_surveys = model.of_surveys or bool(arguments.absent and "absent" in model.takes)
    analysis = partial(fit, arguments.model, **options)
    show(analyse(arguments, analysis, kinds, other_columns, of_surveys=of_surveys), _DIGITS)
    return 0


def _number_or_column(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _assignments(option: str, texts: list[str]) -> dict[str, str]:
    """Return the values by name, from texts such as K=2.5 or K=2.5,r=0.3."""
    values: dict[str, str] = {}
    for text in (part for each in texts for part in _NEXT_NAME.split(each)):
        name, equals, value = (part.strip() for part in text.rpartition("="))
        if not (name and equals):
            raise InputError(f"{option} {text!r} names no parameter", f"Write it as {option} K=2.5")
        if values.setdefault(name, value) != value:
            raise InputError(f"{option} gives {name} two values", "Give it once")
    return values
