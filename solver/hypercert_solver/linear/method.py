"""Which certificates are offered for a linear problem."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np

from certify import Certificate
from certify.internal import SHORT_BITS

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
_MOST_BITS = 200  # A finer tolerance is worth the exact coefficients.


def linear_proposals(request: Request) -> Iterator[Certificate]:
    """The last has a gap of 0. Its x is the least minimizer, wherever there is one.

    One that only meets the tolerance comes first if the exact numbers would be long, which takes
    a mass.

    Raises:
        UnboundedError: if the problem has no optimum.
        LimitError: if the exact numbers are too long.
    """
    problem = request.problem
    has_mass = bool((problem.massive & ~problem.fixed).any())
    tolerant = has_mass and not request.exact
    bits = _SPARE_BITS + (math.ceil(np.clip(-log2(request.rtol), 0, _MOST_BITS)) if tolerant else 0)
    exact_edges, points = np.full(problem.m, has_mass and request.exact), None

    def tick() -> None:
        request.report(math.nan)  # No gap is known on the way.

    while True:
        data = scaled(request, Coefficients.of(problem.hypergraph, exact_edges, bits))
        network = CutNetwork(data, points)
        find_levels(network, tick)
        if not len(spoilt := np.intersect1d(data.rounded, network.cut_edges())):
            break
        if tolerant:
            with contextlib.suppress(UnboundedError):  # A rounded edge may be too weak to hold.
                yield Levels(network, tick).on_the_grid()
        exact_edges[slice(None) if has_mass else spoilt] = True
        points = network.chords.points if network.chords else None
        del data, network

    levels = Levels(network, tick)
    # A demand with no mass under it leaves the energy unknown at any gap but 0, so try harder.
    unheld = problem.demand.numerators[~problem.massive & ~problem.fixed].any()
    if tolerant and levels.denominator(SHORT_BITS if unheld else _SHORT_DENOMINATOR) is None:
        yield levels.on_the_grid()
    certificate = levels.exactly()
    del data, network, levels  # The check needs their memory.
    yield certificate
