"""The benchmark's problems: public data sets, and seeded families of any size."""

import functools
import os
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse

import hypercert
from certify import Hypergraph, Problem

DATA = Path(os.environ.get("HYPERCERT_DATA", Path(__file__).parents[2] / "shared" / "data"))
FAMILIES = ("random", "grid", "power-law", "spread")
DEMANDS = ("pair", "dense", "lambda")
GENERAL = ("fixed", "directed fixed", "directed lambda", "non-negative")
PLAIN_GRAPHS = ("2-D grid", "3-D grid", "expander")


def _benson(name: str) -> str:
    return f"benson/{name}/hyperedges-{name}.txt"


REAL = {
    "contracted_ibm01": "hmetis/contracted_ibm01.hgr",
    "house-committees": _benson("house-committees"),
    "contact-high-school": _benson("contact-high-school-classes"),
    "ibm01": "hmetis/ibm01.hgr",
    "ibm05": "hmetis/ibm05.hgr",
    "stereo_vision": "hmetis/stereo_vision.hgr",
    "walmart-trips": _benson("walmart-trips"),
    "ibm14": "hmetis/ibm14.hgr",
}


@dataclass(frozen=True)
class Case:
    """A data set, or a family with about so many pins.

    "pair" is +1 at the first vertex and −1 at the last; "dense" is a random integer in
    [−100, 100] at every vertex; "lambda" is +1 at the first vertex, with λ = 1/8.
    The ``GENERAL`` kinds are those of ``_general``.
    """

    source: str
    demand: str
    size: int = 0

    def problem(self) -> Problem:
        graph = generate(self.source, self.size) if self.size else read(self.source)
        if self.demand in GENERAL:
            return _general(graph, self.demand)
        demand = np.zeros(graph.n, dtype=np.int64)
        if self.demand == "dense":
            demand = np.random.default_rng(0).integers(-100, 101, graph.n)
            demand -= np.bincount(graph.components, demand, graph.n).astype(np.int64)
        else:
            demand[0] = 1
        if self.demand == "pair":
            demand[49_999 if self.source == "walmart-trips" else -1] = -1
        return Problem(fresh(graph), demand, lam="1/8" if self.demand == "lambda" else 0)


def fresh(graph: Hypergraph) -> Hypergraph:
    """A copy in which nothing that a timed solve needs is already cached."""
    return Hypergraph.from_arrays(graph.n, graph.starts, graph.pins, graph.weights)


def _general(graph: Hypergraph, kind: str) -> Problem:
    """Vertices count from 1 here. In a directed edge, the first pin is the tail.

    fixed: vertices 100, 300, … at 1, and 200, 400, … at 0. lambda: as for any case.
    non-negative: x ≥ 0, λ = 2⁻¹³, and a demand of −d plus 3,000 at vertex 101.
    """
    demand, graph = np.zeros(graph.n, dtype=np.int64), fresh(graph)
    if kind == "non-negative":
        demand -= np.bincount(graph.pins, minlength=graph.n)
        demand[100] += 3000
        return Problem(graph, demand, lam="1/8192", at_least=dict.fromkeys(range(graph.n), 0))
    if kind.startswith("directed"):
        tail = np.isin(np.arange(len(graph.pins)), graph.starts)
        graph = Hypergraph.from_arrays(
            graph.n, graph.starts, graph.pins, graph.weights, in_tail=tail, in_head=~tail
        )
    if kind.endswith("fixed"):
        fixed = {v - 1: v // 100 % 2 for v in range(100, graph.n + 1, 100)}
        return Problem(graph, demand, at_least=fixed, at_most=fixed)
    demand[0] = 1
    return Problem(graph, demand, lam="1/8")


def plain_graph(kind: str, pins: int) -> tuple[sparse.csr_array, np.ndarray]:
    """The adjacency matrix of a graph with about so many pins, and a dense demand in floats.

    The expander joins each vertex to its image under four random permutations.
    """
    rng = np.random.default_rng(0)
    if kind == "expander":
        n = pins // 8
        a, b = np.tile(np.arange(n), 4), np.concatenate([rng.permutation(n) for _ in range(4)])
    else:
        axes = int(kind[0])
        side = round((pins / (2 * axes)) ** (1 / axes))
        n, at = side**axes, np.arange(side**axes).reshape((side,) * axes)
        a, b = (np.ravel([np.delete(at, end, k).ravel() for k in range(axes)]) for end in (-1, 0))
    links = sparse.csr_array((np.ones((a != b).sum()), (a[a != b], b[a != b])), shape=(n, n))
    demand = rng.integers(-100, 101, n).astype(float)
    demand[0] -= demand.sum()
    return links + links.T, demand


@functools.lru_cache(1)
def read(name: str) -> Hypergraph:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return hypercert.read_hypergraph(DATA / REAL[name])


def generate(family: str, pins: int) -> Hypergraph:
    """A connected hypergraph with about so many pins.

    grid: each 2×2 cell of a square grid is an edge. The others have a vertex for every five pins,
    a chain of five-pin edges through them all, and random edges: of 2 to 6 pins (random), of
    Pareto sizes with tail exponent 1.5 (power-law), or of 2 to 6 pins with weights log-uniform
    from 1e-6 to 1e6 (spread).
    """
    if family == "grid":
        side = round((pins / 4) ** 0.5) + 1
        corner = np.arange(side * side).reshape(side, side)[:-1, :-1].reshape(-1, 1)
        cells = (corner + np.array([0, 1, side, side + 1])).ravel()
        return Hypergraph.from_arrays(side * side, np.arange(0, len(cells) + 1, 4), cells)
    rng, n = np.random.default_rng(1), pins // 5
    chain = np.minimum(np.arange(0, n - 1, 4).reshape(-1, 1) + np.arange(5), n - 1)
    if family == "power-law":
        sizes = np.minimum(2 * (1 + rng.pareto(1.5, pins // 2)), n // 4).astype(np.int64)
    else:
        sizes = rng.integers(2, 7, pins // 2)
    sizes = np.append(np.full(len(chain), 5), sizes[np.cumsum(sizes) <= pins - chain.size])
    vertex = np.append(rng.permutation(n)[chain], rng.integers(0, n, sizes[len(chain) :].sum()))
    keys = np.sort(np.repeat(np.arange(len(sizes)), sizes) * n + vertex)
    keys = keys[np.diff(keys, prepend=-1) > 0]
    starts = np.searchsorted(keys, np.arange(len(sizes) + 1) * n)
    weights = 10 ** rng.uniform(-6, 6, len(sizes)) if family == "spread" else None
    return Hypergraph.from_arrays(n, starts, keys % n, weights)
