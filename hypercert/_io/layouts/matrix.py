"""A matrix written out in full: of incidences, or of a graph, with or without labels."""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np

from certify import MalformedError
from certify.internal import brief, require_within

from ..._read_options import EDGE_ROLES, PLAIN, Answer
from ..model import Matrix, is_integer, names_in, nonzero, number_names
from ..sources import Source
from ..tables import (
    DECIMAL,
    EMPTY,
    INTEGER,
    WORD,
    Grid,
    Table,
    as_numbers,
    numbered_columns,
    pin_table_columns,
    two_ends,
)
from .likeness import repeated_pins


def _is_binary(block: Grid) -> bool:
    numbers = as_numbers(block)
    return set(numbers.texts(numbers.distinct[:5])) <= {"0", "1", "-1", "-1.0"}


def _is_matrix(block: Grid, labelled: bool) -> bool:
    """An edge never repeats a pin, but a row of a matrix is full of 0 and 1."""
    height, width = len(block), block.width
    numbers, blanks = as_numbers(block), (block.cells == EMPTY).reshape(height, width)
    if width < (2 if labelled else 3) or not numbers.is_numeric or (blanks.any() and not labelled):
        return False
    if _is_binary(numbers):
        return labelled or height > 2 or width > 3 or bool((numbers.cells >= 0).all())
    cells = numbers.cells.reshape(height, width)
    zeros = cells == 0
    written = zeros & ~blanks
    if height == width > 2 and (cells == cells.T).all():
        return bool(zeros.diagonal().all() or written.sum() > width or block.kinds != {INTEGER})
    if not (zeros[:, :-1] & ~zeros[:, 1:]).any():  # Zeros that only end their rows are padding.
        return False
    if not written.any():  # A pivot table leaves its zeros blank.
        return bool(3 * zeros.sum() > zeros.size and len(numbers.distinct) < height)
    return bool(np.mean(written.sum(axis=1) > 1) >= (1 / 4 if labelled else 1 / 2))


def _parts(table: Table) -> tuple[int | None, list[int]]:
    """The column that labels the rows, if one is unlike the entries; and the columns of those."""
    sample, start = table.body.sample, len(table.index_columns())
    columns = list(range(start, table.width))
    for c in columns[:1] + columns[-1:]:
        column, rest = as_numbers(sample.columns(c)), sample.without_columns(*range(start), c)
        worded = np.count_nonzero(column.cell_kinds == WORD) > len(column) / 2
        numbered = c == 0 and not column.repeats and _is_binary(rest) and not _is_binary(column)
        # Labels such as 1, 2, 3 show by their heading, which is not like those of the entries.
        family = numbered_columns(table.headings) == columns[1:] and table.width > start + 2
        headed = c == start and (table.roles[c] in ("edge", "vertex", "name") or family)
        if worded or headed or (numbered and rest.kinds):
            return c, [other for other in columns if other != c]
    return (start - 1 if start else None), columns


def fits_a_matrix(table: Table) -> bool:
    sample, (label, columns), header = table.body.sample, _parts(table), table.headings
    if len(sample) * len(columns) > 50 * len(sample.cells) + 10**4:
        return False
    block, names = sample.columns(*columns), sample.columns(label or 0)
    if not block.kinds:
        return False
    worded = label is not None and WORD in names.kinds and not names.repeats
    if worded and len(columns) > 1:  # Most rows are called as columns are, but for a slip or two.
        called = {*map(str.casefold, header)} & {*map(str.casefold, names.texts())}
        slips = np.count_nonzero((as_numbers(block).cell_kinds == WORD) | (block.cells == EMPTY))
        if 2 * len(called) > len(names) > 1 and 4 * slips <= len(block.cells):
            return True
    if two_ends(header) or pin_table_columns(header) or "weight" in table.roles:
        return False
    if label is None:
        return _is_matrix(block, labelled=False)
    counts = worded and header[:1] == [""] and block.kinds == {INTEGER} and block.width > 2
    if counts and 2 * repeated_pins(block.filled()) > len(block):  # as in a crosstab
        return True
    may_be_pairs = block.width < 3 and len(block) < 3 and not worded
    return not names.repeats and _is_matrix(block, labelled=bool(header) and not may_be_pairs)


def labels_a_matrix(row: Grid, below: Grid) -> bool:
    """Whether a row has distinct labels, of any kind, for the columns of a matrix below it."""
    if row.width < max(2, below.width - 1) or row.repeats or DECIMAL in row.kinds or len(below) < 2:
        return False
    cells = row.row(0) if row.width >= below.width else ["", *row.row(0)]
    if cells[0] and row.kinds == {INTEGER} and not (row.width > 2 and _is_binary(below)):
        return False  # It may be the first row of the matrix itself.
    return fits_a_matrix(Table(below, cells))


def _declared(names: Sequence[Hashable], side: str) -> Sequence[Hashable]:
    for name, times in Counter(names).most_common(1):
        if times > 1 or "" in names:
            fault = f"{brief(name)} is repeated" if times > 1 else "is missing"
            raise MalformedError(f"the label of a {side} of the matrix {fault}")
    return number_names([], names)[0]


def table_matrix(source: Source, table: Table) -> Matrix:
    """The matrix that a table spells out. Without labels, its rows and columns are numbered."""
    table.require_fit()
    if source.options.weight_column in ("first", "last") or source.options.stated(EDGE_ROLES):
        raise MalformedError("--columns and --weight-column do not apply to a matrix")
    (label, at), body, first = _parts(table), table.body, source.first_number
    if not table.header:
        body.require_width(body.width, f"{body.width} cells in each row of the matrix")
    require_within("pins", len(body) * table.width // 4, "the entries of the matrix")
    block = as_numbers(body.columns(*at))
    stored = block.cells != 0
    row, column = np.divmod(np.flatnonzero(stored), max(len(at), 1))
    values = block.only_cells(stored).numbers(source)
    headings = [table.headings[c] for c in at if table.header]
    rows: Sequence[Hashable] = range(first, first + len(body))
    columns = _declared(names_in(headings), "column") if headings else range(first, first + len(at))
    square = source.options.as_graph and len(rows) == len(columns)
    if label is not None:
        ids, positions = table.column(label).ids()
        rows = _declared([ids[i] for i in positions], "row")
        numbered = (
            square and numbered_columns(headings) and all(map(is_integer, rows))
        )  # R's V1, V2
        columns = rows if numbered or list(map(str, rows)) == headings else columns
    elif square:
        rows = columns
    return nonzero(Matrix(rows, columns, row, column, values, lambda i: body.place(row[i])))


def settle_matrix(source: Source, table: Table) -> None:
    """A matrix does not say which way round it is, unless its labels do."""

    (label, at), n = _parts(table), len(table.body)
    entries = as_numbers(table.body.columns(*at)).cells.reshape(n, -1)

    sums, labelled = entries[:, :-1].sum(axis=1), label is not None
    if labelled and min(n, len(at)) > 2 and (entries[:, -1] == sums).all() and sums.max() > 1:
        raise MalformedError(f"{table.title(at[-1])} holds the totals of the rows; leave it out")
    by_edges: Answer = {"format": "matrix"}
    by_vertices: Answer = {"format": "matrix", "transpose": True}
    names, corner = table.column(label or 0), table.roles[label or 0] if labelled else None
    same = labelled and names.texts() == [table.heading(c) for c in at]
    if n == len(at) and (entries == entries.T).all():
        answers, sure = [{"as_graph": True}, by_edges], same and not names.counts_from(0)
    elif sure := corner in ("edge", "vertex") and not same:
        answers = [by_edges if corner == "edge" else by_vertices]
    else:  # Edges of one pin are unusual.
        lone_rows, lone_columns = (np.mean((entries != 0).sum(axis=axis) == 1) for axis in (1, 0))
        of_vertices = labelled if lone_rows == lone_columns else lone_rows > lone_columns
        answers = [{"as_graph": True, "directed": True}] * same
        answers += [by_vertices, by_edges] if of_vertices else [by_edges, by_vertices]
    if not sure:
        why = "it is a matrix, which can be read in several ways"
        source.ask(why, *answers, *[PLAIN] * (not labelled))
    source.settle(**answers[0])
