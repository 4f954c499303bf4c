"""The exact optimum."""

import numpy as np
import pytest
from gmpy2 import mpq, next_prime
from hypothesis import given, settings

import certify
from benchmarks.cases import DEMANDS, Case
from hypercert import LimitError, Problem, solve
from hypercert.strategies import problems
from hypercert_solver.rounding import dixon

from ..certify import cases, reference


@settings(max_examples=1000)
@given(problems(min_edges=0, dyadic=False))
def test_a_thousand_problems_have_a_gap_of_zero(problem):
    verdict = solve(problem, exact=True).verdict
    assert verdict and verdict.exact_gap() == 0


@settings(max_examples=50)
@given(cases.solved_problems().filter(lambda case: len(str(case[0])) < 1000))
def test_a_planted_optimum_is_found_with_its_support_flow(case):
    problem, best = case
    verdict = solve(cases.read_problem(problem), exact=True, support=True).verdict
    assert verdict.support
    assert verdict.lower == verdict.upper == reference.primal(problem, best["x"])


def test_a_solution_that_is_not_unique():
    solution = solve(Problem([[0, 1, 2, 3]], [1, 0, 0, -1], [3]), exact=True)
    x = solution.certificate.x
    assert solution.verdict.upper == certify.exact("-1/6")
    assert x[0] - x[3] == certify.exact("1/3") and x[3] <= min(x) and max(x) <= x[0]


@pytest.mark.parametrize("demand", DEMANDS)
def test_five_thousand_pins(demand):
    assert solve(Case("random", demand, 5000).problem(), exact=True).verdict.gap == 0


@pytest.mark.parametrize("options", [{"exact": True}, {"atol": 0}])
def test_a_large_problem_is_refused_before_any_step(options):
    steps = []
    with pytest.raises(LimitError, match=r"exact_pins.*--rtol"):
        solve(Case("grid", "pair", 50_000).problem(), progress=steps.append, **options)
    assert not steps


def test_a_large_core_is_solved_exactly():
    """On a 12 × 12 torus, neighbours are (n − 1)/2n apart in resistance (Foster's theorem)."""
    edges = [[v, v // 12 * 12 + (v + 1) % 12] for v in range(144)]
    edges += [[v, (v + 12) % 144] for v in range(144)]
    verdict = solve(Problem(edges, {0: 1, 1: -1}), exact=True).verdict
    assert verdict.lower == verdict.upper == mpq(-143, 4 * 144)


def test_a_prime_that_divides_a_minor_gives_way_to_the_next():
    prime = int(next_prime(2**62))
    values = np.array([prime, -1, -1, 3], dtype=object)
    matrix = dixon.Matrix(np.array([0, 2, 4]), np.array([0, 1, 0, 1]), values, [0, 1, 2])
    found = dixon.solve(matrix, np.array([1, 0], dtype=object))
    assert found == [mpq(3, 3 * prime - 1), mpq(1, 3 * prime - 1)]
