"""An interior-point method for min ½ πᵀLπ − bᵀπ subject to no arc having a negative drop.

It stands in for the paper's first stage (Theorem 3.10). Each step of Mehrotra's
predictor–corrector is two rough solves with one Laplacian on the lifted network.

A few arcs out of millions would keep every step short. A bold step lets them pass 0, within an
allowance, and then puts them back; that nearly halves the number of steps.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..laplacian import Laplacian, add_outflow
from ..network import Network
from ..numbers import Arithmetic
from . import arc_kernels
from .arc_kernels import Arcs, Direction

_PREDICTOR_RTOL = 3e-2
_BALANCING_RTOL = 3e-2
_GRAPH_RTOL = 1e-3
_ALLOWANCE = 1e-3  # Of the gap.
_LEAST_PRODUCT = 0.6  # Of the mean.
_STEEPEST_FALL = 1e-12  # Floats cannot vouch for more from one step.


@dataclass(frozen=True)
class Pace:
    """How a step is taken."""

    bold: bool
    late: bool = False
    rtol: float = 1e-2  # of the corrector's solve
    least_goal: float = 1e-4  # for the mean of f·z, as a share of its present value


BOLD = Pace(bold=True)
LATE = Pace(bold=True, late=True, least_goal=1e-2)
CAUTIOUS = Pace(bold=False)
STEADY = Pace(bold=True, rtol=3e-3, least_goal=0.1)
# Leaves no arc negative in the settled point, which would cost more than the error's square.
FINISHING = Pace(bold=False, rtol=1e-4, least_goal=3e-2)


class Iterate:
    """Floats only. The residuals are updated by each step's effect, and never recomputed."""

    slack: np.ndarray  # z > 0, on the arcs
    flow: np.ndarray  # f > 0, on the arcs, from low to high
    drop: np.ndarray  # across the resistors
    current: np.ndarray  # through the resistors
    excess: np.ndarray  # r_d: each node's outflow less its demand
    mismatch: np.ndarray  # r_p: each arc's drop less its slack
    gap: float  # an estimate of the duality gap
    risk: float  # and of what negative arcs would add to it, until the first zoom

    def __init__(
        self, network: Network, arithmetic: Arithmetic, weight: np.ndarray, demand: np.ndarray
    ) -> None:
        self.network, self.arithmetic, self.weight = network, arithmetic, weight
        sizes = network.wide_sizes
        self._edge = np.tile(np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes), 2)
        self.arc_weight = weight[self._edge]
        # Proximal terms: they bound the conductances and, as residuals stay true, bias nothing.
        stiffest = arithmetic.scalar(2) ** (arithmetic.bits // 2 - 2)
        self._resistance, self._floor = 1 / (stiffest * weight.max()), weight.min() / stiffest**2
        conductance = np.concatenate((2 * self.arc_weight / sizes[self._edge], weight))
        self._system = Laplacian(network, conductance)
        self._start(demand)

    def _start(self, demand: np.ndarray) -> None:
        """Begin around the solution in which the arcs, too, are resistors.

        Its potentials say how wide each edge is at least, and its currents how wide at most.
        """
        net, weight, sizes = self.network, self.weight, self.network.wide_sizes
        wide, half, first = len(sizes), net.arcs // 2, np.cumsum(sizes) - sizes
        potential, drop = self.arithmetic.zeros(net.terminals), self.arithmetic.zeros(len(net.high))
        self._system.factorize()
        self._system.solve(demand, potential, drop, 0.1)
        sent = abs(drop) * self._system.conductance
        drop, mass = drop[net.arcs :], sent[net.arcs :]
        mass[:wide] = np.add.reduceat(sent[:half] + sent[half : net.arcs], first) / 2
        at_pins = potential[net.low[:half]]
        top, bottom = np.maximum.reduceat(at_pins, first), np.minimum.reduceat(at_pins, first)
        drop[:wide] = top - bottom
        stretch = abs((net.at_terminals(demand) * potential).sum()) / (weight * drop * drop).sum()
        self.drop = stretch * drop
        energy = np.maximum(weight * self.drop * self.drop, mass * mass / weight)
        margin = ((energy[:wide] + energy.sum() / len(energy)) / weight[:wide]) ** 0.5
        self.drop[:wide] += 2 * margin
        self.current = weight * self.drop
        slacks = [
            np.repeat(margin, sizes) + stretch * abs(np.repeat(end, sizes) - at_pins)
            for end in (top, bottom)
        ]
        products = [self.current[:wide] / np.add.reduceat(1 / z, first) for z in slacks]
        self.slack = np.concatenate(slacks)
        self.flow = np.concatenate([np.repeat(mean, sizes) for mean in products]) / self.slack
        self.mismatch, self.excess = self.arithmetic.zeros(net.arcs), -demand
        add_outflow(np.concatenate((-self.flow, self.current)), net.high, net.low, self.excess)
        self.gap, self.risk = (self.current * self.drop).sum(), self.arithmetic.scalar(0)

    @cached_property
    def _step(self) -> Direction:
        """Memory that every step uses again: fresh pages would cost more than the arithmetic."""
        return Direction(*(self.arithmetic.zeros(self.network.arcs) for _ in range(5)))

    @cached_property
    def _drop_change(self) -> np.ndarray:
        return self.arithmetic.zeros(len(self.network.high))

    @property
    def _arcs(self) -> Arcs:
        return Arcs(self.flow, self.slack, self.mismatch, self.arc_weight)

    def release(self) -> None:
        """Free the memory that only steps need, to make room for big integers."""
        vars(self).pop("balanced_currents", None)
        if self.network.arcs:
            self._system.release()
            vars(self).pop("_step", None)
            vars(self).pop("_drop_change", None)

    def strength(self) -> np.ndarray:
        """How cheaply each link takes a little more current."""
        return np.concatenate((self.flow / self.slack, self.weight))

    @cached_property
    def balanced_currents(self) -> np.ndarray:
        """Each link's current from high to low, with most of the excess spread over the network.

        A tree alone would pile that excess on a few arcs, and turn some of their flows negative.
        """
        potential, drop = self.arithmetic.zeros(self.network.terminals), self._drop_change
        self._system.solve(-self.excess, potential, drop, _BALANCING_RTOL)
        return np.concatenate((-self.flow, self.current)) + self._system.conductance * drop

    def reversal(self) -> float:
        """What the arcs that balancing turns backward would add to the gap."""
        backward = np.flatnonzero(self.balanced_currents[: self.network.arcs] > 0)
        costs = self.balanced_currents[backward] * abs(self.drop[self._edge[backward]])
        return costs.sum() + self.arithmetic.scalar(0)

    def step(self, pace: Pace) -> float:
        """Take a step, and return its length."""
        vars(self).pop("balanced_currents", None)
        net, scalar = self.network, self.arithmetic.scalar
        potential = self.arithmetic.zeros(net.terminals)
        if net.arcs:
            rtol, (length, gap) = pace.rtol, self._move_arcs(pace, potential)
        else:  # A plain graph: the factor from the start serves throughout.
            rtol, length, gap = _GRAPH_RTOL, scalar(1), scalar(0)
            self._system.solve(-self.excess, potential, self._drop_change, rtol)
        drop = length * self._drop_change[net.arcs :]
        current = self.weight * drop
        self.drop += drop
        self.current += current
        add_outflow(current, net.high[net.arcs :], net.low[net.arcs :], self.excess)
        gap += (current * drop).sum() * ((1 - length) / length + rtol) ** 2
        self.gap = max(gap, self.gap * _STEEPEST_FALL)
        return length

    def _move_arcs(self, pace: Pace, potential: np.ndarray) -> tuple[float, float]:
        """Predict, correct and move. Returns the step's length, and the arcs' part of the gap."""
        net, step, zero = self.network, self._step, self.arithmetic.scalar(0)
        state = (self._arcs, step)
        arc_kernels.conduct(self._arcs, self._resistance, self._floor, self._system.conductance)
        self._system.factorize()
        step.flow[:] = step.slack[:] = zero
        mean = arc_kernels.mean_product(*state, zero)
        predictor = Pace(pace.bold, rtol=_PREDICTOR_RTOL)
        length = self._direction(predictor, zero, mean, potential)
        goal = mean * max((arc_kernels.mean_product(*state, length) / mean) ** 3, pace.least_goal)
        length = self._direction(pace, goal, mean, potential)
        least = arc_kernels.mean_product(*state, length) * _LEAST_PRODUCT * pace.bold
        gap, risk = arc_kernels.move(
            *state,
            self._drop_change,
            self._edge,
            length,
            least,
            width=self.drop,
        )
        add_outflow(step.flow, net.high, net.low, self.excess)
        self.risk = risk + (1 - length) * self.risk
        return length, gap

    def _direction(self, pace: Pace, goal: float, mean: float, potential: np.ndarray) -> float:
        """The Newton direction toward f·z = goal, and how far it can be followed."""
        net, step = self.network, self._step
        state = (self._arcs, step, self._resistance)
        load, gap, push = -self.excess, mean * net.arcs, step.cost
        arc_kernels.aim(*state, goal, mean, pace.late, push)
        add_outflow(push, net.high, net.low, load)
        self._system.solve(load, potential, self._drop_change, pace.rtol, gap)
        arc_kernels.follow(*state, self._drop_change)
        allowance = gap * _ALLOWANCE * pace.bold
        return self.arithmetic.scalar(arc_kernels.reach(step, allowance))
