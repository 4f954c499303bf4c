"""Duplicate entries of a sparse matrix add up exactly, whatever its type."""

from fractions import Fraction

import numpy as np
import pytest

import hypercert

from ..small import read

sparse = pytest.importorskip("scipy.sparse")
PARTS = [
    (np.int8, [100, 100, 100]),
    (np.uint8, [200, 56]),
    (np.int64, [2**62, 2**62]),
    (np.uint64, [2**63, 2**63]),
    (np.float32, [2.0**24, 1.0]),
    (np.float64, [2.0**60, 0.5]),
]


@pytest.mark.parametrize("form", ["coo", "csr", "npz"])
@pytest.mark.parametrize(("dtype", "parts"), PARTS)
def test_weights(tmp_path, form, dtype, parts):
    k, data = len(parts), np.array(parts * 2, dtype)
    matrix = sparse.coo_array((data, ([0] * k + [1] * k, [1] * k + [0] * k)))
    if form == "csr":
        matrix = sparse.csr_array((data, matrix.col, [0, k, 2 * k]))
    if form == "npz":
        sparse.save_npz(path := tmp_path / "a.npz", matrix)
    graph, _ = read(path if form == "npz" else matrix, as_graph=True)
    assert graph.weights == [sum(map(Fraction, parts))] and matrix.nnz == 2 * k


@pytest.mark.parametrize(("dtype", "parts"), PARTS)
def test_a_system_and_its_right_hand_side(dtype, parts):
    entry = sparse.coo_array((np.array(parts, dtype), ([0] * len(parts), [0] * len(parts))))
    problem = hypercert.Problem.from_matrix(entry, entry)
    assert problem.mass == problem.demand == [sum(map(Fraction, parts))]


def test_the_hint_for_an_asymmetric_graph_is_a_call_that_works():
    matrix = sparse.csr_array([[0, 2], [0, 0]])
    with pytest.raises(hypercert.InputError) as caught:
        read(matrix, as_graph=True)
    assert "read_hypergraph(edges, as_graph=True, directed=True)" in str(caught.value)
    assert read(matrix, as_graph=True, directed=True)[0].edges == (hypercert.Directed([0], [1]),)


def test_snap_mends_an_asymmetry_of_rounding_size_and_keeps_the_row_sums():
    tiny = Fraction(1, 2**52)
    rows = [[2, -1 - tiny, tiny / 64], [-1, 2, -1], [0, -1, 3]]
    with pytest.raises(hypercert.InputError, match="snap=True"):
        hypercert.Problem.from_matrix(rows, [1, 0, 0])
    for given in (rows, sparse.csr_array(np.array(rows, float))):
        with pytest.warns(UserWarning, match="made 2 pairs of entries symmetric"):
            problem = hypercert.Problem.from_matrix(given, [1, 0, 0], snap=True)
        assert (problem.edges, problem.weights) == (((0, 1), (1, 2)), [1 + tiny / 2, 1])
        assert problem.mass == [1 - tiny + tiny / 64, 0, 2]


def test_snap_stops_at_rounding_size():
    with pytest.warns(UserWarning, match="made 1 pair"):
        hypercert.Problem.from_matrix([[2, -1 - 4 * 2.0**-52], [-1, 2]], [1, 0], snap=True)
    with pytest.raises(hypercert.InputError, match="too far for --snap"):
        hypercert.Problem.from_matrix([[2, -1 - 5 * 2.0**-52], [-1, 2]], [1, 0], snap=True)
