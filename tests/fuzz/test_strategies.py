import hashlib
import json
from fractions import Fraction
from itertools import combinations

import hypothesis
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import certify
from hypercert._fuzz.files import problem_text
from hypercert._fuzz.search import explore
from hypercert.strategies import hypergraphs, problems

from ..gate.by_hand import CHAIN, ONE_EDGE


def sample(strategy, count, seed=0, score=lambda problem: 0.0):
    drawn = []
    explore(strategy, lambda problem: drawn.append(problem) or score(problem), count, seed)
    return drawn


@pytest.fixture(scope="module")
def usual():
    return sample(problems(), 200)


def pairs(problem):
    return combinations([set(edge) for edge in problem.edges if len(edge) > 1], 2)


FEATURES = {
    "parallel edges": lambda p: any(a == b for a, b in pairs(p)),
    "nested edges": lambda p: any(a < b or b < a for a, b in pairs(p)),
    "a one-pin edge": lambda p: 1 in map(len, p.edges),
    "a wide edge": lambda p: max(map(len, p.edges)) > 4,
    "a dangling vertex": lambda p: any(sum(v in e for e in p.edges) == 1 for v in range(p.n)),
    "several components": lambda p: len({p.hypergraph.components[e[0]] for e in p.edges}) > 1,
    "a vertex in no edge": lambda p: p.hypergraph.isolated.any(),
    "tied weights": lambda p: p.m > 2 and len(set(p.weights)) == 1,
    "a wide spread": lambda p: max(p.weights) > 100 * min(p.weights),
    "a tiny demand": lambda p: 0 < max(p.demand) < 1e-6,
    "a huge demand": lambda p: max(p.demand) > 1e6,
    "many sources": lambda p: sum(map(bool, p.demand)) > 3,
    "no demand": lambda p: not any(p.demand),
    "lambda": lambda p: p.lam > 0,
}


@pytest.mark.parametrize("feature", FEATURES)
def test_a_default_run_meets(feature, usual):
    assert 2 <= sum(map(FEATURES[feature], usual)) < 180


@pytest.mark.skipif(
    hypothesis.__version_info__[:2] != (6, 177), reason="a seed's draws are those of one Hypothesis"
)
def test_a_seed_draws_what_it_drew_in_the_first_release(usual):
    def digest(drawn):
        return hashlib.sha256("".join(map(problem_text, drawn)).encode()).hexdigest()[:16]

    assert digest(usual) == "15de8b452b233129"
    assert digest(sample(problems(dyadic=False, min_edges=0), 40)) == "7a808c061cbd3bc5"


def test_no_new_kind_is_drawn_unasked(usual):
    assert not any(problem.general for problem in usual)


def test_default_problems_are_exact_in_doubles_and_in_plain_json(usual):
    for problem in usual:
        read = json.loads(problem_text(problem))
        assert [Fraction(s) for s in read["demand"]] == list(problem.demand)
        assert [Fraction(w) for w in read["weights"]] == list(problem.weights)
        assert Fraction(read["lambda"]) == problem.lam


@settings(max_examples=60)
@given(
    problems(
        max_vertices=7,
        min_edges=2,
        max_edges=5,
        min_edge_size=3,
        max_edge_size=4,
        connected=True,
        max_scale=10,
        max_spread=6,
        regularized=False,
        zero_demand=False,
        dyadic=False,
    )
)
def test_bounds_hold(problem):
    assert problem.n <= 7 and 2 <= problem.m <= 5 and {*map(len, problem.edges)} <= {3, 4}
    assert not problem.hypergraph.components.any() and problem.lam == 0 and any(problem.demand)
    assert Fraction(1, 10) <= min(problem.weights) <= max(problem.weights) <= 60
    assert max(problem.weights) <= 6 * min(problem.weights)


@settings(max_examples=30)
@given(problems(weighted=False, isolated=False, regularized=True, max_edge_size=2))
def test_switches_hold(problem):
    assert set(problem.weights) == {1} and not problem.hypergraph.isolated.any()
    assert problem.lam > 0 and max(map(len, problem.edges)) <= 2


def test_hypothesis_shrinks_them_to_something_readable():
    graph = find(hypergraphs(), lambda graph: graph.sizes.max() > 2)
    assert (graph.edges, list(graph.weights)) == (((0, 1, 2),), [1])


@pytest.mark.parametrize(
    "bounds",
    [
        {"max_vertices": 1},
        {"min_edge_size": 4, "max_edge_size": 3},
        {"max_edges": 0},
        {"max_scale": 0.5},
        {"max_spread": float("nan")},
        {"max_edge_size": 1, "regularized": False, "zero_demand": False},
        {"system": True, "directed": True},
        {"system": True, "max_edge_size": 3},
    ],
)
def test_empty_bounds_are_refused(bounds):
    with pytest.raises(certify.InputError):
        problems(**bounds)


def test_a_seed_repeats_and_another_differs(usual):
    again, other = (list(map(problem_text, sample(problems(), 30, seed))) for seed in (0, 1))
    assert again == list(map(problem_text, usual[:30])) != other


def test_the_search_climbs_the_score(usual):
    def spread(problem):
        return float(max(problem.weights) / min(problem.weights))

    def wide(drawn):
        return sum(spread(problem) >= 256 for problem in drawn)

    assert wide(sample(problems(), 200, score=spread)) > 1.5 * wide(usual)


def test_a_small_space_is_exhausted():
    assert len(sample(st.sampled_from([ONE_EDGE, CHAIN]), 500)) == 2
