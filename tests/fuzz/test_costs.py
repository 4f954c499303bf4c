"""Drawing, judging, shrinking and saving cuts, the linear cost and edges that count their pins."""

import json
import shlex
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import certify
import hypercert
from certify import Counted, Problem
from hypercert._fuzz.campaign import Campaign, Finding
from hypercert._fuzz.draft import Draft
from hypercert._fuzz.files import problem_text
from hypercert._fuzz.shrinking import shrink
from hypercert._fuzz.worker import _call
from hypercert._gate import Tolerance
from hypercert.strategies import problems

from . import planted
from .test_campaign import Direct, campaign_on, first_finding
from .test_general import EVERY_KIND, has_optimum
from .test_strategies import sample

SCOPES = [
    {"cost": "linear"},
    {"counted": True},
    {"cost": "linear", "counted": True, **EVERY_KIND},
    {"cut": True, "counted": True, "directed": True, "max_edges": 12},
]


@pytest.mark.parametrize("scope", SCOPES)
def test_nothing_is_dropped_by_a_draft_a_file_or_the_worker(scope):
    drawn, seen = sample(problems(**scope), 15), []
    assert any(p.hypergraph.counted for p in drawn) == ("counted" in scope)
    for problem in drawn:
        assert (problem.cost == "linear") == bool(scope.get("cost") or scope.get("cut"))
        text = problem_text(problem)
        in_doubles = json.dumps(json.loads(text, parse_float=lambda t: str(Fraction(float(t)))))
        _call(seen.append, text)
        for copy in (Draft.of(problem).problem(), certify.parse_problem(in_doubles), seen[-1]):
            assert (copy.cost, copy.hypergraph.counted) == (
                problem.cost,
                problem.hypergraph.counted,
            )
            assert (copy.demand, copy.weights) == (problem.demand, problem.weights)
            counted = ([e for e in p.edges if isinstance(e, Counted)] for p in (copy, problem))
            assert next(counted) == next(counted)


@pytest.mark.parametrize("scope", SCOPES)
def test_a_correct_solver_passes(scope):
    campaign = campaign_on(planted.correct)
    assert first_finding(campaign, 12, **scope) is None and not campaign.remarks["undecided"]


def test_the_linear_cost_has_an_optimum_unless_asked_otherwise():
    scope = {"cost": "linear", "regularized": False, "max_vertices": 6}
    assert all(map(has_optimum, sample(problems(**scope), 30)))
    assert not all(map(has_optimum, sample(problems(**scope, unbounded=True), 30)))


def test_splits_are_symmetric_or_not():
    drawn = sample(problems(counted=True, min_edge_size=3), 20)
    splits = [list(g) for problem in drawn for g in problem.hypergraph.splits]
    assert {g == g[::-1] for g in splits} == {True, False}


@pytest.mark.parametrize(
    "limits",
    [
        {"max_edge_size": 2, "max_spread": 10},
        {"min_edge_size": 4, "max_vertices": 5, "max_edges": 2, "connected": True},
        {"max_vertices": 2, "weighted": False},
    ],
)
def test_cuts_keep_to_their_limits(limits):
    for problem in sample(problems(cut=True, **limits), 20):
        sizes, weights = problem.hypergraph.sizes, list(problem.weights)
        assert Draft.of(problem).is_cut and not any(problem.demand)
        assert problem.n <= limits.get("max_vertices", 12) and problem.m <= limits.get(
            "max_edges", 48
        )
        assert limits.get("min_edge_size", 1) <= min(sizes) <= max(sizes)
        assert max(sizes) <= limits.get("max_edge_size", 12)
        assert max(weights) <= min(weights) * limits.get("max_spread", 1000)
        assert not (limits.get("connected") and problem.hypergraph.components.any())
        assert limits.get("weighted", True) or set(weights) == {1}


@pytest.mark.parametrize(
    "scope",
    [{"cut": True, "mass": True}, {"system": True, "cost": "linear"}, {"cost": "cubic"}],
)
def test_kinds_that_conflict_are_refused(scope):
    with pytest.raises(certify.InputError):
        problems(**scope)


@pytest.mark.parametrize(
    ("solver", "scope"),
    [
        (planted.cost_ignored, {"cost": "linear", "regularized": True}),
        (planted.splits_ignored, {"counted": True}),
        (planted.splits_ignored, {"cut": True, "counted": True, "max_edges": 10}),
        (planted.splits_reversed, {"counted": True}),
    ],
)
def test_a_planted_bug_is_found_and_shrunk_with_what_it_needs(solver, scope):
    campaign = campaign_on(solver)
    finding, repeats = campaign.minimize(first_finding(campaign, 100, **scope), scope)
    small = finding.problem
    assert repeats and len(small.hypergraph.pins) <= 8
    assert small.hypergraph.counted == ("counted" in scope)
    assert Draft.of(small).is_cut or "cut" not in scope
    assert not hypercert.gate(small, solver(small))


def test_a_counted_edge_that_loses_a_pin_still_counts():
    start = Problem([Counted(range(6), [4, 6, 6, 5, 3])], [1, 0, 0, 0, 0, -1], cost="linear")
    tried = []

    def fails(problem):
        tried.append(problem)
        return problem.hypergraph.counted and problem.hypergraph.sizes.max() > 3

    assert shrink(start, fails, {"counted": True}).edges == (Counted(range(4), [1, 2, 1]),)
    assert {problem.cost for problem in tried} == {"linear"}


def test_xtol_finds_what_the_objective_hardly_notices():
    def campaign(solver, **tolerance):
        return Campaign(Direct(solver), Tolerance.of(**tolerance), timeout=10)

    scope = {"system": True, "max_scale": 1, "max_spread": 4, "zero_demand": False}
    assert first_finding(campaign(planted.nudged), 15, **scope) is None
    assert first_finding(campaign(planted.exact, xtol="1e-30"), 15, **scope) is None
    finding = first_finding(campaign(planted.nudged, xtol="1e-8"), 15, **scope)
    assert finding.verdict.violations[0].condition == "x_error"


@pytest.mark.parametrize(
    ("result", "passes"),
    [
        ({0, 1}, True),
        (({0, 1}, {2}), True),
        ((0.3, {0, 1}), True),
        (({0, 1}, 0.3), True),
        ((0.3, ({0, 1}, {2})), True),
        ((np.float64(0.3), np.array([True, True, False])), True),
        ((0.5, {0, 1}), False),
        ((0.5, {0}), False),
        ((float("nan"), {0, 1}), False),
        ({0, 7}, False),
    ],
)
def test_the_forms_of_a_cut(result, passes):
    class InTheWorker(Direct):
        def call(self, problem, seconds):
            return _call(self.function, problem_text(problem))

    problem = hypercert.Problem(
        [[0, 1], [1, 2]], None, [0.5, 0.3], fixed={0: 1, 2: 0}, cost="linear"
    )
    campaign = Campaign(InTheWorker(lambda _: result), Tolerance.of(), timeout=10)
    assert isinstance(campaign.attempt(problem), Finding) != passes


def test_a_command_writes_a_set_and_a_value(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lazy.py").write_text(
        "import sys\nprint(0, file=open(sys.argv[2], 'w'))\nprint(-1, file=open(sys.argv[3], 'w'))"
    )
    command = f"{shlex.quote(sys.executable)} -S lazy.py {{problem}} {{set}} {{value}}"
    result = cli("fuzz", "--command", command, "--cut", "--max-edges", 3, "--seed", 1, "--json")
    found = json.loads(result.out)
    assert result.code == 1 and "value" in found["at_fault"]
    assert Path(found["finding"]["files"]["value"]).read_text() == "-1\n"
    assert "the value claimed is -1" in cli("gate", "fuzz-findings", "--jobs", 1).out
    assert cli(*shlex.split(found["finding"]["replay"])[1:]).code == 1


def test_the_example_solver_hands_networkx_its_problem(cli, examples, tmp_path):
    edges = [[0, 1], certify.Directed([1], [2]), certify.Directed([2], [0]), [1, 0]]
    problem = hypercert.Problem(edges, None, [1, 4, 8, 2], fixed={0: 1, 2: 0}, cost="linear")
    certify.save(problem, tmp_path / "p.json")
    solver = f"{examples / 'networkx_cut.py'}:solve"
    assert cli("fuzz", "--solver", solver, "--replay", tmp_path / "p.json").code == 0
