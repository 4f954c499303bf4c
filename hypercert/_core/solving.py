"""Solving: the solver proposes, and the checker decides when to stop."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import certify
from certify import Certificate, Verdict
from certify.internal import Floats, Number, require_type

from .._show import Progress, ProgressOption, report_step, working
from .shield import shielded
from .tolerances import wanted_tolerances


@dataclass(frozen=True, eq=False)
class Solution:
    """An answer and its proof. True only when certified."""

    verdict: Verdict
    history: tuple[Progress, ...] = ()

    @property
    def certificate(self) -> Certificate:
        """x and η, exactly."""
        return self.verdict.certificate

    @cached_property
    def x(self) -> Floats:
        """The potentials as floats, in the order of ``problem.names``."""
        return self.certificate.x.floats()

    @property
    def by_name(self) -> dict[Hashable, float]:
        """The potentials as floats, by vertex name."""
        return dict(zip(self.verdict.problem.names, self.x.tolist(), strict=True))

    def __bool__(self) -> bool:
        return bool(self.verdict)


@shielded()
def solve(
    problem: certify.Problem,
    rtol: Number | None = None,
    atol: Number | None = None,
    *,
    support: bool = False,
    exact: bool = False,
    paper_exponent: Number | None = None,
    progress: ProgressOption = None,
) -> Solution:
    """Solve until the checker proves gap ≤ atol + rtol · |P(x)|, or return the best as ``loose``.

    Args:
        rtol: 1e-9 by default, and 0 if only atol is given. Pass text for "1e-400".
        support: recover x from an exact support flow, and certify that flow as well.
        exact: find the optimum itself, with a gap of 0. Tolerances of 0 ask for the same.
        paper_exponent: the paper's C, for a gap of at most exp(−log^C P) on P pins.
        progress: called after each step.

    Raises:
        LimitError: if the problem is too large for the exact optimum, or for so many digits.

    >>> solve(certify.Problem([[0, 1, 2]], [1, 1, -2]), exact=True).verdict.upper
    mpq(-2,1)
    """
    require_type(problem, certify.Problem, "problem")
    rtol, atol = wanted_tolerances(problem, rtol, atol, exact, paper_exponent)
    import hypercert_solver  # Here, so that `check` does not wait for Numba.

    history: list[Progress] = []

    def report(log10_gap: float) -> None:
        history.append(Progress(len(history) + 1, log10_gap))
        report_step(history[-1])

    best, least_gap = None, None
    with working("solve", progress):
        for certificate in hypercert_solver.proposals(problem, rtol, atol, support, report):
            verdict = certify.check(problem, certificate, rtol, atol)
            if verdict:
                return Solution(verdict, tuple(history))
            if verdict.status == "loose" and (least_gap is None or verdict.gap < least_gap):
                best, least_gap = verdict, verdict.gap
    if best is None:
        raise RuntimeError("the checker refused every certificate that the solver proposed")
    return Solution(best, tuple(history))
