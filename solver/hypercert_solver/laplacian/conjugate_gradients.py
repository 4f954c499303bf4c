"""Laplacian solves by conjugate gradients, preconditioned with an approximate factor."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ..graphs import leader_of, strongest_first
from ..kernels import is_long, kernel, prefetch
from ..network import Network
from .cholesky import Factor
from .hyperedges import WideEdges

_FAINT_BITS = 5
# A step counts as cutting the error's energy by so much. Large networks hide worse outliers.
_STEP_GAIN, _LARGE_STEP_GAIN = 4, 1.25
_MOST_ITERATIONS = 100


class Laplacian:
    """The lifted network's Laplacian. Change ``conductance`` in place, then call ``factorize``.

    The nodes e⁺ and e⁻ are eliminated exactly, so the unknowns are the terminals' potentials.
    """

    def __init__(self, network: Network, conductance: np.ndarray):
        self.network, self.conductance = network, conductance
        self._wide = WideEdges(network, conductance)
        self._first_plain = first = network.arcs + len(network.wide_sizes)
        low = np.minimum(network.low[first:], network.terminals - 1)
        self._plain = (conductance[first:], network.high[first:], low)
        self._gain = _LARGE_STEP_GAIN if is_long(conductance) else _STEP_GAIN
        self._work = np.zeros((3, self._wide.nodes), conductance.dtype)

    @cached_property
    def _factor(self) -> Factor:
        links = self._wide.links + len(self._plain[0])
        return Factor(self._wide.nodes, links, self.conductance.dtype)

    @cached_property
    def _sample(self) -> list[np.ndarray]:
        """The graph that is factored: a tree for each wide edge, then the plain links."""
        return [np.append(np.zeros(self._wide.links, part.dtype), part) for part in self._plain]

    def release(self) -> None:
        """Free the factor's memory, until the next ``factorize``."""
        vars(self).pop("_factor", None)
        vars(self).pop("_sample", None)

    def factorize(self) -> None:
        self._wide.eliminate(*self._sample)
        self._sample[0][self._wide.links :] = self._plain[0]
        order, level = strongest_first(self._sample[0])
        leader = np.arange(self._wide.nodes, dtype=np.uint32)
        kept = _select(self._factor.pool, order, level, *self._sample, leader, _FAINT_BITS)
        self._factor.compute(kept)

    def solve(
        self, load: np.ndarray, solution: np.ndarray, drop: np.ndarray, rtol: float,
        scale: Any = math.inf,
    ) -> None:  # fmt: skip
        """Improve the terminals' potentials, and write every link's drop, for a load on all nodes.

        The error ends at about rtol of the solution, in the energy norm. The solution's energy
        counts as at most ``scale``.
        """
        residual, direction, image = self._work[:, : len(solution)]
        energy, previous = self._multiply(solution, image, load, drop), 0
        residual[:] = self.network.at_terminals(load) - image
        for _ in range(_MOST_ITERATIONS):
            improvement, error = self._factor.solve(self._work[0])  # No load on centres.
            if not error > 0:
                break
            direction *= error / previous if previous else 0
            direction += improvement[: len(solution)]
            curvature, previous = self._multiply(direction, image, load[:0], drop), error
            if not curvature > 0:
                break
            length = error / curvature
            solution += length * direction
            energy += length * error
            if error < self._gain * rtol * rtol * min(energy, scale):
                break
            residual -= length * image
        self._multiply(solution, image, load, drop)

    def _multiply(
        self, potential: np.ndarray, image: np.ndarray, load: np.ndarray, drop: np.ndarray
    ) -> Any:
        """Write what each terminal sends out, and return the energy."""
        image[:] = 0
        energy = self._wide.send(potential, image, load, drop)
        return energy + _send(potential, image, *self._plain, drop[self._first_plain :])


@kernel
def _select(
    pool: np.ndarray, order: np.ndarray, level: np.ndarray, conductance: np.ndarray,
    high: np.ndarray, low: np.ndarray, leader: np.ndarray, faint_bits: int,
) -> int:  # fmt: skip
    """The links for the factor: all but those whose ends far stronger links already join."""
    joined = kept = 0
    for i in range(len(order)):
        k, soon, later = (
            order[i],
            order[min(i + 12, len(order) - 1)],
            order[min(i + 32, len(order) - 1)],
        )
        prefetch(conductance, soon)
        prefetch(high, later)
        prefetch(low, later)
        prefetch(leader, high[soon])
        prefetch(leader, low[soon])
        while level[order[joined]] + faint_bits <= level[k]:
            a, b = leader_of(leader, high[order[joined]]), leader_of(leader, low[order[joined]])
            leader[min(a, b)] = max(a, b)
            joined += 1
        link = pool[kept]
        link["a"], link["b"], link["weight"] = high[k], low[k], conductance[k]
        kept += int(leader_of(leader, high[k]) != leader_of(leader, low[k]))
    return kept


@kernel
def _send(
    potential: np.ndarray, image: np.ndarray, conductance: np.ndarray, high: np.ndarray,
    low: np.ndarray, drop: np.ndarray,
) -> Any:  # fmt: skip
    """Add L·potential, link by link to avoid cancellation, and return the energy."""
    energy = potential[0] * 0
    for k in range(len(conductance)):
        drop[k] = fall = potential[high[k]] - potential[low[k]]
        current = conductance[k] * fall
        image[high[k]] += current
        image[low[k]] -= current
        energy += current * fall
    return energy


@kernel
def add_outflow(current: np.ndarray, high: np.ndarray, low: np.ndarray, total: np.ndarray) -> None:
    """Add to each node what the links carry out of it."""
    for k in range(len(current)):
        total[high[k]] += current[k]
        total[low[k]] -= current[k]
