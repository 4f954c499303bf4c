"""Support blocks and support queries. Single changes are swept in test_agreement.py."""

import dataclasses
from fractions import Fraction

import pytest
from hypothesis import given, settings

from certify import (
    Certificate,
    MalformedError,
    PinVector,
    Problem,
    SupportCertificate,
    SupportFlow,
    Violation,
    check,
    check_support,
    parse_support,
)

from . import cases, reference

# Two parallel edges with budgets 1 and 3: the unit of flow belongs on the first, and L = 1.
PROBLEM, BUDGET, X = Problem([[0, 1], [0, 1]], [1, -1]), [1, 3], ["1/2", "-1/2"]


def through(edge):
    into, out = PinVector([edge], [0], [1]), PinVector([edge], [1], [1])
    return SupportFlow([1, 0], [1, 1], [0, 0], [1 - edge, edge], into, out)


def query(problem, certificate):
    block = certificate["support"]
    body = {"x": certificate["x"], "potential": block["potential"], "flow": block["flow"]}
    answer = parse_support(cases.text("support", body))
    return check_support(cases.read_problem(problem), answer, block["budget"])


def test_an_optimal_flow_gives_the_support_value():
    verdict = check_support(PROBLEM, SupportCertificate(X, through(0)), BUDGET)
    assert verdict and (verdict.status, verdict.value, verdict.violations) == ("certified", 1, ())


def test_a_feasible_flow_that_is_not_optimal_is_rejected_for_slackness():
    verdict = check_support(PROBLEM, SupportCertificate(X, through(1)), BUDGET)
    assert verdict.violations == (Violation("slackness_mass", 2, edge=1),)
    assert not verdict and (verdict.status, verdict.value) == ("rejected", None)


def test_a_wrong_block_rejects_a_pair_of_gap_zero():
    eta = PinVector([0, 0, 1, 1], [0, 1, 0, 1], [0.5, -0.5, 0.5, -0.5])
    verdict = check(PROBLEM, Certificate([0.25, -0.25], eta, through(1), BUDGET))
    assert (verdict.status, verdict.gap, verdict.support) == ("rejected", 0, False)


def test_slackness_names_the_arc_at_a_pin():
    """The flow enters at vertex 0 and leaves at 1, yet the potentials claim a range of 0."""
    flow = dataclasses.replace(through(0), potential_vertex=["1/4", "1/4"])
    verdict = check_support(PROBLEM, SupportCertificate([0, 0], flow), BUDGET)
    assert verdict.violations == (
        Violation("slackness_plus", Fraction(3, 4), 0, 0),
        Violation("slackness_minus", Fraction(1, 4), 0, 1),
    )


def test_a_slack_arc_may_be_listed_with_no_flow():
    into = PinVector([0, 0], [0, 1], [1, 0])
    flow = dataclasses.replace(through(0), flow_plus=into)
    assert check_support(PROBLEM, SupportCertificate(X, flow), BUDGET)


def test_a_query_is_judged_against_the_callers_budgets():
    answer = SupportCertificate(X, through(0))
    for budget, condition in (([2, 3], "slackness_mass"), ([1, -1], "potential_budget")):
        [violation] = check_support(PROBLEM, answer, budget).violations
        assert violation.condition == condition


def test_a_query_needs_x_centred():
    verdict = check_support(PROBLEM, SupportCertificate([1, 0], through(0)), BUDGET)
    assert verdict.violations == (Violation("x_centred", 2, vertex=0),)


def test_a_query_and_a_solution_cannot_pass_for_each_other():
    with pytest.raises(MalformedError, match=r"^certificate: expected a Certificate"):
        check(PROBLEM, SupportCertificate(X, through(0)))
    solution = Certificate(X, PinVector([], [], []), through(0), BUDGET)
    with pytest.raises(MalformedError, match=r"^certificate: expected a SupportCertificate"):
        check_support(PROBLEM, solution, BUDGET)


NO_PINS = PinVector([], [], [])


@pytest.mark.parametrize(
    ("build", "place"),
    [
        (lambda: Certificate(X, NO_PINS, through(0)), "support.budget"),
        (lambda: Certificate(X, NO_PINS, through(0), 1), "support.budget"),
        (lambda: Certificate(X, NO_PINS, budget=BUDGET), "support"),
        (lambda: SupportCertificate(X, None), "support"),
        (lambda: SupportCertificate(None, through(0)), "x"),
        (lambda: SupportFlow([], [], [], [], [], NO_PINS), "flow_plus"),
        (lambda: SupportFlow([], [], [], [], NO_PINS, []), "flow_minus"),
        (lambda: check_support(None, SupportCertificate(X, through(0)), BUDGET), "problem"),
        (lambda: check_support(PROBLEM, SupportCertificate([0], through(0)), BUDGET), "x"),
        (lambda: check_support(PROBLEM, SupportCertificate(X, through(0)), None), "budget"),
    ],
)
def test_a_missing_part_is_malformed(build, place):
    with pytest.raises(MalformedError, match=f"^{place}: "):
        build()


@settings(max_examples=30)
@given(cases.solved_problems())
def test_the_value_of_a_query_is_attained_by_x(case):
    problem, certificate = case
    verdict = query(problem, certificate)
    assert verdict and verdict.value == reference.judge(problem, certificate).support_value


def test_x_is_compared_with_the_potential_at_every_vertex():
    flow = SupportFlow([0, 0], [0], [0], [0], NO_PINS, NO_PINS)
    verdict = check_support(Problem([[0, 1]], [0, 0]), SupportCertificate([1, -1], flow), [0])
    assert verdict.violations == (Violation("x_potential", -2, vertex=1),)
