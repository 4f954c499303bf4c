"""What a cell may hold. A plain integer stands for itself, and anything else is a word."""

import math
import re
from collections.abc import Collection, Hashable, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from typing import NamedTuple, cast

import numpy as np

from certify.internal import Number

from ..model import Foreign, is_integer, number_as_they_come, whole_number

EMPTY = -1  # The cell of the first word, which is "". The cell of word i is ~i.
BLANK, INTEGER, WHOLE, DECIMAL, WORD = range(5)  # The kinds. WHOLE is such as 3.0 or 3e0.

NUMBER = re.compile(
    r"([-+]?[0-9]++(?:e\+?[0-9]++)?)"  # R writes 100000 as 1e+05.
    r"|[-+]?(?:[0-9]++[.,]?[0-9]*+|[.,][0-9]++)(?:[eE][-+]?[0-9]++)?|[0-9]++/[0-9]++"
)
_FRACTIONAL = re.compile(r"[0-9]++\.0*+[1-9][0-9]*+(?:e-[0-9]++|e\+00)?").fullmatch
_LARGEST = 10**18


@dataclass(frozen=True)
class Listed:
    """A list, set or array in one cell of a frame or a JSON file."""

    items: tuple[Hashable, ...]

    def __str__(self) -> str:
        return f"[{', '.join(map(str, self.items))}]"


@dataclass(frozen=True)
class Nested:
    """An object or dict in one cell. It may be dropped with its column, but is no name."""

    text: str

    def __str__(self) -> str:
        return self.text


class _Real(NamedTuple):
    """A float, set apart from the integer that it may equal."""

    value: float


def in_order(members: Set[Hashable]) -> list[Hashable]:
    """The members of a set, in an order that is the same in every run."""
    return sorted(members, key=cast(type, int) if all(map(is_integer, members)) else repr)


def _hashable(value: object) -> Hashable:
    if isinstance(value, dict):
        return Nested(str(value))
    return value if isinstance(value, Hashable) else str(value)


def _key(cell: Foreign) -> Hashable:
    """A Python value as a word."""
    if isinstance(cell, np.generic) and cell.dtype.kind in "biufU":
        cell = cell.item()
    if isinstance(cell, float):
        return "" if math.isnan(cell) else _Real(cell)
    if isinstance(cell, list | set | np.ndarray):
        items = in_order(cell) if isinstance(cell, set) else cell
        return Listed(tuple(map(_hashable, items)))
    if cell is None or type(cell).__name__ in ("NAType", "NaTType"):
        return ""
    return str(cell) if isinstance(cell, bool) else _hashable(cell)


def _kind(word: Hashable) -> int:
    """Here WHOLE means that it may be."""
    if type(word) is str and word[:1] > "9":  # The usual word, at no cost.
        return WORD
    if type(word) is str and _FRACTIONAL(word):  # The usual decimal.
        return DECIMAL
    if isinstance(word, float):
        return WHOLE if word.is_integer() else DECIMAL
    if not isinstance(word, str):
        return INTEGER if is_integer(word) else DECIMAL if isinstance(word, Number) else WORD
    if not (match := NUMBER.fullmatch(word)):
        return WORD if word else BLANK
    return INTEGER if match[1] else WHOLE


@dataclass
class Words:
    """The distinct cells of a table that are not plain integers."""

    values: list[Foreign] = field(default_factory=lambda: [""])
    typed: bool = False  # Python values, so that "7" is not 7

    @cached_property
    def _parsed(self) -> tuple[np.ndarray, np.ndarray]:
        kinds = np.fromiter(map(_kind, self.values), np.uint8, len(self.values))
        plain = ~np.arange(len(kinds))
        for i in np.flatnonzero((kinds == INTEGER) | (kinds == WHOLE)).tolist():
            word = self.values[i]
            whole = whole_number(word) if isinstance(word, str) else int(word)
            if whole is None and kinds[i] == WHOLE:
                kinds[i] = DECIMAL
            elif whole is not None and 0 <= whole < _LARGEST:
                plain[i] = whole
        return kinds, plain

    @property
    def kinds(self) -> np.ndarray:
        return self._parsed[0]

    @property
    def plain(self) -> np.ndarray:
        """The cell of each word, or that of the plain integer which it spells, as 3.0 does."""
        return self._parsed[1]

    def cells_of(self, texts: Collection[str]) -> dict[str, int]:
        """The cell of each of these texts that occurs."""
        found = {text: ~self.values.index(text) for text in set(texts).intersection(self.values)}
        for i, word in enumerate(self.values) if self.typed else ():
            if type(word) in (int, float) and abs(word) < _LARGEST and f"{word:.15g}" in texts:
                found[f"{word:.15g}"] = ~i
        return found | {text: int(text) for text in texts if _is_plain(text)}


def _is_plain(text: str) -> bool:
    return text.isdigit() and text.isascii() and len(text) < 19 and (text[0] != "0" or text == "0")


def encoded(
    values: Sequence[Foreign], typed: bool, distinct: bool = False
) -> tuple[np.ndarray, Words]:
    """The cells for texts or, if typed, for any Python values."""
    if typed and not set(map(type, values)) <= {int, str}:
        values = [value if type(value) in (int, str) else _key(value) for value in values]
    values, positions = (values, slice(None)) if distinct else number_as_they_come(values)
    if typed:
        plain = [type(value) is int and 0 <= value < _LARGEST for value in values]
    else:
        plain = [text.isdigit() and _is_plain(text) for text in values]
    worded = ~np.array(plain, bool)
    if "" in values:
        worded[values.index("")] = False
    cells = np.where(worded, ~np.cumsum(worded), EMPTY)
    cells[np.flatnonzero(plain)] = list(map(int, compress(values, plain)))
    words = list(compress(values, worded.tolist()))
    if typed:
        words = [word.value if type(word) is _Real else word for word in words]
    return cells[positions], Words(["", *words], typed)
