"""Counted edges under the quadratic cost, through ``solve``."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import minimize

import certify
import hypercert
from certify import Counted, Directed

from .fuzzing import outcome
from .problems import small_counted_problem

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("split", "demand", "load"),
    [
        ([1, 2, 1], [1, 1, -1, -1], 1),
        ([1, 2, 1], [3, 0, -1, -2], 3),
        ([1, "4/3", 1], [1, 1, -1, -1], Fraction(3, 2)),
        ([3, 2, 1], [1, 1, 1, -3], 3),
        ([3, 2, 1], [3, -1, -1, -1], 1),
        ([5], [1, -1], Fraction(1, 5)),
    ],
)
def test_one_edge_by_hand(split, demand, load):
    """η is the demand, so OPT = −μ²/2w."""
    graph = certify.Hypergraph(len(demand), [Counted(range(len(demand)), split)], [7])
    verdict = hypercert.solve(certify.Problem(graph, demand), exact=True).verdict
    assert verdict and verdict.lower == verdict.upper == -(Fraction(load) ** 2) / 14


def test_it_agrees_with_a_program_that_lists_every_order_of_the_pins():
    edges = [Counted([0, 1, 2, 3], [2, 3, 2]), Counted([2, 3, 4, 5], [3, 4, 3]), Directed([5], [0])]
    weights, mass, demand = [1, 2, 3], [0, 1, 0, 0, 0, 0], [-2, 1, 0, 1, -1, 3]
    graph = certify.Hypergraph(6, edges, weights)
    problem = certify.Problem(graph, demand, mass=mass, at_most={5: "1/2"}, at_least={0: "1/8"})

    rows = [np.eye(9)[8], np.eye(9)[8] - np.eye(9)[5] + np.eye(9)[0]]  # The unknowns: x, then f.
    for e, edge in enumerate(edges[:2]):
        slopes = np.diff([0, *edge.split.floats(), 0])
        orders = itertools.permutations(edge.pins)
        rows += [np.eye(9)[6 + e] - slopes @ np.eye(9)[list(order)] for order in orders]
    theirs = minimize(
        lambda y: np.dot(mass + weights, y * y) / 2 - np.dot(demand, y[:6]),
        np.zeros(9),
        method="SLSQP",
        bounds=[(1 / 8, None), *[(None, None)] * 4, (None, 1 / 2), *[(None, None)] * 3],
        constraints={"type": "ineq", "fun": lambda y: np.array(rows) @ y},
        tol=1e-12,
    )
    solution = hypercert.solve(problem)
    assert solution and float(solution.verdict.upper) == pytest.approx(theirs.fun, rel=1e-7)


@pytest.mark.parametrize("mode", [{}, {"rtol": "1e-30"}, {"exact": True}], ids=str)
def test_drawn_problems_are_certified_or_have_no_optimum(mode):
    seeds = range(20) if mode else range(300, 380)
    found = {outcome(small_counted_problem(seed, seed % 2 == 0), mode) for seed in seeds}
    assert found == {"certified", "no optimum"}


def test_support_flows_are_refused():
    graph = certify.Hypergraph(4, [Counted(range(4), [1, 2, 1])])
    with pytest.raises(certify.InputError, match="do not apply to the linear cost, or to counted"):
        hypercert.solve(certify.Problem(graph, [1, 0, 0, -1]), support=True)
