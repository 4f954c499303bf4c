"""The cells of a file, in flat arrays. Readers work on these, whichever route split the text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from certify import MalformedError, Vector
from certify.internal import brief, require_within

from ..model import starts_of
from ..sources import Source
from .delimited import Row, split_rows
from .numbers import parse_column

_CHUNK = 1 << 18  # Small enough for the cache, which keeps the time linear in the size.
_NOT_DIGIT = re.compile(r"[^0-9]")
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")


@dataclass
class Grid:
    """Row r is ``cells[starts[r]:starts[r + 1]]``, from line ``lines[r]`` of the file."""

    cells: np.ndarray  # int64 from the fast route, and otherwise text
    starts: np.ndarray
    lines: np.ndarray
    delimiter: str = " "

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def is_text(self) -> bool:
        return self.cells.dtype == object

    @property
    def sizes(self) -> np.ndarray:
        return np.diff(self.starts)

    def rows(self, first: int, end: int | None = None) -> "Grid":
        end = len(self) if end is None else end
        starts = self.starts[first : end + 1]
        cells = self.cells[starts[0] : starts[-1]]
        return Grid(cells, starts - starts[0], self.lines[first:end], self.delimiter)

    def place(self, row: int | np.integer) -> str:
        return f"line {self.lines[row]}"

    def cell_place(self, cell: int | np.integer) -> str:
        return self.place(int(np.searchsorted(self.starts, cell, side="right")) - 1)

    def require_width(self, width: int, expected: str) -> None:
        for r in np.flatnonzero(self.sizes != width):
            raise MalformedError(f"{self.place(r)}: expected {expected}, not {self.sizes[r]} cells")

    def without_column(self, column: int) -> tuple["Grid", "Grid"]:
        """The first (0) or last (-1) cell of each row, and the rest."""
        at, count = self.starts[:-1] if column == 0 else self.starts[1:] - 1, len(self)
        steps = np.arange(count + 1)
        return (
            Grid(self.cells[at], steps, self.lines, self.delimiter),
            Grid(np.delete(self.cells, at), self.starts - steps, self.lines, self.delimiter),
        )

    def numbers(self, source: Source) -> Vector:
        """Every cell as an exact number."""
        if not self.is_text:
            return Vector(self.cells)
        lines = np.repeat(self.lines, self.sizes).tolist()
        return parse_column(source, self.cells.tolist(), lines, self.delimiter)

    def integers(self, noun: str, lowest: int, highest: int) -> np.ndarray:
        """Every cell as an integer in that range."""
        values = self.cells
        if self.is_text:
            for i, cell in enumerate(values):
                if not _INTEGER.fullmatch(cell):
                    raise MalformedError(
                        f"{self.cell_place(i)}: {noun} {brief(cell)} is not an integer "
                        f"from {lowest} to {highest}"
                    )
            values = np.fromiter(map(int, values), np.int64, len(values))
        if len(values) and not lowest <= values.min() <= values.max() <= highest:
            i = int(np.argmax((values < lowest) | (values > highest)))
            raise MalformedError(
                f"{self.cell_place(i)}: {noun} {values[i]} is out of range: {lowest} to {highest}"
            )
        return values


def from_rows(rows: Iterable[Row], delimiter: str) -> Grid:
    """The careful route. Empty cells are left out."""
    cells: list[str] = []
    sizes, lines = [], []
    for number, row in rows:
        row = row if all(row) else [cell for cell in row if cell]
        cells += row
        sizes.append(len(row))
        lines.append(number)
    return Grid(np.array(cells, dtype=object), starts_of(sizes), np.array(lines, int), delimiter)


def _scan_chunk(data: bytes, delimiter: str) -> tuple[np.ndarray, np.ndarray] | None:
    """The integers, and how many of them come before each line end."""
    spacing = b" \t" if delimiter == " " else delimiter.encode()
    if data.translate(None, b"0123456789\n" + spacing):
        return None
    codes = np.frombuffer(b" " + data + b" ", np.uint8)
    is_digit = (codes - np.uint8(48)) < 10
    changes = np.flatnonzero(is_digit[1:] != is_digit[:-1]) + 1
    first, length = changes[::2], changes[1::2] - changes[::2]
    if length.max(initial=0) > 18 or ((codes[first] == 48) & (length > 1)).any():
        return None  # Too long for int64, or a name such as 007.
    spaced = data if delimiter == " " else data.replace(spacing, b" ")
    values = np.fromstring(spaced, np.int64, sep=" ") if len(first) else np.zeros(0, np.int64)
    return values, np.searchsorted(first, np.flatnonzero(codes == 10))


def scan_integers(text: str, delimiter: str) -> Grid | None:
    """The fast route, for text of nothing but plain integers and one delimiter; or None."""
    if not (text.isascii() and delimiter.isascii()):
        return None
    values, ends, lines = [np.zeros(0, np.int64)], [np.zeros(1, np.int64)], [np.zeros(0, np.int64)]
    begin = total = closed = line = 0
    while begin < len(text):
        cut = _NOT_DIGIT.search(text, begin + _CHUNK)
        data = text[begin : cut.end()] if cut else text[begin:] + "\n"
        begin += len(data)
        found = _scan_chunk((data + "\n" * (begin == len(text))).encode(), delimiter)
        if found is None:
            return None
        counts = found[1] + total
        filled = np.flatnonzero(np.diff(counts, prepend=closed))
        values.append(found[0])
        ends.append(counts[filled])
        lines.append(filled + (line + 1))
        total, line = total + len(found[0]), line + len(counts)
        closed = counts[-1] if len(counts) else closed
        require_within("pins", total // 4, f"line {line + 1}")  # Not every cell is a pin.
    return Grid(np.concatenate(values), np.concatenate(ends), np.concatenate(lines), delimiter)


def split_grid(text: str, delimiter: str) -> Grid:
    """The cells of a text, by the fast route if it applies."""
    grid = scan_integers(text, delimiter)
    return from_rows(split_rows(text, delimiter), delimiter) if grid is None else grid
