"""The gate under the linear cost, on cuts, and with edges that count their pins."""

import json
import random
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import networkx
import numpy as np
import pandas
import pytest

import certify
from hypercert import Counted, Directed, InfeasibleError, InputError, Problem, gate, min_cut, solve
from hypercert.testing import assert_optimal

# The least cut is {s, a}, of 0.3. {s} has 0.5, and {s, a, b} has 0.4.
ROUTE = [["s", "a"], ["a", "b"], ["b", "t"]]
CUT = Problem(ROUTE, weights=[0.5, 0.3, 0.4], fixed={"s": 1, "t": 0}, cost="linear")


def conditions(verdict):
    return [violation.condition for violation in verdict.violations]


@pytest.mark.parametrize(
    "answer",
    [
        {"s", "a"},
        frozenset("as"),
        [1, 1, 0, 0],
        [True, True, False, False],
        np.array([True, True, False, False]),
        {"s": True, "a": True, "b": False, "t": False},
        pandas.Series({"t": False, "s": True, "a": True, "b": False}),
    ],
)
def test_a_least_cut_in_any_form(answer):
    verdict = assert_optimal(CUT, answer, value=0.1 + 0.2)
    assert verdict.gap == 0 and "the set is a least cut" in repr(verdict)


def test_a_wrong_set_and_a_wrong_value_are_told_apart():
    assert gate(CUT, {"s", "a"}, value=0.31).at_fault == ("value",)
    assert gate(CUT, {"s"}, value=0.5).at_fault == ("x",)
    both = gate(CUT, {"s"}, value=0.3)
    assert conditions(both) == ["suboptimal", "value"] and both.at_fault == ("x", "value")
    assert "the set's value is 0.5, and the least is 0.3" in str(both)
    assert "the value claimed is 0.3, but the set's is 0.5" in str(both)
    assert conditions(gate(CUT, {"s", "a"}, value=float("nan"))) == ["value"]


@pytest.mark.parametrize(("off", "status"), [("2.9e-7", "certified"), ("3.1e-7", "rejected")])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_value_at_its_threshold(off, status, sign):
    assert gate(CUT, {"s", "a"}, value=Fraction(0.3) + sign * Fraction(off)).status == status


def test_a_value_is_allowed_the_rounding_of_terms_that_the_yardstick_leaves_out():
    problem = Problem([[0, 1], [0, 1]], weights=[0.1, 0.2], fixed={0: 1, 1: 0}, cost="linear")
    assert gate(problem, {0}, value=0.1 + 0.2) and not gate(problem, {0}, value=0.1 + 0.2, rtol=0)


def test_a_set_must_hold_every_source_however_weak_its_edges():
    fixed = {"s": 1, "t": 0, "z": 1}
    problem = Problem([*ROUTE, ["z", "a"]], weights=[5, 3, 4, 1e-30], fixed=fixed, cost="linear")
    assert "the set lacks the source z" in repr(gate(problem, {"s", "a"}, atol=1))
    assert "the set holds the sink t" in repr(gate(CUT, set("sabt")))
    assert conditions(gate(CUT, set("sabt"), value=0)) == ["x_bounds", "suboptimal"]
    assert gate(CUT, {"b", "t"}).slip == "complement" and gate(CUT, set()).slip is None


def test_a_set_answers_only_a_cut_and_names_only_vertices():
    with pytest.raises(InputError, match="only a least cut"):
        gate(Problem(ROUTE, fixed={"s": 1, "t": 0}), {"s"})
    with pytest.raises(InputError, match="nobody"):
        gate(CUT, {"s", "nobody"})


def cut_of(edge, inside):
    if isinstance(edge, Directed):
        return int(bool(inside & set(edge.tail)) and not inside >= set(edge.head))
    pins = edge.pins if isinstance(edge, Counted) else edge
    held = len(inside & set(pins))
    if not 0 < held < len(pins):
        return 0
    return Fraction(str(edge.split[held - 1])) if isinstance(edge, Counted) else 1


@pytest.mark.parametrize("seed", range(8))
def test_every_set_against_brute_force(seed):
    draw = random.Random(seed)
    kinds = [list, lambda p: Directed(p[:2], p[1:]), lambda p: Counted(p, [3, 2])]
    edges = [draw.choice(kinds)(draw.sample(range(5), 3)) for _ in range(6)]
    weights = [Fraction(draw.choice([0.1, 1 / 3, 1e-30, 7e22, 0.7])) for _ in edges]
    problem = certify.Problem(
        edges, [0] * 5, weights, at_least={0: 1, 4: 0}, at_most={0: 1, 4: 0}, cost="linear"
    )
    sets = [{0, *more} for size in range(4) for more in combinations([1, 2, 3], size)]
    values = [
        sum(w * cut_of(e, side) for e, w in zip(edges, weights, strict=True)) for side in sets
    ]
    for side, value in zip(sets, values, strict=True):
        assert bool(gate(problem, side, rtol=0, value=value)) == (value == min(values))
        verdict = gate(problem, side)
        assert verdict.error_at_least == verdict.gap == value - min(values)
        assert verdict.status == ("certified" if verdict.gap * 10**6 <= min(values) else "rejected")


@pytest.mark.parametrize("level", [0, 10**9])
def test_the_linear_cost_has_the_same_yardstick_at_any_level(level):
    # Vertex 1 rests at the top, so E(x*) = 1. Each step down costs 1/2.
    problem = Problem(
        [[0, 1], [1, 2]], [0, "1/2", 0], fixed={0: level + 1, 2: level}, cost="linear"
    )

    def status(middle, end=0):
        return gate(
            problem, [level + 1, level + 1 - Fraction(middle), level - Fraction(end)]
        ).status

    assert (status("2e-6"), status("2.001e-6")) == ("certified", "rejected")
    assert (status(0, end="1e-6"), status(0, end="1.001e-6")) == ("certified", "rejected")


def test_denoising_at_the_threshold():
    # The two values move 1 towards each other: x* = (3, 1), and E(x*) = 2 + 5.
    problem = Problem([[0, 1]], [4, 0], mass=1, cost="linear")
    assert gate(problem, ["3.7", 1], rtol="0.035") and not gate(problem, ["3.7", 1], rtol="0.0349")
    assert gate(problem, [3.001, 1], xtol=0.002) and not gate(problem, [3.001, 1], xtol=0.0005)


def test_no_optimum_under_the_linear_cost_passes_nothing():
    with pytest.raises(InfeasibleError):
        gate(Problem([[0, 1]], [2, -2], cost="linear"), [0, 0], atol=1e99)


@pytest.mark.parametrize("bounds", [{}, {"at_least": 0, "at_most": 1}])
def test_a_flow_in_floats_is_brought_within_its_capacities(bounds):
    problem = Problem(
        ROUTE, weights=[0.5, 0.3, 0.4], fixed={"s": 1, "t": 0}, cost="linear", **bounds
    )
    verdict = gate(problem, {"s", "a"}, [0.1 + 0.2, -(0.1 + 0.2)] * 3)
    assert verdict and verdict.eta_status == "good" and verdict.reference is None
    assert gate(problem, {"s", "a"}, [0.1, -0.1] * 3).eta_status == "weak"


def test_counted_edges_under_the_quadratic_cost():
    # With two pins at each end the star's spread is 2R, so R = 1/2, and OPT = -1/2.
    demand = [1, 1, -1, -1]
    star = Problem([[0, 1, 2, 3]], demand, split="star")
    assert gate(star, [0.5, 0.5, 0, 0], [1, 1, -1, -1]).eta_status == "good"
    assert gate(star, [0.55, 0.55, 0, 0], rtol="0.0101")
    assert not gate(star, [0.55, 0.55, 0, 0], rtol="0.0099")
    assert not gate(star, solve(Problem([[0, 1, 2, 3]], demand)).x)
    assert gate(star, [0.25, 0.25, 0, 0]).slip == "half"
    assert gate(star, [0.5, 0.3, 0, 0]).to_pandas()["share"].idxmax() == 1


def test_another_energy_is_named_for_counted_edges():
    # With a factor f on the energy, x = 1 + 1/f on the two free pins.
    problem = Problem([[0, 1, 2, 3]], [2, 2, 0, 0], fixed={2: 1, 3: 1}, split="star")
    assert gate(problem, [2, 2, 1, 1]) and gate(problem, [1.5, 1.5, 1, 1]).slip == "half"


DIMACS = "p max 4 3\nn 1 s\nn 4 t\na 1 2 5\na 2 3 3\na 3 4 4\n"
TABLE = "source,target,capacity\ns,a,0.5\na,b,0.3\nb,t,0.4\n"


def test_the_command(cli, write):
    write({"g.csv": TABLE, "side.txt": "s\na\n", "x.csv": "1\n0\n0\n0\n", "sinks.txt": "t\n"})
    call = ("gate", "g.csv", "--source", "s", "--sink", "@sinks.txt")
    assert cli(*call, "--set", "side.txt", "--value", "0.3", "--rtol", 0).code == 0
    result = cli(*call, "--x", "x.csv", "--value", "0.3", "--json", "--report", "r.html")
    found = json.loads(result.out)
    assert (result.code, found["upper"], found["claimed"]) == (1, "0.5", "0.3")
    assert found["edges"][0]["edge"] == 0 and "value claimed" in Path("r.html").read_text()
    for more, words in (
        (["--set", "side.txt", "--x", "x.csv"], "either"),
        (["--set", "side.txt", "--lambda", "1"], "--lambda does not apply"),
        (["--set", "side.txt", "--cost", "quadratic"], "does not apply"),
        (["--set", "x.csv"], "one name a line"),
        (["--set", "side.txt", "--value", "much"], "not a number"),
    ):
        assert words in cli(*call, *more).err
    assert "needs --source and --sink" in cli("gate", "g.csv", "--set", "side.txt").err


def test_the_command_with_a_split(cli, write):
    write({"g.hgr": "2 4 1\n1 1 2 3 4\n1 1 2\n", "two.txt": "1\n2\n", "three.txt": "1\n2\n3\n"})
    call = ("gate", "g.hgr", "--source", 1, "--sink", 4, "--set")
    assert cli(*call, "two.txt").code == cli(*call, "three.txt", "--split", "star").code == 0
    assert cli(*call, "two.txt", "--split", "star").code == 1


def test_an_infinite_capacity_is_never_cut(cli, write):
    write({"g.csv": "source,target,capacity\ns,a,inf\na,t,1e9\n", "s.txt": "s\n", "sa.txt": "s\na"})
    call = ("gate", "g.csv", "--source", "s", "--sink")
    assert cli(*call, "t", "--set", "sa.txt", "--proof", "p.zip").code == 0
    assert cli("verify", "p.zip", "--input", "g.csv").code == 0
    result = cli(*call, "t", "--set", "s.txt", "--json")
    found = json.loads(result.out)
    assert (result.code, found["upper"]) == (1, None) and "is infinite" in found["message"]
    assert "no finite cut" in cli(*call, "a", "--set", "s.txt", "--proof", "q.zip").err
    assert not Path("q.zip").exists()
    graph = networkx.DiGraph([("s", "a"), ("a", "t", {"capacity": 1e9})])
    assert not gate(min_cut(graph, ["s"], ["t"]).problem, {"s"}, rtol=0.5)


def test_a_folder_of_cuts(cli, write):
    write({"c/a.max": DIMACS, "c/a.set.txt": "1\n2\n", "c/a.value.txt": "3\n"})
    write({"c/b/problem.max": DIMACS, "c/b/x.csv": "1\n1\n0\n0\n"})
    write({"c/set.json": certify.dumps(CUT), "c/set.set.txt": "s\na\n"})
    call = ("gate", "c", "--jobs", 1, "--resume", "journal")
    assert cli(*call).out.endswith("3 cases: 3 certified\n")
    write({"c/a.value.txt": "4\n", "c/b/value.txt": "3.5\n", "c/set.x.csv": "1\n1\n0\n0\n"})
    out = cli(*call).out
    assert out.endswith("3 cases: 2 rejected, 1 error\n") and "both an x and a set" in out
