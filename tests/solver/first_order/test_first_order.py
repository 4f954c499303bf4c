"""ADMM, judged by its answers: the checker's verdict on each, and another solver's optimum."""

import math

import pytest
from gmpy2 import mpq

import certify
import hypercert
from benchmarks.cases import DEMANDS, GENERAL, Case
from benchmarks.qp_peers import clarabel_x
from certify.internal import primal_value
from hypercert_solver.doubles import Tolerances, in_doubles
from hypercert_solver.first_order import attempt, first_order_proposals
from hypercert_solver.proposing import offers
from hypercert_solver.request import Request

from ..counted.problems import small_counted_problem
from ..fuzzing import digits_of_range
from ..small_problems import small_problem

pytestmark = pytest.mark.filterwarnings("error")


def verdicts(problem, rtol):
    """On all that ADMM offers, even for a problem so small that it would not be asked."""
    tolerances = Tolerances.of(mpq(rtol), mpq(0))
    offered = first_order_proposals(in_doubles(problem), tolerances, lambda gap: None)
    return [certify.check(problem, certificate, rtol) for certificate in offered]


def first_answer(problem, rtol):
    """The method that answers first, and the verdict."""
    offer = next(offers(Request(problem, mpq(rtol), mpq(0), False, lambda gap: None)))
    return offer.method, certify.check(problem, offer.certificate, rtol)


@pytest.mark.parametrize("general", [False, True])
def test_whatever_is_offered_passes_and_most_problems_get_an_offer(general):
    problems = [small_problem(seed, general) for seed in range(300 if general else 100)]
    tried = [p for p in problems if in_doubles(p) and p.hypergraph.sizes.max() > 1]
    rtols = ["1e-3", "1e-9", "1e-18"]
    found = [v for i, p in enumerate(tried) for v in verdicts(p, rtols[i % 3])]
    assert all(found) and len(found) > 0.7 * len(tried) > 30


@pytest.mark.parametrize("demand", [*DEMANDS, "fixed", "directed lambda", "non-negative"])
def test_it_finds_the_optimum_that_clarabel_finds(demand):
    case = Case("grid", demand, 4000) if demand in GENERAL else Case("random", demand, 600)
    (verdict,) = verdicts(problem := case.problem(), "1e-15")
    theirs = float(primal_value(problem, certify.Vector(clarabel_x(problem))))
    assert verdict and float(verdict.upper) == pytest.approx(theirs, rel=1e-6)


@pytest.mark.parametrize("family", ["random", "grid", "power-law", "spread"])
def test_it_proves_eighteen_digits_of_a_problem_with_lambda(family):
    method, verdict = first_answer(Case(family, "lambda", 5000).problem(), "1e-18")
    assert method == "admm" and verdict


@pytest.mark.parametrize(
    ("case", "rtol"),
    [(Case("grid", "dense", 20_000), "1e-9"), (Case("random", "lambda", 4500), "1e-30")],
    ids=["a grid without masses", "more digits than doubles hold"],
)
def test_what_it_cannot_do_is_left_to_a_method_that_can(case, rtol):
    method, verdict = first_answer(case.problem(), rtol)
    assert method == "interior-point" and verdict


@pytest.mark.parametrize("demand", ["dense", "fixed", "directed lambda"])
def test_the_interior_point_method_goes_on_from_where_it_gives_up(demand, monkeypatch):
    problem = Case("random", demand, 5000).problem()
    monkeypatch.setattr(
        attempt, "_WITH_RANGES", attempt._Patience(0, 110 if demand == "fixed" else 40, math.inf)
    )
    warm = hypercert.solve(problem, "1e-13")
    monkeypatch.setattr(attempt, "_USEFUL", 0)
    cold = hypercert.solve(problem, "1e-13")
    assert warm and warm.method == cold.method == "interior-point"
    assert len(warm.history) <= len(cold.history) - 3


@pytest.mark.parametrize("demand", ["dense", "directed lambda"])
def test_long_edges_beside_short_ones_and_a_vertex_in_an_edge_of_its_own(demand):
    problem = Case("power-law", demand, 6000).problem()
    graph = problem.hypergraph
    assert (graph.sizes >= 96).any()
    alone = certify.Hypergraph(graph.n + 1, [*graph.edges, [graph.n]])
    problem = certify.Problem(alone, [*problem.demand, 0], lam=problem.lam)
    (verdict,) = verdicts(problem, "1e-15")
    assert verdict


def test_a_problem_that_takes_two_threads_gets_the_same_answer_each_time():
    problem = Case("random", "lambda", 260_000).problem()
    first, second = (verdicts(problem, "1e-4")[0] for _ in range(2))
    assert first and first.gap == second.gap


@pytest.mark.parametrize("lam", ["1e-4", "1e-7"])
def test_it_proves_a_point_source_among_light_masses(lam):
    method, verdict = first_answer(
        Case("random", "lambda", 5000).problem().replace(lam=lam), "1e-9"
    )
    assert method == "admm" and verdict


def test_with_counted_edges_too_whatever_is_offered_passes():
    problems = [small_counted_problem(seed, seed % 2 == 0) for seed in range(80)]
    tried = [p for p in problems if in_doubles(p) and digits_of_range(p) < 8]
    found = [v for i, p in enumerate(tried) for v in verdicts(p, ["1e-3", "1e-9"][i % 2])]
    assert all(found) and len(found) > 0.7 * len(tried) > 15


def root(t, k):
    return math.sqrt(min(t, k - t))


def lopsided(t, k):
    return min(3 * t, k - t, 5)


@pytest.mark.parametrize("split", ["star", "clique", root, lopsided])
@pytest.mark.parametrize(
    ("demand", "rtol"), [("lambda", "1e-18"), ("non-negative", "1e-18"), ("pair", "1e-9")]
)
def test_it_proves_counted_edges_of_all_sizes(split, demand, rtol):
    problem = Case("power-law", demand, 4500).problem()
    method, verdict = first_answer(
        problem.replace(edges=problem.hypergraph.with_split(split)), rtol
    )
    assert method == "admm" and verdict
