"""Choosing the forest whose drops fix the rounded x.

The strongest links keep their drops, so the mismatches end on weak arcs. Where that turns one
negative, its pin *intrudes* beyond its edge's end. That is dear if the edge is heavy, and it is
far cheaper to move the pin: its arc joins the forest, with a drop of 0.
"""

import numpy as np

from ..graphs import Forest, strongest_first
from .iterate import Iterate

_MOST_ROUNDS = 6
_WORTH_MOVING = 2.0**-12  # Of the allowed cost.


def without_intruders(
    iterate: Iterate, forest: Forest, strength: np.ndarray, allowed: float
) -> tuple[Forest, np.ndarray]:
    """A forest under which they cost less than is allowed, as a rule; and the arcs to be closed.

    It starts from that of these strengths, and raises some. All links must have one scale.
    """
    net, (_, slack, mismatch, _) = iterate.network, iterate.arcs
    true_drop, closed = slack + mismatch, np.zeros(0, np.int64)
    if _costs(iterate, true_drop)[2].sum() < allowed:
        return forest, closed
    change = np.zeros(len(strength))
    change[: net.arcs] = -mismatch
    for attempt in range(_MOST_ROUNDS):
        shift = forest.potentials(change[forest.links])
        rise = shift[net.high[: net.arcs]] - shift[net.low[: net.arcs]]
        arcs, weight, cost = _costs(iterate, true_drop + rise)
        if cost.sum() < allowed:
            break
        dear = cost > _WORTH_MOVING * allowed
        arcs = arcs[dear]
        strength[arcs] = np.maximum(strength[arcs], weight[dear] * 2**attempt)
        change[arcs], closed = -true_drop[arcs], np.append(closed, arcs)
        forest = Forest(strongest_first(strength)[0], net.high, net.low, net.nodes)
    return forest, closed


def _costs(iterate: Iterate, drop: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The pins' arcs whose drop is negative, their edges' weights, and what each adds to P."""
    (arcs,) = (drop[: iterate.network.pin_arcs] < 0).nonzero()
    edge, depth = iterate.network.resistor_of(arcs), -drop[arcs]
    weight = iterate.weight[edge]
    return arcs, weight, weight * depth * (depth / 2 + abs(iterate.drop[edge]))
