"""Exact values and bars as floats or decimals, with the rounding added to the bar."""

import math
from functools import cache

from gmpy2 import mpq

from certify.internal import decimal, float_up, magnitude, nearest_float, power, scaled_text

from .intervals import Intervals

_EXACT_DIGITS = 17


def to_float(value: mpq) -> float:
    return nearest_float(int(value.numerator), int(value.denominator))


def float_bar(value: mpq, bar: mpq) -> float:
    """A bar that holds round ``to_float(value)``."""
    nearest = to_float(value)
    if math.isinf(nearest):
        return math.inf
    return float_up(bar + abs(value - mpq(*nearest.as_integer_ratio())))


def shown_bar(bar: mpq) -> str:
    return decimal(bar, 3, up=True)


def as_texts(intervals: Intervals) -> list[tuple[str, str]]:
    """Each value, rounded two digits below its bar, and a bar that takes in that rounding.

    >>> as_texts(Intervals.of(certify.Vector(["1/3"]), [mpq(1, 10**4)]))
    [('0.333333', '0.000101')]
    """
    over = intervals.over

    @cache
    def grid(bar: int) -> tuple[int, int, int]:
        """The last digit's exponent, and the ratio that turns a numerator into such digits."""
        last = magnitude(mpq(bar, over)) - 2
        return last, 10 ** max(-last, 0), over * 10 ** max(last, 0)

    @cache
    def bar_text(units: int, last: int) -> str:
        return shown_bar(units * power(10, last))

    @cache  # Large edges give many vertices one value.
    def texts(value: int, bar: int) -> tuple[str, str]:
        if not bar:
            return _without_bar(mpq(value, over))
        last, up, down = grid(bar)
        shown = (2 * value * up + down) // (2 * down)
        error = bar * up + abs(value * up - shown * down)
        return scaled_text(shown, last), bar_text(-(-error // down), last)

    return list(map(texts, intervals.values.tolist(), intervals.bars.tolist()))


def _without_bar(value: mpq) -> tuple[str, str]:
    if value == 0:
        return "0", "0"
    last = magnitude(value) - _EXACT_DIGITS + 1
    unit = power(10, last)
    shown = (2 * value + unit) // (2 * unit)
    return scaled_text(shown, last), shown_bar(abs(value - shown * unit))


def rough_text(value: mpq) -> str:
    """The nearest decimal of four digits, for a summary."""
    if value == 0:
        return "0"
    last = magnitude(value) - 3
    return scaled_text(round(value / power(10, last)), last)


def exact_text(value: mpq) -> str:
    """A short decimal if that is exact, and otherwise the fraction."""
    text = decimal(value, _EXACT_DIGITS, up=True)
    return text if text == decimal(value, _EXACT_DIGITS, up=False) else str(value)
