"""A linear system Ax = b as a graph with masses, so that P(x) = ½ xᵀAx − bᵀx exactly.

Each pair of entries A_uv = A_vu < 0 is an edge of weight −A_uv, and each row's sum is a mass.
"""

from collections.abc import Callable

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, MalformedError, Vector
from certify.internal import Positions, aligned, brief, decimal, in_words, words

from .._io import Matrix, counted

_FLOAT_BITS = 52
_COARSE = 10**5  # An error of one part in so many suggests single precision, or a short printout.


def graph_and_mass(
    matrix: Matrix, snap: bool, warn: Callable[[str], None]
) -> tuple[Hypergraph, Vector]:
    """Raises MalformedError, by row, for a matrix that is not of this kind."""
    if snap and not matrix.is_symmetric():
        matrix = _symmetrized(matrix, warn)
    above = _edge_entries(matrix)
    pins = np.column_stack((matrix.row[above], matrix.column[above])).ravel()
    starts = np.arange(0, len(pins) + 1, 2)
    entries = matrix.exact(above)
    weights = Vector(-words(entries), entries.denominator)
    graph = Hypergraph.from_arrays(matrix.names, starts, pins, weights)
    return graph, _masses(graph, *_row_sums(matrix, graph), snap, warn)


def _symmetrized(matrix: Matrix, warn: Callable[[str], None]) -> Matrix:
    """Each entry as the mean of it and its mirror image, if rounding explains their difference.

    That is within k · 2⁻⁵² · A_vv, in both their rows. The diagonal keeps each row's sum.
    """
    n, exact = len(matrix.names), matrix.exact(np.arange(len(matrix.row)))
    stored, on_diagonal = matrix.row * n + matrix.column, np.arange(n) * (n + 1)
    keys = np.unique(np.concatenate((stored, matrix.column * n + matrix.row, on_diagonal)))
    row, column = np.divmod(keys, n)
    values = np.zeros(len(keys), dtype=object)
    values[np.searchsorted(keys, stored)] = exact.numerators
    mirrored = values[np.searchsorted(keys, column * n + row)]
    change, diagonal = mirrored - values, np.flatnonzero(row == column)
    room = np.bincount(matrix.row, minlength=n).astype(object) * abs(values[diagonal])
    for i in np.flatnonzero(abs(change) << _FLOAT_BITS > np.minimum(room[row], room[column])):
        raise _asymmetry(matrix, row[i], column[i], snapped=True)
    doubled = values + mirrored
    doubled[(change != 0) & (doubled > 0) & (doubled <= abs(change))] = 0  # Noise about a 0.
    np.subtract.at(doubled, diagonal[row], doubled - 2 * values)
    largest = decimal(mpq(abs(doubled - 2 * values).max(), 2 * exact.denominator), 2, up=True)
    pairs = counted(np.count_nonzero(change) // 2, "pair")
    warn(f"made {pairs} of entries symmetric, which moves no entry by more than {largest}")
    kept = np.flatnonzero(doubled)
    means = Vector(doubled[kept], 2 * exact.denominator)
    return Matrix(matrix.row_names, matrix.column_names, row[kept], column[kept], means)


def _edge_entries(matrix: Matrix) -> Positions:
    """The entries above the diagonal, row by row, once they are known to be fit for edges."""
    row, column, n = matrix.row, matrix.column, len(matrix.names)
    values = matrix.scaled
    (above, pairs), (below, mirrored) = _triangle(row, column, n), _triangle(column, row, n)
    entries = values[above]
    if not (np.array_equal(pairs, mirrored) and np.array_equal(entries, values[below])):
        upper = dict(zip(pairs, entries, strict=True))
        lower = dict(zip(mirrored, values[below], strict=True))
        first = min(key for key in upper.keys() | lower.keys() if upper.get(key) != lower.get(key))
        raise _asymmetry(matrix, *divmod(first, n))
    for i in above[entries > 0]:
        u, v = brief(matrix.names[row[i]]), brief(matrix.names[column[i]])
        raise MalformedError(
            f"row {u}: the entry in column {v} is {in_words(_entry(matrix, row[i], column[i]))}, "
            f"and off the diagonal no entry may be positive{_sign_hint(matrix)}"
        )
    return above


def _triangle(lesser: Positions, greater: Positions, n: int) -> tuple[Positions, Positions]:
    """The entries whose two positions are so ordered, and a key for each pair, by rising key."""
    entries = np.flatnonzero(lesser < greater)
    keys = lesser[entries] * n + greater[entries]
    order = slice(None) if (keys[:-1] < keys[1:]).all() else np.argsort(keys)
    return entries[order], keys[order]


def _sign_hint(matrix: Matrix) -> str:
    on_diagonal = matrix.row == matrix.column
    if (matrix.scaled[~on_diagonal] < 0).any() or (matrix.scaled[on_diagonal] > 0).any():
        return ""
    if on_diagonal.any():
        return "; give -A and -b, which have the same solution"
    return "; an adjacency matrix is read with --as-graph (as_graph=True in read_problem)"


def _entry(matrix: Matrix, u: int, v: int) -> mpq:
    return mpq(sum(matrix.exact(np.flatnonzero((matrix.row == u) & (matrix.column == v)))))


def _asymmetry(matrix: Matrix, u: int, v: int, snapped: bool = False) -> MalformedError:
    here, mirrored = _entry(matrix, u, v), _entry(matrix, v, u)
    row, column = brief(matrix.names[u]), brief(matrix.names[v])
    if abs(here - mirrored) * _COARSE <= abs(here):
        difference = decimal(abs(here - mirrored), 2, up=True)
        remedy = (
            "that is too far for --snap, and (A + A.T) / 2 mends it"
            if snapped
            else "--snap (snap=True) mends rounding, as does (A + A.T) / 2"
        )
        fault = f"differs by {difference} from its mirror image; {remedy}"
    else:
        fault = f"is {in_words(here)}, but in row {column}, column {row} it is {in_words(mirrored)}"
    return MalformedError(
        f"row {row}: the matrix must be symmetric, and the entry in column {column} {fault}"
    )


def _row_sums(matrix: Matrix, graph: Hypergraph) -> tuple[Vector, Positions]:
    """Each row's exact sum, and the rows whose sum is not 0 but within k · 2⁻⁵² · A_vv of it."""
    on_diagonal = np.flatnonzero(matrix.row == matrix.column)
    given = matrix.exact(on_diagonal), graph.degrees
    if given[0].denominator == given[1].denominator:
        over, (entries, degrees) = given[0].denominator, map(words, given)
    else:
        over, (entries, degrees) = aligned(*given)
    diagonal = np.zeros(graph.n, entries.dtype)
    diagonal[matrix.row[on_diagonal]] = entries
    sums, counts = diagonal - degrees, np.bincount(matrix.row, minlength=graph.n)
    widest = int(counts.max(initial=0)) * int(entries.max(initial=0)) >> _FLOAT_BITS
    rows = np.flatnonzero(sums)
    rows = rows[abs(sums[rows]) <= widest]  # Few rows, as a rule, for the slower test below.
    size, room = abs(sums[rows]).astype(object), counts[rows].astype(object) * diagonal[rows]
    return Vector(sums, over, place="row sums"), rows[size << _FLOAT_BITS <= room]


def _masses(
    graph: Hypergraph, sums: Vector, noise: Positions, snap: bool, warn: Callable[[str], None]
) -> Vector:
    negative = np.flatnonzero(words(sums) < 0)
    for v in np.setdiff1d(negative, noise):
        remedy = (
            "that is too far for --snap: build the matrix in doubles, and save 17 digits"
            if -sums[v] * _COARSE <= graph.degrees[v]
            else "the matrix must be diagonally dominant"
        )
        raise MalformedError(
            f"row {brief(graph.names[v])} sums to {decimal(sums[v], 6, up=False)}, and no row may "
            f"have a negative sum; {remedy}"
        )
    if not len(noise):
        return sums
    largest = decimal(mpq(abs(sums.numerators[noise]).max(), sums.denominator), 2, up=True)
    how_many = counted(len(noise), "row sum")
    if snap:
        warn(f"took {how_many} as 0, which moves the diagonal by at most {largest}")
        kept = sums.numerators.copy()
        kept[noise] = 0
        return Vector(kept, sums.denominator)
    advice = (
        f"found {how_many} within rounding error of 0 (at most {largest}); "
        "--snap (snap=True) takes those as 0, and keeps the others"
    )
    for v in negative.tolist():
        total = decimal(sums[v], 2, up=False)
        raise MalformedError(f"row {brief(graph.names[v])} sums to {total}, below 0: {advice}")
    warn(advice)
    return sums
