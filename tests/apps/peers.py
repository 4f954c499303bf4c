"""Small inputs, and true values that come from outside the applications' own code."""

import itertools
from contextlib import contextmanager
from fractions import Fraction
from unittest.mock import patch

import clarabel
import networkx as nx
import numpy as np
from hypothesis import strategies as st
from scipy import sparse

import certify
from hypercert._apps import View
from hypercert._apps.diffusion.reports import diffused_report
from hypercert._core import Solution, solve


def fraction(value):
    return Fraction(int(value.numerator), int(value.denominator))


def karate():
    """Zachary's weighted karate club, as a NetworkX graph and as a hypergraph."""
    graph = nx.karate_club_graph()
    return graph, from_graph(graph)


def from_graph(graph):
    edges = [sorted({u, v}) for u, v in graph.edges]
    weights = [weight for *_, weight in graph.edges(data="weight", default=1)]
    return certify.Hypergraph(len(graph), edges, weights)


def laplacian(graph):
    matrix = nx.laplacian_matrix(graph, nodelist=range(len(graph))).astype(float).tocsc()
    return matrix, np.asarray(matrix.diagonal())


numbers = st.fractions(-4, 4, max_denominator=7)
positives = st.sampled_from([Fraction(1), Fraction(1, 10), Fraction(7, 3), Fraction(40)])
# A tolerance, and how far to spoil each answer. The solver tends to beat its tolerance by
# far, and a bar that is too narrow shows only where the error is large.
accuracies = st.sampled_from([(None, 0), ("0.3", 0), ("1e-40", 0), (None, 0.01), (None, 1)])


@contextmanager
def spoiled(amount):
    """Moves each x that the applications get by up to so much, and checks it again honestly."""
    random = np.random.default_rng(0)

    def worse(problem, rtol, atol):
        found, graph = solve(problem, rtol, atol).certificate, problem.hypergraph
        d, x = degrees(graph), list(map(fraction, found.x))
        v = random.choice(graph.pins if graph.m else graph.n)
        x[v] += Fraction(amount * random.uniform(-1, 1)) * (not problem.fixed[v])
        if problem.at_least.present[v]:
            x[v] = max(x[v], fraction(problem.at_least.value[v]))
        if problem.floating[v]:
            part = np.flatnonzero(graph.components == graph.components[v])
            mean = sum(d[u] * x[u] for u in part) / sum(d[u] for u in part)
            x = [value - mean * (u in part) for u, value in enumerate(x)]
        return Solution(certify.check(problem, certify.Certificate(x, found.eta), rtol, atol))

    with patch("hypercert._apps.common.accuracy.solve", worse if amount else solve):
        yield


@contextmanager
def watched():
    """A list that gets each problem that the applications solve."""
    problems = []

    def noting(problem, *tolerance):
        problems.append(problem)
        return solve(problem, *tolerance)

    with patch("hypercert._apps.common.accuracy.solve", noting):
        yield problems


@st.composite
def hypergraphs(draw, directed=None):
    """With isolated vertices, several components, one-pin and parallel edges among them."""
    n = draw(st.integers(2, 7))
    edge = st.lists(st.integers(0, n - 1), min_size=1, max_size=4, unique=True)
    if draw(st.booleans()) if directed is None else directed:
        edge = st.builds(certify.Directed, edge, edge) | edge
    edges = draw(st.lists(edge, min_size=1, max_size=6))
    return certify.Hypergraph(n, edges, [draw(positives) for _ in edges])


def vectors(graph):
    return st.lists(numbers, min_size=graph.n, max_size=graph.n)


def subsets(graph, least=0):
    return st.lists(st.integers(0, graph.n - 1), min_size=least, max_size=2, unique=True)


def sides(edge):
    edge = edge.pins if isinstance(edge, certify.Counted) else edge
    return (edge.tail, edge.head) if isinstance(edge, certify.Directed) else (edge, edge)


def pins(edge):
    return set().union(*sides(edge))


def degrees(graph):
    return [
        sum(
            (fraction(w) for w, e in zip(graph.weights, graph.edges, strict=True) if v in pins(e)),
            0,
        )
        for v in range(graph.n)
    ]


def conductance(graph, inside):
    d = degrees(graph)
    cut = sum(
        fraction(w)
        for w, edge in zip(graph.weights, graph.edges, strict=True)
        if inside & set(sides(edge)[0]) and set(sides(edge)[1]) - inside
    )
    volume = sum(d[v] for v in inside)
    return cut / min(volume, sum(d) - volume)


def class_demand(graph, known, kind):
    demand = [0] * graph.n
    for v in known:
        near = [known[u] for u in known if graph.components[u] == graph.components[v]]
        own, others = near.count(kind), len(near) - near.count(kind)
        if own and others:
            demand[v] = Fraction(1, own) if known[v] == kind else Fraction(-1, others)
    return demand


def optimum(problem):
    """x* and OPT, proved by a gap of 0."""
    verdict = solve(problem, exact=True).verdict
    assert verdict.gap == 0
    return [fraction(x) for x in verdict.certificate.x], fraction(verdict.upper)


def mirrored(graph, demand, held, lam):
    """Grounding with no fixed value: two copies, with s and −s, that share the ground.

    The second has its edges reversed. By symmetry some optimum has the ground at 0, and for λ > 0
    it is the only one. Each copy then has half of the optimum.
    """
    n = graph.n

    def copy(edge, shift):
        ends = [sorted({2 * n if v in held else v + shift for v in side}) for side in sides(edge)]
        return certify.Directed(*(ends[::-1] if shift else ends))

    edges = [copy(edge, shift) for shift in (0, n) for edge in graph.edges]
    half = [0 if v in held else s for v, s in enumerate(demand)]
    both = certify.Hypergraph(2 * n + 1, edges, [*graph.weights] * 2)
    x, value = optimum(certify.Problem(both, [*half, *(-s for s in half), 0], lam=lam))
    return x[:n], value / 2


def by_clarabel(n, arcs, mass, demand):
    """The x ≥ 0 that minimizes P, for edges given as (tail, head, weight); and its value.

    Each edge has a variable for its range, which is at least each tail less each head.
    """
    size, rows = n + len(arcs), []
    for e, (tail, head, _) in enumerate(arcs):
        for u, v in itertools.product(tail, head):
            rows.append(row := np.zeros(size))
            np.add.at(row, [u, v, n + e], [1, -1, -1])
    limits = sparse.csc_array(np.vstack([*rows, -np.eye(size)]))
    curvature = sparse.diags([float(c) for c in (*mass, *(w for *_, w in arcs))], format="csc")
    slope = np.append(-np.array(demand, dtype=float), np.zeros(len(arcs)))
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-11
    cone = [clarabel.NonnegativeConeT(limits.shape[0])]
    zeros = np.zeros(limits.shape[0])
    found = clarabel.DefaultSolver(curvature, slope, limits, zeros, cone, settings).solve()
    return np.array(found.x[:n]), found.obj_val


def true_resolvent(graph, y, lam, held=()):
    d = degrees(graph)
    demand = [lam * dv * yv for dv, yv in zip(d, y, strict=True)]
    if held:
        x, _ = mirrored(graph, demand, held, lam)
    else:
        x, _ = optimum(certify.Problem(graph, demand, lam=lam))
    return [x[v] if d[v] or v in held else y[v] for v in range(graph.n)]


def assert_contains(estimate, truth):
    """Exact values, floats and printed decimals, each with its own bars."""
    texts = View().value_columns(estimate._intervals)
    for values, bars in (
        (map(fraction, estimate.exact_x), map(fraction, estimate.exact_error_bars)),
        (estimate.x, estimate.error_bars),
        (texts["value"], texts["error"]),
    ):
        for value, bar, true in zip(values, bars, truth, strict=True):
            assert abs(Fraction(value) - true) <= Fraction(bar)


def assert_within_distance(estimate, truth):
    report, d = diffused_report([estimate], View()), degrees(estimate.hypergraph)
    for values, distance in (
        (estimate.x, estimate.distance),
        (report.columns["value"], report.facts["distance"]),
    ):
        apart = (Fraction(value) - true for value, true in zip(values, truth, strict=True))
        assert sum(dv * z * z for dv, z in zip(d, apart, strict=True)) <= Fraction(distance) ** 2
