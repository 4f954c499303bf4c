"""Steps that sample a tree in place of a clique: each node joins a heavier one, drawn by weight."""

from typing import NamedTuple

import numpy as np

from ..kernels import helper, index

# Steps of the golden ratio spread a star's draws more evenly than chance, and save iterations.
UNIFORM = np.arange(4096) * (5**0.5 - 1) / 2 % 1
_SHORT_LIST = 48


class Links(NamedTuple):
    """A graph, as its links' conductances and their two ends."""

    conductance: np.ndarray
    high: np.ndarray
    low: np.ndarray


@helper
def sort_into(
    weight: np.ndarray,
    node: np.ndarray,
    count: int,
    sorted_weight: np.ndarray,
    sorted_node: np.ndarray,
    first: int,
) -> None:
    """Copy a list of so many nodes, lightest first, to the positions from ``first`` on.

    It would lose nodes beside a NaN, and the kernels would then index out of bounds.
    """
    if count <= _SHORT_LIST:  # Counting the smaller ones has no branch to mispredict.
        for i in range(count):
            w, place = weight[i], first
            for j in range(count):
                place += (weight[j] < w) | ((weight[j] == w) & (j < i))
            sorted_weight[index(place)], sorted_node[index(place)] = w, node[i]
        return
    gap = 1
    while gap * 9 < count:
        gap = 3 * gap + 1
    while gap:  # Shell sort.
        for i in range(gap, count):
            w, v, j = weight[i], node[i], i
            while j >= gap and weight[index(j - gap)] > w:
                weight[index(j)], node[index(j)] = weight[index(j - gap)], node[index(j - gap)]
                j -= gap
            weight[index(j)], node[index(j)] = w, v
        gap //= 3
    for i in range(count):
        sorted_weight[first + i], sorted_node[first + i] = weight[i], node[i]


@helper
def draw_after(i: int, cumulative: np.ndarray, count: int, uniform: np.ndarray, serial: int) -> int:
    """A position after i, drawn by weight. ``cumulative[j]`` is the weight before position j."""
    total = cumulative[index(count)]
    drawn = total - uniform[serial & 4095] * (total - cumulative[index(i + 1)])
    j, span = 0, count
    while span > 1:
        half = span >> 1
        j += half * int(cumulative[index(j + half)] <= drawn)
        span -= half
    return max(j, i + 1)
