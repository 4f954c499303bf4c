"""Fixing the constants that a problem leaves free, as the checker wants, with no gain for x."""

from dataclasses import dataclass

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

from certify import Problem, Vector, current_limits
from certify.internal import Integers, aligned, spreads, sums

_SHIFT_BITS = 2**27  # For all pins together: past it, an exact shift is slow to check.


@dataclass(frozen=True)
class Centred:
    """Its objective is the given x's, or if ``nudged`` at most a hair above it."""

    x: Vector
    nudged: bool = False


def centre(problem: Problem, given: Vector) -> Centred:
    """Shift each component with no mass and no bound to Σ d_v x_v = 0, which leaves P as it is."""
    graph, floating = problem.hypergraph, problem.floating
    if not floating.any():
        return Centred(given)
    tops = np.where(floating & graph.isolated, 0, given.numerators)

    # The shift of a component is its moment over its volume, in units of 1/given.denominator.
    degrees = graph.degrees.numerators
    volume, moment = (sums(graph.components, terms, graph.n) for terms in (degrees, degrees * tops))
    still = ~floating | graph.isolated | (graph.components != np.arange(graph.n))
    volume[still], moment[still] = 1, 0
    room = min(_SHIFT_BITS, current_limits()["total_bits"] // 4)
    budget = room // (len(graph.pins) + graph.n + 1000)
    nudge_bits = 2 * given.bits + 256 + int(volume.max(initial=1)).bit_length()
    common = mpz(1)
    for root in np.flatnonzero(moment):
        common = gmpy2.lcm(common, mpq(moment[root], volume[root]).denominator)
        if common.bit_length() > max(budget, nudge_bits):
            return Centred(_nudge(problem, given, volume, moment, nudge_bits), nudged=True)
    shifts = moment.copy()
    shifts[~still] = moment[~still] * int(common) // volume[~still]
    centred = tops * int(common) - shifts[graph.components]
    return Centred(Vector(centred, given.denominator * common, place="x"))


def shifted_towards(problem: Problem, x: Vector, y: Vector) -> Vector:
    """x, shifted on each floating component so that the median of x − y is 0 there.

    One stray vertex would move the mean, and with it every other vertex.
    """
    if not problem.floating.any():
        return x
    over, (own, other) = aligned(x, y)
    offsets, component = own - other, problem.hypergraph.components
    order = np.argsort(offsets, kind="stable")
    order = order[np.argsort(component[order], kind="stable")]
    sizes = np.bincount(component)
    medians = offsets[order[(np.cumsum(sizes) - sizes // 2 - 1)[component]]]
    return Vector(own - np.where(problem.floating, medians, 0), over, place="x")


def _nudge(
    problem: Problem, given: Vector, volume: Integers, moment: Integers, bits: int
) -> Vector:
    """The shift for when thousands of distinct volumes have no short common multiple.

    Each component is shifted exactly and then scaled by 1 ± 2⁻²⁵⁶ or less, which clears its
    volume from the denominator. t ↦ P(t·x) is convex, so scaling uphill cannot lower P. A
    component that must not move has a volume of 1 here, and so stays as it is.
    """
    graph, weights, demand = problem.hypergraph, problem.weights, problem.demand
    component, spread = graph.components, spreads(graph, given)
    degree = 2 if problem.cost == "quadratic" else 1
    of_edge = component[graph.pins[graph.starts[:-1]]]
    growth = sums(of_edge, weights.numerators * spread.numerators**degree, graph.n)
    work = sums(component, demand.numerators * given.numerators, graph.n)
    growth *= demand.denominator * given.denominator
    rising = growth >= work * weights.denominator * spread.denominator**degree
    unit = 1 << bits
    factor = np.where(rising, -(-unit // volume), unit // volume)
    tops = np.where(problem.floating & graph.isolated, 0, given.numerators)
    centred = tops * volume[component] - moment[component]
    return Vector(centred * factor[component], given.denominator * unit, place="x")
