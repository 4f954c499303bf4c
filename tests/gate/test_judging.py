import random
from fractions import Fraction

import numpy as np
import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import sparse

import certify
import hypercert
from hypercert import Problem, gate
from hypercert._gate import trial
from hypercert._gate.centring import centre
from hypercert._gate.summary import summarize
from hypercert.strategies import problems
from hypercert.testing import assert_optimal

from .by_hand import CHAIN, CHAIN_ETA, CHAIN_X, GROUNDED, ONE_EDGE, fraction, objective


@pytest.fixture
def no_solving(monkeypatch):
    monkeypatch.setattr(trial, "solve", lambda *_, **__: pytest.fail("the gate solved"))


def test_a_right_x_is_certified_whatever_constant_each_component_has():
    problem = Problem([[0, 1, 2], [3, 4]], [1, 1, -2, 1, -1, 0], weights=[1, 2])
    verdict = gate(problem, np.array([1002, 1002, 1000, -7, -7.5, 123.0]))
    assert verdict and isinstance(verdict, certify.Verdict) and verdict.violations == ()
    assert verdict.lower <= verdict.upper == Fraction(-9, 4)
    assert certify.check(problem, verdict.certificate, "1e-6")


def test_a_vertex_in_no_edge_may_hold_anything_with_lambda_too():
    assert gate(Problem([[0, 1]], [3, 0, 0], lam=1), [2, 1, 55.5]).upper == -3


def test_a_constant_is_an_error_once_lambda_is_positive():
    verdict = gate(GROUNDED, [3, 2])
    assert verdict.status == "rejected" and verdict.upper == -2
    assert verdict.error_at_least <= 1 <= verdict.gap


@settings(max_examples=40)
@given(problems(), st.randoms(use_true_random=True), st.sampled_from([0, 1e-9, 1e-6, 1e-3, 1]))
def test_the_objective_is_that_of_the_x_given_and_the_status_follows_from_it(problem, rng, noise):
    best = hypercert.solve(problem, "1e-30")
    x = [value + noise * abs(best.x).max() * rng.uniform(-1, 1) for value in best.x]
    verdict, value = gate(problem, x), objective(problem, x)
    assert verdict.upper == value
    least, most = value - fraction(best.verdict.upper), value - fraction(best.verdict.lower)
    assert verdict.error_at_least <= most and least <= verdict.gap
    allowed = -fraction(best.verdict.upper) / 10**6
    assert verdict.status == ("certified" if most <= allowed else "rejected")


@pytest.mark.parametrize(("side", "status"), [(1, "certified"), (-1, "rejected")])
@pytest.mark.parametrize("margin", ["1e-14", "1e-33", "1e-70"])
def test_our_solve_is_tightened_until_it_decides(side, status, margin):
    x = [2.75, 1.75, 1.25, 1.0, 0.125, 2.0]  # The last edge is off by 1/8: an error of 1/128.
    assert gate(CHAIN, x, atol=Fraction(1, 128) + side * Fraction(margin)).status == status


def test_an_exact_tie_and_a_tolerance_of_zero_are_decided():
    problem = Problem([[0, 1, 3], [1, 2], [0, 2]], [3, 0, -3, 0], weights=[3, 7, 5])
    x = [Fraction(30, 71), Fraction(9, 71), 0, Fraction(10, 71)]  # A conductance of 5 + 21/10.
    assert gate(problem, x, rtol=0).gap == 0
    assert gate(problem, [float(value) for value in x], rtol=0).status == "rejected"
    assert gate(problem, [0, 0, 0, 0], atol=Fraction(45, 71))


def test_a_solver_of_ours_that_stalls_gives_loose_and_never_a_guess(monkeypatch):
    eta = certify.PinVector([0, 0, 1, 1], [0, 1, 0, 1], [1, -1, 0, 0])
    problem = Problem([[0, 1], [0, 1, 2]], [1, -1, 0])
    poor = hypercert.Solution(certify.check(problem, certify.Certificate([0, 0, 0], eta)))
    monkeypatch.setattr(trial, "solve", lambda *_, **__: poor)
    verdict = gate(problem, [0.5, 0, 0])
    assert verdict.status == "loose" and not verdict and verdict.at_fault == ()


def many_components(count):
    rng = random.Random(1)
    weights = [rng.uniform(1, 2) for _ in range(2 * count)]
    edges = [[3 * c + i, 3 * c + i + 1] for c in range(count) for i in (0, 1)]
    x = []
    for first, second in zip(weights[::2], weights[1::2], strict=True):
        shift = rng.uniform(-5, 5)
        x += [shift + 1 / first + 1 / second, shift + 1 / second, shift]
    return Problem(edges, [1, 0, -1] * count, weights), x


def test_thousands_of_components_with_unrelated_volumes():
    problem, x = many_components(2500)
    verdict = gate(problem, x, [1.0, -1.0] * 5000)
    assert verdict and verdict.upper == objective(problem, x)
    assert verdict.certificate.x.bits < 1000
    assert certify.check(problem, verdict.certificate, "1e-6").upper >= verdict.upper


@pytest.mark.parametrize("factor", [0.9, 1.1, -1, 0.5])
def test_the_short_shift_never_improves_x(factor):
    problem, x = many_components(30)
    x = [factor * value for value in x]
    with certify.limits(total_bits=200_000):
        assert centre(problem, certify.Vector(x)).nudged
        verdict = gate(problem, x)
    optimum = -sum(1 / fraction(weight) for weight in problem.weights) / 2
    assert verdict.status == "rejected" and verdict.upper == objective(problem, x)
    assert verdict.error_at_least <= verdict.upper - optimum <= verdict.gap
    assert 0 <= certify.check(problem, verdict.certificate).upper - verdict.upper < 1e-70


@pytest.mark.parametrize(
    ("x", "condition"),
    [
        ([2, float("nan"), 0], "x_finite"),
        (np.array([np.inf, 2, 0], dtype=np.float32), "x_finite"),
        ({0: 2, 1: 2, 2: -np.inf}, "x_finite"),
        ([2, 2], "x_length"),
        ([2, 2, 0, 0], "x_length"),
        ([], "x_length"),
        ({0: 2, 1: 2}, "x_length"),
        (None, "x_length"),
    ],
)
def test_an_x_with_no_objective_is_rejected(x, condition, no_solving):
    verdict = gate(ONE_EDGE, x)
    assert verdict.status == "rejected" and not verdict
    assert (verdict.lower, verdict.upper, verdict.gap) == (None, None, None)
    assert [violation.condition for violation in verdict.violations] == [condition]
    assert "rejected" in str(verdict) and "rejected" in repr(verdict)


@pytest.mark.parametrize("x", [["a", "b", "c"], [True, True, False], 3.0, [1j, 0, 0]])
def test_what_is_not_numbers_raises(x):
    with pytest.raises(certify.InputError):
        gate(ONE_EDGE, x)


def test_x_by_name_or_as_a_column():
    problem = Problem([["a", "b", "c"]], {"a": 1, "b": 1, "c": -2})
    by_name = {"c": 0.0, "a": 2.0, "b": 2.0}
    for x in (by_name, pandas.Series(by_name), np.array([[2.0], [2.0], [0.0]])):
        assert gate(problem, x).upper == -2


def dense(rows):
    matrix = np.zeros((CHAIN.m, CHAIN.n))
    for e, (edge, row) in enumerate(zip(CHAIN.edges, rows, strict=True)):
        matrix[e, list(edge)] = row
    return matrix


@pytest.mark.parametrize(
    "form",
    [
        list,
        np.concatenate,
        dense,
        lambda rows: dense(rows).tolist(),
        lambda rows: sparse.csr_array(dense(rows) + 1e-12),
        lambda rows: {(e, v): dense(rows)[e, v] for e in range(4) for v in CHAIN.edges[e]},
    ],
)
def test_a_slightly_infeasible_eta_is_repaired_and_saves_the_solve(form, no_solving):
    rng = random.Random(2)
    noisy = [[value + rng.uniform(-1e-9, 1e-9) for value in row] for row in CHAIN_ETA]
    verdict = gate(CHAIN, CHAIN_X, form(noisy))
    assert verdict and verdict.eta_status == "good" and verdict.lower <= Fraction(-11, 8)


TWO_ROUTES = Problem([[0, 1], [0, 1]], [2, -2])  # Each edge carries 1.


@pytest.mark.parametrize(
    ("eta", "status"),
    [
        ([2, -2, 0, 0], "weak"),
        ([0, 0, 0, 0], "weak"),
        ([1, -1, float("nan"), -1], "unusable"),
        ([1, -1, 1], "unusable"),
        ({(7, 0): 1.0}, "unusable"),
        ({(-1, 0): 1.0}, "unusable"),
        ({(0, "nobody"): 1.0}, "unusable"),
    ],
)
def test_a_useless_eta_is_reported_and_does_not_fail_a_good_x(eta, status):
    verdict = gate(TWO_ROUTES, [1, 0], eta)
    assert verdict and verdict.eta_status == status and verdict.at_fault == ("eta",)
    assert gate(TWO_ROUTES, [1.2, 0], eta).at_fault == ("x", "eta")


def test_a_good_eta_is_cleared_and_a_scaled_one_is_named():
    assert "x; eta is good" in str(gate(TWO_ROUTES, [1.2, 0], [1, -1, 1, -1]))
    assert "-1 times a right one" in str(gate(TWO_ROUTES, [1, 0], [-1, 1, -1, 1]))


@pytest.mark.parametrize(
    ("factor", "slip", "words"),
    [
        (-1, "sign", "opposite sign"),
        (0.5, "half", "too small by a factor of 2"),
        (2, "double", "too large by a factor of 2"),
        (-2, "sign", "opposite sign, and is too large"),
        (1000, "scale", "0.001 * x"),
    ],
)
def test_the_usual_slips_are_named(factor, slip, words):
    for problem, x in ((CHAIN, np.array(CHAIN_X) + 9), (GROUNDED, np.array([2.0, 1.0]))):
        verdict = gate(problem, factor * x)
        assert (verdict.status, verdict.slip) == ("rejected", slip) and words in str(verdict)


def test_another_energy_is_named_even_where_x_is_no_multiple():
    # 2(a - b) + a = 3 and 2(b - a) + b = 0; then the same with 1/2 for 2.
    assert gate(GROUNDED, [1.8, 1.2]).slip == "half"
    assert gate(GROUNDED, [2.25, 0.75]).slip == "double"


def test_no_slip_is_claimed_for_another_error():
    assert gate(CHAIN, [5.5, 3.5, 2.5, 2.0, 0.0, 7.0]).slip is None


def test_the_error_is_placed_on_the_right_edge_and_vertex():
    found = summarize(gate(CHAIN, [*CHAIN_X[:5], 3.0]))  # Vertex 5 pokes out of edge 0.
    assert [(e["edge"], round(e["share"], 4)) for e in found["edges"]] == [(0, 1)]
    assert [(v["vertex"], round(v["share"], 4)) for v in found["vertices"]] == [(5, 1)]
    # Vertex 2 is 1/10 high: errors of w/200 on its edges of weight 2 and 4.
    found = summarize(gate(CHAIN, [2.75, 1.75, 1.35, 1.0, 0.0, 2.0]))
    assert [(e["edge"], round(e["share"], 3)) for e in found["edges"]] == [(2, 0.667), (1, 0.333)]
    assert found["vertices"][0]["vertex"] == 2


def test_percentages_are_rounded_the_safe_way():
    x = [2.089, 2.089, 0]  # An error of 0.089²/2, which is 0.198% of the optimum.
    assert "the objective's relative error is at least 0.19%" in str(gate(ONE_EDGE, x))
    assert "the objective's relative error is at most 0.2%" in str(gate(ONE_EDGE, x, rtol=0.01))


def test_where_the_optimum_is_zero_only_atol_lets_noise_pass():
    problem, noise = Problem([[0, 1, 2]], [0, 0, 0]), [1e-17, 0, 0]
    assert "only --atol" in str(gate(problem, noise)) and not gate(problem, noise)
    assert gate(problem, noise, atol=1e-30) and gate(problem, [4.0, 4.0, 4.0])
    assert gate(Problem([], [0, 0]), [1.0, 2.0]).gap == 0


@pytest.mark.parametrize("scale", [Fraction(10) ** -200, Fraction(10) ** 200])
def test_extreme_scales(scale):
    problem = Problem([[0, 1, 2]], [scale, scale, -2 * scale])
    assert gate(problem, [2 * float(scale), 2 * float(scale), 0])
    assert "is at least 24%" in str(gate(problem, [scale * Fraction("1.001")] * 2 + [0]))


def test_the_assertion_fails_with_the_diagnosis():
    assert assert_optimal(ONE_EDGE, [2, 2, 0]).upper == -2
    with pytest.raises(
        AssertionError, match=r"(?s)^rejected: the objective's relative.*opposite sign"
    ):
        assert_optimal(ONE_EDGE, [-2, -2, 0])


def test_a_verdict_displays_briefly_and_keeps_names_as_text():
    verdict = gate(Problem([["<b>", "b", "c"]], {"<b>": 1, "c": -1}), [1, 2, 0])
    assert repr(verdict).startswith("<GateVerdict rejected: ") and len(repr(verdict)) < 100
    assert "&lt;b&gt;" in verdict._repr_html_()
    assert verdict.to_pandas()["share"].idxmax() == "b"
    axes = Figure().subplots()
    assert verdict.plot(axes) is axes and axes.has_data()
    assert gate(GROUNDED, [2, 1 + 1e-9]).to_pandas()["share"].sum() == pytest.approx(1)
    steps = []
    assert gate(ONE_EDGE, [2, 2, 0], progress=steps.append) and steps


def test_duplicates_in_a_sparse_eta_are_summed_exactly(no_solving):
    halves = np.array([100, 100, -100, -100], dtype=np.int8)
    eta = sparse.coo_array((halves, ([0, 0, 0, 0], [0, 0, 1, 1])), shape=(1, 3))
    assert gate(Problem([[0, 1, 2]], [200, -200, 0]), [200, 0, 1], eta).eta_status == "good"
