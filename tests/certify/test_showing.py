"""Short reprs, floats that stay true, and a report that a person can read."""

import math
import sys
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify import (
    Certificate,
    PinVector,
    Problem,
    SupportCertificate,
    Vector,
    Violation,
    check,
    check_support,
    exact,
)
from certify.internal import describe, float_down, float_up, scaled_text, summary
from certify.model import short

from . import cases, general

NOTHING = PinVector([], [], [])
LARGEST = sys.float_info.max


def at(x, demand=1):
    """P = 3x²/2 − x, so OPT = −1/6."""
    return check(Problem([], [demand], mass=[3]), Certificate([x], NOTHING))


def test_each_result_says_what_it_is():
    verdict = cases.check(*cases.sample())
    certificate, flow = verdict.certificate, verdict.certificate.support
    answer = SupportCertificate(certificate.x, flow)
    assert repr(certificate) == "<Certificate of 7 potentials, 9 currents, a support flow>"
    assert repr(Certificate([0], NOTHING)) == "<Certificate of 1 potentials, 0 currents>"
    assert repr(certificate.eta) == "<PinVector of 9 entries>"
    assert repr(flow) == "<SupportFlow on 7 vertices, 5 edges>"
    assert repr(answer) == "<SupportCertificate of 7 potentials>"
    proved = check_support(verdict.problem, answer, certificate.budget)
    assert repr(proved) == f"<SupportVerdict certified: value {-2 * verdict.upper}>"
    assert repr(check_support(verdict.problem, answer, [*certificate.budget[:4], 2])) == (
        "<SupportVerdict rejected: slackness_mass at edge 4, off by 2/3>"
    )
    assert repr(at("2/7")) == (
        "<Verdict loose: optimum in [-0.166666666667, -0.163265306122], gap 0.00341>"
    )
    assert repr(check(Problem([], [0] * 3), Certificate([0, 1, 2], NOTHING))) == (
        "<Verdict rejected: x_isolated at vertex 1, off by 1, and 1 more>"
    )
    assert repr(Violation("eta_sign", exact(-1), 0, 2)) == (
        "<Violation eta_sign at edge 0 at vertex 2, off by -1>"
    )


def test_long_numbers_are_never_shown_in_full():
    third = Fraction(1, 3) + Fraction(1, 7**4000)
    verdict = at(third)
    assert repr(Vector([third, 1])) == "Vector([~0.333334, 1])"
    assert [short(exact(10**k)) for k in (19, 20)] == [str(10**19), "~1e20"]
    assert describe(verdict)[1] == f"optimum   in [-0.1{'6' * 28}7, -0.1{'6' * 29}]"
    assert len(summary(verdict)["upper"]) > 6000
    wrong = check(Problem([], [0]), Certificate([third], NOTHING))
    for item in (verdict, verdict.certificate, wrong, wrong.violations, *describe(wrong)):
        assert len(repr(item)) < 100


def test_the_floats_of_a_verdict_are_rounded_outward():
    verdict = at("1/3")
    assert verdict.lower_float < Fraction(-1, 6) < verdict.upper_float
    assert math.nextafter(verdict.lower_float, 0) == verdict.upper_float
    assert f"{verdict.gap_float:.2e}" == "0.00e+00"
    assert at(Fraction(1, 3) + Fraction(1, 10**400)).gap_float == 5e-324
    assert (at(1).lower_float, at(1).upper_float) == (verdict.lower_float, 0.5)
    unproved = check(Problem([[0]], [0]), Certificate([1], PinVector([0], [0], [1])))
    assert (unproved.lower_float, unproved.upper_float, unproved.gap_float) == (None, None, None)
    half = check(Problem([[0]], [0]), Certificate([1], NOTHING))
    assert (half.lower_float, half.upper_float) == (0, None)


@pytest.mark.parametrize(
    ("value", "down", "up"),
    [
        ("1e400", LARGEST, math.inf),
        ("-1e400", -math.inf, -LARGEST),
        ("1e-400", 0.0, 5e-324),
        ("0", 0.0, 0.0),
        ("-0.5", -0.5, -0.5),
    ],
)
def test_floats_at_the_ends_of_their_range(value, down, up):
    assert repr((float_down(exact(value)), float_up(exact(value)))) == repr((down, up))


@given(st.fractions())
def test_the_two_floats_are_neighbours_round_the_value(value):
    down, up = float_down(exact(value)), float_up(exact(value))
    assert down == value == up or down < value < up == math.nextafter(down, math.inf)


def test_a_count_of_units_as_text():
    texts = [scaled_text(count, -3) for count in (0, 1, -1, 1500)]
    assert texts == ["0", "0.001", "-0.001", "1.5"]


def test_a_general_verdict_is_described():
    problem, certificate = general.sample()
    certificate["x"][0] += 1
    assert describe(cases.check(problem, certificate))[-1] == (
        "violated  x_bounds at vertex '0' (position 0): off by 1"
    )
