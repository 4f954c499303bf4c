"""A network as its terminals see it, once the centres e⁺ and e⁻ are eliminated."""

from typing import NamedTuple

import numpy as np

from ..kernels import Workspace, helper, index, is_long, kernel, prefetch, runs, together
from .sampling import UNIFORM, Links
from .topology import Topology

_MOST_PINS = 6  # A tree on k pins can be k times too weak.
_IN_CACHE = 50_000  # Terminals, whose potentials need no prefetching.
_AHEAD = 48  # Pins.
_LEAST_DRAW = 0.15  # So a pin may be preferred to one that is 8 times stronger.
_SUMMARY = np.dtype(
    [("top", "u4"), ("bottom", "u4"), ("plus", "f8"), ("minus", "f8"), ("through", "f8")],
    align=True,
)


class Run(NamedTuple):
    """Some hyperedges and some plain links, for one thread.

    Arrays by link are as if every pin had both arcs. One that it lacks has conductance 0.
    """

    conductance: np.ndarray
    pins: np.ndarray
    starts: np.ndarray
    summary: np.ndarray  # by edge: a strong pin of each star, its resistance, and all in series
    pairs: np.ndarray  # the conductance between the pins of each edge that has only two
    high: np.ndarray  # the ends of this run's plain links
    low: np.ndarray
    first_plain: int  # among all links
    first: int  # edge
    last: int


class Hyperedges:
    """Each edge is two stars of arcs, whose centres e⁺ and e⁻ a resistor joins.

    For the factor, a small edge is replaced by a tree on its pins, and a large one keeps its
    centres. Together they have ``nodes`` nodes, the terminals first.
    """

    def __init__(self, topology: Topology, conductance: np.ndarray) -> None:
        starts, pins, edges = topology.starts, topology.pins, topology.edges
        high, low, self._topology = topology.high, topology.low, topology
        pairs, self._small = (starts[1:] - starts[:-1]).searchsorted((3, _MOST_PINS + 1)).tolist()
        centres = 2 * (edges - self._small)
        self.nodes, self._tree_links = topology.terminals + centres, len(pins) - edges + centres
        self._given, self.present, plain = conductance, topology.present, 2 * len(pins)
        if self.present is not None:
            conductance, self.drop = np.zeros((2, plain + len(high) + edges))
        self._plain = conductance[plain : plain + len(high)]
        shared = conductance, pins, starts, np.empty(edges, _SUMMARY), np.empty(pairs)
        halves = runs(starts, is_long(conductance))
        cuts = [len(high) * i // len(halves) for i in range(len(halves) + 1)]
        self.runs = [
            Run(*shared, high[a:b], low[a:b], plain + a, first, last)
            for (first, last), a, b in zip(halves, cuts, cuts[1:], strict=False)
        ]
        self._graph: Links | None = None

    def as_a_graph(self, workspace: Workspace) -> Links:
        """Take in new conductances: a tree for each edge, then the plain links."""
        topology, trees = self._topology, self._tree_links
        if self.present is not None:
            self.runs[0].conductance[self.present] = self._given
        if not trees:
            return Links(self._plain, topology.high, topology.low)
        if (graph := self._graph) is None:
            links = trees + len(self._plain)
            graph = Links(*(workspace.empty(links, kind) for kind in (float, np.uint32, np.uint32)))
            graph.high[trees:], graph.low[trees:] = topology.high, topology.low
            self._graph = None if is_long(graph.high) else graph
        graph.conductance[trees:] = self._plain
        together(_eliminate, [(run, self._small, self.nodes, graph) for run in self.runs])
        return graph


@kernel
def _eliminate(run: Run, small: int, nodes: int, trees: Links) -> None:
    """Each link of a small edge's tree is as strong as the cut that it stands for.

    Each pin hangs from a strong pin of one star or the other, and those two are joined. They are
    drawn with some luck, or the errors of neighbouring edges would add up.

    In a large edge, each pin joins only its stronger star, and the path through it goes to the
    resistor. That changes no energy by more than a factor of 2.62.
    """
    c, pins, starts, summary, pairs, _, _, _, first, last = run
    conductance, high, low = trees
    half, resistors = len(pins), len(c) - len(summary)
    out = index(int(starts[first]) - first + 2 * max(first - small, 0))
    for e in range(first, last):
        plus = minus = most_plus = most_minus = 0.0
        top = bottom = starts[e]
        for p in range(starts[e], starts[e + 1]):
            up, down = c[p], c[index(half + p)]
            plus, minus, luck = plus + up, minus + down, 1 / (_LEAST_DRAW + UNIFORM[p & 4095])
            up, down = luck * up, luck * down
            top, bottom = p if up > most_plus else top, p if down > most_minus else bottom
            most_plus, most_minus = max(up, most_plus), max(down, most_minus)
        edge, bridge = summary[e], c[index(resistors + e)]
        edge["top"], edge["bottom"] = pins[top], pins[bottom]
        edge["plus"], edge["minus"] = 1 / plus, 1 / minus
        edge["through"] = through = 1 / (1 / plus + 1 / minus + 1 / bridge)
        if e >= small:
            centre = nodes - 2 * (len(summary) - e)
            for p in range(starts[e], starts[e + 1]):
                up, down = c[p], c[index(half + p)]
                conductance[out], high[out], low[out] = up + down, pins[p], centre + int(up > down)
                bridge, out = bridge + up * down / (up + down), out + index(1)
            conductance[out], high[out], low[out] = bridge, centre, centre + 1
            out += index(1)
            continue
        # The inverse of the centres' own matrix: pins i and j are joined by (upᵢ, downᵢ) times
        # that times (upⱼ, downⱼ).
        both = through / plus / minus
        upper, lower = both + through / bridge / plus, both + through / bridge / minus
        top_up, top_down = c[top], c[index(half + top)]
        bottom_up, bottom_down = c[bottom], c[index(half + bottom)]
        lean_up, lean_down = top_up - bottom_up, top_down - bottom_down
        for p in range(starts[e], starts[e + 1]):
            if (p == top) | (p == bottom):
                continue
            up, down = c[p], c[index(half + p)]
            to_plus, to_minus = up * upper + down * both, up * both + down * lower
            high_side = to_plus * lean_up + to_minus * lean_down >= 0
            conductance[out] = to_plus * (plus - up) + to_minus * (minus - down)
            high[out], low[out] = pins[p], pins[top if high_side else bottom]
            out, share = out + index(1), 1.0 if high_side else 0.0
            top_up, top_down = top_up + share * up, top_down + share * down
            bottom_up, bottom_down = bottom_up + (1 - share) * up, bottom_down + (1 - share) * down
        if top != bottom:
            to_plus, to_minus = top_up * upper + top_down * both, top_up * both + top_down * lower
            conductance[out] = to_plus * bottom_up + to_minus * bottom_down
            high[out], low[out] = pins[top], pins[bottom]
            out += index(1)
        if e < len(pairs):
            pairs[e] = conductance[out - index(1)]


@helper
def multiply(
    run: Run, potential: np.ndarray, image: np.ndarray, load: np.ndarray, drop: np.ndarray
) -> float:
    """Write what each terminal sends out, link by link to avoid cancellation; return the energy.

    ``load`` is what the centres send out. It may be empty, as may ``drop``, which receives every
    link's. Each centre is measured from a strong pin, so that no stiff arc's drop cancels.
    """
    c, pins, starts, summary, pairs, high, low, first_plain, first, last = run
    half, resistors, loaded, writing = (
        len(pins),
        len(c) - len(summary),
        len(load) > 0,
        len(drop) > 0,
    )
    energy, far = 0.0, len(potential) > _IN_CACHE
    for v in range(len(image)):
        image[v] = 0.0
    for k in range(len(high)):
        a, b, link = high[k], low[k], index(first_plain + k)
        fall = potential[a] - potential[b]
        current = c[link] * fall
        image[a] += current
        image[b] -= current
        energy += current * fall
        if writing:
            drop[link] = fall
    middle = first if loaded or writing else min(max(first, len(pairs)), last)
    for e in range(index(first), index(middle)):
        a, b = pins[e + e], pins[e + e + index(1)]
        fall = potential[a] - potential[b]
        image[a] += pairs[e] * fall
        image[b] -= pairs[e] * fall
        energy += pairs[e] * fall * fall
    for e in range(middle, last):
        edge = summary[e]
        top, bottom = potential[edge["top"]], potential[edge["bottom"]]
        above, below = (load[2 * e], load[2 * e + 1]) if loaded else (0.0, 0.0)
        for p in range(starts[e], starts[e + 1]):
            if far:
                ahead = pins[index(min(p + _AHEAD, half - 1))]
                prefetch(potential, ahead)
                prefetch(image, ahead)
            above += c[p] * (potential[pins[p]] - top)
            below += c[index(half + p)] * (potential[pins[p]] - bottom)
        through = edge["through"] * (top - bottom + above * edge["plus"] - below * edge["minus"])
        above, below = (above - through) * edge["plus"], (below + through) * edge["minus"]
        # As a difference of e⁺ and e⁻, a stiff resistor's drop would be all rounding error.
        across = through / c[index(resistors + e)]
        energy += through * across
        for p in range(starts[e], starts[e + 1]):
            level = potential[pins[p]]
            upper, lower = top - level + above, level - bottom - below
            inflow, outflow = c[p] * upper, c[index(half + p)] * lower
            image[pins[p]] += outflow - inflow
            energy += inflow * upper + outflow * lower
            if writing:
                drop[p], drop[index(half + p)] = upper, lower
        if writing:
            drop[index(resistors + e)] = across
    return energy
