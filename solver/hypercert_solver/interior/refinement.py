"""Any precision from float steps: an exact point, and an iterate that corrects it, magnified."""

import math

import numpy as np
from gmpy2 import mpq

from ..graphs import Forest, strongest_first
from ..laplacian import add_outflow
from ..network import Network
from ..numbers import Arithmetic, log2, narrowed, two_to
from ..rounding import Point
from .iterate import Iterate

_GUARD_BITS = 8  # How far the grids lie below the smallest change that matters.


class Refinement:
    """True drops are ``_base_drop`` plus the iterate's times ``_drop_scale``; currents likewise."""

    def __init__(self, network: Network, arithmetic: Arithmetic) -> None:
        self.network, self.arithmetic = network, arithmetic
        heaviest, lightest = log2(network.weights.max()), log2(network.weights.min())
        self._half_spread = (heaviest - lightest) / 2
        weight_scale = two_to(int((heaviest + lightest) / 2 + log2(network.weight_unit)))
        largest = max(network.demand.max(), -network.demand.min())
        self._current_scale = two_to(int(log2(largest * network.demand_unit)))
        self._drop_scale = self._current_scale / weight_scale
        self._base: tuple[np.ndarray, mpq, np.ndarray, mpq] | None = None
        weight = arithmetic.floats(network.weights, network.weight_unit / weight_scale)
        demand = arithmetic.floats(network.demand, network.demand_unit / self._current_scale)
        self.iterate = Iterate(network, arithmetic, weight, demand)
        self._log_optimum = math.nan

    def _log_energy_scale(self) -> float:
        return log2(self._drop_scale * self._current_scale)

    def log_gap(self) -> float:
        """log₂ of the estimated gap."""
        return log2(self.iterate.gap) + self._log_energy_scale()

    def is_safe(self, log_gap: float) -> bool:
        """Whether negative arcs would leave a settled point near that gap, by the floats."""
        it, bound = self.iterate, log_gap - self._log_energy_scale()
        return self._base is not None or (
            log2(it.risk) <= bound + 2 and log2(it.reversal()) < bound
        )

    def log_optimum(self) -> float:
        """log₂ of the estimated |OPT|."""
        if self._base is None:
            energy = (self.iterate.drop * self.iterate.current).sum() / 2
            self._log_optimum = log2(energy) + self._log_energy_scale()
        return self._log_optimum

    def settle(self, log_gap: float) -> Point:
        """The iterate made exact, on grids just fine enough for that gap (Lemma 5.4).

        Links of a maximum spanning forest keep their drops, and the others keep their currents.
        Every error then lands where it is cheapest, and costs only its square: so the grids need
        about half the digits of the gap.
        """
        net, it, integers = self.network, self.iterate, self.arithmetic.integers
        log_change = (log_gap - self._log_energy_scale() - math.log2(len(net.high))) / 2
        grid = two_to(math.floor(log_change - self._half_spread - _GUARD_BITS))
        potential_unit = grid * self._drop_scale
        current_unit = _dividing(net.demand_unit, grid * self._current_scale)
        if self._base is not None:
            base_drop, drop_unit, base_current, base_unit = self._base
            potential_unit = min(potential_unit, drop_unit)
            current_unit = min(current_unit, base_unit)

        current = it.balanced_currents
        it.release()
        strength = it.strength()
        forest = Forest(strongest_first(strength)[0], net.high, net.low, net.nodes)
        drop = np.concatenate((it.slack, it.drop))[forest.links]
        drop = integers(drop, potential_unit / self._drop_scale)
        current = integers(current, current_unit / self._current_scale)
        if self._base is not None:
            drop = drop + base_drop[forest.links] * int(drop_unit / potential_unit)
            current = current + base_current * int(base_unit / current_unit)
        current, demand = narrowed(current, net.demand * int(net.demand_unit / current_unit))
        forest.balance(current, demand)
        ratio = strength[: net.arcs] / it.arc_weight
        stiffness = np.log2(ratio) if self.arithmetic.native else np.array(list(map(log2, ratio)))
        potential = forest.potentials(*narrowed(drop))
        estimates = (stiffness, self.log_optimum(), self.log_gap())
        return Point(net, potential, potential_unit, current, current_unit, *estimates)

    def zoom(self, point: Point) -> None:
        """Go on from a settled point, with true residuals and with the floats again near 1."""
        net, it, arithmetic, arcs = self.network, self.iterate, self.arithmetic, self.network.arcs
        magnify = two_to(-int(log2(it.gap) / 2))
        self._drop_scale /= magnify
        self._current_scale /= magnify
        drop_unit = point.potential_unit / self._drop_scale
        current_unit = point.current_unit / self._current_scale
        potential, exact_current = point.potential.astype(object), point.current.astype(object)
        drop = potential[net.high] - potential[net.low]
        flow, slack = it.flow * arithmetic.scalar(magnify), it.slack * arithmetic.scalar(magnify)
        product, carrying = flow * slack, point.stiffness > 0

        # Of each arc's f and z, the larger is taken from the exact point if the two agree. It is
        # clipped where it is so large that it no longer matters, and the base keeps the rest.
        clip = two_to(int(2 * arithmetic.bits + 2 * self._half_spread))
        exact_flow = arithmetic.floats(
            _clipped(-exact_current[:arcs], clip / current_unit), current_unit
        )
        exact_slack = arithmetic.floats(_clipped(drop[:arcs], clip / drop_unit), drop_unit)
        most = arithmetic.scalar(clip)
        own_flow = carrying & (2 * exact_flow > np.minimum(flow, most))
        own_slack = ~carrying & (2 * exact_slack > np.minimum(slack, most))
        flow[own_flow], slack[own_slack] = exact_flow[own_flow], exact_slack[own_slack]
        slack[own_flow] = product[own_flow] / flow[own_flow]
        flow[own_slack] = product[own_slack] / slack[own_slack]

        ratio = net.weight_unit * point.potential_unit / point.current_unit
        ohm = net.weights * int(ratio.numerator) * drop[arcs:]
        surplus = ohm - exact_current[arcs:] * int(ratio.denominator)
        current = arithmetic.floats(surplus, current_unit / ratio.denominator)
        excess = arithmetic.zeros(net.nodes)
        add_outflow(np.concatenate((exact_flow - flow, current)), net.high, net.low, excess)

        base_current = exact_current
        base_current[:arcs][own_flow] += arithmetic.integers(flow[own_flow], current_unit)
        base_current[:arcs][~own_flow] = 0
        drop[:arcs][own_slack] -= arithmetic.integers(slack[own_slack], drop_unit)
        drop[:arcs][~own_slack] = 0
        self._base = (drop, point.potential_unit, base_current, point.current_unit)
        it.slack, it.flow, it.mismatch, it.excess = slack, flow, exact_slack - slack, excess
        it.drop, it.current = arithmetic.zeros(len(current)), current
        it.gap *= arithmetic.scalar(magnify * magnify)


def _dividing(unit: mpq, at_most: mpq) -> mpq:
    """The unit, halved until it is small enough: so that the demand stays exact."""
    return unit * two_to(min(0, math.floor(log2(at_most / unit))))


def _clipped(integers: np.ndarray, bound: mpq) -> np.ndarray:
    return np.clip(integers, np.array(-int(bound), object), np.array(int(bound), object))
