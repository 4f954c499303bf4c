"""A Newton step by conjugate gradients, which need no pairs of members and no dense factor.

The preconditioner is the approximate factor of a true Laplacian, in which a star stands for each
gadget's term of rank one. The iterations are in doubles. A load of long floats is met by iterative
refinement, which works while the conductances are within about 30 digits of each other.
"""

from typing import NamedTuple

import numpy as np
from gmpy2 import mpfr

from ..laplacian import Factor
from ..numbers import dot
from .arithmetic import long, net, totals
from .gadgets import Gadgets

_MOST_ITERATIONS = 500
_MOST_REFINEMENTS = 5
_DEEPEST = 2.0**-80  # Of a load's energy: what one solve in doubles can leave.
_STAR = 0.25  # With 1, a star would be at least as stiff as its term in every direction.


class _Matrix(NamedTuple):
    conductance: np.ndarray  # by link
    q: np.ndarray  # by member
    stiffness: np.ndarray  # by gadget


class IterativeSystem:
    stiffest = 2.0**40

    def __init__(self, gadgets: Gadgets) -> None:
        self._gadgets, self._nodes = gadgets, len(gadgets.demand)
        self._high = np.append(gadgets.high, gadgets.node).astype(np.uint32)
        self._low = np.append(gadgets.low, self._nodes + gadgets.owner).astype(np.uint32)
        self._factor = Factor(self._nodes + len(gadgets.resistor))

    def factorize(self, conductance: np.ndarray, q: np.ndarray, stiffness: np.ndarray) -> None:
        self._matrix, owner = _Matrix(conductance, q, stiffness), self._gadgets.owner
        self._scale = 1 / conductance.max()
        conductance, q, stiffness = self._doubles = _Matrix(
            *(v.astype(float) for v in (conductance * self._scale, q, stiffness * self._scale))
        )
        star = _STAR * (stiffness * np.bincount(owner, abs(q)))[owner] * abs(q)
        links = np.append(conductance, star)
        used = (links > 0) & (self._high != self._low)
        self._factor.factorize(self._high[used], self._low[used], links[used])

    def solve(self, load: np.ndarray, error: mpfr) -> np.ndarray:
        solution, left = np.zeros_like(load), load
        for _ in range(_MOST_REFINEMENTS):
            if not (size := abs(left).max()):
                break
            allowed = float(error / self._scale / size / size)
            change, done = self._improve((left / size).astype(float), allowed)
            solution = solution + (long(change) if load.dtype == object else change) * (
                size * self._scale
            )
            if done or load.dtype == float:
                break
            left = load - self._multiply(self._matrix, solution)[0]
        return solution

    def _improve(self, load: np.ndarray, error: float) -> tuple[np.ndarray, bool]:
        """The potentials, and whether another solve would gain nothing that is wanted."""
        residual, nodes = np.append(load, np.zeros(len(self._gadgets.resistor))), self._nodes
        (solution, direction), previous, floor = np.zeros((2, nodes)), np.inf, 0.0
        for _ in range(_MOST_ITERATIONS):
            improvement, left = self._factor.solve(residual)
            floor = floor or _DEEPEST * left
            if not left > max(error, floor):
                return solution, floor <= error
            direction = improvement[:nodes] + left / previous * direction
            image, curvature = self._multiply(self._doubles, direction)
            if not curvature > 0:
                break
            solution += left / curvature * direction
            residual[:nodes] -= left / curvature * image
            previous = left
        return solution, True

    def _multiply(self, matrix: _Matrix, potential: np.ndarray) -> tuple[np.ndarray, float]:
        """What each node sends out, and the energy. Only differences of potentials are used."""
        gadgets, first = self._gadgets, self._gadgets.starts[:-1]
        drop, members = potential[gadgets.high] - potential[gadgets.low], potential[gadgets.node]
        spread = np.add.reduceat(matrix.q * (members - members[first][gadgets.owner]), first)
        load, current = matrix.stiffness * spread, matrix.conductance * drop
        image = totals(gadgets.node, matrix.q * load[gadgets.owner], self._nodes)
        image += net(current, gadgets.high, gadgets.low, self._nodes)
        return image, dot(current, drop) + dot(load, spread) if image.dtype == float else np.nan
