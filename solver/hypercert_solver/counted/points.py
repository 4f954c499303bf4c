"""From an iterate to an exact point of the lifted network: a near one, or the optimum itself."""

import math

import gmpy2
import numpy as np
from gmpy2 import mpq

from certify import LimitError

from ..graphs import Forest, highest_first, outflow
from ..numbers import two_to
from ..rounding import Point
from .arithmetic import exponents, integers, net, totals
from .direct import direct_system
from .gadgets import Gadgets, at_members
from .state import State

RATIONAL_WORK = 5e5  # The most multiplications in a factor of rationals.
FIRST_SHARPENING = 50  # Bits below the first gap. Each later attempt is half as deep again.
_GUARD_BITS = 6
_rationals = np.frompyfunc(mpq, 1, 1)


def too_large() -> LimitError:
    return LimitError(
        "--exact: this problem with counted edges is too large for it; ask for many digits "
        "instead, with --rtol 1e-60"
    )


def rounded(state: State) -> Point:
    """On grids that cost each pair little beside its product, and balanced on a forest."""
    gadgets, network = state.gadgets, state.gadgets.network
    potential_unit, current_unit = _grids(state)
    order, depth = highest_first(exponents(state.conductance))
    current = integers(state.currents(), current_unit)
    demand = gadgets.demand * int(network.demand_unit / current_unit)
    Forest(order, gadgets.high, gadgets.low, len(demand)).balance(current, demand)
    potential = integers(state.potential[: network.nodes], potential_unit)
    return _point(gadgets, potential, potential_unit, current, current_unit, depth)


def _grids(state: State) -> tuple[mpq, mpq]:
    """The units of potential and of current. The bounds and the demand stay exact."""
    network, links = state.gadgets.network, len(state.drop).bit_length()
    log_product, weights = int(state.log_gap) - links, state.weight_range
    drop = exponents(state.slack).min(initial=(log_product - weights.max()) // 2)
    current = exponents(state.flow).min(initial=(log_product + weights.min()) // 2) - links

    def halved(unit: mpq, exponent: int) -> mpq:
        size = unit.numerator.bit_length() - unit.denominator.bit_length()
        return unit * two_to(min(int(exponent) - _GUARD_BITS - size, 0))

    return halved(network.bounds.unit, drop), halved(network.demand_unit, current)


def sharpened(state: State, gadgets: Gadgets) -> Point | None:
    """The optimum, if each slack and each flow that seems to vanish does.

    The links with no slack are contracted. What is left is quadratic, and one Newton step over the
    rationals solves it; whatever it leaves free stays where it is. None if the currents cannot
    then be balanced. The state may be that of other weights.

    Raises:
        LimitError: if that step would take too many multiplications.
    """
    network, arcs = gadgets.network, gadgets.arcs
    high, low, hinges, nodes = gadgets.high, gadgets.low, gadgets.hinges, len(gadgets.demand)
    # flow/slack is about 1/gap where the slack vanishes, the gap where the flow does, or else 1.
    ratio = exponents(state.flow / state.slack) - state.log_weights
    clear = (state.first_gap - state.log_gap) / 3
    above, below = ratio[arcs:].reshape(2, -1)
    by_link = np.full(len(high), -math.inf)
    by_link[:arcs], by_link[hinges] = ratio[:arcs], np.minimum(above, below)
    order = np.argsort(-by_link, kind="stable")
    tight, free = order[by_link[order] > -clear], order[by_link[order] > clear]

    potential_unit, current_unit = _grids(state)
    offset = np.zeros(len(high), object) if gadgets.offset is None else gadgets.offset
    offset = offset * int(network.bounds.unit / potential_unit)
    forest = Forest(tight, high, low, nodes)
    cluster, height = forest.trees(), forest.potentials(-offset[forest.links])
    level = np.zeros(cluster.max() + 1, object)
    level[cluster] = integers(state.potential, potential_unit) - height
    potential = level[cluster] + height

    alpha, beta = gadgets.slopes[:, gadgets.kink]
    slope = np.where(above < below, alpha, -beta)
    weight = gadgets.weights[gadgets.resistor] * gadgets.weight_unit
    conductance = np.zeros(len(high), object)
    conductance[gadgets.resistors] = gadgets.resistor_weights * gadgets.weight_unit

    def currents(potential: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        drop = (potential[high] - potential[low] + offset) * potential_unit
        load = weight * totals(gadgets.gadget, slope * drop[hinges], len(weight))
        current = conductance * drop
        current[hinges] = slope * load[gadgets.gadget]
        return current, load

    demand = gadgets.demand * network.demand_unit
    if (system := direct_system(gadgets, cluster, RATIONAL_WORK)) is None:
        raise too_large()
    system.factorize(conductance, at_members(gadgets, slope), weight)
    change = system.solve(demand - net(currents(potential)[0], high, low, nodes))
    potential = potential + change / potential_unit
    current, load = currents(potential)
    current[free] = integers(state.currents()[free], current_unit) * current_unit
    if gadgets is not state.gadgets:
        factor = _load_factors(state, current[gadgets.resistors], load)
        current[free] *= factor[free]
        # A link mends the errors of those that carry less.
        free = free[np.argsort(-(factor * _rooms(state))[free], kind="stable")]
    Forest(free, high, low, nodes).balance(current, demand)
    if (outflow(current, high, low, nodes) != demand).any():
        return None
    potential, unit = _over_one_denominator(potential[: network.nodes])
    depth = highest_first(exponents(state.conductance))[1]
    return _point(gadgets, potential, unit * potential_unit, *_over_one_denominator(current), depth)


def _load_factors(state: State, resistors: np.ndarray, loads: np.ndarray) -> np.ndarray:
    """For each link, how many times the state's its edge's load is; 1 for a bound."""
    gadgets, network = state.gadgets, state.gadgets.network
    by_edge = np.ones(len(gadgets.weights), object)
    own = state.currents()[gadgets.resistors]
    by_edge[gadgets.kept[gadgets.resistors] - network.arcs] = resistors / np.where(own, own, 1)
    by_edge[gadgets.resistor] = loads / state.load
    by_edge = _rationals(by_edge)
    of_links = (by_edge[network.resistor_of_arcs()], np.ones(len(network.bounded), object), by_edge)
    return np.append(
        np.concatenate(of_links)[gadgets.kept], by_edge[gadgets.resistor][gadgets.gadget]
    )


def _rooms(state: State) -> np.ndarray:
    """By how much each link's current could change either way."""
    arcs, idle = state.flow[: state.gadgets.arcs], np.zeros(len(state.data.resistor))
    return np.concatenate((arcs, idle, np.minimum(state.flow[state.p], state.flow[state.n])))


def _over_one_denominator(values: np.ndarray) -> tuple[np.ndarray, mpq]:
    over = gmpy2.mpz(1)
    for value in (values := _rationals(values)):
        if over % value.denominator:
            over = gmpy2.lcm(over, value.denominator)
    whole = (value.numerator * (over // value.denominator) for value in values)
    return np.fromiter(map(int, whole), object), mpq(1, over)


def _point(
    gadgets: Gadgets,
    potential: np.ndarray,
    potential_unit: mpq,
    current: np.ndarray,
    current_unit: mpq,
    depth: np.ndarray,
) -> Point:
    """A pin's η is what its hinges carry, and goes on the arc that a range would use for it."""
    network, pins = gadgets.network, gadgets.tail_arc >= 0
    own, own_depth = np.zeros(len(network.high), object), np.zeros(len(network.high), np.int64)
    own[gadgets.kept], own_depth[gadgets.kept] = (v[: len(gadgets.kept)] for v in (current, depth))
    eta = at_members(gadgets, current[gadgets.hinges])[pins]
    tail_arc = gadgets.tail_arc[pins]
    by_pin = np.argsort(network.head_pins)
    head = by_pin[np.searchsorted(network.head_pins[by_pin], network.tail_pins[tail_arc])]
    own[tail_arc], own[len(network.tail_pins) + head] = -np.maximum(eta, 0), np.minimum(eta, 0)
    return Point(
        network,
        potential,
        potential_unit,
        own,
        current_unit,
        own_depth,
        np.zeros(network.arcs),
        math.nan,
        math.nan,
        math.nan,
    )
