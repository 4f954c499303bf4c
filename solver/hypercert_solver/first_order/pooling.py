"""The kernels of a pass over counted edges.

An edge's step is the proximal step of ½ w f², from its y to its *levels*. With the pins in falling
order of y, and q_t = g(t) − g(t − 1), the levels are the falling sequence nearest to y − m·q,
where m = w·f/σ. They are found by pooling adjacent violators. As m grows pools only merge, so
Newton's method for m climbs from 0, and never has to undo one.

That needs one penalty σ for all the pins of an edge. The pairs are those of ``steps.py``.
"""

from typing import NamedTuple

import numpy as np

from ..kernels import WIDTH, finite_kernel, helper, index, load, prefetch
from .edges import Kinds
from .short_edges import SHORT, Rows, find_levels
from .steps import RELAXATION

_AHEAD = 48  # Pins.
_LARGE_PRODUCT = 2.0**500  # A logarithm for each pin would take as long as a pass.
_MOVES_A_PIN = 6  # An order that insertion takes longer to mend is left to Shell's sort.


class Counted(NamedTuple):
    """A *slot* is a pin's place in its edge's falling order of y, as of the last sort."""

    starts: np.ndarray
    weight: np.ndarray  # by edge
    penalty: np.ndarray
    multiplier: np.ndarray  # m, as of the last sort
    slope: np.ndarray  # by slot: q
    pin: np.ndarray  # its position among the counted pins
    pair: np.ndarray  # where its vertex's pair starts
    y: np.ndarray
    level: np.ndarray
    closes: np.ndarray  # for ``find_levels``


class Pools(NamedTuple):
    """Scratch space for one edge: each pool's size, and its means of y and of q."""

    size: np.ndarray
    y: np.ndarray
    slope: np.ndarray


def at_rest(kinds: Kinds) -> Counted:
    """With y = 0, and each penalty at its pin's share of the weight."""
    edges = kinds.counted
    slope, y, level = np.zeros((3, len(edges.pins)))
    for block in kinds.blocks:
        block.rows(slope)[:] = np.diff(block.g, prepend=0, append=0)
    penalty, pin = 2 * edges.weight / np.diff(edges.starts), np.arange(len(y), dtype=np.uint32)
    return Counted(
        edges.starts.astype(np.int64),
        edges.weight,
        penalty,
        0 * penalty,
        slope,
        pin,
        2 * edges.pins,
        y,
        level,
        1 + y,
    )


@helper
def _sort(edges: Counted, begin: int, end: int) -> None:
    """By insertion, which is nearly free while the last pass's order still holds."""
    y, pin, pair = edges.y, edges.pin, edges.pair
    gap, moves = 1, _MOVES_A_PIN * (end - begin)
    while gap:
        for slot in range(begin + gap, end):
            value, place = y[index(slot)], slot
            if value > y[index(slot - gap)]:
                own_pin, own_pair = pin[index(slot)], pair[index(slot)]
                while place >= begin + gap and y[index(place - gap)] < value:
                    to, source = index(place), index(place - gap)
                    y[to], pin[to], pair[to] = y[source], pin[source], pair[source]
                    place -= gap
                y[index(place)], pin[index(place)], pair[index(place)] = value, own_pin, own_pair
                moves -= slot - place
                if moves < 0:
                    moves = 2**62
                    while gap < end - begin:
                        gap = 3 * gap + 1
                    break
        gap //= 3


@finite_kernel
def step_counted(
    edges: Counted,
    first: int,
    last: int,
    pairs: np.ndarray,
    pools: Pools,
    rows: Rows,
    tallies: np.ndarray,
) -> None:
    """Move y by the x in the pairs, and find its levels anew.

    Unless they are empty, ``tallies`` are pairs that receive each vertex's Σ σ (x − old level)².
    Only then are the slots of short edges sorted.
    """
    starts, weight, penalty, multiplier, slope, _, pair, y, level, closes = edges
    e, sort = first, len(tallies) > 0
    while e < last:
        begin = int(starts[e])
        k, far = int(starts[e + 1]) - begin, min(e + WIDTH, last)
        in_lanes = not sort and k <= SHORT and starts[far] - begin == k * WIDTH and far == e + WIDTH
        count = WIDTH if in_lanes else 1
        for lane in range(count):
            for i in range(k):
                slot = index(begin + lane * k + i)
                prefetch(pairs, pair[index(min(begin + lane * k + i + _AHEAD, len(pair) - 1))])
                step = pairs[pair[slot]] - level[slot]
                y[slot] += RELAXATION * step
                if in_lanes:
                    at = index(WIDTH * i + lane)
                    rows.y[at], rows.slope[at] = y[slot], slope[slot]
                elif sort:
                    tallies[pair[slot]] += penalty[e] * step * step
        if in_lanes:
            softness = load(penalty, e) / load(weight, e)
            find_levels(rows, k, softness, closes[begin:])
        else:
            _sort(edges, begin, begin + k)
            multiplier[e] = _pool(edges, begin, k, penalty[e] / weight[e], pools)
        for lane in range(count):
            for i in range(k):
                slot = index(begin + lane * k + i)
                if in_lanes:
                    level[slot] = rows.y[index(WIDTH * i + lane)]
                pairs[pair[slot] + 1] += penalty[e + lane] * (2 * level[slot] - y[slot])
        e += count


@helper
def _pool(edges: Counted, begin: int, k: int, softness: float, pools: Pools) -> float:
    """Write the levels of a sorted edge, and return m. ``softness`` is σ/w."""
    size, mean_y, mean_slope = pools
    middle = edges.y[begin + k // 2]  # A source may lie so far above the rest as to blur them.
    linear = square = 0.0  # While the pools stand, the spread is linear − m·square.
    for i in range(k):
        value, q = edges.y[index(begin + i)] - middle, edges.slope[index(begin + i)]
        size[i], mean_y[i], mean_slope[i] = 1.0, value, q
        linear, square = linear + q * value, square + q * q
    m, count, before = 0.0, k, 0
    while count != before:
        m, before, count = max(linear, 0.0) / (softness + max(square, 0.0)), count, 0
        for i in range(before):
            n, value, q = size[i], mean_y[i], mean_slope[i]
            while count:
                above = index(count - 1)
                rise, steeper = mean_y[above] - value, mean_slope[above] - q
                if rise >= m * steeper:
                    break
                share = size[above] / (size[above] + n)
                linear -= n * share * steeper * rise
                square -= n * share * steeper * steeper
                n, value, q = n + size[above], value + share * rise, q + share * steeper
                count -= 1
            size[index(count)], mean_y[index(count)], mean_slope[index(count)] = n, value, q
            count += 1
    # The running means are too blurred for a large pool: its edge's η would not sum to 0.
    for pool in range(count):
        end, total, slopes = begin + int(size[pool]), 0.0, 0.0
        for slot in range(index(begin), index(end)):
            total, slopes = total + (edges.y[slot] - middle), slopes + edges.slope[slot]
        for slot in range(index(begin), index(end)):
            edges.level[slot] = middle + (total - m * slopes) / size[pool]
        begin = end
    return m


@finite_kernel
def move_counted_penalties(
    edges: Counted, first: int, last: int, pairs: np.ndarray, alone: float, tallies: np.ndarray
) -> None:
    """As ``move_penalties``. An edge's goal is the geometric mean of its pins'."""
    starts, weight, penalty, _, _, _, pair, y, level, _ = edges
    for e in range(first, last):
        begin, end = starts[e], starts[e + 1]
        untied, logs, product = alone * 2 * weight[e] / (end - begin), 0.0, 1.0
        for slot in range(index(begin), index(end)):
            above = (slot > begin) & (level[slot] == level[index(max(slot - 1, 0))])
            below = (slot + 1 < end) & (level[slot] == level[index(min(slot + 1, len(y) - 1))])
            tied = 1.0 if above | below else 0.0
            product *= max(tied * pairs[pair[slot]] / untied, 1.0)
            if product > _LARGE_PRODUCT:
                logs, product = logs + np.log(product), 1.0
            tallies[pair[slot] + 1] += tied
        old = penalty[e]
        penalty[e] = sigma = (
            old * untied * np.exp((logs + np.log(product)) / (end - begin))
        ) ** 0.5
        for slot in range(index(begin), index(end)):
            eta = old * (y[slot] - level[slot])
            y[slot] = level[slot] + eta / sigma
            pairs[pair[slot] + 1] += sigma * level[slot] - eta
            tallies[pair[slot]] += sigma
