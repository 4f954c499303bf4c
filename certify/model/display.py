"""Exact numbers as decimals and floats, rounded one way. No decision uses them."""

import math

import gmpy2
from gmpy2 import mpq, mpz

from .numbers import exact, power


def magnitude(value: mpq) -> int:
    """⌊log₁₀ |value|⌋ of a value that is not 0."""
    guess = value.numerator.num_digits() - value.denominator.num_digits() + 1  # Never too low.
    while abs(value) < power(10, guess):
        guess -= 1
    return guess


def decimal(value: mpq, digits: int, *, up: bool) -> str:
    """A decimal of so many significant digits: at least the value if up, otherwise at most."""
    if value == 0:
        return "0"
    unit = magnitude(value) - digits + 1
    scaled = value * power(10, -unit)
    rounded = (gmpy2.c_div if up else gmpy2.f_div)(scaled.numerator, scaled.denominator)
    return scaled_text(rounded, unit)


def scaled_text(count: int | mpz, unit: int) -> str:
    """count · 10^unit as a decimal, with an exponent only if it is very large or very small."""
    if count == 0:
        return "0"
    sign, text = "-" if count < 0 else "", abs(mpz(count)).digits()
    exponent, text = unit + len(text) - 1, text.rstrip("0")
    if not -5 < exponent < 16:
        return f"{sign}{text[0]}.{text[1:]}".rstrip(".") + f"e{exponent}"
    text = "0" * -exponent + text.ljust(exponent + 1, "0")
    point = max(exponent, 0) + 1
    return f"{sign}{text[:point]}.{text[point:]}".rstrip(".")


def short(value: mpq) -> str:
    """The fraction if it is short, and otherwise six digits, marked as rounded."""
    text = str(value)
    return text if len(text) <= 20 else f"~{decimal(mpq(value), 6, up=True)}"


def in_words(value: mpq) -> str:
    """A value as a message shows it: exactly if that is short, and to six digits."""
    fraction, rounded = str(value), decimal(value, 6, up=True)
    if rounded == decimal(value, 6, up=False):
        return rounded
    return f"{fraction} (about {rounded})" if len(fraction) <= 60 else f"about {rounded}"


def nearest_float(top: int, bottom: int) -> float:
    """The float nearest to top/bottom, or ±inf past their range."""
    try:
        return top / bottom
    except OverflowError:
        return math.inf if top > 0 else -math.inf


def float_up(value: mpq) -> float:
    """The least float that is at least the value."""
    near = nearest_float(int(value.numerator), int(value.denominator))
    too_low = near < 0 if math.isinf(near) else exact(near) < value
    return math.nextafter(near, math.inf) if too_low else near


def float_down(value: mpq) -> float:
    """The greatest float that is at most the value."""
    return 0 - float_up(-value)  # A plain minus would give −0.0 for 0.
