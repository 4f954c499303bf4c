"""An optimum that lies hundreds of digits below the first gap, and is not 0."""

from fractions import Fraction

import pytest

import certify
import hypercert


@pytest.mark.parametrize("directed", [False, True])
def test_a_large_problem_is_followed_as_deep_as_its_weights_are_spread(directed):
    """The edges hardly resist, so each free vertex goes to the bound that its demand presses on.

    Vertices 2 and 3 are held together by the one strong edge, and their demands add up to 1.
    """
    n, far = 12, 10**9
    rows = [[v, (v + 1) % n, (v + 5) % n] for v in range(n)]
    edges = [certify.Directed(row[:1], row[1:]) if directed else row for row in rows]
    weights = [Fraction(1, 10**300)] * n + [1]
    demand = [0, 0, 2, -1, *[1, -1] * 4]
    least, most = (dict.fromkeys(range(n), bound) | {0: 0, 1: 1} for bound in (-far, far))
    problem = certify.Problem([*edges, [2, 3]], demand, weights, at_least=least, at_most=most)
    with certify.limits(exact_pins=1):  # So it counts as large, and gets no exact optimum.
        verdict = hypercert.solve(problem).verdict
    assert verdict.status == "certified"
    assert float(verdict.upper) == pytest.approx(-9 * far, rel=1e-8)
