"""When to measure the gap, when to offer a certificate, and when to give up."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from certify import Certificate

from ..doubles import Doubles, Tolerances
from .candidate import Candidate
from .edges import sorted_edges
from .splitting import Splitting
from .ties import snapped

# Passes that cost about as much as the interior-point method, for 50,000 pins and nine digits.
_BUDGET, _BUDGET_GROWTH = 600, 0.12
_FIRST_LOOK, _LONGEST_WAIT = 45, 100  # Passes. To measure the gap costs about fifteen.
_FIRST_GAP = 30.0  # The relative gap from which progress is counted.
_GAP_A_RESIDUAL = 10.0  # Until it has been measured.
_ADRIFT = 2.0  # A relative residual above this over passes² means that x is still on its way up.


def first_order_proposals(
    data: Doubles, tolerances: Tolerances, report: Callable[[float], None]
) -> Iterator[Certificate]:
    """A certificate that should meet the tolerances; none if another method would be quicker."""
    edges = sorted_edges(data)
    method, gaps = Splitting(data, edges), {0: _FIRST_GAP}
    passes, look_at, ratio = 0, _FIRST_LOOK, _GAP_A_RESIDUAL
    while True:
        more = min(10 + passes // 10, 20)
        residual, passes = method.advance(more), passes + more
        energy = method.energy()
        if not (allowed := tolerances.allowed(energy)):
            return
        if not residual < math.inf or (passes > more and residual * passes**2 > _ADRIFT * energy):
            return
        report(math.log10(np.clip(ratio * residual / energy, 1e-32, 1)))
        if passes < look_at and ratio * residual > allowed:
            continue
        eta = method.eta()
        point = Candidate(data, edges, snapped(data, edges, eta, method.x), eta)
        if not (allowed := tolerances.allowed(point.objective)):
            return
        if point.gap < allowed:
            del method
            yield point.certificate(allowed)
            return
        gaps[passes] = point.gap / energy
        if _is_too_slow(gaps, allowed / energy, len(edges.pins)):
            return
        look_at = passes + min(7 * passes // 5, _LONGEST_WAIT)
        ratio = 2 * point.gap / residual if residual else math.inf
        del point, eta


def _is_too_slow(gaps: dict[int, float], goal: float, pins: int) -> bool:
    """By the rate since the first half of the run. ``gaps`` has the relative gap by pass."""
    budget = _BUDGET * (pins / 50_000) ** _BUDGET_GROWTH * (9 - math.log10(goal)) / 18
    now = max(gaps)
    then = max(passes for passes in gaps if 2 * passes <= now)
    rate = math.log(gaps[then] / gaps[now]) / (now - then)
    return now > 2 * budget or not math.log(gaps[now] / goal) < rate * budget
