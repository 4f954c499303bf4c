"""Ax = b as a problem."""

import json
from fractions import Fraction as F

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sparse
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hypercert
from certify import Vector
from certify.internal import primal_value
from hypercert import InfeasibleError, MalformedError, Problem

A = np.array([[3, -1, 0], [-1, 2.5, -0.5], [0, -0.5, 0.5]])
B = [1, 0, 2]
X = list(sympy.Matrix(A).applyfunc(sympy.Rational).solve(sympy.Matrix(B)))
KINDS = [
    np.array,
    np.ndarray.tolist,
    sparse.csr_array,
    sparse.csc_matrix,
    sparse.coo_array,
    sparse.dia_array,
]


@pytest.mark.parametrize("kind", KINDS)
def test_the_solution_is_that_of_the_system(kind):
    solution = hypercert.solve(Problem.from_matrix(kind(A), B), exact=True)
    assert [str(value) for value in solution.certificate.x] == list(map(str, X))


@settings(max_examples=40)
@given(st.integers(1, 6), st.integers(0, 2**32), st.sampled_from([np.float32, np.float64, np.int8]))
def test_the_objective_is_the_quadratic_form_exactly(n, seed, dtype):
    rng = np.random.default_rng(seed)
    off = np.triu(rng.uniform(-9, 9, (n, n)).clip(max=0), 1)
    matrix = (off + off.T + np.diag(rng.uniform(50, 99, n))).astype(dtype)
    b, x = rng.normal(size=n), [F(int(top), 7) for top in rng.integers(-9, 9, n)]
    rows = [[F(entry) for entry in row] for row in matrix.tolist()]
    expected = sum(x[u] * (rows[u][v] * x[v] / 2) for u in range(n) for v in range(n))
    expected -= sum(F(b[u]) * x[u] for u in range(n))
    assert primal_value(Problem.from_matrix(sparse.csr_array(matrix), b), Vector(x)) == expected


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[2, -1], [0, 2]], "row 0: .* symmetric.* column 1 is -1, but in row 1, column 0 it is 0"),
        ([[2, 0], [-1, 2]], "row 0: .* symmetric"),
        ([[1, -0.3], [-0.3 - 1e-12, 1]], r"\(A \+ A.T\) / 2"),
        ([[2, 1], [1, 2]], "row 0: the entry in column 1 is 1, .* positive$"),
        ([[-2, 1], [1, -2]], "give -A and -b"),
        ([[0, 1], [1, 0]], "--as-graph"),
        ([[0.333333, -1 / 3], [-1 / 3, 1]], "row 0 .* too far for --snap"),
        ([[2, -2], [-2, 1]], "row 1 sums to -1"),
        ([[0, -2], [-2, 3]], "row 0 sums to -2"),
        ([[1, 0, 0], [0, 1, 0]], "square"),
        ([[1, 0], [0, np.nan]], "finite"),
        ([[1j, 0], [0, 1]], "1j is not a number"),
    ],
)
@pytest.mark.parametrize("snap", [False, True])
def test_any_other_matrix_is_refused_by_row(matrix, message, snap):
    with pytest.raises(MalformedError, match=message):
        Problem.from_matrix(np.array(matrix), [0, 0], snap=snap)


def star(diagonal):
    """As floats, 0.1 + 0.2 is 2⁻⁵⁵ above the float 0.3, and as far below its rounded sum."""
    return np.array([[diagonal, -0.1, -0.2], [-0.1, 0.1 + 2**-40, 0], [-0.2, 0, 0.2]])


def test_snap_takes_only_rounding_errors_as_zero():
    with pytest.raises(MalformedError, match=r"row 0 sums to -2.8e-17.*--snap"):
        Problem.from_matrix(star(0.3), B)
    with pytest.warns(UserWarning, match="--snap"):
        assert Problem.from_matrix(star(0.1 + 0.2), B).mass[0] == F(1, 2**55)
    for diagonal in (0.3, 0.1 + 0.2):
        with pytest.warns(UserWarning, match="1 row sum as 0.* 2.8e-17"):
            assert list(Problem.from_matrix(star(diagonal), B, snap=True).mass) == [
                0,
                F(1, 2**40),
                0,
            ]


@pytest.mark.filterwarnings("ignore:took")
@pytest.mark.parametrize(("excess", "kept"), [(2, 0), (3, 3)])
def test_snap_stops_at_k_units_of_rounding(excess, kept):
    off = excess - 2**52
    assert Problem.from_matrix([[2**52, off], [off, 2**53]], [0, 0], snap=True).mass[0] == kept


def test_a_singular_system_needs_a_balanced_b():
    laplacian = [[1, -1], [-1, 1]]
    with pytest.raises(InfeasibleError, match="balance"):
        Problem.from_matrix(laplacian, [1, 0])
    assert list(Problem.from_matrix(laplacian, [1, 0], balance=True).demand) == [F(1, 2), F(-1, 2)]


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_the_command_reads_a_system(cli, tmp_path, monkeypatch, symmetry):
    monkeypatch.chdir(tmp_path)
    scipy.io.mmwrite("A.mtx", sparse.coo_array(A), symmetry=symmetry)
    np.savetxt("b.txt", B)
    np.savetxt("x.txt", np.linalg.solve(A, B))
    system = ("A.mtx", "--system", "--demand", "b.txt")
    found = json.loads(cli("solve", *system, "--exact", "--json").out)
    assert found["optimum"] == str(-sum(b * x for b, x in zip(B, X, strict=True)) / 2)
    assert cli("gate", *system, "--x", "x.txt", "--rtol", "1e-20").code == 0
    assert cli("gate", *system, "--x", "b.txt").code == 1
    assert cli("solve", *system, "--mass", 1).code == cli("solve", *system, "--lambda", 1).code == 2
    scipy.io.mmwrite("A.mtx", sparse.coo_array(abs(A)), symmetry=symmetry)
    assert "A.mtx: row 1: the entry in column 2" in cli("info", *system).err
