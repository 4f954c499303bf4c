"""The examples, on Clarabel itself and on a subgradient method."""

import json
import runpy
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import certify
import hypercert

from ..certify import general, reference

EXAMPLES = Path(__file__).parents[2] / "hypercert" / "example-files"


@pytest.fixture
def clarabel():
    return runpy.run_path(str(EXAMPLES / "clarabel_solver.py"))


def test_a_false_solved_on_our_own_fixture(clarabel):
    problem = hypercert.read_problem(EXAMPLES / "cases" / "small-demand.json")
    status, x, eta = clarabel["run"](problem)
    verdict = hypercert.gate(problem, x, eta)
    assert status == "Solved" and verdict.status == "rejected"
    assert verdict.relative_error_at_least > 1e-3
    cured = hypercert.gate(problem, *clarabel["solve_scaled"](problem))
    assert cured and cured.eta_status == "good"


@pytest.mark.filterwarnings("ignore:.*repeated")
def test_house_committees(clarabel, data):
    path = data / "benson" / "house-committees" / "hyperedges-house-committees.txt"
    problem = hypercert.read_problem(path, pair=(1, 1290))
    assert hypercert.gate(problem, clarabel["run"](problem)[1])

    small = hypercert.read_problem(path, demand={1: "0.001", 1290: "-0.001"})
    status, x, _ = clarabel["run"](small)
    verdict = hypercert.gate(small, x)
    assert (status, verdict.status) == ("Solved", "rejected")
    error = verdict.upper + Fraction("1.003632435343e-6") / 2  # The published response.
    assert float(verdict.error_at_least) == pytest.approx(float(error), rel=1e-4)


def test_the_subgradient_method_passes_only_a_coarse_tolerance():
    solve = runpy.run_path(str(EXAMPLES / "subgradient.py"))["solve"]
    problem = hypercert.Problem([[0, 1, 2]], [1, 1, -2])
    x = solve(problem)
    assert hypercert.gate(problem, x, rtol=0.1) and not hypercert.gate(problem, x)


@pytest.mark.parametrize(
    ("solver", "code"),
    [
        ("clarabel_solver.py:solve", 1),
        ("clarabel_solver.py:solve_scaled", 0),
        ("subgradient.py:solve", 1),
    ],
)
def test_fuzzing_them(cli, tmp_path, solver, code):
    options = ("--seed", 1, "--examples", 30, "--out", tmp_path, "--json")
    result = cli("fuzz", "--solver", EXAMPLES / solver, *options)
    finding = json.loads(result.out)["finding"]
    assert result.code == code and (finding is None or finding["kind"] == "wrong")


def test_clarabel_on_a_problem_of_every_kind(clarabel):
    stated, best = general.sample()
    text = json.dumps({"format": "hypercert-problem"} | stated, default=str)
    verdict = hypercert.gate(
        problem := certify.parse_problem(text), *clarabel["solve_scaled"](problem)
    )
    assert verdict and verdict.eta_status == "good"
    assert float(verdict.upper) == pytest.approx(float(reference.primal(stated, best["x"])))


def test_the_example_as_a_command_and_the_example_test_file(tmp_path, monkeypatch):
    path, x = EXAMPLES / "cases" / "unit-demand.json", tmp_path / "x.csv"
    monkeypatch.setattr(sys, "argv", ["", str(path), str(x)])
    runpy.run_path(str(EXAMPLES / "clarabel_solver.py"), run_name="__main__")
    assert hypercert.gate(hypercert.read_problem(path), x)

    monkeypatch.syspath_prepend(EXAMPLES)
    tests = runpy.run_path(str(EXAMPLES / "test_my_solver.py"))
    tests["test_one_known_problem"]()
    tests["test_many_small_problems"]()
