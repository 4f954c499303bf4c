import math
from fractions import Fraction

from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from certify import Vector
from hypercert._apps.common import Intervals, as_texts, exact_text, float_bar, to_float

scales = st.sampled_from([-400, -320, -30, -3, 0, 5, 20, 300]).map(lambda e: Fraction(10) ** e)


def as_text(value, bar):
    return as_texts(Intervals.of(Vector([value]), [bar]))[0]


@given(st.fractions(-100, 100), scales, st.fractions(0, 3), scales)
def test_a_rounded_interval_contains_the_exact_one(value, scale, bar, bar_scale):
    value, bar = value * scale, bar * bar_scale
    floats = to_float(mpq(value)), float_bar(mpq(value), mpq(bar))
    for centre, width in (as_text(mpq(value), mpq(bar)), floats):
        assert abs(Fraction(centre) - value) + bar <= Fraction(width)


def test_by_hand():
    assert as_text(mpq(1, 3), mpq(1, 10**4)) == ("0.333333", "0.000101")
    assert as_text(mpq(1, 2) - mpq(1, 10**12), mpq(1, 10**9)) == ("0.5", "1.01e-9")
    assert as_text(mpq(3, 4), mpq(0)) == ("0.75", "0")
    assert as_text(mpq(2, 3), mpq(0)) == ("0.66666666666666667", "3.34e-18")
    assert float_bar(mpq(10**400), mpq(0)) == math.inf
    assert float_bar(mpq(1, 10**400), mpq(0)) == 5e-324
    assert (exact_text(mpq(1, 4)), exact_text(mpq(1, 3))) == ("0.25", "1/3")
