"""A matrix from any file or library, and the hypergraphs that it may stand for."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from certify import MalformedError, Vector
from certify.internal import brief, require_within

from ..._read_options import ReadOptions
from .draft import Draft, by_edge, repeated, starts_of
from .given import Foreign, Note
from .names import counted
from .vectors import exact_values, scattered, taken


@dataclass
class Matrix:
    """The entries that are not 0, with positions from 0. A symmetric one has both triangles."""

    row_names: Sequence[Hashable]
    column_names: Sequence[Hashable]
    row: np.ndarray
    column: np.ndarray
    values: Vector | np.ndarray  # An array holds finite float64s or int64s, as they were given.
    place: Callable[[int], str] | None = None  # of an entry in its file

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.row_names), len(self.column_names)

    @property
    def names(self) -> Sequence[Hashable]:
        """The vertices, where the matrix is that of a graph or a linear system."""
        return self.column_names

    @property
    def scaled(self) -> np.ndarray:
        """The values, up to one positive factor."""
        return self.values.numerators if isinstance(self.values, Vector) else self.values

    def exact(self, selection: np.ndarray) -> Vector:
        if isinstance(self.values, Vector):
            return taken(self.values, selection)
        return exact_values(self.values[selection], "the matrix")

    def entries(self, selection: np.ndarray) -> "Matrix":
        """The matrix of these entries alone."""
        values, place = self.values, self.place
        return replace(
            self,
            row=self.row[selection],
            column=self.column[selection],
            values=taken(values, selection) if isinstance(values, Vector) else values[selection],
            place=place and (lambda i: place(int(selection[i]))),
        )

    def cells(self) -> np.ndarray:
        """Where each entry stands if the matrix is written out row by row. None may be repeated."""
        cells = self.row * self.shape[1] + self.column
        for i in () if (np.diff(cells) > 0).all() else np.flatnonzero(repeated(cells)):
            raise MalformedError(f"{self.entry_place(i)}: this entry is repeated")
        return cells

    def flat(self) -> Vector:
        """The matrix written out so, with its zeros."""
        size = self.shape[0] * self.shape[1]
        return scattered(self.exact(np.arange(len(self.row))), self.cells(), size)

    def entry_place(self, i: int | np.integer) -> str:
        if self.place:
            return self.place(int(i))
        row, column = self.row_names[self.row[i]], self.column_names[self.column[i]]
        return f"row {brief(row)}, column {brief(column)}"

    def is_symmetric(self) -> bool:
        m, n = self.shape
        below, above = np.sum(self.row > self.column), np.sum(self.row < self.column)
        if m != n or below != above:
            return False
        keys, mirrored = self.row * n + self.column, self.column * n + self.row
        order, mirror = np.argsort(keys, kind="stable"), np.argsort(mirrored, kind="stable")
        same = (keys[order] == mirrored[mirror]).all()
        return bool(same and (self.scaled[order] == self.scaled[mirror]).all())


def require_shape(shape: Sequence[int], place: str, transpose: bool = False) -> None:
    limits = ("vertices", "edges") if transpose else ("edges", "vertices")
    for limit, size in zip(limits, shape, strict=True):
        require_within(limit, size, f"{place}: {brief(size)} {limit}")


def _real(values: np.ndarray) -> Vector | np.ndarray:
    """The values in a type that holds them exactly."""
    kind, size = values.dtype.kind, values.dtype.itemsize
    if kind == "f" and size <= 8 and np.isfinite(values).all():
        return values.astype(np.float64, copy=False)
    if kind in "bi" or (kind == "u" and size < 8):
        return values.astype(np.int64, copy=False)
    return exact_values(values, "the entries of the matrix")


def _stored_entries(array: Foreign) -> tuple[np.ndarray, np.ndarray, Vector | np.ndarray]:
    """Those of a sparse matrix, row by row. Duplicates add up exactly, and not in its dtype."""
    entries = array.tocoo()
    row, column = entries.row.astype(np.int64), entries.col.astype(np.int64)
    keys = row * array.shape[1] + column
    if (np.diff(keys) > 0).all():
        return row, column, _real(entries.data)
    order = np.argsort(keys, kind="stable")
    first = np.flatnonzero(np.diff(keys[order], prepend=-1))
    row, column, data = row[order[first]], column[order[first]], entries.data[order]
    if len(first) == len(keys) or data.dtype == bool:  # True and True make True.
        return row, column, _real(np.maximum.reduceat(data, first))
    parts = exact_values(data, "the entries of the matrix")
    return row, column, Vector(np.add.reduceat(parts.numerators, first), parts.denominator)


def array_matrix(array: Foreign, first: int = 0) -> Matrix:
    """A SciPy or NumPy matrix, with its rows and columns numbered from ``first``."""
    if array.ndim != 2:
        raise MalformedError(f"a matrix has two dimensions, not {array.ndim}")
    require_shape(array.shape, "the matrix")
    if hasattr(array, "tocoo"):
        row, column, values = _stored_entries(array)
    else:
        array = np.asarray(array)
        row, column = np.nonzero(array != 0)
        values = _real(array[row, column])
    m, n = array.shape
    return nonzero(Matrix(range(first, first + m), range(first, first + n), row, column, values))


def nonzero(matrix: Matrix) -> Matrix:
    """The matrix less the zeros that were stored in it."""
    kept = np.flatnonzero(matrix.scaled != 0)
    return matrix if len(kept) == len(matrix.row) else matrix.entries(kept)


def as_square(matrix: Matrix) -> Matrix:
    """The matrix, if it has a row and a column for each vertex, and no entry twice."""
    (m, n), rows, columns = matrix.shape, matrix.row_names, matrix.column_names
    if m != n:
        raise MalformedError(f"expected a square matrix, not one of {m:,} by {n:,}")
    if rows != columns and list(map(str, rows)) != list(map(str, columns)):
        raise MalformedError("expected the same labels on the rows and the columns of the matrix")
    matrix.cells()
    return matrix


def _as_graph(matrix: Matrix, directed: bool) -> Draft:
    """An entry is an edge of that weight between its row and its column."""
    row, column = as_square(matrix).row, matrix.column
    if not directed and not matrix.is_symmetric():
        raise MalformedError(
            "the matrix is not symmetric, as that of an undirected graph is; for an edge from the "
            "row of each entry to its column, give --as-graph --directed"
        )
    kept = np.flatnonzero((row >= column) | directed)
    ends = np.column_stack((row[kept], column[kept]))
    listed = np.ones(ends.shape, dtype=bool)
    listed[:, 1] = (ends[:, 0] != ends[:, 1]) | directed  # An ordinary loop has one pin.
    return Draft(
        matrix.names,
        starts_of(listed.sum(axis=1)),
        ends[listed],
        matrix.exact(kept),
        lambda e: matrix.entry_place(kept[e]),
        layout="the matrix of a graph",
    )


def matrix_draft(matrix: Matrix, options: ReadOptions, note: Note) -> Draft:
    """The hypergraph of an incidence matrix or, with --as-graph, of an adjacency matrix."""
    if options.as_graph and options.transpose:
        raise MalformedError("--transpose does not apply with --as-graph")
    if options.as_graph:
        return _as_graph(matrix, options.directed)
    one = matrix.values.denominator if isinstance(matrix.values, Vector) else 1
    if odd := np.count_nonzero(matrix.scaled != one):
        note(f"ignored {counted(odd, 'value')} other than 1: any entry but 0 is a pin")
    edge, pins, ids, names, side = matrix.row, matrix.column, matrix.row_names, matrix.names, "row"
    if options.transpose:
        edge, pins, ids, names, side = pins, edge, names, ids, "column"
    starts, order = by_edge(edge, len(ids))
    layout = f"a matrix with a {side} for each edge"
    return Draft(
        names, starts, pins[order], None, lambda e: f"{side} {brief(ids[e])}", layout=layout
    )
