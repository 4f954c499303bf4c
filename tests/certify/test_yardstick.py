"""Bounds on the energy at the optimum, against that energy and by hand."""

import random
from fractions import Fraction

import pytest

from certify import Certificate, PinVector, Problem, check
from certify.internal import Yardstick, yardstick_of

from . import cases, drawn, general, reference

NOTHING, HAIR = PinVector([], [], []), Fraction(1, 10**40)


def energy(problem, x):
    a, b = reference.bounds(problem)
    free = {v for v in range(len(x)) if v not in a or a[v] != b.get(v)}
    rows = zip(problem["edges"], problem["weights"], strict=True)
    kept = problem | {"weights": [w if reference.pins(edge) & free else 0 for edge, w in rows]}
    masses = reference.total_masses(problem)
    return reference.edges_in_primal(kept, x) + sum(
        Fraction(masses[v] * x[v] ** 2, 2) for v in free
    )


@pytest.mark.parametrize("cost", ["quadratic", "linear"])
def test_the_energy_at_the_optimum_lies_between_the_bounds(cost):
    rng, bounded = random.Random(8), 0
    for _ in range(40):
        problem, best = drawn.solved(rng, cost, counted=True)
        true, step = energy(problem, best["x"]), rng.choice([1, Fraction(1, 50)])
        assert yardstick_of(cases.check(problem, best)) == (true, true)
        y = general.clipped(problem, [x + step * rng.randint(-2, 2) for x in best["x"]])
        verdict = cases.check(problem, best | {"x": cases.centred(problem, y)})
        if verdict.gap:
            at_least, at_most = yardstick_of(verdict)
            assert at_least <= true and (at_most is None or true <= at_most)
            bounded += at_most is not None
    assert bounded >= 5


def one_vertex(y, demand, mass=2, eta=NOTHING, **more):
    return yardstick_of(check(Problem([], [demand], mass=[mass], **more), Certificate([y], eta)))


def test_with_bounds_of_zero_the_energy_is_minus_the_optimum():
    """P = x² − 6x, whose OPT is −9."""
    assert [one_vertex(y, 6, at_least={0: 0}) for y in (2, 7)] == [(8, 9), (0, 9)]


@pytest.mark.parametrize("bounds", [{"at_least": {0: -9}}, {"at_most": {0: 9}}])
def test_otherwise_the_roots_differ_by_the_root_of_the_gap(bounds):
    """P = x² − 6x again. At y the energy is y², and the gap (y − 3)²."""
    assert one_vertex(5, 6, **bounds) == (9, 49)
    assert one_vertex(1, 6, **bounds) == (0, 9)
    assert one_vertex(2, 6, **bounds) == (1, 9)
    assert one_vertex("3/2", 6, **bounds) == (0, 9)


def test_the_lower_bound_is_never_negative():
    assert one_vertex(0, 6, at_least={0: -9}) == (0, 9)


def test_with_no_demand_the_energy_falls_by_at_most_the_gap():
    assert one_vertex(3, 0, at_least={0: 2}) == (4, 9)
    weak = PinVector([0, 0], [0, 1], [9, -9])
    problem = Problem([[0, 1]], [0, 0], mass=[2, 2], at_least={0: 1})
    assert yardstick_of(check(problem, Certificate([1, 1], weak))) == (0, 2)


def test_under_the_linear_cost_the_masses_bound_the_work_of_the_demand():
    """At y the energy is y²/3, the gap (y − 9/2)²/3, and the drift 3·|y − 9/2|."""
    problem = Problem([], [3], mass=["2/3"], cost="linear")
    for y, expected in (
        (6, (Fraction(27, 4), Fraction(33, 2))),
        (Fraction(3, 2), (0, Fraction(39, 4))),
    ):
        assert yardstick_of(check(problem, Certificate([y], NOTHING))) == expected
    thirds = Problem([], ["1/3"], mass=[1], cost="linear")  # The gap is 2/9, and the drift too.
    at_least, at_most = yardstick_of(check(thirds, Certificate([1], NOTHING)))
    assert 0 <= Fraction(1, 18) - at_least < 1e-17 and 0 <= at_most - Fraction(13, 18) < 1e-17


def test_a_demand_with_no_mass_leaves_it_unbounded_unless_it_is_fixed():
    bounds = {"at_least": {0: 0}, "at_most": {0: 1}}
    free = Problem([], [1, 1], mass=[0, 1], cost="linear", **bounds)
    assert yardstick_of(check(free, Certificate([0, 1], NOTHING))) == (0, None)
    fixed = free.replace(at_least={0: 1})
    assert yardstick_of(check(fixed, Certificate([1, 3], NOTHING))) == (0.5, 6.5)


def test_what_the_fixed_values_settle_is_left_out():
    """Vertices 0 and 1 are fixed. Only the edge to vertex 2 counts, with its spread of 1."""
    bounds = {"at_least": {0: 5, 1: 1}, "at_most": {0: 5, 1: 1}}
    problem = Problem([[0, 1], [1, 2]], [0, 0, 3], [7, 3], mass=[1, 0, 0], cost="linear", **bounds)
    eta = PinVector([0, 0, 1, 1], [0, 1, 1, 2], [7, -7, -3, 3])
    assert yardstick_of(check(problem, Certificate([5, 1, 2], eta))) == (3, 3)


def test_a_pass_takes_the_lower_bound_and_a_rejection_the_upper():
    scale, vague = Yardstick(2, 5), Yardstick(2, None)
    errors = [7, 7 + HAIR, 16, 16 + HAIR]
    assert [scale.allows(e, e, 3, 1) for e in errors] == [True, None, None, False]
    assert scale.allows(0, 99, 3, 1) is None
    assert [vague.allows(e, e, 3, 1) for e in (7, 10**9)] == [True, None]
    assert [vague.allows(least, 9, 0, 1) for least in (1, 1 + HAIR)] == [None, False]
    assert vague.allows(9, 9, HAIR, 1) is None
