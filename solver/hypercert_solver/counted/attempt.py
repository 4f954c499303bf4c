"""Runs of the interior-point method: when to offer a certificate, and when to start again."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np

from certify import Certificate

from ..network import lift
from ..numbers import log2
from ..request import Request
from ..rounding import certificate
from .gadgets import pairs_of_members, with_gadgets
from .iterate import Iterate
from .newton import NewtonSystem
from .points import rounded, sharpened

_BUDGET = 4e9  # Multiplications in one factor,
_EXACT_BUDGET = 2e5  # and in a rational one that nobody has asked for.
_MOST_PAIRS = 6_000_000  # Each takes about 300 bytes.
_FIRST_BOOST = 32
_PATIENCE = 8  # Steps in which the gap must halve.
_MARGIN = 4  # Bits by which the gap falls between offers.
_MOST_MISSES = 8
_FIRST_SHARPENING = 50  # Bits below the first gap. Each later attempt is half as deep again.
_DEEPEST = 20_000


def gadget_proposals(request: Request) -> Iterator[Certificate]:
    """Ever better certificates; none if the gadgets or their factor would be too large.

    A run stalls if it starts below the scale at which direction or a bound makes current flow.
    So each starts higher than the last, up to the most that the problem's numbers could need.
    """
    if not 0 < pairs_of_members(request.problem.hypergraph) <= _MOST_PAIRS:
        return
    network = lift(request.problem, request.bounds)
    if not len(network.high):
        return
    gadgets = with_gadgets(network)
    try:
        system = NewtonSystem(gadgets, np.arange(len(gadgets.demand)), _BUDGET)
    except OverflowError:
        return
    boost = 0
    while boost < 16 * (gadgets.bits + _FIRST_BOOST):
        with contextlib.suppress(ArithmeticError):  # It diverged.
            yield from _run(request, Iterate(gadgets, system), boost)
        boost = 4 * boost or _FIRST_BOOST


def _run(request: Request, state: Iterate, boost: int) -> Iterator[Certificate]:
    log_rtol, log_atol = log2(request.rtol), log2(request.atol)
    with state.context(), np.errstate(all="ignore"):
        state.start(boost)
    gaps, offered, misses, sharpening = [state.log_gap], math.inf, 0, boost + _FIRST_SHARPENING
    while len(gaps) <= _PATIENCE or gaps[-1] < min(gaps[:-_PATIENCE]) - 1:
        points = []
        with state.context(), np.errstate(all="ignore"):
            if state.wants_more_digits() or (misses and state.in_doubles):
                state.lengthen()
            state.step()
            gaps.append(gap := state.log_gap)
            size, depth = min(state.log_optimum, state.log_energy), state.first_gap - gap
            if gap < min(max(log_rtol + size, log_atol) - 1, offered - _MARGIN):
                points.append((rounded(state), False))
                offered, misses = gap, misses + 1
            elif depth > sharpening:
                sharpening = int(depth * 1.5)
                if point := sharpened(state, _BUDGET if request.exact else _EXACT_BUDGET):
                    points.append((point, True))
        request.report(min(gap - size, 0) * math.log10(2))
        yield from (certificate(point, optimal) for point, optimal in points)
        if misses == _MOST_MISSES or depth > _DEEPEST:
            return
