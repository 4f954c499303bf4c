"""The levels of eight counted edges of one size at once, without a branch.

They are those of ``pooling.py``. Here the pins are sorted by a network of comparisons, and level i
is the least over j ≤ i of the largest over l ≥ i of the mean of y − m·q from j to l. That takes
k² steps for k pins, and is still twice as quick while k is small.
"""

from typing import NamedTuple

import numpy as np

from ..kernels import (
    WIDTH,
    all_equal,
    clip,
    full,
    helper,
    if_above,
    if_at_least,
    index,
    larger,
    load,
    store,
)

SHORT = 32  # Pins.
_HUGE = 2.0**1000
_NEWTON_STEPS = 8
_INVERSES = np.repeat(1 / np.arange(1, SHORT + 1), WIDTH)  # Of the length of a span of rows.


class Rows(NamedTuple):
    """Each holds a row of the eight first pins, then one of the second pins, and so on."""

    y: np.ndarray  # which the levels replace
    slope: np.ndarray  # q, in falling order
    falling: np.ndarray  # y, likewise
    sums: np.ndarray
    level: np.ndarray  # above the least y


@helper
def find_levels(rows: Rows, k: int, softness: np.ndarray, closes: np.ndarray) -> None:
    """``softness`` is σ/w. ``closes`` has a row for each slot, with 1 where a pool ends.

    Newton's method starts from those pools, and so mostly ends in one step.
    """
    y, slope, falling, _, level = rows
    end = WIDTH * k
    for i in range(0, end, WIDTH):
        value = load(y, i)
        for j in range(0, i, WIDTH):
            other = load(falling, j)
            store(falling, j, larger(value, other))
            value = clip(value, -_HUGE, other)
        store(falling, i, value)
    least = load(falling, end - WIDTH)
    for _ in range(_NEWTON_STEPS):
        linear = square = size = total = slopes = full(0.0)
        for i in range(0, end, WIDTH):
            size, total, slopes = (
                size + 1.0,
                total + load(falling, i) - least,
                slopes + load(slope, i),
            )
            closed = load(closes, i)
            mean = closed * slopes / size
            linear, square = linear + mean * total, square + mean * slopes
            size, total, slopes = (
                size - closed * size,
                total - closed * total,
                slopes - closed * slopes,
            )
        _pool(rows, end, least, larger(linear, 0.0) / (softness + square))
        changes = full(0.0)
        for i in range(0, end, WIDTH):
            closed = if_above(load(level, i), load(level, i + WIDTH), 1.0)
            change = closed - load(closes, i)
            changes += change * change
            store(closes, i, closed)
        if all_equal(changes, 0.0):
            break
    for i in range(0, end, WIDTH):
        value, height = load(y, i), full(0.0)
        for j in range(0, end, WIDTH):
            height = larger(height, if_at_least(value, load(falling, j), load(level, j)))
        store(y, i, least + height)


@helper
def _pool(rows: Rows, end: int, least: np.ndarray, m: np.ndarray) -> None:
    _, slope, falling, sums, level = rows
    total = full(0.0)
    for i in range(0, end, WIDTH):
        store(sums, i, total)
        store(level, i, _HUGE)
        total += load(falling, i) - least - m * load(slope, i)
    store(sums, end, total)
    store(level, end, -_HUGE)
    for j in range(0, end, WIDTH):
        earlier, best = load(sums, j), full(-_HUGE)
        for i in range(end - WIDTH, j - WIDTH, -WIDTH):
            best = larger(best, (load(sums, i + WIDTH) - earlier) * _INVERSES[index(i - j)])
            store(level, i, clip(best, -_HUGE, load(level, i)))
