"""Drawing, judging and shrinking problems with fixed values, masses, bounds and direction."""

import json
import shlex
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import certify
import hypercert
from certify import Directed, InfeasibleError, Problem
from hypercert._fuzz.campaign import Finding
from hypercert._fuzz.files import problem_text
from hypercert._fuzz.shrinking import shrink
from hypercert.strategies import problems

from . import planted
from .test_campaign import campaign_on, first_finding
from .test_strategies import sample

KINDS = {
    "fixed": lambda p: p.fixed.any(),
    "mass": lambda p: any(p.mass),
    "at_least": lambda p: (p.at_least.present & ~p.fixed).any(),
    "at_most": lambda p: (p.at_most.present & ~p.fixed).any(),
    "directed": lambda p: p.hypergraph.directed,
}
EVERY_KIND = dict.fromkeys(KINDS, True)


def kinds(problem):
    return {kind for kind, occurs in KINDS.items() if occurs(problem)}


def has_optimum(problem):
    try:
        return bool(hypercert.solve(problem, "1e-3"))
    except InfeasibleError:
        return False


@pytest.mark.parametrize("asked", [*([kind] for kind in KINDS), ["at_least", "at_most"]])
def test_each_option_draws_its_kind_and_no_other(asked):
    drawn = sample(problems(**dict.fromkeys(asked, True)), 20)
    assert set().union(*map(kinds, drawn)) == set(asked)


def test_systems_are_plain_graphs_with_masses():
    drawn = sample(problems(system=True), 20)
    assert set().union(*map(kinds, drawn)) == {"mass"}
    assert all(p.lam == 0 and set(map(len, p.edges)) == {2} for p in drawn)


def test_the_corners_occur_and_the_text_is_exact_in_doubles():
    drawn = sample(problems(**EVERY_KIND), 80)
    edges = [edge for p in drawn for edge in p.edges if isinstance(edge, Directed)]
    assert any(set(edge.tail) & set(edge.head) for edge in edges)
    assert any(p.fixed.all() for p in drawn)
    assert any(p.fixed.any() and not any(p.demand) for p in drawn)
    assert any((p.hypergraph.isolated & (p.massive | p.bounded)).any() for p in drawn)
    for problem in drawn:
        in_doubles = json.loads(
            problem_text(problem), parse_float=lambda t: str(Fraction(float(t)))
        )
        read = certify.parse_problem(json.dumps(in_doubles))
        assert problem_text(read) == problem_text(problem) and read.edges == problem.edges
        assert (read.mass, read.at_most.value) == (problem.mass, problem.at_most.value)


def test_there_is_an_optimum_unless_asked_otherwise():
    scope = {"directed": True, "at_least": True, "regularized": False, "max_vertices": 6}
    assert all(map(has_optimum, sample(problems(**scope), 30)))
    assert not all(map(has_optimum, sample(problems(**scope, unbounded=True), 30)))


@pytest.mark.parametrize(
    ("solver", "kind"),
    [
        (planted.direction_ignored, "directed"),
        (planted.mass_ignored, "mass"),
        (planted.clipped_afterwards, "at_least"),
        (planted.fixed_only_from_below, "fixed"),
    ],
)
def test_a_planted_bug_is_found_and_shrunk_to_its_kind(solver, kind):
    campaign, scope = campaign_on(solver), {kind: True, "directed": True, "regularized": True}
    finding, repeats = campaign.minimize(first_finding(campaign, 100, **scope), scope)
    assert repeats and finding.kind == "wrong" and kinds(finding.problem) == {kind}
    assert len(finding.problem.hypergraph.pins) <= 4


def test_a_correct_solver_passes():
    assert first_finding(campaign_on(planted.correct), 40, **EVERY_KIND) is None


def test_noise_is_excused_where_the_optimum_sets_no_scale_and_a_crossed_bound_never():
    problem = Problem([[0, 1]], [0, 0], at_least={0: 2**30}, at_most={0: 2**30})

    def found(x):
        return isinstance(campaign_on(lambda _: 2**30 * np.array(x)).attempt(problem), Finding)

    assert not found([1, 1 + 1e-9]) and found([1, 1.1]) and found([1.001, 1])


def test_shrinking_keeps_an_optimum_and_adds_no_kind():
    edges = [Directed([0, 1], [2]), Directed([2], [3, 4]), [4, 5, 6]]
    low, high = {6: Fraction(-7, 3), 3: 5}, {6: 96, 3: 7}
    start = Problem(edges, [5, 1, 0, -2, 0, 0, -4], [3, 5, 7], at_least=low, at_most=high)
    scope, tried = {"directed": True, "at_least": True, "at_most": True}, []

    def fails(problem):
        tried.append(problem)
        return kinds(problem) >= {"directed", "at_most"}

    small = shrink(start, fails, scope)
    assert all(has_optimum(p) and kinds(p) <= set(scope) for p in tried)
    assert kinds(small) == {"directed", "at_most"} and (small.n, small.m) == (2, 1)
    assert {*small.weights, *small.demand, *small.at_most.value} <= {-1, 0, 1}


def test_a_finding_is_saved_and_replays(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("solver.py").write_text(
        "import hypercert\ndef solve(p):\n    return hypercert.solve(p).x + 9 * p.fixed"
    )
    Path("none.json").write_text(certify.dumps(Problem([Directed([0], [1])], [-1, 1])))
    solver = ("fuzz", "--solver", "solver.py:solve", "--bound-tol", "0.5")
    assert cli(*solver, "--replay", "none.json").code == 2

    result = cli(*solver, "--fixed", "--max-scale", 1, "--max-spread", 1, "--seed", 1, "--json")
    found = json.loads(result.out)
    files = found["finding"]["files"]
    assert result.code == 1 and found["violations"][0]["condition"] == "x_bounds"
    assert hypercert.read_problem(files["problem"]).fixed.sum() == 1
    assert cli("gate", files["problem"], "--x", files["x"]).code == 1
    assert cli("check", files["problem"], files["certificate"]).code == 0
    replay = shlex.split(found["finding"]["replay"])[1:]
    again = cli(*replay)
    assert again.code == 1 and "--bound-tol" in replay and "at_least: {vertex: [" in again.out
