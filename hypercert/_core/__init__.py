"""Problems as users state them, solving, and support queries."""

from .problem import Problem, pair_demand, problem_from, read_problem
from .solving import Progress, Solution, solve
from .support import SupportSolution, support_query

__all__ = [
    "Problem",
    "Progress",
    "Solution",
    "SupportSolution",
    "pair_demand",
    "problem_from",
    "read_problem",
    "solve",
    "support_query",
]
