"""From an exact point of the lifted network to x and η."""

import math

import gmpy2
import numpy as np
from gmpy2 import mpq

from certify import Certificate, Hypergraph, PinVector, Problem, Vector
from certify.internal import words

from ..network import Bounds, Network, order_parts
from ..numbers import common_unit, longest, multiplied, narrowed, with_room
from .one_way import turned_forward
from .point import Point

_FAR_APART = 32  # Bits between the heaviest weight and the lightest.


def certificate(point: Point, optimal: bool = False) -> Certificate:
    """Unless the point is optimal, x may be moved very slightly to keep its numbers short."""
    problem = point.network.problem
    potential, unit = vertex_potentials(point)
    resistors = point.depth[point.network.arcs :]
    if len(resistors) and resistors.max() - resistors.min() > _FAR_APART:
        potential = _within_extremes(point.network, potential, unit)
    x = (centred if optimal else _briefly_centred)(problem, potential, unit)
    return Certificate(x, pin_vector(problem.hypergraph, dual(point), point.current_unit))


def _within_extremes(network: Network, x: np.ndarray, unit: mpq) -> np.ndarray:
    """x clipped to the maximum principle, which can only lower P.

    Nothing but a demand, a bound or a mass lifts a vertex above the rest of its component. The gap
    alone would let one that hangs by a faint edge have an absurd value.
    """
    problem, bounds, demand = network.problem, network.bounds, network.demand[: len(x)]
    component, factor = problem.hypergraph.components, int(bounds.unit / unit)
    for sign, present, bound in (
        (1, bounds.has_least, bounds.least),
        (-1, bounds.has_most, bounds.most),
    ):
        x, pushed = sign * x, sign * demand > 0
        where = np.concatenate([np.flatnonzero(v) for v in (pushed, present, problem.massive)])
        (limits,) = narrowed(multiplied(bound[present], sign * factor))
        given = np.append(x[pushed], limits)
        heights = np.zeros(len(where), given.dtype)
        heights[: len(given)] = given
        ceiling = np.full(len(x), x.max(), given.dtype)
        ceiling[component[where]] = heights
        np.maximum.at(ceiling, component[where], heights)
        x = sign * np.minimum(x, ceiling[component])
    return x


def primal(problem: Problem, potential: np.ndarray, unit: mpq) -> Vector:
    """A feasible x near these multiples of a unit: within its bounds, and centred."""
    if problem.bounded.any():
        bounds = Bounds.of(problem)
        finer = common_unit(unit, bounds.unit)
        potential, unit = bounds.clip(multiplied(potential, int(unit / finer)), finer), finer
    return _briefly_centred(problem, potential, unit)


def _briefly_centred(problem: Problem, potential: np.ndarray, unit: mpq) -> Vector:
    if scaling := short_means(problem, potential):
        potential, unit = potential * scaling[0], unit / scaling[1]
    return centred(problem, potential, unit)


def vertex_potentials(point: Point) -> tuple[np.ndarray, mpq]:
    """Multiples of a unit, measured from the ground, and within their bounds."""
    network, problem, unit = point.network, point.network.problem, point.potential_unit
    x = with_room(point.potential[: problem.n + 1], 1)
    x = x[:-1] - x[-1:] * network.grounded
    if not problem.general:
        return x, unit
    bounds, finer = network.bounds, common_unit(unit, network.bounds.unit)
    x = x.astype(object, copy=False) * int(unit / finer)
    at_ground = network.grounded | problem.fixed
    x[at_ground] = bounds.clip(x, finer)[at_ground]
    return order_parts(problem, bounds, network.routes, x, finer), finer


def dual(point: Point) -> np.ndarray:
    """η at every pin, in the point's unit of current: f(v → e⁺) − f(e⁻ → v) (Proposition 3.1)."""
    network, current = point.network, point.current
    if network.strictly_one_way:
        current = turned_forward(network, narrowed(current)[0], point.depth)
    eta = np.zeros(len(network.problem.hypergraph.pins), current.dtype)
    eta[network.tail_pins] = -current[: len(network.tail_pins)]
    eta[network.head_pins] += current[len(network.tail_pins) : network.pin_arcs]
    through = current[network.arcs :][: len(network.pair_pins)]
    eta[network.pair_pins], eta[network.pair_pins + 1] = through, -through
    return eta


def pin_vector(graph: Hypergraph, values: np.ndarray, unit: mpq) -> PinVector:
    """Where few are 0, every pin is listed: the checker then has none to search for."""
    sample = values[:: len(values) // 1000 | 1]
    dense = 16 * np.count_nonzero(sample) > 15 * len(sample)
    used = slice(None) if dense else values.nonzero()[0]
    return PinVector(graph.pin_edge[used], graph.pins[used], vector(values[used], unit))


def vector(integers: np.ndarray, unit: mpq) -> Vector:
    """In lowest terms."""
    common = math.gcd(int(unit.denominator), *integers[:64].tolist())
    short = common > 1 and integers.dtype != object and np.count_nonzero(integers)
    if common > 1:
        common = math.gcd(common, *([int(np.gcd.reduce(integers))] if short else integers.tolist()))
    if common > 1:
        integers = (integers if short else integers.astype(object)) // common
    unit *= common
    return Vector(multiplied(integers, int(unit.numerator)), unit.denominator)


def _means(problem: Problem, potential: np.ndarray) -> tuple[np.ndarray, list[mpq]]:
    """The floating components whose mean potential, by degree, is not 0; and those means."""
    graph = problem.hypergraph
    degrees = with_room(words(graph.degrees), longest(potential) + graph.n.bit_length())
    if np.count_nonzero(graph.components):
        moment, volume = np.zeros((2, graph.n), np.result_type(degrees, potential))
        np.add.at(moment, graph.components, degrees * potential)
        np.add.at(volume, graph.components, degrees)
    else:
        moment, volume = degrees[None].dot(potential), degrees.sum(keepdims=True)
    (roots,) = (problem.floating[: len(moment)] & (moment != 0)).nonzero()
    return roots, list(map(mpq, moment[roots].tolist(), volume[roots].tolist()))


def centred(problem: Problem, potential: np.ndarray, unit: mpq) -> Vector:
    """Less the mean of each floating component, so that x ∈ X₀."""
    if not np.count_nonzero(potential[problem.floating]):
        return vector(potential, unit)
    roots, means = _means(problem, potential)
    over = int(gmpy2.lcm(1, *{mean.denominator for mean in means}))
    potential = with_room(potential, over.bit_length()) * over
    shift = np.zeros(problem.n, potential.dtype)  # No mean is longer than the longest potential.
    shift[roots] = [int(mean * over) for mean in means]
    return vector(potential - shift[problem.hypergraph.components], unit / over)


def short_means(problem: Problem, potential: np.ndarray) -> tuple[np.ndarray, int] | None:
    """For each vertex a factor, over one power of two, that makes its component's mean whole.

    Many components' means would otherwise need a vast common denominator. The factors exceed 1
    by less than the potentials' own rounding, and scaling x costs only the square of that.
    """
    graph = problem.hypergraph
    if not np.count_nonzero(graph.components):
        return None
    moved = graph.components[problem.floating & (potential != 0)]
    if np.count_nonzero(np.bincount(moved)) <= 2:
        return None
    roots, means = _means(problem, potential)
    denominators = [int(mean.denominator) for mean in means]
    over = 1 << (max(denominators, default=1).bit_length() + longest(potential))
    factor = np.full(graph.n, over, dtype=object)
    factor[roots] = [-(-over // d) * d for d in denominators]
    return factor[graph.components], over
