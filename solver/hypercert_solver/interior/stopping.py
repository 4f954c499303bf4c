"""Runs of the interior-point method toward a gap, and what to try when one stalls.

Gaps and optima are binary logarithms here, so a difference of two is a number of bits.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..network import Estimate
from ..rounding import Point
from .first_guess import FirstGuess
from .iterate import FINISHING, LATE, LONG, RAISING, SETTLING, STRICT, StepRule
from .refinement import OneScale, Refinement, ScaleByLink
from .start import Start
from .state import State

_LATE_BITS = 40  # Below the optimum.
_FINISHING_BITS = 9  # Above the goal.
_UNSAFE_BITS = 60  # Below the goal: a point is offered even if it does not look safe.
_MOST_SETTLING = 7  # Steps in a row.
_FIRST_DEPTH = 50
_SCALE_UPS, _FEW_SCALE_UPS = 12, 4
# Two short steps, this early, show that the gap has fallen before x has come far enough.
_SHORT, _EARLY_BITS = 0.33, 10
_PATIENCE = 10  # Steps in which the gap must halve.
_SWAMPED = 10  # Above the first gap: rounding errors have taken over.
# Bits between the strongest link and the weakest, up to which one scale should do, and may do.
_NARROW, _WIDEST = 48, 300


@dataclass(frozen=True)
class Aim:
    """Where to stop and offer a point."""

    gap: Callable[[float], float]  # given |OPT − c|
    margins: tuple[float, ...]  # one offer for each, so many bits below the gap
    deepest: int  # how far below the first gap and the data's range to look for an OPT − c of 0
    report: Callable[[float], None]  # told log₁₀ of the relative gap after each step


class _Plan(NamedTuple):
    banded: bool
    overshoot: bool
    dominating: bool


_PLANS = (
    _Plan(banded=False, overshoot=True, dominating=False),
    _Plan(banded=True, overshoot=True, dominating=False),
    _Plan(banded=True, overshoot=False, dominating=True),
)


class _Bottomless(Exception):
    """OPT − c cannot be told from 0, and another run would fare no better."""


def points(guess: FirstGuess, estimates: list[Estimate], aim: Aim) -> Iterator[Point]:
    """Exact points, from one run after another: each is slower, and surer, than the last."""
    start = Start(guess, estimates)
    for plan in _PLANS:
        if not plan.banded and guess.spread > _WIDEST:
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
    refinement: Refinement = (ScaleByLink if plan.banded else OneScale)(start, plan.dominating)
    state, iterate = refinement.state, refinement.state.iterate
    target = _Target(state, aim, start.range)
    largest = start.network.tail_sizes.max(initial=1)  # Its arcs start that much weaker than it.
    doubtful = not plan.banded and start.guess.spread + math.log2(largest) > _NARROW
    offers = 2 if doubtful else len(aim.margins)
    most_scale_ups = _FEW_SCALE_UPS if doubtful else _SCALE_UPS + start.range / 8
    rule, short_steps, settling = LONG if plan.overshoot else STRICT, 0, 0
    measures: list[tuple[float, ...]] = []
    while True:
        scale_ups = iterate.scale_ups
        length, gap = iterate.step(rule), state.log_gap()
        if scale_ups < iterate.scale_ups <= most_scale_ups:  # It begins again, higher up.
            measures.clear()
            target.first_gap, settling = max(target.first_gap, gap), 0
        optimum, goal = target.optimum(), target.goal()
        if not math.isfinite(gap + optimum) or (doubtful and gap > target.first_gap + _SWAMPED):
            return
        aim.report((gap - optimum) * math.log10(2))
        # From a start that was too low, the energy must grow before the gap can fall.
        growing = target.one_way and not doubtful and state.base is None
        if not settling:
            measures.append((gap, gap - optimum, -optimum if growing else math.inf))
        far_below = gap < goal - _UNSAFE_BITS and gap < goal - _UNSAFE_BITS - start.range
        if far_below or (gap <= goal and refinement.is_safe(goal, settling < _MOST_SETTLING)):
            point = refinement.round(goal)
            yield point
            target.missed(point, optimum)
            if target.misses == offers:
                return
            refinement.restart(point)
        elif (gap <= goal or settling) and settling < _MOST_SETTLING and not plan.banded:
            rule, settling = SETTLING, settling + 1
            continue
        elif _has_stalled(measures):
            if not doubtful:
                yield refinement.round(gap)  # Stalled: this may be the best that there will be.
            return
        elif refinement.is_due() and (plan.banded or abs(gap - goal) > _FINISHING_BITS):
            refinement.restart(refinement.round(gap))
        rule, settling = _next_rule(plan, target, gap, length), 0
        early = state.base is None and gap > optimum - _EARLY_BITS
        cramped = early and target.one_way and not plan.banded and length < _SHORT
        short_steps = short_steps + 1 if cramped else 0
        if short_steps == 2:
            rule, short_steps = RAISING, 0


def _has_stalled(measures: list[tuple[float, ...]]) -> bool:
    """Whether no measure has halved. The estimated optimum may be far too high, or far too low."""
    if len(measures) <= _PATIENCE:
        return False
    return not any(m[-1] < min(m[:-_PATIENCE]) - 1 for m in zip(*measures, strict=True))


class _Target:
    """The gap at which a run offers its next point.

    With offsets, |OPT − c| may be 0, or be lost in the gap. It then counts as some depth below the
    first gap, and that depth doubles with each point that is refused.
    """

    def __init__(self, state: State, aim: Aim, data_range: float) -> None:
        # A bound can hold back a vertex that its weak edges would let go that much further.
        self._deepest = aim.deepest + data_range
        self.state, self._aim, self._has_offsets = state, aim, state.network.offset is not None
        self.first_gap, self._depth, self.misses = state.log_gap(), float(_FIRST_DEPTH), 0
        self.one_way = state.network.strictly_one_way

    def optimum(self) -> float:
        estimate = self.state.log_optimum()
        if not self._has_offsets:
            return estimate
        # Nor does it count as so large that the very first x would pass.
        return min(max(estimate, self.first_gap - self._depth), self.first_gap)

    def goal(self) -> float:
        return self._aim.gap(self.optimum()) - self._aim.margins[self.misses]

    def missed(self, point: Point, assumed: float) -> None:
        """The point was refused. Was that its own fault, or that of the optimum assumed?"""
        if not self._has_offsets or point.log_optimum >= assumed - 1:
            self.misses += 1
        elif assumed <= self.first_gap - self._depth:
            if self._depth >= self._deepest:
                raise _Bottomless
            self._depth = min(2 * self._depth, self._deepest)


def _next_rule(plan: _Plan, target: _Target, gap: float, length: float) -> StepRule:
    optimum, goal = target.optimum(), target.goal()
    # Where the floats cannot say what negative arcs would cost, the last steps must leave none.
    # After a restart they cannot see a backward flow, which a minimum-cost flow would have to mend.
    blind = target.one_way and target.state.base is not None
    delicate = plan.banded or goal < optimum - _LATE_BITS or target.misses > 0 or blind
    if delicate and gap < goal + _FINISHING_BITS and (length > 0.5 or not plan.overshoot):
        return FINISHING
    if not plan.overshoot:
        return STRICT
    return LATE if gap < optimum - _LATE_BITS else LONG
