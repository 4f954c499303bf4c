"""Exact minimum-cost flow on integers of any length, through LEMON's 64-bit network simplex.

Arcs have no capacity, costs are not negative, and every component is strongly connected. Long
costs and long supplies are both taken a window of bits at a time, highest first.
"""

import numpy as np

from .digraph import Digraph

_COST_BITS = 59  # For the cost of a whole path.
_SUPPLY_BITS = 38


def min_cost_flow(
    graph: Digraph, cost: np.ndarray, supply: np.ndarray, guess: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """An optimal flow, and π with π(head) − π(tail) ≤ cost, equal wherever there is flow.

    ``guess`` is any flow ≥ 0. Where it is large and free, the arc will go on carrying flow, so it
    is contracted and the library sees a far smaller network. If that proves wrong, less is.
    """
    guess = np.where(cost == 0, guess, 0)
    unsent = supply - graph.outflow(guess)
    if not unsent.any():
        return guess, np.zeros(graph.nodes, dtype=object)
    ample = 32 * int(abs(unsent).max())
    while True:
        heavy = np.flatnonzero(guess > ample)
        forest = graph.forest(heavy[np.argsort(-guess[heavy], kind="stable")])
        flow, potential = _solve_contracted(graph, forest.trees(), cost, unsent, guess)
        forest.balance(flow, supply)
        if not (flow[forest.links] < 0).any():
            return flow, potential
        ample *= 32


def _solve_contracted(
    graph: Digraph, cluster: np.ndarray, cost: np.ndarray, unsent: np.ndarray, guess: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    between = np.flatnonzero(cluster[graph.tail] != cluster[graph.head])
    small = Digraph(
        int(cluster.max()) + 1, cluster[graph.tail[between]], cluster[graph.head[between]]
    )
    supply = small.outflow(guess[between])
    np.add.at(supply, cluster, unsent)
    flow = guess.copy()
    flow[between], potential = _scale_costs(
        small, *(values.astype(object) for values in (cost[between], supply, guess[between]))
    )
    return flow, potential[cluster]


def _scale_costs(
    graph: Digraph, cost: np.ndarray, supply: np.ndarray, flow: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """After a level, arcs in use have reduced costs under 2^window. An arc dearer than a whole
    path of those is never needed, so its cost can be clipped."""
    arc_bits = _COST_BITS - graph.nodes.bit_length()
    window = arc_bits - graph.nodes.bit_length()
    hidden = max(0, int(cost.max(initial=0)).bit_length() - arc_bits)
    potential = np.zeros(graph.nodes, dtype=object)
    while True:
        reduced = (cost >> hidden) + potential[graph.tail] - potential[graph.head]
        reduced = np.minimum(reduced, 1 << arc_bits).astype(np.int64)
        flow, rise = _scale_supplies(graph, reduced, supply, np.where(reduced == 0, flow, 0))
        potential += rise.astype(object)
        if not hidden:
            return flow, potential
        potential <<= min(window, hidden)
        hidden -= min(window, hidden)


def _scale_supplies(
    graph: Digraph, cost: np.ndarray, supply: np.ndarray, flow: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Complete a flow that uses only arcs of cost 0."""
    potential = np.zeros(graph.nodes, np.int64)
    while (unsent := supply - graph.outflow(flow)).any():
        hidden = max(0, abs(unsent).sum().bit_length() - _SUPPLY_BITS)
        if hidden:
            flow = flow >> hidden << hidden
            # Rounding running totals keeps each component's sum at 0.
            order = np.argsort(graph.forest(np.arange(len(cost))).trees())
            running = np.cumsum((supply - graph.outflow(flow))[order]) >> hidden
            unsent[order] = np.diff(running, prepend=0)
        undoable = np.minimum(flow >> hidden, 4 << _SUPPLY_BITS).astype(np.int64)
        reduced = cost + potential[graph.tail] - potential[graph.head]
        change, rise = _simplex(graph, reduced, unsent.astype(np.int64), undoable)
        flow = flow + (change.astype(object) << hidden)
        potential += rise
    return flow, potential


def _simplex(
    graph: Digraph, cost: np.ndarray, supply: np.ndarray, undoable: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The cheapest change of flow, which may take back up to ``undoable`` on each arc."""
    import pylmcf

    back = np.flatnonzero(undoable)
    tail = np.concatenate((graph.tail, graph.head[back])).astype(np.int64)
    head = np.concatenate((graph.head, graph.tail[back])).astype(np.int64)
    capacity = np.concatenate((np.full(len(cost), np.iinfo(np.int64).max), undoable[back]))
    order = np.argsort(tail * graph.nodes + head, kind="stable")
    solver = pylmcf.Graph(graph.nodes, tail[order], head[order])
    solver.set_node_supply(supply)
    solver.set_edge_costs(np.concatenate((cost, np.zeros(len(back), np.int64)))[order])
    solver.set_edge_capacities(capacity[order])
    solver.solve()
    sent = np.empty(len(order), np.int64)
    sent[order] = solver.result()
    sent[back] -= sent[len(cost) :]
    return sent[: len(cost)], solver.potentials()
