"""On a plain graph: if Ay > |s − Ax|, then x − y and x + y are barriers, with Ohm's currents.

One factor serves for x, for its refinement and for y. The floats only have to find them.
"""

import math

import numpy as np
from gmpy2 import mpq

from certify import Barrier, Certificate, Problem, Vector, VertexProof

from ..doubles import Doubles, in_doubles
from ..numbers import log2, to_integers, two_to
from ..plain_graph import Shelf, System, exact_eta, is_plain, within_tolerance
from ..proposing import Offer
from ..request import Feature, Report, Request
from ..rounding import primal
from .vectors import over_one_denominator

_USUAL_WIDTH = 2.0**-40  # Of the largest |x|.
_ROUNDING = 2.0**-52
# An even residual is soonest met, but a region that hangs by faint edges magnifies it.
_FLOORS = (1.0, 2.0**-10)
_MOST_SOLVES = 8
_MOST_GAIN = 1e-10  # From one solve, whose own rounding would hide any more.


class _Potentials:
    """A solution of Ax = load as a sum of two floats. One alone leaves too large a residual."""

    def __init__(self, system: System, load: np.ndarray, rough: np.ndarray) -> None:
        self._system, self.rough, self.rest = system, rough, np.zeros(len(rough))
        self._load = load - system.outflow(rough)

    def refine(self, limit: np.ndarray) -> float:
        """Until the residual is within the limit, or stalls. Returns its largest share of it."""
        system, best = self._system, math.inf
        for remaining in reversed(range(_MOST_SOLVES)):
            residual = (self._load - system.outflow(self.rest)) * system.free
            excess = float((abs(residual) / limit).max())
            if excess <= 1 or not remaining or not excess < 2 * best:
                break
            best = min(best, excess)
            self.rest += system.response(residual, min(max(0.5 / excess, _MOST_GAIN), 0.1))
        return excess

    def on_grid(self, unit: mpq, times: float = 1.0) -> np.ndarray:
        """``times`` must be a power of two."""
        rough, rest = (to_integers(part * times, unit) for part in (self.rough, self.rest))
        return rough + rest


def plain_bars(
    problem: Problem, rtol: mpq, atol: mpq, xtol: mpq | None, report: Report, shelf: Shelf | None
) -> Offer | None:
    """None for any other kind of problem, and where the tolerances are beyond doubles."""
    request = Request(problem, rtol, atol, False, report)
    if request.features != Feature.QUADRATIC or not request.tolerances.reachable or xtol == 0:
        return None
    if (data := in_doubles(problem)) is None or not is_plain(data):
        return None
    with np.errstate(all="ignore"):
        certificate = _with_barriers(request, data, xtol, shelf)
    return None if certificate is None else Offer("conjugate-gradients", certificate)


def _with_barriers(
    request: Request, data: Doubles, xtol: mpq | None, shelf: Shelf | None
) -> Certificate | None:
    system = System.of(data, shelf)
    if not system.free.any():
        return None
    if (found := within_tolerance(data, system, request.tolerances, request.report)) is None:
        return None
    rough, gap = found
    x = _Potentials(system, data.demand, rough)
    width = _USUAL_WIDTH * abs(rough).max() if xtol is None else float(min(xtol, 2**100)) * 0.99
    for floor in _FLOORS:
        shape = _residual_shape(data, system, rough, floor)
        y = _Potentials(system, shape, system.response(shape, 1e-3))
        if not y.refine(shape / 2) <= 1:
            return None
        # A(k·y) ≥ k·shape/2. Of that, half may go on the residual, and a quarter on the grid.
        height = max(float((y.rough + y.rest).max()), 2.0**-900)
        k = _power_below(min(max(width / height, 16), 2.0**200))
        if not (excess := x.refine(shape * (k / 4))) < math.inf:
            return None
        k *= _power_below(2 * excess) if excess > 1 else 1
        if xtol is None or k * height <= width:
            break
    else:
        return None
    stiffness = system.stiffness[system.free]
    spacing = (k * shape[system.free] / stiffness).min() / 32
    unit = two_to(math.floor(log2(min(spacing, math.sqrt(gap / system.stiffness.sum()) / 32))))
    if shelf is None:
        system.release()

    exact = primal(data.problem, x.on_grid(unit), unit)
    current = system.currents(x.rough) + system.currents(x.rest)
    eta = exact_eta(data, system, current, x.rough + x.rest, gap)
    over, (middle, half) = over_one_denominator(exact, Vector(y.on_grid(unit, k), 1 / unit))
    below, above = (Barrier(Vector(tops, over)) for tops in (middle - half, middle + half))
    anchors = system.anchors[~data.problem.hypergraph.isolated[system.anchors]]
    return Certificate(exact, eta, bars=VertexProof(below, above, anchors))


def _residual_shape(data: Doubles, system: System, x: np.ndarray, floor: float) -> np.ndarray:
    """More than the floats can mistake of each residual, and above that share of the mean."""
    terms = system.at_both_ends(abs(system.currents(x))) + abs(data.demand) + abs(data.mass * x)
    terms *= 4 + system.at_both_ends(np.ones(len(system.weight)))
    held = abs(x) * data.problem.fixed  # A fixed value is itself rounded.
    terms += 4 * system.at_both_ends(system.weight * (held[system.high] + held[system.low]))
    terms *= system.free
    share = np.minimum(system.stiffness / system.stiffness.mean(), 1)
    least = floor * terms.mean() + system.stiffness.mean() * abs(x).max() * _ROUNDING
    return _ROUNDING * (terms + least * np.where(system.free, share, 1))


def _power_below(value: float) -> float:
    return 2.0 ** math.floor(math.log2(value))
