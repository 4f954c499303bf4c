"""The lifted network of a problem (Proposition 3.1), with a ground (Proposition 6.1)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from certify import Problem
from certify.internal import words

from ..laplacian import Topology
from ..numbers import common_unit, multiplied, plain, with_room
from .bounds import Bounds
from .routes import Routes, find_routes


@dataclass(frozen=True, eq=False)
class Network:
    """Links between nodes, each with drop = π(high) − π(low) + offset.

    A *resistor* of weight w costs ½ w·drop². An *arc* costs nothing, but its drop must not be
    negative; its flow runs from low to high. An undirected edge of two pins is one resistor. Any
    other is a *hyperedge*: a resistor from a node e⁺ above its tail to a node e⁻ below its head.

    Nodes: the vertices, the ground, then e⁺ and e⁻ of each hyperedge.
    Arcs: (e⁺, v) on tails, (v, e⁻) on heads, lower bounds (v, ground), upper bounds (ground, v).
    Resistors, after the arcs: two-pin edges, masses (v, ground), hyperedges (e⁺, e⁻).

    The ground stands in for a fixed vertex, whose value becomes an offset, as a bound's does.
    Whatever cannot carry current is left out: see ``routes.py``.
    """

    problem: Problem
    bounds: Bounds
    routes: Routes
    topology: Topology
    high: np.ndarray
    low: np.ndarray
    tail_pins: np.ndarray  # the problem's pin for each arc (e⁺, v)
    head_pins: np.ndarray  # and for each arc (v, e⁻)
    tail_sizes: np.ndarray  # by hyperedge
    head_sizes: np.ndarray
    bounded: np.ndarray  # the vertex of each arc of a bound
    pair_pins: np.ndarray  # the first pin of each two-pin edge
    grounded: np.ndarray  # whether links lead from each vertex to the ground
    # The *words* are 64-bit integers if they fit, and ``weights`` and ``demand`` are Python's.
    weight_words: np.ndarray  # of the resistors, as multiples of weight_unit
    weight_unit: mpq
    demand_words: np.ndarray  # of the nodes, as multiples of demand_unit
    demand_unit: mpq
    offset: np.ndarray | None  # of the links, in the unit of the bounds; None if all are 0

    @cached_property
    def weights(self) -> np.ndarray:
        return self.weight_words.astype(object, copy=False)

    @cached_property
    def demand(self) -> np.ndarray:
        return self.demand_words.astype(object, copy=False)

    @property
    def nodes(self) -> int:
        return len(self.demand_words)

    @property
    def ground(self) -> int:
        return self.problem.n

    @cached_property
    def pin_arcs(self) -> int:
        return len(self.tail_pins) + len(self.head_pins)

    @cached_property
    def arcs(self) -> int:
        return self.pin_arcs + len(self.bounded)

    @property
    def strictly_one_way(self) -> bool:
        """Whether a backward flow on an arc may make η infeasible, rather than only worse."""
        return self.problem.hypergraph.directed or len(self.bounded) > 0

    def offsets(self, unit: mpq, links: np.ndarray | slice = slice(None)) -> np.ndarray | int:
        """In a unit that divides that of the bounds."""
        return 0 if self.offset is None else self.offset[links] * int(self.bounds.unit / unit)

    def drops(self, potential: np.ndarray, unit: mpq, links: slice = slice(None)) -> np.ndarray:
        potential = potential.astype(object)
        drop = potential[self.high[links]] - potential[self.low[links]]
        return drop if self.offset is None else drop + self.offsets(unit, links)

    def resistor_of(self, arcs: np.ndarray) -> np.ndarray:
        """The place of each arc's hyperedge among the resistors; one past the last, for a bound."""
        centre = np.maximum(self.high[arcs], self.low[arcs]).astype(np.int64) - (self.ground + 1)
        places = len(self.weight_words) - self.topology.edges + centre // 2
        return np.where(centre < 0, len(self.weight_words), places)

    def resistor_of_arcs(self) -> np.ndarray:
        """For each arc of a pin, the place of its hyperedge among the resistors."""
        places = np.arange(len(self.weight_words) - self.topology.edges, len(self.weight_words))
        sides = [places.repeat(sizes) for sizes in (self.tail_sizes, self.head_sizes)]
        return np.concatenate(sides).astype(np.uint32)


def lift(problem: Problem, bounds: Bounds) -> Network:
    """Raises ``UnboundedError`` if the problem has no optimum."""
    graph, n = problem.hypergraph, problem.n
    given = with_room(_quick(words(problem.demand)), n.bit_length())
    demand = np.zeros(n + 1, given.dtype)
    demand[:n] = given
    demand[:n][problem.fixed] = 0
    demand[n] = -demand.sum()
    routes = find_routes(problem, demand)

    # A component with no demand, in which x may be 0, stays there.
    active = np.zeros(n, dtype=bool)
    active[graph.components[demand[:n] != 0]] = True
    if displaced := problem.at_least.value.bits or problem.at_most.value.bits:
        active[graph.components[bounds.nearest_to_zero() != 0]] = True
    active = active[graph.components]
    pairs, hyperedges, pins, starts = _kept_edges(problem, routes, active)
    pair_pins, in_tail, in_head = graph.starts[pairs], routes.tail[pins], routes.head[pins]
    (massive,) = (problem.massive & ~problem.fixed & active).nonzero()
    (least,), (most,) = (routes.least & active).nonzero(), (routes.most & active).nonzero()

    plus = n + 1 + 2 * np.arange(len(hyperedges))
    pin_plus, vertex = plus.repeat(starts[1:] - starts[:-1]), graph.pins[pins]
    ends = (
        (pin_plus[in_tail], vertex[in_tail]),
        (vertex[in_head], pin_plus[in_head] + 1),
        (least, np.full(len(least), n)),
        (np.full(len(most), n), most),
        (graph.pins[pair_pins], graph.pins[pair_pins + 1]),
        (massive, np.full(len(massive), n)),
        (plus, plus + 1),
    )
    high, low = (np.concatenate(side).astype(np.uint32) for side in zip(*ends, strict=True))
    node = np.arange(n + 1 + 2 * len(plus), dtype=np.uint32)
    pin_arcs, offset = int(np.count_nonzero(in_tail) + np.count_nonzero(in_head)), None
    if displaced:
        level = np.zeros(len(node), dtype=object)
        level[:n][problem.fixed] = bounds.least[problem.fixed]
        offset = level[high] - level[low]
        offset[pin_arcs:][: len(least) + len(most)] = np.append(
            -bounds.least[least], bounds.most[most]
        )
    if problem.fixed.any():
        node[:n][problem.fixed] = n
        high, low = node[high], node[low]

    between_terminals = slice(pin_arcs, len(high) - len(plus))
    topology = Topology(
        n + 1,
        starts,
        node[vertex],
        high[between_terminals],
        low[between_terminals],
        in_tail,
        in_head,
    )
    weights, weight_unit = _weights(problem, pairs, massive, hyperedges)
    undirected = pin_arcs == 2 * len(pins)
    at_nodes = np.zeros(len(node), demand.dtype)
    at_nodes[: n + 1] = demand
    joined = ~problem.floating if routes.part is None else routes.part[:n] == routes.part[n]
    return Network(
        problem,
        bounds,
        routes,
        topology,
        high,
        low,
        tail_pins=pins if undirected else pins[in_tail],
        head_pins=pins if undirected else pins[in_head],
        tail_sizes=np.add.reduceat(in_tail, starts[:-1], dtype=np.int64),
        head_sizes=np.add.reduceat(in_head, starts[:-1], dtype=np.int64),
        bounded=np.concatenate((least, most)),
        pair_pins=pair_pins,
        grounded=joined & active & ~problem.fixed,
        weight_words=weights,
        weight_unit=weight_unit,
        demand_words=at_nodes,
        demand_unit=mpq(1, problem.demand.denominator),
        offset=offset if offset is not None and offset.any() else None,
    )


def _kept_edges(problem: Problem, routes: Routes, active: np.ndarray) -> tuple[np.ndarray, ...]:
    """The two-pin edges; and the hyperedges, with their pins and where those of each start."""
    graph, first = problem.hypergraph, problem.hypergraph.starts[:-1]
    usable = (routes.tail | routes.head) & active[graph.pins]
    sizes = np.add.reduceat(usable, first, dtype=np.int64)
    two_way = np.add.reduceat(routes.tail & routes.head & usable, first, dtype=np.int64)
    is_pair = (graph.sizes == 2) & (two_way == 2)
    (hyperedges,) = ((sizes > 1) & ~is_pair).nonzero()
    # Loops of one length predict well.
    keys = sizes[hyperedges].astype(np.min_scalar_type(sizes.max(initial=0)))  # For a radix sort.
    hyperedges = hyperedges[keys.argsort(kind="stable")]
    starts, listed = np.concatenate(([0], sizes[hyperedges].cumsum())), sizes.cumsum() - sizes
    places = (listed[hyperedges] - starts[:-1]).repeat(sizes[hyperedges]) + np.arange(starts[-1])
    pins = usable.nonzero()[0][places].astype(np.uint32)
    return is_pair.nonzero()[0], hyperedges, pins, starts.astype(np.uint32)


def _weights(
    problem: Problem, pairs: np.ndarray, massive: np.ndarray, hyperedges: np.ndarray
) -> tuple[np.ndarray, mpq]:
    sources = (
        (problem.weights, pairs),
        (problem.total_mass, massive),
        (problem.weights, hyperedges),
    )
    unit = common_unit(*(mpq(1, vector.denominator) for vector, _ in sources))
    parts = [
        multiplied(_quick(words(vector)[chosen]), int(1 / (vector.denominator * unit)))
        for vector, chosen in sources
    ]
    return np.concatenate(parts), unit


def _quick(integers: np.ndarray) -> np.ndarray:
    return plain(integers) if integers.dtype == object else integers
