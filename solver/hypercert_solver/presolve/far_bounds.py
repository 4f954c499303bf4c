"""Bounds that x is unlikely to reach, such as the ±1e20 that often stands for "none".

They would keep the quick methods out, and give the interior-point method links 40 digits weaker
than the rest. A certificate without them is as good with them, if its x lies between them.
"""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from gmpy2 import mpq

from certify import Bound, InfeasibleError, Problem, Vector
from certify.internal import words

from ..network import UnboundedError
from ..numbers import logs
from ..request import Feature, Offer, Request, Solve

_SPARE_BITS = 4


def without_far_bounds(request: Request, solve: Solve) -> Iterator[Offer]:
    """Offers until one passes a bound that was left out."""
    if Feature.BOUNDS not in request.features:
        return
    problem = request.problem
    least, most = problem.at_least, problem.at_most
    far_below, far_above, nearest = _far(problem)
    if not (far_below.any() or far_above.any()):
        return
    with suppress(InfeasibleError, UnboundedError):  # Then a far bound is reached after all.
        relaxed = problem.replace(at_least=_less(least, far_below), at_most=_less(most, far_above))
        for offer in solve(request.for_problem(relaxed)):
            x = offer.certificate.x
            if x.bits - x.denominator.bit_length() + 2 > nearest and (
                (_excess(x, least, far_below) < 0).any() or (_excess(x, most, far_above) > 0).any()
            ):
                return
            yield offer


def _far(problem: Problem) -> tuple[np.ndarray, np.ndarray, float]:
    """The lower and the upper bounds beyond the reach of x, and log₂ of the nearest of them.

    That is as far from 0 as any bound holds it, or as the whole demand would stretch √m ordinary
    edges in a row. A wrong guess costs one solve of an easier problem.
    """
    least, most = problem.at_least, problem.at_most
    below, above = words(least.value) < 0, words(most.value) > 0
    low, high = _logs(least.value), _logs(most.value)
    reach = np.append(low[least.present & ~below], high[most.present & ~above]).max(initial=-np.inf)
    if problem.m:
        demand = np.logaddexp2.reduce(_logs(problem.demand)[~problem.fixed])
        reach = max(reach, demand + math.log2(problem.m) / 2 - np.median(_logs(problem.weights)))
    reach += _SPARE_BITS
    below, above = least.present & below & (low > reach), most.present & above & (high > reach)
    return below, above, min(low[below].min(initial=np.inf), high[above].min(initial=np.inf))


def _logs(values: Vector) -> np.ndarray:
    return logs(words(values), mpq(1, values.denominator))


def _less(bound: Bound, gone: np.ndarray) -> Bound:
    return Bound(bound.present & ~gone, bound.value)


def _excess(x: Vector, bound: Bound, where: np.ndarray) -> np.ndarray:
    """A positive multiple of x less the bound."""
    limit = bound.value
    return x.numerators[where] * int(limit.denominator) - limit.numerators[where] * int(
        x.denominator
    )
