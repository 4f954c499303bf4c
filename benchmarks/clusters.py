"""Local clustering: how well it finds a class, and how little the hypergraph's size matters.

python -m benchmarks.clusters [--parts classes locality improve] [--every 1]

Times are CPU seconds, once the hypergraph is loaded and indexed.
"""

import argparse
import os
import sys
import time
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np

import hypercert

from .labels import with_classes

T = TypeVar("T")

VOLUME, SEEDS = 1000, 15
METHODS = {
    "flow": partial(hypercert.cluster, volume=VOLUME),
    "quadratic": partial(hypercert.cluster, method="quadratic"),
}


def f1(found: Iterable[Hashable], truth: set[Hashable]) -> float:
    members = set(found)
    return 2 * len(members & truth) / (len(members) + len(truth))


def classes(data: Path, every: int) -> None:
    """From each single seed. Flow diffusion is told the volume of the seed's class."""
    graph, kinds = with_classes("contact-high-school-classes", data)
    degrees = graph.degrees.floats()
    scores: dict[str, list[float]] = {}
    for v in range(0, graph.n, every):
        own, seeds = np.flatnonzero(kinds == kinds[v]), [graph.names[v]]
        cuts = {
            "`cluster --volume`": hypercert.cluster(graph, seeds, degrees[own].sum()).cut,
            "`cluster --size`": hypercert.cluster(graph, seeds, size=len(own)).cut,
            "`cluster --method quadratic`": hypercert.cluster(graph, seeds, method="quadratic").cut,
            "`pagerank`": hypercert.pagerank(graph, seeds).cut,
        }
        for name, cut in cuts.items():
            score = f1(cut.vertices if cut else (), {graph.names[u] for u in own.tolist()})
            scores.setdefault(name, []).append(score)
    print("| Method | Seeds | Median F1 | Mean F1 |\n|---|---|---|---|")
    for name, values in scores.items():
        print(f"| {name} | {len(values)} | {np.median(values):.3f} | {np.mean(values):.3f} |")


def timed(work: Callable[[], T]) -> tuple[T, float]:
    began = time.process_time()
    return work(), time.process_time() - began


def whole_solve(found: hypercert.Cluster) -> float:
    """The time to solve the same problem whole, to the same tolerance. The answers must agree."""
    problem = found.problem
    solution, seconds = timed(partial(hypercert.solve, problem, "1e-18"))
    local = hypercert.check(problem, found.certificate, "1e-18")
    if not (solution and local):
        raise RuntimeError(f"not certified: {solution.verdict!r}, {local!r}")
    bars = zip(local.error_bars(), solution.verdict.error_bars(), strict=True)
    for a, b, (own, other) in zip(found.certificate.x, solution.certificate.x, bars, strict=True):
        if own is not None and other is not None and abs(a - b) > own + other:
            raise RuntimeError("the local and the whole solution differ by more than their bars")
    return seconds


def locality(data: Path) -> None:
    """The median over seeds drawn at random; and one whole solve, from the first of them."""
    graphs = {
        name: hypercert.read_hypergraph(data / f"hmetis/{name}.hgr") for name in ("ibm01", "ibm14")
    }
    print(
        "| Method | Hypergraph | Pins | Above 0 | Local, s | Whole, s |\n|---|---|---|---|---|---|"
    )
    for method, cluster in METHODS.items():
        runs: dict[str, list[tuple[hypercert.Cluster, float]]] = {name: [] for name in graphs}
        for graph in graphs.values():
            cluster(graph, [1])
        for draw in np.random.default_rng(0).random(SEEDS):
            for name, graph in graphs.items():  # In turn, so that both feel the machine alike.
                runs[name].append(
                    timed(partial(cluster, graph, [graph.names[int(draw * graph.n)]]))
                )
        for name, graph in graphs.items():
            above, local = np.median([(len(found.names), s) for found, s in runs[name]], axis=0)
            # The gadgets of ibm14 make 2.5 million pins, and would show nothing new.
            skipped = (method, name) == ("quadratic", "ibm14")
            whole = "" if skipped else f"{whole_solve(runs[name][0][0]):.2f}"
            print(
                f"| {method} | {name} | {len(graph.pins):,} | {above:.0f} | {local:.2f} | {whole} |"
            )


def improving(data: Path) -> None:
    """Sets of 300 vertices, the highest of a flow diffusion from a random seed."""
    names = ("ibm01", "ibm14")
    graphs = [hypercert.read_hypergraph(data / f"hmetis/{name}.hgr") for name in names]
    hypercert.improve(graphs[0], [1, 2])
    runs = []
    for draw in np.random.default_rng(0).random(SEEDS):
        for graph in graphs:
            rough = hypercert.cluster(
                graph, [graph.names[int(draw * graph.n)]], size=300, rtol=1e-6
            )
            found, seconds = timed(partial(hypercert.improve, graph, rough.names[:300]))
            runs.append((seconds, float(found.reference_value), float(found.value)))
    print("| Hypergraph | Seconds | Ratio before | Ratio after |\n|---|---|---|---|")
    for i, name in enumerate(names):
        print(f"| {name} |", *(f"{value:.3f} |" for value in np.median(runs[i::2], axis=0)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", default=os.environ.get("HYPERCERT_DATA", "../shared/data"))
    parts = ["classes", "locality", "improve"]
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--every", type=int, default=1, help="take only each so many seeds")
    options = parser.parse_args()
    if not (data := Path(options.data)).is_dir():
        print(f"skipped: no {data}; set HYPERCERT_DATA to the folder of public data")
        return 0
    if "classes" in options.parts:
        classes(data, options.every)
    if "locality" in options.parts:
        locality(data)
    if "improve" in options.parts:
        improving(data)
    return 0


if __name__ == "__main__":
    sys.exit(main())
