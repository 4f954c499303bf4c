"""Any precision from float steps, by iterative refinement.

Now and then the iterate is *rounded* to an exact point, and *restarted* from there: its residuals
are recomputed from the integers, and its floats are rescaled to stand for a correction to that
point. So no float underflows, at any tolerance.
"""

import math
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ..graphs import Forest, strongest_first
from ..numbers import dot, log2, narrowed, two_to
from ..rounding import Point
from .arc_kernels import Arcs, arc_weights
from .start import Start

_RESTART_BITS, _BANDED_RESTART_BITS = 44, 16  # The gap may fall so far between restarts.
_GUARD_BITS = 8  # How far the grids lie below the smallest change that matters.
_ARC_GUARD_BITS = 16  # And below the smallest flow or slack, where each must keep its sign.
_LARGEST_BITS = 106  # A flow or slack so far above the gap's root is as good as infinite.


class _Base(NamedTuple):
    """What is added to the iterate's drops and currents, to give the true ones."""

    drop: np.ndarray
    drop_unit: mpq
    current: np.ndarray
    current_unit: mpq


class Refinement:
    """An iterate, and what its floats stand for. Gaps and energies are binary logarithms."""

    def __init__(self, start: Start, banded: bool, generous: bool) -> None:
        self.network, self.banded = start.network, banded
        self.iterate, self._scaling, potential = start.iterate(banded, generous)
        self._log_arc_weight = start.guess.log_weight[: self.network.arcs]
        self._half_spread = 0.0 if banded else start.guess.spread / 2
        self._base: _Base | None = None
        self._restarted_at = self.log_gap()
        self._log_optimum = self._log_energy = math.nan
        self._first: tuple[np.ndarray, mpq] | None = None  # drops, and the demand's worth
        if potential is not None and self.network.offset is not None:
            unit = self.network.bounds.unit
            drop = self._scaling.drops(self.network.drops(potential, unit), unit)
            self._first = drop, self._worth(potential, unit)

    def _worth(self, potential: np.ndarray, unit: mpq) -> mpq:
        """⟨demand, π⟩."""
        net, loaded = self.network, np.flatnonzero(self.network.demand)
        return net.demand[loaded].dot(potential[loaded].astype(object)) * net.demand_unit * unit

    def log_gap(self) -> float:
        return log2(self.iterate.gap) + 2 * self._scaling.magnitude

    def log_optimum(self) -> float:
        """Of the estimated |OPT − c|, or of the energy if that is less: both must pass."""
        if self._base is None:
            it, magnitude = self.iterate, 2 * self._scaling.magnitude
            energy = dot(it.drop, it.current) / 2
            self._log_optimum = self._log_energy = log2(energy) + magnitude
            if self._first is not None and math.isfinite(energy):  # The dual objective.
                drop, worth = self._first
                value = mpq(dot(it.currents(), drop) - energy) * two_to(magnitude) - worth
                self._log_optimum = min(log2(abs(value)), self._log_energy)
        return self._log_optimum

    def is_due(self) -> bool:
        """Whether the floats have drifted so far since the last restart that they need another."""
        drift, arcs = abs(self.log_gap() - self._restarted_at), self.iterate.arcs
        if not self.banded:
            return drift > _RESTART_BITS
        turned = abs(np.log2(arcs.flow / arcs.slack)).max(initial=0)
        return drift > _BANDED_RESTART_BITS or turned > 2 * _BANDED_RESTART_BITS

    def is_safe(self, log_gap: float) -> bool:
        """Whether negative arcs would leave a rounded point near that gap, by the floats."""
        it, bound = self.iterate, log_gap - 2 * self._scaling.magnitude
        if self.banded and self.network.strictly_one_way:
            # A flow that balancing would empty hides what its arc must really do, at a scale that
            # the steps have yet to reach.
            return bool((-it.balanced_currents[: self.network.arcs] > it.arcs.flow / 16).all())
        if self.banded or self._base is not None:
            return True
        if not log2(it.risk) <= bound + 2:
            return False
        if log2(it.reversal()) >= bound:
            # An arc that began to carry in the last step is still weak in that step's factor, so
            # its excess has gone the long way round.
            it.factorize()
        return log2(it.reversal()) < bound

    def round(self, log_gap: float) -> Point:
        """The iterate made exact, on grids just fine enough for that gap (Lemma 5.4).

        Links of a maximum spanning forest keep their drops, and the others keep their currents.
        Every error then lands where it is cheapest, and costs only its square.
        """
        net, it, scaling, base = self.network, self.iterate, self._scaling, self._base
        potential_unit, current_unit = self._grids(log_gap)
        current = it.balanced_currents
        it.release()
        strength = it.strength()
        order, depth = strongest_first(strength, 2 * scaling.shift)
        stiffness = (np.log2(strength).astype(np.float32) + 2 * scaling.shift)[: net.arcs]
        stiffness -= self._log_arc_weight
        forest = Forest(order, net.high, net.low, net.nodes)
        del strength, order
        drop = np.concatenate((it.arcs.slack, it.drop))[forest.links]
        drop = scaling.exact_drops(drop, potential_unit, forest.links)
        current = scaling.exact_currents(current, current_unit)
        if base is not None:
            drop = drop + base.drop[forest.links] * int(base.drop_unit / potential_unit)
            current = current + base.current * int(base.current_unit / current_unit)
        current = forest.balanced(current, net.demand * int(net.demand_unit / current_unit))
        potential = forest.potentials(*narrowed(drop - net.offsets(potential_unit, forest.links)))

        self.log_optimum()
        if base is not None or net.offset is not None:
            self._measure(potential, potential_unit)
        if not self.banded:  # Restarts clip f and z, so that a stiffness grows only so far.
            stiffness[abs(stiffness) > _LARGEST_BITS] *= math.inf
        estimates = (depth, stiffness, self._log_optimum, self._log_energy, self.log_gap())
        return Point(net, potential, potential_unit, current, current_unit, *estimates)

    def _grids(self, log_gap: float) -> tuple[mpq, mpq]:
        """The units of potential and of current. Mostly they need half the digits of the gap."""
        net, arcs, scaling = self.network, self.iterate.arcs, self._scaling
        root = (log_gap - math.log2(len(net.high))) / 2 - _GUARD_BITS - self._half_spread
        log_drop, log_current = root - np.max(scaling.shift), root + np.min(scaling.shift)
        if net.arcs and (self.banded or net.strictly_one_way):
            shift = scaling.shift if isinstance(scaling.shift, int) else scaling.shift[: net.arcs]
            finest = scaling.magnitude - _ARC_GUARD_BITS
            log_current = min(log_current, finest + (np.log2(arcs.flow) + shift).min())
            if self.banded:
                log_drop = min(log_drop, finest + (np.log2(arcs.slack) - shift).min())
        # The demand and the bounds must stay exact.
        potential_unit = _halved(net.bounds.unit, log_drop)
        current_unit = _halved(net.demand_unit, log_current)
        if net.offset is None:
            potential_unit = two_to(math.floor(log_drop))
        if self._base is None:
            return potential_unit, current_unit
        return min(potential_unit, self._base.drop_unit), min(current_unit, self._base.current_unit)

    def _measure(self, potential: np.ndarray, unit: mpq) -> None:
        """The objective at exact potentials, where no cancellation can hide it."""
        net = self.network
        drop = net.drops(potential, unit, slice(net.arcs, None))
        energy = net.weights.dot(drop * drop) * net.weight_unit * unit * unit / 2
        self._log_energy = log2(energy)
        self._log_optimum = min(log2(abs(energy - self._worth(potential, unit))), self._log_energy)

    def restart(self, point: Point) -> None:
        """Go on from a rounded point, with true residuals and with the floats again near 1."""
        net, it, scaling = self.network, self.iterate, self._scaling
        arcs, resistors = slice(net.arcs), slice(net.arcs, None)
        magnify = -int(log2(it.gap) / 2)
        scaling.magnitude -= magnify
        it.gap = math.ldexp(it.gap, 2 * magnify)
        flow, slack = np.ldexp(it.arcs.flow, magnify), np.ldexp(it.arcs.slack, magnify)
        weight = it.arcs.weight
        if isinstance(scaling.shift, np.ndarray):  # Each arc's own scale makes its f and z alike.
            turn = np.frexp(flow / slack)[1] // 2
            scaling.shift[arcs] += turn
            flow, slack = np.ldexp(flow, -turn), np.ldexp(slack, turn)
            weight = arc_weights(self._log_arc_weight - 2 * scaling.shift[arcs])
        drop_unit, current_unit = point.potential_unit, point.current_unit
        drop, current = net.drops(point.potential, drop_unit), point.current.astype(object)

        # Of each arc's f and z, the larger is taken from the exact point if the two agree. It is
        # clipped where it is so large that it no longer matters, and the base keeps the rest.
        most = 2.0 ** int(_LARGEST_BITS + 2 * self._half_spread)
        exact_flow = np.clip(-scaling.currents(current[arcs], current_unit, arcs), -most, most)
        exact_slack = np.clip(scaling.drops(drop[arcs], drop_unit, arcs), -most, most)
        product, carrying = flow * slack, point.stiffness > 0
        own_flow = np.flatnonzero(carrying & (2 * exact_flow > np.minimum(flow, most)))
        own_slack = np.flatnonzero(~carrying & (2 * exact_slack > np.minimum(slack, most)))
        flow[own_flow], slack[own_slack] = exact_flow[own_flow], exact_slack[own_slack]
        slack[own_flow] = product[own_flow] / flow[own_flow]
        flow[own_slack] = product[own_slack] / slack[own_slack]
        it.arcs = Arcs(flow, slack, exact_slack - slack, weight)

        # A resistor's float current is what Ohm's law gives, less the exact current.
        ratio = net.weight_unit * drop_unit / current_unit
        surplus = net.weights * int(ratio.numerator) * drop[resistors]
        surplus -= current[resistors] * int(ratio.denominator)
        it.current = scaling.currents(surplus, current_unit / ratio.denominator, resistors)
        it.drop, it.excess = np.zeros(len(surplus)), it.system.no_load()
        it.system.add(it.excess, np.concatenate((exact_flow - flow, it.current)))

        kept_current = current[own_flow] + scaling.exact_currents(
            flow[own_flow], current_unit, own_flow
        )
        kept_drop = drop[own_slack] - scaling.exact_drops(slack[own_slack], drop_unit, own_slack)
        current[arcs] = drop[arcs] = 0
        current[own_flow], drop[own_slack] = kept_current, kept_drop
        if self._base is None:
            self._measure(point.potential, drop_unit)
        self._base = _Base(drop, drop_unit, current, current_unit)
        self._restarted_at = self.log_gap()


def _halved(unit: mpq, log_at_most: float) -> mpq:
    """The unit, halved until it is small enough."""
    return unit * two_to(min(0, math.floor(log_at_most - log2(unit))))
