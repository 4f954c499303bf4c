"""A finished factor, and the solve with it."""

from typing import NamedTuple

import numpy as np

from ..kernels import helper, index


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


@helper
def substitute(factor: Triangle, load: np.ndarray, direction: np.ndarray, previous: float) -> float:
    """Find the potentials for a load on the first nodes, and return the inner product of the two.

    The direction becomes those potentials, plus itself times that product over the previous one.

    Forward, one flat loop has no branch to mispredict. Backward, a loop for each node is quicker,
    as its sum stays in a register.
    """
    turn, resistance, starts, potential, source, target, share = factor
    for v in range(len(turn)):
        potential[turn[v]] = load[v] if v < len(load) else 0.0
    for i in range(starts[len(turn)]):
        potential[target[i]] += share[i] * potential[source[i]]
    energy = 0.0
    for step in range(len(turn)):
        t = index(len(turn) - 1 - step)
        level = potential[t] * resistance[t]
        energy += level * potential[t]
        for i in range(starts[t], starts[t + index(1)]):
            level += share[i] * potential[target[i]]
        potential[t] = level
    kept = energy / previous
    for v in range(len(direction)):
        direction[v] = potential[turn[v]] + kept * direction[v]
    return energy
