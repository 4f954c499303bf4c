"""The evidence that a row above edges is a header. Among names, that must be more than chance."""

import re

import numpy as np

from ..._read_options import EDGE_ROLES, ReadOptions
from ..tables import (
    DECIMAL,
    EMPTY,
    INTEGER,
    MARKERS,
    NUMBER,
    WHOLE,
    WORD,
    Grid,
    Table,
    counts_up,
    names_many,
    numbered_columns,
    role,
    stem,
    two_ends,
)
from .list_cells import is_listed
from .matrix import labels_a_matrix

_SEVERAL_IDS = re.compile(r"[0-9]++(?:[ ,;|\t]++[0-9]++)++")
_PROGRAM_STEMS = ("X", "V", "x", "f", "C", "_c")  # as R, Julia, NumPy and Spark head columns
_MOST_COLUMNS = 50  # that are looked at


def is_word(text: str) -> bool:
    """Whether a cell is neither empty, nor missing, nor made of numbers."""
    numbers = NUMBER.fullmatch(text) or _SEVERAL_IDS.fullmatch(text)
    return bool(text) and text not in MARKERS and not numbers


def rows_with_words(grid: Grid) -> np.ndarray:
    cells = grid.distinct[grid.distinct < 0]
    cells = cells[grid.words.kinds[~cells] == WORD]
    words = [cell for cell, text in zip(cells, grid.texts(cells), strict=True) if is_word(text)]
    return np.bincount(grid.cell_rows[np.isin(grid.cells, words)], minlength=len(grid)) > 0


def is_fresh(grid: Grid, r: int) -> bool:
    """Whether no cell of a row comes again below it, as the names in an edge mostly do."""
    return not grid.rows(r, r + 1).shares_with(grid.rows(r + 1))


def _counts_columns(cells: list[str], below: Grid) -> bool:
    """Whether this is the 0,1,2 of a data frame, above cells that tell it from an edge."""
    if not counts_up(cells, below.width):
        return False
    if len(cells) > 1 and INTEGER not in below.kinds:
        return True
    for column in map(below.columns, range(min(len(cells), _MOST_COLUMNS))):
        floats = WHOLE in column.kinds or (DECIMAL in column.kinds and below.delimiter != " ")
        if INTEGER not in column.kinds and (floats or (WORD in column.kinds and len(below) > 2)):
            return True
    return False


def _numbered_family(cells: list[str], stems: set[str | None]) -> list[int]:
    """The columns such as author1,author2 or X1,X2, unless the names below are like them."""
    family = numbered_columns(cells)
    common = stem(cells[family[0]]) if family else None
    if not common:
        return []
    if len(common) > 2 or role(cells[family[0]]):
        return family
    # So short a stem may well be that of vertices, as in a1,a2.
    in_order = [cells[c][len(common) :] for c in family[:2]] in (["0", "1"], ["1", "2"])
    vouched = common in _PROGRAM_STEMS or any(role(cell) for cell in cells if len(cell) > 1)
    return family if in_order and vouched and not (common.islower() and stems) else []


def _is_vocabulary(cells: list[str], below: Grid) -> bool:
    """Whether the row is made of the words of a header, unlike the names below it."""
    names = list(filter(is_word, below.texts(below.distinct[:200])))
    if names and max(map(len, cells)) == 1 == min(map(len, names)):  # u,v among a,b
        return False
    alike = sum(len(name) > 2 and role(name) is not None for name in names)
    if 4 * alike >= len(names) > 0 and "source" not in map(str.lower, cells):
        return False
    if two_ends(cells):
        return True
    stems = set(map(stem, names)) - {None}
    if not stems.isdisjoint(map(stem, cells)):
        return False
    family = _numbered_family(cells, stems)
    unknown = [cell for c, cell in enumerate(cells) if c not in family and not role(cell)]
    return not unknown or (len(unknown) < len(family) and len(cells[family[0]]) > 3)


def _heads_numbers(cells: list[str], below: Grid) -> bool:
    """Whether a word stands above a column of numbers."""
    for c, heading in enumerate(cells[:_MOST_COLUMNS]):
        column = below.columns(c)
        if not is_word(heading) or not column.kinds - {WORD} or rows_with_words(column).any():
            continue
        filled = np.count_nonzero(column.cells != EMPTY)
        many = len(heading) > 1 and filled > (1 if heading.isalpha() else 2)
        if many or DECIMAL in column.kinds or role(heading) in ("weight", "amount"):
            return True
    return False


def _heads_index(grid: Grid, r: int, below: Grid) -> bool:
    """Whether the row has the empty corner that pandas and R leave above their row numbers."""
    (corner, *cells), first = grid.row(r), below.columns(0)
    if role(corner) != "index" or first.repeats or EMPTY in first.cells:
        return False
    return counts_up(cells, len(cells)) or (first.counts_from(0, 1) and is_fresh(grid, r))


def is_header(table: Table, r: int) -> bool:
    grid, cells = table.body, table.body.row(r)
    row, below = grid.rows(r, r + 1), grid.rows(r + 1).sample
    if not len(below):
        return two_ends(cells) == (0, 1) and all(len(cell) > 1 and role(cell) for cell in cells)
    if labels_a_matrix(row, below) or _counts_columns(cells, below):
        return True
    if len(cells) == 1:
        return names_many(cells[0]) or (is_listed(below) and not is_listed(row))
    if _heads_index(grid, r, below):
        return True
    if not all(map(is_word, filter(None, cells))):
        return False
    again = [i for i, (_, other) in enumerate(below.text_rows()) if other == cells]
    if again:  # Files that were joined: judge it by the first of them.
        first = below.rows(0, again[0])
        fresh = again[0] > 0 and not row.shares_with(first)
        return fresh and (_is_vocabulary(cells, first) or _heads_numbers(cells, first))
    fits = len(cells) >= below.width - table.quoted  # R's row names have no heading.
    if fits and _heads_numbers(cells, below):  # A vertex may be called source, too.
        return bool(two_ends(cells)) or role(cells[-1]) == "weight" or is_fresh(grid, r)
    if len(cells) < below.width - 1 and not all(map(role, cells)):
        return False
    return not row.shares_with(below) and (not cells[0] or _is_vocabulary(cells, below))


def may_head_pins(grid: Grid, options: ReadOptions) -> bool:
    """Whether the first row may be such as ``drink,spice``, above rows of (edge, vertex)."""
    cells = grid.row(0) if len(grid) > 1 else [""]
    if not all(is_word(cell) and stem(cell) is None for cell in cells) or not is_fresh(grid, 0):
        return False
    if options.format or options.stated(EDGE_ROLES):
        return options.format == "incidence" or bool(options.stated(["vertex"]))
    if grid.width not in (2, 3) or not grid.is_rectangular or min(map(len, cells)) < 3:
        return False
    left, right = map(grid.rows(1).columns, (0, 1))
    if left.shares_with(right) or not (left.repeats or right.repeats):
        return False
    coded = any(all(map(stem, column.sample.texts())) for column in (left, right))  # p1, p2
    many_to_many = left.repeats and right.repeats and " " not in "".join(cells)
    return any(map(role, cells)) or (grid.delimiter != " " and (coded or many_to_many))


def may_be_header(grid: Grid, padded: bool) -> bool:
    """Whether a first row that is read as an edge is enough like a header for a warning.

    Rows are ``padded`` if a program wrote them as a table, with empty cells at their ends.
    """
    if len(grid) < 3:
        return False
    cells, below = grid.row(0), grid.rows(1).sample
    lone = len(cells) == 1 < below.sizes.min() and is_word(cells[0])
    only_capital = cells[0].istitle() and not any(name[:1].isupper() for name in below.texts())
    if lone or (only_capital and len(cells[0]) > 2):  # Like a title.
        return is_fresh(grid, 0)
    if two_ends(cells) and min(map(len, cells)) > 1:
        return True
    if grid.delimiter == " ":
        return False
    if counts_up(cells, grid.width):
        return is_fresh(grid, 0) or below.row(0) == cells or (padded and not below.is_rectangular)
    wordlike = all(is_word(cell) and stem(cell) is None and len(cell) > 2 for cell in cells)
    return wordlike and below.repeats and is_fresh(grid, 0)
