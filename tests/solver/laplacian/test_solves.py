"""Laplacian solves, against SciPy's direct solver on the network with all its centres."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components, laplacian
from scipy.sparse.linalg import spsolve

from hypercert_solver.kernels import threads
from hypercert_solver.laplacian import Factor, Laplacian, Topology, cholesky, conjugate_gradients
from hypercert_solver.laplacian.sampling import Links
from hypercert_solver.laplacian.thinning import LEVELS, drop_faint, thin

TERMINALS = 300


def short(*arrays):
    return [np.asarray(array, np.uint32) for array in arrays]


def random_topology(directed, grounded):
    """Connected by a path. Pins repeat in an edge; plain links are parallel, or loops."""
    rng = np.random.default_rng(0)
    starts = np.append(0, np.cumsum(np.sort(rng.integers(2, 12, 200))))
    pins = rng.integers(0, TERMINALS, starts[-1])
    path = np.arange(TERMINALS - 1)
    high, low = np.r_[path, 0, 0, 5], np.r_[path + 1, 1, 1, 5]
    if grounded:
        high, low = np.r_[high, path], np.r_[low, np.full_like(path, TERMINALS - 1)]
    if not directed:
        return Topology(TERMINALS, *short(starts, pins, high, low))
    side = rng.integers(0, 3, len(pins))
    side[starts[:-1]], side[starts[1:] - 1] = 0, 2
    return Topology(TERMINALS, *short(starts, pins, high, low), side < 2, side > 0)


def ends(topology):
    """Each link's two nodes, as the docstring of Topology lists them."""
    plus = topology.terminals + 2 * np.arange(topology.edges)
    above, pins = np.repeat(plus, np.diff(topology.starts)), topology.pins
    upper, lower = (
        slice(None) if mask is None else mask for mask in (topology.has_upper, topology.has_lower)
    )
    high = np.r_[above[upper], pins[lower], topology.high, plus]
    return high, np.r_[pins[upper], above[lower] + 1, topology.low, plus + 1]


def balanced_load(topology):
    load = np.cos(np.arange(topology.terminals + 2 * topology.edges))
    return load - load.mean()


def in_two_sides(monkeypatch):
    monkeypatch.setattr(cholesky, "_WORTH_TWO_SIDES", 1)
    monkeypatch.setattr(cholesky, "_WORTH_TWO_SWEEPS", 40)


@pytest.mark.parametrize("seed", range(5))
def test_two_sides_factor_a_ring_exactly(seed, monkeypatch):
    """With two neighbours a node, nothing is sampled. No iteration can hide a fault here."""
    in_two_sides(monkeypatch)
    rng = np.random.default_rng(seed)
    ring, conductance, load = rng.permutation(3000), rng.uniform(1, 9, 3000), rng.normal(size=3000)
    (high, low), factor = short(ring, np.roll(ring, 1)), Factor(3000)
    factor.factorize(high, low, conductance)
    load -= load.mean()
    potential, energy = factor.solve(load)
    current = conductance * (potential[high] - potential[low])
    assert len(factor.sides) > 3 and energy == pytest.approx(load @ potential)
    assert np.bincount(high, current) - np.bincount(low, current) == pytest.approx(load, abs=1e-8)


@pytest.mark.parametrize("two_threads", [False, True])
@pytest.mark.parametrize("grounded", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_a_laplacian_solve_agrees_with_scipy(directed, grounded, two_threads, monkeypatch):
    if two_threads:
        monkeypatch.setattr(threads, "_WORTH_A_THREAD", 1)
        in_two_sides(monkeypatch)
    topology = random_topology(directed, grounded)
    (high, low), load = ends(topology), balanced_load(topology)
    conductance = 2 ** np.random.default_rng(0).uniform(-8, 8, len(high))
    system, drop = Laplacian(topology, conductance), np.zeros(len(high))
    system.factorize()
    system.solve(load, np.zeros(TERMINALS), drop, 1e-11)
    upper = sparse.csr_array((conductance, (high, low)), shape=(len(load), len(load)))
    expected = np.append(0, spsolve(laplacian(upper + upper.T).tocsc()[1:, 1:], load[1:]))
    assert drop == pytest.approx(expected[high] - expected[low], abs=1e-8)


def test_a_huge_edge_of_tied_pins_needs_few_iterations(monkeypatch):
    """The arcs dwarf the other links, and a factor of two stars is exact."""
    pins = np.arange(2000)
    topology = Topology(2001, *short([0, 2000], pins, pins, np.full(2000, 2000)))
    conductance = np.r_[np.full(2000, 1e-9), np.full(2000, 1e6), np.ones(2001)]
    (high, low), load = ends(topology), balanced_load(topology)
    system, drop = Laplacian(topology, conductance), np.zeros(len(conductance))
    system.factorize()
    monkeypatch.setattr(conjugate_gradients, "_MOST_ITERATIONS", 6)
    system.solve(load, np.zeros(2001), drop, 1e-6)
    sent = np.bincount(high, conductance * drop, 2003) - np.bincount(low, conductance * drop, 2003)
    assert sent == pytest.approx(load, abs=1e-8)


def test_thinning_keeps_the_total_and_the_only_bridge():
    a, b = np.triu_indices(200, 1)
    links = np.zeros(2 * len(a) + 1, [("a", np.uint32), ("b", np.uint32), ("weight", float)])
    links["a"], links["b"], links["weight"] = np.r_[a, a + 200, 0], np.r_[b, b + 200, 200], 1
    links["weight"][-1] = 1e-9
    live = np.arange(400, dtype=np.uint32)
    sample = links[: thin(links, live, np.zeros_like(live))]
    assert len(sample) < len(links) / 4
    assert sample["weight"].sum() == pytest.approx(2 * len(a), rel=0.05)
    assert ((sample["a"] < 200) != (sample["b"] < 200)).sum() == 1


def test_a_link_is_faint_only_beside_a_path_that_is_so_many_bits_stronger():
    rng = np.random.default_rng(0)
    (high, low), level = short(*rng.integers(0, 60, (2, 400))), rng.integers(-20, 20, 400)
    expected = set()
    for a, b, own in zip(high, low, level, strict=True):
        strong = level >= own + 5
        graph = sparse.csr_array((np.ones(strong.sum()), (high[strong], low[strong])), (60, 60))
        if (part := connected_components(graph, directed=False)[1])[a] != part[b]:
            expected.add((a, b, 2.0**own))
    pool, scratch = np.zeros(400, cholesky._LINK), short(range(60), range(LEVELS))
    kept = drop_faint(Links(2.0**level, high, low), 5, pool, *scratch)
    assert set(pool[:kept].tolist()) == expected and 60 < kept < 200
