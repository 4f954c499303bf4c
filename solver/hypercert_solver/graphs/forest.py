"""Maximum spanning forests, and the exact integer sums along them that Lemma 5.4 needs."""

import contextlib
from typing import NamedTuple

import numpy as np

from ..kernels import helper, kernel
from ..numbers import Exponents


def strongest_first(strength: np.ndarray, shift: Exponents = 0) -> tuple[np.ndarray, np.ndarray]:
    """``highest_first``, by the binary exponents of strength · 2^shift."""
    exponent = (strength.view(np.int64) >> 52).astype(np.int16)
    return highest_first(exponent + shift if isinstance(shift, np.ndarray) else exponent)


def highest_first(level: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The links in falling order of an integer, and each link's depth below the highest."""
    depth = level.max() - level if len(level) else level
    keys = depth.astype(np.min_scalar_type(depth.max(initial=0)))  # Short ones get a radix sort.
    return np.argsort(keys, kind="stable"), depth


@helper
def leader_of(leader: np.ndarray, node: int) -> int:
    """Union–find, with path splitting."""
    top = leader[node]
    while leader[top] != top:
        leader[node] = leader[top]
        node, top = top, leader[top]
    return top


@kernel
def join(order: np.ndarray, high: np.ndarray, low: np.ndarray, leader: np.ndarray) -> int:
    """Kruskal: keep at the front of order the links that close no cycle, and count them."""
    count = 0
    for i in range(len(order)):
        a, b = leader_of(leader, high[order[i]]), leader_of(leader, low[order[i]])
        if a != b:
            leader[min(a, b)] = max(a, b)
            order[count] = order[i]
            count += 1
    return count


class _Nodes(NamedTuple):
    degree: np.ndarray
    up: np.ndarray  # the link to the parent
    size: np.ndarray  # of the subtree
    peeled: np.ndarray  # every node but the roots, children first
    place: np.ndarray  # in depth-first order
    free: np.ndarray  # the place of the next child


@kernel
def _peel(links: np.ndarray, high: np.ndarray, low: np.ndarray, nodes: _Nodes) -> None:
    """Peel leaves to find each node's link up and subtree size; then number depth first."""
    degree, up, size, peeled, place, free = nodes
    for k in links:
        degree[high[k]] += 1
        degree[low[k]] += 1
        up[high[k]] ^= k  # Once a node is a leaf, only its one remaining link is left here.
        up[low[k]] ^= k
    count = 0
    for start in range(len(degree)):
        v = start
        while degree[v] == 1:
            parent = -v + high[up[v]] + low[up[v]]
            degree[v], peeled[count] = -1, v
            degree[parent] -= 1
            up[parent] ^= up[v]
            size[parent] += size[v]
            count, v = count + 1, parent
    following = 0
    for v in range(len(degree)):
        if degree[v] == 0:
            place[v], free[v] = following, following + 1
            following += size[v]
    for i in range(count - 1, -1, -1):
        v = peeled[i]
        parent = -v + high[up[v]] + low[up[v]]
        place[v], free[v] = free[parent], free[parent] + 1
        free[parent] += size[v]


class Forest:
    """A spanning forest that takes links in the given order of preference.

    Nodes are numbered depth first, so each subtree is a slice, and a sum over subtrees or along
    paths is one running total of integers.
    """

    def __init__(self, order: np.ndarray, high: np.ndarray, low: np.ndarray, nodes: int) -> None:
        self.high, self.low, self.nodes = high, low, nodes
        links = order.astype(np.int64)
        links = links[: join(links, high, low, np.arange(nodes, dtype=np.uint32))]
        degree, up, peeled, place, free = np.zeros((5, nodes), np.int64)
        size = np.ones(nodes, np.int64)
        _peel(links, high, low, _Nodes(degree, up, size, peeled, place, free))
        child = peeled[: len(links)]
        self.links = up[child]
        self._sign = 1 - 2 * (low[self.links] == child).view(np.int8)  # 1 if the child is high
        self._place, self._first, self._after = place, place[child], place[child] + size[child]
        self._root_places = np.sort(place[degree == 0])

    def trees(self) -> np.ndarray:
        """For each node, the number of its tree."""
        return np.searchsorted(self._root_places, self._place, side="right") - 1

    def potentials(self, drops: np.ndarray) -> np.ndarray:
        """Potentials that have these drops on ``links``, and are 0 at each root."""
        rise = drops * self._sign
        change = np.zeros(self.nodes + 1, drops.dtype)
        change[self._first] = rise
        np.subtract.at(change, self._after, rise)
        return np.cumsum(change)[self._place]

    def currents(self, demand: np.ndarray) -> np.ndarray:
        """The currents (high to low) on ``links`` alone by which each node sends out its demand."""
        running = np.zeros(self.nodes + 1, demand.dtype)
        running[1:][self._place] = demand
        np.add.accumulate(running, out=running)
        sent = running[self._after] - running[self._first]
        sent *= self._sign
        return sent

    def balance(self, current: np.ndarray, demand: np.ndarray) -> None:
        """Change the currents (high to low) on ``links`` so that each node sends out its demand."""
        current[self.links] = 0
        unsent = demand - outflow(current, self.high, self.low, self.nodes)
        current[self.links] = self.currents(unsent.astype(current.dtype, copy=False))

    def balanced(self, current: np.ndarray, demand: np.ndarray) -> np.ndarray:
        """``balance``, in 64 bits if each result is sure to fit. Sums may wrap round on the way."""
        with contextlib.suppress(OverflowError):
            short, wanted = current.astype(np.int64, copy=False), demand.astype(np.int64)
            unmet = wanted - outflow(short.astype(float), self.high, self.low, self.nodes)
            if abs(unmet).sum() + abs(short).max(initial=0) < 2.0**60:
                self.balance(short, wanted)
                return short
        current = current.astype(object, copy=False)
        self.balance(current, demand.astype(object, copy=False))
        return current


def outflow(current: np.ndarray, high: np.ndarray, low: np.ndarray, nodes: int) -> np.ndarray:
    """What each node sends out, exactly."""
    used, total = np.flatnonzero(current), np.zeros(nodes, current.dtype)
    np.add.at(total, high[used], current[used])
    np.subtract.at(total, low[used], current[used])
    return total
