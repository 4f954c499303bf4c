"""The hypergraph of fixtures/formats/small*, with optima worked out by hand."""

import json
import warnings
from fractions import Fraction

import numpy as np

import certify
import hypercert

MTX = "%%MatrixMarket matrix "
EDGES = [[1, 2, 3], [3, 4], [4, 5, 6], [1, 6], [2, 5]]
WEIGHTS = [2, 0.5, 1, 3, 1.25]

# At X the edges have ranges R = 2, 3, 2, 3, 3. Sending w·R from each edge's top to its bottom
# gives these demands, so X is optimal for them, with the value −½ Σ w R².
X = {1: 5, 2: 3, 3: 4, 4: 1, 5: 0, 6: 2}
WEIGHTED = {1: 13, 2: -0.25, 3: 1.5, 4: -1.5, 5: -5.75, 6: -7}, Fraction(-219, 8)
UNWEIGHTED = {1: 5, 2: 1, 3: 3, 4: -3, 5: -5, 6: -1}, Fraction(-35, 2)


def named_edges(graph):
    return [[graph.names[v] for v in edge] for edge in graph.edges]


def read(path, **options):
    """The hypergraph in a file, and the warnings that it gave."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = hypercert.read_hypergraph(path, **options)
    return graph, [str(warning.message) for warning in caught]


def proved_optimum(problem, potentials=X):
    """The optimum, proved with a gap of 0 by the flow that the potentials induce."""
    x = [potentials[name] for name in problem.names]
    degrees, component = list(problem.hypergraph.degrees), problem.hypergraph.components
    parts = [np.flatnonzero(component == root) for root in component]
    means = [sum(degrees[v] * x[v] for v in p) / sum(degrees[v] for v in p) for p in parts]
    entries = []
    for e, (pins, weight) in enumerate(zip(problem.edges, problem.weights, strict=True)):
        top, bottom = max(pins, key=x.__getitem__), min(pins, key=x.__getitem__)
        mass = weight * (x[top] - x[bottom])
        entries += [(e, top, mass), (e, bottom, -mass)]
    eta = certify.PinVector(*zip(*entries, strict=True))
    centred = [value - mean for value, mean in zip(x, means, strict=True)]
    verdict = certify.check(problem, certify.Certificate(centred, eta), 0)
    assert verdict.status == "certified" and verdict.gap == 0
    return verdict.upper


def hif(*pins, **more):
    return json.dumps({"incidences": [{"edge": e, "node": v} for e, v in pins], **more})
