"""A matrix written out in full: of incidences, or of a graph, with or without labels."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from certify import MalformedError
from certify.internal import brief, require_within

from ..model import Matrix, is_integer, names_in, nonzero, number_names, whole_number
from ..sources import Source
from ..tables import (
    DECIMAL,
    EMPTY,
    INTEGER,
    WORD,
    Grid,
    Table,
    numbered_columns,
    pin_table_columns,
    role,
    stem,
    two_ends,
)
from .plans import SURE, Plan

_MARKS = {"true": 1, "false": 0, "x": 1, "yes": 1, "no": 0}


def as_numbers(block: Grid) -> Grid:
    """The block with 0 for an empty cell, and with whole numbers and marks as plain integers."""
    words = block.distinct[block.distinct < 0]
    if not len(words) and EMPTY not in block.cells:
        return block
    plain = ~np.arange(len(block.words.values))
    plain[~EMPTY] = 0
    for cell, text in zip(words.tolist(), block.texts(words), strict=True):
        value = _MARKS.get(text.lower(), whole_number(text))
        plain[~cell] = value if value is not None and 0 <= value < 10**18 else cell
    worded = block.cells < 0
    return replace(block, cells=np.where(worded, plain[~block.cells * worded], block.cells))


def _is_matrix(block: Grid, labelled: bool) -> bool:
    """An edge never repeats a pin, but a row of a matrix is full of 0 and 1."""
    height, width = len(block), block.width
    if width < (2 if labelled else 3) or height * width > 50 * len(block.cells) + 10**4:
        return False
    full = block.columns(*range(width))
    numbers, blanks = as_numbers(full), (full.cells == EMPTY).reshape(height, width)
    if not numbers.is_numeric or (blanks.any() and not labelled):
        return False
    if set(numbers.texts(numbers.distinct[:4])) <= {"0", "1", "-1", "-1.0"}:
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


def _label_columns(table: Table) -> int:
    """How many of the first columns label the rows."""
    sample, count = table.body.sample, len(table.index_columns())
    if count >= table.width:
        return count
    first, rest = as_numbers(sample.columns(count)), sample.without_columns(*range(count + 1))
    if WORD in first.kinds or table.roles[count] in ("edge", "vertex", "name", "noun"):
        return count + 1
    if count or first.repeats:
        return count
    binary = len(rest.cells) and as_numbers(rest).distinct.tolist() in ([0, 1], [1])
    corner = (
        len(table.headings) > 2
        and stem(table.headings[0]) is None
        and len(numbered_columns(table.headings)) == table.width - 1
    )
    return int(bool(corner or (binary and not set(first.cells.tolist()) <= {0, 1})))


def _fits(table: Table) -> bool:
    sample, labels, header = table.body.sample, _label_columns(table), table.headings
    if two_ends(header) or pin_table_columns(header) or "weight" in table.roles:
        return False
    block = sample.without_columns(*range(labels))
    if not labels:
        return _is_matrix(block, labelled=False)
    names = sample.columns(labels - 1)
    may_be_pairs = block.width < 3 and len(block) < 3 and WORD not in names.kinds
    return not names.repeats and _is_matrix(block, labelled=bool(header) and not may_be_pairs)


def labels_a_matrix(row: Grid, below: Grid) -> bool:
    """Whether a row has distinct labels, of any kind, for the columns of a matrix below it."""
    if row.width < max(2, below.width - 1) or row.repeats or DECIMAL in row.kinds or len(below) < 2:
        return False
    cells = row.row(0)
    if cells[0] and row.kinds == {INTEGER}:  # It must not be the first row of the matrix itself.
        numbered = row.width > 2 and row.counts_from(0, 1)
        return numbered and _fits(Table(below, [])) and bool(as_numbers(below).cells.max() <= 1)
    mirrored = role(cells[0]) and cells[1:] == below.columns(0).texts()
    if mirrored and below.without_columns(0).is_numeric:
        return True
    return _fits(Table(below, cells if len(cells) >= below.width else ["", *cells]))


def _declared(names: Sequence[Hashable], side: str) -> Sequence[Hashable]:
    for name, times in Counter(names).most_common(1):
        if times > 1 or "" in names:
            fault = f"{brief(name)} is repeated" if times > 1 else "is missing"
            raise MalformedError(f"the label of a {side} of the matrix {fault}")
    return number_names([], names)[0]


def _names(
    source: Source, table: Table, labels: int
) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
    """Those of the rows and of the columns. Without labels, they are numbers."""
    first, headings = source.first_number, table.headings[labels:]
    rows: Sequence[Hashable] = range(first, first + len(table.body))
    columns: Sequence[Hashable] = range(first, first + table.width - labels)
    if headings:
        columns = _declared(names_in(headings, source.note), "column")
    if labels:
        ids, positions = table.column(labels - 1).ids(source.note)
        rows = _declared([ids[i] for i in positions], "row")
    if source.options.as_graph and len(rows) == len(columns):
        if not labels:
            return columns, columns
        if numbered_columns(headings) and all(map(is_integer, rows)):  # R's V1, V2 above rows 1, 2
            return rows, rows
    return rows, rows if list(map(str, rows)) == headings and labels else columns


def table_matrix(source: Source, table: Table) -> Matrix:
    """The matrix that a table spells out."""
    table.require_fit()
    labels, body = _label_columns(table), table.body
    if not table.header:
        body.require_width(body.width, f"{body.width} cells in each row of the matrix")
    require_within("pins", len(body) * table.width // 4, "the entries of the matrix")
    block = as_numbers(body.columns(*range(labels, table.width)))
    stored = block.cells != 0
    row, column = np.divmod(np.flatnonzero(stored), max(table.width - labels, 1))
    values = block.only_cells(stored).numbers(source)
    names = _names(source, table, labels)
    return nonzero(Matrix(*names, row, column, values, lambda i: body.place(row[i])))


def matrix_plans(source: Source, table: Table) -> list[Plan]:
    """A matrix does not say which way round it is, unless its labels do."""
    if source.options.weight_column in ("first", "last") or not _fits(table):
        return []
    if source.container in ("mat", "npz", "npy"):  # As a sparse matrix is, with the same warnings.
        return [Plan("matrix", standing=SURE)]
    labels, n = _label_columns(table), len(table.body)
    by_edges = Plan("matrix", options={"format": "matrix"})
    by_vertices = Plan("matrix", options={"format": "matrix", "transpose": True})
    as_graph = Plan("matrix", options={"as_graph": True})
    if n == table.width - labels:
        square = as_numbers(table.body.columns(*range(labels, table.width))).cells.reshape(n, n)
        names = table.column(max(labels - 1, 0))
        same = labels and names.texts() == table.headings[labels:]
        if (square == square.T).all():
            sure = same and not names.counts_from(0)
            return [replace(as_graph, standing=SURE)] if sure else [as_graph, by_edges]
        if same:
            directed = Plan("matrix", options={"as_graph": True, "directed": True})
            return [by_edges, by_vertices, directed]
    corner = table.roles[labels - 1] if labels else None
    if corner in ("edge", "vertex"):
        return [replace(by_edges if corner == "edge" else by_vertices, standing=SURE)]
    return [by_vertices, by_edges] if labels else [by_edges, by_vertices]
