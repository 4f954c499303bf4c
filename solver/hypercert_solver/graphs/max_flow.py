"""One exact maximum flow, for integer capacities of any length. It is kept from call to call."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from .forest import leaders
from .push_relabel import (
    EITHER,
    FIRST_TURN,
    NONE,
    Amounts,
    Arcs,
    Nodes,
    Position,
    advance,
    list_arcs,
)
from .words import from_words, read_flows, to_words, words_for

# Python, and so Ctrl-C, gets its turn after so many arcs scanned, or the search that passes that.
_WORK_A_CALL = 20_000_000
_BLOCK = 2**15


@dataclass(frozen=True, eq=False)
class Parts:
    """Some nodes and links, in parts that no link joins. They are solved one after another."""

    nodes: np.ndarray  # part by part
    starts: np.ndarray  # of each part among the nodes, and then their count
    links: np.ndarray
    tail: np.ndarray  # of each of those links, as a place among the nodes
    head: np.ndarray

    @cached_property
    def of_node(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    def each(self, combine: np.ufunc, by_node: np.ndarray) -> np.ndarray:
        """For each part, the values of its nodes combined into one."""
        return combine.reduceat(by_node, self.starts[:-1])


class Flow:
    """A flow on links, each with *room* for so much more from tail to head, and so much back.

    No room, and no excess of a node, may ever pass ``largest``. Arrays of integers go in and come
    out as ``dtype``: 64-bit ones, or Python's own.
    """

    def __init__(self, largest: int, dtype: np.dtype) -> None:
        self.largest, self.dtype = largest, dtype
        self.tail, self.head = np.zeros((2, 0), np.uint32)
        self._room = np.zeros((0, 2, words_for(largest)), np.uint64)
        self._two_way = np.zeros(0, bool)

    def add(
        self, tail: np.ndarray, head: np.ndarray, capacity: np.ndarray, two_way: np.ndarray | bool
    ) -> None:
        """New links, after the others, that carry nothing."""
        room = self._extended(tail, head, two_way)
        both_ways = np.broadcast_to(two_way, len(room))[:, None]
        for block in _blocks(len(room)):
            room[block, 0] = forward = to_words(capacity[block], room.shape[2])
            room[block, 1] = forward * both_ways[block]

    def add_in_use(
        self,
        tail: np.ndarray,
        head: np.ndarray,
        kind: np.ndarray,
        capacity: np.ndarray,
        carrying: np.ndarray,
    ) -> None:
        """New one-way links of a few kinds, each kind with its capacity and what it carries."""
        room = self._extended(tail, head, False)
        kinds = to_words(np.column_stack((capacity - carrying, carrying)).ravel(), room.shape[2])
        kinds.reshape(-1, *room.shape[1:]).take(kind, axis=0, out=room, mode="clip")

    def _extended(
        self, tail: np.ndarray, head: np.ndarray, two_way: np.ndarray | bool
    ) -> np.ndarray:
        """The new links' rooms, to be filled in. They are grown in place, as they may be large."""
        before = len(self.tail)
        self._room.resize((before + len(tail), *self._room.shape[1:]), refcheck=False)
        self.tail = np.append(self.tail, tail.astype(np.uint32))
        self.head = np.append(self.head, head.astype(np.uint32))
        self._two_way = np.append(self._two_way, np.broadcast_to(two_way, len(tail)))
        return self._room[before:]

    def keep(self, first: int, kept: np.ndarray) -> None:
        """Of the links from this one on, keep only those of the mask."""
        links = np.append(np.arange(first), first + np.flatnonzero(kept))
        for block in _blocks(len(links) - first):  # Each moves forward, onto links already moved.
            self._room[first : len(links)][block] = self._room[links[first:][block]]
        self._room.resize((len(links), *self._room.shape[1:]), refcheck=False)
        self.tail, self.head, self._two_way = (
            self.tail[links],
            self.head[links],
            self._two_way[links],
        )

    def scale(self, factor: np.ndarray) -> None:
        """Multiply each link's capacity, and its flow, by its own positive integer."""
        self.largest, self.dtype = self.largest * int(factor.max(initial=1)), np.dtype(object)
        room = np.empty((len(factor), 2, words_for(self.largest)), np.uint64)
        for block, side in product(_blocks(len(room)), (0, 1)):
            scaled = from_words(self._room[block, side], self.dtype) * factor[block]
            room[block, side] = to_words(scaled, room.shape[2])
        self._room = room

    def carried(self, links: np.ndarray | None = None) -> np.ndarray:
        """The flow from tail to head, on these links or on all."""
        flows = np.empty(len(self.tail if links is None else links), self.dtype)
        for block in _blocks(len(flows)):
            chosen = block if links is None else links[block]
            room = self._room[chosen].reshape(-1, self._room.shape[2])
            rows = np.empty_like(room[::2])
            read_flows(room, self._two_way[chosen], rows)
            flows[block] = from_words(rows, self.dtype)
        return flows

    def whole(self, nodes: int) -> Parts:
        """So many nodes and all the links, as one part."""
        links, starts = np.arange(len(self.tail)), np.array([0, nodes])
        return Parts(np.arange(nodes), starts, links, self.tail, self.head)

    def around(self, chosen: np.ndarray, group: np.ndarray) -> Parts:
        """The nodes of the mask with their links and neighbours in the same group, as one part."""
        links = np.flatnonzero(chosen.take(self.tail) | chosen.take(self.head))
        links = links[group.take(self.tail[links]) == group.take(self.head[links])]
        tail, head, near = self.tail[links], self.head[links], chosen.copy()
        near[tail] = near[head] = True
        nodes, place = np.flatnonzero(near), np.cumsum(near, dtype=np.uint32) - 1
        return Parts(nodes, np.array([0, len(nodes)]), links, place[tail], place[head])

    def parts(self, chosen: np.ndarray, group: np.ndarray) -> Parts:
        """The connected parts of some whole groups, which the mask gives, by their own links."""
        nodes = np.flatnonzero(chosen)
        links = np.flatnonzero(
            chosen.take(self.tail) & (group.take(self.tail) == group.take(self.head))
        )
        tail, head = self.tail[links], self.head[links]
        leader = leaders(tail, head, len(chosen))
        nodes, place = nodes[np.argsort(leader[nodes], kind="stable")], np.empty_like(leader)
        place[nodes] = np.arange(len(nodes))
        starts = np.append(0, np.flatnonzero(leader[nodes] == nodes) + 1)  # A leader comes last.
        return Parts(nodes, starts, links, place[tail], place[head])

    def route(
        self, parts: Parts, excess: np.ndarray, tick: Callable[[], None], only: int = EITHER
    ) -> tuple[np.ndarray, np.ndarray]:
        """Move surpluses and deficits together, until no room leads from one to the other.

        Args:
            parts: where the flow may change.
            excess: for each of their nodes, a surplus if positive and a deficit if negative.
            tick: called a few times a second, and at least once.
            only: with ``FORWARD`` no deficit grows, and with ``BACKWARD`` no surplus does.

        Returns:
            The excesses that are left, which need not be where they began; and whether a surplus
            can reach each node. Those nodes are the smallest source side of a least cut.
        """
        count, words = len(parts.nodes), self._room.shape[2]
        degree = sum(np.bincount(end, minlength=count + 1) for end in (parts.tail, parts.head))
        to, row, opposite = np.empty((3, 2 * len(parts.links)), np.uint32)
        first, is_open = np.cumsum(degree, dtype=np.uint32), np.empty(len(to), np.uint8)
        arcs = Arcs(first, to, row, opposite, is_open)
        room = self._room.reshape(-1, words)
        list_arcs(parts.links, parts.tail, parts.head, room, arcs)
        amounts = Amounts(room, to_words(excess, words), np.empty(words, np.uint64))
        nodes = Nodes._make([*np.empty((6, count), np.uint32), np.empty(count, np.int8)])
        position = opening = Position(0, 0, 0, only, FIRST_TURN if only == EITHER else -1, 0)
        while position.part < len(parts.starts) - 1:
            position = advance(parts.starts, arcs, amounts, nodes, opening, position, _WORK_A_CALL)
            tick()
        return from_words(amounts.excess, self.dtype), nodes.label != NONE


def _blocks(count: int) -> Iterator[slice]:
    """Long numbers change form a few at a time, which saves memory and lets Ctrl-C in."""
    return (slice(start, start + _BLOCK) for start in range(0, count, _BLOCK))
