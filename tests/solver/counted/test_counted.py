"""Counted edges under the quadratic cost, through ``solve``."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from scipy.optimize import minimize

import certify
import hypercert
from benchmarks.cases import DATA, Case
from benchmarks.counted import gadget_qp, with_split
from benchmarks.qp_peers import clarabel_solution
from certify import Counted, Directed
from certify.internal import primal_value
from hypercert_solver.counted import gadget_proposals
from hypercert_solver.request import Request

from ..campaign import solved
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
    found = {solved(small_counted_problem(seed, seed % 2 == 0), mode) for seed in seeds}
    assert found == {"certified", "no optimum"}


def test_support_flows_are_refused():
    graph = certify.Hypergraph(4, [Counted(range(4), [1, 2, 1])])
    with pytest.raises(certify.InputError, match="do not apply to the linear cost, or to counted"):
        hypercert.solve(certify.Problem(graph, [1, 0, 0, -1]), support=True)


@pytest.mark.parametrize("demand", ["pair", "lambda", "fixed"])
def test_a_g_of_one_gives_the_certificate_of_the_range(demand):
    problem = Case("grid", demand, 1000).problem()
    ones = certify.Hypergraph(problem.n, [Counted(e, [1, 1, 1]) for e in problem.hypergraph.edges])
    ranges, counted = (hypercert.solve(p) for p in (problem, problem.replace(edges=ones)))
    assert counted and counted.certificate.x == ranges.certificate.x
    assert counted.verdict.gap == ranges.verdict.gap


@pytest.mark.parametrize("lam", [0, "1/8"])
def test_a_constant_g_leaves_the_degrees_alone(lam):
    """By hand: a path of conductances 4 and 1, whose masses are λ times 1, 2 and 1."""
    graph = certify.Hypergraph(3, [Counted([0, 1], [2]), [1, 2]])
    x = [Fraction(1, 2), Fraction(1, 4), -1]
    demand = [1 + Fraction(lam) * x[0], Fraction(1, 4) + 2 * Fraction(lam) * x[1]]
    demand.append(Fraction(-5, 4) - Fraction(lam))
    solution = hypercert.solve(certify.Problem(graph, demand, lam=lam), exact=True)
    assert solution and solution.certificate.x == x


@pytest.mark.parametrize(
    ("case", "split", "rtol"),
    [
        (Case("grid", "dense", 2000), "star", "1e-20"),
        (Case("spread", "pair", 2000), "clique", "1e-9"),
        (Case("random", "dense", 2000), 2, "1e-9"),
    ],
    ids=str,
)
def test_gadgets_too_many_for_a_small_factor_give_the_optimum_of_clarabel(case, split, rtol):
    problem = with_split(case.problem(), split)
    offered = next(gadget_proposals(Request(problem, mpq(rtol), mpq(0), False, lambda gap: None)))
    verdict = certify.check(problem, offered, rtol)
    theirs = certify.Vector(clarabel_solution(gadget_qp(problem))[: problem.n])
    assert verdict and verdict.lower <= (value := primal_value(problem, theirs))
    assert float(verdict.upper) == pytest.approx(float(value), 1e-4)


def test_a_run_that_starts_too_low_is_started_higher():
    """Only the faint edge can bring the current back: R = 10⁴⁰, as in a range."""
    edges = [Directed([3], [0]), Counted([0, 1, 2, 3], [1, 2, 1])]
    graph = certify.Hypergraph(4, edges, [1, "1e-40"])
    solution = hypercert.solve(certify.Problem(graph, [1, 0, 0, -1]))
    assert solution and float(solution.verdict.upper) == pytest.approx(-5e39)


def test_the_exact_optimum_of_a_huge_clique_is_refused():
    graph = certify.Hypergraph(1500, [range(1500)]).with_split("clique")
    with pytest.raises(certify.LimitError, match="counted edges is too large"):
        hypercert.solve(certify.Problem(graph, [1, -1] + [0] * 1498), exact=True)


@pytest.mark.skipif(not DATA.is_dir(), reason="needs the public data")
@pytest.mark.parametrize(
    ("split", "optimum"),
    [(2, -0.23798425535), ("star", -0.23745646242), ("clique", -0.23790022612)],
)
def test_the_known_values_of_ibm01(split, optimum):
    solution = hypercert.solve(with_split(Case("ibm01", "lambda").problem(), split), "1e-12")
    assert solution and float(solution.verdict.upper) == pytest.approx(optimum, abs=1e-11)


def test_a_residual_that_outweighs_the_gap_is_waited_out():
    """Direction and bounds, with weights that are 260 digits apart."""
    assert solved(small_counted_problem(8184, general=True), {}) == "certified"


@pytest.mark.parametrize("seed", [13496, 19976])
def test_the_exact_optimum_takes_no_steps_across_a_wide_gap_in_the_weights(seed):
    """One edge outweighs the rest by 800 digits, through its split."""
    solution = hypercert.solve(small_counted_problem(seed, general=False), exact=True)
    assert solution.verdict.gap == 0 and len(solution.history) < 100
