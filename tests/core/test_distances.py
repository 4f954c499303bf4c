"""Distances in the norm of the degrees, against values by hand."""

from certify import Certificate, Hypergraph, PinVector, Problem, Vector, check
from hypercert._core.distances import distance_between, error_bars, largest_error_bar

NONE = PinVector([], [], [])


def test_a_distance_in_the_norm_of_the_degrees():
    """The degrees are 4/9, 4/9 + 5/9 and 0; the differences 9/2, −4 and 7; and 9 + 16 = 5²."""
    graph = Hypergraph(3, [[0, 1], [1]], ["4/9", "5/9"])
    distance = distance_between(graph, Vector(["29/6", "-11/3", 7]), Vector([1, 1, 0], 3))
    assert distance == 5
    assert error_bars(Problem(graph, [0] * 3), distance) == [7.5, 5, 0]


def test_the_largest_bar_is_that_of_the_least_mass_that_is_not_fixed():
    """Only vertex 0 is off: x = 1 against 3, at a mass of 4/9. So the gap is 8/9."""
    bounds = {"at_least": {2: 0}, "at_most": {2: 0}}
    problem = Problem([], ["4/3", 0, 0, 0], mass=["4/9", "16/9", "1/9", 0], **bounds)
    assert largest_error_bar(check(problem, Certificate([1, 0, 0, 0], NONE))) == 2


def test_the_largest_bar_counts_lambda_and_needs_a_mass():
    assert largest_error_bar(check(Problem([[0]], [4], ["4/9"], 3), Certificate([1], NONE))) == 2
    fixed = Problem([], [0], at_least={0: 1}, at_most={0: 1})
    assert largest_error_bar(check(fixed, Certificate([1], NONE))) is None
