"""A solver's own test file: ``pytest test_my_solver.py``."""

from clarabel_solver import solve_scaled
from hypothesis import given, settings

import hypercert
from hypercert.strategies import problems
from hypercert.testing import assert_optimal


def test_one_known_problem():
    problem = hypercert.Problem([[0, 1, 2], [2, 3]], [1, 1, 0, -2], weights=[1, 4])
    assert_optimal(problem, *solve_scaled(problem))


@settings(deadline=None, derandomize=True, max_examples=25)
@given(problems(zero_demand=False, max_spread=100))
def test_many_small_problems(problem):
    assert_optimal(problem, *solve_scaled(problem))
