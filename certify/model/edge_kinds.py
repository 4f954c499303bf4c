"""Edges as a caller writes them, and their pins as arrays."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field
from itertools import chain
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .aliases import Numbers, Positions
from .arrays import as_list, positions
from .errors import MalformedError
from .splits import as_split
from .vectors import Vector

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


@dataclass(frozen=True, init=False)
class Counted:
    """An edge that counts its pins: a set that holds t of the k cuts it by g(t).

    Args:
        pins: its k pins.
        split: g(1), …, g(k − 1). They are positive, and with g(0) = g(k) = 0 they are concave.

    Raises:
        MalformedError: if the pins are not a collection, or g is not positive and concave.

    Examples:
        >>> certify.Counted([0, 1, 2, 3], [1, 2, 1])
        Counted(pins=(0, 1, 2, 3), split=Vector([1, 2, 1]))
    """

    pins: tuple[Pin, ...]
    split: Vector = field(hash=False)

    def __init__(self, pins: Iterable[Pin], split: Numbers) -> None:
        object.__setattr__(self, "pins", _side(pins, "pins"))
        object.__setattr__(self, "split", as_split(split, "split"))


Edge: TypeAlias = Iterable[int] | Directed | Counted  # by the positions of its pins


class EdgeArrays(NamedTuple):
    """What ``Hypergraph.from_arrays`` takes, not yet validated."""

    starts: Positions
    pins: Positions
    in_tail: Sequence[bool] | None
    in_head: Sequence[bool] | None
    splits: list[Vector]
    edge_split: Positions


def edge_arrays(edges: Iterable[Edge]) -> EdgeArrays:
    edges = as_list(edges, "edges")
    rows = [_written_pins(edge, e) for e, edge in enumerate(edges)]
    try:
        pins = positions(list(chain.from_iterable(rows)), "edges")
    except MalformedError:  # The same error, with the edge as its place.
        pins = np.concatenate([positions(row, f"edges[{e}]") for e, row in enumerate(rows)])
    sizes, in_tail, in_head = list(map(len, rows)), None, None
    if any(isinstance(edge, Directed) for edge in edges):
        sided = list(map(_sided, edges, rows, range(len(rows))))
        sizes = list(map(len, sided))
        listed, in_tail, in_head = zip(*chain.from_iterable(sided), strict=True)
        pins = np.array(listed, dtype=np.int64)
    return EdgeArrays(np.cumsum([0, *sizes]), pins, in_tail, in_head, *_distinct_splits(edges))


def _distinct_splits(edges: list[Edge]) -> tuple[list[Vector], Positions]:
    found: dict[str, tuple[int, Vector]] = {}
    edge_split = np.full(len(edges), -1)
    for e, edge in enumerate(edges):
        if isinstance(edge, Counted):
            text = " ".join(map(hex, (edge.split.denominator, *edge.split.numerators)))
            edge_split[e], _ = found.setdefault(text, (len(found), edge.split))
    return [split for _, split in found.values()], edge_split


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
    if isinstance(edge, Counted):
        return edge.pins
    return list(edge) if isinstance(edge, Set) else as_list(edge, f"edges[{e}]")


def _sided(edge: Edge, row: Sequence[int], e: int) -> list[tuple[int, bool, bool]]:
    """(vertex, in the tail, in the head) for each pin. Only a vertex of both sides is merged."""
    if not isinstance(edge, Directed):
        return [(v, True, True) for v in row]
    tail, head = set(edge.tail), set(edge.head)
    if not row or len(tail) + len(head) < len(row):
        raise MalformedError(f"edges[{e}]: tail and head each need distinct pins, at least one")
    return [(v, v in tail, v in head) for v in dict.fromkeys(row)]
