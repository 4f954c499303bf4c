"""The sweep cut: the prefix of an order of the vertices that has the least conductance."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph
from certify.internal import sums


@dataclass(frozen=True, eq=False)
class SweepCut:
    """A set S with its exact conductance: ``cut`` / min(``volume``, the volume of the rest).

    ``cut`` is the weight of the edges with pins on both sides. ``proved`` says that the error
    bars put all of S above all other vertices, so S is also a prefix of the true vector's order.
    ``profile[k]`` is the conductance of the first k + 1 vertices.
    """

    vertices: tuple[Hashable, ...]
    conductance: mpq
    cut: mpq
    volume: mpq
    proved: bool
    profile: Sequence[mpq] = field(repr=False)


def sweep_cut(
    graph: Hypergraph, x: Sequence[mpq], bars: Sequence[mpq], reached: np.ndarray, max_volume: mpq
) -> SweepCut | None:
    """Over the reached vertices by falling x, then by position. None if no prefix qualifies.

    Among prefixes of equal conductance a proved one wins, since it splits no tie, and then the
    shortest.
    """
    order = sorted(np.flatnonzero(reached).tolist(), key=x.__getitem__, reverse=True)
    degrees = graph.degrees.numerators
    total = degrees.sum()
    volumes = [v for v in accumulate(degrees[order]) if v < total and v <= max_volume * total]
    if not volumes:
        return None
    cuts = _cuts(graph, order)[: len(volumes)]
    profile = [mpq(c, min(v, total - v)) for c, v in zip(cuts, volumes, strict=True)]
    # Unreached vertices are exactly 0, and the true value of a reached one is positive.
    floors = list(accumulate((x[v] - bars[v] for v in order), min))
    ceilings = list(accumulate((x[v] + bars[v] for v in reversed(order)), max))[::-1]
    proved = [k + 1 == len(order) or floors[k] > ceilings[k + 1] for k in range(len(volumes))]
    best = min(range(len(volumes)), key=lambda k: (profile[k], not proved[k]))
    over = graph.weights.denominator
    return SweepCut(
        tuple(graph.names[v] for v in order[: best + 1]),
        profile[best],
        mpq(cuts[best], over),
        mpq(volumes[best], over),
        proved[best],
        profile,
    )


def _cuts(graph: Hypergraph, order: list[int]) -> np.ndarray:
    """For each prefix, the numerator of its cut: an edge counts from its first pin to its last."""
    place = np.full(graph.n, len(order))
    place[order] = np.arange(len(order))
    at_pins, starts, size = place[graph.pins], graph.starts[:-1], len(order) + 1
    opened = sums(np.minimum.reduceat(at_pins, starts), graph.weights.numerators, size)
    closed = sums(np.maximum.reduceat(at_pins, starts), graph.weights.numerators, size)
    return np.cumsum(opened - closed)
