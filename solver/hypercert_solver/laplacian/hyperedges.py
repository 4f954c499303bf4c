"""Hyperedges as their terminals see them, once the centres e⁺ and e⁻ are eliminated."""

from typing import NamedTuple

import numpy as np

from ..kernels import index, is_long, kernel, prefetch, runs, together
from .sampling import Links
from .topology import Topology

_MOST_PINS = 6  # A tree on k pins can be k times too weak.
_IN_CACHE = 50_000  # Terminals, whose potentials need no prefetching.
_AHEAD = 48  # Pins.


class _Edges(NamedTuple):
    """A run of hyperedges, for one thread. A pin that lacks an arc has conductance 0 there."""

    conductance: np.ndarray  # of every pin's upper arc, then of every pin's lower arc
    resistor: np.ndarray  # its conductance
    pins: np.ndarray
    starts: np.ndarray
    summary: np.ndarray  # by edge: each star's strongest pin and resistance, and the two in series
    pairs: np.ndarray  # the conductance between the pins of each edge that has only two
    first: int
    last: int


class Hyperedges:
    """Each edge is two stars of arcs, whose centres e⁺ and e⁻ a resistor joins.

    For the factor, a small edge is replaced by a tree on its pins, and a large one keeps
    its centres. Together they have ``links`` links on ``nodes`` nodes, the terminals first.
    """

    def __init__(self, topology: Topology, conductance: np.ndarray) -> None:
        starts, pins, edges = topology.starts, topology.pins, topology.edges
        self._small = int(np.searchsorted(np.diff(starts), _MOST_PINS, side="right"))
        centres = 2 * (edges - self._small)
        self.nodes, self.links = topology.terminals + centres, len(pins) - edges + centres
        conductance, _, resistor = topology.split(conductance)
        self._given, self._present = conductance, topology.present
        if self._present is not None:
            conductance, self._drop = np.zeros((2, 2 * len(pins)))
        anchors = [("top", np.uint32), ("bottom", np.uint32)]
        resistances = [("plus", float), ("minus", float), ("through", float)]
        summary = np.zeros(edges, np.dtype(anchors + resistances, align=True))
        pairs = np.zeros(np.count_nonzero(np.diff(starts) == 2))
        self._runs = [
            _Edges(conductance, resistor, pins, starts, summary, pairs, first, last)
            for first, last in runs(starts, is_long(conductance))
        ]

    def eliminate(self, trees: Links) -> None:
        """Take in new conductances, and write a tree for each edge that acts much as it does."""
        if self._present is not None:
            self._runs[0].conductance[self._present] = self._given
        together(_eliminate, [(run, self._small, self.nodes, trees) for run in self._runs])

    def multiply(
        self,
        potential: np.ndarray,
        image: np.ndarray,
        load: np.ndarray,
        drop: np.ndarray,
        width: np.ndarray,
    ) -> float:
        """Add to the image what each terminal sends into its edges, and return their energy.

        ``load`` is what the centres send out, and may be empty. Unless they are empty, ``drop``
        and ``width`` receive the drops of the arcs and of the resistors.
        """
        written = self._drop if self._present is not None and len(drop) else drop
        images = [image, *(np.zeros_like(image) for _ in self._runs[1:])]
        calls = [
            (run, potential, own, load, written, width)
            for run, own in zip(self._runs, images, strict=True)
        ]
        energy = sum(together(_multiply, calls))
        for other in images[1:]:
            image += other
        if written is not drop:
            drop[:] = written[self._present]
        return energy


@kernel
def _eliminate(edges: _Edges, small: int, nodes: int, trees: Links) -> None:
    """Each link of a small edge's tree is as strong as the cut that it stands for.

    Each pin hangs from the strongest pin of one star or the other, and those two are joined. In a
    large edge, each pin joins only its stronger star, and the path through it goes to the
    resistor. That changes no energy by more than a factor of 2.62.
    """
    c, resistor, pins, starts, summary, pairs, first, last = edges
    conductance, high, low = trees
    half = len(pins)
    out = index(int(starts[first]) - first + 2 * max(first - small, 0))
    for e in range(first, last):
        plus = minus = most_plus = most_minus = 0.0
        top = bottom = starts[e]
        for p in range(starts[e], starts[e + 1]):
            up, down = c[p], c[index(half + p)]
            top, bottom = p if up > most_plus else top, p if down > most_minus else bottom
            most_plus, most_minus = max(up, most_plus), max(down, most_minus)
            plus, minus = plus + up, minus + down
        edge, bridge = summary[e], resistor[e]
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


@kernel
def _multiply(
    edges: _Edges,
    potential: np.ndarray,
    image: np.ndarray,
    load: np.ndarray,
    drop: np.ndarray,
    width: np.ndarray,
) -> float:
    """Each centre is measured from its strongest pin, so that no stiff arc's drop cancels."""
    c, resistor, pins, starts, summary, pairs, first, last = edges
    half, loaded, writing = len(pins), len(load) > 0, len(drop) > 0
    energy, far = 0.0, len(potential) > _IN_CACHE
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
        across = through / resistor[e]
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
            width[e] = across
    return energy
