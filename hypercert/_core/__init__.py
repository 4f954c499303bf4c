"""Problems as users state them, solving, and support queries. Start at ``solving.py``."""

from .._show import Progress
from .batches import Batch
from .columns import column_name, columns_summary, pose_columns
from .cuts import cut_problem, uncuttable
from .distances import distance_between, error_bars
from .many import solve_many, solve_named
from .pinning import may_vary, unpinned
from .posing import ProblemOptions, cost_of, load_problem, pose, read_input, read_problem
from .problem import Problem, with_split
from .shield import shielded
from .solution import Solution, potentials_scene
from .solve_question import SolveQuestion
from .solving import solve
from .summary import Summary, solution_summary, support_summary, term_lines, verdict_summary
from .support import SupportSolution, support_query

__all__ = [
    "Batch",
    "Problem",
    "ProblemOptions",
    "Progress",
    "Solution",
    "SolveQuestion",
    "Summary",
    "SupportSolution",
    "column_name",
    "columns_summary",
    "cost_of",
    "cut_problem",
    "distance_between",
    "error_bars",
    "load_problem",
    "may_vary",
    "pose",
    "pose_columns",
    "potentials_scene",
    "read_input",
    "read_problem",
    "shielded",
    "solution_summary",
    "solve",
    "solve_many",
    "solve_named",
    "support_query",
    "support_summary",
    "term_lines",
    "uncuttable",
    "unpinned",
    "verdict_summary",
    "with_split",
]
