"""The parts of a paper.yaml, as frozen dataclasses. schemas/paper.yaml describes each key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from types import UnionType
from typing import Any, Literal, TypeVar, get_args, get_origin

Declared = TypeVar("Declared")


@dataclass(frozen=True)
class Meaning:
    """What a row or a column of a printed table holds.

    Where both name a unit or a role for a cell, the row's counts.
    """

    quantity: str | None = None
    unit: str | None = None
    role: str | None = None


@dataclass(frozen=True)
class Table:
    """A printed table, whose cells are in the CSV file of the same name."""

    locator: str
    columns: Mapping[str, Meaning] = field(default_factory=dict)
    rows: Mapping[str, Meaning] = field(default_factory=dict)
    transposed: bool = False
    order: Literal["ascending", "descending"] | None = None
    output: str = ""
    pairs: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Tolerance:
    """How far a result may miss a printed number beyond its rounding, and why."""

    reason: str
    relative: float | None = None
    absolute: float | None = None


@dataclass(frozen=True)
class Axis:
    """One of the two columns of a slot's series."""

    name: str
    type: Literal["number", "density", "date"]


@dataclass(frozen=True)
class Slot:
    """A place where a user can plug in a series that the paper does not print."""

    description: str
    x: Axis
    y: Axis


@dataclass(frozen=True)
class Finding:
    """A result that the report puts first, with the claim that shows it."""

    text: str
    claim: str
    figure: str | None = None


@dataclass(frozen=True)
class Symbol:
    """A symbol of an equation. `printed` is the id of its printed value."""

    symbol: str
    meaning: str
    unit: str = ""
    printed: str = ""


@dataclass(frozen=True)
class Credit:
    """Where a data file comes from, and the terms under which it may be shared."""

    source: str = ""
    licence: str = ""


@dataclass(frozen=True)
class DeclaredConclusion:
    """Something that the paper concludes, and the claims that it rests on."""

    text: str
    rests_on: Sequence[str]
    expected: str
    because: str = ""
    figure: str | None = None
    about: str = ""
    part_of: str = ""
    obstacle: str = ""
    needs: str = ""
    slots: Sequence[str] = ()


@dataclass(frozen=True)
class Original:
    """A scan of a figure as the paper prints it."""

    file: str
    credit: str
    licence: str = ""


@dataclass(frozen=True)
class Shape:
    """A rival model of another form, which some settings select."""

    description: str
    settings: Mapping[str, Any]


@dataclass(frozen=True)
class WrongModels:
    """How to make the deliberately wrong models that show how much a pass is worth."""

    reason: str
    parameters: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    shapes: Mapping[str, Shape] = field(default_factory=dict)
    must_match: Mapping[str, float | Literal["pass"]] = field(default_factory=dict)
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    skip: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class BreakingPoints:
    """How to search for the smallest change of a parameter that changes a conclusion.

    A field that is None takes the value of the same key of `wrong_models`. `Bracket`, in
    claims/breaking.py, explains `factor` and `rungs`.
    """

    parameters: Sequence[str] | None = None
    factor: float = 2
    rungs: int = 3
    refinements: int = 4
    settings: Mapping[str, Any] | None = None
    skip: Mapping[str, str] | None = None


@dataclass(frozen=True)
class Slider:
    """A chart in the report with a slider that selects one of several precomputed runs."""

    table: str
    title: str
    label: str
    x: str
    y: str
    start: float
    log: bool = False


def built(kind: type[Declared], content: Mapping[str, Any]) -> Declared:
    """Build the dataclass `kind`, and those inside it, from YAML or JSON that is known to fit."""
    hints = {each.name: each.type for each in fields(kind)}  # type: ignore[arg-type]
    return kind(**{key: _converted(hints[key], value) for key, value in content.items()})


def _converted(hint: Any, value: Any) -> Any:
    """Convert a value to the type in `hint`. Lists become tuples, and `X | None` is taken as X."""
    if type(value) not in (dict, list, tuple):
        return value
    origin = get_origin(hint)
    arguments = get_args(hint)
    if origin is tuple:
        return tuple(value)
    if origin is UnionType:
        return _converted(arguments[0], value)
    if origin is Mapping:
        return {key: _converted(arguments[1], item) for key, item in value.items()}
    if origin is Sequence:
        return tuple(_converted(arguments[0], item) for item in value)
    if isinstance(hint, type) and is_dataclass(hint):
        return built(hint, value)
    return value
