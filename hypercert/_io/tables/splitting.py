"""From text to a grid: at once where it is all plain integers, and otherwise cell by cell."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice

import numpy as np

from certify import MalformedError
from certify.internal import require_within

from ..model import starts_of
from .cells import EMPTY, Words, encoded
from .delimited import Row, blank_lines, filled_lines
from .grid import Grid
from .headings import HEADER_WITHIN

_CHUNK = 1 << 18  # Small enough for the cache, which keeps the time linear in the size.
_END = "\0"  # No text holds it.
_ROWS = 1 << 13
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
    if not (text.isascii() and delimiter.isascii()) or _has_gaps(text, delimiter):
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
    return Grid(
        np.concatenate(values), np.concatenate(ends), np.concatenate(lines), Words(), delimiter
    )


def _chunks(text: str) -> Iterator[str]:
    """Whole lines, a few thousand at a time, less the last line end."""
    begin = 0
    while begin < len(text):
        end = text.find("\n", begin + _CHUNK) + 1 or len(text) + 1
        yield text[begin : end - 1]
        begin = end


def _quoted_rows(text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        text = text.replace("\t", " ")
    else:  # The csv module, when strict, allows no space after a closing quote.
        padding = " \t".replace(delimiter, "")
        padded = rf'("(?:[^"]++|"")*+"?)(?:[{padding}]++(?={re.escape(delimiter)}|$))?'
        if re.search(f'"[{padding}]', text):
            text = re.sub(padded, r"\1", text, flags=re.MULTILINE)
    lines = (line + "\n" for chunk in _chunks(text) for line in chunk.split("\n"))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # Our own limits apply.
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise MalformedError(f"line {number}: a quote is out of place: {error}") from None


def _pieces(text: str, delimiter: str, lines: list[int]) -> Iterator[list[str]]:
    """The cells, with ``_END`` after each row. Where a row may span lines, those are listed."""
    if '"' not in text:
        for chunk in _chunks(text):
            ended = (chunk + "\n").replace("\n", delimiter + _END + delimiter)[:-1]
            yield ended.split(None if delimiter == " " else delimiter)
        return
    rows = _quoted_rows(text, delimiter)
    while some := list(islice(rows, _ROWS)):
        lines += [number for number, _ in some]
        yield [cell for _, cells in some for cell in (*cells, _END)]


def split_cells(text: str, delimiter: str) -> Grid:
    """The careful route. Cells are trimmed, and empty ones at the end of a row are dropped."""
    seen: dict[str, int] = defaultdict(count(1).__next__, {_END: 0})
    lines: list[int] = []
    parts = [np.zeros(0, np.int64)]
    for piece in _pieces(text, delimiter, lines):
        parts.append(np.fromiter(map(seen.__getitem__, piece), np.int64, len(piece)))
        require_within("pins", sum(map(len, parts)) // 8, "its cells")  # Not every one is a pin.
    found, texts = np.concatenate(parts), list(seen)[1:]
    del parts, seen
    trimmed = list(map(str.strip, texts))
    codes, words = encoded(trimmed, typed=False, distinct=trimmed == texts)
    ends = np.flatnonzero(found == 0)
    starts, numbers = starts_of(np.diff(ends, prepend=-1) - 1), np.arange(1, len(ends) + 1)
    grid = Grid(
        codes[found[found > 0] - 1], starts, np.array(lines) if lines else numbers, words, delimiter
    )
    if EMPTY in grid.cells:
        filled = starts_of(grid.cells != EMPTY)  # how many cells before each one are not empty
        grid = grid.only_cells(filled[:-1] < np.repeat(filled[starts[1:]], grid.sizes))
    return grid if grid.sizes.all() else grid.only_rows(grid.sizes > 0)


def split_grid(text: str, delimiter: str) -> Grid:
    """The cells of a text. Integers take the fast route, even below a title and a header."""
    if (grid := scan_integers(text, delimiter)) is not None:
        return grid
    number, _ = next(islice(filled_lines(text), HEADER_WITHIN - 1, None), (0, ""))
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
