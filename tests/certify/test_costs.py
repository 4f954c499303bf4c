"""The linear cost and counted edges, against brute force over all subsets."""

import itertools
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

import certify
from certify import (
    Certificate,
    Counted,
    Directed,
    Hypergraph,
    InputError,
    LimitError,
    MalformedError,
    PinVector,
    Problem,
    Vector,
    Violation,
    check,
    check_unbounded,
    limits,
)
from certify.internal import cut_value, prefix_cuts

from . import cases, drawn, general, reference

KINDS = pytest.mark.parametrize(
    ("cost", "counted"), [("linear", False), ("linear", True), ("quadratic", True)]
)
NOTHING, HAIR = PinVector([], [], []), Fraction(1, 10**40)


@KINDS
def test_every_answer_is_judged_as_brute_force_judges_it(cost, counted):
    rng, seen = random.Random(1), set()
    for _ in range(60):
        problem, best = drawn.solved(rng, cost, counted)
        assert cases.assert_agrees(problem, best, rtol=0).gap == 0
        scale = rng.choice([1, Fraction(1, 7), HAIR])
        x = general.clipped(problem, [v + scale * rng.randint(-2, 2) for v in best["x"]])
        eta = drawn.pushed(rng, problem, best["eta"], scale)
        verdict = cases.assert_agrees(problem, {"x": cases.centred(problem, x), "eta": eta})
        seen |= {verdict.status, *(v.condition for v in verdict.violations)}
        if verdict.gap is not None:
            shares = verdict.edge_shares() + verdict.vertex_shares()
            assert min(shares) >= 0 and sum(shares) == verdict.exact_gap()
            assert verdict.lower <= reference.primal(problem, best["x"]) <= verdict.upper
    assert seen >= {"loose", "rejected", "balance"} | (
        {"eta_capacity"} if cost == "linear" else set()
    )


def test_the_spread_and_the_load_of_a_wide_edge():
    rng = random.Random(2)
    for k in [*range(1, 10)] * 4:
        edge = {"pins": rng.sample(range(k), k), "split": 0}
        problem = {"version": 3, "vertices": k, "edges": [edge], "splits": [drawn.concave(rng, k)]}
        problem |= {"weights": [Fraction(2, 3)], "lambda": 1, "demand": [0] * k}
        scale = rng.choice([1, 2**61, 2**70])
        x, values = ([scale * rng.randint(-3, 3) for _ in range(k)] for _ in range(2))
        values[0] -= sum(values)
        eta = cases.pin_vector([(0, v, value) for v, value in enumerate(values) if value])
        cases.assert_agrees(problem, {"x": x, "eta": eta})


def test_a_zero_off_the_pins_of_a_counted_edge_is_no_current():
    problem = Problem([Counted([1, 0], [2])], [1, -1, 0])
    eta = PinVector([0, 0, 0], [1, 0, 2], [-1, 1, 0])
    assert check(problem, Certificate(["1/8", "-1/8", 0], eta), 0).lower == Fraction(-1, 8)
    assert check(problem, Certificate(["1/8", "-1/8", 0], eta), 0)


def test_the_cut_of_every_set_and_prefix():
    rng = random.Random(3)
    for _ in range(40):
        problem, _ = drawn.solved(rng, "linear", counted=True)
        graph = cases.read_problem(problem).hypergraph
        order = rng.sample(range(graph.n), rng.randint(0, graph.n))
        expected = [reference.cut(problem, order[: t + 1]) for t in range(len(order))]
        assert Vector(*prefix_cuts(graph, np.array(order, dtype=int))) == expected
        assert cut_value(graph, np.isin(range(graph.n), order)) == reference.cut(problem, order)


@pytest.mark.parametrize("cost", ["linear", "quadratic"])
def test_with_a_split_of_ones_an_edge_is_a_range(cost):
    rng = random.Random(4)
    for _ in range(20):
        problem, best = drawn.solved(rng, cost, counted=False)
        ones = problem | {"splits": [[1] * t for t in range(5)]}
        ones["edges"] = [
            {"pins": edge, "split": len(edge) - 1} if isinstance(edge, list) else edge
            for edge in problem["edges"]
        ]
        answer = best | {"eta": drawn.pushed(rng, problem, best["eta"], Fraction(1, 3))}
        one, other = cases.check(problem, answer), cases.check(ones, answer)
        assert (one.lower, one.upper, one.violations) == (
            other.lower,
            other.upper,
            other.violations,
        )


def test_under_the_linear_cost_clique_is_the_explicit_clique():
    x = Certificate([5, "-1/3", 2, 2, 0], NOTHING)
    counted = Hypergraph(5, [range(5)], [3]).with_split("clique")
    pairs = Hypergraph(5, list(itertools.combinations(range(5), 2)), ["3/4"] * 10)
    one, other = (Problem(g, [0] * 5, mass=[1] * 5, cost="linear") for g in (counted, pairs))
    assert check(one, x).upper == check(other, x).upper


def test_a_load_may_reach_its_weight_and_no_more():
    """The two pins that carry current cut the edge by 3/2, so they may carry 3/2 · 2/3."""
    problem = Problem([Counted(range(4), [1, "3/2", 1])], [0] * 4, ["2/3"], lam=1, cost="linear")
    for more, expected in ((0, ()), (HAIR, (Violation("eta_capacity", HAIR * 2 / 3, edge=0),))):
        eta = PinVector([0] * 4, range(4), Vector([1, 1, -1, -1], 2 / (1 + Fraction(more))))
        assert check(problem, Certificate([0] * 4, eta)).violations == expected


@pytest.mark.parametrize(("cost", "share"), [("linear", 25), ("quadratic", Fraction(3481, 24))])
def test_the_share_of_a_counted_edge(cost, share):
    """w = 3, the spread is 2 · 5, the load 1/2, and the currents do 5 of work."""
    problem = Problem([Counted([0, 1], [2])], [0, 0], [3], lam=1, cost=cost)
    answer = Certificate([5, 0], PinVector([0, 0], [0, 1], [1, -1]))
    assert check(problem, answer).edge_shares() == [share]


def test_currents_that_do_not_suit_their_edge_have_no_load():
    answer = Certificate([0, 0], PinVector([0], [0], [5]))
    verdict = check(Problem([[0, 1]], [0, 0], lam=1, cost="linear"), answer)
    assert [violation.condition for violation in verdict.violations] == ["eta_sum"]


def test_a_set_has_no_optimum_exactly_when_it_outweighs_its_cut():
    rng, found = random.Random(5), 0
    for _ in range(40):
        problem, _ = drawn.solved(rng, "linear", counted=True)
        problem["demand"] = [3 * s for s in problem["demand"]]
        read, start = cases.read_problem(problem), general.clipped(problem, [0] * 5)
        for inside in itertools.product((0, 1), repeat=read.n):
            falls = False
            for far in (10**9, -(10**9)):
                near, last = (
                    [start[v] + k * far * i for v, i in enumerate(inside)] for k in (1, 2)
                )
                feasible = general.clipped(problem, last) == last
                falls |= feasible and reference.primal(problem, last) < reference.primal(
                    problem, near
                )
            assert bool(check_unbounded(read, np.flatnonzero(inside))) == falls
            found += falls
    assert found > 10


def test_a_set_that_falls_stretches_the_edges_that_lead_into_it():
    problem = Problem(
        [Directed([0], [1]), Directed([1], [0])], ["1/2", "-1/2"], [2, 3], cost="linear"
    )
    for vertex in (0, 1):
        assert check_unbounded(problem, [vertex]).violations == (Violation("set_cut", 1.5),)


def test_a_small_negative_demand_falls():
    bounded = Problem([], ["-1/2"], at_least={0: 0}, cost="linear")
    assert check_unbounded(bounded, [0]).violations == (Violation("set_bound", 1, vertex=0),)


def test_a_set_that_only_matches_its_cut_proves_nothing():
    for more, expected in ((0, (Violation("set_cut", 0),)), (HAIR, ())):
        problem = Problem([[0, 1]], [2 + more, -2 - more], [2], cost="linear")
        assert check_unbounded(problem, [0]).violations == expected
    assert "outweighs the edges that would be cut" in str(check_unbounded(problem, [1]).error())
    assert check_unbounded(problem.replace(demand=[1, -1]), [1]).violations == (
        Violation("set_cut", 1),
    )


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("star", [1, 2, 3, 2, 1]),
        ("clique", [1, Fraction(8, 5), Fraction(9, 5), Fraction(8, 5), 1]),
        (2, [1, 2, 2, 2, 1]),
        ("5/2", [1, 2, 2.5, 2, 1]),
        (lambda t, k: min(t, 3 * (k - t), k - 2) if k > 3 else 1, [1, 2, 3, 4, 3]),
    ],
)
def test_named_splits(rule, expected):
    graph = Hypergraph(6, [[0, 1], range(6), [3], [0, 1, 2], range(6)]).with_split(rule)
    assert graph.splits == (expected,) and graph.edge_split.tolist() == [-1, 0, -1, -1, 0]
    assert graph.edges[:3] == ((0, 1), Counted(range(6), expected), (3,))
    assert repr(graph) == "<Hypergraph of 6 vertices, 5 edges, 18 pins, counted>"
    assert not graph.with_split(1).counted and not Hypergraph(1, []).with_split(rule).counted


def test_each_size_has_its_split():
    graph = Hypergraph(5, [range(5), range(4), [0, 1]]).with_split(lambda t, k: k)
    assert [edge.split for edge in graph.edges] == [[5] * 4, [4] * 3, [2]]
    assert graph.with_split(lambda t, k: "1/2").edges[2] == Counted([0, 1], [0.5])


ONE_EDGE = Hypergraph(4, [range(4)])


def from_arrays(**keywords):
    return Hypergraph.from_arrays(2, [0, 2], [0, 1], **keywords)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Counted(range(4), [1, 0, 1]), r"split: g\(2\) must be positive"),
        (lambda: Counted(range(4), [2, 2 - HAIR, 2]), r"split: g must be concave, and g\(2\) is"),
        (lambda: Counted(range(3), [1, 2 + HAIR]), r"split: g must be concave, and g\(1\) is"),
        (lambda: Counted(range(3), [2 + HAIR, 1]), r"split: g must be concave, and g\(2\) is"),
        (lambda: Counted("ab", [1]), "pins: expected a list"),
        (
            lambda: Hypergraph(3, [[0], Counted(range(3), [1])]),
            r"edges\[1\]: an edge of 3 pins needs a split of 2",
        ),
        (lambda: Hypergraph(3, [Counted([0, 1], [1, 1])]), r"edges\[0\]: an edge of 2 pins needs"),
        (lambda: from_arrays(splits=[[1]], edge_split=[1]), r"the split of edges\[0\]: position 1"),
        (lambda: from_arrays(splits=[[1]], edge_split=[-2]), r"edge_split\[0\]: position -2"),
        (lambda: from_arrays(splits=[[1]], edge_split=[0, 0]), "edge_split: has 2 values, not 1"),
        (lambda: from_arrays(splits=[[1]], edge_split=[]), "edge_split: has 0 values, not 1"),
        (lambda: from_arrays(splits=[[1], [0]]), r"splits\[1\]: g\(1\) must be positive"),
        (lambda: from_arrays(splits=5), "splits: expected a list"),
        (
            lambda: from_arrays(splits=[[1]], edge_split=[0], in_tail=[True, False]),
            r"edges\[0\]: a directed edge cannot",
        ),
        (lambda: Hypergraph(2, [Directed([0], [1])]).with_split(2), "split: edge 0 is directed"),
        (lambda: ONE_EDGE.with_split("stars"), "split: expected star, clique or a number"),
        (lambda: ONE_EDGE.with_split(1 - HAIR), "split: expected star, clique or a number"),
        (lambda: ONE_EDGE.with_split(lambda t, k: t * t), "split, for 4 pins: g must be concave"),
        (lambda: ONE_EDGE.with_split(2).merged([0, 0, 1, 2], 3), "edge 0 counts its pins"),
        (
            lambda: Problem([], [], cost="cubic"),
            "cost: expected 'quadratic' or 'linear', not 'cubic'",
        ),
    ],
    ids=lambda value: "case",
)
def test_what_is_no_split_or_cost_is_malformed(build, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        build()


def test_every_copy_keeps_the_splits_and_the_cost():
    wide, pair = Counted([0, 1, 2], [2, 1]), Counted([3, 2], ["1/2"])
    graph = Hypergraph(5, [wide, Directed([3], [4]), pair, Counted([0, 1, 2], [2, 1])])
    assert graph.edge_split.tolist() == [0, -1, 1, 0]
    assert (
        graph.with_weights([2] * 4).edges == pickle.loads(pickle.dumps(graph)).edges == graph.edges
    )
    assert graph.undirected().edges == (wide, (3, 4), pair, wide)
    assert graph.part([2], [2, 3]).edges == (Counted([1, 0], ["1/2"]),)
    assert graph.merged([0, 1, 2, 3, 3], 4).edges == (wide, (3,), pair, wide)
    other = Hypergraph(5, [[0, 1], Counted([0, 1], [7]), Counted([0, 1], [8])])
    assert graph.with_edges_of(other).edges == graph.edges + other.edges
    problem = Problem(graph, [0] * 5, cost="linear").replace(lam=1)
    assert repr(problem).endswith("lambda 1, directed, counted, linear cost>")
    again = certify.parse_problem(certify.dumps(problem))
    assert (again.edges, again.cost) == (graph.edges, "linear")
    assert len({wide, graph.edge(3), pair}) == 2


def test_a_problem_is_written_in_the_lowest_version_that_holds_it():
    def version(*arguments, **keywords):
        return certify.dumps(Problem(*arguments, **keywords)).split('"version": ')[1][0]

    assert version(ONE_EDGE.with_split(1), [0] * 4) == "1"
    assert version(ONE_EDGE, [0] * 4, mass=[1] * 4) == "2"
    assert (
        version(ONE_EDGE, [0] * 4, cost="linear") == version(ONE_EDGE.with_split(2), [0] * 4) == "3"
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"version": 2}, 'splits: this key needs "version": 3'),
        ({"version": 2, "splits": None, "cost": "quadratic"}, 'cost: this key needs "version": 3'),
        (
            {"version": 2, "splits": None},
            r'edges\[0\]: expected a list; a counted edge needs "version": 3',
        ),
        ({"version": 1, "splits": None, "edges": [{}]}, r"edges\[0\]: .* a directed edge needs"),
        ({"cost": ["linear"]}, "cost: expected"),
        ({"splits": None}, r"the split of edges\[0\]: position 0 is out of range"),
        ({"splits": {"over": 1}}, "splits: expected a list"),
        ({"splits": [["a"]]}, r"splits\[0\]\[0\]: "),
        ({"edges": [{"pins": [0, 1], "split": -1}]}, r"edges\[0\].split: -1 is not a position"),
        (
            {"edges": [{"pins": [0, 1], "split": False}]},
            r"edges\[0\].split: False is not a position",
        ),
        ({"edges": [{"pins": [0, 1]}]}, r"edges\[0\]: the key 'split' is missing"),
        ({"edges": [{"pins": 2, "split": 0}]}, r"edges\[0\]\.pins: expected a list"),
        ({"edges": [{"tail": [0], "head": [1], "split": 0}]}, r"edges\[0\]: unknown key 'tail'"),
    ],
    ids=lambda value: "case",
)
def test_a_malformed_file_of_version_3(changes, message):
    problem = {"version": 3, "vertices": 2, "demand": [0, 0], "splits": [[1]]}
    problem |= {"edges": [{"pins": [0, 1], "split": 0}]} | changes
    with pytest.raises(MalformedError, match=f"^{message}"):
        cases.read_problem({key: value for key, value in problem.items() if value is not None})


def test_what_holds_only_for_the_papers_cost_is_refused():
    flow = certify.SupportFlow([0] * 4, [0], [0], [0], NOTHING, NOTHING)
    answer = Certificate([0] * 4, NOTHING, flow, [0])
    linear = Problem(ONE_EDGE, [0] * 4, cost="linear")
    for problem in (linear, Problem(ONE_EDGE.with_split(2), [0] * 4)):
        with pytest.raises(MalformedError, match="do not apply to the linear cost, or to counted"):
            check(problem, answer)
    with pytest.raises(InputError, match="only under the quadratic cost"):
        check(linear, Certificate([0] * 4, NOTHING)).energy_distance_bound()


def test_long_splits_count_towards_the_limit():
    long = [Counted([0, 1], [Fraction(1, base**2000)]) for base in (2, 3)]
    problem = Problem([Counted([0, 1], [1]), long[1]], [0, 0])
    with limits(total_bits=10**5), pytest.raises(LimitError, match="problem and the answer"):
        check(problem, Certificate([0, 0], NOTHING))
    with limits(total_bits=10**5), pytest.raises(LimitError, match=r"^splits"):
        Hypergraph(2, long * 20)
    # Two edges and two splits, each of 1,000 + 2,000 bits: 4 · (3,000 − 2,048).
    both = [Counted([0, 1], [Fraction(2**2000 - k, 2**999)]) for k in (1, 3)]
    with limits(total_bits=3808):
        Hypergraph(2, both)
    with limits(total_bits=3807), pytest.raises(LimitError, match=r"^splits"):
        Hypergraph(2, both)
