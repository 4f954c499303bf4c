"""The solver's building blocks, against SciPy and plain arithmetic."""

from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from scipy import sparse
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree

import hypercert_solver as engine

NODES = 400


@pytest.fixture
def links():
    """A connected graph with a hub, and conductances that are distinct powers of two."""
    rng = np.random.default_rng(0)
    pairs = {(v, v + 1) for v in range(NODES - 1)} | {(0, v) for v in range(1, NODES, 2)}
    pairs |= {tuple(sorted(rng.choice(NODES, 2, replace=False))) for _ in range(900)}
    high, low = np.array(sorted(pairs), np.uint32).T.copy()
    return 2.0 ** (rng.permutation(len(high)) - 750), high, low


def test_the_forest_is_a_maximum_one_and_balances_long_integers(links):
    strength, high, low = links
    forest = engine.graphs.Forest(engine.graphs.strongest_first(strength)[0], high, low, NODES)
    tree = minimum_spanning_tree(sparse.csr_array((-strength, (high, low)), shape=(NODES, NODES)))
    assert sorted(strength[forest.links]) == sorted(-tree.data)

    current = np.array([3**k for k in range(len(high))], dtype=object)
    demand = np.array([2**200, *[0] * (NODES - 2), -(2**200)], dtype=object)
    forest.balance(current, demand)
    assert [sum(current[high == v]) - sum(current[low == v]) for v in range(NODES)] == list(demand)
    potential = forest.potentials(current[forest.links])
    assert list((potential[high] - potential[low])[forest.links]) == list(current[forest.links])


@pytest.mark.parametrize("arcs", [0, 300, 600, 1500])
def test_strong_components_are_scipys_in_topological_order(arcs):
    tail, head = np.random.default_rng(arcs).integers(0, NODES, (2, arcs))
    ours = engine.graphs.Digraph(NODES, tail, head).strong_components()
    matrix = sparse.csr_array((np.ones(arcs), (tail, head)), shape=(NODES, NODES))
    count, theirs = connected_components(matrix, connection="strong")
    assert len(set(ours)) == len(set(zip(ours, theirs, strict=True))) == count
    assert (ours[tail] <= ours[head]).all()


def test_integers_of_any_length_become_the_nearest_floats():
    integers, exponent = np.array([0, -3, 7**900], dtype=object), np.array([0, 5, -2500])
    found = engine.numbers.to_floats(integers, mpq(1, 3), exponent)
    assert found == pytest.approx([0, -32, 7**900 / (3 << 2500)], rel=1e-15)


@pytest.mark.parametrize("exponent", [-3, 20, 70, 2000])
def test_floats_become_the_nearest_integers(exponent):
    floats = np.array([0.0, 1 / 3, -1e-30, -12345.678])
    found = engine.numbers.to_integers(floats, mpq(2) ** -exponent)
    assert found.tolist() == [round(Fraction(v) * Fraction(2) ** exponent) for v in floats]


def test_integers_are_narrowed_only_where_no_sum_can_overflow():
    kinds = [
        engine.numbers.narrowed(np.array(values, dtype=object))[0].dtype
        for values in ([2**58, -5], [2**59] * 16, [2**64])
    ]
    assert kinds == [np.int64, object, object]
