"""Better and better evidence for and against an x: our own solutions, as the checker sees them."""

from collections.abc import Iterator
from contextlib import suppress

from gmpy2 import mpq

from certify import LimitError, Problem, Verdict
from certify.internal import power, yardstick_of

from .._core import solve
from .tolerance import Tolerance

_NARROWER = (power(10, -2), power(10, -8), power(10, -24))  # the widths asked for, over xtol


def first_reference(problem: Problem, tolerance: Tolerance) -> Verdict:
    """It encloses the minimizers too, if the gate ``locates`` x.

    Raises:
        InfeasibleError: if the problem has no optimum.
    """
    rtol = _first_rtol(tolerance)
    if _is_plain(problem):
        with suppress(LimitError):  # Bars that nobody asked for must not cost the verdict.
            return solve(problem, rtol, bars=True).verdict
    if tolerance.xtol is not None:
        return solve(problem, rtol, xtol=tolerance.xtol * _NARROWER[0]).verdict
    return solve(problem, rtol).verdict


def locates(problem: Problem, tolerance: Tolerance) -> bool:
    """Whether the gate bounds the error at each vertex."""
    return tolerance.xtol is not None or _is_plain(problem)


def _is_plain(problem: Problem) -> bool:
    graph = problem.hypergraph
    ordinary = problem.cost == "quadratic" and not (graph.directed or graph.counted)
    return bool(ordinary and graph.sizes.max(initial=0) <= 2)


def _first_rtol(tolerance: Tolerance) -> mpq:
    rtol = tolerance.rtol
    return min(power(10, -9), max(rtol / 1000, power(10, -15)) if rtol else mpq(1))


def narrower_references(first: Verdict, tolerance: Tolerance) -> Iterator[Verdict]:
    """Ever narrower enclosures, until one stays wide: there the minimizer is not unique."""
    last = first
    for share in _NARROWER:
        width = mpq(tolerance.xtol) * share
        if last.xtol is not None and (not last or width >= last.xtol):
            continue
        with suppress(LimitError):
            yield (last := solve(first.problem, _first_rtol(tolerance), xtol=width).verdict)


def finer_references(first: Verdict, tolerance: Tolerance) -> Iterator[Verdict]:
    """The first, and then verdicts that each have a smaller gap than the last."""
    problem, best, rtol = first.problem, first, tolerance.rtol
    yield best

    size = yardstick_of(best).at_most
    wanted = rtol + (tolerance.atol / size if size else 0)  # as a share of the yardstick
    finest = [min(wanted or 1, 1) * power(10, -digits) for digits in (50, 100, 400)]
    stalled = mpq(best.gap) > best.allowed
    for finer in (power(10, -20), power(10, -40), None, *finest):  # None, exact, settles a tie.
        if best.gap == 0:
            return
        if stalled and finer is not None:
            continue
        try:
            tighter = solve(problem, finer, exact=finer is None).verdict
        except LimitError:
            continue
        stalled |= finer is not None and not tighter
        if mpq(tighter.gap) < best.gap:
            yield (best := tighter)
