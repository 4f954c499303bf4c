"""The set that proves that there is no optimum."""

import itertools
import pickle
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from certify import (
    Directed,
    Hypergraph,
    InfeasibleError,
    InputError,
    MalformedError,
    Problem,
    Violation,
    check_unbounded,
    load_problem,
)

from . import cases, general, reference

FAR = 10**9


def falls_for_ever(problem, members):
    """Whether P is feasible and still dropping, linearly, far out along the set, either way."""
    start = general.clipped(problem, [0] * problem["vertices"])
    for sign in (1, -1):
        points = [
            [x + sign * k * FAR * (v in members) for v, x in enumerate(start)] for k in (1, 2)
        ]
        first, second = (reference.primal(problem, x) for x in points)
        if general.clipped(problem, points[1]) == points[1] and second < first:
            return True
    return False


@settings(max_examples=40)
@given(general.edges(4), st.data())
def test_a_set_is_certified_exactly_when_the_objective_falls_along_it(edges, data):
    def some():
        held = data.draw(st.lists(st.integers(0, 3), unique=True, max_size=2))
        return {"vertex": held, "value": [0] * len(held)}

    problem = {"version": 2, "vertices": 4, "edges": edges, "weights": [1] * len(edges)}
    problem |= {"at_least": some(), "at_most": some(), "lambda": 0}
    problem["mass"] = [data.draw(st.sampled_from([0, 0, 0, 1])) for _ in range(4)]
    problem["demand"] = [data.draw(cases.small) for _ in range(4)]
    for part in reference.floating(problem):
        problem["demand"][min(part)] -= sum(problem["demand"][v] for v in part)
    assume(reference.is_valid(problem))
    read = cases.read_problem(problem)
    for size in range(5):
        for members in itertools.combinations(range(4), size):
            assert bool(check_unbounded(read, members)) == falls_for_ever(problem, members)


# 0 pulls 1 and 2 up; 2 pulls 0 down.
FORK = Problem(Hypergraph(list("abc"), [Directed([0], [1, 2])]), ["-1/3", "1/3", 0])


def test_a_set_may_rise_or_fall():
    rising, falling = check_unbounded(FORK, [2, 1, 2]), check_unbounded(FORK, {0})
    assert (rising.status, rising.vertices, rising.demand) == ("certified", (1, 2), Fraction(1, 3))
    assert (falling.status, falling.demand, falling.violations) == (
        "certified",
        Fraction(-1, 3),
        (),
    )
    assert str(rising.error()) == (
        "there is no optimum: x can rise for ever on 2 vertices ('b', 'c'), where the demand sums "
        "to 1/3 (about 0.333334) and no edge, mass or bound holds it back"
    )
    assert "x can fall for ever on 1 vertex ('a'), where" in str(falling.error())
    assert repr(falling) == "<UnboundedVerdict certified: 1 vertices of demand -1/3>"


@pytest.mark.parametrize(("n", "listed"), [(5, "(0, 1, 2, 3, 4)"), (6, "(0, 1, 2, 3, 4, ...)")])
def test_the_error_holds_the_set_and_names_a_few(n, listed):
    problem = Problem([range(n)], [1] * n, at_least={0: 0})
    error = pickle.loads(pickle.dumps(check_unbounded(problem, range(n)).error()))
    assert (type(error), error.vertices) == (InfeasibleError, tuple(range(n)))
    assert f"on {n} vertices {listed}, where the demand sums to {n} " in str(error)


@pytest.mark.parametrize(
    ("problem", "members", "violation"),
    [
        (FORK, [], Violation("set_demand", 0)),
        (FORK, [0, 1, 2], Violation("set_demand", 0)),
        (FORK, [0, 2], None),  # Falls: 2 drags only the tail with it.
        (Problem([[2], [0, 1]], [1, -1, 0]), [0], Violation("set_closed", 1, edge=1, vertex=1)),
        (Problem([], [1, 0], mass=[0, 1], at_least={0: 0}, at_most={1: 0}), [0], None),
        (Problem([[0]], [1], lam=1), [0], Violation("set_mass", 1, vertex=0)),
        (Problem([], [1], at_most={0: 0}), [0], Violation("set_bound", 1, vertex=0)),
        (Problem([], [-1], at_least={0: 0}), [0], Violation("set_bound", 1, vertex=0)),
    ],
)
def test_what_holds_a_set_back(problem, members, violation):
    verdict = check_unbounded(problem, members)
    assert verdict.violations == ((violation,) if violation else ())
    assert verdict.status == ("rejected" if violation else "certified")
    if violation:
        with pytest.raises(InputError, match="does not prove"):
            verdict.error()


@pytest.mark.parametrize(
    ("problem", "members", "message"),
    [
        (FORK, [0, 3], r"vertices\[1\]: position 3 is out of range"),
        (FORK, {0: True}, "vertices: expected a list"),
        (FORK, [-1], r"vertices\[0\]: position -1"),
        (FORK, [True, False, False], r"vertices\[0\]: True is not a position"),
        (FORK.hypergraph, [0], "problem: expected a Problem"),
    ],
)
def test_a_set_is_a_list_of_positions(problem, members, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        check_unbounded(problem, members)


@pytest.mark.parametrize(
    ("demand", "members"), [([0, 1, 0, 0], (1, 3)), ([0, 0, -1, 0], (2,))], ids=["joined", "lone"]
)
def test_an_unbalanced_component_is_the_set_even_from_a_file(tmp_path, demand, members):
    path = tmp_path / "problem.json"
    path.write_text(cases.text("problem", {"vertices": 4, "edges": [[3, 1]], "demand": demand}))
    with pytest.raises(InfeasibleError, match=r"problem\.json: ") as caught:
        load_problem(path)
    assert caught.value.vertices == members
