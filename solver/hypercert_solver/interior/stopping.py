"""Runs of the interior-point method toward a gap, and what to try when one stalls."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..rounding import Point
from .first_guess import FirstGuess
from .iterate import CENTRING, FINISHING, LATE, LONG, STRICT
from .refinement import Refinement
from .start import Start

_LATE_BITS = 40
_FINISHING_BITS = 9
_FIRST_DEPTH = 50
_UNSAFE_BITS = 60
_LEAPS = 12
_PATIENCE = 10  # Steps in which the gap must halve.
_WIDEST_UNBANDED = 48  # Bits between the strongest link and the weakest.


@dataclass(frozen=True)
class Aim:
    """Where to stop and offer a point. Gaps are binary logarithms."""

    gap: Callable[[float], float]  # given log₂ |OPT − c|
    margins: tuple[int, ...]  # one offer for each, so many bits below the gap
    deepest: int  # how many bits below the first gap to look for an OPT − c that may be 0
    report: Callable[[float], None]  # told log₁₀ of the relative gap after each step


class _Bottomless(Exception):
    """OPT − c cannot be told from 0, and another run would fare no better."""


class _Plan(NamedTuple):
    banded: bool
    overshoot: bool
    generous: bool


_PLANS = (
    _Plan(banded=False, overshoot=True, generous=False),
    _Plan(banded=True, overshoot=True, generous=False),
    _Plan(banded=True, overshoot=False, generous=True),
)


def points(guess: FirstGuess, aim: Aim) -> Iterator[Point]:
    """Exact points, from one run after another: each is slower, and surer, than the last."""
    start = Start(guess)
    for plan in _PLANS:
        if not plan.banded and guess.spread > _WIDEST_UNBANDED:
            continue
        try:
            yield from _quietly(_run(start, plan, aim))
        except ArithmeticError:  # It diverged: Python's floats raise where arrays give inf.
            continue
        except _Bottomless:
            return


def _quietly(run: Iterator[Point]) -> Iterator[Point]:
    """With NumPy's warnings off while the run works, and only then: a run may well overflow."""
    while True:
        with np.errstate(all="ignore"):
            point = next(run, None)
        if point is None:
            return
        yield point


def _run(start: Start, plan: _Plan, aim: Aim) -> Iterator[Point]:
    state = Refinement(start, plan.banded, plan.generous)
    gaps: list[float] = []
    margins = list(aim.margins)
    first_gap, depth = state.log_gap(), _FIRST_DEPTH

    def log_optimum() -> float:
        """With offsets it may be 0; or be so large that the first x would pass."""
        if start.network.offset is None:
            return state.log_optimum()
        return min(max(state.log_optimum(), first_gap - depth), first_gap)

    rule = LONG if plan.overshoot else STRICT
    while True:
        leaps = state.iterate.leaps
        length = state.iterate.step(rule)
        if leaps < state.iterate.leaps <= _LEAPS + start.range / 8:
            gaps.clear()
            first_gap = max(first_gap, state.log_gap())
        gap, optimum = state.log_gap(), log_optimum()
        if not math.isfinite(gap + optimum):
            return
        aim.report((gap - optimum) * math.log10(2))
        gaps.append(gap)
        goal = aim.gap(optimum) - margins[0]
        if gap <= goal and (state.is_safe(goal) or gap < goal - _UNSAFE_BITS - start.range):
            point = state.round(goal)
            yield point
            if start.network.offset is None or point.log_optimum >= optimum - 1:
                del margins[0]
            elif optimum <= first_gap - depth and (depth := 2 * depth) > aim.deepest:
                raise _Bottomless
            if not margins:
                return
            state.restart(point)
            goal = aim.gap(log_optimum()) - margins[0]
        elif len(gaps) > _PATIENCE and gap > min(gaps[:-_PATIENCE]) - 1:
            yield state.round(gap)  # Stalled, and this may be the best that there will be.
            return
        elif state.is_due():
            state.restart(state.round(gap))
        delicate = plan.banded or goal < optimum - _LATE_BITS or len(margins) < len(aim.margins)
        if delicate and gap < goal + _FINISHING_BITS and (length > 0.5 or not plan.overshoot):
            rule = FINISHING
        elif not plan.overshoot:
            rule = STRICT
        elif gap < goal + (_FINISHING_BITS if delicate else 0):
            rule = CENTRING
        else:
            rule = LATE if gap < optimum - _LATE_BITS else LONG
