"""From text to a grid, a block of lines at a time."""

import csv
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import chain, count, islice
from typing import TypeAlias

import numpy as np

from certify import MalformedError
from certify.internal import require_within

from ..model import starts_of
from .cells import EMPTY, encoded
from .delimited import Row
from .grid import Grid

_BLOCK = 1 << 16  # characters. A block stays in the cache, which keeps the time linear in the size.
_MOST_DIGITS = 18  # of an int64
_SPACES, _OTHER_SPACE = "\t\v\f\x1c\x1d\x1e\x1f", re.compile(r"[^\S \n]")
_Block: TypeAlias = tuple[np.ndarray, np.ndarray, np.ndarray]  # cells, and each row's size and line
_Coder: TypeAlias = Callable[[list[str]], np.ndarray]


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


def _quoted_blocks(text: str, delimiter: str, coded: _Coder) -> Iterator[_Block]:
    found = _quoted_rows(text, delimiter)
    while block := list(islice(found, _BLOCK // 16 + 1)):
        lines, rows = zip(*block, strict=True)
        yield coded(list(chain(*rows))), np.array(list(map(len, rows))), np.array(lines)


def _cells(data: np.ndarray, ends: np.ndarray, coded: _Coder) -> np.ndarray:
    """The cells that end at these line feeds. Plain integers need no Python object."""
    starts = np.concatenate(([0], ends[:-1] + 1))
    lengths, odd = ends - starts, data - np.uint8(ord("0")) > 9
    plain = (
        (lengths > 0) & (lengths <= _MOST_DIGITS) & ((data[starts] != ord("0")) | (lengths == 1))
    )
    odd[ends] = False
    if odd.any():
        plain &= ~np.logical_or.reduceat(odd, starts)
    cells = np.empty(len(ends), np.int64)
    if not plain.all():
        of_words = np.repeat(~plain, lengths + 1)
        texts = data[of_words].tobytes().decode(errors="surrogatepass").split("\n")
        cells[~plain], data = coded(texts[:-1]), data[~of_words]
    cells[plain] = np.fromstring(data.tobytes(), np.int64, sep="\n")
    return cells


def _bare_blocks(text: str, delimiter: str, coded: _Coder) -> Iterator[_Block]:
    begin, line = 0, 1
    while begin < max(len(text), 1):
        end = text.find("\n", begin + _BLOCK) + 1 or len(text) + 1
        block, begin = text[begin:end].removesuffix("\n") + "\n", end
        if delimiter == " " and (not block.isascii() or any(space in block for space in _SPACES)):
            block = _OTHER_SPACE.sub(" ", block)
        data = np.frombuffer(block.encode(errors="surrogatepass"), np.uint8).copy()
        ends = np.flatnonzero((data == ord(delimiter)) | (data == ord("\n")))
        sizes = np.diff(np.flatnonzero(data[ends] == ord("\n")), prepend=-1)
        data[ends] = ord("\n")
        yield _cells(data, ends, coded), sizes, np.arange(line, line := line + len(sizes))


def split_grid(text: str, delimiter: str) -> Grid:
    """The cells of a text. They are trimmed, and empty ones at the end of a row are dropped."""
    require_within("pins", text.count(delimiter) // 8, "its cells")  # Not every one is a pin.
    position: dict[str, int] = defaultdict(count(1).__next__, {"": ~EMPTY})

    def coded(texts: list[str]) -> np.ndarray:
        return ~np.fromiter(map(position.__getitem__, texts), np.int64, len(texts))

    if not delimiter.isascii():
        text, delimiter = text.replace(delimiter, "\0"), "\0"
    blocks = (_quoted_blocks if '"' in text else _bare_blocks)(text, delimiter, coded)
    cells, sizes, lines = map(np.concatenate, zip(*blocks, strict=True))
    texts = list(position)
    position.clear()  # to save memory
    trimmed = list(map(str.strip, texts))
    codes, words = encoded(trimmed, typed=False, distinct=trimmed == texts)
    worded = cells < 0
    cells[worded] = codes[~cells[worded]]
    grid = Grid(cells, starts_of(sizes), lines, words, delimiter)
    if delimiter == " " and '"' not in text:
        return grid.occupied()
    empty = np.flatnonzero(cells == EMPTY)
    ends = grid.starts[np.searchsorted(grid.starts, empty, side="right")]  # of their rows
    last = np.searchsorted(empty, ends) - np.arange(len(empty)) == ends - empty
    kept = np.ones(len(cells), bool)
    kept[empty[last]] = False
    grid = grid.only_cells(kept)
    return grid.only_rows(grid.sizes > 0)
