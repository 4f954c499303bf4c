"""A tolerance, and a solve whose gap is proved."""

from dataclasses import dataclass

from gmpy2 import mpq

import certify
from certify import InputError
from certify.internal import Number, tolerances

from ..._core import Solution, solve

# An error bar is the square root of a gap, so a vector needs twice the digits of an optimum.
VECTOR_RTOL = "1e-18"


@dataclass(frozen=True)
class Accuracy:
    """How far each solve goes."""

    rtol: mpq
    atol: mpq
    exact: bool

    @staticmethod
    def of(
        rtol: Number | None, atol: Number | None, exact: bool, default_rtol: str = VECTOR_RTOL
    ) -> "Accuracy":
        if exact and (rtol is not None or atol is not None):
            raise InputError("an exact answer takes no rtol or atol")
        return Accuracy(*tolerances(rtol, atol, default_rtol), bool(exact))

    def solve(self, problem: certify.Problem) -> Solution:
        """A solution with a proved gap: certified, or loose."""
        found = solve(problem, exact=True) if self.exact else solve(problem, self.rtol, self.atol)
        if found.verdict.status == "rejected":
            raise RuntimeError("the checker rejected the solver's certificate")
        return found
