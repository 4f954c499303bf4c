"""Rows that are unlike the edges: a title, a heading, a line of counts, a row of totals."""

import math
import re
from dataclasses import replace

import numpy as np

from certify import MalformedError

from ..model import counted
from ..sources import Source
from ..tables import EMPTY, INTEGER, WORD, Grid, Table, counts_up, stem, two_ends
from .likeness import (
    ROW_IN_A_LIST,
    ROW_IN_A_TABLE,
    are_far_apart,
    is_fresh,
    is_two_sided,
    is_word,
    row_chance,
    shape,
    shapes,
)

_SENTENCE = re.compile(r"[TAX]\S* (.* )?[ax9]")  # as a shape: a capital, and later a small letter
_LONG = 12  # So many rows are hardly counted by chance.
_FOOTER_WITHIN = 3


def _capitals(grid: Grid) -> set[bool]:
    return {known[0] in "TAX" for known in shapes(grid)}


def _is_set_apart(grid: Grid, r: int) -> bool:
    """Whether the only blank line from a row on comes right after it."""
    gaps = np.flatnonzero(np.diff(grid.lines[r:]) > 1)
    return gaps.tolist() == [0] and any(map(is_word, grid.row(r)))


def is_title(grid: Grid, r: int) -> bool:
    """Whether a fresh row is a title: one cell that is set apart, or a sentence unlike any name."""
    cells, below = list(filter(None, grid.row(r))), grid.rows(r + 1)
    own = shape(" ".join(cells))
    if len(cells) > 1:
        sentence = grid.delimiter == " " and len(cells) > 2 and _SENTENCE.match(own)
        return bool(sentence) and len(_capitals(below)) == 1
    if _is_set_apart(grid, r):
        return True
    if not re.match(r"[TAX]\S* ", own) or below.width < 2 or own in shapes(below):
        return False
    return bool(below.filled().sizes.min() > 1 or True not in _capitals(below) or len(own) > 6)


def may_be_title(grid: Grid, r: int) -> bool:
    """The same for several cells. A lone cell that recurs nowhere cannot change an answer."""
    cells, below = list(filter(None, grid.row(r))), grid.rows(r + 1)
    if len(cells) < 2 or len(below) < 2 or not is_fresh(grid, r):
        return False
    only_capital = shape(cells[0]) == "T" and True not in _capitals(below)
    return _is_set_apart(grid, r) or (only_capital and grid.delimiter == " ")


def counts_the_rest(grid: Grid, first: int, r: int) -> bool:
    """Whether the rows from the first to this one are such as ``vertices edges``."""
    top, rest = grid.rows(first, r + 1), grid.rows(r + 1)
    if top.kinds != {INTEGER} or len(top.cells) > 3 or len(rest) < 3:
        return False
    given, ends = top.cells.tolist(), rest.columns(0, 1)
    narrower = rest.is_rectangular and top.width != rest.width
    if len(given) == 1:
        counts = (len(rest), len(ends.distinct), len(rest.distinct)) if narrower else ()
        return len(rest) > 4 and given[0] in counts
    if len(rest) not in given or (len(top) > 1 and top.width > 1):
        return False
    given.remove(len(rest))
    beyond = rest.width == 2 and top.cells.max() > rest.cells.max()
    fits = any(
        len(ids.distinct) in given and ids.cells.max() <= len(ids.distinct) for ids in (ends, rest)
    )
    return fits and bool(
        top.repeats or narrower or beyond or (len(rest) >= _LONG and len(given) == 1)
    )


def may_be_header(source: Source, grid: Grid, r: int) -> bool:
    """Whether a row that no convention explains is too unlike the rest to pass for an edge.

    Spaces part the cells of a list, and other marks those of a table, which often has a header.
    """
    cells, below = grid.row(r), grid.rows(r + 1)
    if len(below) < 2 or len(cells) < max(2, below.width - 1):
        return False
    first = r == 0 or len(grid.rows(r - 1, r).filled().cells) == 1
    tabular = first and grid.delimiter != " " and len(cells) >= below.width
    if counts_up(cells, below.width):  # pandas' header, above integers
        padded = not below.is_rectangular and (source.container or ",\n" in source.text)
        return tabular and bool(padded or are_far_apart(grid.rows(r, r + 1), below))
    if not is_fresh(grid, r):  # A vertex may be called source, too.
        return tabular and two_ends(cells) == (0, 1) and min(map(len, cells)) > 1
    chance, tabular = row_chance(cells, below), tabular and below.is_rectangular
    if tabular and below.width == 2 and is_two_sided(below) and " " not in "".join(cells):
        return chance < 1 and all(len(cell) > 2 and stem(cell) is None for cell in cells)
    return chance < (ROW_IN_A_TABLE if tabular else ROW_IN_A_LIST)


def _is_sum(source: Source, cell: Grid, column: Grid) -> bool:
    try:
        total, parts = (cells.filled().numbers(source).floats() for cells in (cell, column))
    except MalformedError:
        return False
    return bool(np.count_nonzero(parts) > 1) and math.isclose(total[0], parts.sum())


def _holds_totals(source: Source, row: Grid, above: Grid) -> bool:
    columns = np.flatnonzero((row.cell_kinds != WORD) & (row.cells != EMPTY))[-10:].tolist()
    if row.cells[0] >= 0 and above.columns(0).counts_from(0, 1):  # That is an index.
        columns = columns[1:]
    sums = sum(_is_sum(source, row.columns(c), above.columns(c)) for c in columns)
    return 0 < len(columns) <= 2 * sums


def _is_footer(source: Source, table: Table, r: int) -> bool:
    """Whether a row near the end has words that recur nowhere, and is a remark or holds totals."""
    row, above = table.body.rows(r, r + 1), table.body.rows(0, r)
    words, count = row.only_cells(row.cell_kinds == WORD), len(row.filled().cells)
    unlabelled = table.header and row.cells[:1].tolist() == [EMPTY]
    if not (words.kinds or unlabelled) or words.shares_with(above):
        return False
    if WORD not in above.kinds and 2 * len(words.cells) >= count:
        return True
    narrowest = above.sample.filled().sizes.min()
    if count == 1:
        return bool(table.header) and not row.words.typed and narrowest == table.width > 1
    return bool(count < narrowest or len(above) > 2) and _holds_totals(source, row, above)


def without_footer(source: Source, table: Table) -> Table:
    grid, count = table.body, source.options.footer
    if count is None and source.kind in (None, "xlsx", "parquet", "feather"):
        for r in range(max(len(grid) - _FOOTER_WITHIN, 2), len(grid)):
            if (grid.sizes[r + 1 :] == 1).all() and _is_footer(source, table, r):
                why = f"{grid.place(r)} is unlike the rest, as a row of totals is"
                source.ask(why, {"footer": len(grid) - r}, {"footer": 0})
    if not count:
        return table
    source.remark(f"less the last {counted(count, 'row')}")
    return replace(table, body=grid.rows(0, max(len(grid) - count, 0)))
