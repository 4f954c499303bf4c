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
    names_a_group,
    numbered_columns,
    pin_table_columns,
    role,
    stem,
    two_ends,
)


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
    words = np.count_nonzero(first.cell_kinds == WORD)
    if words > (len(first) / 2 if count else 0) or table.roles[count] in (
        "edge",
        "vertex",
        "name",
        "noun",
    ):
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


def _mirrors(names: Grid, headings: list[str], block: Grid) -> bool:
    """Whether most rows are called as columns are, above numbers but for a slip or two."""
    known = set(map(str.casefold, headings))
    called = sum(text.casefold() in known for text in names.texts())
    slips = np.count_nonzero(as_numbers(block).cell_kinds == WORD)
    return 2 * called > len(names) > 1 and bool(4 * slips <= len(block.cells)) and block.width > 1


def _fits(table: Table) -> bool:
    sample, labels, header = table.body.sample, _label_columns(table), table.headings
    block, names = sample.without_columns(*range(labels)), sample.columns(max(labels - 1, 0))
    worded = bool(labels) and WORD in names.kinds and not names.repeats
    if worded and _mirrors(names, header[labels:], block):
        return True
    if two_ends(header) or pin_table_columns(header) or "weight" in table.roles:
        return False
    if not labels:
        return _is_matrix(block, labelled=False)
    if worded and header[:1] == [""] and block.kinds == {INTEGER} and block.width > 2:
        repeating = sum(block.rows(r, r + 1).repeats for r in range(len(block)))
        if 2 * repeating > len(block):  # counts, as in a crosstab
            return True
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
        columns = _declared(names_in(headings), "column")
    if labels:
        ids, positions = table.column(labels - 1).ids()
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
    if source.options.weight_column in ("first", "last") or source.options.stated(EDGE_ROLES):
        raise MalformedError("--columns and --weight-column do not apply to a matrix")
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


def _require_no_totals(table: Table, entries: np.ndarray) -> None:
    sums = entries[:, :-1].sum(axis=1)
    if (
        len(entries) > 2
        and entries.min() >= 0
        and entries.shape[1] > 2
        and (entries[:, -1] == sums).all()
        and sums.max() > 1
    ):
        raise MalformedError(
            f"{table.title(table.width - 1)} holds the totals of the rows; leave it out"
        )


def settle_matrix(source: Source, table: Table) -> None:
    """A matrix does not say which way round it is, unless its labels do."""
    options = source.options
    stated = options.format or options.as_graph or options.stated(EDGE_ROLES)
    if stated or options.weight_column in ("first", "last") or not _fits(table):
        return
    if options.transpose or source.container in ("mat", "npz", "npy"):  # as a sparse matrix is
        source.settle(format="matrix")
        return
    labels, n = _label_columns(table), len(table.body)
    entries = as_numbers(table.body.columns(*range(labels, table.width))).cells.reshape(n, -1)
    if labels:
        _require_no_totals(table, entries)
    by_edges: Answer = {"format": "matrix"}
    by_vertices: Answer = {"format": "matrix", "transpose": True}
    names, corner = table.column(max(labels - 1, 0)), table.roles[labels - 1] if labels else None
    same = labels and names.texts() == table.headings[labels:]
    if n == entries.shape[1] and (entries == entries.T).all():
        answers, sure = [{"as_graph": True}, by_edges], same and not names.counts_from(0)
    elif same:
        answers, sure = [{"as_graph": True, "directed": True}, by_edges, by_vertices], False
    else:
        sure = corner in ("edge", "vertex")
        lone_rows, lone_columns = (np.mean((entries != 0).sum(axis=axis) == 1) for axis in (1, 0))
        of_vertices = labels and not names_a_group(table.heading(labels - 1))
        if not sure and lone_rows != lone_columns:  # Edges of one pin are unusual.
            of_vertices = lone_rows > lone_columns
        answers = [by_vertices, by_edges] if of_vertices else [by_edges, by_vertices]
    if not sure:
        source.ask(
            "it is a matrix, which can be read in several ways", *answers, *[PLAIN] * (not labels)
        )
    source.settle(**answers[0])
