"""The matrix of a Newton step: a Laplacian, plus a term of rank one for each gadget.

A gadget's term is stiffness · ⟨q, π⟩², where q is on its members and sums to 0. That is a
Laplacian too, with the conductance −stiffness · q_i · q_j between each two members.
"""

from itertools import pairwise

import numpy as np

from .arithmetic import exponents, long, net
from .elimination import Elimination
from .gadgets import Gadgets
from .ordering import columns

_ROUNDING = 2.0**-46  # Added to each pair, so that no energy in doubles is rounded to below 0.
_SHORT_WORK = 20_000  # Multiplications. A factor of long floats that takes more is made in doubles,
_RANGE = 400  # if all its conductances lie within so many bits of their middle.


class NewtonSystem:
    """``place`` is each node's unknown: nodes that share one move together."""

    def __init__(self, gadgets: Gadgets, place: np.ndarray, budget: float) -> None:
        """Raises ``OverflowError`` if a factor would take more multiplications than the budget."""
        self._gadgets, self._place, self._unknowns = gadgets, place, int(place.max()) + 1
        starts, member = gadgets.starts, place[gadgets.node]
        high, low, plain = place[gadgets.high], place[gadgets.low], len(gadgets.kept)
        cliques = np.column_stack((high[:plain], low[:plain])).tolist()
        cliques += [member[first:last].tolist() for first, last in pairwise(starts)]
        self._ground = int(place[gadgets.network.ground])
        order = columns(cliques, self._unknowns, self._ground, budget)
        if order is None:
            raise OverflowError("the factor would take too long")
        self._owner = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        later = starts[self._owner + 1] - np.arange(len(member)) - 1
        self._first = np.repeat(np.arange(len(member)), later)
        before = np.cumsum(later) - later
        self._second = self._first + 1 + np.arange(len(self._first)) - before[self._first]
        self._factor = Elimination(
            order, np.append(high, member[self._first]), np.append(low, member[self._second])
        )
        self.work = self._factor.work

    def factorize(
        self, conductance: np.ndarray, slope: np.ndarray, stiffness: np.ndarray, exact: bool = False
    ) -> None:
        """``slope`` is each hinge's part of q, as a current from its high end to its low one."""
        gadgets, self._scale = self._gadgets, None
        q = net(slope, gadgets.high_member, gadgets.low_member, len(gadgets.node))
        if conductance.dtype == object and self.work > _SHORT_WORK and not exact:
            sizes = exponents(long(np.append(conductance[conductance > 0], stiffness)))
            if np.ptp(sizes) < 2 * _RANGE:
                self._scale = long(2.0) ** -(int(sizes.max() + sizes.min()) // 2)
                conductance, stiffness = conductance * self._scale, stiffness * self._scale
                conductance, stiffness, q = (v.astype(float) for v in (conductance, stiffness, q))
        pairs = (-stiffness[self._owner] * q)[self._first] * q[self._second]
        if pairs.dtype == float:
            pairs += _ROUNDING * abs(pairs)
        self._factor.factorize(np.append(conductance, pairs))
        if self._scale is not None:
            self._factor.lengthen(long)

    def solve(self, load: np.ndarray) -> np.ndarray:
        """The change of each node's potential that makes it send out its load."""
        merged = np.zeros(self._unknowns, load.dtype)
        np.add.at(merged, self._place, load if self._scale is None else load * self._scale)
        return self._factor.solve(merged)[self._place]
