"""Counted edges, by chords: g is replaced by a lower bound that meets it at a few *points*.

A least cut for that bound is least for g too, if it cuts every edge at a point. Otherwise it shows
which points to add. Each *kink* of the bound, where its slope falls by Δ after b pins, is one node
that wants Δ·b, and may take up to Δ from each pin. The current at a pin is the last slope, plus
what the pin sends to those nodes.

The pins of an edge are kept in falling order of x, in *slots*. As the level sets are found, they
part the slots into *pieces*. A piece needs nodes only for the kinks inside it, so the links stay a
small multiple of the pins, however many levels there are.
"""

from typing import NamedTuple

import numpy as np

from certify import Hypergraph

from ..numbers import narrowed, plain

_FEW_KINKS = 4  # A piece with no more gets all its points at once.


class Kinks(NamedTuple):
    """New nodes, and the links that feed them with even shares of what they want.

    The links to node i are of the kinds 2i and 2i + 1, whose shares differ by one unit.
    """

    slot: np.ndarray  # by node: the first after the kink
    link_slot: np.ndarray
    link_kind: np.ndarray
    capacity: np.ndarray  # by kind
    carrying: np.ndarray


class Chords:
    """Masks over the slots have one more entry, for the end of the last edge."""

    def __init__(
        self,
        graph: Hypergraph,
        edges: np.ndarray,
        coefficient: np.ndarray,
        points: np.ndarray | None,
    ) -> None:
        sizes = graph.sizes[edges]
        self.edge = np.repeat(edges, sizes)
        starts = np.append(0, np.cumsum(sizes))
        t = np.arange(starts[-1]) - np.repeat(starts[:-1], sizes)
        self.pin = graph.starts[self.edge] + t
        self.begins_piece = np.append(t == 0, True)
        self.points = self.begins_piece | (False if points is None else points)
        self._coefficient = coefficient

        # g(t) at each slot, which is 0 just where one edge ends and the next begins.
        tables = [np.append(0, g.numerators) for g in graph.splits]
        offsets = np.cumsum([0, *map(len, tables)])
        table = narrowed(plain(np.concatenate(tables)))[0]
        self._g = np.append(table[offsets[graph.edge_split[self.edge]] + t], 0)
        self._is_true_kink = _kinks(np.diff(self._g))
        self._slope = np.zeros(len(t), self._g.dtype)

    def pieces(self) -> tuple[np.ndarray, np.ndarray]:
        """Where each starts, and how many slots it has."""
        starts = np.flatnonzero(self.begins_piece)
        return starts[:-1], np.diff(starts)

    def last_slopes(self, slots: np.ndarray | slice) -> np.ndarray:
        """As currents: that of each slot's piece."""
        starts, sizes = self.pieces()
        last = starts + sizes - 1
        slopes = self._slope[last].astype(self._coefficient.dtype)
        return np.repeat(slopes * self._coefficient[self.edge[last]], sizes)[slots]

    def missed(self, above: np.ndarray) -> np.ndarray:
        """The slots at which a set of pins, given by slot, cuts a piece between its points."""
        starts, _ = self.pieces()
        cuts = starts + np.add.reduceat(above, starts, dtype=np.int64)
        return cuts[~self.points[cuts]]

    def split(self, above: np.ndarray) -> None:
        """Put these slots first in each piece, as a piece of their own."""
        starts, sizes = self.pieces()
        order = np.argsort(2 * np.repeat(starts, sizes) + ~above, kind="stable")
        self.begins_piece[starts + np.add.reduceat(above, starts, dtype=np.int64)] = True
        self.pin = self.pin[order]

    def finer_slopes(self, missed: np.ndarray, undecided: np.ndarray) -> np.ndarray:
        """With the missed points, and with a kink to hold each undecided piece together."""
        starts, sizes = self.pieces()
        inside = ~self.begins_piece[:-1]
        self.points[missed] = True
        true_kinks = np.add.reduceat(self._is_true_kink & inside, starts, dtype=np.int64)
        is_straight = ~np.logical_or.reduceat(self.points[:-1] & inside, starts)
        self.points[(starts + sizes // 2)[is_straight & undecided[starts]]] = True
        self.points[:-1] |= np.repeat(true_kinks <= _FEW_KINKS, sizes) & undecided

        # Whole slopes, as even as they can be, are never above a concave g of whole numbers.
        points = np.flatnonzero(self.points)
        run, rise = np.diff(points), np.diff(self._g[points])
        along = np.arange(points[-1]) - np.repeat(points[:-1], run)
        slope = np.repeat(rise // run, run) + (along < np.repeat(rise % run, run))
        self.points[1:] |= np.cumsum(slope) == self._g[1:]
        return slope

    def changed_by(self, slope: np.ndarray) -> np.ndarray:
        """For each slot, whether its piece has other slopes."""
        starts, sizes = self.pieces()
        return np.repeat(np.logical_or.reduceat(slope != self._slope, starts), sizes)

    def adopt(self, slope: np.ndarray, changed: np.ndarray) -> Kinks:
        """Take these slopes. Returns the nodes for the pieces that they change."""
        self._slope, dtype = slope, self._coefficient.dtype
        starts, sizes = self.pieces()
        slot = np.flatnonzero(_kinks(slope) & changed & ~self.begins_piece[:-1])
        piece = np.searchsorted(starts, slot) - 1
        start, size = starts[piece], sizes[piece]
        fall = (slope[slot - 1] - slope[slot]).astype(dtype) * self._coefficient[self.edge[slot]]
        wanted = fall * (slot - start)
        kink = np.repeat(np.arange(len(slot)), size)
        along = np.arange(len(kink)) - (np.cumsum(size) - size)[kink]
        kind = 2 * kink + (along < (wanted % size).astype(np.int64)[kink])
        shares = np.column_stack((wanted // size, wanted // size + 1)).ravel()
        return Kinks(slot, start[kink] + along, kind, np.repeat(fall, 2), shares)


def _kinks(slope: np.ndarray) -> np.ndarray:
    return np.append(False, slope[1:] != slope[:-1])
