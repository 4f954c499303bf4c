"""The conventions that explain a row at the top of a table: as its header, or as a title."""

import re

import numpy as np

from ..tables import (
    DECIMAL,
    EMPTY,
    INTEGER,
    WHOLE,
    WORD,
    Grid,
    Table,
    counts_up,
    is_plural,
    numbered_columns,
    pin_table_columns,
    role,
    stem,
    two_ends,
)
from .likeness import MOST_COLUMNS, has_words, is_fresh, is_word, shape, shapes
from .lists import JOINED, is_bracketed, listing
from .matrix import labels_a_matrix

_PROGRAM_STEMS = ("X", "V", "x", "f", "C", "_c")  # as R, Julia, NumPy and Spark head columns
_SENTENCE = re.compile(r"[TAX]\S* (.* )?[ax9]")  # as a shape: a capital, and later a small letter


def _counts_columns(cells: list[str], below: Grid) -> bool:
    """Whether this is the 0,1,2 of a data frame, above cells that tell it from an edge."""
    if not counts_up(cells, below.width):
        return False
    telling = {WHOLE} | {DECIMAL * (below.delimiter != " "), WORD * (len(below) > 2)}
    columns = (below.columns(c).kinds for c in range(min(len(cells), MOST_COLUMNS)))
    no_integers = len(cells) > 1 and INTEGER not in below.kinds
    return no_integers or any(INTEGER not in kinds and kinds & telling for kinds in columns)


def _is_known(cells: list[str], below: Grid) -> bool:
    """Whether a row is made of known or numbered headings, and the names below it are not."""
    names = list(filter(is_word, below.texts(below.distinct[:200])))
    if names and max(map(len, cells)) == 1 == min(map(len, names)):  # u,v among a,b
        return False
    alike = sum(len(name) > 2 and role(name) is not None for name in names)
    if 4 * alike >= len(names) > 0 and "source" not in map(str.lower, cells):
        return False
    stems, family = set(map(stem, names)) - {None}, numbered_columns(cells)
    if two_ends(cells) or not stems.isdisjoint(map(stem, cells)):
        return bool(two_ends(cells))
    common = (family and stem(cells[family[0]])) or ""
    if not (len(common) > 2 or (common and role(cells[family[0]]))):
        # So short a stem may well be that of vertices, as in a1,a2.
        in_order = [cells[c][len(common) :] for c in family[:2]] in (["0", "1"], ["1", "2"])
        vouched = common in _PROGRAM_STEMS or any(role(cell) for cell in cells if len(cell) > 1)
        family *= in_order and vouched and not (common.islower() and bool(stems))
    unknown = [cell for c, cell in enumerate(cells) if c not in family and not role(cell)]
    return not unknown or (len(unknown) < len(family) and len(cells[family[0]]) > 3)


def _heads_lists(heading: str, column: Grid) -> bool:
    if is_bracketed(column):
        return not heading.endswith((")", "]", "}"))
    parted = [bool(re.search("[,;|]", text)) for text in (heading, *column.texts())]
    return not parted[0] and all(parted[1:]) and len(column) > 2 and listing(column) == JOINED


def _heads_other_cells(heading: str, column: Grid) -> bool:
    """Whether a word stands above a column of numbers, or of lists."""
    if not is_word(heading) or not column.kinds or has_words(column):
        return _heads_lists(heading, column)
    many = len(heading) > 1 and len(column.filled().cells) > (1 if heading.isalpha() else 2)
    return many or DECIMAL in column.kinds or role(heading) in ("weight", "amount")


def is_header(table: Table, r: int) -> bool:
    grid, cells = table.body, table.body.row(r)
    row, below = grid.rows(r, r + 1), grid.rows(r + 1).sample
    if pin_table_columns(cells) and (len(cells) >= below.width - 1 or not table.is_spaced):
        return True
    if not len(below):
        return two_ends(cells) == (0, 1) and all(len(cell) > 1 and role(cell) for cell in cells)
    if labels_a_matrix(row, below) or _counts_columns(cells, below):
        return True
    if len(cells) == 1:
        return (is_plural(cells[0]) and is_fresh(grid, r)) or _heads_lists(cells[0], below)
    first = below.columns(0)
    if role(cells[0]) == "index" and not first.repeats and EMPTY not in first.cells:
        numbered = first.counts_from(0, 1) and is_fresh(grid, r)  # by pandas or R
        if numbered or counts_up(cells[1:], len(cells) - 1):
            return True
    if not all(map(is_word, filter(None, cells))) or below.row(0) == cells:
        return False
    again = (i for i, (_, other) in enumerate(below.text_rows()) if other == cells)
    below = below.rows(0, next(again, None))  # Of files that were joined, judge the first.
    fresh, columns = not row.shares_with(below), map(below.columns, range(MOST_COLUMNS))
    if len(cells) >= below.width - table.quoted and any(map(_heads_other_cells, cells, columns)):
        return fresh or not cells[0] or bool(two_ends(cells)) or role(cells[-1]) == "weight"
    covers = len(cells) >= below.width - 1 or all(map(role, cells))  # R's row names have none.
    return covers and fresh and (not cells[0] or _is_known(cells, below))


def is_title(grid: Grid, r: int) -> bool | None:
    """Whether a row is one cell that is set apart, or a sentence unlike any name. None is a doubt.

    A lone cell that recurs nowhere is no doubt: it cannot change an answer.
    """
    cells, below = list(filter(None, grid.row(r))), grid.rows(r + 1)
    if not any(map(is_word, cells)) or not is_fresh(grid, r):
        return False
    own, others, spaced = shape(" ".join(cells)), shapes(below), grid.delimiter == " "
    capitals = {known[0] in "TAX" for known in others}
    set_apart = np.flatnonzero(np.diff(grid.lines[r:]) > 1).tolist() == [0]
    if len(cells) == 1:
        phrase = re.match(r"[TAX]\S* ", own) and below.width > 1 and own not in others
        unlike = len(own) > 6 or True not in capitals or below.filled().sizes.min() > 1
        return set_apart or bool(phrase and unlike)
    if spaced and len(cells) > 2 and _SENTENCE.match(own) and len(capitals) == 1:
        return True
    only_capital = spaced and shape(cells[0]) == "T" and True not in capitals
    return None if len(below) > 1 and (set_apart or only_capital) else False
