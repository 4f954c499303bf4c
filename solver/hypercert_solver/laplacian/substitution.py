"""A finished factor, and the solve with it."""

from typing import NamedTuple

import numpy as np

from ..kernels import halved, helper, index, kernel, prefetch, together

_IN_CACHE = 200_000  # Nodes, whose potentials need no prefetching.
_AHEAD = 48  # Entries.


class Triangle(NamedTuple):
    """A node that is eliminated, the ``source``, hands a ``share`` of its load to each ``target``.

    Here a node is named by its turn to be eliminated. Most entries then lie close, in the cache.
    """

    turn: np.ndarray  # by the node's own number
    resistance: np.ndarray  # to the rest, when it was eliminated
    starts: np.ndarray  # of its entries; and last, their count
    potential: np.ndarray  # scratch space
    source: np.ndarray  # by entry
    target: np.ndarray
    share: np.ndarray

    @staticmethod
    def empty(nodes: int) -> "Triangle":
        turn, starts = np.empty(nodes, np.uint32), np.zeros(nodes + 1, np.uint32)
        resistance, potential = np.empty(nodes), np.empty(nodes)
        return Triangle(turn, resistance, starts, potential, turn[:0], turn[:0], potential[:0])

    def with_room(self, used: int, room: int) -> "Triangle":
        """For so many entries, of which the first are kept."""
        larger = [np.empty(room, array.dtype) for array in self[-3:]]
        for new, old in zip(larger, self[-3:], strict=True):
            new[:used] = old[:used]
        return Triangle(*self[:-3], *larger)

    def put(self, done: int, part: "Triangle", nodes: int) -> None:
        """After so many nodes, the first of another triangle, whose turns count from 0."""
        used, more = int(self.starts[done]), int(part.starts[nodes])
        self.resistance[done : done + nodes] = part.resistance[:nodes]
        np.add(part.starts[: nodes + 1], used, out=self.starts[done : done + nodes + 1])
        np.add(part.source[:more], done, out=self.source[used : used + more])
        self.target[used : used + more] = part.target[:more]
        self.share[used : used + more] = part.share[:more]


class Sides(NamedTuple):
    """Two runs of turns, neither of which has a target in the other."""

    first: int
    middle: int
    last: int


@helper
def substitute(factor: Triangle, load: np.ndarray, direction: np.ndarray, previous: float) -> float:
    """Find the potentials for a load on the first nodes, and return the inner product of the two.

    The direction becomes those potentials, plus itself times that product over the previous one.
    """
    _take_load(factor, load)
    _forward(factor, factor.potential, 0, len(factor.turn))
    energy = _backward(factor, 0, len(factor.turn))
    _steer(direction, factor.turn, energy / previous, factor.potential)
    return energy


def substitute_in_halves(
    factor: tuple[Triangle, list[Sides]], load: np.ndarray, direction: np.ndarray, previous: float
) -> float:
    """``substitute``, with a thread for each side. The second gathers its loads apart."""
    triangle, rounds = factor
    potential, done = triangle.potential, 0
    apart = np.zeros(len(potential) if rounds else 0)

    def forward(own: np.ndarray, other: np.ndarray, first: int, last: int) -> None:
        if rounds:
            own[first:last] += other[first:last]
        _forward_kernel(triangle, own, first, last)
        if own is apart:
            potential[first:last] = apart[first:last]

    _take_load_kernel(triangle, load)
    for first, middle, last in rounds:
        forward(potential, apart, done, first)
        together(forward, [(potential, apart, first, middle), (apart, potential, middle, last)])
        done = last
    forward(potential, apart, done, len(potential))
    energy, done = 0.0, len(potential)
    for first, middle, last in reversed(rounds):
        energy += _backward_kernel(triangle, last, done)
        energy += sum(
            together(_backward_kernel, [(triangle, first, middle), (triangle, middle, last)])
        )
        done = first
    energy += _backward_kernel(triangle, 0, done)
    _steer_kernel(direction, triangle.turn, energy / previous, potential=potential)
    return energy


@helper
def _take_load(factor: Triangle, load: np.ndarray) -> None:
    turn, potential = factor.turn, factor.potential
    for v in range(len(turn)):
        potential[turn[v]] = load[v] if v < len(load) else 0.0


@helper
def _forward(factor: Triangle, load: np.ndarray, first: int, last: int) -> None:
    """One flat loop has no branch to mispredict."""
    source, target, share = factor.source, factor.target, factor.share
    for i in range(factor.starts[first], factor.starts[last]):
        load[target[i]] += share[i] * load[source[i]]


@helper
def _backward(factor: Triangle, first: int, last: int) -> float:
    """A loop for each node is quicker here, as its sum stays in a register."""
    _, resistance, starts, potential, _, target, share = factor
    energy, far = 0.0, len(potential) > _IN_CACHE
    for step in range(last - first):
        t = index(last - 1 - step)
        level = potential[t] * resistance[t]
        energy += level * potential[t]
        end = int(starts[t + index(1)])
        for back in range(end - starts[t]):  # One direction throughout suits the cache.
            i = index(end - 1 - back)
            if far:
                prefetch(potential, target[index(max(end - back - _AHEAD, 0))])
            level += share[i] * potential[target[i]]
        potential[t] = level
    return energy


@helper
def _steer(direction: np.ndarray, turn: np.ndarray, kept: float, potential: np.ndarray) -> None:
    for v in range(len(direction)):
        direction[v] = potential[turn[v]] + kept * direction[v]


_take_load_kernel, _steer_kernel = kernel(_take_load), halved(kernel(_steer))
_forward_kernel, _backward_kernel = kernel(_forward), kernel(_backward)
