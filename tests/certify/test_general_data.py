"""Directed edges, masses and bounds: what is accepted, what follows, and version 2 of the file."""

import copy
import json
import pickle
from fractions import Fraction

import numpy as np
import pytest

from certify import (
    Bound,
    Directed,
    Hypergraph,
    InfeasibleError,
    MalformedError,
    Problem,
    check,
    dumps,
    parse_problem,
)

from . import cases, general, reference
from .test_data import reachable


def test_a_vertex_of_both_sides_is_one_pin():
    graph = Hypergraph(4, [{0}, Directed([2, 1], np.array([1, 3])), Directed({0}, (0,))], [1, 2, 4])
    assert (graph.pins.tolist(), graph.starts.tolist()) == ([0, 2, 1, 3, 0], [0, 1, 4, 5])
    assert graph.in_tail.tolist() == [True, True, True, False, True]
    assert graph.in_head.tolist() == [True, False, True, True, True]
    assert graph.edges == ((0,), Directed([2, 1], [1, 3]), (0,))
    assert graph.degrees == [5, 2, 2, 2] and graph.components.tolist() == [0, 1, 1, 1]
    assert repr(graph) == "<Hypergraph of 4 vertices, 3 edges, 5 pins, directed>"
    sides = {"in_tail": graph.in_tail, "in_head": list(graph.in_head)}
    assert Hypergraph.from_arrays(4, graph.starts, graph.pins, **sides).edges == graph.edges


def test_one_side_alone_may_be_given():
    graph = Hypergraph.from_arrays(2, [0, 2], [0, 1], in_head=[False, True])
    assert graph.directed and graph.edges == (Directed([0, 1], [1]),)


@pytest.mark.parametrize(
    ("tail", "head", "message"),
    [
        ([], [0], r"edges\[1\]: the tail needs at least one pin"),
        ([0], [], r"edges\[1\]: the head needs at least one pin"),
        ([], [], r"edges\[1\]: tail and head each need"),
        ([0, 0], [1], r"edges\[1\]: tail and head each need distinct"),
        ([0], [0, 0], r"edges\[1\]: tail and head each need distinct"),
        ([0], [2], r"edges\[1\]: position 2 is out of range"),
        ([1], [True], r"edges\[1\]\[1\]: True is not a position"),
        ([1], [1.0], r"edges\[1\]\[1\]: 1.0 is not a position"),
        ([[0]], [1], r"edges\[1\]\[0\]: \[0\] is not a position"),
        ("01", [1], "tail: expected a list"),
        ([0], 1, "head: expected a list"),
    ],
)
def test_a_malformed_directed_edge(tail, head, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        Hypergraph(2, [[0], Directed(tail, head)])


@pytest.mark.parametrize(
    ("sides", "message"),
    [
        ({"in_tail": [True]}, "in_tail: has 1 values, not 2"),
        ({"in_head": np.ones(3, bool)}, "in_head: has 3 values, not 2"),
        ({"in_head": np.array([0, 1])}, "in_head: expected only True and False"),
        ({"in_tail": np.ones((2, 1), bool)}, "in_tail: expected only True and False"),
        ({"in_tail": [True, False], "in_head": [True, False]}, r"edges\[0\]: pin 0 is in neither"),
    ],
)
def test_malformed_sides(sides, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        Hypergraph.from_arrays(2, [0, 2], [1, 0], **sides)


@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_what_a_problem_works_out(lam):
    plain = general.sample(lam)[0]
    problem = cases.read_problem(plain)
    assert problem.total_mass == reference.total_masses(plain)
    assert problem.massive.tolist() == [mass > 0 for mass in reference.total_masses(plain)]
    assert np.flatnonzero(problem.fixed).tolist() == [0, 12]
    assert np.flatnonzero(problem.floating).tolist() == ([9] if lam else [7, 8, 9])
    shown = "0" if lam == 0 else "2/3 (about 0.666667)"
    assert repr(problem) == (
        f"<Problem of 13 vertices, 5 edges, lambda {shown}, 4 with a mass, 2 fixed, 6 bounded, "
        "directed>"
    )


def test_lambda_alone_gives_each_vertex_a_mass():
    assert Problem([[0, 1], [1]], [0] * 3, ["1/2", 1], "2/3").total_mass == [Fraction(1, 3), 1, 0]


def test_a_bound_is_zero_where_it_is_absent():
    present = np.array([False, True, False])
    bound = Bound(present, [5, "1/3", 0])
    present[0] = True
    assert (bound.present.tolist(), bound.value) == ([False, True, False], [0, Fraction(1, 3), 0])
    assert repr(bound) == "<Bound on 1 of 3 vertices>"
    for given in (bound, {np.int64(1): "1/3"}):
        assert Problem([], [0] * 3, at_most=given).at_most.value == bound.value


@pytest.mark.parametrize(
    ("new", "message"),
    [
        ({"mass": [0, "-1e-400"]}, r"mass\[1\]: the mass of vertex 'b' is negative"),
        ({"mass": [1]}, "mass: has 1 values, for 2 vertices"),
        ({"mass": 1}, "mass: expected a list"),
        ({"at_least": [0, 0]}, "at_least: expected a dict by position or a Bound"),
        ({"at_least": {2: 0}}, r"at_least\.vertex\[0\]: position 2 is out of range"),
        ({"at_most": {-1: 0}}, r"at_most\.vertex\[0\]: position -1 is out of range"),
        ({"at_most": {0: float("inf")}}, r"at_most\.value\[0\]: inf is not a finite"),
        ({"at_most": Bound([True], [0])}, "at_most: has 1 values, for 2 vertices"),
        (
            {"at_least": {0: -5, 1: "1/3"}, "at_most": {1: "1/4"}},
            r"the bounds of vertex 'b' cross: at_least is 1/3 \(.*\), and at_most is 0.25$",
        ),
    ],
)
def test_a_malformed_mass_or_bound(new, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        Problem(Hypergraph(["a", "b"], [[0, 1]]), [0, 0], **new)


@pytest.mark.parametrize(
    ("present", "value", "message"),
    [
        ([True], [0, 0], r"bound\.present: has 1 values, not 2"),
        ([True], ["x"], r"bound\.value\[0\]"),
    ],
)
def test_a_malformed_bound(present, value, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        Bound(present, value)


@pytest.mark.parametrize(
    "anchor", [{"mass": [0, 1, 0, 0]}, {"at_least": {1: 0}}, {"at_most": {1: 0}}]
)
def test_only_a_floating_component_must_be_balanced(anchor):
    edges = [Directed([0], [1]), Directed([3], [2])]
    assert Problem(edges, [5, 0, 1, -1], **anchor).floating.tolist() == [False, False, True, True]
    with pytest.raises(InfeasibleError, match="sums to 1, not 0, on the component of vertex 2"):
        Problem(edges, [5, 0, 1, 0], **anchor)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda item: pickle.loads(pickle.dumps(item, 4))])
def test_nothing_new_can_change_even_in_a_copy(clone):
    verdict = cases.check(*general.sample(1))
    for one in (verdict, clone(verdict)):
        items = [*reachable(one), *reachable(one.problem._mass_factors[1])]
        assert not any(item.flags.writeable for item in items if isinstance(item, np.ndarray))
        assert check(one.problem, one.certificate, 0)
    for name in ("constant", "total_mass", "_mass_factors", "fixed", "general"):
        with pytest.raises(AttributeError, match="cannot change"):
            setattr(Problem([], []), name, None)


@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_what_is_written_is_read(lam):
    before = cases.check(*general.sample(lam))
    after = check(parse_problem(dumps(before.problem)), before.certificate, 0)
    assert after and after.upper == before.upper
    assert dumps(after.problem) == dumps(before.problem)


def test_a_problem_that_needs_nothing_new_is_written_as_version_1():
    idle = Problem([Directed([0, 1], [1, 0])], [1, -1], mass=[0, 0], at_least={}, at_most={})
    assert not idle.general and dumps(idle) == dumps(Problem([[0, 1]], [1, -1]))
    assert json.loads(dumps(idle))["version"] == 1


PLAIN = {"vertices": 2, "edges": [[0, 1]], "demand": [0, 0]}
NO_BOUND = {"vertex": [], "value": []}


@pytest.mark.parametrize(
    ("new", "place"),
    [
        ({"mass": [0, 0]}, "mass"),
        ({"at_least": NO_BOUND}, "at_least"),
        ({"at_most": NO_BOUND}, "at_most"),
        ({"edges": [[0], {"tail": [0], "head": [0]}]}, r"edges\[1\]"),
    ],
)
def test_anything_new_is_malformed_in_version_1(new, place):
    assert not cases.read_problem(PLAIN | new | {"version": 2}).general
    with pytest.raises(MalformedError, match=f'^{place}: .* needs "version": 2'):
        cases.read_problem(PLAIN | new)


@pytest.mark.parametrize(
    ("new", "message"),
    [
        ({"mass": None}, "mass: expected a list"),
        ({"edges": None}, "edges: expected a list"),
        ({"at_most": None}, "at_most: expected an object"),
        ({"at_least": {"vertex": [0]}}, "at_least: the key 'value' is missing"),
        (
            {"at_least": {"vertex": [1, 0, 1], "value": [0] * 3}},
            "at_least.vertex: position 1 is rep",
        ),
        ({"at_most": {"vertex": [0, 1], "value": [0]}}, r"at_most\.value: has 1 values, for 2 v"),
        (
            {"at_most": {"vertex": [0], "value": {"over": 0, "values": [0]}}},
            r"at_most\.value\.over: ",
        ),
        ({"edges": [[0], {"tail": [0]}]}, r"edges\[1\]: the key 'head' is missing"),
        ({"edges": [{"tail": [0], "head": [1], "w": 1}]}, r"edges\[0\]: unknown key 'w'"),
        ({"edges": [{"tail": 0, "head": [1]}]}, r"edges\[0\]\.tail: expected a list"),
        (
            {"vertices": 50_000_000, "at_most": {"vertex": [-1], "value": [0]}},
            "demand: has 2 values, for 50000000 vertices$",
        ),
    ],
)
def test_a_malformed_file_of_version_2(new, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        cases.read_problem(PLAIN | {"version": 2} | new)


@pytest.mark.parametrize("edge", [Directed([0], [0, 1]), Directed([0, 1], [1])])
def test_one_pin_off_one_side_makes_an_edge_directed(edge):
    graph = Hypergraph(2, [edge])
    assert graph.directed and graph.edges == (edge,)


def test_truth_values_come_in_order_and_of_either_type():
    assert Bound(iter([True, np.False_]), [1, 1]).present.tolist() == [True, False]
    with pytest.raises(MalformedError, match=r"^bound\.present: expected a list"):
        Bound({True, False}, [1, 1])


def test_a_bound_at_some_positions_names_itself():
    with pytest.raises(MalformedError, match=r"^bound\.vertex\[0\]: position 2 is out of range"):
        Bound.at(2, [2], [0])


def test_pins_are_found_among_the_marked_ones_only():
    graph = Hypergraph(3, [Directed([0], [1])])
    found = graph.has_pins(graph.pin_edge, graph.pins, among=graph.in_tail)
    assert found.tolist() == [True, False]


def test_a_set_of_pins_has_the_same_order_in_every_run():
    assert Directed({16, 9, 8, -1}, {*"hgfedcba", 10, 9}) == Directed(
        [-1, 8, 9, 16], [*"abcdefgh", 10, 9]
    )
