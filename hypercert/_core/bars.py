"""A solve that also proves bounds on x at every vertex."""

import warnings
from collections.abc import Callable
from functools import partial

from gmpy2 import mpq

import certify
from certify import Certificate, Problem, Verdict

from .batches import shelf
from .pinning import beyond
from .stopping import Propose, gate_allows, good_enough


def with_bars(
    problem: Problem,
    propose: Propose,
    rtol: mpq,
    atol: mpq,
    xtol: mpq | None,
    support: bool,
    report: Callable[[float], None],
) -> tuple[Verdict, str]:
    """As ``good_enough``, for certificates that have bars."""
    import hypercert_solver

    check = partial(certify.check, problem, rtol=rtol, atol=atol, xtol=xtol)
    if not support:
        offer = hypercert_solver.plain_bars(problem, rtol, atol, xtol, report, shelf.get())
        verdict = offer and check(offer.certificate)
        if offer and verdict and verdict.gap <= gate_allows(verdict, rtol, atol):
            return verdict, offer.method

    # Half of the tolerance is kept for moving x inside its bars. A support flow holds x in place.
    answer, method = good_enough(problem, propose, rtol / 2, atol / 2)
    spare = mpq(0)
    if answer.gap and not support:
        allowed = min(mpq(answer.allowed), gate_allows(answer, rtol / 2, atol / 2))
        spare = max(allowed, mpq(answer.gap))
    best = None
    for certificate in hypercert_solver.bars_around(
        problem, answer.certificate, rtol, xtol, spare_gap=spare, referee=_gap, report=report
    ):
        if verdict := check(certificate):
            return verdict, method
        if not verdict.violations and (best is None or _faults(verdict) <= _faults(best)):
            best = verdict
        if best is not None and xtol is None and mpq(best.gap) <= 2 * mpq(answer.gap):
            break  # The answer itself is loose, and narrower bars would not change that.
    if best is None:
        warnings.warn("the solver found no bounds at every vertex", stacklevel=4)
        return check(answer.certificate), method
    return best, method


def _gap(problem: Problem, certificate: Certificate) -> mpq | None:
    return certify.check(problem, certificate).gap


def _faults(verdict: Verdict) -> tuple[bool, int]:
    return mpq(verdict.gap) > verdict.allowed, int(beyond(verdict, verdict.xtol or 0).sum())
