"""Legitimate problems of shapes on which a solver in doubles can stall. Each takes a size."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from certify import Hypergraph, Problem


def _one_vertex(n: int) -> np.ndarray:
    return np.eye(1, n, dtype=np.int64)[0]


def _uniform(n: int, rows: np.ndarray, weights: object = None) -> Hypergraph:
    starts = np.arange(0, rows.size + 1, rows.shape[1])
    return Hypergraph.from_arrays(n, starts, rows.ravel(), weights)  # type: ignore[arg-type]


def repeated_edge(pins: int) -> Problem:
    """50 copies of one edge, λ = 1e12, and a demand of 1 at one vertex."""
    n = pins // 50
    return Problem(_uniform(n, np.tile(np.arange(n), (50, 1))), _one_vertex(n), lam=10**12)


def one_edge(pins: int) -> Problem:
    """One edge, λ = 1e12, and demands of either sign, spread over 1e20."""
    rng = np.random.default_rng(0)
    demand = rng.choice([-1, 1], pins) * 10 ** rng.uniform(0, 20, pins)
    return Problem(_uniform(pins, np.arange(pins).reshape(1, -1)), demand, lam=10**12)


def two_valued_line(pins: int) -> Problem:
    """Edges {i, …, i + 4}, each of weight 1 or 1e20, and a pair inside one edge."""
    m = pins // 5
    weights = [10**20 if heavy else 1 for heavy in np.random.default_rng(0).random(m) < 0.5]
    demand = np.zeros(m + 4, dtype=np.int64)
    demand[m // 2], demand[m // 2 + 3] = 1, -1
    return Problem(_uniform(m + 4, np.arange(m)[:, None] + np.arange(5), weights), demand)


def gaussian_neighbours(
    pins: int, digits: int = 300, dimensions: int = 2, seed: int = 0
) -> Problem:
    """Each of some random points with its four nearest, weighing exp(−d²/σ²) down to 10^−digits.

    d is the distance to the furthest of the four. The pair is two points of one component.
    """
    n = pins // 5
    points = np.random.default_rng(seed).random((n, dimensions))
    distance, neighbours = KDTree(points).query(points, 5)
    squares = distance[:, -1] ** 2
    graph = _uniform(n, neighbours, 10 ** (-digits * squares / squares.max()))
    members = np.flatnonzero(graph.components == np.bincount(graph.components).argmax())
    demand = np.zeros(n, dtype=np.int64)
    demand[members[0]], demand[members[-1]] = 1, -1
    return Problem(graph, demand)


# Each with the size at which it is benchmarked, beside an ordinary problem of that size.
HARD_CASES: dict[str, tuple[Callable[[int], Problem], int]] = {
    "repeated edge": (repeated_edge, 10_000),
    "one edge": (one_edge, 100_000),
    "two-valued line": (two_valued_line, 100_000),
    "Gaussian weights": (gaussian_neighbours, 20_000),
}
