"""When to measure the gap, when to offer a certificate, and when to give up."""

import math
from collections.abc import Callable, Generator
from typing import NamedTuple

import numpy as np

from certify import Certificate

from ..doubles import Doubles, Tolerances
from ..network import Estimate
from .candidate import Candidate
from .edges import Kinds, sorted_edges, with_peaks_of_one
from .splitting import Splitting
from .ties import snapped

_MOST_MISSES = 8
# Until the gap has been measured, which costs about fifty passes. Heavy masses take up the
# imbalance where it arises, so that far less of it counts.
_GAP_A_RESIDUAL, _WITH_HEAVY_MASSES = 1000.0, 40.0
_WITH_COUNTED_EDGES = 200.0  # Their passes are dearer, so the gap is measured sooner.
_USEFUL = 0.2  # A relative gap from which the next method gains.
_UNEVEN = 2.0**10  # Weights so far apart can hide a large gap behind a small residual.
_DETOURS = 10  # A measured gap is about so much too large, as a forest carries the imbalance.
_HEAVY = 2.0**-6  # Of the degree.


class _Patience(NamedTuple):
    budget: float  # the passes that cost about as much as the next method, for nine digits
    trial: int  # the passes before the rate means much
    # With no bound to start from, a relative residual above this over passes² means that x is
    # still growing steadily, as on a large grid, and has far to go.
    growth: float


_WITH_RANGES = _Patience(1400, 100, 2.0)
_OVERLOADED = _Patience(1400, 400, math.inf)  # At first the rate is only that of the fading.
_WITH_COUNTED = _Patience(12_000, 600, math.inf)  # The gadgets are slower than ranges.
_TO_THE_END = _Patience(200_000, 10_000, math.inf)


def first_order_proposals(
    data: Doubles, tolerances: Tolerances, report: Callable[[float], None], last: bool = False
) -> Generator[Certificate, None, Estimate | None]:
    """A certificate that should meet the tolerances; none if another method would be quicker.

    It then returns what it has, if that is of use. If there is no other method, ``last`` makes
    it go on while it gains at all, and then offer what it has.
    """
    if (scaled := with_peaks_of_one(data)) is None:
        return None
    data, kinds = scaled, sorted_edges(scaled)
    patience = _TO_THE_END if last else _patience(data)
    method, passes, misses = Splitting(data, kinds), 0, 0
    heavy = (data.mass >= _HEAVY * data.degree).all()
    ratio = (
        _WITH_COUNTED_EDGES if kinds.blocks else _WITH_HEAVY_MASSES if heavy else _GAP_A_RESIDUAL
    )
    may_grow = data.problem.bounded.any()
    can_hand_on = not kinds.blocks and (data.problem.bounded == data.problem.fixed).all()
    residuals: dict[int, float] = {}
    while True:
        more = min(10 + passes // 10, 20)
        residual, passes = method.advance(more), passes + more
        energy = method.energy()
        if not (allowed := tolerances.allowed(energy)) or not residual < math.inf:
            return None
        if passes > more and residual * passes**2 > patience.growth * energy and not may_grow:
            return None
        report(math.log10(min(max(ratio * residual / energy, 1e-32), 1)))
        if ratio * residual <= allowed:
            candidate = _candidate(data, kinds, method)
            if candidate.gap < (wanted := tolerances.allowed(candidate.objective)):
                del method
                yield candidate.certificate(wanted)
                return None
            misses += 1
            if misses == _MOST_MISSES or not (wanted and residual and candidate.gap < math.inf):
                break
            ratio = 3 * candidate.gap / wanted * allowed / residual
            del candidate
        residuals[passes] = residual / energy
        if passes >= patience.trial:
            goal, budget = allowed / energy / ratio, patience.budget * method.efficiency
            afresh = budget * (9 + math.log10(energy / allowed)) / 18
            from_here = budget * (2 + math.log10(max(residual / energy / goal, 1))) / 11
            limit = min(afresh, 2 * afresh - passes, from_here if can_hand_on else math.inf)
            if _passes_to_go(residuals, goal) > limit:
                break
    if last and (candidate := _candidate(data, kinds, method)).gap < math.inf:
        yield candidate.certificate(candidate.gap)
    return _estimate(data, kinds, method, residual) if can_hand_on else None


def _estimate(data: Doubles, kinds: Kinds, method: Splitting, residual: float) -> Estimate | None:
    """A gap that is too small would cost the next method more steps than one that is too large."""
    gap, most = 2 * _GAP_A_RESIDUAL * residual, _USEFUL * method.energy()
    if gap < most and data.weight.max() > _UNEVEN * data.weight.min():
        gap = max(gap, _candidate(data, kinds, method).gap / _DETOURS)
    if not 0 < gap < most:
        return None
    eta = np.zeros(len(data.problem.hypergraph.pins))
    eta[kinds.ranges.places] = method.eta()
    return Estimate(method.x, eta, gap)


def _patience(data: Doubles) -> _Patience:
    if data.problem.hypergraph.counted:
        return _WITH_COUNTED
    return _OVERLOADED if data.overload else _WITH_RANGES


def _candidate(data: Doubles, kinds: Kinds, method: Splitting) -> Candidate:
    eta = method.eta()
    return Candidate(data, kinds, snapped(data, kinds.ranges, eta, method.chains(), method.x), eta)


def _passes_to_go(residuals: dict[int, float], goal: float) -> float:
    """At the rate of the run's second half. The residual rises now and then: the least counts."""
    now = max(residuals)
    then = max(passes for passes in residuals if 2 * passes <= now)
    earlier = min(residual for passes, residual in residuals.items() if passes <= then)
    least = min(residuals.values())
    rate = math.log(earlier / least) / (now - then)
    return math.log(least / goal) / rate if rate else math.inf
