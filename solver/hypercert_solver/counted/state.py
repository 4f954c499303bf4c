"""The unknowns of the interior-point method, and where they start.

A hinge's drop is p − n, with p, n ≥ 0, and adds αp + βn to its gadget's spread f. Its current i
lies between −βμ and αμ, where μ = w·f is the gadget's load. So there are three kinds of *pairs*,
each a *slack* and a *flow* of which one must vanish:

    an arc's drop, and its flow          p, and αμ − i          n, and βμ + i

No equation need hold at the start. The residuals are computed afresh from the potentials, which
are long floats even while all else is in doubles.
"""

import math
from typing import NamedTuple, Protocol

import gmpy2
import numpy as np
from gmpy2 import mpfr

from .arithmetic import exponents, log2, long, net, reals, root, totals
from .gadgets import Gadgets

_SPARE_BITS = 128
_DOUBLES_RANGE = 200  # Bits, above or below 1.
_DOUBLES_DEPTH = 52  # Bits by which a product may lie below the energy.
_ROUNDING_BITS = 10  # Or, where stiffness is limited, by which the gap must stay above that.
_FIRST_SOLVE = 2.0**-20  # Of the energy.


class System(Protocol):
    """A Laplacian, plus stiffness · ⟨q, π⟩² for each gadget, with q on its members."""

    stiffest: float  # the most conductance that it can take on a link, against the link's weight

    def factorize(self, conductance: np.ndarray, q: np.ndarray, stiffness: np.ndarray) -> None: ...

    def solve(self, load: np.ndarray, error: mpfr) -> np.ndarray:
        """The potentials at which each node sends out its load, but for that much energy."""


class Data(NamedTuple):
    resistor: np.ndarray  # the weights
    gadget: np.ndarray
    alpha: np.ndarray
    beta: np.ndarray
    demand: np.ndarray


class State:
    """Gaps and energies are binary logarithms. Work on it within ``context()``."""

    data: Data
    potential: np.ndarray  # by node
    drop: np.ndarray  # by link, like the next
    conductance: np.ndarray  # in the last step
    slack: np.ndarray  # by pair: the arcs, the hinges' p, then their n
    flow: np.ndarray
    load: np.ndarray  # by gadget
    infeasibility: float  # what the first residuals still add to the gap

    def __init__(self, gadgets: Gadgets, system: System, boost: int, wary: bool = True) -> None:
        """With all the products alike, and ``boost`` bits higher than is usually enough.

        Unless ``wary``, it trusts doubles however far apart the weights are.
        """
        self._spread = gadgets.spread if wary else 0
        self.gadgets, self.system, self.in_doubles = gadgets, system, False
        arcs, hinges = gadgets.arcs, len(gadgets.kink)
        self.p, self.n = slice(arcs, arcs + hinges), slice(arcs + hinges, None)
        self._bits = gadgets.bits + 2 * _SPARE_BITS
        with self.context():
            self._take_data()
            self.potential = long(np.zeros(len(gadgets.demand)))
            self._take_drops()
            weight = self._link_weights()
            of_hinges = weight[gadgets.hinges]
            self.log_weights = exponents(np.concatenate((weight[:arcs], of_hinges, of_hinges)))
            self.weight_range = exponents(np.array([weight.min(), weight.max()]))
            sizes = np.concatenate((weight, self.data.demand, self.drop, *long(gadgets.slopes)))
            extreme = abs(exponents(sizes[sizes != 0])).max() + boost > _DOUBLES_RANGE
            if not extreme and self._spread < _DOUBLES_DEPTH:
                self.in_doubles = True
                self.data, self.drop = Data(*map(self._real, self.data)), self._real(self.drop)
            self._start(self._real(weight), boost)

    def context(self) -> gmpy2.context:
        return gmpy2.context(precision=self._bits)

    def resistances(self) -> np.ndarray:
        """Of each pair. What is added is a proximal term, which biases nothing."""
        if self.system.stiffest == math.inf:
            return self.slack / self.flow
        return self.slack / self.flow + np.ldexp(1 / self.system.stiffest, -self.log_weights)

    def _link_weights(self) -> np.ndarray:
        """A pin's arc has its edge's weight, a bound's its vertex's degree, a hinge its share."""
        gadgets, network, data = self.gadgets, self.gadgets.network, self.data
        weights = reals(gadgets.weights, gadgets.weight_unit)
        of_pins, of_bounds = weights[network.resistor_of_arcs()], weights[:0]
        if len(network.bounded):
            pins = np.minimum(network.high, network.low)[: network.pin_arcs]
            ends = np.concatenate((network.high[network.arcs :], network.low[network.arcs :], pins))
            degree = totals(ends, np.concatenate((weights, weights, of_pins)), network.nodes)
            of_bounds = degree[network.bounded]
            of_bounds[of_bounds == 0] = weights.min() if len(weights) else mpfr(1)
            of_bounds = np.maximum(of_bounds, self._springs())
        kept = np.concatenate((of_pins, of_bounds, weights))[gadgets.kept]
        return np.append(kept, data.gadget[gadgets.gadget] * (data.alpha + data.beta))

    def _springs(self) -> np.ndarray:
        """By bound: the conductance that holds its vertex's demand within its two bounds; or 0."""
        gadgets, bounded, demand = self.gadgets, self.gadgets.network.bounded, self.data.demand
        slack = self.drop[gadgets.arcs - len(bounded) : gadgets.arcs]
        width = totals(bounded, slack, len(demand))[bounded]
        boxed = (np.bincount(bounded)[bounded] == 2) & (width > 0)
        return np.where(boxed, abs(demand[bounded]), 0 * width) / np.where(boxed, width, 1)

    def _start(self, weight: np.ndarray, boost: int) -> None:
        """From the potentials at which every link but a bound is a resistor, and that a spring."""
        gadgets, data, bounded = self.gadgets, self.data, self.gadgets.network.bounded
        arcs, bounds = slice(gadgets.arcs), slice(gadgets.arcs - len(bounded), gadgets.arcs)
        self.conductance = weight.copy()
        self.conductance[bounds] = self._springs()
        self.system.factorize(
            self.conductance, np.zeros(len(gadgets.node), weight.dtype), data.gadget
        )
        load = self.unmet(self.conductance * self.drop)
        error = _FIRST_SOLVE * (load * load).sum() / weight.sum()
        self.potential += self.system.solve(load, mpfr(error))
        self._take_drops()

        strain = self.drop.copy()
        strain[bounds] = np.minimum(strain[bounds], 0)
        energies = np.append(weight * strain * strain, data.demand[bounded] ** 2 / weight[bounds])
        product = (energies.max() or weight[0]) * 2**boost / len(energies) ** 0.5
        slack = np.maximum(self.drop[arcs], 0) + root(product / weight[arcs])
        self.load = root(2 * np.bincount(gadgets.gadget) * data.gadget * product)
        load = self.load[gadgets.gadget]
        self.flow = np.concatenate((product / slack, data.alpha * load, data.beta * load))
        self.slack = product / self.flow
        self.first_gap = self.infeasibility = log2(product * max(len(self.flow), 1))
        self.measure()

    def measure(self) -> None:
        """Bring the drops, the estimates and the precision up to date."""
        self._take_drops()
        data, drop = self.data, self.drop[self.gadgets.resistors]
        energy = ((data.resistor * drop * drop).sum() + (self.load**2 / data.gadget).sum()) / 2
        loaded = np.flatnonzero(self.gadgets.demand)
        self.log_energy = log2(energy)
        self.log_optimum = log2(energy - (data.demand[loaded] * self.potential[loaded]).sum())
        self.log_gap = max(log2((self.slack * self.flow).sum()), self.infeasibility)
        if not self.log_gap < math.inf:
            raise FloatingPointError("the gap is not finite")
        wanted = self.gadgets.bits + _SPARE_BITS + 2 * int(self.first_gap - self.log_gap)
        if wanted > self._bits and not self.in_doubles:
            self._bits = wanted + _SPARE_BITS
            with self.context():
                self._take_data()

    def wants_more_digits(self) -> bool:
        """Whether doubles would lose a stiff link's current in the rounding of its ends."""
        depth = self.log_energy - self.log_gap
        depth += (
            math.log2(len(self.flow) + 1) if self.system.stiffest == math.inf else _ROUNDING_BITS
        )
        return max(depth, (depth + self._spread) * 0.6) > _DOUBLES_DEPTH

    def lengthen(self) -> None:
        """Go on in long floats."""
        self.in_doubles = False
        self._take_data()
        self.slack, self.flow, self.load = map(long, (self.slack, self.flow, self.load))
        self._take_drops()

    def currents(self) -> np.ndarray:
        """Each link's, from high to low."""
        gadgets, data = self.gadgets, self.data
        resistors = data.resistor * self.drop[gadgets.resistors]
        hinges = data.alpha * self.load[gadgets.gadget] - self.flow[self.p]
        return np.concatenate((-self.flow[: gadgets.arcs], resistors, hinges))

    def unmet(self, current: np.ndarray) -> np.ndarray:
        """What these currents leave of each node's demand."""
        demand = self.data.demand
        return demand - net(current, self.gadgets.high, self.gadgets.low, len(demand))

    def _take_data(self) -> None:
        gadgets, network = self.gadgets, self.gadgets.network
        self.data = Data(
            reals(gadgets.resistor_weights, gadgets.weight_unit),
            reals(gadgets.weights[gadgets.resistor], gadgets.weight_unit),
            long(gadgets.slopes[0])[gadgets.kink],
            long(gadgets.slopes[1])[gadgets.kink],
            reals(gadgets.demand, network.demand_unit),
        )
        offset = gadgets.offset
        self._offset = None if offset is None else reals(offset, network.bounds.unit)

    def _take_drops(self) -> None:
        high, low = self.gadgets.high, self.gadgets.low
        if not self.in_doubles:
            drop = self.potential[high] - self.potential[low]
            self.drop = drop if self._offset is None else drop + self._offset
            return
        # Two doubles for each node are digits enough, and far quicker.
        near = self.potential.astype(float)
        rest = (self.potential - near).astype(float)
        self.drop = (near[high] - near[low]) + (rest[high] - rest[low])
        if self._offset is not None and self.gadgets.offset is not None:
            held = np.flatnonzero(self.gadgets.offset)
            self.drop[held] = (
                self.potential[high[held]] - self.potential[low[held]] + self._offset[held]
            )

    def _real(self, values: np.ndarray) -> np.ndarray:
        return values.astype(float) if self.in_doubles else values
