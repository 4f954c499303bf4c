"""Problems as users state them, solving, and support queries."""

from .posing import ProblemOptions, load_problem, pose, read_problem
from .problem import Problem
from .solving import Progress, Solution, solve
from .support import SupportSolution, support_query

__all__ = [
    "Problem",
    "ProblemOptions",
    "Progress",
    "Solution",
    "SupportSolution",
    "load_problem",
    "pose",
    "read_problem",
    "solve",
    "support_query",
]
