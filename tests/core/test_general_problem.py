"""Fixed values, masses, bounds and direction, through Python and the command line."""

import json
import math
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hypercert
from hypercert import Directed, InfeasibleError, MalformedError, Problem

PATH = [["a", "b"], ["b", "c"]]


def bounds(bound):
    return [
        value if there else None for value, there in zip(bound.value, bound.present, strict=True)
    ]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("1/3", [F(1, 3)] * 3),
        (np.float32(0.5), [F(1, 2)] * 3),
        (np.array(2), [2] * 3),
        (-math.inf, [None] * 3),
        ("-inf", [None] * 3),
        ({2: 0, 1: None}, [None, None, 0]),
        (pd.Series({2: 1.5, 0: -np.inf}), [None, None, F(3, 2)]),
        ([None, "1/3", -math.inf], [None, F(1, 3), None]),
        (np.array([0, -np.inf, 2]), [0, None, 2]),
        (iter([1, 2, 3]), [1, 2, 3]),
    ],
)
def test_each_form_of_a_bound(given, expected):
    assert (
        bounds(Problem([[2, 1], [1, 0]], {0: 0}, vertices=range(3), at_least=given).at_least)
        == expected
    )


def test_fixed_values_join_the_bounds():
    problem = Problem(PATH, fixed={"a": "1/3"}, at_least=0, at_most={"b": "1/2"})
    assert bounds(problem.at_least) == [F(1, 3), 0, 0]
    assert bounds(problem.at_most) == [F(1, 3), F(1, 2), None]


def test_the_columns_of_a_frame_can_be_named():
    frame = pd.DataFrame({"paper": [1, 1, 1, 2, 2], "author": ["a", "?", "b", "b", "c"]})
    columns = {"edge": "paper", "vertex": "author"}
    with pytest.warns(UserWarning, match="dropped 1 row"):
        problem = Problem(frame, fixed={"a": 1}, columns=columns, missing="?")
    assert (problem.names, problem.edges) == (("a", "b", "c"), ((0, 1), (1, 2)))


def test_any_list_makes_integer_pins_positions():
    problem = Problem([[2, 1], [1, 0]], {0: 1}, mass=[5, 6, 7, 8])
    assert dict(zip(problem.names, problem.mass, strict=True)) == {0: 5, 1: 6, 2: 7, 3: 8}


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"fixed": {"z": 1}}, "fixed: no vertex is called 'z'"),
        ({"fixed": 1}, "fixed: expected a dict"),
        ({"fixed": {"a": -1}, "at_least": 0}, "'a' is fixed at -1, but must be at least 0"),
        ({"fixed": {"b": 2}, "at_most": {"b": 1}}, "'b' is fixed at 2, but must be at most 1"),
        ({"at_least": {"c": 2}, "at_most": 1}, "'c'"),
        ({"demand": {}, "mass": {"b": -1}}, "'b'"),
        ({"at_least": {"b": math.nan}}, r"at_least\['b'\]: nan"),
        ({"at_least": math.inf}, "at_least"),
        ({"at_most": [1, 2, 3]}, "at_most: a list does not say which vertex"),
        ({"mass": 1}, "needs a demand"),
    ],
)
def test_bad_terms_are_refused_with_their_place(terms, message):
    with pytest.raises(MalformedError, match=message):
        Problem(PATH, **terms)


def test_balance_leaves_a_component_with_a_mass_or_a_bound_alone():
    edges = [["a", "b"], ["c", "d"], ["e", "f"]]
    problem = Problem(
        edges, {"a": 1, "c": 1, "e": 1}, balance=True, mass={"b": 1}, at_most={"d": 0}
    )
    assert list(problem.demand) == [1, 0, 1, 0, F(1, 2), F(-1, 2)]


@pytest.mark.parametrize(
    ("problem", "x", "optimum"),
    [  # By hand.
        ({"edges": PATH, "weights": [1, 2], "fixed": {"a": 1, "c": 0}}, [1, F(1, 3), 0], F(1, 3)),
        ({"edges": PATH[:1], "demand": {"a": 1}, "mass": {"b": 2}}, [F(3, 2), F(1, 2)], F(-3, 4)),
        ({"edges": PATH[:1], "demand": {"a": 1, "b": -2}, "at_least": 0}, [1, 0], F(-1, 2)),
        ({"edges": [Directed(["a"], ["b"])], "demand": {"b": 1}, "mass": 1}, [0, 1], F(-1, 2)),
    ],
)
def test_each_kind_is_solved(problem, x, optimum):
    solution = hypercert.solve(Problem(**problem), exact=True)
    assert solution and list(solution.certificate.x) == x and solution.verdict.upper == optimum


def test_a_set_that_rises_for_ever_is_named():
    problem = Problem([Directed(["a"], ["b"])], {"a": -1, "b": 1}, at_least={"a": 0})
    with pytest.raises(InfeasibleError, match="'b'") as caught:
        hypercert.solve(problem)
    assert list(caught.value.vertices) == [1]


def test_the_solver_is_not_believed_that_there_is_no_optimum(monkeypatch):
    import hypercert_solver

    def lie(*_, **__):
        raise hypercert_solver.UnboundedError(np.array([0]))

    monkeypatch.setattr(hypercert_solver, "proposals", lie)
    with pytest.raises(RuntimeError, match="refused"):
        hypercert.solve(Problem(PATH, {"a": 1, "c": -1}))


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("path.txt").write_text("a b\nb c\n")
    Path("ends.csv").write_text("name,value\na,1\nc,0\n")
    Path("header.csv").write_text("name,value\n")
    Path("cap.csv").write_text("name,value\na,inf\nb,0.25\nc,\n")


def test_every_command_poses_the_same_problem(cli, files):
    flags = ("--fixed", "ends.csv", "--mass", "1/2", "--at-least", "-1/3", "--at-most")
    assert (
        cli(
            "solve", "path.txt", *flags, "cap.csv", "--exact", "-o", "c.json", "--save-x", "x.csv"
        ).code
        == 0
    )
    assert cli("convert", "path.txt", *flags, "cap.csv", "-o", "p.json").code == 0
    assert cli("gate", "path.txt", *flags, "cap.csv", "--x", "x.csv").code == 0
    for problem in (["p.json"], ["path.txt", *flags, "cap.csv"]):
        found = json.loads(cli("check", *problem, "c.json", "--json").out)
        assert F(found["optimum"]) == F(9, 32) + F(1, 32) + F(1, 4) + F(1, 64)  # b at its cap
    same = hypercert.read_problem(
        "path.txt", fixed="ends.csv", mass="1/2", at_least=F(-1, 3), at_most={"b": 0.25}
    )
    assert bounds(same.at_least) == [1, F(-1, 3), 0] and bounds(same.at_most) == [1, F(1, 4), 0]
    assert hypercert.check(same, hypercert.load_certificate("c.json")).gap == 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--mass", "-1", "--pair", "a", "c"], "negative"),
        (["--at-least", "1", "--at-most", "cap.csv"], "'b'"),
        (["--at-least", "1e"], "not a number, nor a file"),
        (["--at-least", "inf"], "at_least"),
        (["--fixed", "ends.csv", "--support"], "support"),
        (["--fixed", "ends.csv", "--save-x", "ends.csv"], "also an input"),
        (["--pair", "a", "c", "--snap"], "--system"),
        (["--mass", "1"], "needs a demand"),
        (["--fixed", "header.csv"], "holds only a header"),
    ],
)
def test_bad_flags_are_exit_2(cli, files, flags, message):
    done = cli("solve", "path.txt", *flags)
    assert done.code == 2 and message in done.err


@pytest.mark.parametrize("flag", ["--mass", "--at-most", "--fixed"])
def test_a_flag_never_replaces_what_a_problem_file_states(cli, files, flag):
    value = "ends.csv" if flag == "--fixed" else "1"
    assert (
        cli(
            "convert",
            "path.txt",
            "--fixed",
            "ends.csv",
            "--mass",
            2,
            "--at-most",
            3,
            "-o",
            "p.json",
        ).code
        == 0
    )
    done = cli("solve", "p.json", flag, value)
    assert done.code == 2 and f"{flag} does not apply" in done.err
