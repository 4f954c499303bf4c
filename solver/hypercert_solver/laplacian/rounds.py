"""The kernels of a round of elimination.

Each link waits in the bucket of the end that goes first. That needs no priority queue, reads memory
in order, and leaves few branches to mispredict.
"""

from typing import NamedTuple

import numpy as np

from ..kernels import index, kernel, prefetch
from .sampling import draw_after, sort_into
from .substitution import Triangle

DEGREE_CLASSES = 256
NEVER = 2**32 - 1  # The turn of a node that is still there, and the limit of a bucket with none.
_SOON, _LATER = 16, 48  # Links ahead: their ends' ranks are fetched later on, then the bucket.


class Buckets(NamedTuple):
    """Where links wait in the pool: with each node of a round, and last for the next round."""

    rank: np.ndarray  # by node: its bucket
    cursor: np.ndarray  # by bucket: its first free place
    limit: np.ndarray  # by bucket: its end


class Star(NamedTuple):
    """Scratch space for the neighbours of the node that is being eliminated."""

    slot: np.ndarray  # by node: 1 + its place in the list, or 0
    neighbour: np.ndarray
    weight: np.ndarray
    cumulative: np.ndarray


@kernel
def sort_by_degree(
    links: np.ndarray, live: np.ndarray, degree: np.ndarray, tally: np.ndarray, order: np.ndarray
) -> int:
    """Keep the nodes that still have links, count them, and list them by rising degree."""
    for i in range(len(live)):
        degree[live[i]] = 0
    for k in range(len(links)):
        degree[links[k]["a"]] += 1
        degree[links[k]["b"]] += 1
    for d in range(DEGREE_CLASSES + 1):
        tally[d] = 0
    count = 0
    for i in range(len(live)):
        live[count] = v = live[i]
        count += int(degree[v] > 0)
        tally[min(degree[v], DEGREE_CLASSES - 1) + 1] += degree[v] > 0
    for d in range(DEGREE_CLASSES):
        tally[d + 1] += tally[d]
    for i in range(count):
        d = min(degree[live[i]], DEGREE_CLASSES - 1)
        order[tally[d]] = live[i]
        tally[d] += 1
    return count


@kernel
def fill_buckets(
    pool: np.ndarray,
    links: int,
    order: np.ndarray,
    middle: int,
    later: int,
    degree: np.ndarray,
    buckets: Buckets,
) -> int:
    """A bucket with room to spare for the first so many nodes; ``later`` is the next round's.

    Two threads can take the nodes before the ``middle`` and the others, as no link joins those: the
    second end of such a link waits a round. Returns the end of the last bucket.
    """
    rank, cursor, limit = buckets
    end = links
    for r in range(len(order)):
        rank[order[r]] = min(r, later)
    for r in range(later):
        cursor[r] = end
        end += 2 * int(degree[order[r]]) + 2
        limit[r] = end
    cursor[later], limit[later] = 0, NEVER
    for k in range(links):
        soon = pool[index(min(k + _SOON, links - 1))]
        later_on = pool[index(min(k + _LATER, links - 1))]
        prefetch(rank, later_on["a"])
        prefetch(rank, later_on["b"])
        prefetch(pool, cursor[min(rank[soon["a"]], rank[soon["b"]])])
        a, b, weight = pool[k]["a"], pool[k]["b"], pool[k]["weight"]
        owner, other = min(rank[a], rank[b]), max(rank[a], rank[b])
        if (owner < middle) & (middle <= other) & (other < later):
            rank[order[other]] = later
        link = pool[cursor[owner]]
        link["a"], link["b"], link["weight"] = a, b, weight
        cursor[owner] += 1
    return end


@kernel
def eliminate(
    pool: np.ndarray,
    begin: int,
    chosen: np.ndarray,
    first: int,
    last: int,
    buckets: Buckets,
    star: Star,
    uniform: np.ndarray,
    factor: Triangle,
    done: int,
    entries: int,
) -> tuple[int, int, int]:
    """Those of the chosen nodes from first to last, whose buckets ``begin`` there in the pool.

    Returns the end of the links for the next round, and the counts of nodes done and of entries.
    """
    rank, cursor, limit = buckets
    slot, neighbour, weight, cumulative = star
    target, share = factor.target, factor.share
    later = len(chosen)
    for r in range(first, last):
        if r + 3 < last:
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
def renumber(factor: Triangle, done: int, entries: int) -> None:
    """Give the grounds the last turns, and name each target by its turn."""
    turn, target = factor.turn, factor.target
    for v in range(len(turn)):
        if turn[v] == NEVER:
            turn[v], factor.resistance[done], factor.starts[done + 1] = done, 0.0, entries
            done += 1
    for i in range(entries):
        target[i] = turn[target[i]]
