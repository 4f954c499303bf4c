"""``solve_many`` and ``--each-column``."""

import csv
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

from hypercert import Directed, InfeasibleError, InputError, Problem, solve, solve_many
from hypercert_solver.laplacian import Laplacian

LINE = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(36, 36))
MATRIX = sparse.csc_array(sparse.kronsum(LINE, LINE))
LOADS = np.random.default_rng(0).normal(size=(3, 36 * 36))
PATH = Problem([["a", "b"], ["b", "c"]], fixed={"a": 0})


@pytest.fixture
def factors(monkeypatch):
    made, factorize = [], Laplacian.factorize
    monkeypatch.setattr(Laplacian, "factorize", lambda self: made.append(factorize(self)))
    return made


@pytest.mark.parametrize("keywords", [{"rtol": "1e-16"}, {"xtol": "1e-9"}])
def test_equal_systems_share_a_factor_and_give_what_solve_gives(factors, keywords):
    problems = [Problem.from_matrix(MATRIX, b) for b in LOADS]
    solutions = solve_many(iter(problems), jobs=1, **keywords)
    assert len(factors) == 1 and all(solutions)
    for problem, solution, x in zip(
        problems, solutions, splu(MATRIX).solve(LOADS.T).T, strict=True
    ):
        assert solution.verdict.problem is problem and solution.x == pytest.approx(x, abs=1e-6)
    assert solutions[-1].certificate.x == solve(problems[-1], **keywords).certificate.x


def test_no_factor_serves_another_system(factors):
    base = Problem.from_matrix(MATRIX, LOADS[0])
    others = [{"fixed": {5: 1}}, {}, {"fixed": {5: 2}}, {"fixed": {6: 1}}, {"lam": 1}]
    problems = [base.replace(**changes) for changes in others]
    problems.append(base.replace(weights=[2] * base.m, lam=1))
    solutions = solve_many(problems, jobs=1)
    assert len(factors) == 5 and {each.method for each in solutions} == {"conjugate-gradients"}
    assert all(solutions) and (solutions[0].x[5], solutions[2].x[5]) == (1, 2)


@pytest.mark.parametrize("place", ["here", "processes", "threads"])
def test_in_each_place_with_progress_and_errors(place):
    loads, heard = [PATH.replace(demand={v: 1}) for v in "cba"], []
    stuck = Problem([Directed([0], [1])], [-1, 1])
    with ThreadPoolExecutor(2) as pool:
        where = {"here": {}, "processes": {"jobs": 2}, "threads": {"executor": pool}}[place]
        solutions = solve_many(loads, exact=True, progress=heard.append, **where)
        if place != "processes":  # They take a second to start.
            with pytest.raises(InfeasibleError, match=r"^problems\[1\]: ") as error:
                solve_many([loads[0], stuck], **where)
            assert len(pickle.loads(pickle.dumps(error.value)).vertices) == 1
    assert [each.x.tolist() for each in solutions] == [[0, 1, 2], [0, 1, 1], [0, 0, 0]]
    assert [(step.iteration, step.total) for step in heard] == [(1, 3), (2, 3), (3, 3)]


def test_bad_calls_and_no_problems():
    assert solve_many([]) == []
    for problems, keywords, message in (
        (PATH, {}, "expected a list"),
        ([PATH, 3], {}, r"problems\[1\]"),
        ([PATH], {"exact": True, "rtol": 1}, "only one of"),
    ):
        with pytest.raises(InputError, match=message):
            solve_many(problems, **keywords)


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {
        "path.txt": "a b\nb c\n",
        "loads.csv": "name,day,night\nb,1,0\nc,0,2\n",
        "ground.csv": "name,value\na,0\n",
        "pads.csv": "name,night,day\na,10,\nc,,5\n",
        "other.csv": "name,night,noon\na,1,2\n",
    }.items():
        (tmp_path / name).write_text(text)


@pytest.mark.parametrize(
    ("flags", "day", "night"),
    [
        ("--demand loads.csv --fixed ground.csv", [0, 1, 1], [0, 2, 4]),
        ("--demand loads.csv --fixed pads.csv", [6, 6, 5], [10, 12, 14]),
        ("--fixed pads.csv", [5, 5, 5], [10, 10, 10]),
        ("--demand loads.csv --balance", [-1 / 6, 1 / 6, -1 / 6], [-5 / 6, -1 / 6, 7 / 6]),
    ],
)
def test_each_column(cli, files, flags, day, night):
    more = ("--each-column", "--xtol", "1e-9", "--save-x", "x.csv", "--json")
    found = json.loads(cli("solve", "path.txt", *flags.split(), *more).out)
    assert found["status"] == "certified"
    assert {each["column"] for each in found["columns"]} == {"day", "night"}
    with open("x.csv") as file:
        rows = list(csv.DictReader(file))
    for heading, x in (("day", day), ("night", night)):
        for column in (heading, f"{heading}_lower", f"{heading}_upper"):
            assert [float(row[column]) for row in rows] == pytest.approx(x, abs=3e-9)


def test_one_loose_column_is_the_status_of_all(cli, files, tmp_path):
    (tmp_path / "e.txt").write_text("a b c\n")
    (tmp_path / "two.csv").write_text("name,flat,steep\na,1,1\nc,1,0\n")
    done = cli("solve", "e.txt", "--fixed", "two.csv", "--each-column", "--xtol", "1e-6")
    assert done.code == 3 and "status    loose: 1 of 2 columns are certified" in done.out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--each-column --pair a c", "needs a table"),
        ("--each-column --demand loads.csv", "column 'day': the demand sums to 1"),
        ("--each-column --demand loads.csv --fixed other.csv", "only one of --demand and --fixed"),
        ("--each-column --fixed pads.csv -o c.json", "--output does not apply with"),
        ("--pair a c --jobs 2", "--jobs does not apply without"),
    ],
)
def test_what_does_not_apply_is_refused(cli, files, flags, message):
    done = cli("solve", "path.txt", *flags.split())
    assert done.code == 2 and message in done.err
