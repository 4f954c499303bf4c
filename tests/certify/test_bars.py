"""Bounds at every vertex, against the least and the greatest exact minimizer."""

import functools
import random
from collections import Counter
from fractions import Fraction

import pytest

import certify
from certify import (
    Barrier,
    Bound,
    Certificate,
    Counted,
    Enclosure,
    InputError,
    LimitError,
    MalformedError,
    PinVector,
    Problem,
    Vector,
    VertexProof,
    check,
    limits,
)
from certify.internal import describe, summary, x_error
from certify.model import Scaled
from certify.proof import enclosure

from . import cases, drawn, reference

KINDS = [
    ("quadratic", False, 2),
    ("quadratic", False, 5),
    ("linear", False, 5),
    ("linear", True, 5),
]
NOTHING, HAIR = PinVector([], [], []), Fraction(1, 10**40)
STEPS = [0, 0, Fraction(1, 50), Fraction(1, 3), 1, 3]


def poor_barrier(rng, problem, best, anchors, sign, plain):
    """A point far from the optimum, and currents that are pushed about until its slopes suit.

    Some suit the other side instead, and some are left as they are drawn.
    """
    a, b = reference.held_bounds(problem, best["x"], anchors)
    behind, ahead = (a, b) if sign > 0 else (b, a)
    u = [x + rng.choice([1, 1, -1]) * sign * rng.choice(STEPS) for x in best["x"]]
    for v, bound in behind.items():
        u[v] = u[v] if sign * (u[v] - bound) >= 0 or rng.random() < 0.05 else bound
    eta, masses, aim = best["eta"], reference.total_masses(problem), sign * rng.choice([1, 1, -1])
    for _ in range(25):
        g = reference.slopes(problem, u, reference.driven(problem, u) if plain else eta)
        wanting = [v for v in range(len(u)) if v not in ahead or sign * (u[v] - ahead[v]) < 0]
        wanting = [v for v in wanting if aim * g[v] < 0 or (g[v] == 0 and rng.random() < 0.7)]
        if not wanting:
            break
        v, spare = rng.choice(wanting), aim * rng.choice(STEPS[2:4])
        if v in ahead:
            u[v] = ahead[v]
        elif masses[v] or (plain and reference.degrees(problem)[v]):
            u[v] += (spare - g[v]) / (masses[v] or reference.degrees(problem)[v])
        else:
            eta = drawn.pushed(rng, problem, eta, spare - g[v] if aim * g[v] < 0 else spare / 9, v)
    return {"u": u} if plain else {"u": u, "eta": eta}


@functools.cache
def trials():
    """Problems, certificates with one poor barrier, the side of that, and the extreme minimizer."""
    rng, found = random.Random(7), []
    for cost, counted, widest in KINDS * 45:
        problem, best = drawn.solved(rng, cost, counted, widest)
        parts = [part for part in reference.floating(problem) if rng.random() < 0.9]
        anchors = [rng.choice(sorted(part)) for part in parts]
        for side, sign in (("below", -1), ("above", 1)):
            extreme = drawn.farthest_minimizer(problem, best["x"], anchors, sign)
            bars = {name: {"u": best["x"], "eta": best["eta"]} for name in ("below", "above")}
            bars |= {side: poor_barrier(rng, problem, best, anchors, sign, widest == 2)}
            found.append((problem, best | {"bars": bars | {"anchors": anchors}}, sign, extreme))
    return found


def false_bounds():
    for problem, answer, sign, extreme in trials():
        if proved := cases.check(problem, answer).enclosure:
            bound = proved.upper if sign > 0 else proved.lower
            yield from (
                v
                for v, x in enumerate(extreme)
                if bound.present[v] and sign * (x - bound.value[v]) > 0
            )


def test_the_bounds_hold_the_least_and_the_greatest_minimizer():
    assert list(false_bounds()) == []


def test_a_dropped_slack_is_caught(monkeypatch):
    monkeypatch.setattr(enclosure, "_slack", lambda *_: 0)
    assert next(false_bounds(), None) is not None


def test_a_slope_of_the_wrong_sign_is_caught(monkeypatch):
    def negated(*arguments, right=enclosure._slopes):
        g = right(*arguments)
        return Scaled(-g.numerators, g.denominator)

    monkeypatch.setattr(enclosure, "_slopes", negated)
    assert next(false_bounds(), None) is not None


def test_the_conditions_and_the_bounds_are_those_of_the_manual():
    seen = Counter()
    for problem, answer, sign, extreme in trials():
        verdict = cases.assert_agrees(problem, answer)
        seen.update(v.condition for v in verdict.violations)
        if verdict.violations:
            assert verdict.enclosure is verdict.x_error is None
            continue
        barrier = answer["bars"]["above" if sign > 0 else "below"]
        u, eta = barrier["u"], barrier.get("eta") or reference.driven(problem, barrier["u"])
        slack, masses = reference.slack(problem, u, eta), reference.total_masses(problem)
        ahead = reference.held_bounds(problem, answer["x"], answer["bars"]["anchors"])[sign > 0]
        bound = verdict.enclosure.upper if sign > 0 else verdict.enclosure.lower
        for v, g in enumerate(reference.slopes(problem, u, eta)):
            reaches = [slack / abs(g)] if sign * g > 0 else []
            reaches += [(2 * slack / masses[v]) ** 0.5] if masses[v] else []
            reaches += [sign * (ahead[v] - u[v])] if v in ahead else []
            assert bound.present[v] == bool(reaches)
            if reaches:
                assert float(sign * (bound.value[v] - u[v])) == pytest.approx(
                    min(reaches), abs=1e-9
                )
            if reaches and v not in ahead and not masses[v]:
                seen[problem["cost"], bool(slack)] += 1
                seen["not unique"] += extreme[v] != answer["x"][v]
    wanted = ["above_slope", "below_slope", "above_bounds", "below_bounds", "above_eta_capacity"]
    wanted += ["not unique", ("quadratic", False), ("quadratic", True), ("linear", True)]
    assert [key for key in wanted if seen[key] < 3] == []


def one_vertex(below, above, x=3, **keywords):
    """P = x²/2 − 3x."""
    answer = Certificate([x], NOTHING, bars=VertexProof(Barrier([below]), Barrier([above])))
    return check(Problem([], [3], mass=[1]), answer, **keywords)


def test_a_barrier_may_touch_the_minimizer_but_not_cross_it():
    assert one_vertex(3, 3, xtol=0).error_bars() == [0]
    wrong = cases.listed(one_vertex(3 + HAIR, 3 - HAIR).violations)
    assert wrong == {("below_slope", None, 0, HAIR), ("above_slope", None, 0, -HAIR)}


def test_xtol_is_decided_exactly_and_beside_the_other_tolerances():
    for ends in ((2, "7/2"), ("5/2", 4)):
        assert [one_vertex(*ends, xtol=t).status for t in (1, 1 - HAIR)] == ["certified", "loose"]
    assert one_vertex(3, 3, x=4, xtol=1).status == "loose"
    assert one_vertex(3, 3, x=4, xtol=1, atol=1).xtol == 1
    assert check(Problem([], [3], mass=[1]), Certificate([3], NOTHING), xtol=9).status == "loose"
    with pytest.raises(MalformedError, match=r"^xtol must not be negative"):
        one_vertex(3, 3, xtol=-HAIR)
    with pytest.raises(MalformedError, match=r"^xtol: 'a' is not"):
        one_vertex(3, 3, xtol="a")


def test_a_bar_is_the_less_of_the_two_that_are_proved():
    assert one_vertex(-9, 9, x=4).error_bars() == [1]  # from the gap of 1/2
    problem = Problem([[0, 1]], [0, 0], mass=[1, 1])
    weak = PinVector([0, 0], [0, 1], [9, -9])
    bars = VertexProof(Barrier([0, 0]), Barrier([1, 1]))
    assert check(problem, Certificate([0, 0], weak, bars=bars)).error_bars() == [1, 1]


def test_a_reach_is_rounded_outward():
    """x₁ is fixed at 0, and x₀ = 0 is best. With u₀ = 0 and a current of 3, ε = 9/2 and g = 3."""
    for mass, square in ((0, Fraction(9, 4)), (7, Fraction(9, 7))):
        problem = Problem([[0, 1]], [0, 0], mass=[mass, 0], at_least={1: 0}, at_most={1: 0})
        sides = (Barrier([0, 0], PinVector([0, 0], [0, 1], [-c, c])) for c in (3, -3))
        found = check(problem, Certificate([0, 0], NOTHING, bars=VertexProof(*sides))).enclosure
        assert found.upper.value[0] == -found.lower.value[0]
        assert square <= found.upper.value[0] ** 2 < square + Fraction(1, 10**9)
    thirds = Problem([[0, 1]], [0, 0], [3], at_least={1: 0}, at_most={1: 0})
    above = Barrier([0, 0], PinVector([0, 0], [0, 1], [2, -2]))
    answer = Certificate([0, 0], NOTHING, bars=VertexProof(Barrier([0, 0]), above))
    assert 0 < check(thirds, answer).enclosure.upper.value[0] - Fraction(1, 3) < Fraction(1, 10**9)


@pytest.mark.parametrize(
    "edge",
    [
        [0, 1],
        [1],
        *({"tail": t, "head": h} for t in ([0], [1], [1, 0]) for h in ([0], [1], [0, 1])),
        {"tail": [0, 1], "head": [1]},
    ],
)
def test_without_currents_a_barrier_has_those_that_it_drives(edge):
    problem = {"version": 2, "vertices": 2, "edges": [edge, edge], "lambda": 0, "mass": [1, 1]}
    problem |= {"weights": [Fraction(2, 3), 5], "demand": [99, 99]}
    for u in ([Fraction(1, 7), 0], [0, Fraction(1, 7)], [1, 1]):
        bars = {"below": {"u": u}, "above": {"u": u}}
        answer = {"version": 2, "x": u, "eta": cases.pin_vector([]), "bars": bars}
        assert len(cases.assert_agrees(problem, answer).violations) == 2


def test_every_number_of_a_barrier_may_be_a_fraction():
    """ε is (1/2 − 1/15)²/(2·1/3) = 169/600. Vertex 0 has g = 1/2, and vertex 2 the mass 3/7."""
    bounds = {"at_least": {1: 0}, "at_most": {1: 0}}
    problem = Problem([[0, 1]], [0, 0, "3/35"], ["1/3"], mass=[0, 0, "3/7"], **bounds)
    above = Barrier(["1/5", 0, "1/5"], PinVector([0, 0], [0, 1], ["1/2", "-1/2"]))
    answer = Certificate([0, 0, "1/5"], NOTHING, bars=VertexProof(Barrier([0, 0, 0]), above))
    by_slope, _, by_mass = (
        t - Fraction(1, 5) for t in check(problem, answer).enclosure.upper.value
    )
    assert 0 <= by_slope - Fraction(169, 300) < 1e-9
    assert 0 <= by_mass**2 - Fraction(169 * 7, 900) < 1e-9


@pytest.mark.parametrize("sign", [1, -1])
def test_a_barrier_stays_within_the_bound_behind_it_and_keeps_the_one_ahead(sign):
    """Vertex 1 floats, and is held. That must not cost vertex 0 its bounds of 2 to 5."""
    ends = sorted([2 * sign, 5 * sign])
    problem = Problem([], [0, 0], at_least={0: ends[0]}, at_most={0: ends[1]})

    def verdict(u):
        sides = [Barrier([3 * sign, 0]), Barrier([u * sign, 0])][::sign]
        return check(problem, Certificate([3 * sign, 0], NOTHING, bars=VertexProof(*sides)))

    for u in (2, 3):
        found = verdict(u).enclosure
        assert [found.lower.value[0], found.upper.value[0]] == ends
    name = "above_bounds" if sign > 0 else "below_bounds"
    assert cases.listed(verdict(2 - HAIR).violations) == {(name, None, 0, -sign * HAIR)}


def test_no_current_is_driven_out_of_a_pin_that_is_only_in_the_head():
    graph = certify.Hypergraph.from_arrays(2, [0, 2], [0, 1], in_tail=[False, True])
    answer = Certificate([0, 0], NOTHING, bars=VertexProof(Barrier([0, 0]), Barrier([5, 0])))
    assert check(Problem(graph, [0, 0], mass=[1, 1]), answer).violations == ()


def test_many_anchors_are_counted():
    flat = Barrier([0] * 1235, NOTHING)
    answer = Certificate(flat.u, NOTHING, bars=VertexProof(flat, flat, range(1235)))
    assert "'0' and 1,234 more" in describe(check(Problem([], flat.u), answer))[-1]


def test_bars_need_no_mass_and_no_fixed_value():
    answer = Certificate([0, 0], NOTHING, bars=VertexProof(Barrier([0, -1]), Barrier([0, 2]), [0]))
    assert check(Problem([[0, 1]], [0, 0]), answer).error_bars() == [0, 2]


def test_the_currents_of_a_barrier_must_suit_the_edges():
    bars = VertexProof(Barrier([0, 0]), Barrier([0, 0], PinVector([0], [0], [1])))
    verdict = check(Problem([[0, 1]], [0, 0]), Certificate([0, 0], NOTHING, bars=bars))
    assert cases.listed(verdict.violations) == {("above_eta_sum", 0, None, 1)}


def test_the_slack_of_many_weights_is_rounded_up_and_never_summed_exactly():
    weights = [2**61 + k for k in range(60)]
    problem = Problem([[0, 1]] * 60, [0, 0], weights, at_least={1: 0}, at_most={1: 0})
    for off in (0, 1, Fraction(1, 2**80)):
        currents = [sign * (w + off) for w in weights for sign in (1, -1)]
        eta = PinVector([e for e in range(60) for _ in (0, 1)], [0, 1] * 60, currents)
        exact = sum(Fraction(off**2, 2 * w) for w in weights)
        with limits(sum_bits=1):
            slack = enclosure._slack(problem, Vector([1, 0]), eta)
        assert exact <= slack <= exact * (1 + Fraction(1, 10**9)) + Fraction(1, 2**8000)


FLOATING = Problem([[0, 1], [2, 3]], [1, -1, 0, 0, 0], mass=[0, 0, 1, 0, 0])
BEST = Certificate(["1/2", "-1/2", 0, 0, 0], PinVector([0, 0], [0, 1], [1, -1]))


def with_anchors(anchors, **keywords):
    below, above = Barrier(["1/2", -1, -1, -2, 0]), Barrier(["1/2", 0, 1, 2, 0])
    answer = Certificate(BEST.x, BEST.eta, bars=VertexProof(below, above, anchors))
    return check(FLOATING, answer, **keywords)


def test_the_bounds_of_a_floating_component_are_for_its_anchor():
    verdict = with_anchors([0, 4], xtol=2)
    assert verdict and verdict.enclosure.anchors == (0, 4)
    assert verdict.error_bars() == [0, 0.5, 0, 2, 0]
    assert (verdict.x_error.at_most, verdict.x_error.at_least, verdict.x_error.vertex) == (2, 0, 3)
    assert describe(verdict)[-2:] == [
        "x error   at most 2, widest at vertex '3' (the tolerance allows 2)",
        "          from the minimizers that agree with x at '0' and 1 more, "
        "one in each floating component",
    ]
    assert describe(with_anchors([0]))[-1].endswith("agree with x at '0'")
    facts = {"x_error_at_most": "2", "x_error_vertex": "3", "anchors": ["0", "4"]}
    assert summary(verdict).items() >= facts.items()


@pytest.mark.parametrize(("anchors", "vertex"), [([0, 1], 1), ([0, 0], 0), ([0, 3], 3)])
def test_an_anchor_that_would_lose_minimizers_is_rejected(anchors, vertex):
    assert cases.listed(with_anchors(anchors).violations) == {("anchor", None, vertex, 1)}


def test_what_is_not_proved_is_said():
    own = Barrier(BEST.x)
    verdict = check(
        FLOATING, Certificate(BEST.x, BEST.eta, bars=VertexProof(own, own, [0])), xtol=9
    )
    assert (verdict.status, verdict.error_bars()) == ("loose", [0, None, 0, None, 0])
    assert describe(verdict)[-2] == "x error   unproved at '1' (the tolerance allows 9)"
    assert summary(verdict)["x_error_at_most"] is None
    assert describe(check(FLOATING, BEST, xtol=9))[-1].startswith("x error   unproved: the cert")
    assert describe(one_vertex(3, 3))[-1] == "x error   0"
    assert describe(one_vertex(3, "10/3", xtol="2/3"))[-1].endswith(
        "0.3334, widest at vertex '0' (the tolerance allows 0.6666)"
    )
    assert "x error" not in "".join(describe(one_vertex(4, 4, xtol=1)))
    empty = Certificate([], NOTHING, bars=VertexProof(Barrier([]), Barrier([])))
    assert summary(check(Problem([], []), empty, xtol=0))["x_error_vertex"] is None
    assert check(Problem([], []), empty).x_error.at_most == 0


def between(lower, upper):
    bounds = (
        Bound([t is not None for t in ends], [t or 0 for t in ends]) for ends in (lower, upper)
    )
    return Enclosure(*bounds, (0,))


def test_any_x_is_compared_with_the_bounds():
    box = between([0, 1, 5, 5, 0], [0, 2, 6, "13/2", 0])
    error = x_error(FLOATING, Vector([0, "3/2", 3, 7, 0]), box)
    assert (error.at_least, error.at_most, error.vertex) == (2, 3, 2)
    assert error.bars.value == [0, 0.5, 3, 2, 0]
    assert x_error(FLOATING, Vector([0, 2, 6, 9, 0]), box).at_least == 2.5
    partly = x_error(
        FLOATING, Vector([0, 99, 4, 5, 0]), between([0, None, 5, 5, 0], [0, 2, 6, 6, 0])
    )
    assert (partly.at_least, partly.at_most, partly.vertex, partly.bars.value[1]) == (
        97,
        None,
        1,
        0,
    )


def test_x_may_be_allowed_a_constant_on_each_floating_component_only():
    """x₁ − x₀ is 5, against 1 to 2. Half of the excess, 3 to 4, falls to each vertex."""
    box = between([0, 1, 5, 5, 0], [0, 2, 5, 5, 0])
    for shift in (0, 100, -100):
        error = x_error(FLOATING, Vector([shift, shift + 5, 6, 6, shift]), box, any_constant=True)
        assert (error.at_least, error.at_most, error.bars.value) == (1.5, 2, [2, 2, 1, 1, 0])
    unknown = between([0, None, 5, 5, 0], [0, 2, 5, 5, 0])
    assert x_error(FLOATING, Vector([7, 99, 5, 5, 0]), unknown, any_constant=True).at_least == 0


@pytest.mark.parametrize("any_constant", [False, True])
def test_one_bound_can_show_an_error_on_its_own_side(any_constant):
    box = between([0, 0, 5, None, 0], [0, 0, None, 5, 0])
    for x, at_least in (([3, 5], 2), ([5, 8], 3), ([8, 3], 0), ([5, -9], 0)):
        error = x_error(FLOATING, Vector([0, 0, *x, 0]), box, any_constant=any_constant)
        assert (error.at_least, error.at_most) == (at_least, None)
    box = between([0, 4, 5, 5, 0], [0, None, 5, 5, 0])
    error = x_error(FLOATING, Vector([0, 1, 5, 5, 0]), box, any_constant=any_constant)
    assert error.at_least == (0 if any_constant else 3)


def test_a_constant_is_allowed_among_fractions_and_beside_unknown_vertices():
    box = between([0, "1/3", None, 5, 0], [0, "1/3", 5, 6, 0])
    error = x_error(FLOATING, Vector([0, 1, 0, 5, 0]), box, any_constant=True)
    assert (error.at_least, error.bars.value) == (Fraction(1, 3), [Fraction(1, 3)] * 2 + [0, 1, 0])
    wide = between([-1] * 5, [1] * 5)
    assert x_error(FLOATING, Vector([0] * 5), wide).at_least == 0


def test_with_a_constant_an_error_either_way_counts_and_an_unknown_vertex_has_no_bar():
    """Vertex 2 of this floating component has no bounds. The others are 4 too far apart."""
    problem, box = Problem([[0, 1, 2]], [0] * 3), between([0, 0, None], [0, 0, None])
    error = x_error(problem, Vector([0, 4, 9]), box, any_constant=True)
    assert (error.at_least, error.bars.value) == (2, [2, 2, 0])


def test_the_parts_of_the_proof_describe_themselves():
    bars = VertexProof(Barrier([1, 2]), Barrier([2, 3]), [1])
    assert repr([bars, bars.below]) == "[<VertexProof with 1 anchors>, <Barrier of 2 potentials>]"


@pytest.mark.parametrize(
    ("bars", "place"),
    [
        ([], "bars"),
        ({"below": 0, "above": 0}, "bars.below"),
        ({"below": {"u": ["a"]}, "above": 0}, r"bars\.below\.u"),
        ({"below": {"u": [0]}, "above": {"u": [0], "eta": 0}}, r"bars\.above\.eta"),
    ],
)
def test_a_malformed_part_of_the_bars_is_named(bars, place):
    answer = {"version": 2, "x": [0], "eta": cases.pin_vector([]), "bars": bars}
    with pytest.raises(MalformedError, match=f"^{place}"):
        cases.read_certificate(answer)


def test_the_bars_are_saved_with_the_certificate():
    flow = certify.SupportFlow([0, 0], [], [], [], NOTHING, NOTHING)
    bars = VertexProof(Barrier([1, "1/2"]), Barrier([2, 3], BEST.eta), [1])
    for support in ((), (flow, [])):
        text = certify.dumps(Certificate([0, 0], NOTHING, *support, bars=bars))
        again = certify.parse_certificate(text)
        assert '"version": 2' in text and certify.dumps(again) == text and ", bars>" in repr(again)
        assert (again.bars.below.u, again.bars.above.eta.value) == ([1, 0.5], [1, -1])
        assert (again.bars.below.eta, again.bars.anchors.tolist()) == (None, [1])
    with pytest.raises(MalformedError, match=r'^bars: this key needs "version": 2'):
        certify.parse_certificate(text.replace('"version": 2', '"version": 1'))


PAIR, FLAT = Problem([[0, 1]], [0, 0]), Barrier([0, 0])


@pytest.mark.parametrize(
    ("problem", "bars", "message"),
    [
        (
            Problem([Counted([0, 1], [2])], [0, 0]),
            lambda: VertexProof(FLAT, FLAT),
            "bounds at every vertex .* cannot be proved for counted",
        ),
        (PAIR.replace(cost="linear"), lambda: VertexProof(FLAT, FLAT), "bars.below: only a graph"),
        (
            Problem([[0, 1, 2]], [0] * 3),
            lambda: VertexProof(FLAT, FLAT),
            "bars.below: only a graph",
        ),
        (PAIR, lambda: VertexProof(FLAT, Barrier([0])), r"bars\.above\.u: has 1 values"),
        (PAIR, lambda: VertexProof(FLAT, FLAT, [2]), r"bars.anchors\[0\]: position 2"),
        (PAIR, lambda: VertexProof(FLAT, FLAT, [-1]), r"bars.anchors\[0\]: position -1"),
        (
            PAIR,
            lambda: VertexProof(FLAT, Barrier([0, 0], PinVector([1], [0], [0]))),
            r"bars\.above\.eta\.edge\[0\]",
        ),
        (PAIR, lambda: VertexProof(FLAT, [0, 0]), "bars.above: expected a Barrier"),
        (PAIR, lambda: VertexProof(None, FLAT), "bars.below: expected a Barrier"),
        (PAIR, lambda: Barrier([0], []), "eta: expected a PinVector"),
        (PAIR, lambda: Barrier(["a"]), r"u\[0\]: "),
        (PAIR, lambda: FLAT, "bars: expected a VertexProof"),
    ],
    ids=lambda value: "case",
)
def test_bars_that_do_not_fit_are_malformed(problem, bars, message):
    with pytest.raises(InputError, match=f"^{message}"):
        check(problem, Certificate([0] * problem.n, NOTHING, bars=bars()))


def test_long_barriers_count_towards_the_limit():
    long = 2**3000
    for barrier in (Barrier([long, long]), Barrier([0, 0], PinVector([0], [0], [long]))):
        with limits(total_bits=10**5), pytest.raises(LimitError):
            check(PAIR, Certificate([0, 0], NOTHING, bars=VertexProof(FLAT, barrier)))
