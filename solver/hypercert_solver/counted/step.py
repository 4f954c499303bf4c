"""A step of Mehrotra's predictor–corrector, which aims every pair's product at one small value."""

import math
from typing import NamedTuple

import numpy as np
from gmpy2 import exp2, mpfr

from .arithmetic import net, totals
from .gadgets import at_members
from .state import State

_STEEPEST_FALL = 2.0**-40  # Of a residual in one step, as far as doubles can vouch.
FIRST_GOAL, _LEAST_GOAL = 1e-2, 1e-10  # Of the mean product.
_BEND_CAP = 10  # Times a product and the mean: a larger second-order term says little.
_PREDICTOR_ERROR, _CORRECTOR_ERROR = 1e-1, 1e-3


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


def take_step(state: State, least_goal: float) -> float:
    """Returns the next step's least goal, which falls while exact directions take full steps."""
    products = state.slack * state.flow
    products = (products / (products.sum() / max(len(products), 1))).astype(float)
    # A gadget pays for an unmet demand to first order, so its energy must be the gap's square.
    error = exp2(mpfr(state.log_gap + min(state.log_gap - state.log_energy, 0)))
    newton = _Newton(state)
    guess = newton.direction(np.zeros(len(products)), error * _PREDICTOR_ERROR)
    length = min(guess.reach(), 1)
    left = products * (1 + length * guess.flow_share) * (1 + length * guess.slack_share)
    goal = max((left.sum() / max(len(left), 1)) ** 3, least_goal)
    shares = _corrected(goal / products, guess, _BEND_CAP * (1 + 1 / products))
    step = newton.direction(shares, error * _CORRECTOR_ERROR)
    # The pair that blocks the step must keep about as much of its product as the others do.
    spare = min(max(1 - (reach := step.reach()), least_goal), FIRST_GOAL) / 2
    _move(state, step, min(reach * (1 - spare), 1))
    exact = not state.in_doubles and state.system.stiffest == math.inf
    full = goal < 2 * FIRST_GOAL and reach > 0.9
    return max(least_goal / 10, _LEAST_GOAL) if exact and full else FIRST_GOAL


def _corrected(goal: np.ndarray, guess: _Direction, cap: np.ndarray) -> np.ndarray:
    """The shares to aim at, so that the goal is met once the second-order terms are added.

    Where a slack and its flow vanish together, the predictor points the right way but goes only
    half as far as it should. There its length is solved for.
    """
    bend = np.clip(guess.flow_share * guess.slack_share, -cap, cap)
    both_fall = (bend > 0) & (goal < 1)
    room = np.maximum(1 - 4 * bend * (1 - goal), goal)
    return np.where(both_fall, 1 - 2 * (1 - goal) / (1 + np.sqrt(room)), goal - bend)


class _Newton:
    """The linearized equations, with all but the potentials eliminated.

    A hinge's current then moves by conductance · Δdrop + slope · Δμ, and a gadget's load by
    Δμ = stiffness · Σ slope · Δdrop; both plus what the residuals ask for.
    """

    def __init__(self, state: State) -> None:
        gadgets, data, resistance = state.gadgets, state.data, state.resistances()
        self._state, self._unmet = state, state.unmet(state.currents())
        above, below = resistance[state.p], resistance[state.n]
        hinge, width = 1 / (above + below), data.alpha + data.beta
        self._follow = width * hinge * below, width * hinge * above  # How its two flows follow μ.
        self._slope = data.alpha - self._follow[0]
        self._stiffness = 1 / (1 / data.gadget + self._by_gadget(width * above * self._follow[0]))
        state.conductance = np.concatenate((1 / resistance[: gadgets.arcs], data.resistor, hinge))
        state.system.factorize(state.conductance, at_members(gadgets, self._slope), self._stiffness)

    def direction(self, share: np.ndarray, error: mpfr) -> _Direction:
        """Toward this share of each product."""
        state, gadgets, data = self._state, self._state.gadgets, self._state.data
        arcs, hinges, slack = slice(gadgets.arcs), gadgets.hinges, state.slack * share
        p, n, idle = slack[state.p], slack[state.n], np.zeros(len(data.resistor), slack.dtype)
        excess = np.concatenate((state.drop[arcs] - slack[arcs], idle, state.drop[hinges] - p + n))
        surplus = self._by_gadget(data.alpha * p + data.beta * n) - state.load / data.gadget

        def respond(drop: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            load = self._stiffness * (surplus + self._by_gadget(self._slope * drop[hinges]))
            return state.conductance * drop, load

        current, load = respond(excess)
        current[hinges] += self._slope * load[gadgets.gadget]
        sent = net(current, gadgets.high, gadgets.low, len(self._unmet))
        change = state.system.solve(self._unmet - sent, error)
        current, load = respond(excess + (change[gadgets.high] - change[gadgets.low]))
        above, below = (follow * load[gadgets.gadget] for follow in self._follow)
        flow = np.concatenate((-current[arcs], above - current[hinges], below + current[hinges]))
        flow_share = (flow / state.flow).astype(float)
        if not np.isfinite(flow_share.sum()):
            raise FloatingPointError("the step is not finite")
        return _Direction(change, load, flow, flow_share, share - 1 - flow_share)

    def _by_gadget(self, values: np.ndarray) -> np.ndarray:
        return totals(self._state.gadgets.gadget, values, len(self._state.load))


def _move(state: State, step: _Direction, length: float) -> None:
    state.potential += length * step.potential
    state.load = state.load + length * step.load
    state.slack = state.slack * (1 + length * step.slack_share)
    state.flow = flow = state.flow + length * step.flow
    # A load that has fallen far would be lost in the rounding of its hinges' earlier flows.
    width = (state.data.alpha + state.data.beta) * state.load[state.gadgets.gadget]
    drift = width / (flow[state.p] + flow[state.n])
    flow[state.p] *= drift
    flow[state.n] *= drift
    state.infeasibility += math.log2(max(1 - length, _STEEPEST_FALL))
    state.measure()
