"""From text to a grid: at once where it is all plain integers, and otherwise cell by cell."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from certify import MalformedError
from certify.internal import require_within

from ..model import starts_of
from .cells import EMPTY, Words, encoded
from .delimited import Row, blank_lines, filled_lines
from .grid import Grid
from .headings import HEADER_WITHIN
from .interning import interned

_CHUNK = 1 << 18  # Small enough for the cache, which keeps the time linear in the size.
_OTHER_SPACE = re.compile(r"[^\S \n]")
_LETTER_OR_POINT = re.compile(r"[A-Za-z.][^\n]*\n?$")
_NOT_DIGIT = re.compile(r"[^0-9]")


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


def _has_gaps(text: str, mark: str) -> bool:
    """Whether an empty cell comes before a filled one. The scan would not see it."""
    if mark == " " or not (text.startswith(mark) or mark * 2 in text or "\n" + mark in text):
        return False
    mark = re.escape(mark)
    return bool(re.search(rf"(?m)(?:^|{mark}){mark}[0-9]", text))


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
    if _has_gaps(text, delimiter):
        return None
    return Grid(
        np.concatenate(values), np.concatenate(ends), np.concatenate(lines), Words(), delimiter
    )


def _quoted_rows(text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        text = text.replace("\t", " ")
    else:  # The csv module, when strict, allows no space after a closing quote.
        padding = " \t".replace(delimiter, "")
        padded = rf'("(?:[^"]++|"")*+"?)(?:[{padding}]++(?={re.escape(delimiter)}|$))?'
        if re.search(f'"[{padding}]', text):
            text = re.sub(padded, r"\1", text, flags=re.MULTILINE)
    lines = (line + "\n" for line in text.split("\n"))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # Our own limits apply.
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise MalformedError(f"line {number}: a quote is out of place: {error}") from None


def _as_bytes(text: str) -> np.ndarray:
    data = np.frombuffer(text.encode(errors="surrogatepass"), np.uint8)
    return np.concatenate((data, np.frombuffer(b"\n" + bytes(8), np.uint8)))


def _ended_cells(text: str, delimiter: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The bytes with a zero after each cell, the size of each row, and its line."""
    if '"' in text:
        rows = [
            (number, len(cells) or 1, "\0".join(cells))
            for number, cells in _quoted_rows(text, delimiter)
        ]
        numbers, sizes, texts = zip(*rows, strict=True)
        data = _as_bytes("\0".join(texts))
        data[-9] = 0
        return data, np.array(sizes), np.array(numbers)
    if delimiter == " " and (
        not text.isascii() or any(space in text for space in "\t\v\f\x1c\x1d\x1e\x1f")
    ):
        text = _OTHER_SPACE.sub(" ", text)
    if not delimiter.isascii():
        text, delimiter = text.replace(delimiter, "\0"), "\0"
    data = _as_bytes(text)
    ends = np.flatnonzero((data[:-8] == ord(delimiter)) | (data[:-8] == 10))
    last = np.flatnonzero(data[ends] == 10)
    data[ends] = 0
    return data, np.diff(last, prepend=-1), np.arange(1, len(last) + 1)


def split_cells(text: str, delimiter: str) -> Grid:
    """The general route. Cells are trimmed, and empty ones at the end of a row are dropped."""
    require_within("pins", text.count(delimiter) // 8, "its cells")  # Not every one is a pin.
    data, sizes, lines = _ended_cells(text, delimiter)
    texts, positions, distinct = interned(data)
    del data
    trimmed = list(map(str.strip, texts))
    codes, words = encoded(trimmed, typed=False, distinct=distinct and trimmed == texts)
    grid = Grid(codes[positions], starts_of(sizes), lines, words, delimiter)
    if delimiter == " " and '"' not in text:
        grid = grid.filled()
    elif EMPTY in grid.cells:
        filled = starts_of(grid.cells != EMPTY)  # how many cells before each one are not empty
        grid = grid.only_cells(filled[:-1] < np.repeat(filled[grid.starts[1:]], grid.sizes))
    return grid if grid.sizes.all() else grid.only_rows(grid.sizes > 0)


def split_grid(text: str, delimiter: str) -> Grid:
    """The cells of a text. Integers take the fast route, even below a title and a header."""
    if (grid := scan_integers(text, delimiter)) is not None:
        return grid
    number, _ = next(islice(filled_lines(text), HEADER_WITHIN - 1, None), (0, ""))
    if _LETTER_OR_POINT.search(text, max(len(text) - 30, 0)):  # Spare the copies below.
        return split_cells(text, delimiter)
    rest = blank_lines(text, number)
    top = text[: len(text) - len(rest) + number]
    if number and rest and top.count('"') % 2 == 0 and (grid := scan_integers(rest, delimiter)):
        head = split_cells(top, delimiter)
        return replace(
            head,
            cells=np.concatenate((head.cells, grid.cells)),
            starts=np.concatenate((head.starts, grid.starts[1:] + len(head.cells))),
            lines=np.concatenate((head.lines, grid.lines)),
        )
    return split_cells(text, delimiter)
