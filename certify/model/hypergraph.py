"""A weighted hypergraph, validated once and never changed."""

from collections.abc import Hashable, Iterable, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, pairwise
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np

from .aliases import Mask, Numbers, Positions
from .arrays import Frozen, as_list, as_mask, frozen, positions, sums
from .errors import LimitError, MalformedError, brief
from .size_limits import require_room, require_within
from .vectors import Vector, as_vector, require_length

Vertices: TypeAlias = int | Iterable[Hashable]  # a count, or the names
Pin: TypeAlias = Any  # A position here; `hypercert` also takes any name.


@dataclass(frozen=True, init=False)
class Directed:
    """An edge that resists only while its tail is above its head. The two may overlap.

    Args:
        tail: the pins where current may enter the edge; at least one.
        head: the pins where it may leave; at least one.

    Raises:
        MalformedError: if a side is not a collection of pins.

    Examples:
        >>> certify.Directed([0], [1, 2])
        Directed(tail=(0,), head=(1, 2))
    """

    tail: tuple[Pin, ...]
    head: tuple[Pin, ...]

    def __init__(self, tail: Iterable[Pin], head: Iterable[Pin]) -> None:
        object.__setattr__(self, "tail", _side(tail, "tail"))
        object.__setattr__(self, "head", _side(head, "head"))


Edge: TypeAlias = Iterable[int] | Directed  # by the positions of its pins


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
        edges = as_list(edges, "edges")
        rows = [_written_pins(edge, e) for e, edge in enumerate(edges)]
        try:
            pins = positions(list(chain.from_iterable(rows)), "edges")
        except MalformedError:  # The same error, with the edge as its place.
            pins = np.concatenate([positions(row, f"edges[{e}]") for e, row in enumerate(rows)])
        sizes, in_tail, in_head = list(map(len, rows)), None, None
        if any(isinstance(edge, Directed) for edge in edges):
            sided = [
                _sided(edge, row, e) for e, (edge, row) in enumerate(zip(edges, rows, strict=True))
            ]
            sizes = list(map(len, sided))
            listed, in_tail, in_head = zip(*chain.from_iterable(sided), strict=True)
            pins = np.array(listed, dtype=np.int64)
        self._build(vertices, np.cumsum([0, *sizes]), pins, weights)
        self._direct(in_tail, in_head)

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

    @cached_property
    def edges(self) -> tuple[tuple[int, ...] | Directed, ...]:
        """The pins of each edge, as positions; a ``Directed`` where tail and head differ."""
        pins = self.pins.tolist()
        rows = [tuple(pins[a:b]) for a, b in pairwise(self.starts.tolist())]
        edges: list[tuple[int, ...] | Directed] = list(rows)
        for e in np.unique(self.pin_edge[self.in_tail != self.in_head]):
            own = slice(self.starts[e], self.starts[e + 1])
            sides = (list(compress(rows[e], side[own])) for side in (self.in_tail, self.in_head))
            edges[e] = Directed(*sides)
        return tuple(edges)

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

    def has_pins(self, edge: Positions, vertex: Positions, among: Mask | None = None) -> Mask:
        """Whether each (edge, vertex), both in range, is a pin; or one of the marked pins."""
        own, keys = self.pin_edge * self.n + self.pins, edge * self.n + vertex
        if among is None and np.array_equal(own, keys):  # The usual η lists every pin, in order.
            return np.ones(len(keys), dtype=bool)
        own = np.sort(own if among is None else own[among])
        return np.append(own, -1)[np.searchsorted(own, keys)] == keys

    def __repr__(self) -> str:
        counts = f"{self.n} vertices, {self.m} edges, {len(self.pins)} pins"
        return f"<Hypergraph of {counts}{', directed' * self.directed}>"


def over_side(
    graph: Hypergraph, combine: np.ufunc, by_vertex: np.ndarray, side: Mask
) -> np.ndarray:
    """For each edge, the values at the vertices of one side, combined into one."""
    pins, first = graph.pins, graph.starts[:-1]
    if not side.all():
        pins, first = pins[side], np.searchsorted(np.flatnonzero(side), first)
    return combine.reduceat(by_vertex[pins], first)


def _side(pins: Iterable[Pin], place: str) -> tuple[Pin, ...]:
    """A set is sorted, since its own order can differ from one run to the next."""
    if not isinstance(pins, Set):
        return tuple(as_list(pins, place))
    return tuple(sorted(pins, key=None if all(isinstance(v, Integral) for v in pins) else repr))


def _written_pins(edge: Edge, e: int) -> Sequence[Pin]:
    if isinstance(edge, (list, tuple)):  # The usual case needs no copy, and no place.
        return edge
    if isinstance(edge, Directed):
        return edge.tail + edge.head
    return list(edge) if isinstance(edge, Set) else as_list(edge, f"edges[{e}]")


def _sided(edge: Edge, row: Sequence[int], e: int) -> list[tuple[int, bool, bool]]:
    """(vertex, in the tail, in the head) for each pin. Only a vertex of both sides is merged."""
    if not isinstance(edge, Directed):
        return [(v, True, True) for v in row]
    tail, head = set(edge.tail), set(edge.head)
    if not row or len(tail) + len(head) < len(row):
        raise MalformedError(f"edges[{e}]: tail and head each need distinct pins, at least one")
    return [(v, v in tail, v in head) for v in dict.fromkeys(row)]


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
