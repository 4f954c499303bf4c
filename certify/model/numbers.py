"""Exact numbers: in from text and Python objects, out as decimals rounded one way."""

import math
import numbers
import re
from decimal import Decimal

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

from .aliases import Number
from .errors import MalformedError, brief
from .size_limits import require_within

# gmpy2's own parser accepts "1e" and aborts on a huge exponent, so it is given only digits.
_FRACTION = re.compile(r"([+-]?)([0-9]+)/([0-9]+)")
_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_HEX = re.compile(r"([+-]?)0[xX]([0-9a-fA-F]*)(?:\.([0-9a-fA-F]*))?(?:[pP]([+-]?)([0-9]+))?")


def _signed(sign: str, digits: str, base: int = 10) -> mpz:
    # The leading 0s keep gmpy2 from reading hexadecimal "0b1" as a binary literal.
    return mpz("00" + digits, base) * (-1 if sign == "-" else 1)


def _parse(text: str, place: str) -> mpq:
    require_within("digits", len(text), place)
    if match := _FRACTION.fullmatch(text):
        if mpz(match[3]) == 0:
            raise MalformedError(f"{place}: {brief(text)} divides by zero")
        return mpq(_signed(match[1], match[2]), mpz(match[3]))
    for pattern, base, exponent_base in ((_DECIMAL, 10, 10), (_HEX, 16, 2)):
        if (match := pattern.fullmatch(text)) and (match[2] or match[3]):
            sign, whole, part, exponent_sign, exponent_digits = match.groups("")
            exponent = _signed(exponent_sign, exponent_digits)
            require_within("exponent", abs(exponent), place)
            mantissa = mpq(_signed(sign, whole + part, base), mpz(base) ** len(part))
            return mantissa * power(exponent_base, exponent)
    raise MalformedError(f"{place}: {brief(text)} is not a number")


def power(base: int, exponent: int) -> mpq:
    """base ** exponent, exactly, for either sign of the exponent."""
    return mpq(base) ** int(exponent)  # An integer exponent keeps it rational.


def exact(value: Number, place: str = "value") -> mpq:
    """The exact value of a number. Text means what it says; a float means its binary value.

    Args:
        value: an integer, float, ``Fraction`` or ``Decimal``, of Python, NumPy or gmpy2; or text
            that is a decimal, a fraction or a hexadecimal float.
        place: what an error message calls it.

    Returns:
        A fraction of gmpy2's.

    Raises:
        MalformedError: for anything else, such as NaN or True.
        LimitError: for too many digits, or too large an exponent.

    Examples:
        >>> [certify.exact(value) for value in ("0.1", "3/7", 0.5, "0x1.8p-3")]
        [mpq(1,10), mpq(3,7), mpq(1,2), mpq(3,16)]
    """
    if isinstance(value, (str, Decimal)):
        return _parse(str(value), place)
    if isinstance(value, (float, np.floating, gmpy2.mpfr)):
        try:
            top, bottom = value.as_integer_ratio()
        except (ValueError, OverflowError):
            raise MalformedError(f"{place}: {value} is not a finite number") from None
        return mpq(int(top), int(bottom))
    if isinstance(value, numbers.Rational) and not isinstance(value, (bool, np.timedelta64)):
        return mpq(int(value.numerator), int(value.denominator))
    raise MalformedError(f"{place}: {brief(value)} is not a number")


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


def sqrt_up(value: mpq) -> mpq:
    """A dyadic number that is at least √value, and above it by a factor of at most 1 + 2⁻⁶⁰."""
    shift = 64 - (value.numerator.bit_length() - value.denominator.bit_length()) // 2
    scaled = value * power(4, shift)
    root, remainder = gmpy2.isqrt_rem(gmpy2.c_div(scaled.numerator, scaled.denominator))
    return (root + (1 if remainder else 0)) * power(2, -shift)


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
