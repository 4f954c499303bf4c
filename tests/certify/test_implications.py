"""What a gap implies, against known optima."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify import Certificate, InputError, PinVector, Problem, check

from . import cases, general, reference


def assert_shares_follow_the_split(problem, answer):
    verdict, x, eta = cases.check(problem, answer), answer["x"], answer["eta"]
    by_edge, by_vertex = [], []
    for e, (edge, w) in enumerate(zip(problem["edges"], problem["weights"], strict=True)):
        own = [(v, value) for f, v, value in reference.entries(eta) if f == e]
        r, mass = reference.spread(edge, x), Fraction(sum(abs(value) for _, value in own), 2)
        by_edge.append((w * r - mass) ** 2 / (2 * w) + mass * r - sum(a * x[v] for v, a in own))
    for v, (mass, phi) in enumerate(
        zip(reference.total_masses(problem), reference.phis(problem, eta), strict=True)
    ):
        unmet = problem["demand"][v] - reference.aggregate(eta, v)
        by_vertex.append(Fraction(mass * x[v] ** 2, 2) + phi - unmet * x[v])
    assert (verdict.edge_shares(), verdict.vertex_shares()) == (by_edge, by_vertex)
    assert min(by_edge + by_vertex, default=0) >= 0
    assert sum(by_edge + by_vertex) == verdict.exact_gap()


@settings(max_examples=40)
@given(cases.feasible_answers() | general.feasible_answers())
def test_shares_are_not_negative_and_sum_to_the_gap(case):
    assert_shares_follow_the_split(case[0], case[2])


@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_shares_of_a_poor_answer(lam):
    problem, best = cases.sample(lam)
    x = cases.centred(problem, [Fraction(v * v, 5) for v in range(7)])
    assert_shares_follow_the_split(problem, {"x": x, "eta": best["eta"]})


@settings(max_examples=40)
@given(cases.feasible_answers())
def test_bregman_and_energy_bounds_hold(case):
    problem, best, answer = case
    verdict, x, star = cases.check(problem, answer), answer["x"], best["x"]
    optimum, energy_only = reference.primal(problem, star), problem | {"demand": [0] * len(x)}
    bregman = reference.primal(energy_only, x) - reference.primal(energy_only, star)
    bregman -= sum(s * (a - b) for s, a, b in zip(problem["demand"], x, star, strict=True))
    assert 0 <= bregman == verdict.upper - optimum <= verdict.bregman_bound()
    distance = sum(
        w * (reference.spread(edge, x) - reference.spread(edge, star)) ** 2
        for edge, w in zip(problem["edges"], problem["weights"], strict=True)
    )
    assert distance <= verdict.energy_distance_bound()
    low, high = verdict.response_bounds()
    assert low <= -2 * optimum <= high


@settings(max_examples=30)
@given(cases.feasible_answers(cases.solved_problems(lams=st.just(0), sizes=(2, 2))))
def test_on_a_graph_the_error_is_half_the_squared_laplacian_norm(case):
    problem, best, answer = case
    verdict = cases.check(problem, answer)
    error = [a - b for a, b in zip(answer["x"], best["x"], strict=True)]
    weighted = zip(problem["edges"], problem["weights"], strict=True)
    squared_norm = sum(w * (error[u] - error[v]) ** 2 for (u, v), w in weighted)
    assert 2 * (verdict.upper - reference.primal(problem, best["x"])) == squared_norm
    assert squared_norm <= verdict.energy_distance_bound()


@settings(max_examples=40)
@given(cases.feasible_answers(cases.solved_problems(lams=cases.positive)))
def test_error_bars_hold_the_minimizer(case):
    problem, best, answer = case
    verdict = cases.check(problem, answer)
    errors = [abs(a - b) for a, b in zip(answer["x"], best["x"], strict=True)]
    squared = sum(d * e * e for d, e in zip(reference.degrees(problem), errors, strict=True))
    assert squared <= verdict.squared_distance_bound() <= verdict.distance_bound() ** 2
    assert all(e <= bar for e, bar in zip(errors, verdict.error_bars(), strict=True))


def test_every_bound_is_tight_on_one_vertex():
    """d = 4/9, λ = 3 and s = 4 put the minimizer at 3, with OPT = −6. At x = 1 the gap is 8/3."""
    problem = Problem([[0]], [4, 0], ["4/9"], 3)
    verdict = check(problem, Certificate([1, 0], PinVector([], [], [])))
    assert verdict.gap == verdict.bregman_bound() == Fraction(8, 3)
    assert verdict.energy_distance_bound() == Fraction(16, 3)
    assert verdict.squared_distance_bound() == Fraction(16, 9)
    assert verdict.response_bounds() == (Fraction(20, 3), 12)
    assert 0 <= verdict.distance_bound() - Fraction(4, 3) < Fraction(1, 2**58)
    bar, isolated = verdict.error_bars()
    assert 0 <= bar - 2 < Fraction(1, 2**57) and isolated == 0


IMPLICATIONS = (
    "exact_gap edge_shares vertex_shares bregman_bound energy_distance_bound "
    "squared_distance_bound distance_bound error_bars response_bounds"
)


@pytest.mark.parametrize("name", IMPLICATIONS.split())
def test_nothing_follows_where_no_gap_was_proved(name):
    verdict = check(Problem([[0]], [1], lam=1), Certificate([0], PinVector([0], [0], [1])))
    with pytest.raises(InputError, match="no gap was proved"):
        getattr(verdict, name)()


def test_there_are_no_error_bars_without_regularization():
    verdict = check(Problem([[0]], [0]), Certificate([0], PinVector([], [], [])))
    with pytest.raises(InputError, match="only when lambda > 0"):
        verdict.error_bars()


@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_shares_of_a_poor_answer_to_a_general_problem(lam):
    problem, best = general.sample(lam)
    x = cases.centred(problem, general.clipped(problem, [Fraction(v - 4, 5) for v in range(13)]))
    eta = general.as_pins({(3, 5): Fraction(1, 9), (3, 2): Fraction(-1, 9)}) if lam else best["eta"]
    assert_shares_follow_the_split(problem, {"x": x, "eta": eta})


@settings(max_examples=40)
@given(general.feasible_answers())
def test_bars_and_energy_hold_the_minimizer_of_a_general_problem(case):
    problem, best, answer = case
    verdict, x, star = cases.check(problem, answer), answer["x"], best["x"]
    distance = sum(
        w * (reference.spread(edge, x) - reference.spread(edge, star)) ** 2
        for edge, w in zip(problem["edges"], problem["weights"], strict=True)
    )
    assert distance <= verdict.energy_distance_bound()
    masses = reference.total_masses(problem)
    if any(masses):
        for v, bar in enumerate(verdict.error_bars()):
            assert masses[v] == 0 if bar is None else abs(x[v] - star[v]) <= bar


def test_which_vertices_have_a_bar():
    """Only vertex 0 is off: x = 1 against 3, at a mass of 4/9. So the gap is 8/9."""
    mass, demand = ["4/9", "16/9", "1/9", 0, 0, 0, 0, 0], ["4/3", 0, 0, 0, 0, 0, 0, 0]
    bounds = {"at_least": {2: 0, 3: 0, 4: 0}, "at_most": {2: 0, 3: 0}}
    problem = Problem([[5, 6]], demand, mass=mass, **bounds)
    verdict = check(problem, Certificate([1] + [0] * 7, PinVector([], [], [])))
    assert verdict.gap == Fraction(8, 9)
    assert verdict.error_bars() == [2, 1, 0, 0, None, None, None, 0]


def test_a_bar_counts_lambda_and_is_zero_where_x_is_settled():
    none = PinVector([], [], [])
    assert check(Problem([[0]], [4], ["4/9"], 3), Certificate([1], none)).error_bars() == [2]
    fixed = check(Problem([], [0], at_least={0: 1}, at_most={0: 1}), Certificate([1], none))
    assert fixed.error_bars() == [0]
    assert check(Problem([], [0], lam=1), Certificate([0], none)).error_bars() == [0]
    heavy = check(
        Problem([], [0], mass=[1], at_least={0: 1}, at_most={0: 1}), Certificate([1], none)
    )
    assert heavy.error_bars() == [0]


def test_a_mass_gives_a_bar_but_no_distance_in_the_norm_of_the_degrees():
    verdict = check(Problem([], [3], mass=[1]), Certificate([1], PinVector([], [], [])))
    assert verdict.error_bars() == [2]
    with pytest.raises(InputError, match="only when lambda > 0"):
        verdict.distance_bound()
