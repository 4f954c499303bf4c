"""A Laplacian solve in doubles, for conductances that are any distance apart.

A float for each node will not do: the drops inside a stiff cluster vanish beside its potential,
and its net load beside its own currents. So conjugate gradients run on drops and currents, link by
link and each in its own scale, where nothing cancels. The preconditioner takes one *band* of
magnitudes at a time, with all stronger links contracted, and adds up the drops that the bands
give. The bands overlap, so it hardly matters where they are cut.
"""

import math
from typing import NamedTuple

import numpy as np

from ..graphs import leader_of, spanning, strongest_first
from ..kernels import Workspace, kernel
from ..laplacian import Factor
from ..network import Network
from ..numbers import dot

# In bits of conductance, from a band's strongest link: those that it is responsible for; those
# that it factors; and those that can matter to it at all, which it ties faintly to a ground.
_OWN, _FACTORED, _FELT = 36, 60, 124
_MOST_BANDS_A_LINK = math.ceil(_FELT / _OWN)
_GAIN = 2  # An iteration counts as cutting the error's energy by so much.
_MOST_ITERATIONS = 100
# A load is mostly a circulation, which true drops cannot see. Rounded drops can: once the true
# residual is down to that level, the error grows again, until the circulation itself is "solved".
_DIVERGING = 16  # Times the least error so far.


class _Sorted(NamedTuple):
    """The links, strongest first."""

    link: np.ndarray
    depth: np.ndarray  # bits below the strongest
    high: np.ndarray
    low: np.ndarray


class _Entries(NamedTuple):
    """The links as the bands see them. Each band has nodes of its own, and 0 is the ground."""

    link: np.ndarray
    top: np.ndarray  # the depth of the band's strongest link
    high: np.ndarray
    low: np.ndarray


class _Clusters(NamedTuple):
    leader: np.ndarray  # union–find, over the links that are contracted
    number: np.ndarray  # by leader: its node in the latest band that has one for it


class BandedSystem:
    """A ``System`` whose load is a current on each link, in that link's own ``Scaling``."""

    resistance = floor = 0.0
    drifts = False

    def __init__(self, network: Network, conductance: np.ndarray, shift: np.ndarray) -> None:
        self._network, self.conductance, self._shift = network, conductance, shift
        self.workspace = Workspace()
        self._latest = np.zeros(0)  # The drops of the last solve.

    def no_load(self) -> np.ndarray:
        return np.zeros(len(self.conductance))

    def add(self, load: np.ndarray, current: np.ndarray, first: int = 0) -> None:
        load[first : first + len(current)] += current

    def release(self) -> None:
        vars(self).pop("_factor", None)
        self.workspace.release()

    def factorize(self) -> None:
        net, conductance = self._network, self.conductance
        order, depth = strongest_first(conductance, 2 * self._shift)
        links = _Sorted(order, depth[order].astype(np.int64), net.high[order], net.low[order])
        tree = spanning(np.arange(len(order)), links.high, links.low, net.nodes)
        room = _MOST_BANDS_A_LINK * len(order)
        entries = _Entries(*np.empty((2, room), np.int64), *np.empty((2, room), np.uint32))
        clusters = _Clusters(np.arange(net.nodes, dtype=np.uint32), np.zeros(net.nodes, np.uint32))
        count, self._nodes = _cut_into_bands(links, tree, clusters, entries)
        self._entries = link, top, high, low = _Entries(*(array[:count] for array in entries))

        # Each band is scaled so that its strongest link has a conductance near 1.
        strongest = np.frexp(conductance[order[0]])[1] + 2 * self._shift[order[0]]
        self._scale = np.ldexp(1.0, self._shift[link] - (strongest - top) // 2)
        factored = depth[link] - top < _FACTORED
        weight = (conductance[link] * self._scale * self._scale)[factored]
        ties = np.bincount(np.append(high[~factored], low[~factored]))
        tied = (1 + np.flatnonzero(ties[1:])).astype(np.uint32)
        self._factor = Factor(self._nodes, self.workspace)
        self._factor.factorize(
            np.append(high[factored], tied),
            np.append(low[factored], np.zeros_like(tied)),
            np.append(weight, ties[tied] * 2.0 ** (1 - _FACTORED)),
        )

    def solve(
        self,
        load: np.ndarray,
        drop: np.ndarray,
        rtol: float,
        scale: float = math.inf,
        again: bool = False,
    ) -> None:
        drop[:] = self._latest if again else 0
        current = self.conductance * drop
        residual, direction = load - current, np.zeros(len(drop))
        energy, previous, least = dot(current, drop), math.inf, math.inf
        for _ in range(_MOST_ITERATIONS):
            at_nodes = np.zeros(self._nodes)
            _gather(self._entries, self._scale, residual, at_nodes)
            potential, error = self._factor.solve(at_nodes)
            if not 0 < error < _DIVERGING * least:
                break
            direction *= error / previous
            _scatter(self._entries, self._scale, potential, direction)
            current = self.conductance * direction
            curvature, previous, least = dot(current, direction), error, min(least, error)
            if not curvature > 0:
                break
            length = error / curvature
            drop += length * direction
            energy += length * error
            if error < _GAIN * rtol * rtol * min(energy, scale):
                break
            residual -= length * current
        self._latest = drop.copy()


@kernel
def _cut_into_bands(
    links: _Sorted, tree: np.ndarray, clusters: _Clusters, entries: _Entries
) -> tuple[int, int]:
    """Write the entries, given a maximum spanning forest. Returns their count, and the nodes'."""
    leader, number = clusters
    count, nodes, contracted = 0, 1, 0
    while contracted < len(tree):
        top, first_node = links.depth[tree[contracted]], nodes
        for i in range(tree[contracted], len(links.link)):
            below = links.depth[i] - top
            if below >= _FELT:
                break
            a, b = leader_of(leader, links.high[i]), leader_of(leader, links.low[i])
            if a == b:
                continue
            for end in (a, b):
                if below < _FACTORED and number[end] < first_node:
                    number[end] = nodes
                    nodes += 1
            entries.link[count], entries.top[count] = links.link[i], top
            entries.high[count] = number[a] if number[a] >= first_node else 0
            entries.low[count] = number[b] if number[b] >= first_node else 0
            count += int(entries.high[count] != entries.low[count])
        while contracted < len(tree) and links.depth[tree[contracted]] - top < _OWN:
            i = tree[contracted]
            a, b = leader_of(leader, links.high[i]), leader_of(leader, links.low[i])
            leader[min(a, b)] = max(a, b)
            contracted += 1
    return count, nodes


@kernel
def _gather(entries: _Entries, scale: np.ndarray, current: np.ndarray, load: np.ndarray) -> None:
    for k in range(len(scale)):
        sent = scale[k] * current[entries.link[k]]
        load[entries.high[k]] += sent
        load[entries.low[k]] -= sent


@kernel
def _scatter(entries: _Entries, scale: np.ndarray, potential: np.ndarray, drop: np.ndarray) -> None:
    for k in range(len(scale)):
        fall = potential[entries.high[k]] - potential[entries.low[k]]
        drop[entries.link[k]] += scale[k] * fall
