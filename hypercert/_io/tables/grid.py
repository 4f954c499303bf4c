"""The cells of a table, in flat arrays. Readers work on these, whatever file they came from."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from certify import MalformedError, Vector
from certify.internal import brief, require_within

from ..model import (
    Foreign,
    by_appearance,
    exact_items,
    is_integer,
    names_in,
    number_integers,
    number_names,
    starts_of,
    taken,
)
from ..sources import Source
from .cells import DECIMAL, EMPTY, INTEGER, WHOLE, WORD, Words, encoded
from .delimited import Row
from .numbers import parse_column

_SAMPLED_ROWS = 300
_MARKS = {"true": 1, "false": 0, "x": 1, "yes": 1, "no": 0}
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")


@dataclass
class Grid:
    """Row r is ``cells[starts[r]:starts[r + 1]]``, from line ``lines[r]`` of the file.

    A cell is an int64: a plain integer stands for itself, and ~i for ``words.values[i]``. So equal
    cells are equal numbers, and every question about columns is one about arrays.
    """

    cells: np.ndarray
    starts: np.ndarray
    lines: np.ndarray
    words: Words
    delimiter: str = " "

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.diff(self.starts)

    @cached_property
    def width(self) -> int:
        return int(self.sizes.max(initial=0))

    @property
    def is_rectangular(self) -> bool:
        return len(self.cells) == len(self) * self.width

    @property
    def cell_rows(self) -> np.ndarray:
        return np.repeat(np.arange(len(self)), self.sizes)

    @property
    def cell_columns(self) -> np.ndarray:
        return np.arange(len(self.cells)) - np.repeat(self.starts[:-1], self.sizes)

    @cached_property
    def cell_kinds(self) -> np.ndarray:
        kinds, worded = np.full(len(self.cells), INTEGER, np.uint8), self.cells < 0
        if worded.any():
            kinds[worded] = self.words.kinds[~self.cells[worded]]
        return kinds

    @cached_property
    def kinds(self) -> set[int]:
        """The kinds of the cells that are not empty."""
        if self.cells.min(initial=0) >= 0:
            return {INTEGER} if len(self.cells) else set()
        return {kind for kind in (INTEGER, WHOLE, DECIMAL, WORD) if kind in self.cell_kinds}

    @property
    def is_numeric(self) -> bool:
        return bool(self.kinds) and WORD not in self.kinds

    @cached_property
    def distinct(self) -> np.ndarray:
        ordered = np.sort(self.cells[self.cells != EMPTY])
        return ordered[np.diff(ordered, prepend=ordered[:1] - 1) != 0]

    @property
    def repeats(self) -> bool:
        return bool(len(self.distinct) < np.count_nonzero(self.cells != EMPTY))

    def shares_with(self, other: "Grid") -> bool:
        """Whether a cell of this part of a table is also in that part."""
        return bool(np.isin(other.cells, self.distinct).any())

    def counts_from(self, *firsts: int) -> bool:
        """Whether the cells number the rows, from one of these."""
        steps = self.cells - np.arange(len(self.cells))
        return bool(len(steps) and steps[0] in firsts and (steps == steps[0]).all())

    def rows(self, first: int, end: int | None = None) -> "Grid":
        first, end = min(first, len(self)), len(self) if end is None else min(end, len(self))
        starts = self.starts[first : end + 1]
        cells = self.cells[starts[0] : starts[-1]]
        return replace(self, cells=cells, starts=starts - starts[0], lines=self.lines[first:end])

    @property
    def sample(self) -> "Grid":
        """The first rows, which are enough for most evidence."""
        return self.rows(0, _SAMPLED_ROWS)

    @cached_property
    def spread(self) -> "Grid":
        """As many rows, from all over the table. The first rows of a sorted one are unusual."""
        return self.only_rows(np.arange(0, len(self), len(self) // _SAMPLED_ROWS + 1))

    def only_rows(self, kept: np.ndarray) -> "Grid":
        """The rows that a mask or their numbers select."""
        sizes = self.sizes[kept]
        starts = self.starts if len(sizes) == len(self) else starts_of(sizes)
        if starts[-1] == len(self.cells):  # No cell goes.
            return replace(self, starts=starts, lines=self.lines[kept])
        at = np.arange(starts[-1]) + np.repeat(self.starts[:-1][kept] - starts[:-1], sizes)
        return replace(self, cells=self.cells[at], starts=starts, lines=self.lines[kept])

    def only_cells(self, kept: np.ndarray) -> "Grid":
        if kept.all():
            return self
        starts = self.starts - np.searchsorted(np.flatnonzero(~kept), self.starts)
        return replace(self, cells=self.cells[kept], starts=starts)

    def filled(self) -> "Grid":
        """The same rows, less their empty cells."""
        return self.only_cells(self.cells != EMPTY)

    def occupied(self) -> "Grid":
        """The same, less the rows that are then empty."""
        filled = self.filled()
        return filled.only_rows(filled.sizes > 0)

    def columns(self, *numbers: int) -> "Grid":
        """These columns, with an empty cell wherever a row is too short."""
        if self.is_rectangular and numbers == tuple(range(self.width)):
            return self
        if self.is_rectangular and max(numbers, default=0) < self.width:
            cells = self.cells.reshape(len(self), self.width).take(np.array(numbers, int), axis=1)
        else:
            cells = np.full((len(self), len(numbers)), EMPTY)
            for i, column in enumerate(numbers):
                long = self.sizes > column
                cells[long, i] = self.cells[self.starts[:-1][long] + column]
        return replace(self, cells=cells.ravel(), starts=np.arange(len(self) + 1) * len(numbers))

    def without_columns(self, *numbers: int) -> "Grid":
        return self.only_cells(~np.isin(self.cell_columns, numbers)) if numbers else self

    def split_side(self, side: int) -> tuple["Grid", "Grid"]:
        """The first (0) or last (-1) cell of each row, and the rest. No row may be empty."""
        at, steps = self.starts[:-1] if side == 0 else self.starts[1:] - 1, np.arange(len(self) + 1)
        return (
            replace(self, cells=self.cells[at], starts=steps),
            replace(self, cells=np.delete(self.cells, at), starts=self.starts - steps),
        )

    def respelled(self) -> "Grid":
        """The same, with each whole number as a plain integer."""
        if self.cells.min(initial=0) >= 0:
            return self
        plain = self.words.plain[~np.minimum(self.cells, EMPTY)]
        return replace(self, cells=np.where(self.cells < 0, plain, self.cells))

    def transposed(self) -> "Grid":
        require_within("pins", len(self) * self.width, "its cells")
        square = self.columns(*range(self.width)).cells.reshape(len(self), self.width)
        starts, lines = np.arange(self.width + 1) * len(self), self.lines[-1:].repeat(self.width)
        return replace(self, cells=square.T.ravel(), starts=starts, lines=lines)

    def values(self, cells: np.ndarray | None = None) -> list[Foreign]:
        """What the cells hold: all of them, or those given."""
        words, plain = self.words.values, int if self.words.typed else str
        listed = (self.cells if cells is None else cells).tolist()
        return [words[~cell] if cell < 0 else plain(cell) for cell in listed]

    def texts(self, cells: np.ndarray | None = None) -> list[str]:
        return list(map(str, self.values(cells))) if self.words.typed else self.values(cells)

    def row(self, r: int | np.integer) -> list[str]:
        return self.texts(self.cells[self.starts[r] : self.starts[r + 1]])

    def text_rows(self) -> list[Row]:
        texts, spans = self.texts(), pairwise(self.starts.tolist())
        return [(line, texts[a:b]) for line, (a, b) in zip(self.lines.tolist(), spans, strict=True)]

    def place(self, row: int | np.integer) -> str:
        return f"{'row' if self.words.typed else 'line'} {self.lines[row]}"

    def cell_place(self, cell: int | np.integer) -> str:
        return self.place(int(np.searchsorted(self.starts, cell, side="right")) - 1)

    def require_width(self, width: int, expected: str) -> None:
        for r in np.flatnonzero(self.sizes != width):
            raise MalformedError(f"{self.place(r)}: expected {expected}, not {brief(self.row(r))}")

    def numbers(self, source: Source) -> Vector:
        """Every cell as an exact number."""
        if self.cells.min(initial=0) >= 0:
            return Vector(self.cells)
        if not self.words.typed:
            cells, positions = by_appearance(self.cells)
            first = np.searchsorted(np.maximum.accumulate(positions), np.arange(len(cells)))
            lines = np.repeat(self.lines, self.sizes)[first]
            values = parse_column(source, self.texts(cells), lines, self.delimiter)
            return values if len(cells) == len(positions) else taken(values, positions)
        items = [None if value == "" else value for value in self.values()]
        floats = set(map(type, items)) == {float}
        return exact_items(np.array(items) if floats else items, self.cell_place)

    def integers(self, noun: str, lowest: int, highest: int) -> np.ndarray:
        """Every cell as an integer in that range."""
        values = self.cells
        if len(worded := np.flatnonzero(values < 0)):
            texts, values = self.texts(values[worded]), values.copy()
            for i, text in zip(worded, texts, strict=True):
                if not _INTEGER.fullmatch(text):
                    raise MalformedError(
                        f"{self.cell_place(i)}: {noun} {brief(text)} is not an integer "
                        f"from {lowest} to {highest}"
                    )
            values[worded] = list(map(int, texts))
        if len(values) and not lowest <= values.min() <= values.max() <= highest:
            i = np.argmax((values < lowest) | (values > highest))
            raise MalformedError(
                f"{self.cell_place(i)}: {noun} {values[i]} is out of range: {lowest} to {highest}"
            )
        return values

    def ids(self) -> tuple[Sequence[Hashable], np.ndarray]:
        """The names in the distinct cells, as they come, and the position of each cell."""
        cells, positions = by_appearance(self.cells)
        values = self.values(cells)
        if not self.words.typed:
            return names_in(values), positions
        wholes = np.where(cells < 0, self.words.kinds[~np.minimum(cells, EMPTY)], INTEGER) == WHOLE
        for i in np.flatnonzero(wholes):  # A column with gaps holds its ids as floats.
            if type(values[i]) is not str:
                values[i] = int(Fraction(values[i]))
        return values, positions

    def vertices(self, declared: Sequence[Hashable] = ()) -> tuple[Sequence[Hashable], np.ndarray]:
        """The vertices that the cells name, in their order, and the position of each cell."""
        cells = self.cells if self.words.typed or WORD in self.kinds else self.respelled().cells
        if cells.min(initial=0) >= 0 and not declared:
            return number_integers(cells)
        ids, positions = self.ids()
        if not (declared or self.words.typed or is_integer(ids[0])):
            return ids, positions
        names, moved = number_names(ids, declared)
        return names, moved[positions]


def grid_of(
    rows: Iterable[tuple[int, Sequence[object]]], delimiter: str = " ", typed: bool = False
) -> Grid:
    """The grid of numbered rows of texts or, if typed, of any Python values."""
    values: list[object] = []
    sizes, lines = [], []
    for number, row in rows:
        values += row
        sizes.append(len(row))
        lines.append(number)
    cells, words = encoded(values, typed)
    return Grid(cells, starts_of(sizes), np.array(lines, np.int64), words, delimiter)


def as_numbers(block: Grid) -> Grid:
    """The block with 0 for an empty cell, and with whole numbers and marks as plain integers."""
    block = block.respelled()
    if block.cells.min(initial=0) >= 0:
        return block
    cells = np.where(block.cells == EMPTY, 0, block.cells)
    words = np.unique(cells[block.cell_kinds == WORD])
    for cell, text in zip(words.tolist(), block.texts(words), strict=True):
        if text.lower() in _MARKS:
            cells[cells == cell] = _MARKS[text.lower()]
    return replace(block, cells=cells)
