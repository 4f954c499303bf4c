"""Counted edges whose whole gadgets would be too large."""

from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest
from gmpy2 import mpq

import certify
import hypercert
from hypercert_solver.counted import attempt, gadget_proposals
from hypercert_solver.request import Request

pytestmark = pytest.mark.filterwarnings("error")

K = 300
DEMAND = [int(v) for v in np.random.default_rng(0).integers(1, 100, K // 2)]
DEMAND += [-v for v in DEMAND]


def lopsided(t, k):
    return t * (k - t) * (k + t)


def optimum_of_one_edge(g, weight=1):
    """η is the demand, so OPT = −μ²/2w."""
    largest = list(accumulate(sorted(DEMAND, reverse=True)))
    return -(max(Fraction(largest[t - 1], g(t, K)) for t in range(1, K)) ** 2) / (2 * weight)


@pytest.mark.parametrize("g", [lopsided, lambda t, k: min(t * (k - t), 20_000)])
def test_chords_need_a_small_share_of_the_links(g, monkeypatch):
    monkeypatch.setattr(attempt, "_MOST_HINGES", K * K // 8)
    problem = certify.Problem(certify.Hypergraph(K, [range(K)]).with_split(g), DEMAND)
    offered = next(gadget_proposals(Request(problem, mpq("1e-9"), mpq(0), False, lambda gap: None)))
    verdict = certify.check(problem, offered)
    assert verdict and verdict.lower <= optimum_of_one_edge(g) <= verdict.upper


def test_chords_give_way_to_the_whole_gadget_where_every_pin_has_its_own_level():
    """By hand: x = 0, 1, … has the spread C(k + 1, 3), and pin v sends that times 2v − (k − 1)."""
    k, spread = 40, 41 * 40 * 39 // 6
    graph = certify.Hypergraph(k, [range(k)]).with_split(lambda t, k: t * (k - t))
    demand = [spread * (2 * v - k + 1) + 10**6 * v for v in range(k)]
    solution = hypercert.solve(certify.Problem(graph, demand, mass=[10**6] * k), "1e-14")
    assert solution.method == "gadgets" and solution.x == pytest.approx(range(k), abs=1e-4)


@pytest.mark.parametrize(("weight", "peak", "size"), [(-80, 0, 0), (0, 40, 0), (50, 0, 90)])
def test_numbers_that_are_all_extreme_are_left_to_the_quick_method(weight, peak, size):
    weight, peak, size = (Fraction(10) ** digits for digits in (weight, peak, size))
    graph = certify.Hypergraph(K, [range(K)] * 4, [weight] * 4)
    graph = graph.with_split(lambda t, k: peak * lopsided(t, k))
    solution = hypercert.solve(certify.Problem(graph, [size * v for v in DEMAND]))
    optimum = optimum_of_one_edge(lopsided, 4 * weight) * (size / peak) ** 2
    assert solution and solution.method == "admm"
    assert solution.verdict.lower <= optimum <= solution.verdict.upper


@pytest.mark.parametrize("split", ["star", "clique"])
def test_light_masses_fill_quickly_far_above_a_bound(split):
    """As in a cluster that covers everything. The masses must take up all that is left over."""
    rng, n = np.random.default_rng(0), 600
    graph = certify.Hypergraph(n, [rng.permutation(n)[: n // 2] for _ in range(16)])
    degrees = np.bincount(graph.pins, minlength=n)
    demand = np.append(degrees.sum() * 3 // 2, np.zeros(n - 1, int)) - degrees
    floor = dict.fromkeys(range(n), 0)
    problem = certify.Problem(graph.with_split(split), demand, lam="1e-4", at_least=floor)
    solution = hypercert.solve(problem, "1e-18")
    assert solution and solution.method == "admm" and len(solution.history) < 50
    assert degrees @ solution.x == pytest.approx(1e4 * demand.sum())
