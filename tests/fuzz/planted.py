"""A correct solver, and the same with one bug planted."""

import numpy as np

import certify
import hypercert
from hypercert import Counted, Hypergraph, Problem


def correct(problem):
    return hypercert.solve(problem).x


def _solve_instead(problem, edges, weights, lam):
    graph = Hypergraph(problem.n, edges, weights)
    demand = [0 if alone else s for s, alone in zip(problem.demand, graph.isolated, strict=True)]
    return correct(Problem(graph, demand, lam=lam, balance=lam == 0))


def weights_ignored(problem):
    return _solve_instead(problem, problem.edges, None, problem.lam)


def last_pin_skipped(problem):
    edges = [edge[:-1] if len(edge) > 2 else edge for edge in problem.edges]
    return _solve_instead(problem, edges, problem.weights, problem.lam)


def absolute_tolerance(problem):
    """Stops at a gap of 1e-9, which the starting point meets if the optimum is that small."""
    solution = hypercert.solve(problem)
    return np.zeros(problem.n) if -solution.verdict.lower < 1e-9 else solution.x


def parallel_edges_overwritten(problem):
    weights = dict(zip(map(frozenset, problem.edges), problem.weights, strict=True))
    return _solve_instead(problem, list(weights), list(weights.values()), problem.lam)


def first_component_only(problem):
    component = problem.hypergraph.components
    return np.where(component == component[problem.edges[0][0]], correct(problem), 0)


def clique_expansion(problem):
    edges, weights = [], []
    for edge, weight in zip(problem.edges, problem.weights, strict=True):
        pairs = [(u, v) for u in edge for v in edge if u < v] or [edge]
        edges += pairs
        weights += [weight / max(len(edge) - 1, 1)] * len(pairs)
    return _solve_instead(problem, edges, weights, problem.lam)


def _solve_changed(problem, **changes):
    return correct(certify.Problem.replace(problem, **changes))


def direction_ignored(problem):
    return _solve_changed(problem, edges=problem.hypergraph.undirected())


def cost_ignored(problem):
    return _solve_changed(problem, cost="quadratic")


def _with_splits(problem, change):
    edges = [change(edge) if isinstance(edge, Counted) else edge for edge in problem.edges]
    return _solve_changed(problem, edges=Hypergraph(problem.n, edges, problem.weights))


def splits_ignored(problem):
    return _with_splits(problem, lambda edge: edge.pins)


def splits_reversed(problem):
    """Counts the pins below a cut, and not those above."""
    return _with_splits(problem, lambda edge: Counted(edge.pins, list(edge.split)[::-1]))


def exact(problem):
    return hypercert.solve(problem, exact=True).x


def nudged(problem):
    return exact(problem) + 1e-6 * (np.arange(problem.n) == 0)


def mass_ignored(problem):
    return _solve_changed(problem, mass=np.where(problem.hypergraph.isolated, problem.mass, 0))


def clipped_afterwards(problem):
    """Takes the nearest point within the bounds for the best one."""
    bound = problem.at_least
    x = _solve_changed(problem, at_least=None, mass=problem.hypergraph.isolated.astype(int))
    return np.where(bound.present, np.maximum(x, bound.value.floats()), x)


def fixed_only_from_below(problem):
    return _solve_changed(problem, at_most=None, mass=problem.hypergraph.isolated.astype(int))
