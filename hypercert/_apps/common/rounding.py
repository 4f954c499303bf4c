"""Exact values and bars as floats or decimals, with the rounding added to the bar."""

import math

from gmpy2 import mpq

from certify.internal import decimal, magnitude, nearest_float, power

_EXACT_DIGITS = 17


def to_float(value: mpq) -> float:
    return nearest_float(int(value.numerator), int(value.denominator))


def float_up(value: mpq) -> float:
    """The least float that is at least a value that is not negative."""
    nearest = to_float(value)
    if math.isinf(nearest) or mpq(*nearest.as_integer_ratio()) >= value:
        return nearest
    return math.nextafter(nearest, math.inf)


def float_bar(value: mpq, bar: mpq) -> float:
    """A bar that holds round ``to_float(value)``."""
    nearest = to_float(value)
    if math.isinf(nearest):
        return math.inf
    return float_up(bar + abs(value - mpq(*nearest.as_integer_ratio())))


def shown_value(value: mpq, bar: mpq) -> tuple[mpq, str]:
    """The value rounded two digits below its bar, and the text that means exactly that."""
    if value == 0:
        return value, "0"
    top = magnitude(value)
    last = magnitude(bar) - 2 if bar else top - _EXACT_DIGITS + 1
    unit = power(10, last)
    shown = (2 * value + unit) // (2 * unit) * unit
    return shown, decimal(shown, max(top - last, 0) + 2, up=False)


def shown_bar(bar: mpq) -> str:
    return decimal(bar, 3, up=True)


def as_text(value: mpq, bar: mpq) -> tuple[str, str]:
    """A value and a bar as decimals. The interval that they give contains the one given.

    >>> as_text(mpq(1, 3), mpq(1, 10**4))
    ('0.333333', '0.000101')
    """
    shown, text = shown_value(value, bar)
    return text, shown_bar(bar + abs(value - shown))


def exact_text(value: mpq) -> str:
    """A short decimal if that is exact, and otherwise the fraction."""
    text = decimal(value, _EXACT_DIGITS, up=True)
    return text if text == decimal(value, _EXACT_DIGITS, up=False) else str(value)
