"""The solver's drawn problems, with splitting functions on their edges."""

import functools
import itertools
import math
import random
from fractions import Fraction

import certify

from ..small_problems import sizes, small_problem
from ..structured_problems import structured_problem


def any_split(rng, k):
    """A named g or any concave one: lopsided, with kinks of very unlike sizes, or in floats."""
    ts, kind = range(1, k), rng.choice(["star", "clique", "capped", "root", "kinks", "kinks"])
    if kind == "kinks":
        size = sizes(rng) if rng.random() < 0.2 else lambda: rng.randint(1, 5)
        kinks = [(b, size()) for b in rng.sample(ts, rng.randint(1, min(k - 1, 30)))]
        return [sum(a * min(t * (k - b), b * (k - t)) for b, a in kinks) for t in ts]
    if kind == "root":
        return [math.sqrt(min(t, k - t)) for t in ts]
    if kind == "clique":
        return [Fraction(t * (k - t), k - 1) for t in ts]
    most = k if kind == "star" else rng.choice([1, Fraction(3, 2), 2, 3])
    return [min(t, k - t, most) for t in ts]


def _counts(edge, n=3):
    """Whether it is more than a range, where there are vertices enough for that."""
    return isinstance(edge, certify.Counted) and (len(set(edge.split)) > 1 or n < 3)


def small_counted_problem(seed, general):
    """Up to 30 vertices. Counted edges stand beside ranges, directed or not."""
    problem, rng = small_problem(seed, general), random.Random(f"counted {seed}")
    graph, share = problem.hypergraph, rng.choice([0.3, 1, 1])
    edges = [
        certify.Counted(edge, any_split(rng, len(edge)))
        if isinstance(edge, tuple) and len(edge) > 1 and rng.random() < share
        else edge
        for edge in graph.edges
    ]
    weights = list(graph.weights)
    while not any(map(_counts, edges)):
        pins = rng.sample(range(graph.n), rng.randint(min(3, graph.n), min(8, graph.n)))
        if _counts(edge := certify.Counted(pins, any_split(rng, len(pins))), graph.n):
            edges.append(edge)
            weights.append(rng.choice(weights))
            break
    return problem.replace(edges=certify.Hypergraph(graph.n, edges, weights))


def structured_counted_problem(seed, general, pins=None):
    """A description, and a problem in which all edges of one size have one split.

    Where the edges are directed, counted ones are added. The weights span at most 20 digits.
    """
    drawn = (structured_problem(number, general, pins) for number in itertools.count(seed, 10**6))
    name, problem = next(p for p in drawn if max(p[1].weights) <= min(p[1].weights) * 2 * 10**20)
    graph, rng = problem.hypergraph, random.Random(f"counted {seed}")
    counted = graph.undirected()
    if graph.directed:
        counted = counted.part(range(0, graph.m, 7), range(graph.n))
    splits = functools.cache(lambda k: any_split(rng, k))
    counted = counted.with_split(lambda t, k: splits(k)[t - 1])
    return name, problem.replace(edges=graph.with_edges_of(counted) if graph.directed else counted)
