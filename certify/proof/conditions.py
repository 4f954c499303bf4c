"""The feasibility conditions on x and η. Each yields the places where it is false."""

from collections.abc import Iterator
from dataclasses import dataclass

import gmpy2
import numpy as np
from gmpy2 import mpq

from ..model import (
    Hypergraph,
    MalformedError,
    PinVector,
    Problem,
    Vector,
    require_length,
    require_room,
    sums,
)

_LISTED_BITS, _FREELY_LISTED_BITS = 2**20, 512
_SUMS_COST = 1000  # Reducing the final fractions takes about as long as this many products.


@dataclass(frozen=True)
class Violation:
    """A false condition, its place as positions from 0, and the exact amount that it is off."""

    condition: str
    residual: mpq
    edge: int | None = None
    vertex: int | None = None


def nonzero_at(
    condition: str,
    residuals: np.ndarray,
    over: int,
    *,
    edge: np.ndarray | range | None = None,
    vertex: np.ndarray | range | None = None,
) -> Iterator[Violation]:
    """A violation for each residual that is not 0, with the edge and vertex at the same index.

    The first is always given. A list of long residuals is cut short, which changes no status.
    """
    room = _LISTED_BITS
    for i in np.flatnonzero(residuals):
        yield Violation(
            condition,
            mpq(residuals[i], over),
            None if edge is None else int(edge[i]),
            None if vertex is None else int(vertex[i]),
        )
        room -= max(0, residuals[i].bit_length() + over.bit_length() - _FREELY_LISTED_BITS)
        if room < 0:
            return


def require_fit(graph: Hypergraph, vector: Vector, unit: str, place: str) -> None:
    """One value for each of the vertices or edges."""
    require_length(vector, graph.n if unit == "vertices" else graph.m, place, unit)


def require_affordable(graph: Hypergraph, place: str, *lengths: int) -> None:
    """Numbers of these lengths may be multiplied together at every pin and vertex."""
    require_room(len(graph.pins) + graph.n + _SUMS_COST, place, *lengths)


def require_in_range(graph: Hypergraph, pins: PinVector, place: str) -> None:
    for name, index, size in (("edge", pins.edge, graph.m), ("vertex", pins.vertex, graph.n)):
        for i in np.flatnonzero(index >= size):
            raise MalformedError(
                f"{place}.{name}[{i}]: position {index[i]} is out of range: there are {size}"
            )


def off_the_pins(condition: str, graph: Hypergraph, pins: PinVector) -> Iterator[Violation]:
    stray = np.where(graph.has_pins(pins.edge, pins.vertex), 0, pins.value.numerators)
    return nonzero_at(condition, stray, pins.value.denominator, edge=pins.edge, vertex=pins.vertex)


def x_violations(problem: Problem, x: Vector) -> Iterator[Violation]:
    """x_v = 0 at a vertex in no edge; for λ = 0, x ∈ X₀: Σ d_v x_v = 0 on each component."""
    graph, vertices = problem.hypergraph, range(problem.n)
    stray = np.where(graph.isolated, x.numerators, 0)
    yield from nonzero_at("x_isolated", stray, x.denominator, vertex=vertices)
    if problem.lam == 0:
        totals = sums(graph.components, graph.degrees.numerators * x.numerators, graph.n)
        over = graph.degrees.denominator * x.denominator
        yield from nonzero_at("x_centred", totals, over, vertex=vertices)


def imbalance(problem: Problem, eta: PinVector) -> tuple[np.ndarray, int]:
    """Bη − s, as numerators and their denominator."""
    demand, value = problem.demand, eta.value
    over = gmpy2.lcm(demand.denominator, value.denominator)
    aggregate = sums(eta.vertex, value.numerators, problem.n) * int(over // value.denominator)
    return aggregate - demand.numerators * int(over // demand.denominator), over


def eta_violations(problem: Problem, eta: PinVector) -> Iterator[Violation]:
    """η ∈ Y: each η_e lives on the pins of e and sums to 0. For λ = 0, Bη = s (Theorem 2.6)."""
    yield from off_the_pins("eta_support", problem.hypergraph, eta)
    totals = sums(eta.edge, eta.value.numerators, problem.m)
    yield from nonzero_at("eta_sum", totals, eta.value.denominator, edge=range(problem.m))
    if problem.lam == 0:
        yield from nonzero_at("balance", *imbalance(problem, eta), vertex=range(problem.n))
