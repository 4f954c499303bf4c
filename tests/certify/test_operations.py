"""Hypergraphs and problems made from others, against edges written out by hand."""

import numpy as np
import pytest

from certify import Directed, Hypergraph, MalformedError, Problem

GRAPH = Hypergraph(
    list("abcde"), [[0, 1, 2], Directed([3, 1], [4, 1]), [4], [2, 4]], [1, 2, 3, "1/2"]
)


def described(graph):
    return list(graph.names), list(graph.edges), list(graph.weights)


def test_an_edge_and_its_sides():
    assert [GRAPH.edge(0), GRAPH.edge(1)] == [(0, 1, 2), Directed([3, 1], [1, 4])]
    assert [GRAPH.sides(1), GRAPH.sides(2)] == [({1, 3}, {1, 4}), ({4}, {4})]
    assert GRAPH.one_way.tolist() == [False, True, False, False]
    assert [side.tolist() for side in GRAPH.arcs()] == [
        [0, 1, 2, 3, 4, 6, 7, 8],
        [0, 1, 2, 4, 5, 6, 7, 8],
    ]
    assert Hypergraph(2, []).one_way.tolist() == []


def test_new_weights_and_no_direction_keep_the_rest():
    assert described(GRAPH.with_weights([4, 3, 2, 1])) == (
        list("abcde"),
        list(GRAPH.edges),
        [4, 3, 2, 1],
    )
    edges = [(0, 1, 2), (3, 1, 4), (4,), (2, 4)]
    assert described(GRAPH.undirected()) == (list("abcde"), edges, [1, 2, 3, 0.5])


def test_a_part_is_numbered_anew():
    edges = [(1, 3), Directed([2, 0], [0, 3])]
    assert described(GRAPH.part([3, 1], [1, 2, 3, 4])) == ([0, 1, 2, 3], edges, [0.5, 2])
    assert described(GRAPH.part([], [2])) == ([0], [], [])


@pytest.mark.parametrize("vertices", [[2], [4], [2, 3], [4, 2], [2, 2, 4], []])
def test_a_part_needs_all_its_pins_in_order(vertices):
    with pytest.raises(MalformedError, match="must increase, and hold every pin"):
        GRAPH.part([3], vertices)


def test_a_part_needs_edges_that_exist():
    with pytest.raises(MalformedError, match=r"^edges\[0\]: position 4 is out of range"):
        GRAPH.part([4], [0])


def test_pins_that_meet_become_one_on_both_their_sides():
    merged = GRAPH.merged([0, 1, 0, 2, 2], ["ac", "b", "de"])
    assert described(merged) == (["ac", "b", "de"], [(0, 1), (2, 1), (2,), (0, 2)], [1, 2, 3, 0.5])
    assert GRAPH.merged([0, 1, 2, 3, 1], 4).edge(1) == Directed([3, 1], [1])
    with pytest.raises(MalformedError, match=r"^into: has 2 values, for 5 vertices$"):
        GRAPH.merged([0, 1], 2)
    with pytest.raises(MalformedError, match=r"^into\[4\]: position 2 is out of range"):
        GRAPH.merged([0, 1, 0, 1, 2], 2)


def test_the_edges_of_another_come_last():
    both = GRAPH.with_edges_of(Hypergraph(5, [Directed([0], [4]), [1, 2]], ["1/3", 7]))
    assert both.edges == (*GRAPH.edges, Directed([0], [4]), (1, 2))
    assert [6 * w for w in both.weights] == [6, 12, 18, 3, 2, 42]
    assert both.names == GRAPH.names


def test_a_problem_keeps_all_that_is_not_replaced():
    problem = Problem(GRAPH, [1] * 5, lam=2, mass=[3] * 5, at_least={0: 4}, at_most={1: 5})
    other = problem.replace(demand=[7] * 5)
    assert (other.hypergraph, other.lam, other.demand, other.mass) == (GRAPH, 2, [7] * 5, [3] * 5)
    assert (other.at_least.value[0], other.at_most.value[1]) == (4, 5)
    assert problem.replace(lam=1).demand == [1] * 5
    assert problem.replace(edges=GRAPH.with_weights([7] * 4)).weights == [7] * 4


def test_a_directed_graph_from_its_arcs():
    arcs = Hypergraph.from_arcs(["a", "b", "c"], [0, 2], [1, 0], [5, 7])
    assert described(arcs) == (["a", "b", "c"], [Directed([0], [1]), Directed([2], [0])], [5, 7])
    for tails, heads, message in (
        ([0], [], "heads: has 0 values, for 1"),
        ([], [0], "heads: has 1 values, for 0"),
        ([-1], [0], r"tails\["),
        ([0], [-1], r"heads\["),
    ):
        with pytest.raises(MalformedError, match=f"^{message}"):
            Hypergraph.from_arcs(2, tails, heads)


def test_every_pin_is_found_in_any_order():
    pairs = [(e, v) for e in (3, 2, 1, 0) for v in (4, 3, 2, 1, 0)]
    own = list(zip(GRAPH.pin_edge.tolist(), GRAPH.pins.tolist(), strict=True))
    found = GRAPH.find_pins(*map(np.array, zip(*pairs, strict=True)))
    assert found.tolist() == [own.index(pair) if pair in own else -1 for pair in pairs]
    lone = Hypergraph(3, [[0]])
    assert lone.find_pins(np.zeros(3, int), np.arange(3)).tolist() == [0, -1, -1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GRAPH.part([-1], [0]), r"edges\[0\]"),
        (lambda: GRAPH.part([0], [-1]), r"vertices\[0\]"),
        (lambda: Hypergraph(2, [[0]]).part([0], []), "vertices: must"),
        (lambda: Hypergraph(2, [[1]]).part([0], [0]), "vertices: must"),
        (lambda: GRAPH.merged([-1] * 5, 2), r"into\[0\]"),
        (lambda: GRAPH.merged([0] * 6, 2), "into: has 6 values"),
    ],
    ids=lambda value: "case",
)
def test_a_wrong_argument_is_named(call, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        call()
