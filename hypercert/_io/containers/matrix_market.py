"""MatrixMarket files, sparse or dense, with their values exactly as written."""

import re
from dataclasses import replace

import numpy as np

from certify import MalformedError, Vector
from certify.internal import brief, require_within

from ..model import Matrix, counted, nonzero, require_shape
from ..sources import Source
from ..tables import Grid, find_header

_BANNER = re.compile(r'\s*"?%%?MatrixMarket([^\n]*)', re.IGNORECASE)


def _kind(source: Source) -> tuple[str, str, str]:
    match = _BANNER.match(source.text)
    words = re.findall(r"[a-z-]+", match[1].lower()) if match else []
    if len(words) != 4 or words[0] != "matrix" or words[1] not in ("coordinate", "array"):
        raise MalformedError("line 1: expected `%%MatrixMarket matrix coordinate FIELD SYMMETRY`")
    if words[2] not in ("pattern", "integer", "unsigned-integer", "real", "double"):
        raise MalformedError(f"line 1: a matrix of {brief(words[2])} entries is not read")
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


def _coordinates(
    source: Source, body: Grid, shape: tuple[int, int], pattern: bool
) -> tuple[np.ndarray, np.ndarray, Vector | np.ndarray]:
    body.require_width(
        3 - pattern, "a row and a column" if pattern else "a row, a column and a value"
    )
    row = body.columns(0).integers("row", 1, shape[0]) - 1
    column = body.columns(1).integers("column", 1, shape[1]) - 1
    return row, column, np.ones(len(body), np.int64) if pattern else body.columns(2).numbers(source)


def market_matrix(source: Source) -> Matrix:
    layout, field, symmetry = _kind(source)
    dense, symmetric = layout == "array", symmetry == "symmetric"
    form = "rows columns" if dense else "rows columns entries"
    header = find_header(source, form, range(3 - dense, 4 - dense))
    rows, columns = header.counts[:2]
    require_shape((rows, columns), f"line {header.line}", source.options.transpose)
    if symmetric and rows != columns:
        raise MalformedError(f"line {header.line}: a symmetric matrix must be square")
    full = rows * (rows + 1) // 2 if symmetric else rows * columns
    count = full if dense else header.counts[2]
    require_within("pins", count, f"line {header.line}: {brief(count)} entries")
    body = header.body()
    _require_rows(body, count, header.line)
    values: Vector | np.ndarray
    if dense:
        body.require_width(1, "one value")
        column, row = np.triu_indices(rows) if symmetric else np.divmod(np.arange(count), rows)
        values = body.numbers(source)
    else:
        row, column, values = _coordinates(source, body, (rows, columns), field == "pattern")
    names = range(1, rows + 1), range(1, columns + 1)
    matrix = nonzero(Matrix(*names, row, column, values, body.place))
    if not symmetric:
        return matrix
    # The stored triangle counts as the lower one, whichever it is.
    low, high = np.sort((matrix.row, matrix.column), axis=0)
    apart = np.flatnonzero(low != high)
    return replace(
        matrix.entries(np.concatenate((np.arange(len(low)), apart))),
        row=np.concatenate((high, low[apart])),
        column=np.concatenate((low, high[apart])),
    )
