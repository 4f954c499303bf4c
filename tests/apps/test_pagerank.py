from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
import hypercert
from hypercert._apps.common import Intervals

from . import peers


@pytest.mark.parametrize("seeds", [None, {0: 1}, {0: 1, 34: 2, 36: 0.5}, {34: 1}])
@pytest.mark.parametrize("alpha", [0.85, 0.3])
def test_two_pin_edges_give_networkxs_pagerank(seeds, alpha):
    graph, _ = peers.karate()
    graph.add_node(34)
    graph.add_edges_from([(35, 36), (5, 5)], weight=3)
    peer = nx.pagerank(graph, alpha, personalization=seeds, tol=1e-15, max_iter=1000)
    found = hypercert.pagerank(peers.from_graph(graph), seeds, alpha)
    assert found
    assert (abs(found.x - [peer[v] for v in range(37)]) <= found.error_bars + 1e-12).all()
    assert found.error_bars.max() < 1e-7


def test_the_lazy_walk_is_a_change_of_alpha():
    graph, hypergraph = peers.karate()
    matrix, degrees = peers.laplacian(graph)
    a, eye = 0.1, np.eye(34)
    lazy = eye - matrix.toarray() / degrees / 2
    peer = np.linalg.solve(eye - (1 - a) * lazy, a * eye[0])
    found = hypercert.pagerank(hypergraph, [0], (1 - a) / (1 + a))
    assert (abs(found.x - peer) <= found.error_bars + 1e-13).all()


@settings(max_examples=80)
@given(peers.hypergraphs(), peers.positives, peers.accuracies, st.data())
def test_bars_ranks_and_cut_hold_of_the_exact_vector(graph, lam, accuracy, data):
    seeds, alpha, d = data.draw(peers.subsets(graph, least=1)), 1 / (1 + lam), peers.degrees(graph)
    with peers.spoiled(accuracy[1]):
        found = hypercert.pagerank(graph, seeds, alpha, rtol=accuracy[0])

    # With walks that stop at an isolated vertex, and then scaled to sum to 1.
    demand = [lam * (v in seeds and d[v] > 0) for v in range(graph.n)]
    x, _ = peers.optimum(certify.Problem(graph, demand, lam=lam))
    p = [d[v] * x[v] if d[v] else (1 - alpha) * (v in seeds) for v in range(graph.n)]
    truth = [value / sum(p) for value in p]
    peers.assert_contains(found, truth)
    assert (found.x >= 0).all()
    for v in range(graph.n):
        assert found.best_ranks[v] <= 1 + sum(t > truth[v] for t in truth) <= found.worst_ranks[v]

    if (cut := found.cut) is not None:
        inside = set(cut.vertices)
        assert cut.conductance == peers.conductance(graph, inside) == min(cut.profile)
        if cut.proved:
            assert min(x[v] for v in inside) > max(x[v] for v in set(range(graph.n)) - inside)


def test_the_sweep_profile_is_that_of_networkx():
    graph, hypergraph = peers.karate()
    found = hypercert.pagerank(hypergraph, [0], exact=True)
    order = sorted(graph, key=lambda v: -found.exact_x[v] / graph.degree(v, weight="weight"))
    peer = [nx.conductance(graph, order[:k], weight="weight") for k in range(1, 34)]
    assert [float(value) for value in found.cut.profile] == pytest.approx(peer, rel=1e-15)
    assert found.cut.vertices == tuple(order[: 1 + int(np.argmin(peer))])
    assert found.cut.proved


def test_a_cut_through_a_tie_is_not_proved():
    found = hypercert.pagerank([range(6)], [0])
    assert (len(found.cut.vertices), found.cut.conductance) == (3, Fraction(1, 3))
    assert not found.cut.proved
    assert (found.proved_top, found.best_ranks.tolist()) == (1, [1, 2, 2, 2, 2, 2])
    assert found.worst_ranks.tolist() == [1, 6, 6, 6, 6, 6]


def test_disconnected_input_cuts_off_the_seeds_component():
    edges = [[0, 1], [1, 2, 3], [4, 5]]
    found = hypercert.pagerank(edges, [0])
    assert (set(found.cut.vertices), found.cut.conductance) == ({0, 1, 2, 3}, 0)
    assert found.x[4:].tolist() == found.error_bars[4:].tolist() == [0, 0]
    assert hypercert.pagerank(edges, [0], max_volume="1/2").cut.vertices == (0, 1)
    assert hypercert.pagerank(edges, [0], max_volume="0.01").cut is None


def test_no_edges():
    found = hypercert.pagerank(certify.Hypergraph(4, []))
    assert (found.x.tolist(), found.cut, found.proved_top) == ([0.25] * 4, None, 4)


def test_rank_bounds_by_hand():
    values, bars = [9, 5, 4, 1, 1], [1, 1, 1, 0, 0]
    best, worst = Intervals.of(certify.Vector(values), list(map(mpq, bars))).rank_bounds()
    assert (best.tolist(), worst.tolist()) == ([1, 2, 2, 4, 4], [1, 3, 3, 4, 4])


@pytest.mark.parametrize(
    "settings",
    [
        {"alpha": 0},
        {"alpha": 1},
        {"seeds": []},
        {"seeds": [1, 0, 0]},
        {"seeds": {0: -1, 1: 2}},
        {"max_volume": 2},
    ],
)
def test_bad_input_names_its_place(settings):
    with pytest.raises(certify.InputError, match=next(iter(settings))):
        hypercert.pagerank([[0, 1]], **settings)


def test_per_degree_ranks_p_over_d():
    graph, hypergraph = peers.karate()
    peer = nx.pagerank(graph, personalization={4: 1}, tol=1e-15, max_iter=1000)
    peer = np.array([peer[v] / graph.degree(v, weight="weight") for v in graph])
    found = hypercert.pagerank(hypergraph, [4], per_degree=True)
    assert (abs(found.x - peer) <= found.error_bars + 1e-13).all()
    assert found.best_ranks.tolist() == [1 + (peer > value + 1e-9).sum() for value in peer]
    assert list(found.top(3)) == np.argsort(-peer)[:3].tolist()
    assert list(found.top(3)) != list(hypercert.pagerank(hypergraph, [4]).top(3))


def test_values_that_tie_are_a_group():
    found = hypercert.pagerank([["a", "b", "c"], ["x", "y"]], ["a"], alpha="1/2")
    assert found.proved_groups == 3
    assert "0.2 at a group of 2: " in str(found)


def test_a_sweep_that_takes_most_of_a_component_says_so():
    assert "hypercert cluster" in str(hypercert.pagerank([[0, 1], [1, 2, 3], [4, 5]], [0]))
    assert "hypercert cluster" not in str(hypercert.pagerank([[0, 1], [1, 2], [2, 3]], [0]))


def test_nothing_flows_against_the_direction():
    # With λ = 1: x_a + (x_a − x_b) = 1 at a, and 2 x_b = x_a − x_b at b, which is in two edges.
    arcs = [hypercert.Directed(["a"], ["b"]), hypercert.Directed(["c"], ["b"])]
    assert hypercert.pagerank(arcs, ["a"], "1/2", exact=True).by_name == {
        "a": 0.6,
        "b": 0.4,
        "c": 0,
    }
    assert hypercert.pagerank(arcs, ["a"]).exact_error_bars[2] == 0


def test_the_order_is_exact_where_floats_are_not():
    huge = 10**400
    intervals = Intervals.of(certify.Vector([huge, huge + 1, 3, huge + 1, 4]), [mpq(0)] * 5)
    assert intervals.order.tolist() == [1, 3, 0, 4, 2]
    assert intervals.apart.tolist() == [False, True, True, True, True]
