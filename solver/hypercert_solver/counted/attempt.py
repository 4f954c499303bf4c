"""Runs of the interior-point method: when to offer a certificate, and when to start again."""

import contextlib
import math
from collections.abc import Generator, Iterator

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
from .points import rounded, sharpened, too_large
from .shortfall import Shortfall
from .state import State, System
from .step import FIRST_GOAL, take_step

_MOST_HINGES, _MOST_LONG = 4_000_000, 1_000_000  # For memory: in doubles, and in long floats.
_FEW_NODES = 1500
# Multiplications in a factor: a small one, the largest, and the largest in rationals.
_QUICK, _AFFORDABLE, _RATIONAL = 3e6, 4e9, 5e5
_WIDEST_ITERATIVE = 70  # Bits between the heaviest weight and the lightest.
_FIRST_BOOST = 32  # Bits, like all that follow.
_MARGIN = 4  # By which the gap falls between offers.
_FIRST_SHARPENING = 50  # Below the first gap. Each later attempt is half as deep again.
_DISTINCT = 8  # An |OPT − c| that is no further above the gap may be 0.
_DEEPEST, _DEEPEST_LARGE = 20_000, 200  # Below the first gap, while that is so.
_PATIENCE = 12  # Steps in which the gap must halve.
_MOST_MISSES, _BITS_A_MISS = 8, 8
_PLAINLY_SHORT = 8  # By which the chords' error must outweigh the gap, to show where they miss.

# What is returned says, for each edge whose chords are too coarse, at which t they are.
_Offers = Generator[Certificate, None, dict[int, np.ndarray]]


def gadget_proposals(request: Request) -> Iterator[Certificate]:
    """Ever better certificates; none if the gadgets would be too large.

    Raises:
        LimitError: if the exact optimum is wanted, and out of reach.
    """
    graph = request.problem.hypergraph
    if request.exact and hinge_count(graph, {}) > _RATIONAL:
        raise too_large()
    chords = {} if request.exact else first_chords(graph)
    if not hinge_count(graph, chords):
        return
    network = lift(request.problem, request.bounds)
    while len(network.high) and hinge_count(graph, chords) <= _MOST_HINGES:
        if not (missed := (yield from _runs(request, with_gadgets(network, chords), chords))):
            return
        chords = refined(chords, missed)


def _runs(request: Request, gadgets: Gadgets, chords: dict[int, Chords]) -> _Offers:
    """A run stalls if it starts below the scale at which direction or a bound makes current flow.

    So each starts higher than the last, up to the most that the problem's numbers could need.
    """
    shortfall = Shortfall(gadgets, chords)
    for system in _systems(gadgets):
        boost = 0
        while (
            boost <= (16 * gadgets.bits if gadgets.network.strictly_one_way else 0) + _FIRST_BOOST
        ):
            with contextlib.suppress(ArithmeticError):  # It diverged.
                if missed := (yield from _run(request, gadgets, shortfall, system, boost)):
                    return missed
            boost = 4 * boost or _FIRST_BOOST
    return {}


def _systems(gadgets: Gadgets) -> Iterator[System]:
    """Conjugate gradients are the quicker on a large problem, and a factor the surer."""
    nodes = np.arange(len(gadgets.demand))
    if len(nodes) < _FEW_NODES and (system := direct_system(gadgets, nodes, _QUICK)):
        yield system
        return
    if likely := gadgets.spread < _WIDEST_ITERATIVE:
        yield IterativeSystem(gadgets)
    if system := direct_system(gadgets, nodes, _AFFORDABLE):
        yield system
    elif not likely:
        yield IterativeSystem(gadgets)


def _run(
    request: Request, gadgets: Gadgets, shortfall: Shortfall, system: System, boost: int
) -> _Offers:
    log_rtol, log_atol = log2(request.rtol), log2(request.atol)
    deepest = boost + (
        _DEEPEST if request.exact or len(gadgets.demand) < _FEW_NODES else _DEEPEST_LARGE
    )
    with np.errstate(all="ignore"):
        state = State(gadgets, system, boost)
    gaps, offered, misses, sharpening = [state.log_gap], math.inf, 0, boost + _FIRST_SHARPENING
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
                    point = sharpened(state, _RATIONAL)
        request.report(min(gap - size, 0) * math.log10(2))
        if point:
            yield certificate(point, optimal)
        if over:
            break
    return {}
