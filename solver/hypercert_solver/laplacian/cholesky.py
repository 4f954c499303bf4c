"""Approximate Cholesky factors of a graph Laplacian, by sampled elimination (Kyng–Sachdeva).

Eliminating a node joins its neighbours in a clique; a random tree with the same expected
conductances stands in for it. Any spread of conductances is safe, as no pivot is a difference.
Nodes go in rounds, lowest degree first. A large round has two *sides* that no link joins, and two
threads eliminate them, and later solve with them, at once.
"""

import math
from functools import cached_property

import numpy as np

from ..kernels import Workspace, is_long, together
from .rounds import (
    DEGREE_CLASSES,
    NEVER,
    Buckets,
    Star,
    eliminate,
    fill_buckets,
    renumber,
    sort_by_degree,
)
from .sampling import UNIFORM, Links
from .substitution import Sides, Triangle, substitute_in_halves
from .thinning import LEVELS, drop_faint, thin

_LINK = np.dtype([("a", np.uint32), ("b", np.uint32), ("weight", np.float64)], align=True)
_ROUND_SHARE = 0.55
_FAINT_BITS, _NEGLIGIBLE_BITS = 5, 48
_DENSE = 16  # Links a node.
_STALLED = 0.85  # Of its links: a round that leaves fewer is gaining enough, as on a 3-D grid.
_WORTH_THINNING = 20_000  # Links. Below that, the extra iterations cost more than is saved.
_WORTH_TWO_SIDES = 60_000  # Links in a round.
_WORTH_TWO_SWEEPS = 450_000  # Entries in a round, which a solve then shares out.


class _Scratch:
    """For a graph of so many links. Memory that is never reached costs nothing."""

    def __init__(self, nodes: int, links: int, workspace: Workspace) -> None:
        self.nodes, self.links = nodes, links
        # The links, then the buckets, then the links that the second side leaves.
        self.pool = workspace.empty(6 * links + 2 * nodes + 1, _LINK)
        self.numbers = np.arange(nodes, dtype=np.uint32)
        self.live, self.order, self.degree = np.empty((3, nodes), np.uint32)
        self.tally = np.empty(max(DEGREE_CLASSES + 1, LEVELS), np.uint32)
        self.buckets, self.star = Buckets(*np.zeros((3, nodes + 1), np.uint32)), self._star()

    def _star(self) -> Star:
        return Star(*np.zeros((2, self.nodes + 1), np.uint32), *np.zeros((2, self.nodes + 2)))

    @cached_property
    def second_star(self) -> Star:
        return self._star()


class Factor:
    """The factor of one Laplacian after another, on the same nodes.

    One node of each component is never eliminated: it is the ground, and has resistance 0.

    Faint links beside stronger paths are left out. Where those paths are very long, as on a strip,
    such links add up, and the factor must be ``thorough``.
    """

    def __init__(self, nodes: int, workspace: Workspace | None = None) -> None:
        self._size, self.thorough, self._workspace = nodes, False, workspace or Workspace()
        self._scratch: _Scratch | None = None
        self.triangle, self.sides = Triangle.empty(nodes), list[Sides]()

    def factorize(self, high: np.ndarray, low: np.ndarray, conductance: np.ndarray) -> None:
        """Factor the Laplacian of these links. Their ends are ``uint32``."""
        scratch, self._scratch = self._scratch, None
        if scratch is None or scratch.links < len(high):
            scratch = _Scratch(self._size, len(high), self._workspace)
        scratch.live[:] = scratch.order[:] = scratch.numbers
        bits = _NEGLIGIBLE_BITS if self.thorough else _FAINT_BITS
        graph = Links(conductance, high, low)
        links = drop_faint(graph, bits, scratch.pool, scratch.order, scratch.tally)
        self._eliminate_in_rounds(links, scratch)
        if not is_long(high):  # A small graph saves the time, and a large one the memory.
            self._scratch = scratch

    def _eliminate_in_rounds(self, links: int, scratch: _Scratch) -> None:
        pool, order, degree, buckets = scratch.pool, scratch.order, scratch.degree, scratch.buckets
        live, done, used, self.sides = self._size, 0, 0, []
        self.triangle.turn.fill(NEVER)
        before = links
        while links:
            if links > max(_DENSE * live, _STALLED * before, _WORTH_THINNING):
                links = thin(pool[:links], scratch.live[:live], buckets.rank)
            before = links
            live = sort_by_degree(pool[:links], scratch.live[:live], degree, scratch.tally, order)
            count = max(int(live * _ROUND_SHARE), min(live, 32))
            chosen = order[:count]
            middle = _parted(chosen) if links >= _WORTH_TWO_SIDES else count
            end = fill_buckets(pool, links, order[:live], middle, count, degree, buckets)
            if used + end - links > len(self.triangle.share):
                self.triangle = self.triangle.with_room(used, 2 * (used + end + links))
            if middle < count:
                links, done, used = self._in_halves(scratch, chosen, middle, links, done, used)
            else:
                work = buckets, scratch.star, UNIFORM, self.triangle
                links, done, used = eliminate(pool, links, chosen, 0, count, *work, done, used)
        renumber(self.triangle, done, used)

    def _in_halves(
        self, scratch: _Scratch, chosen: np.ndarray, middle: int, links: int, done: int, used: int
    ) -> tuple[int, int, int]:
        """As ``eliminate``. The second side writes apart, and is then put after the first."""
        pool, buckets, count = scratch.pool, scratch.buckets, len(chosen)
        begin, end = int(buckets.limit[middle - 1]), int(buckets.limit[count - 1])
        own = buckets._replace(cursor=buckets.cursor[: count + 1].copy())
        own.cursor[count] = end
        part = Triangle.empty(count - middle).with_room(0, end - begin)
        part = part._replace(turn=self.triangle.turn)
        first = pool, links, chosen, 0, middle, buckets, scratch.star, UNIFORM, self.triangle
        second = pool, begin, chosen, middle, count, own, scratch.second_star, UNIFORM, part
        (links, halfway, entries), (last, nodes, more) = together(
            eliminate, [(*first, done, used), (*second, 0, 0)]
        )
        pool[links : links + last - end] = pool[end:last]
        turns = part.turn[chosen[middle:]]
        part.turn[chosen[middle:]] = np.where(turns == NEVER, turns, turns + halfway)
        self.triangle.put(halfway, part, nodes)
        if entries + more - used >= _WORTH_TWO_SWEEPS:
            self.sides.append(Sides(done, halfway, halfway + nodes))
        return links + last - end, halfway + nodes, entries + more

    def solve(self, load: np.ndarray) -> tuple[np.ndarray, float]:
        """The potentials for a load, and the inner product of the two."""
        potential = np.zeros(len(load))
        return potential, substitute_in_halves(
            (self.triangle, self.sides), load, potential, math.inf
        )


def _parted(nodes: np.ndarray) -> int:
    """Move about half of them to the front, and count those. Close numbers are often neighbours."""
    lower = nodes <= np.median(nodes[:: len(nodes) // 256 + 1])
    nodes[:] = np.concatenate((nodes[lower], nodes[~lower]))
    return int(np.count_nonzero(lower))
