"""A reduction changes the time of a solve, and not its answer. Optima are worked by hand."""

from fractions import Fraction

import pytest
from gmpy2 import mpq

from benchmarks.cases import Case
from benchmarks.hard_cases import far_bounds
from hypercert import Directed, InfeasibleError, Problem, solve
from hypercert_solver.presolve import without_extreme_weights
from hypercert_solver.request import Request


def test_bounds_that_are_never_reached_cost_no_step():
    bounded, free = solve(far_bounds(3000)), solve(Case("grid", "pair", 3000).problem())
    assert bounded and bounded.history == free.history and bounded.x.tolist() == free.x.tolist()


def test_a_far_bound_leaves_a_near_one_in_force():
    problem = Problem([[0, 1, 2]], [1, 0, -1], at_least=0, at_most=[0.25, 1e20, 1e20])
    assert solve(problem, exact=True).verdict.upper == Fraction(1, 32) - Fraction(1, 4)


@pytest.mark.parametrize(
    ("edges", "demand", "options"),
    [
        ([[0, 1, 2]], [1, 0, 0], {}),
        ([Directed([1], [0]), [1, 2]], [1, 0, 0], {"fixed": {2: 0}}),
        ([[0, 1], [1, 2], [1, 2]], [1, 0, 0], {"fixed": {2: 0}, "weights": ["1e-30", 1, 1]}),
    ],
    ids=["unbalanced", "no way out", "a faint edge"],
)
def test_a_far_bound_that_is_reached_holds(edges, demand, options):
    solution = solve(Problem(edges, demand, at_most={0: 10**20}, **options), exact=True)
    assert solution and solution.certificate.x[0] == 10**20


@pytest.mark.parametrize("lam", [0, 1])
def test_idle_components_stay_at_zero(lam):
    edges = [[0, 1, 2], [2, 3], [5, 8], [9, 10, 11, 12]]
    solution = solve(Problem(edges, {5: 1, 8: -1}, lam=lam, vertices=20), exact=True)
    level = Fraction(1, 2 + lam)
    assert list(solution.certificate.x) == [level * ((v == 5) - (v == 8)) for v in range(20)]


def test_no_optimum_is_reported_at_the_vertices_of_the_whole():
    problem = Problem([[0, 1, 2], [2, 3, 4], Directed([6], [7])], {6: -1, 7: 1}, vertices=8)
    with pytest.raises(InfeasibleError) as caught:
        solve(problem)
    assert list(caught.value.vertices) in ([6], [7])


def test_edges_of_fixed_pins_do_not_hide_the_rest():
    """The first two edges have an energy of 2e200 and 0.5e200; the third runs uphill."""
    big = 10**100
    edges = [[0, 1, 2], Directed([1], [0, 2]), Directed([0], [2]), [1, 3, 4]]
    problem = Problem(edges, {3: 1}, fixed={0: -big, 1: 0, 2: big})
    solution = solve(problem)
    assert solution and solution.x[3] == pytest.approx(1, abs=1e-4) and len(solution.history) < 15
    assert solve(problem, exact=True).verdict.upper == Fraction(5 * big**2 - 1, 2)


@pytest.mark.parametrize("level", [10**5, Fraction(-(10**30), 7)])
def test_a_level_that_all_fixed_values_share_costs_no_step(level):
    graph, sign = Case("random", "pair", 5000).problem().hypergraph, 1 if level > 0 else -1
    low, high = (solve(Problem(graph, {}, fixed={0: c, 1: c + sign})) for c in (0, level))
    assert high and high.history == low.history
    assert [float(x - mpq(level)) for x in high.certificate.x] == pytest.approx(low.x, abs=1e-6)


def test_a_component_with_a_mass_keeps_its_level():
    problem = Problem([[0, 1], [2, 3]], {1: 1}, fixed={0: 1000, 2: 1000}, mass={3: 1})
    assert list(solve(problem, exact=True).certificate.x) == [1000, 1001, 1000, 500]


def test_merging_refuses_a_counted_edge():
    problem = Problem([[0, 1, 2, 3]], [1, 0, 0, -1], split="star")
    with pytest.raises(ValueError, match="undirected ranges"):
        next(without_extreme_weights(Request(problem, mpq(1), mpq(0), False, print), None))
