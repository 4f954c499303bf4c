"""The numbers in a drawn problem: a common factor, times amounts of a bounded spread."""

from fractions import Fraction

from hypothesis import strategies as st

from certify import InputError, exact
from certify.internal import Number

Amounts = st.SearchStrategy[int | Fraction]
SELDOM = st.sampled_from([False] * 4 + [True])


def _ratio(value: Number, name: str) -> int:
    ratio = exact(value, name)
    if ratio < 1:
        raise InputError(f"{name}: must be at least 1")
    return int(ratio)


def _exponents(most: int, signed: bool) -> st.SearchStrategy[int]:
    # Hypothesis mixes constants of the loaded modules into draws past ±99, which would make a
    # seed's meaning depend on what has been imported.
    steps = min(most, 99)
    return st.integers(-steps * signed, steps).map(lambda i: int(i * most / max(steps, 1)))


def factors(max_scale: Number, dyadic: bool) -> st.SearchStrategy[Fraction]:
    """Factors between 1/max_scale and max_scale: 1, anything, or an end of the range."""
    most = _ratio(max_scale, "max_scale").bit_length() - 1
    exponents = st.one_of(st.just(0), _exponents(most, True), st.sampled_from([-most, most]))
    powers = exponents.map(lambda exponent: Fraction(2) ** exponent)
    if dyadic or not most:
        return powers
    parts = st.sampled_from([Fraction(1), Fraction(2, 3), Fraction(7, 10)])
    return st.builds(lambda power, part: power * part if power > 1 else power / part, powers, parts)


def amount_styles(max_spread: Number, dyadic: bool) -> st.SearchStrategy[Amounts]:
    """Ways to draw numbers from 1 to max_spread: all tied, small, anything, or the two ends."""
    spread = _ratio(max_spread, "max_spread")
    most = spread.bit_length() - 1
    odd = st.sampled_from([1, 3, 5, 7] + [Fraction(4, 3), Fraction(11, 10)] * (not dyadic))
    wide = st.builds(
        lambda k, e: k * 2**e if k * 2**e <= spread else 2**e, odd, _exponents(most, False)
    )
    small = st.integers(1, min(spread, 4))
    return st.sampled_from([st.just(1), small, wide, st.sampled_from([1, 2**most])])
