"""Runs of the interior-point method: when to offer a certificate, and when to start again."""

import contextlib
import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from certify import Certificate, LimitError

from ..network import lift
from ..numbers import log2
from ..request import Request
from ..rounding import certificate
from .chords import Chords, first_chords, hinge_count, refined
from .direct import direct_system
from .gadgets import Gadgets, with_gadgets
from .iterative import IterativeSystem
from .milder import by_milder_weights
from .points import FIRST_SHARPENING, RATIONAL_WORK, rounded, sharpened, too_large
from .shortfall import Shortfall
from .state import State, System
from .step import FIRST_GOAL, take_step

_MOST_HINGES, _MOST_LONG = 4_000_000, 1_000_000  # For memory: in doubles, and in long floats.
_FEW_NODES, _FEW_LINKS = 1500, 2000
_QUICK, _AFFORDABLE = 3e6, 4e9  # Multiplications in a small factor, and in the largest.
_WIDEST_ITERATIVE = 70  # Bits between the heaviest weight and the lightest.
_FIRST_BOOST = 32  # Bits, like all that follow.
_MARGIN = 4  # By which the gap falls between offers.
_DISTINCT = 8  # An |OPT − c| that is no further above the gap may be 0.
_DEEPEST, _DEEPEST_LARGE = 20_000, 200  # Below the first gap, while that is so.
_PATIENCE = 12  # Steps in which the gap must halve.
_MOST_MISSES, _BITS_A_MISS = 8, 8
_WORTH_A_TRY = range(30, 200)  # Between the weights, for doubles.
_PLAINLY_SHORT = 8  # By which the chords' error must outweigh the gap, to show where they miss.

# What is returned says, for each edge whose chords are too coarse, at which t they are.
_Offers = Generator[Certificate, None, dict[int, np.ndarray]]


def gadget_proposals(request: Request) -> Iterator[Certificate]:
    """Ever better certificates; none if the gadgets would be too large.

    Raises:
        LimitError: if the exact optimum is wanted, and out of reach.
    """
    graph = request.problem.hypergraph
    if request.exact and hinge_count(graph, {}) > RATIONAL_WORK:
        raise too_large()
    chords = {} if request.exact else first_chords(graph)
    if not hinge_count(graph, chords):
        return
    network = lift(request.problem, request.bounds)
    while len(network.high) and hinge_count(graph, chords) <= _MOST_HINGES:
        if not (missed := (yield from _runs(request, with_gadgets(network, chords), chords))):
            return
        chords = refined(chords, missed)


class _Start(NamedTuple):
    system: System
    boost: int
    wary: bool


def _runs(request: Request, gadgets: Gadgets, chords: dict[int, Chords]) -> _Offers:
    shortfall = Shortfall(gadgets, chords)
    if request.exact:
        with contextlib.suppress(ArithmeticError):
            yield from by_milder_weights(request, gadgets)
    for start in _starts(gadgets):
        with contextlib.suppress(ArithmeticError):  # It diverged.
            with np.errstate(all="ignore"):
                state = State(gadgets, *start)
            if missed := (yield from _run(request, state, shortfall, start.boost)):
                return missed
    return {}


def _starts(gadgets: Gadgets) -> Iterator[_Start]:
    """Conjugate gradients in doubles are the quickest on a large problem, and often cope with
    weights that are far apart. A factor in long floats is the surest.
    """
    nodes = np.arange(len(gadgets.demand))
    small = direct_system(gadgets, nodes, _QUICK) if len(nodes) < _FEW_NODES else None
    first = small or IterativeSystem(gadgets)
    hopeful = len(gadgets.high) > _FEW_LINKS and gadgets.spread in _WORTH_A_TRY
    if hopeful:
        yield _Start(first, 0, wary=False)
    if likely := small or gadgets.spread < _WIDEST_ITERATIVE:
        yield from _ever_higher(gadgets, first)
    if not small and (factor := direct_system(gadgets, nodes, _AFFORDABLE)):
        if hopeful:
            yield _Start(factor, 0, wary=False)
        yield from _ever_higher(gadgets, factor)
    elif not likely:
        yield from _ever_higher(gadgets, first)


def _ever_higher(gadgets: Gadgets, system: System) -> Iterator[_Start]:
    """A run stalls if it starts below the scale at which direction or a bound makes current flow.

    So each starts higher than the last, up to the most that the problem's numbers could need.
    """
    boost = 0
    while boost <= _FIRST_BOOST + (16 * gadgets.bits if gadgets.network.strictly_one_way else 0):
        yield _Start(system, boost, wary=True)
        boost = 4 * boost or _FIRST_BOOST


def _run(request: Request, state: State, shortfall: Shortfall, boost: int) -> _Offers:
    gadgets, log_rtol, log_atol = state.gadgets, log2(request.rtol), log2(request.atol)
    deepest = boost + (
        _DEEPEST if request.exact or len(gadgets.demand) < _FEW_NODES else _DEEPEST_LARGE
    )
    gaps, offered, misses, sharpening = [state.log_gap], math.inf, 0, boost + FIRST_SHARPENING
    least_goal, may_lengthen = FIRST_GOAL, len(gadgets.high) <= _MOST_LONG
    # Where the numbers lie far apart, a residual can outweigh the gap for many steps.
    while misses < _MOST_MISSES + gadgets.spread // _BITS_A_MISS:
        point, optimal = None, False
        with state.context(), np.errstate(all="ignore"):  # Neither may last beyond a yield.
            if state.in_doubles and may_lengthen and (misses or state.wants_more_digits()):
                state.lengthen()
            least_goal = take_step(state, least_goal)
            gaps.append(gap := state.log_gap)
            size, depth = min(state.log_optimum, state.log_energy), state.first_gap - gap
            may_be_zero = size < gap + _DISTINCT
            stalled = len(gaps) > _PATIENCE and gap > min(gaps[:-_PATIENCE]) - 1
            wanted, error = max(log_rtol + size, log_atol) - 1, shortfall.measure(state)
            if error > max(wanted, gap + (0 if stalled else _PLAINLY_SHORT)):
                return shortfall.missed(max(wanted, gap))
            if over := stalled or (depth > deepest and (may_be_zero or request.exact)):
                point = rounded(state)
            elif max(gap, error) <= wanted and gap < offered - _MARGIN:
                point, offered, misses = rounded(state), gap, misses + 1
            elif depth > sharpening and (request.exact or may_be_zero):
                sharpening, optimal = int(1.5 * depth), True
                with contextlib.suppress(*() if request.exact else (LimitError,)):
                    point = sharpened(state, gadgets)
        request.report(min(gap - size, 0) * math.log10(2))
        if point:
            yield certificate(point, optimal)
        if over:
            break
    return {}
