"""Runs of the interior-point method toward a gap, and what to try when one stalls."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import gmpy2
import numpy as np

from ..network import Network
from ..numbers import Arithmetic, log2
from ..rounding import Point
from .iterate import BOLD, CAUTIOUS, FINISHING, LATE, STEADY
from .refinement import Refinement

_SPARE_BITS = 9  # The gap may fall by all but so many of a float's bits between zooms.
_LATE_BITS = 40
_FINISHING_BITS = 9
_PATIENCE = 10  # Steps in which the gap must halve.
_WIDEST_FOR_DOUBLES = 200  # Bits between the heaviest weight and the lightest.
_MOST_LINKS_TO_RETRY_SLOWLY = 200_000


@dataclass(frozen=True)
class Aim:
    """Where to stop and offer a point. Gaps are binary logarithms."""

    gap: Callable[[float], float]  # given log₂ |OPT|
    margins: tuple[int, ...]  # one offer for each, so many bits below the gap
    report: Callable[[float], None]  # told log₁₀ of the relative gap after each step


def points(network: Network, aim: Aim) -> Iterator[Point]:
    """Exact points, from bold steps in doubles, then cautious ones, then cautious ones in MPFR."""
    spread = int(log2(network.weights.max()) - log2(network.weights.min()))
    plans = [(53, True), (53, False)] if spread <= _WIDEST_FOR_DOUBLES else []
    if not plans or len(network.high) <= _MOST_LINKS_TO_RETRY_SLOWLY:
        plans.append((128 + 3 * spread + 2 * _demand_bits(network), False))
    for bits, bold in plans:
        run = _run(network, Arithmetic(bits), bold, aim)
        while True:
            try:
                with gmpy2.context(precision=bits), np.errstate(all="ignore"):
                    point = next(run, None)
            except ArithmeticError:  # It diverged: Python's floats raise where arrays give inf.
                break
            if point is None:
                break
            yield point


def _demand_bits(network: Network) -> int:
    """No part of the network has a net demand more than so many bits below the largest."""
    return int(abs(network.demand).max() // math.gcd(*network.demand)).bit_length()


def _run(network: Network, arithmetic: Arithmetic, bold: bool, aim: Aim) -> Iterator[Point]:
    state = Refinement(network, arithmetic)
    zoomed_at, gaps, margins = state.log_optimum(), [], list(aim.margins)
    pace = BOLD if bold else CAUTIOUS
    while margins:
        length = state.iterate.step(pace)
        gap, optimum = state.log_gap(), state.log_optimum()
        if not math.isfinite(gap + optimum):
            return
        aim.report((gap - optimum) * math.log10(2))
        gaps.append(gap)
        goal = aim.gap(optimum) - margins[0]
        if gap <= goal and state.is_safe(goal):
            point = state.settle(goal)
            yield point
            del margins[0]
            state.zoom(point)
            zoomed_at, goal = gap, goal if not margins else aim.gap(optimum) - margins[0]
        elif len(gaps) > _PATIENCE and gap > min(gaps[:-_PATIENCE]) - 1:
            yield state.settle(gap)  # Stalled, and this may be the best that there will be.
            return
        elif gap < zoomed_at - (arithmetic.bits - _SPARE_BITS):
            state.zoom(state.settle(gap))
            zoomed_at = gap
        delicate = goal < optimum - _LATE_BITS or len(margins) < len(aim.margins)
        if delicate and gap < goal + _FINISHING_BITS and (length > 0.5 or not bold):
            pace = FINISHING
        elif bold and gap < goal + (_FINISHING_BITS if delicate else 0):
            pace = STEADY
        else:
            pace = CAUTIOUS if not bold else LATE if gap < optimum - _LATE_BITS else BOLD
