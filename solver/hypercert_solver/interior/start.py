"""The first iterate: near the solution of the network in which the arcs, too, are resistors."""

import math
from functools import cached_property

import numpy as np

from ..network import Estimate
from ..numbers import dot, log2, logs
from .arc_kernels import Arcs, arc_weights
from .bands import BandedSystem
from .first_guess import FirstGuess
from .head_start import near
from .iterate import WORTH_FREEING, Iterate
from .scaling import Scaling
from .state import State
from .systems import NodeSystem, System

_RTOL = 0.1


class Start:
    """The first iterates of a network."""

    def __init__(self, guess: FirstGuess, estimates: list[Estimate]) -> None:
        """An estimate is used once, and then taken out of the list, to free its memory."""
        self.network, self.guess, self._estimates = guess.network, guess, estimates

    @cached_property
    def range(self) -> float:
        """At least the bits between the largest energy that the data can give, and the least."""
        net, bits = self.network, self.guess.spread
        amounts = [logs(net.demand_words, net.demand_unit) - self.guess.log_weight.min()]
        if net.offset is not None:
            amounts.append(logs(net.offset, net.bounds.unit))
        drops = np.concatenate(amounts)
        return 2 * (bits + float(np.ptp(drops[np.isfinite(drops)])))

    def state(self, banded: bool, dominating: bool) -> State:
        """A ``dominating`` start has more flow and slack on each arc than an optimum can have.

        That costs steps, but the usual one may have far too little.
        """
        net, log = self.network, self.guess.log_conductance
        shift = (log // 2).astype(np.int64) if banded else int((log.max() + log.min()) // 4)
        scaling = Scaling(0, shift)
        potential = drop = current = None
        if banded or self.guess.displaced:
            potential, drop, current, log_energy = self.guess.on_a_forest
            scaling.magnitude = math.floor(log_energy.max() / 2)
        else:
            largest = int(abs(net.demand_words).max())
            scaling.magnitude = math.floor(log2(largest * net.demand_unit) - shift)
        if dominating:
            scaling.magnitude = max(scaling.magnitude, self._most_energy() // 2)

        weight = scaling.weights(net.weight_words, net.weight_unit, slice(net.arcs, None))
        conductance = np.append(np.exp2((log - 2 * shift)[: net.arcs], dtype=float), weight)
        sides = np.append(net.tail_sizes, net.head_sizes)
        conductance[: net.pin_arcs] *= 2 / np.repeat(sides, sides)
        system: System
        if isinstance(shift, np.ndarray) and current is not None:
            system = BandedSystem(net, conductance, shift)
            demand = scaling.currents(current, net.demand_unit)
        else:
            system = NodeSystem(net, conductance)
            demand = scaling.currents(net.demand_words, net.demand_unit)
        log_arc_weight = self.guess.log_arc_weight()
        arc_weight = arc_weights(log_arc_weight - 2 * scaling.shift_of(slice(net.arcs)))
        if self._estimates and not banded and net.arcs == net.pin_arcs > 0:
            arcs, width = near(net, self._estimates.pop(), scaling, weight, arc_weight)
        else:
            given = 0.0 if drop is None else scaling.drops(drop, net.bounds.unit)
            linear = self._as_resistors(system, demand, given)
            inside, width = self._inside(linear, conductance, scaling, float(dominating))
            arcs = Arcs(*inside, arc_weight)
        iterate = Iterate(net, system, weight, arcs, width, demand)
        return State(iterate, scaling, potential, log_arc_weight)

    def _as_resistors(
        self, system: System, demand: np.ndarray, given: np.ndarray | float
    ) -> np.ndarray:
        """The links' drops, if all are resistors that have the given drops at potentials of 0."""
        load, change = demand.copy(), np.zeros(len(system.conductance))
        if isinstance(given, np.ndarray):
            system.add(load, -system.conductance * given)
        system.factorize()
        system.solve(load, change, _RTOL)
        change += given
        if self.network.arcs > WORTH_FREEING:
            system.release()
        return change

    def _most_energy(self) -> int:
        """log₂ of enough energy to give each arc more flow and slack than an optimum does."""
        net, log = self.network, self.guess.log_conductance
        span = log2(abs(net.bounds.nearest_to_zero()).max() * net.bounds.unit)
        flow = max(log2(abs(net.demand).sum() * net.demand_unit), span + log.max())
        return math.ceil(2 * (flow - log.min()) + log.max())

    def _inside(
        self, drop: np.ndarray, conductance: np.ndarray, scaling: Scaling, least_energy: float
    ) -> tuple[tuple[np.ndarray, np.ndarray, np.ndarray], np.ndarray]:
        """From the resistors' solution to arcs with f, z > 0, and the drops of the true resistors.

        Its drops say how wide each edge is at least, and its currents how wide at most.
        """
        net, sent = self.network, abs(drop) * conductance
        sides = np.concatenate((net.tail_sizes, net.head_sizes))
        first, edges = sides.cumsum() - sides, slice(len(drop) - net.topology.edges, None)
        pins, others = slice(net.pin_arcs), slice(net.pin_arcs, None)
        linear_energy = dot(sent, abs(drop))

        # e⁺ and e⁻ move to the ends of their edge, or meet if the head is above the tail.
        beyond = np.minimum.reduceat(drop[pins], first).reshape(2, -1)
        width = drop[edges] - (beyond[0] + beyond[1])
        drop[pins] -= (beyond + np.minimum(width, 0) / 2).repeat(sides)
        drop[edges] = width
        by_side = np.add.reduceat(sent[pins], first).reshape(2, -1)
        sent[edges] = (by_side[0] + by_side[1]) / 2
        weight = conductance[others]
        if not self.guess.displaced and (energy := dot(weight, drop[others] ** 2)) > 0:
            drop *= linear_energy / energy  # The best multiple of x.
        energy = np.maximum(weight * drop[others] ** 2, sent[others] ** 2 / weight)
        # Direction can force the flow through weak edges, and hold strong ones far apart.
        forced = self.guess.spread / 4 if net.problem.hypergraph.directed else 0
        energy += max(
            energy.sum() / len(energy) * 2 ** min(forced, math.log2(len(energy))), least_energy
        )
        margin = np.sqrt(energy / weight)

        bounds, of_edges = len(net.bounded), slice(len(weight) - net.topology.edges, None)
        drop[edges] = np.maximum(drop[edges], 0) + 2 * margin[of_edges]
        slack = drop[pins] + np.concatenate(2 * [margin[of_edges]]).repeat(sides)
        product = (
            conductance[edges] * drop[edges] / np.add.reduceat(1 / slack, first).reshape(2, -1)
        )
        on_bounds = slice(net.pin_arcs, net.arcs)
        true_slack = drop[on_bounds] + scaling.drops(
            self.guess.distance, net.bounds.unit, on_bounds
        )
        slack = np.concatenate((slack, np.maximum(true_slack, 0) + margin[:bounds]))
        flow = np.concatenate((product.repeat(sides), energy[:bounds])) / slack
        mismatch = np.concatenate((np.zeros(net.pin_arcs), true_slack - slack[on_bounds]))
        return (flow, slack, mismatch), drop[net.arcs :].copy()
