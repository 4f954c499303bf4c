"""Which certificates are offered for a linear problem."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np

from certify import Certificate

from ..network import UnboundedError
from ..numbers import log2
from ..request import Request
from .coefficients import Coefficients
from .currents import Levels
from .levels import find_levels
from .network import CutNetwork
from .scaling import scaled

_SHORT_DENOMINATOR = 128  # Bits. Past that, a tolerance is first met by the x on the grid.
_SPARE_BITS = 24  # Of a rounded coefficient, beyond those of the tolerance.


def linear_proposals(request: Request) -> Iterator[Certificate]:
    """The last has a gap of 0. Its x is the least minimizer, wherever there is one.

    One that only meets the tolerance comes first if the exact numbers would be long, which takes
    a mass.

    Raises:
        UnboundedError: if the problem has no optimum.
        LimitError: if the exact numbers are too long.
    """
    problem, graph = request.problem, request.problem.hypergraph
    has_mass = bool((problem.massive & ~problem.fixed).any())
    tolerant = has_mass and not request.exact
    bits = _SPARE_BITS + (math.ceil(min(max(-log2(request.rtol), 0), 200)) if tolerant else 0)
    exact_edges, points = np.full(graph.m, has_mass and request.exact), None

    def tick() -> None:
        request.report(math.nan)

    while True:
        coefficients = Coefficients.of(graph, exact_edges, bits)
        network = CutNetwork(scaled(problem, coefficients, request.rtol, request.atol), points)
        find_levels(network, tick)
        if not len(spoilt := np.intersect1d(coefficients.rounded, network.cut_edges())):
            break
        if tolerant:
            with contextlib.suppress(UnboundedError):  # A rounded edge may be too weak to hold.
                yield Levels(network, tick).on_the_grid()
        exact_edges[slice(None) if has_mass else spoilt] = True
        points, network = network.chords and network.chords.points, None

    levels = Levels(network, tick)
    if tolerant and levels.denominator(_SHORT_DENOMINATOR) is None:
        yield levels.on_the_grid()
    yield levels.exactly()
