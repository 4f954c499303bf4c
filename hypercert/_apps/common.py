"""What every application needs: a tolerance, a checked solve, and vertices by name."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

import certify
from certify import Hypergraph, InputError
from certify.internal import brief, tolerances

from .._core import Solution, solve
from .._io import vertex_position

# An error bar is the square root of a gap, so a vector needs twice the digits of an optimum.
VECTOR_RTOL = "1e-18"

# Below this many pins over all cases, starting processes takes longer than solving.
_WORTH_PROCESSES = 300_000
_PINS_A_SOLVE = 500  # What the smallest solve costs, in the same unit.


@dataclass(frozen=True)
class Accuracy:
    """How far each solve goes."""

    rtol: mpq
    atol: mpq
    exact: bool

    @staticmethod
    def of(rtol: Any, atol: Any, exact: bool, default_rtol: str = VECTOR_RTOL) -> "Accuracy":
        if exact and (rtol is not None or atol is not None):
            raise InputError("an exact answer takes no rtol or atol")
        return Accuracy(*tolerances(rtol, atol, default_rtol), bool(exact))

    def solve(self, problem: certify.Problem) -> Solution:
        """A solution with a proved gap: certified, or loose."""
        found = solve(problem, exact=True) if self.exact else solve(problem, self.rtol, self.atol)
        if found.verdict.status == "rejected":
            raise RuntimeError("the checker rejected the solver's certificate")
        return found


def positive(value: Any, place: str) -> mpq:
    number = certify.exact(value, place)
    if number <= 0:
        raise InputError(f"{place}: must be positive")
    return number


def positions_of(graph: Hypergraph, names: Any, place: str) -> list[int]:
    """The positions of a collection of vertices, or of one. None means none."""
    if names is None:
        return []
    if isinstance(names, Mapping):
        raise InputError(f"{place}: expected a list of vertices, not {brief(names)}")
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        names = [names]
    try:
        found = Counter(vertex_position(graph, name) for name in names)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    for v, count in found.items():
        if count > 1:  # Most likely a vector such as [1, 0, 0], which would be misread.
            raise InputError(
                f"{place}: the vertex {brief(graph.names[v])} is named twice; "
                "a list here holds vertices, not a value for each"
            )
    return list(found)


def batch_settings(
    graph: Hypergraph, cases: int, jobs: Any, scheduler: Any, executor: Any, resume: Any
) -> dict[str, Any]:
    """The keywords of ``run_batch``. Left to us, a small batch stays in this process."""
    small = cases * (len(graph.pins) + _PINS_A_SOLVE) < _WORTH_PROCESSES
    if small and jobs is None and scheduler is None and executor is None:
        jobs = 1
    return {"jobs": jobs, "scheduler": scheduler, "executor": executor, "journal": resume}
