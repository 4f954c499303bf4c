"""The number grammar, and decimals and roots rounded one way."""

import ast
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import gmpy2
import numpy as np
import pytest
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

import certify
from certify import LimitError, MalformedError, exact
from certify.internal import brief, decimal, describe, magnitude, power, sqrt_up, summary

from . import cases, general

WRITTEN = {
    "-3": "-3",
    "0.125": "1/8",
    "1e-9": "1/1000000000",
    "3/7": "3/7",
    "0x1.8p-3": "3/16",
    "+1.5": "3/2",
    "-.5": "-1/2",
    "5.": "5",
    "010": "10",
    "-0": "0",
    "1.25E+02": "125",
    "-1234567890/090": "-13717421",
    "+06/04": "3/2",
    "0/1": "0",
    "0.1": "1/10",
    "1e10": "1e10",
    "1234567890.0987654321e-19": "0.00000000012345678900987654321",
    "1e25": "1e25",
    "1/25": "1/25",
    "0x0b1": "177",
    "0xb1": "177",
    "0x1e3": "483",
    "-0X.8P+1": "-1",
    "+0x1.p19": "524288",
    "0x0123456789abcdefABCDEF": "1375488932539311409843695",
    "0x1p025": "33554432",
    "0x.0123456789abcdefABCDEFp88": "1375488932539311409843695",
}
NOT_NUMBERS = (
    "1e",
    "1eXYZ",
    "1e5.0",
    "1 2",
    "",
    " 1",
    "1 ",
    "1\n",
    ".",
    "-",
    "e5",
    ".e5",
    "--1",
    "1_000",
    "1,5",
    "1/0",
    "1/00",
    "1/-2",
    "1.5/2",
    "/2",
    "1/",
    "1/2/3",
    "0x",
    "0x.",
    "0xp1",
    "0x1p",
    "0xg",
    "0x1p1f",
    "x1",
    "0b1",
    "0o7",
    "1p3",
    "nan",
    "inf",
    "Infinity",
    "١٢",
    "１",
    "−1",
    "1e+",
    "1\0",
    "0x1g8",
    "1x5",
)


def test_text_means_what_it_says():
    for text, value in WRITTEN.items():
        assert type(exact(text)) is mpq and exact(text) == Fraction(value), text


def test_other_text_is_malformed():
    for text in NOT_NUMBERS:
        with pytest.raises(MalformedError, match=r"^here: "):
            exact(text, "here")


@pytest.mark.parametrize("text", ["1e99999999999999", "1e-100001", "0x1p100001", "0e" + "9" * 5000])
def test_a_huge_exponent_is_refused_by_name(text):
    with pytest.raises(LimitError, match="exponent=100000"):
        exact(text)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (np.int64(-(2**63)), -(2**63)),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.float16(-0.5), Fraction(-1, 2)),
        (np.longdouble(3), 3),
        (Fraction(np.int64(3), np.int64(7)), Fraction(3, 7)),
        (0.1, Fraction(3602879701896397, 2**55)),
        (5e-324, Fraction(1, 2**1074)),
        (Decimal("0.1"), Fraction(1, 10)),
        (mpz(7), 7),
        (mpq(2, 3), Fraction(2, 3)),
        (gmpy2.mpfr(0.75), Fraction(3, 4)),
    ],
)
def test_objects_give_their_exact_values(value, expected):
    assert type(exact(value)) is mpq and exact(value) == expected


@pytest.mark.parametrize(
    "value",
    [True, np.True_, None, 1j, [1], b"1", np.timedelta64(1), Decimal("NaN"), np.nan, -np.inf],
    ids=repr,
)
def test_other_objects_are_malformed(value):
    with pytest.raises(MalformedError, match=r"^value: "):
        exact(value)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_spellings_of_a_float_agree_with_fractions(value):
    assert exact(value.hex()) == exact(value) == Fraction(value)
    assert exact(repr(value)) == Fraction(repr(value))


@pytest.mark.parametrize(
    ("value", "digits", "down", "up"),
    [
        ("0", 3, "0", "0"),
        ("1e-400", 4, "1e-400", "1e-400"),
        ("2/3", 3, "0.666", "0.667"),
        ("-2/3", 3, "-0.667", "-0.666"),
        ("9.996", 3, "9.99", "10"),
        ("1234.5", 2, "1200", "1300"),
        ("123.45", 4, "123.4", "123.5"),
        ("0.00009999", 2, "9.9e-5", "0.0001"),
        ("-9999999999999999", 3, "-1e16", "-9990000000000000"),
        ("1.234e30", 3, "1.23e30", "1.24e30"),
    ],
)
def test_decimals_are_rounded_outward(value, digits, down, up):
    assert [decimal(exact(value), digits, up=side) for side in (False, True)] == [down, up]


@given(st.fractions().filter(bool), st.integers(-500, 500), st.integers(1, 30))
def test_decimals_enclose_their_value_closely(value, exponent, digits):
    value *= Fraction(10) ** exponent
    low, high = (Fraction(decimal(mpq(value), digits, up=side)) for side in (False, True))
    assert low <= value <= high <= low + abs(value) / 10 ** (digits - 1)


def test_magnitude_on_both_sides_of_every_power():
    for k in range(-40, 40):
        for factor in ("1", "-1", "9.999", "8/7", "999/512", "512/63", "6400/999", "700/513"):
            assert magnitude(exact(factor) * mpq(Fraction(10) ** k)) == k


def test_roots_are_rounded_up_and_close():
    assert (sqrt_up(mpq(0)), sqrt_up(mpq(9, 4))) == (0, Fraction(3, 2))
    for value in ("2", "1/3", "1e-401", "7e400", "1." + "0" * 99 + "1", "0." + "9" * 99):
        root = sqrt_up(exact(value))
        assert exact(value) <= root**2 <= exact(value) * (1 + mpq(1, 2**60)) ** 2


def test_no_rounded_number_comes_back():
    """`mpz / mpz`, `mpq + float` and `mpq ** mpq` would each give an mpfr."""
    problem, best = cases.sample(Fraction(2, 3))
    verdict = cases.check(problem, best | {"x": [2 * v for v in best["x"]]}, 0.5, rival=best["x"])
    numbers = [verdict.lower, verdict.upper, verdict.gap, verdict.allowed, verdict.error_at_least]
    numbers += [verdict.exact_gap(), verdict.distance_bound(), *verdict.response_bounds()]
    numbers += verdict.edge_shares() + verdict.vertex_shares() + verdict.error_bars()
    numbers += [v.residual for v in verdict.violations] + [power(2, mpz(-3)), power(10, 0)]
    assert {type(number) for number in numbers} == {mpq}


def test_the_source_has_no_float_literal_and_no_assert():
    for path in Path(certify.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            assert not isinstance(node, ast.Assert), path
            assert not (isinstance(node, ast.Constant) and isinstance(node.value, float)), path


def test_messages_show_values_short_and_escaped():
    assert brief("a\x1b\n") == r"'a\x1b\n'"
    assert brief("a" * 58) == repr("a" * 58)
    assert brief("a" * 59) == "'" + "a" * 56 + "..."
    assert brief(10**5000) == "a very long value"


def everything_about(case):
    problem, best = case
    x = cases.centred(problem, general.clipped(problem, [2 * v for v in best["x"]]))
    verdict = cases.check(problem, {"x": x, "eta": best["eta"]}, 0.5, "1e-400", rival=best["x"])
    found = [verdict.exact_gap(), verdict.edge_shares(), verdict.vertex_shares()]
    found += [
        verdict.error_bars(),
        verdict.distance_bound(),
        verdict.lower_float,
        verdict.gap_float,
    ]
    found += [describe(verdict), summary(verdict), certify.dumps(verdict.problem), verdict]
    return repr([*found, verdict.problem.total_mass.floats(), verdict.problem.lam_float])


@pytest.mark.parametrize("sample", [cases.sample, general.sample])
def test_the_callers_gmpy2_context_changes_nothing(sample):
    case, traps = (
        sample(Fraction(2, 3 * 10**400)),
        "underflow overflow inexact invalid erange divzero",
    )
    expected, given = everything_about(case), [gmpy2.mpfr("0.1", 200), gmpy2.mpfr("1e400"), 0.1]
    values = list(map(exact, given))
    settings = {f"trap_{name}": True for name in traps.split()} | {"rational_division": True}
    with gmpy2.context(precision=2, emin=-3, emax=3, subnormalize=True, **settings):
        assert everything_about(case) == expected
        assert list(map(exact, given)) == values and certify.Vector(given) == values
