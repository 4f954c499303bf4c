"""Approximate Cholesky factors of a graph Laplacian, by sampled elimination (Kyng–Sachdeva).

Eliminating a node joins its neighbours in a clique; a random tree with the same expected
conductances stands in for it. Any spread of conductances is safe, as no pivot is a difference.
Nodes go in rounds, lowest degree first, and each link waits in the bucket of the end that goes
first. That needs no priority queue, reads memory in order, and leaves few branches to mispredict.
"""

import math
from typing import NamedTuple

import numpy as np

from ..kernels import index, is_long, kernel, prefetch
from .sampling import UNIFORM, Links, draw_after, sort_into
from .substitution import Triangle, substitute
from .thinning import LEVELS, drop_faint, thin

_LINK = np.dtype([("a", np.uint32), ("b", np.uint32), ("weight", np.float64)], align=True)
_ROUND_SHARE = 0.4
_DEGREE_CLASSES = 256
_FAINT_BITS, _NEGLIGIBLE_BITS = 5, 48
_NOT_YET = 2**32 - 1  # The turn of a node that is still there.
_DENSE = 16  # Links a node.
_WORTH_THINNING = 20_000  # Links. Below that, the extra iterations cost more than is saved.
_SOON, _LATER = 16, 48  # Links ahead: their ends' ranks are fetched later on, then the bucket.

_substitute = kernel(substitute)


class _Buckets(NamedTuple):
    """Where links wait in the pool: with each node of a round, and last for the next round."""

    rank: np.ndarray  # by node: its bucket
    cursor: np.ndarray  # by bucket: its first free place
    limit: np.ndarray  # by bucket: its end


class _Star(NamedTuple):
    """Scratch space for the neighbours of the node that is being eliminated."""

    slot: np.ndarray  # by node: 1 + its place in the list, or 0
    neighbour: np.ndarray
    weight: np.ndarray
    cumulative: np.ndarray


class _Scratch:
    """For a graph of so many links. Memory that is never reached costs nothing."""

    def __init__(self, nodes: int, links: int) -> None:
        self.links = links
        self.pool = np.empty(5 * links + 2 * nodes + 1, _LINK)  # The links, then the buckets.
        self.numbers = np.arange(nodes, dtype=np.uint32)
        self.live, self.order, self.degree = np.empty((3, nodes), np.uint32)
        self.tally = np.empty(max(_DEGREE_CLASSES + 1, LEVELS), np.uint32)
        self.buckets = _Buckets(*np.zeros((3, nodes + 1), np.uint32))
        self.star = _Star(*np.zeros((2, nodes + 1), np.uint32), *np.zeros((2, nodes + 2)))


class Factor:
    """The factor of one Laplacian after another, on the same nodes.

    One node of each component is never eliminated: it is the ground, and has resistance 0.

    Faint links beside stronger paths are left out. Where those paths are very long, as on a strip,
    such links add up, and the factor must be ``thorough``.
    """

    def __init__(self, nodes: int) -> None:
        self._size, self.thorough = nodes, False
        self._scratch: _Scratch | None = None
        self.triangle = Triangle.empty(nodes)

    def factorize(self, high: np.ndarray, low: np.ndarray, conductance: np.ndarray) -> None:
        """Factor the Laplacian of these links. Their ends are ``uint32``."""
        scratch, self._scratch = self._scratch, None
        if scratch is None or scratch.links < len(high):
            scratch = _Scratch(self._size, len(high))
        scratch.live[:] = scratch.order[:] = scratch.numbers
        bits = _NEGLIGIBLE_BITS if self.thorough else _FAINT_BITS
        graph = Links(conductance, high, low)
        links = drop_faint(graph, bits, scratch.pool, scratch.order, scratch.tally)
        self._eliminate_in_rounds(links, scratch)
        if not is_long(high):  # A small graph saves the time, and a large one the memory.
            self._scratch = scratch

    def _eliminate_in_rounds(self, links: int, scratch: _Scratch) -> None:
        pool, order, degree, buckets = scratch.pool, scratch.order, scratch.degree, scratch.buckets
        live, done, used = self._size, 0, 0
        self.triangle.turn.fill(_NOT_YET)
        while links:
            if links > _DENSE * live and links > _WORTH_THINNING:
                links = thin(pool[:links], scratch.live[:live], buckets.rank)
            live = _sort_by_degree(pool[:links], scratch.live[:live], degree, scratch.tally, order)
            chosen = max(int(live * _ROUND_SHARE), min(live, 32))
            room = _fill_buckets(pool, links, order[:live], chosen, degree, buckets)
            if used + room > len(self.triangle.share):
                self.triangle = self.triangle.with_room(used, 2 * (used + max(room, 2 * links)))
            links, done, used = _eliminate(
                pool,
                links,
                order[:chosen],
                buckets,
                scratch.star,
                UNIFORM,
                self.triangle,
                done,
                used,
            )
        _renumber(self.triangle, done, used)

    def solve(self, load: np.ndarray) -> tuple[np.ndarray, float]:
        """The potentials for a load, and the inner product of the two."""
        potential = np.zeros(len(load))
        return potential, _substitute(self.triangle, load, potential, math.inf)


@kernel
def _sort_by_degree(
    links: np.ndarray, live: np.ndarray, degree: np.ndarray, tally: np.ndarray, order: np.ndarray
) -> int:
    """Keep the nodes that still have links, count them, and list them by rising degree."""
    for i in range(len(live)):
        degree[live[i]] = 0
    for k in range(len(links)):
        degree[links[k]["a"]] += 1
        degree[links[k]["b"]] += 1
    for d in range(_DEGREE_CLASSES + 1):
        tally[d] = 0
    count = 0
    for i in range(len(live)):
        live[count] = v = live[i]
        count += int(degree[v] > 0)
        tally[min(degree[v], _DEGREE_CLASSES - 1) + 1] += degree[v] > 0
    for d in range(_DEGREE_CLASSES):
        tally[d + 1] += tally[d]
    for i in range(count):
        d = min(degree[live[i]], _DEGREE_CLASSES - 1)
        order[tally[d]] = live[i]
        tally[d] += 1
    return count


@kernel
def _fill_buckets(
    pool: np.ndarray,
    links: int,
    order: np.ndarray,
    later: int,
    degree: np.ndarray,
    buckets: _Buckets,
) -> int:
    """A bucket with room to spare for the first so many nodes; ``later`` is the next round's.

    Returns the room in all of them.
    """
    rank, cursor, limit = buckets
    end = links
    for r in range(len(order)):
        rank[order[r]] = min(r, later)
    for r in range(later):
        cursor[r] = end
        end += 2 * int(degree[order[r]]) + 2
        limit[r] = end
    cursor[later], limit[later] = 0, end
    for k in range(links):
        soon = pool[index(min(k + _SOON, links - 1))]
        later_on = pool[index(min(k + _LATER, links - 1))]
        prefetch(rank, later_on["a"])
        prefetch(rank, later_on["b"])
        prefetch(pool, cursor[min(rank[soon["a"]], rank[soon["b"]])])
        a, b, weight = pool[k]["a"], pool[k]["b"], pool[k]["weight"]
        owner = min(rank[a], rank[b])
        link = pool[cursor[owner]]
        link["a"], link["b"], link["weight"] = a, b, weight
        cursor[owner] += 1
    return end - links


@kernel
def _eliminate(
    pool: np.ndarray,
    begin: int,
    chosen: np.ndarray,
    buckets: _Buckets,
    star: _Star,
    uniform: np.ndarray,
    factor: Triangle,
    done: int,
    entries: int,
) -> tuple[int, int, int]:
    """One round. Counts the links that are left, the nodes that are done, and the entries."""
    rank, cursor, limit = buckets
    slot, neighbour, weight, cumulative = star
    target, share = factor.target, factor.share
    later = len(chosen)
    for r in range(later):
        if r + 3 < later:
            coming = chosen[r + 3]
            prefetch(rank, coming)
            for at in range(int(limit[r + 2]), int(cursor[r + 3])):
                u = pool[index(at)]["a"] ^ pool[index(at)]["b"] ^ coming
                prefetch(slot, u)
                prefetch(rank, u)
        v, count = chosen[r], 0
        for at in range(begin, int(cursor[r])):  # Merge parallel links.
            link = pool[index(at)]
            u = link["a"] ^ link["b"] ^ v
            prefetch(cursor, rank[u])
            prefetch(limit, rank[u])
            seen = int(slot[u])
            place = seen - 1 if seen else count
            weight[index(count)] = 0
            weight[index(place)] += link["weight"]
            neighbour[index(place)], slot[u] = u, place + 1
            count += int(seen == 0)
        begin = int(limit[r])
        if count == 0:
            continue
        sort_into(weight, neighbour, count, share, target, entries)
        total = 0.0
        for i in range(count):
            slot[neighbour[i]] = 0
            prefetch(pool, cursor[rank[neighbour[i]]])
            total += share[index(entries + i)]
            cumulative[i + 1] = total
        postponed, inverse = rank[v] == later, 1 / total
        for i in range(count):
            entry = index(entries + i)
            a, b, w = target[entry], v, share[entry]
            if not postponed:  # Join a to one heavier neighbour, drawn by weight.
                share[entry], factor.source[entry] = w * inverse, done
                if i == count - 1:
                    break
                heavier = total - cumulative[i + 1]
                j = draw_after(i, cumulative, count, uniform, entries + i)
                b, w = target[index(entries + j)], w * inverse * heavier
            owner = min(rank[a], rank[b])
            while cursor[owner] == limit[owner]:
                rank[chosen[owner]] = later  # Its degree has doubled: it waits a round.
                owner = min(rank[a], rank[b])
            link = pool[cursor[owner]]
            link["a"], link["b"], link["weight"] = a, b, w
            cursor[owner] += 1
        if not postponed:
            entries += count
            factor.turn[v], factor.resistance[done], factor.starts[done + 1] = (
                done,
                inverse,
                entries,
            )
            done += 1
    return int(cursor[later]), done, entries


@kernel
def _renumber(factor: Triangle, done: int, entries: int) -> None:
    """Give the grounds the last turns, and name each target by its turn."""
    turn, target = factor.turn, factor.target
    for v in range(len(turn)):
        if turn[v] == _NOT_YET:
            turn[v], factor.resistance[done], factor.starts[done + 1] = done, 0.0, entries
            done += 1
    for i in range(entries):
        target[i] = turn[target[i]]
