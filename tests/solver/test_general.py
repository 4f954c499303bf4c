"""Fixed values, masses, bounds and direction, against optima known by hand or from elsewhere."""

from fractions import Fraction

import clarabel
import numpy as np
import pytest
from hypothesis import given, settings
from scipy import sparse

import certify
import hypercert_solver
from hypercert import Directed, InfeasibleError, Problem, solve

from ..certify import cases, general, reference
from .small_problems import small_problem

CHAIN = [Directed([0], [1]), Directed([1], [2])]
BY_HAND = {
    "two fixed ends": ({"edges": [[0, 1], [1, 2]], "fixed": {0: 1, 2: 0}}, [0] * 3, "1/4"),
    "all fixed": ({"edges": [[0, 1, 2]], "fixed": {0: 1, 1: "1/3", 2: 3}}, [0] * 3, "32/9"),
    "downhill": ({"edges": CHAIN, "fixed": {0: 1, 2: 0}}, [0] * 3, "1/4"),
    "uphill": ({"edges": CHAIN, "fixed": {0: 0, 2: 1}}, [0] * 3, 0),
    "one level": ({"edges": [[0, 1, 2], [2, 3]], "fixed": {0: "1/3", 3: "1/3"}}, [0] * 4, 0),
    "held on the floor": ({"edges": [[0, 1, 2]], "at_least": 0, "lam": 1}, [-1, -2, 0], 0),
    "a bound of a third": ({"edges": [[0, 1]], "fixed": {1: 0}, "at_most": "1/3"}, [1, 0], "-5/18"),
    "a tail in its head": ({"edges": [Directed([0, 1], [1, 2])]}, [1, 0, -1], "-1/2"),
    "an edge that nothing can use": ({"edges": [*CHAIN, Directed([3], [0])]}, [1, 0, -1, 0], -1),
    "no edge": ({"edges": [], "mass": [2, 0], "at_most": {1: 5}}, [1, 1], "-21/4"),
    "far from 0": ({"edges": [[0, 1], [1, 2]], "fixed": {0: 10**30, 2: 10**30 + 2}}, [0] * 3, 1),
    # x₁ = 1 and x₂ = ⅓ cost ½·1² + ½·(⅔)² + ½·2·(⅓)² − 5/6, which is c = 0 by chance.
    "energy and demand cancel": (
        {"edges": [[0, 1], [1, 2]], "fixed": {0: 0}, "at_least": {1: 1}, "mass": [0, 0, 2]},
        [0, "5/6", 0],
        0,
    ),
}


@pytest.mark.parametrize("options", [{}, {"rtol": "1e-50"}, {"exact": True}], ids=str)
@pytest.mark.parametrize("name", BY_HAND)
def test_optima_known_by_hand(name, options):
    parts, demand, optimum = BY_HAND[name]
    verdict = solve(Problem(demand=demand, **parts), **options).verdict
    assert verdict and verdict.lower <= certify.exact(optimum) <= verdict.upper


def test_an_optimum_that_nearly_cancels_is_still_found():
    parts, _, _ = BY_HAND["energy and demand cancel"]
    tiny = Fraction(1, 10**100)
    verdict = solve(Problem(demand=[0, Fraction(5, 6) + tiny, 0], **parts)).verdict
    assert verdict and verdict.lower <= -tiny <= verdict.upper


def test_a_large_problem_whose_optimum_cancels_ends_soon():
    parts, demand, _ = BY_HAND["energy and demand cancel"]
    with certify.limits(exact_pins=1):
        solution = solve(Problem(demand=demand, **parts))
    assert solution.verdict.status == "loose" and len(solution.history) < 150
    assert solution.verdict.lower <= 0 <= solution.verdict.upper


def test_a_large_problem_at_rest_takes_no_step():
    edges = [Directed([v], [v + 1, v + 2]) for v in range(30_000)]
    solution = solve(Problem(edges, [0] * 30_002, fixed={0: "1/3", 30_001: 1}))
    assert solution and solution.verdict.upper == 0 and not solution.history


@settings(max_examples=60)
@given(general.solved_problems())
def test_a_planted_optimum_is_enclosed(case):
    problem, best = case
    verdict = solve(cases.read_problem(problem)).verdict
    assert verdict and verdict.lower <= reference.primal(problem, best["x"]) <= verdict.upper


@pytest.mark.parametrize("lam", [0, Fraction(1, 3)])
def test_the_exact_optimum_with_every_kind_of_vertex_and_edge(lam):
    problem, best = general.sample(lam)
    verdict = solve(cases.read_problem(problem), exact=True).verdict
    assert verdict.lower == verdict.upper == reference.primal(problem, best["x"])


@pytest.mark.parametrize(
    ("parts", "demand", "vertices"),
    [
        ({"edges": CHAIN}, [-1, 1, 0], [0]),
        ({"edges": CHAIN, "mass": [0, 1, 0]}, [0, 0, 1], [2]),
        ({"edges": [[0, 1], [2, 3]], "at_least": {0: 0, 2: 0}}, [1, 1, 1, -2], [0, 1]),
        ({"edges": [[0, 1], Directed([1], [2])], "fixed": {2: 0}}, [1, -2, 0], [0, 1]),
    ],
)
def test_the_set_that_leaves_no_optimum(parts, demand, vertices):
    with pytest.raises(InfeasibleError) as raised:
        solve(Problem(demand=demand, **parts))
    assert list(raised.value.vertices) == vertices


def test_a_solver_that_gets_nowhere_returns_a_valid_loose_answer(monkeypatch):
    monkeypatch.setattr(hypercert_solver.interior.iterate.Iterate, "step", lambda self, rule: 0)
    monkeypatch.setattr(hypercert_solver.on_the_network, "sharpened", lambda point: ())
    problem, best = general.sample()
    verdict = solve(cases.read_problem(problem)).verdict
    assert verdict.status == "loose"
    assert verdict.lower <= reference.primal(problem, best["x"]) <= verdict.upper


def clarabel_optimum(problem):
    """The unknowns are x, then the top and the bottom of each edge. None unless it converges."""
    n, m, graph = problem.n, problem.m, problem.hypergraph
    unit = np.eye(n + 2 * m)
    top, bottom = unit[n : n + m], unit[n + m :]
    hessian = (top - bottom).T * problem.weights_array @ (top - bottom)
    hessian[:n, :n] += np.diag(problem.total_mass.floats())
    pins, least, most = unit[graph.pins], problem.at_least, problem.at_most
    rows = [
        (pins - top[graph.pin_edge])[graph.in_tail],
        (bottom[graph.pin_edge] - pins)[graph.in_head],
    ]
    limits = [np.zeros(len(rows[0]) + len(rows[1]))]
    for sign, bound in ((-1, least), (1, most)):
        rows.append(sign * unit[:n][bound.present])
        limits.append(sign * bound.value.floats()[bound.present])
    options, limits = clarabel.DefaultSettings(), np.concatenate(limits)
    options.verbose = False
    found = clarabel.DefaultSolver(
        sparse.csc_matrix(np.triu(hessian)),
        np.append(-problem.demand_array, np.zeros(2 * m)),
        sparse.csc_matrix(np.vstack(rows)),
        limits,
        [clarabel.NonnegativeConeT(len(limits))],
        options,
    ).solve()
    return {"Solved": found.obj_val, "DualInfeasible": -np.inf}.get(str(found.status))


def is_well_scaled(problem):
    vectors = (problem.weights, problem.demand, problem.total_mass)
    values = [
        v for vector in (*vectors, problem.at_least.value, problem.at_most.value) for v in vector
    ]
    return all(0.01 < abs(value) < 100 for value in values if value)


def test_a_sample_agrees_with_clarabel():
    drawn = filter(is_well_scaled, (small_problem(seed, True) for seed in range(800)))
    judged = [(p, optimum) for p in drawn if (optimum := clarabel_optimum(p)) is not None]
    assert len(judged) > 100 and any(optimum == -np.inf for _, optimum in judged)
    for problem, optimum in judged:
        try:
            ours = float(solve(problem).verdict.upper)
        except InfeasibleError:
            ours = -np.inf
        assert ours == pytest.approx(optimum, rel=1e-6, abs=1e-6)
