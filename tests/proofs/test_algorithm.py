"""The paper's guarantees on the solver's output, judged by the plain evaluator and known optima."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hypercert
import hypercert_solver as engine
from certify import PinVector

from ..certify import cases, reference
from .test_statements import min_cost_flow, modest_answers

few = settings(max_examples=15)


def fractions(vector):
    return [Fraction(str(value)) for value in vector]


def plain(pins):
    return {
        "edge": pins.edge.tolist(),
        "vertex": pins.vertex.tolist(),
        "value": fractions(pins.value),
    }


def errors(problem, best, certificate):
    """How far P(x) and D(η) are from their optima, once both points are found feasible."""
    answer = {"x": fractions(certificate.x), "eta": plain(certificate.eta)}
    judgement, optimum = reference.judge(problem, answer), reference.primal(problem, best["x"])
    assert not judgement.violations
    return judgement.upper - optimum, optimum - judgement.lower


@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
@pytest.mark.parametrize("exponent", [1, 5])
def test_the_gap_is_within_the_papers_bound(exponent, lam):
    problem, best = cases.sample(lam)
    solution = hypercert.solve(cases.read_problem(problem), paper_exponent=exponent)
    bound = sympy.exp(-(sympy.log(sum(map(len, problem["edges"]))) ** exponent))
    assert solution and sympy.Rational(sum(errors(problem, best, solution.certificate))) <= bound


@few
@given(modest_answers(), st.sampled_from([9, 60]))
def test_both_objectives_come_within_any_tolerance(case, digits):
    problem, best, _ = case
    solution = hypercert.solve(cases.read_problem(problem), atol=f"1e-{digits}")
    found = errors(problem, best, solution.certificate)
    assert min(found) >= 0 and sum(found) <= Fraction(1, 10**digits)


@few
@given(modest_answers())
def test_x_is_recovered_from_an_optimal_support_flow(case):
    problem, best, _ = case
    solution = hypercert.solve(cases.read_problem(problem), atol="1e-12", support=True)
    x, budget = fractions(solution.certificate.x), fractions(solution.certificate.budget)
    assert solution.verdict.support
    assert sum(errors(problem, best, solution.certificate)) <= Fraction(1, 10**12)
    worth = sum(s * value for s, value in zip(problem["demand"], x, strict=True))
    assert worth == min_cost_flow(problem, budget)[0]


@few
@given(modest_answers(), st.data())
def test_a_support_query_has_the_value_of_the_min_cost_flow(case, data):
    problem = case[0]
    budget = [abs(data.draw(cases.small)) for _ in problem["edges"]]
    answer = hypercert.support_query(cases.read_problem(problem), budget)
    assert answer.value == min_cost_flow(problem, budget)[0]


@few
@given(modest_answers())
def test_a_rounded_dual_is_repaired_exactly_and_at_little_cost(case):
    problem, best, _ = case
    eta, read = best["eta"], cases.read_certificate(best)
    rounded = [Fraction(int(value * 2**40) + 1, 2**40) for value in eta["value"]]
    near = PinVector(eta["edge"], eta["vertex"], rounded)
    repaired = plain(engine.repair_dual(cases.read_problem(problem), read.x, near))
    assert not reference.wrong_in_eta(problem, repaired)
    assert reference.dual(problem, repaired) - reference.dual(problem, eta) <= Fraction(1, 2**28)
