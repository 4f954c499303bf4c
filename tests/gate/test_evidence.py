"""The gate's figures hold whatever certificate they come from, since a proof may have any."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.internal import yardstick_of
from hypercert._gate import Claim, Tolerance

from ..certify import cases, general, reference
from .by_hand import energy
from .test_yardstick import modest_problems, parsed


@settings(max_examples=50)
@given(general.feasible_answers(modest_problems()))
def test_a_poor_certificate_still_encloses_the_yardstick(drawn):
    stated, best, other = drawn
    for answer in (other, best | {"x": other["x"]}, best | {"eta": other["eta"]}):
        least, most = yardstick_of(cases.check(stated, answer))
        assert least <= energy(stated, best["x"]) <= most


@pytest.mark.parametrize("y", [[3, 1], ["3.01", 1], ["2.99", "0.99"], [4, 4], [0, 0]])
@pytest.mark.parametrize("flow", [1, Fraction(99, 100), 0])
def test_a_poor_certificate_encloses_the_yardstick_of_denoising(y, flow):
    # x* = (3, 1), and E(x*) = 2 + 5.
    problem = certify.Problem([[0, 1]], [4, 0], mass=[1, 1], cost="linear")
    eta = certify.PinVector([0, 0], [0, 1], [flow, -flow])
    verdict = certify.check(problem, certify.Certificate(y, eta))
    least, most = yardstick_of(verdict)
    assert least <= 7 <= most <= least + verdict.gap + 2.001 * (2 * 16 * verdict.gap) ** 0.5


def test_with_a_demand_and_no_mass_only_an_exact_certificate_bounds_it():
    # x* = (1, 0) costs 1 and gains 2.
    bounds = {"at_least": {0: 0, 1: 0}, "at_most": {0: 1, 1: 0}}
    problem = certify.Problem([[0, 1]], [2, 0], cost="linear", **bounds)
    eta = certify.PinVector([0, 0], [0, 1], [1, -1])
    exact, poor = (certify.check(problem, certify.Certificate([t, 0], eta)) for t in (1, "0.99"))
    assert (yardstick_of(exact), yardstick_of(poor)) == ((1, 1), (0, None))
    claim = Claim(problem, certify.Vector([0, 0]), Tolerance.of())
    assert (claim.rule(exact).status, claim.rule(poor).status) == ("rejected", "loose")


@settings(max_examples=50)
@given(general.feasible_answers(modest_problems()), st.sampled_from([Fraction(1, 2), 1, 2]))
def test_poor_evidence_decides_truly_or_not_at_all(drawn, stretch):
    stated, best, other = drawn
    near = [a + (b - a) / 10 for a, b in zip(best["x"], other["x"], strict=True)]
    witness = cases.check(stated, best | {"x": near})
    error = reference.primal(stated, other["x"]) - reference.primal(stated, best["x"])
    size = energy(stated, best["x"])
    for share in (Fraction(999, 1000), Fraction(1001, 1000)):
        rtol = stretch * share * error / size if size else 1
        found = Claim(parsed(stated), certify.Vector(other["x"]), Tolerance.of(rtol)).rule(witness)
        assert found.status in ("loose", "certified" if error <= rtol * size else "rejected")
