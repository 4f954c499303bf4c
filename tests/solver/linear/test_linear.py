"""The linear cost against brute force, another solver, and values found elsewhere."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from scipy import sparse

import certify
import hypercert
import hypercert_solver
from benchmarks.cases import read
from benchmarks.cut_cases import circuit, denoising, hops
from certify import Counted, Directed, Hypergraph, Problem
from hypercert_solver.linear.network import CutNetwork

from .fuzzing import cases, drawn, outcome
from .problems import cut_of, cut_problem, is_least, least_level_set, linear_problem

both_kinds = pytest.mark.parametrize("counted", [False, True], ids=["ranges", "counted"])


def exactly(problem):
    verdict = hypercert.solve(problem, exact=True).verdict
    assert verdict and verdict.gap == 0
    return verdict.upper, list(verdict.certificate.x)


def answer(problem):
    try:
        return exactly(problem)
    except hypercert.InfeasibleError as error:
        return list(error.vertices)


@pytest.fixture
def rounds(monkeypatch):
    """The number of links in the network, at each maximum flow of the search."""
    links, divide = [], CutNetwork.divide

    def counting(network, *arguments):
        links.append(len(network.flow.tail))
        divide(network, *arguments)

    monkeypatch.setattr(CutNetwork, "divide", counting)
    return links


@both_kinds
def test_a_cut_is_the_smallest_of_least_value(counted):
    for seed in range(100):
        problem = cut_problem(seed, counted, 8)
        inside, value = least_level_set(problem, 0)
        assert exactly(problem) == (value, [int(v in inside) for v in range(problem.n)]), seed


def test_a_cut_of_ranges_takes_one_flow(rounds):
    for seed in range(30):
        rounds.clear()
        exactly(cut_problem(seed))
        assert len(rounds) <= 1


def test_on_a_graph_the_currents_of_a_cut_are_a_flow():
    for seed in range(300):
        problem = cut_problem(seed, largest=14)
        if problem.hypergraph.sizes.max(initial=0) == 2:
            eta, sent = hypercert.solve(problem).verdict.certificate.eta, [0] * problem.n
            for v, current in zip(eta.vertex, eta.value, strict=True):
                sent[v] += current
            for v in np.flatnonzero(~problem.fixed):
                assert min(problem.demand[v], 0) <= sent[v] <= max(problem.demand[v], 0), seed


@both_kinds
def test_drawn_problems_get_their_least_minimizer_or_have_none(counted):
    tally = Counter(outcome(*case[1:]) for case in cases(counted, range(2, 100)))
    assert set(tally) == {"certified", "no optimum"}


def test_brute_force_tells_the_least_minimizer_from_another():
    ends = {0: 0, 2: 1}
    path = Problem([[0, 1], [1, 2]], [0, 0, 0], at_least=ends, at_most=ends, cost="linear")
    assert exactly(path) == (1, [0, 0, 1])
    assert is_least(path, [0, 0, 1]) and not is_least(path, [0, mpq(1, 2), 1])


def test_a_vertex_without_a_mass_is_not_lifted_to_its_neighbour():
    problem = Problem(
        [Directed([0], [1])], [0, 5], mass=[0, 1], at_least={0: 0, 1: 0}, cost="linear"
    )
    assert exactly(problem) == (mpq(-25, 2), [0, 5])


def test_what_could_sink_for_ever_stays_near_0():
    edges, fixed = [Directed([0], [1]), Directed([2], [3]), [4, 5]], {1: 5, 3: -2}
    problem = Problem(edges, [0, 0, 0, 0, 1, -1], at_least=fixed, at_most=fixed, cost="linear")
    assert exactly(problem) == (0, [0, 5, -2, -2, 0, 0])


def by_clarabel(problem):
    """Each edge has a variable above ⟨η, x⟩ for every extreme η. None if there is no optimum."""
    import clarabel

    n, size, rows, right = problem.n, problem.n + problem.m, [], []
    for e, edge in enumerate(problem.edges):
        if isinstance(edge, Counted):
            slopes = np.diff(np.array([0, *edge.split, 0], float))
            extremes = [(list(pins), slopes) for pins in itertools.permutations(edge.pins)]
        else:
            pairs = itertools.product(*problem.hypergraph.sides(e))
            extremes = [([], []), *(([a, b], [1, -1]) for a, b in pairs if a != b)]
        for pins, eta in extremes:
            rows.append(np.bincount([*pins, n + e], [*eta, -1], size))
            right.append(0)
    for sign, bound in ((-1, problem.at_least), (1, problem.at_most)):
        rows += [sign * np.eye(size)[v] for v in np.flatnonzero(bound.present)]
        right += list(sign * bound.value.floats()[bound.present])
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    result = clarabel.DefaultSolver(
        sparse.diags(np.pad(problem.total_mass.floats(), (0, problem.m)), format="csc"),
        np.append(-problem.demand_array, problem.weights_array),
        sparse.csc_matrix(np.array([*rows, np.zeros(size)])),
        np.array([*right, 1], float),
        [clarabel.NonnegativeConeT(len(rows) + 1)],
        settings,
    ).solve()
    return None if "DualInfeasible" in str(result.status) else result.obj_val


@both_kinds
def test_the_optimum_agrees_with_clarabel(counted):
    for seed in range(60):
        problem = linear_problem(seed, counted, 5 if counted else 12, [[1, 2, 3], [0.25, 0.5, 3.5]])
        if (theirs := by_clarabel(problem)) is None:
            assert certify.check_unbounded(problem, answer(problem)), seed
        else:
            assert float(exactly(problem)[0]) == pytest.approx(theirs, rel=1e-6, abs=1e-6), seed


def test_clique_equals_the_explicit_clique_and_1_equals_the_range():
    for seed in range(40):
        problem = linear_problem(seed, largest=12)
        problem = problem.replace(
            edges=problem.hypergraph.undirected(), lam=0, mass=problem.total_mass
        )
        edges = list(zip(problem.edges, problem.weights, strict=True))
        pairs = [
            (pair, w / (len(e) - 1)) for e, w in edges for pair in itertools.combinations(e, 2)
        ]
        explicit = Hypergraph(problem.n, [pair for pair, _ in pairs], [w for _, w in pairs])
        cliques = problem.hypergraph.with_split("clique")
        assert answer(problem.replace(edges=cliques)) == answer(problem.replace(edges=explicit))
        ones = Hypergraph(
            problem.n, [Counted(e, [1] * (len(e) - 1)) for e, _ in edges], problem.weights
        )
        assert answer(problem.replace(edges=ones)) == answer(problem)


@pytest.mark.parametrize("split", ["clique", lambda t, k: math.sqrt(t * (k - t))])
def test_an_edge_with_as_many_levels_as_pins_has_few_links(split, rounds):
    k, graph = 400, Hypergraph(400, [range(400)]).with_split(split)
    demand = [20 * v * v for v in range(k)]
    slopes = np.diff([0, *graph.splits[0], 0])[::-1]
    _, x = exactly(Problem(graph, demand, mass=[1] * k, cost="linear"))
    assert x == [s - slope for s, slope in zip(demand, slopes, strict=True)]
    assert max(rounds) <= 20 * k


def many_cliques():
    """Disjoint, of prime sizes plus 1, so that the splits' common denominator has 280 bits."""
    sizes = [p + 1 for p in range(3, 212) if all(p % q for q in range(2, p))]
    starts, rng = np.cumsum([0, *sizes]), random.Random(0)
    graph = Hypergraph.from_arrays(starts[-1], starts, np.arange(starts[-1])).with_split("clique")
    return graph, [Fraction(rng.randint(-8, 8), 64) for _ in range(graph.n)]


def test_a_cut_pays_only_for_the_denominators_of_the_edges_that_it_cuts():
    graph, demand = many_cliques()
    demand[-2:] = 100, -100
    box = {
        "at_least": dict.fromkeys(range(graph.n), 0),
        "at_most": dict.fromkeys(range(graph.n), 1),
    }
    verdict = hypercert.solve(Problem(graph, demand, cost="linear", **box)).verdict
    best = 0
    for edge in graph.edges:  # The set takes the pins of largest demand.
        ranked = sorted(edge.pins, key=demand.__getitem__, reverse=True)
        gains = itertools.accumulate((demand[v] for v in ranked), initial=0)
        best += min(g - gain for g, gain in zip([0, *edge.split, 0], gains, strict=True))
    assert verdict.lower == verdict.upper == best
    assert verdict.certificate.eta.value.longest < 100


def test_with_masses_a_tolerance_pays_for_none_of_those_denominators():
    graph, demand = many_cliques()
    problem = Problem(graph, [40 * s for s in demand], mass=[1] * graph.n, cost="linear")
    verdict = hypercert.solve(problem).verdict
    assert verdict and verdict.gap > 0 and verdict.certificate.eta.value.longest < 200


def test_an_edge_that_only_just_holds_is_not_taken_for_broken():
    graph, _ = many_cliques()
    demand = [0] * graph.n
    demand[-4:] = [Fraction(210, 211)] * 2 + [Fraction(-210, 211)] * 2  # 2 of 212 pins cut 420/211.
    assert cut_of(graph, {graph.n - 4, graph.n - 3}) == Fraction(420, 211)
    assert exactly(Problem(graph, demand, cost="linear"))[0] == 0
    demand[-4] += Fraction(1, 10**40)
    demand[-1] -= Fraction(1, 10**40)
    with pytest.raises(hypercert.InfeasibleError):
        exactly(Problem(graph, demand, cost="linear"))


@pytest.mark.parametrize("rtol", [mpq(1, 10**9), mpq(1, 10**300)])
def test_a_rounded_certificate_comes_before_a_long_exact_one(rtol):
    picture = denoising(20).problem()
    problem = picture.replace(mass=np.random.default_rng(0).uniform(0.5, 2, picture.n))
    offers = hypercert_solver.proposals(problem, rtol, mpq(0), False, lambda _: None)
    rounded, exact = (certify.check(problem, offer.certificate, rtol) for offer in offers)
    assert rounded and rounded.gap > 0 and exact and exact.gap == 0
    assert rounded.certificate.x.longest < exact.certificate.x.longest / 2


def test_an_exact_optimum_that_is_too_long_is_refused():
    picture = denoising(30).problem()
    problem = picture.replace(mass=np.random.default_rng(0).uniform(0.5, 2, picture.n))
    with certify.limits(total_bits=10**6):
        assert hypercert.solve(problem).verdict
        with pytest.raises(hypercert.LimitError, match="--rtol"):
            hypercert.solve(problem, exact=True)


@pytest.mark.usefixtures("data")
@pytest.mark.parametrize(
    ("split", "value"), [(None, 145), ("2", 161), ("star", 166), ("clique", 160.3595238)]
)
def test_the_least_cuts_of_ibm01(split, value):
    found, _ = exactly(replace(circuit("ibm01"), split=split).problem())
    assert float(found) == pytest.approx(value, abs=5e-8)


@pytest.mark.usefixtures("data")
def test_the_least_cut_of_ibm14():
    assert exactly(circuit("ibm14").problem())[0] == 723


@pytest.mark.usefixtures("data")
@pytest.mark.parametrize(("split", "value"), [(1, -4079579.0567), ("star", -4072779.0103)])
def test_denoising_ibm01(split, value):
    graph = read("ibm01").with_split(split)
    found, _ = exactly(Problem(graph, 4 * hops(graph), mass=[1] * graph.n, cost="linear"))
    assert float(found) == pytest.approx(value, abs=5e-5)


def test_exact_currents_are_in_lowest_terms():
    """x has 58,000 bits here. With as many in η, the two would pass the checker's limit."""
    assert outcome(drawn(17201, counted=False), {"exact": True}) == "certified"
