"""Shapes and scales on which a solver in doubles can stall. Steps stand in for time."""

from fractions import Fraction

import numpy as np
import pytest

import certify
import hypercert_solver
from benchmarks.cases import Case, generate
from benchmarks.hard_cases import HARD_CASES, directed_grid, gaussian_neighbours, obstacle_strip
from hypercert import Hypergraph, Problem, solve
from hypercert_solver import proposing
from hypercert_solver.graphs import Forest
from hypercert_solver.interior import FirstGuess, iterate, stopping
from hypercert_solver.interior.start import Start
from hypercert_solver.laplacian import Factor
from hypercert_solver.network import Bounds, lift
from hypercert_solver.rounding import one_way

from . import fuzzing
from .small_problems import tiny_pair_problems
from .structured_problems import shaped_problem, structured_problem


@pytest.mark.parametrize(("name", "optimum"), [("two-edges", "-1/20"), ("three-edges", "-1/200")])
def test_an_edge_that_carries_nothing_does_not_stall_the_exact_optimum(fixtures, name, optimum):
    solution = solve(certify.load_problem(fixtures / "solver" / f"{name}.json"), exact=True)
    assert solution.verdict.lower == solution.verdict.upper == certify.exact(optimum)
    assert len(solution.history) <= 40


def test_a_slice_of_the_tiny_hypergraphs_is_solved_exactly_and_at_once():
    solutions = [solve(problem, exact=True) for problem in tiny_pair_problems(0, 701)]
    assert len(solutions) > 100 and all(s and len(s.history) <= 40 for s in solutions)


@pytest.mark.parametrize("pins", [2000, 5000])  # Without the first-order method, and with it.
@pytest.mark.parametrize("name", HARD_CASES)
def test_a_hard_shape_takes_few_steps(name, pins):
    solution = solve(HARD_CASES[name][0](pins))
    assert solution and len(solution.history) <= 40


def test_the_first_offer_passes_where_x_lies_far_above_bounds_of_zero():
    problem = obstacle_strip(3000)
    offers = hypercert_solver.proposals(problem, certify.exact("1e-9"), 0, False, lambda gap: None)
    assert certify.check(problem, next(offers).certificate)


def test_a_start_that_is_far_too_low_is_raised():
    """The demand sums to less than 0, so the guess at x is 0; yet it rises at most vertices."""
    strip = obstacle_strip(30_000)
    demand = -np.bincount(strip.hypergraph.pins)
    demand[strip.n // 2] += 28_000
    solution = solve(strip.replace(demand=demand), rtol="1e-5")
    assert solution and len(solution.history) <= 36


@pytest.mark.parametrize("digits", [55, 80, 200, 300])
@pytest.mark.parametrize("options", [{}, {"support": True}], ids=str)
def test_gaussian_weights(digits, options):
    solution = solve(gaussian_neighbours(2000, digits), **options)
    assert solution and len(solution.history) <= 50


@pytest.mark.parametrize("seed", [0, 1])
def test_the_large_first_flows_of_gaussian_weights_leave_no_trace(seed):
    solution = solve(gaussian_neighbours(20_000, seed=seed))
    assert solution and len(solution.history) <= 16


@pytest.mark.parametrize("pins", [10_000, 20_000, 50_000])
def test_the_first_offer_passes_though_arcs_begin_to_carry_in_the_last_step(pins):
    """A refused offer costs a restart: at millions of pins, twice the memory."""
    problem = Case("spread", "pair", pins).problem()
    offers = hypercert_solver.proposals(problem, certify.exact("1e-9"), 0, False, lambda gap: None)
    assert certify.check(problem, next(offers).certificate)


@pytest.mark.parametrize("seed", [1, 2])
def test_stiff_edges_between_slack_arcs_do_not_end_the_first_run(seed):
    gaps = [step.log10_gap for step in solve(directed_grid(20_000, seed)).history]
    near_the_end = next(i for i, gap in enumerate(gaps) if gap < -5)
    assert max(gaps[near_the_end:]) < -4.5 and gaps[-1] < -9


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_nor_do_large_edges_with_weights_over_14_digits(seed, monkeypatch):
    monkeypatch.delattr(stopping, "ScaleByLink")
    graph, rng = generate("power-law", 30_000), np.random.default_rng(seed)
    weights, demand = 10 ** rng.uniform(-7, 7, graph.m), rng.integers(-100, 101, graph.n)
    demand[0] -= demand.sum()
    graph = Hypergraph.from_arrays(graph.n, graph.starts, graph.pins, weights)
    assert solve(Problem(graph, demand))


@pytest.mark.parametrize("demand", ["pair", "dense"])
def test_nor_does_an_excess_that_blocks_the_late_steps(demand, monkeypatch):
    step, steps = iterate.Iterate.step, []

    def step_after_a_shock(it, rule):
        steps.append(rule)
        if len(steps) == 8:  # Some arcs gain much flow, with their products and drops unchanged.
            flow, slack, mismatch, _ = it.arcs
            extra = flow.max() / 10 * (np.arange(len(flow)) % 97 == 0)
            flow += extra
            mismatch += slack * extra / flow
            slack *= 1 - extra / flow
            it.system.add(it.excess, -extra)
        return step(it, rule)

    monkeypatch.setattr(iterate.Iterate, "step", step_after_a_shock)
    monkeypatch.delattr(stopping, "ScaleByLink")
    assert solve(Case("grid", demand, 3000).problem()) and 12 < len(steps) <= 30


@pytest.mark.parametrize("seed", [7, 20, 40])
def test_nor_does_a_wide_box_that_x_must_cross(seed, monkeypatch):
    monkeypatch.delattr(stopping, "ScaleByLink")
    graph, rng = generate("power-law", 10_000), np.random.default_rng(seed)
    weights, demand = 10 ** rng.uniform(-3, 3, graph.m), rng.integers(-100, 101, graph.n)
    graph = Hypergraph.from_arrays(graph.n, graph.starts, graph.pins, weights)
    least, most = (dict.fromkeys(range(graph.n), bound) for bound in (-10_000, 10_000))
    assert solve(Problem(graph, demand, at_least=least, at_most=most))


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_a_directed_grid_needs_few_steps_and_no_repair(seed, monkeypatch):
    """Its first offer has no pin far beyond a heavy edge, and no flow that runs backward."""
    monkeypatch.delattr(one_way, "send_forward")
    problem, gaps = directed_grid(20_000, seed), []
    offers = hypercert_solver.proposals(problem, certify.exact("1e-9"), 0, False, gaps.append)
    assert certify.check(problem, next(offers).certificate) and len(gaps) <= 26


def test_the_mismatch_stays_true_through_a_scale_up(monkeypatch):
    """Round any cycle of links, the true drops sum to 0."""
    problem = directed_grid(400)
    network = lift(problem, Bounds.of(problem))
    it = Start(FirstGuess(network), []).state(banded=False, dominating=False).iterate
    monkeypatch.setattr(iterate, "_BLOCKED", 2)
    it.step(iterate.LONG)
    drop = np.append(it.arcs.slack + it.arcs.mismatch, it.drop)
    forest = Forest(np.arange(len(drop)), network.high, network.low, network.nodes)
    potential = forest.potentials(drop[forest.links])
    across = potential[network.high] - potential[network.low]
    assert it.scale_ups == 1 and across == pytest.approx(drop, abs=1e-9 * drop.max())


def test_a_run_that_rounding_errors_have_swamped_ends_at_once(monkeypatch):
    methods = [m for m in proposing.METHODS if getattr(m, "name", None) == "interior-point"]
    monkeypatch.setattr(proposing, "METHODS", methods)
    name, problem = structured_problem(358, False)
    assert name == "large graded, 1e20, spread, lambda 1e12"
    solution = solve(problem)
    assert solution and len(solution.history) <= 14


def test_the_banded_solve_stops_at_its_rounding_level():
    name, problem = structured_problem(961, False)
    assert name == "line graded, 1e300, dense, lambda 1e-12"
    solution = solve(problem)
    assert solution and len(solution.history) <= 16


@pytest.mark.parametrize("seed", [46734, 10137, 23814])
def test_the_exact_optimum_needs_no_digit_of_the_smallest_currents(seed):
    ((_, problem, mode),) = fuzzing.cases("small", [seed])
    solution = solve(problem, **mode)
    assert solution.verdict.gap == 0 and len(solution.history) <= 40


def test_a_run_whose_conductances_turn_to_nan_gives_way_to_the_next():
    ((_, problem, mode),) = fuzzing.cases("small", [88375])
    assert mode == {"exact": True} and fuzzing.outcome(problem, mode) == "certified"


def test_so_does_one_whose_flows_do_while_its_energy_is_finite():
    ((_, problem, mode),) = fuzzing.cases("small", [105333])
    assert fuzzing.outcome(problem, mode) == "certified"


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_the_factor_refuses_what_its_kernels_cannot_sort(bad):
    high, low = np.array([[0, 0, 0], [1, 2, 3]], np.uint32)
    with pytest.raises(FloatingPointError):
        Factor(4).factorize(high, low, np.array([1, bad, 2]))


@pytest.mark.parametrize("lam", [0, "1e-900"])
def test_every_band_of_a_ladder_of_scales_counts(lam):
    """Edge k weighs 4^−10k and carries 2^−10k, so that each has an energy of ½."""
    edges = [[2 * k, 2 * k + 1, 2 * k + 2] for k in range(60)]
    demand = [0] * 121
    for k in range(60):
        demand[2 * k] += Fraction(1, 2 ** (10 * k))
        demand[2 * k + 2] -= Fraction(1, 2 ** (10 * k))
    solution = solve(Problem(edges, demand, [Fraction(1, 4 ** (10 * k)) for k in range(60)], lam))
    assert solution and float(solution.verdict.upper) == pytest.approx(-30, rel=1e-9)
    assert len(solution.history) <= 20


@pytest.mark.parametrize("options", [{}, {"lam": "1e-3"}, {"at_least": -1}], ids=str)
def test_a_vertex_on_a_faint_edge_stays_between_the_others(options):
    graph = gaussian_neighbours(1500).hypergraph
    heavy = int(graph.weights.numerators.argmax())
    u, v = graph.edges[heavy][:2]
    x = solve(Problem(graph, [0] * graph.n, fixed={u: 1, v: 0}, **options)).x
    assert x.min() >= 0 and x.max() <= 1


@pytest.mark.parametrize("general", [False, True])
def test_a_slice_of_the_long_run(general):
    problems = [structured_problem(seed, general, 1500)[1] for seed in range(10)]
    outcomes = [fuzzing.outcome(problem, {}) for problem in problems]
    numbers = [number for number in range(240) if (number % 3 == 0) == general]
    outcomes += [fuzzing.outcome(*case[1:]) for case in fuzzing.cases("small", numbers)]
    assert set(outcomes) == ({"certified", "no optimum"} if general else {"certified"})


@pytest.mark.parametrize("seed", range(8))
def test_each_awkward_shape_of_the_long_run(seed):
    assert fuzzing.outcome(*shaped_problem(seed, 1500)[1:]) == "certified"


def test_the_long_run_counts_a_slow_solve_as_a_finding(monkeypatch):
    def dawdling(*arguments, report, **options):
        for _ in range(250):
            report(0.0)
        return proposals(*arguments, report=report, **options)

    proposals, problem = hypercert_solver.proposals, Problem([[0, 1, 2]], [1, 0, -1])
    assert fuzzing.outcome(problem, {}) == "certified"
    monkeypatch.setattr(hypercert_solver, "proposals", dawdling)
    assert "20 times the usual steps" in fuzzing.outcome(problem, {})
