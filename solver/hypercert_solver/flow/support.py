"""Support flows (§4): the query by itself, and the recovery of x (Algorithm 1, lines 5–7)."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Certificate, Hypergraph, Problem, SupportCertificate, SupportFlow, Vector

from ..graphs import Digraph, min_cost_flow
from ..numbers import narrowed, plain
from ..rounding import Point, centred, dual, pin_vector, short_means, vector, vertex_potentials
from .shortest_paths import has_one_source, shortest_path_flow


@dataclass(frozen=True, eq=False)
class _Instance:
    """The hypergraph that a support block describes: for λ > 0, the grounded one."""

    problem: Problem
    graph: Hypergraph
    demand: np.ndarray
    flow_unit: mpq

    def ends(self, potential: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The largest and smallest potential on each edge."""
        at_pins, first = potential[self.graph.pins], self.graph.starts[:-1]
        return np.maximum.reduceat(at_pins, first), np.minimum.reduceat(at_pins, first)

    def mass(self, plus: np.ndarray) -> np.ndarray:
        return np.add.reduceat(plus, self.graph.starts[:-1])

    def answer(
        self, potential: np.ndarray, unit: mpq, plus: np.ndarray, minus: np.ndarray
    ) -> tuple[Vector, SupportFlow]:
        """x (Corollary 4.6), and the block that proves it a maximizer."""
        n = self.problem.n
        x = potential[:n] - potential[n] if self.problem.lam > 0 else potential
        if self.problem.lam > 0:
            x = np.where(self.problem.hypergraph.isolated, 0, x)
            potential = np.append(x, np.zeros(1, dtype=object))
        top, bottom = self.ends(*narrowed(potential))
        return centred(self.problem, x, unit), SupportFlow(
            vector(potential, unit),
            vector(top, unit),
            vector(bottom, unit),
            vector(self.mass(plus), self.flow_unit),
            pin_vector(self.graph, plus, self.flow_unit),
            pin_vector(self.graph, minus, self.flow_unit),
        )


def _instance(problem: Problem, flow_unit: mpq) -> _Instance:
    graph, n = problem.hypergraph, problem.n
    demand = plain(problem.demand.numerators) * int(1 / (problem.demand.denominator * flow_unit))
    if problem.lam > 0:
        pins = np.append(graph.pins, np.column_stack((np.arange(n), np.full(n, n))))
        starts = np.append(graph.starts, np.arange(len(graph.pins) + 2, len(pins) + 1, 2))
        graph = Hypergraph.from_arrays(n + 1, starts, pins)
        demand = np.append(demand, np.array([-demand.sum()], dtype=object))
    return _Instance(problem, graph, demand, flow_unit)


def _optimal_flow(
    instance: _Instance, budget: np.ndarray, potential: np.ndarray, eta: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Optimal potentials and pin flows, starting from potentials within the budgets and any η."""
    graph, demand = instance.graph, instance.demand
    if has_one_source(graph, demand):
        return shortest_path_flow(graph, budget, demand)
    if has_one_source(graph, -demand):
        potential, minus, plus = shortest_path_flow(graph, budget, -demand)
        return -potential, plus, minus
    n, pins = graph.n, len(graph.pins)
    plus_node = n + 2 * np.arange(graph.m)
    pin_plus = plus_node[graph.pin_edge]
    lifted = Digraph(
        n + 2 * graph.m,
        tail=np.concatenate((pin_plus, graph.pins, plus_node + 1)),
        head=np.concatenate((graph.pins, pin_plus + 1, plus_node)),
    )
    (level, budget), (eta, demand) = narrowed(potential, budget), narrowed(eta, demand)
    (top, bottom), at_pins = instance.ends(level), level[graph.pins]
    reduced = (
        top[graph.pin_edge] - at_pins,
        at_pins - bottom[graph.pin_edge],
        budget - top + bottom,
    )
    plus, minus = np.maximum(eta, 0), np.maximum(-eta, 0)
    guess = np.concatenate((plus, minus, instance.mass(plus)))
    supply = np.concatenate((-demand, np.zeros(2 * graph.m, demand.dtype)))
    flow, rise = min_cost_flow(lifted, np.concatenate(reduced), supply, guess)
    return potential + rise[:n], flow[:pins], flow[pins : 2 * pins]


def support_query(problem: Problem, budget: Vector) -> SupportCertificate:
    """A maximizer of ⟨s, x⟩ subject to R_e(x) ≤ r_e, with its flow (Corollary 4.7)."""
    instance = _instance(problem, mpq(1, problem.demand.denominator))
    level, idle = (np.zeros(size, object) for size in (instance.graph.n, len(instance.graph.pins)))
    potential, plus, minus = _optimal_flow(instance, plain(budget.numerators), level, idle)
    return SupportCertificate(*instance.answer(potential, mpq(1, budget.denominator), plus, minus))


def recover(point: Point, stretch_bits: int | None) -> Certificate:
    """The point's η, with x from the support flow for budgets rounded up from μ/w.

    Each budget is rounded up as far as the edge's range under the point's own potentials,
    stretched by 1 + ε, where ε = 2^−stretch_bits (0 for None). That leaves nearly every carrying
    arc tight, so the point's flow is a good start. It adds at most ε²·|OPT| + gap/ε to the gap,
    up to small factors: Lemma 5.1's square-root loss does not arise.
    """
    problem = point.network.problem
    instance, (potential, unit) = _instance(problem, point.current_unit), vertex_potentials(point)
    potential = potential.astype(object)
    if stretch_bits is not None:
        potential += potential >> stretch_bits
    (eta,) = narrowed(dual(point))
    flows, weights = eta, plain(problem.weights.numerators)
    weight_unit = mpq(1, problem.weights.denominator)
    if problem.lam > 0:
        potential = np.append(potential, np.zeros(1, dtype=object))
        to_ground = instance.demand[:-1].copy()
        np.subtract.at(to_ground, problem.hypergraph.pins, eta)
        flows = np.append(eta, np.column_stack((to_ground, -to_ground)))
        degrees = problem.hypergraph.degrees
        ratio = problem.lam / degrees.denominator / weight_unit
        grounding = np.maximum(plain(degrees.numerators), 1) * int(ratio.numerator)
        weights = np.append(weights * int(ratio.denominator), grounding)
        weight_unit /= ratio.denominator
    ratio = point.current_unit / (weight_unit * unit)
    mass = instance.mass(np.maximum(flows, 0)).astype(object)
    budget = -(mass * -int(ratio.numerator) // (weights * int(ratio.denominator)))
    top, bottom = instance.ends(potential)
    budget = np.maximum(budget, top - bottom)

    potential, plus, minus = _optimal_flow(instance, budget, potential, flows)
    if (
        stretch_bits is not None
        and not problem.lam
        and (scaling := short_means(problem, potential))
    ):
        factor, over = scaling  # One factor on a component's π and r leaves its flow optimal.
        graph = problem.hypergraph
        potential, budget = potential * factor, budget * factor[graph.pins[graph.starts[:-1]]]
        unit /= over
    x, support = instance.answer(potential, unit, plus, minus)
    eta_vector = pin_vector(problem.hypergraph, eta, point.current_unit)
    return Certificate(x, eta_vector, support, vector(budget, unit))
