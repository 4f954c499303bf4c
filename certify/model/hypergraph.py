"""A weighted hypergraph, validated once and never changed."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from .aliases import Mask, Numbers, Positions
from .arrays import Frozen, as_list, as_mask, frozen, positions, require_below, spans, sums
from .edge_kinds import Directed, Edge, edge_arrays
from .errors import LimitError, MalformedError, brief
from .size_limits import require_room, require_within
from .vectors import Vector, aligned, as_vector, require_length

Vertices: TypeAlias = int | Iterable[Hashable]  # a count, or the names
_FIELDS = ("starts", "pins", "weights", "in_tail", "in_head")


class Hypergraph(Frozen):
    """Vertices, and weighted edges that each join any number of them, the edge's pins.

    Args:
        vertices: a count, or a sequence of distinct names.
        edges: each a list of positions in ``vertices``, or a ``Directed`` of two such lists.
        weights: a positive number for each edge. All 1 by default.

    Attributes:
        pins: the vertices of all the edges. Edge e has ``pins[starts[e]:starts[e + 1]]``, in which
            a vertex of both tail and head stands once.
        pin_edge: the edge of each pin.
        in_tail: whether each pin is in its edge's tail. All the pins of an ordinary edge are.
        in_head: whether it is in the head, likewise.
        directed: whether some pin is not on both sides.

    Raises:
        MalformedError: for an empty edge, tail or head, a repeated pin or name, or a weight ≤ 0.
        LimitError: if it is too large.

    Examples:
        >>> certify.Hypergraph(["a", "b", "c"], [[0, 1, 2], certify.Directed([0], [1])])
        <Hypergraph of 3 vertices, 2 edges, 5 pins, directed>
    """

    def __init__(
        self, vertices: Vertices, edges: Iterable[Edge], weights: Numbers | None = None
    ) -> None:
        given = edge_arrays(edges)
        self._build(vertices, given.starts, given.pins, weights)
        self._direct(given.in_tail, given.in_head)

    @staticmethod
    def from_arrays(
        vertices: Vertices,
        starts: Iterable[int],
        pins: Iterable[int],
        weights: Numbers | None = None,
        *,
        in_tail: Iterable[bool] | None = None,
        in_head: Iterable[bool] | None = None,
    ) -> "Hypergraph":
        """The same from the arrays of those names, without a Python object for each edge."""
        graph = Hypergraph.__new__(Hypergraph)
        graph._build(vertices, positions(starts, "starts"), positions(pins, "pins"), weights)
        graph._direct(in_tail, in_head)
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
        keys = np.sort(self.pin_edge * self.n + pins)
        for key in keys[1:][np.diff(keys) == 0]:
            raise MalformedError(f"edges[{key // self.n}]: pin {key % self.n} is repeated")
        self.weights = as_vector(np.ones(self.m, int) if weights is None else weights, "weights")
        require_length(self.weights, self.m, "weights", "edges")
        require_room(len(pins) + self.n, "weights", self.weights.bits)
        for e in np.flatnonzero(self.weights.numerators <= 0):
            raise MalformedError(f"weights[{e}]: a weight must be positive")

    def _direct(self, in_tail: Iterable[bool] | None, in_head: Iterable[bool] | None) -> None:
        every = np.ones(len(self.pins), dtype=bool)
        self.in_tail = every if in_tail is None else as_mask(in_tail, len(every), "in_tail")
        self.in_head = every if in_head is None else as_mask(in_head, len(every), "in_head")
        self.directed = not (self.in_tail & self.in_head).all()
        for p in np.flatnonzero(~(self.in_tail | self.in_head)):
            raise MalformedError(
                f"edges[{self.pin_edge[p]}]: pin {self.pins[p]} is in neither tail nor head"
            )
        for name, side in (("tail", self.in_tail), ("head", self.in_head)):
            for e in np.flatnonzero(
                np.bincount(self.pin_edge[~side], minlength=self.m) == self.sizes
            ):
                raise MalformedError(f"edges[{e}]: the {name} needs at least one pin")

    def edge(self, e: int) -> tuple[int, ...] | Directed:
        """The pins of one edge, as positions; a ``Directed`` where tail and head differ."""
        own = slice(self.starts[e], self.starts[e + 1])
        pins = self.pins[own]
        if self.one_way[e]:
            return Directed(pins[self.in_tail[own]], pins[self.in_head[own]])
        return tuple(pins.tolist())

    @cached_property
    def edges(self) -> tuple[tuple[int, ...] | Directed, ...]:
        """Every edge, as ``edge`` gives it."""
        pins = self.pins.tolist()
        rows = [tuple(pins[a:b]) for a, b in pairwise(self.starts.tolist())]
        plain = (~self.one_way).tolist()
        return tuple(row if plain[e] else self.edge(e) for e, row in enumerate(rows))

    @cached_property
    def one_way(self) -> Mask:
        """Whether each edge is directed."""
        return frozen(np.logical_or.reduceat(self.in_tail != self.in_head, self.starts[:-1]))

    def sides(self, e: int) -> tuple[frozenset[int], frozenset[int]]:
        """The tail and the head of one edge, as sets of positions."""
        own = slice(self.starts[e], self.starts[e + 1])
        tail, head = (self.pins[own][side[own]].tolist() for side in (self.in_tail, self.in_head))
        return frozenset(tail), frozenset(head)

    def arcs(self) -> tuple[Positions, Positions]:
        """The pins by which current may enter an edge, and those by which it may leave."""
        return np.flatnonzero(self.in_tail), np.flatnonzero(self.in_head)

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

    def find_pins(self, edge: Positions, vertex: Positions) -> Positions:
        """The place in ``pins`` of each (edge, vertex), both in range, or −1 if it is no pin."""
        own, keys = self.pin_edge * self.n + self.pins, edge * self.n + vertex
        if np.array_equal(own, keys):  # The usual η lists every pin, in order.
            return np.arange(len(keys))
        order = np.append(np.argsort(own), -1)
        found = order[np.searchsorted(own[order[:-1]], keys)]
        return np.where(np.append(own, -1)[found] == keys, found, -1)

    def has_pins(self, edge: Positions, vertex: Positions, among: Mask | None = None) -> Mask:
        """Whether each (edge, vertex), both in range, is a pin; or one of the marked pins."""
        found = self.find_pins(edge, vertex)
        return found >= 0 if among is None else np.append(among, False)[found]

    def with_weights(self, weights: Numbers) -> "Hypergraph":
        """The same edges, with other weights."""
        return self._changed(weights=weights)

    def undirected(self) -> "Hypergraph":
        """The same edges, with every pin on both sides."""
        return self._changed(in_tail=None, in_head=None) if self.directed else self

    def with_edges_of(self, other: "Hypergraph") -> "Hypergraph":
        """These edges, and then those of another hypergraph on the same positions."""
        over, weights = aligned(self.weights, other.weights)
        return self._changed(
            starts=np.append(self.starts, len(self.pins) + other.starts[1:]),
            pins=np.append(self.pins, other.pins),
            weights=Vector(np.concatenate(weights), over, place="weights"),
            in_tail=np.append(self.in_tail, other.in_tail),
            in_head=np.append(self.in_head, other.in_head),
        )

    def part(self, edges: Iterable[int], vertices: Iterable[int]) -> "Hypergraph":
        """Some edges, whole, on increasing ``vertices`` that hold their pins. Both count from 0."""
        edges, vertices = positions(edges, "edges"), positions(vertices, "vertices")
        require_below(edges, self.m, "edges")
        kept = spans(self.starts, edges)
        pins = np.searchsorted(vertices, self.pins[kept])
        if (np.diff(vertices) <= 0).any() or (
            np.append(vertices, -1)[pins] != self.pins[kept]
        ).any():
            raise MalformedError("vertices: must increase, and hold every pin of the edges")
        return self._changed(
            vertices=len(vertices),
            starts=np.append(0, np.cumsum(self.sizes[edges])),
            pins=pins,
            weights=Vector(self.weights.numerators[edges], self.weights.denominator),
            in_tail=self.in_tail[kept],
            in_head=self.in_head[kept],
        )

    def merged(self, into: Iterable[int], vertices: Vertices) -> "Hypergraph":
        """The same edges, with vertex v moved to the position ``into[v]`` among new ``vertices``.

        Pins that meet become one, on the sides of them all. That changes no range.
        """
        into = positions(into, "into")
        if len(into) != self.n:
            raise MalformedError(f"into: has {len(into)} values, for {self.n} vertices")
        names, pins = _names(vertices), into[self.pins]
        require_below(into, len(names), "into")
        keys = self.pin_edge * len(names) + pins
        kept = np.sort(np.unique(keys, return_index=True)[1])
        return self._changed(
            vertices=names,
            starts=np.searchsorted(kept, self.starts),
            pins=pins[kept],
            in_tail=np.isin(keys[kept], keys[self.in_tail]),
            in_head=np.isin(keys[kept], keys[self.in_head]),
        )

    def _changed(self, **changes: Any) -> "Hypergraph":
        """Every copy is made here, so that none can drop a field."""
        fields = {name: getattr(self, name) for name in _FIELDS} | changes
        return Hypergraph.from_arrays(fields.pop("vertices", self.names), **fields)

    def __repr__(self) -> str:
        counts = f"{self.n} vertices, {self.m} edges, {len(self.pins)} pins"
        return f"<Hypergraph of {counts}{', directed' * self.directed}>"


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
