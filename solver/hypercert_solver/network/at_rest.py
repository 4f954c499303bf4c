"""Optima at which no edge and no mass carries any current.

The optimum is then often the constant that the tolerance leaves out, so only a gap of exactly 0
will pass. Floats would never get there, and need not: such an x is found by comparing bounds.
"""

import numpy as np

from certify import Problem

from ..graphs import Digraph
from .bounds import Bounds


def resting_potentials(problem: Problem, bounds: Bounds) -> np.ndarray | None:
    """An x that is optimal with η = 0, in the unit of the bounds, and 0 at every free mass."""
    graph, n, free = problem.hypergraph, problem.n, ~problem.fixed
    demand, massive = problem.demand.numerators, problem.massive & free
    up, down = free & (demand > 0), free & (demand < 0)
    if (up & ~bounds.has_most).any() or (down & ~bounds.has_least).any():
        return None
    # A demand presses its vertex against a bound, and a mass pulls it as near to 0 as it can go.
    held = up | down | massive
    wanted = np.where(up, bounds.most, np.where(down, bounds.least, bounds.nearest_to_zero()))
    if wanted[massive].any():
        return None
    least, most = np.where(held, wanted, bounds.least), np.where(held, wanted, bounds.most)
    has_most = held | bounds.has_most

    # Each vertex takes the least value that leaves no head below its tail.
    sources = np.flatnonzero(held | bounds.has_least)
    sources = sources[np.argsort(-least[sources], kind="stable")]
    pin, edge = graph.pins, n + graph.pin_edge
    tail = np.append(pin[graph.in_tail], edge[graph.in_head])
    head = np.append(edge[graph.in_tail], pin[graph.in_head])
    source = Digraph(n + graph.m, tail, head).first_to_reach(sources)[:n]

    # One that nothing holds up goes as low as any bound of its component.
    limits = np.append(least[sources], most[has_most])
    component = graph.components[np.append(sources, np.flatnonzero(has_most))]
    lowest = np.zeros(n, dtype=object)
    lowest[component] = limits
    np.minimum.at(lowest, component, limits)
    x = lowest[graph.components]
    x[source >= 0] = least[sources[source[source >= 0]]]
    return None if (x[has_most] > most[has_most]).any() else x
