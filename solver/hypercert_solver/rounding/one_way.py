"""Exact repair of arcs whose flow runs backward."""

import numpy as np

from ..graphs import Digraph, Forest, highest_first, min_cost_flow, outflow
from ..network import Network

_COST_BITS = 16


def turned_forward(network: Network, current: np.ndarray, depth: np.ndarray) -> np.ndarray:
    """Currents with the same outflow at every node, and no arc used backward unless it must be.

    The backward flows are sent another way: by resistors and well-filled arcs as far as possible,
    and otherwise by the arcs of least slack. ``depth`` says how weak each link is.
    """
    arcs, high, low = network.arcs, network.high, network.low
    backward = np.flatnonzero(current[:arcs] > 0)
    if not len(backward):
        return current
    ample = np.ones(len(current), dtype=bool)
    ample[:arcs] = current[:arcs] < -2 * current[backward].sum()
    demand, current = outflow(current, high, low, network.nodes), current.copy()
    current[backward] = 0
    order = highest_first(-depth)[0]
    forest = Forest(order[ample[order]], high, low, network.nodes)
    send_forward(network, current, demand, forest, depth)
    return current


def send_forward(
    network: Network, current: np.ndarray, demand: np.ndarray, forest: Forest, depth: np.ndarray
) -> None:
    """Meet the demand, either way along the forest and only forward between its trees."""
    high, low = network.high, network.low
    cluster = forest.trees()
    unsent = np.zeros(cluster.max() + 1, current.dtype)
    np.add.at(unsent, cluster, demand - outflow(current, high, low, network.nodes))
    if unsent.any():
        between = np.flatnonzero(cluster[high] != cluster[low])
        graph = Digraph(len(unsent), cluster[low[between]], cluster[high[between]])
        weaker = (depth[between] - depth[between].min()).astype(np.int64)
        slack = 1 << weaker * _COST_BITS // max(int(weaker.max()), 2 * _COST_BITS)
        cost = np.append(slack, np.full(len(between), len(unsent) << _COST_BITS))
        flow, _ = min_cost_flow(
            graph.with_reversed(slice(None)), cost, unsent, np.zeros(len(cost), current.dtype)
        )
        current[between] -= flow[: len(between)] - flow[len(between) :]
    forest.balance(current, demand)
