"""Approximate Cholesky factors of a graph Laplacian, by sampled elimination (Kyng–Sachdeva).

Eliminating a node joins its neighbours in a clique; a random tree with the same expected
conductances stands in for it. Any spread of conductances is safe, as no pivot is a difference.
Nodes go in rounds, lowest degree first, and each link waits in the bucket of the end that goes
first. That needs no priority queue, reads memory in order, and leaves few branches to mispredict.
"""

from typing import Any

import numpy as np

from ..kernels import index, kernel, prefetch
from .sampling import UNIFORM, draw_after, sort_into
from .thinning import thin

_ROUND_SHARE = 0.4
_DEGREE_CLASSES = 256
_DENSE = 16  # Links a node.
_WORTH_THINNING = 20_000  # Links. Below that, the extra iterations cost more than is saved.


class Factor:
    """The factor of one Laplacian after another, on the same nodes and in the same memory.

    Entry i hands ``share[i]`` of the load at ``source[i]`` on to ``target[i]``. One node of each
    component is never eliminated: it is the ground, and has resistance 0.
    """

    def __init__(self, nodes: int, most_links: int, real: np.dtype) -> None:
        record = [("a", np.uint32), ("b", np.uint32), ("weight", real)]
        # The links, and after them the buckets. Memory that is never reached costs nothing.
        self.pool = np.empty(5 * most_links + 2 * nodes + 1, np.dtype(record, align=True))
        self._live, self._order, self._degree, self._rank = np.zeros((4, nodes), np.uint32)
        self._slot, self._neighbour = np.zeros((2, nodes + 1), np.uint32)
        self._cursor, self._limit = np.zeros((2, nodes + 1), np.uint32)
        self._tally = np.zeros(_DEGREE_CLASSES + 1, np.uint32)
        self._weight, self._cumulative = np.zeros((2, nodes + 2), real)
        self._resistance = np.zeros(nodes, real)
        self._source, self._target, self._share = (np.empty(0, t) for _, t in record)
        self._entries = 0

    def compute(self, links: int) -> None:
        """Factor the first so many links of ``pool``, and use them up."""
        live, entries, eliminated = len(self._live), 0, []
        self._live[:] = np.arange(live)
        self._resistance[:] = 0
        while links:
            if links > max(_DENSE * live, _WORTH_THINNING) and not self.pool.dtype.hasobject:
                links = thin(self.pool[:links], self._live[:live], self._rank)
            live = _sort_by_degree(
                self.pool[:links], self._live[:live], self._degree, self._tally, self._order
            )
            chosen = self._order[: max(int(live * _ROUND_SHARE), min(live, 32))]
            buckets = (chosen, self._rank, self._cursor, self._limit)
            _fill_buckets(self.pool, links, self._order[:live], self._degree, *buckets)
            self._reserve(entries, int(self._limit[len(chosen) - 1]) - links)
            entries = _eliminate(
                self.pool, links, *buckets, self._slot, self._neighbour, self._weight,
                self._cumulative, UNIFORM, self._resistance, self._source, self._target,
                self._share, entries,
            )  # fmt: skip
            links = int(self._cursor[len(chosen)])
            eliminated.append(chosen[self._resistance[chosen] != 0])
        self._renumber(
            np.concatenate((*eliminated, np.flatnonzero(self._resistance == 0))), entries
        )

    def _renumber(self, order: np.ndarray, entries: int) -> None:
        """Number the nodes as they were eliminated. Most entries then lie close, in the cache."""
        self._in_turn, self._turn, self._entries = order, np.empty_like(order), entries
        self._turn[order] = np.arange(len(order))
        self._resistance, turn = self._resistance[order], self._turn.astype(np.uint32)
        for nodes in (self._source[:entries], self._target[:entries]):
            nodes[:] = turn.take(nodes)

    def _reserve(self, used: int, more: int) -> None:
        if used + more > len(self._share):
            old = (self._source, self._target, self._share)
            new = [np.empty(2 * (used + more), array.dtype) for array in old]
            for larger, array in zip(new, old, strict=True):
                larger[:used] = array[:used]
            self._source, self._target, self._share = new

    def solve(self, load: np.ndarray) -> tuple[np.ndarray, Any]:
        """The potentials for a load, and the inner product of the two."""
        values, share = load.take(self._in_turn), self._share[: self._entries]
        energy = _substitute(values, self._resistance, self._source, self._target, share)
        return values.take(self._turn), energy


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
    for d in range(len(tally)):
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
    pool: np.ndarray, links: int, order: np.ndarray, degree: np.ndarray, chosen: np.ndarray,
    rank: np.ndarray, cursor: np.ndarray, limit: np.ndarray,
) -> None:  # fmt: skip
    """A bucket for each chosen node, with room to spare; the last is the next round's links."""
    later, end = len(chosen), links
    for r in range(len(order)):
        rank[order[r]] = min(r, later)
    for r in range(later):
        cursor[r] = end
        end += 2 * int(degree[chosen[r]]) + 2
        limit[r] = end
    cursor[later], limit[later] = 0, end
    for k in range(links):
        soon, later_on = pool[index(min(k + 16, links - 1))], pool[index(min(k + 48, links - 1))]
        prefetch(rank, later_on["a"])
        prefetch(rank, later_on["b"])
        prefetch(pool, cursor[min(rank[soon["a"]], rank[soon["b"]])])
        a, b, weight = pool[k]["a"], pool[k]["b"], pool[k]["weight"]
        owner = min(rank[a], rank[b])
        link = pool[cursor[owner]]
        link["a"], link["b"], link["weight"] = a, b, weight
        cursor[owner] += 1


@kernel
def _eliminate(
    pool: np.ndarray, begin: int, chosen: np.ndarray, rank: np.ndarray, cursor: np.ndarray,
    limit: np.ndarray, slot: np.ndarray, neighbour: np.ndarray, weight: np.ndarray,
    cumulative: np.ndarray, uniform: np.ndarray, resistance: np.ndarray, source: np.ndarray,
    target: np.ndarray, share: np.ndarray, entries: int,
) -> int:  # fmt: skip
    """One round. Returns the number of entries that the factor has after it."""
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
        total = cumulative[0]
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
                source[entry], share[entry] = v, w * inverse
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
            resistance[v] = inverse
            entries += count
    return entries


@kernel
def _substitute(
    potential: np.ndarray, resistance: np.ndarray, source: np.ndarray,
    target: np.ndarray, share: np.ndarray,
) -> Any:  # fmt: skip
    """Turn a load into its potentials, in place."""
    for i in range(len(share)):
        potential[target[i]] += share[i] * potential[source[i]]
    energy = potential[0] * 0
    for v in range(len(potential)):
        energy += potential[v] * potential[v] * resistance[v]
        potential[v] *= resistance[v]
    for step in range(len(share)):
        back = index(len(share) - 1 - step)
        potential[source[back]] += share[back] * potential[target[back]]
    return energy
