"""Where 64-bit integers stand in for long ones, nothing wraps round on either side of the limit."""

from fractions import Fraction

import numpy as np
import pytest

from certify import Certificate, Counted, Hypergraph, PinVector, Problem, Vector, check

NOTHING = PinVector([], [], [])
NEAR_THE_LIMITS = [
    sign * (2**bits - less) for bits in range(59, 64) for less in (1, 0) for sign in (1, -1)
]
NEAR_THE_LIMITS.remove(2**63)


def in_words(values):
    return np.array(values, np.int64)


@pytest.fixture(params=[in_words, list])
def form(request):
    return request.param


@pytest.mark.parametrize("pins", [2, 3, 4, 5, 9])
def test_the_currents_of_an_edge_add_up_exactly(form, pins):
    problem = Problem([range(pins), [0]], [0] * pins, lam=1)
    for value in NEAR_THE_LIMITS:
        eta = PinVector([0] * pins + [1], [*range(pins), 0], form([value] * pins + [0]))
        (violation,) = check(problem, Certificate([0] * pins, eta)).violations
        assert (violation.condition, violation.residual) == ("eta_sum", pins * value)


@pytest.mark.parametrize("edges", [2, 3, 4, 5, 9])
def test_the_currents_at_a_vertex_and_its_degree_add_up_exactly(form, edges):
    for value in (abs(value) for value in NEAR_THE_LIMITS if value != -(2**63)):
        graph = Hypergraph(2, [[0, 1]] * edges, form([value] * edges))
        assert graph.degrees == [edges * value] * 2
        eta = PinVector(np.repeat(range(edges), 2), [0, 1] * edges, form([value, -value] * edges))
        problem = Problem(graph, [edges * value, -edges * value])
        verdict = check(problem, Certificate(["1/2", "-1/2"], eta))
        assert (verdict.gap, verdict.upper) == (0, Fraction(-edges * value, 2))


@pytest.mark.parametrize("edge", [[0, 1], Counted([0, 1], [1])])
def test_a_spread_is_exact(form, edge):
    """P = f²/2 + (x_0² + x_1²)/2."""
    problem = Problem([edge], [0, 0], lam=1)
    for value in NEAR_THE_LIMITS:
        other = -value if value != -(2**63) else 1
        verdict = check(problem, Certificate(form([value, other]), NOTHING))
        assert 2 * verdict.upper == (value - other) ** 2 + value**2 + other**2


def test_the_load_of_a_counted_edge_is_exact(form):
    """Its three largest currents add up to 3·value, and g = 1."""
    problem = Problem([Counted(range(6), [1] * 5)], [0] * 6, mass=[1] * 6, cost="linear")
    for value in (value for value in NEAR_THE_LIMITS if value > 0):
        eta = PinVector([0] * 6, range(6), form([value, -value] * 3))
        (violation,) = check(problem, Certificate([0] * 6, eta)).violations
        assert (violation.condition, violation.residual) == ("eta_capacity", 3 * value - 1)


@pytest.mark.parametrize("bits", range(50, 63))
@pytest.mark.parametrize("split", [[1] * 7, [2**9 - 1] * 7, [7, 12, 15, 16, 15, 12, 7]])
def test_a_split_multiplies_exactly(form, bits, split):
    """Half of the pins are high and half are low, so g(4) decides both the spread and the load."""
    value, weight = 2**bits - 1, Fraction(1, 7)
    problem = Problem([Counted(range(8), split)], [0] * 8, [weight], mass=[1] * 8, cost="linear")
    values = form([value, -value] * 4)
    verdict = check(problem, Certificate(values, PinVector([0] * 8, range(8), values)))
    assert verdict.upper == weight * 2 * value * split[3] + 4 * value**2
    assert verdict.violations[0].residual == Fraction(4 * value, split[3]) - weight


def test_a_vector_keeps_nothing_that_its_caller_can_change():
    given = in_words([1, 2])
    vector = Vector(given)
    given[0] = 5
    assert vector == [1, 2]
    assert set(map(type, vector.numerators)) == {int}
    with pytest.raises(ValueError, match="read-only"):
        vector.numerators[0] = 5
    with pytest.raises(AttributeError, match="cannot change"):
        vector.numerators = given


@pytest.mark.parametrize("top", [1, 2**53 - 1, 2**53 + 1, 2**54 - 1, 3**35])
@pytest.mark.parametrize("over", [3, 2**53 + 1, 3**40, 2**1022, 2**1024 - 1, 2**1024, 2**1100])
def test_floats_are_rounded_once(top, over):
    assert Vector(in_words([top]), over).floats().tolist() == [float(Fraction(top, over))]


@pytest.mark.parametrize("high", range(1, 7))
def test_any_count_of_pins_may_decide_the_load(form, high):
    """With so many pins high and the rest low, the load is high · (7 − high) / g(high)."""
    split = [10, 13, 15, 16, 15, 12]
    problem = Problem([Counted(range(7), split)], [0] * 7, ["1/9"], mass=[1] * 7, cost="linear")
    eta = PinVector([0] * 7, range(7), form([7 - high] * high + [-high] * (7 - high)))
    (violation,) = check(problem, Certificate([0] * 7, eta)).violations
    assert violation.residual == Fraction(high * (7 - high), split[high - 1]) - Fraction(1, 9)
