"""A problem as plain tuples, for the shrinker to edit."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certify import Bound, Counted, Directed, Hypergraph, Problem

Column = tuple[mpq | None, ...]  # by vertex; None where there is no bound


class Edge(NamedTuple):
    pins: tuple[int, ...]
    tail: frozenset[int]
    head: frozenset[int]
    split: tuple[mpq, ...]  # empty for a range

    @staticmethod
    def of(given: tuple[int, ...] | Directed | Counted) -> "Edge":
        if isinstance(given, Directed):
            pins = tuple(dict.fromkeys(given.tail + given.head))
            return Edge(pins, frozenset(given.tail), frozenset(given.head), ())
        pins, split = (given.pins, given.split) if isinstance(given, Counted) else (given, ())
        return Edge(pins, frozenset(pins), frozenset(pins), tuple(split))

    @property
    def directed(self) -> bool:
        return self.tail != self.head

    def undirected(self) -> "Edge":
        return self._replace(tail=frozenset(self.pins), head=frozenset(self.pins))

    def renamed(self, name: Callable[[int], int | None]) -> "Edge":
        """With each pin under its new name, or gone if that is None.

        With fewer pins, the splitting function loses its last values, and so stays concave.
        """

        def names(pins: Iterable[int]) -> list[int]:
            return [new for new in dict.fromkeys(map(name, pins)) if new is not None]

        pins, tail, head = tuple(names(self.pins)), names(self.tail), names(self.head)
        return Edge(pins, frozenset(tail), frozenset(head), self.split[: max(len(pins) - 1, 0)])

    def stated(self) -> tuple[int, ...] | Directed | Counted:
        if self.directed:
            return Directed(
                *([v for v in self.pins if v in side] for side in (self.tail, self.head))
            )
        return Counted(self.pins, self.split) if self.split else self.pins


@dataclass(frozen=True)
class Draft:
    """A problem that is being edited, and whose demand may be out of balance."""

    edges: tuple[Edge, ...]
    weights: tuple[mpq, ...]
    demand: tuple[mpq, ...]
    lam: mpq
    mass: tuple[mpq, ...]
    at_least: Column
    at_most: Column
    cost: str

    @staticmethod
    def of(problem: Problem) -> "Draft":
        def column(bound: Bound) -> Column:
            return tuple(
                q if held else None for q, held in zip(bound.value, bound.present, strict=True)
            )

        return Draft(
            edges=tuple(map(Edge.of, problem.edges)),
            weights=tuple(problem.weights),
            demand=tuple(problem.demand),
            lam=problem.lam,
            mass=tuple(problem.mass),
            at_least=column(problem.at_least),
            at_most=column(problem.at_most),
            cost=problem.cost,
        )

    def problem(self) -> Problem:
        """With the demand balanced where it must be.

        Raises:
            InputError: if an edit has left an edge with an empty side, or bounds that cross.
        """
        graph = Hypergraph(len(self.demand), [edge.stated() for edge in self.edges], self.weights)
        low, high = (
            {v: value for v, value in enumerate(column) if value is not None}
            for column in (self.at_least, self.at_most)
        )

        unloaded = Problem(
            graph,
            [0] * graph.n,
            lam=self.lam,
            mass=self.mass,
            at_least=low,
            at_most=high,
            cost=self.cost,
        )
        demand = list(self.demand)
        for root in set(graph.components[unloaded.floating].tolist()):
            members = np.flatnonzero(graph.components == root).tolist()
            smallest = min(members, key=lambda v: abs(demand[v]))
            demand[smallest] -= sum(demand[v] for v in members)
        return unloaded.replace(demand=demand)

    def keeping(self, vertices: Iterable[int]) -> "Draft":
        """With only these vertices, which must include every pin."""
        position = {v: i for i, v in enumerate(sorted(vertices))}
        return replace(
            self,
            edges=tuple(edge.renamed(position.get) for edge in self.edges),
            demand=tuple(self.demand[v] for v in position),
            mass=tuple(self.mass[v] for v in position),
            at_least=tuple(self.at_least[v] for v in position),
            at_most=tuple(self.at_most[v] for v in position),
        )

    def compact(self) -> "Draft":
        """Without the vertices that are in no edge."""
        return self.keeping({v for edge in self.edges for v in edge.pins})

    @property
    def kinds(self) -> set[str]:
        """The keywords of ``strategies.problems`` that it takes to draw this."""
        kinds = {"mass"} if any(self.mass) else set()
        kinds |= {"directed" for edge in self.edges if edge.directed}
        kinds |= {"counted" for edge in self.edges if edge.split}
        for low, high in zip(self.at_least, self.at_most, strict=True):
            if low is not None and low == high:
                kinds.add("fixed")
            else:
                sides = {"at_least": low, "at_most": high}
                kinds |= {name for name in sides if sides[name] is not None}
        return kinds

    @property
    def is_cut(self) -> bool:
        """Whether x lies between 0 and 1, with 1 at the first vertex and 0 at the last."""
        others = len(self.demand) - 1
        return (self.at_least, self.at_most) == ((1,) + (0,) * others, (1,) * others + (0,))

    @property
    def driven(self) -> bool:
        """Whether anything keeps x from 0."""
        return any((*self.demand, *self.at_least, *self.at_most))

    def size(self) -> tuple[int, ...]:
        """Odd features count first: a problem is clearest without any that it can spare."""
        bounds = [value for value in self.at_least + self.at_most if value is not None]
        splits = [value for edge in self.edges for value in edge.split]
        numbers = (*self.weights, *self.demand, self.lam, *self.mass, *bounds, *splits)
        return (
            sum(len(edge.pins) == 1 for edge in self.edges) + (self.lam > 0) + len(self.kinds),
            sum(len(edge.pins) for edge in self.edges),
            len(self.demand),
            len(bounds) + sum(edge.directed or bool(edge.split) for edge in self.edges),
            sum(number != 0 for number in numbers),
            sum(int(abs(q.numerator) * q.denominator).bit_length() for q in numbers),
            sum(edge.pins != tuple(sorted(edge.pins)) for edge in self.edges if not edge.directed),
        )
