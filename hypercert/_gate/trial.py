"""One x before the checker, with better and better evidence for and against it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gmpy2 import mpq

import certify
from certify import (
    Certificate,
    LimitError,
    MalformedError,
    PinVector,
    Problem,
    Vector,
    Verdict,
    Violation,
    exact,
)
from certify.internal import Number, allowance, power, primal_value, tolerances

from .._core import solve
from .centring import centre
from .findings import optimum_size

_DEFAULT = "1e-6"


@dataclass(frozen=True)
class Tolerance:
    """How much error the gate lets pass."""

    rtol: mpq
    atol: mpq
    bound_tol: mpq  # how far past a bound x may lie, as a share of the problem's scale there

    @staticmethod
    def of(
        rtol: Number | None = None, atol: Number | None = None, bound_tol: Number | None = None
    ) -> "Tolerance":
        """From what a user gave, with the gate's defaults."""
        slack = exact(_DEFAULT if bound_tol is None else bound_tol, "--bound-tol")
        if slack < 0:
            raise MalformedError("--bound-tol (bound_tol=) must not be negative")
        return Tolerance(*tolerances(rtol, atol, _DEFAULT), slack)


class Trial:
    """Checks of an x that is within its bounds."""

    def __init__(self, problem: Problem, given: Vector, tolerance: Tolerance) -> None:
        self.problem, self.given, self.tolerance = problem, given, tolerance
        self.centred = centre(problem, given)

    def check(self, eta: PinVector, rival: Vector | None = None) -> Verdict:
        """The verdict on x, from a feasible η."""
        verdict = self.try_dual(eta, rival)
        for violation in verdict.violations:
            if violation.condition != "suboptimal":  # That would blame their x for our mistake.
                raise RuntimeError(f"the gate built a certificate that violates {violation}")
        return verdict

    def try_dual(self, eta: PinVector, rival: Vector | None = None) -> Verdict:
        """The same from any η. If that is infeasible, there is no gap, and the verdict is on η."""
        certificate, tolerance = Certificate(self.centred.x, eta), self.tolerance
        verdict = certify.check(
            self.problem, certificate, tolerance.rtol, tolerance.atol, rival=rival
        )
        nudged = self.centred.nudged and verdict.gap is not None
        return self._without_the_nudge(verdict) if nudged else verdict

    def _without_the_nudge(self, verdict: Verdict) -> Verdict:
        """The figures of the x given. A pass carries over to it; a rejection must still hold."""
        upper, least = primal_value(self.problem, self.given), verdict.error_at_least
        if (rise := mpq(verdict.upper) - upper) < 0:
            raise RuntimeError("the gate improved the x that it was judging")
        least = None if least is None else max(mpq(0), least - rise)
        rejected = verdict.status == "rejected"
        optimum = upper - least if rejected else verdict.lower
        allowed = allowance(self.problem, self.tolerance.rtol, self.tolerance.atol, upper, optimum)
        verdict = replace(
            verdict, upper=upper, gap=upper - verdict.lower, allowed=allowed, error_at_least=least
        )
        if not rejected:
            return verdict
        if least > allowed:
            return replace(verdict, violations=(Violation("suboptimal", least),))
        return replace(verdict, status="loose", violations=())


def references(problem: Problem, tolerance: Tolerance) -> Iterator[Verdict]:
    """The verdicts on our own solutions, each with a smaller gap than the last.

    Raises:
        InfeasibleError: if the problem has no optimum.
    """
    rtol = tolerance.rtol
    first = min(power(10, -9), max(rtol / 1000, power(10, -15)) if rtol else 1)
    best = solve(problem, first).verdict
    if best.gap is None:
        raise RuntimeError(f"our own solution violates {best.violations[0]}")
    yield best

    _, size = optimum_size(best)
    wanted = rtol + (tolerance.atol / size if size else 0)  # as a share of the optimum
    finest = [min(wanted or 1, 1) * power(10, -digits) for digits in (50, 100, 400)]
    stalled = not best
    for finer in (power(10, -20), power(10, -40), None, *finest):  # None, exact, settles a tie.
        if stalled and finer is not None:
            continue
        try:
            tighter = solve(problem, finer, exact=finer is None).verdict
        except LimitError:
            continue
        stalled |= finer is not None and not tighter
        if tighter.gap is not None and tighter.gap < best.gap:
            yield (best := tighter)
