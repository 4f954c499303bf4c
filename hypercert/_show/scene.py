"""What a picture shows, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from certify import Hypergraph, Vector


@dataclass(frozen=True, eq=False)
class Scene:
    """A value at each vertex, and what may be drawn beside them."""

    graph: Hypergraph
    values: Vector
    title: str
    log10_gaps: Sequence[float] = ()  # the solver's estimate after each step
    conductances: Sequence[mpq] = ()  # of a sweep's first 1, 2, … vertices
    cut_size: int = 0  # how many vertices the sweep chose
