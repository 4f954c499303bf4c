"""Legitimate problems of shapes on which a solver in doubles can stall. Each takes a size."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from certify import Hypergraph, Problem, Vector

from .cases import generate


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


def _corner_pair(n: int) -> np.ndarray:
    return _one_vertex(n) - _one_vertex(n)[::-1]


def _grid_links(pins: int) -> tuple[int, np.ndarray]:
    """The side of a square grid, and its links to the right and down."""
    side = round((pins / 4) ** 0.5 + 0.5)
    at = np.arange(side * side).reshape(side, side)
    ends = (np.append(at[:, :-1], at[:-1]), np.append(at[:, 1:], at[1:]))
    return side, np.column_stack(ends)


def _directed(n: int, links: np.ndarray, weights: np.ndarray | None = None) -> Hypergraph:
    starts, tail = np.arange(0, links.size + 1, 2), np.arange(links.size) % 2 == 0
    return Hypergraph.from_arrays(n, starts, links.ravel(), weights, in_tail=tail, in_head=~tail)


def directed_chain(pins: int) -> Problem:
    """A directed path, with a pair at its ends."""
    n = pins // 2 + 1
    return Problem(_directed(n, np.arange(n - 1)[:, None] + np.arange(2)), _corner_pair(n))


def directed_grid(pins: int, seed: int = 0) -> Problem:
    """A grid directed right and down, with weights from 1e-6 to 1e6, and a pair at its corners."""
    side, links = _grid_links(pins)
    weights = 10 ** np.random.default_rng(seed).uniform(-6, 6, len(links))
    return Problem(_directed(side * side, links, weights), _corner_pair(side * side))


def far_bounds(pins: int) -> Problem:
    """The grid family with a pair, and bounds of ±1e20 at every vertex."""
    graph = generate("grid", pins)
    least, most = (dict.fromkeys(range(graph.n), sign * 10**20) for sign in (-1, 1))
    return Problem(graph, _corner_pair(graph.n), at_least=least, at_most=most)


def idle_vertices(pins: int) -> Problem:
    """The random family with a pair, and three vertices in no edge for every pin."""
    graph = generate("random", pins)
    demand = np.append(_corner_pair(graph.n), np.zeros(3 * pins, dtype=np.int64))
    return Problem(Hypergraph.from_arrays(len(demand), graph.starts, graph.pins), demand)


def obstacle_strip(pins: int) -> Problem:
    """Edges {i, i + 1, i + 2}, x ≥ 0, tiny masses, and a source that lifts two thirds of them."""
    m = pins // 3
    graph = _uniform(m + 2, np.arange(m)[:, None] + np.arange(3))
    degree = np.bincount(graph.pins)
    demand = -degree
    demand[m // 2] += 5 * m
    least = dict.fromkeys(range(graph.n), 0)
    return Problem(graph, demand, mass=Vector(degree, m * m // 85), at_least=least)


def obstacle_grid(pins: int) -> Problem:
    """A plain grid that is held at 0 on its border, and stretched over a paraboloid."""
    side, links = _grid_links(pins)
    y, x = np.mgrid[:side, :side] / side
    least = 0.5 - 8 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)
    border = np.pad(np.zeros((side - 2, side - 2), dtype=bool), 1, constant_values=True)
    least[border] = 0
    return Problem(
        _uniform(side * side, links),
        np.zeros(side * side, dtype=np.int64),
        at_least=dict(enumerate(least.ravel().tolist())),
        at_most=dict.fromkeys(np.flatnonzero(border).tolist(), 0),
    )


# Each with the sizes at which it is benchmarked, beside an ordinary problem of that size.
HARD_CASES: dict[str, tuple[Callable[[int], Problem], tuple[int, ...]]] = {
    "repeated edge": (repeated_edge, (10_000,)),
    "one edge": (one_edge, (100_000,)),
    "two-valued line": (two_valued_line, (100_000,)),
    "Gaussian weights": (gaussian_neighbours, (20_000,)),
    "directed chain": (directed_chain, (10**5, 10**6)),
    "directed grid": (directed_grid, (10**5, 10**6)),
    "obstacle strip": (obstacle_strip, (10**5,)),
    "far bounds": (far_bounds, (10**5, 10**6)),
    "idle vertices": (idle_vertices, (10**5, 10**6)),
}
