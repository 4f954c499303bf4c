"""When a solve may end: once ``check`` passes its certificate, and the gate would pass its x.

The gate's yardstick is the energy at the optimum. With fixed values or bounds, that can be far less
than the size of OPT, by which ``check`` and the solver measure a relative tolerance.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress

from gmpy2 import mpq

import certify
from certify import Certificate, LimitError, Problem, Verdict
from certify.internal import power, yardstick_of

from .tolerances import wanted_tolerances

Offers = Iterable[tuple[str, Certificate]]  # each with the name of its method
Propose = Callable[[mpq, mpq], Offers]  # given rtol and atol

_NEAR = 16  # The solver's next offer gains about this factor, for far less than a new run.
_DEEPER = power(10, -30)


def good_enough(problem: Problem, propose: Propose, rtol: mpq, atol: mpq) -> tuple[Verdict, str]:
    """The verdict on the first offer that meets both rules, or else the best; and its method."""
    search = _Search(problem, rtol, atol)
    search.follow(propose(rtol, atol))
    with suppress(LimitError):  # What is certified already is not given up.
        if search.short and not search.allowed and yardstick_of(search.best).at_most:
            search.follow(propose(mpq(0), search.best.gap * _DEEPER))  # The gap hides the energy.
        if search.short:
            # With no energy to be seen, only the exact optimum will do. It may be out of reach.
            aim = wanted_tolerances(problem, 0, search.allowed / 2, False, None)
            search.follow(propose(*aim))
    return search.best, search.method


def gate_allows(verdict: Verdict, rtol: mpq, atol: mpq) -> mpq:
    """The gap that the gate is proved to allow, by a verdict that has one."""
    return atol + rtol * yardstick_of(verdict).at_least


class _Search:
    """The best certificate so far, and the gap that the gate is proved to allow."""

    def __init__(self, problem: Problem, rtol: mpq, atol: mpq) -> None:
        self.problem, self.rtol, self.atol = problem, rtol, atol
        self.allowed, self.method = atol, ""
        self._best: Verdict | None = None

    @property
    def best(self) -> Verdict:
        if self._best is None:
            raise RuntimeError("the checker refused every certificate that the solver proposed")
        return self._best

    @property
    def short(self) -> bool:
        """Whether ``check`` is satisfied, and the gate is not."""
        return bool(self.best) and self.best.gap > self.allowed

    def follow(self, proposals: Offers) -> None:
        """Take offers until one is good enough, or shows that the solver's aim was far too low."""
        first_run = self._best is None
        for method, certificate in proposals:
            verdict = certify.check(self.problem, certificate, self.rtol, self.atol)
            if verdict.violations or not self._improves(verdict):
                continue
            self._best, self.method = verdict, method
            if not verdict:
                continue
            if verdict.gap > self.atol:
                self.allowed = gate_allows(verdict, self.rtol, self.atol)
            if verdict.gap <= self.allowed or (first_run and verdict.gap > _NEAR * self.allowed):
                return

    def _improves(self, verdict: Verdict) -> bool:
        best = self._best
        return best is None or (not verdict, verdict.gap) < (not best, best.gap)
