"""Problems as users state them, solving, and support queries."""

from .._show import Progress
from .posing import ProblemOptions, load_problem, pose, read_problem
from .problem import Problem
from .shield import shielded
from .solving import Solution, solve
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
    "shielded",
    "solve",
    "support_query",
]
