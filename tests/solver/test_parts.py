"""The solver's building blocks, against SciPy and plain arithmetic."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq
from scipy import sparse
from scipy.sparse.csgraph import laplacian, minimum_spanning_tree
from scipy.sparse.linalg import spsolve

import hypercert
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


def circuit(lam):
    graph = hypercert.read_hypergraph(Path(__file__).parents[2] / "fixtures/examples/circuit.hgr")
    return hypercert.Problem(graph, [1, *[0] * (graph.n - 2), -1], lam=lam)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("lam", [0, "1/8"])
def test_a_laplacian_solve_agrees_with_scipy(lam, threads, monkeypatch):
    if threads == 2:
        monkeypatch.setattr(engine.kernels.threads, "_WORTH_A_THREAD", 1)
    network = engine.network.lift(circuit(lam))
    high, low, nodes = network.high, network.low, network.nodes
    conductance = 2 ** np.random.default_rng(0).uniform(-8, 8, len(high))
    load = np.cos(np.arange(nodes))
    load -= load.mean()
    system, drop = engine.laplacian.Laplacian(network, conductance), np.zeros(len(high))
    system.factorize()
    system.solve(load, np.zeros(network.terminals), drop, 1e-11)
    upper = sparse.csr_array((conductance, (high, low)), shape=(nodes, nodes))
    expected = np.append(0, spsolve(laplacian(upper + upper.T).tocsc()[1:, 1:], load[1:]))
    assert drop == pytest.approx(expected[high] - expected[low], abs=1e-8)


def test_two_threads_prove_the_same_optimum_and_repeat_themselves(monkeypatch):
    alone = hypercert.solve(circuit(0))
    monkeypatch.setattr(engine.kernels.threads, "_WORTH_A_THREAD", 1)
    first, second = hypercert.solve(circuit(0)), hypercert.solve(circuit(0))
    assert first and alone and len(first.history) <= len(alone.history) + 2
    assert first.verdict.lower <= alone.verdict.upper and alone.verdict.lower <= first.verdict.upper
    assert first.verdict.gap == second.verdict.gap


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


@pytest.mark.parametrize("exponent", [-3, 20, 70, 2000])
def test_floats_become_the_nearest_integers(exponent):
    floats = np.array([0.0, 1 / 3, -1e-30, -12345.678])
    found = engine.numbers.Arithmetic().integers(floats, mpq(2) ** -exponent)
    assert found.tolist() == [round(Fraction(v) * Fraction(2) ** exponent) for v in floats]


def test_integers_are_narrowed_only_where_no_sum_can_overflow():
    kinds = [
        engine.numbers.narrowed(np.array(values, dtype=object))[0].dtype
        for values in ([2**58, -5], [2**59] * 16, [2**64])
    ]
    assert kinds == [np.int64, object, object]


def test_thinning_keeps_the_total_and_the_only_bridge():
    a, b = np.triu_indices(200, 1)
    links = np.zeros(2 * len(a) + 1, [("a", np.uint32), ("b", np.uint32), ("weight", float)])
    links["a"], links["b"], links["weight"] = np.r_[a, a + 200, 0], np.r_[b, b + 200, 200], 1
    links["weight"][-1] = 1e-9
    live = np.arange(NODES, dtype=np.uint32)
    sample = links[: engine.laplacian.thinning.thin(links, live, np.zeros_like(live))]
    assert len(sample) < len(links) / 4
    assert sample["weight"].sum() == pytest.approx(2 * len(a), rel=0.05)
    assert ((sample["a"] < 200) != (sample["b"] < 200)).sum() == 1


def test_a_huge_edge_of_tied_pins_needs_few_iterations(monkeypatch):
    """The arcs dwarf the other links, and a factor of two stars is exact."""
    network = engine.network.lift(hypercert.Problem([range(2000)], [1, *[0] * 1999], lam=1))
    conductance = np.r_[np.full(2000, 1e-9), np.full(2000, 1e6), np.ones(2001)]
    load = np.cos(np.arange(network.nodes))
    system, drop = engine.laplacian.Laplacian(network, conductance), np.zeros(len(conductance))
    system.factorize()
    monkeypatch.setattr(engine.laplacian.conjugate_gradients, "_MOST_ITERATIONS", 6)
    system.solve(load - load.mean(), np.zeros(network.terminals), drop, 1e-6)
    sent = engine.graphs.outflow(conductance * drop, network.high, network.low, network.nodes)
    assert sent == pytest.approx(load - load.mean(), abs=1e-8)
