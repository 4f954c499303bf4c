"""Least cuts and denoising problems, as the arrays from which every solver starts."""

from dataclasses import dataclass, replace

import numpy as np

from certify import Bound, Hypergraph, Problem

from .cases import Case

_NOISE = 0.4
_CIRCUIT_CUTS = {"ibm01": (3, 9), "ibm14": (7, 13)}  # From so near to vertex 1, to so far.


@dataclass(frozen=True)
class Arrays:
    """A cut if there are sources, and otherwise denoising, with a mass of 1 at each vertex."""

    starts: np.ndarray
    pins: np.ndarray
    weights: np.ndarray
    demand: np.ndarray
    source: np.ndarray | None = None  # masks
    sink: np.ndarray | None = None
    split: str | None = None

    def problem(self) -> Problem:
        n = len(self.demand)
        graph = Hypergraph.from_arrays(n, self.starts, self.pins, self.weights)
        graph = graph.with_split(self.split) if self.split else graph
        if self.source is None or self.sink is None:
            return Problem(graph, self.demand, mass=np.ones(n, int), cost="linear")
        least, most = (
            Bound(np.ones(n, bool), at_1.astype(int)) for at_1 in (self.source, ~self.sink)
        )
        return Problem(graph, self.demand, at_least=least, at_most=most, cost="linear")


def hops(graph: Hypergraph) -> np.ndarray:
    """The edges on a shortest path from the first vertex to each."""
    distance, reached = np.full(graph.n, -1), np.zeros(1, int)
    while len(reached):
        distance[reached] = distance.max() + 1
        touched = np.logical_or.reduceat(distance[graph.pins] >= 0, graph.starts[:-1])
        reached = graph.pins[touched[graph.pin_edge] & (distance[graph.pins] < 0)]
    return distance


def circuit(name: str, copies: int = 1) -> Arrays:
    """Copies are joined into one by moving a pin in a hundred to the next copy."""
    graph = Case(name, "pair").problem().hypergraph
    h, (near, far) = np.tile(hops(graph), copies), _CIRCUIT_CUTS[name]
    copy = np.repeat(np.arange(copies), len(graph.pins))
    copy = (copy + (np.random.default_rng(0).random(len(copy)) < 0.01)) % copies
    starts = np.append(0, np.cumsum(np.tile(graph.sizes, copies)))
    pins, weights = np.tile(graph.pins, copies) + graph.n * copy, np.ones(copies * graph.m, int)
    return Arrays(starts, pins, weights, np.zeros(len(h), int), h <= near, h >= far)


def _picture(side: int) -> tuple[np.ndarray, np.ndarray]:
    """Twelve discs of 1 on a ground of 0, with noise; and the pairs of adjacent pixels."""
    rng, (y, x) = np.random.default_rng(0), np.mgrid[:side, :side] / side
    shade = np.zeros((side, side))
    for a, b, size in rng.random((12, 3)):
        shade[np.hypot(x - a, y - b) < 0.05 + 0.12 * size] = 1
    pixel = np.arange(side * side).reshape(side, side)
    ends = (np.append(pixel[:, :-1], pixel[:-1]), np.append(pixel[:, 1:], pixel[1:]))
    return shade.ravel() + rng.normal(0, _NOISE, side * side), np.column_stack(ends)


def segmentation(side: int) -> Arrays:
    """A pixel gains its shade less ½ by joining the set. Like pixels are dearer to part."""
    shade, pairs = _picture(side)
    weights = 2 * np.exp(-((np.diff(shade[pairs])[:, 0] / (2 * _NOISE)) ** 2))
    none = np.zeros(len(shade), bool)
    return Arrays(2 * np.arange(len(pairs) + 1), pairs.ravel(), weights, shade - 0.5, none, none)


def scribbles(side: int) -> Arrays:
    """The same weights with no gains: the middle of the picture is to be parted from its frame."""
    plain, (y, x) = segmentation(side), np.indices((side, side)).reshape(2, -1)
    inset = np.minimum(np.minimum(x, y), side - 1 - np.maximum(x, y))
    return replace(plain, demand=0 * plain.demand, source=inset > side // 3, sink=inset == 0)


def denoising(side: int) -> Arrays:
    shade, pairs = _picture(side)
    return Arrays(2 * np.arange(len(pairs) + 1), pairs.ravel(), np.full(len(pairs), _NOISE), shade)


def regions(side: int, count: int) -> Arrays:
    """The segmentation, with a clique on the pixels that are nearest to each of some points."""
    from scipy.spatial import KDTree

    plain, points = segmentation(side), np.random.default_rng(1).random((count, 2)) * side
    region = KDTree(points).query(np.indices((side, side)).reshape(2, -1).T)[1]
    sizes = np.unique(region, return_counts=True)[1]
    return replace(
        plain,
        starts=np.append(plain.starts, len(plain.pins) + np.cumsum(sizes)),
        pins=np.append(plain.pins, np.argsort(region, kind="stable")),
        weights=np.append(plain.weights, np.full(len(sizes), 0.3)),
        split="clique",
    )
