"""The checker against the plain evaluator."""

from fractions import Fraction

import gmpy2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify import Certificate, LimitError, MalformedError, PinVector, Problem, check, limits

from . import cases, reference

HAIR = Fraction(1, 10**3000)  # Finer than every enclosure.


@settings(max_examples=60)
@given(cases.solved_problems())
def test_an_optimal_pair_has_gap_zero(case):
    verdict = cases.assert_agrees(*case, rtol=0)
    assert verdict and verdict.gap == 0 and verdict.support


@settings(max_examples=60)
@given(cases.feasible_answers())
def test_feasible_answers_enclose_the_optimum_and_tolerances_are_exact(case):
    problem, best, answer = case
    verdict = cases.assert_agrees(problem, answer)
    assert verdict.lower <= reference.primal(problem, best["x"]) <= verdict.upper
    upper = reference.primal(problem, answer["x"])
    gap = upper + reference.dual(problem, answer["eta"])
    parts = verdict.problem, verdict.certificate
    assert check(*parts, atol=gap)
    if gap:
        assert check(*parts, atol=gap * (1 - HAIR)).status == "loose"
    if gap and upper < 0:
        assert check(*parts, gap / -upper / 2, gap / 2)
        assert check(*parts, gap / -upper * (1 - HAIR)).status == "loose"


@settings(max_examples=100)
@given(cases.solved_problems(), st.data())
def test_damaged_certificates_get_the_same_violations(case, data):
    problem, certificate = case
    places = [path for path in cases.paths(certificate) if not cases.holds_a_position(path)]
    for path in data.draw(st.lists(st.sampled_from(places), max_size=3)) if places else ():
        certificate = cases.changed(certificate, path, lambda old: old + data.draw(cases.small))
    cases.assert_agrees(problem, certificate)


def is_well_formed(problem, certificate):
    edges, demand, _ = reference.grounded(problem, certificate["x"])
    flow = certificate["support"]["flow"]
    for pins, m, n in (
        (certificate["eta"], len(problem["edges"]), problem["vertices"]),
        (flow["plus"], len(edges), len(demand)),
        (flow["minus"], len(edges), len(demand)),
    ):
        pairs = list(zip(pins["edge"], pins["vertex"], strict=True))
        if len(set(pairs)) < len(pairs) or not all(0 <= e < m and 0 <= v < n for e, v in pairs):
            return False
    return True


@pytest.mark.parametrize("part", ["x", "eta", "support"])
@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_every_single_change_is_noticed_unless_still_valid(lam, part):
    problem, certificate = cases.sample(lam)
    old, unnoticed = cases.check(problem, certificate), set()
    for path in (path for path in cases.paths(certificate) if path[0] == part):
        for step in (1, -1) if cases.holds_a_position(path) else (Fraction(1, 10**20), -7):
            other = cases.changed(certificate, path, lambda value, step=step: value + step)
            if not is_well_formed(problem, other):
                with pytest.raises(MalformedError):
                    cases.check(problem, other)
                continue
            if part != "support":
                other = cases.without_support(other)
            new = cases.assert_agrees(problem, other)
            if (new.status, new.lower, new.upper) == (old.status, old.lower, old.upper):
                unnoticed.add(path[1:])
    # All that is free: the budget of an idle edge may grow, and a lone vertex takes any potential.
    free = {("budget", 3), ("budget", 5 + 4) if lam else ("potential", "vertex", 4)}
    assert unnoticed == (free if part == "support" else set())


def many_weights(lam, count=60):
    """A path whose weights are distinct 61-bit primes, and a unit flow along it."""
    weights = [int(gmpy2.next_prime(2**60))]
    while len(weights) < count:
        weights.append(int(gmpy2.next_prime(weights[-1])))
    edges = [[v, v + 1] for v in range(count)]
    problem = {"vertices": count + 1, "edges": edges, "lambda": lam}
    problem |= {"weights": [Fraction(w, 3) for w in weights]}
    problem["demand"] = [Fraction(1, 5)] + [0] * (count - 1) + [Fraction(-1, 5)]
    flows = [Fraction(1, 5) + Fraction(bool(lam) * e, 7) for e in range(count)]
    eta = [(e, e + k, f * (1 - 2 * k)) for e, f in enumerate(flows) for k in (0, 1)]
    return problem, {"x": [0] * (count + 1), "eta": cases.pin_vector(eta)}


def test_equal_weights_make_one_term():
    problem = Problem([[0, 1]] * 2, [3, -3], [5, 5])
    eta = PinVector([0, 0, 1, 1], [0, 1] * 2, [1, -1, 2, -2])
    assert check(problem, Certificate([0, 0], eta)).lower == Fraction(-1, 2)
    long = Problem([[0, 1]] * 2, [3, -3], [5 << 3000] * 2)  # Their sum is only enclosed.
    assert -0.501 < check(long, Certificate([0, 0], eta)).lower * 2**3000 <= -0.5


def test_weights_that_repeat_late_are_still_summed_once_each():
    """2,400 unit currents through 600 weights. Apart, their denominators would have 25,000 bits."""
    weights = list(range(1025, 1625)) * 4
    problem = Problem([[0, 1]] * 2400, [2400, -2400], weights)
    eta = PinVector([e // 2 for e in range(4800)], [0, 1] * 2400, [1, -1] * 2400)
    with limits(sum_bits=7000):
        verdict = check(problem, Certificate([0, 0], eta))
        gap = verdict.exact_gap()
    assert gap == sum(Fraction(1, 2 * w) for w in weights)
    assert gap <= verdict.gap <= gap * (1 + Fraction(1, 10**30))


@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_enclosures_tighten_only_as_far_as_the_decision_needs(lam):
    problem, answer = many_weights(lam)
    gap = reference.dual(problem, answer["eta"])
    parts = cases.read_problem(problem), cases.read_certificate(answer)
    for digits, bits in ((1, 700), (100, 1700), (1000, 9000)):
        for sign, status in ((1, "certified"), (-1, "loose")):
            with limits(sum_bits=1):
                verdict = check(*parts, atol=gap * (1 + Fraction(sign, 10**digits)))
            assert verdict.status == status
            assert gap < verdict.gap < gap * (1 + Fraction(1, 10**30))
            assert verdict.gap.denominator.bit_length() < bits
    assert check(*parts, atol=gap).gap == gap
    assert check(*parts, atol=gap).status == "certified"
    assert check(*parts, atol=gap - HAIR).status == "loose"
    with limits(sum_bits=3000), pytest.raises(LimitError, match=r"^the exact value of D\(eta\): "):
        check(*parts, atol=gap)


def test_a_tolerance_at_the_very_end_of_an_enclosure_is_met():
    """With weights that are powers of 2, nothing is lost in rounding down."""
    problem, answer = many_weights(0, 80)
    problem["weights"] = [2**k for k in range(80)]
    assert cases.assert_agrees(problem, answer, 0, reference.dual(problem, answer["eta"]))


@pytest.mark.parametrize("scale", [Fraction(1, 10**100), 10**100])
def test_enclosures_at_any_scale(scale):
    problem, answer = many_weights(0)
    problem["demand"] = [scale * s for s in problem["demand"]]
    answer["eta"]["value"] = [scale * value for value in answer["eta"]["value"]]
    cases.assert_agrees(problem, answer)


def test_few_distinct_weights_give_the_exact_bound_however_many_edges():
    problem, answer = many_weights(0)
    problem["weights"] = problem["weights"][:2] * 30
    assert cases.check(problem, answer).lower == -reference.dual(problem, answer["eta"])


def test_a_lower_bound_alone_needs_no_exact_sum():
    problem, answer = many_weights(0)
    with limits(sum_bits=1):
        verdict = cases.check(problem, answer | {"x": [1] * problem["vertices"]})
    dual = reference.dual(problem, answer["eta"])
    assert verdict.upper is None and dual < -verdict.lower < dual * (1 + Fraction(1, 10**30))


@pytest.mark.parametrize("error", [0, Fraction(1, 10**22), Fraction(1, 10**16)])
def test_a_tiny_gap_is_shown_to_nine_digits_though_the_tolerance_is_wide(error):
    problem, _ = many_weights(0)
    problem, best = cases.solved(problem["edges"], problem["weights"], 0, list(range(61)))
    answer = {"x": [value * (1 + error) for value in best["x"]], "eta": best["eta"]}
    assert (cases.assert_agrees(problem, answer).gap == 0) == (error == 0)


@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_a_certificate_with_everything_wrong_on_more_edges_than_vertices(lam):
    edges, weights = (
        [[0, 1], [1, 2], [2, 0], [0, 1, 2], [1, 0]],
        [Fraction(k, 3) for k in range(1, 6)],
    )
    problem, certificate = cases.solved(edges, weights, lam, [1, Fraction(1, 7), -2])
    for k, path in enumerate(cases.paths(certificate)):
        if not cases.holds_a_position(path):
            error = Fraction((-1) ** (k // 3) * k, 11)
            certificate = cases.changed(certificate, path, lambda old, error=error: old + error)
    assert cases.assert_agrees(problem, certificate).status == "rejected"


@pytest.mark.parametrize("weight", [2**63 - 1, 2**63, 2**64 + 1])
def test_weights_on_both_sides_of_64_bits(weight):
    assert cases.assert_agrees(*cases.solved([[0, 1], [1, 2]], [weight, 1], 0, [0, 1, 3]), rtol=0)
