"""A Newton step by an exact factor, in any arithmetic.

A gadget's term, stiffness · ⟨q, π⟩², is a Laplacian too, since q sums to 0: it has the conductance
−stiffness · q_i · q_j between each two members.
"""

from itertools import pairwise

import numpy as np
from gmpy2 import mpfr

from .arithmetic import exponents, long, totals
from .elimination import Elimination
from .gadgets import Gadgets
from .ordering import columns

_MOST_PAIRS = 6_000_000
_ROUNDING = 2.0**-46  # Added to each pair, so that no energy in doubles is rounded to below 0.
_SHORT_WORK = 20_000  # Multiplications. A factor of long floats that takes more is made in doubles,
_RANGE = 900  # if its conductances lie within so many bits of each other.


def direct_system(gadgets: Gadgets, place: np.ndarray, budget: float) -> "DirectSystem | None":
    """None if a factor would take more multiplications than the budget.

    ``place`` is each node's unknown: nodes that share one move together.
    """
    if (np.diff(gadgets.starts) ** 2).sum() / 2 > min(_MOST_PAIRS, budget):
        return None
    links = np.column_stack((gadgets.high, gadgets.low))[: len(gadgets.kept)]
    members = place[gadgets.node].tolist()
    cliques = place[links].tolist() + [members[a:b] for a, b in pairwise(gadgets.starts)]
    order = columns(cliques, int(place.max()) + 1, int(place[gadgets.network.ground]), budget)
    return None if order is None else DirectSystem(gadgets, place, order)


class DirectSystem:
    stiffest = np.inf

    def __init__(self, gadgets: Gadgets, place: np.ndarray, order: dict[int, np.ndarray]) -> None:
        self._owner, self._place, self._unknowns = gadgets.owner, place, len(order)
        members = np.arange(len(gadgets.node))
        later = gadgets.starts[gadgets.owner + 1] - members - 1
        self._first = first = np.repeat(members, later)
        self._second = first + 1 + np.arange(len(first)) - (np.cumsum(later) - later)[first]
        high = np.append(gadgets.high, gadgets.node[first])
        low = np.append(gadgets.low, gadgets.node[self._second])
        self._factor = Elimination(order, place[high], place[low])

    def factorize(self, conductance: np.ndarray, q: np.ndarray, stiffness: np.ndarray) -> None:
        self._scale = None
        if isinstance(conductance[-1], mpfr) and self._factor.work > _SHORT_WORK:
            sizes = exponents(np.append(conductance[conductance > 0], stiffness))
            if np.ptp(sizes) < _RANGE:
                self._scale = scale = mpfr(2) ** -(int(sizes.max() + sizes.min()) // 2)
                parts = (conductance * scale, q, stiffness * scale)
                conductance, q, stiffness = (part.astype(float) for part in parts)
        pairs = (-stiffness[self._owner] * q)[self._first] * q[self._second]
        if pairs.dtype == float:
            pairs += _ROUNDING * abs(pairs)
        self._factor.factorize(np.append(conductance, pairs))
        if self._scale is not None:
            self._factor.lengthen(long)

    def solve(self, load: np.ndarray, error: mpfr | None = None) -> np.ndarray:
        load = load if self._scale is None else load * self._scale
        return self._factor.solve(totals(self._place, load, self._unknowns))[self._place]
