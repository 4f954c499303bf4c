"""Optimality of a support flow (paper, §4): feasible flow, feasible potentials, slackness.

Together these give ⟨s, π⟩ = Σ r_e·mass_e, so both are L_s(r) (Proposition 4.3, Corollary 4.6).
"""

from collections.abc import Iterator

import numpy as np
from gmpy2 import mpq

from ..model import Hypergraph, Problem, SupportFlow, Vector, aligned, inner, sums
from .edges import off_the_pins
from .violations import Violation, nonzero_at


def support_value(budget: Vector, flow: SupportFlow) -> mpq:
    """Σ r_e·mass_e."""
    return inner(budget, flow.mass)


def support_violations(
    problem: Problem, x: Vector, budget: Vector, flow: SupportFlow
) -> Iterator[Violation]:
    """The flow and the potentials are optimal, and x is π up to a constant on each component."""
    graph, demand = problem.hypergraph, problem.demand
    if problem.lam > 0:
        graph = _grounded(graph)
        demand = Vector([*demand.numerators, -sum(demand.numerators)], demand.denominator)
        x = Vector([*x.numerators, 0], x.denominator)
    yield from _flow_violations(graph, demand, flow)
    yield from _potential_violations(graph, budget, flow)
    over, (mine, theirs) = aligned(x, flow.potential_vertex)
    shift = mine - theirs
    drift = shift - shift[graph.components]
    yield from nonzero_at("x_potential", drift, over, vertex=range(graph.n))


def _grounded(graph: Hypergraph) -> Hypergraph:
    """Proposition 6.1: the ground is vertex n, and edge m + v joins it to v. No weight is used."""
    n = graph.n
    pins = np.column_stack((np.arange(n), np.full(n, n))).ravel()
    starts = np.append(graph.starts, len(graph.pins) + 2 * np.arange(1, n + 1))
    return Hypergraph.from_arrays(n + 1, starts, np.append(graph.pins, pins))


def _flow_violations(graph: Hypergraph, demand: Vector, flow: SupportFlow) -> Iterator[Violation]:
    """f ≥ 0, on real arcs only, and inflow − outflow is s_v at v and 0 at e⁺ and e⁻."""
    edges, plus, minus = range(graph.m), flow.flow_plus, flow.flow_minus
    over, (s, mass, into, out) = aligned(demand, flow.mass, plus.value, minus.value)
    yield from nonzero_at("flow_sign_mass", np.minimum(mass, 0), over, edge=edges)
    for side, arcs, f in (("plus", plus, into), ("minus", minus, out)):
        yield from off_the_pins(f"flow_support_{side}", graph, arcs)
        yield from nonzero_at(
            f"flow_sign_{side}", np.minimum(f, 0), over, edge=arcs.edge, vertex=arcs.vertex
        )
        surplus = sums(arcs.edge, f, graph.m) - mass
        yield from nonzero_at(f"conservation_{side}", surplus, over, edge=edges)
    surplus = sums(plus.vertex, into, graph.n) - sums(minus.vertex, out, graph.n) - s
    yield from nonzero_at("conservation_vertex", surplus, over, vertex=range(graph.n))


def _potential_violations(
    graph: Hypergraph, budget: Vector, flow: SupportFlow
) -> Iterator[Violation]:
    """No arc's slack is negative, and every arc that carries flow has slack 0."""
    over, (r, pi, top, bottom) = aligned(
        budget, flow.potential_vertex, flow.potential_plus, flow.potential_minus
    )
    slack, edges = r - (top - bottom), range(graph.m)
    yield from nonzero_at("potential_budget", np.minimum(slack, 0), over, edge=edges)
    slack = np.where(flow.mass.numerators != 0, slack, 0)
    yield from nonzero_at("slackness_mass", slack, over, edge=edges)
    for side, arcs, slacks in (
        ("plus", flow.flow_plus, lambda edge, vertex: top[edge] - pi[vertex]),
        ("minus", flow.flow_minus, lambda edge, vertex: pi[vertex] - bottom[edge]),
    ):
        slack = np.minimum(slacks(graph.pin_edge, graph.pins), 0)
        yield from nonzero_at(
            f"potential_{side}", slack, over, edge=graph.pin_edge, vertex=graph.pins
        )
        carrying = (arcs.value.numerators != 0) & graph.has_pins(arcs.edge, arcs.vertex)
        edge, vertex = arcs.edge[carrying], arcs.vertex[carrying]
        slack = slacks(edge, vertex)
        yield from nonzero_at(f"slackness_{side}", slack, over, edge=edge, vertex=vertex)
