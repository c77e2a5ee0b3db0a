"""The models that `fit` knows, by name."""

import re

from littoral.analysis.growth import Logistic
from littoral.analysis.model import Model
from littoral.analysis.options import Options
from littoral.analysis.own_model import OwnModel
from littoral.analysis.shapes import Power, Seasonal, SizePreference
from littoral.analysis.species import Competition, PredatorPrey
from littoral.analysis.trials import AnyHolling, Holling, Rogers
from littoral.errors import InputError

MODELS: dict[str, type[Model]] = {
    "power": Power,
    "logistic": Logistic,
    "holling1": Holling,
    "holling2": Holling,
    "holling3": Holling,
    "holling": AnyHolling,
    "rogers": Rogers,
    "seasonal": Seasonal,
    "size-preference": SizePreference,
    "competition": Competition,
    "predator-prey": PredatorPrey,
}
_FLAGS = {"response_type": "--type", "sum_rows": "--sum"}
# What to do instead of an option that a model does not take.
_INSTEAD = {
    "duration": "For a rate, divide by it instead, as in --y 'eaten / hours'",
    "predators": "For a rate, divide by them instead, as in --y 'eaten / predators'",
}


def model_type(text: str) -> type[Model]:
    """Return the class of the model with this name, or `OwnModel` if the text is a formula."""
    if _as_name(text) in MODELS:
        return MODELS[_as_name(text)]
    if re.search(r"[*/^(+]|\bx\b", text):
        return OwnModel
    raise InputError(
        f"there is no model {text!r}", f"Use one of {', '.join(MODELS)}, or a formula of x"
    )


def model_for(text: str, options: Options) -> Model:
    """Return the model that a name or a formula stands for. Refuse options that it would ignore."""
    kind = model_type(text)
    for name in options.given():
        if name != "fix" and name not in kind.takes:
            owners = [model for model, each in MODELS.items() if name in each.takes]
            if name in OwnModel.takes:
                owners.append("a formula")
            flag = _FLAGS.get(name, f"--{name.replace('_', '-')}")
            remedy = _INSTEAD.get(name, "Leave it out")
            raise InputError(f"{flag} belongs to {', '.join(owners)}, not to {text}", remedy)
    return kind(text if kind is OwnModel else _as_name(text), options)


def _as_name(text: str) -> str:
    return text.lower().replace("_", "-")
