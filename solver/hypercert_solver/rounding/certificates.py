"""From an exact point of the lifted network to x ∈ X₀ and η."""

import math

import gmpy2
import numpy as np
from gmpy2 import mpq

from certify import Certificate, Hypergraph, PinVector, Problem, Vector

from .point import Point


def certificate(point: Point, optimal: bool = False) -> Certificate:
    """Unless the point is optimal, x may be moved very slightly to keep its numbers short."""
    problem = point.network.problem
    potential, unit = vertex_potentials(point)
    if not optimal and (scaling := short_means(problem, potential)):
        potential, unit = potential * scaling[0], unit / scaling[1]
    eta = pin_vector(problem.hypergraph, dual(point), point.current_unit)
    return Certificate(centred(problem, potential, unit), eta)


def vertex_potentials(point: Point) -> tuple[np.ndarray, mpq]:
    """Multiples of a unit; for λ > 0, measured from the ground."""
    network, potential = point.network, point.potential[: point.network.problem.n].astype(object)
    if network.problem.lam > 0:
        grounded = network.high[network.low == network.nodes - 1]
        potential[grounded] -= int(point.potential[-1])
    return potential, point.potential_unit


def dual(point: Point) -> np.ndarray:
    """η at every pin, in the point's unit of current: f(e⁺ → v) − f(v → e⁻) (Proposition 3.1)."""
    network, current = point.network, point.current
    eta = np.zeros(len(network.problem.hypergraph.pins), current.dtype)
    half, first = network.arcs // 2, network.arcs + len(network.wide_sizes)
    eta[network.wide_pins] = current[half : 2 * half] - current[:half]
    through = current[first : first + len(network.pair_pins)]
    eta[network.pair_pins], eta[network.pair_pins + 1] = through, -through
    return eta


def pin_vector(graph: Hypergraph, values: np.ndarray, unit: mpq) -> PinVector:
    used = np.flatnonzero(values)
    return PinVector(graph.pin_edge[used], graph.pins[used], vector(values[used], unit))


def vector(integers: np.ndarray, unit: mpq) -> Vector:
    """In lowest terms."""
    common = math.gcd(int(unit.denominator), *integers[:64].tolist())
    if common > 1:
        common = math.gcd(common, *integers.tolist())
    if common > 1:
        integers = integers.astype(object) // common
    return Vector(integers, 1 / (unit * common))


def _means(graph: Hypergraph, potential: np.ndarray) -> tuple[np.ndarray, list[mpq]]:
    """The components whose mean potential, weighted by degree, is not 0; and those means."""
    degrees, (moment, volume) = graph.degrees.numerators, np.zeros((2, graph.n), dtype=object)
    np.add.at(moment, graph.components, degrees * potential)
    np.add.at(volume, graph.components, degrees)
    roots = np.flatnonzero(moment)
    return roots, [mpq(moment[v], volume[v]) for v in roots]


def centred(problem: Problem, potential: np.ndarray, unit: mpq) -> Vector:
    """For λ = 0, less each component's mean, so that x ∈ X₀."""
    if problem.lam > 0:
        return vector(potential, unit)
    graph = problem.hypergraph
    roots, means = _means(graph, potential)
    over = int(gmpy2.lcm(1, *{mean.denominator for mean in means}))
    shift = np.zeros(graph.n, dtype=object)
    shift[roots] = [int(mean * over) for mean in means]
    return vector(potential * over - shift[graph.components], unit / over)


def short_means(problem: Problem, potential: np.ndarray) -> tuple[np.ndarray, int] | None:
    """For each vertex a factor, over one power of two, that makes its component's mean whole.

    Many components' means would otherwise need a vast common denominator. The factors exceed 1
    by less than the potentials' own rounding, and scaling x costs only the square of that.
    """
    graph = problem.hypergraph
    if problem.lam > 0 or len(np.unique(graph.components[potential != 0])) <= 2:
        return None
    roots, means = _means(graph, potential)
    denominators = [int(mean.denominator) for mean in means]
    over = 1 << (max(denominators, default=1).bit_length() + abs(potential).max().bit_length())
    factor = np.full(graph.n, over, dtype=object)
    factor[roots] = [-(-over // d) * d for d in denominators]
    return factor[graph.components], over
