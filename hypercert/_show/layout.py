"""Where to draw the vertices of a small hypergraph, and the outline of an edge."""

import numpy as np
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import ConvexHull, distance_matrix

from certify import Hypergraph
from certify.internal import Floats

_STARTS, _ROUNDS = 6, 200


def layout(graph: Hypergraph) -> Floats:
    """Points whose distances follow the hops between vertices, by stress majorization."""
    if graph.n == 1:
        return np.zeros((1, 2))
    lengths = np.full((graph.n, graph.n), np.inf)
    for edge in graph.edges:
        block = np.ix_(edge, edge)  # A larger edge needs more room.
        lengths[block] = np.minimum(lengths[block], max(1, np.sqrt(len(edge) / 3)))
    np.fill_diagonal(lengths, 0)
    wanted = shortest_path(lengths, directed=False)
    wanted[np.isinf(wanted)] = wanted[np.isfinite(wanted)].max() / 2 + 2
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)

    def relaxed(points: Floats) -> Floats:
        for _ in range(_ROUNDS):
            pull = weights * wanted / np.maximum(distance_matrix(points, points), 1e-9)
            points = inverse @ (pull.sum(axis=1)[:, None] * points - pull @ points)
        return points

    def stress(points: Floats) -> float:
        return float((weights * (distance_matrix(points, points) - wanted) ** 2).sum())

    starts = np.random.default_rng(0).normal(size=(_STARTS, graph.n, 2))
    best = min(map(relaxed, starts), key=stress)
    best = best @ np.linalg.svd(best)[2].T  # The long side across,
    return best * np.where(best[0] > 0, -1, 1) * [1, -1]  # and the first vertex at the top left.


def outline(points: Floats, margin: float) -> Floats:
    """The corners of a rounded convex shape round the points."""
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    circle = margin * np.column_stack([np.cos(angles), np.sin(angles)])
    cloud = (points[:, None] + circle).reshape(-1, 2)
    return cloud[ConvexHull(cloud).vertices]
