"""Iterative refinement: going on from an exact point, with floats that stand for a correction."""

import math

import numpy as np

from ..numbers import log2
from ..rounding import Point
from .arc_kernels import Arcs, arc_weights
from .state import Base, State


def magnify(state: State) -> None:
    """Bring the gap, the flows and the slacks near 1 again. ``rebase`` must follow."""
    it = state.iterate
    bits = -int(log2(it.gap) / 2)
    state.scaling.magnitude -= bits
    it.gap = math.ldexp(it.gap, 2 * bits)
    flow, slack = np.ldexp(it.arcs.flow, bits), np.ldexp(it.arcs.slack, bits)
    it.arcs = it.arcs._replace(flow=flow, slack=slack)


def rebase(state: State, point: Point, largest: float) -> None:
    """Take the residuals from the point's integers. No flow or slack stays above ``largest``."""
    net, it, scaling = state.network, state.iterate, state.scaling
    arcs, resistors = slice(net.arcs), slice(net.arcs, None)
    flow, slack = it.arcs.flow, it.arcs.slack
    drop_unit, current_unit = point.potential_unit, point.current_unit
    drop, current = net.drops(point.potential, drop_unit), point.current.astype(object)

    # Of each arc's f and z, the larger is taken from the exact point if the two agree. It is
    # clipped where it is so large that it no longer matters, and the base keeps the rest.
    exact_flow = np.clip(-scaling.currents(current[arcs], current_unit, arcs), -largest, largest)
    exact_slack = np.clip(scaling.drops(drop[arcs], drop_unit, arcs), -largest, largest)
    product, carrying = flow * slack, point.stiffness > 0
    own_flow = np.flatnonzero(carrying & (2 * exact_flow > np.minimum(flow, largest)))
    own_slack = np.flatnonzero(~carrying & (2 * exact_slack > np.minimum(slack, largest)))
    flow[own_flow], slack[own_slack] = exact_flow[own_flow], exact_slack[own_slack]
    slack[own_flow] = product[own_flow] / flow[own_flow]
    flow[own_slack] = product[own_slack] / slack[own_slack]
    weight = arc_weights(state.log_arc_weight - 2 * scaling.shift_of(arcs))
    it.arcs = Arcs(flow, slack, exact_slack - slack, weight)

    # A resistor's float current is what Ohm's law gives, less the exact current.
    ratio = net.weight_unit * drop_unit / current_unit
    surplus = net.weights * int(ratio.numerator) * drop[resistors]
    surplus -= current[resistors] * int(ratio.denominator)
    it.current = scaling.currents(surplus, current_unit / ratio.denominator, resistors)
    it.drop, it.excess = np.zeros(len(surplus)), it.system.no_load()
    it.system.add(it.excess, np.concatenate((exact_flow - flow, it.current)))

    kept_flow = scaling.exact_currents(flow[own_flow], current_unit, own_flow)
    kept_current = current[own_flow] + kept_flow
    kept_drop = drop[own_slack] - scaling.exact_drops(slack[own_slack], drop_unit, own_slack)
    current[arcs] = drop[arcs] = 0
    current[own_flow], drop[own_slack] = kept_current, kept_drop
    if state.base is None:
        state.measure(point.potential, drop_unit)
    state.base = Base(drop, drop_unit, current, current_unit)
