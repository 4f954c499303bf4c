"""The maximum flow by itself, and as the feasibility flow of directed problems."""

import random

import networkx as nx
import numpy as np
import pytest

import certify
import hypercert
from hypercert_solver.graphs import BACKWARD, EITHER, FORWARD, Flow, max_flow

OBJECT = np.dtype(object)
NEAR_A_WORD = [1, 2, 2**63 - 1, 2**63, 2**64 - 1, 2**64, 2**128 - 1, 2**128, 10**60]


def drawn(seed):
    """A flow that carries nothing yet, its capacities and directions, and the excesses."""
    rng = random.Random(seed)
    n, sizes = rng.randint(2, 25), rng.choice([[1], [1, 2, 5], NEAR_A_WORD])
    tail, head = np.array([rng.sample(range(n), 2) for _ in range(rng.randint(1, 3 * n))]).T
    capacity = np.array([rng.choice(sizes) for _ in tail], object)
    two_way = np.array([rng.random() < 0.5 for _ in tail])
    excess = np.array([rng.choice(sizes) * rng.randint(-2, 2) for _ in range(n)], object)
    flow = Flow(2 * capacity.sum() + abs(excess).sum(), OBJECT)
    flow.add(tail, head, capacity, two_way)
    return flow, capacity, two_way, excess


def networkx_value(flow, capacity, two_way, excess):
    arcs = [*zip(flow.tail.tolist(), flow.head.tolist(), capacity, strict=True)]
    arcs += [(b, a, c) for (a, b, c), both in zip(arcs, two_way, strict=True) if both]
    arcs += [("s", v, max(e, 0)) for v, e in enumerate(excess)]
    arcs += [(v, "t", max(-e, 0)) for v, e in enumerate(excess)]
    graph = nx.DiGraph()
    for a, b, c in arcs:
        graph.add_edge(a, b, capacity=c + graph.get_edge_data(a, b, {"capacity": 0})["capacity"])
    return nx.maximum_flow_value(graph, "s", "t")


@pytest.mark.parametrize("only", [EITHER, FORWARD, BACKWARD])
def test_it_agrees_with_networkx_on_integers_of_any_length(only, monkeypatch):
    monkeypatch.setattr(max_flow, "_WORK_A_CALL", 1)  # The work is put down at every chance.
    monkeypatch.setattr(max_flow, "_BLOCK", 7)
    monkeypatch.setattr(max_flow, "FIRST_TURN", 0)
    for seed in range(60):
        flow, capacity, two_way, excess = drawn(seed)
        left, reached = flow.route(flow.whole(len(excess)), excess, lambda: None, only)
        carried, balance = flow.carried(), excess.copy()
        np.subtract.at(balance, flow.tail, carried)
        np.add.at(balance, flow.head, carried)
        assert (balance == left).all()
        assert (carried <= capacity).all() and (carried >= -capacity * two_way).all()
        value = np.maximum(excess, 0).sum() - np.maximum(left, 0).sum()
        assert value == networkx_value(flow, capacity, two_way, excess)
        out, back = (
            reached[a] & ~reached[b] for a, b in ((flow.tail, flow.head), (flow.head, flow.tail))
        )
        cut = capacity[out | back & two_way].sum() + np.maximum(excess * (1 - 2 * reached), 0).sum()
        assert cut == value
        if only:
            assert (only * left >= np.minimum(only * excess, 0)).all()


def chain(n, supply):
    pins, in_tail = np.repeat(np.arange(n), 2)[1:-1], np.tile([True, False], n - 1)
    graph = certify.Hypergraph.from_arrays(
        n, 2 * np.arange(n), pins, in_tail=in_tail, in_head=~in_tail
    )
    return certify.Problem(graph, supply)


def river(n, kind):
    along = np.arange(1, n)
    carried = {
        "one source": np.ones(n - 1, int),
        "rain": along,
        "delta": (n - along) // 50,
        "springs and wells": np.random.default_rng(0).integers(0, 1000, n - 1)
        + np.minimum(along, n - along),
    }[kind]
    return np.diff(carried, prepend=0, append=0)


@pytest.mark.parametrize("kind", ["one source", "rain", "delta", "springs and wells"])
def test_a_long_river_takes_linear_work(kind, monkeypatch):
    def work_a_node(n):
        monkeypatch.setattr(max_flow, "_WORK_A_CALL", 20 * n)
        flow, calls = Flow(2**40, np.dtype(np.int64)), []
        flow.add(np.arange(n - 1), np.arange(1, n), np.full(n - 1, 2**30), False)
        left, _ = flow.route(flow.whole(n), river(n, kind), lambda: calls.append(1))
        assert not left.any()
        return len(calls)

    assert work_a_node(64_000) <= 2 * work_a_node(4000)


def test_a_directed_chain_is_solved_or_shown_to_have_no_optimum():
    supply = river(200, "springs and wells")
    carried = np.cumsum(supply)
    solution = hypercert.solve(chain(200, supply), exact=True)
    assert solution.verdict and -2 * solution.verdict.upper == (carried**2).sum()
    supply[[120, 121]] += (-carried[120] - 1, carried[120] + 1)  # One unit would flow uphill.
    with pytest.raises(hypercert.InfeasibleError) as error:
        hypercert.solve(chain(200, supply))
    assert list(error.value.vertices) == list(range(121, 200))
