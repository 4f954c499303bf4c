"""The exact optimum: guess which arcs are tight from a precise point, and solve what is left."""

from dataclasses import replace

import gmpy2
import numpy as np
from gmpy2 import mpq

from ..graphs import Forest, outflow
from .point import Point
from .rational_laplacian import solve_laplacian


def sharpen(point: Point) -> Point | None:
    """The optimum, if each arc is what it seems: carrying, slack, or neither.

    All but the slack arcs are contracted, which leaves a network of resistors. Only carrying arcs
    keep their flow. Whatever the optimum leaves free stays where the point has it. None if
    the flow cannot then be balanced.
    """
    net, arcs = point.network, point.network.arcs
    # f/z is about 1/gap on a carrying arc, gap on a slack one, and 1 where both vanish.
    clear_bits = (point.log_energy - point.log_gap) / 3
    order = np.argsort(-point.stiffness, kind="stable")
    ranked = point.stiffness[order]
    tight = Forest(order[ranked > -clear_bits], net.high, net.low, net.nodes)
    cluster, unit = tight.trees(), point.potential_unit
    # Each node's height above the root of its cluster, at which the tight arcs have no drop.
    height = tight.potentials(np.zeros(len(tight.links), object) - net.offsets(unit, tight.links))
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
    carrying = order[ranked > clear_bits]
    current = np.zeros(len(net.high), dtype=object)
    current[carrying] = point.current[carrying]
    current *= (point.current_unit / current_unit).numerator
    drop = whole[high] - whole[low] + given * over
    current[arcs:] = net.weights * drop * (ohm_unit / current_unit).numerator
    demand = net.demand * (net.demand_unit / current_unit).numerator
    Forest(carrying, net.high, net.low, net.nodes).balance(current, demand)
    if (outflow(current, net.high, net.low, net.nodes) != demand).any():
        return None
    return replace(
        point,
        potential=whole[cluster] + height * over,
        potential_unit=potential_unit,
        current=current,
        current_unit=current_unit,
    )
