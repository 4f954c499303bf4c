"""A first iterate from another method's unfinished answer, which saves a step for each digit."""

import numpy as np

from ..network import Estimate, Network
from .arc_kernels import Arcs
from .scaling import Scaling


def near(
    net: Network, estimate: Estimate, scaling: Scaling, weight: np.ndarray, arc_weight: np.ndarray
) -> tuple[Arcs, np.ndarray]:
    """Arcs with one f·z, whose sum is the gap; and the resistors' drops. There must be no bound."""
    pins = net.problem.hypergraph.pins
    x = np.ldexp(estimate.x, scaling.shift - scaling.magnitude)
    product = np.ldexp(estimate.gap, -2 * scaling.magnitude) / net.arcs
    edges = slice(len(weight) - net.topology.edges, None)

    # The heads are turned upside down, so that every side of an edge lies below its centre.
    sides = np.append(net.tail_sizes, net.head_sizes)
    first = np.cumsum(sides) - sides
    height = np.append(x[pins[net.tail_pins]], -x[pins[net.head_pins]])
    flow = np.append(estimate.eta[net.tail_pins], -estimate.eta[net.head_pins]).clip(0)
    flow = np.ldexp(flow, -scaling.shift - scaling.magnitude)
    total, centre = np.add.reduceat(flow, first), np.maximum.reduceat(height, first)
    np.divide(np.add.reduceat(flow * height, first), total, out=centre, where=total > 0)

    # An edge must be wide enough for the flow that every arc is about to get.
    width = centre.reshape(2, -1).sum(axis=0)
    least = product * sides.reshape(2, -1).sum(axis=0) / weight[edges]
    wider = np.sqrt(width.clip(0) ** 2 + least)
    slack = np.repeat(centre + np.tile(wider - width, 2) / 2, sides) - height

    # Each arc keeps f − w·z.
    scale = arc_weight.astype(float)
    lead = flow - scale * slack
    larger = (abs(lead) + np.sqrt(lead * lead + 4 * scale * product)) / 2
    flow = np.where(lead > 0, larger, scale * product / larger)
    arcs = Arcs(flow, product / flow, slack - product / flow, arc_weight)
    pairs = x[pins[net.pair_pins]] - x[pins[net.pair_pins + 1]]
    masses = x[net.high[net.arcs + len(pairs) : len(net.high) - net.topology.edges]]
    return arcs, np.concatenate((pairs, masses, wider))
