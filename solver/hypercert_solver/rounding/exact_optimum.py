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
    clear_bits = min(
        (point.log_optimum - point.log_gap) / 3, abs(point.stiffness).max(initial=0) / 2
    )
    order = np.argsort(-point.stiffness, kind="stable")
    ranked = point.stiffness[order]
    cluster = Forest(order[ranked > -clear_bits], net.high, net.low, net.nodes).trees()
    count = int(cluster.max()) + 1
    load, near = np.zeros((2, count), dtype=object)
    np.add.at(load, cluster, net.demand)
    near[cluster] = point.potential.astype(object)
    high, low = cluster[net.high[arcs:]], cluster[net.low[arcs:]]
    per_unit = net.demand_unit / (net.weight_unit * point.potential_unit)
    levels = solve_laplacian(high, low, net.weights, [v * per_unit for v in load], near.tolist())

    over = gmpy2.mpz(1)
    for level in levels:
        if over % level.denominator:
            over = gmpy2.lcm(over, level.denominator)
    whole = np.array([level.numerator * (over // level.denominator) for level in levels], object)
    potential_unit = point.potential_unit / over
    ohm_unit = net.weight_unit * potential_unit
    current_unit = mpq(1, gmpy2.lcm(ohm_unit.denominator, point.current_unit.denominator))
    carrying = order[ranked > clear_bits]
    current = np.zeros(len(net.high), dtype=object)
    current[carrying] = point.current[carrying]
    current *= (point.current_unit / current_unit).numerator
    current[arcs:] = net.weights * (whole[high] - whole[low]) * (ohm_unit / current_unit).numerator
    demand = net.demand * (net.demand_unit / current_unit).numerator
    Forest(carrying, net.high, net.low, net.nodes).balance(current, demand)
    if (outflow(current, net.high, net.low, net.nodes) != demand).any():
        return None
    return replace(
        point,
        potential=whole[cluster],
        potential_unit=potential_unit,
        current=current,
        current_unit=current_unit,
    )
