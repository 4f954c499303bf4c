"""The lifted network of a problem (Proposition 3.1), grounded if λ > 0 (Proposition 6.1)."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Problem


@dataclass(frozen=True, eq=False)
class Network:
    """Links between nodes, each with drop = π(high) − π(low).

    Nodes: the vertices, then e⁺ and e⁻ of each wide edge (three or more pins), then the ground.
    Links: the one-way arcs, whose drop must not be negative, then the resistors.
    Arcs: (e⁺, v) for each pin of a wide edge, then (v, e⁻) likewise.
    Resistors: (e⁺, e⁻) for each wide edge, then the two-pin edges, then (v, ground).

    One-pin edges and components without demand are left out: x and η are 0 there.
    """

    problem: Problem
    high: np.ndarray
    low: np.ndarray
    wide_pins: np.ndarray  # the problem's pin for each arc of either half
    wide_sizes: np.ndarray
    pair_pins: np.ndarray  # the first pin of each two-pin edge
    weights: np.ndarray  # of the resistors, as multiples of weight_unit
    weight_unit: mpq
    demand: np.ndarray  # of the nodes, as multiples of demand_unit
    demand_unit: mpq

    @property
    def nodes(self) -> int:
        return len(self.demand)

    @property
    def arcs(self) -> int:
        return 2 * len(self.wide_pins)

    @property
    def terminals(self) -> int:
        """The vertices and the ground: all nodes but e⁺ and e⁻."""
        return self.nodes - 2 * len(self.wide_sizes)

    def at_terminals(self, values: np.ndarray) -> np.ndarray:
        n = self.problem.n
        return np.concatenate((values[:n], values[n + 2 * len(self.wide_sizes) :]))


def lift(problem: Problem) -> Network:
    graph, n = problem.hypergraph, problem.n
    demand = plain(problem.demand.numerators)
    loaded = np.zeros(n, dtype=bool)
    loaded[graph.components[np.flatnonzero(demand)]] = True
    loaded = loaded[graph.components]
    kept = loaded[graph.pins[graph.starts[:-1]]]
    wide, pairs = (
        np.flatnonzero(kept & (graph.sizes > 2)),
        np.flatnonzero(kept & (graph.sizes == 2)),
    )
    wide = wide[np.argsort(graph.sizes[wide], kind="stable")]  # Loops of one length predict well.
    sizes, pair_pins = graph.sizes[wide], graph.starts[pairs]
    wide_pins = np.repeat(graph.starts[wide] - np.cumsum(sizes) + sizes, sizes)
    wide_pins += np.arange(len(wide_pins))

    plus = n + 2 * np.arange(len(wide))
    pin_plus, pin_vertex = np.repeat(plus, sizes), graph.pins[wide_pins]
    high = [pin_plus, pin_vertex, plus, graph.pins[pair_pins]]
    low = [pin_vertex, pin_plus + 1, plus + 1, graph.pins[pair_pins + 1]]
    weights = plain(graph.weights.numerators[np.concatenate((wide, pairs))])
    weight_unit = mpq(1, graph.weights.denominator)
    demand = np.concatenate((demand, np.zeros(2 * len(wide), dtype=object)))
    if problem.lam > 0:
        vertices = np.flatnonzero(loaded)
        high.append(vertices)
        low.append(np.full(len(vertices), len(demand)))
        ratio = problem.lam / graph.degrees.denominator / weight_unit
        grounding = plain(graph.degrees.numerators[vertices]) * int(ratio.numerator)
        weights = np.concatenate((weights * int(ratio.denominator), grounding))
        weight_unit /= ratio.denominator
        demand = np.append(demand, np.array([-demand.sum()], dtype=object))
    return Network(
        problem,
        np.concatenate(high).astype(np.uint32),
        np.concatenate(low).astype(np.uint32),
        wide_pins,
        sizes,
        pair_pins,
        weights,
        weight_unit,
        demand,
        mpq(1, problem.demand.denominator),
    )


def plain(integers: np.ndarray) -> np.ndarray:
    """As Python integers, which are quicker than gmpy2's at these lengths."""
    return np.array(list(map(int, integers)), dtype=object)
