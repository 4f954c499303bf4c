"""Mehrotra's predictor–corrector on the gadgets' network.

A hinge's drop is p − n, with p, n ≥ 0, and adds αp + βn to its gadget's spread f. Its current i
lies between −βμ and αμ, where μ = w·f is the gadget's load. So there are three kinds of *pairs*,
each a *slack* and a *flow* of which one must vanish:

    an arc's drop, and its flow          p, and αμ − i          n, and βμ + i

A step aims every product at one small value. It needs no feasible start: its residuals are
computed afresh from the potentials, which are long floats even while the rest is in doubles.
"""

import math
from typing import NamedTuple

import gmpy2
import numpy as np
from gmpy2 import mpfr

from .arithmetic import exponents, log2, long, net, reals, root, totals
from .gadgets import Gadgets
from .newton import NewtonSystem

_SPARE_BITS = 128
_DOUBLES_RANGE = 200  # Bits, above or below 1.
_DOUBLES_DEPTH = 52  # Bits by which a product may lie below the energy.
_STEEPEST_FALL = 2.0**-40  # Of a residual in one step, as far as doubles can vouch.
_LEAST_GOAL = 1e-2
_BEND_CAP = 10  # Times a product and the mean: a larger second-order term says little.


class _Data(NamedTuple):
    resistor: np.ndarray  # the weights
    gadget: np.ndarray
    alpha: np.ndarray
    beta: np.ndarray
    demand: np.ndarray


class _Direction(NamedTuple):
    potential: np.ndarray
    load: np.ndarray
    flow: np.ndarray
    # As shares of the present values, in doubles:
    flow_share: np.ndarray
    slack_share: np.ndarray

    def reach(self) -> float:
        """The step at which a first slack or flow is 0."""
        fall = -min(self.flow_share.min(initial=0), self.slack_share.min(initial=0))
        return 1 / fall if fall else math.inf


class Iterate:
    """Gaps and energies are binary logarithms. Call its methods within ``context()``."""

    potential: np.ndarray  # by node
    drop: np.ndarray  # by link, like the next
    conductance: np.ndarray  # in the last step
    slack: np.ndarray  # by pair: the arcs, the hinges' p, then their n
    flow: np.ndarray
    load: np.ndarray  # by gadget
    _data: _Data

    def __init__(self, gadgets: Gadgets, system: NewtonSystem) -> None:
        self.gadgets, self._system, self.in_doubles = gadgets, system, False
        arcs, hinges = gadgets.arcs, len(gadgets.kink)
        self._p, self._n = slice(arcs, arcs + hinges), slice(arcs + hinges, None)
        self._bits = gadgets.bits + 2 * _SPARE_BITS

    def context(self) -> gmpy2.context:
        return gmpy2.context(precision=self._bits)

    def start(self, boost: int) -> None:
        """Where every link but a bound is a resistor, with all the products alike.

        They are ``boost`` bits above the most energy that any one link has there.
        """
        gadgets, network = self.gadgets, self.gadgets.network
        self._take_data()
        weights = reals(gadgets.weights, gadgets.weight_unit)
        self.log_weights = exponents(weights)
        self.spread = int(np.ptp(self.log_weights)) if len(weights) else 0
        degree = totals(network.high[network.arcs :], weights, network.nodes)
        of_pins = weights[network.resistor_of_arcs()]
        pins = np.minimum(network.high, network.low)[: network.pin_arcs]
        degree += totals(
            np.append(network.low[network.arcs :], pins), np.append(weights, of_pins), network.nodes
        )
        of_bounds = degree[network.bounded]
        of_bounds[of_bounds == 0] = weights.min() if len(weights) else mpfr(1)
        count = 2 * np.bincount(gadgets.gadget)
        own = np.concatenate((of_pins, of_bounds, weights))[gadgets.kept]
        _, weight, alpha, beta, demand = self._data
        weight_of = np.append(own, weight[gadgets.gadget] * (alpha + beta))
        bounds = slice(gadgets.arcs - len(of_bounds), gadgets.arcs)

        self.potential = long(np.zeros(len(demand)))
        self._measure()
        sizes = np.concatenate((weights, demand, self.drop, *gadgets.slopes))
        sizes = exponents(long(sizes[sizes != 0]))
        if self.spread < _DOUBLES_DEPTH and abs(sizes).max(initial=0) + boost < _DOUBLES_RANGE:
            self.in_doubles = True
            self._data = _Data(*map(self._real, self._data))
        self.conductance = self._real(weight_of).copy()
        self.conductance[bounds] *= 0
        self._system.factorize(self.conductance, 0 * self._data.alpha, self._data.gadget)
        self._measure()
        self.potential += self._system.solve(self._unmet(self.conductance * self.drop))
        self._measure()

        strain = long(self.drop)
        strain[bounds] = np.minimum(strain[bounds], 0)
        pressed = demand[network.bounded] ** 2 / of_bounds
        product = np.append(weight_of * strain * strain, pressed).max(initial=0) or mpfr(1)
        product = product * mpfr(2) ** boost
        arcs = slice(gadgets.arcs)
        self.log_arc_weights = exponents(weight_of[arcs])
        slack = np.maximum(self.drop[arcs], 0) + root(product / weight_of[arcs])
        load = root(weight * count * product)
        flow = np.concatenate((product / slack, *(v * load[gadgets.gadget] for v in (alpha, beta))))
        self.slack, self.flow, self.load = map(self._real, (product / flow, flow, load))
        self.first_gap = self._infeasibility = log2(product * max(len(flow), 1))
        self._estimate()

    def lengthen(self) -> None:
        """Go on in long floats."""
        self.in_doubles = False
        self._take_data()
        self.slack, self.flow, self.load = map(long, (self.slack, self.flow, self.load))
        self._measure()

    def wants_more_digits(self) -> bool:
        """Whether doubles would lose a stiff link's current in the rounding of its ends."""
        depth = self.log_energy - self.log_gap + math.log2(len(self.flow) + 1)
        return self.in_doubles and max(depth, (depth + self.spread) * 0.6) > _DOUBLES_DEPTH

    def currents(self) -> np.ndarray:
        """Each link's, from high to low."""
        gadgets, data = self.gadgets, self._data
        resistors = data.resistor * self.drop[gadgets.resistors]
        hinges = data.alpha * self.load[gadgets.gadget] - self.flow[self._p]
        return np.concatenate((-self.flow[: gadgets.arcs], resistors, hinges))

    def step(self) -> float:
        """Take a step, and return its length."""
        products = self.slack * self.flow
        mean = products.sum() / max(len(products), 1)
        products = (products / mean).astype(float)
        self._factorize()
        unmet = self._unmet(self.currents())
        guess = self._direction(unmet, np.zeros(len(products)))
        length = min(guess.reach(), 1)
        left = products * (1 + length * guess.flow_share) * (1 + length * guess.slack_share)
        goal = max((left.sum() / max(len(left), 1)) ** 3, _LEAST_GOAL)
        step = self._direction(unmet, _corrected(goal / products, guess, 1 + 1 / products))
        length = min(step.reach() * 0.995, 1)
        self._move(step, length)
        return length

    def _take_data(self) -> None:
        gadgets, network = self.gadgets, self.gadgets.network
        self._data = _Data(
            reals(gadgets.resistor_weights, gadgets.weight_unit),
            reals(gadgets.weights[gadgets.resistor], gadgets.weight_unit),
            long(gadgets.slopes[0])[gadgets.kink],
            long(gadgets.slopes[1])[gadgets.kink],
            reals(gadgets.demand, network.demand_unit),
        )
        offset = gadgets.offset
        self._offset = None if offset is None else reals(offset, network.bounds.unit)

    def _real(self, values: np.ndarray) -> np.ndarray:
        return values.astype(float) if self.in_doubles else values

    def _measure(self) -> None:
        drop = self.potential[self.gadgets.high] - self.potential[self.gadgets.low]
        self.drop = self._real(drop if self._offset is None else drop + self._offset)

    def _estimate(self) -> None:
        data, drop = self._data, self.drop[self.gadgets.resistors]
        energy = ((data.resistor * drop * drop).sum() + (self.load**2 / data.gadget).sum()) / 2
        loaded = np.flatnonzero(self.gadgets.demand)
        self.log_energy = log2(energy)
        self.log_optimum = log2(energy - (data.demand[loaded] * self.potential[loaded]).sum())
        self.log_gap = max(log2((self.slack * self.flow).sum()), self._infeasibility)

    def _unmet(self, current: np.ndarray) -> np.ndarray:
        demand = self._data.demand
        return demand - net(current, self.gadgets.high, self.gadgets.low, len(demand))

    def _by_gadget(self, values: np.ndarray) -> np.ndarray:
        return totals(self.gadgets.gadget, values, len(self.load))

    def _factorize(self) -> None:
        """With p and n eliminated, a hinge's current moves by conductance·Δdrop + slope·Δμ."""
        data, resistance = self._data, self.slack / self.flow
        above, below = resistance[self._p], resistance[self._n]
        hinge = 1 / (above + below)
        width = (data.alpha + data.beta) * hinge
        self._give = width * below, width * above  # Of each of its two flows to Δμ.
        self._slope = data.alpha - self._give[0]
        yielding = self._by_gadget((data.alpha + data.beta) * above * self._give[0])
        self._stiffness = 1 / (1 / data.gadget + yielding)
        arcs = 1 / resistance[: self.gadgets.arcs]
        self.conductance = np.concatenate((arcs, data.resistor, hinge))
        self._system.factorize(self.conductance, self._slope, self._stiffness)

    def _direction(self, unmet: np.ndarray, share: np.ndarray) -> _Direction:
        """The Newton direction that takes each product to this share of itself."""
        gadgets, data, slope = self.gadgets, self._data, self._slope
        arcs, hinges, nodes = slice(gadgets.arcs), gadgets.hinges, len(unmet)
        slack = self.slack * share
        p, n = slack[self._p], slack[self._n]
        idle = np.zeros(len(data.resistor), slack.dtype)
        shortfall = np.concatenate((self.drop[arcs] - slack[arcs], idle, self.drop[hinges] - p + n))
        surplus = self._by_gadget(data.alpha * p + data.beta * n) - self.load / data.gadget

        def respond(drop: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            load = self._stiffness * (surplus + self._by_gadget(slope * drop[hinges]))
            return self.conductance * drop, load

        current, load = respond(shortfall)
        current[hinges] += slope * load[gadgets.gadget]
        change = self._system.solve(unmet - net(current, gadgets.high, gadgets.low, nodes))
        current, load = respond(shortfall + (change[gadgets.high] - change[gadgets.low]))
        above, below = (give * load[gadgets.gadget] for give in self._give)
        flow = np.concatenate((-current[arcs], above - current[hinges], below + current[hinges]))
        flow_share = (flow / self.flow).astype(float)
        if not np.isfinite(flow_share.sum()):
            raise FloatingPointError("the step is not finite")
        return _Direction(change, load, flow, flow_share, share - 1 - flow_share)

    def _move(self, step: _Direction, length: float) -> None:
        self.potential += length * step.potential
        self.load = self.load + length * step.load
        self.slack = self.slack * (1 + length * step.slack_share)
        self.flow = flow = self.flow + length * step.flow
        # A load that has fallen far would be lost in the rounding of its hinges' earlier flows.
        width = (self._data.alpha + self._data.beta) * self.load[self.gadgets.gadget]
        drift = width / (flow[self._p] + flow[self._n])
        flow[self._p] *= drift
        flow[self._n] *= drift
        self._infeasibility += math.log2(max(1 - length, _STEEPEST_FALL))
        self._measure()
        self._estimate()
        wanted = self.gadgets.bits + _SPARE_BITS + 2 * int(self.first_gap - self.log_gap)
        if wanted > self._bits and not self.in_doubles:
            self._bits = wanted + _SPARE_BITS
            with self.context():
                self._take_data()


def _corrected(goal: np.ndarray, guess: _Direction, scale: np.ndarray) -> np.ndarray:
    """The shares to aim at, so that the goal is met once the second-order terms are added.

    Where a slack and its flow vanish together, the predictor points the right way but goes only
    half as far as it should. There its length is solved for.
    """
    cap = _BEND_CAP * scale
    bend = np.clip(guess.flow_share * guess.slack_share, -cap, cap)
    both_fall = (bend > 0) & (goal < 1)
    room = np.maximum(1 - 4 * bend * (1 - goal), goal)
    return np.where(both_fall, 1 - 2 * (1 - goal) / (1 + np.sqrt(room)), goal - bend)
