"""Better and better evidence for and against an x: our own solutions, as the checker sees them."""

from collections.abc import Iterator

from gmpy2 import mpq

from certify import LimitError, Problem, Verdict
from certify.internal import power, yardstick

from .._core import solve
from .tolerance import Tolerance


def references(problem: Problem, tolerance: Tolerance) -> Iterator[Verdict]:
    """The verdicts on our own solutions, each with a smaller gap than the last.

    Raises:
        InfeasibleError: if the problem has no optimum.
    """
    rtol = tolerance.rtol
    first = min(power(10, -9), max(rtol / 1000, power(10, -15)) if rtol else 1)
    best = solve(problem, first).verdict
    yield best

    size = yardstick(best).at_most
    wanted = rtol + (tolerance.atol / size if size else 0)  # as a share of the yardstick
    finest = [min(wanted or 1, 1) * power(10, -digits) for digits in (50, 100, 400)]
    stalled = not best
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
