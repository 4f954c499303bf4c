"""Solves, against optima that are known by hand, by construction, or from sympy."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings

import certify
import hypercert
import hypercert_solver as engine
from benchmarks.cases import DEMANDS, FAMILIES, Case
from hypercert import Problem, solve
from hypercert.strategies import problems

from ..certify import cases, reference

TRIANGLE = [[0, 1], [1, 2], [0, 2]]


def encloses(solution, optimum):
    return solution and solution.verdict.lower <= certify.exact(optimum) <= solution.verdict.upper


def sympy_optimum(problem):
    """−½ sᵀx for any x with (L + λD)x = s."""
    matrix = sympy.zeros(problem.n)
    for edge, weight in zip(problem.edges, problem.weights, strict=True):
        for u in edge:
            matrix[u, u] += sympy.Rational(str(weight * (problem.lam + len(edge) - 1)))
            for v in set(edge) - {u}:
                matrix[u, v] -= sympy.Rational(str(weight))
    demand = sympy.Matrix([sympy.Rational(str(value)) for value in problem.demand])
    x, free = matrix.gauss_jordan_solve(demand)
    return str(-demand.dot(x.subs(dict.fromkeys(free, 0))) / 2)


@pytest.mark.parametrize(
    ("edges", "demand", "weights", "optimum"),
    [
        ([[0, 1, 2]], [1, 1, -2], None, -2),
        (TRIANGLE, [1, -1, 0], None, "-1/3"),
        ([list(range(5000))], [1, *[0] * 4998, -1], [7], "-1/14"),
        ([[0, 1, 2]] * 300, [1, 0, -1], None, "-1/600"),
        ([[0, 1, 2], [1], [4, 5, 6]], [1, 0, -1, 0, "1/3", "-1/3", 0], [1, 9, 2], "-19/36"),
        ([[0, 1, 2], [2, 3, 4]], [1, 0, 0, 0, -1], ["1e9", "1e-9"], "-500000000.0000000005"),
        (
            [[0, 1, 2], [2, 3, 4]],
            [1, 0, 0, 0, -1],
            ["1e400", "1e-400"],
            f"-{10**800 + 1}/{2 * 10**400}",
        ),
        ([[0, 1, 2]], ["1e-200", 0, "-1e-200"], None, "-5e-401"),
        ([[0, 1, 2]], ["1e200", 0, "-1e200"], None, "-5e399"),
        ([[0, 1, 2]], [1, 0, -1], [2**40], f"-1/{2**41}"),
        ([[0, 1, 2]], ["0.1", "0.2", "-0.3"], None, "-0.045"),
    ],
    ids=range(11),
)
@pytest.mark.filterwarnings("ignore:the last item of each edge")  # 300 edges end in vertex 2.
def test_optima_known_by_hand(edges, demand, weights, optimum):
    assert encloses(solve(Problem(edges, demand, weights)), optimum)


def test_the_potentials_known_by_hand():
    assert solve(Problem([[0, 1, 2]], [1, 1, -2])).x == pytest.approx([2 / 3, 2 / 3, -4 / 3], 1e-4)


@pytest.mark.parametrize("edges", [[], [[0]], [[0, 1, 2]]])
@pytest.mark.parametrize("options", [{}, {"support": True}, {"exact": True}])
def test_zero_demand_gives_zero(edges, options):
    solution = solve(Problem(edges, [0, 0, 0]), **options)
    assert solution and solution.verdict.gap == 0 and not solution.x.any()


@settings(max_examples=40)  # Some have weights 1e700 apart, and take seconds.
@given(cases.solved_problems())
def test_a_planted_optimum_is_enclosed(case):
    problem, best = case
    assert encloses(solve(cases.read_problem(problem)), reference.primal(problem, best["x"]))


@settings(max_examples=40)
@given(problems(max_vertices=7, max_edge_size=2, dyadic=False))
def test_graphs_agree_with_sympy(problem):
    optimum = sympy_optimum(problem)
    assert encloses(solve(problem), optimum)
    assert solve(problem, exact=True).verdict.upper == certify.exact(optimum)


@settings(max_examples=50)
@given(problems())
def test_dyadic_data_gives_a_dyadic_dual(problem):
    assert solve(problem).certificate.eta.value.denominator.bit_count() == 1


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("demand", DEMANDS)
def test_one_interior_point_run_solves_each_family(family, demand, monkeypatch):
    monkeypatch.setattr(engine.request.Request, "worth_doubles", lambda _: None)
    solution = solve(Case(family, demand, 20_000).problem())
    assert solution and len(solution.history) <= 25


def test_the_same_input_gives_the_same_certificate():
    first, second = (solve(Case("power-law", "dense", 5000).problem()) for _ in range(2))
    assert certify.dumps(first.certificate) == certify.dumps(second.certificate)


@pytest.mark.parametrize("support", [False, True])
def test_thousands_of_components_keep_x_short(support):
    weights = np.random.default_rng(0).random(2000)
    solution = solve(
        Problem(np.arange(6000).reshape(-1, 3).tolist(), [1, 0, -1] * 2000, weights),
        support=support,
    )
    assert encloses(solution, -sum(1 / Fraction(w) for w in weights) / 2)
    assert solution.certificate.x.bits < 300


@pytest.mark.parametrize(("rtol", "atol"), [("1e-60", None), (None, "1e-400"), ("1e-3", None)])
def test_any_precision_with_no_more_bits_than_it_needs(rtol, atol):
    solution = solve(Case("random", "dense", 600).problem(), rtol, atol)
    assert solution and solution.verdict.gap <= solution.verdict.allowed
    bits = certify.exact(rtol or atol).denominator.bit_length()
    assert max(solution.certificate.x.bits, solution.certificate.eta.value.bits) < bits / 2 + 60


def test_a_demand_far_below_the_rest_still_moves_its_vertex():
    tiny = Fraction(1, 10**40)
    problem = Problem([[0, 1, 2]], [1, tiny, -1 - tiny])
    assert encloses(solve(problem, rtol="1e-70"), -((1 + tiny) ** 2) / 2)


def test_a_solver_that_gets_nowhere_returns_a_valid_loose_answer(monkeypatch):
    monkeypatch.setattr(engine.interior.iterate.Iterate, "step", lambda self, pace: 0)
    for support in (False, True):
        verdict = solve(Problem([[0, 1, 2], [0, 1]], [1, -1, 0]), support=support).verdict
        assert (verdict.status, verdict.support) == ("loose", support)
        assert verdict.lower <= Fraction(-1, 4) <= verdict.upper


def test_a_wrong_proposal_is_never_returned(monkeypatch):
    wrong = certify.Certificate([1, -1], certify.PinVector([], [], []))
    monkeypatch.setattr(engine, "proposals", lambda *_, **__: [("wrong", wrong)])
    with pytest.raises(RuntimeError, match="refused every certificate"):
        solve(Problem([[0, 1]], [1, -1]))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exact": True, "rtol": "1e-9"}, "only one of"),
        ({"paper_exponent": 2, "atol": 1}, "only one of"),
        ({"paper_exponent": 0}, "must be positive"),
        ({"paper_exponent": "1e99"}, "past the limit"),
        ({"rtol": -1}, "negative"),
    ],
)
def test_tolerances_that_make_no_sense_are_refused(options, message):
    with pytest.raises(hypercert.InputError, match=message):
        solve(Problem(TRIANGLE, [1, -1, 0]), **options)


def test_a_run_that_overflows_gives_way_to_the_next(fixtures):
    problem = certify.load_problem(fixtures / "solver" / "diverging.json")
    assert solve(problem)
