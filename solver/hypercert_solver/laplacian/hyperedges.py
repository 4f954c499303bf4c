"""Wide edges as their vertices see them, once e⁺ and e⁻ are eliminated from the Laplacian."""

from itertools import pairwise
from typing import Any

import numpy as np

from ..kernels import index, is_long, kernel, prefetch, together
from ..network import Network
from .sampling import UNIFORM, draw_after, sort_into

_CENTRE = 2**32 - 1  # Stands for e⁻ among the neighbours of e⁺.
_MOST_PINS = 6  # A random tree on k pins can be k times too weak.
_AHEAD = 48  # Pins.


class WideEdges:
    """Each edge is two stars of arcs, whose centres e⁺ and e⁻ a resistor joins."""

    def __init__(self, network: Network, conductance: np.ndarray) -> None:
        sizes, half, real = network.wide_sizes, network.arcs // 2, conductance.dtype
        self._small = int(np.searchsorted(sizes, _MOST_PINS, side="right"))
        centres = 2 * (len(sizes) - self._small)
        self.nodes, self.links = network.terminals + centres, half - len(sizes) + centres
        self._n, self._widest = network.problem.n, int(sizes.max(initial=0))
        anchors = [("top", np.uint32), ("bottom", np.uint32)]
        resistances = [("plus", real), ("minus", real), ("through", real)]
        starts = np.append(0, np.cumsum(sizes)).astype(np.uint32)
        edges = np.zeros(len(sizes), np.dtype(anchors + resistances, align=True))
        middle = (
            [int(np.searchsorted(starts, half // 2))] if is_long(conductance[: 2 * half]) else []
        )
        self._parts = [
            (conductance, network.low[:half], starts, edges, first, last)
            for first, last in pairwise([0, *middle, len(sizes)])
        ]

    def eliminate(self, conductance: np.ndarray, high: np.ndarray, low: np.ndarray) -> None:
        """Take in new conductances, and write a tree for each edge that acts much as it does.

        A large edge keeps its centres, so the trees have ``nodes`` nodes, the terminals first.
        """
        room = self._widest + 32  # The threads' lists must not share a cache line.
        weights = np.zeros((len(self._parts), 4, room), conductance.dtype)
        nodes = np.zeros((len(self._parts), 3, room), np.uint32)
        calls = [
            (
                *part,
                self._small,
                self.nodes,
                conductance,
                high,
                low,
                *weights[i],
                *nodes[i],
                UNIFORM,
            )
            for i, part in enumerate(self._parts)
        ]
        together(_eliminate, calls)

    def send(
        self, potential: np.ndarray, image: np.ndarray, load: np.ndarray, drop: np.ndarray
    ) -> Any:
        """Add to the image what each vertex sends into its edges, and return their energy.

        Unless ``load`` is empty, e⁺ and e⁻ send out their part of it, and the drops are written.
        """
        images = [image, *(np.zeros_like(image) for _ in self._parts[1:])]
        calls = [
            (*part, potential, own, load[self._n :], drop)
            for part, own in zip(self._parts, images, strict=True)
        ]
        energy = sum(together(_send, calls))
        for other in images[1:]:
            image += other
        return energy


@kernel
def _eliminate(
    c: np.ndarray, vertex: np.ndarray, starts: np.ndarray, edges: np.ndarray, first: int, last: int,
    small: int, nodes: int, conductance: np.ndarray, high: np.ndarray, low: np.ndarray,
    near: np.ndarray, far: np.ndarray, weight: np.ndarray, cumulative: np.ndarray,
    near_node: np.ndarray, far_node: np.ndarray, node: np.ndarray, uniform: np.ndarray,
) -> None:  # fmt: skip
    """Each pin joins only its stronger star, and the path through it goes to the resistor.

    That changes no energy by more than a factor of 2.62. Then e⁺ is sampled away, and then e⁻.
    """
    half, zero = len(vertex), cumulative[0]
    out = int(starts[first]) - first + 2 * max(first - small, 0)
    for e in range(first, last):
        plus = minus = most_plus = most_minus = zero
        top = bottom = vertex[starts[e]]
        bridge = resistor = c[index(2 * half + e)]
        count = waiting = 0
        for p in range(starts[e], starts[e + 1]):
            up, down, v = c[p], c[index(half + p)], vertex[p]
            top, bottom = v if up > most_plus else top, v if down > most_minus else bottom
            most_plus, most_minus = max(up, most_plus), max(down, most_minus)
            plus, minus, bridge = plus + up, minus + down, bridge + up * down / (up + down)
            near[index(count)] = far[index(waiting)] = up + down
            near_node[index(count)] = far_node[index(waiting)] = v
            count, waiting = count + int(up > down), waiting + int(up <= down)
        edge = edges[e]
        edge["top"], edge["bottom"], edge["plus"], edge["minus"] = top, bottom, 1 / plus, 1 / minus
        edge["through"] = 1 / (1 / plus + 1 / minus + 1 / resistor)
        if e >= small:
            centre = nodes - 2 * (len(edges) - e)
            for p in range(starts[e], starts[e + 1]):
                up, down, at = c[p], c[index(half + p)], index(out)
                conductance[at], high[at], low[at] = up + down, vertex[p], centre + int(up > down)
                out += 1
            conductance[index(out)], high[index(out)], low[index(out)] = bridge, centre, centre + 1
            out += 1
            continue
        near[index(count)], near_node[index(count)] = bridge, _CENTRE
        count += 1
        for side in range(2):
            sort_into(
                far if side else near, far_node if side else near_node, count, weight, node, 0
            )
            total = zero
            for i in range(count):
                total += weight[i]
                cumulative[i + 1] = total
            for i in range(count - 1):
                a, b = node[i], node[index(draw_after(i, cumulative, count, uniform, out + i))]
                w = weight[i] * (total - cumulative[i + 1]) / total
                if max(a, b) == _CENTRE:
                    far[index(waiting)], far_node[index(waiting)] = w, min(a, b)
                    waiting += 1
                else:
                    conductance[index(out)], high[index(out)], low[index(out)] = w, a, b
                    out += 1
            count = waiting


@kernel
def _send(
    c: np.ndarray, vertex: np.ndarray, starts: np.ndarray, edges: np.ndarray, first: int, last: int,
    potential: np.ndarray, image: np.ndarray, load: np.ndarray, drop: np.ndarray,
) -> Any:  # fmt: skip
    """Each centre is measured from its strongest pin, so that no stiff arc's drop cancels."""
    half, loaded = len(vertex), len(load) > 0
    energy = zero = potential[0] * 0
    for e in range(first, last):
        edge = edges[e]
        top, bottom = potential[edge["top"]], potential[edge["bottom"]]
        above, below = (load[2 * e], load[2 * e + 1]) if loaded else (zero, zero)
        for p in range(starts[e], starts[e + 1]):
            ahead = vertex[index(min(p + _AHEAD, half - 1))]
            prefetch(potential, ahead)
            prefetch(image, ahead)
            above += c[p] * (potential[vertex[p]] - top)
            below += c[index(half + p)] * (potential[vertex[p]] - bottom)
        through = edge["through"] * (top - bottom + above * edge["plus"] - below * edge["minus"])
        above, below = (above - through) * edge["plus"], (below + through) * edge["minus"]
        width = top - bottom + above - below
        energy += c[index(2 * half + e)] * width * width
        for p in range(starts[e], starts[e + 1]):
            level = potential[vertex[p]]
            upper, lower = top - level + above, level - bottom - below
            inflow, outflow = c[p] * upper, c[index(half + p)] * lower
            image[vertex[p]] += outflow - inflow
            energy += inflow * upper + outflow * lower
            if loaded:
                drop[p], drop[index(half + p)] = upper, lower
        if loaded:
            drop[index(2 * half + e)] = width
    return energy
