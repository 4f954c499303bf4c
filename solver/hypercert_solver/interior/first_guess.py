"""The network as resistors alone, from which the first iterate comes.

An arc of a pin takes the weight of its edge. A bound becomes a resistor that is at rest at a guess
of x, and is as stiff or as soft as keeps the energy near that of the optimum: every digit by which
the first gap is wrong costs a step.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..graphs import Forest, highest_first
from ..network import Network
from ..numbers import logs, narrowed, plain

_NEAR_ENOUGH = 12  # Bits, between the energy that was assumed and the one that follows from it.
_MOST_GUESSES = 4


class ForestPoint(NamedTuple):
    """The strongest links carry the whole demand, and have no drop. That is exact, and its energy
    is within a modest factor of the least."""

    potential: np.ndarray  # in the unit of the bounds
    drop: np.ndarray  # likewise, and from rest
    current: np.ndarray  # in the unit of the demand
    log_energy: np.ndarray  # by link


class FirstGuess:
    """Weights, conductances and energies are binary logarithms."""

    log_weight: np.ndarray  # by link; a bound takes that of its vertex's heaviest link
    log_conductance: np.ndarray
    distance: np.ndarray  # the slack of each bound at rest, in the unit of the bounds

    def __init__(self, network: Network) -> None:
        self.network = network
        resistors = logs(network.weight_words, network.weight_unit).astype(np.float32)
        self.log_weight = self.log_conductance = np.concatenate(
            (
                resistors[network.resistor_of_arcs()],
                np.full(len(network.bounded), -np.inf, np.float32),
                resistors,
            )
        )
        self.distance = np.zeros(0, dtype=object)
        if len(network.bounded):
            self._place_bounds(float(np.median(resistors)))

    @cached_property
    def spread(self) -> float:
        """The bits between the strongest link and the weakest."""
        return float(self.log_conductance.max() - self.log_conductance.min())

    def log_arc_weight(self) -> np.ndarray:
        """How stiff each arc's surroundings are: between its own edge and its vertex's heaviest.

        By its edge alone, a flow that a light edge moves from one tied pin to another would seem
        far too dear to overshoot, and would keep the step short.
        """
        net, own = self.network, self.log_weight[: self.network.arcs]
        if not self.spread:
            return own  # A view costs no memory.
        vertex = np.minimum(net.high[: net.arcs], net.low[: net.arcs])
        return (own + self._heaviest()[vertex]) / 2

    def _heaviest(self) -> np.ndarray:
        """The weight of each node's heaviest link."""
        net, heaviest = self.network, np.full(self.network.nodes, -np.inf, np.float32)
        for end in (net.high, net.low):
            np.maximum.at(heaviest, end, self.log_weight)
        return heaviest

    @property
    def displaced(self) -> bool:
        """Whether potentials of 0 leave some link away from rest."""
        return self.network.offset is not None or bool(self.distance.any())

    def _place_bounds(self, usual_weight: float) -> None:
        net, bounds, vertex = self.network, self.network.bounds, self.network.bounded
        links, heaviest = slice(net.pin_arcs, net.arcs), self._heaviest().astype(float)
        weight = np.where(heaviest[vertex] > -np.inf, heaviest[vertex], usual_weight)
        self.log_weight[links], self.log_conductance = weight, self.log_weight.copy()

        # A demand that could stretch its vertex's links as far as a bound is taken to end there.
        is_least, demand = net.low[links] == net.ground, net.demand[vertex]
        value = np.where(is_least, bounds.least[vertex], bounds.most[vertex])
        x, force = bounds.clip(_best_levels(net), bounds.unit), logs(demand, net.demand_unit)
        pressed = np.where(is_least, demand < 0, demand > 0)
        pressed &= force > weight + logs(x[vertex] - value, bounds.unit)
        x[vertex[pressed]] = value[pressed]
        self.distance = abs(x[vertex] - value)
        distance = logs(self.distance, bounds.unit)

        unmet = logs(net.demand[: net.ground], net.demand_unit)
        unmet[vertex[pressed]] = -np.inf
        energy = max(2 * unmet.max() - usual_weight, 2 * logs(x, bounds.unit).max() + usual_weight)
        if energy == -np.inf:  # Only the flow from one bound to another can be left.
            energy = 2 * force.max() - usual_weight
        for guess in range(1, _MOST_GUESSES + 1):
            softened = np.minimum(weight, energy - 2 * distance)
            stiffened = np.maximum(weight, 2 * force - energy)
            self.log_conductance[links] = np.where(pressed, stiffened, softened)
            vars(self).pop("on_a_forest", None)
            # What follows, leaving out what the assumed energy itself put into the bounds.
            point = self.on_a_forest
            found, current = point.log_energy.copy(), point.current[links].astype(object)
            current[pressed] += np.where(is_least, -demand, demand)[pressed]
            flow = logs(current, net.demand_unit)
            stretch = logs(point.drop[links], bounds.unit)
            stretched = np.minimum(weight, self.log_conductance[links]) + 2 * stretch
            found[links] = np.maximum.reduce([2 * flow - weight, flow + distance, stretched])
            if not _NEAR_ENOUGH < abs(found.max() - energy) < np.inf or guess == _MOST_GUESSES:
                return
            energy = found.max()

    @cached_property
    def on_a_forest(self) -> ForestPoint:
        net, log = self.network, self.log_conductance
        order = highest_first(log.astype(np.int64))[0]
        forest = Forest(order, net.high, net.low, net.nodes)
        current, demand = narrowed(np.zeros(len(order), np.int64), net.demand_words)
        forest.balance(current, demand)
        log_energy = 2 * logs(current, net.demand_unit) - log
        potential, drop = np.zeros(net.nodes, np.int64), np.zeros(len(order), np.int64)
        if self.displaced:
            offset = np.zeros(len(order), object) if net.offset is None else net.offset.copy()
            offset[net.pin_arcs : net.arcs] -= self.distance
            (offset,) = narrowed(offset)
            potential = forest.potentials(-offset[forest.links])
            drop = potential[net.high] - potential[net.low] + offset
            log_energy = np.maximum(log_energy, 2 * logs(drop, net.bounds.unit) + log)
        return ForestPoint(potential, drop, current, log_energy)


def _best_levels(network: Network) -> np.ndarray:
    """For each vertex, the best value that its whole component could share, in the bounds' unit.

    It lies between the component's highest lower bound and its lowest upper one.
    """
    problem, bounds = network.problem, network.bounds
    component, n = problem.hypergraph.components, problem.n
    demand, mass, least, most = np.zeros((4, n), dtype=object)
    np.add.at(demand, component, network.demand[:n])
    np.add.at(mass, component, plain(problem.total_mass.numerators))
    ratio = network.demand_unit * problem.total_mass.denominator / bounds.unit
    far = max(abs(bounds.least).max(), abs(bounds.most).max())
    size, massive = np.full(n, far, dtype=object), np.flatnonzero(mass)
    size[massive] = abs(demand[massive]) * int(ratio.numerator) // int(ratio.denominator)
    size[massive] //= mass[massive]
    level = np.sign(demand) * size
    least[:], most[:] = np.minimum(level, -far), np.maximum(level, far)
    np.maximum.at(least, component[bounds.has_least], bounds.least[bounds.has_least])
    np.minimum.at(most, component[bounds.has_most], bounds.most[bounds.has_most])
    return np.clip(level, np.minimum(least, most), np.maximum(least, most))[component]
