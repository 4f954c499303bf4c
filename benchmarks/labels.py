"""Label accuracy over seeded splits, beside a clique expansion that is solved by SciPy.

python -m benchmarks.labels [--sets zoo mushroom] [--splits 20] [--lambda 0.01]

A split reveals the classes of some vertices drawn at random, at least one of each class, and
accuracy is taken over all the others. Seeds below 1000 are for tuning: no figure comes from them.
"""

import argparse
import csv
import os
import sys
import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

import hypercert
from hypercert._apps import DEFAULT_LAMBDA

Labelled = tuple[hypercert.Hypergraph, np.ndarray]


def with_classes(name: str, data: Path) -> Labelled:
    with warnings.catch_warnings(action="ignore"):  # Some edges repeat a pin.
        graph = hypercert.read_hypergraph(data / "benson" / name / f"hyperedges-{name}.txt")
    classes = np.loadtxt(data / "benson" / name / f"node-labels-{name}.txt", dtype=int)
    return graph, classes[np.array(graph.names) - 1]


def _cells(path: Path) -> np.ndarray:
    return np.array([row for row in csv.reader(path.read_text().splitlines()) if row])


def zoo(data: Path) -> Labelled:
    cells = _cells(data / "uci/zoo.data")
    return hypercert.from_table(cells[:, 1:-1]), cells[:, -1]


def mushroom(data: Path) -> Labelled:
    cells = _cells(data / "uci/agaricus-lepiota.data")
    return hypercert.from_table(cells[:, 1:]), cells[:, 0]


# Each with the number of vertices that a split reveals, and the number of splits.
SETS: dict[str, tuple[Callable[[Path], Labelled], int, int]] = {
    "zoo": (zoo, 20, 40),
    "mushroom": (mushroom, 100, 10),
    "contact-high-school": (partial(with_classes, "contact-high-school-classes"), 30, 10),
    "house-committees": (partial(with_classes, "house-committees"), 100, 40),
}


def revealed(classes: np.ndarray, count: int, seed: int) -> np.ndarray:
    order = np.random.default_rng(seed).permutation(len(classes))
    firsts = np.unique(classes[order], return_index=True)[1]
    return np.append(order[firsts], np.delete(order, firsts)[: count - len(firsts)])


def clique_labels(
    graph: hypercert.Hypergraph, classes: np.ndarray, known: np.ndarray, lam: float
) -> np.ndarray:
    """Each edge becomes a clique of weight w/(size − 1), which keeps the degrees."""
    incidence = sparse.csr_array((np.ones(len(graph.pins)), graph.pins, graph.starts))
    pair_weights = graph.weights.floats() / np.maximum(graph.sizes - 1, 1)
    diagonal = incidence.T @ (pair_weights * graph.sizes) + lam * graph.degrees.floats()
    system = LinearOperator(
        (graph.n, graph.n), lambda x: diagonal * x - incidence.T @ (pair_weights * (incidence @ x))
    )
    kinds, scores = np.unique(classes), []
    for kind in kinds:
        own, demand = classes[known] == kind, np.zeros(graph.n)
        demand[known] = np.where(own, 1 / own.sum(), -1 / (~own).sum())
        x, failed = cg(system, demand, rtol=1e-12, M=sparse.diags(1 / diagonal))
        if failed:
            raise RuntimeError("the baseline's conjugate gradients did not converge")
        scores.append(x)
    return kinds[np.argmax(scores, axis=0)]


COLUMNS = ("Largest class", "Default", "`--validate`", "Clique expansion", "Difference", "Proved")


def measure(
    graph: hypercert.Hypergraph, classes: np.ndarray, known: np.ndarray, options: argparse.Namespace
) -> tuple[list[float], str]:
    """The percentages of ``COLUMNS``, and what validation chose."""
    hidden = np.setdiff1d(np.arange(graph.n), known)
    labels = {graph.names[v]: classes[v] for v in known}
    default, validated = (
        hypercert.label(graph, labels, options.lam, validate=validate, jobs=options.jobs)
        for validate in (False, True)
    )
    if not (default and validated):
        raise RuntimeError(f"a labelling was not certified: {default!r}, {validated!r}")
    largest = Counter(classes[known]).most_common(1)[0][0]
    clique = clique_labels(graph, classes, known, float(options.lam))
    guesses = largest, np.array(default.labels), np.array(validated.labels), clique
    right = [100 * (classes == guess)[hidden].mean() for guess in guesses]
    shares = [*right, right[2] - right[3], 100 * validated.proved[hidden].mean()]
    return shares, f"{validated.model}/{validated.readout}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", default=os.environ.get("HYPERCERT_DATA", "../shared/data"))
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--splits", type=int)
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--lambda", dest="lam", default=DEFAULT_LAMBDA)
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    if not (data := Path(options.data)).is_dir():
        print(f"skipped: no {data}; set HYPERCERT_DATA to the folder of public data")
        return 0
    print("| Data | Labelled | Splits |", " | ".join(COLUMNS), "| Chosen |")
    print("|---" * (len(COLUMNS) + 4) + "|")
    for name in options.sets:
        load, count, splits = SETS[name]
        graph, classes = load(data)
        seeds = range(options.first_seed, options.first_seed + (options.splits or splits))
        runs = [measure(graph, classes, revealed(classes, count, s), options) for s in seeds]
        columns = np.array([shares for shares, _ in runs]).T
        cells = [f"{column.mean():.1f} ± {column.std():.1f}" for column in columns]
        chosen = ", ".join(
            f"{n} {choice}" for choice, n in Counter(c for _, c in runs).most_common()
        )
        row = name, f"{count} of {graph.n:,}", str(len(runs)), *cells, chosen
        print("|", " | ".join(row), "|", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
