"""Counted edges under the quadratic cost: what they cost, and where they help.

python -m benchmarks.counted [--parts masses pair classes] [--splits star clique]

Our times cover solving and the exact check, once the hypergraph is loaded and the code compiled.
"""

import argparse
import itertools
import sys
import time
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse

import hypercert
from certify import Hypergraph, Problem, Vector
from certify.internal import primal_value

from .cases import DATA, Case
from .clusters import f1
from .labels import Labelled, mushroom, with_classes, zoo
from .qp_peers import QP, clarabel_solution, lifted_qp

_RUNS = 2  # The best counts.
# Each with the number of seeds.
_CLASSES: dict[str, tuple[Callable[[Path], Labelled], int]] = {
    "contact-high-school": (partial(with_classes, "contact-high-school-classes"), 9),
    "house-committees": (partial(with_classes, "house-committees"), 6),
    "zoo": (zoo, 14),
    "mushroom": (mushroom, 2),
}


def with_split(problem: Problem, split: str | None) -> Problem:
    return problem.replace(edges=problem.hypergraph.with_split(split)) if split else problem


def seconds(case: Case, split: str | None) -> tuple[float, hypercert.Solution]:
    times = []
    for _ in range(_RUNS):
        problem, began = with_split(case.problem(), split), time.perf_counter()
        solution = hypercert.solve(problem)
        times.append(time.perf_counter() - began)
        if not solution:
            raise RuntimeError(f"not certified: {case}, {split}")
    return min(times), solution


def masses(splits: list[str]) -> None:
    """A unit of demand at the first vertex, with λ = 1/8."""
    _heading("Hypergraph", "Ranges, s", *(f"`{split}`, times that" for split in splits))
    for name in ("ibm01", "ibm14", "walmart-trips"):
        plain, *counted = (seconds(Case(name, "lambda"), split)[0] for split in (None, *splits))
        _row(name, f"{plain:.2f}", *(f"{own / plain:.1f}" for own in counted))


def pair(splits: list[str]) -> None:
    """The first and last vertex of ibm01, with no mass. Writing Clarabel's program is untimed."""
    _heading("Split", "hypercert, s", "Clarabel, s", "Clarabel's error")
    for split in splits:
        ours, solution = seconds(case := Case("ibm01", "pair"), split)
        problem = with_split(case.problem(), split)
        qp, began = gadget_qp(problem), time.perf_counter()
        x = clarabel_solution(qp)[: problem.n]
        theirs = time.perf_counter() - began
        error = abs(primal_value(problem, Vector(x)) / solution.verdict.lower - 1)
        _row(f"`{split}`", f"{ours:.2f}", f"{theirs:.1f}", f"{float(error):.0e}")


def gadget_qp(problem: Problem) -> QP:
    """The ranges' program, and for each counted edge a spread that is a sum of hinges."""
    graph = problem.hypergraph
    ranges = graph.part(np.flatnonzero(graph.edge_split < 0), range(graph.n))
    idle = problem.replace(edges=ranges, demand=[0] * graph.n, lam=0, mass=problem.total_mass)
    qp = lifted_qp(idle)
    qp.linear[: graph.n] = -problem.demand_array
    fresh, weights = itertools.count(len(qp.linear)), {}
    equal: list[dict[int, float]] = []
    above: list[dict[int, float]] = []
    for e in np.flatnonzero(graph.edge_split >= 0).tolist():
        weights[spread := next(fresh)] = problem.weights_array[e]
        equal.append({spread: -1})
        for a, b, up, down in _hinges(graph, e, fresh):
            equal[-1][cost := next(fresh)] = 1
            above += [{cost: 1, a: -up, b: up}, {cost: 1, a: down, b: -down}]
    size = next(fresh)

    def grown(matrix: sparse.csc_matrix, rows: list[dict[int, float]]) -> sparse.csc_matrix:
        matrix.resize(matrix.shape[0], size)
        entries = [(value, i, j) for i, row in enumerate(rows) for j, value in row.items()]
        value, i, j = zip(*entries, strict=True)
        return sparse.vstack((matrix, sparse.csc_matrix((value, (i, j)), (len(rows), size))), "csc")

    diagonal = [{j: weights.get(j, 0)} for j in range(len(qp.linear), size)]
    return QP(
        grown(qp.hessian, diagonal),
        np.pad(qp.linear, (0, len(diagonal))),
        grown(qp.equal, equal),
        np.pad(qp.equal_to, (0, len(equal))),
        grown(qp.above, above),
        np.pad(qp.at_least, (0, len(above))),
    )


def _hinges(
    graph: Hypergraph, e: int, fresh: Iterator[int]
) -> Iterator[tuple[int, int, float, float]]:
    """Two unknowns, and the costs of the first being above and below the second."""
    pins, split = (
        graph.pins[graph.starts[e] : graph.starts[e + 1]],
        graph.splits[graph.edge_split[e]],
    )
    k, falls = len(pins), -np.diff(np.array([0, *split, 0], object), 2)
    if len(set(falls)) == 1:
        half = float(falls[0]) / 2
        yield from ((a, b, half, half) for a, b in itertools.combinations(pins, 2))
        return
    for b in np.flatnonzero(falls) + 1:
        hub, fall = next(fresh), float(falls[b - 1]) / k
        yield from ((v, hub, fall * (k - b), fall * b) for v in pins)


def classes(splits: list[str]) -> None:
    """The mean F1 of a seed's class. The seeds take the classes in turn."""
    _heading("Data", "Method", "Ranges", *(f"`{split}`" for split in splits))
    for name, (load, count) in _CLASSES.items():
        (graph, kinds), rng = load(DATA), np.random.default_rng(0)
        scores: dict[str, list[list[float]]] = {}
        for kind in itertools.islice(itertools.cycle(np.unique(kinds)), count):
            truth = {graph.names[v] for v in np.flatnonzero(kinds == kind).tolist()}
            for method, find in _methods(graph, kinds == kind, rng).items():
                found = [f1(find(split), truth) for split in (None, *splits)]
                scores.setdefault(method, []).append(found)
        for method, rows in scores.items():
            _row(name, method, *(f"{mean:.2f}" for mean in np.mean(rows, axis=0)))


def _methods(
    graph: Hypergraph, inside: np.ndarray, rng: np.random.Generator
) -> dict[str, Callable[[str | None], list[Hashable]]]:
    """PageRank and diffusion start from one member, and are told the class's size.

    ``improve`` starts from three quarters of the class and a quarter as many strangers.
    """
    members, strangers = (rng.permutation(np.flatnonzero(side)) for side in (inside, ~inside))
    seed, size = [graph.names[members[0]]], len(members)
    rough = [graph.names[v] for v in (*members[size // 4 :], *strangers[: size // 4])]
    degrees = graph.degrees.floats()
    volume = degrees[np.append(members[size // 4 :], strangers[: size // 4])].sum()
    epsilon = max(1, int(np.ceil(2 * volume / (degrees.sum() - volume))))

    def ranked(split: str | None) -> list[Hashable]:
        rank = hypercert.pagerank(graph, seed, split=split, per_degree=True, rtol="1e-12").x
        return [graph.names[v] for v in np.argsort(-rank, kind="stable")[:size]]

    def clustered(split: str | None) -> list[Hashable]:
        cut = hypercert.cluster(graph, seed, size=size, split=split).cut
        return list(cut.vertices) if cut else []

    def improved(split: str | None) -> list[Hashable]:
        return list(hypercert.improve(graph, rough, epsilon, split=split).vertices)

    return {"`pagerank`": ranked, "`cluster`": clustered, "`improve`": improved}


def _heading(*cells: str) -> None:
    _row(*cells)
    print("|---" * len(cells) + "|")


def _row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> int:
    parts = {"masses": masses, "pair": pair, "classes": classes}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--splits", nargs="+", default=["2", "star", "clique"])
    options = parser.parse_args()
    if not DATA.is_dir():
        print(f"skipped: no {DATA}; set HYPERCERT_DATA to the folder of public data")
        return 0
    for part in options.parts:
        parts[part](options.splits)
    return 0


if __name__ == "__main__":
    sys.exit(main())
