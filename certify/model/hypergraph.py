"""A weighted hypergraph, validated once and never changed."""

from collections.abc import Hashable, Iterable, Sequence, Set
from functools import cached_property
from itertools import chain, pairwise
from typing import TypeAlias

import numpy as np

from .aliases import Mask, Numbers, Positions
from .arrays import Frozen, as_list, frozen, positions, sums
from .errors import LimitError, MalformedError, brief
from .size_limits import require_room, require_within
from .vectors import Vector, as_vector, require_length

Vertices: TypeAlias = int | Iterable[Hashable]  # a count, or the names
Edge: TypeAlias = Iterable[int]  # the positions of its pins


class Hypergraph(Frozen):
    """``Hypergraph(vertices, edges, weights=None)``: edges list the positions of their pins.

    ``vertices`` is a count or a sequence of distinct names. The pins of edge e are
    ``pins[starts[e]:starts[e + 1]]``, and ``pin_edge`` gives the edge of every pin.

    Raises:
        MalformedError: for an empty edge, a repeated pin or name, or a weight ≤ 0.
    """

    def __init__(
        self, vertices: Vertices, edges: Iterable[Edge], weights: Numbers | None = None
    ) -> None:
        rows = [
            list(edge) if isinstance(edge, (list, tuple, Set)) else as_list(edge, f"edges[{e}]")
            for e, edge in enumerate(as_list(edges, "edges"))
        ]
        try:
            pins = positions(list(chain.from_iterable(rows)), "pins")
        except MalformedError:
            for e, row in enumerate(rows):
                positions(row, f"edges[{e}]")  # The same error, with the edge as its place.
            raise
        self._build(vertices, np.cumsum([0, *map(len, rows)]), pins, weights)

    @staticmethod
    def from_arrays(
        vertices: Vertices,
        starts: Iterable[int],
        pins: Iterable[int],
        weights: Numbers | None = None,
    ) -> "Hypergraph":
        """The same from compressed rows, without a Python object for each edge."""
        graph = Hypergraph.__new__(Hypergraph)
        graph._build(vertices, positions(starts, "starts"), positions(pins, "pins"), weights)
        return graph

    def _build(
        self, vertices: Vertices, starts: Positions, pins: Positions, weights: Numbers | None
    ) -> None:
        self.names = _names(vertices)
        self.n, self.m = len(self.names), len(starts) - 1
        require_within("edges", self.m, "edges")
        require_within("pins", len(pins), "edges")
        if self.n * self.m >= 2**63:
            raise LimitError("vertices times edges must stay below 2^63")
        if self.m < 0 or starts[0] != 0 or starts[-1] != len(pins):
            raise MalformedError("starts: must run from 0 to the number of pins")
        self.starts, self.pins, self.sizes = starts, pins, np.diff(starts)
        for e in np.flatnonzero(self.sizes <= 0):
            raise MalformedError(f"edges[{e}]: an edge needs at least one pin")
        self.pin_edge = np.repeat(np.arange(self.m), self.sizes)
        for p in np.flatnonzero(pins >= self.n):
            raise MalformedError(
                f"edges[{self.pin_edge[p]}]: position {pins[p]} is out of range "
                f"for {self.n} vertices"
            )
        self._keys = np.sort(self.pin_edge * self.n + pins)
        for key in self._keys[1:][np.diff(self._keys) == 0]:
            raise MalformedError(f"edges[{key // self.n}]: pin {key % self.n} is repeated")
        self.weights = as_vector([1] * self.m if weights is None else weights, "weights")
        require_length(self.weights, self.m, "weights", "edges")
        require_room(len(pins) + self.n, "weights", self.weights.bits)
        for e in np.flatnonzero(self.weights.numerators <= 0):
            raise MalformedError(f"weights[{e}]: a weight must be positive")

    @cached_property
    def edges(self) -> tuple[tuple[int, ...], ...]:
        """The pins of each edge, as positions."""
        pins = self.pins.tolist()
        return tuple(tuple(pins[a:b]) for a, b in pairwise(self.starts.tolist()))

    @cached_property
    def degrees(self) -> Vector:
        """d_v, the total weight of the edges at v."""
        totals = sums(self.pins, self.weights.numerators[self.pin_edge], self.n)
        return Vector(totals, self.weights.denominator, place="degrees")

    @cached_property
    def isolated(self) -> Mask:
        """Whether each vertex lies in no edge."""
        return frozen(np.bincount(self.pins, minlength=self.n) == 0)

    @cached_property
    def components(self) -> Positions:
        """For each vertex, the first vertex of its connected component."""
        root = np.arange(self.n)
        left, right = self.pins, self.pins[self.starts[self.pin_edge]]
        while (apart := left != right).any():
            left, right = left[apart], right[apart]
            np.minimum.at(root, np.maximum(left, right), np.minimum(left, right))
            while (root[root] != root).any():
                root = root[root]
            left, right = root[left], root[right]
        return frozen(root)

    def has_pins(self, edge: Positions, vertex: Positions) -> Mask:
        """Whether each vertex is a pin of its edge. Positions must be in range."""
        keys = edge * self.n + vertex
        found = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        return self._keys[found] == keys

    def __repr__(self) -> str:
        return f"<Hypergraph of {self.n} vertices, {self.m} edges, {len(self.pins)} pins>"


def _names(vertices: Vertices) -> Sequence[Hashable]:
    if isinstance(vertices, int | np.integer) and not isinstance(vertices, bool) and vertices >= 0:
        require_within("vertices", int(vertices), "vertices")
        return range(vertices)
    names = vertices if isinstance(vertices, range) else tuple(as_list(vertices, "vertices"))
    require_within("vertices", len(names), "vertices")
    seen = set()
    for v, name in enumerate(() if isinstance(names, range) else names):
        try:  # Long integers can be chosen to share one hash, which makes a set quadratic.
            seen.add((int, hex(name)) if type(name) is int and name.bit_length() > 60 else name)
        except TypeError:
            raise MalformedError(f"vertices[{v}]: the name {brief(name)} is unhashable") from None
        if len(seen) <= v:
            raise MalformedError(f"vertices[{v}]: the name {brief(name)} is repeated")
    return names
