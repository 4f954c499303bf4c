"""The links of all the edges, the flow on them, and what is known of each node's level."""

import numpy as np

from ..graphs import Flow, Parts
from .chords import Chords
from .ranges import range_links
from .scaling import Scaled


class CutNetwork:
    """Nodes: the vertices, those of the ranges, then the kinks. Links: the ranges', the kinks'.

    Attributes:
        unmet: by node, its demand less what it sends out.
        low: by node, a level of the grid that it is known not to be below.
        high: and one that it is not above. The node is *decided* when the two are equal.
        group: by node. A link from one group to a lower one is full, and stays so.
    """

    def __init__(self, data: Scaled, points: np.ndarray | None = None) -> None:
        self.data, graph = data, data.problem.hypergraph
        bears, counted = _may_be_cut(data), (graph.edge_split >= 0) & (graph.sizes > 2)
        links = range_links(data.problem, bears & ~counted)
        self.flow = Flow(4 * data.plenty, data.dtype)
        self.flow.add(links.tail, links.head, data.coefficient[links.edge], links.two_way)
        self._tail_pin, self._head_pin = links.tail_pin, links.head_pin

        self.unmet = np.zeros(links.nodes, data.dtype)
        self.unmet[: graph.n] = data.demand
        self.low = np.full(links.nodes, data.least[:-1].min(initial=data.far), data.dtype)
        self.high = np.full(links.nodes, data.most[:-1].max(initial=-data.far), data.dtype)
        self.undecided = np.full(links.nodes, links.nodes and self.low[0] < self.high[0], bool)
        self.group, self._groups = np.zeros(links.nodes, np.int64), 1

        self.chords = None
        self._first_kink, self._kink_slot, self._kink_pin = links.nodes, *np.zeros((2, 0), int)
        if len(edges := np.flatnonzero(bears & counted)):
            self.chords = Chords(graph, edges, data.coefficient, points)
            self._refine(self.chords, np.zeros(0, int))

    def undecided_parts(self) -> Parts:
        if self._groups == 1:  # A cut needs no second round, and so no search for components.
            return self.flow.whole(len(self.group))
        return self.flow.parts(self.undecided, self.group)

    def divide(self, parts: Parts, above: np.ndarray, lows: np.ndarray, highs: np.ndarray) -> None:
        """Split each part into the nodes below, and those above, a least cut.

        ``lows`` and ``highs`` have a row for each part, with a column for each side. A part that is
        cut between the points of its chords stays whole instead, and gets those points.
        """
        nodes, side = parts.nodes, 2 * parts.of_node + above
        if chords := self.chords:
            part, is_above = np.full(len(self.group), -1), np.zeros(len(self.group), bool)
            part[nodes], is_above[nodes] = parts.of_node, above
            vertex = self.data.problem.hypergraph.pins[chords.pin]
            missed = chords.missed(is_above[vertex])
            stays = np.isin(part, part[vertex[missed]])
            chords.split((is_above & ~stays)[vertex])
            nodes, side = nodes[~stays[nodes]], side[~stays[nodes]]
        self.group[nodes] = self._groups + side
        self._groups += lows.size
        self.low[nodes], self.high[nodes] = lows.ravel()[side], highs.ravel()[side]
        self.undecided[nodes] = (lows != highs).ravel()[side]
        if chords:
            self._refine(chords, missed)

    def cut_edges(self) -> np.ndarray:
        """The counted edges on which x is not level."""
        if not self.chords:
            return np.zeros(0, int)
        edge = self.chords.edge[self.chords.begins_piece[:-1]]
        return edge[1:][edge[1:] == edge[:-1]]

    def currents(self, factor: np.ndarray | int = 1, whole: int = 1) -> np.ndarray:
        """η by pin: the flow on each link times its factor, and the chords' slopes times whole."""
        carried, ranges = self.flow.carried(), len(self._tail_pin)
        if not isinstance(factor, int) or factor != 1:
            carried = carried * factor
        eta = np.zeros(len(self.data.problem.hypergraph.pins) + 1, carried.dtype)
        used = np.flatnonzero(carried[:ranges])
        eta[self._head_pin[used]] = -carried[used]
        eta[self._tail_pin[used]] += carried[used]
        if self.chords:
            slopes = self.chords.last_slopes(slice(None)).astype(eta.dtype, copy=False)
            eta[self.chords.pin] = slopes * whole
            inside = self._kink_links_inside()
            np.add.at(eta, self._kink_pin[inside], carried[ranges:][inside])
        return eta[:-1]

    def _kink_links_inside(self) -> np.ndarray:
        """Those within one group. What the others carry is part of their pin's last slope."""
        tail, head = (end[len(self._tail_pin) :] for end in (self.flow.tail, self.flow.head))
        return self.group[tail] == self.group[head]

    def _refine(self, chords: Chords, missed: np.ndarray) -> None:
        """Add points, and replace the kinks of the pieces whose chords that changes."""
        vertex, ranges = self.data.problem.hypergraph.pins[chords.pin], len(self._tail_pin)
        slope = chords.finer_slopes(missed, self.undecided[vertex])
        if not (changed := chords.changed_by(slope)).any():
            return
        is_old, inside = changed[self._kink_slot], self._kink_links_inside()
        to_old = is_old[self.flow.head[ranges:] - self._first_kink]
        undone = ranges + np.flatnonzero(inside & to_old)
        np.add.at(self.unmet, self.flow.tail[undone], self.flow.carried(undone))
        self.flow.keep(ranges, inside & ~to_old)
        old = self._first_kink + np.flatnonzero(is_old)
        self.unmet[old], self.undecided[old], self.group[old] = 0, False, -1

        before = chords.last_slopes(changed)
        kinks = chords.adopt(slope, changed)
        np.add.at(self.unmet, vertex[changed], before - chords.last_slopes(changed))
        tail, head = vertex[kinks.link_slot], len(self.unmet) + kinks.link_kind // 2
        np.subtract.at(self.unmet, tail, kinks.carrying[kinks.link_kind])
        self.flow.add_in_use(tail, head, kinks.link_kind, kinks.capacity, kinks.carrying)
        self._kink_pin = np.append(self._kink_pin[inside & ~to_old], chords.pin[kinks.link_slot])
        self._kink_slot = np.append(self._kink_slot, kinks.slot)
        self.unmet = np.append(self.unmet, np.zeros(len(kinks.slot), self.unmet.dtype))
        self.low, self.high, self.undecided, self.group = (
            np.append(known, known[vertex[kinks.slot]])
            for known in (self.low, self.high, self.undecided, self.group)
        )


def _may_be_cut(data: Scaled) -> np.ndarray:
    """The edges whose pins are not all fixed at one value, and that have two or more."""
    problem, graph = data.problem, data.problem.hypergraph
    bears = graph.sizes > 1
    if problem.fixed.any() and graph.m:
        fixed, first = problem.fixed[graph.pins], graph.starts[:-1]
        pins = np.flatnonzero(fixed)
        leading = graph.pins[first[graph.pin_edge[pins]]]
        fixed[pins] = data.least[graph.pins[pins]] == data.least[leading]
        bears &= ~np.logical_and.reduceat(fixed, first)
    return bears
