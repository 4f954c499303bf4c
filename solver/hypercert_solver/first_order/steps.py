"""The kernels of a pass, which take eight edges at a time.

A *group* is eight edges side by side: a row of their first pins, a row of their second pins, and
so on. Shorter edges are padded with pins of penalty 0, which have no effect. A long edge is a
group by itself: its pins fill the rows, and each lane has a copy of its numbers.

Each thread has a flat array of *pairs*, two numbers for each vertex in one cache line. The edges
read the first, and add to the second their *pull*, Σ σ (2 · clipped y − y).
"""

from typing import NamedTuple

import numpy as np

from ..kernels import (
    WIDTH,
    add_at,
    all_equal,
    clip,
    full,
    gather,
    helper,
    if_above,
    if_at_least,
    index,
    kernel,
    larger,
    load,
    prefetch_at,
    sqrt,
    store,
    total,
)
from .edges import Edges

RELAXATION = 1.8
_NEWTON_STEPS = 8
_LONG = 96  # Pins.
_AHEAD = 64  # Slots.
_IN_CACHE = 2 * 40_000  # Entries of the pairs, which then need no prefetching.
_LOCAL_LIMIT = 8  # On a vertex's own imbalance.
_QUIET = 0.075  # Of the mean: a vertex that moves less than this says little.
_TINY = 2.0**-200  # Of a weight: a penalty that only keeps 0/0 away.


class Groups(NamedTuple):
    starts: np.ndarray  # by group: its first slot
    first_long: int  # the first group of one edge
    weight: np.ndarray  # by group and lane
    top: np.ndarray
    bottom: np.ndarray
    pins: np.ndarray  # by slot: where its vertex's pair starts
    y: np.ndarray
    penalty: np.ndarray
    # How far y may pass top and bottom: without limit, if the pin is not in the tail or the head.
    # By slot, or just one row of zeros if no edge is directed.
    over: np.ndarray
    under: np.ndarray


class Vertices(NamedTuple):
    """x = pull · inverse + offset, within the bounds. Those are empty if there are none."""

    inverse: np.ndarray
    offset: np.ndarray
    least: np.ndarray
    most: np.ndarray


def grouped(edges: Edges, n: int) -> tuple[Groups, np.ndarray]:
    """With y = 0 and each penalty at its edge's weight; and the slot of each of ``edges.pins``."""
    sizes = np.diff(edges.starts).astype(int)
    count = np.count_nonzero(sizes < _LONG)  # They come first.
    spare = -count % WIDTH
    rows = np.append(sizes[:count], np.zeros(spare, int)).reshape(-1, WIDTH).max(axis=1)
    starts = np.append(0, np.cumsum(WIDTH * np.append(rows, -(-sizes[count:] // WIDTH))))
    first = (starts[: len(rows), None] + np.arange(WIDTH)).ravel()[:count]
    offsets = edges.starts[:-1].astype(int)
    slots = edges.by_pin(
        np.append(first - WIDTH * offsets[:count], starts[len(rows) : -1] - offsets[count:])
    )
    short = int(edges.starts[count])
    slots[:short] += np.arange(0, WIDTH * short, WIDTH)
    slots[short:] += np.arange(short, len(slots))
    pins = np.arange(starts[-1], dtype=np.uint32) % n  # Sums for one vertex would have to queue.
    y, penalty = np.zeros((2, len(pins)))
    pins[slots], penalty[slots] = edges.pins, edges.by_pin(edges.weight)
    over, under = np.zeros((2, WIDTH if (edges.in_tail & edges.in_head).all() else len(pins)))
    over[slots[~edges.in_tail]] = under[slots[~edges.in_head]] = np.inf
    weight = np.concatenate(
        (edges.weight[:count], np.ones(spare), edges.weight[count:].repeat(WIDTH))
    )
    by_lane, by_slot = (weight, 0 * weight, 0 * weight), (2 * pins, y, penalty, over, under)
    return Groups(starts, len(rows), *by_lane, *by_slot), slots


def energy(groups: Groups) -> float:
    width = groups.top - groups.bottom
    twice, short = groups.weight * width * width, WIDTH * groups.first_long
    return (twice[:short].sum() + twice[short::WIDTH].sum()) / 2


def currents(groups: Groups) -> np.ndarray:
    """η in each slot."""
    rows = np.diff(groups.starts) // WIDTH
    ceiling, floor = (end.reshape(-1, WIDTH).repeat(rows, 0) for end in (groups.top, groups.bottom))
    ceiling += groups.over.reshape(-1, WIDTH)
    floor -= groups.under.reshape(-1, WIDTH)
    eta = np.maximum(groups.y, floor.ravel(), out=floor.ravel())
    np.subtract(groups.y, np.minimum(eta, ceiling.ravel(), out=eta), out=eta)
    eta *= groups.penalty
    return eta


@helper
def _ends(
    over: np.ndarray, under: np.ndarray, slot: int, top: np.ndarray, bottom: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """What the pins of a row are clipped to."""
    row = min(slot, len(over) - WIDTH)
    return top + load(over, row), bottom - load(under, row)


@kernel
def step_edges(
    groups: Groups, first: int, last: int, pairs: np.ndarray, tallies: np.ndarray
) -> None:
    """Move y by the x in the pairs, and clip it anew.

    Unless they are empty, ``tallies`` are pairs that receive each vertex's Σ σ (x − clipped y)².

    top and bottom solve Σ σ (y − top)⁺ = w (top − bottom) = Σ σ (bottom − y)⁺. Newton's method
    starts from the pins that stuck out before, and so mostly ends in one step.
    """
    starts, first_long, weight, tops, bottoms, pins, y, penalty, over, under = groups
    pull, far = pairs[1:], len(pairs) > _IN_CACHE
    for group in range(first, last):
        begin, end, edge = starts[group], starts[group + 1], WIDTH * group
        w, top, bottom = load(weight, edge), load(tops, edge), load(bottoms, edge)
        above = below = tiny = _TINY * w  # Σ σ of the pins that stick out,
        high, low = tiny * top, tiny * bottom  # and Σ σ y.
        for slot in range(begin, end, WIDTH):
            if far:
                prefetch_at(pairs, pins, min(slot + _AHEAD, len(pins) - WIDTH))
            old, sigma = load(y, slot), load(penalty, slot)
            ceiling, floor = _ends(over, under, slot, top, bottom)
            step = gather(pairs, pins, slot) - clip(old, floor, ceiling)
            new = old + RELAXATION * step
            store(y, slot, new)
            up, down = if_at_least(old, ceiling, sigma), if_at_least(floor, old, sigma)
            above, below = above + up, below + down
            high, low = high + up * new, low + down * new
            if len(tallies):
                add_at(tallies, pins, slot, sigma * step * step)
        if group >= first_long:
            above, below, high, low = total(above), total(below), total(high), total(low)
        for _ in range(_NEWTON_STEPS):
            inverse, both = 1.0 / (above * below + w * (above + below)), w * (high + low)
            top, bottom = (high * below + both) * inverse, (low * above + both) * inverse
            before = above - 2.0 * below
            above, below, high, low = tiny, tiny, tiny * top, tiny * bottom
            for slot in range(begin, end, WIDTH):
                new, sigma = load(y, slot), load(penalty, slot)
                ceiling, floor = _ends(over, under, slot, top, bottom)
                up, down = if_at_least(new, ceiling, sigma), if_at_least(floor, new, sigma)
                above, below = above + up, below + down
                high, low = high + up * new, low + down * new
            if group >= first_long:
                above, below, high, low = total(above), total(below), total(high), total(low)
            if all_equal(before, above - 2.0 * below):
                break
        store(tops, edge, top)
        store(bottoms, edge, bottom)
        for slot in range(begin, end, WIDTH):
            new, (ceiling, floor) = load(y, slot), _ends(over, under, slot, top, bottom)
            add_at(pull, pins, slot, load(penalty, slot) * (2.0 * clip(new, floor, ceiling) - new))


@kernel
def move_penalties(
    groups: Groups,
    first: int,
    last: int,
    pairs: np.ndarray,
    alone: float,
    slack: float,
    tallies: np.ndarray,
) -> None:
    """Take each penalty halfway to its goal, with η unchanged.

    A tied pin's goal is in its vertex's pair; the other two are multiples of the edge's weight.
    ``tallies`` are pairs too, which receive each vertex's penalties and its number of ties.
    """
    starts, first_long, weight, tops, bottoms, pins, y, penalty, over, under = groups
    pull, ties = pairs[1:], tallies[1:]
    for group in range(first, last):
        begin, end, edge = starts[group], starts[group + 1], WIDTH * group
        w, top, bottom = load(weight, edge), load(tops, edge), load(bottoms, edge)
        above = below = full(0.0)
        for slot in range(begin, end, WIDTH):
            old, real = load(y, slot), if_above(load(penalty, slot), 0.0, 1.0)
            ceiling, floor = _ends(over, under, slot, top, bottom)
            above, below = above + if_above(old, ceiling, real), below + if_above(floor, old, real)
        if group >= first_long:
            above, below = total(above), total(below)
        for slot in range(begin, end, WIDTH):
            ahead = min(slot + _AHEAD, len(pins) - WIDTH)
            prefetch_at(pairs, pins, ahead)
            prefetch_at(tallies, pins, ahead)
            old, sigma = load(y, slot), load(penalty, slot)
            ceiling, floor = _ends(over, under, slot, top, bottom)
            sharing = if_above(old, ceiling, above) + if_above(floor, old, below)
            tied = if_above(sharing, 1.0, if_above(sigma, 0.0, 1.0))
            untied = w * larger(if_above(sharing, 0.0, alone), slack)
            level = clip(old, floor, ceiling)
            eta = sigma * (old - level)
            sigma = sqrt(sigma * larger(tied * gather(pairs, pins, slot), untied))
            store(y, slot, level + eta / larger(sigma, _TINY * w))
            store(penalty, slot, sigma)
            add_at(pull, pins, slot, sigma * level - eta)
            add_at(tallies, pins, slot, sigma)
            add_at(ties, pins, slot, tied)


@kernel
def step_vertices(
    pairs: np.ndarray, others: np.ndarray, vertices: Vertices, first: int, last: int
) -> None:
    """The pairs become (x, 0). So do those of the other thread, which are empty if it has none."""
    inverse, offset, least, most = vertices
    for v in range(index(first), index(last)):
        at, pull_at = v + v, v + v + index(1)
        pull = pairs[pull_at] + others[pull_at] if len(others) else pairs[pull_at]
        x = pull * inverse[v] + offset[v]
        if len(least):
            x = min(max(x, least[v]), most[v])
        pairs[at], pairs[pull_at] = x, 0.0
        if len(others):
            others[at], others[pull_at] = x, 0.0


@kernel
def rebalance(
    factor: np.ndarray, residual: np.ndarray, moved: np.ndarray, residuals: float, movement: float
) -> None:
    """Move each vertex's factor by its shares of the residual and of the movement, and toward 1."""
    to_mean, to_mean_move = len(factor) / residuals, len(factor) / movement
    for v in range(len(factor)):
        imbalance = (residual[v] * to_mean + _QUIET) / (moved[v] * to_mean_move + _QUIET)
        imbalance = min(max(imbalance, 1 / _LOCAL_LIMIT), _LOCAL_LIMIT)
        factor[v] = np.sqrt(imbalance * factor[v] * np.sqrt(factor[v]))
