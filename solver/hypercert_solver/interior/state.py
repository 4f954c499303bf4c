"""An iterate in floats, and the true flows and potentials that it stands for."""

import math
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ..graphs import Forest, strongest_first
from ..numbers import dot, log2, multiplied, narrowed, two_to
from ..rounding import Point
from .iterate import Iterate
from .scaling import Scaling

_NEAR_BITS = 16


class Base(NamedTuple):
    """What is added to the iterate's drops and currents, to give the true ones."""

    drop: np.ndarray
    drop_unit: mpq
    current: np.ndarray
    current_unit: mpq


class State:
    """Gaps, energies and weights are binary logarithms."""

    def __init__(
        self,
        iterate: Iterate,
        scaling: Scaling,
        potential: np.ndarray | None,
        log_arc_weight: np.ndarray,
    ) -> None:
        """``potential`` is the exact one from which the iterate started, unless that is 0."""
        self.network, self.iterate, self.scaling = iterate.network, iterate, scaling
        self.log_arc_weight = log_arc_weight
        self.base: Base | None = None
        self._log_optimum = self._log_energy = math.nan
        self._first: tuple[np.ndarray, mpq] | None = None  # drops, and the demand's worth
        if potential is not None and self.network.offset is not None:
            unit = self.network.bounds.unit
            drop = scaling.drops(self.network.drops(potential, unit), unit)
            self._first = drop, self._worth(potential, unit)

    def log_gap(self) -> float:
        return log2(self.iterate.gap) + 2 * self.scaling.magnitude

    def log_optimum(self) -> float:
        """Of the estimated |OPT − c|, or of the energy if that is a little less."""
        if self.base is None:
            it, magnitude = self.iterate, 2 * self.scaling.magnitude
            energy = dot(it.drop, it.current) / 2
            self._log_optimum = self._log_energy = log2(energy) + magnitude
            if self._first is not None:  # The dual objective.
                drop, worth = self._first
                if not math.isfinite(value := dot(it.currents(), drop) - energy):
                    raise FloatingPointError("the run has diverged")
                self._aim_at(mpq(value) * two_to(magnitude) - worth)
        return self._log_optimum

    def measure(self, potential: np.ndarray, unit: mpq) -> None:
        """Take the objective at exact potentials, where no cancellation can hide it."""
        net = self.network
        drop = net.drops(potential, unit, slice(net.arcs, None))
        energy = net.weights.dot(drop * drop) * net.weight_unit * unit * unit / 2
        self._log_energy = log2(energy)
        self._aim_at(energy - self._worth(potential, unit))

    def _aim_at(self, objective: mpq) -> None:
        """The gate measures by the energy. If that is far less, the caller asks for a second run,
        so that an answer which passes the check is in hand before the deeper one is tried."""
        size = log2(abs(objective))
        self._log_optimum = self._log_energy if 0 < size - self._log_energy < _NEAR_BITS else size

    def _worth(self, potential: np.ndarray, unit: mpq) -> mpq:
        """⟨demand, π⟩."""
        net, loaded = self.network, np.flatnonzero(self.network.demand_words)
        demand = net.demand_words[loaded].astype(object)
        return demand.dot(potential[loaded].astype(object)) * net.demand_unit * unit

    def rounded(self, log_drop: float, log_current: float) -> Point:
        """The iterate made exact, on grids at least that fine (Lemma 5.4).

        Links of a maximum spanning forest keep their drops, and the others keep their currents.
        Every error then lands where it is cheapest, and costs only its square.
        """
        net, it, scaling, base = self.network, self.iterate, self.scaling, self.base
        potential_unit, current_unit = self._units(log_drop, log_current)
        current = it.balanced_currents
        it.release()
        strength = it.strength()
        order, depth = strongest_first(strength, 2 * scaling.shift)
        stiffness = (np.log2(strength).astype(np.float32) + 2 * scaling.shift)[: net.arcs]
        stiffness -= self.log_arc_weight
        forest = Forest(order, net.high, net.low, net.nodes)
        del strength, order
        drop = it.drops(forest.links, true=base is None and isinstance(scaling.shift, int))
        drop = scaling.exact_drops(drop, potential_unit, forest.links)
        it.arcs = it.arcs._replace(mismatch=np.zeros(0), weight=np.zeros(0))
        current = scaling.exact_currents(current, current_unit)
        if base is not None:
            drop = drop + base.drop[forest.links] * int(base.drop_unit / potential_unit)
            current = current + base.current * int(base.current_unit / current_unit)
        demand = multiplied(net.demand_words, int(net.demand_unit / current_unit))
        current = forest.balanced(current, demand)
        potential = _potentials(forest, drop - net.offsets(potential_unit, forest.links))

        self.log_optimum()
        if base is not None or net.offset is not None:
            self.measure(potential, potential_unit)
        estimates = (depth, stiffness, self._log_optimum, self._log_energy, self.log_gap())
        return Point(net, potential, potential_unit, current, current_unit, *estimates)

    def _units(self, log_drop: float, log_current: float) -> tuple[mpq, mpq]:
        """Of potential and of current. The demand, the bounds and the base must stay exact."""
        net = self.network
        potential_unit = _halved(net.bounds.unit, log_drop)
        current_unit = _halved(net.demand_unit, log_current)
        if net.offset is None:
            potential_unit = two_to(math.floor(log_drop))
        if self.base is None:
            return potential_unit, current_unit
        return min(potential_unit, self.base.drop_unit), min(current_unit, self.base.current_unit)


def _potentials(forest: Forest, drop: np.ndarray) -> np.ndarray:
    """In 64 bits if each is sure to fit. Sums may wrap round on the way."""
    (wide,) = narrowed(drop)
    if wide.dtype != drop.dtype == np.int64:
        fits = abs(forest.potentials(drop.astype(float))).max() < 2.0**60
        return forest.potentials(drop if fits else wide)
    return forest.potentials(wide)


def _halved(unit: mpq, log_at_most: float) -> mpq:
    """The unit, halved until it is small enough."""
    return unit * two_to(min(0, math.floor(log_at_most - log2(unit))))
