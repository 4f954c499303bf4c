"""Values with error bars as whole numbers, and the order that they prove."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import gmpy2
import numpy as np
from gmpy2 import mpq

from certify import Vector
from certify.internal import Integers, Mask, Positions


@dataclass(frozen=True, eq=False)
class Intervals:
    """Each true value is within ``bars[v] / over`` of ``values[v] / over``."""

    values: Integers
    bars: Integers
    over: int

    @staticmethod
    def of(x: Vector, bars: Sequence[mpq]) -> "Intervals":
        """The same numbers exactly, over one denominator."""
        # Vertices of one degree share a bar, and its identity is far quicker to hash than it is.
        listed = list(bars)
        distinct = dict(zip(map(id, listed), listed, strict=True))
        over = gmpy2.lcm(x.denominator, *{bar.denominator for bar in distinct.values()})
        whole = {key: int(bar * over) for key, bar in distinct.items()}
        whole_bars = np.fromiter(map(whole.__getitem__, map(id, listed)), object, len(listed))
        return Intervals(x.numerators * int(over // x.denominator), whole_bars, int(over))

    @staticmethod
    def between(lows: Integers, highs: Integers, over: int) -> "Intervals":
        return Intervals(highs + lows, highs - lows, 2 * over)

    def __len__(self) -> int:
        return len(self.values)

    def item(self, position: int) -> tuple[mpq, mpq]:
        """One value and its bar."""
        return mpq(self.values[position], self.over), mpq(self.bars[position], self.over)

    def at(self, positions: Positions) -> "Intervals":
        return Intervals(self.values[positions], self.bars[positions], self.over)

    def put_over(self, multiple: int) -> "Intervals":
        scale = multiple // self.over
        return Intervals(self.values * scale, self.bars * scale, multiple)

    @cached_property
    def lows(self) -> Integers:
        return self.values - self.bars

    @cached_property
    def highs(self) -> Integers:
        return self.values + self.bars

    @cached_property
    def order(self) -> Positions:
        """By falling value, and then by position."""
        return falling(self.values)

    @cached_property
    def apart(self) -> Mask:
        """Whether the first k + 1 of ``order`` are proved to lie above all the others."""
        floors = np.minimum.accumulate(self.lows[self.order])
        ceilings = np.maximum.accumulate(self.highs[self.order[::-1]])[::-1]
        return np.append(floors[:-1] > ceilings[1:], True)[: len(self)]

    def rank_bounds(self) -> tuple[Positions, Positions]:
        """For each value, 1 + how many others are surely greater, and 1 + how many may be."""
        ends = np.concatenate([self.lows, self.highs])
        order = falling(ends)
        is_new = np.append(True, ends[order[1:]] != ends[order[:-1]])[: len(ends)]
        depth = np.empty(len(ends), dtype=np.int64)  # equal for equal ends, and 1 for the greatest
        depth[order] = np.cumsum(is_new)
        low, high = depth[: len(self)], depth[len(self) :]
        best = 1 + np.searchsorted(np.sort(low), high)
        worst = 1 + np.searchsorted(np.sort(high), low) - (high < low)
        return best, worst


def falling(numbers: Integers) -> Positions:
    """An exact, stable sort. Floats go first only because a sorted list is quick to sort again."""
    excess_bits = max(0, int(np.abs(numbers).max(initial=0)).bit_length() - 1000)
    leading = numbers >> excess_bits if excess_bits else numbers
    order = np.argsort(-leading.astype(float), kind="stable").tolist()
    order.sort(key=numbers.tolist().__getitem__, reverse=True)
    return np.array(order, dtype=np.int64)
