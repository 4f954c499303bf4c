"""A tolerance, and a solve whose gap is proved."""

from dataclasses import dataclass
from functools import partial

from gmpy2 import mpq

import certify
from certify import Certificate, InputError, Verdict
from certify.internal import Number, tolerances

from ..._core import Solution, solve
from ..._proofs import tolerance_words

# An error bar is the square root of a gap, so a vector needs twice the digits of an optimum.
VECTOR_RTOL = "1e-18"


@dataclass(frozen=True)
class Accuracy:
    """How far each solve goes. With both at 0 it is exact."""

    rtol: mpq
    atol: mpq

    def __post_init__(self) -> None:
        tolerances(self.rtol, self.atol)

    @staticmethod
    def of(
        rtol: Number | None, atol: Number | None, exact: bool, default_rtol: str = VECTOR_RTOL
    ) -> "Accuracy":
        if exact and (rtol is not None or atol is not None):
            raise InputError("an exact answer takes no rtol or atol")
        return (
            Accuracy(mpq(0), mpq(0)) if exact else Accuracy(*tolerances(rtol, atol, default_rtol))
        )

    def solve(self, problem: certify.Problem, bars: bool = False) -> Solution:
        """A solution with a proved gap: certified, or loose. No proof records it."""
        found = (partial(solve, bars=True) if bars else solve)(problem, self.rtol, self.atol)
        if found.verdict.status == "rejected":
            raise RuntimeError("the checker rejected the solver's certificate")
        return found

    def check(self, problem: certify.Problem, certificate: Certificate) -> Verdict:
        return certify.check(problem, certificate, self.rtol, self.atol)

    def words(self) -> str:
        return tolerance_words(self.rtol, self.atol)
