"""The resolvent, and what is built on it: the heat flow and grounded vertices."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sparse
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.sparse.linalg import spsolve

import certify
import hypercert

from . import peers

EDGES = [[0, 1, 2], [2, 3], [3, 4, 5], [5, 0]]


def scipy_step(graph, y, lam, held):
    matrix, degrees = peers.laplacian(graph)
    free, x = np.setdiff1d(np.arange(len(y)), held), np.zeros(len(y))
    system = (matrix + lam * sparse.diags(degrees)).tocsc()
    x[free] = spsolve(system[free][:, free], (lam * degrees * y)[free])
    return x


@pytest.mark.parametrize("held", [[], [3, 33]])
def test_two_pin_edges_give_scipys_solve(held):
    graph, hypergraph = peers.karate()
    y = np.random.default_rng(0).normal(size=34)
    found = hypercert.resolvent(hypergraph, y, 0.3, ground=held)
    assert found
    assert (abs(found.x - scipy_step(graph, y, 0.3, held)) <= found.error_bars + 1e-13).all()
    assert found.error_bars.max() < 1e-7

    warm = hypercert.heat(hypergraph, y, 2, 4, ground=held, every=2)
    for state in (*warm.earlier, warm):
        y = scipy_step(graph, scipy_step(graph, y, 2, held), 2, held)
        assert (abs(state.x - y) <= state.error_bars + 1e-13).all()
    assert [state.time for state in (*warm.earlier, warm)] == [1, 2]
    assert warm.error_bars.max() < 1e-7


@settings(max_examples=80)
@given(peers.hypergraphs(), peers.positives, peers.accuracies, st.data())
def test_resolvent_bars_contain_the_exact_value(graph, lam, accuracy, data):
    y, held = data.draw(peers.vectors(graph)), data.draw(peers.subsets(graph))
    with peers.spoiled(accuracy[1]):
        found = hypercert.resolvent(graph, y, lam, ground=held, rtol=accuracy[0])
    truth = peers.true_resolvent(graph, y, lam, held)
    assert found or accuracy[1]
    peers.assert_contains(found, truth)
    peers.assert_within_distance(found, truth)


@settings(max_examples=30)
@given(peers.hypergraphs(), peers.positives, peers.accuracies, st.data())
def test_heat_bars_contain_the_exact_steps(graph, time, accuracy, data):
    truth, held = data.draw(peers.vectors(graph)), data.draw(peers.subsets(graph))
    with peers.spoiled(accuracy[1]):
        found = hypercert.heat(graph, truth, time, 3, ground=held, every=1, rtol=accuracy[0])
    for state in (*found.earlier, found):
        truth = peers.true_resolvent(graph, truth, 3 / time, held)
        peers.assert_contains(state, truth)
        peers.assert_within_distance(state, truth)


def test_one_edge_by_hand():
    found = hypercert.resolvent([["a", "b", "c"]], {"a": 5}, 1, exact=True)
    assert found.by_name == {"a": 3, "b": 1, "c": 1}
    assert found.distance == 0


def test_a_constant_is_returned_exactly():
    for value in (0, Fraction(1, 3)):
        for found in (
            hypercert.resolvent(EDGES, [value] * 6, 2),
            hypercert.heat(EDGES, [value] * 6, 1),
        ):
            assert (found.status, found.exact_x) == ("certified", [value] * 6)
            assert not any(found.exact_error_bars)


def test_an_offset_does_not_widen_the_bars():
    found = hypercert.resolvent(EDGES, [10**30 + v for v in range(6)], 1)
    assert max(found.exact_error_bars) < 1e-7
    assert found.error_bars.min() > 1e9  # The floats cannot keep up, and their bars say so.


@pytest.mark.parametrize("held", [[], [4]])
def test_heat_numbers_stay_short(held):
    y = [Fraction(v, 7) for v in range(6)]
    found = hypercert.heat(EDGES, y, "10000/3", 40, ground=held, every=1, rtol="1e-6")
    assert max(state.exact_x.denominator.bit_length() for state in (*found.earlier, found)) < 50


def test_heat_numbers_stay_short_when_every_step_is_exact():
    # Each step halves x, and loses nothing.
    found = hypercert.heat([[0, 1]], [1, 0], 300, 300, ground=[1], every=1, rtol=0)
    assert found.earlier[99].exact_x[0] == Fraction(1, 2**100)
    assert max(state.exact_x.denominator.bit_length() for state in found.earlier) < 290
    peers.assert_contains(found, [Fraction(1, 2**300), 0])


@pytest.mark.parametrize(
    "call, place",
    [
        (lambda: hypercert.resolvent(EDGES, [0] * 6, 0), "lambda"),
        (lambda: hypercert.resolvent(EDGES, {9: 1}, 1), "y"),
        (lambda: hypercert.resolvent(EDGES, [0] * 6, 1, ground=[6]), "ground"),
        (lambda: hypercert.resolvent(EDGES, [0] * 6, 1, exact=True, rtol=1), "exact"),
        (lambda: hypercert.heat(EDGES, [0] * 6, -1), "time"),
        (lambda: hypercert.heat(EDGES, [0] * 6, 1, 0), "steps"),
        (lambda: hypercert.heat(EDGES, [0] * 6, 1, every=0.5), "every"),
        (lambda: hypercert.ground(EDGES, [0] * 6, []), "ground"),
        (lambda: hypercert.ground(EDGES, [0] * 6, [0], lam=-1), "lambda"),
    ],
)
def test_bad_input_names_its_place(call, place):
    with pytest.raises(certify.InputError, match=place):
        call()


@settings(max_examples=50)
@given(peers.hypergraphs(), st.one_of(st.just(0), peers.positives), st.data())
def test_ground_has_the_constrained_optimum(graph, lam, data):
    held = data.draw(peers.subsets(graph, least=1))
    allowed = ~graph.isolated if lam else np.isin(graph.components, graph.components[held])
    demand = [s * int(a) for s, a in zip(data.draw(peers.vectors(graph)), allowed, strict=True)]
    assume(lam or not graph.directed)  # It might have no optimum.
    grounded = hypercert.ground(graph, demand, held, lam=lam)
    solution = hypercert.solve(grounded.problem, exact=True)
    x = list(map(peers.fraction, grounded.potentials(solution)))
    assert all(x[v] == 0 for v in held)
    value = sum(
        peers.fraction(w) * max(0, max(x[v] for v in tail) - min(x[v] for v in head)) ** 2 / 2
        for w, (tail, head) in zip(graph.weights, map(peers.sides, graph.edges), strict=True)
    )
    for d, s, xv in zip(peers.degrees(graph), demand, x, strict=True):
        value += lam * d * xv * xv / 2 - s * xv
    assert value == solution.verdict.upper == peers.mirrored(graph, demand, held, lam)[1]


def test_only_a_component_without_ground_must_balance():
    edges, demand = [["a", "b"], ["b", "c", "d"], ["e", "f"]], {"a": 1, "e": 2}
    with pytest.raises(certify.InfeasibleError, match="'e'"):
        hypercert.ground(edges, demand, ["c", "d"])
    grounded = hypercert.ground(edges, demand, ["c", "d"], balance=True)
    found = grounded.by_name(hypercert.solve(grounded.problem, exact=True))
    assert found == {"a": 2, "b": 1, "c": 0, "d": 0, "e": 0.5, "f": -0.5}


def test_heat_is_posed_on_the_components_that_are_warm():
    edges = [[v, v + 1] for v in range(0, 2000, 2)]
    with peers.watched() as problems:
        found = hypercert.heat(edges, {4: 1, 9: 2}, 1, 2, ground=[5, 7], every=1)
    assert [problem.n for problem in problems] == [4, 4]
    assert found.top(3) == pytest.approx({9: 1.25, 8: 0.75, 4: 4 / 9})
    assert not any(found.exact_x[10:]) and not any(found.exact_error_bars[10:])
