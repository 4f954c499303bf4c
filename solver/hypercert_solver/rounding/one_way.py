"""Exact repair of arcs whose flow runs backward."""

import numpy as np

from ..graphs import Digraph, Forest, min_cost_flow, outflow
from ..network import Network

_COST_BITS = 16


def turn_forward(
    network: Network, current: np.ndarray, demand: np.ndarray, order: np.ndarray, depth: np.ndarray
) -> None:
    """Change currents that meet the demand so that they still do, with no arc used backward.

    The backward flows are sent another way: by resistors and well-filled arcs as far as possible,
    and otherwise by the arcs of least slack. ``order`` and ``depth`` rank the links by strength.
    An arc is still used backward if only that will do.
    """
    arcs = network.arcs
    backward = np.flatnonzero(current[:arcs] > 0)
    if not len(backward):
        return
    ample = np.ones(len(current), dtype=bool)
    ample[:arcs] = current[:arcs] < -2 * current[backward].sum()
    current[backward] = 0
    forest = Forest(order[ample[order]], network.high, network.low, network.nodes)
    send_forward(network, current, demand, forest, depth)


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
