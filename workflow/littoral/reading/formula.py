"""A small language of arithmetic, for a user's columns and models: `offered - alive`, `a * x^b`.

Python's parser finds the structure, but Python runs none of the text. Every value is a float and
there are no loops, so the time is bounded by the length of the text.
"""

import ast
import math
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, floats
from littoral.errors import InputError
from littoral.reading.header import find_column, matches, quote, row_word

_LONGEST = 500
_DEEPEST = 100
_NAME = r"`[^`]+`|[^\W\d][\w.]*"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    rf"|(?P<function>[^\W\d]\w*)(?=\s*\()|(?P<name>{_NAME})|(?P<sign>\*\*|[-+*/^(),−])|\S"
)
_SPELLINGS = {"^": "**", "−": "-"}
_OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_FUNCTIONS: dict[str, np.ufunc] = {
    "exp": np.exp,
    "log": np.log,
    "ln": np.log,
    "log10": np.log10,
    "log2": np.log2,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sin": np.sin,
    "cos": np.cos,
    "tanh": np.tanh,
    "min": np.minimum,
    "max": np.maximum,
}
_REMEDY = (
    f"A formula has numbers, names, + - * / ^, brackets and {', '.join(_FUNCTIONS)}. "
    "Write * in every product, and put `backticks` around a name with other signs"
)

_Term = Callable[[Mapping[str, ArrayLike]], ArrayLike]


class Formula:
    """A checked formula. Call it with a value, or an array, for each of its `names`.

    `Formula("a * x^2")({"a": 2, "x": 3})` is 18.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.names: list[str] = []
        self._leaves: dict[str, _Term] = {}
        if len(text) > _LONGEST:
            raise self._error(f"it is longer than {_LONGEST} characters")
        try:
            tree = ast.parse(" ".join(map(self._word, _TOKEN.finditer(text))), mode="eval")
        except (SyntaxError, MemoryError, RecursionError):
            raise self._error("a sign, a bracket or a value is missing or out of place") from None
        self._whole = self._term(tree.body, _DEEPEST)

    def __call__(self, values: Mapping[str, ArrayLike]) -> Array:
        with np.errstate(all="ignore"):
            return floats(self._whole(values))

    def _word(self, token: re.Match[str]) -> str:
        """Return a token as Python's parser gets it.

        Numbers and names become `leaf0`, `leaf1` and so on, so that even `lambda` can be a name.
        """
        word = token[0]
        if token["sign"]:
            return _SPELLINGS.get(word, word)
        if token["function"]:
            if word not in _FUNCTIONS:
                raise self._error(f"there is no function {quote(word)}")
            return word
        key = f"leaf{len(self._leaves)}"
        if token["number"] or word == "pi":
            number = math.pi if word == "pi" else float(word)
            self._leaves[key] = lambda _: number
        elif token["name"]:
            name = word.strip("`")
            self._leaves[key] = lambda values: floats(values[name])
            if name not in self.names:
                self.names.append(name)
        else:
            raise self._error(f"it holds {quote(word)}")
        return key

    def _term(self, node: ast.expr, depth: int) -> _Term:
        """Check a part of the parsed formula, and return a function that computes it."""
        if depth == 0:
            raise self._error(f"it has more than {_DEEPEST} levels")
        match node:
            case ast.Name(key) if key in self._leaves:
                return self._leaves[key]
            case ast.BinOp(left, operator, right):
                return self._applied(_OPERATORS[type(operator)], [left, right], depth)
            case ast.UnaryOp(sign, operand):
                return self._applied(_OPERATORS[type(sign)], [operand], depth)
            case ast.Call(ast.Name(name), arguments, []) if name in _FUNCTIONS:
                function = _FUNCTIONS[name]
                if len(arguments) != function.nin:
                    raise self._error(f"{name} takes {'one value' if function.nin == 1 else 'two'}")
                return self._applied(function, arguments, depth)
        raise self._error("a sign, a comma or a bracket is out of place")

    def _applied(self, function: np.ufunc, arguments: list[ast.expr], depth: int) -> _Term:
        terms = [self._term(argument, depth - 1) for argument in arguments]
        return lambda values: function(*(term(values) for term in terms))

    def _error(self, cause: str) -> InputError:
        return InputError(f"{quote(self.text)} cannot be read as a formula: {cause}", _REMEDY)


def of_columns(text: str, header: Sequence[str], path: Path | None = None) -> Formula | None:
    """Return `text` as a formula of the header's columns, or None if it is not meant as one.

    It is meant as one if it is no column itself, but mentions a column and computes something.
    """
    mentions_column = matches(header, names_in(text))
    if matches(header, [text]) or not (mentions_column and computes(text)):
        return None
    try:
        formula = Formula(text)
    except InputError as error:
        cause = f"there is no such column, and {error.cause}"
        raise InputError(cause, error.remedy, file=path) from None
    for name in formula.names:
        find_column(header, name, path)
    return formula if formula.names else None


def computes(text: str) -> bool:
    """Return whether a text has a sign of arithmetic, or calls a function."""
    return bool(re.search(rf"[-+*/^`−]|\b({'|'.join(_FUNCTIONS)})\s*\(", text))


def names_in(text: str) -> list[str]:
    """Return the words of a text that would be names, if it were a formula."""
    return [token["name"].strip("`") for token in _TOKEN.finditer(text) if token["name"]]


def computed(formula: Formula, columns: pd.DataFrame, path: Path | None = None) -> Array:
    """Return the formula's value in each row, and NaN where one of its columns has none."""
    for name in formula.names:
        if not pd.api.types.is_numeric_dtype(columns[name]):
            cause = f"{quote(formula.text)} needs numbers in the column {quote(name)}"
            raise InputError(cause, "Use another column", file=path)
    values = formula({name: columns[name].to_numpy(float) for name in formula.names})
    lacking = columns[formula.names].isna().any(axis=1).to_numpy()
    wrong = ~np.isfinite(values) & ~lacking
    if wrong.any():
        at = int(wrong.argmax())
        given = " and ".join(f"{name} = {columns[name].iloc[at]:g}" for name in formula.names)
        raise InputError(
            f"{quote(formula.text)} has no value for {given}",
            "Change the formula, or leave out such rows with --where",
            file=path,
            place=f"{row_word(columns.index.name)} {columns.index[at]}",
        )
    return np.where(lacking, np.nan, values)
