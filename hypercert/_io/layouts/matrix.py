"""A matrix written out in full: of incidences, or of a graph, with or without labels."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from certify import MalformedError
from certify.internal import brief, require_within

from ..model import Matrix, names_in, nonzero, number_names, whole_number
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
    width, sparse = block.width, not block.is_rectangular or EMPTY in block.cells
    if width < 2 or (sparse and not labelled) or len(block) * width > 50 * len(block.cells) + 10**4:
        return False
    numbers = as_numbers(block.columns(*range(width)))
    if not numbers.is_numeric:
        return False
    cells = numbers.cells.reshape(-1, width)
    zeros = cells == 0
    written = zeros & (block.columns(*range(width)).cells.reshape(-1, width) != EMPTY)
    if set(numbers.texts(numbers.distinct[:4])) <= {"0", "1", "-1", "-1.0"}:
        return width > 2 or labelled
    if len(cells) == width > 2 and (cells == cells.T).all():
        return bool(zeros.diagonal().all() or written.sum() > width or block.kinds != {INTEGER})
    inner = (zeros[:, :-1] & ~zeros[:, 1:]).any()  # Zeros that only end their rows are padding.
    if sparse and not written.any():
        return bool(inner and 3 * zeros.sum() > zeros.size and len(numbers.distinct) < len(cells))
    return bool(
        inner
        and 2 * np.count_nonzero(written.sum(axis=1) > 1)
        >= len(cells) - labelled * (len(cells) // 2)
        and width > 2
    )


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
    sample, labels = table.body.sample, _label_columns(table)
    if labels and sample.columns(labels - 1).repeats:
        return False
    if table.header and (
        two_ends(table.header) or "weight" in table.roles or pin_table_columns(table.header)
    ):
        return False
    worded = bool(
        labels
        and table.header
        and (WORD in sample.columns(labels - 1).kinds or not numbered_columns(table.header))
    )
    block = sample.without_columns(*range(labels))
    return _is_matrix(block, labelled=worded or bool(labels and table.header and block.width > 2))


def labels_a_matrix(row: Grid, below: Grid) -> bool:
    """Whether a row has distinct labels, of any kind, for the columns of a matrix below it."""
    if (
        row.width < 2
        or row.width < below.width - 1
        or row.repeats
        or len(below) < 2
        or DECIMAL in row.kinds
    ):
        return False
    cells = row.row(0)
    if not cells[0] or role(cells[0]):
        if cells[1:] == below.columns(0).texts() and below.without_columns(0).is_numeric:
            return True
    elif row.kinds == {INTEGER} and not row.counts_from(0, 1):
        return False
    table = Table(below, cells if len(cells) >= below.width else ["", *cells])
    if row.kinds == {INTEGER} and cells[0]:  # It must not be the first row of the matrix itself.
        return (
            row.width > 2
            and _fits(replace(table, header=[]))
            and as_numbers(below).cells.max() <= 1
        )
    return _fits(table)


def table_matrix(source: Source, table: Table) -> Matrix:
    """The matrix that a table spells out. Without labels, rows and columns have numbers."""
    table.require_fit()
    labels, body = _label_columns(table), table.body
    if not table.header:
        body.require_width(body.width, f"{body.width} cells in each row of the matrix")
    require_within("pins", len(body) * table.width // 4, "the entries of the matrix")
    block = as_numbers(body.columns(*range(labels, table.width)))
    stored = block.cells != 0
    row, column = np.divmod(np.flatnonzero(stored), max(table.width - labels, 1))
    first = source.first_number
    rows: Sequence[Hashable] = range(first, first + len(body))
    columns: Sequence[Hashable] = range(first, first + table.width - labels)
    if table.header:
        columns = _declared(names_in(table.header[labels:], source.note), "column")
    if labels:
        ids, positions = body.columns(labels - 1).ids(source.note)
        rows = _declared([ids[i] for i in positions], "row")
    if (
        table.header
        and len(rows) == len(columns)
        and (source.options.as_graph or not table.body.words.typed)
    ):
        if not labels and source.options.as_graph:
            rows = columns
        elif (
            labels
            and source.options.as_graph
            and numbered_columns(table.header)
            and isinstance(rows[0], int)
        ):
            columns = rows  # R heads them V1, V2, and numbers the rows 1, 2.
    if labels and list(map(str, rows)) == table.headings[labels:]:
        columns = rows
    values = block.only_cells(stored).numbers(source)
    return nonzero(Matrix(rows, columns, row, column, values, lambda i: body.place(row[i])))


def _declared(names: Sequence[Hashable], side: str) -> Sequence[Hashable]:
    for name, times in Counter(names).most_common(1):
        if times > 1 or "" in names:
            fault = f"{brief(name)} is repeated" if times > 1 else "is missing"
            raise MalformedError(f"the label of a {side} of the matrix {fault}")
    return number_names([], names)[0]


def matrix_plans(source: Source, table: Table) -> list[Plan]:
    """A matrix does not say which way round it is, unless its labels do."""
    if source.options.weight_column in ("first", "last") or not _fits(table):
        return []
    labels = _label_columns(table)
    by_edges = Plan("matrix", options={"format": "matrix"})
    by_vertices = Plan("matrix", options={"format": "matrix", "transpose": True})
    as_graph = Plan("matrix", options={"as_graph": True})
    if source.container in ("mat", "npz", "npy"):  # As a sparse matrix is, with the same warnings.
        return [Plan("matrix", standing=SURE)]
    if len(table.body) == table.width - labels:
        square = as_numbers(table.body.columns(*range(labels, table.width))).cells.reshape(
            len(table.body), -1
        )
        names = table.column(max(labels - 1, 0))
        same = labels and names.texts() == table.headings[labels:] and not names.counts_from(0)
        if (square == square.T).all():
            return [replace(as_graph, standing=SURE)] if same else [as_graph, by_edges]
        if same:
            return [
                Plan("matrix", options={"as_graph": True, "directed": True}),
                by_edges,
                by_vertices,
            ]
    corner = table.roles[labels - 1] if labels else None
    if corner in ("edge", "vertex"):
        return [replace(by_edges if corner == "edge" else by_vertices, standing=SURE)]
    return [by_vertices, by_edges] if labels else [by_edges, by_vertices]
