"""A model as formulas, from which `littoral export` writes SBML."""

from dataclasses import dataclass


@dataclass(frozen=True)
class OdeModel:
    """Differential equations. Formulas are in SBML's infix syntax, and `time` is in days."""

    constants: dict[str, float]
    assignments: dict[str, str]
    """The formula of each quantity that is computed from the others at every moment."""
    starts: dict[str, float]
    rates: dict[str, str]
    """The derivative of each quantity in `starts`."""
