"""The conventions that make a row a header, with no question."""

from ..tables import (
    DECIMAL,
    EMPTY,
    INTEGER,
    WHOLE,
    WORD,
    Grid,
    Table,
    counts_up,
    names_many,
    numbered_columns,
    pin_table_columns,
    role,
    stem,
    two_ends,
)
from .likeness import is_fresh, is_word, rows_with_words
from .lists import is_listed
from .matrix import labels_a_matrix

_PROGRAM_STEMS = ("X", "V", "x", "f", "C", "_c")  # as R, Julia, NumPy and Spark head columns
_MOST_COLUMNS = 50  # that are looked at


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


def _is_known(cells: list[str], below: Grid) -> bool:
    """Whether a row is made of known headings, unlike the names below it."""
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
    """Whether a word stands above a column of numbers, or of lists."""
    for c, heading in enumerate(cells[:_MOST_COLUMNS]):
        column = below.columns(c)
        if is_listed(column) and heading[:1] not in "[{(" and not heading.endswith((")", "]")):
            return True
        if not is_word(heading) or not column.kinds - {WORD} or rows_with_words(column).any():
            continue
        many = len(heading) > 1 and len(column.filled().cells) > (1 if heading.isalpha() else 2)
        if many or DECIMAL in column.kinds or role(heading) in ("weight", "amount"):
            return True
    return False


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
        plural = names_many(cells[0]) and is_fresh(grid, r)
        return plural or (is_listed(below) and not is_listed(row))
    first = below.columns(0)
    # The empty corner that pandas and R leave above their row numbers.
    corner = role(cells[0]) == "index" and not first.repeats and EMPTY not in first.cells
    if corner and (
        counts_up(cells[1:], len(cells) - 1) or (first.counts_from(0, 1) and is_fresh(grid, r))
    ):
        return True
    if not all(map(is_word, filter(None, cells))):
        return False
    again = next((i for i, (_, other) in enumerate(below.text_rows()) if other == cells), None)
    if again == 0:
        return False
    below = below.rows(0, again)  # Of files that were joined, judge the first.
    fresh = not row.shares_with(below)
    if len(cells) >= below.width - table.quoted and _heads_numbers(cells, below):
        return fresh or not cells[0] or bool(two_ends(cells)) or role(cells[-1]) == "weight"
    covers = len(cells) >= below.width - 1 or all(
        map(role, cells)
    )  # R's row names have no heading.
    return covers and fresh and (not cells[0] or _is_known(cells, below))
