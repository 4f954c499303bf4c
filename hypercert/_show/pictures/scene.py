"""What a picture shows, as plain data."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from certify import Hypergraph, Vector
from certify.internal import Mask


@dataclass(frozen=True, eq=False)
class Scene:
    """A value at each vertex, and what may be drawn with them."""

    graph: Hypergraph
    values: Vector
    title: str
    log10_gaps: Sequence[float] = ()  # the solver's estimate after each step
    conductances: Sequence[mpq] = ()  # of a sweep's first 1, 2, … vertices
    cut_size: int = 0  # how many vertices the sweep chose
    fixed: Mask | None = None  # by vertex; drawn as squares
    marked: Sequence[int] = ()  # the vertices that the question names, such as seeds; ringed
    classes: Sequence[Hashable | None] | None = None  # by vertex; coloured in place of the values
    names: Sequence[Hashable] | None = None  # by vertex; shown in place of the hypergraph's own

    def name(self, vertex: int) -> Hashable:
        return (self.graph.names if self.names is None else self.names)[vertex]
