"""Laplacian solves by conjugate gradients, preconditioned with an approximate factor."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from ..kernels import Workspace, halved, helper, kernel, together
from .cholesky import Factor
from .hyperedges import Hyperedges, Run, multiply
from .substitution import substitute, substitute_in_halves
from .topology import Topology

# An iteration counts as cutting the error's energy by so much. Large networks hide worse outliers.
_GAIN, _LARGE_GAIN = 4, 1.25
_LARGE = 600_000  # Links.
_MOST_ITERATIONS = 100
_TRIAL, _SLOW = 12, 1e-3  # A fair factor cuts the error's energy further in so many iterations.

Matrix = TypeVar("Matrix")
Preconditioner = TypeVar("Preconditioner")


class _Search(NamedTuple):
    """By terminal."""

    residual: np.ndarray
    direction: np.ndarray
    image: np.ndarray


class Laplacian:
    """A network's Laplacian. Change ``conductance`` in place, then call ``factorize``.

    The centres e⁺ and e⁻ are eliminated exactly, so the unknowns are the terminals' potentials.
    """

    def __init__(self, topology: Topology, conductance: np.ndarray):
        self.topology, self.conductance = topology, conductance
        self.workspace = Workspace()  # Between factors, it is free for the caller.
        self._gain = _LARGE_GAIN if len(conductance) >= _LARGE else _GAIN

    @cached_property
    def _edges(self) -> Hyperedges:
        return Hyperedges(self.topology, self.conductance)

    @cached_property
    def _factor(self) -> Factor:
        return Factor(self._edges.nodes, self.workspace)

    @cached_property
    def _search(self) -> _Search:
        return _Search(*np.empty((3, self.topology.terminals)))

    def release(self) -> None:
        """Free memory, until the next ``factorize`` or ``solve``."""
        for name in ("_edges", "_factor", "_search"):
            vars(self).pop(name, None)
        self.workspace.release()

    def factorize(self) -> None:
        if len(self.conductance) >= _LARGE:  # Memory is at its peak here.
            vars(self).pop("_search", None)
        graph = self._edges.as_a_graph(self.workspace)
        self._factor.factorize(graph.high, graph.low, graph.conductance)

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
        counts as at most ``scale``. ``drop`` may be empty.
        """
        if "_factor" not in vars(self):
            self.factorize()
        edges, factor, search = self._edges, self._factor, self._search
        written = drop if edges.present is None or not len(drop) else edges.drop
        search.residual[:], centres = load[: len(solution)], load[len(solution) :]
        search.direction.fill(0)
        aim = self._gain * rtol * rtol, float(scale), 0.0 if factor.thorough else 1 / _SLOW
        given = search, centres, solution, written, *aim
        if len(edges.runs) == 1 and not factor.sides:
            finished = _on_one_thread(edges.runs[0], factor.triangle, *given)
        else:
            matrix = edges.runs, np.empty(len(solution))
            finished = _on_two_threads(matrix, (factor.triangle, factor.sides), *given)
        if not finished:
            factor.thorough = True
            self.factorize()
            self.solve(load, solution, drop, rtol, scale)
        elif written is not drop:
            drop[:] = written[edges.present]


def _conjugate_gradients(
    multiply: Callable[[Matrix, np.ndarray, np.ndarray, np.ndarray, np.ndarray], float],
    substitute: Callable[[Preconditioner, np.ndarray, np.ndarray, float], float],
    add: Callable[[np.ndarray, float, np.ndarray], None],
) -> Callable[..., bool]:
    """The iteration: a kernel, if it is given helpers; or Python, if it is given kernels."""

    def iterate(
        matrix: Matrix,
        factor: Preconditioner,
        search: _Search,
        centres: np.ndarray,
        solution: np.ndarray,
        drop: np.ndarray,
        share: float,
        scale: float,
        least_gain: float,
    ) -> bool:
        """Until the error's energy is that share. False if the trial gains too little."""
        residual, direction, image = search
        nothing = drop[:0]
        energy = multiply(matrix, solution, image, centres, nothing)
        length, first, previous = 1.0, 0.0, math.inf
        for iteration in range(_MOST_ITERATIONS):
            if iteration == _TRIAL and previous * least_gain > first:
                return False
            add(residual, -length, image)
            error = substitute(factor, residual, direction, previous)
            if not error > 0:
                break
            curvature = multiply(matrix, direction, image, nothing, nothing)
            if not curvature > 0:
                break
            length, first, previous = error / curvature, first or error, error
            add(solution, length, direction)
            energy += length * error
            if error < share * min(energy, scale):
                break
        if len(drop):
            multiply(matrix, solution, image, centres, drop)
        return True

    return iterate


def _multiply_in_halves(
    matrix: tuple[list[Run], np.ndarray],
    potential: np.ndarray,
    image: np.ndarray,
    load: np.ndarray,
    drop: np.ndarray,
) -> float:
    runs, other = matrix
    calls = [
        (run, potential, own, load, drop) for run, own in zip(runs, (image, other), strict=False)
    ]
    energy = sum(together(_multiply_kernel, calls))
    if len(runs) > 1:
        _add_kernel(image, 1.0, other)
    return energy


@helper
def _add(total: np.ndarray, factor: float, values: np.ndarray) -> None:
    for v in range(len(total)):
        total[v] += factor * values[v]


_multiply_kernel, _add_kernel = kernel(multiply), halved(kernel(_add))
# A small network would spend most of its time on the calls from Python.
_on_one_thread = kernel(_conjugate_gradients(multiply, substitute, _add))
_on_two_threads = _conjugate_gradients(_multiply_in_halves, substitute_in_halves, _add_kernel)
