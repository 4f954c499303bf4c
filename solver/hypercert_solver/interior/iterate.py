"""An interior-point method for min Σ ½ w·drop² − ⟨demand, π⟩, where no arc has a negative drop.

It stands in for the paper's first stage (Theorem 3.10). Each step of Mehrotra's
predictor–corrector is two rough solves with one Laplacian on the lifted network.

A few arcs out of millions would keep every step short. So a step may let them *overshoot* 0,
within an allowance, and then put them back; that nearly halves the number of steps.

A step that is blocked all the same shows that the start was too small: direction or a bound needs
far larger flows or slacks than any here. The iterate is then *scaled up*: it takes only what
grows. With neither, blocked steps show that the iterate is further off than its gap says, as when a
rough solve has hidden some excess behind stiff arcs. It is then *lifted*: it takes the whole step,
and every arc is put back as high on the central path as the overshoot calls for.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..network import Network
from ..numbers import dot
from . import arc_kernels
from .arc_kernels import Arcs, Direction
from .systems import System

_BALANCING_RTOL, _ONE_WAY_RTOL = 3e-2, 1e-3
_GRAPH_RTOL = 1e-3
_ALLOWANCE = 0.01  # Of the gap.
_STEEPEST_FALL = 1e-12  # Floats cannot vouch for more from one step.
_BLOCKED = 0.05  # A step that is no longer than this has made no headway.
_LONGEST_SCALE_UP = 2.0**20  # Times the step that was blocked.
_STUCK = 3  # Blocked steps in a row.
_LIFT = 0.3  # The gap after a lift, as a share of what overshot.
_SHRUNK = 16
_WEIGHT_LEEWAY = 2.0**4
WORTH_FREEING = 500_000  # Arcs. From here, the factor and the direction take turns in memory.


@dataclass(frozen=True)
class StepRule:
    """How a step is taken."""

    overshoot: bool
    extrapolate: bool = False
    rtol: float = 1e-2  # of the corrector's solve
    least_goal: float = 1e-4  # for the mean of f·z, as a share of its present value
    least_product: float = 0.7  # of the mean: an arc below that is put back


LONG = StepRule(overshoot=True)
LATE = StepRule(overshoot=True, extrapolate=True, least_goal=1e-2)
STRICT = StepRule(overshoot=False)
RAISING = StepRule(overshoot=True, least_goal=30)  # Back up the central path, where there is room.
# Leaves no arc negative in the rounded point, which would cost more than the error's square.
FINISHING = StepRule(overshoot=False, rtol=1e-4, least_goal=3e-2)
# Stays where it is on the central path, so that a few steps leave no arc that has overshot.
SETTLING = StepRule(overshoot=True, rtol=1e-3, least_goal=0.8, least_product=0.2)
_PREDICTING = {overshoot: StepRule(overshoot, rtol=3e-2) for overshoot in (False, True)}


class Iterate:
    """Floats only. The residuals are updated by each step's effect, which adds no noise."""

    arcs: Arcs
    drop: np.ndarray  # across the resistors
    current: np.ndarray  # through the resistors
    excess: np.ndarray  # each node's outflow less its demand, as a load of the system
    gap: float  # an estimate of the duality gap

    def __init__(
        self,
        network: Network,
        system: System,
        weight: np.ndarray,
        arcs: Arcs,
        drop: np.ndarray,
        demand: np.ndarray,
    ) -> None:
        self.network, self.system, self.weight, self.arcs = network, system, weight, arcs
        self.drop, self.current, self.excess = drop, weight * drop, -demand
        system.add(self.excess, self.currents())
        on_bounds = slice(network.pin_arcs, None)
        self.gap = dot(self.current, drop) + dot(arcs.flow[on_bounds], arcs.slack[on_bounds])
        self.scale_ups = self._blocked_steps = 0  # To lift or to raise counts as scaling up.
        self._demand, self._largest_flow = demand if system.drifts else None, 0.0

    @cached_property
    def _step(self) -> Direction:
        arcs, empty = self.network.arcs, self.system.workspace.empty
        slack = self._change[:arcs]
        return Direction(empty(arcs), slack, empty(arcs, np.float32), empty(arcs, np.float32))

    @cached_property
    def _change(self) -> np.ndarray:
        """Of every link's drop. On the arcs, the direction's slack then takes its place."""
        return self.system.workspace.empty(len(self.network.high))

    def _forget(self, *cached: str) -> None:
        for name in cached:
            vars(self).pop(name, None)

    def release(self) -> None:
        """Make room for big integers. The excess goes too: a restart must come before a step."""
        self._forget("balanced_currents")
        self.excess, self._demand = np.zeros(0), None
        if self.network.arcs:
            self.system.release()
            self._forget("_step", "_change")

    def currents(self) -> np.ndarray:
        """Each link's current, from high to low."""
        return np.concatenate((-self.arcs.flow, self.current))

    def drops(self, links: np.ndarray, true: bool) -> np.ndarray:
        """An arc's is its slack. If ``true``, a pin's is its true drop where that is less.

        To move one pin would move all that hangs from it, at a cost that ``intrusion`` cannot see.
        """
        drop = np.concatenate((self.arcs.slack, self.drop))[links]
        if true:
            of_pins = links < self.network.pin_arcs
            drop[of_pins] += np.minimum(self.arcs.mismatch[links[of_pins]], 0)
        return drop

    def strength(self) -> np.ndarray:
        """How cheaply each link takes a little more current."""
        return np.concatenate((self.arcs.flow / self.arcs.slack, self.weight))

    @cached_property
    def balanced_currents(self) -> np.ndarray:
        """The currents, with most of the excess spread over the network.

        A tree alone would pile that excess on a few arcs, and turn some of their flows negative.
        """
        self._forget("_step")
        if self.network.arcs > WORTH_FREEING:
            self._forget("_change")
            self.system.workspace.release()
        system, change = self.system, self._change
        rtol = _ONE_WAY_RTOL if self.network.strictly_one_way else _BALANCING_RTOL
        system.solve(-self.excess, change, rtol)
        np.multiply(change, system.conductance, out=change)
        arcs, current = self.network.arcs, self.system.workspace.empty(len(change))
        np.subtract(change[:arcs], self.arcs.flow, out=current[:arcs])
        np.add(change[arcs:], self.current, out=current[arcs:])
        return current

    def reversal(self) -> float:
        """What the arcs that balancing turns backward would add to the gap.

        A backward flow f raises its edge's μ by as much, and so μ²/2w by f·(width + f/2w). That
        of a bound counts against the widest edge.
        """
        net, current = self.network, self.balanced_currents
        (backward,) = (current[: net.arcs] > 0).nonzero()
        if not len(backward):
            return 0.0
        flow = np.bincount(net.resistor_of(backward), current[backward], len(self.weight) + 1)
        flow, of_bounds, width = flow[:-1], flow[-1], abs(self.drop)
        return dot(flow, width + flow / (2 * self.weight)) + of_bounds * width.max()

    def intrusion(self) -> float:
        """What the pins that lie beyond their edges' ends would add to the gap."""
        true_drop = self._change[: self.network.arcs]
        np.add(self.arcs.slack, self.arcs.mismatch, out=true_drop)
        (beyond,) = (true_drop[: self.network.pin_arcs] < 0).nonzero()
        if not len(beyond):
            return 0.0
        edge, depth = self.network.resistor_of(beyond), -true_drop[beyond]
        return dot(self.weight[edge] * depth, depth / 2 + abs(self.drop[edge]))

    def factorize(self) -> None:
        """Give the system the arcs' present conductances."""
        arcs, system = self.arcs, self.system
        self._forget("balanced_currents")
        if len(arcs.flow) > WORTH_FREEING:
            self._forget("_step", "_change")
        arc_kernels.conduct(arcs, system.resistance, system.floor, system.conductance)
        system.factorize()

    def step(self, rule: StepRule) -> float:
        """Take a step, and return its length."""
        self._forget("balanced_currents")
        self.scale_ups += rule is RAISING
        arcs = self.network.arcs
        if arcs:
            rtol, (length, gap) = rule.rtol, self._move_arcs(rule)
        else:  # A plain graph: the factor from the start serves throughout.
            rtol, length, gap = _GRAPH_RTOL, 1.0, 0.0
            self.system.solve(-self.excess, self._change, rtol)
        drop = length * self._change[arcs:]
        current = self.weight * drop
        self.drop += drop
        self.current += current
        self.system.add(self.excess, current, arcs)
        gap += dot(current, drop) * ((1 - length) / length + rtol) ** 2
        self.gap = max(gap, self.gap * _STEEPEST_FALL)
        if self._demand is not None and arcs:
            self._renew_excess(self._demand)
        return length

    def _renew_excess(self, demand: np.ndarray) -> None:
        """Sum it afresh once the flows have shrunk, and their rounding errors with them."""
        largest = self.arcs.flow.max()
        if _SHRUNK * largest < self._largest_flow:
            self.excess, self._largest_flow = -demand, 0.0
            self.system.add(self.excess, self.currents())
        self._largest_flow = max(self._largest_flow, largest)

    def _move_arcs(self, rule: StepRule) -> tuple[float, float]:
        """Predict, correct and move. Returns the step's length, and the arcs' part of the gap."""
        arcs, system = self.arcs, self.system
        self.factorize()
        if not system.resistance:
            # Nothing softens a stiff arc, so it may overshoot by little more than its own size.
            least = system.conductance[: len(arcs.flow)] / _WEIGHT_LEEWAY
            arcs = arcs._replace(weight=np.maximum(arcs.weight, least).astype(np.float32))
        step, mean = self._step, dot(arcs.flow, arcs.slack) / len(arcs.flow)
        length = self._direction(arcs, _PREDICTING[rule.overshoot], 0.0, mean)
        shrinking = arc_kernels.mean_product(arcs, step, length) / mean
        length = self._direction(arcs, rule, mean * max(shrinking**3, rule.least_goal), mean)
        self._blocked_steps = self._blocked_steps + 1 if length < _BLOCKED else 0
        blocked, dropped, least = self._blocked_steps * rule.overshoot, None, None
        if blocked and self.network.strictly_one_way:
            length, self.scale_ups = min(1.0, length * _LONGEST_SCALE_UP), self.scale_ups + 1
            dropped = step.slack.clip(max=0) - system.resistance * step.flow.clip(max=0)
            for change in (step.flow, step.slack):
                np.maximum(change, 0, out=change)
        elif blocked >= _STUCK:
            length, self.scale_ups, self._blocked_steps = 1.0, self.scale_ups + 1, 0
            least = mean * max(1.0, _LIFT * arc_kernels.full_overshoot(step))
        if least is None:
            share = rule.least_product * rule.overshoot
            least = arc_kernels.mean_product(arcs, step, length) * share
        arc_kernels.move(arcs, step, system.conductance, system.resistance, length, least)
        if dropped is not None:  # The drops have moved by the whole direction.
            arcs.mismatch[:] += length * dropped
        system.add(self.excess, step.flow)
        return length, arc_kernels.gap_of(arcs, system.conductance)

    def _direction(self, arcs: Arcs, rule: StepRule, goal: float, mean: float) -> float:
        """The Newton direction toward f·z = goal, and how far it can be followed."""
        step, system = self._step, self.system
        load, gap = -self.excess, mean * len(arcs.flow)
        arc_kernels.aim(arcs, step, system.resistance, goal, mean, rule.extrapolate)
        system.add(load, step.slack)
        system.solve(load, self._change, rule.rtol, gap, again=goal > 0)
        arc_kernels.follow(arcs, step, system.conductance, system.resistance, gap)
        return arc_kernels.reach(step, _ALLOWANCE * rule.overshoot)
