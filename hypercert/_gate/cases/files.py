"""The gate on the files of one case."""

from dataclasses import dataclass

from certify.internal import FilePath

from ..._core import ProblemOptions, load_problem
from ..answers import as_dual, as_potential
from ..judging import judge
from ..tolerance import Tolerance
from ..verdict import GateVerdict


@dataclass(frozen=True)
class GateOptions:
    """All that a case's summary depends on, besides its own files."""

    problem: ProblemOptions
    tolerance: Tolerance
    with_figures: bool = False


def judge_files(
    path: FilePath, x: FilePath, eta: FilePath | None, options: GateOptions
) -> GateVerdict:
    problem, reading = load_problem(path, options.problem), options.problem.reading
    potential, dual = as_potential(problem, x, reading), as_dual(problem, eta, reading)
    return judge(problem, potential, dual, options.tolerance)
