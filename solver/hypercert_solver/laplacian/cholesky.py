"""Approximate Cholesky factors of a graph Laplacian, by sampled elimination (Kyng–Sachdeva).

Eliminating a node joins its neighbours in a clique; a random tree with the same expected
conductances stands in for it. Any spread of conductances is safe, as no pivot is a difference.
Nodes go in rounds, lowest degree first, and each link waits in the bucket of the end that goes
first. That needs no priority queue, reads memory in order, and leaves few branches to mispredict.
"""

from typing import NamedTuple

import numpy as np

from ..kernels import index, kernel, prefetch
from .sampling import UNIFORM, Links, draw_after, require_finite, sort_into
from .thinning import drop_faint, thin

_LINK = np.dtype([("a", np.uint32), ("b", np.uint32), ("weight", np.float64)], align=True)
_ROUND_SHARE = 0.4
_DEGREE_CLASSES = 256
_FAINT_BITS, _NEGLIGIBLE_BITS = 5, 48
_DENSE = 16  # Links a node.
_WORTH_THINNING = 20_000  # Links. Below that, the extra iterations cost more than is saved.
_SOON, _LATER = 16, 48  # Links ahead: their ends' ranks are fetched later on, then the bucket.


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


class _Entries(NamedTuple):
    """An eliminated node hands a ``share`` of its load on to each ``target``."""

    target: np.ndarray
    share: np.ndarray


class _Nodes(NamedTuple):
    resistance: np.ndarray  # to the rest, when it was eliminated
    entries: np.ndarray  # how many it has


class Factor:
    """The factor of one Laplacian after another, on the same nodes.

    One node of each component is never eliminated: it is the ground, and has resistance 0.

    Faint links beside stronger paths are left out. Where those paths are very long, as on a strip,
    such links add up, and the factor must be ``thorough``.
    """

    def __init__(self, nodes: int) -> None:
        self._size, self.thorough = nodes, False
        self._room = self._entries = _Entries(np.empty(0, np.uint32), np.empty(0))

    def factorize(self, high: np.ndarray, low: np.ndarray, conductance: np.ndarray) -> None:
        """Factor the Laplacian of these links. Their ends are ``uint32``."""
        require_finite(conductance)
        nodes = _Nodes(np.zeros(self._size), np.zeros(self._size, np.uint32))
        eliminated = self._eliminate_in_rounds(Links(conductance, high, low), nodes)
        self._renumber(np.concatenate((*eliminated, np.flatnonzero(nodes.entries == 0))), nodes)

    def _eliminate_in_rounds(self, graph: Links, nodes: _Nodes) -> list[np.ndarray]:
        """Write the entries, and return the nodes that each round eliminated."""
        size, used, eliminated = self._size, 0, []
        # The links, and after them the buckets. Memory that is never reached costs nothing.
        pool = np.empty(5 * len(graph.high) + 2 * size + 1, _LINK)
        live, (order, degree) = np.arange(size, dtype=np.uint32), np.zeros((2, size), np.uint32)
        tally = np.zeros(_DEGREE_CLASSES + 1, np.uint32)
        buckets = _Buckets(*np.zeros((3, size + 1), np.uint32))
        star = _Star(*np.zeros((2, size + 1), np.uint32), *np.zeros((2, size + 2)))
        links = drop_faint(graph, size, _NEGLIGIBLE_BITS if self.thorough else _FAINT_BITS, pool)
        while links:
            if links > max(_DENSE * len(live), _WORTH_THINNING):
                links = thin(pool[:links], live, buckets.rank)
            live = live[: _sort_by_degree(pool[:links], live, degree, tally, order)]
            chosen = order[: max(int(len(live) * _ROUND_SHARE), min(len(live), 32))]
            _fill_buckets(pool, links, order[: len(live)], len(chosen), degree, buckets)
            self._reserve(used, int(buckets.limit[len(chosen) - 1]) - links)
            used = _eliminate(pool, links, chosen, buckets, star, UNIFORM, nodes, self._room, used)
            links = int(buckets.cursor[len(chosen)])
            eliminated.append(chosen[nodes.entries[chosen] > 0])
        self._entries = _Entries(*(array[:used] for array in self._room))
        return eliminated

    def _renumber(self, order: np.ndarray, nodes: _Nodes) -> None:
        """Number the nodes as they were eliminated. Most entries then lie close, in the cache."""
        numbers = np.arange(len(order), dtype=np.uint32)
        self._in_turn, self._turn = order, np.empty_like(order)
        self._turn[order] = numbers
        self._nodes = _Nodes(*(array.take(order) for array in nodes))
        self._entries.target[:] = self._turn.astype(np.uint32).take(self._entries.target)
        self._source = np.repeat(numbers, self._nodes.entries)

    def _reserve(self, used: int, more: int) -> None:
        if used + more > len(self._room.share):
            larger = _Entries(*(np.empty(2 * (used + more), array.dtype) for array in self._room))
            for new, old in zip(larger, self._room, strict=True):
                new[:used] = old[:used]
            self._room = larger

    def solve(self, load: np.ndarray) -> tuple[np.ndarray, float]:
        """The potentials for a load, and the inner product of the two."""
        values = load.take(self._in_turn)
        energy = _substitute(values, self._nodes, self._source, self._entries)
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
    pool: np.ndarray,
    links: int,
    order: np.ndarray,
    later: int,
    degree: np.ndarray,
    buckets: _Buckets,
) -> None:
    """A bucket with room to spare for the first so many nodes; ``later`` is the next round's."""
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


@kernel
def _eliminate(
    pool: np.ndarray,
    begin: int,
    chosen: np.ndarray,
    buckets: _Buckets,
    star: _Star,
    uniform: np.ndarray,
    nodes: _Nodes,
    factor: _Entries,
    entries: int,
) -> int:
    """One round. Returns the number of entries that the factor has after it."""
    rank, cursor, limit = buckets
    slot, neighbour, weight, cumulative = star
    target, share = factor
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
                share[entry] = w * inverse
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
            nodes.resistance[v], nodes.entries[v] = inverse, count
            entries += count
    return entries


@kernel
def _substitute(
    potential: np.ndarray, nodes: _Nodes, source: np.ndarray, factor: _Entries
) -> float:
    """Turn a load into its potentials, in place.

    Forward, one flat loop has no branch to mispredict. Backward, a loop for each node is quicker,
    as its sum stays in a register.
    """
    target, share = factor
    for i in range(len(share)):
        potential[target[i]] += share[i] * potential[source[i]]
    energy, end = 0.0, len(share)
    for step in range(len(potential)):
        v = index(len(potential) - 1 - step)
        level, begin = potential[v] * nodes.resistance[v], end - int(nodes.entries[v])
        energy += level * potential[v]
        for i in range(begin, end):
            level += share[index(i)] * potential[target[index(i)]]
        potential[v], end = level, begin
    return energy
