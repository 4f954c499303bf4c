"""From text to a grid: at once where it is all plain integers, and otherwise cell by cell."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from certify.internal import require_within

from .cells import Words
from .delimited import blank_lines, filled_lines, split_rows
from .grid import Grid, grid_of
from .headings import HEADER_WITHIN

_CHUNK = 1 << 18  # Small enough for the cache, which keeps the time linear in the size.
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


def split_grid(text: str, delimiter: str) -> Grid:
    """The cells of a text. Integers take the fast route, even below a title and a header."""
    if (grid := scan_integers(text, delimiter)) is not None:
        return grid
    number, _ = next(islice(filled_lines(text), HEADER_WITHIN - 1, None), (0, ""))
    rest = blank_lines(text, number)
    top = text[: len(text) - len(rest) + number]
    if number and rest and top.count('"') % 2 == 0 and (grid := scan_integers(rest, delimiter)):
        head = grid_of(split_rows(top, delimiter), delimiter)
        return replace(
            head,
            cells=np.concatenate((head.cells, grid.cells)),
            starts=np.concatenate((head.starts, grid.starts[1:] + len(head.cells))),
            lines=np.concatenate((head.lines, grid.lines)),
        )
    return grid_of(split_rows(text, delimiter), delimiter)
