"""Laplacian solves by conjugate gradients, preconditioned with an approximate factor."""

import math
from functools import cached_property

import numpy as np

from ..kernels import kernel
from .cholesky import Factor
from .hyperedges import Hyperedges
from .sampling import Links, require_finite
from .topology import Topology

# An iteration counts as cutting the error's energy by so much. Large networks hide worse outliers.
_GAIN, _LARGE_GAIN = 4, 1.25
_LARGE = 600_000  # Links.
_MOST_ITERATIONS = 100
_TRIAL, _SLOW = 12, 1e-3  # A fair factor cuts the error's energy further in so many iterations.


class Laplacian:
    """A network's Laplacian. Change ``conductance`` in place, then call ``factorize``.

    The centres e⁺ and e⁻ are eliminated exactly, so the unknowns are the terminals' potentials.
    """

    def __init__(self, topology: Topology, conductance: np.ndarray):
        self.topology, self.conductance = topology, conductance
        self._plain = Links(topology.split(conductance)[1], topology.high, topology.low)
        self._gain = _LARGE_GAIN if len(conductance) >= _LARGE else _GAIN

    @cached_property
    def _edges(self) -> Hyperedges:
        return Hyperedges(self.topology, self.conductance)

    @cached_property
    def _factor(self) -> Factor:
        return Factor(self._edges.nodes)

    def release(self) -> None:
        """Free memory, until the next ``factorize`` or ``solve``."""
        vars(self).pop("_edges", None)
        vars(self).pop("_factor", None)

    def factorize(self) -> None:
        """What is factored is a tree for each hyperedge, and then the plain links."""
        require_finite(self.conductance)
        room = self._edges.links
        sample = Links(*(np.empty(room + len(part), part.dtype) for part in self._plain))
        for whole, part in zip(sample, self._plain, strict=True):
            whole[room:] = part
        self._edges.eliminate(sample)
        self._factor.factorize(sample.high, sample.low, sample.conductance)

    def solve(
        self,
        load: np.ndarray,
        solution: np.ndarray,
        drop: np.ndarray,
        rtol: float,
        scale: float = math.inf,
    ) -> None:
        """Improve the terminals' potentials, and write every link's drop, for a load on all nodes.

        The error ends at about rtol of the solution, in the energy norm. The solution's energy
        counts as at most ``scale``.
        """
        if "_factor" not in vars(self):
            self.factorize()
        terminals, nothing = len(solution), load[:0]
        work = np.zeros((3, self._edges.nodes))
        residual, direction, image = work[:, :terminals]
        energy, previous = self._multiply(solution, image, load[terminals:], nothing), 0.0
        residual[:] = load[:terminals] - image
        first = 0.0
        for iteration in range(_MOST_ITERATIONS):
            if iteration == _TRIAL and previous > _SLOW * first and not self._factor.thorough:
                self._factor.thorough, previous = True, 0.0
                self.factorize()
            improvement, error = self._factor.solve(work[0])  # No load on centres.
            if not error > 0:
                break
            first = first or error
            direction *= error / previous if previous else 0
            direction += improvement[:terminals]
            curvature, previous = self._multiply(direction, image, nothing, nothing), error
            if not curvature > 0:
                break
            length = error / curvature
            solution += length * direction
            energy += length * error
            if error < self._gain * rtol * rtol * min(energy, scale):
                break
            residual -= length * image
        self._multiply(solution, image, load[terminals:], drop)

    def _multiply(
        self, potential: np.ndarray, image: np.ndarray, load: np.ndarray, drop: np.ndarray
    ) -> float:
        """Write what each terminal sends out, and any ``drop``. Returns the energy."""
        image[:] = 0
        arcs, plain, width = self.topology.split(drop)
        energy = self._edges.multiply(potential, image, load, arcs, width)
        return energy + _multiply_plain(self._plain, potential, image, plain)


@kernel
def _multiply_plain(
    links: Links, potential: np.ndarray, image: np.ndarray, drop: np.ndarray
) -> float:
    """Add L·potential, link by link to avoid cancellation, and return the energy."""
    conductance, high, low = links
    energy, writing = 0.0, len(drop) > 0
    for k in range(len(conductance)):
        fall = potential[high[k]] - potential[low[k]]
        current = conductance[k] * fall
        image[high[k]] += current
        image[low[k]] -= current
        energy += current * fall
        if writing:
            drop[k] = fall
    return energy


@kernel
def add_outflow(current: np.ndarray, high: np.ndarray, low: np.ndarray, total: np.ndarray) -> None:
    """Add to each node what the links carry out of it."""
    for k in range(len(current)):
        total[high[k]] += current[k]
        total[low[k]] -= current[k]
