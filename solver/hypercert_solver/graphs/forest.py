"""Maximum spanning forests, and the exact integer sums along them that Lemma 5.4 needs."""

import contextlib
from typing import NamedTuple

import numpy as np

from ..kernels import helper, index, kernel, prefetch
from ..numbers import Exponents

_AHEAD = 16  # Links, or leaves.
_NODE = np.dtype(
    [(field, np.uint32) for field in ("degree", "parent", "link", "below")], align=True
)


def strongest_first(strength: np.ndarray, shift: Exponents = 0) -> tuple[np.ndarray, np.ndarray]:
    """``highest_first``, by the binary exponents of strength · 2^shift."""
    exponent = (strength.view(np.int64) >> 52).astype(np.int16)
    return highest_first(exponent + shift if isinstance(shift, np.ndarray) else exponent)


def highest_first(level: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The links in falling order of an integer, and each link's depth below the highest."""
    depth = level.max() - level if len(level) else level
    keys = depth.astype(np.min_scalar_type(depth.max(initial=0)))  # Short ones get a radix sort.
    return keys.argsort(kind="stable"), depth


@helper
def leader_of(leader: np.ndarray, node: int) -> int:
    """Union–find, with path splitting."""
    top = leader[node]
    while leader[top] != top:
        leader[node] = leader[top]
        node, top = top, leader[top]
    return top


def spanning(order: np.ndarray, high: np.ndarray, low: np.ndarray, nodes: int) -> np.ndarray:
    """Kruskal: the links that close no cycle, when they are taken in this order."""
    kept, leader = np.empty(nodes + 1, np.int64), np.arange(nodes, dtype=np.uint32)
    return kept[: _join(np.ascontiguousarray(order, np.int64), high, low, leader, kept)]


def leaders(high: np.ndarray, low: np.ndarray, nodes: int) -> np.ndarray:
    """For each node, the last of its component."""
    leader = np.arange(nodes, dtype=np.uint32)
    _join(np.arange(len(high)), high, low, leader, np.empty(nodes + 1, np.int64))
    while ((higher := leader[leader]) != leader).any():
        leader = higher
    return leader


@kernel
def _join(
    order: np.ndarray, high: np.ndarray, low: np.ndarray, leader: np.ndarray, kept: np.ndarray
) -> int:
    count = 0
    for i in range(len(order)):
        k, soon = index(order[i]), index(order[index(min(i + _AHEAD, len(order) - 1))])
        prefetch(leader, high[soon])
        prefetch(leader, low[soon])
        a, b = leader_of(leader, high[k]), leader_of(leader, low[k])
        leader[min(a, b)], kept[index(count)] = max(a, b), k
        count += int(a != b)
    return count


class _Subtrees(NamedTuple):
    """One below each link of the forest, children first. Each is a range of places."""

    links: np.ndarray
    sign: np.ndarray  # 1 if it hangs from the link's low end, and −1 if from its high end
    first: np.ndarray
    after: np.ndarray


@kernel
def _peel(
    high: np.ndarray, low: np.ndarray, nodes: np.ndarray, subtrees: _Subtrees, place: np.ndarray
) -> None:
    """Peel off leaves, which puts the links in order. Then give each node a place, depth first.

    A node holds the exclusive or of its neighbours, and of its links. At a leaf, one is left.
    """
    links, sign, first, after = subtrees
    for k in links:
        a, b = nodes[high[k]], nodes[low[k]]
        a["degree"], a["parent"], a["link"] = a["degree"] + 1, a["parent"] ^ low[k], a["link"] ^ k
        b["degree"], b["parent"], b["link"] = b["degree"] + 1, b["parent"] ^ high[k], b["link"] ^ k
    queue, end, count = place, 0, 0
    for v in range(len(nodes)):
        queue[index(end)] = v
        end += int(nodes[v]["degree"] == 1)
    peeled = after  # Until the last loop, ``first`` is measured from the parent's place.
    for i in range(len(nodes)):
        if i == end:
            break
        prefetch(nodes, nodes[index(queue[index(min(i + _AHEAD, end - 1))])]["parent"])
        v = queue[i]
        leaf = nodes[index(v)]
        if leaf["degree"]:  # Otherwise its only neighbour went first, and it is a root.
            parent = nodes[leaf["parent"]]
            peeled[index(count)], first[index(count)] = v, parent["below"] + 1
            parent["degree"], parent["below"] = (
                parent["degree"] - 1,
                parent["below"] + leaf["below"] + 1,
            )
            parent["parent"], parent["link"] = parent["parent"] ^ v, parent["link"] ^ leaf["link"]
            queue[index(end)] = leaf["parent"]
            end, count = end + int(parent["degree"] == 1), count + 1
    end = 0
    for v in range(len(nodes)):
        place[v] = end
        end += 0 if nodes[v]["degree"] else nodes[v]["below"] + 1
    for step in range(count):
        at = index(count - 1 - step)
        child = index(peeled[at])
        leaf = nodes[child]
        place[child] = first[at] = place[leaf["parent"]] + first[at]
        after[at], links[at] = first[at] + leaf["below"] + 1, leaf["link"]
        sign[at] = 1 if high[leaf["link"]] == child else -1


class Forest:
    """A spanning forest that takes links in the given order of preference.

    Nodes are numbered depth first, so each subtree is a slice, and a sum over subtrees or along
    paths is one running total of integers. The ends of the links are ``uint32``.
    """

    def __init__(self, order: np.ndarray, high: np.ndarray, low: np.ndarray, nodes: int) -> None:
        self.high, self.low, self.nodes = high, low, nodes
        self.links = links = spanning(order, high, low, nodes)
        self._sign, place = np.empty(len(links), np.int8), np.empty(nodes + 1, np.int64)
        self._first, self._after = np.empty(len(links), np.int64), np.empty(len(links), np.int64)
        subtrees = _Subtrees(links, self._sign, self._first, self._after)
        _peel(high, low, np.zeros(nodes, _NODE), subtrees, place)
        self._place = place[:-1]

    def trees(self) -> np.ndarray:
        """For each node, the number of its tree."""
        is_root = np.ones(self.nodes, dtype=bool)
        is_root[self._first] = False
        return is_root.cumsum()[self._place] - 1

    def potentials(self, drops: np.ndarray) -> np.ndarray:
        """Potentials that have these drops on ``links``, and are 0 at each root."""
        rise = drops * self._sign
        change = np.zeros(self.nodes + 1, drops.dtype)
        change[self._first] = rise
        np.subtract.at(change, self._after, rise)
        return np.add.accumulate(change, out=change)[self._place]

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
            if abs(unmet).sum() + max(-int(short.min(initial=0)), short.max(initial=0)) < 2.0**60:
                self.balance(short, wanted)
                return short
        current = current.astype(object, copy=False)
        self.balance(current, demand.astype(object, copy=False))
        return current


def outflow(current: np.ndarray, high: np.ndarray, low: np.ndarray, nodes: int) -> np.ndarray:
    """What each node sends out, exactly."""
    total = np.zeros(nodes, current.dtype)
    if current.dtype != object and high.dtype == np.uint32:
        add_outflow(current, high, low, total)
        return total
    (used,) = current.nonzero()
    np.add.at(total, high[used], current[used])
    np.subtract.at(total, low[used], current[used])
    return total


@kernel
def add_outflow(current: np.ndarray, high: np.ndarray, low: np.ndarray, total: np.ndarray) -> None:
    """Add to each node what the links carry out of it."""
    for k in range(len(current)):
        total[high[k]] += current[k]
        total[low[k]] -= current[k]
