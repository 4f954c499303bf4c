"""Where to draw the vertices of a small hypergraph, and the outline of an edge."""

from collections.abc import Sequence

import numpy as np

from certify.internal import Floats, Mask

_STARTS, _ROUNDS = 6, 150
_ANGLES = np.linspace(0, 2 * np.pi, 96, endpoint=False)
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])

Link = tuple[Sequence[int], float]  # some points, and how far apart each two of them should be


def layout(count: int, links: Sequence[Link]) -> Floats:
    """Points whose distances follow the shortest paths along links, by stress majorization."""
    if count == 1:
        return np.zeros((1, 2))
    wanted = _path_lengths(count, links)
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)

    def relaxed(points: Floats) -> Floats:
        for _ in range(_ROUNDS):
            pull = weights * wanted / np.maximum(_distances(points), 1e-9)
            points = inverse @ (pull.sum(axis=1)[:, None] * points - pull @ points)
        return points

    def stress(points: Floats) -> float:
        return float((weights * (_distances(points) - wanted) ** 2).sum())

    starts = np.random.default_rng(0).normal(size=(_STARTS, count, 2))
    best = min(map(relaxed, starts), key=stress)
    best = best @ np.linalg.svd(best)[2].T  # The long side across,
    return best * np.where(best[0] > 0, -1, 1) * [1, -1]  # and the first point at the top left.


def _path_lengths(count: int, links: Sequence[Link]) -> Floats:
    lengths = np.full((count, count), np.inf)
    for points, length in links:
        block = np.ix_(points, points)
        lengths[block] = np.minimum(lengths[block], length)
    np.fill_diagonal(lengths, 0)
    for via in range(count):  # Floyd and Warshall
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    lengths[np.isinf(lengths)] = lengths[np.isfinite(lengths)].max() + 1.5
    return lengths


def _distances(points: Floats) -> Floats:
    as_complex = points @ [1, 1j]
    return abs(as_complex[:, None] - as_complex)


def outline(points: Floats, margin: float) -> Floats:
    """The corners of a rounded convex shape: in each direction, just past the furthest point."""
    return points[(points @ _DIRECTIONS.T).argmax(axis=0)] + margin * _DIRECTIONS


def within_outline(others: Floats, points: Floats, margin: float) -> Mask:
    """Which of the others that outline of the points would enclose."""
    reach = (points @ _DIRECTIONS.T).max(axis=0) + margin
    return (others @ _DIRECTIONS.T <= reach).all(axis=1)
