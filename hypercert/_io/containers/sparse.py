"""A matrix with no labels, which does not say what its rows are."""

import numpy as np

from certify import MalformedError

from ..model import Draft, Matrix, matrix_draft
from ..sources import Source


def _rows_may_be_vertices(matrix: Matrix) -> bool:
    """Nothing in a matrix says which way round it is, but edges of one pin are unusual."""
    m, n = matrix.shape
    rows, columns = (np.unique(side, return_counts=True)[1] for side in (matrix.row, matrix.column))
    lone_rows, lone_columns = np.mean(rows == 1), np.mean(columns == 1)
    if lone_rows != lone_columns:
        return bool(lone_rows > lone_columns)
    return m == n or (m > n and bool((rows != 2).any()))


def _settle_symmetric(source: Source, matrix: Matrix) -> None:
    """No question is asked: partitioners take the rows of such a matrix for edges, too."""
    apart, negative = matrix.row != matrix.column, matrix.scaled < 0
    if apart.any() and (negative == apart).all() and not (apart.all() or source.options.format):
        raise MalformedError(
            "this is like a Laplacian, not an incidence matrix; for the linear system Ax = b, "
            "give --system; for a row for each edge, give --format matrix"
        )
    if negative.any() or not apart.any():
        source.guess("a symmetric matrix that is no graph's; for Ax = b, give --system")
    else:
        source.guess("it is symmetric: if it is a graph's matrix, give --as-graph")


def sparse_draft(source: Source, matrix: Matrix, settled: bool = False) -> Draft:
    """A row is an edge, unless an option says otherwise. It is ``settled`` if that is known."""
    options, (m, n) = source.options, matrix.shape
    stated = options.as_graph or options.format == "matrix"
    if len(matrix.row) and not (settled or stated or options.transpose):
        if matrix.is_symmetric():
            _settle_symmetric(source, matrix)
        elif not options.format and _rows_may_be_vertices(matrix):
            source.guess(
                "if its rows are vertices, as from XGI, HyperNetX or NetworkX, give --transpose; "
                "--format matrix confirms them as edges"
            )
        if m == n and (matrix.row != matrix.column).all() and not matrix.is_symmetric():
            source.guess("if it is a directed graph's matrix, give --as-graph --directed")
    return matrix_draft(matrix, options, source.note)
