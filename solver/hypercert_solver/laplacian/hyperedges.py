"""Hyperedges as their terminals see them, once the centres e⁺ and e⁻ are eliminated."""

from typing import NamedTuple

import numpy as np

from ..kernels import index, is_long, kernel, prefetch, runs, together
from .sampling import UNIFORM, Links, draw_after, sort_into
from .topology import Topology

_CENTRE = 2**32 - 1  # Stands for e⁻ among the neighbours of e⁺.
_MOST_PINS = 6  # A random tree on k pins can be k times too weak.
_LIST_ROOM = _MOST_PINS + 32  # The threads' lists must not share a cache line.
_AHEAD = 48  # Pins.


class _Edges(NamedTuple):
    """A run of hyperedges, for one thread. A pin that lacks an arc has conductance 0 there."""

    conductance: np.ndarray  # of every pin's upper arc, then of every pin's lower arc
    resistor: np.ndarray  # its conductance
    pins: np.ndarray
    starts: np.ndarray
    summary: np.ndarray  # by edge: each star's strongest pin and resistance, and the two in series
    first: int
    last: int


class _Lists(NamedTuple):
    """Scratch space for one edge: the neighbours of e⁺, those of e⁻, and either in order."""

    upper_weight: np.ndarray
    lower_weight: np.ndarray
    weight: np.ndarray
    cumulative: np.ndarray
    upper_node: np.ndarray
    lower_node: np.ndarray
    node: np.ndarray


class Hyperedges:
    """Each edge is two stars of arcs, whose centres e⁺ and e⁻ a resistor joins.

    For the factor, a small edge is replaced by a random tree on its pins, and a large one keeps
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
        self._runs = [
            _Edges(conductance, resistor, pins, starts, summary, first, last)
            for first, last in runs(starts, is_long(conductance))
        ]
        self._lists = [
            _Lists(*np.zeros((4, _LIST_ROOM)), *np.zeros((3, _LIST_ROOM), np.uint32))
            for _ in self._runs
        ]

    def eliminate(self, trees: Links) -> None:
        """Take in new conductances, and write a tree for each edge that acts much as it does."""
        if self._present is not None:
            self._runs[0].conductance[self._present] = self._given
        calls = [
            (run, self._small, self.nodes, trees, lists, UNIFORM)
            for run, lists in zip(self._runs, self._lists, strict=True)
        ]
        together(_eliminate, calls)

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
def _eliminate(
    edges: _Edges, small: int, nodes: int, trees: Links, lists: _Lists, uniform: np.ndarray
) -> None:
    """Each pin joins only its stronger star, and the path through it goes to the resistor.

    That changes no energy by more than a factor of 2.62. Then e⁺ is sampled away, and then e⁻.
    """
    c, resistor, pins, starts, summary, first, last = edges
    conductance, high, low = trees
    upper_weight, lower_weight, weight, cumulative, upper_node, lower_node, node = lists
    half = len(pins)
    out = int(starts[first]) - first + 2 * max(first - small, 0)
    for e in range(first, last):
        plus = minus = most_plus = most_minus = 0.0
        top = bottom = pins[starts[e]]
        bridge = resistor[e]
        centre, count, waiting = nodes - 2 * (len(summary) - e), 0, 0
        for p in range(starts[e], starts[e + 1]):
            up, down, v = c[p], c[index(half + p)], pins[p]
            top, bottom = v if up > most_plus else top, v if down > most_minus else bottom
            most_plus, most_minus = max(up, most_plus), max(down, most_minus)
            plus, minus, bridge = plus + up, minus + down, bridge + up * down / (up + down)
            if e < small:
                upper_weight[index(count)] = lower_weight[index(waiting)] = up + down
                upper_node[index(count)] = lower_node[index(waiting)] = v
                count, waiting = count + int(up > down), waiting + int(up <= down)
            else:
                at = index(out)
                conductance[at], high[at], low[at] = up + down, v, centre + int(up > down)
                out += 1
        edge = summary[e]
        edge["top"], edge["bottom"], edge["plus"], edge["minus"] = top, bottom, 1 / plus, 1 / minus
        edge["through"] = 1 / (1 / plus + 1 / minus + 1 / resistor[e])
        if e >= small:
            conductance[index(out)], high[index(out)], low[index(out)] = bridge, centre, centre + 1
            out += 1
            continue
        upper_weight[index(count)], upper_node[index(count)] = bridge, _CENTRE
        count += 1
        for lower in range(2):
            unsorted = lower_weight if lower else upper_weight
            sort_into(unsorted, lower_node if lower else upper_node, count, weight, node, 0)
            total = 0.0
            for i in range(count):
                total += weight[i]
                cumulative[i + 1] = total
            for i in range(count - 1):
                a, b = node[i], node[index(draw_after(i, cumulative, count, uniform, out + i))]
                w = weight[i] * (total - cumulative[i + 1]) / total
                if max(a, b) == _CENTRE:
                    lower_weight[index(waiting)], lower_node[index(waiting)] = w, min(a, b)
                    waiting += 1
                else:
                    conductance[index(out)], high[index(out)], low[index(out)] = w, a, b
                    out += 1
            count = waiting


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
    c, resistor, pins, starts, summary, first, last = edges
    half, loaded, writing = len(pins), len(load) > 0, len(drop) > 0
    energy = 0.0
    for e in range(first, last):
        edge = summary[e]
        top, bottom = potential[edge["top"]], potential[edge["bottom"]]
        above, below = (load[2 * e], load[2 * e + 1]) if loaded else (0.0, 0.0)
        for p in range(starts[e], starts[e + 1]):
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
