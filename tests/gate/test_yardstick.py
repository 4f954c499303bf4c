"""The gate's tolerance is a share of the energy at the optimum, wherever zero lies."""

import json
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import certify
from hypercert import Directed, Problem, gate, solve

from ..certify import cases, general, reference
from .by_hand import energy

RTOLS = [Fraction(1, 10**k) for k in (12, 9, 6, 3, 1)] + [Fraction(1, 2)]
WEIGHTS = st.sampled_from([1, 3, Fraction(2, 7), 10**6, Fraction(1, 10**9)])


def parsed(stated):
    return certify.parse_problem(json.dumps({"format": "hypercert-problem"} | stated, default=str))


def either_side_of(error, stated, best, far):
    """Two points between ``best`` and ``far``, whose errors are just within this and just past."""
    optimum = reference.primal(stated, best)

    def at(t):
        return [a + t * (b - a) for a, b in zip(best, far, strict=True)]

    def past(t):
        return reference.primal(stated, at(t)) - optimum > error

    assume(error and past(1))
    high = Fraction(1)
    while past(high / 16):
        high /= 16
    low = high / 16
    for _ in range(24):
        middle = (low + high) / 2
        low, high = (low, middle) if past(middle) else (middle, high)
    return at(low), at(high)


@st.composite
def modest_problems(draw, masses=st.integers(0, 1), joined=False):  # noqa: B008
    """A problem of any kind with its optimum. If ``joined``, one edge holds every vertex."""
    n = draw(st.integers(2, 5))
    edges = draw(general.edges(n)) + [list(range(n))] * joined
    holds = [draw(st.just("free") | st.sampled_from(list(general.HOLDS))) for _ in range(n)]
    level = draw(st.sampled_from([0, 0, 10**5]))
    x = [level + draw(cases.small) for _ in range(n)]
    weights, mass = [draw(WEIGHTS) for _ in edges], [draw(masses) for _ in range(n)]
    return general.solved(edges, weights, 0, mass, holds, x)


@st.composite
def close_calls(draw, problems):
    """A problem, an rtol, and an x on each side of the threshold."""
    stated, best = draw(problems)
    x, rtol = best["x"], draw(st.sampled_from(RTOLS))
    size = 100 * max(map(abs, x))
    far = general.clipped(stated, [value + size * draw(cases.small) for value in x])
    return stated, rtol, *either_side_of(rtol * energy(stated, x), stated, x, far)


@settings(max_examples=40)
@given(close_calls(modest_problems()))
def test_no_pass_and_no_rejection_is_false_at_the_threshold(drawn):
    stated, rtol, within, past = drawn
    assert gate(parsed(stated), within, rtol=rtol).status == "certified"
    assert gate(parsed(stated), past, rtol=rtol).status == "rejected"


def shifted_and_scaled(stated, shift, factor):
    changed = {key: [factor * value for value in stated[key]] for key in ("weights", "demand")}
    for key in ("at_least", "at_most"):
        changed[key] = stated[key] | {"value": [shift + value for value in stated[key]["value"]]}
    return stated | changed


@settings(max_examples=40)
@given(
    modest_problems(masses=st.just(0), joined=True),  # The move of a lone vertex has no energy.
    st.lists(cases.small, min_size=5, max_size=5),
    st.sampled_from([Fraction(1, 10**k) for k in range(9)]),
    st.sampled_from([10**5, -(10**9), Fraction(1, 3)]),
    st.sampled_from([1, 10**9, Fraction(3, 10**7)]),
)
def test_the_status_is_the_same_wherever_zero_lies(solved, noise, size, shift, factor):
    stated, best = solved
    x = [value + size * step for value, step in zip(best["x"], noise, strict=False)]
    other = parsed(shifted_and_scaled(stated, shift, factor))
    for tried in (x, general.clipped(stated, x)):
        status = gate(parsed(stated), tried).status
        assert gate(other, [value + shift for value in tried]).status == status != "loose"


@pytest.mark.parametrize("level", [0, 1e5, -1e5])
def test_a_middle_that_is_a_tenth_short_is_rejected_at_any_level(level):
    problem = Problem([[0, 1], [1, 2]], [0, 1, 0], fixed={0: level, 2: level})
    verdict = gate(problem, [level, Fraction(level) + Fraction("0.45"), level])
    assert verdict.status == "rejected"
    assert verdict.relative_error_at_least <= Fraction(1, 100) <= verdict.relative_error_at_most
    assert float(verdict.relative_error_at_least) == pytest.approx(0.01, rel=1e-3)
    assert gate(problem, [level, level + 0.5004, level])


def test_a_large_force_on_a_bound_buys_no_tolerance():
    problem = Problem.from_matrix([[1, 0], [0, 1]], [1e7, 1], at_most={0: 1})
    assert gate(problem, [1, -3]).status == "rejected" and gate(problem, [1, 1.001])


@pytest.mark.parametrize(("x", "status"), [("0.69", "certified"), ("0.68", "rejected")])
def test_a_rejection_takes_the_upper_bound_on_the_yardstick(x, status):
    # The relative errors are 0.0961 and 0.1024.
    assert gate(Problem.from_matrix([[1]], [1]), [x], rtol="0.1").status == status


def test_an_edge_among_fixed_vertices_buys_no_tolerance():
    problem = Problem([[0, 1], [1, 2], [0, 2]], weights=[1, 1, 10**12], fixed={0: 1, 2: 0})
    assert gate(problem, [1, 0.6, 0]).status == "rejected" and gate(problem, [1, 0.5001, 0])


def conditions(verdict):
    return {violation.condition for violation in verdict.violations}


def test_a_weak_edge_elsewhere_buys_no_slack_at_a_bound():
    problem = Problem([[0, 1], [1, 2], [2, 3]], [0, 0, 0, 1], [1, 1, "1e-9"], fixed={0: 1, 2: 0})
    assert gate(problem, [1, 0.5, 0, 1e9])
    assert conditions(gate(problem, [-900, 0.5, 900, 1e9])) == {"x_bounds"}


def test_a_tiny_solution_has_a_tiny_slack():
    problem = Problem([[0, 1], [1, 2]], at_least={0: "1e-9"}, at_most={2: 0})
    assert gate(problem, ["1e-9", "5e-10", "1e-16"])
    assert conditions(gate(problem, ["1e-9", "5e-10", "9e-7"])) == {"x_bounds"}


@pytest.mark.parametrize(
    ("problem", "x", "vertex", "allowed"),
    [
        # E(x*) = 1, and the move costs m².
        (Problem([[0, 1]], [2, -2], mass=1, at_least=0), [1, 0], 1, Fraction(1, 10**6)),
        # E(x*) = 9/2, and the move costs m²/2, though it is against the edge's direction.
        (Problem([Directed([0], [1])], [0, -3], fixed={0: 7}), [7, 4], 0, Fraction(3, 10**6)),
        # The mass of a fixed vertex is no part of E(x*) = 2, but the move pays for it: 2m².
        (Problem([[0, 1]], [0, 2], fixed={0: 5}, mass={0: 3}), [5, 7], 0, Fraction(1, 10**6)),
        # A lone vertex is measured against its bound.
        (Problem([[0, 1]], [1, -1, 0], fixed={2: 500}), [1, 0, 500], 2, Fraction(500, 10**6)),
        (Problem([[0, 1], [2]], [1, -1, 0], fixed={2: 5}), [1, 0, 5], 2, Fraction(5, 10**6)),
    ],
)
def test_the_move_to_a_bound_is_measured_by_its_energy(problem, x, vertex, allowed):
    def lowered(amount, **tolerance):
        moved = [Fraction(value) - amount * (v == vertex) for v, value in enumerate(x)]
        return gate(problem, moved, **tolerance)

    assert lowered(allowed) and lowered(10 * allowed, bound_tol="1e-5")
    too_much = allowed * Fraction(10**9 + 1, 10**9)
    (violation,) = lowered(too_much).violations
    assert (violation.condition, violation.vertex) == ("x_bounds", vertex)
    assert violation.residual == -too_much
    assert lowered(2 * allowed, atol=100 * allowed**2)


def test_a_component_that_moves_as_a_whole_is_not_free():
    problem = Problem([[0, 1], [2, 3]], [0, 0, 1, -1], fixed={0: 1, 1: 0})
    assert conditions(gate(problem, [901, 900, 1, 0])) == {"x_bounds"}
    assert gate(problem, [1 + 2**-30, 2**-30, 1, 0])


def test_a_move_is_rejected_even_beside_a_good_eta():
    problem = Problem([[0, 1, 2]], [0, 1, 0], fixed={0: 0})
    assert gate(problem, [-1e-9, 1, 0.5], [-1, 1, 0])
    assert conditions(gate(problem, [-1e-3, 1, 0.5], [-1, 1, 0])) == {"x_bounds"}


@pytest.mark.parametrize("level", [10**5, 10**12, 10**40])
@pytest.mark.parametrize("edges", [[[0, 1], [1, 2]], [[0, 1, 3], [1, 2, 3]]])
def test_solve_works_on_until_its_x_would_pass_the_gate(edges, level):
    # The middle is 1/3 above the ends, and E(x*) = 1/6.
    problem = Problem(edges, [0, 1, 0, 0], [1, 2], fixed={0: level, 2: level})
    solution = solve(problem, "1e-9")
    assert solution and solution.verdict.gap <= Fraction(1, 6 * 10**9)
    x = solution.certificate.x
    assert abs(x[1] - level - Fraction(1, 3)) < 2e-5 and gate(problem, x, rtol="1e-9")


@settings(max_examples=40)
@given(modest_problems(), st.sampled_from(RTOLS))
def test_what_solve_certifies_is_within_the_gates_tolerance(solved, rtol):
    stated, best = solved
    solution = solve(parsed(stated), rtol)
    error = solution.verdict.upper - reference.primal(stated, best["x"])
    assert solution and error <= rtol * energy(stated, best["x"])


def test_no_certificate_is_saved_that_check_would_pass_for_a_rejected_x(cli, tmp_path):
    problem, x, saved = (tmp_path / name for name in ("p.json", "x.csv", "c.json"))
    certify.save(Problem([[0, 1], [1, 2]], [0, 1, 0], fixed={0: 10**5, 2: 10**5}), problem)
    x.write_text("100000\n100000.45\n100000\n")
    assert cli("gate", problem, "--x", x, "-o", saved).code == 1 and not saved.exists()
