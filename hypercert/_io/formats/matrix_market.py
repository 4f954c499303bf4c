"""MatrixMarket: an incidence matrix with a row for each edge, or the matrix of a graph."""

import re
from dataclasses import dataclass

import numpy as np

from certify import MalformedError, Vector
from certify.internal import brief, require_within

from ..._read_options import ReadOptions
from ..model import Draft, Matrix, as_square, by_edge, counted, nonzero, starts_of, taken
from ..sources import Input, Source, opened
from ..tables import Grid
from .hmetis import find_header

BANNER = re.compile(r'\s*"?%%?MatrixMarket([^\n]*)', re.IGNORECASE)


@dataclass
class _Entries:
    """The stored entries, with positions from 0."""

    shape: tuple[int, int]
    row: np.ndarray
    column: np.ndarray
    values: Vector | None
    lines: np.ndarray
    symmetric: bool


def _kind(source: Source) -> tuple[str, str, str]:
    match = BANNER.match(source.text)
    words = re.findall(r"[a-z-]+", match[1].lower()) if match else []
    if len(words) != 4 or words[0] != "matrix" or words[1] not in ("coordinate", "array"):
        raise MalformedError("line 1: expected `%%MatrixMarket matrix coordinate FIELD SYMMETRY`")
    if words[2] not in ("pattern", "integer", "unsigned-integer", "real", "double"):
        raise MalformedError(f"line 1: a matrix of {brief(words[2])} entries is no hypergraph")
    if words[3] not in ("general", "symmetric"):
        raise MalformedError(f"line 1: expected general or symmetric, not {brief(words[3])}")
    return words[1], words[2], words[3]


def _require_rows(body: Grid, count: int, header_line: int) -> None:
    if len(body) > count:
        raise MalformedError(f"{body.place(count)}: the file goes on past its header's counts")
    if len(body) < count:
        raise MalformedError(
            f"line {body.lines.max(initial=header_line)}: the file is short: it ends after "
            f"{len(body):,} of {counted(count, 'entry', 'entries')}"
        )


def _entries(source: Source) -> _Entries:
    layout, field, symmetry = _kind(source)
    dense, symmetric = layout == "array", symmetry == "symmetric"
    form = "rows columns" if dense else "rows columns entries"
    header = find_header(source, form, range(3 - dense, 4 - dense))
    rows, columns = header.counts[:2]
    limits = ("vertices", "edges") if source.options.transpose else ("edges", "vertices")
    for limit, count in zip(limits, (rows, columns), strict=True):
        require_within(limit, count, f"line {header.line}: {brief(count)} {limit}")
    if symmetric and rows != columns:
        raise MalformedError(f"line {header.line}: a symmetric matrix must be square")
    full = rows * (rows + 1) // 2 if symmetric else rows * columns
    count = full if dense else header.counts[2]
    require_within("pins", count, f"line {header.line}: {brief(count)} entries")
    body, values = header.body(), None
    _require_rows(body, count, header.line)
    if dense:
        body.require_width(1, "one value")
        column, row = np.triu_indices(rows) if symmetric else np.divmod(np.arange(count), rows)
        return _Entries((rows, columns), row, column, body.numbers(source), body.lines, symmetric)
    if field == "pattern":
        body.require_width(2, "a row and a column")
    else:
        body.require_width(3, "a row, a column and a value")
        last, body = body.without_column(-1)
        values = last.numbers(source)
    first, second = body.without_column(0)
    row, column = first.integers("row", 1, rows) - 1, second.integers("column", 1, columns) - 1
    return _Entries((rows, columns), row, column, values, body.lines, symmetric)


def _as_graph(entries: _Entries) -> Draft:
    n, row, column = entries.shape[0], entries.row, entries.column
    if entries.shape != (n, n):
        raise MalformedError("--as-graph needs a square matrix")
    weights = Vector([1] * len(row)) if entries.values is None else entries.values
    keep = np.ones(len(row), dtype=bool)
    keys = np.maximum(row, column) * n + np.minimum(row, column)
    if not entries.symmetric:  # Each edge must stand on both sides of the diagonal.
        keep = row >= column
        stored = weights.numerators != 0
        below, above = (
            sorted(zip(keys[side].tolist(), weights.numerators[side], strict=True))
            for side in (stored & (row > column), stored & (row < column))
        )
        if below != above:
            raise MalformedError("--as-graph needs a symmetric matrix: this graph is directed")
    row, column, lines = row[keep], column[keep], entries.lines[keep]
    order = np.argsort(keys[keep], kind="stable")
    for i in order[1:][np.diff(keys[keep][order]) == 0]:
        raise MalformedError(f"line {lines[i]}: this pair of vertices has an entry already")
    both = np.column_stack((np.ones(len(row), dtype=bool), row != column))  # A loop has one pin.
    pins, starts = np.column_stack((row, column))[both], starts_of(both.sum(axis=1))
    return Draft(range(1, n + 1), starts, pins, taken(weights, keep), lambda e: f"line {lines[e]}")


def read_matrix_market(source: Source) -> Draft:
    if source.options.as_graph and source.options.transpose:
        raise MalformedError("--transpose does not apply with --as-graph")
    entries = _entries(source)
    if source.options.as_graph:
        return _as_graph(entries)
    edge, pins, (m, n) = entries.row, entries.column, entries.shape
    if entries.values is not None:
        stored = entries.values.numerators != 0
        edge, pins = edge[stored], pins[stored]
        if odd := np.count_nonzero(entries.values.numerators[stored] != entries.values.denominator):
            source.note(f"ignored {counted(odd, 'value')} other than 1: any entry but 0 is a pin")
    if entries.symmetric:
        source.note("this symmetric matrix was read with a row for each edge; see --as-graph")
        apart = edge != pins
        edge, pins = np.concatenate((edge, pins[apart])), np.concatenate((pins, edge[apart]))
    if source.options.transpose:
        edge, pins, m, n = pins, edge, n, m
    starts, order = by_edge(edge, m)
    pins = pins[order]
    side = "column" if source.options.transpose else "row"
    return Draft(range(1, n + 1), starts, pins, None, lambda e: f"{side} {e + 1}")


def read_square_matrix(path: Input, options: ReadOptions) -> Matrix:
    """The matrix of a linear system, exactly as its file gives it."""
    with opened(path, options) as source:
        found = _entries(source)
        values = Vector([1] * len(found.row)) if found.values is None else found.values
        entry = np.arange(len(found.row))
        apart = entry[(found.row != found.column) & found.symmetric]
        row = np.concatenate((found.row, found.column[apart]))
        column = np.concatenate((found.column, found.row[apart]))
        values = taken(values, np.concatenate((entry, apart)))
        rows, columns = (range(1, size + 1) for size in found.shape)
        return as_square(nonzero(Matrix(rows, columns, row, column, values)))
