"""When to measure the gap, when to offer a certificate, and when to give up."""

import math
from collections.abc import Callable, Iterator

from certify import Certificate

from ..doubles import Doubles, Tolerances
from .candidate import Candidate
from .edges import sorted_edges
from .splitting import Splitting
from .ties import snapped

_BUDGET = 1400  # Passes that cost about as much as the interior-point method, for nine digits.
_MOST_MISSES = 8
_PATIENCE = 100  # Passes before the rate means much.
# With no bound to start from, a relative residual above this over passes² means that x is still
# growing steadily, as on a large grid, and has far to go.
_ADRIFT = 2.0
_GAP_A_RESIDUAL = 1000.0  # Until the gap has been measured, which costs about fifty passes.


def first_order_proposals(
    data: Doubles, tolerances: Tolerances, report: Callable[[float], None]
) -> Iterator[Certificate]:
    """A certificate that should meet the tolerances; none if another method would be quicker."""
    edges = sorted_edges(data)
    method, passes, misses, ratio = Splitting(data, edges), 0, 0, _GAP_A_RESIDUAL
    anchored = data.problem.bounded.any()
    residuals: dict[int, float] = {}
    while True:
        more = min(10 + passes // 10, 20)
        residual, passes = method.advance(more), passes + more
        energy = method.energy()
        if not (allowed := tolerances.allowed(energy)) or not residual < math.inf:
            return
        if passes > more and residual * passes**2 > _ADRIFT * energy and not anchored:
            return
        report(math.log10(min(max(ratio * residual / energy, 1e-32), 1)))
        if ratio * residual <= allowed:
            eta = method.eta()
            candidate = Candidate(data, edges, snapped(data, edges, eta, method.x), eta)
            if candidate.gap < (wanted := tolerances.allowed(candidate.objective)):
                del method
                yield candidate.certificate(wanted)
                return
            misses += 1
            if misses == _MOST_MISSES or not (wanted and residual and candidate.gap < math.inf):
                return
            ratio = 3 * candidate.gap / wanted * allowed / residual
            del candidate, eta
        residuals[passes] = residual / energy
        budget = _BUDGET * method.efficiency * (9 + math.log10(energy / allowed)) / 18
        if passes > 2 * budget or _passes_to_go(residuals, allowed / energy / ratio) > budget:
            return


def _passes_to_go(residuals: dict[int, float], goal: float) -> float:
    """At the rate of the run's second half. The residual rises now and then: the least counts."""
    if (now := max(residuals)) < _PATIENCE:
        return 0
    then = max(passes for passes in residuals if 2 * passes <= now)
    earlier = min(residual for passes, residual in residuals.items() if passes <= then)
    least = min(residuals.values())
    rate = math.log(earlier / least) / (now - then)
    return math.log(least / goal) / rate if rate else math.inf
