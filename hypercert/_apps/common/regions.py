"""Whole components of a hypergraph, so that a question pays only for those that it touches."""

from collections.abc import Iterable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from certify import Hypergraph, Vector
from certify.internal import Positions

from ..._io import scattered
from .estimate import taken


@dataclass(frozen=True, eq=False)
class Region:
    """``graph`` numbers anew, in order, the ``vertices`` of some components, with their edges.

    No edge joins it to the rest, so where the rest has no demand, x = 0 is optimal there.
    """

    graph: Hypergraph
    vertices: Positions

    @staticmethod
    def all_of(whole: Hypergraph) -> "Region":
        return Region(whole, np.arange(whole.n))

    @staticmethod
    def around(whole: Hypergraph, vertices: Positions | list[int]) -> "Region":
        """The components of these vertices. For no vertex at all, it is the whole."""
        if whole not in _indices:
            _indices[whole] = _Components(whole)
        return _indices[whole].region(whole, np.unique(whole.components[vertices]))

    def positions(self, vertices: Iterable[int]) -> list[int]:
        """Those of the vertices that lie in the region, by their places there."""
        sought = np.array(list(vertices), dtype=np.int64)
        places = np.searchsorted(self.vertices, sought).clip(max=len(self.vertices) - 1)
        return places[self.vertices[places] == sought].tolist()

    def restricted(self, vector: Vector) -> Vector:
        return vector if len(vector) == self.graph.n else taken(vector, self.vertices)

    def extended(self, vector: Vector, size: int) -> Vector:
        """With 0 at every other vertex."""
        return vector if size == self.graph.n else scattered(vector, self.vertices, size)


class _Components:
    """The vertices and the edges, sorted by component. It must not keep the whole alive."""

    def __init__(self, whole: Hypergraph) -> None:
        of_edges = whole.components[whole.pins[whole.starts[:-1]]]
        self._sorted = [(np.argsort(c), np.sort(c)) for c in (whole.components, of_edges)]
        # The same object again lets the solves of a batch share their work.
        self._last: tuple[bytes, Region] | None = None

    def region(self, whole: Hypergraph, components: Positions) -> Region:
        if (last := self._last) and last[0] == components.tobytes():
            return last[1]
        vertices, edges = (_members(order, keys, components) for order, keys in self._sorted)
        if len(vertices) in (0, whole.n):
            return Region.all_of(whole)
        region = Region(whole.part(edges, vertices), vertices)
        self._last = components.tobytes(), region
        return region


def _members(order: Positions, keys: Positions, wanted: Positions) -> Positions:
    ends = zip(*(np.searchsorted(keys, wanted, side) for side in ("left", "right")), strict=True)
    return np.sort(np.concatenate([order[:0], *(order[a:b] for a, b in ends)]))


_indices: WeakKeyDictionary[Hypergraph, _Components] = WeakKeyDictionary()
