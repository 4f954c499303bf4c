"""A first guess at the vertices that a diffusion raises, from one walk.

Were x level on each layer round the seeds, the diffusion would run along a ladder of resistors.
That is nearly so in a long, thin cluster, where a working set that grows by trial takes longest.
"""

from itertools import islice

import numpy as np
from gmpy2 import mpfr

from certify import Hypergraph
from certify.internal import Positions

from ..common import layers
from .diffusions import Diffusion

_FEW_LAYERS = 24  # A ball of no more says little of a cluster's shape.
_LAYERS_A_SPARE = 32


def likely_reach(graph: Hypergraph, diffusion: Diffusion) -> Positions:
    """The layers that would rise, and a few more; none unless they are many.

    All that lies before a layer acts on it as one current and one leak to 0 (Norton's theorem).
    """
    degree, weight = graph.degrees.numerators.item, graph.weights.numerators.item
    mass, sink = mpfr(diffusion.mass), mpfr(diffusion.sink)
    current = mpfr(diffusion.source) * sum(map(degree, diffusion.seeds))
    leak, risen, depth, walk = mpfr(0), [], 0, layers(graph, diffusion.seeds)
    for vertices, edges in walk:
        risen += vertices
        volume, conductance = sum(map(degree, vertices)), sum(map(weight, edges))
        current, leak, depth = current - sink * volume, leak + mass * volume, depth + 1
        if current <= sink * volume * max(_FEW_LAYERS - depth, 0):  # It has run out, or soon will.
            break
        passed = conductance / (conductance + leak)
        current, leak = current * passed, leak * passed
    if depth <= _FEW_LAYERS:
        return np.zeros(0, np.int64)
    spare = [v for vertices, _ in islice(walk, 1 + depth // _LAYERS_A_SPARE) for v in vertices]
    return np.array(risen + spare, np.int64)
