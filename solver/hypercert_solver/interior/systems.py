"""The linear system of a step: the drops at which given conductances carry a given load."""

import math
from typing import Protocol

import numpy as np

from ..kernels import Workspace
from ..laplacian import Laplacian, add_outflow
from ..network import Network

_STIFFEST = 2.0**24  # Of an arc, against the heaviest resistor.
_FAR_APART, _STIFFEST_THEN = 2.0**64, 2.0**10  # Such weights leave the floats less room.


class System(Protocol):
    """A *load* says what each node must send out, in a form that is the system's own."""

    conductance: np.ndarray  # by link: change it in place, then call factorize
    resistance: float  # to be put in series with each arc
    floor: float  # a conductance to be put in parallel with each arc
    drifts: bool  # whether the rounding errors of early, large currents can swamp a weak link
    workspace: Workspace  # memory that only ``factorize`` needs

    def factorize(self) -> None: ...

    def no_load(self) -> np.ndarray: ...

    def add(self, load: np.ndarray, current: np.ndarray, first: int = 0) -> None:
        """Add what these currents carry out of each node. They start at link ``first``."""

    def solve(
        self,
        load: np.ndarray,
        drop: np.ndarray,
        rtol: float,
        scale: float = math.inf,
        again: bool = False,
    ) -> None:
        """Write the drops, to about rtol in the energy norm; ``again`` improves on the last ones.

        The solution's energy counts as at most ``scale``.
        """

    def release(self) -> None:
        """Free memory, until the next ``factorize``. The arcs' conductances may be lost."""


class NodeSystem:
    """The quick one, with a float for each node. It needs conductances that are not far apart.

    So the arcs' are held between two bounds. Those are proximal terms, which slow some problems
    down but bias none, as the residuals stay true.
    """

    def __init__(self, network: Network, conductance: np.ndarray) -> None:
        self._network, self.conductance = network, conductance
        weight = conductance[network.arcs :]
        lightest, heaviest = float(weight.min()), float(weight.max())
        self.drifts = heaviest > _FAR_APART * lightest
        stiffest = _STIFFEST_THEN if self.drifts else _STIFFEST
        self.resistance, self.floor = 1 / (stiffest * heaviest), lightest / stiffest**2
        self._laplacian = Laplacian(network.topology, conductance)
        self.workspace = self._laplacian.workspace
        self._potential = np.zeros(network.topology.terminals)

    def factorize(self) -> None:
        self._laplacian.factorize()

    def no_load(self) -> np.ndarray:
        return np.zeros(self._network.nodes)

    def add(self, load: np.ndarray, current: np.ndarray, first: int = 0) -> None:
        add_outflow(current, self._network.high[first:], self._network.low[first:], load)

    def solve(
        self,
        load: np.ndarray,
        drop: np.ndarray,
        rtol: float,
        scale: float = math.inf,
        again: bool = False,
    ) -> None:
        if not again:
            self._potential[:] = 0
        self._laplacian.solve(load, self._potential, drop, rtol, scale)

    def release(self) -> None:
        self._laplacian.release()
        # Pages that are not written cost nothing, and each step writes the arcs' anew.
        arcs, fresh = self._network.arcs, np.zeros(len(self.conductance))
        fresh[arcs:] = self.conductance[arcs:]
        self.conductance = self._laplacian.conductance = fresh
