"""A weighted hypergraph, validated once and never changed."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpz

from .aliases import Mask, Numbers, Positions
from .arrays import Frozen, as_list, as_mask, frozen, positions, require_below, spans, sums
from .edge_kinds import Counted, Directed, Edge, edge_arrays
from .errors import LimitError, MalformedError, brief
from .size_limits import require_room, require_within
from .splits import SplitRule, as_splits, rule_by_size
from .vectors import Vector, aligned, as_vector, require_length, words

Vertices: TypeAlias = int | Iterable[Hashable]  # a count, or the names
_FIELDS = ("starts", "pins", "weights", "in_tail", "in_head", "splits", "edge_split")


class Hypergraph(Frozen):
    """Vertices, and weighted edges that each join any number of them, the edge's pins.

    Args:
        vertices: a count, or a sequence of distinct names.
        edges: each a list of positions in ``vertices``, a ``Directed`` or a ``Counted``.
        weights: a positive number for each edge. All 1 by default.

    Attributes:
        pins: the vertices of all the edges. Edge e has ``pins[starts[e]:starts[e + 1]]``, in which
            a vertex of both tail and head stands once.
        pin_edge: the edge of each pin.
        in_tail: whether each pin is in its edge's tail. All the pins of an ordinary edge are.
        in_head: whether it is in the head, likewise.
        directed: whether some pin is not on both sides.
        splits: the splitting functions of the edges that count their pins.
        edge_split: for each edge, its place in ``splits``, or −1 if it does not count them.
        counted: whether some edge does.

    Raises:
        MalformedError: for an empty edge, tail or head, a repeated pin or name, a weight ≤ 0, or
            a split that does not fit its edge.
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
        self._count(given.splits, given.edge_split)

    @staticmethod
    def from_arrays(
        vertices: Vertices,
        starts: Iterable[int],
        pins: Iterable[int],
        weights: Numbers | None = None,
        *,
        in_tail: Iterable[bool] | None = None,
        in_head: Iterable[bool] | None = None,
        splits: Iterable[Numbers] = (),
        edge_split: Iterable[int] | None = None,
    ) -> "Hypergraph":
        """The same from the arrays of those names, without a Python object for each edge."""
        graph = Hypergraph.__new__(Hypergraph)
        graph._build(vertices, positions(starts, "starts"), positions(pins, "pins"), weights)
        graph._direct(in_tail, in_head)
        graph._count(splits, np.full(graph.m, -1) if edge_split is None else edge_split)
        return graph

    @staticmethod
    def from_arcs(
        vertices: Vertices,
        tails: Iterable[int],
        heads: Iterable[int],
        weights: Numbers | None = None,
    ) -> "Hypergraph":
        """A directed graph, with an edge from each position in ``tails`` to that in ``heads``."""
        tails, heads = positions(tails, "tails"), positions(heads, "heads")
        if len(tails) != len(heads):
            raise MalformedError(f"heads: has {len(heads)} values, for {len(tails)} tails")
        pins = np.column_stack((tails, heads)).ravel()
        starts, first = np.arange(0, len(pins) + 1, 2), np.tile([True, False], len(tails))
        return Hypergraph.from_arrays(
            vertices, starts, pins, weights, in_tail=first, in_head=~first
        )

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
        for e in np.flatnonzero(words(self.weights) <= 0):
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

    def _count(self, splits: Iterable[Numbers], edge_split: Iterable[int]) -> None:
        self.splits, self._split_denominator = as_splits(splits, self.m)
        self.edge_split = positions(edge_split, "edge_split", least=-1)
        if len(self.edge_split) != self.m:
            raise MalformedError(f"edge_split: has {len(self.edge_split)} values, not {self.m}")
        require_below(self.edge_split, len(self.splits), "the split of edges")
        counted = np.flatnonzero(self.edge_split >= 0)
        self.counted = bool(len(counted))
        lengths = np.array([len(g) for g in self.splits], dtype=int)[self.edge_split[counted]]
        for e in counted[lengths != self.sizes[counted] - 1]:
            k = self.sizes[e]
            raise MalformedError(f"edges[{e}]: an edge of {k} pins needs a split of {k - 1} values")
        for e in counted[self.one_way[counted]] if self.directed else ():
            raise MalformedError(f"edges[{e}]: a directed edge cannot have a split")

    def edge(self, e: int) -> tuple[int, ...] | Directed | Counted:
        """The pins of one edge, as positions; in a ``Directed`` or a ``Counted`` if it is one."""
        own = slice(self.starts[e], self.starts[e + 1])
        pins = self.pins[own]
        if self.one_way[e]:
            return Directed(pins[self.in_tail[own]], pins[self.in_head[own]])
        if self.edge_split[e] >= 0:
            return Counted(pins, self.splits[self.edge_split[e]])
        return tuple(pins.tolist())

    @cached_property
    def edges(self) -> tuple[tuple[int, ...] | Directed | Counted, ...]:
        """Every edge, as ``edge`` gives it."""
        pins = self.pins.tolist()
        rows = [tuple(pins[a:b]) for a, b in pairwise(self.starts.tolist())]
        plain = (~self.one_way & (self.edge_split < 0)).tolist()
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
        totals = sums(self.pins, words(self.weights)[self.pin_edge], self.n)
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

    def with_split(self, split: SplitRule) -> "Hypergraph":
        """The same edges, counting their pins. One whose g is all 1 stays an ordinary edge.

        For t of k pins, ``"star"`` is min(t, k − t), ``"clique"`` is t(k − t)/(k − 1), a number
        N ≥ 1 is min(t, k − t, N), and a function is called as ``split(t, k)``.
        """
        split_of, splits = rule_by_size(split), list[Vector]()
        for e in np.flatnonzero(self.one_way):
            raise MalformedError(f"split: edge {e} is directed, so it cannot count its pins")
        by_size = np.full(self.sizes.max(initial=0) + 1, -1)
        for k in np.unique(self.sizes[self.sizes > 1]).tolist():
            if ((g := split_of(k)).numerators != g.denominator).any():
                by_size[k] = len(splits)
                splits.append(g)
        return self._changed(splits=splits, edge_split=by_size[self.sizes])

    def undirected(self) -> "Hypergraph":
        """The same edges, with every pin on both sides."""
        return self._changed(in_tail=None, in_head=None) if self.directed else self

    def with_edges_of(self, other: "Hypergraph") -> "Hypergraph":
        """These edges, and then those of another hypergraph on the same positions."""
        over, weights = aligned(self.weights, other.weights)
        theirs = np.where(other.edge_split < 0, -1, other.edge_split + len(self.splits))
        return self._changed(
            starts=np.append(self.starts, len(self.pins) + other.starts[1:]),
            pins=np.append(self.pins, other.pins),
            weights=Vector(np.concatenate(weights), over, place="weights"),
            in_tail=np.append(self.in_tail, other.in_tail),
            in_head=np.append(self.in_head, other.in_head),
            splits=self.splits + other.splits,
            edge_split=np.append(self.edge_split, theirs),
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
            weights=Vector(words(self.weights)[edges], self.weights.denominator),
            in_tail=self.in_tail[kept],
            in_head=self.in_head[kept],
            edge_split=self.edge_split[edges],
        )

    def merged(self, into: Iterable[int], vertices: Vertices) -> "Hypergraph":
        """The same edges, with vertex v moved to the position ``into[v]`` among new ``vertices``.

        Pins that meet become one, on the sides of them all. That changes no range, but it would
        change the count of a counted edge, which is refused.
        """
        into = positions(into, "into")
        if len(into) != self.n:
            raise MalformedError(f"into: has {len(into)} values, for {self.n} vertices")
        names, pins = _names(vertices), into[self.pins]
        require_below(into, len(names), "into")
        keys = self.pin_edge * len(names) + pins
        kept = np.sort(np.unique(keys, return_index=True)[1])
        shrunk = np.delete(self.pin_edge, kept)
        for e in shrunk[self.edge_split[shrunk] >= 0]:
            raise MalformedError(f"edge {e} counts its pins, so two of them cannot be merged")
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
        return f"<Hypergraph of {counts}{', directed' * self.directed}{', counted' * self.counted}>"


def split_denominator(graph: Hypergraph) -> mpz:
    """The least common denominator of the splits."""
    return graph._split_denominator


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
