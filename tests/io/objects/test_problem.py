"""Problems from plain Python objects."""

import pickle
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import hypercert
from hypercert import InfeasibleError, MalformedError, Problem

from ..small import EDGES, WEIGHTED, WEIGHTS, X, named_edges, proved_optimum


def test_integer_pins_with_a_list_are_positions():
    problem = Problem([[3, 0], {1, 3}], [1, 1, 0, -2, 0])
    assert (problem.names, problem.edges) == (range(5), ((3, 0), (1, 3)))
    assert Problem(np.array([[2, 0]]), np.array([1.0, 0, -1])).edges == ((2, 0),)
    assert Problem([], []).n == 0


def test_any_hashable_names():
    rename = {1: "a", 2: ("b", 1), 3: frozenset("c"), 4: 4, 5: "4", 6: 2.5}
    edges = {f"e{e}": [rename[v] for v in edge] for e, edge in enumerate(EDGES)}
    weights = dict(reversed(list(zip(edges, WEIGHTS, strict=True))))
    problem = Problem(edges, {rename[v]: s for v, s in WEIGHTED[0].items()}, weights)
    assert proved_optimum(problem, {rename[v]: x for v, x in X.items()}) == WEIGHTED[1]
    copy = pickle.loads(pickle.dumps(problem))
    assert (type(copy), copy.names, copy.demand) == (Problem, problem.names, problem.demand)
    assert named_edges(copy.hypergraph) == list(edges.values())


def test_vertices_give_the_order_of_a_list():
    problem = Problem([["a", "b"]], [0, 2, -2], vertices=["c", "b", "a"])
    assert (problem.names, problem.edges) == (("c", "b", "a"), ((2, 1),))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([["b", "a"]], [1, -1]), "which vertex has which value"),
        (([[1, 2]], [1, -1]), "edges[0]: vertex 2 is out of range"),
        (([[0, 1], [-1, 0]], [1, -1]), "edges[1]: vertex -1 is out of range"),
        (([["a", "b"]], {"c": 1}), "no vertex is called 'c'"),
        (([[1, 2]], {"1": 1}), "no vertex is called '1'"),
        (([["a", "b"]], {"b": float("nan")}), "demand['b']: nan is not a finite number"),
        (([["a", "b", "a"]], {}), "edges[0]: pin 'a' is repeated"),
        (([[0], []], [0]), "edges[1]: an edge needs at least one pin"),
        (([[0, 1]], [0, 0], [0]), "must be positive"),
        (([[0, 1]], [0, 0], [1, 1]), "has 2 values, for 1 edges"),
        (({"e": [0, 1]}, [0, 0], {"f": 1}), "no edge is called 'f'"),
        (({(0, 1), (1, 2)}, [0, 0, 0], [1, 2]), "a set has no order"),
        (([[0, 1]], [0, 0], None, -1), "negative"),
        (([[0, True]], [0, 0]), "True cannot be the name"),
        (([[0, [1]]], [0, 0]), "not hashable"),
        (([[0, float("nan")]], {}), "nan cannot be the name"),
        ((["ab"], {}), "expected a list"),
        (("a.hgr", {}), "read_problem"),
        (([[0, 1]], [True, -1]), "not a number"),
        (([[0, 1]], None), "needs a demand"),
    ],
)
def test_refused(arguments, message):
    with pytest.raises(MalformedError, match=re.escape(message)):
        Problem(*arguments)


def test_floats_that_miss_zero_name_the_sum_and_balance():
    edges, demand = [[0, 1, 2, 3]], [-1, 1 / 3, 1 / 3, 1 / 3]
    with pytest.raises(InfeasibleError, match=f"-1/{2**54}.*--balance"):
        Problem(edges, demand)
    shift = Fraction(1, 2**56)
    assert Problem(edges, demand, balance=True).demand == [Fraction(s) + shift for s in demand]


def test_balance_subtracts_the_mean_of_each_component():
    edges, demand = [[0, 1], [2, 3, 4]], [1, 0, -1, 0, 0, 7]
    balanced = Problem(edges, demand, balance=True).demand
    assert balanced == list(map(Fraction, ["1/2", "-1/2", "-2/3", "1/3", "1/3", "0"]))
    with pytest.raises(MalformedError, match="does not apply"):
        Problem(edges, demand, lam=1, balance=True)


def test_read_problem(samples):
    path, tenth = samples / "small.hgr", Fraction(1, 10)
    from_file = hypercert.read_problem(path, samples / "small-demand.txt", lam="0.1")
    assert (from_file.demand[0], from_file.lam) == (tenth, tenth)
    assert hypercert.read_problem(samples / "small-problem.json").demand == from_file.demand
    assert hypercert.read_problem(path, pair=(6, "1")).demand == [-1, 0, 0, 0, 0, 1]
    assert hypercert.read_problem(samples / "names.csv", pair=("007", 7)).demand[3:5] == [1, -1]


def test_reading_loads_no_optional_library(samples):
    code = (
        "import sys, hypercert; hypercert.read_problem(sys.argv[1], pair=(1, 2));"
        "hypercert.Problem([[0, 1]], [1, -1]); print(*sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", code, samples / "small.mtx"], text=True)
    assert {"scipy", "pandas", "numba", "networkx", "xgi", "hypernetx"}.isdisjoint(output.split())
