"""The first-order method offers only certificates that pass, and gives up early where it loses."""

import numpy as np
import pytest
from gmpy2 import mpq

import certify
import hypercert
from benchmarks.cases import DEMANDS, GENERAL, Case
from benchmarks.qp_peers import clarabel_x
from certify.internal import primal_value
from hypercert_solver import request
from hypercert_solver.doubles import Tolerances, in_doubles
from hypercert_solver.first_order import first_order_proposals, splitting, steps
from hypercert_solver.first_order.edges import sorted_edges

from ..small_problems import small_problem

pytestmark = pytest.mark.filterwarnings("error")


def attempt(problem, rtol):
    """The verdict on each certificate offered, and the number of rounds of 10 to 20 passes."""
    rounds, tolerances = [], Tolerances.of(mpq(rtol), mpq(0))
    offered = first_order_proposals(in_doubles(problem), tolerances, rounds.append)
    return [certify.check(problem, certificate, rtol) for certificate in offered], len(rounds)


@pytest.mark.parametrize("general", [False, True])
def test_whatever_is_offered_passes_and_most_problems_get_an_offer(general):
    problems = [small_problem(seed, general) for seed in range(300 if general else 100)]
    tried = [p for p in problems if in_doubles(p) and p.hypergraph.sizes.max() > 1]
    rtols = ["1e-3", "1e-9", "1e-18"]
    verdicts = [v for i, p in enumerate(tried) for v in attempt(p, rtols[i % 3])[0]]
    assert all(verdicts) and len(verdicts) > 0.7 * len(tried) > 30


@pytest.mark.parametrize("demand", [*DEMANDS, "fixed", "directed lambda", "non-negative"])
def test_it_finds_the_optimum_that_clarabel_finds(demand):
    case = Case("grid", demand, 4000) if demand in GENERAL else Case("random", demand, 600)
    (verdict,), _ = attempt(problem := case.problem(), "1e-15")
    theirs = float(primal_value(problem, certify.Vector(clarabel_x(problem))))
    assert verdict and float(verdict.upper) == pytest.approx(theirs, rel=1e-6)


@pytest.mark.parametrize("family", ["random", "grid", "power-law", "spread"])
def test_a_solve_with_lambda_needs_no_interior_point_step(family, monkeypatch):
    monkeypatch.setattr(request, "lift", None)
    solution = hypercert.solve(Case(family, "lambda", 5000).problem(), rtol="1e-18")
    assert solution and len(solution.history) < 25


def test_it_gives_up_within_three_rounds_on_a_grid():
    verdicts, rounds = attempt(Case("grid", "dense", 50_000).problem(), "1e-9")
    assert not verdicts and rounds <= 3


def test_it_gives_up_at_once_on_a_tolerance_beyond_doubles():
    assert not Tolerances.of(mpq("1e-30"), mpq(0)).reachable
    data, rounds = in_doubles(Case("random", "lambda", 600).problem()), []
    assert not list(first_order_proposals(data, Tolerances(0, 1e-40), rounds.append)) + rounds


def test_two_threads_prove_the_same_optimum_and_repeat_themselves(monkeypatch):
    problem = Case("power-law", "dense", 2000).problem()
    (alone,), _ = attempt(problem, "1e-9")
    monkeypatch.setattr(splitting, "_WORTH_A_THREAD", 1)
    (first,), (second,) = attempt(problem, "1e-9")[0], attempt(problem, "1e-9")[0]
    assert first and first.gap == second.gap
    assert first.lower <= alone.upper and alone.lower <= first.upper


def test_one_pass_is_the_exact_proximal_step_of_each_edge():
    """Edges of many sizes share groups, and share vertices within a group."""
    data = in_doubles(Case("power-law", "dense", 500).problem())
    edges, rng = sorted_edges(data), np.random.default_rng(0)
    groups, slots = steps.grouped(edges, n := data.problem.n)
    groups.penalty[slots] = sigma = rng.uniform(0.1, 10, len(slots))
    pairs = np.column_stack((x := rng.normal(size=n), np.zeros(n))).ravel()
    steps.step_edges(groups, 0, len(groups.starts) - 1, pairs, squares := np.zeros(steps.WIDTH))

    y, count = steps.RELAXATION * x[edges.pins], len(edges.weight)
    top, bottom = groups.top[:count], groups.bottom[:count]
    clipped = y.clip(edges.by_pin(bottom), edges.by_pin(top))
    for side in (1, -1):
        current = np.add.reduceat(sigma * np.maximum(side * (y - clipped), 0), edges.starts[:-1])
        assert current == pytest.approx(edges.weight * (top - bottom))
    assert pairs[1::2] == pytest.approx(np.bincount(edges.pins, sigma * (2 * clipped - y), n))
    assert squares.sum() == pytest.approx((sigma * x[edges.pins] ** 2).sum())
