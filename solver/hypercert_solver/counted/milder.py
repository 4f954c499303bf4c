"""A short cut to the exact optimum, where the weights leave wide gaps between them.

Each bit of such a gap costs steps, yet which slacks vanish seldom depends on how wide it is. So the
steps are taken with narrow gaps, and only the last, rational one with the true weights.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from certify import Certificate

from ..numbers import two_to
from ..request import Request
from ..rounding import certificate
from .direct import direct_system
from .gadgets import Gadgets
from .points import FIRST_SHARPENING, RATIONAL_WORK, sharpened
from .state import State
from .step import FIRST_GOAL, take_step

_WORTH_NARROWING, _NARROW = 200, 24  # Bits between all the weights, and between two neighbours.


def by_milder_weights(request: Request, gadgets: Gadgets) -> Iterator[Certificate]:
    """A few candidates; none unless that would halve the spread of the weights."""
    if gadgets.spread < _WORTH_NARROWING:
        return
    if 2 * (milder := _narrowed(gadgets)).spread > gadgets.spread:
        return
    if not (system := direct_system(milder, np.arange(len(milder.demand)), RATIONAL_WORK)):
        return
    with np.errstate(all="ignore"):
        state = State(milder, system, 0)
    least_goal, sharpening = FIRST_GOAL, FIRST_SHARPENING + milder.spread
    deepest = max(4 * sharpening, gadgets.spread)
    for _ in range(deepest // 2):  # A run that needs more has stalled.
        point = None
        with state.context(), np.errstate(all="ignore"):
            if state.in_doubles and state.wants_more_digits():
                state.lengthen()
            least_goal = take_step(state, least_goal)
            if (depth := state.first_gap - state.log_gap) > sharpening:
                sharpening, point = int(1.5 * depth), sharpened(state, gadgets)
        request.report(math.nan)  # The gap is that of another problem.
        if point:
            yield certificate(point, optimal=True)
        if sharpening > deepest:
            return


def _narrowed(gadgets: Gadgets) -> Gadgets:
    """The heavier weights are lowered by powers of two."""
    lengths, rank = np.unique([int(w).bit_length() for w in gadgets.weights], return_inverse=True)
    lowered = np.cumsum(np.maximum(np.diff(lengths, prepend=lengths[0]) - _NARROW, 0))
    weights = gadgets.weights << (lowered[-1] - lowered)[rank].astype(object)
    unit = gadgets.weight_unit / two_to(int(lowered[-1]))
    return replace(gadgets, weights=weights, weight_unit=unit)
