"""The exact optimum: guess which arcs are tight from a precise point, and solve what is left."""

from collections.abc import Iterator
from dataclasses import replace

import gmpy2
import numpy as np
from gmpy2 import mpq

from ..graphs import Forest, outflow
from ..network import Network
from .point import Point
from .rational_laplacian import solve_laplacian

_MOST_PIVOTS, _MOST_LINKS_TO_PIVOT = 40, 1000  # Beyond that, more digits cost less.


def sharpened(point: Point) -> Iterator[Point]:
    """Candidates for the optimum. The first is right if each arc is as slack as it seems.

    Where currents fall by many digits from edge to edge, the point cannot tell. So an arc whose
    exact flow runs backward is released, and one whose exact drop is negative is made tight, as in
    a primal–dual active-set method.
    """
    net = point.network
    # f/z is about 1/gap on a carrying arc, gap on a slack one, and 1 where both vanish.
    clear_bits = (point.log_energy - point.log_gap) / 3
    order = np.argsort(-point.stiffness, kind="stable")
    tight, carrying = order[point.stiffness[order] > -clear_bits], point.stiffness > clear_bits
    tried: set[bytes] = set()
    for _ in range(_MOST_PIVOTS if len(net.high) <= _MOST_LINKS_TO_PIVOT else 1):
        tight = _with_outlets(net, tight, order)
        if tight.tobytes() in tried:
            return
        tried.add(tight.tobytes())
        exact = _with_tight_arcs(point, tight, tight[carrying[tight]])
        backward = exact.current[: net.arcs] > 0
        if not backward.any():
            yield exact
        drop = net.drops(exact.potential, exact.potential_unit, slice(net.arcs))
        carrying &= ~backward & (drop == 0)
        violated = np.flatnonzero(drop < 0)
        tight = np.append(violated, tight[(~backward & (drop == 0))[tight]])


def _with_outlets(net: Network, tight: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Those arcs, and the first by which each piece with a surplus of demand can send it on."""
    resistors = np.arange(net.arcs, len(net.high))
    while True:
        piece = Forest(np.append(resistors, tight), net.high, net.low, net.nodes).trees()
        surplus = np.zeros(piece.max() + 1, dtype=object)
        np.add.at(surplus, piece, net.demand)
        source, target = piece[net.low[order]], piece[net.high[order]]
        leaving = (surplus > 0)[source] & (source != target)
        if not leaving.any():
            return tight
        tight = np.append(tight, order[leaving][np.unique(source[leaving], return_index=True)[1]])


def _with_tight_arcs(point: Point, tight: np.ndarray, carrying: np.ndarray) -> Point:
    """The tight arcs are contracted, which leaves a network of resistors.

    Off a spanning forest of those arcs, only the carrying ones keep their flow. Whatever the
    resistors leave free stays where the point has it.
    """
    net, arcs, unit = point.network, point.network.arcs, point.potential_unit
    forest = Forest(tight, net.high, net.low, net.nodes)
    cluster = forest.trees()
    # Each node's height above the root of its cluster, at which the tight arcs have no drop.
    height = forest.potentials(
        np.zeros(len(forest.links), object) - net.offsets(unit, forest.links)
    )
    high, low = cluster[net.high[arcs:]], cluster[net.low[arcs:]]
    given = net.drops(height, unit, slice(arcs, None))
    load, near = np.zeros((2, int(cluster.max()) + 1), dtype=object)
    np.add.at(load, cluster, net.demand)
    load *= net.demand_unit / (net.weight_unit * unit)
    load -= outflow(net.weights * given, high, low, len(load))
    near[cluster] = point.potential - height
    levels = solve_laplacian(high, low, net.weights, load.tolist(), near.tolist())

    over = gmpy2.mpz(1)
    for level in levels:
        if over % level.denominator:
            over = gmpy2.lcm(over, level.denominator)
    whole = np.array([level.numerator * (over // level.denominator) for level in levels], object)
    potential_unit = unit / over
    ohm_unit = net.weight_unit * potential_unit
    current_unit = mpq(1, gmpy2.lcm(ohm_unit.denominator, point.current_unit.denominator))
    current = np.zeros(len(net.high), dtype=object)
    current[carrying] = point.current[carrying]
    current *= (point.current_unit / current_unit).numerator
    drop = whole[high] - whole[low] + given * over
    current[arcs:] = net.weights * drop * (ohm_unit / current_unit).numerator
    demand = net.demand * (net.demand_unit / current_unit).numerator
    forest.balance(current, demand)
    return replace(
        point,
        potential=whole[cluster] + height * over,
        potential_unit=potential_unit,
        current=current,
        current_unit=current_unit,
    )
