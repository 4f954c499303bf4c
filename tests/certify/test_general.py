"""Verdicts on problems with masses, bounds and directed edges, and the traps in their contract."""

from fractions import Fraction

import pytest
from hypothesis import given, settings

from certify import (
    Certificate,
    Directed,
    InputError,
    LimitError,
    MalformedError,
    PinVector,
    Problem,
    SupportCertificate,
    SupportFlow,
    Violation,
    check,
    check_support,
    limits,
)
from certify.internal import eta_violations

from . import cases, general, reference
from .test_agreement import HAIR, many_weights

NOTHING = PinVector([], [], [])


def current(amount):
    """From vertex 0 to vertex 1, through edge 0."""
    return PinVector([0, 0], [0, 1], [amount, -amount])


@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_the_sample_has_gap_zero(lam):
    verdict = cases.assert_agrees(*general.sample(lam), rtol=0)
    assert verdict and verdict.problem.constant == reference.constant(general.sample(lam)[0])


@settings(max_examples=80)
@given(general.feasible_answers())
def test_feasible_answers_enclose_the_optimum_and_tolerances_are_exact(case):
    problem, best, answer = case
    assert cases.assert_agrees(problem, best, rtol=0).gap == 0
    verdict = cases.assert_agrees(problem, answer)
    assert verdict.lower <= reference.primal(problem, best["x"]) <= verdict.upper
    upper, lower = reference.primal(problem, answer["x"]), -reference.dual(problem, answer["eta"])
    gap, c, parts = (
        upper - lower,
        reference.constant(problem),
        (verdict.problem, verdict.certificate),
    )
    assert check(*parts, atol=gap)
    if gap:
        assert check(*parts, atol=gap * (1 - HAIR)).status == "loose"
    if gap and (size := max(c - upper, lower - c)) > 0:
        assert check(*parts, gap / size)
        assert check(*parts, gap / size * (1 - HAIR)).status == "loose"


def steps(path):
    is_position = path[0] == "edges" or "vertex" in path or "edge" in path
    return (1, -1) if is_position else (Fraction(1, 10**20), -7)


@pytest.mark.parametrize("part", ["x", "eta"])
@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_every_single_change_to_a_certificate_is_noticed(lam, part):
    (problem, certificate), unnoticed = general.sample(lam), set()
    for path in (path for path in cases.paths(certificate) if path[0] == part):
        for step in steps(path):
            other = cases.changed(certificate, path, lambda value, step=step: value + step)
            pairs = list(zip(other["eta"]["edge"], other["eta"]["vertex"], strict=True))
            if len(set(pairs)) == len(pairs) and all(0 <= e < 5 and v >= 0 for e, v in pairs):
                if cases.assert_agrees(problem, other, rtol=0):
                    unnoticed.add(path)
            else:
                with pytest.raises(MalformedError):
                    cases.check(problem, other)
    # All that is free: with no mass, vertex 3 may move between the extreme pins of its one edge.
    assert unnoticed == ({("x", 3)} if (lam, part) == (0, "x") else set())


@pytest.mark.parametrize(
    "part", ["edges", "weights", "lambda", "mass", "demand", "at_least", "at_most"]
)
@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_every_single_change_to_a_problem_gets_the_plain_verdict(lam, part):
    (problem, certificate), outcomes = general.sample(lam), set()
    for path in (path for path in cases.paths(problem) if path[0] == part):
        for step in steps(path):
            other = cases.changed(problem, path, lambda value, step=step: value + step)
            if reference.is_valid(other):
                outcomes.add(cases.assert_agrees(other, certificate, rtol=0).status)
            else:
                with pytest.raises(InputError):
                    cases.read_problem(other)
    assert outcomes & {"loose", "rejected"}


def test_a_current_against_the_direction_is_rejected():
    """The optimum is −4, with x_1 as high as it may go. The current would prove OPT ≥ −1/2."""
    problem = Problem([Directed([0], [1])], [-1, 1], at_least={0: 0}, at_most={1: 4})
    verdict = check(problem, Certificate([0, 1], current(-1)))
    assert verdict.violations == (Violation("eta_sign", -1, 0, 0), Violation("eta_sign", 1, 0, 1))
    assert check(problem, Certificate([0, 4], NOTHING), 0).upper == -4


def test_a_pin_of_both_sides_takes_either_sign():
    problem = Problem([Directed([0, 1], [0, 1, 2])], [-1, 1, 0])
    assert check(problem, Certificate(["-1/2", "1/2", 0], current(-1)), 0)


@pytest.mark.parametrize(
    ("demand", "bounds", "lower"),
    [
        (2, {"at_most": {0: "1/3"}}, Fraction(-2, 3)),
        (-2, {"at_least": {0: "1/3"}}, Fraction(2, 3)),
        (0, {"at_least": {0: "1/3"}}, 0),
        (0, {"at_most": {0: "1/3"}}, 0),
        (2, {"at_least": {0: "1/3"}}, None),
        (-2, {"at_most": {0: "1/3"}}, None),
    ],
)
def test_with_no_mass_a_bound_takes_up_demand_of_one_sign_only(demand, bounds, lower):
    verdict = check(Problem([], [demand], **bounds), Certificate(["1/3"], NOTHING), 0)
    assert (verdict.lower, bool(verdict)) == (lower, lower is not None)
    assert verdict.violations == (() if verdict else (Violation("balance", -demand, vertex=0),))


@pytest.mark.parametrize(
    ("mass", "lam"), [(0, 0), (1, 0), (0, Fraction(2, 3)), (Fraction(1, 2), 3)]
)
@pytest.mark.parametrize(("a", "b"), [(-3, None), (None, 3), (-3, 3), (3, 3)])
def test_the_term_of_a_vertex_on_both_sides_of_each_turning_point(mass, lam, a, b):
    """The one edge has one pin and weight 1, so M = mass + λ, and η = 0 leaves r = s."""
    bounds = {key: {0: t} for key, t in (("at_least", a), ("at_most", b)) if t is not None}
    for turn in (-3 * (mass + lam), 3 * (mass + lam)):
        for r in (turn + step for step in (-1, Fraction(-1, 7), 0, Fraction(1, 7), 1)):
            problem = Problem([[0]], [r], lam=lam, mass=[mass], **bounds)
            lower, phi = (
                check(problem, Certificate([3], NOTHING)).lower,
                reference.phi(r, mass + lam, a, b),
            )
            assert lower == (None if phi is None else -phi)


def test_the_conditions_on_eta_can_be_asked_alone():
    problem = with_a_constant(0)
    assert list(eta_violations(problem, current(1))) == []
    assert list(eta_violations(problem, current(3))) == [Violation("balance", -2, vertex=1)]


def test_a_point_outside_the_bounds_is_rejected_however_near():
    problem = Problem([], [1, -1], at_most={0: "1/3"}, at_least={1: "-1/3"})
    verdict = check(problem, Certificate([Fraction(1, 3) + HAIR, -1], NOTHING), atol=1)
    assert cases.listed(verdict.violations) == {
        ("x_bounds", None, 0, HAIR),
        ("x_bounds", None, 1, Fraction(-2, 3)),
    }
    assert (verdict.upper, verdict.lower) == (None, Fraction(-2, 3))


def with_a_constant(constant):
    """x_0 = 1 is fixed, and s_0 only adds a constant. P − c = ½(1 − x_1)² + x_1 is least at 0."""
    return Problem([[0, 1]], [-constant, -1], at_least={0: 1}, at_most={0: 1})


@pytest.mark.parametrize("constant", [0, 10**30, -(10**30), Fraction(-1, 2)])
def test_the_tolerance_leaves_out_the_constant_of_the_fixed_vertices(constant):
    """At x_1 = 1/10 the error is 1/200, and OPT − c = 1/2."""
    problem, answer = with_a_constant(constant), Certificate([1, "1/10"], current(1))
    assert problem.constant == constant
    assert check(problem, answer).status == "loose"
    verdict = check(problem, answer, "1/100")
    assert verdict and verdict.allowed == verdict.gap == Fraction(1, 200)
    assert check(problem, answer, "0.00999").status == "loose"
    assert check(problem, answer, "0.00999", rival=[1, 0]).status == "rejected"
    assert check(problem, answer, "1/100", rival=[1, 0])


def test_a_poor_x_does_not_widen_its_own_tolerance():
    """P(x) is huge and OPT is 1/2. Measured by |P(x)|, the error would be just within rtol = 1."""
    verdict = check(with_a_constant(0), Certificate([1, 1000], current(1)), 1)
    assert (verdict.status, verdict.allowed) == ("loose", Fraction(1, 2))
    unproved = check(with_a_constant(0), Certificate([1, 1000], current(2)), 1)
    assert (unproved.lower, unproved.allowed) == (None, 0)


def test_a_weak_eta_does_not_narrow_the_tolerance_that_a_rival_must_beat():
    """OPT = 1 − 1/4 at x = (1, 1/2). x is 1/4 worse, and η = 0 proves only OPT ≥ 1/2."""
    problem = Problem([[0, 1]], [0, 0], mass=[1, 1], at_least={0: 1})
    answer = Certificate([1, 0], NOTHING)
    verdict = check(problem, answer, "1/3", rival=[1, "1/2"])
    assert (verdict.status, verdict.error_at_least) == ("loose", Fraction(1, 4))
    assert check(problem, answer, "0.333", rival=[1, "1/2"]).status == "rejected"


def test_with_no_bound_the_optimum_is_at_most_zero_whatever_the_rival():
    """P = x²/2 gives 2 and 1/2. Were OPT as high as 1/2, this rtol would allow the difference."""
    verdict = check(Problem([], [0], mass=[1]), Certificate([2], NOTHING), 10000, rival=[1])
    assert verdict.violations == (Violation("suboptimal", Fraction(3, 2)),)
    bounded = Problem([], [0], mass=[1], at_least={0: -9})
    assert check(bounded, Certificate([2], NOTHING), 3, rival=[1]).status == "loose"


def test_a_rival_rejects_only_what_is_outside_the_tolerance():
    """P = x²/2 − x has OPT = −1/2. At 0.69 the error is 0.0961 of that, and 0.106 of P(x)."""
    problem, answer = Problem([], [1], mass=[1]), Certificate(["0.69"], NOTHING)
    statuses = [check(problem, answer, rtol, rival=[1]).status for rtol in ("0.0961", "0.09609")]
    assert statuses == ["loose", "rejected"]


def test_past_an_rtol_of_one_a_rival_needs_the_lower_bound_too():
    """OPT = −1/2. At 4 the error is 9/2, of which the rival shows 4."""
    problem = Problem([[0, 1]], [1, 0], mass=[1, 0])
    answer, unproved = Certificate([4, 4], NOTHING), Certificate([4, 4], current(1))

    def beaten(certificate, *tolerances):
        verdict = check(problem, certificate, *tolerances, rival=[0, 0])
        return "suboptimal" in [v.condition for v in verdict.violations]

    assert (beaten(answer, "8.999"), beaten(answer, 9)) == (True, False)
    assert (beaten(answer, 7, "0.999"), beaten(answer, 7, 1)) == (True, False)
    assert (beaten(unproved, 1), beaten(unproved, "1.001")) == (True, False)


def test_a_rival_below_zero_sets_the_size_of_the_optimum_no_higher():
    """c = −10 and OPT = −19/2: the tolerance is 1/2 · rtol, not 10 · rtol."""
    verdict = check(with_a_constant(-10), Certificate([1, 2], current(1)), 3, rival=[1, 0])
    assert verdict.violations == (Violation("suboptimal", 2),)


@pytest.mark.parametrize("rival", [[0, 0], [2, 2]])
def test_a_rival_outside_the_bounds_is_refused(rival):
    """Either would undercut the optimum of its problem, and so reject an exact answer."""
    problem = with_a_constant(1 if rival[0] == 0 else -5)
    with pytest.raises(MalformedError, match=r"^rival\[0\]: outside the bounds of vertex 0$"):
        check(problem, Certificate([1, 0], current(1)), rival=rival)


def test_an_optimum_of_zero_passes_only_exactly_or_with_atol():
    problem = Problem([[0, 1]], [0, 0], at_least={0: "1/3"})
    assert check(problem, Certificate(["1/3", "1/3"], NOTHING))
    near = Certificate(["1/3", 1 / 3], NOTHING)
    assert (check(problem, near).status, bool(check(problem, near, atol="1e-30"))) == (
        "loose",
        True,
    )


@pytest.mark.parametrize("shift", [10**40, -(10**40)])
def test_enclosures_hold_where_the_bounds_terms_cancel_the_rest(shift):
    """Both ends of a path are fixed, so D is a sum of many fractions less a term twice as large."""
    problem, answer = many_weights(0)
    ends = {"vertex": [0, 60], "value": [shift + Fraction(1, 10**17), shift]}
    problem |= {"version": 2, "demand": [0] * 61, "at_least": ends, "at_most": ends}
    answer["x"] = [ends["value"][0]] + [shift] * 60
    gap = cases.assert_agrees(problem, answer).exact_gap()
    for sign, status in ((1, "certified"), (-1, "loose")):
        with limits(sum_bits=1):
            verdict = cases.check(problem, answer, atol=gap * (1 + Fraction(sign, 10**100)))
        assert verdict.status == status and verdict.gap > gap


def test_a_relative_tolerance_is_decided_for_the_exact_dual_value():
    """Here the tolerance grows with the lower bound, so an enclosure moves both sides."""
    problem, answer = many_weights(0)
    ends = {"vertex": [0, 60], "value": [Fraction(1, 10**16), 0]}
    problem |= {"version": 2, "demand": [0] * 61, "at_least": ends, "at_most": ends}
    answer["x"] = [Fraction(1, 10**16)] + [0] * 60
    upper, lower = reference.primal(problem, answer["x"]), -reference.dual(problem, answer["eta"])
    assert lower > 0
    for factor, status in ((1, "certified"), (1 - HAIR, "loose")):
        assert cases.check(problem, answer, (upper - lower) / lower * factor).status == status


@pytest.mark.parametrize(
    "new", [{"mass": [1, 0]}, {"at_most": {0: 5}}, {"edges": [Directed([0], [1])]}]
)
def test_support_flows_are_refused(new):
    problem = Problem(**{"edges": [[0, 1]], "demand": [0, 0]} | new)
    flow = SupportFlow([0, 0], [0], [0], [0], NOTHING, NOTHING)
    with pytest.raises(MalformedError, match=r"^support flows \(--support\) do not apply"):
        check(problem, Certificate([0, 0], NOTHING, flow, [0]))
    with pytest.raises(MalformedError, match=r"^support flows \(--support\) do not apply"):
        check_support(problem, SupportCertificate([0, 0], flow), [0])


LONG = 2**3047  # 1,000 bits past what is free


@pytest.mark.parametrize(
    "new",
    [
        {"mass": [Fraction(1, LONG), 0]},
        {"at_least": {0: Fraction(-1, LONG)}},
        {"at_most": {0: Fraction(1, LONG)}},
        {"mass": [1, 1], "lam": LONG},
    ],
    ids=lambda new: " ".join(new),
)
def test_long_numbers_in_the_new_vectors_count_at_every_vertex_and_pin(new):
    problem, answer = Problem([[0, 1]], [0, 0], **new), Certificate([0, 0], NOTHING)
    with limits(total_bits=2008_000):
        assert check(problem, answer)
    with limits(total_bits=2007_999), pytest.raises(LimitError, match="and the answer"):
        check(problem, answer)


def test_long_numbers_are_refused_before_the_bounds_are_compared():
    long = {"over": LONG, "values": [1]}
    body = {"version": 2, "vertices": 50, "edges": [], "demand": [0] * 50}
    body |= {key: {"vertex": [0], "value": long} for key in ("at_least", "at_most")}
    with limits(total_bits=200_000):
        assert cases.read_problem(body).fixed.sum() == 1
    with (
        limits(total_bits=199_999),
        pytest.raises(LimitError, match=r"^the numbers of the problem: "),
    ):
        cases.read_problem(body)


def test_a_long_lambda_costs_the_papers_problems_nothing():
    with limits(total_bits=1):
        assert check(Problem([[0, 1]], [0, 0], lam=LONG), Certificate([0, 0], NOTHING))
