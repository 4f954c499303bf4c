"""Takes a ``Network`` in place of a ``Topology``, until the interior-point method passes one."""

import math

import numpy as np

from ..network import Network
from . import conjugate_gradients
from .topology import Topology


class _ResistorsFirst(Topology):
    def split(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        arcs = 2 * len(self.pins)
        return values[:arcs], values[arcs + self.edges :], values[arcs : arcs + self.edges]


class Laplacian(conjugate_gradients.Laplacian):
    def __init__(self, given: Topology | Network, conductance: np.ndarray):
        self._network = None if isinstance(given, Topology) else given
        if not isinstance(given, Topology):
            starts = np.append(0, np.cumsum(given.wide_sizes)).astype(np.uint32)
            first = given.arcs + len(given.wide_sizes)
            low = np.minimum(given.low[first:], given.terminals - 1)
            pins = given.low[: given.arcs // 2]
            given = _ResistorsFirst(given.terminals, starts, pins, given.high[first:], low)
        super().__init__(given, conductance)

    def solve(
        self,
        load: np.ndarray,
        solution: np.ndarray,
        drop: np.ndarray,
        rtol: float,
        scale: float = math.inf,
    ) -> None:
        if self._network is not None:
            centres = load[self._network.problem.n :][: 2 * self.topology.edges]
            load = np.concatenate((self._network.at_terminals(load), centres))
        super().solve(load, solution, drop, rtol, scale)
