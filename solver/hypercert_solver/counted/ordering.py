"""An order of elimination with little fill: approximate minimum degree (Amestoy, Davis and Duff).

A matrix is given by its *cliques*, the sets of nodes that it joins pair by pair. Eliminating a
node replaces the cliques that hold it by their union, so the fill is never written out.
"""

import heapq
from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np

_CROWDED = 4  # Times the root of the nodes: a node in more cliques than this waits until the end.


def columns(
    cliques: Iterable[Iterable[int]], nodes: int, ground: int, budget: float
) -> dict[int, np.ndarray] | None:
    """Each node in its turn, with the neighbours that it then has. The ground comes last.

    None if the factor would take more multiplications than the budget.
    """
    members = dict(enumerate(map(set, cliques)))
    held_by: list[set[int]] = [set() for _ in range(nodes)]
    for name, clique in members.items():
        for v in clique:
            held_by[v].add(name)
    most = _CROWDED * (10 + nodes**0.5)
    late = {ground, *(v for v, names in enumerate(held_by) if len(names) > most)}
    late_members = {name: members[name] & late for v in late for name in held_by[v]}
    for name, clique in late_members.items():
        members[name] -= clique
    degree = [sum(len(members[name]) - 1 for name in names) for names in held_by]
    waiting = [(count, v) for v, count in enumerate(degree) if v not in late]
    heapq.heapify(waiting)
    found: dict[int, np.ndarray] = {}

    def eliminate(alike: list[int], others: Iterable[int]) -> float:
        front = np.array([*alike, *others], np.int64)
        found.update((v, front[place:]) for place, v in enumerate(alike, 1))
        return (len(front) ** 3 - (len(front) - len(alike)) ** 3) / 6

    while waiting:
        count, pivot = heapq.heappop(waiting)
        if pivot in found or count != degree[pivot]:
            continue
        absorbed, name, alike = held_by[pivot], -1 - pivot, [pivot]
        union = set().union(*map(members.pop, absorbed)) - {pivot}
        for v in union:
            held_by[v] -= absorbed
        shared = Counter(chain.from_iterable(held_by[v] for v in union))
        outside = {other: len(members[other]) - inside for other, inside in shared.items()}
        for v in union:
            if beyond := sum(map(outside.__getitem__, held_by[v])):
                degree[v] = len(union) - 1 + beyond
                heapq.heappush(waiting, (degree[v], v))
            else:  # It has no other neighbours, so it can follow without any fill.
                alike.append(v)
            held_by[v].add(name)
        for other in [other for other, size in outside.items() if not size]:
            absorbed.add(other)
            for v in members.pop(other):
                held_by[v].remove(other)
        members[name] = union.difference(alike)
        late_members[name] = set().union(*(late_members.pop(other, ()) for other in absorbed))
        budget -= eliminate(alike, members[name] | late_members[name])
        # What is left is about as dense as this, at the least.
        if budget < (nodes - len(found)) * len(members[name]) ** 2 / 6:
            return None
    return found if eliminate([*(late - {ground}), ground], ()) < budget else None
