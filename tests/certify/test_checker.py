"""Verdicts worked out by hand."""

from fractions import Fraction

import pytest

from certify import Certificate, MalformedError, PinVector, Problem, Vector, Violation, check
from certify.internal import tolerances

from . import cases

# One edge: the optimum is −2, at a range of 2.
PROBLEM = Problem([[0, 1, 2]], [1, 1, -2])
ETA = PinVector([0, 0, 0], [0, 1, 2], [1, 1, -2])
NOTHING = PinVector([], [], [])


def at_range(r):
    """P = r²/2 − 2r, so the gap is (r − 2)²/2."""
    return Vector([Fraction(r), Fraction(r), -2 * Fraction(r)], 3)


def test_the_optimum_is_certified():
    verdict = check(PROBLEM, Certificate(at_range(2), ETA))
    assert (verdict.status, verdict.lower, verdict.upper, verdict.gap) == ("certified", -2, -2, 0)
    assert verdict.allowed == Fraction(2, 10**9)
    assert (verdict.support, verdict.violations, verdict.error_at_least) == (False, (), None)


@pytest.mark.parametrize(
    ("r", "rtol", "atol", "status"),
    [
        (1, None, None, "loose"),  # P = −3/2, and the gap is 1/2.
        (1, "1/3", None, "certified"),
        (1, "0.3333", None, "loose"),
        (1, None, "0.5", "certified"),
        (1, None, "0.4999999999999", "loose"),  # The default rtol would have passed it.
        (1, "1/6", "1/4", "certified"),
        (1, "1/6", "0.2499", "loose"),
        (5, 100, 0, "loose"),  # P = 5/2 > 0, so rtol allows nothing; the gap is 9/2.
        (5, 100, "4.5", "certified"),
        ("2.00006", None, None, "certified"),  # 1.8e-9, of 2e-9
        ("2.00007", None, None, "loose"),
    ],
)
def test_the_tolerance(r, rtol, atol, status):
    verdict = check(PROBLEM, Certificate(at_range(r), ETA), rtol, atol)
    assert (verdict.status, bool(verdict)) == (status, status == "certified")


def test_a_default_tolerance_of_the_callers():
    assert tolerances(None, None, "1e-6") == (Fraction(1, 10**6), 0)
    assert tolerances(None, 2, "1e-6") == (0, 2)


@pytest.mark.parametrize("name", ["rtol", "atol"])
@pytest.mark.parametrize("value", ["-1e-400", float("nan"), True, "tight"])
def test_a_tolerance_must_be_a_number_that_is_not_negative(name, value):
    with pytest.raises(MalformedError, match=rf"\b{name}\b"):
        check(PROBLEM, Certificate(at_range(2), ETA), **{name: value})


@pytest.mark.parametrize("lam", [0, 1])
@pytest.mark.parametrize("n", [0, 3])
def test_no_edges_and_zero_demand_is_certified(n, lam):
    verdict = check(Problem([], [0] * n, lam=lam), Certificate([0] * n, NOTHING))
    assert verdict and verdict.lower == verdict.upper == 0
    assert (verdict.edge_shares(), verdict.vertex_shares()) == ([], [0] * n)


def test_eta_on_a_vertex_outside_its_edge_is_rejected():
    """Balanced and summing to 0, it would prove OPT ≥ −1/2 where the optimum is −1."""
    problem = Problem([[0, 1], [1, 2]], [1, 0, -1])
    verdict = check(problem, Certificate([1, 0, -1], PinVector([0, 0], [0, 2], [1, -1])))
    assert verdict.violations == (Violation("eta_support", -1, edge=0, vertex=2),)
    assert (verdict.status, verdict.lower, verdict.upper) == ("rejected", None, -1)


def test_an_explicit_zero_outside_an_edge_is_as_good_as_absent():
    problem = Problem([[0, 1]], [1, -1, 0])
    assert check(problem, Certificate([0.5, -0.5, 0], PinVector([0] * 3, [0, 1, 2], [1, -1, 0])))


@pytest.mark.parametrize("lam", [0, 1])
def test_a_vertex_in_no_edge_must_be_at_zero(lam):
    verdict = check(Problem([[0]], [0, 0], lam=lam), Certificate([0, "1/3"], NOTHING))
    assert verdict.violations == (Violation("x_isolated", Fraction(1, 3), vertex=1),)
    assert (verdict.status, verdict.upper, verdict.allowed) == ("rejected", None, None)


def test_the_regularized_objective():
    """w = 2 and λ = 1/2 give x = ±1/5, η = ±4/5 and P = 4/25 + 1/25 − 2/5."""
    eta = PinVector([0, 0], [0, 1], ["4/5", "-4/5"])
    verdict = check(Problem([[0, 1]], [1, -1], [2], "1/2"), Certificate(["1/5", "-1/5"], eta))
    assert verdict.lower == verdict.upper == Fraction(-1, 5)


def test_a_certificate_of_another_problem_is_judged_against_the_one_given():
    certificate = Certificate(at_range(2), ETA)
    heavier = check(Problem([[0, 1, 2]], [1, 1, -2], [2]), certificate)
    assert (heavier.status, heavier.lower, heavier.upper) == ("loose", -1, 0)
    other = check(Problem([[0, 1, 2]], [2, 0, -2]), certificate)
    assert cases.listed(other.violations) == {("balance", None, 0, -1), ("balance", None, 1, 1)}


def test_sums_do_not_wrap_round_at_64_bits():
    eta = PinVector([0] * 4, range(4), [2**62] * 4)
    verdict = check(Problem([range(4)], [0] * 4, lam=1), Certificate([2**62] * 4, eta))
    assert verdict.violations == (Violation("eta_sum", 2**64, edge=0),)
    assert verdict.upper == 2**125


@pytest.mark.parametrize("high", [2**63 - 1, 2**63, 2**64 + 1])
def test_a_range_does_not_wrap_round_at_64_bits(high):
    """P = R²/2 + (x_0² + x_1²)/2."""
    verdict = check(Problem([[0, 1]], [0, 0], lam=1), Certificate([high, -(2**63)], NOTHING))
    assert 2 * verdict.upper == (high + 2**63) ** 2 + high**2 + 2**126


def test_a_rival_measures_a_small_optimum_by_its_own_size():
    """P = r²/2 − r/2 is least at −1/8. At r = 1/4 it is a quarter of that higher."""
    problem, best = Problem([[0, 1]], ["1/2", "-1/2"]), ["1/4", "-1/4"]
    poor = Certificate(["1/8", "-1/8"], PinVector([0, 0], [0, 1], ["1/2", "-1/2"]))
    assert check(problem, poor, "0.2499", rival=best).status == "rejected"
    assert check(problem, poor, "1/4", rival=best).status == "loose"


def test_a_rival_proves_an_answer_worse_than_the_tolerance():
    poor = Certificate(at_range(1), ETA)
    verdict = check(PROBLEM, poor, rival=[12, 12, 10])  # A rival need not be centred.
    assert (verdict.status, verdict.lower, verdict.upper) == ("rejected", -2, Fraction(-3, 2))
    assert verdict.violations == (Violation("suboptimal", Fraction(1, 2)),)
    assert check(PROBLEM, poor, atol="1/2", rival=at_range(2)).status == "certified"
    worse = check(PROBLEM, poor, rival=at_range(0))
    assert (worse.status, worse.error_at_least) == ("loose", 0)


@pytest.mark.parametrize(
    ("x", "eta", "rival", "message"),
    [
        ([0, 0], ETA, None, "x: has 2 values, for 3 vertices"),
        ([0] * 4, ETA, None, "x: has 4 values, for 3 vertices"),
        ([0] * 3, ETA, [0] * 4, "rival: has 4 values"),
        ([0] * 3, ETA, ["a"], r"rival\[0\]: "),
        (["a"], ETA, None, r"x\[0\]: "),
        ([0] * 3, PinVector([0, 1], [0, 0], [0, 0]), None, r"eta\.edge\[1\]: position 1 is out"),
        ([0] * 3, PinVector([0], [3], [0]), None, r"eta\.vertex\[0\]: position 3 is out"),
        ([0] * 3, [1, 1, -2], None, "eta: expected a PinVector"),
    ],
)
def test_a_certificate_of_the_wrong_shape_is_malformed(x, eta, rival, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        check(PROBLEM, Certificate(x, eta), rival=rival)


def test_only_validated_objects_are_checked():
    with pytest.raises(MalformedError, match=r"^problem: expected a Problem"):
        check(PROBLEM.hypergraph, Certificate(at_range(2), ETA))
    with pytest.raises(MalformedError, match=r"^certificate: expected a Certificate"):
        check(PROBLEM, {"x": at_range(2), "eta": ETA})


def test_a_rival_says_nothing_of_an_x_that_is_not_feasible():
    verdict = check(PROBLEM, Certificate([1, 1, 0], ETA), rival=at_range(2))
    assert verdict.violations == (Violation("x_centred", 2, vertex=0),)
    assert verdict.error_at_least is None
