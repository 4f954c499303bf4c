"""Exact numbers, from text and from Python's objects."""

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


def sqrt_up(value: mpq) -> mpq:
    """A dyadic number that is at least √value, and above it by a factor of at most 1 + 2⁻⁶⁰."""
    shift = 64 - (value.numerator.bit_length() - value.denominator.bit_length()) // 2
    scaled = value * power(4, shift)
    root, remainder = gmpy2.isqrt_rem(gmpy2.c_div(scaled.numerator, scaled.denominator))
    return (root + (1 if remainder else 0)) * power(2, -shift)
