"""One factor, conjugate gradients, and Ohm's law for η."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from certify import Certificate, PinVector

from ..doubles import Doubles, Tolerances
from ..numbers import dot
from ..rounding import pin_vector
from .system import Shelf, System

_MOST_SOLVES = 5


def is_plain(data: Doubles) -> bool:
    return not data.one_sided and bool(data.problem.hypergraph.sizes.max(initial=0) == 2)


def plain_graph_proposals(
    data: Doubles,
    tolerances: Tolerances,
    report: Callable[[float], None],
    shelf: Shelf | None = None,
) -> Iterator[Certificate]:
    """A certificate that should meet the tolerances; none if that is beyond this method."""
    system = System.of(data, shelf)
    if (found := within_tolerance(data, system, tolerances, report)) is not None:
        x, gap = found
        if shelf is None:
            system.release()
        yield Certificate(data.exact_x(x, gap), exact_eta(data, system, system.currents(x), x, gap))


def within_tolerance(
    data: Doubles, system: System, tolerances: Tolerances, report: Callable[[float], None]
) -> tuple[np.ndarray, float] | None:
    """An x in floats that meets the tolerances, and the gap that they allow."""
    routing, fixed = system.routing.for_data(data), data.problem.fixed
    x = np.where(fixed, data.least, 0)
    # The forest multiplies the error's energy by its stretch: up to √n, on grids and expanders.
    accuracy = math.sqrt(min(tolerances.rtol or 1, 1e-6) / (2 * data.problem.n**0.5))
    for _ in range(_MOST_SOLVES):
        x += system.response(data.demand - system.outflow(x) if x.any() else data.demand, accuracy)
        ohm = system.currents(x)
        current, gap = routing.balanced(ohm, x)
        gap += routing.heavy_gap(current, x)
        current -= ohm
        gap += dot(current, current / system.weight) / 2
        drop = np.divide(ohm, system.weight, out=current)
        objective = data.objective(x, dot(ohm, drop) / 2)
        # The gate measures by the energy that is not fixed, which may be far less.
        energy = (dot(ohm[system.moving], drop[system.moving]) + dot(data.mass * x, x * ~fixed)) / 2
        allowed = min(tolerances.allowed(objective), tolerances.allowed(energy))
        if not allowed or not gap < math.inf:
            return None
        report(math.log10(max(gap / abs(objective), 1e-32)))
        if gap < allowed:
            return x, allowed
        accuracy = math.sqrt(allowed / gap) / 4
    return None


def exact_eta(
    data: Doubles, system: System, current: np.ndarray, x: np.ndarray, gap: float
) -> PinVector:
    """These currents, balanced exactly, on a grid that adds little to the gap."""
    graph = data.problem.hypergraph
    exact, unit = system.routing.for_data(data).exact(current, x, gap)
    values = np.zeros(len(graph.pins), exact.dtype)
    values[system.first], values[1:][system.first] = exact, -exact
    return pin_vector(graph, values, unit)
