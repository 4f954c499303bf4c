"""A counted edge as a *gadget*: links whose costs add up to its spread.

A *hinge* is a link that costs α times its drop if that is positive, and β times its rise if not.
Where the slope of g falls by a·k at b, the gadget has a node of its own, a *hub*, and from each
of the k pins a hinge to it with α = a(k − b) and β = ab. With the hubs at their best levels, the
hinges cost exactly f_e(x). If the slope falls evenly, as the clique's does, a hinge between each
two pins needs no hub and half the links. A constant g is a range, and needs no gadget. An edge
that has chords gets their gadget in place of its own.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certify import Vector

from ..network import Network
from ..numbers import common_unit
from .arithmetic import net
from .chords import Chords, falls, is_constant, is_even


class _Shape(NamedTuple):
    """One gadget. Its *members* are its pins and then its hubs; a hinge joins two of them."""

    members: int
    high: np.ndarray
    low: np.ndarray
    kink: np.ndarray  # by hinge: its place in ``slopes``
    slopes: list[tuple[mpq, mpq]]  # α and β


@dataclass(frozen=True, eq=False)
class Gadgets:
    """The lifted network, with a gadget in place of the arcs and the resistor of a counted edge.

    Links: the arcs and the resistors that are left, and then the hinges. The hubs are new nodes.
    Each g is scaled to a peak of 1, and its edge's weight makes up for that.
    """

    network: Network
    kept: np.ndarray  # the network's links that are left
    arcs: int
    high: np.ndarray
    low: np.ndarray
    offset: np.ndarray | None  # in the unit of the bounds
    weights: np.ndarray  # of the network's resistors, as multiples of weight_unit
    weight_unit: mpq
    demand: np.ndarray  # of the nodes, in the network's unit
    resistor: np.ndarray  # by gadget: the network's resistor that it replaces
    edge: np.ndarray  # and the problem's edge
    # By hinge:
    gadget: np.ndarray
    high_member: np.ndarray
    low_member: np.ndarray
    kink: np.ndarray  # its column of ``slopes``
    slopes: np.ndarray  # two rows of rationals, α and β
    # By member:
    node: np.ndarray
    tail_arc: np.ndarray  # the network's arc (e⁺, v) of a pin; −1 for a hub
    starts: np.ndarray  # where each gadget's members start

    @property
    def resistors(self) -> slice:
        return slice(self.arcs, len(self.kept))

    @property
    def hinges(self) -> slice:
        return slice(len(self.kept), None)

    @property
    def resistor_weights(self) -> np.ndarray:
        return self.weights[self.kept[self.arcs :] - self.network.arcs]

    @cached_property
    def owner(self) -> np.ndarray:
        """Each member's gadget."""
        return np.repeat(np.arange(len(self.resistor)), np.diff(self.starts))

    @cached_property
    def spread(self) -> int:
        """The bits between the heaviest weight and the lightest."""
        return (
            int(self.weights.max() // self.weights.min()).bit_length() if len(self.weights) else 0
        )

    @cached_property
    def bits(self) -> int:
        """The spread of the weights, and the lengths of the longest demand and offset, added up."""
        numbers = (each for each in (self.demand, self.offset) if each is not None)
        return self.spread + sum(int(abs(each).max()).bit_length() for each in numbers)


def at_members(gadgets: Gadgets, current: np.ndarray) -> np.ndarray:
    """What each member sends out, if the hinges carry these currents."""
    return net(current, gadgets.high_member, gadgets.low_member, len(gadgets.node))


def _shape(split: Vector, chords: Chords | None) -> _Shape:
    k, peak = len(split) + 1, max(split.numerators)
    if chords:
        ends, heights = chords.corners()
        rates = np.array(list(map(mpq, np.diff(heights), np.diff(ends).tolist())), object)
        bends, fall = ends[1:-1], -np.diff(rates)
    elif is_even(split):
        high, low = np.triu_indices(k, 1)
        return _Shape(k, high, low, np.zeros_like(high), [(mpq(falls(split)[0], 2 * peak),) * 2])
    else:
        fall = falls(split)
        bends, fall = np.flatnonzero(fall) + 1, fall[fall != 0]
    kink, pin = np.divmod(np.arange(len(bends) * k), k)
    slopes = [
        (mpq(a * (k - b), k * peak), mpq(a * b, k * peak))
        for a, b in zip(fall, bends.tolist(), strict=True)
    ]
    return _Shape(k + len(bends), pin, k + kink, kink, slopes)


def with_gadgets(network: Network, chords: dict[int, Chords]) -> Gadgets:
    """From the network in which every counted edge stands as a range."""
    graph, arcs = network.problem.hypergraph, network.arcs
    first_arc = np.cumsum(network.tail_sizes) - network.tail_sizes
    hyperedges = len(network.weights) - len(first_arc)  # where their resistors start
    edge_of = np.full(len(network.weights), -1)  # A mass has none.
    edge_of[: len(network.pair_pins)] = graph.pin_edge[network.pair_pins]
    edge_of[hyperedges:] = graph.pin_edge[network.tail_pins[first_arc]]
    split_of = np.append(graph.edge_split, -1)[edge_of]
    squares = [max(split, default=mpq(1)) ** 2 for split in graph.splits] + [mpq(1)]
    unit = common_unit(*squares)
    factors = np.array([int(square / unit) for square in squares], object)

    shape_of = np.where(np.isin(edge_of, list(chords)), len(graph.splits) + edge_of, split_of)
    by_shape = np.argsort(shape_of, kind="stable")
    firsts = np.flatnonzero(np.diff(shape_of[by_shape], prepend=-1))
    by_hinge, by_member = [np.zeros((4, 0), int)], [np.zeros(0, int)]
    resistor: list[int] = []
    slopes: list[tuple[mpq, mpq]] = []
    starts = [0]
    for own in np.split(by_shape, firsts)[1:]:
        if is_constant(split := graph.splits[split_of[own[0]]]):
            continue
        shape, each = _shape(split, chords.get(edge_of[own[0]])), np.arange(len(own))[:, None]
        first = starts[-1] + shape.members * each
        rows = (len(resistor) + each, first + shape.high, first + shape.low)
        by_hinge.append(np.reshape(np.broadcast_arrays(*rows, len(slopes) + shape.kink), (4, -1)))
        place = np.arange(shape.members)
        tail_arcs = first_arc[own - hyperedges, None] + place
        by_member.append(np.where(place <= len(split), tail_arcs, -1).ravel())
        resistor += own.tolist()
        slopes += shape.slopes
        starts += (first.ravel() + shape.members).tolist()
    gadget, high_member, low_member, kink = np.concatenate(by_hinge, axis=1)
    tail_arc = np.concatenate(by_member)
    is_hub = tail_arc < 0
    node = np.where(is_hub, network.nodes - 1 + np.cumsum(is_hub), network.low[tail_arc])

    stays = np.ones(len(network.weights), bool)
    stays[resistor] = False
    of_bounds = np.ones(len(network.bounded), bool)
    kept = np.flatnonzero(np.concatenate((stays[network.resistor_of_arcs()], of_bounds, stays)))
    offset = None
    if network.offset is not None:
        level = np.where(is_hub, 0, -network.offset[tail_arc])
        offset = np.append(network.offset[kept], level[high_member] - level[low_member])
    return Gadgets(
        network,
        kept,
        arcs=int(np.searchsorted(kept, arcs)),
        high=np.append(network.high[kept], node[high_member]).astype(np.uint32),
        low=np.append(network.low[kept], node[low_member]).astype(np.uint32),
        offset=offset,
        weights=network.weights * factors[split_of],
        weight_unit=network.weight_unit * unit,
        demand=np.append(network.demand, np.zeros(is_hub.sum(), object)),
        resistor=np.array(resistor, int),
        edge=edge_of[resistor],
        gadget=gadget,
        high_member=high_member,
        low_member=low_member,
        kink=kink,
        slopes=np.array(slopes, object).reshape(-1, 2).T,
        node=node,
        tail_arc=tail_arc,
        starts=np.array(starts),
    )
